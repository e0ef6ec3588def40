"""One connected group of walls and columns as a network of centre lines, with its openings."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import groupby, pairwise
from typing import Literal

import numpy as np
import shapely
from shapely import LineString, Polygon
from shapely.geometry.base import BaseGeometry

from ..common.graph import components
from ..common.types import Point
from .shapes import centre_of, grown, lines_of, near_pairs, polygons_of, rounded, united
from .strips import THICKEST_WALL_M, Strip, skeleton_of
from .wall_cuts import WallCut

_SMALLEST_OPENING_M = 0.35  # a hole no wider and no taller than this is a service sleeve
_SHORTEST_PIECE_M = 0.05
_SAME_POINT_M = 1e-3


@dataclass(frozen=True)
class CentreLine:
    """A wall, the lintel over an opening, or a link across an offset or into a column."""

    start: Point
    end: Point
    thickness_m: float
    kind: Literal["wall", "lintel", "link"]
    element: int  # which of the walls; in a finished network, cut apart at columns
    opening_height_m: float = 0.0
    vent_block: bool = False

    @property
    def length_m(self) -> float:
        return math.dist(self.start, self.end)


@dataclass(frozen=True)
class JoinedColumn:
    centre: Point
    plan: BaseGeometry


@dataclass(frozen=True)
class Network:
    lines: tuple[CentreLine, ...]
    columns: tuple[JoinedColumn, ...]
    plan: BaseGeometry
    lost_share: float  # of the walls' area, where no centre line could be found

    @cached_property
    def runs(self) -> list[list[CentreLine]]:
        """The lines between columns."""
        return [
            [self.lines[n] for n in run]
            for run in _runs(self.lines, self.columns, by_element=False)
        ]


def network_of(
    outlines: Sequence[Polygon],
    walls: Sequence[WallCut],
    columns: Sequence[BaseGeometry],
    gap_m: float,
) -> Network | None:
    """Walls stop at the faces of their columns, so that no concrete is counted twice.

    None if an outline has no centre line at all.
    """
    lines: list[CentreLine] = []
    centres = [rounded(centre_of(column)) for column in columns]
    found_m2 = 0.0
    for outline in outlines:
        skeleton = skeleton_of(outline)
        if not skeleton.strips:
            return None
        found_m2 += sum(math.dist(s.start, s.end) * s.thickness_m for s in skeleton.strips)
        own = [line for pieces in _divided(skeleton.strips, walls, columns) for line in pieces]
        element_at = {point: line.element for line in own for point in (line.start, line.end)}
        own += [
            CentreLine(k.start, k.end, k.thickness_m, "link", element_at.get(k.start, 0))
            for k in skeleton.links
        ]
        for n, column in enumerate(columns):
            for contact in polygons_of(grown(column, gap_m).intersection(outline)):
                inside = contact.contains(shapely.Point(centres[n]))
                own = _attach(own, centres[n], centres[n] if inside else centre_of(contact))
        lines += own
    joined = tuple(
        JoinedColumn(centre, column) for centre, column in zip(centres, columns, strict=True)
    )
    numbered = [
        replace(lines[n], element=element)
        for element, run in enumerate(_runs(lines, joined, by_element=True))
        for n in run
    ]
    lost_share = max(1 - found_m2 / sum(outline.area for outline in outlines), 0.0)
    return Network(tuple(numbered), joined, united([*outlines, *columns]), lost_share)


def _divided(
    strips: Sequence[Strip], walls: Sequence[WallCut], columns: Sequence[BaseGeometry]
) -> list[list[CentreLine]]:
    axes = [LineString([strip.start, strip.end]) for strip in strips]
    near_walls: list[list[int]] = [[] for _ in strips]
    for s, w in near_pairs(axes, [wall.plan for wall in walls], THICKEST_WALL_M / 2):
        near_walls[s].append(w)
    in_columns = united(columns)
    return [
        _pieces(strip, axis, {w: walls[w] for w in near} or {0: walls[0]}, in_columns)
        for strip, axis, near in zip(strips, axes, near_walls, strict=True)
    ]


def _pieces(
    strip: Strip, axis: LineString, walls: dict[int, WallCut], columns: BaseGeometry
) -> list[CentreLine]:
    """Cut a strip where it enters a column or an opening, or passes to another wall."""
    low_m, high_m = strip.faced_m
    in_columns, openings = _spans(axis, columns), _openings(axis, list(walls.values()))
    stations = {s for span in (*in_columns, *openings) for s in span[:2]}
    for station in sorted(
        s for wall in walls.values() for span in _spans(axis, wall.plan) for s in span
    ):
        clear = all(
            abs(station - other) > _SHORTEST_PIECE_M for other in (low_m, high_m, *stations)
        )
        if clear and low_m < station < high_m and not any(a < station < b for a, b, _ in openings):
            stations.add(station)
    inner = [
        s
        for s in sorted({round(s, 6) for s in stations})
        if _SAME_POINT_M < s < axis.length - _SAME_POINT_M
    ]

    def nature(span: tuple[float, float]) -> tuple[Literal["wall", "lintel", "link"], int, float]:
        middle_m = sum(span) / 2
        probe = axis.interpolate(min(max(middle_m, low_m + _SAME_POINT_M), high_m - _SAME_POINT_M))
        # Of walls drawn over one another, the smallest: a hatch may cover several outlines.
        owner = min(
            walls, key=lambda w: (round(walls[w].plan.distance(probe), 4), walls[w].plan.area)
        )
        if any(a < middle_m < b for a, b in in_columns):
            return "link", owner, 0.0
        height_m = max((h for a, b, h in openings if a < middle_m < b), default=0.0)
        return "lintel" if height_m else "wall", owner, height_m

    def point(station: float) -> Point:
        if station in (0.0, axis.length):
            return strip.end if station else strip.start
        return rounded(axis.interpolate(station).coords[0])

    pieces = []
    for (kind, owner, height_m), group in groupby(pairwise((0.0, *inner, axis.length)), nature):
        spans, wall = list(group), walls[owner]
        thickness_m = strip.thickness_m * wall.solid_ratio
        pieces.append(
            CentreLine(
                point(spans[0][0]),
                point(spans[-1][1]),
                thickness_m,
                kind,
                owner,
                height_m,
                wall.vent_block,
            )
        )
    return pieces


def _spans(axis: LineString, shape: BaseGeometry) -> list[tuple[float, float]]:
    """The stretches of an axis that lie in a shape."""
    spans = []
    for line in lines_of(axis.intersection(shape)):
        stations = [axis.project(shapely.Point(point)) for point in line.coords]
        spans.append((min(stations), max(stations)))
    return spans


def _openings(axis: LineString, walls: Sequence[WallCut]) -> list[tuple[float, float, float]]:
    """From, to and height. Openings over one another make one, with their heights added."""
    by_wall = [
        [(a, b, o.height_m) for o in wall.openings for a, b in _spans(axis, o.plan)]
        for wall in walls
    ]
    merged: list[list[float]] = []
    for a, b, _ in sorted(
        band for bands in by_wall for band in bands if band[1] - band[0] > _SHORTEST_PIECE_M
    ):
        if merged and a <= merged[-1][1] + _SAME_POINT_M:
            merged[-1][1] = max(merged[-1][1], b)
        else:
            merged.append([a, b])
    found = []
    for a, b in merged:
        probes = [(c + d) / 2 for bands in by_wall for c, d, _ in bands if a <= c and d <= b]
        height_m = max(
            sum(h for c, d, h in bands if c < probe < d) for bands in by_wall for probe in probes
        )
        if max(b - a, height_m) > _SMALLEST_OPENING_M:
            found.append((a, b, round(height_m, 6)))
    return found


def _attach(lines: list[CentreLine], centre: Point, contact: Point) -> list[CentreLine]:
    """Link a column to the centre line nearest its contact."""
    target = shapely.Point(contact)
    shapes = [LineString([line.start, line.end]) for line in lines]
    n = int(np.argmin(shapely.distance(shapes, target)))
    line, (x, y) = lines[n], shapes[n].interpolate(shapes[n].project(target)).coords[0]
    node = min((line.start, line.end), key=lambda end: math.dist(end, (x, y)))
    if math.dist(node, (x, y)) > _SHORTEST_PIECE_M and line.kind != "lintel":
        node = rounded((x, y))
        lines = [*lines[:n], replace(line, end=node), replace(line, start=node), *lines[n + 1 :]]
    link = CentreLine(node, centre, line.thickness_m, "link", line.element)
    if link.length_m >= _SAME_POINT_M:
        return [*lines, link]
    moved = {node: centre}
    lines = [
        replace(k, start=moved.get(k.start, k.start), end=moved.get(k.end, k.end)) for k in lines
    ]
    return [line for line in lines if line.start != line.end]


def _runs(
    lines: Sequence[CentreLine], columns: Sequence[JoinedColumn], *, by_element: bool
) -> list[list[int]]:
    """Lines that connect without passing through a column and, if asked, within one wall."""
    centres = {column.centre for column in columns}
    first_at: dict[tuple[Point, int], int] = {}
    pairs = [
        (n, first_at.setdefault((point, line.element * by_element), n))
        for n, line in enumerate(lines)
        for point in (line.start, line.end)
        if point not in centres
    ]
    return components(len(lines), pairs)
