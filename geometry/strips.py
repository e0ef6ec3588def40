"""Centre lines of any wall outline.

Two edges that face each other bound a strip. What the strips leave over are corners and
junctions: there each strip runs on to the point where the centre lines meet.
"""

import math
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np
import shapely
from shapely import LineString, Polygon
from shapely.geometry.base import BaseGeometry

from ..common.graph import components
from ..common.types import Array, Point
from .shapes import (
    centre_of,
    clusters,
    grown,
    lines_of,
    long_axis,
    near_pairs,
    polygons_of,
    rings_of,
    rounded,
    united,
)

THICKEST_WALL_M = 1.5
_THINNEST_M = 0.02
_SHORTEST_M = 0.005
_FACING = math.cos(math.radians(8))
_TOUCH_M = 1e-4


@dataclass(frozen=True)
class Strip:
    """A straight wall. Its faces are drawn between `faced_m`; beyond, it runs into a junction."""

    start: Point
    end: Point
    thickness_m: float
    faced_m: tuple[float, float]


@dataclass(frozen=True)
class Skeleton:
    """Strips, and links that close the offsets between their ends. Shared points are equal."""

    strips: tuple[Strip, ...]
    links: tuple[Strip, ...] = ()


@lru_cache(maxsize=256)  # an outline often comes again on the next storey
def skeleton_of(outline: Polygon) -> Skeleton:
    outline = polygons_of(shapely.normalize(outline).simplify(0.001))[0]
    quads = _facing_quads(outline)
    if not len(quads):
        return _as_one_strip(outline)
    tips = np.stack([(quads[:, 0] + quads[:, 3]) / 2, (quads[:, 1] + quads[:, 2]) / 2], axis=1)
    lengths = np.linalg.norm(tips[:, 1] - tips[:, 0], axis=1)
    along = (tips[:, 1] - tips[:, 0]) / lengths[:, None]
    shapes = [Polygon(quad) for quad in quads]
    thicknesses = np.array([shape.area for shape in shapes]) / lengths

    # Cap 2k is the start of strip k, and cap 2k + 1 its end.
    caps: list[BaseGeometry] = [LineString(q[side]) for q in quads for side in ([0, 3], [1, 2])]
    rest = polygons_of(outline.difference(united(grown(shape, _TOUCH_M) for shape in shapes)))
    tips, outward = tips.reshape(-1, 2), np.stack([-along, along], axis=1).reshape(-1, 2)
    reached, runs_m, links = tips.copy(), np.zeros(len(tips)), []
    for group in clusters([*caps, *rest], 5 * _TOUCH_M):
        meeting = [n for n in group if n < len(caps)]
        region = united(rest[n - len(caps)] for n in group if n >= len(caps))
        weights = thicknesses[np.array(meeting, np.intp) // 2]
        if len(meeting) == 1:
            room_m = _room_m(tips[meeting[0]], outward[meeting[0]], region)
            runs_m[meeting] = min(region.area / weights[0], room_m)
            reached[meeting] += runs_m[meeting, None] * outward[meeting]
        elif meeting:
            node = _meeting_point(tips[meeting], outward[meeting], weights, region)
            for n, thickness_m in zip(meeting, weights.tolist(), strict=True):
                runs_m[n] = np.clip(
                    (node - tips[n]) @ outward[n], 0, _room_m(tips[n], outward[n], region)
                )
                reached[n] += runs_m[n] * outward[n]
                if math.dist(reached[n], node) < 10 * _TOUCH_M:
                    reached[n] = node
                else:
                    links.append(Strip(rounded(reached[n]), rounded(node), thickness_m, (0.0, 0.0)))
    strips = [
        Strip(rounded(start), rounded(end), round(thickness_m, 6), (run_m, run_m + length_m))
        for (start, end), thickness_m, run_m, length_m in zip(
            reached.reshape(-1, 2, 2),
            thicknesses.tolist(),
            runs_m[::2].tolist(),
            lengths.tolist(),
            strict=True,
        )
    ]
    return _connected(Skeleton(tuple(strips), tuple(links)))


def _facing_quads(outline: Polygon) -> Array:
    """The corners of each strip."""
    rings = [np.array(ring) for ring in rings_of(outline)]
    edges = np.concatenate([np.stack([ring, np.roll(ring, -1, axis=0)], axis=1) for ring in rings])
    directions = edges[:, 1] - edges[:, 0]
    directions /= np.linalg.norm(directions, axis=1)[:, None]
    lines = [LineString(edge) for edge in edges]
    i, j = np.array(near_pairs(lines, lines, THICKEST_WALL_M)).T
    facing = (i < j) & (np.sum(directions[i] * directions[j], axis=1) < -_FACING)
    first, second = edges[i[facing]], edges[j[facing]]
    axis = directions[i[facing]] - directions[j[facing]]
    axis /= np.linalg.norm(axis, axis=1)[:, None]
    on_first, on_second = (np.sum(edge * axis[:, None], axis=2) for edge in (first, second))
    low, high = (
        np.maximum(on_first[:, 0], on_second[:, 1]),
        np.minimum(on_first[:, 1], on_second[:, 0]),
    )

    def at(edge: Array, stations: Array, station: Array) -> Array:
        fraction = (station - stations[:, 0]) / (stations[:, 1] - stations[:, 0])
        return np.asarray(edge[:, 0] + fraction[:, None] * (edge[:, 1] - edge[:, 0]))

    quads = np.stack(
        [
            at(first, on_first, low),
            at(first, on_first, high),
            at(second, on_second, high),
            at(second, on_second, low),
        ],
        axis=1,
    )
    widths = np.sum(
        (quads[:, [3, 2]] - quads[:, [0, 1]]) * (axis[:, ::-1] * (-1, 1))[:, None], axis=2
    )
    sound = (high - low > _SHORTEST_M) & (widths.min(axis=1) > _THINNEST_M)
    order = np.lexsort(((low - high).round(4), widths.mean(axis=1).round(4)))
    order = order[sound[order]]
    return _without_rivals(outline, quads[order], axis[order])


def _without_rivals(outline: Polygon, quads: Array, axes: Array) -> Array:
    """Quads come thinnest first. Of two that cross the thinner wins; in line, the larger."""
    shapes = [Polygon(quad) for quad in quads]
    inside = grown(outline, 10 * _TOUCH_M)
    shapely.prepare(inside)
    kept = np.array([inside.covers(shape) for shape in shapes], bool)
    cores = [grown(shape, -10 * _TOUCH_M) for shape in shapes]
    for thinner, thicker in near_pairs(cores, cores):
        if thinner < thicker and kept[thinner] and kept[thicker]:
            in_line = abs(axes[thinner] @ axes[thicker]) > 0.7
            kept[
                thinner if in_line and shapes[thinner].area < shapes[thicker].area else thicker
            ] = False
    return np.asarray(quads[kept])


def _meeting_point(tips: Array, outward: Array, weights: Array, region: BaseGeometry) -> Array:
    """The point nearest to all the centre lines; along parallel ones, the junction's middle."""
    middle = tips.mean(axis=0) if region.is_empty else np.array(centre_of(region))
    normals = outward[:, ::-1] * (-1, 1)
    offsets = np.sum(normals * (tips - middle), axis=1)
    inverse = np.linalg.pinv((normals.T * weights) @ normals, rcond=0.005, hermitian=True)
    node = middle + inverse @ (normals.T * weights) @ offsets
    reach_m = np.linalg.norm(tips - middle, axis=1).max() + weights.max()
    return np.asarray(node if math.dist(node, middle) <= reach_m else middle)


def _room_m(tip: Array, outward: Array, region: BaseGeometry) -> float:
    """How far a centre line can run on before it leaves the junction."""
    if region.is_empty:
        return 0.0
    ray = LineString([tip, tip + outward * region.length])
    inside = lines_of(ray.intersection(grown(region, 3 * _TOUCH_M)))
    return max(
        (line.length for line in inside if line.distance(shapely.Point(tip)) < _TOUCH_M),
        default=0.0,
    )


def _as_one_strip(outline: Polygon) -> Skeleton:
    """An outline with no parallel faces is a wall only if it fills most of its rectangle."""
    axis, width_m = long_axis(outline)
    if width_m > THICKEST_WALL_M or outline.area < 0.5 * width_m * axis.length:
        return Skeleton(())
    start, end = shapely.get_coordinates(axis)
    return Skeleton(
        (Strip(rounded(start), rounded(end), outline.area / axis.length, (0.0, axis.length)),)
    )


def _connected(skeleton: Skeleton) -> Skeleton:
    """Keep the largest part, should a hairline of outline have been all that held the others."""
    every = skeleton.strips + skeleton.links
    index: dict[Point, int] = {}
    ends = [
        (index.setdefault(s.start, len(index)), index.setdefault(s.end, len(index))) for s in every
    ]
    areas = [math.dist(s.start, s.end) * s.thickness_m for s in skeleton.strips]
    parts = [set(nodes) for nodes in components(len(index), ends)]
    kept = max(
        parts,
        key=lambda nodes: sum(a for a, (n, _) in zip(areas, ends, strict=False) if n in nodes),
    )
    return replace(
        skeleton,
        strips=tuple(s for s in skeleton.strips if index[s.start] in kept and s.start != s.end),
        links=tuple(s for s in skeleton.links if index[s.start] in kept),
    )
