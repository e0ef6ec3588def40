"""Pads, strips and rafts from the strokes of a plan."""

from collections.abc import Sequence
from dataclasses import replace

import shapely
from shapely.geometry.base import BaseGeometry

from ..model import Member, Prism
from ..shapes import EMPTY, clusters, grown, polygons_of, united
from ..strokes import Stroke
from .members import Leftovers, enclosed
from .outlines import is_thinner, joined, merged

_NARROWEST_STRIP_M, _WIDEST_STRIP_M = 0.3, 2.5
_WIDEST_PAD_M = 6.0


def footings_in(
    strokes: Sequence[Stroke], standing: Sequence[Member], level_m: float, left: Leftovers
) -> list[Member]:
    """The ground between strip footings is enclosed by their lines too, but is no raft."""
    supports = shapely.STRtree([m.plan for m in standing if m.kind in ("wall", "column")])
    areas, footings = enclosed(strokes, left), []
    hatched = {stroke.handle for stroke in strokes if stroke.kind == "fill"}
    for group in clusters([area.shape for area in areas], 1e-6):
        parts = [areas[n] for n in group]
        bare = _between_strips([part.shape for part in parts], supports)
        ground = grown(united(bare), 1e-4)
        kept = [
            replace(part, shape=shape)
            for part in parts
            for shape in polygons_of(
                part.shape.difference(ground) if hatched.isdisjoint(part.handles) else part.shape
            )
        ]
        left.ground += [merged(parts, shape) for shape in bare]
        footings += joined(kept)
    return [
        Member("footing", o.handles, (Prism(o.shape, level_m, level_m),), name=o.layer)
        for o in footings
    ]


def _between_strips(areas: Sequence[BaseGeometry], supports: shapely.STRtree) -> list[BaseGeometry]:
    """Wide faces with narrow ones round them. Under a support, a small one is a pad's step."""
    if len(areas) < 2:
        return []
    edges = shapely.union_all([area.boundary for area in areas])
    faces = polygons_of(shapely.polygonize(list(shapely.get_parts(edges))))
    wide = [face for face in faces if not is_thinner(face, _WIDEST_STRIP_M)]
    strips = united(face for face in faces if face not in wide) if wide else EMPTY
    bare: list[BaseGeometry] = []
    for face in wide:
        outline = shapely.Polygon(face.exterior)
        rim = grown(outline, _NARROWEST_STRIP_M).difference(outline)
        is_step = is_thinner(face, _WIDEST_PAD_M) and len(supports.query(face, "contains"))
        if not is_step and rim.intersection(strips).area > rim.area / 2:
            bare.append(face)
    return bare
