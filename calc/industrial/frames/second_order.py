"""Clause 3.1.3: how the leaning columns and the tilt of the foundation add to the wind."""

from dataclasses import dataclass

import numpy as np

from ....common.types import Array
from ...provenance import SERIES_1_020
from ...working import Sheet, formula
from .model import BracedFrame, Support

_NO_MOMENT_KNM = 1e-6


@formula(SERIES_1_020.restored("(3.2), part 02"), "n")
def columns_per_panel(*, n_all: float, p: float) -> float:
    return (n_all - 2 * p) / p


@formula(SERIES_1_020.printed("table 1, part 02"), "t_mj")
def level_coefficient(*, j: float, m: float) -> float:
    return j * (m - j / 2)


@formula(SERIES_1_020.restored("(3.4), part 02"), "beta_1m")
def moment_spread(*, m: float, Sigma_M_kNm: float, H_s_m: float, Sigma_tM_kNm: float) -> float:
    return m * Sigma_M_kNm / (H_s_m * Sigma_tM_kNm)


@formula(SERIES_1_020.restored("(3.3), part 02"), "K_phi")
def panel_tilt_factor(*, B_v_kNm2: float, beta_1m: float, C_phi_kNm: float) -> float:
    return 1 + B_v_kNm2 * beta_1m / C_phi_kNm


@formula(SERIES_1_020.extension("table 7, part 02"), "K_1")
def estimated_column_factor(*, G_kN: float, H_m: float, c_b: float, B_w_kNm2: float) -> float:
    return G_kN * H_m**2 / (c_b * B_w_kNm2)


@formula(SERIES_1_020.restored("(3.2), part 02"), "nu")
def panel_stability_index(*, K_1: float, n: float, K_phi: float) -> float:
    return K_1 * n * K_phi


@formula(SERIES_1_020.restored("(3.2), part 02"), "K_eta")
def panel_sway_factor(*, nu: float) -> float:
    return 1 / (1 - nu)


@dataclass(frozen=True)
class SecondOrder:
    n: float
    beta_1m: float | None  # only on a soft base
    K_phi: float
    index: float  # K_1·n·K_phi
    K_eta: float | None  # None if the support is not stable


def second_order(sheet: Sheet, frame: BracedFrame, support: Support, n: float) -> SecondOrder:
    """`n` ordinary columns lean on the support."""
    beta_1m, K_phi = None, 1.0
    if support.base.rocking_kNm is not None:
        own = max(support.loads.uneven, key=lambda case: round(abs(case.moment_kNm), 6))
        beta_1m = _spread_1m(sheet, frame, own.moments_kNm)
        K_phi = sheet.run(
            panel_tilt_factor,
            B_v_kNm2=support.type.vertical_stiffness_kNm2,
            beta_1m=beta_1m,
            C_phi_kNm=support.base.rocking_kNm,
        )
    K_1 = support.type.K1 or column_factor(
        sheet,
        frame.storey_heights_m,
        G_kN=frame.columns.load_kN,
        B_w_kNm2=support.type.wind_stiffness_kNm2,
    )
    index = sheet.run(panel_stability_index, K_1=K_1, n=n, K_phi=K_phi)
    K_eta = sheet.run(panel_sway_factor, nu=index) if index < 1 else None
    return SecondOrder(n, beta_1m, K_phi, index, K_eta)


def column_factor(
    sheet: Sheet, storey_heights_m: tuple[float, ...], *, G_kN: float, B_w_kNm2: float
) -> float:
    """An estimate of K1, from the buckling of a cantilever that props one pinned column."""
    return sheet.run(
        estimated_column_factor,
        G_kN=G_kN,
        H_m=sum(storey_heights_m),
        c_b=sheet.curve("industrial.cantilever_buckling", m=len(storey_heights_m)),
        B_w_kNm2=B_w_kNm2,
    )


def equal_moments(storeys: int) -> Array:
    """The case of 3.1.4: a unit moment on every floor, and none at the roof unless it is alone."""
    return np.asarray(np.arange(storeys) < max(storeys - 1, 1), float)


def _spread_1m(sheet: Sheet, frame: BracedFrame, moments_kNm: Array) -> float:
    m = len(moments_kNm)
    t = np.array([sheet.run(level_coefficient, j=j, m=m) for j in range(1, m + 1)])
    if moments_kNm.sum() * (t @ moments_kNm) < _NO_MOMENT_KNM:
        moments_kNm = equal_moments(m)
    return sheet.run(
        moment_spread,
        m=m,
        Sigma_M_kNm=moments_kNm.sum(),
        H_s_m=float(np.mean(frame.storey_heights_m[1:] or frame.storey_heights_m)),
        Sigma_tM_kNm=t @ moments_kNm,
    )
