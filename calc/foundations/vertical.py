"""Vertical forces on a single foundation: bearing (7.24), pull-out (7.93), frost (7.111-7.118)."""

from typing import NamedTuple

from ..expression import cos, sin
from ..provenance import STN_CE_141
from ..structures.requirements import need
from ..working import Sheet, formula
from .ground import KEY, Frost, heaving_depth


@formula(STN_CE_141.restored("(7.15)"), "N_f_kN")
def buried_bearing(
    *,
    k_g: float,
    gamma_cv: float,
    p_m: float,
    d_m: float,
    tau_g_kPa: float,
    sigma_f_kPa: float,
    A_f_m2: float,
) -> float:
    return k_g * (gamma_cv * p_m * d_m * tau_g_kPa + sigma_f_kPa * A_f_m2)


@formula(STN_CE_141.printed("(7.16)"), "N_f_kN")
def driven_bearing(*, k_g: float, S_uc_kN: float) -> float:
    return k_g * S_uc_kN


@formula(STN_CE_141.printed("(7.52)"), "N_f_kN")
def slab_bearing(*, k_g: float, sigma_f_kPa: float, A_f_m2: float) -> float:
    return k_g * sigma_f_kPa * A_f_m2


@formula(STN_CE_141.printed("(7.125)"), "N_fa_kN")
def anchor_pull_out(
    *, k_g: float, gamma_cv: float, p_m: float, d_m: float, tau_g_kPa: float, G_a_kN: float
) -> float:
    return k_g * gamma_cv * p_m * d_m * tau_g_kPa + 0.9 * G_a_kN


@formula(STN_CE_141.printed("(7.122)"), "T_f_N_kN")
def guy_force_pulling_out(*, N_fa_kN: float, alpha_deg: float) -> float:
    return N_fa_kN / sin(alpha_deg)


@formula(STN_CE_141.printed("(7.123), (7.124)"), "T_f_M_kN")
def guy_force_overturning(
    *, F_0_kN: float, gamma_cl: float, gamma_cg: float, alpha_deg: float
) -> float:
    return F_0_kN * gamma_cl * gamma_cg / cos(alpha_deg)


@formula(STN_CE_141.printed("(7.137)"), "U_kN")
def frost_lifting(
    *,
    n_s: float,
    tau_s_kPa: float,
    P_m: float,
    h_s_m: float,
    N_kN: float,
    G_kN: float,
    T_up_kN: float,
) -> float:
    return n_s * tau_s_kPa * P_m * h_s_m + 1.1 * T_up_kN - 0.9 * (N_kN + G_kN)


@formula(STN_CE_141.printed("(7.138), (7.145)"), "Q_t_kN")
def thawed_grip(*, tau_t_kPa: float, A_t_m2: float) -> float:
    return tau_t_kPa * A_t_m2


@formula(STN_CE_141.printed("(7.139), (7.146)"), "Q_f_kN")
def frozen_grip(*, R_af_kPa: float, A_f_m2: float, R_sh_kPa: float, A_g_m2: float) -> float:
    return R_af_kPa * A_f_m2 + R_sh_kPa * A_g_m2


@formula(STN_CE_141.printed("(7.137)"), "Q_kN")
def frost_holding(*, Q_t_kN: float, Q_f_kN: float) -> float:
    return (Q_t_kN + Q_f_kN) / 1.1


class Plate(NamedTuple):
    perimeter_m: float
    thickness_m: float


class Rooted(NamedTuple):
    """A foundation as the frost sees it."""

    depth_m: float
    perimeter_m: float
    weight_kN: float  # with the soil on its plate
    plate: Plate | None = None
    conical: bool = False
    driven: bool = False


def buried_bearing_kN(
    sheet: Sheet, *, gamma_cv: float, p_m: float, d_m: float, sigma_f_kPa: float, A_f_m2: float
) -> float:
    return sheet.run(
        buried_bearing,
        k_g=sheet.constant("foundations.uniformity", "soil"),
        gamma_cv=gamma_cv,
        p_m=p_m,
        d_m=d_m,
        tau_g_kPa=sheet.constant("foundations.side_friction", "buried"),
        sigma_f_kPa=sigma_f_kPa,
        A_f_m2=A_f_m2,
    )


def frost_uplift(
    sheet: Sheet,
    frost: Frost,
    body: Rooted,
    *,
    tau_s_kPa: float,
    tau_t_kPa: float,
    N_kN: float = 0.0,
    T_up_kN: float = 0.0,
) -> tuple[float, float]:
    """Both sides of (7.137), under normative loads. A pile's `tau_t_kPa` is its limit friction."""
    if frost.anti_heave:
        tau_s_kPa *= sheet.constant("foundations.anti_heave")
    if body.driven:
        tau_t_kPa *= sheet.constant("foundations.uniformity", "soil")
    shape = "anchored" if body.plate or body.conical else "prismatic"
    lifting_kN = sheet.run(
        frost_lifting,
        n_s=sheet.constant("foundations.heave_load_factor", shape),
        tau_s_kPa=tau_s_kPa,
        P_m=body.perimeter_m,
        h_s_m=sheet.run(heaving_depth, h_f_m=frost.depth_m),
        N_kN=N_kN,
        G_kN=body.weight_kN,
        T_up_kN=T_up_kN,
    )
    top_m = min(frost.permafrost_top_m or body.depth_m, body.depth_m)
    frozen_m = body.depth_m - top_m
    perimeter_m, stuck_m = body.plate or (body.perimeter_m, frozen_m)
    thawed_m2 = perimeter_m * max(0.0, top_m - frost.depth_m)
    Q_t_kN, Q_f_kN = sheet.run(thawed_grip, tau_t_kPa=tau_t_kPa, A_t_m2=thawed_m2), 0.0
    if frozen_m > 0:
        sheared_m = max(0.0, frozen_m - stuck_m)
        Q_f_kN = sheet.run(
            frozen_grip,
            R_af_kPa=need(frost.adfreeze_kPa, f"{KEY}.frost.adfreeze_kPa"),
            A_f_m2=perimeter_m * (frozen_m - sheared_m),
            R_sh_kPa=need(frost.shear_kPa, f"{KEY}.frost.shear_kPa") if sheared_m else 0.0,
            A_g_m2=perimeter_m * sheared_m,
        )
    return lifting_kN, sheet.run(frost_holding, Q_t_kN=Q_t_kN, Q_f_kN=Q_f_kN)
