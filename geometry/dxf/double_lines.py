"""Walls drawn as loose lines: those whose lines do not close, and the windows among them."""

from collections.abc import Sequence

import numpy as np
import shapely
from shapely import Polygon

from ...common.graph import components
from ...common.types import Array
from ..shapes import long_axis, near_pairs, polygons_of, united
from .measures import as_points
from .outlines import DOUBLE_LINE_M, Outline, joined, lines_on, merged

_PARALLEL = 0.01  # the sine of the angle
_ON_M = 0.005
_WINDOW_M = (0.4, 6.0)  # its width along the wall
_JAMB_M = 0.3  # so much wall goes on past each end of a window


def paired(lines: Sequence[Outline]) -> tuple[list[Outline], list[Outline]]:
    """Strips between straight lines that face each other, nearest first, and what is left."""
    shapes = [line.shape for line in lines]
    ends = [shapely.get_coordinates(shape)[[0, -1]] for shape in shapes]
    facing = [
        (*found, i, j)
        for i, j in near_pairs(shapes, shapes, DOUBLE_LINE_M[1])
        if i < j and (found := _facing(ends[i], ends[j]))
    ]
    corners = shapely.STRtree(shapes)
    strips: list[Outline] = []
    taken: dict[int, list[Polygon]] = {}
    for _, strip, i, j in sorted(facing, key=lambda found: found[0]):
        used = united(taken.get(i, []) + taken.get(j, []))
        if used.buffer(_ON_M).intersection(strip.exterior).length < strip.length / 4:
            for n in (i, j):
                taken.setdefault(n, []).append(strip)
            shape = united([strip, *_round_corners(strip, shapes[i], shapes[j], corners)])
            strips.append(merged([lines[i], lines[j]], shape))
    return strips, lines_on([strip.shape for strip in strips], lines, _ON_M)[1]


def _facing(first: Array, second: Array) -> tuple[float, Polygon] | None:
    """The gap and the rectangle between two parallel lines, over the length that they share."""
    length = float(np.linalg.norm(first[1] - first[0]))
    along = (first[1] - first[0]) / length
    across = np.array([-along[1], along[0]])
    places, gaps = (second - first[0]) @ along, (second - first[0]) @ across
    start, end, gap = max(places.min(), 0.0), min(places.max(), length), float(gaps.mean())
    parallel = np.ptp(gaps) <= _PARALLEL * np.ptp(places)
    if not parallel or not DOUBLE_LINE_M[0] <= abs(gap) <= min(DOUBLE_LINE_M[1], end - start):
        return None
    corners = np.array([(start, 0.0), (end, 0.0), (end, gap), (start, gap)])
    return abs(gap), Polygon(first[0] + corners @ np.array([along, across]))


def _round_corners(
    strip: Polygon, first: shapely.Geometry, second: shapely.Geometry, lines: shapely.STRtree
) -> list[Polygon]:
    """Where one face turns a corner and the other goes on, the wall goes on to the next face."""
    a, b, c, d = shapely.get_coordinates(strip)[:4]
    along = (b - a) / np.linalg.norm(b - a)
    pieces = []
    for inner, outer, line, way in (
        (d, a, first, -along), (c, b, first, along), (a, d, second, -along), (b, c, second, along),
    ):  # fmt: skip
        turns = len(lines.query(shapely.Point(inner), "dwithin", distance=_ON_M)) > 1
        beyond = float(((shapely.get_coordinates(line) - outer) @ way).max())
        if turns and beyond > _ON_M:
            ray = shapely.LineString([inner + 2 * _ON_M * way, inner + DOUBLE_LINE_M[1] * way])
            met = lines.geometries[lines.query(ray, "dwithin", distance=_ON_M)]
            reach = min([beyond, *shapely.distance(shapely.Point(inner), met).tolist()])
            if reach <= DOUBLE_LINE_M[1]:
                pieces.append(Polygon([inner, outer, outer + reach * way, inner + reach * way]))
    return pieces


def without_windows(faces: Sequence[Outline]) -> tuple[list[Outline], list[Outline]]:
    """The walls, and the windows: strips of one length, side by side between jambs."""
    strips = {}
    for n, face in enumerate(faces):
        axis, width_m = long_axis(face.shape)
        whole = face.shape.area > 0.95 * axis.length * width_m
        if whole and _WINDOW_M[0] <= axis.length <= _WINDOW_M[1]:
            strips[n] = axis
    numbers, axes = list(strips), list(strips.values())
    alongside = [
        (i, j)
        for i, j in near_pairs(axes, axes, DOUBLE_LINE_M[1] / 2)
        if i < j
        and abs(axes[i].length - axes[j].length) < 2 * _ON_M
        and faces[numbers[i]].shape.dwithin(faces[numbers[j]].shape, 2 * _ON_M)
        and axes[i].centroid.distance(axes[j].centroid) < axes[i].distance(axes[j]) + 2 * _ON_M
    ]
    tree = shapely.STRtree([face.shape for face in faces])
    windows: set[int] = set()
    for group in components(len(axes), alongside):
        if len(group) > 1 and _between_jambs([axes[n] for n in group], tree):
            windows.update(numbers[n] for n in group)
    return [f for n, f in enumerate(faces) if n not in windows], joined([faces[n] for n in windows])


def _between_jambs(axes: Sequence[shapely.LineString], faces: shapely.STRtree) -> bool:
    ends = np.array([shapely.get_coordinates(axis) for axis in axes])
    beyond = ends + (ends - ends[:, ::-1]) * _JAMB_M / axes[0].length
    inside = faces.query(as_points(beyond.reshape(-1, 2)), "intersects")[0]
    return len(set(inside.tolist())) == 2 * len(axes)


def sills_among(faces: Sequence[Outline], piers: Sequence[Outline]) -> list[Outline]:
    """Where the walls are mostly outlines, short faces from pier to pier are windows."""
    if sum(face.shape.area for face in faces) >= sum(pier.shape.area for pier in piers):
        return []
    short = [face for face in faces if long_axis(face.shape)[0].length <= _WINDOW_M[1]]
    jambs: dict[int, list[Outline]] = {}
    for n, pier in near_pairs([f.shape for f in short], [p.shape for p in piers], 4 * _ON_M):
        jambs.setdefault(n, []).append(piers[pier])
    return [short[n] for n, touched in jambs.items() if _spans(short[n], touched)]


def _spans(face: Outline, piers: Sequence[Outline]) -> bool:
    """It meets piers at two places, and one of them goes on in line with it."""
    contact = face.shape.buffer(4 * _ON_M).intersection(united(pier.shape for pier in piers))
    axis = long_axis(face.shape)[0]
    ends = shapely.get_coordinates(axis)
    beyond = shapely.MultiPoint(ends + (ends - ends[::-1]) * _JAMB_M / axis.length)
    in_line = any(pier.shape.intersects(beyond) for pier in piers)
    return len(polygons_of(contact)) > 1 and in_line
