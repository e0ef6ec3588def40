"""Where along one track masts should stand: the ground for the search, and its answer."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import pairwise

import numpy as np
import shapely

from ...calc.line import stringing
from ...calc.line.blow_off import Blown
from ...calc.line.placing import FAILING, Existing, Flags, Ground, cheapest_stops
from ...calc.line.stagger import choices_m, oddness, overrun_m
from ...calc.line.stretch import Stretch
from ...calc.line.wiring import winds_on
from ...common.types import Array, Indices
from ...geometry.line.plan import PAIR_M, LinePlan, Mast
from ...geometry.line.runs import Place, span_bends_1m
from .inputs import Stretches

_STEP_M = 1.0
_NEIGHBOURS = 6  # masts on each side of a fault that may move to mend it
_CLEAR_M = 0.5  # of a forbidden stretch; and this much nearer its own track than any other
_NEAR_CURVE_M = 40.0
_UNEVEN_PER_M2 = 0.01  # settles ties for equal spans


@dataclass(frozen=True, eq=False)
class Site:
    """One track as it is. A limit is a range of stations, and the longest span in it."""

    plan: LinePlan
    track: int
    places: Sequence[Place]
    staggers_m: Sequence[float | None]  # that the places are given; left is positive
    movable: Sequence[bool]
    stretches: Stretches
    forbidden_m: Sequence[tuple[float, float]]
    limits_m: Sequence[tuple[float, float, float]]
    offset_m: float  # of a new mast


@dataclass(frozen=True, eq=False)
class Sited:
    """A mast that is new, or has moved."""

    station_m: float
    left_m: float
    mast: Mast | None = None
    stagger_m: float | None = None  # where its neighbours have theirs given; left is positive


@dataclass(frozen=True)
class _Window:
    """Places `first` to `last`. It starts and ends at those, or else at the track's ends."""

    first: int
    last: int
    from_start: bool = False
    to_end: bool = False


def sited(
    site: Site, faults: Sequence[int], *, may_move: bool, hurried: Callable[[], bool]
) -> tuple[list[Sited], bool]:
    """The changes round the places that are at fault, and whether they mend every span."""
    found, mended = [], True
    for window in _windows(site, faults):
        ground, lefts_m, staggers_m = _ground(site, window, may_move)
        stops, passes = cheapest_stops(ground, hurried)
        given = any(mast.stagger is not None for mast in ground.existing)
        for stop in stops:
            station_m = float(ground.stations_m[stop.node])
            if stop.existing is None:
                stagger_m = float(staggers_m[stop.stagger]) if given else None
                found.append(Sited(station_m, float(lefts_m[stop.node]), stagger_m=stagger_m))
            elif stop.node != ground.existing[stop.existing].node:
                (mast,) = site.places[window.first + stop.existing].masts
                found.append(Sited(station_m, _left_m(mast), mast))
        mended &= passes
    return found, mended


def _left_m(mast: Mast) -> float:
    assert mast.foot
    return mast.foot.left_m


def _windows(site: Site, faults: Sequence[int]) -> Iterator[_Window]:
    """A fault before the first place or after the last carries the line on to the track's end."""
    last = len(site.places) - 1
    ranges: list[list[int]] = []
    for fault in sorted(faults):
        if ranges and fault - _NEIGHBOURS <= ranges[-1][1]:
            ranges[-1][1] = fault + _NEIGHBOURS
        else:
            ranges.append([fault - _NEIGHBOURS, fault + _NEIGHBOURS])
    for first, end in ranges:
        ends = first < 0 and -1 in faults, end > last and last + 1 in faults
        yield _Window(max(first, 0), min(end, last), *ends)


