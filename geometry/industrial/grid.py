"""The column grid of a storey, and the girders that it implies where none are drawn."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ...common.types import Array
from ..model import Layout, Member, Prism
from ..shapes import near_pairs, polygons_of, rounded, united
from ..spans import BEARING_M, Span, axis_crossings

SAME_LINE_M = 0.35
_LONGEST_GIRDER_M = 18.5


@dataclass(frozen=True, eq=False)
class ColumnGrid:
    nodes_m: Array
    angle_rad: float  # of its first direction, within 45 degrees of X

    def direction(self, axis: int) -> Array:
        angle_rad = self.angle_rad + axis * math.pi / 2
        return np.array([math.cos(angle_rad), math.sin(angle_rad)])

    def lines(self, along: Array) -> Array:
        """The ends of each bay between two neighbouring nodes of a row."""
        across_m, along_m = self.nodes_m @ (along[1], -along[0]), self.nodes_m @ along
        order = np.argsort(across_m, kind="stable")
        rows = np.split(order, np.flatnonzero(np.diff(across_m[order]) > SAME_LINE_M) + 1)
        pairs = [
            (a, b)
            for row in rows
            for a, b in pairwise(row[np.argsort(along_m[row])])
            if 2 * BEARING_M < along_m[b] - along_m[a] <= _LONGEST_GIRDER_M
        ]
        return self.nodes_m[np.array(pairs, np.intp).reshape(-1, 2)]

    def likely_girders(self) -> int:
        """Over the longer bays, or else across the building, as the series has them."""
        bays_m, sizes_m = [], []
        for along in (self.direction(0), self.direction(1)):
            lengths_m = np.diff(self.lines(along), axis=1)[:, 0] @ along
            bays_m.append(round(float(np.median(lengths_m)), 1) if len(lengths_m) else 0.0)
            sizes_m.append(round(float(np.ptp(self.nodes_m @ along)), 1) if len(lengths_m) else 0.0)
        return int((bays_m[1], -sizes_m[1]) >= (bays_m[0], -sizes_m[0]))


def column_grid(layout: Layout, storey: int) -> ColumnGrid:
    """Of the columns, or without them of the points at which the axes cross."""
    columns = layout.in_storey("column", storey)
    points = [column.plan.centroid for column in columns] or axis_crossings(layout)
    nodes_m = shapely.get_coordinates(points)
    if len(nodes_m) < 2:
        return ColumnGrid(nodes_m, 0.0)
    first, second = shapely.STRtree(points).query_nearest(points, exclusive=True)
    turns = np.exp(4j * np.angle((nodes_m[second] - nodes_m[first]) @ (1, 1j)))
    mean = np.angle(turns.sum())
    return ColumnGrid(nodes_m, float(mean + np.median(np.angle(turns * np.exp(-1j * mean)))) / 4)


def grid_spans(
    layout: Layout, storeys: Sequence[int], floor: BaseGeometry, axis: int
) -> list[Span]:
    """A girder from each column to the next in one direction, unless a wall stands there."""
    grid = column_grid(layout, storeys[0])
    ends_m = grid.lines(grid.direction(axis))
    middles = ends_m.mean(axis=1)
    walls = [wall.plan for wall in layout.in_storey("wall", storeys[0])]
    walled = {n for n, _ in near_pairs([shapely.Point(at) for at in middles], walls)}
    top_m, within = layout.storeys[storeys[-1]].top_m, on_floor(floor, middles)
    return [
        Span(
            Member(
                "girder",
                (),
                (Prism(shapely.LineString(ends), top_m, top_m),),
                storeys=tuple(storeys),
            ),
            rounded(ends[0]),
            rounded(ends[1]),
        )
        for n, ends in enumerate(ends_m)
        if within[n] and n not in walled
    ]


def direction_of(spans: Sequence[Span]) -> int:
    """The axis that most of their length runs along."""
    steps_m = np.abs([np.subtract(span.end, span.start) for span in spans])
    return int(steps_m[:, 1].sum() >= steps_m[:, 0].sum() - 1e-6)


def on_floor(floor: BaseGeometry, points_m: Array) -> Array:
    """An opening is not the end of the floor. With no floor at all, nothing is."""
    if floor.is_empty:
        return np.ones(len(points_m))
    outline = united(shapely.Polygon(part.exterior) for part in polygons_of(floor))
    shapely.prepare(outline)
    return np.asarray(shapely.dwithin(outline, shapely.points(points_m), SAME_LINE_M), float)
