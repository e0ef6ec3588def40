"""Grid axes, and what is placed by them."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
import shapely
from shapely import LineString

from ...common.types import Array
from ..model import Axis
from .curves import NeedsMesh, Units, curve_points
from .placements import axes_matrix, transformed, vector_of

_SAME_AXIS_M = 0.005
_EXTENSION = 10  # times its own length, so that axes drawn short still cross


def axes_of(model: Any, placement: Callable[[Any], Array]) -> list[Axis]:
    """The straight axes. Copies on one line, as on every level, count once and share a tag."""
    axes: list[Axis] = []
    lines = np.zeros((0, 2, 2))  # a point and the unit normal of each
    for name, ends in _straight_axes(model, placement):
        offsets = np.einsum("nek,nk->ne", ends - lines[:, :1], lines[:, 1])
        same = np.flatnonzero(np.abs(offsets).max(axis=1) < _SAME_AXIS_M).tolist()
        twin = next((n for n in same if not name or axes[n].name in ("", name)), None)
        if twin is None:
            normal = (ends[1] - ends[0])[::-1] * (-1, 1)
            lines = np.append(lines, [[ends[0], normal / np.hypot(*normal)]], axis=0)
            axes.append(Axis(name, LineString(ends)))
        elif not axes[twin].name:
            axes[twin] = Axis(name, axes[twin].line)
    return axes


def grid_of(placement: Any) -> Any:
    axis = placement.PlacementLocation.IntersectingAxes[0]
    return (*axis.PartOfU, *axis.PartOfV, *axis.PartOfW)[0]


def grid_matrix(placement: Any, units: Units) -> Array:
    """An IfcGridPlacement within its grid. Unless it says otherwise, X follows the first axis."""
    origin, along = _crossing(placement.PlacementLocation, units)
    aim = placement.PlacementRefDirection
    if aim is not None:
        along = vector_of(aim) if aim.is_a("IfcDirection") else _crossing(aim, units)[0] - origin
    return axes_matrix(tuple(origin), (along[0], along[1], 0.0))


def _crossing(intersection: Any, units: Units) -> tuple[Array, Any]:
    """The point, and the first axis's tangent there. An offset is to the left of its axis."""
    offsets = (*intersection.OffsetDistances, 0.0)
    lines = []
    for axis, offset in zip(intersection.IntersectingAxes, offsets, strict=False):
        points = curve_points(axis.AxisCurve, units)[:: 1 if axis.SameSense else -1]
        if len(points) == 2:
            points = points + _EXTENSION * (points - points[::-1])
        lines.append(LineString(points).offset_curve(offset) if offset else LineString(points))
    point = shapely.get_coordinates(lines[0].intersection(lines[1]))[0]
    station, step = lines[0].project(shapely.Point(point)), 1e-4 * lines[0].length
    near = shapely.line_interpolate_point(lines[0], [max(station - step, 0), station + step])
    return np.append(point, offsets[2]), np.diff(shapely.get_coordinates(near), axis=0)[0]


def _straight_axes(model: Any, placement: Callable[[Any], Array]) -> Iterator[tuple[str, Array]]:
    for grid in model.by_type("IfcGrid"):
        for axis in (*(grid.UAxes or ()), *(grid.VAxes or ()), *(grid.WAxes or ())):
            try:
                points = curve_points(axis.AxisCurve)
            except NeedsMesh:
                continue
            ends = transformed(points[[0, -1]], placement(grid.ObjectPlacement))[:, :2]
            if _SAME_AXIS_M < np.hypot(*(ends[1] - ends[0])) < np.inf:
                yield str(axis.AxisTag or "").strip(), ends