def _ground(site: Site, window: _Window, may_move: bool) -> tuple[Ground, Array, Array]:
    """With the side that a new mast takes at each node, and the staggers to choose from."""
    numbers = range(window.first, window.last + 1)
    own_m = [site.places[n].station_m for n in numbers]
    stations_m = _nodes_m(site, window, own_m)
    given_m = [site.staggers_m[n] for n in numbers]
    tables = site.stretches.at(0.0).tables
    staggers_m = np.union1d(choices_m(tables), [s for s in given_m if s is not None])
    free = cache(lambda left_m: _free(site, stations_m, left_m))
    existing = []
    for n, station_m, stagger_m in zip(numbers, own_m, given_m, strict=True):
        node = int(np.searchsorted(stations_m, station_m))
        choice = None if stagger_m is None else int(np.searchsorted(staggers_m, stagger_m))
        inner, misplaced = 0 < node < len(stations_m) - 1, bool(_forbidden(site, station_m))
        if site.movable[n] and inner and (may_move or misplaced):
            may_go = free(round(_left_m(site.places[n].masts[0]), 1))
            existing.append(Existing(node, may_go, not misplaced, choice))
        else:
            existing.append(Existing(node, stagger=choice))
    lefts_m = _usual_sides(site, stations_m) * site.offset_m
    on_left, on_right = free(site.offset_m), free(-site.offset_m)
    lefts_m = np.where(np.where(lefts_m > 0, on_left, on_right), lefts_m, -lefts_m)
    costs = _SpanCosts(site, stations_m, staggers_m, zigzag=not any(s is not None for s in given_m))
    shortest_m = min([PAIR_M + _STEP_M, *np.diff(own_m)])
    ground = Ground(
        stations_m, on_left | on_right, existing, shortest_m, costs.cap_m, len(staggers_m), costs
    )
    return ground, lefts_m, staggers_m


def _nodes_m(site: Site, window: _Window, own_m: Sequence[float]) -> Array:
    length_m = site.plan.tracks[site.track].axis.length_m
    first_m, last_m = (
        0.0 if window.from_start else own_m[0],
        length_m if window.to_end else own_m[-1],
    )
    grid_m = np.arange(np.ceil(first_m), last_m, _STEP_M)
    ends_m = [first_m] * window.from_start + [round(last_m, 3)] * window.to_end
    new_m = np.concatenate([grid_m, ends_m])
    new_m = new_m[_free(site, new_m, site.offset_m) | _free(site, new_m, -site.offset_m)]
    return np.union1d(new_m[~np.isin(np.round(new_m, 2), np.round(own_m, 2))], own_m)


def _forbidden(site: Site, stations_m: Array | float, margin_m: float = 0.0) -> Flags:
    inside = np.zeros(np.shape(stations_m), bool)
    for first_m, last_m in site.forbidden_m:
        inside |= (first_m - margin_m < stations_m) & (stations_m < last_m + margin_m)
    return inside


def _free(site: Site, stations_m: Array, left_m: float) -> Flags:
    """A mast keeps out of forbidden stretches, and stands nearer its own track than any other."""
    free = ~_forbidden(site, stations_m, _CLEAR_M)
    points = shapely.points(site.plan.tracks[site.track].axis.beside(stations_m, left_m))
    for number, other in enumerate(site.plan.tracks):
        if number != site.track and number not in site.plan.unused:
            line = shapely.LineString(other.axis.trace[1])
            shapely.prepare(line)
            free &= ~shapely.dwithin(line, points, abs(left_m) + _CLEAR_M)
    return free


def _usual_sides(site: Site, stations_m: Array) -> Array:
    """That of the nearest mast; with none, the outside of the nearest curve, or else the right."""
    known = [(p.station_m, _left_m(p.masts[0])) for p in site.places if p.masts]
    if not known:
        axis = site.plan.tracks[site.track].axis
        bends_1m = axis.curvature_1m(stations_m)
        known = list(zip(stations_m[bends_1m != 0], -np.sign(bends_1m[bends_1m != 0]), strict=True))
    along_m, sides = np.transpose(known or [(0.0, -1.0)])
    return np.where(np.interp(stations_m, along_m, np.sign(sides)) > 0, 1.0, -1.0)


