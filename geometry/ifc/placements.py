"""Placements as 4 x 4 matrices.

ifcopenshell's own helper resizes an array in place, which fails under a debugger or profiler.
"""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from ...common.types import Array


def matrix_of(placement: Any) -> Array:
    """An optional IfcAxis2Placement2D or 3D."""
    if placement is None:
        return np.eye(4)
    z = placement.Axis if placement.is_a("IfcAxis2Placement3D") else None
    return _matrix(placement.Location, placement.RefDirection, z)


def operator_matrix(operator: Any) -> Array:
    """A mapped item's IfcCartesianTransformationOperator, which may scale and mirror."""
    matrix = _matrix(operator.LocalOrigin, operator.Axis1, getattr(operator, "Axis3", None))
    if operator.Axis2 is not None and matrix[:3, 1] @ _padded(operator.Axis2.DirectionRatios) < 0:
        matrix[:3, 1] *= -1
    scale = operator.Scale or 1.0
    matrix[:3, :3] *= [scale, *(getattr(operator, s, None) or scale for s in ("Scale2", "Scale3"))]
    return matrix


def _matrix(origin: Any, x_direction: Any, z_direction: Any) -> Array:
    z = _unit(_padded(z_direction.DirectionRatios if z_direction else (0, 0, 1)))
    default_x = (0, 1, 0) if abs(z[0]) > 1 - 1e-9 else (1, 0, 0)
    x = _padded(x_direction.DirectionRatios if x_direction else default_x)
    x = _unit(x - (x @ z) * z)
    matrix = np.eye(4)
    matrix[:3, 0], matrix[:3, 2], matrix[:3, 3] = x, z, _padded(origin.Coordinates)
    matrix[:3, 1] = z[[1, 2, 0]] * x[[2, 0, 1]] - z[[2, 0, 1]] * x[[1, 2, 0]]
    return matrix


def _padded(numbers: Sequence[float]) -> Array:
    return np.array((*numbers, 0.0)[:3], float)


def _unit(vector: Array) -> Array:
    return vector * (1 / math.hypot(*vector))
