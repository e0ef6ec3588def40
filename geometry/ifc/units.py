"""The sizes of a model's units."""

from typing import Any

_PREFIXES = {"KILO": 1e3, "HECTO": 1e2, "DECA": 10.0, "DECI": 0.1, "CENTI": 0.01, "MILLI": 1e-3}
_LONGEST_CHAIN = 8


def unit_size(model: Any, unit_type: str) -> float:
    """Of a length in metres or an angle in radians. A kind that the model does not name is SI."""
    assignment = model.by_type("IfcProject")[0].UnitsInContext
    units = (assignment.Units or ()) if assignment else ()
    unit = next((u for u in units if u.is_a("IfcNamedUnit") and u.UnitType == unit_type), None)
    size = 1.0
    for _ in range(_LONGEST_CHAIN):
        if unit is None or unit.is_a("IfcSIUnit"):
            return size * (_PREFIXES[unit.Prefix] if unit and unit.Prefix else 1.0)
        size *= float(unit.ConversionFactor.ValueComponent[0])
        unit = unit.ConversionFactor.UnitComponent
    raise ValueError(unit_type)
