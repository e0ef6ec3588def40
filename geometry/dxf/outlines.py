"""Areas from the many ways of drawing them: outlines, hatches, wide lines and loose lines."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import reduce
from itertools import pairwise

import numpy as np
import shapely
from shapely import LineString, Polygon
from shapely.geometry.base import BaseGeometry

from ...common.types import Array
from ..shapes import (
    clusters,
    copies_among,
    filled,
    grown,
    lines_of,
    near_pairs,
    polygons_of,
    united,
)
from ..strokes import Stroke
from .measures import as_lines, as_points

_SNAP_M = 0.002
_SAME_SHAPE = 0.02  # of the area, for two shapes to be one drawn twice
_LONGEST_SHAFT_M = 8.0  # round its edge
DOUBLE_LINE_M = (0.05, 0.8)  # how far apart the two faces of a member may be drawn


@dataclass(frozen=True, eq=False)
class Outline:
    shape: BaseGeometry
    handles: tuple[str, ...]
    layer: str


def merged(outlines: Sequence[Outline], shape: BaseGeometry | None = None) -> Outline:
    """One outline for several; its shape is their union unless another is given."""
    handles = tuple(sorted({handle for outline in outlines for handle in outline.handles}))
    shape = united(outline.shape for outline in outlines) if shape is None else shape
    return Outline(shape, handles, min(outline.layer for outline in outlines))


def areas_of(strokes: Iterable[Stroke]) -> list[Outline]:
    """What closed lines and hatches enclose; a hatch's islands are holes."""
    found = []
    for stroke in strokes:
        if stroke.kind in ("closed", "fill"):
            shape = reduce(BaseGeometry.symmetric_difference, map(filled, stroke.runs))
            found += [Outline(p, (stroke.handle,), stroke.layer) for p in polygons_of(shape)]
    return found


def lines_in(strokes: Iterable[Stroke]) -> list[Outline]:
    """The straight pieces of the strokes."""
    pieces = [
        (ends, stroke) for stroke in strokes for ends in pairwise(_thinned(stroke.points.tolist()))
    ]
    lines = as_lines(np.array([ends for ends, _ in pieces]))
    return [Outline(line, (s.handle,), s.layer) for line, (_, s) in zip(lines, pieces, strict=True)]


def _thinned(points: list[list[float]]) -> list[list[float]]:
    """Without the points that snapping would run together, as on a small fillet."""
    kept = points[:1]
    for point in points[1:]:
        if math.dist(point, kept[-1]) > 2 * _SNAP_M:
            kept.append(point)
    return [*kept[:-1], points[-1]] if len(kept) > 1 else []


def without_copies(outlines: Sequence[Outline]) -> list[Outline]:
    """An outline and its hatch, or a shape drawn twice, count once."""
    copies = copies_among([outline.shape for outline in outlines], _SAME_SHAPE)
    groups = [[outlines[i] for i in group] for group in copies]
    return [merged(group, min((o.shape for o in group), key=lambda s: s.area)) for group in groups]


def with_holes(outlines: Sequence[Outline]) -> list[Outline]:
    """An outline strictly inside another is a hole in it, and one inside that is solid again."""
    shapes = [outline.shape for outline in outlines]
    inside = [
        (i, j) for i, j in near_pairs(shapes, shapes) if shapes[j].contains_properly(shapes[i])
    ]
    depths = np.bincount([i for i, _ in inside], minlength=len(shapes))
    holes: dict[int, list[Outline]] = {}
    for i, j in inside:
        if depths[i] == depths[j] + 1:
            holes.setdefault(j, []).append(outlines[i])
    return [
        merged(
            [outline, *holes.get(j, [])],
            outline.shape.difference(united(h.shape for h in holes.get(j, []))),
        )
        for j, outline in enumerate(outlines)
        if depths[j] % 2 == 0
    ]


