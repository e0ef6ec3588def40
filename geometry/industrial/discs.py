"""A floor as a disc: its openings, and the chords that are left in each bay."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ...common.types import Array
from ..model import Layout
from ..shapes import centre_of, grown, polygons_of, united
from ..spans import merged_places
from .grid import SAME_LINE_M
from .items import in_own_axes

_SAME_ROW_M = 0.5
_SLIVER_M = 0.05
_LEAST_CUT_M2 = 0.01
_LEAST_BAY_M = 1.2


@dataclass(frozen=True, eq=False)
class Plate:
    """A floor with its openings filled in, the openings, and the columns under it."""

    outline: BaseGeometry
    openings: BaseGeometry
    columns_m: Array

    def lines_m(self, axis: int) -> list[float]:
        """Where the rows of columns cross an axis."""
        return merged_places(self.columns_m[:, axis], _SAME_ROW_M)


@dataclass(frozen=True)
class Stretch:
    from_m: float
    to_m: float
    chords_m: tuple[float, ...]
    depth_m: float


def plate_of(layout: Layout, storey: int, floor: BaseGeometry) -> Plate:
    """A drawn opening counts at the floor's edge too, and where the floor itself is a guess."""
    from ..dxf.outlines import areas_of

    strokes = layout.drawn.get("slab_openings", ())
    own = (stroke for stroke in strokes if storey in stroke.storeys or not stroke.storeys)
    drawn = in_own_axes(united(outline.shape for outline in areas_of(own)), layout.frame)
    filled = united(shapely.Polygon(part.exterior) for part in polygons_of(floor))
    outline = united([filled, drawn.intersection(filled.convex_hull)])
    columns = [column.plan for column in layout.in_storey("column", storey)]
    round_columns = united(grown(column, SAME_LINE_M) for column in columns)
    holes = polygons_of(united([outline.difference(floor), drawn.intersection(outline)]))
    openings = united(hole for hole in holes if not round_columns.covers(hole))
    return Plate(outline, openings, np.array([centre_of(c) for c in columns]).reshape(-1, 2))


def stretches(plate: Plate, axis: int, *, chord_width_m: float) -> list[Stretch]:
    """The floor as a beam along an axis, cut at each line of columns."""
    turn = [axis, 1 - axis]
    outline, openings = (
        shapely.transform(shape, lambda xy: xy[:, turn])
        for shape in (plate.outline, plate.openings)
    )
    start_m, low_m, end_m, high_m = outline.bounds
    inner_m = [x for x in plate.lines_m(axis) if start_m + _LEAST_BAY_M < x < end_m - _LEAST_BAY_M]
    floor, near_floor = outline.difference(openings), grown(outline, SAME_LINE_M)
    corners_m = np.unique(shapely.get_coordinates(floor)[:, 0])
    rows = [(y_m, _reach_m(plate, axis, y_m)) for y_m in plate.lines_m(1 - axis)]
    first_m, last_m = plate.columns_m[:, axis].min(), plate.columns_m[:, axis].max()

    def is_chord(y_m: float, reach_m: Sequence[float], from_m: float, to_m: float) -> bool:
        """Beyond the last line of columns, a row that reaches it goes on."""
        from_m, to_m = np.clip((from_m, to_m), first_m, last_m).tolist()
        if reach_m[0] > from_m + _SAME_ROW_M or reach_m[1] < to_m - _SAME_ROW_M:
            return False
        band = shapely.box(from_m, y_m - chord_width_m / 2, to_m, y_m + chord_width_m / 2)
        line = shapely.MultiPoint([(from_m, y_m), (to_m, y_m)]).convex_hull
        return near_floor.covers(line) and band.intersection(openings).area < _LEAST_CUT_M2

    def depth_m(from_m: float, to_m: float) -> float:
        cuts_m = [from_m, *corners_m[(corners_m > from_m) & (corners_m < to_m)], to_m]
        middles_m = [(a + b) / 2 for a, b in pairwise(cuts_m) if b - a > _SLIVER_M]
        sections = shapely.linestrings([[(x_m, low_m), (x_m, high_m)] for x_m in middles_m])
        return float(shapely.length(shapely.intersection(sections, floor)).min())

    return [
        Stretch(*ends, tuple(y for y, reach in rows if is_chord(y, reach, *ends)), depth_m(*ends))
        for ends in pairwise([start_m, *inner_m, end_m])
    ]


def _reach_m(plate: Plate, axis: int, row_m: float) -> tuple[float, float]:
    """From the first column of a row to its last."""
    across_m = np.abs(plate.columns_m[:, 1 - axis] - row_m)
    along_m = plate.columns_m[across_m <= max(_SAME_ROW_M, across_m.min()), axis]
    return float(along_m.min()), float(along_m.max())
