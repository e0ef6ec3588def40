"""Vertical loads on a panel (figure 3.1), and the stiffness and pressure of its foundation."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ....common.types import Array
from ...provenance import SERIES_1_020
from ...working import Sheet, formula
from .model import LoadCase, VerticalLoads


@formula(SERIES_1_020.restored("figure 3.1, part 02"), "M_j_kNm")
def panel_level_moment(
    *, s_m: float, q_1_kPa: float, A_1_m2: float, q_2_kPa: float, A_2_m2: float
) -> float:
    return s_m / 2 * (q_1_kPa * A_1_m2 - q_2_kPa * A_2_m2)


@formula(SERIES_1_020.printed("(3.10), part 02"), "N_min_kN")
def holding_load(*, gamma_f: float, Sigma_G_kN: float, U_kN: float) -> float:
    return gamma_f * Sigma_G_kN - U_kN


@formula(SERIES_1_020.restored("(3.5), part 02"), "C_phi_kNm")
def panel_base_stiffness(*, E_kPa: float, l_f_m: float, mu: float, k_l: float) -> float:
    return E_kPa * l_f_m**3 / (8 * (1 - mu**2) * k_l)


@formula(SERIES_1_020.restored("3.3.3, part 02"), "p_kPa")
def panel_base_pressure(*, N_kN: float, M_kNm: float, l_f_m: float, b_f_m: float) -> float:
    return N_kN / (l_f_m * b_f_m) + 6 * M_kNm / (b_f_m * l_f_m**2)


@dataclass(frozen=True)
class FloorLoads:
    """By level. The least is the dead load, without snow."""

    greatest_kPa: Sequence[float]
    least_kPa: Sequence[float]
    roof_suction_kPa: float = 0.0  # design


def vertical_loads(
    sheet: Sheet, floors: FloorLoads, *, span_m: float, ahead_m2: ArrayLike, behind_m2: ArrayLike
) -> VerticalLoads:
    """(3.7), (3.8), (3.10), from the load areas of the two columns at each level."""
    heavy, light = np.array(floors.greatest_kPa), np.array(floors.least_kPa)
    A_1, A_2 = (np.broadcast_to(np.asarray(a, float), heavy.shape) for a in (ahead_m2, behind_m2))
    gamma_f = sheet.constant("industrial.dead_load_factor")

    def case(label: str, q_1: Array, q_2: Array) -> LoadCase:
        moments_kNm = [
            sheet.run(panel_level_moment, s_m=span_m, q_1_kPa=q1, A_1_m2=a1, q_2_kPa=q2, A_2_m2=a2)
            for q1, a1, q2, a2 in zip(q_1, A_1, q_2, A_2, strict=True)
        ]
        found = LoadCase(np.array(moments_kNm), float(q_1 @ A_1 + q_2 @ A_2))
        levels = {"M_j_kNm": moments_kNm, "P_j_kN": q_1 * A_1 + q_2 * A_2}
        clause = SERIES_1_020.printed("(3.7), (3.8), part 02")
        sheet.note(label, clause, levels, M_v_kNm=found.moment_kNm, N_kN=found.axial_kN)
        return found

    lighter_m2 = min(A_1, A_2, key=lambda areas_m2: float(light @ areas_m2))
    return VerticalLoads(
        (case("step.panel_uneven", heavy, light), case("step.panel_uneven", light, heavy)),
        case("step.panel_full", heavy, heavy),
        case("step.panel_least", gamma_f * light, gamma_f * light),
        sheet.run(
            holding_load,
            gamma_f=gamma_f,
            Sigma_G_kN=light @ lighter_m2,
            U_kN=floors.roof_suction_kPa * lighter_m2[-1],
        ),
    )


def base_stiffness_kNm(
    sheet: Sheet, *, modulus_kPa: float, poisson: float, length_m: float, width_m: float
) -> float:
    """Past the table's end a narrower footing loses at most its share of stiffness."""
    table, ratio = "industrial.footing_shape", length_m / width_m
    k_l = sheet.curve(table, eta=ratio) * max(ratio / sheet.tables[table].x[-1], 1.0)
    return sheet.run(panel_base_stiffness, E_kPa=modulus_kPa, l_f_m=length_m, mu=poisson, k_l=k_l)


def base_pressures_kPa(
    sheet: Sheet, *, N_kN: float, M_kNm: float, length_m: float, width_m: float
) -> tuple[float, float]:
    """The least and the greatest."""
    sizes = {"N_kN": N_kN, "l_f_m": length_m, "b_f_m": width_m}
    return (
        sheet.run(panel_base_pressure.named("p_min_kPa"), M_kNm=-abs(M_kNm), **sizes),
        sheet.run(panel_base_pressure.named("p_max_kPa"), M_kNm=abs(M_kNm), **sizes),
    )
