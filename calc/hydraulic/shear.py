"""The check of shear by either route, and the spacing of stirrups, 4.5.2.14 to 4.5.2.19."""

from dataclasses import replace

import numpy as np

from ...common.types import Array
from ..expression import larger, smaller, sqrt
from ..provenance import SP_RK_HYDRAULIC as CODE
from ..working import formula
from .inclined_section import (
    Inclined,
    bent_bars_kN,
    crack_shear_kN,
    force_on_projection,
    inclined_section,
    quarter_limit,
    resisted,
    stirrups_kN_m,
)
from .materials import compressive_MPa
from .outcome import Case, Comparison, Outcome, best
from .pad import Pad
from .rows import Mask, given
from .ties import widest_stirrup_spacing_mm


@formula(CODE.printed("(79)"), "s_max_mm")
def widest_crack_free_spacing(
    *,
    gamma_c: float,
    gamma_b7: float,
    xi: float,
    R_bt_MPa: float,
    b_m: float,
    h_0_m: float,
    k: float,
    Q_1_kN: float,
) -> float:
    return (
        1000 * gamma_c * gamma_b7 * (0.5 + 2 * xi) * 1000 * R_bt_MPa * b_m * h_0_m**2 / (k * Q_1_kN)
    )


@formula(CODE.printed("(69)"), "phi_s")
def dowel_factor(*, A_s_mm2: float, b_m: float, h_0_m: float) -> float:
    return smaller(1 + 50 * A_s_mm2 / (1000 * b_m * 1000 * h_0_m), 2)


@formula(CODE.printed("(70), (71)"), "phi_n")
def axial_shear_factor(
    *, k_n: float, N_kN: float, R_bt_MPa: float, b_m: float, h_0_m: float
) -> float:
    return larger(smaller(k_n * N_kN / (1000 * R_bt_MPa * b_m * h_0_m), 0.5), -0.8)


@formula(CODE.unconfirmed("(67)"), "P_kN")
def concrete_shear_ceiling(
    *,
    phi_s: float,
    phi_3: float,
    phi_n: float,
    gamma_j: float,
    R_bt_MPa: float,
    b_m: float,
    h_0_m: float,
) -> float:
    return phi_s * phi_3 * (1 + phi_n) * gamma_j * 1000 * R_bt_MPa * b_m * h_0_m


@formula(CODE.printed("(66)"), "Q_b1_kN")
def shear_by_projection(*, P_kN: float, h_0_m: float, c_m: float) -> float:
    return smaller(0.6 * P_kN * h_0_m / c_m, P_kN)


@formula(CODE.printed("(68)"), "Q_b2_kN")
def shear_by_moment(*, P_kN: float, M_kNm: float, Q_kN: float, h_0_m: float) -> float:
    return 0.8 * P_kN / (1 + M_kNm / (Q_kN * h_0_m))


@formula(CODE.restored("(72)"), "c_m")
def worst_projection(*, P_kN: float, h_0_m: float, g_1_kN_m: float) -> float:
    return sqrt(0.6 * P_kN * h_0_m / g_1_kN_m)


@formula(CODE.restored("(77)"), "Q_sw_kN")
def stirrups_on_worst_crack(*, P_kN: float, h_0_m: float, q_sw_kN_m: float) -> float:
    return sqrt(0.6 * P_kN * h_0_m * q_sw_kN_m)


def strut(pad: Pad, case: Case, cut: Inclined) -> Comparison:
    return quarter_limit(pad, cut, "shear_strut", "(60)", compressive_MPa(pad, case.member))


def with_transverse_steel(pad: Pad, case: Case, cut: Inclined) -> Comparison:
    """(73)."""
    q_sw_kN_m, Q_1_kN = stirrups_kN_m(pad, case), crack_shear_kN(pad, case, cut)
    stirrups = force_on_projection.named("Q_sw_kN")
    Q_sw_kN = pad.when(q_sw_kN_m > 0).run(stirrups, q_kN_m=q_sw_kN_m, **cut.crack)
    steel = {"Q_sw_kN": Q_sw_kN, "Q_inc_kN": bent_bars_kN(pad, case)}
    return resisted(pad, cut, "shear_with_steel", "(73)", Q_1_kN, Q_b_kN=cut.Q_b_kN, **steel)


