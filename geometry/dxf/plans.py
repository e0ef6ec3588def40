"""The separate plans, sections and legends that share one model space."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ...common.graph import components
from ...common.types import Array
from ..options import Window, window_area
from ..shapes import grown, long_axis, near_pairs, points_of
from ..strokes import SUPPORTS, Role, Stroke, Strokes, lines_by
from .measures import as_lines, segments_of

_ROLES: tuple[Role, ...] = (*SUPPORTS, "slabs", "beams", "footings")
_TOUCH_M = 0.5
_WINDOW_M = 4.0  # the widest gap between two piers: anything this near is one plan
_BAYS_M = (7.0, 10.0, 13.0, 18.5)
_TWINS_FROM_M = 10.0  # two equal frames farther apart than this are two plans
_PORCH_M = 13.0  # how far columns may stand from a complete plan
_LEAST_WIDTH_M, _LEAST_AREA_M2 = 3.0, 25.0
_LARGEST_CORE_M2 = 80.0  # walls round a smaller area may be a stair core
_RIVAL_SHARE = 0.1  # of the likeliest plan's area
_FACADE_M, _SHORTEST_PIER_M = 1.5, 0.7
_WALLED_SHARE, _OPEN_SHARE = 0.5, 0.3  # of the edge: in all, and at one stretch
_LARGEST = 16
_MARGIN_M = 8.0


@dataclass(frozen=True)
class Plans:
    windows: tuple[Window, ...]  # the likeliest first; the others from left to right
    has_slab: bool  # the likeliest shows its own floor, so nothing outside can belong to it
    frames: int  # in the likeliest: groups that only their nearness makes one building


@dataclass(frozen=True, eq=False)
class _Part:
    strokes: tuple[int, ...]
    hull: BaseGeometry
    roles: frozenset[Role]
    complete: bool = False  # it has its own floor, axes or outer walls
    frames: int = (
        0  # the groups in it that are more than a usual bay apart and could each be a plan
    )

    @property
    def is_big(self) -> bool:
        return self.hull.area >= _LEAST_AREA_M2 and long_axis(self.hull)[1] >= _LEAST_WIDTH_M

    @property
    def may_be_core(self) -> bool:
        return self.hull.area < _LARGEST_CORE_M2

    @property
    def stands(self) -> bool:
        return not self.roles.isdisjoint(SUPPORTS)


def separate_plans(strokes: Strokes, unit_m: float) -> Plans | None:
    """None if nothing looks like a plan. There are no windows if everything belongs to one."""
    drawn = [(role, stroke) for role in _ROLES for stroke in lines_by(strokes, [role])]
    if not lines_by(strokes, SUPPORTS):
        return None
    parts = _Grouping(drawn, lines_by(strokes, ["axes"]), unit_m).parts()
    plans = [part for part in parts if part.is_big and part.stands]
    if not plans:
        return None
    if len(parts) == 1:
        return Plans((), "slabs" in plans[0].roles, plans[0].frames)

    def likelihood(part: _Part) -> tuple[bool, int, float]:
        ends = segments_of([drawn[n][1] for n in part.strokes if drawn[n][0] in SUPPORTS])
        length_m = np.linalg.norm(np.diff(ends, axis=1), axis=2).sum() * unit_m
        return part.hull.area >= largest_m2 / 4, len(part.roles), round(float(length_m), 1)

    plans.sort(key=lambda part: (round(part.hull.bounds[0]), part.hull.bounds[1]))
    largest_m2 = max(part.hull.area for part in plans)
    first = max(plans, key=likelihood)
    rivals = [p for p in plans if p is not first and p.hull.area >= _RIVAL_SHARE * first.hull.area]
    windows = tuple(_window(part, parts, unit_m) for part in (first, *rivals))
    return Plans(windows, "slabs" in first.roles, first.frames)


def within(strokes: Sequence[Stroke], window: Window) -> list[Stroke]:
    """Those whose middle is inside."""
    if not strokes:
        return []
    points = np.concatenate([stroke.points for stroke in strokes])
    starts = np.cumsum([0, *(len(stroke.points) for stroke in strokes[:-1])])
    middles = (np.minimum.reduceat(points, starts) + np.maximum.reduceat(points, starts)) / 2
    inside = np.asarray(shapely.intersects_xy(window_area(window), middles[:, 0], middles[:, 1]))
    return [stroke for stroke, kept in zip(strokes, inside.tolist(), strict=True) if kept]


class _Grouping:
    """Joins strokes across ever wider gaps. A complete plan takes in only what may belong to it."""

    def __init__(
        self, drawn: Sequence[tuple[Role, Stroke]], axes: Sequence[Stroke], unit_m: float
    ) -> None:
        self.roles = [role for role, _ in drawn]
        self.strokes = [stroke for _, stroke in drawn]
        self.unit_m = unit_m
        ends = segments_of([axis for axis in axes if axis.kind == "open"]) * unit_m
        self.axis_ends = ends[np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1) > _WINDOW_M]
        self.axes = as_lines(self.axis_ends)

    def parts(self) -> list[_Part]:
        points = np.concatenate([stroke.points for stroke in self.strokes]) * self.unit_m
        owners = np.repeat(np.arange(len(self.strokes)), [len(s.points) for s in self.strokes])
        hulls = np.asarray(shapely.convex_hull(shapely.multipoints(points, indices=owners)))
        parts = [_Part((n,), hull, frozenset([self.roles[n]])) for n, hull in enumerate(hulls)]
        parts = _swallowed(parts)
        for gap_m in (_TOUCH_M, _WINDOW_M, *_BAYS_M):
            count = len(parts) + 1
            while 1 < len(parts) < count:
                count, parts = len(parts), self._joined(parts, gap_m)
            if len(parts) > 1 and gap_m >= _WINDOW_M:
                parts = self._judged(parts, twins=gap_m >= _TWINS_FROM_M)
            if gap_m == _BAYS_M[0]:
                parts = [
                    replace(p, frames=1) if not p.may_be_core and p.stands and p.is_big else p
                    for p in parts
                ]
        return parts

    def _joined(self, parts: list[_Part], gap_m: float) -> list[_Part]:
        hulls = [part.hull for part in parts]
        pairs = [
            (i, j)
            for i, j in near_pairs(hulls, hulls, gap_m)
            if i < j and (gap_m <= _WINDOW_M or _may_join(parts[i], parts[j], gap_m))
        ]
        on_axes = near_pairs(self.axes, hulls, _TOUCH_M)
        pairs += [(i, j) for (a, i), (b, j) in pairwise(on_axes) if a == b]
        return [_united([parts[n] for n in group]) for group in components(len(parts), pairs)]

    def _judged(self, parts: list[_Part], *, twins: bool) -> list[_Part]:
        big = {part: _size_of(part) for part in parts if part.is_big}
        alike = Counter(size for part, size in big.items() if part.stands and not part.may_be_core)
        return [
            replace(part, complete=True)
            if part in big
            and not part.complete
            and ((twins and alike[big[part]] > 1) or self._is_complete(part))
            else part
            for part in parts
        ]

    def _is_complete(self, part: _Part) -> bool:
        if "slabs" in part.roles:
            return True
        ends = self.axis_ends[shapely.intersects(part.hull, self.axes)] if self.axes else []
        if len(ends) > 3:
            along = np.diff(ends, axis=1)[:, 0]
            along /= np.linalg.norm(along, axis=1)[:, None]
            if 2 <= np.count_nonzero(np.abs(along @ along[0]) < 0.7) <= len(along) - 2:
                return True
        if part.may_be_core:
            return False
        walls = segments_of([self.strokes[n] for n in part.strokes if self.roles[n] == "walls"])
        return _is_walled(part.hull, walls * self.unit_m)


def _swallowed(parts: list[_Part]) -> list[_Part]:
    """The largest parts, such as slabs, take in what lies on them without a test of every pair."""
    hulls = [part.hull for part in parts]
    largest = np.argsort(-shapely.area(hulls))[:_LARGEST].tolist()
    pairs = [(largest[n], other) for n, other in near_pairs([hulls[n] for n in largest], hulls)]
    return [_united([parts[n] for n in group]) for group in components(len(parts), pairs)]


def _is_walled(hull: BaseGeometry, walls_m: Array) -> bool:
    """Walls run along most of its edge, and no whole side is open."""
    long = walls_m[np.linalg.norm(walls_m[:, 1] - walls_m[:, 0], axis=1) >= _SHORTEST_PIER_M]
    shares = np.linspace(0, 1, 100, endpoint=False)
    ring = shapely.LineString(points_of(hull))
    edge = [ring.interpolate(share, normalized=True) for share in shares]
    walled = shares[sorted({n for n, _ in near_pairs(edge, as_lines(long), _FACADE_M)})]
    if len(walled) < _WALLED_SHARE * len(shares):
        return False
    return bool(np.diff(walled, append=walled[0] + 1).max() <= _OPEN_SHARE)


def _may_join(first: _Part, second: _Part, gap_m: float) -> bool:
    plan, other = (first, second) if first.complete else (second, first)
    if not plan.complete or other.hull.contains(plan.hull.centroid):
        return True
    if other.complete:
        return False
    if "slabs" in plan.roles:  # what stands off the floor is named later, and does not brace
        return not other.is_big or gap_m <= _BAYS_M[0]
    return gap_m <= _PORCH_M and not other.roles.isdisjoint(("columns", "beams"))


def _united(parts: Sequence[_Part]) -> _Part:
    if len(parts) == 1:
        return parts[0]
    return _Part(
        tuple(n for part in parts for n in part.strokes),
        shapely.GeometryCollection([part.hull for part in parts]).convex_hull,
        frozenset[Role]().union(*(part.roles for part in parts)),
        any(part.complete for part in parts),
        sum(part.frames for part in parts),
    )


def _size_of(part: _Part) -> tuple[int, int]:
    axis, width_m = long_axis(part.hull)
    return round(axis.length), round(width_m)


def _window(part: _Part, parts: Sequence[_Part], unit_m: float) -> Window:
    """Round one part and its axes, reaching at most halfway to the next, in round figures.

    It is upright unless that would take in another part, as on a sheet that has been turned.
    """
    others = [other.hull for other in parts if other is not part]
    upright = part.hull.envelope
    for outline in (upright, shapely.oriented_envelope(part.hull), part.hull):
        if (gap_m := shapely.distance(outline, others).min()) > 2 * _TOUCH_M:
            break
    margin_m = min(max(gap_m / 2, _TOUCH_M), _MARGIN_M)
    area = grown(outline, margin_m)
    corners = area.bounds if outline is upright else points_of(area)[:-1]
    digits = -math.floor(math.log10(margin_m / 2 / unit_m))
    return tuple((np.round(np.ravel(corners) / unit_m, digits) + 0.0).tolist())
