"""Normal sections of reinforced and steel-lined members, 4.5.2.3 to 4.5.2.13.

Formulas (34) to (48) and (56) to (59) are one procedure: the depth of a rectangular stress block
from the balance of forces, then moments about the tension steel.
"""

from dataclasses import dataclass

import numpy as np

from ...common.messages import message
from ...common.types import Array
from ..expression import larger
from ..provenance import SP_RK_HYDRAULIC as CODE
from ..working import formula
from . import factors
from .counter_pressure import loaded
from .factors import Sides
from .inequalities import cited, factored_moment, force_kN
from .materials import bar_strengths_MPa, compressive_MPa, listed
from .outcome import Case, Comparison, Gap, Outcome
from .pad import Pad
from .rows import Mask
from .section import Layer
from .ties import holds_compressed_bars

_HIGHEST_BRITTLE_CLASS = 30.0


@formula(CODE.printed("(35)"), "T_kN")
def layer_force(*, gamma_s: float, gamma_s_tau: float, R_s_MPa: float, A_s_mm2: float) -> float:
    return gamma_s * gamma_s_tau * R_s_MPa * A_s_mm2 / 1000


@formula(CODE.printed("(35)"), "T_si_kN")
def lining_force(*, gamma_s: float, R_si_MPa: float, A_si_mm2: float) -> float:
    return gamma_s * R_si_MPa * A_si_mm2 / 1000


@formula(CODE.printed("(36), (55)"), "y_s_m")
def steel_resultant_level(
    *, R_s_MPa: float, A_s_mm2: float, a_m: float, R_si_MPa: float, A_si_mm2: float, d_si_m: float
) -> float:
    bars, plate = R_s_MPa * A_s_mm2, R_si_MPa * A_si_mm2
    return (bars * (a_m + d_si_m) + 0.5 * plate * d_si_m) / (bars + plate)


@formula(CODE.printed("(41), (56)"), "M_s_kNm")
def moment_about_tension_steel(
    *, M_kNm: float, N_kN: float, h_0_m: float, y_axis_m: float
) -> float:
    return M_kNm + N_kN * (h_0_m - y_axis_m)


@formula(CODE.printed("(35), (38), (40), (42), (47), (57), (59)"), "A_b_m2")
def compressed_block_area(
    *,
    k: float,
    N_kN: float,
    gamma_c: float,
    T_kN: float,
    C_kN: float,
    gamma_b: float,
    R_b_MPa: float,
) -> float:
    return (k * N_kN / gamma_c + T_kN - C_kN) / (1000 * gamma_b * R_b_MPa)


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


@dataclass(frozen=True)
class Resistances:
    """What the concrete and each layer can give. Depths run from the top of the concrete."""

    sides: Sides
    gamma_b: float
    R_b_MPa: float
    R_s_MPa: float
    bar_kN_mm2: float  # in tension, with its factors
    T_kN: float  # S, bars and plate
    h0_m: float
    C_s_kN: float  # the bars of S', if ties hold them
    C_si_kN: float
    T_other_kN: float  # S' when it is stretched too
    other_m: float  # the depth of that force
    least_ratio: float  # the lowest σs/Rs of S


@dataclass(frozen=True, eq=False)
class Block:
    """The ultimate state under each axial force."""

    x_m: Array
    capacity_kNm: Array  # about the tension steel
    too_deep: Mask  # beyond ξR
    crushed: Mask  # the axial force alone is too much
    squash_kN: float


def resistances(pad: Pad, case: Case) -> Resistances:
    member, section = case.member, case.member.section
    sides = factors.sides(pad, case)
    R_b_MPa = compressive_MPa(pad, member)
    gamma_b = factors.product(
        pad, **factors.combination(pad, case), **factors.making(pad, case, tension=False)
    )
    R_s_MPa, R_sc_MPa = bar_strengths_MPa(pad, member)
    R_si_MPa = member.lining_strength_MPa or 0.0
    gamma_s, gamma_s_tau = factors.steel_factors(pad, case)

    def bars_kN(pad: Pad, name: str, R_MPa: float, area_mm2: float) -> float:
        steel = {"gamma_s": gamma_s, "gamma_s_tau": gamma_s_tau, "R_s_MPa": R_MPa}
        return pad.when(area_mm2 > 0).number(layer_force.named(name), A_s_mm2=area_mm2, **steel)

    def plate_kN(name: str, layer: Layer) -> float:
        plate = {"gamma_s": gamma_s, "R_si_MPa": R_si_MPa, "A_si_mm2": layer.plate_mm2}
        return pad.when(layer.plate_m > 0).number(lining_force.named(name), **plate)

    def inset_m(layer: Layer) -> float:
        if not layer.plate_mm2 * R_si_MPa:
            return layer.a_m
        bars = {"R_s_MPa": R_s_MPa, "A_s_mm2": layer.area_mm2, "a_m": layer.a_m}
        plate = {"R_si_MPa": R_si_MPa, "A_si_mm2": layer.plate_mm2, "d_si_m": layer.plate_m}
        return pad.number(steel_resultant_level, **bars, **plate) - layer.plate_m

    S, other, tied = section.tension, section.compression, holds_compressed_bars(member)
    T_kN = bars_kN(pad, "T_s_kN", R_s_MPa, S.area_mm2) + plate_kN("T_si_kN", S)
    C_si_kN, h0_m = plate_kN("C_si_kN", other), section.height_m - inset_m(S)
    geometry = {"h_m": section.height_m, "b_m": section.profile.web_m, "a_m": S.a_m}
    pad.note("step.effective_depth", CODE.printed("4.5.2.5"), geometry, h_0_m=h0_m)
    return Resistances(
        sides,
        float(gamma_b),
        R_b_MPa,
        R_s_MPa,
        bar_kN_mm2=bars_kN(pad.silent, "T_s_kN", R_s_MPa, 1.0),
        T_kN=T_kN,
        h0_m=h0_m,
        C_s_kN=bars_kN(pad, "C_s_kN", R_sc_MPa, other.area_mm2 * tied),
        C_si_kN=C_si_kN,
        T_other_kN=bars_kN(pad.silent, "T_s_kN", R_s_MPa, other.area_mm2) + C_si_kN,
        other_m=inset_m(other),
        least_ratio=-min(1.0, R_sc_MPa / R_s_MPa) * tied,
    )


