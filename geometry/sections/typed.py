"""Outlines from typed sizes, with the origin at the middle of the bottom face."""

import shapely
from shapely.geometry.base import BaseGeometry

from ...common.types import Point
from ..shapes import united

_QUARTER_CHORDS = 24


def ring_outline(diameter_m: float, bore_m: float) -> BaseGeometry:
    outer, inner = (
        shapely.Point(0, diameter_m / 2).buffer(size_m / 2, quad_segs=_QUARTER_CHORDS)
        for size_m in (diameter_m, bore_m)
    )
    return outer.difference(inner) if bore_m else outer


def flanged_outline(
    web_m: float,
    height_m: float,
    top_flange_m: Point | None = None,
    bottom_flange_m: Point | None = None,
    void_m: Point | None = None,
) -> BaseGeometry:
    """Each pair is a width and a height. A void is at mid-depth."""

    def band(width_m: float, low_m: float, high_m: float) -> BaseGeometry:
        return shapely.box(-width_m / 2, low_m, width_m / 2, high_m)

    parts = [band(web_m, 0, height_m)]
    parts += [band(top_flange_m[0], height_m - top_flange_m[1], height_m)] if top_flange_m else []
    parts += [band(bottom_flange_m[0], 0, bottom_flange_m[1])] if bottom_flange_m else []
    outline = united(parts).simplify(0)
    if void_m:
        return outline.difference(
            band(void_m[0], (height_m - void_m[1]) / 2, (height_m + void_m[1]) / 2)
        )
    return outline
