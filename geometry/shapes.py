"""Small operations on shapely geometry that several readers and extractors need."""

import math
from collections.abc import Iterable, Sequence
from typing import cast

import numpy as np
import shapely
from shapely import LineString, Polygon, STRtree
from shapely.geometry.base import BaseGeometry

from ..common.graph import components
from ..common.types import Array, Point

EMPTY = Polygon()
DECIMALS = 7
SHORTEST_PYLON_M = 1.0
_SPECK_M2 = 1e-6
_ROUNDING_M = 1e-9


def polygons_of(shape: BaseGeometry) -> list[Polygon]:
    """Its polygons, without specks, lines and points."""
    if isinstance(shape, Polygon):
        return [shape] if shape.area > _SPECK_M2 else []
    return [polygon for part in getattr(shape, "geoms", ()) for polygon in polygons_of(part)]


def lines_of(shape: BaseGeometry) -> list[LineString]:
    if isinstance(shape, LineString):
        return [] if shape.is_empty else [shape]
    return [line for part in getattr(shape, "geoms", ()) for line in lines_of(part)]


def filled(ring: Array) -> BaseGeometry:
    """The valid area inside a ring, which may cross itself or have no area."""
    if len(ring) < 3:
        return EMPTY
    return mended(cast(Polygon, shapely.polygons(ring)))


def mended(shape: BaseGeometry) -> BaseGeometry:
    return shape if shape.is_valid else united(polygons_of(shapely.make_valid(shape)))


def united(shapes: Iterable[BaseGeometry]) -> BaseGeometry:
    listed = list(shapes)
    if len(listed) < 2:
        return listed[0] if listed else EMPTY
    return shapely.union_all(listed)


def grown(shape: BaseGeometry, distance_m: float) -> BaseGeometry:
    """Offset with sharp corners; a negative distance shrinks."""
    return shape.buffer(distance_m, join_style="mitre", cap_style="square")


def welded(shapes: Iterable[BaseGeometry], gap_m: float) -> BaseGeometry:
    """The union, with gaps up to `gap_m` closed. No part's rounding depends on the other parts."""
    originals = list(shapes)
    swollen = [grown(shape, gap_m / 2) for shape in originals]
    polygons = []
    for group in clusters(swollen):
        closed = grown(united(swollen[n] for n in group), -gap_m / 2)
        plain = united(originals[n] for n in group)
        # Closing gaps can only add area; at a hairline spike the library's offset may lose it all.
        polygons += polygons_of(closed if closed.area > 0.999 * plain.area else plain)
    return polygons[0] if len(polygons) == 1 else shapely.MultiPolygon(polygons)


def near_pairs(
    first: Sequence[BaseGeometry], second: Sequence[BaseGeometry], distance_m: float = 0.0
) -> list[tuple[int, int]]:
    """The indices of the shapes that come within a distance of each other, in rising order."""
    if not len(first) or not len(second):
        return []
    reach_m = max(distance_m, _ROUNDING_M)  # or shapes that share an edge may be missed
    found = STRtree(second).query(np.array(first, object), "dwithin", distance=reach_m)
    return sorted(zip(found[0].tolist(), found[1].tolist(), strict=True))


def clusters(shapes: Sequence[BaseGeometry], distance_m: float = 0.0) -> list[list[int]]:
    return components(len(shapes), near_pairs(shapes, shapes, distance_m))


def copies_among(shapes: Sequence[BaseGeometry], share: float) -> list[list[int]]:
    """Groups of shapes that differ by less than this share of their area."""
    same = [
        (i, j)
        for i, j in near_pairs(shapes, shapes)
        if i < j
        and abs(shapes[i].area - shapes[j].area) < share * shapes[i].area
        and shapes[i].symmetric_difference(shapes[j]).area < share * shapes[i].area
    ]
    return components(len(shapes), same)


def centre_of(shape: BaseGeometry) -> Point:
    centroid = shape.centroid
    return centroid.x, centroid.y


def rounded(xy: Sequence[float] | Array) -> Point:
    """To a tenth of a micrometre, so that equal drawings give equal points."""
    return round(float(xy[0]), DECIMALS) + 0.0, round(float(xy[1]), DECIMALS) + 0.0


def points_of(shape: BaseGeometry) -> tuple[Point, ...]:
    return tuple((x, y) for x, y in shapely.get_coordinates(shape).tolist())


def rings_of(shape: BaseGeometry) -> list[tuple[Point, ...]]:
    """Unclosed rings: counter-clockwise round material and clockwise round holes."""
    oriented = [shapely.orient_polygons(polygon) for polygon in polygons_of(shape)]
    return [points_of(ring)[:-1] for p in oriented for ring in (p.exterior, *p.interiors)]


def long_axis(shape: BaseGeometry) -> tuple[LineString, float]:
    """The centre line and the width of the smallest rectangle round a shape."""
    corners = _tightest_corners(shape)
    if len(corners) < 4:
        return LineString([corners[0], corners[-1]]), 0.0
    sides = math.dist(corners[0], corners[1]), math.dist(corners[1], corners[2])
    a, b, c, d = corners[:4] if sides[0] >= sides[1] else corners[1:]
    return shapely.linestrings([(a + d) / 2, (b + c) / 2]), min(sides)


def size_of(shape: BaseGeometry) -> tuple[float, float]:
    """The length and the width of the smallest rectangle round a shape."""
    corners = shapely.get_coordinates(shape).tolist()
    if not _is_rectangle(corners):
        corners = _tightest_corners(shape).tolist()
    if len(corners) < 4:
        return math.dist(corners[0], corners[-1]), 0.0
    sides = math.dist(corners[0], corners[1]), math.dist(corners[1], corners[2])
    return max(sides), min(sides)


def is_pylon(length_m: float, width_m: float) -> bool:
    """Whether a section is a wall's rather than a column's."""
    return length_m > max(4 * width_m, SHORTEST_PYLON_M) + 1e-3


def _is_rectangle(ring: Sequence[Point]) -> bool:
    """Its diagonals are equal and halve each other."""
    if len(ring) != 5:
        return False
    a, b, c, d, _ = ring
    skew_m = math.hypot(a[0] + c[0] - b[0] - d[0], a[1] + c[1] - b[1] - d[1])
    return ring[4] == a and skew_m + abs(math.dist(a, c) - math.dist(b, d)) < 10 * _ROUNDING_M


def _tightest_corners(shape: BaseGeometry) -> Array:
    # The library's rectangle loses precision far from the origin.
    points = shapely.get_coordinates(shape)
    line = shapely.linestrings(np.concatenate([points, points[:1]]) - points[0])
    return np.asarray(shapely.get_coordinates(shapely.oriented_envelope(line)) + points[0])


def thickest_m(polygon: BaseGeometry) -> float:
    """The diameter of the largest circle inside, to about a hundredth."""
    parts = polygons_of(polygon)
    if not parts:
        return 0.0
    area = parts[0] if len(parts) == 1 else shapely.MultiPolygon(parts)
    length_m, width_m = size_of(area)
    if area.area > 0.999 * length_m * width_m:
        return width_m
    # By halving: the library's own search takes long on a shape that is long and thin.
    low_m, high_m = min(area.area / area.length, width_m), width_m
    while high_m > 1.005 * low_m:
        middle_m = math.sqrt(low_m * high_m)
        if area.buffer(-middle_m / 2, quad_segs=2).is_empty:
            high_m = middle_m
        else:
            low_m = middle_m
    return high_m
