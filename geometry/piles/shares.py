"""A group's outline, and each pile's share of the soil inside it and of its perimeter.

The outline is the union of the hulls of each pile with its linked neighbours, so it follows an
L or a ring. A pile owns what is nearer to its axis than to any other.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import shapely
from shapely import Polygon, STRtree
from shapely.geometry.base import BaseGeometry

from ...common.types import Array, Indices, Point
from ..shapes import grown, long_axis, polygons_of
from .sections import CrossSection

_LINK_SLACK_M = 0.001
_CELLS_AT_ONCE = 64
_SLIVER_M2 = 1e-6
_SAME_LINE_M = 0.002


@dataclass(frozen=True)
class Lattice:
    """A full rectangular grid, with at least two piles each way."""

    nx: int
    ny: int
    a_m: float
    b_m: float


@dataclass(frozen=True, eq=False)
class Shares:
    """About the group's first pile. Equal groups have one such object."""

    centres: Array
    sections: tuple[CrossSection, ...]
    outline: BaseGeometry
    cells: Sequence[BaseGeometry]
    areas_m2: Sequence[float]  # of soil: a cell less its pile
    perimeters_m: Sequence[float]

    def spread(self, offset_m: float) -> tuple[float, float]:
        """The rectangle with the area and the proportions of the outline, offset outwards."""
        wider = grown(self.outline, offset_m)
        axis, width_m = long_axis(wider)
        scale = math.sqrt(wider.area / (axis.length * width_m))
        return axis.length * scale, width_m * scale

    @cached_property
    def lattice(self) -> Lattice | None:
        section = self.sections[0]
        if len(self.sections) < 4 or any(other is not section for other in self.sections):
            return None
        if section.shape == "square":
            x, y = section.ring[1] - section.ring[0]
        elif section.shape == "round":
            x, y = self.centres[1 + np.linalg.norm(self.centres[1:], axis=1).argmin()]
        else:
            return None
        along = self.centres @ np.array([[x, -y], [y, x]]) / math.hypot(x, y)
        (nx, a_m), (ny, b_m) = (_even_lines(along[:, axis]) for axis in (0, 1))
        return Lattice(nx, ny, a_m, b_m) if nx * ny == len(along) and min(nx, ny) > 1 else None


def _even_lines(coordinates_m: Array) -> tuple[int, float]:
    """The number and the spacing of the lines that the piles stand on; none if they are uneven."""
    gaps_m = np.diff(np.sort(coordinates_m))
    gaps_m = gaps_m[gaps_m > _SAME_LINE_M]
    if not len(gaps_m) or np.ptp(gaps_m) > _SAME_LINE_M:
        return 0, 0.0
    return len(gaps_m) + 1, round(float(np.ptp(coordinates_m)) / len(gaps_m), 5)


def links_of(centres: Array, sections: Sequence[CrossSection], spacing: float) -> Indices:
    """Two rows: the piles within `spacing` sides of each other, both ways, and each with itself."""
    reach_m = spacing * np.array([section.size_m for section in sections]) + _LINK_SLACK_M
    pairs = _within(centres, reach_m)
    codes = np.unique([pairs[0] * len(centres) + pairs[1], pairs[1] * len(centres) + pairs[0]])
    return np.array(np.divmod(codes, len(centres)))


def shares_of(centres: Array, sections: tuple[CrossSection, ...], spacing: float) -> Shares:
    """`centres` are near the origin."""
    if len(sections) == 1:
        face = sections[0].at(centres[0])
        return Shares(centres, sections, face, (face,), (0.0,), (sections[0].perimeter_m,))
    outline = _outline(centres, sections, links_of(centres, sections, spacing))
    # No point of a hull is further than this from the nearest of its piles.
    size_m = max(section.size_m for section in sections)
    reach_m = (spacing * size_m + _LINK_SLACK_M) / math.sqrt(2) + size_m
    cells = np.array(list(_cells(centres, reach_m)), object)
    inside, edges = (_cut(cells, centres, shape) for shape in (outline, outline.boundary))
    areas_m2 = shapely.area(inside) - [section.area_m2 for section in sections]
    return Shares(
        centres, sections, outline, list(inside), areas_m2.tolist(), shapely.length(edges).tolist()
    )


