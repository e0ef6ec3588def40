"""Reliability and working-condition factors: tables 5 to 9, 13, 26 and 27, (3)-(5), (12)-(18)."""

from dataclasses import dataclass
from functools import reduce

import numpy as np
from numpy.typing import ArrayLike

from ...common.errors import OutOfScope
from ...common.types import Array
from ..expression import lg, smaller
from ..provenance import SP_RK_HYDRAULIC as CODE
from ..units import MM_PER_M
from ..working import formula
from .materials import MILD_STEELS
from .member import Member
from .outcome import Case
from .pad import Pad
from .section import MM2_PER_M2

LEAST_PRODUCT, MOST_PRODUCT = 0.45, 2.0
_SEISMIC_SHEAR = 0.9
_MECHANISED_FROM_M = 1.5
_DISPERSED_FROM = 0.05
Factors = dict[str, ArrayLike]


@formula(CODE.printed("4.5"), "k")
def load_side_factor(*, gamma_lc: float, gamma_n: float) -> float:
    return gamma_lc * gamma_n


@formula(CODE.printed("(3)"), "gamma_b3")
def strain_gradient_factor(*, c_cm: float, h_t_m: float) -> float:
    return smaller(1 + c_cm / (100 * h_t_m), 2)


@formula(CODE.printed("(4)"), "gamma_b4")
def section_shape_factor(*, K: float, gamma_b3: float) -> float:
    return 1 - K * (1 - 1 / gamma_b3)


@formula(CODE.printed("(5)"), "K")
def tension_flange_parameter(*, h_f_m: float, h_m: float) -> float:
    return 1 - h_f_m / (2 * h_m)


@formula(CODE.unconfirmed("(12)"), "gamma_b9")
def dispersed_steel_factor(*, mu: float, nu: float, d_mm: float) -> float:
    return 1 + 100 * mu**2 * nu / d_mm


@formula(CODE.printed("(13)-(16)"), "gamma_b10")
def inelastic_tension_factor(
    *, a_mm: float, c_cm: float, d_mm: float, Sigma_a_mm: float, h_t_m: float
) -> float:
    return 1 + (smaller(a_mm, 10 * c_cm) + 4 * d_mm + Sigma_a_mm) / (1000 * h_t_m)


@formula(CODE.restored("(17)"), "gamma_b11")
def reinforced_biaxial_factor(
    *,
    gamma_b8: float,
    gamma_b10: float,
    sigma_mc_MPa: float,
    sigma_mt_MPa: float,
    R_bt_ser_MPa: float,
    R_b_ser_MPa: float,
) -> float:
    raised = smaller(gamma_b8 * gamma_b10, 2)
    return 1 / (1 + raised * abs(sigma_mc_MPa) / sigma_mt_MPa * R_bt_ser_MPa / R_b_ser_MPa)


@formula(CODE.printed("(18)"), "gamma_b12")
def concrete_fatigue_factor(*, n: float, gamma_b12_0: float) -> float:
    """6.30103 is the logarithm of two million."""
    return smaller(1.3 - lg(n) / 6.30103 * (1.3 - gamma_b12_0), 1)


@dataclass(frozen=True)
class Sides:
    """What multiplies the load, and what multiplies every resistance."""

    k: float
    gamma_c: float


def sides(pad: Pad, case: Case, *, service: bool = False) -> Sides:
    if service:
        return Sides(1.0, case.member.structure_factor)
    gamma_lc = pad.constant("hydraulic.combination_factor", case.kind)
    gamma_n = pad.constant("hydraulic.class_factor", case.member.structure_class)
    k = pad.number(load_side_factor, gamma_lc=gamma_lc, gamma_n=gamma_n)
    return Sides(k, case.member.structure_factor)


def product(pad: Pad, **factors: ArrayLike) -> Array:
    """γb, kept within the bounds of table 5. An earthquake's factor comes on top."""
    bounded = [value for name, value in factors.items() if name != "gamma_b_tau"]
    whole = np.clip(reduce(np.multiply, bounded, np.ones(())), LEAST_PRODUCT, MOST_PRODUCT)
    gamma_b = np.asarray(whole * np.asarray(factors.get("gamma_b_tau", 1.0)))
    pad.note("step.concrete_factor_product", CODE.printed("table 5"), factors, gamma_b=gamma_b)
    return gamma_b


def combination(pad: Pad, case: Case, *, inclined: bool = False) -> Factors:
    """γb1 of plain concrete, or γb7 of reinforced concrete with its seismic factor."""
    row = "earthquake" if case.seismic else "special" if "special" in case.kind else "main"
    if case.member.plain:
        if row == "special":
            return {"gamma_b1": pad.constant("hydraulic.plain_special_factor")}
        return {"gamma_b1": pad.constant("hydraulic.plain_factor", row)}
    if not case.seismic:
        return {"gamma_b7": pad.constant("hydraulic.reinforced_factor", row)}
    row += "_inclined" if inclined else "" if case.member.steel in MILD_STEELS else "_other_steel"
    table = "seismic_lightweight" if case.member.mix.lightweight else "seismic_concrete"
    gamma_b_tau = float(pad.curve(f"hydraulic.{table}", B=case.member.concrete_class))
    return {
        "gamma_b7": pad.constant("hydraulic.reinforced_factor", row),
        "gamma_b_tau": gamma_b_tau * (_SEISMIC_SHEAR if inclined else 1),
    }


