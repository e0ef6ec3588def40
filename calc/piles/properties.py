"""A layer's properties: as typed, or from the tables that the recommendations cite."""

import numpy as np

from ...common.errors import OutOfScope
from ..expression import smaller
from ..provenance import NIIOSP_1972, SP_PILES, Document
from ..units import KPA_PER_MPA
from ..working import Sheet, formula
from .soil import CLAYEY, Layer, Profile

SNIP_BASES = Document("SNiP 2.02.01-83")
_DATUM_SHIFT_M, _TALLEST_SHIFT_M = 3.0, 10.0
_DENSE_BELOW_VOID_RATIO = {"sandy_loam": 0.5, "loam": 0.5, "clay": 0.6}
_SILTY_PLASTICITY_PCT, _SILTY_VOID_RATIO = 4.0, 0.8


@formula(SNIP_BASES.unconfirmed("appendix 2"), "a_0_1kPa")
def soil_compressibility(*, beta: float, E_kPa: float) -> float:
    return beta / E_kPa


@formula(SNIP_BASES.unconfirmed("appendix 2"), "E_kPa")
def soil_modulus(*, beta: float, a_0_1kPa: float) -> float:
    return beta / a_0_1kPa


@formula(SP_PILES.restored("table 7.2 (2011)"), "R_kPa")
def dense_toe_resistance(*, k_dense: float, R_0_kPa: float, R_max_kPa: float) -> float:
    return smaller(k_dense * R_0_kPa, R_max_kPa)


@formula(SP_PILES.restored("table 7.3 (2011)"), "f_kPa")
def dense_shaft_resistance(*, k_dense: float, f_table_kPa: float) -> float:
    return k_dense * f_table_kPa


def compressibility_1kPa(sheet: Sheet, layer: Layer) -> float:
    if layer.compressibility_1MPa is None and layer.modulus_MPa is not None:
        beta = sheet.constant("piles.settlement_factor")
        return sheet.run(soil_compressibility, beta=beta, E_kPa=layer.modulus_MPa * KPA_PER_MPA)
    return layer.needed("compressibility_1MPa") / KPA_PER_MPA


def modulus_kPa(sheet: Sheet, layer: Layer) -> float:
    if layer.modulus_MPa is None and layer.compressibility_1MPa is not None:
        beta, a_0 = sheet.constant("piles.settlement_factor"), compressibility_1kPa(sheet, layer)
        return sheet.run(soil_modulus, beta=beta, a_0_1kPa=a_0)
    return layer.needed("modulus_MPa") * KPA_PER_MPA


def shear_strength(sheet: Sheet, layer: Layer) -> tuple[float, float]:
    """Cohesion in kPa and the friction angle; 3.9 allows the table in a preliminary design."""
    if layer.cohesion_kPa is not None and layer.friction_deg is not None:
        return layer.cohesion_kPa, layer.friction_deg
    table = sheet.tables["piles.preliminary_strength"]
    row, void_ratio = _strength_row(layer, list(table.value)), layer.void_ratio
    untested = [name for name in ("cohesion_kPa", "friction_deg") if getattr(layer, name) is None]
    if row is None or void_ratio is None or len(untested) == 1:
        raise layer.lacks(*untested)
    ratios, *columns = np.transpose(table.entry(row))
    if not ratios[0] <= void_ratio <= ratios[-1]:
        raise layer.lacks(*untested)
    c_kPa, phi_deg = (float(np.interp(void_ratio, ratios, column)) for column in columns)
    inputs = {"row": row, "e": void_ratio}
    sheet.note(table.name, table.clause_of(row), inputs, c_kPa=c_kPa, phi_deg=phi_deg)
    return c_kPa, phi_deg


def _strength_row(layer: Layer, rows: list[str]) -> str | None:
    if layer.soil == "sand":
        return "coarse" if layer.grade == "gravelly" else layer.grade
    for row in rows:
        soil, _, softest = row.partition(" ")
        index = layer.liquidity_index
        if soil == layer.soil and index is not None and index <= float(softest):
            return row
    return None


