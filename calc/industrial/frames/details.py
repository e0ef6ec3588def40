"""Section 3.3 and clause 2.1: what the panels' foundations and the ordinary columns take."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from ....common.types import Point
from ...provenance import SERIES_1_020
from ...working import Sheet, formula
from .model import PanelType

_LEAST_PANELS = 2


@formula(SERIES_1_020.printed("(2.1), part 02"), "p")
def panels_for_front(*, L_m: float, L_max_m: float) -> float:
    return L_m / L_max_m


@formula(SERIES_1_020.restored("(3.9), part 02"), "N_t_kN")
def panel_uplift(*, K_2_1m: float, M_w_kNm: float) -> float:
    return K_2_1m * M_w_kNm


@formula(SERIES_1_020.extension("3.2.2, part 02"), "N_s_kN")
def static_column_tension(*, M_w_kNm: float, s_m: float, N_min_kN: float) -> float:
    return M_w_kNm / s_m - N_min_kN


@formula(SERIES_1_020.restored("(3.14), part 02"), "N_e_kN")
def anchor_plate_force(*, N_tab_kN: float, Q_kN: float, Q_tab_kN: float) -> float:
    return N_tab_kN * Q_kN / Q_tab_kN


@formula(SERIES_1_020.restored("(3.15), part 02"), "Q_s_kN")
def socket_wall_shear(*, Q_kN: float) -> float:
    return Q_kN / 2


@formula(SERIES_1_020.restored("(3.16), part 02"), "M_s_kNm")
def socket_wall_moment(*, M_tab_kNm: float, Q_kN: float, Q_tab_kN: float) -> float:
    return M_tab_kNm * Q_kN / Q_tab_kN


@formula(SERIES_1_020.printed("table 2, part 02"), "alpha_1")
def wind_curvature_factor(*, m: float) -> float:
    return 4 * (1 - 1 / m) ** 2


@formula(SERIES_1_020.printed("table 2, part 02"), "alpha_2")
def moment_curvature_factor(*, m: float) -> float:
    return 1.5 * (1 - 1 / m)


@formula(SERIES_1_020.restored("(3.17), (4.9), part 02"), "M_c_kNm")
def ordinary_column_moment(
    *,
    EJ_kNm2: float,
    H_m: float,
    alpha_1: float,
    delta_w_mm: float,
    alpha_2: float,
    delta_v_mm: float,
) -> float:
    return 0.85 * EJ_kNm2 / H_m**2 * (alpha_1 * delta_w_mm + alpha_2 * delta_v_mm) / 1000


@formula(SERIES_1_020.printed("(3.18), part 02"), "Q_c_kN")
def ordinary_column_shear(*, Q_kN: float, n: float) -> float:
    return 0.3 * Q_kN / n


@dataclass(frozen=True)
class Fixings:
    """None where the panel's type lacks the table's figure."""

    socket_shear_kN: float
    anchor_kN: float | None
    socket_moment_kNm: float | None


def first_count(sheet: Sheet, *, front_m: float, max_front_m: float) -> int:
    needed = sheet.run(panels_for_front, L_m=front_m, L_max_m=max_front_m)
    return max(math.ceil(needed - 1e-9), _LEAST_PANELS)


def least_count(*, longitudinal: bool, bays: int, on_middle_row: bool) -> int:
    """Clause 1.3."""
    return 1 if longitudinal and bays == 2 and on_middle_row else _LEAST_PANELS


def fixings(sheet: Sheet, kind: PanelType, *, Q_kN: float) -> Fixings:
    anchor_kN = moment_kNm = None
    if kind.shear_kN and kind.anchor_kN:
        anchor_kN = sheet.run(
            anchor_plate_force, N_tab_kN=kind.anchor_kN, Q_kN=Q_kN, Q_tab_kN=kind.shear_kN
        )
    if kind.shear_kN and kind.socket_moment_kNm:
        moment_kNm = sheet.run(
            socket_wall_moment, M_tab_kNm=kind.socket_moment_kNm, Q_kN=Q_kN, Q_tab_kN=kind.shear_kN
        )
    return Fixings(sheet.run(socket_wall_shear, Q_kN=Q_kN), anchor_kN, moment_kNm)


def column_moment_kNm(
    sheet: Sheet, storey_heights_m: Sequence[float], drifts_mm: Sequence[Point], *, EJ_kNm2: float
) -> float:
    """In the worst of some columns, each given by its drifts from wind and from uneven load."""
    alpha_1 = sheet.run(wind_curvature_factor, m=len(storey_heights_m))
    alpha_2 = sheet.run(moment_curvature_factor, m=len(storey_heights_m))
    wind_mm, vertical_mm = max(drifts_mm, key=lambda own: alpha_1 * own[0] + alpha_2 * own[1])
    return sheet.run(
        ordinary_column_moment,
        EJ_kNm2=EJ_kNm2,
        H_m=sum(storey_heights_m),
        alpha_1=alpha_1,
        delta_w_mm=wind_mm,
        alpha_2=alpha_2,
        delta_v_mm=vertical_mm,
    )
