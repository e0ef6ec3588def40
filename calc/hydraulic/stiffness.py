"""Bending stiffness, 4.6.3: formulas (102) to (105), and the deflection that follows from it."""

import numpy as np

from ...common.types import Array
from ..provenance import SP_RK_HYDRAULIC as CODE
from ..working import formula
from .crack_formation import crack_formation
from .elastic import cracked_depth_m, cracked_moments, reduced
from .materials import concrete_shear_modulus, modular_ratio, modulus_MPa
from .outcome import Case, Comparison, Outcome, needs
from .pad import Pad
from .rows import Mask

_SPAN_BOUND = 1 / 8  # the most that f·B/(M·l²) can be: under a moment constant over the span


@formula(CODE.printed("(102)"), "B_k_kNm2")
def short_whole_stiffness(*, E_b_MPa: float, I_red_m4: float) -> float:
    return 0.9 * 1000 * E_b_MPa * I_red_m4


@formula(CODE.restored("(103)"), "B_k_kNm2")
def short_cracked_stiffness(*, E_b_MPa: float, I_crc_m4: float) -> float:
    return 1.1 * 1000 * E_b_MPa * I_crc_m4


@formula(CODE.printed("(104)"), "B_kNm2")
def long_whole_stiffness(*, E_b_MPa: float, I_red_m4: float) -> float:
    return 0.8 * 1000 * E_b_MPa * I_red_m4


@formula(CODE.printed("(105)"), "B_kNm2")
def long_cracked_stiffness(*, B_k_kNm2: float, psi_l: float, delta: float) -> float:
    return B_k_kNm2 / (delta * psi_l + 1 - psi_l)


@formula(CODE.extension("4.6.3.1"), "f_mm")
def deflection_bound(*, s: float, M_kNm: float, l_m: float, B_kNm2: float) -> float:
    return 1000 * s * M_kNm * l_m**2 / B_kNm2


def stiffness_kNm2(pad: Pad, case: Case, cracked: Mask) -> tuple[Array, Array]:
    """Under short-term load alone, and with the row's long-term share."""
    member, section, rows = case.member, case.member.section, case.rows
    nu, E_b_MPa = modular_ratio(pad, member), modulus_MPa(pad, member)
    pad.run(concrete_shear_modulus, E_b_MPa=E_b_MPa)
    intact, broken = pad.when(~cracked), pad.when(cracked)
    whole = {"E_b_MPa": E_b_MPa, "I_red_m4": reduced(intact, section, nu).inertia_m4}
    x_m = cracked_depth_m(broken, section, nu, rows.N_kN, rows.M_kNm)
    area_m2, static_m3, inertia_m4 = cracked_moments(section, nu, x_m)
    I_crc_m4 = inertia_m4 - static_m3**2 / np.maximum(area_m2, 1e-12)
    broken.note("step.cracked_inertia", CODE.printed("4.6.3.2"), {"x_e_m": x_m}, I_crc_m4=I_crc_m4)
    short_kNm2 = np.where(
        cracked,
        broken.run(short_cracked_stiffness, E_b_MPa=E_b_MPa, I_crc_m4=I_crc_m4),
        intact.run(short_whole_stiffness, **whole),
    )
    flanges = bool(section.profile.flange_m), bool(section.profile.upside_down.flange_m)
    shape = {(True, False): "compressed_flange", (False, True): "tension_flange"}.get(
        flanges, "other"
    )
    delta, share = broken.constant("hydraulic.creep_stiffness", shape), rows.long_term_share
    long_kNm2 = np.where(
        cracked,
        broken.run(long_cracked_stiffness, B_k_kNm2=short_kNm2, psi_l=share, delta=delta),
        intact.when(share > 0).run(long_whole_stiffness, **whole),
    )
    return short_kNm2, np.where(share > 0, long_kNm2, short_kNm2)


def _cantilever_bound(case: Case, length_m: float) -> Array:
    """From 1/3 under a force at the tip to 1/2 under a moment there, which no shear explains."""
    by_shear = np.abs(case.rows.Q_kN) * length_m / case.rows.M_kNm
    return np.asarray(1 / 2 - np.minimum(by_shear, 1) / 6)


def deflection(pad: Pad, case: Case) -> Outcome:
    """The whole member is given this section's stiffness, and this section the greatest moment."""
    member = case.member
    cracked = (crack_formation(pad.silent, case).utilisation > 1) & (not member.plain)
    short_kNm2, B_kNm2 = stiffness_kNm2(pad, case, cracked)
    figures = {"B_k_kNm2": short_kNm2, "B_kNm2": B_kNm2}
    if member.deflection_limit_mm is None:
        return Outcome(figures=figures)
    if member.span_m is None:
        return Outcome(gaps=needs("", member, "span_m"), figures=figures)
    s = _cantilever_bound(case, member.span_m) if member.support == "cantilever" else _SPAN_BOUND
    f_mm = pad.run(deflection_bound, s=s, M_kNm=case.rows.M_kNm, l_m=member.span_m, B_kNm2=B_kNm2)
    return Outcome(
        [Comparison("deflection", f_mm, member.deflection_limit_mm, "mm")], figures=figures
    )
