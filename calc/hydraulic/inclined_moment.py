"""Where tension bars end, 4.5.2.20 and 4.5.2.21, and shear along the member, 4.5.2.23."""

import numpy as np

from ..provenance import SP_RK_HYDRAULIC as CODE
from ..working import formula
from . import factors
from .inclined_section import (
    bent_bars_kN,
    inclined_section,
    quarter_limit,
    stirrups_kN_m,
    transverse_steel,
)
from .inequalities import cited, factored_moment, factored_stress, stress_limit
from .materials import tensile_MPa
from .outcome import Case, Comparison, Outcome, best
from .pad import Pad
from .resistances import lever_arm_m, resistances


@formula(CODE.restored("(80)"), "M_u_kNm")
def inclined_moment_capacity(
    *,
    gamma_c: float,
    T_kN: float,
    z_m: float,
    gamma_s: float,
    R_sw_MPa: float,
    A_inc_mm2: float,
    z_inc_m: float,
    q_sw_kN_m: float,
    c_m: float,
) -> float:
    bent_kNm = gamma_s * R_sw_MPa * A_inc_mm2 / 1000 * z_inc_m
    return gamma_c * (T_kN * z_m + bent_kNm + q_sw_kN_m * c_m**2 / 2)


@formula(CODE.restored("(81)"), "l_d_m")
def cut_bar_extension(
    *, k: float, Q_kN: float, gamma_c: float, Q_inc_kN: float, q_sw_kN_m: float, d_mm: float
) -> float:
    return (k * Q_kN - 0.75 * gamma_c * Q_inc_kN) / (1.5 * q_sw_kN_m) + 5 * d_mm / 1000


@formula(CODE.restored("(80)"), "M_c_kNm")
def moment_about_compression(
    *, M_kNm: float, N_kN: float, h_0_m: float, y_axis_m: float, z_m: float
) -> float:
    return M_kNm + N_kN * (h_0_m - y_axis_m - z_m)


@formula(CODE.printed("(89)"), "tau_MPa")
def rectangle_shear_stress(*, Q_kN: float, b_m: float, h_0_m: float) -> float:
    return Q_kN / (1000 * b_m * 0.9 * h_0_m)


@formula(CODE.extension("4.5.2.23"), "tau_u_MPa")
def joint_shear_strength(
    *, gamma_c: float, c_MPa: float, tan_phi: float, sigma_n_MPa: float
) -> float:
    return gamma_c * (c_MPa + tan_phi * sigma_n_MPa)


def inclined_moment(pad: Pad, case: Case) -> Outcome:
    """(80) with the bars that go on, unless the cut bars run far enough or (82) holds."""
    member, section = case.member, case.member.section
    if member.cut_off is None or member.support == "two_way":
        return Outcome()
    cut, has = inclined_section(pad, case), resistances(pad, case)
    N_kN, q_sw_kN_m, bent = cut.forces.N_kN, stirrups_kN_m(pad, case), member.bent_bars
    cut_mm2 = max(section.tension.area_mm2 - member.cut_off.remaining_mm2, 0.0)
    T_kN = has.T_kN - has.bar_kN_mm2 * cut_mm2
    z_m = lever_arm_m(pad, case, has, N_kN, T_kN)
    levels = {"h_0_m": has.h0_m, "y_axis_m": section.axis_m, "z_m": z_m}
    M_kNm = pad.run(moment_about_compression, M_kNm=cut.forces.M_kNm, N_kN=N_kN, **levels)
    capacity_kNm = pad.run(
        inclined_moment_capacity,
        gamma_c=has.sides.gamma_c,
        T_kN=T_kN,
        z_m=z_m,
        **transverse_steel(pad, case, None),
        A_inc_mm2=bent.area_mm2 if bent else 0.0,
        z_inc_m=bent.arm_m if bent else 0.0,
        q_sw_kN_m=q_sw_kN_m,
        c_m=cut.h_0_m / cut.tan_beta,
    )
    demand_kNm = pad.run(cited(factored_moment, "(80)"), k=has.sides.k, M_kNm=M_kNm)
    routes = [Comparison("inclined_moment", demand_kNm, capacity_kNm, "kN·m")]
    if q_sw_kN_m:
        steel = {"Q_inc_kN": bent_bars_kN(pad, case), "q_sw_kN_m": q_sw_kN_m}
        d_mm = section.tension.thickest_mm
        l_d_m = pad.run(cut_bar_extension, Q_kN=cut.Q_kN, d_mm=d_mm, **vars(has.sides), **steel)
        l_d_m = np.maximum(l_d_m, 5 * d_mm / 1000)
        routes.append(Comparison("bar_extension", l_d_m, member.cut_off.extension_m, "m"))
    if member.support == "ground":
        R_MPa = tensile_MPa(pad, member, service=True)
        routes.append(quarter_limit(pad, cut, "low_shear_on_ground", "(82)", R_MPa))
    return Outcome(best(*routes))


def longitudinal_shear(pad: Pad, case: Case) -> Outcome:
    """The code asks for it in massive members and gives no formula. The stress of (89) is held
    to the strength of table B.8 along a joint, and to Rbt at a neutral axis with no stirrups."""
    member, joints, section = case.member, case.member.joints, case.member.section
    at_axis = member.is_massive and member.stirrups is None and not member.plain
    if not (at_axis or joints.longitudinal):
        return Outcome()
    sides, found = factors.sides(pad, case), []
    h_0_m = section.height_m / 1.35 if member.plain else section.h0_m  # z is 2/3 h when uncracked
    size = {"b_m": section.profile.web_m, "h_0_m": h_0_m}
    tau_MPa = pad.run(rectangle_shear_stress, Q_kN=np.abs(case.rows.Q_kN), **size)
    if at_axis:
        gamma = factors.product(pad, **factors.combination(pad, case, inclined=True))
        concrete = {"sigma_MPa": tau_MPa, "gamma": gamma, "R_MPa": tensile_MPa(pad, member)}
        found.append(stress_limit(pad, "neutral_axis_shear", "4.5.2.23", sides, **concrete))
    if joints.longitudinal:
        B = member.concrete_class
        capacity_MPa = pad.run(
            joint_shear_strength,
            gamma_c=sides.gamma_c,
            c_MPa=pad.stepped("hydraulic.joint_cohesion", joints.longitudinal, B=B),
            tan_phi=pad.stepped("hydraulic.joint_friction", joints.longitudinal, B=B),
            sigma_n_MPa=joints.pressure_MPa,
        )
        demand_MPa = pad.run(cited(factored_stress, "4.5.2.23"), k=sides.k, sigma_MPa=tau_MPa)
        found.append(Comparison("longitudinal_joint", demand_MPa, capacity_MPa, "MPa"))
    return Outcome(found)
