"""The building is checked with the typed floor loads, so they have to hold the equipment."""

from collections.abc import Sequence

import numpy as np

from ...common.messages import Message, message
from ...common.types import Array
from ...geometry.shapes import united
from .._building.inputs import loads_of
from .._project import industrial as typed
from .floor_loads import LoadedFloor
from .girder_results import Borne
from .survey import Survey

_ROUNDING = 1.005


def overload(
    found: Survey, table: typed.Equipment, borne: Sequence[Sequence[Borne]]
) -> Message | None:
    """Where the equipment is heavier than they allow: on a whole floor, or on a panel's column.

    Without a permanent load, all that is known of the live load is that it is under the total.
    """
    keys = found.job.project.building
    loads = keys and loads_of(keys, found.geometry)
    if not loads:
        return None
    live_kPa = _ROUNDING * (np.add(loads.long_kPa, loads.short_kPa) - (loads.permanent_kPa or 0.0))
    factor = table.load_factor * table.combination_factor
    for floor in (own[0].floor for own in borne if own[0].floor.plan.area):
        mean_kPa = factor * _weight_kN(floor, table) / floor.plan.area
        if over := [n for n in floor.storeys if n < len(live_kPa) and mean_kPa > live_kPa[n]]:
            storeys = [found.storey_names[n] for n in over]
            return message("equipment.over_floor_loads", storeys=storeys, load=round(mean_kPa, 2))
    bearing = [one for own in borne for one in own if one.bears(found.girder_axis)]
    return _on_panels(found, bearing, live_kPa, factor) if found.by_panels else None


def _weight_kN(floor: LoadedFloor, table: typed.Equipment) -> float:
    weight_kN = sum(item.weight_kN or 0.0 for item in floor.items.values())
    if table.free_area_kPa:
        footprints = united(item.plan for item in floor.items.values() if item.plan.area)
        weight_kN += table.free_area_kPa * floor.plan.difference(footprints).area
    return weight_kN


def _on_panels(
    found: Survey, bearing: Sequence[Borne], live_kPa: Array, factor: float
) -> Message | None:
    """A panel's axial force and uneven moment are sums over the floors, and so is this."""
    loads_kN = {column: 0.0 for panel in found.panels for column in panel.columns}
    for one in bearing:
        for column, reaction_kN in zip(one.carrier.framed.columns, one.reactions_kN, strict=True):
            if column in loads_kN:
                loads_kN[column] += factor * reaction_kN * len(one.floor.storeys)
    for panel in found.panels:
        for column in panel.columns:
            allowed_kN = live_kPa @ [own.area_m2(column) for own in found.geometry.load_areas]
            if loads_kN[column] > allowed_kN:
                return message(
                    "equipment.over_panel_loads",
                    column=found.geometry.names[column],
                    panel=panel.id,
                    load=round(loads_kN[column], 1),
                )
    return None