def making(pad: Pad, case: Case, *, tension: bool) -> Factors:
    """γb13, γb14 and γb15: the joint, the age and the production, where they differ from one."""
    member, mix, found = case.member, case.member.mix, dict[str, ArrayLike]()
    if tension and member.joints.in_section:
        found["gamma_b13"] = pad.constant("hydraulic.joint_factor")
    if mix.loading_age_years is not None and mix.design_age_days > 28:
        warm = not tension and (air := member.exposure.mean_air_degC) is not None and air >= 0
        row = f"{'warm' if warm else 'other'}-{mix.design_age_days}"
        gamma_b14 = float(pad.curve("hydraulic.age_factor", row, t_years=mix.loading_age_years))
        aged = member.is_massive and case.kind != "construction"
        found["gamma_b14"] = gamma_b14 if aged else min(gamma_b14, 1.0)
    if mix.mechanised and member.least_size_m >= _MECHANISED_FROM_M:
        found["gamma_b15"] = pad.constant("hydraulic.production_factor")
    return found


def steel_factors(pad: Pad, case: Case) -> tuple[float, float]:
    """γs, and the earthquake's factor on the main bars."""
    member = case.member
    gamma_s = pad.constant(
        "hydraulic.steel_factor", "lined" if member.section.lined else "reinforced"
    )
    if not case.seismic:
        return gamma_s, 1.0
    row = member.steel if member.steel in MILD_STEELS else "other"
    gamma_s_tau = pad.constant("hydraulic.seismic_steel", row)
    if member.details.splices in pad.tables["hydraulic.seismic_splice"].value:
        gamma_s_tau *= pad.constant("hydraulic.seismic_splice", member.details.splices)
    return gamma_s, gamma_s_tau


def strain_gradient(pad: Pad, member: Member, h_t_m: ArrayLike) -> Array:
    c_cm = pad.curve("hydraulic.gradient_length", B=member.concrete_class)
    return pad.run(strain_gradient_factor, c_cm=c_cm, h_t_m=h_t_m)


def shape(pad: Pad, member: Member, gamma_b3: Array) -> Array:
    """(5) also stands in for the chart of appendix A, on the safe side."""
    profile = member.section.profile
    K = (profile.bore_m or 0.0) / profile.height_m
    if h_f_m := profile.upside_down.flange_m:
        K = pad.number(tension_flange_parameter, h_f_m=h_f_m, h_m=profile.height_m)
    return pad.run(section_shape_factor, K=K, gamma_b3=gamma_b3)


def close_rows(pad: Pad, member: Member) -> float:
    close = member.section.tension.close_gaps_m > 0
    return pad.constant("hydraulic.close_rows_factor") if close else 1.0


def dispersed_steel(pad: Pad, member: Member, nu: float) -> float:
    section = member.section
    mu = section.bar_area_mm2 / MM2_PER_M2 / section.profile.area_m2
    d_mm = max(section.tension.diameter_mm, section.compression.diameter_mm)
    if not d_mm or 100 * mu / d_mm < _DISPERSED_FROM:
        return 1.0
    return pad.number(dispersed_steel_factor, mu=mu, nu=nu, d_mm=d_mm)


def inelastic_tension(pad: Pad, member: Member, h_t_m: ArrayLike) -> Array:
    """γb10. A face without bars gains nothing."""
    layer = member.section.tension
    if not layer.rows:
        return np.ones(())
    row = layer.rows[-1 if layer.close_gaps_m else 0]
    return pad.run(
        inelastic_tension_factor,
        a_mm=layer.first_row_m * MM_PER_M,
        c_cm=pad.curve("hydraulic.gradient_length", B=member.concrete_class),
        d_mm=min(bars.diameter_mm for bars in row),
        Sigma_a_mm=layer.close_gaps_m * MM_PER_M,
        h_t_m=h_t_m,
    )


def repeated_load(pad: Pad, member: Member, asymmetry: Array) -> Array:
    """γb12. Concrete of an unknown zone is taken as saturated."""
    if member.mix.design_age_days == 28:
        raise OutOfScope("limit.fatigue_of_young_class")
    row = "natural" if member.exposure.air_dry else "saturated"
    gamma_b12_0 = pad.curve("hydraulic.concrete_endurance", row, rho_b=asymmetry)
    return pad.run(concrete_fatigue_factor, n=member.cycles or 0.0, gamma_b12_0=gamma_b12_0)
