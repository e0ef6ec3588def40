"""The drawing's unit. The header is only a hint: it must make the structure a sensible size."""

from collections.abc import Mapping

import numpy as np

from ...common.errors import InputError
from ...common.messages import Finding, info, warning
from ..model import INSUNITS_M
from ..shapes import filled
from ..strokes import Role, Stroke

_METRIC_M = (0.001, 0.01, 1.0)
_POSSIBLE_PLAN_M = (2.0, 1000.0)
_USUAL_PLAN_M = (5.0, 200.0)
_MEMBER_M = (0.09, 1.5)  # a wall's thickness or a column's side


def drawing_unit(
    strokes: Mapping[Role, list[Stroke]], insunits: int, file: str
) -> tuple[float, Finding]:
    stated_m = INSUNITS_M.get(insunits)
    supports = [
        s
        for role in ("walls", "vent_blocks", "columns")
        for s in strokes.get(role, [])
        if s.kind != "text"
    ]
    if not supports:
        return stated_m or _METRIC_M[0], info("layout.unit_untested", unit=stated_m or _METRIC_M[0])
    everything = supports + [s for s in strokes.get("slabs", []) if s.kind != "text"]
    extent = float(np.ptp(np.vstack([s.points for s in everything]), axis=0).max())
    # A polyline's width may be a wall's thickness or only a pen weight, so both readings count.
    enclosed = [_enclosed_size(stroke) for stroke in supports]
    by_width = [stroke.width or size for stroke, size in zip(supports, enclosed, strict=True)]
    members = [
        np.median([size for size in sizes if size]) for sizes in (enclosed, by_width) if any(sizes)
    ]

    def sensible(unit_m: float, plan_m: tuple[float, float]) -> bool:
        members_fit = not members or any(
            _MEMBER_M[0] <= m * unit_m <= _MEMBER_M[1] for m in members
        )
        return members_fit and plan_m[0] <= extent * unit_m <= plan_m[1]

    if stated_m and sensible(stated_m, _POSSIBLE_PLAN_M):
        return stated_m, info("layout.unit_stated", unit=stated_m)
    fitting = [unit_m for unit_m in _METRIC_M if sensible(unit_m, _USUAL_PLAN_M)]
    if len(fitting) == 1:
        return fitting[0], warning("layout.unit_guessed", unit=fitting[0], size=extent * fitting[0])
    if stated_m and not fitting and _POSSIBLE_PLAN_M[0] <= extent * stated_m <= _POSSIBLE_PLAN_M[1]:
        return stated_m, warning("layout.unit_doubtful", unit=stated_m, size=extent * stated_m)
    raise InputError("input.unit_unknown", file=file, size=extent)


def _enclosed_size(stroke: Stroke) -> float:
    """The short side of the rectangle with the same area and perimeter; 0 for a line."""
    if stroke.kind not in ("closed", "fill"):
        return 0.0
    shape = filled(stroke.points)
    quarter = shape.length / 4
    return float(quarter - np.sqrt(max(quarter**2 - shape.area, 0.0)))
