"""A pile's cross-section, recognised from its outline. Equal sections are one object."""

import math
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Literal

import numpy as np
import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from ...common.types import Array, Point
from ..shapes import centre_of, long_axis

Shape = Literal["square", "round", "rectangular", "polygonal", "profiled"]
_SIDES_OF_CIRCLE = 128
_SIZE_DECIMALS = 4
_ROUND_FILLS, _BOX_FILLS, _CONVEX_FILLS = 0.93, 0.98, 0.9  # of the figure round the outline
_KEPT = 4096


@dataclass(frozen=True, eq=False)
class CrossSection:
    shape: Shape
    ring: Array  # about the pile's axis
    size_m: float  # the diameter, or the longer side
    area_m2: float
    perimeter_m: float
    gyration_m: float
    bore_m2: float = 0.0

    def at(self, centre: Point | Array) -> Polygon:
        return Polygon(self.ring + centre)


@lru_cache(_KEPT)
def circle(diameter_m: float) -> CrossSection:
    """Its ring has the circle's own perimeter, so that a group's outline has no bias."""
    half_angle = math.pi / _SIDES_OF_CIRCLE
    angles = 2 * half_angle * np.arange(_SIDES_OF_CIRCLE)
    radius_m = diameter_m / 2 * half_angle / math.sin(half_angle)
    ring = radius_m * np.column_stack([np.cos(angles), np.sin(angles)])
    perimeter_m = math.pi * diameter_m
    return CrossSection(
        "round", ring, diameter_m, perimeter_m * diameter_m / 4, perimeter_m, diameter_m / 4
    )


@lru_cache(_KEPT)
def rectangle(length_m: float, width_m: float, angle_deg: float = 0.0) -> CrossSection:
    cos, sin = math.cos(math.radians(angle_deg)), math.sin(math.radians(angle_deg))
    corners = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)]) * (length_m / 2, width_m / 2)
    return CrossSection(
        "square" if length_m == width_m else "rectangular",
        corners @ np.array([[cos, sin], [-sin, cos]]),
        length_m,
        length_m * width_m,
        2 * (length_m + width_m),
        width_m / math.sqrt(12),
    )


def typed_section(shape: str, size_m: float) -> CrossSection:
    return circle(size_m) if shape == "round" else rectangle(size_m, size_m)


def recognised(outline: BaseGeometry, bore_m2: float = 0.0) -> tuple[Point, CrossSection]:
    """The axis and the section. A hole in the outline is a bore."""
    origin = shapely.get_coordinates(outline)[0]
    local = shapely.transform(outline, lambda xy: xy - origin)
    solid = Polygon(local.exterior) if isinstance(local, Polygon) else local.convex_hull
    if not isinstance(local, Polygon) and local.area > _CONVEX_FILLS * solid.area:
        local = solid
    x, y = centre_of(solid)
    ring = np.round(shapely.get_coordinates(solid) - (x, y), 7) + 0.0
    bore_m2 = round(bore_m2 + solid.area - local.area, 5)
    return (x + float(origin[0]), y + float(origin[1])), _section(ring.tobytes(), bore_m2)


@lru_cache(_KEPT)
def _section(corners: bytes, bore_m2: float) -> CrossSection:
    section = _solid(np.frombuffer(corners).reshape(-1, 2))
    if bore_m2 <= 0:
        return section
    # The bore is taken as a round one on the axis.
    inertia_m4 = section.area_m2 * section.gyration_m**2 - bore_m2**2 / (4 * math.pi)
    gyration_m = math.sqrt(max(inertia_m4, 0.0) / (section.area_m2 - bore_m2))
    return replace(section, bore_m2=bore_m2, gyration_m=max(gyration_m, section.gyration_m))


def _solid(ring: Array) -> CrossSection:
    polygon, radius_m = Polygon(ring), float(np.linalg.norm(ring, axis=1).max())
    if polygon.area > _ROUND_FILLS * math.pi * radius_m**2:
        return circle(round(2 * radius_m, 3))
    axis, width_m = long_axis(polygon)
    length_m, width_m = round(axis.length, _SIZE_DECIMALS), round(width_m, _SIZE_DECIMALS)
    if polygon.area > _BOX_FILLS * length_m * width_m:
        (x1, y1), (x2, y2) = axis.coords
        turn_deg = 90 if length_m == width_m else 180
        angle_deg = round(math.degrees(math.atan2(y2 - y1, x2 - x1)), 4) % turn_deg
        return rectangle(length_m, width_m, angle_deg)
    convex = polygon.area > _CONVEX_FILLS * polygon.convex_hull.area
    return CrossSection(
        "polygonal" if convex else "profiled",
        ring[:-1],
        length_m,
        round(polygon.area, 6),
        round(polygon.length, 6),
        round(_least_gyration_m(ring), 6),
    )


def _least_gyration_m(ring: Array) -> float:
    """Of a closed ring about its centroid."""
    start, end = ring[:-1], ring[1:]
    cross = start[:, 0] * end[:, 1] - start[:, 1] * end[:, 0]
    second = sum((v.T * cross) @ v for v in (start, end, start + end)) / 24
    return math.sqrt(np.linalg.eigvalsh(second / (cross.sum() / 2))[0])
