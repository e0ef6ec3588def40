"""What may be done to a building's walls, one wall at a time, and how each edit is written down."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, Literal

import shapely
from shapely import LineString
from shapely.geometry.base import BaseGeometry

from ...common.errors import InputError
from ...common.messages import Coordinate, Message, message
from ...common.types import Point
from ...geometry.building import BuildingGeometry
from ...geometry.diaphragms import column_plan
from ...geometry.model import Member, PlanFrame
from ...geometry.options import selects
from ...geometry.shapes import centre_of, grown, lines_of, long_axis, near_pairs, united
from ...geometry.sketches import Sketch
from .._building.inputs import overrides_of
from .._discipline import Job
from .._project.building import Diaphragm
from .._suggest.proposal import Change, Proposal
from .bays import Bay, bays_of, forbidden_zones

_SHORTEST_M = 0.5
_BESIDE_M = 0.6  # no wall is proposed this close along another
TOUCH_M = 0.03
_THICKER_BY_M = (0.05, 0.1, 0.2)
_RECTANGULAR = 0.98


@dataclass(frozen=True, eq=False)
class WallEdit:
    """A straight wall of full height that is put in, taken out, or put in place of an `old` one."""

    action: Literal["add", "lengthen", "thicken", "remove"]
    axis: LineString
    thickness_m: float
    old: Member | None = None

    @property
    def plan(self) -> BaseGeometry:
        return self.axis.buffer(self.thickness_m / 2, cap_style="flat")

    @property
    def area_m2(self) -> float:
        """Of the concrete that it adds to a plan; negative if it takes some away."""
        old_m2 = self.old.plan.area if self.old else 0.0
        return float(self.plan.area * (self.action != "remove") - old_m2)


def additions(job: Job, geometry: BuildingGeometry) -> list[WallEdit]:
    """A wall in each free bay or free end of a bay, and each plain wall made thicker."""
    layout, thickness_m = geometry.layout, job.project.suggest.wall_thickness_m
    walls = united(wall.plan for wall in layout.of_kind("wall") if wall.bearing)
    beside = grown(walls, _BESIDE_M)
    edits = [
        edit
        for bay in bays_of(job, geometry, thickness_m)
        for edit in _fillings(bay, geometry, walls, beside, thickness_m)
    ]
    closed = forbidden_zones(job)
    for wall in _changeable(job, geometry):
        axis, width_m = long_axis(wall.plan)
        thicker = [
            WallEdit("thicken", axis, round(width_m + by_m, 3), wall) for by_m in _THICKER_BY_M
        ]
        edits += [e for e in thicker if not wall.voids and not closed.intersection(e.plan).area]
    return edits


def removals(job: Job, geometry: BuildingGeometry) -> list[WallEdit]:
    """Only a wall between two columns: any other may be all that carries its floor."""
    layout = geometry.layout
    columns = [column_plan(c, layout.storeys[0]) for c in layout.in_storey("column", 0)]
    edits = []
    for wall in _changeable(job, geometry):
        axis, width_m = long_axis(wall.plan)
        ends = list(shapely.get_parts(axis.boundary))
        if len({end for end, _ in near_pairs(ends, columns, 2 * TOUCH_M)}) == 2:
            edits.append(WallEdit("remove", axis, width_m, wall))
    return edits


def proposal_of(job: Job, geometry: BuildingGeometry, edits: Sequence[WallEdit]) -> Proposal:
    frame = geometry.layout.frame
    built = [edit for edit in edits if edit.action != "remove"]
    gone = tuple(i for edit in edits if edit.old for i in edit.old.source_ids)
    changes = tuple(_change(edit, geometry) for edit in edits)
    settings = _renamed(job, geometry)
    if job.original is not None:
        sketches = (Sketch("walls", "closed", _world(e.plan, frame)[:-1]) for e in built)
        return Proposal(changes, tuple(sketches), gone, settings=settings)
    # Typed walls are named by their place in the list, so none is taken out of it.
    walls = [wall.model_dump(exclude_unset=True) for wall in job.project.elements.walls]
    walls += [{"points_m": _world(e.axis, frame), "thickness_m": e.thickness_m} for e in built]
    settings["elements", "walls"] = walls
    if gone:
        settings["layout", "exclude"] = [*job.options.exclude, *gone]
    return Proposal(changes, settings=settings)


def _fillings(
    bay: Bay,
    geometry: BuildingGeometry,
    walls: BaseGeometry,
    beside: BaseGeometry,
    thickness_m: float,
) -> Iterator[WallEdit]:
    columns = united(column_plan(column, geometry.layout.storeys[0]) for column in bay.columns)
    clear = bay.axis.difference(columns) if columns.area else bay.axis
    partly_walled = clear.intersection(walls).length > _SHORTEST_M
    for gap in lines_of(clear.difference(walls)):
        # A gap with a wall at both ends is a door.
        at_column = gap.distance(columns) < TOUCH_M
        if at_column and gap.difference(beside).length > max(_SHORTEST_M, gap.length / 2):
            yield WallEdit("lengthen" if partly_walled else "add", gap, thickness_m)


def _changeable(job: Job, geometry: BuildingGeometry) -> list[Member]:
    """Straight walls of full height that are drawn on their own, and that nothing refers to."""
    layout, fixed = geometry.layout, _fixed(job, geometry)
    bracing = dict.fromkeys(m for d in geometry.diaphragms for m in d.members if m.kind == "wall")
    options = job.options
    referred = {*_anchors(job, geometry).values(), *options.include}
    referred |= {selector for group in (*options.separate, *options.join) for selector in group}
    uses = Counter(i for member in layout.members for i in member.source_ids)
    return [
        wall
        for wall in bracing
        if set(range(len(geometry.braced))) <= set(wall.storeys)
        and not wall.vent_block
        and wall.plan.area > _RECTANGULAR * wall.plan.minimum_rotated_rectangle.area
        and all(uses[i] == 1 and i not in referred for i in wall.source_ids)
        and wall not in fixed
    ]


def _fixed(job: Job, geometry: BuildingGeometry) -> set[Member]:
    """A wall is fixed by a selector, by its own name or by its diaphragm's."""
    part_of = {member: d.id for d in geometry.diaphragms for member in d.members}
    fixed: set[Member] = set()
    for selector in job.project.suggest.fixed:
        found = {
            wall
            for wall in geometry.layout.of_kind("wall")
            if selects(wall, (selector,))
            or selector.upper() in (geometry.names[wall], part_of.get(wall))
        }
        if not found:
            raise InputError(
                "input.no_match", file=job.file, key="suggest.fixed", selector=selector
            )
        fixed |= found
    return fixed


