"""An inclined section, and what its concrete and its transverse steel carry."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...common.types import Array
from ..expression import atan, cos, larger, sin, smaller
from ..provenance import SP_RK_HYDRAULIC as CODE
from ..working import formula
from . import factors
from .counter_pressure import Loaded, loaded
from .factors import Sides
from .inequalities import force_kN
from .materials import bar_strengths_MPa, compressive_MPa, tensile_MPa, transverse_strength_MPa
from .member import Transverse
from .outcome import Case, Comparison
from .pad import Pad
from .rows import Mask, given

_DEEP_FROM_M, _DEEP_FACTOR = 0.6, 0.83
_STEEPEST = 1.5  # tan β with no moment


@formula(CODE.printed("(60), (61), (82)"), "Q_u_kN")
def quarter_strength_shear(
    *, gamma_c: float, gamma_b7: float, R_MPa: float, b_m: float, h_0_m: float
) -> float:
    return 0.25 * gamma_c * gamma_b7 * 1000 * R_MPa * b_m * h_0_m


@formula(CODE.printed("(64), (65)"), "xi")
def shear_block_depth(
    *, R_s_MPa: float, A_s_mm2: float, N_kN: float, R_b_MPa: float, b_m: float, h_0_m: float
) -> float:
    return smaller(larger((R_s_MPa * A_s_mm2 / 1000 + N_kN) / (1000 * R_b_MPa * b_m * h_0_m), 0), 1)


@formula(CODE.printed("(63)"), "tan_beta")
def inclined_crack_slope(*, M_kNm: float, Q_kN: float, h_0_m: float) -> float:
    return smaller(larger(2 / (1 + M_kNm / (Q_kN * h_0_m)), 0.5), 1.5)


@formula(CODE.printed("4.5.2.19"), "h_0_m")
def depth_at_tension_end(*, h_0_m: float, tan_theta: float, tan_beta: float) -> float:
    return h_0_m / (1 + tan_theta / tan_beta)


@formula(CODE.printed("(63)"), "Q_b_kN")
def concrete_shear_strength(
    *,
    xi: float,
    phi_3: float,
    gamma_j: float,
    R_bt_MPa: float,
    b_m: float,
    h_0_m: float,
    tan_beta: float,
) -> float:
    return (0.5 + 2 * xi) * phi_3 * gamma_j * 1000 * R_bt_MPa * b_m * h_0_m * tan_beta


@formula(CODE.printed("(62), (73), (75), (76)"), "Q_u_kN")
def inclined_section_capacity(
    *, gamma_c: float, gamma_b7: float, Q_b_kN: float, Q_sw_kN: float, Q_inc_kN: float
) -> float:
    return gamma_c * (gamma_b7 * Q_b_kN + Q_sw_kN + Q_inc_kN)


@formula(CODE.restored("(74)"), "W_kN")
def inclined_counter_pressure(
    *, p_1_kPa: float, p_0_kPa: float, b_m: float, h_0_m: float, tan_beta: float
) -> float:
    return (p_1_kPa + p_0_kPa) / 2 * b_m * h_0_m / sin(atan(tan_beta))


@formula(CODE.printed("(74)"), "Q_1_kN")
def inclined_section_shear(*, Q_kN: float, Q_g_kN: float, W_kN: float, tan_beta: float) -> float:
    return larger(Q_kN - Q_g_kN + W_kN * cos(atan(tan_beta)), 0)


@formula(CODE.restored("(73), (74)"), "F_kN")
def force_on_projection(*, q_kN_m: float, h_0_m: float, tan_beta: float) -> float:
    return q_kN_m * h_0_m / tan_beta


@formula(CODE.printed("(78)"), "q_sw_kN_m")
def stirrup_line_force(*, gamma_s: float, R_sw_MPa: float, A_sw_mm2: float, s_mm: float) -> float:
    return gamma_s * R_sw_MPa * A_sw_mm2 / s_mm


@formula(CODE.printed("(73)"), "Q_inc_kN")
def bent_bar_shear(*, gamma_s: float, R_sw_MPa: float, A_inc_mm2: float, alpha_deg: float) -> float:
    return gamma_s * R_sw_MPa * A_inc_mm2 * sin(alpha_deg) / 1000


@dataclass(frozen=True, eq=False)
class Inclined:
    """The inclined section that ends in the compressed zone of this normal section."""

    sides: Sides
    forces: Loaded
    Q_kN: Array
    gamma_b7: float  # with its seismic factor
    gamma_j: float
    phi_3: float
    R_bt_MPa: float
    b_m: float
    h_0_m: Array
    xi: Array
    tan_beta: Array
    Q_b_kN: Array
    split: Mask  # tension between the layers leaves no compressed zone

    @property
    def web(self) -> dict[str, Array | float]:
        return {"R_bt_MPa": self.R_bt_MPa, "b_m": self.b_m, "h_0_m": self.h_0_m}

    @property
    def crack(self) -> dict[str, Array]:
        return {"h_0_m": self.h_0_m, "tan_beta": self.tan_beta}


def inclined_section(pad: Pad, case: Case) -> Inclined:
    member, section = case.member, case.member.section
    sides, forces = factors.sides(pad, case), loaded(pad, case, cracked=True)
    gamma_b7 = float(factors.product(pad, **factors.combination(pad, case, inclined=True)))
    gamma_j = 1.0
    if member.joints.in_section or member.joints.shear_ratio is not None:
        ratio = 1.0 if member.joints.shear_ratio is None else member.joints.shear_ratio
        gamma_j = float(pad.curve("hydraulic.joint_shear_factor", lam_j=ratio))
    Q_kN, M_kNm = np.abs(case.rows.Q_kN), np.maximum(forces.M_kNm, 0.0)
    b_m, h_0_m = section.profile.web_m, np.asarray(section.h0_m)
    slope = pad.when(Q_kN > 0).run(inclined_crack_slope, M_kNm=M_kNm, Q_kN=Q_kN, h_0_m=h_0_m)
    tan_beta = np.nan_to_num(slope, nan=_STEEPEST)
    if member.taper > 0 and member.sloping_face == "bottom":
        h_0_m = pad.run(
            depth_at_tension_end, h_0_m=h_0_m, tan_theta=member.taper, tan_beta=tan_beta
        )
    size = {"b_m": b_m, "h_0_m": h_0_m}
    steel = {"R_s_MPa": bar_strengths_MPa(pad, member)[0], "A_s_mm2": section.tension.area_mm2}
    R_b_MPa, R_bt_MPa = compressive_MPa(pad, member), tensile_MPa(pad, member)
    xi = pad.run(shear_block_depth, N_kN=forces.N_kN, R_b_MPa=R_b_MPa, **steel, **size)
    overall_m = section.height_m + section.bottom_plate_m + section.top_plate_m
    phi_3 = _DEEP_FACTOR if overall_m >= _DEEP_FROM_M - 1e-9 else 1.0
    split = (forces.N_kN < 0) & (M_kNm + forces.N_kN * (section.h0_m - section.axis_m) <= 0)
    concrete = {"xi": xi, "phi_3": phi_3, "gamma_j": gamma_j, "R_bt_MPa": R_bt_MPa}
    Q_b_kN = pad.when(~split).run(concrete_shear_strength, tan_beta=tan_beta, **concrete, **size)
    Q_b_kN = np.where(split, 0.0, Q_b_kN)
    return Inclined(
        sides,
        forces,
        Q_kN,
        gamma_b7,
        gamma_j,
        phi_3,
        R_bt_MPa,
        b_m,
        h_0_m,
        xi,
        tan_beta,
        Q_b_kN,
        split,
    )


def transverse_steel(pad: Pad, case: Case, bars: Transverse | None) -> dict[str, float]:
    """γs and Rsw of stirrups, or of bent main bars."""
    gamma_s = factors.steel_factors(pad, replace(case, kind="main"))[0]
    gamma_s *= pad.constant("hydraulic.seismic_stirrups") if case.seismic else 1.0
    return {"gamma_s": gamma_s, "R_sw_MPa": transverse_strength_MPa(pad, case.member, bars)}


def stirrups_kN_m(pad: Pad, case: Case) -> float:
    if (stirrups := case.member.stirrups) is None:
        return 0.0
    bars = {"A_sw_mm2": stirrups.area_mm2, "s_mm": stirrups.spacing_mm}
    return pad.number(stirrup_line_force, **transverse_steel(pad, case, stirrups), **bars)


def bent_bars_kN(pad: Pad, case: Case) -> float:
    if (bent := case.member.bent_bars) is None:
        return 0.0
    bars = {"A_inc_mm2": bent.area_mm2, "alpha_deg": bent.angle_deg}
    return pad.number(bent_bar_shear, **transverse_steel(pad, case, None), **bars)


def quarter_limit(pad: Pad, cut: Inclined, method: str, number: str, R_MPa: float) -> Comparison:
    concrete = {"gamma_b7": cut.gamma_b7, "R_MPa": R_MPa, "b_m": cut.b_m, "h_0_m": cut.h_0_m}
    capacity_kN = pad.run(quarter_strength_shear, gamma_c=cut.sides.gamma_c, **concrete)
    return Comparison(method, force_kN(pad, number, cut.sides, cut.Q_kN), capacity_kN, "kN")


def crack_shear_kN(pad: Pad, case: Case, cut: Inclined) -> Array:
    """Q1 of (74): less the load on the crack's projection, plus the water in the crack."""
    rows = case.rows
    p_1_kPa, p_0_kPa = np.nan_to_num(rows.p_bottom_kPa), np.nan_to_num(rows.p_top_kPa)
    load_kN_m, own_load, own_water = (
        np.nan_to_num(rows.load_kN_m),
        *map(given, (rows.Q_g_kN, rows.W_inclined_kN)),
    )
    Q_g_kN = pad.when(~own_load & (load_kN_m > 0)).run(
        force_on_projection.named("Q_g_kN"), q_kN_m=load_kN_m, **cut.crack
    )
    W_kN = pad.when(~own_water & (p_1_kPa + p_0_kPa > 0)).run(
        inclined_counter_pressure, p_1_kPa=p_1_kPa, p_0_kPa=p_0_kPa, b_m=cut.b_m, **cut.crack
    )
    return pad.run(
        inclined_section_shear,
        Q_kN=cut.Q_kN,
        Q_g_kN=np.where(own_load, rows.Q_g_kN, Q_g_kN),
        W_kN=np.where(own_water, rows.W_inclined_kN, W_kN),
        tan_beta=cut.tan_beta,
    )


def resisted(
    pad: Pad, cut: Inclined, method: str, number: str, Q_kN: Array, **parts_kN: Any
) -> Comparison:
    parts = {"Q_sw_kN": 0.0, "Q_inc_kN": 0.0} | parts_kN
    capacity_kN = pad.run(
        inclined_section_capacity, gamma_c=cut.sides.gamma_c, gamma_b7=cut.gamma_b7, **parts
    )
    return Comparison(method, force_kN(pad, number, cut.sides, Q_kN), capacity_kN, "kN")