def _within(centres: Array, distance_m: Array | float) -> Indices:
    points = np.asarray(shapely.points(centres), object)
    return STRtree(points).query(points, "dwithin", distance=distance_m)


def _rows(pairs: Indices) -> list[Indices]:
    """The second of each pair, by the first, which must be in rising order."""
    return np.split(pairs[1], np.flatnonzero(np.diff(pairs[0])) + 1)


def _outline(centres: Array, sections: Sequence[CrossSection], links: Indices) -> BaseGeometry:
    hulls = [
        shapely.LineString(
            np.concatenate([sections[n].ring + centres[n] for n in star])
        ).convex_hull
        for star in dict.fromkeys(tuple(row.tolist()) for row in _rows(links))
    ]
    (whole,) = polygons_of(shapely.union_all(hulls))
    holes = [hole for hole in whole.interiors if Polygon(hole).area > _SLIVER_M2]
    return Polygon(whole.exterior, holes).simplify(1e-9)


def _cells(centres: Array, reach_m: float) -> Iterator[BaseGeometry]:
    """Voronoi cells by clipping, which unlike a triangulation also serves one row of piles."""
    pairs = _within(centres, (1 + math.sqrt(2)) * reach_m)
    distances_m = np.linalg.norm(centres[pairs[1]] - centres[pairs[0]], axis=1)
    nearest_first = pairs[:, np.lexsort((distances_m, pairs[0]))]
    for centre, neighbours in zip(centres, _rows(nearest_first), strict=True):
        cell = [(x * reach_m, y * reach_m) for x, y in ((-1, -1), (1, -1), (1, 1), (-1, 1))]
        for dx, dy in (centres[neighbours[1:]] - centre).tolist():
            if dx * dx + dy * dy > 4 * max(x * x + y * y for x, y in cell):
                break
            cell = _clipped(cell, dx, dy)
        yield Polygon(np.array(cell) + centre).convex_hull


def _clipped(cell: list[Point], dx: float, dy: float) -> list[Point]:
    """The part of a convex cell that is nearer to the origin than to (dx, dy)."""
    beyond = [x * dx + y * dy - (dx * dx + dy * dy) / 2 for x, y in cell]
    kept = []
    for n, (x2, y2) in enumerate(cell):
        (x1, y1), before, here = cell[n - 1], beyond[n - 1], beyond[n]
        if (before > 0) != (here > 0):
            share = before / (before - here)
            kept.append((x1 + share * (x2 - x1), y1 + share * (y2 - y1)))
        if here <= 0:
            kept.append((x2, y2))
    return kept


def _cut(cells: Any, centres: Array, shape: BaseGeometry) -> Any:
    """Each cell's part of a shape. Halving the field keeps a long outline from costing n²."""
    if len(cells) <= _CELLS_AT_ONCE:
        return shapely.intersection(cells, shape)
    order = np.argsort(centres[:, np.ptp(centres, axis=0).argmax()], kind="stable")
    parts = np.empty(len(cells), object)
    for half in np.array_split(order, 2):
        window = shapely.box(*(shapely.total_bounds(cells[half]) + np.array([-1, -1, 1, 1])))
        parts[half] = _cut(cells[half], centres[half], _of_its_kind(shape, window))
    return parts


def _of_its_kind(shape: BaseGeometry, window: BaseGeometry) -> BaseGeometry:
    """The part within a window, without the lines or points where the two only touch."""
    part = shape.intersection(window)
    if not isinstance(part, shapely.GeometryCollection):
        return part
    kind = shapely.get_dimensions(shape)
    return shapely.union_all([p for p in part.geoms if shapely.get_dimensions(p) == kind])
