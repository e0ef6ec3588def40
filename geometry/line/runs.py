"""Along each track: the places where its catenary is held, and how the track bends between them."""

from dataclasses import dataclass

import numpy as np

from ...common.types import Array
from .axis import Axis, turn_between_rad, unless_straight
from .plan import PAIR_M, Crossing, LinePlan, Mast, Passage

_QUARTERS = np.array([0.25, 0.5, 0.75])
_LENGTH_DECIMALS, _CURVATURE_DECIMALS = 5, 9  # so that equal spans come out equal


@dataclass(frozen=True, eq=False)
class Place:
    station_m: float
    masts: tuple[Mast, ...]  # with cantilevers: one, or a pair
    crossings: tuple[tuple[Crossing, Passage], ...]

    @property
    def legs(self) -> list[Mast]:
        return [leg for crossing, _ in self.crossings for leg in crossing.legs]


@dataclass(frozen=True, eq=False)
class Run:
    """A track with at least two places."""

    track: int
    places: tuple[Place, ...]
    lengths_m: list[float]  # of its spans, along the axis
    bends_1m: list[tuple[float, float]]  # of its spans
    turns_1m: list[float]  # at its places


def places_of(plan: LinePlan) -> list[list[Place]]:
    """By track, in order."""
    legs = {leg for crossing in plan.crossings for leg in crossing.legs}
    holders: list[list[Place]] = [[] for _ in plan.tracks]
    for mast in plan.masts:
        if mast.foot and mast not in legs:
            holders[mast.foot.track].append(Place(mast.foot.station_m, (mast,), ()))
    for crossing in plan.crossings:
        for passage in crossing.passages:
            holders[passage.track].append(Place(passage.station_m, (), ((crossing, passage),)))
    return [_paired(on_track) for on_track in holders]


def runs_of(plan: LinePlan) -> list[Run]:
    runs = []
    for number, (track, places) in enumerate(zip(plan.tracks, places_of(plan), strict=True)):
        if len(places) > 1:
            stations_m = np.array([place.station_m for place in places])
            bends_1m = span_bends_1m(track.axis, stations_m[:-1], stations_m[1:])
            runs.append(
                Run(
                    number,
                    tuple(places),
                    np.round(np.diff(stations_m), _LENGTH_DECIMALS).tolist(),
                    [(least, most) for least, most in bends_1m.tolist()],
                    _turns_1m(track.axis, stations_m, bends_1m).tolist(),
                )
            )
    return runs


def span_bends_1m(axis: Axis, from_m: Array, to_m: Array) -> Array:
    """The least and the most curvature that a span's chord sees at its quarter points."""
    first_m, last_m = from_m[..., None], to_m[..., None]
    bends_1m = axis.bends_1m(first_m, first_m + (last_m - first_m) * _QUARTERS, last_m)
    ends_1m = np.stack([bends_1m.min(axis=-1), bends_1m.max(axis=-1)], axis=-1)
    return np.asarray(np.round(ends_1m, _CURVATURE_DECIMALS) + 0.0)


def _paired(holders: list[Place]) -> list[Place]:
    groups: list[list[Place]] = []
    for holder in sorted(holders, key=lambda place: place.station_m):
        if groups and holder.station_m - groups[-1][0].station_m < PAIR_M:
            groups[-1].append(holder)
        else:
            groups.append([holder])
    return [
        Place(
            sum(place.station_m for place in group) / len(group),
            tuple(mast for place in group for mast in place.masts),
            tuple(crossing for place in group for crossing in place.crossings),
        )
        for group in groups
    ]


def _turns_1m(axis: Axis, stations_m: Array, bends_1m: Array) -> Array:
    """The angle between the chords over the mean span, which also sees a kink in the axis."""
    chords = np.diff(axis.at(stations_m)[0], axis=0)
    inner_1m = turn_between_rad(chords[:-1], chords[1:]) * 2 / (stations_m[2:] - stations_m[:-2])
    first_1m, last_1m = bends_1m[[0, -1]].mean(axis=1)
    turns_1m = unless_straight(np.concatenate([[first_1m], inner_1m, [last_1m]]))
    return np.round(turns_1m, _CURVATURE_DECIMALS) + 0.0
