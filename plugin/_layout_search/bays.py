"""The places between neighbouring columns where a wall or a panel may stand."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import shapely
from shapely import LineString
from shapely.geometry.base import BaseGeometry

from ...common.types import Array
from ...geometry.building import BuildingGeometry
from ...geometry.diaphragms import FLOOR_REACH_M, column_plan
from ...geometry.model import Member
from ...geometry.shapes import centre_of, filled, grown, united
from .._discipline import Job

_IN_LINE_M = 0.15
_SHORTEST_M, _LONGEST_M = 1.5, 13.0
_TOUCH_M = 0.02


@dataclass(frozen=True, eq=False)
class Bay:
    axis: LineString  # from centre to centre, in the building's own axes
    columns: tuple[Member, Member]


def bays_of(job: Job, geometry: BuildingGeometry, width_m: float) -> list[Bay]:
    """Between columns of full height, within every floor, and clear of the forbidden zones."""
    layout, count = geometry.layout, len(geometry.braced)
    columns = [c for c in layout.in_storey("column", 0) if set(range(count)) <= set(c.storeys)]
    centres_m = np.array([centre_of(column_plan(c, layout.storeys[0])) for c in columns])
    floors = {grown(floor.plan, FLOOR_REACH_M) for floor in geometry.floors[:count]}
    closed = grown(forbidden_zones(job), -_TOUCH_M)
    bays = [
        Bay(LineString(centres_m[[first, second]]), (columns[first], columns[second]))
        for first, second in _neighbours(centres_m)
    ]
    return [
        bay
        for bay in bays
        if all(floor.covers(bay.axis) for floor in floors)
        and not closed.intersects(bay.axis.buffer(width_m / 2, cap_style="flat"))
    ]


def forbidden_zones(job: Job) -> BaseGeometry:
    """What outlines, a hatch's loops and loose lines enclose, and the place of any line itself."""
    layout = job.layout
    runs = [
        (layout.frame.from_world(points), stroke.kind)
        for stroke in layout.drawn.get("no_walls", ())
        for points in stroke.runs
        if len(points) > 1
    ]
    runs += [
        (layout.frame.from_world(np.array(zone)), "closed")
        for zone in job.project.suggest.no_walls_m
    ]
    lines = [LineString(points) for points, kind in runs if kind == "open"]
    enclosed = shapely.get_parts(shapely.polygonize([united(lines)])) if lines else ()
    nearly_closed = [filled(points) for points, _ in runs]
    return united([*nearly_closed, *enclosed, *(grown(line, 2 * _TOUCH_M) for line in lines)])


def _neighbours(centres_m: Array) -> Iterator[tuple[int, int]]:
    for first, centre_m in enumerate(centres_m):
        offsets_m = centres_m - centre_m
        for along_m, across_m in (offsets_m.T, offsets_m.T[::-1]):
            ahead_m = np.where((along_m > 0) & (np.abs(across_m) < _IN_LINE_M), along_m, np.inf)
            if _SHORTEST_M <= ahead_m.min() <= _LONGEST_M:
                yield first, int(ahead_m.argmin())
