"""The building's lines in a new project file. Every value is only an example."""

from ...common.entries import Entry
from ...common.messages import message
from ...geometry.model import Layout

_FOR_STABILITY_AND_DRIFT = {
    "site.wind_code": "sp20",
    "site.wind_region": "II",
    "site.terrain": "B",
    "building.storey_heights_m": [3.3, 3.3, 3.3],
    "building.construction": "monolithic",
    "building.concrete": "B25",
    "building.floor_long_kPa": 9.3,
    "building.floor_short_kPa": 1.7,
}
_FURTHER = {
    "site.ground_level_m": 1.2,
    "building.floor_permanent_kPa": 7.0,
    "building.roof_uplift_kPa": 0.3,
    "reinforcement.steel": "A-III",
    "reinforcement.columns": {"count": 4, "diameter_mm": 25, "axis_cover_mm": 50},
    "reinforcement.walls": {"diameter_mm": 12, "spacing_mm": 200},
    "precast.mortar_grade": 200,
    "precast.vertical_connectors_kN": 500,
}
_FOR_DRAWN_FOOTINGS = {"foundation.soil_modulus_MPa": 30, "foundation.soil": "sand"}


def building_entries(layout: Layout) -> tuple[Entry, ...]:
    examples = _FOR_STABILITY_AND_DRIFT | _FURTHER
    if layout.of_kind("footing"):
        examples |= _FOR_DRAWN_FOOTINGS
    if layout.own_storeys:
        del examples["building.storey_heights_m"]
    return tuple(
        Entry(key, value, message(f"key.{key}"), optional=key not in _FOR_STABILITY_AND_DRIFT)
        for key, value in examples.items()
    )
