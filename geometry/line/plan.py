"""Masts put to their tracks, and from those the places where each catenary is held."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import count

import numpy as np
import shapely

from ...common.errors import InputError
from ...common.messages import Coordinate, Finding, Message, info, message, warning
from ...common.types import Array, Point
from .axis import as_points, chords_of, cross, leftwards
from .found import Found, Post, Tie, Track

FARTHEST_M = 15.0  # of a mast from its track
PAIR_M = 8.0  # masts closer than this along a track hold its catenary at one place
_NEAREST_M = 2.0  # any closer, and it stands in the way of trains
_TIE_REACH_M = 1.5
_UNDECIDED_M = 0.2
_HAIR_M = 1e-4
_DECIMALS = 6


@dataclass(frozen=True, eq=False)
class Foot:
    """Where a mast stands along its track."""

    track: int
    station_m: float
    left_m: float
    along: Point
    curvature_1m: float

    @property
    def radius_m(self) -> float | None:
        return 1 / abs(self.curvature_1m) if self.curvature_1m else None

    @property
    def towards_track(self) -> Point:
        x, y = (leftwards(np.array(self.along)) * (-1 if self.left_m >= 0 else 1)).tolist()
        return x, y


@dataclass(frozen=True, eq=False)
class Mast:
    id: str
    name: str
    post: Post
    rank: int  # its place in the source
    foot: Foot | None  # None if it is far from every track

    @property
    def doubt(self) -> Message | None:
        """Why nothing that rests on it may pass."""
        if self.foot and (offset_m := abs(self.foot.left_m)) < _NEAREST_M:
            return message("line.mast_on_track", mast=self.id, offset=offset_m)
        return self.post.doubt


@dataclass(frozen=True, eq=False)
class Passage:
    """Where a crossing passes over a track."""

    track: int
    station_m: float
    at_m: float  # from its first leg
    from_left: bool  # that leg stands on the left


@dataclass(frozen=True, eq=False)
class Crossing:
    id: str
    tie: Tie
    legs: tuple[Mast, Mast]
    passages: tuple[Passage, ...]

    @property
    def length_m(self) -> float:
        return round(math.dist(*(leg.post.position_m for leg in self.legs)), _DECIMALS)


@dataclass(frozen=True, eq=False)
class LinePlan:
    tracks: tuple[Track, ...]
    masts: tuple[Mast, ...]  # by track and station
    crossings: tuple[Crossing, ...]
    findings: tuple[Finding, ...]
    unused: frozenset[int] = frozenset()  # the tracks that the engineer leaves out


def line_plan(found: Found, chosen_tracks: Mapping[str, str]) -> LinePlan:
    """`chosen_tracks` names the track of some masts, by their numbers."""
    tracks, posts, findings = found.tracks, found.posts, list(found.findings)
    finder = _Finder(tracks)
    tied = _tied(posts, found.ties, findings)
    passages = [finder.passages(*(posts[n].position_m for n in legs)) for _, legs in tied]
    numbers = finder.nearest(_positions(posts))
    for (_, legs), over in zip(tied, passages, strict=True):
        if over:
            numbers[list(legs)] = over[0].track, over[-1].track
    legs_in_use = {n for (_, legs), over in zip(tied, passages, strict=True) if over for n in legs}
    told = _told_tracks(posts, tracks, chosen_tracks)
    numbers[list(told)] = list(told.values())
    feet = _feet(tracks, posts, numbers, legs_in_use)
    masts = _named(posts, feet)
    by_rank = {mast.rank: mast for mast in masts}
    crossings = [
        Crossing("", tie, (by_rank[legs[0]], by_rank[legs[1]]), over)
        for (tie, legs), over in zip(tied, passages, strict=True)
        if over
    ]
    crossings.sort(
        key=lambda crossing: (crossing.passages[0].track, crossing.passages[0].station_m)
    )
    findings += _about_masts(masts, finder, told.keys() | legs_in_use)
    findings += finder.about_rails()
    named = (replace(crossing, id=f"X{n}") for n, crossing in enumerate(crossings, 1))
    return LinePlan(tracks, tuple(masts), tuple(named), tuple(findings))


def _positions(posts: Sequence[Post]) -> Array:
    return np.reshape([post.position_m for post in posts], (-1, 2))


class _Finder:
    """The tracks as short chords in one tree, so that a look-up does not grow with their length."""

    def __init__(self, tracks: Sequence[Track]) -> None:
        self._tracks = tracks
        chords = [chords_of(track.axis.trace[1]) for track in tracks]
        self._owners = np.repeat(np.arange(len(tracks)), [len(each) for each in chords])
        self._tree = shapely.STRtree(np.concatenate([[], *chords]))

    def nearest(self, points_m: Array) -> Array:
        """The number of each point's track, or -1."""
        numbers = np.full(len(points_m), -1)
        points, chords = self._tree.query_nearest(shapely.points(points_m), FARTHEST_M)
        numbers[points[::-1]] = self._owners[chords[::-1]]
        return numbers

    def within(self, points_m: Array, distances_m: Array | float) -> list[set[int]]:
        """The tracks near each point."""
        found: list[set[int]] = [set() for _ in points_m]
        points, chords = self._tree.query(shapely.points(points_m), "dwithin", distances_m)
        for point, track in zip(points.tolist(), self._owners[chords].tolist(), strict=True):
            found[point].add(track)
        return found

    def passages(self, first_m: Point, second_m: Point) -> tuple[Passage, ...]:
        """An axis that ends on the crossing counts as passing under it."""
        line, found = shapely.LineString([first_m, second_m]), {}
        for chord in self._tree.query(line, "dwithin", _UNDECIDED_M):
            met_m = shapely.get_coordinates(
                shapely.shortest_line(line, self._tree.geometries[chord])
            )
            number = int(self._owners[chord])
            axis, step = self._tracks[number].axis, np.subtract(second_m, first_m)
            station_m, left_m = axis.locate(met_m[:1])
            along = axis.at(station_m)[1][0]
            if abs(sine := float(cross(along, step)) / line.length) > 0.5:
                at_m = float(np.linalg.norm(met_m[0] - first_m) - left_m[0] / sine)
                found[number] = Passage(
                    number, float(station_m[0]), round(at_m, _DECIMALS), sine < 0
                )
        return tuple(sorted(found.values(), key=lambda passage: passage.at_m))

    def about_rails(self) -> Iterator[Finding]:
        """Two lines that keep closer than tracks can are rails, or one axis drawn twice."""
        for n, track in enumerate(self._tracks):
            samples_m = track.axis.at(track.axis.length_m * np.linspace(0.1, 0.9, 5))[0]
            for other in sorted(set.intersection(*self.within(samples_m, _NEAREST_M)) - {n}):
                names = [self._tracks[k].name for k in (n, other)]
                if n < other or track.axis.length_m < 0.8 * self._tracks[other].axis.length_m:
                    yield warning("line.doubled_axis", track.source_ids, names=names)