def block_area_m2(
    pad: Pad, has: Resistances, N_kN: Array, T_kN: float, C_kN: Array | float
) -> Array:
    concrete = {"gamma_b": has.gamma_b, "R_b_MPa": has.R_b_MPa}
    return pad.run(
        compressed_block_area, N_kN=N_kN, T_kN=T_kN, C_kN=C_kN, **vars(has.sides), **concrete
    )


def lever_arm_m(pad: Pad, case: Case, has: Resistances, N_kN: Array, T_kN: float) -> Array:
    """z, from the tension steel to the centroid of the block, with no help from S'."""
    profile = case.member.section.profile
    x_m = np.clip(profile.depth_of(block_area_m2(pad, has, N_kN, T_kN, 0.0)), 1e-9, has.h0_m)
    area_m2, static_m3, _ = profile.above(x_m)
    z_m = has.h0_m - static_m3 / area_m2
    pad.note("step.lever_arm", CODE.printed("4.6.2.3"), {"x_m": x_m, "h_0_m": has.h0_m}, z_m=z_m)
    return z_m


def ultimate_block(pad: Pad, case: Case, has: Resistances, N_kN: Array) -> Block:
    member, section, profile = case.member, case.member.section, case.member.section.profile
    steel = listed(pad, "hydraulic.limit_depth", member.steel)
    xi_R = pad.stepped("hydraulic.limit_depth", steel, B=member.concrete_class)
    alone_m2 = block_area_m2(pad.silent, has, N_kN, has.T_kN, 0.0)
    ignored = profile.depth_of(alone_m2) < 2 * section.compression.a_m  # 4.5.2.4
    C_s_kN = np.where(ignored, 0.0, has.C_s_kN)
    area_m2 = block_area_m2(pad, has, N_kN, has.T_kN, C_s_kN + has.C_si_kN)
    x_m = profile.depth_of(area_m2)
    too_deep = x_m > xi_R * has.h0_m
    unyielded = too_deep & (N_kN > 0)
    x_m = np.where(too_deep, xi_R * has.h0_m, x_m)
    deep_m, spare_m2 = _unyielded_depth_m(pad.when(unyielded), case, has, xi_R, area_m2)
    x_m, couple = np.where(unyielded, deep_m, x_m), area_m2 <= 0
    block_m2, static_m3, _ = profile.above(x_m)
    S_b_m3 = block_m2 * has.h0_m - static_m3
    state = np.select(
        [couple, unyielded, too_deep, ignored & (has.C_s_kN > 0)],
        ["steel_couple", "small_eccentricity", "over_reinforced", "compressed_bars_ignored"],
        "yielding_steel",
    )
    inputs = {"state": state, "xi_R": xi_R}
    pad.note(
        "step.ultimate_compressed_zone",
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
    profile = case.member.section.profile
    steel = {"xi_R": xi_R, "R_s_MPa": has.R_s_MPa, "r_min": has.least_ratio}
    bends_m = has.h0_m * np.array([xi_R, 1 - (1 + has.least_ratio) * (1 - xi_R) / 2])
    depths_m = np.unique(np.clip([*profile.edges_m, *bends_m], bends_m[0], profile.height_m))
    ratios = unyielded_steel_stress.on_arrays(xi=depths_m / has.h0_m, **steel) / has.R_s_MPa
    relief_m2 = has.T_kN * (1 - ratios) / (1000 * has.gamma_b * has.R_b_MPa)
    balanced_m2 = profile.above(depths_m)[0] + relief_m2
    x_m = np.asarray(np.interp(area_m2, balanced_m2, depths_m))
    pad.note("step.unyielded_depth", CODE.printed("(43), (48)"), {"T_kN": has.T_kN}, x_m=x_m)
    pad.run(unyielded_steel_stress, xi=x_m / has.h0_m, **steel)
    return x_m, float(balanced_m2[-1])


def about_steel_kNm(pad: Pad, case: Case, h0_m: float, N_kN: Array, M_kNm: Array) -> Array:
    levels = {"h_0_m": h0_m, "y_axis_m": case.member.section.axis_m}
    return pad.when(N_kN != 0).run(moment_about_tension_steel, M_kNm=M_kNm, N_kN=N_kN, **levels)


def normal_section(pad: Pad, case: Case) -> Outcome:
    has, forces = resistances(pad, case), loaded(pad, case, cracked=True)
    N_kN = forces.N_kN
    M_s_kNm = about_steel_kNm(pad, case, has.h0_m, N_kN, forces.M_kNm)
    bent = M_s_kNm > 0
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
