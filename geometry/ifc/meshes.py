"""The fallback: tessellate a body, and take its plan or its horizontal slices."""

from functools import cache
from itertools import pairwise
from typing import Any

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ...common.types import Array
from ..model import Prism
from ..shapes import mended, polygons_of, united

_THINNEST_BAND_M = 0.02
_MOST_BANDS = 40
_WELD_M = 1e-4
_LEVEL_SLOPE = 0.9985  # the cosine of about 3 degrees, a flat roof's fall


def triangles_of(instance: Any) -> Array:
    """An item in its own axes, or a whole product in the world's; metres, openings not cut."""
    import ifcopenshell.geom

    shape = ifcopenshell.geom.create_shape(_settings(), instance)
    mesh = getattr(shape, "geometry", shape)
    return np.array(mesh.verts, float).reshape(-1, 3)[np.array(mesh.faces, np.intp).reshape(-1, 3)]


def shadow(triangles: Array) -> tuple[Prism, bool]:
    """The prism that the body fills in plan and height, and whether its faces are level."""
    normals = np.cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0])
    rise, size = np.abs(normals[:, 2]), np.linalg.norm(normals, axis=1)
    plan = shapely.union_all(shapely.polygons(triangles[rise > 1e-8, :, :2]), grid_size=1e-6)
    level = rise[rise > _LEVEL_SLOPE * size].sum() > 0.5 * rise.sum()
    heights = triangles[..., 2]
    return Prism(mended(plan.simplify(_WELD_M)), float(heights.min()), float(heights.max())), bool(
        level
    )


def slices(triangles: Array) -> list[Prism]:
    """A prism between each two heights at which the body changes."""
    heights = np.unique(triangles[..., 2].round(6))
    step = max(_THINNEST_BAND_M, np.ptp(heights) / _MOST_BANDS if len(heights) > _MOST_BANDS else 0)
    levels = [float(heights[0])]
    for height in heights[1:].tolist():
        if height - levels[-1] >= step:
            levels.append(height)
    prisms = [
        Prism(_cut(triangles, low + 0.499 * (high - low)), low, high)
        for low, high in pairwise(levels)
    ]
    return [prism for prism in prisms if prism.plan.area > 0]


def _cut(triangles: Array, height: float) -> BaseGeometry:
    start, end = triangles, np.roll(triangles, -1, axis=1)
    crossing = (start[..., 2] < height) != (end[..., 2] < height)
    start, end = start[crossing], end[crossing]
    if not len(start):
        return shapely.Polygon()
    points = start + (end - start) * ((height - start[:, 2]) / (end[:, 2] - start[:, 2]))[:, None]
    origin = points[0, :2]
    lines = shapely.linestrings((points[:, :2] - origin).round(6).reshape(-1, 2, 2))
    area = united(polygons_of(shapely.build_area(shapely.union_all(lines, grid_size=1e-6))))
    return shapely.transform(area.simplify(_WELD_M), lambda xy: xy + origin)


@cache
def _settings() -> Any:
    import ifcopenshell.geom

    settings = ifcopenshell.geom.settings()
    settings.set("use-world-coords", True)
    settings.set("disable-opening-subtractions", True)
    return settings