def _tied(
    posts: Sequence[Post], ties: Sequence[Tie], findings: list[Finding]
) -> list[tuple[Tie, tuple[int, int]]]:
    """Lines with a mast at each end, and pairs of masts that name the same crossing."""
    tree, found = shapely.STRtree(as_points(_positions(posts))), {}
    strays: list[str] = []
    for tie in ties:
        legs = tree.query_nearest(shapely.points(tie.ends_m), _TIE_REACH_M, all_matches=False)[1]
        if len(set(legs)) == 2:
            found[frozenset(legs.tolist())] = tie, (int(legs[0]), int(legs[1]))
        else:
            strays += tie.source_ids
    if strays:
        findings.append(info("line.stray_lines", strays, count=len(strays)))
    sharing: dict[str, list[int]] = {}
    for n, post in enumerate(posts):
        if name := post.attributes.get("CROSS_SPAN"):
            sharing.setdefault(name, []).append(n)
    drawn = {n for legs in found for n in legs}
    for name, legs in sharing.items():
        if len(legs) == 2:
            tie = Tie((posts[legs[0]].position_m, posts[legs[1]].position_m), (), name)
            found.setdefault(frozenset(legs), (tie, (legs[0], legs[1])))
        elif not drawn.issuperset(legs):
            ids = (source for n in legs for source in posts[n].source_ids)
            findings.append(warning("line.odd_crossing", ids, name=name, count=len(legs)))
    return list(found.values())


