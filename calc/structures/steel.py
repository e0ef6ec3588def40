"""Steel grades (5.1-5.15), and the member checks that chapter 5 takes from SNiP II-23-81*."""

from typing import NamedTuple

from ...common.errors import OutOfScope
from ...common.messages import message
from ..expression import larger, power, smaller, sqrt
from ..provenance import STN_CE_141, Document
from ..results import Estimate
from ..units import GRAVITY_M_S2, KPA_PER_MPA
from ..working import Sheet, formula
from .requirements import need, rule

SNIP_STEEL = Document("SNiP II-23-81*")
TEMPERATURE_KEY = "supports.design_temperature_degC"
GREATEST_ECCENTRICITY = 20.0  # beyond this relative eccentricity a member is a beam
_THIN_M, _THICK_M = 0.010, 0.020


class Steel(NamedTuple):
    R_y_MPa: float
    E_MPa: float


def steel_of(sheet: Sheet, grade: str, thickness_m: float) -> Steel:
    thin = thickness_m <= _THIN_M + 1e-9
    name = "structures.thin_steel" if thin else "structures.thick_steel"
    if thickness_m > _THICK_M + 1e-9 or grade not in sheet.tables[name].value:
        raise OutOfScope("structure.no_resistance", grade=grade, thickness_mm=thickness_m * 1000)
    return Steel(sheet.constant(name, grade), sheet.constant("structures.steel_modulus", "E"))


def steel_modulus_kPa(sheet: Sheet, row: str = "E") -> float:
    return sheet.constant("structures.steel_modulus", row) * KPA_PER_MPA


def steel_weight_kN_m3(sheet: Sheet) -> float:
    return sheet.constant("structures.density", "steel") * GRAVITY_M_S2 / 1000


def grade_rule(
    table: str, grade: str, thickness_m: float, temperature_degC: float | None, sheet: Sheet
) -> Estimate:
    """Tables 5.1-5.3 and clause 5.3. A grade that a table does not list may not be used."""
    if grade not in sheet.tables[table].value:
        return rule(False, message("rule.grade_barred", grade=grade))
    coldest_degC, thick = sheet.constant(table, grade), "structures.coldest_thick"
    if table == "structures.coldest_member" and thickness_m > _THIN_M + 1e-9:
        coldest_degC = sheet.constant(thick if grade in sheet.tables[thick].value else table, grade)
    at_degC = need(temperature_degC, TEMPERATURE_KEY)
    return rule(at_degC >= coldest_degC, message("rule.grade", grade=grade, coldest=coldest_degC))


@formula(SNIP_STEEL.restored("5.3"), "lam")
def member_slenderness(*, l_ef_m: float, i_m: float) -> float:
    return l_ef_m / i_m


@formula(SNIP_STEEL.restored("5.3"), "lam_bar")
def conditional_slenderness(*, lam: float, R_y_MPa: float, E_MPa: float) -> float:
    return lam * sqrt(R_y_MPa / E_MPa)


@formula(SNIP_STEEL.restored("(8)"), "phi")
def stocky_buckling_factor(*, lam_bar: float, R_y_MPa: float, E_MPa: float) -> float:
    return 1 - (0.073 - 5.53 * R_y_MPa / E_MPa) * power(lam_bar, 1.5)


@formula(SNIP_STEEL.restored("(9)"), "phi")
def middle_buckling_factor(*, lam_bar: float, R_y_MPa: float, E_MPa: float) -> float:
    r = R_y_MPa / E_MPa
    return 1.47 - 13 * r - (0.371 - 27.3 * r) * lam_bar + (0.0275 - 5.53 * r) * lam_bar**2


@formula(SNIP_STEEL.restored("(10)"), "phi")
def slender_buckling_factor(*, lam_bar: float) -> float:
    return 332 / (lam_bar**2 * (51 - smaller(lam_bar, 25)))


@formula(SNIP_STEEL.restored("(5), (7), (51)"), "sigma_MPa")
def axial_member_stress(*, N_kN: float, phi: float, A_cm2: float) -> float:
    return 10 * N_kN / (phi * A_cm2)


@formula(STN_CE_141.printed("(5.11)"), "sigma_MPa")
def bent_member_stress(*, sigma_N_MPa: float, M_kNm: float, W_cm3: float) -> float:
    return sigma_N_MPa + 1000 * M_kNm / W_cm3


@formula(STN_CE_141.printed("5.15"), "R_MPa")
def steel_design_resistance(*, R_y_MPa: float, gamma_c: float) -> float:
    return R_y_MPa * gamma_c


@formula(SNIP_STEEL.restored("table 19"), "lam_u")
def slenderness_limit(*, lam_0: float, alpha: float) -> float:
    return lam_0 - 60 * smaller(larger(alpha, 0.5), 1)


@formula(SNIP_STEEL.restored("(52)"), "m_ef")
def effective_eccentricity(
    *, eta: float, M_kNm: float, N_kN: float, A_cm2: float, W_cm3: float
) -> float:
    return eta * 100 * M_kNm * A_cm2 / (N_kN * W_cm3)


@formula(SNIP_STEEL.unconfirmed("table 73"), "eta")
def tube_shape_factor(*, m: float, lam_bar: float) -> float:
    return 1.35 - 0.05 * smaller(m, 5) - 0.01 * (5 - smaller(m, 5)) * smaller(lam_bar, 5)


@formula(STN_CE_141.printed("5.11"), "N_u_kN")
def rope_resistance(*, N_break_kN: float, gamma_c: float) -> float:
    return N_break_kN * gamma_c / 1.6


def buckling_factor(sheet: Sheet, lam: float, steel: Steel) -> float:
    """φ."""
    material = steel._asdict()
    lam_bar = sheet.run(conditional_slenderness, lam=lam, **material)
    if lam_bar > 4.5:
        return sheet.run(slender_buckling_factor, lam_bar=lam_bar)
    branch = stocky_buckling_factor if lam_bar <= 2.5 else middle_buckling_factor
    return sheet.run(branch, lam_bar=lam_bar, **material)


def eccentric_factor(sheet: Sheet, table: str, lam: float, m: float, steel: Steel) -> float:
    """φ_e of a solid or of a built-up member, which is never above φ."""
    lam_bar = sheet.run(conditional_slenderness, lam=lam, **steel._asdict())
    if lam_bar > sheet.tables[table].x[-1]:
        raise OutOfScope("structure.too_slender", slenderness=lam)
    phi = buckling_factor(sheet, lam, steel)
    return min(phi, sheet.grid(table, lam_bar=lam_bar, m=m) / 1000)


def resistance_MPa(sheet: Sheet, steel: Steel, *rows: str) -> float:
    """Where several rows of table 5.5 fit, the least factor is taken."""
    gamma_c = min(sheet.constant("structures.service_factor", row) for row in rows)
    return sheet.run(steel_design_resistance, R_y_MPa=steel.R_y_MPa, gamma_c=gamma_c)


def greatest_slenderness(sheet: Sheet, role: str, utilisation: float) -> float:
    """Of a compressed "chord" or "web" member."""
    lam_0 = sheet.constant("structures.slenderness", role)
    return sheet.run(slenderness_limit, lam_0=lam_0, alpha=utilisation)


def rope_resistance_kN(sheet: Sheet, breaking_kN: float) -> float:
    gamma_c = sheet.constant("structures.service_factor", "rope")
    return sheet.run(rope_resistance, N_break_kN=breaking_kN, gamma_c=gamma_c)
