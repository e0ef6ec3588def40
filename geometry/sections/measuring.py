"""From an outline and its bars to what a calculation needs: widths by depth, and rows of bars."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
import shapely
from shapely import LinearRing, Polygon, affinity
from shapely.geometry.base import BaseGeometry

from ...common.messages import Message, message
from ...common.types import Array
from ..shapes import near_pairs, polygons_of, rings_of
from .cuts import Cut, Disc, Linings

THICKEST_LINING_M = 0.06
LOPSIDED = 0.04  # of the area
_TOUCH_M = 0.002
_SLOPING_BANDS = 100


@dataclass(frozen=True)
class BarRow:
    """The bars of one diameter at one depth."""

    depth_m: float
    diameter_mm: float
    count: float
    spacing_mm: float | None
    side_cover_mm: float | None


def circle_of(ring: LinearRing) -> tuple[Array, float] | None:
    """The centre and diameter, if the ring is a circle drawn with chords."""
    points = shapely.get_coordinates(ring)[:-1]
    if len(points) < 12:
        return None
    centre = shapely.get_coordinates(Polygon(ring).centroid)[0]
    radii_m = np.linalg.norm(points - centre, axis=1)
    full = Polygon(ring).area > 0.95 * np.pi * radii_m.max() ** 2
    return (
        (centre, 2 * float(radii_m.mean()))
        if full and np.ptp(radii_m) < 0.01 * radii_m.max()
        else None
    )


def ring_of(outline: BaseGeometry) -> tuple[float, float] | None:
    """The outer diameter and the bore of a circle or a concentric ring."""
    if not isinstance(outline, Polygon) or len(outline.interiors) > 1:
        return None
    outer, *inner = (circle_of(ring) for ring in (outline.exterior, *outline.interiors))
    if outer is None or not inner:
        return outer and (round(outer[1], 5), 0.0)
    if inner[0] is None or np.linalg.norm(inner[0][0] - outer[0]) > _TOUCH_M:
        return None
    return round(outer[1], 5), round(inner[0][1], 5)


def size_m(outline: BaseGeometry) -> tuple[float, float]:
    """Width and height."""
    if ring := ring_of(outline):
        return ring[0], ring[0]
    left, bottom, right, top = outline.bounds
    return round(right - left, 6), round(top - bottom, 6)


def top_m(outline: BaseGeometry) -> float:
    ring = ring_of(outline)
    return float(outline.centroid.y + ring[0] / 2 if ring else outline.bounds[3])


def bands_of(outline: BaseGeometry) -> list[tuple[float, float]]:
    """Thickness and width of each band from the top; a sloping edge makes many thin ones."""
    rings = [np.array(ring) for ring in rings_of(outline)]
    starts, ends = np.vstack(rings), np.vstack([np.roll(ring, -1, axis=0) for ring in rings])
    corner = outline.bounds[0], outline.bounds[3]
    starts, ends = starts - corner, ends - corner

    def widths_m(levels_m: Array) -> Array:
        rise = ends[:, 1] - starts[:, 1]
        share = (levels_m[:, None] - starts[:, 1]) / np.where(rise, rise, np.inf)
        crossings = (starts[:, 0] + share * (ends[:, 0] - starts[:, 0])) * np.sign(rise)
        return np.asarray((crossings * ((share > 0) & (share < 1))).sum(axis=1))

    bands, height_m = [], size_m(outline)[1]
    for high_m, low_m in pairwise(np.unique(starts[:, 1].round(5))[::-1].tolist()):
        count = int(np.ceil(_SLOPING_BANDS * (high_m - low_m) / height_m - 1e-9))
        step_m = (high_m - low_m) / count
        middles_m = high_m - step_m * (np.arange(count) + 0.5)
        bands += [(step_m, width_m) for width_m in widths_m(middles_m).round(6).tolist()]
    return [band for band in bands if band[1] > 0]


def side_inertia_m4(outline: BaseGeometry) -> float:
    """About the vertical axis through the centroid."""
    total = 0.0
    for ring in rings_of(outline):
        x, y = (np.array(ring) - shapely.get_coordinates(outline.centroid)).T
        next_x, next_y = np.roll(x, -1), np.roll(y, -1)
        total += float((x * next_y - next_x * y) @ (x**2 + x * next_x + next_x**2)) / 12
    return total


def shape_of(outline: BaseGeometry) -> str:
    if ring := ring_of(outline):
        return "ring" if ring[1] else "circle"
    if any(polygon.interiors for polygon in polygons_of(outline)):
        return "box"
    if outline.area > 0.99 * outline.envelope.area:
        return "rectangle"
    bands = bands_of(outline)
    web_m = min(width_m for _, width_m in bands)
    webbed = sum(t_m for t_m, width_m in bands if width_m < 1.02 * web_m) > size_m(outline)[1] / 5
    flanges = sum(bands[end][1] > 1.1 * web_m for end in (0, -1)) * webbed
    return ("polygon", "tee", "double_tee")[flanges]


def rows_of(cut: Cut) -> list[BarRow]:
    """Depths are from the top. Spacing is to the nearest bar of any diameter beside it."""
    if not cut.discs:
        return []
    places = np.array([disc.at_m for disc in cut.discs])
    diameters_mm = np.array([disc.diameter_mm for disc in cut.discs])
    covers_mm = 1000 * _distances_to_concrete_faces_m(cut, places) - diameters_mm / 2
    depths_m = top_m(cut.outline) - places[:, 1]
    order = np.argsort(depths_m, kind="stable")
    groups: dict[tuple[int, float], list[int]] = {}
    for level, index in zip(
        np.cumsum(np.diff(depths_m[order], prepend=-1) > 1e-3), order, strict=True
    ):
        groups.setdefault((int(level), float(diameters_mm[index])), []).append(int(index))
    rows = []
    for (_, diameter_mm), members in groups.items():
        depth_m = float(depths_m[members].mean())
        beside = np.abs(depths_m - depth_m) * 1000 <= np.maximum(diameters_mm, diameter_mm) / 2
        gaps_mm = 1000 * np.diff(np.sort(places[beside, 0]))
        spacing_mm = (
            round(float(gaps_mm.min()), 1) if len(gaps_mm) and not ring_of(cut.outline) else None
        )
        count, cover_mm = sum(cut.discs[n].share for n in members), float(covers_mm[members].min())
        rows.append(BarRow(round(depth_m, 6), diameter_mm, count, spacing_mm, round(cover_mm, 1)))
    return rows


def _distances_to_concrete_faces_m(cut: Cut, places: Array) -> Array:
    """A lined face is no face."""
    outline, lined = cut.outline, cut.linings
    if ring := ring_of(outline):
        radii_m = np.linalg.norm(places - shapely.get_coordinates(outline.centroid), axis=1)
        inner_m = radii_m - ring[1] / 2 if ring[1] and not lined.bore_m else np.inf
        return np.asarray(np.minimum(ring[0] / 2 - radii_m, inner_m))
    left, bottom, right, top = outline.bounds
    low_m, high_m = (_TOUCH_M if plate_m else -1 for plate_m in (lined.bottom_m, lined.top_m))
    faces = outline.boundary.intersection(
        shapely.box(left - 1, bottom + low_m, right + 1, top - high_m)
    )
    return np.asarray(shapely.distance(faces, shapely.points(places)))


def lopsidedness(outline: BaseGeometry) -> float:
    """The share of its area by which it differs from its mirror image."""
    mirrored = affinity.scale(outline, -1, 1, origin=(outline.centroid.x, 0))
    return float(outline.symmetric_difference(mirrored).area / outline.area)


def fault_of(cut: Cut) -> Message | None:
    """What is wrong with a section that was read, if anything."""
    outline, name = cut.outline, cut.name
    if not isinstance(outline, Polygon):
        return message("section.broken_outline", name=name)
    if not ring_of(outline) and lopsidedness(outline) > LOPSIDED:
        return message("section.not_symmetric", name=name)
    points = [shapely.Point(disc.at_m) for disc in cut.discs]
    radii_m = np.array([disc.diameter_mm / 2000 for disc in cut.discs])
    inside = shapely.covers(outline, points) & (
        shapely.distance(outline.boundary, points) > radii_m - 1e-4
    )
    if outside := int(np.sum(~inside)) * (not cut.is_metre):
        return message("section.bars_outside", name=name, count=outside)
    for i, j in near_pairs(points, points, 2 * radii_m.max(initial=0)):
        if i < j and points[i].distance(points[j]) < radii_m[i] + radii_m[j] - _TOUCH_M:
            return message("section.bars_overlap", name=name)
    return None


def with_linings(cut: Cut, shapes: Sequence[BaseGeometry]) -> tuple[Cut, list[int]]:
    """Plates along the whole bottom or top face, or inside the bore; and which shapes were none."""
    unused = []
    for number, shape in enumerate(shapes):
        lined = _in_bore(cut, shape) or _on_face(cut, shape)
        unused += [number] * (lined is None)
        cut = lined or cut
    return cut, unused


def _in_bore(cut: Cut, shape: BaseGeometry) -> Cut | None:
    ring, plate = ring_of(cut.outline), ring_of(shape)
    if not (ring and ring[1] and plate) or shape.centroid.distance(cut.outline.centroid) > _TOUCH_M:
        return None
    thickness_m = round((ring[1] - (plate[1] or plate[0])) / 2, 5)
    if plate[0] > ring[1] + _TOUCH_M or not -_TOUCH_M < thickness_m <= THICKEST_LINING_M:
        return None
    return replace(cut, linings=replace(cut.linings, bore_m=max(thickness_m, cut.linings.bore_m)))


def _on_face(cut: Cut, shape: BaseGeometry) -> Cut | None:
    """A plate drawn inside the outline takes its thickness from the concrete."""
    left, low_m, right, high_m = shape.bounds
    thickness_m = round(high_m - low_m, 5)
    if not 0 < thickness_m <= THICKEST_LINING_M or shape.area < 0.9 * shape.envelope.area:
        return None
    west, bottom_m, east, top_m = cut.outline.bounds
    for side, face_m, inwards in (("bottom_m", bottom_m, 1), ("top_m", top_m, -1)):
        level_m = face_m + inwards * _TOUCH_M
        face = cut.outline.intersection(shapely.LineString([(west, level_m), (east, level_m)]))
        covered = face.intersection(shapely.box(left, level_m - 1, right, level_m + 1))
        if (
            min(abs(low_m - face_m), abs(high_m - face_m)) < _TOUCH_M
            and covered.length > 0.98 * face.length > 0
        ):
            outline = cut.outline.difference(shapely.box(west - 1, low_m, east + 1, high_m))
            linings: Linings = replace(cut.linings, **{side: thickness_m})
            return replace(cut, outline=outline if outline.area else cut.outline, linings=linings)
    return None


def without_repeats(discs: Sequence[Disc], reach_m: float) -> list[Disc]:
    """Of bars whose edges come within the reach of one another the thinnest stays. A negative
    reach finds only those drawn on one spot."""
    ordered = sorted(discs, key=lambda disc: disc.diameter_mm)
    points, dropped = [shapely.Point(disc.at_m) for disc in ordered], set()
    widest_m = max((disc.diameter_mm for disc in discs), default=0) / 1000
    for i, j in near_pairs(points, points, widest_m + reach_m if reach_m >= 0 else _TOUCH_M):
        gap_m = (
            points[i].distance(points[j]) - (ordered[i].diameter_mm + ordered[j].diameter_mm) / 2000
        )
        if i < j and i not in dropped and (reach_m < 0 or gap_m <= reach_m):
            dropped.add(j)
    return [disc for number, disc in enumerate(ordered) if number not in dropped]
