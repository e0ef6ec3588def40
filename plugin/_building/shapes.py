"""Measured geometry in the method's own terms."""

import math
from collections.abc import Sequence

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ...calc.diaphragms.building import Storey
from ...calc.diaphragms.footings import Pad
from ...calc.diaphragms.frame import Floor
from ...calc.diaphragms.shape import Column, Segment, Shape
from ...calc.plane import region
from ...common.types import as_point
from ...geometry.building import BuildingGeometry
from ...geometry.diaphragms import Piece
from ...geometry.shapes import centre_of, long_axis, rings_of

_FILLS_ITS_FORM = 0.98
_SHALLOWEST_LINTEL_M = 0.01


def shape_of(piece: Piece, storey_m: float, vent_ratio: float | None = None) -> Shape:
    """A lintel is all that a storey has above its opening; `vent_ratio` is for undrawn ducts."""
    undrawn = vent_ratio if vent_ratio and has_undrawn_ducts(piece) else 1.0
    segments = tuple(
        Segment(
            line.start,
            line.end,
            line.thickness_m * (undrawn if line.vent_block else 1.0),
            line.kind,
            line.element,
            max(round(storey_m - line.opening_height_m, 6), _SHALLOWEST_LINTEL_M)
            if line.kind == "lintel"
            else 0.0,
            line.vent_block,
        )
        for line in piece.network.lines
    )
    columns = (Column(c.centre, rings_of(c.plan.simplify(1e-4))[0]) for c in piece.network.columns)
    return Shape(segments, tuple(columns))


def has_undrawn_ducts(piece: Piece) -> bool:
    return any(wall.vent_block and wall.solid_ratio > _FILLS_ITS_FORM for wall in piece.walls)


def storeys_of(
    geometry: BuildingGeometry, typed_areas_m2: Sequence[float | None]
) -> tuple[Storey, ...]:
    """The braced storeys. A typed load area replaces the measured one on every floor."""
    layout = geometry.layout
    numbers = {
        piece: (d, p)
        for d, dia in enumerate(geometry.diaphragms)
        for p, piece in enumerate(dia.pieces)
    }
    storeys = []
    for storey, floor, areas in zip(
        layout.storeys, geometry.floors, geometry.load_areas, strict=False
    ):
        pieces = np.array(
            [numbers[s] if isinstance(s, Piece) else (-1, -1) for s in areas.supports]
        )
        areas_m2 = areas.areas_m2.copy()
        for d, typed_m2 in enumerate(typed_areas_m2):
            own = pieces[:, 0] == d
            if typed_m2 is not None and areas_m2[own].sum() > 0:
                areas_m2[own] *= typed_m2 / areas_m2[own].sum()
        level_m = storey.top_m - layout.storeys[0].elevation_m
        corners_m = shapely.get_coordinates(floor.plan.convex_hull)[:-1]
        over = Floor(level_m, region(rings_of(floor.plan)), corners_m)
        storeys.append(Storey(storey.name, over, areas.points_m, areas_m2, pieces))
    return tuple(storeys)


def pad_of(plan: BaseGeometry) -> tuple[Pad, bool]:
    """A circle or a rectangle; or, flagged False, the rectangle with the same second moments."""
    centre_m, radius_m = centre_of(plan), shapely.minimum_bounding_radius(plan)
    if plan.area > _FILLS_ITS_FORM * math.pi * radius_m**2:
        return Pad(2 * radius_m, 2 * radius_m, round=True, centre_m=centre_m), True
    axis, width_m = long_axis(plan)
    if plan.area > _FILLS_ITS_FORM * axis.length * width_m:
        dx, dy = np.diff(shapely.get_coordinates(axis), axis=0)[0]
        return Pad(axis.length, width_m, math.atan2(dy, dx), centre_m=centre_m), True
    moments_m4, axes = np.linalg.eigh(region(rings_of(plan)).inertia_m4)
    short_m, long_m = as_point((144 * moments_m4**3 / moments_m4[::-1]) ** (1 / 8))
    return Pad(long_m, short_m, math.atan2(axes[1, 1], axes[0, 1]), centre_m=centre_m), False
