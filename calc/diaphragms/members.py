"""From drawn shapes and typed materials to the sections and stiffnesses of the frame."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...common.errors import OutOfScope
from ...common.types import Array
from .. import materials
from ..plane import bending_tensor, region
from ..tables import Tables
from ..working import Sheet, Working
from .block import block_of
from .building import Building, ColumnBars, Diaphragm, Makeup, WallBars
from .continuity import Seat, seats
from .elements import Bar, ElementStiffness, bar_area_m2, element_stiffness, wall_modulus_kPa
from .footings import footing_stiffness
from .frame import Frame, Part, Stiffness
from .joints import VerticalJoints, vertical_joints
from .mechanism import find_mechanism
from .section import Section, assemble
from .shape import Column, Shape
from .stiffness import DesignStiffness, design_stiffness


@dataclass(frozen=True, eq=False)
class Member:
    """One section with its design stiffness. Equal storeys of a diaphragm share one."""

    makeup: Makeup
    section: Section
    design: DesignStiffness
    joints: VerticalJoints | None
    height_m: float  # of the whole diaphragm
    working: Working


@dataclass(frozen=True, eq=False)
class Structure:
    """The frame, and for each of its parts the member and what it stands on."""

    frame: Frame
    members: tuple[Member, ...]
    seats: tuple[tuple[tuple[int, Seat], ...], ...]
    part_of_piece: dict[tuple[int, int], int]
    workings: tuple[Working, ...]


def structure_of(building: Building, tables: Tables) -> Structure:
    parts: list[Part] = []
    members: list[Member] = []
    stands_on = []
    part_of_piece = {}
    for d, diaphragm in enumerate(building.diaphragms):
        in_storey: dict[int, list[int]] = {}
        for p, member in enumerate(_members_of(building, diaphragm, tables)):
            storey = diaphragm.pieces[p].storey
            lowers = in_storey.get(storey - 1, [])
            found = seats(member.section, [members[i].section for i in lowers]) if storey else []
            stands_on.append(tuple((lowers[seat.lower], seat) for seat in found))
            below = tuple((lower, seat.slopes) for lower, seat in stands_on[-1])
            footing = None if storey else diaphragm.footing
            part_of_piece[d, p] = len(parts)
            in_storey.setdefault(storey, []).append(len(parts))
            parts.append(Part(diaphragm.id, storey, member.design.stiffness, below, footing))
            members.append(member)
    workings = list({member.working.id: member.working for member in members}.values())
    footings = []
    for number in range(len(building.footings)):
        sheet = Sheet(tables)
        footings.append(_footing_stiffness(sheet, building, number))
        owner = next(d.id for d in building.diaphragms if d.footing == number)
        workings.append(Working(f"{owner}.footing", "working.footing", owner, sheet.steps))
    floors = tuple(storey.floor for storey in building.storeys)
    frame = Frame(floors, tuple(parts), tuple(footings))
    return Structure(frame, tuple(members), tuple(stands_on), part_of_piece, tuple(workings))


def stiffness_of(
    sheet: Sheet, shape: Shape, makeup: Makeup, *, humid: bool, storey_m: float, height_m: float
) -> tuple[Section, VerticalJoints | None, DesignStiffness]:
    """Of one section of a diaphragm that is `height_m` high."""
    section = _section(sheet, shape, makeup, humid=humid)
    joints = vertical_joints(section) if makeup.precast else None
    design = design_stiffness(
        sheet,
        section,
        precast=makeup.precast,
        joints=len(joints.places_m) if joints else 0,
        storey_m=storey_m,
        height_m=height_m,
    )
    return section, joints, design


def bare_section(shape: Shape) -> Section:
    """The geometry alone: a unit modulus, no bars and no reductions."""
    outlines = [region([column.outline]) for column in shape.columns]
    return assemble(shape, 1.0, [ElementStiffness(o.area_m2, o.inertia_m4) for o in outlines])


def bare_bending_centre(shapes: Sequence[Shape]) -> Array | None:
    """The bending centre of the geometry alone; a mechanism has none worth showing."""
    if find_mechanism(shapes):
        return None
    sections = [bare_section(shape) for shape in shapes]
    return block_of(
        Sheet(), [Stiffness(s.shear_centre_m, s.bending_kNm2) for s in sections]
    ).centre_m


def column_bars(column: Column, bars: ColumnBars | None) -> list[Bar]:
    """Bars round a rectangle, or else round the circle that fits in the outline."""
    if bars is None:
        return []
    cover_m, per_side = bars.axis_cover_mm / 1000, bars.count // 4
    corners = np.array(column.outline) - column.centre
    sides = np.roll(corners, -1, axis=0) - corners
    inward = sides[:, ::-1] * (-1, 1) / np.linalg.norm(sides, axis=1, keepdims=True)
    radius_m = float(np.abs(np.sum(inward * corners, axis=1)).min()) - cover_m
    if radius_m <= 0:
        raise OutOfScope("limit.cover", cover=bars.axis_cover_mm)
    if len(corners) == 4:
        corners += cover_m * (inward + np.roll(inward, 1, axis=0))
        steps = np.arange(per_side)[:, None, None] / per_side
        places = (corners + steps * (np.roll(corners, -1, axis=0) - corners)).reshape(-1, 2)
    else:
        angles = 2 * math.pi * (np.arange(bars.count) + 0.5) / bars.count
        places = radius_m * np.column_stack([np.cos(angles), np.sin(angles)])
    return [(x, y, bar_area_m2(bars.diameter_mm)) for x, y in (places + column.centre).tolist()]


def wall_steel_m2_per_m(bars: WallBars) -> float:
    return 2 * bar_area_m2(bars.diameter_mm) / (bars.spacing_mm / 1000)


def _members_of(building: Building, diaphragm: Diaphragm, tables: Tables) -> list[Member]:
    assert diaphragm.makeup is not None
    levels_m = [0.0, *(storey.floor.level_m for storey in building.storeys)]
    height_m = levels_m[diaphragm.pieces[-1].storey + 1]
    known: dict[tuple[Shape, float], Member] = {}
    members = []
    for piece in diaphragm.pieces:
        storey_m = round(levels_m[piece.storey + 1] - levels_m[piece.storey], 6)
        key = piece.shape, storey_m if piece.shape.lintels else 0.0
        if key not in known:
            sheet = Sheet(tables)
            try:
                section, joints, design = stiffness_of(
                    sheet,
                    piece.shape,
                    diaphragm.makeup,
                    humid=building.humid,
                    storey_m=storey_m,
                    height_m=height_m,
                )
            except OutOfScope as error:
                raise OutOfScope(
                    "limit.of_element", element=diaphragm.id, limit=error.message
                ) from error
            name = f"{diaphragm.id}.section{len(known) + 1}"
            working = Working(name, "working.section", diaphragm.id, sheet.steps)
            known[key] = Member(diaphragm.makeup, section, design, joints, height_m, working)
        members.append(known[key])
    return members


def _section(sheet: Sheet, shape: Shape, makeup: Makeup, *, humid: bool) -> Section:
    """Bars that are not given are left out."""
    E_s_kPa = materials.steel_modulus_kPa(sheet, makeup.steel) if makeup.steel else 0.0
    steel_ratio = 0.0
    if makeup.wall_bars and not makeup.precast:
        length_m = sum(wall.length_m for wall in shape.walls)
        area_m2 = sum(wall.length_m * wall.thickness_m for wall in shape.walls)
        steel_ratio = wall_steel_m2_per_m(makeup.wall_bars) * length_m / area_m2
    E_b_kPa = makeup.wall_modulus_kPa or materials.concrete_modulus_kPa(sheet, makeup.concrete)
    modulus_kPa = wall_modulus_kPa(
        sheet, humid=humid, E_b_kPa=E_b_kPa, E_s_kPa=E_s_kPa, steel_ratio=steel_ratio
    )
    columns = [
        element_stiffness(
            sheet,
            column.outline,
            column_bars(column, makeup.column_bars),
            humid=humid,
            E_b_kPa=materials.concrete_modulus_kPa(sheet, makeup.column_concrete),
            E_s_kPa=E_s_kPa,
        )
        for column in shape.columns
    ]
    return assemble(shape, modulus_kPa, columns)


def _footing_stiffness(sheet: Sheet, building: Building, number: int) -> Array:
    footing = building.footings[number]
    if footing.stiffness_kNm is not None:
        return bending_tensor(about_y=footing.stiffness_kNm[0], about_x=footing.stiffness_kNm[1])
    assert building.soil is not None
    return np.asarray(
        np.sum([footing_stiffness(sheet, pad, building.soil) for pad in footing.pads], axis=0)
    )
