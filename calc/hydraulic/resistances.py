"""What the concrete and each layer of steel can give in a normal section."""

from dataclasses import dataclass

import numpy as np

from ...common.types import Array
from ..provenance import SP_RK_HYDRAULIC as CODE
from ..working import formula
from . import factors
from .factors import Sides
from .materials import bar_strengths_MPa, compressive_MPa
from .outcome import Case
from .pad import Pad
from .section import Layer
from .ties import holds_compressed_bars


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
    block = case.member.block
    x_m = np.clip(block.depth_of(block_area_m2(pad, has, N_kN, T_kN, 0.0)), 1e-9, has.h0_m)
    area_m2, static_m3 = block.above(x_m)[:2]
    z_m = has.h0_m - static_m3 / area_m2
    pad.note("step.lever_arm", CODE.printed("4.6.2.3"), {"x_m": x_m, "h_0_m": has.h0_m}, z_m=z_m)
    return z_m


def about_steel_kNm(pad: Pad, case: Case, h0_m: float, N_kN: Array, M_kNm: Array) -> Array:
    levels = {"h_0_m": h0_m, "y_axis_m": case.member.section.axis_m}
    return pad.when(N_kN != 0).run(moment_about_tension_steel, M_kNm=M_kNm, N_kN=N_kN, **levels)
