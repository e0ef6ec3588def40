"""The plans of several storeys, drawn side by side, brought over one another."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely

from ...common.errors import InputError
from ...common.messages import Finding, info, message
from ...common.types import Array, Point
from ..model import MOST_STOREYS, Doubt
from ..options import PlanWindow
from ..strokes import BEYOND_PLANS, SUPPORTS, Reference, Role, Stroke, Strokes, lines_by
from .measures import as_points, sampled
from .members import axes_in, column_outlines
from .plans import within

_SAME_M = 0.01
_LEAST_MATCHED = 0.5  # of the upper plan's columns and corners
_CLEAR_LEAD = 0.9  # the next best shift matches less than this share of the best one's points
_TRIED = 12


@dataclass(frozen=True)
class Stack:
    strokes: dict[Role, list[Stroke]]  # in metres, over the lowest plan
    findings: tuple[Finding, ...]
    doubts: tuple[Doubt, ...]


def ordered(plans: Sequence[PlanWindow], count: int, file: str) -> list[PlanWindow]:
    """From the lowest. Each of `count` storeys needs one plan; zero takes as many as they name."""
    count = count or max(plan.storeys[1] for plan in plans)
    if count > MOST_STOREYS:
        raise InputError("input.too_many_storeys", file=file, limit=MOST_STOREYS)
    rising = sorted(plans, key=lambda plan: plan.storeys)
    firsts, lasts = zip(*(plan.storeys for plan in rising), strict=True)
    if [*firsts, count + 1] != [1, *(n + 1 for n in lasts)] or any(map(int.__gt__, firsts, lasts)):
        raise InputError("input.plans_storeys", file=file, count=count)
    if len({plan.base_point is None for plan in plans}) > 1:
        raise InputError("input.plans_base_points", file=file)
    return rising


def in_metres(
    strokes: Strokes, unit_m: float, shift_m: Point = (0.0, 0.0)
) -> dict[Role, list[Stroke]]:
    blocks: dict[Reference, Reference] = {}
    return {
        role: [stroke.scaled(unit_m, blocks, shift_m) for stroke in drawn]
        for role, drawn in strokes.items()
    }


def stacked(strokes: Strokes, plans: Sequence[PlanWindow], unit_m: float, file: str) -> Stack:
    """`plans` are in order. Each is laid over the one below it."""
    stack = in_metres({r: s for r, s in strokes.items() if r in BEYOND_PLANS}, unit_m)
    findings, doubts = [], []
    below: Strokes = {}
    for plan in plans:
        own = {r: within(s, plan.window) for r, s in strokes.items() if r not in BEYOND_PLANS}
        if not lines_by(own, SUPPORTS):
            raise InputError(
                "input.empty_window", file=file, key="layout.plans", window=plan.window
            )
        moved, (first, last) = in_metres(own, unit_m), plan.storeys
        if below:
            shift_m, way = _shift(plan, plans[0], moved, below, unit_m)
            moved = in_metres(moved, 1.0, shift_m)
            x, y = (f"{coordinate:.3f}" for coordinate in shift_m)
            how = message(f"layout.aligned_{way}")
            findings.append(info("layout.plan_moved", storey=first, x=x, y=y, how=how))
            if way == "roughly":
                doubt = message("layout.plan_adrift", storey=first)
                doubts.append(Doubt(doubt, ("layout.plans.base_point",), declines=True))
        below, storeys = moved, tuple(range(first - 1, last))
        for role, drawn in moved.items():
            stack.setdefault(role, []).extend(replace(s, storeys=storeys) for s in drawn)
    return Stack(stack, tuple(findings), tuple(doubts))


def _shift(
    plan: PlanWindow, lowest: PlanWindow, upper: Strokes, lower: Strokes, unit_m: float
) -> tuple[Point, str]:
    if plan.base_point and lowest.base_point:
        shift, way = np.subtract(lowest.base_point, plan.base_point) * unit_m, "base_points"
    elif (by_axes := _by_axes(upper, lower)) is not None:
        shift, way = by_axes, "axes"
    else:
        shift, sure = _by_marks(_marks(upper), _marks(lower))
        way = "supports" if sure else "roughly"
    return (float(shift[0]), float(shift[1])), way


def _by_axes(upper: Strokes, lower: Strokes) -> Array | None:
    """The one shift that lays every named axis on its namesake, if there is one."""
    ours, theirs = (
        {a.name: shapely.get_coordinates(a.line) for a in axes_in(plan.get("axes", ())) if a.name}
        for plan in (upper, lower)
    )
    normals, offsets = [], []
    for name in ours.keys() & theirs.keys():
        x, y = np.diff(theirs[name], axis=0)[0]
        normal = np.array([-y, x]) / np.hypot(x, y)
        normals += [normal, normal]
        offsets += list((theirs[name][0] - ours[name]) @ normal)
    if not normals or np.linalg.matrix_rank(normals, tol=0.1) < 2:
        return None
    shift = np.linalg.lstsq(normals, offsets, rcond=None)[0]
    return shift if np.abs(normals @ shift - offsets).max() < _SAME_M else None


def _marks(plan: Strokes) -> Array:
    """Columns' centres and walls' corners, in order."""
    columns = [column.shape.centroid for column in column_outlines(plan.get("columns", ()), None)]
    corners = [s.points for s in lines_by(plan, ["walls", "vent_blocks"])]
    points = np.concatenate([shapely.get_coordinates(columns), *corners])
    if not len(points):
        points = lines_by(plan, SUPPORTS)[0].points
    return np.unique(points.round(6), axis=0)


def _by_marks(upper: Array, lower: Array) -> tuple[Array, bool]:
    """The shift that makes most points coincide, and whether no other does nearly as well."""
    shifts = np.concatenate([lower - point for point in sampled(list(upper), 30)])
    cells = list(map(tuple, np.round(shifts / _SAME_M).astype(np.int64).tolist()))
    exact = dict(zip(cells, shifts, strict=True))
    tree = shapely.STRtree(as_points(lower))

    def matched(shift: Array) -> int:
        points = as_points(upper + shift)
        return len(set(tree.query(points, "dwithin", distance=_SAME_M)[0].tolist()))

    tried = [(matched(exact[cell]), exact[cell]) for cell, _ in Counter(cells).most_common(_TRIED)]
    count, best = max(tried, key=lambda pair: pair[0])
    rival = max((n for n, shift in tried if np.abs(shift - best).max() > 3 * _SAME_M), default=0)
    clear = rival < _CLEAR_LEAD * count or count == len(upper) > rival
    return best, clear and count >= _LEAST_MATCHED * min(len(upper), len(lower))
