"""Which way up a drawn section stands."""

import math
from collections.abc import Sequence

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ...common.types import Point
from ..model import PlanFrame
from ..shapes import centre_of, rings_of, size_of
from .cuts import Disc
from .measuring import LOPSIDED, lopsidedness, ring_of

_EXACT = 5e-4  # of the area
_SAME_WAY_RAD = math.radians(10)
_MOST_EDGES = 8
_ASIDE, _CENTRED = 0.1, 0.02  # the steel's centroid from the axis, in widths


def upright_angle(
    outline: BaseGeometry, discs: Sequence[Disc], bottom_towards: Point | None
) -> tuple[float, bool]:
    """The turn of the section's axes, and whether it is only a guess.

    An axis of symmetry near the typed direction, or near down the drawing, is the one that is
    meant. With nothing typed, a section that has none there is taken along another.
    """
    down = bottom_towards or (0.0, -1.0)
    wanted_rad = math.atan2(down[0], -down[1])
    if ring_of(outline) or not outline.area:
        return wanted_rad, False

    def away_rad(angle_rad: float) -> float:
        return abs(math.remainder(angle_rad - wanted_rad, math.tau))

    def aside(angle_rad: float) -> float:
        return _steel_offset(outline, discs, angle_rad)

    is_rectangle = outline.area > 0.99 * math.prod(size_of(outline))  # a diagonal is no axis
    exact = not is_rectangle and _lopsidedness_at(outline, wanted_rad) < _EXACT
    axes = sorted([wanted_rad] * exact + _symmetric_angles(outline), key=away_rad)
    near = [angle_rad for angle_rad in axes if away_rad(angle_rad) <= _SAME_WAY_RAD]
    if bottom_towards or not axes:
        return (near[0] if near else wanted_rad), False
    balanced = [angle_rad for angle_rad in axes if aside(angle_rad) < _CENTRED]
    if near and (aside(near[0]) < _ASIDE or not balanced):
        return near[0], False
    return (balanced or axes)[0], True


def _symmetric_angles(outline: BaseGeometry) -> list[float]:
    """Of the directions along and across its longest edges."""
    edges = np.vstack([np.roll(ring, -1, axis=0) - ring for ring in rings_of(outline)])
    longest = edges[np.argsort(-np.linalg.norm(edges, axis=1))[:_MOST_EDGES]]
    quarters = np.unique((np.arctan2(longest[:, 1], longest[:, 0]) / (math.pi / 2)).round(7) % 1)
    tried = [(quarter + n) * math.pi / 2 for quarter in quarters.tolist() for n in (0, -1)]
    shares = {angle_rad: _lopsidedness_at(outline, angle_rad) for angle_rad in tried}
    most = min(min(shares.values()) + 10 * _EXACT, LOPSIDED)
    return [a + turn for a, share in shares.items() if share <= most for turn in (0.0, math.pi)]


def _lopsidedness_at(outline: BaseGeometry, angle_rad: float) -> float:
    return lopsidedness(
        shapely.transform(outline, PlanFrame(centre_of(outline), angle_rad).from_world)
    )


def _steel_offset(outline: BaseGeometry, discs: Sequence[Disc], angle_rad: float) -> float:
    if not discs:
        return 0.0
    frame = PlanFrame(centre_of(outline), angle_rad)
    across_m = frame.from_world(np.array([disc.at_m for disc in discs]))[:, 0]
    offset_m = np.average(across_m, weights=[disc.diameter_mm**2 for disc in discs])
    return float(abs(offset_m) / np.ptp(frame.from_world(shapely.get_coordinates(outline))[:, 0]))
