"""How far a group of equipment can be slid before it meets a column."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from ...common.types import Array
from ..shapes import near_pairs

_TOUCH_M = 1e-5  # touching is allowed, so even an exact fit leaves a sliver of room
_BATCH = 200


@dataclass(frozen=True, eq=False)
class Room:
    """The offsets that are allowed, as an area."""

    free: BaseGeometry
    step_m: float

    @cached_property
    def samples_m(self) -> Array:
        """A grid inside it, and points along its boundary with every corner among them."""
        low, high = np.reshape(self.free.bounds, (2, 2)) / self.step_m
        lines = (np.arange(np.ceil(a), b) * self.step_m for a, b in zip(low, high, strict=True))
        grid = np.stack(np.meshgrid(*lines), axis=-1).reshape(-1, 2)
        rim = shapely.get_coordinates(shapely.segmentize(self.free, self.step_m))
        return np.vstack([grid[self._holds(grid)], rim])

    def nearest(self, offsets_m: Array) -> Array:
        outside, nearest_m = ~self._holds(offsets_m), offsets_m.copy()
        ways = shapely.shortest_line(self.free, shapely.points(offsets_m[outside]))
        nearest_m[outside] = shapely.get_coordinates(ways)[::2]
        return nearest_m

    def _holds(self, offsets_m: Array) -> NDArray[np.bool_]:
        shapely.prepare(self.free)
        return np.asarray(shapely.intersects_xy(self.free, offsets_m))


def overlapping(shapes: Sequence[BaseGeometry], columns: Sequence[BaseGeometry]) -> set[int]:
    """The shapes that have a column in them."""
    return {n for n, _ in near_pairs(shapes, [_core(column) for column in columns])}


def room_between(
    shapes: Sequence[BaseGeometry],
    columns: Sequence[BaseGeometry],
    window_m: tuple[float, float, float, float],
    step_m: float,
) -> Room | None:
    """The offsets within a window at which no shape overlaps a column; None if there is none."""
    if not columns:
        return Room(shapely.box(*window_m), step_m)
    free: BaseGeometry = shapely.box(*window_m)
    cores = [_core(column) for column in columns]
    tree, bounds = shapely.STRtree(cores), shapely.bounds(shapes)
    # Each batch leaves less room, so the later ones meet fewer columns.
    for first in range(0, len(shapes), _BATCH):
        swept = shapely.box(*(bounds[first : first + _BATCH] + free.bounds).T)
        barred = [
            part
            for n, c in tree.query(swept).T.tolist()
            for part in _collisions(shapes[first + n], cores[c])
        ]
        free = free.difference(shapely.union_all(barred))
        if not free.area:
            return None
    return Room(free, step_m)


def _core(column: BaseGeometry) -> BaseGeometry:
    return column.convex_hull.buffer(-_TOUCH_M, join_style="mitre")


def _collisions(shape: BaseGeometry, column: BaseGeometry) -> list[BaseGeometry]:
    """The offsets that bring a shape on to a convex column: the column less the shape."""
    corners = shapely.get_coordinates(column)

    def swept(points: Array) -> BaseGeometry:
        return shapely.LineString((corners[:, None] - points).reshape(-1, 2)).convex_hull

    points = shapely.get_coordinates(shape)
    if len(points) < 3 or shape.area >= (1 - 1e-9) * shape.convex_hull.area > 0:
        return [swept(points)]
    parts = shapely.get_parts(shape.boundary if shape.area else shape)
    edges = [swept(np.array(e)) for part in parts for e in pairwise(shapely.get_coordinates(part))]
    return [*edges, *([shapely.transform(shape, lambda xy: corners[0] - xy)] if shape.area else [])]
