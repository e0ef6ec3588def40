"""The combinations of 2.80-2.83 on one support."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from math import sqrt

from .forces import REGIMES, TOWARDS_FIELD, TOWARDS_TRACK, Force, LimitState, LoadCase, Regime
from .model import Climate, Factors, Fitting, WireLoad

BOTH_WAYS = (TOWARDS_TRACK, TOWARDS_FIELD)


@dataclass(frozen=True, eq=False)
class Rules:
    """What the supports of one stretch share: the climate, and the norm's factors for it."""

    climate: Climate
    factors: Mapping[LimitState, Factors]
    gamma_n: float
    break_factor: float
    stringing_factor: float
    fitter_kN: float
    erection_wind_Pa: float


@dataclass(frozen=True)
class MastWind:
    """The normative wind on a mast's own body, at its centre of pressure."""

    z_m: float
    wind_kN: float
    iced_wind_kN: float
    weight_kN: float


@dataclass(frozen=True)
class Loading:
    """Everything that loads one support. Equal loadings compare and hash equal.

    Cases are made when they are asked for and are not kept, as a line has thousands of masts.
    """

    rules: Rules
    wires: tuple[WireLoad, ...]
    fittings: tuple[Fitting, ...]
    body: MastWind | None  # None leaves the mast's own wind and weight out
    system_height_m: float
    mid_break_kN: float = 0.0  # what a broken messenger adds along +x to a mid-point rope (2.62)

    def cases(self, state: LimitState) -> list[LoadCase]:
        """The basic combinations: ice, wind and the lowest temperature, each both ways."""
        return [self.case(regime, state, way) for regime in REGIMES for way in BOTH_WAYS]

    def case(
        self, regime: Regime, state: LimitState, towards: int, short_term: float = 1.0
    ) -> LoadCase:
        """`short_term` is the combination factor on wind and ice."""
        factors, gamma_n = self.rules.factors[state], self.rules.gamma_n
        forces, share = list(self._permanent(factors, towards)), gamma_n * short_term
        for wire in self.wires:
            extra_kN = gamma_n * _tension_change_kN(wire, regime, state, factors)
            across_kN, ice_kN = extra_kN * wire.turn, 0.0
            if regime == "wind":
                across_kN += towards * share * factors.wire_wind * wire.wind_kN
            elif regime == "ice":
                across_kN += towards * share * factors.iced_wire_wind * wire.iced_wind_kN
                ice_kN = share * factors.wire_ice * wire.ice_kN
            along_kN = gamma_n * _pull_change_kN(wire, regime, state, factors)
            forces.append(Force(wire.part, False, wire.y_m, wire.z_m, across_kN, ice_kN, along_kN))
        if regime == "ice":
            ice = share * factors.structure_ice
            forces += [Force(f.part, False, f.y_m, f.z_m, 0, ice * f.ice_kN) for f in self.fittings]
        if self.body and regime != "tmin":
            wind_kN = self.body.wind_kN if regime == "wind" else self.body.iced_wind_kN
            wind_kN *= towards * share * factors.structure_wind
            forces.append(Force("mast", False, 0.0, self.body.z_m, wind_kN))
        return LoadCase(regime, state, towards, tuple(forces))

    def erection(self, towards: int) -> LoadCase:
        """A light wind, a fitter on the cantilever, and anchored wires overpulled."""
        rules, factors = self.rules, self.rules.factors["strength"]
        forces = list(self._permanent(factors, towards))
        wind = towards * rules.gamma_n * rules.erection_wind_Pa / rules.climate.q_wind_Pa
        for wire in self.wires:
            tension = wire.tension
            now_kN = tension.erection_kN or tension.permanent_kN
            across_kN = rules.gamma_n * (now_kN - tension.permanent_kN) * wire.turn
            across_kN += wind * factors.wire_wind * wire.wind_kN
            pulled_kN = rules.stringing_factor * now_kN - factors.anchor * tension.permanent_kN
            along_kN = rules.gamma_n * pulled_kN * wire.pull
            forces.append(Force(wire.part, False, wire.y_m, wire.z_m, across_kN, 0.0, along_kN))
        if towards == TOWARDS_TRACK and (held := self.held_messenger()):
            fitter_kN = rules.gamma_n * rules.fitter_kN
            forces.append(Force("messenger", False, held.y_m, held.z_m, 0.0, fitter_kN))
        if self.body:
            wind_kN = wind * factors.structure_wind * self.body.wind_kN
            forces.append(Force("mast", False, 0.0, self.body.z_m, wind_kN))
        return LoadCase("erection", "strength", towards, tuple(forces))

    def catenary_weight_kN(self, *, half_ice: bool) -> float:
        """Q_c of (2.15): the heaviest one catenary that hangs here, iced, with no load factor."""
        messengers = (wire for wire in self.wires if wire.part == "messenger")
        iced_kN = (w.weight_kN + (w.half_ice_kN if half_ice else w.ice_kN) for w in messengers)
        return max(iced_kN, default=0.0)

    def wire_break(self, towards: int = TOWARDS_TRACK) -> LoadCase | None:
        """The messenger breaks and the cantilever swings, while the other wires go on pulling.

        None if there is no cantilever, or if it is too short to hold the messenger.
        """
        held = self.held_messenger()
        if held is None or held.y_m <= self.system_height_m:
            return None
        sine = self.system_height_m / held.y_m
        weight = self.rules.gamma_n * self.rules.factors["strength"].weight[0]
        falling_kN = weight * self.rules.break_factor * self.catenary_weight_kN(half_ice=True)
        hung = [Force("messenger", False, held.y_m, held.z_m, 0.0, falling_kN)]
        if swung := self.cantilever():
            hung.append(Force(swung.part, True, swung.y_m, swung.z_m, 0, weight * swung.weight_kN))
        forces = [f._replace(x_m=f.y_m * sine, y_m=f.y_m * sqrt(1 - sine**2)) for f in hung]
        if self.mid_break_kN:
            along_kN = self.rules.gamma_n * self.mid_break_kN
            forces.append(Force("mid_rope", False, 0.0, held.z_m, along_kN=along_kN))
        return LoadCase("break", "strength", towards, (*forces, *self.unbroken(towards)))

    def anchor_pull_kN(self) -> float | None:
        """The largest design force along the track, where wires end here."""
        if not any(wire.pull for wire in self.wires):
            return None
        cases = (*self.cases("strength"), self.wire_break())
        return max(abs(case.total().Q_along_kN) for case in cases if case)

    def unbroken(self, towards: int) -> Iterator[Force]:
        """The permanent design loads of all but the broken messenger and its cantilever."""
        held, swung = self.held_messenger(), self.cantilever()
        wires = tuple(wire for wire in self.wires if wire is not held)
        rest = replace(
            self, wires=wires, fittings=tuple(f for f in self.fittings if f is not swung)
        )
        return rest._permanent(self.rules.factors["strength"], towards)

    def cantilever(self) -> Fitting | None:
        return next((fitting for fitting in self.fittings if fitting.part == "cantilever"), None)

    def held_messenger(self) -> WireLoad | None:
        """The one on the longest cantilever."""
        messengers = (wire for wire in self.wires if wire.part == "messenger")
        return max(messengers, key=lambda wire: (wire.y_m, -abs(wire.turn)), default=None)

    def _permanent(self, factors: Factors, towards: int) -> Iterator[Force]:
        gamma_n = self.rules.gamma_n
        for wire in self.wires:
            weight_kN = gamma_n * factors.weight[towards * wire.y_m < 0] * wire.weight_kN
            tension_kN = gamma_n * wire.tension.permanent_kN
            across_kN, along_kN = tension_kN * wire.turn, tension_kN * factors.anchor * wire.pull
            if not wire.tension.by_case_kN:
                across_kN *= factors.tension[towards * wire.turn < 0]
            yield Force(wire.part, True, wire.y_m, wire.z_m, across_kN, weight_kN, along_kN)
        for fitting in self.fittings:
            weight_kN = gamma_n * factors.weight[towards * fitting.y_m < 0] * fitting.weight_kN
            yield Force(fitting.part, True, fitting.y_m, fitting.z_m, 0.0, weight_kN)
        if self.body:
            weight_kN = gamma_n * factors.weight[0] * self.body.weight_kN
            yield Force("mast", True, 0.0, self.body.z_m, 0.0, weight_kN)


def _tension_change_kN(
    wire: WireLoad, regime: Regime, state: LimitState, factors: Factors
) -> float:
    """From the permanent tension. Under wind and ice the state equation has the factors in it."""
    tension = wire.tension
    if not tension.by_case_kN:
        return 0.0
    cold = factors.cold_messenger if wire.part == "messenger" else factors.cold_wire
    now_kN = tension.by_case_kN[regime, state] * (cold if regime == "tmin" else 1.0)
    return now_kN - tension.permanent_kN


def _pull_change_kN(wire: WireLoad, regime: Regime, state: LimitState, factors: Factors) -> float:
    """An anchor takes the larger of 2.56's factored normative tension and the state's own."""
    tension = wire.tension
    if not (wire.pull and tension.by_case_kN):
        return 0.0
    now_kN = max(
        factors.anchor * tension.by_case_kN[regime, "normative"] * (state == "strength"),
        tension.permanent_kN + _tension_change_kN(wire, regime, state, factors),
    )
    return (now_kN - factors.anchor * tension.permanent_kN) * wire.pull
