"""Placements as 4 x 4 matrices.

ifcopenshell's own helper resizes an array in place, which fails under a debugger or profiler.
Asking an instance for an attribute that its class lacks imports the schema's rules, which takes
longer than reading a model: this package tests the class first.
"""

import math
from typing import Any

import numpy as np

from ...common.types import Array

Vector = tuple[float, ...]


def attributes(instance: Any, *positions: int) -> list[Any]:
    """By position, which is several times quicker than by name."""
    return [instance.get_argument(position) for position in positions]


def matrix_of(placement: Any) -> Array:
    """An optional IfcAxis2Placement2D or 3D."""
    if placement is None:
        return np.eye(4)
    if placement.is_a("IfcAxis2Placement3D"):
        origin, z, x = attributes(placement, 0, 1, 2)
        return _matrix(origin, x, z)
    origin, x = attributes(placement, 0, 1)
    return _matrix(origin, x, None)


def operator_matrix(operator: Any) -> Array:
    """An IfcCartesianTransformationOperator, which may scale and mirror."""
    kind = operator.is_a()
    matrix = _matrix(operator.LocalOrigin, operator.Axis1, operator.Axis3 if "3D" in kind else None)
    if operator.Axis2 is not None and matrix[:3, 1] @ vector_of(operator.Axis2) < 0:
        matrix[:3, 1] *= -1
    scale = operator.Scale or 1.0
    y = operator.Scale2 if kind.endswith("nonUniform") else None
    z = operator.Scale3 if kind.endswith("3DnonUniform") else None
    matrix[:3, :3] *= scale, y or scale, z or scale
    return matrix


def axes_matrix(origin: Vector, x: Vector | None, z: Vector = (0, 0, 1)) -> Array:
    """Right-handed axes; `x` need not be square to `z`."""
    zx, zy, zz = _unit(z)
    xx, xy, xz = x or ((0, 1, 0) if abs(zx) > 1 - 1e-9 else (1, 0, 0))
    along = xx * zx + xy * zy + xz * zz
    xx, xy, xz = _unit((xx - along * zx, xy - along * zy, xz - along * zz))
    return np.array(
        [
            (xx, zy * xz - zz * xy, zx, origin[0]),
            (xy, zz * xx - zx * xz, zy, origin[1]),
            (xz, zx * xy - zy * xx, zz, origin[2]),
            (0.0, 0.0, 0.0, 1.0),
        ]
    )


def vector_of(point_or_direction: Any) -> Vector:
    return (*point_or_direction.get_argument(0), 0.0)[:3]


def transformed(points: Array, matrix: Array) -> Array:
    """Two- or three-dimensional points through a 4 x 4 matrix."""
    return points @ matrix[:3, : points.shape[-1]].T + matrix[:3, 3]


def _matrix(origin: Any, x: Any, z: Any) -> Array:
    return axes_matrix(
        vector_of(origin),
        None if x is None else vector_of(x),
        (0, 0, 1) if z is None else vector_of(z),
    )


def _unit(vector: Vector) -> Vector:
    length = math.hypot(*vector)
    return vector[0] / length, vector[1] / length, vector[2] / length
