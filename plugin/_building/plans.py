"""The marks on a building's plans."""

from collections.abc import Iterator, Mapping
from functools import partial
from itertools import groupby, pairwise

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ...calc.figures import Label, LateMarks, Line, Mark, Marker, Plan, Role, Tag, storeys_title
from ...common.messages import message
from ...common.types import Point
from ...geometry.building import BuildingGeometry
from ...geometry.diaphragms import Piece, column_plan
from ...geometry.model import PlanFrame
from ...geometry.shapes import lines_of, points_of, polygons_of, rings_of

_BAY_CHAIN_OFFSET = 0.04  # of the plan's size
_SMALLEST_LABELLED_M2 = 0.5


def plans_of(
    geometry: BuildingGeometry,
    typed_areas_m2: Mapping[str, float],
    bending_centre: Point | None,
    weight_centre: Point | None,
) -> tuple[Plan, ...]:
    """One plan for each run of storeys that look the same."""
    layout = geometry.layout
    centres: list[Mark] = []
    if bending_centre:
        centres += [
            Marker("centres", bending_centre, "cross"),
            Label("centres", bending_centre, message("mark.bending_centre")),
        ]
    if weight_centre:
        centres += [
            Marker("centres", weight_centre, "ring"),
            Label("centres", weight_centre, message("mark.weight_centre")),
        ]

    def marks(storey: int) -> Iterator[Mark]:
        """From the bottom layer up, so that the verdict colours are not drawn over."""
        yield from _structure(geometry, storey)
        yield from _areas(geometry, storey, typed_areas_m2)
        yield from _spans(geometry, storey)
        yield from _diaphragms(geometry, storey)
        yield from centres

    plans = []
    for _, run in groupby(range(len(geometry.load_areas)), lambda n: _look(geometry, n)):
        numbers = list(run)
        names = tuple(layout.storeys[n].name for n in numbers)
        plans.append(Plan(storeys_title(names), names, LateMarks(partial(marks, numbers[0]))))
    return tuple(plans)


def _look(geometry: BuildingGeometry, storey: int) -> object:
    networks = [
        (d.id, p.network) for d in geometry.diaphragms for p in d.pieces if p.storey == storey
    ]
    return geometry.load_areas[storey].cells, networks


def outlines(
    frame: PlanFrame, role: Role, shape: BaseGeometry, element: str | None = None
) -> Iterator[Line]:
    for ring in rings_of(shape):
        yield Line(role, tuple(map(frame.world_point, ring)), closed=True, element=element)
    for line in lines_of(shape):
        yield Line(role, tuple(map(frame.world_point, points_of(line))), element=element)


def _structure(geometry: BuildingGeometry, storey: int) -> Iterator[Mark]:
    layout = geometry.layout
    shapes = [
        geometry.floors[storey].plan,
        *(wall.plan for wall in layout.in_storey("wall", storey)),
    ]
    shapes += [
        column_plan(column, layout.storeys[storey]) for column in layout.in_storey("column", storey)
    ]
    shapes += [girder.plan for girder in layout.in_storey("girder", storey)]
    for shape in shapes:
        yield from outlines(layout.frame, "structure", shape)


def _diaphragms(geometry: BuildingGeometry, storey: int) -> Iterator[Mark]:
    frame = geometry.layout.frame
    for diaphragm in geometry.diaphragms:
        for piece in (piece for piece in diaphragm.pieces if piece.storey == storey):
            yield from outlines(frame, "verdict", piece.network.plan, diaphragm.id)
            walls = [line for line in piece.network.lines if line.kind == "wall"]
            for wall in walls:
                yield Line(
                    "verdict",
                    (frame.world_point(wall.start), frame.world_point(wall.end)),
                    element=diaphragm.id,
                )
            longest = max(walls, key=lambda wall: round(wall.length_m, 3))
            yield Tag(
                frame.world_point(np.mean([longest.start, longest.end], axis=0)), diaphragm.id
            )


def _areas(
    geometry: BuildingGeometry, storey: int, typed_m2: Mapping[str, float]
) -> Iterator[Mark]:
    frame, areas = geometry.layout.frame, geometry.load_areas[storey]
    diaphragm_of = {piece: d.id for d in geometry.diaphragms for piece in d.pieces}
    for support, outline in areas.outlines():
        parts, area_m2 = polygons_of(outline), round(areas.area_m2(support), 1)
        yield from outlines(frame, "areas", shapely.MultiPolygon(parts))
        if parts and area_m2 >= _SMALLEST_LABELLED_M2:
            part = max(parts, key=lambda polygon: polygon.area)
            at = frame.world_point(points_of(shapely.maximum_inscribed_circle(part, 0.05))[0])
            within = tuple(map(frame.world_point, rings_of(part)[0]))
            if isinstance(support, Piece):
                name = diaphragm_of[support]
                text = message("mark.named_area", name=name, area=area_m2)
                if name in typed_m2:
                    text = message("mark.typed_area", name=name, area=typed_m2[name])
                yield Label("areas", at, text, within=within)
            else:
                yield Label(
                    "areas", at, message("mark.area", area=area_m2), optional=True, within=within
                )


def _spans(geometry: BuildingGeometry, storey: int) -> Iterator[Mark]:
    """Each girder's span on the girder, and the grid's bays as chains beside the plan."""
    frame, floor = geometry.layout.frame, geometry.floors[storey].plan
    if floor.is_empty:
        return
    left, bottom, right, top = floor.bounds
    offset_m = _BAY_CHAIN_OFFSET * max(right - left, top - bottom)
    xs, ys = geometry.grid_m
    for chain in ([(x, bottom - offset_m) for x in xs], [(left - offset_m, y) for y in ys]):
        if len(chain) > 1:
            yield Line("spans", (frame.world_point(chain[0]), frame.world_point(chain[-1])))
            yield from (Marker("spans", frame.world_point(point), "tick") for point in chain)
            yield from (_length_label(frame, *ends) for ends in pairwise(chain))
    for span in geometry.spans:
        if storey in span.girder.storeys:
            yield _length_label(frame, span.start, span.end)


def _length_label(frame: PlanFrame, start: Point, end: Point) -> Label:
    text = message("mark.span", length=round(float(np.hypot(*np.subtract(end, start))), 2))
    return Label("spans", frame.world_point(np.mean([start, end], axis=0)), text, optional=True)
