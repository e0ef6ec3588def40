"""Whether cracks form, 4.6.1: formulas (90) to (94)."""

import numpy as np

from ...common.types import Array
from ..provenance import SP_RK_HYDRAULIC as CODE
from ..working import formula
from . import factors
from .counter_pressure import loaded
from .elastic import reduced
from .inequalities import stress_limit
from .materials import compressive_MPa, modular_ratio, tensile_MPa
from .outcome import Case, Comparison, Outcome
from .pad import Pad
from .plain import plain_cracking
from .rows import given
from .stresses import either, state_factors, taper_gaps, typed_state, worst_state

_NO_MOMENT_KNM = 1e-6


@formula(CODE.printed("(90)"), "N_crc_kN")
def cracking_force(
    *, gamma_c: float, gamma_b: float, R_bt_ser_MPa: float, A_red_m2: float
) -> float:
    return 1000 * gamma_c * gamma_b * R_bt_ser_MPa * A_red_m2


@formula(CODE.printed("(91)"), "M_crc_kNm")
def cracking_moment(
    *, gamma_c: float, gamma_b: float, R_bt_ser_MPa: float, W_red_m3: float
) -> float:
    return 1000 * gamma_c * gamma_b * R_bt_ser_MPa * W_red_m3


@formula(CODE.printed("(93)"), "sigma_MPa")
def eccentric_tension_stress(
    *,
    M_kNm: float,
    gamma_b10: float,
    W_red_m3: float,
    N_kN: float,
    gamma_b9: float,
    A_red_m2: float,
) -> float:
    return (M_kNm / (gamma_b10 * W_red_m3) + abs(N_kN) / (gamma_b9 * A_red_m2)) / 1000


def crack_formation(pad: Pad, case: Case) -> Outcome:
    member, section = case.member, case.member.section
    if member.plain:
        return plain_cracking(pad, case)
    sides, nu = factors.sides(pad, case, service=True), modular_ratio(pad, member)
    forces, whole = loaded(pad, case, cracked=False, nu=nu), reduced(pad, section, nu)
    N_kN, M_kNm = forces.N_kN, whole.moment_kNm(pad, forces.N_kN, forces.M_kNm)
    bent, pulled = M_kNm > _NO_MOMENT_KNM, N_kN < 0
    axial = pulled & (np.abs(M_kNm) <= _NO_MOMENT_KNM)
    # In tension γb10 is that of pure bending.
    h_t_m = whole.tension_depth_m(pad.when(bent), np.maximum(N_kN, 0.0), M_kNm)
    pad.when(bent).note("step.tension_zone", CODE.printed("4.2.1.27"), {}, h_t_m=h_t_m)
    stretched = bent & (h_t_m > 0)
    gamma_b8, R_MPa = factors.close_rows(pad, member), tensile_MPa(pad, member, service=True)
    most = factors.MOST_PRODUCT / gamma_b8
    gamma_b9 = min(factors.dispersed_steel(pad.when(pulled), member, nu), most)
    gamma_b10 = np.minimum(factors.inelastic_tension(pad.when(stretched), member, h_t_m), most)
    gamma_b = factors.product(
        pad,
        **factors.combination(pad, case),
        gamma_b8=gamma_b8,
        gamma_b9=np.where(axial, gamma_b9, 1.0),
        gamma_b10=np.where(stretched & ~pulled, gamma_b10, 1.0),
        **factors.making(pad, case, tension=True),
    )
    concrete = {"gamma_c": sides.gamma_c, "gamma_b": gamma_b, "R_bt_ser_MPa": R_MPa}
    bending, pressed, eccentric = bent & (N_kN == 0), ~axial & (N_kN > 0), bent & pulled
    N_crc_kN = pad.when(axial).run(cracking_force, A_red_m2=whole.area_m2, **concrete)
    M_crc_kNm = pad.when(bending).run(cracking_moment, W_red_m3=whole.modulus_m3, **concrete)
    edge_MPa = np.maximum(whole.stress_MPa(pad.when(pressed), N_kN, M_kNm, section.height_m), 0.0)
    equivalent_MPa = pad.when(eccentric).run(
        eccentric_tension_stress,
        M_kNm=M_kNm,
        gamma_b10=gamma_b10,
        W_red_m3=whole.modulus_m3,
        N_kN=N_kN,
        gamma_b9=gamma_b9,
        A_red_m2=whole.area_m2,
    )
    strength = {"gamma": gamma_b, "R_MPa": R_MPa}
    comparisons = [
        Comparison("cracking_force", -N_kN, N_crc_kN, "kN", axial),
        Comparison("cracking_moment", M_kNm, M_crc_kNm, "kN·m", bending),
        stress_limit(
            pad, "cracking_stress", "(92)", sides, pressed, sigma_MPa=edge_MPa, **strength
        ),
        stress_limit(
            pad, "cracking_stress", "(93)", sides, eccentric, sigma_MPa=equivalent_MPa, **strength
        ),
    ]
    return Outcome(comparisons)


def inclined_cracks(pad: Pad, case: Case) -> Outcome:
    """(94). The principal tension fills the depth, so γb3 is one and γb10 takes the whole depth.

    Of a row's typed stresses and those of its forces, the greater tension counts.
    """
    member, sides = case.member, factors.sides(pad, case, service=True)
    nu = modular_ratio(pad, member)
    forces, whole = loaded(pad, case, cracked=False, nu=nu), reduced(pad, member.section, nu)
    in_beam = worst_state(pad.silent, case, forces, whole, everywhere=False)
    typed = typed_state(pad.silent, case.rows).first_MPa > in_beam.first_MPa
    typed &= case.rows.has_stresses
    state = either(
        typed,
        typed_state(pad.when(typed), case.rows),
        worst_state(pad.when(~typed), case, forces, whole, everywhere=False),
    )
    R_MPa, repeated = tensile_MPa(pad, member, service=True), given(case.rows.asymmetry)
    own: dict[str, Array] = {}
    if member.plain:
        own["gamma_b5"] = state_factors(pad, member, state)[1]
    else:
        gamma_b8 = factors.close_rows(pad, member)
        gamma_b10 = factors.inelastic_tension(pad, member, member.section.height_m)
        own["gamma_b8"] = np.where(repeated, 1.0, gamma_b8)
        own["gamma_b10"] = np.where(
            repeated, 1.0, np.minimum(gamma_b10, factors.MOST_PRODUCT / gamma_b8)
        )
        own["gamma_b11"] = pad.run(
            factors.reinforced_biaxial_factor,
            gamma_b8=gamma_b8,
            gamma_b10=gamma_b10,
            sigma_mc_MPa=state.third_MPa,
            sigma_mt_MPa=state.first_MPa,
            R_bt_ser_MPa=R_MPa,
            R_b_ser_MPa=compressive_MPa(pad, member, service=True),
        )
    if repeated.any() and member.cycles:
        own["gamma_b12"] = np.where(
            repeated, factors.repeated_load(pad, member, case.rows.asymmetry), 1.0
        )
    usual = factors.combination(pad, case, inclined=True) | factors.making(pad, case, tension=True)
    concrete = {
        "sigma_MPa": state.first_MPa,
        "gamma": factors.product(pad, **usual, **own),
        "R_MPa": R_MPa,
    }
    found = stress_limit(pad, "principal_tension", "(94)", sides, state.first_MPa > 0, **concrete)
    return Outcome([found], taper_gaps(member))
