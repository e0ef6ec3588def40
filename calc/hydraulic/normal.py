"""Normal sections of reinforced and steel-lined members, 4.5.2.3 to 4.5.2.13.

Formulas (34) to (48) and (56) to (59) are one procedure: the depth of the stress block
from the balance of forces, then moments about the tension steel.
"""

from dataclasses import dataclass

import numpy as np

from ...common.messages import message
from ...common.types import Array
from ..expression import larger
from ..provenance import SP_RK_HYDRAULIC as CODE
from ..working import formula
from .counter_pressure import loaded
from .inequalities import cited, factored_moment, force_kN
from .materials import listed
from .outcome import Case, Comparison, Gap, Outcome
from .pad import Pad
from .profile import TriangularBlock
from .resistances import (
    Resistances,
    about_steel_kNm,
    block_area_m2,
    resistances,
)
from .rows import Mask

_HIGHEST_BRITTLE_CLASS = 30.0
_ON_STEEL_M = 1e-6


@formula(CODE.printed("(44), (45)"), "sigma_s_MPa")
def unyielded_steel_stress(*, xi: float, xi_R: float, R_s_MPa: float, r_min: float) -> float:
    return larger(2 * (1 - xi) / (1 - xi_R) - 1, r_min) * R_s_MPa


@formula(CODE.printed("(34), (37), (39), (41), (46), (56), (58)"), "M_u_kNm")
def normal_section_capacity(
    *,
    gamma_c: float,
    gamma_b: float,
    R_b_MPa: float,
    S_b_m3: float,
    C_s_kN: float,
    z_s_m: float,
    C_si_kN: float,
    z_si_m: float,
) -> float:
    return gamma_c * (1000 * gamma_b * R_b_MPa * S_b_m3 + C_s_kN * z_s_m + C_si_kN * z_si_m)


@formula(CODE.restored("(37)"), "M_u_kNm")
def steel_couple_capacity(
    *, k: float, N_kN: float, gamma_c: float, T_kN: float, z_m: float
) -> float:
    return (k * N_kN + gamma_c * T_kN) * z_m


@formula(CODE.restored("(53), (54)"), "F_d_kN")
def layer_share_of_tension(*, k: float, N_kN: float, e_other_m: float, z_m: float) -> float:
    return k * abs(N_kN) * e_other_m / z_m


@formula(CODE.printed("(49), (50), (53), (54)"), "F_u_kN")
def steel_tension_capacity(*, gamma_c: float, T_kN: float) -> float:
    return gamma_c * T_kN


@formula(CODE.restored("(50)"), "N_kN")
def conduit_hoop_force(*, p_kPa: float, r_m: float, b_m: float) -> float:
    return -p_kPa * r_m * b_m


@dataclass(frozen=True, eq=False)
class Block:
    """The ultimate state under each axial force."""

    x_m: Array
    capacity_kNm: Array  # about the tension steel
    too_deep: Mask  # beyond ξR
    crushed: Mask  # the axial force alone is too much
    squash_kN: float


