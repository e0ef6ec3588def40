"""Load areas: every point of a floor bears on the nearest support."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
import shapely
from shapely.errors import GEOSException
from shapely.geometry.base import BaseGeometry

from ..common.types import Array, Point
from .centre_lines import Network
from .diaphragms import Piece
from .model import Member
from .shapes import centre_of, polygons_of, rounded, united, welded
from .strips import skeleton_of

_SPACING_M = 0.5  # of the bearing points along a wall
_LONGEST_PANEL_M = 9.1
_FIRST_NEIGHBOURS = 8
_NUDGE_M = 1e-9  # takes four sites off one circle
Support = Piece | Member


@dataclass(frozen=True, eq=False)
class LoadAreas:
    """One floor, cut into a cell round each bearing point."""

    supports: tuple[Support | None, ...]  # of each point; None where a storey has no support
    points_m: Array
    cells: tuple[BaseGeometry, ...]

    @cached_property
    def areas_m2(self) -> Array:
        return np.array([cell.area for cell in self.cells])

    @cached_property
    def _points_of(self) -> dict[Support | None, list[int]]:
        grouped: dict[Support | None, list[int]] = {}
        for n, support in enumerate(self.supports):
            grouped.setdefault(support, []).append(n)
        return grouped

    def area_m2(self, support: Support) -> float:
        return float(self.areas_m2[self._points_of.get(support, [])].sum())

    def outlines(self) -> Iterator[tuple[Support, BaseGeometry]]:
        for support, points in self._points_of.items():
            if support is not None:
                area = united(self.cells[n] for n in points)
                yield support, area if len(points) == 1 else welded([area], 1e-4).simplify(0.005)


def load_areas(
    floor: BaseGeometry, pieces: Sequence[Piece], others: Sequence[tuple[Member, BaseGeometry]]
) -> LoadAreas:
    """`others` are the columns and walls outside the diaphragms, each with its plan."""
    owners: dict[Point, Support | None] = {}
    for piece in pieces:
        owners |= {point: piece for point in _bearing_points(piece.network) if point not in owners}
    for member, plan in others:
        points = [rounded(centre_of(plan))] if member.kind == "column" else _loose_wall_points(plan)
        owners |= {point: member for point in points if point not in owners}
    if floor.is_empty:
        return LoadAreas((), np.zeros((0, 2)), ())
    owners = {point: owners[point] for point in sorted(owners)} or {centre_of(floor): None}
    return LoadAreas(tuple(owners.values()), np.array(list(owners)), _cells(floor, tuple(owners)))


def _bearing_points(network: Network) -> Iterator[Point]:
    """A panel between two columns takes its floor through them, as the girders beside it do."""
    centres = {column.centre for column in network.columns}
    yield from (column.centre for column in network.columns)
    for run in network.runs:
        ends = list({point for line in run for point in (line.start, line.end)} & centres)
        length_m = sum(line.length_m for line in run if line.kind != "link")
        if not (len(ends) == 2 and length_m <= math.dist(*ends) <= _LONGEST_PANEL_M):
            yield from (
                p for line in run if line.kind != "link" for p in _along(line.start, line.end)
            )


def _loose_wall_points(plan: BaseGeometry) -> list[Point]:
    points = []
    for polygon in polygons_of(plan):
        strips = skeleton_of(polygon).strips if polygon.length > 4 * _SPACING_M else ()
        points += [p for s in strips for p in _along(s.start, s.end)] or [
            rounded(centre_of(polygon))
        ]
    return points


def _along(start: Point, end: Point) -> list[Point]:
    count = max(math.ceil(math.dist(start, end) / _SPACING_M - 1e-3), 1)
    fractions = (np.arange(count)[:, None] + 0.5) / count
    return [rounded(point) for point in start + fractions * np.subtract(end, start)]


@lru_cache(maxsize=4)  # equal storeys follow one another
def _cells(floor: BaseGeometry, points: tuple[Point, ...]) -> tuple[BaseGeometry, ...]:
    sites = np.array(points)
    nudged = sites + _NUDGE_M * np.sin(np.arange(sites.size) ** 2).reshape(-1, 2)
    found = _triangulated_cells(floor, sites) or _triangulated_cells(floor, nudged)
    cells = np.array(found or _clipped_cells(floor, sites), object)
    shapely.prepare(floor)
    crossing = ~shapely.contains(floor, cells)
    cells[crossing] = shapely.intersection(cells[crossing], floor)
    return tuple(cells)


def _triangulated_cells(floor: BaseGeometry, sites: Array) -> list[BaseGeometry]:
    """The library's Voronoi cells, or none if they fail their test.

    A grid of columns puts four sites on every circle, the worst case for a triangulation.
    """
    points = np.asarray(shapely.points(sites))
    try:
        diagram = shapely.voronoi_polygons(
            shapely.multipoints(points), extend_to=floor, ordered=True
        )
    except GEOSException:
        return []
    cells = shapely.convex_hull(shapely.get_parts(diagram))
    if len(cells) != len(sites):
        return []
    corners, owners = shapely.get_coordinates(cells, return_index=True)
    _, nearest_m = shapely.STRtree(points).query_nearest(
        shapely.points(corners), return_distance=True, all_matches=False
    )
    own_side = np.all(np.hypot(*(corners - sites[owners]).T) < nearest_m + 1e-7)
    whole = math.isclose(
        shapely.area(cells).sum(), shapely.area(shapely.envelope(diagram)), rel_tol=1e-9
    )
    return list(cells) if own_side and whole else []


def _clipped_cells(floor: BaseGeometry, sites: Array) -> list[BaseGeometry]:
    """Each clipped by the bisectors to its neighbours, nearest first: slow, but it cannot fail."""
    frame = shapely.get_coordinates(floor.envelope)[:-1].tolist()
    cells = []
    for site in sites:
        offsets = sites - site
        distances = np.hypot(*offsets.T)
        ring = [(x - site[0], y - site[1]) for x, y in frame]
        waiting, batch = np.argsort(distances)[1:], _FIRST_NEIGHBOURS
        while len(waiting) and ring:
            for dx, dy in offsets[waiting[:batch]].tolist():
                ring = _clipped(ring, dx, dy)
            waiting, batch = waiting[batch:], 1
            # Only a site whose bisector cuts off a corner of the cell can still change it.
            beyond = (
                offsets[waiting] @ np.reshape(ring, (-1, 2)).T - distances[waiting, None] ** 2 / 2
            )
            waiting = waiting[beyond.max(axis=1, initial=0) > 1e-9]
        cells.append(shapely.MultiPoint(np.add(ring, site)).convex_hull if ring else united([]))
    return cells


def _clipped(ring: list[Point], dx: float, dy: float) -> list[Point]:
    """The part of a convex ring round the origin that is nearer to it than to (dx, dy)."""
    half = (dx * dx + dy * dy) / 2
    kept = []
    for (x1, y1), (x2, y2) in zip(ring, ring[1:] + ring[:1], strict=True):
        first, second = x1 * dx + y1 * dy - half, x2 * dx + y2 * dy - half
        if first <= 0:
            kept.append((x1, y1))
        if (first < 0 < second) or (second < 0 < first):
            share = first / (first - second)
            kept.append((x1 + share * (x2 - x1), y1 + share * (y2 - y1)))
    return kept
