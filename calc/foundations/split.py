"""A split foundation: one block in tension and one in compression (7.80-7.90)."""

from typing import NamedTuple

from ..provenance import STN_CE_141
from ..working import Sheet, formula


class Block(NamedTuple):
    depth_m: float
    a_m: float  # the slab along the track
    s_m: float  # and across it
    stem_m2: float
    own_kN: float
    soil_kN: float  # on its ledges
    sigma_f_kPa: float


@formula(STN_CE_141.printed("(7.106), (7.107)"), "p_kPa")
def slab_pressure_limit(*, sigma_f_kPa: float, d_m: float) -> float:
    return sigma_f_kPa + 4 * d_m - 12


@formula(STN_CE_141.printed("(7.105)"), "S_ut_kN")
def soil_lifting_limit(
    *,
    gamma_kN_m3: float,
    d_m: float,
    a_m: float,
    s_m: float,
    nu: float,
    G_2_kN: float,
    G_3_kN: float,
) -> float:
    return 0.5 * gamma_kN_m3 * d_m**2 * (2 * a_m + 2 * s_m + 2.7 * nu * d_m) * nu + G_2_kN + G_3_kN


@formula(STN_CE_141.printed("(7.106)"), "S_ut_crush_kN")
def soil_crushing_limit(
    *, a_m: float, s_m: float, A_stem_m2: float, p_kPa: float, G_2_kN: float
) -> float:
    return 0.6 * (s_m * a_m - A_stem_m2) * p_kPa + G_2_kN


@formula(STN_CE_141.printed("(7.107)"), "S_uc_kN")
def block_push_limit(*, p_kPa: float, a_m: float, s_m: float, G_kN: float) -> float:
    return p_kPa * a_m * s_m - G_kN


@formula(STN_CE_141.printed("(7.102), (7.103)"), "M_f_kNm")
def tension_block_moment(
    *, S_ut_kN: float, G_kN: float, G_1_kN: float, k_g: float, gamma_cv: float, t_m: float
) -> float:
    return ((S_ut_kN - G_kN) * k_g * gamma_cv + 0.9 * (G_kN + G_1_kN / 2)) * t_m


@formula(STN_CE_141.printed("(7.104)"), "M_f_kNm")
def compression_block_moment(
    *, S_uc_kN: float, G_kN: float, G_1_kN: float, k_g: float, t_m: float
) -> float:
    return ((S_uc_kN + G_kN) * k_g - 1.1 * (G_kN + G_1_kN / 2)) * t_m


@formula(STN_CE_141.restored("(7.115)"), "N_t_kN")
def stem_tension(*, M_kNm: float, t_m: float, G_1_kN: float) -> float:
    return M_kNm / t_m - 0.9 * G_1_kN / 2


@formula(STN_CE_141.printed("(7.116)"), "N_c_kN")
def stem_compression(*, M_kNm: float, t_m: float, G_1_kN: float) -> float:
    return M_kNm / t_m + 1.1 * G_1_kN / 2


@formula(STN_CE_141.printed("(7.109), (7.111)"), "N_kN")
def split_block_weight(*, G_1_kN: float, G_2_kN: float, G_3_kN: float) -> float:
    return 0.9 * (G_1_kN / 2 + G_2_kN + G_3_kN)


def split_modes(
    sheet: Sheet,
    pulled: Block,
    pushed: Block,
    *,
    t_m: float,
    G_1_kN: float,
    gamma_kN_m3: float,
    nu: float,
    gamma_cv: float,
) -> tuple[float, float, float]:
    """The moments that lift the soil out, crush it over the slab, and sink the other block."""
    shared = {"G_1_kN": G_1_kN, "k_g": sheet.constant("foundations.uniformity", "soil"), "t_m": t_m}
    slab = {"a_m": pulled.a_m, "s_m": pulled.s_m, "G_2_kN": pulled.own_kN}
    lifting_kN = sheet.run(
        soil_lifting_limit,
        gamma_kN_m3=gamma_kN_m3,
        d_m=pulled.depth_m,
        nu=nu,
        G_3_kN=pulled.soil_kN,
        **slab,
    )
    p_kPa = sheet.run(slab_pressure_limit, sigma_f_kPa=pulled.sigma_f_kPa, d_m=pulled.depth_m)
    crushing_kN = sheet.run(soil_crushing_limit, A_stem_m2=pulled.stem_m2, p_kPa=p_kPa, **slab)
    lifted_kNm, crushed_kNm = (
        sheet.run(tension_block_moment, S_ut_kN=S_ut_kN, G_kN=G_kN, gamma_cv=gamma_cv, **shared)
        for S_ut_kN, G_kN in (
            (lifting_kN, pulled.own_kN + pulled.soil_kN),
            (crushing_kN, pulled.own_kN),
        )
    )
    p_kPa = sheet.run(slab_pressure_limit, sigma_f_kPa=pushed.sigma_f_kPa, d_m=pushed.depth_m)
    G_kN = pushed.own_kN + pushed.soil_kN
    S_uc_kN = sheet.run(block_push_limit, p_kPa=p_kPa, a_m=pushed.a_m, s_m=pushed.s_m, G_kN=G_kN)
    sunk_kNm = sheet.run(compression_block_moment, S_uc_kN=S_uc_kN, G_kN=G_kN, **shared)
    return lifted_kNm, crushed_kNm, sunk_kNm
