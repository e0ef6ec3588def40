"""The profiles that are read directly, without fillets. Any other is left to the mesher."""

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from ...common.types import Array, Point
from .curves import NeedsMesh, Units, arc_points, curve_points
from .placements import matrix_of, operator_matrix, transformed


def profile_rings(profile: Any, units: Units) -> list[Array]:
    """The outer ring, then any holes, in the profile's plane and the file's units."""
    kind = profile.is_a()
    if kind == "IfcArbitraryClosedProfileDef":
        return [curve_points(profile.OuterCurve, units)]
    if kind == "IfcArbitraryProfileDefWithVoids":
        return [curve_points(c, units) for c in (profile.OuterCurve, *profile.InnerCurves)]
    if kind == "IfcDerivedProfileDef" and not profile.ParentProfile.is_a(kind):
        rings = profile_rings(profile.ParentProfile, units)
        matrix = operator_matrix(profile.Operator)
    else:
        rings = _parametric(profile, kind, units[0])
        matrix = matrix_of(profile.Position)
    return [transformed(ring, matrix)[:, :2] for ring in rings]


def _parametric(profile: Any, kind: str, unit_m: float) -> list[Array]:
    """Each is centred on the rectangle round it."""
    if kind in _OUTLINES:
        return [np.array(_OUTLINES[kind](profile), float)]
    if kind == "IfcRectangleHollowProfileDef":
        walls = (0.0, 2 * profile.WallThickness)
        return [np.array(_rectangle(profile.XDim - t, profile.YDim - t)) for t in walls]
    if kind in ("IfcCircleProfileDef", "IfcCircleHollowProfileDef"):
        walls = (0.0, profile.WallThickness if "Hollow" in kind else profile.Radius)
        radii = [profile.Radius - t for t in walls if t < profile.Radius]
        return [arc_points(radius, 0, math.tau, unit_m)[:-1] for radius in radii]
    raise NeedsMesh


def _rectangle(width: float, depth: float) -> list[Point]:
    x, y = width / 2, depth / 2
    return [(-x, -y), (x, -y), (x, y), (-x, y)]


def _mirrored(half: Sequence[Point], x: int, y: int) -> list[Point]:
    return [*half, *((x * a, y * b) for a, b in reversed(half))]


def _i_shape(p: Any) -> list[Point]:
    x, y, inner = p.OverallWidth / 2, p.OverallDepth / 2, p.OverallDepth / 2 - p.FlangeThickness
    quarter = [(x, -y), (x, -inner), (p.WebThickness / 2, -inner)]
    return _mirrored(_mirrored(quarter, 1, -1), -1, 1)


def _t_shape(p: Any) -> list[Point]:
    x, y, web = p.FlangeWidth / 2, p.Depth / 2, p.WebThickness / 2
    inner = y - p.FlangeThickness
    return _mirrored([(web, -y), (web, inner), (x, inner), (x, y)], -1, 1)


def _channel(width: float, depth: float, web: float, flange: float) -> list[Point]:
    x, y = width / 2, depth / 2
    return _mirrored([(-x, -y), (x, -y), (x, flange - y), (web - x, flange - y)], 1, -1)


def _angle(p: Any) -> list[Point]:
    x, y, t = (p.Width or p.Depth) / 2, p.Depth / 2, p.Thickness
    return [(-x, -y), (x, -y), (x, t - y), (t - x, t - y), (t - x, y), (-x, y)]


_OUTLINES: dict[str, Callable[[Any], list[Point]]] = {
    "IfcRectangleProfileDef": lambda p: _rectangle(p.XDim, p.YDim),
    "IfcIShapeProfileDef": _i_shape,
    "IfcTShapeProfileDef": _t_shape,
    "IfcLShapeProfileDef": _angle,
    "IfcUShapeProfileDef": lambda p: _channel(
        p.FlangeWidth, p.Depth, p.WebThickness, p.FlangeThickness
    ),
    "IfcCShapeProfileDef": lambda p: _channel(p.Width, p.Depth, p.WallThickness, p.WallThickness),
}