def by_soil(sheet: Sheet, layer: Layer, *names: str) -> list[float]:
    """Values that a table of the same name gives for mineral soils."""
    untyped = [name for name in names if getattr(layer, name) is None]
    if unknown := [n for n in untyped if layer.soil not in sheet.tables[f"piles.{n}"].value]:
        raise layer.lacks(*unknown)
    return [
        sheet.constant(f"piles.{name}", layer.soil) if name in untyped else layer.needed(name)
        for name in names
    ]


def table_depth_m(profile: Profile, layer: Layer, depth_m: float) -> float:
    """From the natural ground, but from no further than 3 m off the planned surface."""
    if max(profile.fill_m, profile.cut_m) > _TALLEST_SHIFT_M:
        raise OutOfScope("piles.tall_fill", limit=_TALLEST_SHIFT_M)
    if layer.fill:
        return depth_m
    return depth_m - min(profile.fill_m, _DATUM_SHIFT_M) + min(profile.cut_m, _DATUM_SHIFT_M)


def toe_resistance_kPa(sheet: Sheet, profile: Profile, toe_m: float) -> float:
    layer = profile.layer_at(toe_m)
    if layer.toe_resistance_kPa is not None:
        sheet.note("step.typed_toe", NIIOSP_1972.printed("3.6"), {}, R_kPa=layer.toe_resistance_kPa)
        return layer.toe_resistance_kPa
    z_m, clay = table_depth_m(profile, layer, toe_m), sheet.tables["piles.toe_in_clay"]
    if clay.y[0] <= round(z_m, 6) <= clay.y[-1] and not layer.fill:
        if layer.soil == "sand" and layer.density != "loose":
            return _toe_in_sand_kPa(sheet, profile, layer, z_m)
        if _counts_as_silty_sand(layer):
            return sheet.curve("piles.toe_in_sand", "silty", z_m=z_m)
        if layer.soil in CLAYEY and (index := layer.needed("liquidity_index")) <= clay.x[-1]:
            return sheet.grid(clay.name, I_L=index, z_m=z_m)
    raise layer.lacks("toe_resistance_kPa")


def _counts_as_silty_sand(layer: Layer) -> bool:
    plasticity_pct, void_ratio = layer.plasticity_index_pct, layer.void_ratio
    if layer.soil != "sandy_loam" or plasticity_pct is None or void_ratio is None:
        return False
    return plasticity_pct <= _SILTY_PLASTICITY_PCT and void_ratio < _SILTY_VOID_RATIO


def _toe_in_sand_kPa(sheet: Sheet, profile: Profile, layer: Layer, z_m: float) -> float:
    if layer.grade is None:
        raise layer.lacks("grade")
    R_kPa = sheet.curve("piles.toe_in_sand", layer.grade, z_m=z_m)
    if layer.density != "dense" or profile.density_proof is None or layer.grade == "gravelly":
        return R_kPa
    grade = "coarse" if layer.grade in ("coarse", "medium") else "fine"
    return sheet.run(
        dense_toe_resistance,
        k_dense=sheet.constant("piles.dense_toe_factor", f"{profile.density_proof} {grade}"),
        R_0_kPa=R_kPa,
        R_max_kPa=sheet.constant("piles.greatest_toe_resistance"),
    )


def table_friction_kPa(sheet: Sheet, profile: Profile, layer: Layer, depth_m: float) -> float:
    """The shaft resistance of table 7.3, or the one typed for the layer."""
    if layer.shaft_resistance_kPa is not None or layer.soil not in ("sand", *CLAYEY):
        return layer.needed("shaft_resistance_kPa")
    if layer.soil == "sand":
        if layer.grade is None:
            raise layer.lacks("grade")
        index, dense = sheet.constant("piles.sand_row", layer.grade), layer.density == "dense"
    else:
        index = layer.needed("liquidity_index")
        dense = (layer.void_ratio or np.inf) < _DENSE_BELOW_VOID_RATIO[layer.soil]
    z_m = table_depth_m(profile, layer, depth_m)
    f_kPa = sheet.grid("piles.shaft_resistance", I_L=index, z_m=z_m)
    if not dense:
        return f_kPa
    factor = sheet.constant(
        "piles.dense_shaft_factor", "sand" if layer.soil == "sand" else "clayey"
    )
    return sheet.run(dense_shaft_resistance, k_dense=factor, f_table_kPa=f_kPa)
