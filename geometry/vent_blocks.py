"""Ventilation blocks: walls with vertical ducts."""

from dataclasses import replace

from shapely import Polygon

from .model import Member
from .shapes import polygons_of, united

_LARGEST_DUCT_M2 = 1.0


def as_vent_block(wall: Member) -> Member:
    """The block as a solid wall, with the share of it that the drawn ducts leave."""
    prisms = tuple(
        replace(
            prism,
            plan=united(
                Polygon(p.exterior, [h for h in p.interiors if Polygon(h).area > _LARGEST_DUCT_M2])
                for p in polygons_of(prism.plan)
            ),
        )
        for prism in wall.prisms
    )
    ratio = min(old.plan.area / new.plan.area for old, new in zip(wall.prisms, prisms, strict=True))
    return replace(wall, prisms=prisms, vent_block=True, solid_ratio=ratio)
