"""Load that no drawn girder or wall takes. What does take it has not been checked."""

from collections.abc import Iterator, Sequence

import shapely
from shapely.geometry.base import BaseGeometry

from ...calc.industrial.catalogue import GIRDER_CAPACITY, blank
from ...calc.results import Check, withheld
from ...common.messages import message
from ...geometry.industrial.framing import frame_floor
from ...geometry.industrial.grid import SAME_LINE_M, grid_spans
from ...geometry.shapes import grown, near_pairs, united
from ...geometry.spans import BEARING_M, Span, centre_lines_of
from .._building.assessing import BUILDING_ID
from .floor_loads import LoadedFloor, bare_carrier
from .survey import Survey

_TOUCH_M = 0.01


def unborne_checks(found: Survey, floors: Sequence[LoadedFloor]) -> list[Check]:
    names = dict.fromkeys(name for floor in floors for name in _unborne(found, floor))
    return withheld(
        (blank(GIRDER_CAPACITY, name) for name in names), limit=message("limit.no_girder")
    )


def _unborne(found: Survey, floor: LoadedFloor) -> Iterator[str]:
    """The items, and the building for the load on its free floor."""
    layout, table = found.job.layout, found.job.project.equipment
    walls = [
        Span(wall, *line.coords)
        for wall in layout.in_storey("wall", floor.storeys[0])
        if wall.bearing
        for line in centre_lines_of(wall.plan)
    ]
    undrawn = grown(_load_area(found, floor, _undrawn_girders(found, floor)), -_TOUCH_M)
    held = [*(c.load_area for c in floor.carriers), _load_area(found, floor, walls)]
    reached = grown(united(held), BEARING_M)
    shapely.prepare([undrawn, reached])
    for name, item in floor.items.items():
        if item.weight_kN != 0 and (undrawn.intersects(item.plan) or not reached.covers(item.plan)):
            yield name
    if table and table.free_area_kPa and undrawn.area and layout.of_kind("column"):
        yield BUILDING_ID


def _undrawn_girders(found: Survey, floor: LoadedFloor) -> list[Span]:
    """Those of the grid that no girder stands for, and that no girder's slabs span across."""
    spans = grid_spans(found.job.layout, floor.storeys, floor.plan, found.girder_axis)
    middles = [shapely.LineString([span.start, span.end]).centroid for span in spans]
    served = [
        carrier.strip(
            min(SAME_LINE_M - carrier.girder.bay_left_m, -SAME_LINE_M),
            max(carrier.girder.bay_right_m - SAME_LINE_M, SAME_LINE_M),
        )
        for carrier in floor.carriers
    ]
    drawn = {n for n, _ in near_pairs(middles, served)}
    return [span for n, span in enumerate(spans) if n not in drawn]


def _load_area(found: Survey, floor: LoadedFloor, spans: Sequence[Span]) -> BaseGeometry:
    """Of further supports among the floor's girders."""
    if not spans:
        return shapely.Polygon()
    girders = [carrier.framed.span for carrier in floor.carriers]
    framed = frame_floor(found.job.layout, floor.storeys[0], floor.plan, [*girders, *spans])
    return united(bare_carrier(found.job, "", own).load_area for own in framed[len(girders) :])
