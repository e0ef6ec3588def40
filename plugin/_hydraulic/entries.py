"""The lines of hydraulic concrete in a new project file. Every value is only an example."""

from typing import Any

from ...common.entries import Entry, key_part
from ...common.messages import message

_NEEDED: dict[str, Any] = {
    "structure_class": "II",
    "concrete": "B25",
    "steel": "A-III",
    "crack_limit_mm": 0.3,
    "mix.water_cement": 0.5,
    "mix.frost_grade": 300,
    "mix.water_grade": 8,
    "exposure.zone": "variable",
    "exposure.head_m": 10.0,
    "exposure.wettings_per_year": 50,
    "exposure.coldest_month_degC": -12,
    "exposure.frost_cycles": 50,
    "exposure.water_degC": 20,
    "exposure.aggression": "none",
    "exposure.alkalinity_meq_l": 2.4,
    "exposure.chloride_mg_l": 30,
    "exposure.sulphate_mg_l": 60,
}
_FOR_STRIPS: dict[str, Any] = {"distribution": {"diameter_mm": 16, "spacing_mm": 400}}
_FOR_WALLS: dict[str, Any] = {
    "bars": [{"face": "both", "diameter_mm": 32, "spacing_mm": 200, "cover_mm": 70}],
    "cantilever.cases": [{"name": "1", "front_water_m": 12.0, "back_water_m": 3.0}],
}
_OF_A_SECTION: dict[str, Any] = {
    "member": "beam",
    "span_m": 6.0,
    "forces": [{"name": "1", "kind": "main", "N_kN": 0, "M_kNm": 250, "Q_kN": 150}],
    "stirrups": {"diameter_mm": 10, "spacing_mm": 200, "legs": 2},
    "hoops": [{"face": "both", "diameter_mm": 25, "spacing_mm": 200, "cover_mm": 60}],
    "lining_strength_MPa": 230,
}


def shared_entries(*, wall: bool) -> tuple[Entry, ...]:
    examples = _NEEDED | _FOR_STRIPS | (_FOR_WALLS if wall else {})
    return tuple(_entry("hydraulic", key, value) for key, value in examples.items())


def section_entries(name: str, *keys: str) -> tuple[Entry, ...]:
    table = f"hydraulic.sections.{key_part(name)}"
    return tuple(_entry(table, key, _OF_A_SECTION[key]) for key in keys)


def _entry(table: str, key: str, value: Any) -> Entry:
    return Entry(f"{table}.{key}", value, message(f"key.hydraulic.{key}"))
