"""The hand formulas for laced and battened members (5.25-5.35)."""

import math
from typing import NamedTuple

from ...common.errors import OutOfScope
from ..expression import larger, sqrt
from ..provenance import STN_CE_141
from ..working import Sheet, formula
from .steel import SNIP_STEEL, Steel, axial_member_stress, eccentric_factor


@formula(STN_CE_141.restored("5.25, 5.32"), "N_ch_kN")
def chord_force(
    *, N_kN: float, M_a_kNm: float, a_m: float, M_b_kNm: float, b_m: float, N_T_kN: float
) -> float:
    return N_kN / 4 + M_a_kNm / (2 * a_m) + M_b_kNm / (2 * b_m) + N_T_kN


@formula(STN_CE_141.restored("5.32"), "N_ch_kN")
def channel_force(*, N_kN: float, M_kNm: float, C_m: float) -> float:
    return N_kN / 2 + M_kNm / C_m


@formula(STN_CE_141.restored("5.26, 5.34"), "N_d_kN")
def diagonal_force(*, Q_s_kN: float, Q_T_kN: float, w_m: float, l_m: float) -> float:
    return (Q_s_kN + Q_T_kN) * sqrt(w_m**2 + l_m**2) / w_m


@formula(STN_CE_141.restored("table 5.9"), "Q_T_kN")
def printed_torsion_shear(*, T_kNm: float, w_m: float, v_m: float) -> float:
    return T_kNm * v_m / (w_m**2 + v_m**2)


@formula(STN_CE_141.extension("table 5.9"), "Q_box_kN")
def closed_box_shear(*, T_kNm: float, v_m: float) -> float:
    return T_kNm / (2 * v_m)


@formula(STN_CE_141.unconfirmed("table 5.7"), "N_T_kN")
def torsion_chord_force(*, T_kNm: float, a_m: float, b_m: float, l_x_m: float, h_m: float) -> float:
    return T_kNm * ((b_m**2 - a_m**2) * l_x_m + a_m**2 * h_m) / (a_m * b_m * (a_m**2 + b_m**2))


@formula(SNIP_STEEL.restored("table 7"), "lam_ef")
def laced_slenderness(
    *, lam: float, A_cm2: float, A_d_cm2: float, a_m: float, b_m: float, l_m: float
) -> float:
    faces = (a_m**2 + l_m**2) ** 1.5 / a_m**2 + (b_m**2 + l_m**2) ** 1.5 / b_m**2
    return sqrt(lam**2 + 10 * A_cm2 * faces / (2 * A_d_cm2 * l_m))


@formula(SNIP_STEEL.restored("table 7"), "lam_ef")
def battened_slenderness(*, lam: float, lam_1: float, n: float, faces: float) -> float:
    return sqrt(lam**2 + faces * larger(0.82 * (1 + n), 1) * lam_1**2)


@formula(SNIP_STEEL.unconfirmed("(58)"), "m")
def built_up_eccentricity(*, M_kNm: float, N_kN: float, b_m: float) -> float:
    return 2 * M_kNm / (N_kN * b_m)


@formula(SNIP_STEEL.restored("(23)"), "Q_fic_kN")
def fictitious_shear(*, N_kN: float, phi: float, R_y_MPa: float, E_MPa: float) -> float:
    return 7.15 * (2330 - E_MPa / R_y_MPa) * N_kN / phi / 10**6


@formula(STN_CE_141.printed("5.35"), "Q_s_kN")
def face_shear(*, Q_kN: float, k_Q: float, A_cm2: float) -> float:
    return larger(Q_kN / 2, k_Q * A_cm2)


@formula(STN_CE_141.restored("(5.3), (5.4)"), "M_ch_kNm")
def battened_chord_moment(*, Q_s_kN: float, l_m: float, n: float) -> float:
    return Q_s_kN * l_m / n


@formula(STN_CE_141.restored("5.37"), "M_loc_kNm")
def local_chord_moment(*, P_kN: float, l_m: float) -> float:
    """Two chords share a force at the middle of the end span of three."""
    return 0.2 * P_kN / 2 * l_m


@formula(STN_CE_141.restored("(5.5)"), "T_b_kN")
def batten_shear(*, Q_s_kN: float, l_m: float, C_m: float) -> float:
    return Q_s_kN * l_m / C_m


@formula(STN_CE_141.restored("(5.6)"), "M_b_kNm")
def batten_moment(*, T_b_kN: float, C_m: float) -> float:
    return T_b_kN * C_m / 2


class Battened(NamedTuple):
    face_kN: float
    chord_kNm: float
    batten_kN: float
    batten_kNm: float


def face_shear_kN(sheet: Sheet, grade: str, *, Q_kN: float, A_cm2: float) -> float:
    """The greater of a face's share of the real shear and the conventional one of table 5.11."""
    table = sheet.tables["structures.conventional_shear"]
    if grade not in table.value:
        raise OutOfScope("structure.no_conventional_shear", grade=grade)
    return sheet.run(face_shear, Q_kN=Q_kN, k_Q=sheet.constant(table.name, grade), A_cm2=A_cm2)


def batten_forces(sheet: Sheet, *, Q_s_kN: float, legs: int, l_m: float, C_m: float) -> Battened:
    T_b_kN = sheet.run(batten_shear, Q_s_kN=Q_s_kN, l_m=l_m, C_m=C_m)
    return Battened(
        Q_s_kN,
        sheet.run(battened_chord_moment, Q_s_kN=Q_s_kN, l_m=l_m, n=legs),
        T_b_kN,
        sheet.run(batten_moment, T_b_kN=T_b_kN, C_m=C_m),
    )


def torsion_shear_kN(sheet: Sheet, *, T_kNm: float, w_m: float, v_m: float) -> float:
    """In a face `w_m` wide. The printed share leaves the wide faces of a rectangle too little."""
    printed_kN = sheet.run(printed_torsion_shear, T_kNm=T_kNm, w_m=w_m, v_m=v_m)
    return max(printed_kN, sheet.run(closed_box_shear, T_kNm=T_kNm, v_m=v_m))


def torsion_chord_kN(
    sheet: Sheet,
    *,
    T_kNm: float,
    sizes_m: tuple[float, float],
    l_x_m: float,
    panel_m: float,
    matched: bool,
) -> float:
    a_m, b_m = sorted(sizes_m)
    h_m = 0.0 if matched else panel_m
    return sheet.run(torsion_chord_force, T_kNm=T_kNm, a_m=a_m, b_m=b_m, l_x_m=l_x_m, h_m=h_m)


def overall_stress_MPa(
    sheet: Sheet, steel: Steel, *, N_kN: float, m: float, lam_ef: float, A_cm2: float
) -> float:
    phi_e = eccentric_factor(sheet, "structures.built_up_factor", lam_ef, m, steel)
    return sheet.run(axial_member_stress, N_kN=N_kN, phi=phi_e, A_cm2=A_cm2)


def diagonal_length_factor(
    sheet: Sheet, length_m: float, gyration_m: float, *, bolted: bool
) -> float:
    """μ_d of a single angle that is fixed by one leg."""
    table = sheet.tables["structures.diagonal_length"]
    row, s = "bolted" if bolted else "welded", length_m / gyration_m
    short, base, slope, long = table.entry(row)
    mu_d = float(short if s <= 60 else long if s > 160 else base + slope / s)
    sheet.note(table.name, table.clause_of(row), {"row": row, "s": s}, mu_d=mu_d)
    return mu_d


def panel_count(length_m: float, panel_m: float) -> int:
    """Panels are made equal, and no longer than asked for."""
    return max(2, math.ceil(length_m / panel_m - 1e-6))
