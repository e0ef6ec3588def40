"""Cantilever masts that may hold the catenary of a second track as well as their own."""

from collections.abc import Collection, Iterator, Sequence

import numpy as np
import shapely

from .axis import as_points
from .plan import LinePlan, Mast
from .runs import Place, places_of

_REACH_M = 12.0  # of a twin-track cantilever
_LONGEST_SPAN_M = 75.0
_TURNOUT_M = 2.0  # axes closer than this share their masts


def shared_masts(plan: LinePlan, anchors: Collection[Mast]) -> Iterator[tuple[Mast, int]]:
    """Each with the other track: one that nothing holds there, or that joins at a turnout."""
    places = places_of(plan)
    feet = [(m, m.foot) for held in places for p in held for m in p.masts if m.foot]
    if not feet or len(plan.tracks) < 2:
        return
    points_m = np.array([mast.post.position_m for mast, _ in feet])
    tree = shapely.STRtree(as_points(points_m))
    for number, (track, held) in enumerate(zip(plan.tracks, places, strict=True)):
        if number in plan.unused:
            continue
        line = shapely.LineString(track.axis.trace[1])
        near = [n for n in tree.query(line, "dwithin", _REACH_M) if feet[n][1].track != number]
        if not near:
            continue
        for n, station_m in zip(near, track.axis.locate(points_m[near])[0].tolist(), strict=True):
            mast, foot = feet[n]
            beyond_m = _beyond_m(held, station_m, anchors)
            if beyond_m is None or not 0 <= station_m <= track.axis.length_m:
                continue
            own_m = plan.tracks[foot.track].axis.at(foot.station_m)[0]
            apart_m = np.linalg.norm(track.axis.at(station_m)[0] - own_m)
            if beyond_m > _LONGEST_SPAN_M or apart_m < _TURNOUT_M:
                yield mast, number


def _beyond_m(held: Sequence[Place], station_m: float, anchors: Collection[Mast]) -> float | None:
    """How far a station lies outside a track's spans. None past an anchor, where no wire runs."""
    if len(held) < 2:
        return float("inf")
    for end, beyond_m in (
        (held[0], held[0].station_m - station_m),
        (held[-1], station_m - held[-1].station_m),
    ):
        if beyond_m > 0:
            return None if any(m in anchors for m in (*end.masts, *end.legs)) else beyond_m
    return 0.0
