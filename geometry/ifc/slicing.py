"""Solids as their level sections. A Boolean operation on solids is then one on plans."""

from dataclasses import dataclass, replace
from itertools import pairwise
from typing import cast

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ...common.types import Array
from ..model import Prism
from ..shapes import EMPTY, polygons_of, united
from .meshes import Mesh

ALIGNED = 1e-5
_THINNEST_BAND_M = 0.02
_HAIRLINE_M = 2e-4
_MOST_BANDS = 40
_GABLE_STEP_M = 0.75
_SAME_AREA_SHARE = 1e-5


@dataclass(frozen=True, eq=False)
class HalfSpace:
    """What lies on the `inward` side of a plane, and within a `boundary` if there is one."""

    point: Array
    inward: Array
    boundary: "Solid | None" = None

    @property
    def upright(self) -> bool:
        return bool(abs(self.inward[2]) < ALIGNED)

    @property
    def level(self) -> bool:
        return bool(np.hypot(*self.inward[:2]) < ALIGNED)


@dataclass(frozen=True, eq=False)
class Clipped:
    whole: "Solid"
    removed: tuple["Solid | HalfSpace", ...]


Solid = Prism | Mesh | Clipped


def slices(solid: Solid, step_m: float | None = None) -> list[Prism]:
    """A prism between each two heights at which it changes; where it tapers, one every `step_m`."""
    if isinstance(solid, Prism):
        return [solid]
    corners = corners_of(solid)
    low, high = float(corners[:, 2].min()), float(corners[:, 2].max())
    heights = _heights(solid, corners)
    if step_m:
        heights = np.append(heights, np.arange(low, high, max(step_m, (high - low) / _MOST_BANDS)))
    inner = sorted(set(heights[(heights > low) & (heights < high)].round(6).tolist()))
    least_m = _THINNEST_BAND_M
    if len(inner) > 2 * _MOST_BANDS:
        least_m = max(least_m, (high - low) / _MOST_BANDS)
    levels = [low]
    for height in inner:
        if height - levels[-1] >= least_m and high - height > ALIGNED:
            levels.append(height)
    prisms: list[Prism] = []
    for bottom_m, top_m in pairwise([*levels, high]):
        parts = polygons_of(_cut(solid, bottom_m + 0.499 * (top_m - bottom_m)))
        # A cutter that is flush with a face leaves a hairline of rounding.
        plan = united(part for part in parts if part.area > _HAIRLINE_M / 2 * part.length)
        if prisms and prisms[-1].top_m == bottom_m and _same(prisms[-1].plan, plan):
            prisms[-1] = replace(prisms[-1], top_m=top_m)
        elif not plan.is_empty:
            prisms.append(Prism(plan, bottom_m, top_m))
    return prisms


def shadow(solid: Solid) -> tuple[Prism, bool]:
    """The prism that it fills in plan and height, and whether its faces are level."""
    if isinstance(solid, Prism):
        return solid, True
    if isinstance(solid, Mesh):
        plan, level = solid.shadow()
        heights = solid.points[:, 2]
        return Prism(plan, float(heights.min()), float(heights.max())), level
    whole, level = shadow(solid.whole)
    # Slices of a pitched slab would leave gaps, so only what goes right through it is taken out.
    removed = tuple(r for r in solid.removed if level or _is_upright(r))
    return _round(slices(Clipped(whole, removed)), whole), level


def hull(solid: Solid) -> Prism:
    """Its convex plan. Only square cuts by planes count: the rest change a girder little."""
    if isinstance(solid, Clipped):
        whole = hull(solid.whole)
        planes = [r for r in solid.removed if isinstance(r, HalfSpace) and (r.upright or r.level)]
        solid = _round(slices(Clipped(whole, tuple(planes))), whole) if planes else whole
    if isinstance(solid, Prism):
        return Prism(solid.plan.convex_hull, solid.bottom_m, solid.top_m)
    return hull_of(solid.points)


