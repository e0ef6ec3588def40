"""Forces in tf and kgf, as the design documents give them. Only what a person reads changes."""

from typing import Literal

from ..calc.units import KN_PER_TF

Units = Literal["si", "tf"]

_TF = 1 / KN_PER_TF
# Each SI unit's counterpart, and how many of those make one of it.
TECHNICAL = {
    "kN": ("tf", _TF),
    "kN·m": ("tf·m", _TF),
    "kN·m²": ("tf·m²", _TF),
    "kN·m³": ("tf·m³", _TF),
    "kN·m⁴": ("tf·m⁴", _TF),
    "kN/m": ("tf/m", _TF),
    "kN/m³": ("tf/m³", _TF),
    "kN/m⁴": ("tf/m⁴", _TF),
    "kPa": ("tf/m²", _TF),
    "N": ("kgf", _TF),
    "N/m": ("kgf/m", _TF),
    "Pa": ("kgf/m²", _TF),
    "MPa": ("kgf/cm²", 100 * _TF),
    "GPa": ("kgf/cm²", 100_000 * _TF),
    "1/kN": ("1/tf", KN_PER_TF),
    "1/(kN·m)": ("1/(tf·m)", KN_PER_TF),
    "1/kPa": ("m²/tf", KN_PER_TF),
    "1/MPa": ("cm²/kgf", KN_PER_TF / 100),
}


def shown_unit(unit: str, units: Units) -> tuple[str, float]:
    """The unit to show, and the factor on a value."""
    return TECHNICAL.get(unit, (unit, 1.0)) if units == "tf" else (unit, 1.0)
