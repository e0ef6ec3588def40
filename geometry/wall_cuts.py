"""What each wall is within one storey: the part that reaches the floor above, and its openings."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from shapely.geometry.base import BaseGeometry

from .model import Member, Prism, Storey
from .shapes import EMPTY, near_pairs, polygons_of, united

_REACH_M = 1.0  # a wall may stop this far below the next floor, under its slab or beam
_REACH_SHARE = 0.25  # or this share of a tall storey
_FOOT_M = 0.5  # and start this far above its own, on a slab or kerb


@dataclass(frozen=True)
class Opening:
    """A band of an opening. The bands of one wall do not overlap in height."""

    plan: BaseGeometry
    height_m: float


@dataclass(frozen=True)
class WallCut:
    """Pure geometry, so that equal storeys compare equal."""

    plan: BaseGeometry
    openings: tuple[Opening, ...] = ()
    solid_ratio: float = 1.0
    vent_block: bool = False


def cut_walls(walls: Sequence[Member], storey: Storey) -> list[WallCut]:
    """A wall that stops short of the floor above has an empty plan."""
    neighbours: dict[int, list[Prism]] = {}
    for n, other in near_pairs([wall.plan for wall in walls], [wall.plan for wall in walls]):
        if n != other:
            neighbours.setdefault(n, []).extend(walls[other].prisms)
    return [_cut(wall, storey, neighbours.get(n, [])) for n, wall in enumerate(walls)]


def _cut(wall: Member, storey: Storey, neighbours: list[Prism]) -> WallCut:
    bottom_m, top_m = storey.elevation_m, min(storey.top_m, wall.top_m)
    voids = [void for void in wall.voids if void.top_m > bottom_m and void.bottom_m < top_m]
    levels = {
        z for p in (*wall.prisms, *voids) for z in (p.bottom_m, p.top_m) if bottom_m < z < top_m
    }
    bands = [
        (low, high)
        for low, high in pairwise(sorted({bottom_m, top_m, *levels}))
        if high - low > 1e-3
    ]
    reach_m = storey.top_m - max(_REACH_M, _REACH_SHARE * storey.height_m)

    plan: BaseGeometry = EMPTY  # grows from the top down
    openings = []
    for low_m, high_m in reversed(bands):
        middle_m = (low_m + high_m) / 2
        body, holes = _at(wall.prisms, middle_m), _at(voids, middle_m)
        gap = plan.intersection(holes)
        if high_m > bottom_m + _FOOT_M and not body.covers(plan):
            # Nothing of this wall here, unless it stands on a lower tier of walls.
            gap = gap.union(plan.difference(body).difference(_at(neighbours, middle_m)))
        if parts := polygons_of(gap):
            openings.append(Opening(united(parts), round(high_m - low_m, 6)))
        if high_m >= reach_m:
            solid = body if holes.is_empty else body.difference(holes)
            if not plan.covers(solid):
                plan = solid if plan.is_empty else plan.union(solid)
    return WallCut(united(polygons_of(plan)), tuple(openings), wall.solid_ratio, wall.vent_block)


def _at(prisms: Sequence[Prism], elevation_m: float) -> BaseGeometry:
    return united(prism.plan for prism in prisms if prism.holds(elevation_m))