def hull_of(points: Array) -> Prism:
    heights = points[:, 2].tolist()
    line = cast(BaseGeometry, shapely.linestrings(points[:, :2]))
    return Prism(line.convex_hull, min(heights), max(heights))


def corners_of(solid: Solid) -> Array:
    """Before anything is cut away."""
    if isinstance(solid, Clipped):
        return corners_of(solid.whole)
    if isinstance(solid, Mesh):
        return solid.points
    plan = shapely.get_coordinates(solid.plan)
    heights = np.repeat([solid.bottom_m, solid.top_m], len(plan))
    return np.column_stack([np.concatenate([plan, plan]), heights])


def _round(prisms: list[Prism], whole: Prism) -> Prism:
    if not prisms:
        return replace(whole, plan=EMPTY)
    return Prism(united(prism.plan for prism in prisms), prisms[0].bottom_m, prisms[-1].top_m)


def _is_upright(cutter: Solid | HalfSpace) -> bool:
    return cutter.upright if isinstance(cutter, HalfSpace) else isinstance(cutter, Prism)


def _same(first: BaseGeometry, second: BaseGeometry) -> bool:
    slack = _SAME_AREA_SHARE * first.area
    return abs(first.area - second.area) < slack and first.difference(second).area < slack


def _heights(solid: Solid | HalfSpace, corners: Array) -> Array:
    """Where its section may change, within a body that has these corners."""
    if isinstance(solid, Clipped):
        return np.concatenate([_heights(s, corners) for s in (solid.whole, *solid.removed)])
    if isinstance(solid, Prism):
        return np.array([solid.bottom_m, solid.top_m])
    if isinstance(solid, Mesh):
        return solid.points[:, 2]
    heights = [] if solid.boundary is None else [_heights(solid.boundary, corners)]
    if solid.level:
        heights.append(solid.point[2:])
    elif not solid.upright:
        run = (corners[:, :2] - solid.point[:2]) @ solid.inward[:2]
        ends = solid.point[2] - np.array([run.min(), run.max()]) / solid.inward[2]
        low, high = np.sort(ends.clip(corners[:, 2].min(), corners[:, 2].max())).tolist()
        # In steps, since two planes may meet at any height, as at a ridge.
        heights.append(
            np.linspace(low, high, min(2 + int((high - low) / _GABLE_STEP_M), _MOST_BANDS))
        )
    return np.concatenate(heights) if heights else np.zeros(0)


def _cut(solid: Solid, height: float) -> BaseGeometry:
    if isinstance(solid, Prism):
        return solid.plan if solid.holds(height) else EMPTY
    if isinstance(solid, Mesh):
        return solid.cut(height)
    plan = _cut(solid.whole, height)
    for cutter in solid.removed:
        if plan.is_empty:
            break
        gone = (
            _side(cutter, height, plan) if isinstance(cutter, HalfSpace) else _cut(cutter, height)
        )
        if not gone.is_empty:
            plan = plan.difference(gone)
    return plan


def _side(space: HalfSpace, height: float, plan: BaseGeometry) -> BaseGeometry:
    """As much of a half space's section as a plan could meet."""
    left, front, right, back = plan.bounds
    centre = np.array([(left + right) / 2, (front + back) / 2])
    reach = right - left + back - front
    slope = float(np.hypot(*space.inward[:2]))
    depth = float((np.append(centre, height) - space.point) @ space.inward)
    if depth <= -reach * slope:
        return EMPTY
    if depth >= reach * slope:
        side = shapely.box(left - reach, front - reach, right + reach, back + reach)
    else:
        across = space.inward[:2] / slope
        edge, along = centre - across * depth / slope, reach * across[::-1] * (-1, 1)
        far = edge + 2 * reach * across
        side = shapely.Polygon([edge - along, edge + along, far + along, far - along])
    return side if space.boundary is None else side.intersection(_cut(space.boundary, height))
