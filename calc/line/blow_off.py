"""The greatest span by the dynamic method of appendix 1.

The norm has one formula for a straight with a zigzag and one for a curve with equal offsets,
under wind towards its centre. Both are cases of `span_for_any_stagger`, which also serves
transitions, unequal staggers and wind from the centre.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from ...common.errors import OutOfScope
from ...common.types import Array
from ..expression import sqrt
from ..provenance import STN_CE_141 as STN
from ..tables import Tables
from ..working import Sheet, formula

_ITEM_4 = "appendix 1, item 4"
_STEP_M = 0.25


@formula(STN.restored("appendix 1, example 1"), "y_st_m")
def static_blow_off(*, p_N_m: float, l_m: float, K_kN: float) -> float:
    return p_N_m * l_m**2 / (8000 * K_kN)


@formula(STN.restored("appendix 1, item 2"), "y_dyn_m")
def dynamic_blow_off(*, y_st_m: float, nu: float, m: float, xi: float) -> float:
    return 3 * y_st_m * nu * m * xi


@formula(STN.printed("2.18, 2.35"), "p_k_N_m")
def wind_for_spans(*, f_w: float, p_N_m: float) -> float:
    return f_w * p_N_m


@formula(STN.printed(_ITEM_4), "k_1")
def blow_off_factor(*, k_2: float, nu: float, m: float, xi: float) -> float:
    return k_2 + 2 * nu * m * xi


@formula(STN.restored(_ITEM_4), "c_m")
def mean_dropper(*, h_m: float, g_N_m: float, l_m: float, T_0_kN: float) -> float:
    return h_m - 0.115 * g_N_m * l_m**2 / (1000 * T_0_kN)


@formula(STN.restored(_ITEM_4), "p_c_N_m")
def load_through_droppers(
    *,
    p_k_N_m: float,
    p_t_N_m: float,
    q_t_N_m: float,
    g_k_N_m: float,
    K_kN: float,
    T_kN: float,
    l_m: float,
    c_m: float,
    h_s_m: float,
    gamma_t_m: float,
    gamma_k_m: float,
) -> float:
    swing = 8000 * K_kN * T_kN / l_m**2 * (h_s_m * p_t_N_m / q_t_N_m + gamma_t_m - gamma_k_m)
    lean = 10600 * c_m * K_kN * T_kN / (g_k_N_m * l_m**2)
    return (p_k_N_m * T_kN - p_t_N_m * K_kN - swing) / (T_kN + K_kN + lean)


@formula(STN.printed(_ITEM_4), "p_N_m")
def net_wind(*, p_k_N_m: float, k_1: float, p_c_N_m: float) -> float:
    return p_k_N_m * k_1 - p_c_N_m


@formula(STN.printed(_ITEM_4), "l_max_m")
def span_on_straight(
    *, K_kN: float, p_N_m: float, b_m: float, gamma_k_m: float, a_m: float
) -> float:
    room = b_m - gamma_k_m
    return 2 * sqrt(1000 * K_kN / p_N_m * (room + sqrt(room**2 - a_m**2)))


@formula(STN.printed(_ITEM_4), "l_max_m")
def span_on_curve(
    *, K_kN: float, p_N_m: float, R_m: float, b_m: float, gamma_k_m: float, a_m: float
) -> float:
    return 2 * sqrt(2000 * K_kN / (p_N_m + 1000 * K_kN / R_m) * (b_m - gamma_k_m + a_m))


@formula(STN.extension(_ITEM_4), "l_max_m")
def span_for_any_stagger(
    *,
    K_kN: float,
    p_N_m: float,
    kappa_1m: float,
    b_m: float,
    gamma_k_m: float,
    a_1_m: float,
    a_2_m: float,
) -> float:
    room = b_m - gamma_k_m - (a_1_m + a_2_m) / 2
    reach = room + sqrt(room**2 - ((a_1_m - a_2_m) / 2) ** 2)
    return 2 * sqrt(reach / (p_N_m / (1000 * K_kN) + kappa_1m))


@dataclass(frozen=True)
class Lie:
    """How a span lies, seen down the wind: the curve's centre and the staggers count that way."""

    kappa_1m: float
    a_1_m: float
    a_2_m: float
    straight: bool