def ultimate_block(pad: Pad, case: Case, has: Resistances, N_kN: Array) -> Block:
    member, section, block = case.member, case.member.section, case.member.block
    steel = listed(pad, "hydraulic.limit_depth", member.steel)
    xi_R = pad.stepped("hydraulic.limit_depth", steel, B=member.concrete_class)
    alone_m2 = block_area_m2(pad.silent, has, N_kN, has.T_kN, 0.0)
    ignored = block.depth_of(alone_m2) < 2 * section.compression.a_m  # 4.5.2.4
    C_s_kN = np.where(ignored, 0.0, has.C_s_kN)
    area_m2 = block_area_m2(pad, has, N_kN, has.T_kN, C_s_kN + has.C_si_kN)
    x_m = block.depth_of(area_m2)
    too_deep = x_m > xi_R * has.h0_m
    unyielded = too_deep & (N_kN > 0)
    x_m = np.where(too_deep, xi_R * has.h0_m, x_m)
    deep_m, spare_m2 = _unyielded_depth_m(pad.when(unyielded), case, has, xi_R, area_m2)
    x_m, couple = np.where(unyielded, deep_m, x_m), area_m2 <= 0
    block_m2, static_m3 = block.above(x_m)[:2]
    S_b_m3 = block_m2 * has.h0_m - static_m3
    state = np.select(
        [couple, unyielded, too_deep, ignored & (has.C_s_kN > 0)],
        ["steel_couple", "small_eccentricity", "over_reinforced", "compressed_bars_ignored"],
        "yielding_steel",
    )
    inputs = {"row": state, "xi_R": xi_R}
    triangular = isinstance(block, TriangularBlock)
    pad.note(
        "step.triangular_compressed_zone" if triangular else "step.ultimate_compressed_zone",
        CODE.printed("4.5.2.4-4.5.2.8"),
        inputs,
        x_m=x_m,
        S_b_m3=S_b_m3,
    )
    # The plate's arm is the printed one, which is shorter than the geometry gives.
    z_s_m, z_si_m = has.h0_m - section.compression.a_m, has.h0_m - section.top_plate_m / 2
    with_concrete_kNm = pad.when(~couple).run(
        normal_section_capacity,
        gamma_c=has.sides.gamma_c,
        gamma_b=has.gamma_b,
        R_b_MPa=has.R_b_MPa,
        S_b_m3=S_b_m3,
        C_s_kN=C_s_kN,
        z_s_m=z_s_m,
        C_si_kN=has.C_si_kN,
        z_si_m=z_si_m,
    )
    z_m = (C_s_kN * z_s_m + has.C_si_kN * z_si_m) / np.maximum(C_s_kN + has.C_si_kN, 1e-12)
    couple_kNm = pad.when(couple).run(
        steel_couple_capacity, N_kN=N_kN, T_kN=has.T_kN, z_m=z_m, **vars(has.sides)
    )
    capacity_kNm = np.maximum(np.where(couple, couple_kNm, with_concrete_kNm), 0.0)
    concrete_kN = 1000 * has.gamma_b * has.R_b_MPa * spare_m2
    squash_kN = has.sides.gamma_c * (concrete_kN - has.T_kN + has.C_s_kN + has.C_si_kN)
    return Block(x_m, capacity_kNm, too_deep, unyielded & (area_m2 > spare_m2), squash_kN)


def _unyielded_depth_m(
    pad: Pad, case: Case, has: Resistances, xi_R: float, area_m2: Array
) -> tuple[Array, float]:
    """(43) and (48), and the most `area_m2` that they can balance.

    What S loses by (44) counts as more block area. Both are linear between the listed depths.
    """
    block, height_m = case.member.block, case.member.section.height_m
    steel = {"xi_R": xi_R, "R_s_MPa": has.R_s_MPa, "r_min": has.least_ratio}
    bends_m = has.h0_m * np.array([xi_R, 1 - (1 + has.least_ratio) * (1 - xi_R) / 2])
    depths_m = np.unique(np.clip([*block.edges_m, *bends_m], bends_m[0], height_m))
    ratios = unyielded_steel_stress.on_arrays(xi=depths_m / has.h0_m, **steel) / has.R_s_MPa
    relief_m2 = has.T_kN * (1 - ratios) / (1000 * has.gamma_b * has.R_b_MPa)
    balanced_m2 = block.above(depths_m)[0] + relief_m2
    x_m = np.asarray(np.interp(area_m2, balanced_m2, depths_m))
    pad.note("step.unyielded_depth", CODE.printed("(43), (48)"), {"T_kN": has.T_kN}, x_m=x_m)
    pad.run(unyielded_steel_stress, xi=x_m / has.h0_m, **steel)
    return x_m, float(balanced_m2[-1])


