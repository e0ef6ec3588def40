"""The state equation of a wire and of a semi-compensated messenger (3.6-3.15).

Between any two states of one stringing, a constant C stays the same. The regime whose allowed
tension gives the largest C leaves the wire slackest, and so governs.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations

from ...common.types import Point
from ..expression import sqrt
from ..provenance import STN_CE_141 as STN
from ..working import Sheet, formula
from .forces import Regime

_TENSIONS_KN = (1e-4, 1e4)


@dataclass(frozen=True)
class State:
    """The load on a span, and its temperature."""

    t_degC: float
    q_N_m: float
    points: tuple[Point, ...] = ()  # distance from the left support in m, and load in N


@formula(STN.restored("3.9"), "l_eq_m")
def equivalent_span(*, Sigma_l3_m3: float, Sigma_l_m: float) -> float:
    return sqrt(Sigma_l3_m3 / Sigma_l_m)


@formula(STN.printed("(3.5)"), "q_prime_N_m")
def reduced_wind_load(*, q_wind_N_m: float, H_ice_kN: float, H_wind_kN: float) -> float:
    return q_wind_N_m * H_ice_kN / H_wind_kN


@formula(STN.restored("(3.3)"), "l_cr_m")
def critical_span(
    *,
    H_d_kN: float,
    H_t_kN: float,
    alpha_1degC: float,
    ES_kN: float,
    Delta_t_degC: float,
    q_d_N_m: float,
    g_N_m: float,
) -> float:
    stretch = 24 * (alpha_1degC * Delta_t_degC + (H_d_kN - H_t_kN) / ES_kN)
    return 1000 * sqrt(stretch / ((q_d_N_m / H_d_kN) ** 2 - (g_N_m / H_t_kN) ** 2))


@formula(STN.restored("(3.4)"), "q_cr_N_m")
def critical_load(
    *,
    H_d_kN: float,
    H_t_kN: float,
    alpha_1degC: float,
    ES_kN: float,
    Delta_t_degC: float,
    l_m: float,
    g_N_m: float,
) -> float:
    stretch = 24 * (alpha_1degC * Delta_t_degC + (H_d_kN - H_t_kN) / ES_kN)
    return H_d_kN * sqrt(stretch * (1000 / l_m) ** 2 + (g_N_m / H_t_kN) ** 2)


def equivalent_span_m(sheet: Sheet, spans_m: Sequence[float]) -> float:
    cubes_m3 = sum(span_m**3 for span_m in spans_m)
    return sheet.run(equivalent_span, Sigma_l3_m3=cubes_m3, Sigma_l_m=sum(spans_m))


def root(falling: Callable[[float], float], low: float, high: float) -> float:
    """Where a falling function crosses zero, to twelve digits."""
    while high - low > 1e-12 * high:
        middle = (low * high) ** 0.5
        low, high = (middle, high) if falling(middle) > 0 else (low, middle)
    return high


@dataclass(frozen=True)
class Cable:
    """A single wire over one span, or over the equivalent span of a section."""

    span_m: float
    ES_kN: float
    alpha_1degC: float

    def constant(self, state: State, H_kN: float) -> float:
        """(3.8)."""
        slack = self._shear_integral(state) / (2 * self.span_m * (1000 * H_kN) ** 2)
        return slack - H_kN / self.ES_kN - self.alpha_1degC * state.t_degC

    def tension_kN(self, constant: float, state: State) -> float:
        return root(lambda H_kN: self.constant(state, H_kN) - constant, *_TENSIONS_KN)

    def unbalanced_kN(self, state: State, H_kN: float, shift_m: float) -> float:
        """Between two such spans, when one grows by the shift and the other shrinks."""
        constant, strain = self.constant(state, H_kN), shift_m / self.span_m
        return self.tension_kN(constant - strain, state) - self.tension_kN(constant + strain, state)

    def sag_m(self, state: State, H_kN: float, at_m: float | None = None) -> float:
        """(3.9), in the plane of the load; by default at mid-span."""
        l_m = self.span_m
        x_m = l_m / 2 if at_m is None else at_m
        moment = sum(P * min(a * (l_m - x_m), (l_m - a) * x_m) / l_m for a, P in state.points)
        return (state.q_N_m * x_m * (l_m - x_m) / 2 + moment) / (1000 * H_kN)

    def _shear_integral(self, state: State) -> float:
        l_m, q, points = self.span_m, state.q_N_m, sorted(state.points)
        own = sum(P * a * (l_m - a) * (P + q * l_m) for a, P in points)
        mutual = sum(P * Q * a * (l_m - b) for (a, P), (b, Q) in combinations(points, 2))
        return q**2 * l_m**3 / 12 + (own + 2 * mutual) / l_m


def governing_regime(
    cable: Cable, states: Mapping[Regime, State], allowed_kN: Mapping[Regime, float]
) -> tuple[Regime, float]:
    """The regime that reaches its allowed tension first, and the constant of that stringing."""
    constants = {regime: cable.constant(states[regime], allowed_kN[regime]) for regime in states}
    regime = max(constants, key=constants.__getitem__)
    return regime, constants[regime]


def regime_by_the_norm(
    sheet: Sheet, cable: Cable, states: Mapping[Regime, State], allowed_kN: Mapping[Regime, float]
) -> Regime:
    """Show (3.3) to (3.5), where their roots are real, and give the regime of (3.5).

    They do not decide: (3.5) leaves out the wire's stretch, and can pick wind when ice governs.
    """
    q_prime_N_m = sheet.run(
        reduced_wind_load,
        q_wind_N_m=states["wind"].q_N_m,
        H_ice_kN=allowed_kN["ice"],
        H_wind_kN=allowed_kN["wind"],
    )
    regime: Regime = "ice" if states["ice"].q_N_m > q_prime_N_m else "wind"
    loaded, cold = states[regime], states["tmin"]
    H_d_kN, H_t_kN, Delta_t_degC = (
        allowed_kN[regime],
        allowed_kN["tmin"],
        loaded.t_degC - cold.t_degC,
    )
    given = {
        "H_d_kN": H_d_kN,
        "H_t_kN": H_t_kN,
        "alpha_1degC": cable.alpha_1degC,
        "ES_kN": cable.ES_kN,
        "Delta_t_degC": Delta_t_degC,
        "g_N_m": cold.q_N_m,
    }
    stretch = 24 * (cable.alpha_1degC * Delta_t_degC + (H_d_kN - H_t_kN) / cable.ES_kN)
    if stretch * (loaded.q_N_m / H_d_kN - cold.q_N_m / H_t_kN) > 0:
        sheet.run(critical_span, q_d_N_m=loaded.q_N_m, **given)
    if stretch * (1000 / cable.span_m) ** 2 + (cold.q_N_m / H_t_kN) ** 2 > 0:
        sheet.run(critical_load, l_m=cable.span_m, **given)
    return regime


@dataclass(frozen=True)
class SemiCompensated:
    """A messenger with fixed ends that carries contact wires under constant tension.

    Its stringing is told by `T_0_kN`, its tension when the contact wires hang level.
    """

    span_m: float
    ES_kN: float
    alpha_1degC: float
    first_dropper_m: float
    K_kN: float
    g_N_m: float  # of the whole catenary
    no_sag_degC: float

    def no_sag_tension_kN(self, state: State, T_kN: float) -> float:
        """The stringing that gives this tension in this state."""
        level = State(self.no_sag_degC, self.g_N_m)
        return root(
            lambda T_0: self._constant(level, T_0, T_0) - self._constant(state, T_kN, T_0),
            *_TENSIONS_KN,
        )

    def tension_kN(self, T_0_kN: float, state: State) -> float:
        constant = self._constant(State(self.no_sag_degC, self.g_N_m), T_0_kN, T_0_kN)
        return root(lambda T_kN: self._constant(state, T_kN, T_0_kN) - constant, *_TENSIONS_KN)

    def sags_m(self, T_0_kN: float, state: State, T_kN: float) -> tuple[float, float]:
        """Of the messenger and of the contact wire, at mid-span."""
        per_curvature_m2 = self.span_m**2 / 8
        messenger_m = self._curvature_1m(state, T_kN, T_0_kN) * per_curvature_m2
        level_m = self.g_N_m / (1000 * T_0_kN) * per_curvature_m2
        return messenger_m, self._share(T_kN) * (messenger_m - level_m)

    def _share(self, T_kN: float) -> float:
        """φ: how much of a change in the messenger's sag the contact wire follows."""
        l_m, e_m = self.span_m, min(self.first_dropper_m, self.span_m / 2)
        return (l_m - 2 * e_m) ** 2 / (l_m**2 + 4 * e_m * (l_m - e_m) * self.K_kN / T_kN)

    def _curvature_1m(self, state: State, T_kN: float, T_0_kN: float) -> float:
        """The reduced load over the reduced tension of 3.11."""
        helping_kN = self._share(T_kN) * self.K_kN
        return (state.q_N_m + helping_kN * self.g_N_m / T_0_kN) / (1000 * (T_kN + helping_kN))

    def _constant(self, state: State, T_kN: float, T_0_kN: float) -> float:
        slack = (self._curvature_1m(state, T_kN, T_0_kN) * self.span_m) ** 2 / 24
        return slack - T_kN / self.ES_kN - self.alpha_1degC * state.t_degC
