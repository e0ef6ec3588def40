"""Movements that no wall resists in its own plane.

A wall's stiffness across its thickness keeps the matrices regular, so it is left out here.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

import numpy as np

from ...common.types import Point
from .shape import Shape

# Walls within about half a degree of parallel, or 1 % of the plan of one point, count as so.
_SINGULAR = 1e-4


@dataclass(frozen=True)
class Mechanism:
    kind: Literal["no_walls", "sway", "twist"]
    angle_rad: float = 0.0  # of the free sway
    pivot_m: Point = (0.0, 0.0)  # of the free twist


def find_mechanism(shapes: Iterable[Shape]) -> Mechanism | None:
    """The free movement of one storey's floor, if it has one."""
    walls = [w for shape in shapes for w in shape.walls if w.has_plane]
    if not walls:
        return Mechanism("no_walls")
    ends = np.array([(wall.start, wall.end) for wall in walls])
    lengths = np.array([wall.length_m for wall in walls])
    weights = lengths / lengths.sum()
    directions = (ends[:, 1] - ends[:, 0]) / lengths[:, None]
    sway = (directions.T * weights) @ directions
    values, vectors = np.linalg.eigh(sway)
    if values[0] < _SINGULAR:
        return Mechanism("sway", angle_rad=math.atan2(vectors[1, 0], vectors[0, 0]))

    # The point nearest to every wall's line, and how far the lines miss it.
    normals = directions[:, ::-1] * (-1, 1)
    offsets = np.sum(normals * ends[:, 0], axis=1)
    pivot = np.linalg.solve((normals.T * weights) @ normals, (normals.T * weights) @ offsets)
    miss_m2 = weights @ (offsets - normals @ pivot) ** 2
    reach_m2 = weights @ np.sum((ends - pivot) ** 2, axis=2).max(axis=1)
    if miss_m2 < _SINGULAR * reach_m2:
        return Mechanism("twist", pivot_m=(float(pivot[0]), float(pivot[1])))
    return None