def _told_tracks(
    posts: Sequence[Post], tracks: Sequence[Track], chosen: Mapping[str, str]
) -> dict[int, int]:
    """A mast's own attribute may name a track that the plan knows by another name."""
    numbers, told = {track.name.casefold(): n for n, track in enumerate(tracks)}, {}
    for n, post in enumerate(posts):
        name = post.attributes.get("NUMBER", "")
        name = _id_of(name) if _id_of(name) in chosen else name
        wanted = chosen.get(name, post.attributes.get("TRACK", ""))
        if wanted.casefold() in numbers:
            told[n] = numbers[wanted.casefold()]
        elif name in chosen:
            key, known = f"line.masts.{name}.track", [track.name for track in tracks]
            raise InputError("line.unknown_track", key=key, track=wanted, known=known)
    return told


def _feet(
    tracks: Sequence[Track], posts: Sequence[Post], numbers: Array, legs: set[int]
) -> list[Foot | None]:
    feet: list[Foot | None] = [None] * len(posts)
    points_m = _positions(posts)
    for number, track in enumerate(tracks):
        if len(own := np.flatnonzero(numbers == number)):
            stations_m, lefts_m = track.axis.locate(points_m[own])
            along, curvatures = track.axis.at(stations_m)[1], _curvatures_1m(track, stations_m)
            places = np.round([stations_m, lefts_m], _DECIMALS).T.tolist()
            for n, (station_m, left_m), (x, y), curvature in zip(
                own.tolist(), places, along.tolist(), curvatures.tolist(), strict=True
            ):
                past_m = max(-station_m, station_m - track.axis.length_m)
                if max(abs(left_m), past_m) <= FARTHEST_M or n in legs:
                    feet[n] = Foot(number, station_m, left_m, (x, y), curvature)
    return feet


def _curvatures_1m(track: Track, stations_m: Array) -> Array:
    """Where an arc starts or ends, the sharper side counts, whichever way the rounding fell."""
    before, after = (track.axis.curvature_1m(stations_m + side * _HAIR_M) for side in (-1, 1))
    return np.where(np.abs(before) > np.abs(after), before, after)


def _named(posts: Sequence[Post], feet: Sequence[Foot | None]) -> list[Mast]:
    """A mast keeps its own number if no other has it, and the rest take the free ones in order."""

    def place(n: int) -> tuple[float, ...]:
        foot = feet[n]
        return (foot.track, foot.station_m, foot.left_m) if foot else (np.inf, n)

    numbers = [post.attributes.get("NUMBER", "") for post in posts]
    uses = Counter(_id_of(number) for number in numbers if number)
    free = (str(n) for n in count(1) if uses[f"M{n}"] != 1)
    masts = []
    for n in sorted(range(len(posts)), key=place):
        own = numbers[n] if numbers[n] and uses[_id_of(numbers[n])] == 1 else next(free)
        masts.append(Mast(_id_of(own), numbers[n] or own, posts[n], n, feet[n]))
    return masts


def _id_of(number: str) -> str:
    return "M" + number.removeprefix("M")


def _about_masts(masts: Sequence[Mast], finder: _Finder, settled: set[int]) -> Iterator[Finding]:
    offsets_m = np.array([abs(mast.foot.left_m) if mast.foot else 0.0 for mast in masts])
    near = finder.within(_positions([mast.post for mast in masts]), offsets_m + _UNDECIDED_M)
    for mast, offset_m, tracks in zip(masts, offsets_m.tolist(), near, strict=True):
        ids, (x, y) = mast.post.source_ids, map(Coordinate, mast.post.position_m)
        if mast.foot is None:
            yield warning(
                "line.far_mast", ids, mast=mast.id, ids=list(ids), x=x, y=y, limit=FARTHEST_M
            )
        elif offset_m < _NEAREST_M:
            yield warning("line.mast_on_track", ids, mast=mast.id, offset=offset_m)
        elif len(tracks) > 1 and mast.rank not in settled:
            yield warning("line.mast_between_tracks", ids, mast=mast.id)
