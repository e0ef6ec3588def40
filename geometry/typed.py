"""Members typed in a project file, for a check without a drawing."""

from collections.abc import Sequence

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ..common.types import Point
from .model import Kind, Member, Prism, Storey
from .shapes import filled, united


def typed_wall(
    name: str,
    storeys: Sequence[Storey],
    numbers: range,
    *,
    points_m: Sequence[Point],
    thickness_m: float,
    openings_m: Sequence[tuple[float, float, float]],
) -> Member:
    """Each opening is its distance along the centre line, its width and its height."""
    line = shapely.LineString(points_m)

    def body(part: BaseGeometry) -> BaseGeometry:
        return part.buffer(thickness_m / 2, cap_style="flat", join_style="mitre")

    voids = tuple(
        Prism(
            body(shapely.LineString([line.interpolate(at_m), line.interpolate(at_m + width_m)])),
            storeys[n].elevation_m,
            min(storeys[n].elevation_m + height_m, storeys[n].top_m),
        )
        for at_m, width_m, height_m in openings_m
        for n in numbers
    )
    closed = shapely.LinearRing(points_m) if line.is_closed and len(points_m) > 3 else line
    return typed_member("wall", name, storeys, numbers, body(closed), voids)


def typed_member(
    kind: Kind,
    name: str,
    storeys: Sequence[Storey],
    numbers: range,
    plan: BaseGeometry,
    voids: tuple[Prism, ...] = (),
) -> Member:
    top_m = storeys[numbers[-1]].top_m if numbers else 0.0
    prism = Prism(plan, storeys[numbers.start].elevation_m, top_m)
    return Member(kind, (name,), (prism,), voids, name, tuple(numbers))


def box_at(centre_m: Point, size_m: Point) -> BaseGeometry:
    (x, y), (dx, dy) = centre_m, size_m
    return shapely.box(x - dx / 2, y - dy / 2, x + dx / 2, y + dy / 2)


def area_within(
    outline_m: Sequence[Point], holes_m: Sequence[Sequence[Point]] = ()
) -> BaseGeometry:
    return filled(np.array(outline_m)).difference(
        united(filled(np.array(hole)) for hole in holes_m)
    )