def _anchors(job: Job, geometry: BuildingGeometry) -> dict[str, str]:
    """For each table of one diaphragm's own values: the source id by which it can be named."""
    own = zip(geometry.diaphragms, overrides_of(job.project, geometry), strict=True)
    by_id = {d.id: d.members[0].source_ids[0] for d, values in own if values != Diaphragm()}
    return {name: by_id.get(name.upper(), name) for name in job.project.diaphragms}


def _renamed(job: Job, geometry: BuildingGeometry) -> dict[tuple[str | int, ...], Any]:
    """New walls renumber the diaphragms: a table must follow its own, and no waiver may stray."""
    settings: dict[tuple[str | int, ...], Any] = {}
    for name, anchor in _anchors(job, geometry).items():
        values = job.project.diaphragms[name].model_dump(exclude_unset=True)
        if anchor != name or not values:
            settings |= {("diaphragms", name): None, ("diaphragms", anchor): values or None}
    kept = {key: reason for key, reason in job.project.waive.items() if ":D" not in key}
    if kept != job.project.waive:
        settings["waive",] = kept
    if fixed := _fixed(job, geometry):
        settings["suggest", "fixed"] = sorted({i for wall in fixed for i in wall.source_ids})
    return settings


def _change(edit: WallEdit, geometry: BuildingGeometry) -> Change:
    frame = geometry.layout.frame
    start, end = _world(edit.axis, frame)
    name = geometry.names[edit.old] if edit.old else None
    volume_m3 = edit.area_m2 * sum(storey.height_m for storey in geometry.braced)
    return Change(
        "resize" if edit.action == "thicken" else "remove" if edit.old else "add",
        "wall",
        message(
            f"suggest.{edit.action}_wall",
            name=name,
            start=place(start),
            end=place(end),
            thickness=edit.thickness_m,
            volume=round(abs(volume_m3), 1),
        ),
        frame.world_point(centre_of(edit.axis)),
        _world(edit.plan, frame)[:-1],
        name,
        {
            "start_m": start,
            "end_m": end,
            "length_m": math.dist(start, end),
            "thickness_m": edit.thickness_m,
            "volume_m3": volume_m3,
        },
    )


def place(point_m: Point) -> Message:
    return message("suggest.place", x=Coordinate(point_m[0]), y=Coordinate(point_m[1]))


def _world(shape: BaseGeometry, frame: PlanFrame) -> tuple[Point, ...]:
    points_m = frame.to_world(shapely.get_coordinates(shape)).round(6) + 0.0
    return tuple((x, y) for x, y in points_m.tolist())