def normal_section(pad: Pad, case: Case) -> Outcome:
    has, forces = resistances(pad, case), loaded(pad, case, cracked=True)
    N_kN = forces.N_kN
    M_s_kNm = about_steel_kNm(pad, case, has.h0_m, N_kN, forces.M_kNm)
    # A force that presses on the tension steel itself has no moment about it, yet may crush.
    bent = M_s_kNm > -_ON_STEEL_M * np.maximum(N_kN, 0.0)
    block = ultimate_block(pad.when(bent), case, has, N_kN)
    covered = ~block.too_deep | (case.member.concrete_class <= _HIGHEST_BRITTLE_CLASS)
    by_moment, crushed = bent & covered & ~block.crushed, bent & block.crushed
    demand_kNm = pad.when(by_moment).run(
        cited(factored_moment, "(34)"), k=has.sides.k, M_kNm=M_s_kNm
    )
    squashing_kN = force_kN(pad.when(crushed), "(43)", has.sides, N_kN)
    comparisons = [
        Comparison("moment_about_steel", demand_kNm, block.capacity_kNm, "kN·m", by_moment),
        Comparison("axial_compression", squashing_kN, block.squash_kN, "kN", crushed),
        *_between_layers(pad, has, N_kN, M_s_kNm),
        _axial_tension(pad, case, has, N_kN, "(49)"),
    ]
    gaps = [Gap(message("limit.brittle_high_class"), applies=bent & ~covered)]
    return Outcome(comparisons, gaps, forces.figures | {"x_m": np.where(bent, block.x_m, 0.0)})


def conduit(pad: Pad, case: Case) -> Outcome:
    """The section is a length of the conduit's wall, and N its hoop force."""
    member, rows = case.member, case.rows
    ring = {"r_m": member.ring_radius_m or 0.0, "b_m": member.section.profile.web_m}
    N_kN = pad.run(conduit_hoop_force, p_kPa=rows.p_inner_kPa, **ring)
    return Outcome([_axial_tension(pad, case, resistances(pad, case), N_kN, "(50)")])


def _between_layers(pad: Pad, has: Resistances, N_kN: Array, M_s_kNm: Array) -> list[Comparison]:
    z_m = has.h0_m - has.other_m
    e_m = M_s_kNm / np.where(N_kN < 0, N_kN, -1.0)
    between = (N_kN < 0) & (e_m >= 0) & (e_m <= z_m)
    pad = pad.when(between)
    inputs = {"N_kN": N_kN, "M_s_kNm": M_s_kNm}
    pad.note("step.force_between_layers", CODE.printed("4.5.2.13"), inputs, e_m=e_m, z_m=z_m)

    def layer(method: str, number: str, arm_m: Array, T_kN: float) -> Comparison:
        share, strength = (
            cited(layer_share_of_tension, number),
            cited(steel_tension_capacity, number),
        )
        demand_kN = pad.run(share, k=has.sides.k, N_kN=N_kN, e_other_m=arm_m, z_m=z_m)
        capacity_kN = pad.run(strength, gamma_c=has.sides.gamma_c, T_kN=T_kN)
        return Comparison(method, demand_kN, capacity_kN, "kN", between)

    return [
        layer("near_layer_tension", "(54)", z_m - e_m, has.T_kN),
        layer("far_layer_tension", "(53)", e_m, has.T_other_kN),
    ]


def _axial_tension(pad: Pad, case: Case, has: Resistances, N_kN: Array, number: str) -> Comparison:
    pad = pad.when(N_kN < 0)
    web_mm2 = sum(bars.area_mm2 for bars in case.member.section.web_bars)
    T_kN = has.T_kN + has.T_other_kN + has.bar_kN_mm2 * web_mm2
    demand_kN = force_kN(pad, number, has.sides, N_kN)
    capacity_kN = pad.run(
        cited(steel_tension_capacity, number), gamma_c=has.sides.gamma_c, T_kN=T_kN
    )
    return Comparison("axial_tension", demand_kN, capacity_kN, "kN", N_kN < 0)
