"""The settlement of a group of friction piles, as that of an equivalent footing (3.10-3.12)."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ...common.types import Array
from ..expression import tan
from ..provenance import NIIOSP_1972
from ..units import MM_PER_M
from ..working import Sheet, formula
from .grid import Grid
from .neutral import deepest_over
from .properties import SNIP_BASES, modulus_kPa, shear_strength
from .soil import WATER_KN_M3, Profile

# The sides of the rectangle that stands for a group's outline, once that is offset by a distance.
Spread = Callable[[float], tuple[float, float]]
_SLICE_SHARE = 0.2  # of the footing's width
_SUMMATION = SNIP_BASES.unconfirmed("appendix 2")


@formula(NIIOSP_1972.restored("3.10"), "e_m")
def footing_spread(*, l_n_m: float, phi_mean_deg: float, n_phi: float) -> float:
    return l_n_m * tan(phi_mean_deg / n_phi)


@formula(NIIOSP_1972.printed("3.10"), "A_m")
def equivalent_side(*, L_m: float, d_m: float, e_m: float) -> float:
    return L_m + d_m + 2 * e_m


@formula(NIIOSP_1972.extension("3.10"), "W_kN")
def buoyant_pile_weight(
    *, F_piles_m2: float, gamma_b_kN_m3: float, L_m: float, L_w_m: float
) -> float:
    return F_piles_m2 * (gamma_b_kN_m3 * L_m - WATER_KN_M3 * L_w_m)


@formula(NIIOSP_1972.printed("3.10, 3.11"), "p_kPa")
def equivalent_pressure(
    *,
    N_kN: float,
    W_kN: float,
    A_m: float,
    B_m: float,
    F_piles_m2: float,
    sigma_kPa: float,
    P_group_kN: float,
) -> float:
    return (N_kN + W_kN + (A_m * B_m - F_piles_m2) * sigma_kPa + P_group_kN) / (A_m * B_m)


@formula(_SUMMATION, "p_0_kPa")
def added_pressure(*, p_kPa: float, sigma_g_kPa: float) -> float:
    return p_kPa - sigma_g_kPa


@dataclass(frozen=True)
class Block:
    """The equivalent footing and its normative loads."""

    plan: Grid | Spread
    toe_m: float
    true_neutral_m: float
    piles_area_m2: float
    load_kN: float
    weight_kN: float  # of the piles
    drag_kN: float


@dataclass(frozen=True)
class Settlement:
    length_m: float
    width_m: float
    settlement_mm: float
    whole: bool  # False if the profile ends within the compressed zone


def stress_ratio(depth_m: ArrayLike, length_m: float, width_m: float) -> Array:
    """Boussinesq's stress under the centre of a rectangle, over the pressure on it."""
    z, x, y = np.asarray(depth_m, float), length_m / 2, width_m / 2
    r = np.sqrt(x**2 + y**2 + z**2)
    spread = x * y * z / r * (1 / (x**2 + z**2) + 1 / (y**2 + z**2))
    return np.asarray(2 / math.pi * (np.arctan2(x * y, z * r) + spread))


def piles_weight_kN(sheet: Sheet, profile: Profile, area_m2: float, toe_m: float) -> float:
    """Up to the planned surface, since the block's soil is counted without them."""
    return sheet.run(
        buoyant_pile_weight,
        F_piles_m2=area_m2,
        gamma_b_kN_m3=sheet.constant("piles.concrete_weight"),
        L_m=toe_m,
        L_w_m=min(max(toe_m - profile.water_depth_m, 0.0), toe_m),
    )


