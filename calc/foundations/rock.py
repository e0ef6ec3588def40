"""A mast in a pit in rock, or bolted to it (7.120-7.123, appendix 9)."""

import numpy as np

from ..expression import larger
from ..provenance import STN_CE_141
from ..working import Sheet, formula
from .ground import Rock


@formula(STN_CE_141.printed("(7.147)"), "tanβ_u")
def tilt_limit(*, delta_u_mm: float, H_c_m: float) -> float:
    return delta_u_mm / (1000 * H_c_m)


@formula(STN_CE_141.unconfirmed("(7.148)"), "tanβ")
def socket_tilt(
    *, M_n_kNm: float, delta: float, gamma_cf: float, E_kPa: float, d_m: float
) -> float:
    return 1.8 * M_n_kNm * delta / (gamma_cf * E_kPa * d_m**3)


@formula(STN_CE_141.printed("(7.149)"), "N_a_kN")
def rock_bolt_force(*, M_kNm: float, n_a: float, a_m: float) -> float:
    return M_kNm / (n_a * a_m)


@formula(STN_CE_141.restored("(7.150)"), "A_cm2")
def rock_bolt_area(*, N_a_kN: float, gamma_ca: float, R_a_MPa: float) -> float:
    return 10 * N_a_kN / (gamma_ca * R_a_MPa)


@formula(STN_CE_141.printed("(7.151)"), "l_a_m")
def rock_bolt_length(
    *, R_a_MPa: float, A_cm2: float, gamma_ca: float, tau_kPa: float, d_a_m: float, k_g: float
) -> float:
    return larger(R_a_MPa * A_cm2 * gamma_ca / (10 * tau_kPa * np.pi * d_a_m * k_g), 1.2)


def socket_tangent(
    sheet: Sheet, *, M_kNm: float, d_m: float, backfill_cm: float, shape: str, delta: float
) -> float:
    """Only a round section has a factor here."""
    row = "round" if shape in ("round", "ring") else "rectangle"
    return sheet.run(
        socket_tilt,
        M_n_kNm=M_kNm,
        delta=delta,
        gamma_cf=sheet.constant("foundations.shape_factor", row),
        E_kPa=sheet.curve("foundations.backfill_modulus", t_cm=backfill_cm),
        d_m=d_m,
    )


def takes_bolts(sheet: Sheet, rock: Rock) -> bool:
    """Group II of appendix 9."""
    strong = rock.strength_MPa >= sheet.constant("foundations.bolted_rock_strength")
    return strong and rock.joint_spacing_m >= sheet.constant("foundations.rock_joints", "moderate")


def jointing_factor(sheet: Sheet, rock: Rock) -> float:
    slight = rock.joint_spacing_m > sheet.constant("foundations.rock_joints", "slight")
    return sheet.constant("foundations.uniformity", "sound_rock" if slight else "jointed_rock")
