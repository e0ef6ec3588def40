"""One metre of a modelled wall or slab, and the wall that stands on it."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ...common.messages import info, message
from ...common.types import Array
from ..ifc.meshes import triangle_mesh
from .cuts import Cut, Disc, WallAbove

_WALL_SLICES = 24


def wall_above(local: Array, foot: BaseGeometry, foot_m: float) -> WallAbove:
    """From the wall's triangles in its own axes, and its outline at the cut."""
    mesh, top_m = triangle_mesh(local), float(local[..., 2].max())
    step_m = (top_m - foot_m) / _WALL_SLICES
    cuts = [mesh.cut(foot_m + step_m * (n + 0.5)) for n in range(_WALL_SLICES)]
    cuts = [cut for cut in cuts if cut.area] or [foot]
    areas_m2, length_m = np.array([cut.area for cut in cuts]), foot.bounds[2] - foot.bounds[0]
    offset_m = np.average([cut.centroid.y for cut in cuts], weights=areas_m2) - foot.centroid.y
    low, high = cuts[0].bounds, cuts[min(1, len(cuts) - 1)].bounds
    slopes = (
        round(rise_m / max(step_m, 1e-9), 4) + 0.0
        for rise_m in (high[1] - low[1], low[3] - high[3])
    )
    return WallAbove(
        foot_m, top_m, float(areas_m2.sum() * step_m / length_m), round(float(offset_m), 6), *slopes
    )


def metre_of(cut: Cut) -> Cut:
    """At the least thickness. Its bars are each row's average, or fewer by their spacing."""
    left, bottom, right, top = cut.outline.bounds
    if cut.outline.area < 0.98 * cut.outline.envelope.area:
        thickness_m = None if cut.discs else _least_thickness_m(cut.outline)
        if thickness_m is None:
            return replace(cut, fault=message("section.uneven_strip", name=cut.name))
        top = bottom + thickness_m
        note = info("section.least_thickness", cut.source_ids, name=cut.name, thickness=thickness_m)
        cut = replace(cut, findings=(*cut.findings, note))
    covers_m = (min(d.at_m[1] - bottom, top - d.at_m[1]) - d.diameter_mm / 2000 for d in cut.discs)
    if outside := sum(cover_m < -1e-4 for cover_m in covers_m):
        return replace(cut, fault=message("section.bars_outside", name=cut.name, count=outside))
    rows = [(row, _share(row, right - left)) for row in _levels(cut.discs)]
    discs = tuple(replace(disc, share=share) for row, share in rows for disc in row)
    middle_m = (left + right) / 2
    outline = shapely.box(middle_m - 0.5, round(bottom, 6), middle_m + 0.5, round(top, 6))
    return replace(cut, outline=outline, discs=discs, is_metre=True)


def _least_thickness_m(outline: BaseGeometry) -> float | None:
    """None for a cut that is hollow, bent or curved."""
    left, bottom, right, top = outline.bounds
    across = (
        shapely.LineString([(x, bottom), (x, top)]) for x in np.linspace(left, right, 41)[2:-2]
    )
    pieces = [piece for line in across if (piece := outline.intersection(line)).length]
    solid = all(piece.geom_type == "LineString" for piece in pieces)
    straight = outline.area >= 0.6 * outline.envelope.area
    return min(piece.length for piece in pieces) if pieces and solid and straight else None


def _levels(discs: Sequence[Disc]) -> list[list[Disc]]:
    rows: list[list[Disc]] = []
    for disc in sorted(discs, key=lambda disc: disc.at_m[1]):
        if not rows or disc.at_m[1] - rows[-1][0].at_m[1] > disc.diameter_mm / 2000:
            rows.append([])
        rows[-1].append(disc)
    return rows


def _share(row: Sequence[Disc], length_m: float) -> float:
    gaps_m = np.diff(sorted(disc.at_m[0] for disc in row))
    return 1 / max(length_m, len(row) * float(np.median(gaps_m)) if len(gaps_m) else 0.0)
