"""What each girder of a floor carries: the bays beside it, and what its ends rest on."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ...common.types import Array, Point
from ..model import Layout, Member
from ..shapes import centre_of, lines_of, near_pairs, rounded
from ..spans import Span, centre_lines_of
from .grid import SAME_LINE_M, column_grid, on_floor

_LONGEST_SLAB_M = 12.5
_PARALLEL = math.cos(math.radians(20))
_STATIONS = np.array([1, 3, 5]) / 6
_EVEN_BAY_M = 0.1
_JOINT_M = 0.05


@dataclass(frozen=True, eq=False)
class Framed:
    """Left and right are as seen from the span's start."""

    span: Span
    bays_m: Point  # to the next support of the slabs; zero at an edge
    overhangs_m: Point  # of the floor, at an edge
    columns: tuple[Member | None, Member | None]
    continues: tuple[bool, bool]  # into another girder
    uneven: bool  # a bay changes along it, and the widest was taken
    cantilever: bool  # or next to one
    copy: bool  # of an earlier one on the same line

    @property
    def angle_rad(self) -> float:
        """Of its own x axis, which points to the right."""
        dx, dy = np.subtract(self.span.end, self.span.start)
        return math.atan2(-dx, dy)


def frame_floor(
    layout: Layout, storey: int, floor: BaseGeometry, spans: Sequence[Span]
) -> list[Framed]:
    """Slabs span square to a girder, as far as the next girder or wall, or else row of columns."""
    ends_m = np.array([(span.start, span.end) for span in spans])
    along = np.array([_along(ends) for ends in ends_m])
    walls = layout.in_storey("wall", storey)
    centre_lines = [line.coords for wall in walls for line in centre_lines_of(wall.plan)]
    # By girder, side and station.
    origins_m = ends_m[:, :1] + _STATIONS[:, None] * (ends_m[:, 1:] - ends_m[:, :1])
    origins_m = np.repeat(origins_m[:, None], 2, axis=1).reshape(-1, 2)
    right = along[:, ::-1] * (1, -1)
    ways = np.repeat(np.stack([-right, right], axis=1), len(_STATIONS), axis=1).reshape(-1, 2)

    supports_m = np.concatenate([ends_m, np.reshape(centre_lines, (-1, 2, 2))])
    bays_m = _reach_m(origins_m, ways, supports_m, floor)
    grid = column_grid(layout, storey)
    rows_m = np.concatenate([grid.lines(grid.direction(axis)) for axis in range(2)])
    bays_m = np.where(bays_m > 0, bays_m, _reach_m(origins_m, ways, rows_m, floor))
    rays = zip(origins_m, ways, bays_m, strict=True)
    beyond_m = np.array([0.0 if bay_m else _overhang_m(at, way, floor) for at, way, bay_m in rays])
    bays_m, overhangs_m = (m.reshape(-1, 2, len(_STATIONS)).round(6) for m in (bays_m, beyond_m))
    widest_m = bays_m.max(axis=2)
    overhangs_m = overhangs_m.max(axis=2) * (widest_m == 0)

    columns, next_to, held = _ends(layout, storey, ends_m, along)
    free = held.sum(axis=1) == 1
    framed = []
    for n, span in enumerate(spans):
        first, second = set(next_to[2 * n]), set(next_to[2 * n + 1])
        framed.append(
            Framed(
                span,
                rounded(widest_m[n]),
                rounded(overhangs_m[n]),
                (columns.get(2 * n), columns.get(2 * n + 1)),
                (bool(first - second), bool(second - first)),
                uneven=bool(np.ptp(bays_m[n], axis=1).max() > _EVEN_BAY_M),
                cantilever=bool(free[[n, *first, *second]].any()),
                copy=any(other < n for other in first & second),
            )
        )
    return framed


def _along(ends_m: Array) -> Array:
    return np.asarray((ends_m[1] - ends_m[0]) / math.dist(*ends_m))


def _reach_m(origins_m: Array, ways: Array, supports_m: Array, floor: BaseGeometry) -> Array:
    """How far each ray goes over the floor before a support crosses it; zero if none does."""
    if not len(supports_m):
        return np.zeros(len(origins_m))
    rays = np.stack([origins_m + SAME_LINE_M * ways, origins_m + _LONGEST_SLAB_M * ways], axis=1)
    tree = shapely.STRtree([shapely.LineString(ends) for ends in supports_m])
    ray, support = tree.query(shapely.linestrings(rays), "dwithin", distance=_JOINT_M)
    steps_m = supports_m[support, 1] - supports_m[support, 0]
    normals = steps_m[:, ::-1] * (1, -1) / np.linalg.norm(steps_m, axis=1, keepdims=True)
    facing = np.sum(normals * ways[ray], axis=1)
    gaps_m = np.sum(normals * (supports_m[support, 0] - origins_m[ray]), axis=1)
    square = np.abs(facing) >= _PARALLEL
    reach_m = np.full(len(origins_m), np.inf)
    np.minimum.at(reach_m, ray[square], gaps_m[square] / facing[square])
    reach_m[np.isinf(reach_m)] = 0.0
    return np.asarray(reach_m * on_floor(floor, origins_m + reach_m[:, None] / 2 * ways))


def _overhang_m(origin_m: Array, way: Array, floor: BaseGeometry) -> float:
    start = shapely.Point(origin_m)
    ray = shapely.LineString([origin_m, origin_m + _LONGEST_SLAB_M * way])
    pieces = (p for p in lines_of(ray.intersection(floor)) if p.dwithin(start, SAME_LINE_M))
    return max((piece.hausdorff_distance(start) for piece in pieces), default=0.0)


def _ends(
    layout: Layout, storey: int, ends_m: Array, along: Array
) -> tuple[dict[int, Member], list[list[int]], Array]:
    """By end, two to a girder: its column, the girders in line with it, and if it is held."""
    points = [shapely.Point(end) for end in ends_m.reshape(-1, 2)]
    columns = layout.in_storey("column", storey)
    near = near_pairs(points, [column.plan for column in columns], SAME_LINE_M)
    by_distance = sorted(
        near,
        key=lambda pair: -math.dist(points[pair[0]].coords[0], centre_of(columns[pair[1]].plan)),
    )
    column_at = {end: columns[c] for end, c in by_distance}
    held = np.zeros(len(points))
    held[list(column_at)] = 1
    walls = [wall.plan for wall in layout.in_storey("wall", storey)]
    held[[end for end, _ in near_pairs(points, walls, SAME_LINE_M)]] = 1
    next_to: list[list[int]] = [[] for _ in points]
    for end, other in near_pairs(
        points, [shapely.LineString(ends) for ends in ends_m], SAME_LINE_M
    ):
        if abs(along[end // 2] @ along[other]) < _PARALLEL:
            held[end] = 1
        elif other != end // 2:
            next_to[end].append(other)
    if not columns:
        held[:] = 1  # the supports are not drawn
    return column_at, next_to, held.reshape(-1, 2)
