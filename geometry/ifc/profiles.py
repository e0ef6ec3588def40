"""The profiles that are read directly. Any other is left to the mesher."""

from typing import Any

import numpy as np
import shapely

from ...common.types import Array
from .placements import matrix_of

_CHORDS_PER_QUARTER = 8


class NeedsMesh(Exception):
    """This geometry is not one of the plain kinds."""


def profile_rings(profile: Any) -> list[Array]:
    """The outer ring, then any holes, in the profile's plane and the file's units."""
    kind = profile.is_a()
    if kind in ("IfcArbitraryClosedProfileDef", "IfcArbitraryProfileDefWithVoids"):
        return [curve_points(c) for c in (profile.OuterCurve, *getattr(profile, "InnerCurves", ()))]
    if kind == "IfcRectangleProfileDef":
        ring = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)]) * (profile.XDim / 2, profile.YDim / 2)
    elif kind == "IfcCircleProfileDef":
        circle = shapely.Point(0, 0).buffer(1.0, quad_segs=_CHORDS_PER_QUARTER)
        ring = shapely.get_coordinates(circle)[:-1] * profile.Radius
    else:
        raise NeedsMesh
    placement = matrix_of(profile.Position)
    return [ring @ placement[:2, :2].T + placement[:2, 3]]


def curve_points(curve: Any) -> Array:
    """The corners of a curve that has no arcs."""
    if curve.is_a("IfcPolyline"):
        return np.array([point.Coordinates[:2] for point in curve.Points], float)
    if curve.is_a("IfcIndexedPolyCurve"):
        points = np.array(curve.Points.CoordList, float)[:, :2]
        if not curve.Segments:
            return points
        if all(segment.is_a("IfcLineIndex") for segment in curve.Segments):
            return points[[index - 1 for segment in curve.Segments for index in segment[0]]]
    if curve.is_a() == "IfcCompositeCurve":
        pieces = [curve_points(s.ParentCurve)[:: 1 if s.SameSense else -1] for s in curve.Segments]
        return np.concatenate(pieces)
    raise NeedsMesh
