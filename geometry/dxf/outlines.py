"""Areas from the many ways of drawing them: outlines, hatches, wide lines and loose lines."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import reduce

import numpy as np
import shapely
from shapely import LineString, Polygon
from shapely.geometry.base import BaseGeometry

from ...common.graph import components
from ...common.types import Array
from ..shapes import clusters, filled, grown, near_pairs, polygons_of, thickest_m, united
from ..strokes import Stroke

_SNAP_M = 0.002
_SAME_SHAPE = 0.02  # of the area, for two shapes to be one drawn twice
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
    return [
        Outline(LineString(ends), (stroke.handle,), stroke.layer)
        for stroke in strokes
        for ends in np.stack([stroke.points[:-1], stroke.points[1:]], axis=1)
        if np.linalg.norm(ends[1] - ends[0]) > _SNAP_M
    ]


def without_copies(outlines: Sequence[Outline]) -> list[Outline]:
    """An outline and its hatch, or a shape drawn twice, count once."""
    shapes = [outline.shape for outline in outlines]
    same = [
        (i, j)
        for i, j in near_pairs(shapes, shapes)
        if i < j
        and abs(shapes[i].area - shapes[j].area) < _SAME_SHAPE * shapes[i].area
        and shapes[i].symmetric_difference(shapes[j]).area < _SAME_SHAPE * shapes[i].area
    ]
    groups = [[outlines[i] for i in group] for group in components(len(outlines), same)]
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


def faces_of(
    lines: Sequence[Outline], *, thin: bool = False
) -> tuple[list[Outline], list[Outline]]:
    """The areas that loose lines enclose, and the lines that are left over.

    With `thin`, the open ends of double lines are closed, and rooms are not areas.
    """
    if not lines:
        return [], []
    ends = _snapped(shapely.get_coordinates([line.shape for line in lines])).reshape(-1, 2, 2)
    ends = ends[np.any(ends[:, 0] != ends[:, 1], axis=1)]
    along = (ends[:, 1] - ends[:, 0]) / np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1)[:, None]
    # A little overshoot makes a line that stops just short of another cross it.
    overshoots = [
        np.stack([ends[:, k], ends[:, k] + sign * _SNAP_M * along], axis=1)
        for k, sign in ((0, -1), (1, 1))
    ]
    network = np.concatenate([ends, *overshoots, *([_end_caps(ends, along)] if thin else [])])
    noded = shapely.union_all([LineString(piece) for piece in network])
    faces = polygons_of(shapely.polygonize(list(shapely.get_parts(noded))))
    faces = [face for face in faces if face.area > _SNAP_M * face.length]
    if thin:
        faces = [face for face in faces if thickest_m(face) <= DOUBLE_LINE_M[1]]
        shafts = united(Polygon(hole) for face in faces for hole in face.interiors)
        faces = [face for face in faces if not (shafts.covers(face) and not face.interiors)]
    drawn_by: dict[int, list[Outline]] = {}
    used = set()
    for f, n in near_pairs(faces, [line.shape for line in lines], _SNAP_M):
        if grown(faces[f], 2 * _SNAP_M).intersection(lines[n].shape).length > 5 * _SNAP_M:
            drawn_by.setdefault(f, []).append(lines[n])
            used.add(n)
    found = [merged(group, faces[f]) for f, group in drawn_by.items()]
    return found, [line for n, line in enumerate(lines) if n not in used]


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
    snapped = points.copy()
    for group in clusters([shapely.Point(point) for point in points], _SNAP_M):
        snapped[group] = points[group].mean(axis=0)
    return snapped


def _end_caps(ends: Array, along: Array) -> Array:
    """Lines across pairs of loose ends that lie side by side and are nearest to each other."""
    tips = ends.reshape(-1, 2)
    outward = np.stack([-along, along], axis=1).reshape(-1, 2)
    points = [shapely.Point(tip) for tip in tips]
    # An end is loose unless another line meets it; a copy of its own line does not count.
    held = {
        tip
        for tip, line in near_pairs(points, [LineString(piece) for piece in ends], _SNAP_M)
        if abs(along[line] @ outward[tip]) < 0.999
        or np.max((ends[line] - tips[tip]) @ outward[tip]) > _SNAP_M
    }
    loose = [tip for tip in range(len(tips)) if tip not in held]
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
