"""Doors and windows that are drawn on top of an unbroken wall, and so stand for openings in it."""

from collections.abc import Sequence
from dataclasses import replace

import shapely
from shapely.geometry.base import BaseGeometry

from ..shapes import clusters, long_axis, near_pairs, polygons_of, united
from ..strokes import Reference, Stroke
from .outlines import DOUBLE_LINE_M, Outline, merged
from .roles import says_fitting

_NARROWEST_M = 0.5
_THINNEST_FRAME_M = 0.04
_ONE_FITTING_M = 0.2  # loose lines this close together show one door or window
_ON_WALL_M = 0.005


def is_fitting(stroke: Stroke) -> bool:
    return says_fitting(stroke.layer) or _block_of(stroke) is not None


def openings_under(fittings: Sequence[Stroke], walls: Sequence[Outline]) -> list[Outline]:
    """Right across the wall, for as far as a fitting lies in it. One in a gap makes none."""
    drawn = [stroke for stroke in fittings if len(stroke.points) > 1]
    lines = [shapely.LineString(stroke.points) for stroke in drawn]
    shapes = [wall.shape for wall in walls]
    groups: dict[object, list[int]] = {}
    touching = sorted({n for n, _ in near_pairs(lines, shapes, _ON_WALL_M)})
    loose = [n for n in touching if drawn[n].reference is None]
    for n in touching:
        if (block := _block_of(drawn[n]) or drawn[n].reference) is not None:
            groups.setdefault(block, []).append(n)
    for group in clusters([lines[n] for n in loose], _ONE_FITTING_M):
        groups[group[0]] = [loose[n] for n in group]
    tree, openings = shapely.STRtree(shapes), []
    for group in groups.values():
        fitting = merged([Outline(lines[n], (drawn[n].handle,), drawn[n].layer) for n in group])
        near = united(shapes[n] for n in tree.query(fitting.shape, "dwithin", distance=_ON_WALL_M))
        openings += [replace(fitting, shape=cut) for cut in _cuts(fitting.shape, near)]
    return openings


def _cuts(fitting: BaseGeometry, wall: BaseGeometry) -> list[shapely.Polygon]:
    nearby = wall.intersection(fitting.envelope.buffer(DOUBLE_LINE_M[1]))
    within = fitting.intersection(nearby.buffer(-_ON_WALL_M)).convex_hull
    cuts = []
    for overlap in polygons_of(within.intersection(nearby)):
        axis, _ = long_axis(overlap)
        if axis.length >= _NARROWEST_M and overlap.area >= _THINNEST_FRAME_M * axis.length:
            across = axis.buffer(DOUBLE_LINE_M[1], cap_style="flat").intersection(nearby)
            cuts += [part for part in polygons_of(across) if part.intersects(overlap)]
    return cuts


def _block_of(stroke: Stroke) -> Reference | None:
    """The block round it that is named as a door or a window."""
    block = stroke.reference
    while block and not says_fitting(block.name):
        block = block.outer
    return block