@dataclass(frozen=True, eq=False)
class Blown:
    """A catenary in the wind of one regime. Wind loads are means; weights have their ice."""

    tables: Tables
    contact_wires: int
    K_kN: float
    T_kN: float
    T_0_kN: float
    p_k_N_m: float
    p_t_N_m: float
    q_t_N_m: float
    g_N_m: float  # of the bare catenary
    g_k_N_m: float
    system_height_m: float
    string_m: float
    gamma_k_m: float
    gamma_t_m: float
    m: float
    xi: float
    ce: float | None  # without it, no relief is taken from the wire's stretch

    @cached_property
    def cap_m(self) -> float:
        return float(self.tables["line.longest_span"].entry(str(self.contact_wires)))

    def net_wind_N_m(self, sheet: Sheet, l_m: float) -> float:
        c_m = sheet.run(mean_dropper, l_m=l_m, **self._sag)
        if c_m <= 0:
            raise OutOfScope("line.no_dropper_length", height=self.system_height_m)
        k_2 = 1.0
        if self.ce:
            k_2 = sheet.curve("line.stretch_factor", l_m=l_m) * self.ce
            charts = STN.unconfirmed("appendix 1, figures 1.1, 1.2")
            sheet.note("step.stretch_charts", charts, {"ce": self.ce}, k_2=k_2)
        nu = sheet.curve("line.correlation", l_m=l_m)
        k_1 = sheet.run(blow_off_factor, k_2=k_2, nu=nu, m=self.m, xi=self.xi)
        p_c_N_m = sheet.run(load_through_droppers, l_m=l_m, c_m=c_m, **self._wires)
        return sheet.run(net_wind, p_k_N_m=self.p_k_N_m, k_1=k_1, p_c_N_m=p_c_N_m)

    def bow_1m(self, spans_m: ArrayLike) -> Array:
        """The curvature of the blown contact wire, for many spans at once."""
        return np.asarray(np.interp(np.asarray(spans_m, float), *self._bows))

    def longest_m(self, lie: Lie) -> float:
        """The span at which the wire reaches its allowed displacement, or else the cap."""
        spans_m, bows_1m = self._bows
        room_m = self.room_m(lie.straight)
        if max(lie.a_1_m, lie.a_2_m) > room_m:
            return 0.0
        room_m -= (lie.a_1_m + lie.a_2_m) / 2
        reach_m = room_m + max(room_m**2 - (lie.a_1_m - lie.a_2_m) ** 2 / 4, 0.0) ** 0.5
        excess_m = (bows_1m + lie.kappa_1m) * spans_m**2 / 4 - reach_m
        over = int(np.argmax(excess_m > 0))
        if excess_m[over] <= 0:
            return self.cap_m
        pair = slice(max(over - 1, 0), over + 1)
        return float(np.interp(0.0, excess_m[pair], spans_m[pair]))

    def allowed_m(self, straight: bool) -> float:
        return float(self.tables["line.displacement"].entry("straight" if straight else "curve"))

    def room_m(self, straight: bool) -> float:
        """What the mast's own sway leaves of the allowed displacement."""
        return self.allowed_m(straight) - self.gamma_k_m

    def displacement_m(self, lie: Lie, span_m: float, at_m: Array) -> Array:
        """From the track's axis, down the wind."""
        bow_m = (self.bow_1m(span_m) + lie.kappa_1m) * at_m * (span_m - at_m) / 2
        stagger_m = lie.a_1_m + (lie.a_2_m - lie.a_1_m) * at_m / span_m
        return np.asarray(bow_m + stagger_m + self.gamma_k_m)

    @cached_property
    def _bows(self) -> tuple[Array, Array]:
        l_m = np.linspace(_STEP_M, self.cap_m, round(self.cap_m / _STEP_M))
        k_2 = self.tables["line.stretch_factor"].at(l_m) * self.ce if self.ce else 1.0
        nu = self.tables["line.correlation"].at(l_m)
        c_m = np.maximum(mean_dropper.on_arrays(l_m=l_m, **self._sag), 0.0)
        p_N_m = net_wind.on_arrays(
            p_k_N_m=self.p_k_N_m,
            k_1=blow_off_factor.on_arrays(k_2=k_2, nu=nu, m=self.m, xi=self.xi),
            p_c_N_m=load_through_droppers.on_arrays(l_m=l_m, c_m=c_m, **self._wires),
        )
        return l_m, p_N_m / (1000 * self.K_kN)

    @property
    def _sag(self) -> dict[str, float]:
        return {"h_m": self.system_height_m, "g_N_m": self.g_N_m, "T_0_kN": self.T_0_kN}

    @property
    def _wires(self) -> dict[str, float]:
        loads = {"p_k_N_m": self.p_k_N_m, "p_t_N_m": self.p_t_N_m, "q_t_N_m": self.q_t_N_m}
        sways = {"h_s_m": self.string_m, "gamma_t_m": self.gamma_t_m, "gamma_k_m": self.gamma_k_m}
        return loads | {"g_k_N_m": self.g_k_N_m, "K_kN": self.K_kN, "T_kN": self.T_kN} | sways


def span_formula_m(sheet: Sheet, lie: Lie, *, K_kN: float, p_N_m: float, gamma_k_m: float) -> float:
    """By the norm's own formula where the span is one of its two cases."""
    b_m = sheet.constant("line.displacement", "straight" if lie.straight else "curve")
    given = {"K_kN": K_kN, "p_N_m": p_N_m, "b_m": b_m, "gamma_k_m": gamma_k_m}
    if not lie.kappa_1m and lie.a_1_m == -lie.a_2_m:
        return sheet.run(span_on_straight, a_m=abs(lie.a_1_m), **given)
    if lie.kappa_1m > 0 and lie.a_1_m == lie.a_2_m:
        return sheet.run(span_on_curve, R_m=1 / lie.kappa_1m, a_m=-lie.a_1_m, **given)
    staggers = {"a_1_m": lie.a_1_m, "a_2_m": lie.a_2_m}
    return sheet.run(span_for_any_stagger, kappa_1m=lie.kappa_1m, **staggers, **given)


def longest_span_m(sheet: Sheet, blown: Blown, lie: Lie) -> float:
    """With the working of the last round, at which k_1 and p_c no longer change."""
    settled_m = blown.longest_m(lie)
    if not settled_m:
        return 0.0
    p_N_m = blown.net_wind_N_m(sheet, settled_m)
    if settled_m >= blown.cap_m:
        return sheet.constant("line.longest_span", str(blown.contact_wires))
    if p_N_m / (1000 * blown.K_kN) + lie.kappa_1m <= 0:
        return settled_m
    return span_formula_m(sheet, lie, K_kN=blown.K_kN, p_N_m=p_N_m, gamma_k_m=blown.gamma_k_m)


def free_blow_off_m(
    sheet: Sheet, *, p_N_m: float, l_m: float, K_kN: float, nu: float, m: float, xi: float
) -> float:
    """At mid-span, of a wire that nothing holds back."""
    static_m = sheet.run(static_blow_off, p_N_m=p_N_m, l_m=l_m, K_kN=K_kN)
    return static_m + sheet.run(dynamic_blow_off, y_st_m=static_m, nu=nu, m=m, xi=xi)