def settlement_of(sheet: Sheet, profile: Profile, block: Block) -> Settlement:
    length_m, width_m = _sides_m(sheet, profile, block)
    p_kPa = sheet.run(
        equivalent_pressure,
        N_kN=block.load_kN,
        W_kN=block.weight_kN,
        A_m=length_m,
        B_m=width_m,
        F_piles_m2=block.piles_area_m2,
        sigma_kPa=profile.overburden_kPa(block.toe_m),
        P_group_kN=block.drag_kN,
    )

    def natural_kPa(below_m: float) -> float:
        return profile.overburden_kPa(block.toe_m + below_m, from_m=profile.fill_m)

    p_0_kPa = sheet.run(added_pressure, p_kPa=p_kPa, sigma_g_kPa=natural_kPa(0.0))
    share, deepest_m = sheet.constant("piles.compressed_zone"), profile.depth_m - block.toe_m
    pieces = profile.slices(block.toe_m, profile.depth_m, thickest_m=math.inf)
    bends_m = [0.0, *(piece.bottom_m - block.toe_m for piece in pieces)]
    overburden_kPa = [natural_kPa(bend_m) for bend_m in bends_m]

    def excess_kPa(below_m: ArrayLike) -> Array:
        added_kPa = p_0_kPa * stress_ratio(below_m, length_m, width_m)
        least_kPa = share * np.interp(np.asarray(below_m, float), bends_m, overburden_kPa)
        return np.asarray(added_kPa - least_kPa)

    zone_m = deepest_over(0.0, excess_kPa, deepest_m)
    given = {"p_0_kPa": p_0_kPa, "k_c": share}
    sheet.note("step.compressed_zone", _SUMMATION, given, H_c_m=zone_m)
    S_mm = _summed_mm(sheet, profile, block.toe_m, zone_m, p_0_kPa, (length_m, width_m))
    return Settlement(length_m, width_m, S_mm, whole=zone_m < deepest_m)


def _sides_m(sheet: Sheet, profile: Profile, block: Block) -> tuple[float, float]:
    """The longer, then the shorter."""
    pieces = list(profile.slices(block.true_neutral_m, block.toe_m, thickest_m=math.inf))
    lengths_m = [piece.thickness_m for piece in pieces]
    angles_deg = [
        shear_strength(sheet, p.layer)[1] if p.layer.friction_deg is None else p.layer.friction_deg
        for p in pieces
    ]
    mean_deg = float(np.average(angles_deg, weights=lengths_m)) if pieces else 0.0
    given = {"phi_deg": angles_deg, "l_m": lengths_m}
    sheet.note("step.mean_friction", NIIOSP_1972.restored("(15)"), given, phi_mean_deg=mean_deg)
    n_phi = sheet.constant("piles.spread_divisor")
    e_m = sheet.run(footing_spread, l_n_m=sum(lengths_m), phi_mean_deg=mean_deg, n_phi=n_phi)
    if isinstance(grid := block.plan, Grid):
        d_m = grid.section.size_m
        return (
            sheet.run(equivalent_side, L_m=max(grid.spans_m), d_m=d_m, e_m=e_m),
            sheet.run(equivalent_side.named("B_m"), L_m=min(grid.spans_m), d_m=d_m, e_m=e_m),
        )
    A_m, B_m = grid(e_m)
    clause = NIIOSP_1972.extension("3.10")
    sheet.note("step.equivalent_rectangle", clause, {"e_m": e_m}, A_m=A_m, B_m=B_m)
    return A_m, B_m


def _summed_mm(
    sheet: Sheet,
    profile: Profile,
    toe_m: float,
    zone_m: float,
    p_0_kPa: float,
    sides_m: tuple[float, float],
) -> float:
    pieces = list(profile.slices(toe_m, toe_m + zone_m, thickest_m=_SLICE_SHARE * sides_m[1]))
    depths_m = np.array([toe_m, *(piece.bottom_m for piece in pieces)]) - toe_m
    ratios = stress_ratio(depths_m, *sides_m)
    means_kPa, heights_m = p_0_kPa * (ratios[:-1] + ratios[1:]) / 2, np.diff(depths_m)
    moduli_kPa = [modulus_kPa(sheet, piece.layer) for piece in pieces]
    beta = sheet.constant("piles.settlement_factor")
    S_mm = MM_PER_M * beta * float(np.sum(means_kPa * heights_m / moduli_kPa))
    given = {"beta": beta, "h_m": heights_m, "sigma_p_kPa": means_kPa, "E_kPa": moduli_kPa}
    sheet.note("step.layer_summation", _SUMMATION, given, S_mm=S_mm)
    return S_mm
