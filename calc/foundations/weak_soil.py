"""A single pile that reaches peat or very soft clay (7.124-7.133).

Its upper part is rigid, on springs that stiffen with depth. Its lower part is a beam on even
springs, which the norm takes as endless; the same beam with its real length is the second model.
"""

import math
from dataclasses import dataclass

import numpy as np

from ...common.types import Array
from ..expression import power
from ..provenance import STN_CE_141
from ..working import Sheet, formula
from .shaft import zero_shear_depth
from .solver import Action

_ENDLESS = 20.0  # in decay lengths
_SHORTEST = 0.01


@formula(STN_CE_141.printed("(7.173)"), "b_p_m")
def pile_working_width(*, b_m: float) -> float:
    return 1.5 * b_m + 0.5


@formula(STN_CE_141.printed("(7.172)"), "alpha_1m")
def pile_decay_rate(*, C_2_kN_m3: float, b_p_m: float, EI_kNm2: float) -> float:
    return power(C_2_kN_m3 * b_p_m / (4 * EI_kNm2), 0.25)


@formula(STN_CE_141.printed("(7.153)"), "delta_c_mm")
def contact_wire_shift(
    *,
    xi: float,
    gamma_cf: float,
    gamma_cr: float,
    delta_0_mm: float,
    beta_0_rad: float,
    H_c_m: float,
) -> float:
    return (0.5 + xi) / (gamma_cf * 0.9 * gamma_cr) * (delta_0_mm + 1000 * beta_0_rad * H_c_m)


def decay(t: Array) -> tuple[Array, Array]:
    """η1 and η2 of (7.179), (7.180), in place of table 7.14."""
    return np.exp(-t) * np.sin(t), np.exp(-t) * np.cos(t)


@dataclass(frozen=True, eq=False)
class SoftPile:
    """The columns of both matrices are for a unit force and a unit moment at the surface."""

    upper_m: float
    alpha_1m: float
    at_boundary: Array  # shear and moment
    flexibility: Array  # sway and rotation at the surface

    def spring_and_axis(self, load: Action) -> tuple[float, float]:
        """S/l⁴ and y0 of (7.174), (7.176)."""
        (F, M), (Q_1, M_1), length = load, (self.at_boundary @ load).tolist(), self.upper_m
        S = 3 * M + 2 * F * length + Q_1 * length - 3 * M_1
        return S / length**4, length * (4 * M + 3 * F * length + Q_1 * length - 4 * M_1) / (2 * S)

    def moment_kNm(self, load: Action, y_m: Array) -> Array:
        """(7.174) above the boundary and (7.175) below it."""
        (spring, y_0_m), (Q_1, M_1) = self.spring_and_axis(load), self.at_boundary @ load
        eta_1, eta_2 = decay(self.alpha_1m * np.maximum(y_m - self.upper_m, 0))
        above = load.moment_kNm + load.force_kN * y_m - spring * (2 * y_0_m - y_m) * y_m**3
        below = (Q_1 / self.alpha_1m + M_1) * eta_1 + M_1 * eta_2
        return np.where(y_m <= self.upper_m, above, below)

    def greatest_moment_kNm(self, sheet: Sheet, load: Action) -> float:
        (spring, y_0_m), (Q_1, M_1) = self.spring_and_axis(load), self.at_boundary @ load
        y_1_m = zero_shear_depth(load.force_kN, spring, y_0_m, min(abs(y_0_m), self.upper_m))
        below_m = self.upper_m + np.linspace(0, math.pi / self.alpha_1m, 41)
        greatest_kNm = float(np.abs(self.moment_kNm(load, np.append(below_m, y_1_m))).max())
        sheet.note(
            "step.soft_pile_moment",
            STN_CE_141.restored("(7.174)-(7.181)"),
            {"F_kN": load.force_kN, "M_kNm": load.moment_kNm, "Q_1_kN": Q_1, "M_1_kNm": M_1},
            y_0_m=y_0_m,
            y_1_m=y_1_m,
            M_max_kNm=greatest_kNm,
        )
        return greatest_kNm


def soft_pile(
    sheet: Sheet,
    *,
    upper_m: float,
    b_m: float,
    EI_kNm2: float,
    C_kN_m4: float,
    C_2_kN_m3: float,
    lower_m: float = math.inf,
) -> SoftPile:
    b_p_m = sheet.run(pile_working_width, b_m=b_m)
    alpha = sheet.run(pile_decay_rate, C_2_kN_m3=C_2_kN_m3, b_p_m=b_p_m, EI_kNm2=EI_kNm2)
    K, length = C_kN_m4 * b_p_m, upper_m
    scale = np.array([[length**-2, length**-3], [length**-3, length**-4]]) / K
    lower = np.array([[1 / (2 * alpha**3), 1 / (2 * alpha**2)], [1 / (2 * alpha**2), 1 / alpha]])
    own = scale * [[6, -12], [-12, 36]] + lower * _shortening(alpha * lower_m) / EI_kNm2
    at_boundary = -np.linalg.solve(own, scale * [[6, 12], [-24, -36]])
    flexibility = scale * [[18, 24], [24, 36]] + (scale * [[6, -24], [12, -36]]) @ at_boundary
    return SoftPile(upper_m, alpha, at_boundary, flexibility)


def wire_shift_mm(
    sheet: Sheet,
    pile: SoftPile,
    load: Action,
    *,
    xi: float,
    shape: str,
    direction: str,
    H_c_m: float,
) -> float:
    """Under a normative load."""
    sway_m, turn = (pile.flexibility @ load).tolist()
    sheet.note(
        "step.soft_pile_sway",
        STN_CE_141.restored("(7.155)-(7.171)"),
        {"F_kN": load.force_kN, "M_kNm": load.moment_kNm, "l_m": pile.upper_m},
        delta_0_mm=1000 * sway_m,
        beta_0_rad=turn,
    )
    return sheet.run(
        contact_wire_shift,
        xi=xi,
        gamma_cf=sheet.constant("foundations.shape_factor", shape),
        gamma_cr=sheet.constant("foundations.weak_track_factor", direction),
        delta_0_mm=1000 * sway_m,
        beta_0_rad=turn,
        H_c_m=H_c_m,
    )


def _shortening(x: float) -> Array:
    """How much more the end of a free beam x decay lengths long yields than an endless one's."""
    x = min(max(x, _SHORTEST), _ENDLESS)
    long, short = math.sinh(2 * x) / 2, math.sin(2 * x) / 2
    grow, wave = math.sinh(x) ** 2, math.sin(x) ** 2
    ratios = np.array([[long - short, grow + wave], [grow + wave, long + short]]) / (grow - wave)
    return np.asarray(ratios, float)
