"""The lines of an industrial frame in a new project file. Every value is only an example."""

from collections.abc import Mapping
from typing import Any

from ...common.entries import Entry, key_part
from ...common.messages import message
from ...geometry.industrial.items import Item
from .survey import Survey

_MOST_ITEMS = 30
_PANEL_TYPE = {
    "wind_stiffness_kNm2": 18.2e6,
    "vertical_stiffness_kNm2": 78.5e6,
    "wind_moment_kNm": 4500,
    "shear_kN": 410,
    "vertical_moment_kNm": 4600,
    "axial_kN": 4200,
}
_ON_FOOTINGS = {
    "bracing.types.panel.K_phi_max": 2.4,
    "bracing.panels.all.footing_height_m": 1.5,
    "bracing.panels.all.footing_weight_kN": 1400,
}


def equipment_entries(found: Survey, items: Mapping[str, Item]) -> tuple[Entry, ...]:
    needed: dict[str, Any] = {"equipment.live_capacity_kN_m": 60}
    if found.girders_guessed:
        needed["equipment.girder_direction"] = "xy"[found.girder_axis]
    further = {
        "equipment.floors": list(range(1, max(len(found.job.layout.storeys), 2))),
        "equipment.free_area_kPa": 2.0,
        "equipment.load_factor": 1.2,
        "equipment.combination_factor": 0.8,
        "equipment.worst_position": True,
    }
    unweighed = [name for name, item in items.items() if item.weight_kN is None][:_MOST_ITEMS]
    weights = (
        Entry(
            f"equipment.items.{key_part(name)}.weight_kN",
            10,
            message("key.item_weight", name=items[name].name or name),
        )
        for name in unweighed
    )
    return (*_entries(needed), *_entries(further, optional=True), *weights)


def bracing_entries(found: Survey) -> tuple[Entry, ...]:
    needed = {f"bracing.types.panel.{key}": value for key, value in _PANEL_TYPE.items()}
    needed["building.floor_permanent_kPa"] = 7.0
    further = _ON_FOOTINGS if found.job.layout.of_kind("footing") else {}
    return (*_entries(needed), *_entries(further, optional=True), *disc_entries(found))


def disc_entries(found: Survey) -> tuple[Entry, ...]:
    further = {
        "discs.joint_shear_kN_m": 15,
        "discs.grouting_deferred": True,
        "discs.slab": "ribbed",
    }
    guessed = {"discs.girder_direction": "xy"[found.girder_axis]} if found.girders_guessed else {}
    return _entries(further | guessed, optional=True)


def _entries(examples: Mapping[str, Any], *, optional: bool = False) -> tuple[Entry, ...]:
    return tuple(
        Entry(key, value, message(f"key.{key}"), optional=optional)
        for key, value in examples.items()
    )
