"""Span lengths: of each girder between its supports, and of the grid's bays."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from statistics import median

import shapely
from shapely import LineString
from shapely.geometry.base import BaseGeometry

from ..common.types import Point
from .diaphragms import Diaphragm
from .model import Layout, Member, Prism
from .shapes import centre_of, lines_of, long_axis, near_pairs, polygons_of, rounded, united
from .strips import skeleton_of

BEARING_M = 0.6  # a girder may end this far from the axis of its support
_BARE_SUPPORT_M = 0.2  # from a support that is drawn with no size to its face
_SAME_AXIS_M = 0.05
_SHORTEST_BAY_M = 1.2
_SHORTEST_GRID_WALL_M = 2.0


@dataclass(frozen=True, eq=False)
class Span:
    girder: Member
    start: Point
    end: Point
    copies: tuple[Member, ...] = ()  # that draw the same girder again

    @property
    def source_ids(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(i for m in (self.girder, *self.copies) for i in m.source_ids))

    @property
    def length_m(self) -> float:
        return math.dist(self.start, self.end)


def girder_spans(layout: Layout) -> list[Span]:
    """Between the supports' axes. A line drawn over several bays gives each, longest first."""
    spans = []
    by_storey: dict[int, list[Member]] = {}
    for girder in layout.of_kind("girder"):
        if girder.bearing and girder.storeys:
            by_storey.setdefault(girder.storeys[0], []).append(girder)
    for storey, girders in by_storey.items():
        supports = [m for kind in ("column", "wall") for m in layout.in_storey(kind, storey)]
        supports = supports or [
            Member("column", (), (Prism(at, 0, 0),)) for at in axis_crossings(layout)
        ]
        axes = [(girder, axis) for girder in girders for axis in centre_lines_of(girder.plan)]
        near: dict[int, list[Member]] = {}
        plans = [m.plan if m.plan.area else m.plan.buffer(_BARE_SUPPORT_M) for m in supports]
        for n, s in near_pairs([axis for _, axis in axes], plans, 0.1):
            near.setdefault(n, []).append(supports[s])
        for n, (girder, axis) in enumerate(axes):
            own = [Span(girder, *ends) for ends in pairwise(_stations(axis, near.get(n, [])))]
            spans += sorted(
                own, key=lambda span: (-round(span.length_m, 3), sorted((span.start, span.end)))
            )
    return _without_copies(spans)


def _without_copies(spans: list[Span]) -> list[Span]:
    """A bare line along the same span as another girder is that girder's axis."""
    lines = [n for n, span in enumerate(spans) if not span.girder.plan.area]
    if not lines:
        return spans
    middles = [LineString([span.start, span.end]).centroid for span in spans]
    kept = dict(enumerate(spans))
    for line, other in near_pairs([middles[n] for n in lines], middles, BEARING_M):
        n = lines[line]
        first = other < n or spans[other].girder.plan.area
        if first and n in kept and other in kept and _lies_along(spans[n], spans[other]):
            copy = kept.pop(n)
            kept[other] = replace(
                kept[other], copies=(*kept[other].copies, copy.girder, *copy.copies)
            )
    return list(kept.values())


def _lies_along(line: Span, other: Span) -> bool:
    axis = LineString([line.start, line.end])
    thirds = shapely.line_interpolate_point(axis, [1 / 3, 2 / 3], normalized=True)
    return (
        line.girder.storeys == other.girder.storeys
        and abs(line.length_m - other.length_m) < BEARING_M
        and bool(shapely.dwithin(other.girder.plan, thirds, _SAME_AXIS_M).all())
    )


def axis_crossings(layout: Layout) -> list[BaseGeometry]:
    """They stand for the columns of a plan on which none is drawn."""
    lines = [axis.line for axis in layout.axes]
    crossings = (lines[a].intersection(lines[b]) for a, b in near_pairs(lines, lines) if a < b)
    points = shapely.get_parts(united(p for p in crossings if p.geom_type == "Point"))
    return [point for point in points if not point.is_empty]


def grid_lines(layout: Layout, diaphragms: list[Diaphragm]) -> tuple[list[float], list[float]]:
    """Where the grid crosses X and Y: by the drawn axes, or else by the supports."""
    drawn = [(axis.line.coords[0], axis.line.coords[-1]) for axis in layout.axes]
    pieces = [piece for diaphragm in diaphragms for piece in diaphragm.pieces if not piece.storey]
    walls = [(x.start, x.end) for piece in pieces for x in piece.network.lines if x.kind != "link"]
    columns = [centre_of(column.plan) for column in layout.in_storey("column", 0)]

    def crossings(axis: int) -> list[float]:
        axes = list(_lengths_across(drawn, axis))
        if len(axes) > 1:
            return merged_places(axes, _SAME_AXIS_M)
        lines = [at for at, m in _lengths_across(walls, axis).items() if m >= _SHORTEST_GRID_WALL_M]
        return merged_places([column[axis] for column in columns] + lines, _SHORTEST_BAY_M)

    return crossings(0), crossings(1)


def _lengths_across(
    lines: Iterable[tuple[Sequence[float], Sequence[float]]], axis: int
) -> dict[float, float]:
    """How much line stands square to an axis, by where it does."""
    lengths_m: dict[float, float] = {}
    for start, end in lines:
        if abs(start[axis] - end[axis]) < 0.01:
            at_m = round(start[axis], 4)
            lengths_m[at_m] = lengths_m.get(at_m, 0.0) + math.dist(start, end)
    return lengths_m


def merged_places(places: Iterable[float], apart_m: float) -> list[float]:
    groups: list[list[float]] = []
    for place in sorted(map(float, places)):
        if not groups or place - groups[-1][-1] >= apart_m - 1e-6:
            groups.append([])
        groups[-1].append(place)
    return [median(group) for group in groups]


def centre_lines_of(plan: BaseGeometry) -> list[LineString]:
    """One axis, unless one outline was drawn round several girders."""
    axis, width_m = long_axis(plan)
    if plan.area >= 0.6 * width_m * axis.length or not plan.area:
        return [axis] if axis.length else []
    strips = [strip for polygon in polygons_of(plan) for strip in skeleton_of(polygon).strips]
    return [LineString([strip.start, strip.end]) for strip in strips]


def _stations(axis: LineString, supports: list[Member]) -> list[Point]:
    start, end = shapely.get_coordinates(axis)
    along = (end - start) / axis.length
    reach = LineString([start - BEARING_M * along, end + BEARING_M * along])
    held_m = merged_places(((p - start) @ along for p in _bearings(reach, supports)), BEARING_M)
    free_m = [s for s in (0.0, axis.length) if all(abs(s - h) > BEARING_M for h in held_m)]
    return [rounded(start + station * along) for station in sorted(held_m + free_m)]


def _bearings(reach: LineString, supports: list[Member]) -> Iterator[Point]:
    """Column centres, and the middles of the walls that the girder crosses away from them."""
    centres = [centre_of(member.plan) for member in supports if member.kind == "column"]
    yield from centres
    for wall in (member for member in supports if member.kind == "wall"):
        for crossing in lines_of(reach.intersection(wall.plan)):
            middle = centre_of(crossing)
            if crossing.length <= 2 * BEARING_M and all(
                math.dist(middle, c) > 2 * BEARING_M for c in centres
            ):
                yield middle