def without_covered(outlines: Sequence[Outline]) -> list[Outline]:
    """An outline that others cover, such as one piece of a wall's hatch, lends them its ids."""
    kept = dict(enumerate(outlines))
    shapes = [outline.shape for outline in outlines]
    over: dict[int, list[int]] = {}
    for i, j in near_pairs(shapes, shapes):
        if i != j and not shapes[i].touches(shapes[j]):
            over.setdefault(i, []).append(j)
    for i in sorted(over, key=lambda n: shapes[n].area):
        slack = _SAME_SHAPE * shapes[i].area
        hosts = [j for j in over[i] if j in kept and shapes[i].intersection(shapes[j]).area > slack]
        if hosts and shapes[i].difference(united(shapes[j] for j in hosts)).area < slack:
            for j in hosts:
                kept[j] = replace(merged([kept[j], kept[i]], shapes[j]), layer=kept[j].layer)
            del kept[i]
    return list(kept.values())


def is_thinner(shape: BaseGeometry, thickness_m: float) -> bool:
    """No circle of this diameter fits inside."""
    return shape.buffer(-thickness_m / 2 - 1e-6, quad_segs=2).is_empty


def faces_of(
    lines: Sequence[Outline], *, thin: bool = False
) -> tuple[list[Outline], list[Outline]]:
    """The areas that loose lines enclose, and the lines, or parts of lines, that are left over.

    With `thin`, the open ends of double lines are closed, and rooms are not areas.
    """
    ends = _snapped(shapely.get_coordinates([line.shape for line in lines])).reshape(-1, 2, 2)
    ends = ends[np.any(ends[:, 0] != ends[:, 1], axis=1)]
    if not len(ends):
        return [], list(lines)
    along = (ends[:, 1] - ends[:, 0]) / np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1)[:, None]
    # A little overshoot makes a line that stops just short of another cross it.
    overshoots = [
        np.stack([ends[:, k], ends[:, k] + sign * _SNAP_M * along], axis=1)
        for k, sign in ((0, -1), (1, 1))
    ]
    caps = [_end_caps(ends, along)] if thin else []
    network = np.concatenate([ends, *overshoots, _splices(ends, along), *caps])
    noded = shapely.node(shapely.MultiLineString(as_lines(network)))
    faces = polygons_of(shapely.polygonize(list(shapely.get_parts(noded))))
    faces = [face for face in faces if face.area > _SNAP_M * face.length]
    if thin:
        faces = _without_shafts([face for face in faces if is_thinner(face, DOUBLE_LINE_M[1])])
    drawn_by, left = lines_on(faces, lines, 2 * _SNAP_M)
    return [merged(group, faces[f]) for f, group in drawn_by.items()], left


def lines_on(
    areas: Sequence[BaseGeometry], lines: Sequence[Outline], reach_m: float
) -> tuple[dict[int, list[Outline]], list[Outline]]:
    """The lines that run on or in each area, and what is left of all the lines."""
    reaches = [grown(area, reach_m) for area in areas]
    shapely.prepare(reaches)
    rest = [line.shape for line in lines]
    on: dict[int, list[Outline]] = {}
    for a, n in near_pairs(reaches, rest):
        whole = lines[n].shape
        if reaches[a].covers(whole):
            rest[n] = LineString()
        else:
            nearby = shapely.clip_by_rect(reaches[a], *grown(whole, reach_m).bounds)
            nearby = nearby if nearby.is_valid else reaches[a]
            if nearby.intersection(whole).length <= 3 * reach_m:
                continue
            rest[n] = rest[n].difference(nearby)
        on.setdefault(a, []).append(lines[n])
    return on, [
        replace(line, shape=part)
        for line, shape in zip(lines, rest, strict=True)
        for part in lines_of(shape)
        if part is line.shape or part.length > 3 * reach_m
    ]


