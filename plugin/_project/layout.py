"""The tables that steer the readers, and the elements of a project without a drawing."""

import codecs
from typing import Annotated

from pydantic import AfterValidator, Field

from ...common.errors import InputError
from ...common.messages import message
from ...geometry.model import Layout as Model
from ...geometry.model import Member, Storey, stacked_storeys
from ...geometry.options import PlanWindow, ReadOptions, without_excluded
from ...geometry.typed import area_within, box_at, typed_member, typed_wall
from .values import Invalid, Names, Number, Pair, Positive, Section, between

Thickness = Annotated[Number, between(0.06, 1.5)]
Side = Annotated[Number, between(0.1, 3)]
Ring = Annotated[tuple[Pair, ...], Field(min_length=3)]
StoreyNumber = Annotated[int, Field(ge=1)]


def _encoding(name: str) -> str:
    """One in which the plain ASCII of a DXF file stays as it is."""
    try:
        if b"0\nSECTION".decode(name) == "0\nSECTION":
            return codecs.lookup(name).name
    except (LookupError, ValueError):
        pass
    raise Invalid(message("input.encoding", name=name))


def _corners(numbers: tuple[float, ...]) -> tuple[float, ...]:
    if len(numbers) < 4 or len(numbers) % 2:
        raise Invalid(message("input.window"))
    return numbers


Window = Annotated[tuple[Number, ...], AfterValidator(_corners)]


class Layers(Section):
    """Patterns by role, for the names of layers or of blocks."""

    axes: Names | None = None
    columns: Names | None = None
    beams: Names | None = None
    walls: Names | None = None
    vent_blocks: Names | None = None
    wall_openings: Names | None = None
    slabs: Names | None = None
    slab_openings: Names | None = None
    footings: Names | None = None
    bracing: Names | None = None
    equipment: Names | None = None
    piles: Names | None = None
    pile_caps: Names | None = None
    track: Names | None = None
    masts: Names | None = None
    sections: Names | None = None
    rebar: Names | None = None
    no_walls: Names | None = None
    no_masts: Names | None = None


class Kinds(Section):
    """What a model's elements really are, whatever their class."""

    column: Names | None = None
    girder: Names | None = None
    wall: Names | None = None
    slab: Names | None = None
    footing: Names | None = None
    pile: Names | None = None


class Plan(Section):
    storeys: tuple[StoreyNumber, StoreyNumber]
    window: Window
    base_point: Pair | None = None


class Layout(Section):
    unit_m: Positive | None = None
    encoding: Annotated[str, AfterValidator(_encoding)] | None = None
    window: Window | None = None
    plans: tuple[Plan, ...] = ()
    layers: Layers = Layers()
    blocks: Layers = Layers()
    partition_thickness_m: Annotated[Number, between(0.03, 0.5)] | None = None
    wall_thickness_m: Thickness | None = None
    column_size_m: Side | None = None
    opening_height_m: Annotated[Number, between(0.3, 30)] | None = None
    include: Names = ()
    exclude: Names = ()
    separate: tuple[Names, ...] = ()
    join: tuple[Names, ...] = ()
    kinds: Kinds = Kinds()
    levels_m: tuple[Number, ...] = ()
    joint_gap_m: Annotated[Number, between(0.001, 0.3)] = ReadOptions.joint_gap_m


class Standing(Section):
    storeys: tuple[StoreyNumber, StoreyNumber] | None = None


class Wall(Standing):
    points_m: Annotated[tuple[Pair, ...], Field(min_length=2)]
    thickness_m: Thickness
    openings_m: tuple[tuple[Annotated[Number, Field(ge=0)], Positive, Positive], ...] = ()


class Column(Standing):
    at_m: Pair
    size_m: tuple[Side, Side]


class Slab(Standing):
    outline_m: Ring
    holes_m: tuple[Ring, ...] = ()


class Footing(Section):
    outline_m: Ring


class Elements(Section):
    walls: tuple[Wall, ...] = ()
    columns: tuple[Column, ...] = ()
    slabs: tuple[Slab, ...] = ()
    footings: tuple[Footing, ...] = ()


def read_options(layout: Layout, storey_heights_m: tuple[float, ...]) -> ReadOptions:
    plans = tuple(PlanWindow(**plan.model_dump()) for plan in layout.plans)
    others = layout.model_dump(exclude_none=True, exclude={"plans"})
    return ReadOptions(storey_heights_m, plans=plans, **others)


def typed_layout(elements: Elements, options: ReadOptions, file: str) -> Model:
    """Each element's source id is its key, such as "walls[2]"."""
    if elements == Elements():
        heights_m = options.storey_heights_m
        return Model(1.0, stacked_storeys(heights_m), ())
    if not options.storey_heights_m:
        raise InputError("project.required", file=file, key="building.storey_heights_m")
    storeys = stacked_storeys(options.storey_heights_m)

    def standing(key: str, element: Standing) -> tuple[str, tuple[Storey, ...], range]:
        first, last = element.storeys or (1, len(storeys))
        if not first <= last <= len(storeys):
            raise InputError(
                "project.storey_range", file=file, key=f"elements.{key}", count=len(storeys)
            )
        return key, storeys, range(first - 1, last)

    members: list[Member] = [
        typed_wall(
            *standing(f"walls[{n}]", w),
            points_m=w.points_m,
            thickness_m=w.thickness_m,
            openings_m=w.openings_m,
        )
        for n, w in enumerate(elements.walls, 1)
    ]
    for n, column in enumerate(elements.columns, 1):
        members.append(
            typed_member(
                "column", *standing(f"columns[{n}]", column), box_at(column.at_m, column.size_m)
            )
        )
    for n, slab in enumerate(elements.slabs, 1):
        members.append(
            typed_member(
                "slab", *standing(f"slabs[{n}]", slab), area_within(slab.outline_m, slab.holes_m)
            )
        )
    for n, footing in enumerate(elements.footings, 1):
        members.append(
            typed_member(
                "footing", f"footings[{n}]", storeys, range(0), area_within(footing.outline_m)
            )
        )
    if flat := [member.name for member in members if not member.plan.area]:
        raise InputError("project.no_area", file=file, key=f"elements.{flat[0]}")
    return Model(1.0, storeys, without_excluded(members, options))