def alternatives(pad: Pad, case: Case, cut: Inclined, q_sw_kN_m: float) -> list[Comparison]:
    """(75) and (76); with no stirrups they are (62) with Qb1 and Qb2."""
    rows, N_kN, size = case.rows, cut.forces.N_kN, {"b_m": cut.b_m, "h_0_m": cut.h_0_m}
    phi_s = pad.run(dowel_factor, A_s_mm2=case.member.section.tension.area_mm2, **size)
    phi_n = pad.run(axial_shear_factor, k_n=np.where(N_kN > 0, 0.1, 0.2), N_kN=N_kN, **cut.web)
    each = {"phi_s": phi_s, "phi_3": cut.phi_3, "phi_n": phi_n, "gamma_j": cut.gamma_j}
    base = {"P_kN": pad.run(concrete_shear_ceiling, **each, **cut.web), "h_0_m": cut.h_0_m}
    pointed, spread = given(rows.load_distance_m), np.nan_to_num(rows.load_kN_m) > 0
    c_m = pad.when(spread & ~pointed).run(worst_projection, g_1_kN_m=rows.load_kN_m, **base)
    c_m, known = np.where(pointed, rows.load_distance_m, c_m), pointed | spread
    Q_b1_kN = pad.when(known).run(shear_by_projection, c_m=c_m, **base)
    Q_b2_kN = pad.run(shear_by_moment, M_kNm=np.maximum(cut.forces.M_kNm, 0), Q_kN=cut.Q_kN, **base)
    Q_sw_kN = pad.when(q_sw_kN_m > 0).run(stirrups_on_worst_crack, q_sw_kN_m=q_sw_kN_m, **base)

    def route(method: str, number: str, Q_b_kN: Array, applies: Mask) -> Comparison:
        parts = {"Q_b_kN": Q_b_kN, "Q_sw_kN": Q_sw_kN}
        found = resisted(pad.when(applies), cut, method, number, cut.Q_kN, **parts)
        return replace(found, applies=applies)

    return [
        route("shear_by_projection", "(75)", Q_b1_kN, known & ~cut.split),
        route("shear_by_moment", "(76)", Q_b2_kN, ~cut.split),
    ]


def _concrete_alone(pad: Pad, case: Case, cut: Inclined) -> list[Comparison]:
    """The conditions under which no stirrups are calculated."""
    if case.member.support in ("two_way", "ground"):
        plate = quarter_limit(pad, cut, "shear_of_plate", "(61)", cut.gamma_j * cut.R_bt_MPa)
        return [replace(plate, applies=~cut.split)]
    alone = resisted(pad, cut, "shear_of_concrete", "(62)", cut.Q_kN, Q_b_kN=cut.Q_b_kN)
    return [alone, *(alternatives(pad, case, cut, 0.0) if case.member.alternative_shear else ())]


def _needs_steel(routes: list[Comparison]) -> Mask:
    return ~Outcome(best(*routes)).passes


def shear(pad: Pad, case: Case) -> Outcome:
    member, cut = case.member, inclined_section(pad, case)
    limit, routes = strut(pad, case, cut), _concrete_alone(pad, case, cut)
    tried = _needs_steel(routes) | bool(member.stirrups or member.bent_bars)
    steel = [with_transverse_steel(pad.when(tried), case, cut)]
    if member.alternative_shear and member.stirrups:
        steel += alternatives(pad, case, cut, stirrups_kN_m(pad, case))
    steel = [replace(route, applies=np.logical_and(tried, route.applies)) for route in steel]
    return Outcome([limit, *best(*routes, *steel)], figures={"xi": cut.xi})


def crack_free_spacing_mm(pad: Pad, case: Case, cut: Inclined) -> Array:
    """(79): no inclined crack may pass between two stirrups."""
    Q_1_kN = np.maximum(crack_shear_kN(pad, case, cut), 1e-6)
    concrete = {"gamma_b7": cut.gamma_b7, "xi": cut.xi, **cut.web}
    return pad.run(widest_crack_free_spacing, Q_1_kN=Q_1_kN, **vars(cut.sides), **concrete)


def stirrup_spacing(pad: Pad, case: Case) -> Outcome:
    """Only for rows whose shear the concrete does not carry alone."""
    member = case.member
    if member.stirrups is None:
        return Outcome()
    cut, s_mm = inclined_section(pad, case), member.stirrups.spacing_mm
    needed = _needs_steel(_concrete_alone(pad, case, cut))
    widest_mm = crack_free_spacing_mm(pad, case, cut)
    by_depth_mm = widest_stirrup_spacing_mm(
        member.section.height_m, mid_span=member.details.mid_span
    )
    depth = {"h_m": member.section.height_m}
    pad.note("step.stirrup_spacing_rule", CODE.printed("4.3.2.15"), depth, s_max_mm=by_depth_mm)
    return Outcome(
        [
            Comparison("spacing_by_shear", s_mm, widest_mm, "mm", needed),
            Comparison(
                "spacing_by_depth", s_mm, by_depth_mm, "mm", needed & (not member.bent_bars)
            ),
        ]
    )