def _without_shafts(faces: Sequence[Polygon]) -> list[Polygon]:
    """A duct or a cupboard is as narrow as a thick wall, but has thinner walls all round it."""
    widths = [2 * face.area / face.length for face in faces]
    holes = [Polygon(hole) for face in faces for hole in face.interiors]
    shafts = {
        f
        for f, h in near_pairs(faces, holes)
        if not faces[f].interiors and holes[h].covers(faces[f])
    }
    small = [f for f, face in enumerate(faces) if face.length < _LONGEST_SHAFT_M]
    walled = dict.fromkeys(small, 0.0)
    for n, other in near_pairs([faces[f] for f in small], faces, 1e-6):
        if DOUBLE_LINE_M[0] < widths[other] < widths[small[n]] / 2:
            walled[small[n]] += faces[small[n]].intersection(faces[other]).length
    shafts |= {f for f, length in walled.items() if length > 0.9 * faces[f].length}
    return [face for f, face in enumerate(faces) if f not in shafts]


def joined(outlines: Sequence[Outline]) -> list[Outline]:
    """Outlines that overlap or share an edge, as one."""
    return [
        merged([outlines[i] for i in group])
        for group in clusters([o.shape for o in outlines], 1e-6)
    ]


def widened(line: Outline, width_m: float) -> Outline:
    shape = line.shape.buffer(width_m / 2, cap_style="flat", join_style="mitre")
    return replace(line, shape=shape)


def _snapped(points: Array) -> Array:
    distinct, index = np.unique(points, axis=0, return_inverse=True)
    for group in clusters(as_points(distinct), _SNAP_M):
        if len(group) > 1:
            distinct[group] = distinct[group].mean(axis=0)
    return np.asarray(distinct[index.ravel()])


def _splices(ends: Array, along: Array) -> Array:
    """A tick across each end that overlaps a line in line with its own: rounding may part them."""
    tips = ends.reshape(-1, 2)
    tip, line = np.array(near_pairs(as_points(tips), as_lines(ends), _SNAP_M)).T
    in_line = np.abs(np.sum(along[line] * along[tip // 2], axis=1)) > 0.999
    shared = np.all(ends[line] == tips[tip, None], axis=2).any(axis=1)
    lapped = np.unique(tip[in_line & ~shared])
    across = _SNAP_M * along[lapped // 2, ::-1] * (-1, 1)
    return np.stack([tips[lapped] - across, tips[lapped] + across], axis=1)


def _end_caps(ends: Array, along: Array) -> Array:
    """Lines across pairs of loose ends that lie side by side and are nearest to each other."""
    tips = ends.reshape(-1, 2)
    outward = np.stack([-along, along], axis=1).reshape(-1, 2)
    points = as_points(tips)
    # An end is loose unless another line meets it; a copy of its own line does not count.
    tip, line = np.array(near_pairs(points, as_lines(ends), _SNAP_M)).T
    across = np.abs(np.sum(along[line] * outward[tip], axis=1)) < 0.999
    beyond = np.sum((ends[line] - tips[tip, None]) * outward[tip, None], axis=2).max(axis=1)
    loose = np.setdiff1d(np.arange(len(tips)), tip[across | (beyond > _SNAP_M)]).tolist()
    nearest: dict[int, tuple[float, int]] = {}
    for a, b in near_pairs(
        [points[i] for i in loose], [points[i] for i in loose], DOUBLE_LINE_M[1]
    ):
        i, j = loose[a], loose[b]
        gap = tips[j] - tips[i]
        distance = float(np.linalg.norm(gap))
        if (
            distance >= DOUBLE_LINE_M[0]
            and outward[i] @ outward[j] > 0.95
            and abs(gap @ outward[i]) < 0.7 * distance
        ):
            nearest[i] = min(nearest.get(i, (np.inf, j)), (distance, j))
    pairs = [
        (i, j) for i, (_, j) in nearest.items() if i < j and j in nearest and nearest[j][1] == i
    ]
    return tips[np.array(pairs, np.intp).reshape(-1, 2)]
