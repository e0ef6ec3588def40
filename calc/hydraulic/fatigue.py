"""Repeated load, 4.5.3, with the steel's factors (19) to (21). A row is the peak of its cycle."""

import numpy as np

from ...common.types import Array
from ..expression import lg, smaller
from ..provenance import SP_RK_HYDRAULIC as CODE
from ..working import formula
from . import factors
from .counter_pressure import loaded
from .crack_width import layer_stress_MPa
from .elastic import cracked_depth_m, cracked_moments, moment_about_level, reduced
from .inclined_moment import rectangle_shear_stress
from .inequalities import stress_limit
from .materials import bar_strengths_MPa, compressive_MPa, listed, strengths_of, tensile_MPa
from .member import Member
from .outcome import Case, Outcome, best, needs
from .pad import Pad
from .section import Section
from .stresses import shear_stress_MPa, state_factors, state_of, taper_gaps

FATIGUE_CYCLES = 2e6


@formula(CODE.unconfirmed("(21)"), "gamma_s1_0")
def steel_endurance_factor(*, eta_0: float, eta_s: float, eta_c: float, rho_s: float) -> float:
    return 1.8 * eta_0 * eta_s * eta_c / (1 - rho_s * (1 - eta_0 * eta_s * eta_c / 1.8))


@formula(CODE.printed("(19), (20)"), "gamma_s1")
def steel_fatigue_factor(*, n: float, gamma_s1_0: float) -> float:
    """6.30103 is the logarithm of two million, beyond which the factor stays as it is."""
    return smaller(3.25 - smaller(lg(n) / 6.30103, 1) * (3.25 - gamma_s1_0), 1)


@formula(CODE.restored("4.5.3.3"), "sigma_b_MPa")
def cracked_concrete_stress(*, M_x_kNm: float, x_e_m: float, I_x_m4: float) -> float:
    return M_x_kNm * x_e_m / (1000 * I_x_m4)


@formula(CODE.restored("4.5.3.3"), "sigma_s_MPa")
def cracked_steel_stress(
    *, nu: float, M_x_kNm: float, y_s_m: float, x_e_m: float, I_x_m4: float
) -> float:
    return nu * M_x_kNm * (y_s_m - x_e_m) / (1000 * I_x_m4)


@formula(CODE.restored("4.5.3.5"), "sigma_sw_MPa")
def stirrup_stress(*, sigma_mt_MPa: float, b_m: float, s_mm: float, A_sw_mm2: float) -> float:
    return sigma_mt_MPa * 1000 * b_m * s_mm / A_sw_mm2


def steel_factor(
    pad: Pad, case: Case, steel: str | None, d_mm: float, splices: str | None
) -> Array:
    """γs1."""
    eta_0 = pad.constant(
        "hydraulic.steel_endurance", listed(pad, "hydraulic.steel_endurance", steel)
    )
    eta_s = pad.curve("hydraulic.diameter_endurance", d_mm=d_mm)
    if splices == "flash":
        eta_c = pad.constant("hydraulic.flash_endurance")
    else:
        eta_c = pad.constant(
            "hydraulic.splice_endurance", splices if splices not in (None, "lap") else "none"
        )
    etas = {"eta_0": eta_0, "eta_s": eta_s, "eta_c": eta_c}
    gamma_s1_0 = pad.run(steel_endurance_factor, rho_s=np.maximum(case.rows.asymmetry, 0.0), **etas)
    return pad.run(steel_fatigue_factor, n=case.member.cycles or 0.0, gamma_s1_0=gamma_s1_0)


def _ratio(pad: Pad, member: Member) -> float:
    return float(pad.curve("hydraulic.fatigue_ratio", B=member.concrete_class))


def elastic_stresses_MPa(
    pad: Pad, section: Section, nu: float, N_kN: Array, M_kNm: Array
) -> tuple[Array, Array]:
    """In the most compressed concrete and the outer bars, with no concrete in tension."""
    x_m = cracked_depth_m(pad, section, nu, N_kN, M_kNm)
    uncracked, through = x_m >= section.height_m, x_m <= 0
    part = pad.when(~uncracked & ~through)
    I_x_m4 = cracked_moments(section, nu, x_m)[2]
    part.note("step.cracked_inertia", CODE.printed("4.5.3.3"), {"x_e_m": x_m}, I_x_m4=I_x_m4)
    levels = {"y_m": x_m, "y_axis_m": section.axis_m}
    M_x_kNm = part.run(moment_about_level.named("M_x_kNm"), M_kNm=M_kNm, N_kN=N_kN, **levels)
    state = {"M_x_kNm": M_x_kNm, "x_e_m": x_m, "I_x_m4": I_x_m4}
    y_s_m = section.height_m - section.tension.first_row_m
    sigma_b_MPa = part.run(cracked_concrete_stress, **state)
    sigma_s_MPa = part.run(cracked_steel_stress, nu=nu, y_s_m=y_s_m, **state)
    whole_pad = pad.when(uncracked)
    whole = reduced(whole_pad, section, nu)
    whole_MPa = whole.stress_MPa(whole_pad, N_kN, whole.moment_kNm(whole_pad, N_kN, M_kNm), 0.0)
    pulled_MPa = layer_stress_MPa(pad.when(through), section, N_kN, M_kNm)
    return (
        np.select([uncracked, through], [-whole_MPa, 0.0], sigma_b_MPa),
        np.select([uncracked, through], [0.0, pulled_MPa], sigma_s_MPa),
    )


