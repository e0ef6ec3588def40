"""Load cases on a mast, and the ways in which they are passed from one part to the next."""

import math
from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from itertools import product
from typing import NamedTuple

from ...common.messages import Message, message
from ..line.forces import LIMIT_STATES, REGIMES, TOWARDS_TRACK, Force, LimitState
from ..line.loading import BOTH_WAYS, Loading
from ..working import Sheet
from .designs import Mast, Pole

_PIECES = 8
_CLEAR_OF_MAST_M = 1.5


class Case(NamedTuple):
    name: Message
    forces: tuple[Force, ...]

    def only(self, *, permanent: bool) -> tuple[Force, ...]:
        return tuple(force for force in self.forces if force.permanent == permanent)


Cases = Mapping[LimitState, Sequence[Case]]


@cache
def named(regime: str, towards: int = TOWARDS_TRACK) -> Message:
    if regime.endswith("break") and towards != TOWARDS_TRACK:
        return named(regime)
    way = message("combination.to_track" if towards == TOWARDS_TRACK else "combination.to_field")
    return message(f"combination.{regime}", way=way)


# The combinations that table 6.1 has no rows for the parts of.
SPECIAL = (named("break"), named("feeder_break"))


def acting(forces: Iterable[Force]) -> tuple[Force, ...]:
    return tuple(force for force in forces if force.across_kN or force.down_kN or force.along_kN)


def cases_of(loading: Loading, feeder_pulls: Iterable[Force] = ()) -> Cases:
    """The basic combinations; for strength also erection and broken wires."""
    found = {state: loading.cases(state) for state in LIMIT_STATES}
    found["strength"] += [loading.erection(way) for way in BOTH_WAYS]
    found["strength"] += filter(None, map(loading.wire_break, BOTH_WAYS))
    cases = {
        state: [Case(named(case.regime, case.towards), acting(case.forces)) for case in each]
        for state, each in found.items()
    }
    cases["strength"] += [
        Case(named("feeder_break"), (*acting(loading.case("tmin", "strength", way).forces), pull))
        for pull in feeder_pulls
        for way in BOTH_WAYS
    ]
    return cases


def feeder_pulls(sheet: Sheet, loading: Loading, mast: Mast) -> list[Force]:
    """What one broken wire of each feeder puts on its bracket (2.57), on either side of it."""
    share = sheet.constant("line.feeder_break", "pole" if isinstance(mast, Pole) else "steel")
    share *= loading.rules.gamma_n
    return [
        Force("bracket", False, w.y_m, w.z_m, along_kN=k * w.tension.greatest_kN / w.count)
        for w in loading.wires
        if w.part == "feeder"
        for k in (share, -share)
    ]


def shaken(
    sheet: Sheet, loading: Loading, across_kNm: float, along_kNm: float, height_m: float
) -> list[Case]:
    """The special combinations with an earthquake, whose moment acts at two thirds of the mast."""
    share, z_m = sheet.constant("line.special_share"), 2 * height_m / 3
    found = []
    for regime, way in product(REGIMES, BOTH_WAYS):
        forces = loading.case(regime, "strength", way, share).forces
        push = Force("mast", False, 0.0, z_m, way * across_kNm / z_m)
        found.append(Case(named("earthquake", way), (*forces, push)))
        for sign in BOTH_WAYS if along_kNm else ():
            push = Force("mast", False, 0.0, z_m, along_kN=sign * along_kNm / z_m)
            found.append(Case(named("earthquake_along"), (*forces, push)))
    return found


def spread(forces: Iterable[Force], height_m: float) -> list[Force]:
    """The mast's own wind and weight in pieces over its height, with the same resultant."""
    found = []
    for force in forces:
        if force.part != "mast" or force.y_m or force.x_m or not 0.3 < force.z_m / height_m < 0.7:
            found.append(force)
            continue
        lean = 12 * (force.z_m / height_m - 0.5) / (1 - _PIECES**-2)
        for piece in range(_PIECES):
            place = (piece + 0.5) / _PIECES
            share = (1 + lean * (place - 0.5)) / _PIECES
            loads = (share * load for load in force[4:7])
            found.append(Force("mast", force.permanent, 0.0, place * height_m, *loads))
    return found


def on_cantilever(force: Force) -> bool:
    """An anchored wire ends at the mast itself."""
    hung = force.part in ("messenger", "contact")
    return force.part == "cantilever" or (
        hung and math.hypot(force.x_m, force.y_m) > _CLEAR_OF_MAST_M
    )


def through_cantilever(forces: Iterable[Force], heel_m: float, tie_m: float) -> list[Force]:
    """What hangs on the cantilever reaches the mast as forces at its heel and its tie."""
    found = []
    for force in forces:
        if not on_cantilever(force):
            found.append(force)
            continue
        part, permanent, y_m, z_m, across_kN, down_kN, along_kN, x_m = force
        pull_kN = (across_kN * (z_m - heel_m) + down_kN * y_m) / (tie_m - heel_m)
        side_kN = down_kN * x_m / (tie_m - heel_m)
        found.append(Force(part, permanent, 0.0, tie_m, pull_kN, 0.0, side_kN))
        found.append(Force(part, permanent, 0.0, heel_m, across_kN - pull_kN, down_kN, -side_kN))
        if along_kN:
            found.append(Force(part, permanent, y_m, z_m, along_kN=along_kN))
    return found


def couple(permanent: bool, z_m: float, across_kNm: float, along_kNm: float) -> list[Force]:
    """A pure moment, as two opposite forces."""
    return [
        Force("bracket", permanent, across_kNm, z_m, down_kN=1.0, x_m=along_kNm),
        Force("bracket", permanent, 0.0, z_m, down_kN=-1.0),
    ]


def flipped(forces: Iterable[Force], across: int, along: int) -> list[Force]:
    """The same forces in axes that may point the other way."""
    return [
        Force(part, permanent, across * y, z, across * F_y, down, along * F_x, along * x)
        for part, permanent, y, z, F_y, down, F_x, x in forces
    ]


def deflection_m(
    forces: Iterable[Force], at_m: float, height_m: float, EI_kNm2: Sequence[float]
) -> float:
    """Across the track, by Mohr's integral over equal parts listed from the base (5.28)."""
    found, step_m = 0.0, height_m / len(EI_kNm2)
    for _, _, y_m, z_m, across_kN, down_kN, _, _ in forces:
        at_base_kNm = across_kN * z_m + down_kN * y_m
        a, b, c = at_base_kNm * at_m, (at_base_kNm + across_kN * at_m) / 2, across_kN / 3
        for number, stiffness in enumerate(EI_kNm2):
            low, high = number * step_m, min((number + 1) * step_m, z_m, at_m)
            if high > low:
                found += (
                    a * (high - low) - b * (high**2 - low**2) + c * (high**3 - low**3)
                ) / stiffness
    return found
