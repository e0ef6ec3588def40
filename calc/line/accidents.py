"""A broken messenger (2.57-2.62) and the fall of a neighbouring mast (2.75-2.79)."""

import numpy as np

from ...common.errors import OutOfScope
from ..expression import sqrt
from ..provenance import STN_CE_141 as STN
from ..working import Sheet, formula

# By messenger, contact wire and their number: the tables for wind and for ice.
FALL_TABLES = {
    ("M-120", "MF-100", 2): ("line.fall_1", "line.fall_2"),
    ("PBSM-95", "MF-100", 1): ("line.fall_3", "line.fall_4"),
}


@formula(STN.printed("(2.15)"), "Q_d_kN")
def falling_weight(*, k_d: float, gamma_f: float, Q_c_kN: float) -> float:
    return k_d * gamma_f * Q_c_kN


@formula(STN.restored("(2.16)"), "M_kNm")
def break_moment(*, a_T_m: float, Q_d_kN: float, M_k_kNm: float) -> float:
    return a_T_m * Q_d_kN + M_k_kNm


@formula(STN.printed("(2.17)"), "M_along_kNm")
def break_moment_along(*, M_kNm: float, h_m: float, a_T_m: float) -> float:
    return M_kNm * h_m / a_T_m


@formula(STN.printed("(2.18)"), "M_across_kNm")
def break_moment_across(*, M_kNm: float, h_m: float, a_T_m: float) -> float:
    return M_kNm * sqrt(1 - (h_m / a_T_m) ** 2)


@formula(STN.printed("2.57"), "M_along_kNm")
def feeder_break_moment(*, k: float, H_kN: float, z_m: float) -> float:
    return k * H_kN * z_m


@formula(STN.printed("2.62"), "P_kN")
def mid_anchor_pull(*, H_rope_kN: float, T_kN: float) -> float:
    return H_rope_kN + 0.4 * T_kN


def break_moments_kNm(
    sheet: Sheet,
    *,
    iced_weight_kN: float,
    gamma_f: float,
    arm_m: float,
    cantilever_kNm: float,
    system_height_m: float,
) -> tuple[float, float]:
    """Along and across the track, once the cantilever has swung."""
    if arm_m <= system_height_m:
        raise OutOfScope("line.short_cantilever", arm=arm_m, height=system_height_m)
    k_d = sheet.constant("line.break_factor")
    falling_kN = sheet.run(falling_weight, k_d=k_d, gamma_f=gamma_f, Q_c_kN=iced_weight_kN)
    moment_kNm = sheet.run(break_moment, a_T_m=arm_m, Q_d_kN=falling_kN, M_k_kNm=cantilever_kNm)
    swung = {"M_kNm": moment_kNm, "h_m": system_height_m, "a_T_m": arm_m}
    return sheet.run(break_moment_along, **swung), sheet.run(break_moment_across, **swung)


def fall_moment_kNm(
    sheet: Sheet, name: str, *, radius_m: float, span_m: float, row: float
) -> float:
    """From appendix 6, whose `row` is the wind speed or the ice wall. It is never extrapolated."""
    table, spans_by_radius = sheet.tables[name], sheet.tables["line.fall_spans"].value
    radii_m = [float(radius) for radius in spans_by_radius]
    read_at_m = min(radius_m, radii_m[-1])
    outside = OutOfScope("line.beyond_fall_tables", radius=radius_m, span=span_m, row=row)
    if read_at_m < radii_m[0] or not table.x[0] <= row <= table.x[-1]:
        raise outside
    moments_kNm, first = 0.0, 0
    for spans_m, unit in zip(spans_by_radius.values(), np.eye(len(radii_m)), strict=True):
        if share := float(np.interp(read_at_m, radii_m, unit)):
            if not spans_m[0] <= span_m <= spans_m[-1]:
                raise outside
            cells = slice(first, first + len(spans_m))
            by_row = [np.interp(span_m, spans_m, values[cells]) for values in table.value]
            moments_kNm += share * float(np.interp(row, table.x, by_row))
        first += len(spans_m)
    given = {"R_m": read_at_m, "l_m": span_m, "row": row}
    sheet.note(name, table.clause, given, M_fall_kNm=moments_kNm)
    return moments_kNm
