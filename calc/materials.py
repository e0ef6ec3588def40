"""Concrete and reinforcing steel by class."""

from .units import KPA_PER_MPA
from .working import Sheet

THIN_BAR_MM = 10.0


def concrete_modulus_kPa(sheet: Sheet, concrete: str) -> float:
    """The initial modulus Eb."""
    main, high = "materials.concrete_modulus", "materials.high_concrete_modulus"
    beyond_main = concrete not in sheet.tables[main].value and concrete in sheet.tables[high].value
    return sheet.constant(high if beyond_main else main, concrete) * KPA_PER_MPA


def concrete_strength_kPa(sheet: Sheet, concrete: str) -> float:
    """The design compressive strength Rb, before working-condition factors."""
    return sheet.constant("materials.concrete_strength", concrete) * KPA_PER_MPA


def steel_modulus_kPa(sheet: Sheet, steel: str) -> float:
    return sheet.constant("materials.steel_modulus", steel) * KPA_PER_MPA


def steel_strengths_kPa(sheet: Sheet, steel: str, *, diameter_mm: float) -> tuple[float, float]:
    """The design strengths in tension and in compression."""
    thin = "materials.thin_steel_strength"
    if diameter_mm < THIN_BAR_MM and steel in sheet.tables[thin].value:
        strength_kPa = sheet.constant(thin, steel) * KPA_PER_MPA
        return strength_kPa, strength_kPa
    return (
        sheet.constant("materials.steel_tension", steel) * KPA_PER_MPA,
        sheet.constant("materials.steel_compression", steel) * KPA_PER_MPA,
    )
