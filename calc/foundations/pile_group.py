"""A group of vertical piles under a rigid cap (7.58-7.79)."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...common.types import Array
from ..provenance import STN_CE_141
from ..working import Sheet, formula
from .solver import Action


@formula(STN_CE_141.printed("(7.68)"), "S_ut_kN")
def pile_pull_limit(*, P_m: float, l_m: float, alpha: float, tau_p_kPa: float) -> float:
    return P_m * l_m * alpha * tau_p_kPa


@formula(STN_CE_141.printed("(7.69)"), "S_uc_kN")
def pile_push_limit(*, S_ut_kN: float, sigma_p_kPa: float, A_p_m2: float) -> float:
    return S_ut_kN + sigma_p_kPa * A_p_m2


@formula(STN_CE_141.printed("(7.64), (7.66)"), "M_f_t_kNm")
def tension_pile_moment(
    *,
    S_ut_kN: float,
    gamma_cv: float,
    k_t: float,
    N_kN: float,
    n: float,
    Σx_m2: float,
    x_m: float,
    gamma_c3: float,
    gamma_c4: float,
) -> float:
    return (S_ut_kN * gamma_cv * k_t + N_kN / n) * Σx_m2 / x_m * gamma_c3 * gamma_c4


@formula(STN_CE_141.printed("(7.65), (7.67)"), "M_f_c_kNm")
def compression_pile_moment(
    *,
    S_uc_kN: float,
    k_c: float,
    N_kN: float,
    n: float,
    Σx_m2: float,
    x_m: float,
    gamma_c3: float,
    gamma_c4: float,
) -> float:
    return (S_uc_kN * k_c - N_kN / n) * Σx_m2 / x_m * gamma_c3 * gamma_c4


@formula(STN_CE_141.printed("(7.70)"), "N_f_kN")
def pile_group_bearing(*, k_c: float, S_uc_kN: float, n: float) -> float:
    return k_c * S_uc_kN * n


def tension_mode(
    sheet: Sheet, x_m: Sequence[float], *, S_ut_kN: float, N_kN: float, head: str, gamma_cv: float
) -> float:
    """The moment that pulls out the piles at the least x. Table 7.9 is corrected for two rows."""
    return sheet.run(
        tension_pile_moment,
        S_ut_kN=S_ut_kN,
        gamma_cv=gamma_cv,
        k_t=sheet.constant("foundations.uniformity", "tension_pile"),
        x_m=-min(x_m),
        gamma_c4=sheet.curve("foundations.pile_rows_tension", n_rows=len(set(x_m))),
        **_group(sheet, x_m, N_kN, head),
    )


def compression_mode(
    sheet: Sheet, x_m: Sequence[float], *, S_uc_kN: float, N_kN: float, head: str
) -> float:
    return sheet.run(
        compression_pile_moment,
        S_uc_kN=S_uc_kN,
        k_c=sheet.constant("foundations.uniformity", "compression_pile"),
        x_m=max(x_m),
        gamma_c4=sheet.curve("foundations.pile_rows_compression", n_rows=len(set(x_m))),
        **_group(sheet, x_m, N_kN, head),
    )


def _group(sheet: Sheet, x_m: Sequence[float], N_kN: float, head: str) -> dict[str, float]:
    gamma_c3 = sheet.constant("foundations.pile_head_factor", head)
    return {"N_kN": N_kN, "n": len(x_m), "Σx_m2": sum(x * x for x in x_m), "gamma_c3": gamma_c3}


class Pile(NamedTuple):
    EA_kN: float
    EI_kNm2: float
    size_m: float
    free_m: float
    tension_kN_m: float
    compression_kN_m: float


class PileForces(NamedTuple):
    axial_kN: Array  # compression is positive
    head: Action


def pile_forces(
    sheet: Sheet, x_m: Sequence[float], pile: Pile, load: Action, N_kN: float
) -> PileForces:
    """Under a load that compresses the piles at positive x.

    (7.75), (7.76) and (7.80) as printed shift the axis twice; here the forces add up to N.
    """
    x, count, (F_kN, M_kNm) = np.asarray(x_m), len(x_m), load
    bending_m = pile.free_m + 5 * pile.size_m
    r_2, r_3, r_4 = (pile.EI_kNm2 * k / bending_m**n for k, n in ((12, 3), (6, 2), (4, 1)))
    pulled = x < 0
    for _ in range(count + 2):
        in_soil_kN_m = np.where(pulled, pile.tension_kN_m, pile.compression_kN_m)
        r_1 = 1 / (pile.free_m / pile.EA_kN + 1 / in_soil_kN_m)
        centre_m = float(r_1 @ x / r_1.sum())
        r_ww = float(r_1 @ (x - centre_m) ** 2) + count * r_4
        matrix = np.array([[count * r_2, -count * r_3], [-count * r_3, r_ww]])
        sway_m, turn = np.linalg.solve(matrix, [F_kN, M_kNm - N_kN * centre_m]).tolist()
        axial_kN = r_1 * (N_kN / r_1.sum() + turn * (x - centre_m))
        if np.array_equal(pulled, axial_kN < 0):
            break
        pulled = axial_kN < 0
    head = Action(r_2 * sway_m - r_3 * turn, r_4 * turn - r_3 * sway_m)
    sheet.note(
        "step.forces_in_piles",
        STN_CE_141.restored("(7.75)-(7.99)"),
        {"x_m": x_m, "N_kN": N_kN, "F_kN": F_kN, "M_kNm": M_kNm, "r_1_kN_m": r_1},
        epsilon_m=centre_m,
        a_m=sway_m,
        omega_rad=turn,
        N_p_kN=axial_kN,
        F_p_kN=head.force_kN,
        M_p_kNm=head.moment_kNm,
    )
    return PileForces(axial_kN, head)
