"""Plane geometry on bare arrays: turning, polygon integrals, and rigid-floor kinematics."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..common.types import Array, Point


def rotation(angle_rad: float) -> Array:
    cos, sin = math.cos(angle_rad), math.sin(angle_rad)
    return np.array([[cos, -sin], [sin, cos]])


def turned(tensor: Array, angle_rad: float) -> Array:
    """A 2 x 2 tensor turned counter-clockwise."""
    return rotation(angle_rad) @ tensor @ rotation(angle_rad).T


def bending_tensor(*, about_x: float, about_y: float, product: float = 0.0) -> Array:
    return np.array([[about_y, product], [product, about_x]], float)


def carry_to(point: Array | Point) -> Array:
    """The matrix that turns a rigid floor's (u, v, theta) at the origin into that at `point`."""
    return np.array([[1.0, 0.0, -point[1]], [0.0, 1.0, point[0]], [0.0, 0.0, 1.0]])


@dataclass(frozen=True, eq=False)
class Region:
    """Area, centroid and own second moments [[∫x², ∫xy], [∫xy, ∫y²]] of a plane figure."""

    area_m2: float
    centroid_m: Array
    inertia_m4: Array

    def polar_m4(self, about: Array | Point) -> float:
        offset = self.centroid_m - about
        return float(np.trace(self.inertia_m4) + self.area_m2 * offset @ offset)


def region(rings: Sequence[Sequence[Point]]) -> Region:
    """Integrals over rings that run one way round material and the other way round holes."""
    origin = np.mean(rings[0], axis=0)
    start = np.concatenate([np.array(ring) for ring in rings]) - origin
    end = np.concatenate([np.roll(ring, -1, axis=0) for ring in rings]) - origin
    cross = start[:, 0] * end[:, 1] - start[:, 1] * end[:, 0]
    cross *= np.sign(cross.sum())
    area = float(cross.sum() / 2)
    centroid = cross @ (start + end) / (6 * area)
    second = np.add.reduce([(v.T * cross) @ v for v in (start, end, start + end)]) / 24
    return Region(area, centroid + origin, second - area * np.outer(centroid, centroid))


def rectangle(start: Point, end: Point, width_m: float) -> tuple[Point, ...]:
    """The corners of a strip round a centre line, counter-clockwise."""
    (x1, y1), (x2, y2) = start, end
    scale = width_m / 2 / math.dist(start, end)
    nx, ny = (y1 - y2) * scale, (x2 - x1) * scale
    return (x1 - nx, y1 - ny), (x2 - nx, y2 - ny), (x2 + nx, y2 + ny), (x1 + nx, y1 + ny)