def fatigue(pad: Pad, case: Case) -> Outcome:
    member, layer = case.member, case.member.section.tension
    sides, nu = factors.sides(pad, case), _ratio(pad, member)
    forces = loaded(pad, case, cracked=True, nu=nu)
    sigma_b_MPa, sigma_s_MPa = elastic_stresses_MPa(
        pad, member.section, nu, forces.N_kN, forces.M_kNm
    )
    gamma_b = factors.product(
        pad,
        **factors.combination(pad, case),
        gamma_b12=factors.repeated_load(pad, member, case.rows.asymmetry),
        **factors.making(pad, case, tension=False),
    )
    concrete = {"sigma_MPa": sigma_b_MPa, "gamma": gamma_b, "R_MPa": compressive_MPa(pad, member)}
    found = [stress_limit(pad, "concrete_fatigue", "(83)", sides, sigma_b_MPa > 0, **concrete)]
    gamma_s1 = steel_factor(pad, case, member.steel, layer.thickest_mm, member.details.splices)
    R_s_MPa = bar_strengths_MPa(pad, member)[0] * bool(layer.rows)
    steel = {"sigma_MPa": sigma_s_MPa, "gamma": gamma_s1, "R_MPa": R_s_MPa}
    found.append(stress_limit(pad, "steel_fatigue", "(84)", sides, sigma_s_MPa > 0, **steel))
    return Outcome(found, needs("details", member.details, "splices"))


def fatigue_shear(pad: Pad, case: Case) -> Outcome:
    """(85) at the neutral axis; past it the stirrups take the whole principal tension."""
    member, section, Q_kN = case.member, case.member.section, np.abs(case.rows.Q_kN)
    sides, nu = factors.sides(pad, case), _ratio(pad, member)
    forces, whole = loaded(pad, case, cracked=True, nu=nu), reduced(pad, section, nu)
    M_kNm, centroid_m = (
        whole.moment_kNm(pad, forces.N_kN, forces.M_kNm),
        np.asarray(whole.centroid_m),
    )
    if section.profile.is_rectangle and not member.taper:
        size = {"b_m": section.profile.web_m, "h_0_m": section.h0_m}
        tau_MPa = pad.run(rectangle_shear_stress, Q_kN=Q_kN, **size)
    else:
        tau_MPa = shear_stress_MPa(pad, member, whole, Q_kN, M_kNm, centroid_m)
    pulled = forces.N_kN < 0
    sigma_MPa = pulled * whole.stress_MPa(pad.when(pulled), forces.N_kN, M_kNm, centroid_m)
    state = state_of(pad, sigma_MPa, np.zeros(()), tau_MPa, np.zeros(()))
    gamma_b = factors.product(
        pad,
        gamma_b5=state_factors(pad, member, state)[1],
        **factors.combination(pad, case, inclined=True),
        gamma_b12=factors.repeated_load(pad, member, case.rows.asymmetry),
        **{k: v for k, v in factors.making(pad, case, tension=True).items() if k != "gamma_b13"},
    )
    concrete = {"sigma_MPa": state.first_MPa, "gamma": gamma_b, "R_MPa": tensile_MPa(pad, member)}
    routes = [stress_limit(pad, "principal_fatigue", "(85)", sides, **concrete)]
    if stirrups := member.stirrups:
        steel = stirrups.steel or member.steel
        bars = {"s_mm": stirrups.spacing_mm, "A_sw_mm2": stirrups.area_mm2}
        sigma_MPa = pad.run(
            stirrup_stress, sigma_mt_MPa=state.first_MPa, b_m=section.profile.web_m, **bars
        )
        gamma = steel_factor(
            pad, case, steel, stirrups.diameter_mm, "paired" if stirrups.welded else None
        )
        R_MPa = strengths_of(pad, steel or "", stirrups.diameter_mm)[0]
        carried = {"sigma_MPa": sigma_MPa, "gamma": gamma, "R_MPa": R_MPa}
        routes.append(stress_limit(pad, "stirrup_fatigue", "4.5.3.5", sides, **carried))
    return Outcome(best(*routes), taper_gaps(member))