class _SpanCosts:
    """With `zigzag`, the staggers on plain straights are those that a check would propose."""

    def __init__(self, site: Site, stations_m: Array, staggers_m: Array, *, zigzag: bool) -> None:
        self._site, self._stations_m = site, stations_m
        self._axis, self._tables = site.plan.tracks[site.track].axis, site.stretches.at(0.0).tables
        self._pairs_m = staggers_m[:, None], staggers_m[None, :]
        self._winds = cache(_winds)
        self._last: tuple[object, Array] = None, np.empty(0)
        self.cap_m = self._winds(site.stretches.at(0.0))[0].cap_m
        near = (stations_m - _NEAR_CURVE_M, stations_m, stations_m + _NEAR_CURVE_M)
        self._plain = (self._axis.bends_1m(*near) == 0) & zigzag
        self._odd = ~np.isclose(np.abs(staggers_m), self._tables["line.stagger"].value["straight"])

    def __call__(self, before: Indices, node: int) -> Array:
        """Within one straight or one arc the costs repeat, and are worked once."""
        from_m, to_m = self._stations_m[before], self._stations_m[node]
        longest_m = np.full(len(before), self.cap_m)
        for first_m, last_m, limit_m in self._site.limits_m:
            if first_m < to_m:
                longest_m = np.where(from_m < last_m, np.minimum(longest_m, limit_m), longest_m)
        stretches = self._site.stretches.over(to_m - self.cap_m, to_m)
        pieces = np.searchsorted(self._axis.stations_m, (from_m[0], to_m)).tolist()
        arrays = (to_m - from_m, longest_m, self._plain[before], self._plain[node])
        key = stretches, *pieces, *(array.tobytes() for array in arrays)
        if pieces[0] != pieces[1] or key != self._last[0]:
            self._last = key, self._costs(before, node, longest_m, stretches)
        return self._last[1]

    def _costs(
        self, before: Indices, node: int, longest_m: Array, stretches: Sequence[Stretch]
    ) -> Array:
        from_m, to_m = self._stations_m[before], self._stations_m[[node]]
        span_m = (to_m - from_m)[:, None, None]
        least_1m, most_1m = span_bends_1m(self._axis, from_m, to_m).T[..., None, None]
        winds = [blown for stretch in stretches for blown in self._winds(stretch)]
        straight = (least_1m == 0) & (most_1m == 0)
        over_m = overrun_m(
            span_m=span_m,
            bow_1m=np.max([blown.bow_1m(span_m) for blown in winds], axis=0),
            kappas_1m=(least_1m, most_1m),
            room_m=np.where(straight, winds[0].room_m(True), winds[0].room_m(False)),
            staggers_m=self._pairs_m,
        )
        failing = (over_m > 0) | (span_m > longest_m[:, None, None]) | (span_m < PAIR_M)
        costs = FAILING * failing * (1 + span_m / self.cap_m) + _UNEVEN_PER_M2 * span_m**2
        costs += oddness(self._tables, span_m, (least_1m + most_1m) / 2, self._pairs_m)
        if self._plain[node]:
            level = self._plain[before][:, None, None] & (self._pairs_m[0] == self._pairs_m[1])
            costs[level | self._odd] = np.inf
        return np.asarray(costs)


def _winds(stretch: Stretch) -> list[Blown]:
    """A semi-compensated messenger's tension depends on spans not yet known: both ends serve."""
    if stretch.catenary.compensated:
        messengers = [stringing.compensated([stretch], "", "")]
    else:
        cap_m = stretch.tables["line.longest_span"].entry(str(stretch.catenary.contact_wires))
        spans_m = (cap_m / 2, cap_m)
        messengers = [stringing.semi_compensated([stretch], [l_m], "", "") for l_m in spans_m]
    return [blown for messenger in messengers for blown in winds_on(messenger, stretch).values()]


def faulty_places(site: Site, failing: Sequence[int], open_ends: tuple[bool, bool]) -> list[int]:
    """Those that start a failing span, or stand where they may not.

    Where the track runs on past an end that has no anchor, the place beyond that end is one too.
    """
    stations_m = [place.station_m for place in site.places]
    if not stations_m:
        return [-1, 0]
    faults = [*failing, *np.flatnonzero(_forbidden(site, np.array(stations_m))).tolist()]
    for n, (from_m, to_m) in enumerate(pairwise(stations_m)):
        if any(a < to_m and from_m < b and to_m - from_m > most for a, b, most in site.limits_m):
            faults.append(n)
    cap_m = _winds(site.stretches.at(0.0))[0].cap_m
    beyond_m = stations_m[0], site.plan.tracks[site.track].axis.length_m - stations_m[-1]
    ends = zip((-1, len(stations_m)), open_ends, beyond_m, strict=True)
    return faults + [end for end, is_open, length_m in ends if is_open and length_m > cap_m]
