"""The moment that the soil holds on a single prismatic, wedge or stepped foundation."""

from collections.abc import Sequence

from ..provenance import STN_CE_141
from ..working import Sheet, formula
from .factors import PlaneLoad, duration
from .ground import heaving_depth, sideways_heave
from .solver import Band, Heave, collapse

_SLENDER = 2.5


@formula(STN_CE_141.printed("7.34"), "e_m")
def slender_eccentricity(*, a_m: float) -> float:
    return 0.4 * a_m


@formula(STN_CE_141.printed("(7.33), (7.54)"), "e_m")
def block_eccentricity(
    *, a_m: float, b_m: float, N_kN: float, k_g: float, sigma_f_kPa: float
) -> float:
    return (a_m - N_kN / (k_g * sigma_f_kPa * b_m)) / 2


@formula(STN_CE_141.restored("(7.34)"), "e_m")
def cap_eccentricity(
    *, a_m: float, b_m: float, N_kN: float, k_g: float, sigma_f_kPa: float
) -> float:
    return (a_m - 4 * N_kN / (3 * k_g * sigma_f_kPa * b_m)) / 2


@formula(STN_CE_141.printed("(7.13)"), "M_f_kNm")
def prism_capacity(*, M_0_kNm: float, gamma_co: float, gamma_cl: float, gamma_cg: float) -> float:
    return M_0_kNm * gamma_co * gamma_cl * gamma_cg


@formula(STN_CE_141.printed("(7.9)"), "M_f_datum_kNm")
def capacity_at_datum(*, M_f_kNm: float, H_m: float, h_datum_m: float) -> float:
    return M_f_kNm * (H_m - h_datum_m) / H_m


@formula(STN_CE_141.printed("(7.51)"), "gamma")
def stepped_soil_factor(*, gamma_co: float, gamma_cv: float, gamma_cl: float) -> float:
    return gamma_co * gamma_cv * gamma_cl


@formula(STN_CE_141.restored("(7.51)"), "M_f_kNm")
def stepped_capacity(
    *, gamma: float, M_0_kNm: float, W_kNm: float, y_0_m: float, F_kN: float, M_kNm: float
) -> float:
    return gamma * M_0_kNm + (1 - gamma) * W_kNm / (1 + y_0_m * F_kN / M_kNm)


def is_slender(*, a_m: float, depth_m: float, install: str) -> bool:
    return install != "buried" or depth_m >= _SLENDER * a_m


def base_eccentricity(
    sheet: Sheet, *, a_m: float, b_m: float, N_kN: float, sigma_f_kPa: float, cap: bool = False
) -> float:
    """Of a block's base, or of a cap that bears on the soil."""
    k_g = sheet.constant("foundations.uniformity", "soil")
    shape = cap_eccentricity if cap else block_eccentricity
    return max(0.0, sheet.run(shape, a_m=a_m, b_m=b_m, N_kN=N_kN, k_g=k_g, sigma_f_kPa=sigma_f_kPa))


def heave_on(sheet: Sheet, *, frost_m: float, sigma_kPa: float, b_m: float, sign: int) -> Heave:
    h_s_m = sheet.run(heaving_depth, h_f_m=frost_m)
    force_kN = sheet.run(sideways_heave, sigma_max_kPa=sigma_kPa, h_s_m=h_s_m, b_m=b_m)
    return Heave(sign * force_kN, h_s_m / 3)


def prism_moment(
    sheet: Sheet,
    bands: Sequence[Band],
    load: PlaneLoad,
    *,
    W_kNm: float,
    heave: Heave,
    gamma_co: float,
    gamma_cg: float,
) -> float:
    """M_f at the design surface."""
    acting = load.acting
    y_0_m, factor, _ = collapse(sheet, bands, acting, W_kNm=W_kNm, heave=heave)
    return sheet.run(
        prism_capacity,
        M_0_kNm=factor * acting.moment_kNm,
        gamma_co=gamma_co,
        gamma_cl=duration(sheet, load, depth_m=bands[-1].bottom_m, y_0_m=y_0_m),
        gamma_cg=gamma_cg,
    )


def stepped_moment(
    sheet: Sheet,
    bands: Sequence[Band],
    load: PlaneLoad,
    *,
    W_kNm: float,
    heave: Heave,
    gamma_co: float,
    gamma_cv: float,
) -> float:
    """M_f at the design surface. The factors scale the soil's share, not the weight's."""
    F_kN, M_kNm = acting = load.acting
    y_0_m, factor, slides = collapse(sheet, bands, acting, W_kNm=W_kNm, heave=heave)
    gamma_cl = duration(sheet, load, depth_m=bands[-1].bottom_m, y_0_m=y_0_m)
    gamma = sheet.run(stepped_soil_factor, gamma_co=gamma_co, gamma_cv=gamma_cv, gamma_cl=gamma_cl)
    return sheet.run(
        stepped_capacity,
        gamma=gamma,
        M_0_kNm=factor * M_kNm,
        W_kNm=0.0 if slides else W_kNm,
        y_0_m=y_0_m,
        F_kN=F_kN,
        M_kNm=M_kNm,
    )
