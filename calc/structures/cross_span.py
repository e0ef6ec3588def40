"""What a portal and a head-span share: two legs, the tracks between, and their combinations.

Here y runs from the first leg towards the second.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

import numpy as np

from ...common.messages import Message
from ...common.types import Array
from ..line.forces import LIMIT_STATES, REGIMES, Force, LimitState, Regime
from ..line.loading import BOTH_WAYS, Loading, Rules
from ..line.wind import mast_wind
from ..working import Sheet
from .cases import acting, feeder_pulls, flipped, named
from .designs import Guy, Mast
from .guys import guyed
from .masts import shape_of


@dataclass(frozen=True)
class Leg:
    loading: Loading  # in its own axes
    across: int  # the signs that turn those into the span's
    along: int
    guy: Guy | None = None


@dataclass(frozen=True)
class Track:
    at_m: float
    loading: Loading


@dataclass(frozen=True)
class CrossSpan:
    length_m: float
    legs: tuple[Leg, Leg]
    tracks: tuple[Track, ...]

    @property
    def rules(self) -> Rules:
        return self.legs[0].loading.rules


class Scenario(NamedTuple):
    name: Message
    state: LimitState
    regime: Regime | Literal["erection", "snow", "break"]
    towards: int
    along: bool  # the wind blows along the track, so not on the wires
    hung: tuple[Force, ...]
    legs: tuple[tuple[Force, ...], ...]  # each about its own mast


class Scenarios:
    """The combinations of 5.21 and 5.47 on a cross-span with given masts."""

    def __init__(self, sheet: Sheet, span: CrossSpan, masts: tuple[Mast, Mast]) -> None:
        self._span = span
        self._feeder_pulls = [
            flipped(feeder_pulls(sheet, leg.loading, mast), leg.across, leg.along)
            for leg, mast in zip(span.legs, masts, strict=True)
        ]
        self._legs, self._sideways = (
            [
                replace(
                    leg.loading,
                    body=mast_wind(
                        sheet, shape_of(sheet, mast, along=along), leg.loading.rules.climate
                    ),
                )
                for leg, mast in zip(span.legs, masts, strict=True)
            ]
            for along in (False, True)
        )

    def basic(self) -> Iterator[Scenario]:
        for way in BOTH_WAYS:
            for state in LIMIT_STATES:
                yield from (self.across(regime, state, way) for regime in REGIMES)
            yield from (self._along(regime, way) for regime in ("ice", "wind"))
            hung = [track.loading.erection(way).forces for track in self._span.tracks]
            pairs = zip(self._legs, self._span.legs, strict=True)
            legs = [own.erection(way * leg.across).forces for own, leg in pairs]
            yield self._scenario(named("erection", way), "strength", "erection", way, hung, legs)
            yield from self._feeder_breaks(way)

    def across(self, regime: Regime, state: LimitState, way: int, weather: float = 1.0) -> Scenario:
        hung = [t.loading.case(regime, state, way, weather).forces for t in self._span.tracks]
        legs = [
            own.case(regime, state, way * leg.across, weather).forces
            for own, leg in zip(self._legs, self._span.legs, strict=True)
        ]
        return self._scenario(named(regime, way), state, regime, way, hung, legs)

    def calm(self, state: LimitState, way: int) -> Scenario:
        """The permanent loads alone."""
        found = self.across("tmin", state, way)
        hung, *legs = (
            tuple(f for f in forces if f.permanent) for forces in (found.hung, *found.legs)
        )
        return found._replace(hung=hung, legs=tuple(legs))

    def _feeder_breaks(self, way: int) -> Iterator[Scenario]:
        cold = self.across("tmin", "strength", way)._replace(name=named("feeder_break"))
        for number, pulls in enumerate(self._feeder_pulls):
            for pull in pulls:
                legs = list(cold.legs)
                legs[number] += (pull,)
                yield cold._replace(legs=tuple(legs))

    def _along(self, regime: Regime, way: int) -> Scenario:
        still, blown = (self.across(regime, "strength", way, weather) for weather in (0.0, 1.0))
        legs = []
        for number, own in enumerate(self._sideways):
            body = replace(own, wires=(), fittings=()).case(regime, "strength", way).forces
            wind = [
                f._replace(across_kN=0.0, along_kN=f.across_kN) for f in body if not f.permanent
            ]
            legs.append((*still.legs[number], *_ice_of(blown.legs[number]), *wind))
        hung = (*still.hung, *_ice_of(blown.hung))
        return still._replace(
            name=named(f"{regime}_along", way), along=True, hung=hung, legs=tuple(legs)
        )

    def _scenario(
        self,
        name: Message,
        state: LimitState,
        regime: Regime | Literal["erection"],
        way: int,
        hung: list[tuple[Force, ...]],
        legs: list[tuple[Force, ...]],
    ) -> Scenario:
        span = self._span
        placed = [
            f._replace(y_m=t.at_m)
            for t, forces in zip(span.tracks, hung, strict=True)
            for f in forces
        ]
        turned = [
            acting(flipped(guyed(forces, leg.guy), leg.across, leg.along))
            for forces, leg in zip(legs, span.legs, strict=True)
        ]
        return Scenario(name, state, regime, way, False, acting(placed), tuple(turned))


class SimpleBeam(NamedTuple):
    greatest_kNm: float
    reactions_kN: tuple[float, float]


def beam_moments_kNm(
    length_m: float, at_m: Array, loads_kN: Array, q_kN_m: float, x_m: Array
) -> Array:
    near_m, far_m = np.minimum.outer(x_m, at_m), np.maximum.outer(x_m, at_m)
    return near_m * (1 - far_m / length_m) @ loads_kN + q_kN_m * x_m * (length_m - x_m) / 2


def simple_beam(length_m: float, at_m: Array, loads_kN: Array, q_kN_m: float) -> SimpleBeam:
    x_m = np.append(at_m, np.linspace(0, length_m, 201))
    second_kN = float(loads_kN @ at_m) / length_m + q_kN_m * length_m / 2
    first_kN = float(loads_kN.sum()) + q_kN_m * length_m - second_kN
    greatest_kNm = float(beam_moments_kNm(length_m, at_m, loads_kN, q_kN_m, x_m).max())
    return SimpleBeam(greatest_kNm, (first_kN, second_kN))


def _ice_of(forces: tuple[Force, ...]) -> list[Force]:
    """Less the guys, which the same case without weather has already."""
    weights = (
        f for f in forces if not f.permanent and f.down_kN and (f.y_m or f.part != "bracket")
    )
    return [force._replace(across_kN=0.0, along_kN=0.0) for force in weights]
