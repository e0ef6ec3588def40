"""Diaphragms: touching walls with their columns, followed from the foundation up."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cache, lru_cache
from itertools import pairwise

import numpy as np
from shapely import MultiPolygon, Polygon, STRtree
from shapely.geometry.base import BaseGeometry

from ..common.graph import components
from ..common.messages import Finding, info, warning
from .centre_lines import Network, network_of
from .model import Layout, Member, Storey
from .options import ReadOptions, selects
from .shapes import centre_of, grown, long_axis, near_pairs, polygons_of, united, welded
from .wall_cuts import WallCut, cut_walls

# A pier under a metre is a post: it carries floor, and braces nothing.
_SHORTEST_DIAPHRAGM_M = 1.0 - 1e-5
_SMALLEST_COLUMN_M2 = 0.03  # a steel or timber post does not work with a concrete wall
_OVERHANG_M = 0.15  # how far a wall may stand off the one below
FLOOR_REACH_M = 0.3
_LEAST_SUPPORTED_SHARE = 0.2  # with less a wall is left out, with more it is trimmed
_LOST_SHARE = 0.1
# From one save or one trial to the next, most diaphragms stay as they were.
_recent_network = lru_cache(maxsize=256)(network_of)


@dataclass(frozen=True, eq=False)
class Piece:
    """A diaphragm's connected section in one storey."""

    storey: int
    network: Network
    walls: tuple[Member, ...]
    columns: tuple[Member, ...]
    group: int  # walls of different groups never join


@dataclass(frozen=True, eq=False)
class Diaphragm:
    id: str
    pieces: tuple[Piece, ...]

    @property
    def members(self) -> list[Member]:
        return list(dict.fromkeys(m for p in self.pieces for m in (*p.walls, *p.columns)))

    @property
    def base(self) -> BaseGeometry:
        return united(piece.network.plan for piece in self.pieces if piece.storey == 0)


@dataclass(frozen=True, eq=False)
class LooseWall:
    """A wall, or a part of one, that carries its floor but does not brace."""

    storey: int
    wall: Member
    plan: BaseGeometry


@dataclass
class Bracing:
    diaphragms: list[Diaphragm] = field(default_factory=list)
    loose: list[LooseWall] = field(default_factory=list)
    left_out: dict[str, list[Member]] = field(default_factory=dict)  # by the reason's label

    def leave_out(self, reason: str, storey: int, wall: Member, plan: BaseGeometry) -> None:
        self.left_out.setdefault(reason, []).append(wall)
        if not plan.is_empty:
            self.loose.append(LooseWall(storey, wall, plan))


def find_bracing(layout: Layout, floors: Sequence[BaseGeometry], options: ReadOptions) -> Bracing:
    """`floors` has the outline over each storey that is braced, from the lowest."""
    bracing = Bracing()
    by_storey: list[list[Piece]] = []
    network_once = cache(_recent_network)  # storeys mostly repeat
    for number, floor in enumerate(floors):
        walls, below = layout.in_storey("wall", number), by_storey[-1] if by_storey else None
        every_cut = dict(zip(walls, cut_walls(walls, layout.storeys[number]), strict=True))
        standing = list(_standing(bracing, number, every_cut, below))
        columns = _joinable_columns(layout, number)
        under = None if below is None else STRtree([piece.network.plan for piece in below])
        by_storey.append([])
        for group, outlines, cuts, joined in _connected(standing, columns, options):
            plan = united([*outlines, *joined.values()])
            shapes = tuple(outlines), tuple(cuts.values()), tuple(joined.values())
            network = network_once(*shapes, options.joint_gap_m)
            if reason := _why_not_bracing(plan, network, floor, under):
                for wall, cut in cuts.items():
                    bracing.leave_out(reason, number, wall, _part_within(cut.plan, plan))
            elif network:
                by_storey[-1].append(Piece(number, network, tuple(cuts), tuple(joined), group))
    bracing.diaphragms = _stacked(by_storey)
    return bracing


def bracing_findings(bracing: Bracing, names: dict[Member, str]) -> Iterator[Finding]:
    for reason, walls in sorted(bracing.left_out.items()):
        unique = list(dict.fromkeys(walls))
        level = info if reason in ("extract.posts", "extract.low_walls") else warning
        shown = [f"{names[wall]} ({wall.source_ids[0]})" for wall in unique]
        yield level(reason, (i for wall in unique for i in wall.source_ids), names=shown)
    rough = [
        d.id
        for d in bracing.diaphragms
        if any(p.network.lost_share > _LOST_SHARE for p in d.pieces)
    ]
    if rough:
        yield warning("extract.rough_centre_lines", names=rough)
    if staggered := [d.id for d in bracing.diaphragms if _has_staggered_openings(d)]:
        yield warning("extract.staggered_openings", names=staggered)


def column_plan(column: Member, storey: Storey) -> BaseGeometry:
    """Its section in a storey; of copies on one spot, the largest."""
    holding = [prism.plan for prism in column.prisms if prism.holds(storey.cut_m)]
    return max(holding or [column.plan], key=lambda plan: plan.area)


def _standing(
    bracing: Bracing, storey: int, cuts: dict[Member, WallCut], below: list[Piece] | None
) -> Iterator[tuple[Member, WallCut]]:
    """The walls, or parts of them, that reach the floor above and have a diaphragm under them."""
    seats = STRtree(polygons_of(grown(united(p.network.plan for p in below or ()), _OVERHANG_M)))
    for wall, cut in cuts.items():
        near = seats.query(cut.plan, "dwithin", distance=2 * _OVERHANG_M)
        seat = MultiPolygon(list(seats.geometries[np.sort(near)]))
        if cut.plan.is_empty:
            bracing.leave_out("extract.low_walls", storey, wall, cut.plan)
        elif below is None or seat.covers(cut.plan):
            yield wall, cut
        else:
            yield from _supported_part(bracing, storey, wall, cut, seat)


def _supported_part(
    bracing: Bracing, storey: int, wall: Member, cut: WallCut, seat: BaseGeometry
) -> Iterator[tuple[Member, WallCut]]:
    parts = polygons_of(cut.plan.intersection(seat))
    # A wall that only crosses those below leaves short bits, and stands on none of them.
    kept = united(part for part in parts if long_axis(part)[0].length >= _SHORTEST_DIAPHRAGM_M)
    if len(parts) == 1 and not kept.is_empty and grown(seat, _OVERHANG_M).covers(cut.plan):
        yield wall, cut
    elif kept.area >= _LEAST_SUPPORTED_SHARE * cut.plan.area:
        bracing.leave_out(
            "extract.partly_supported", storey, wall, cut.plan.difference(grown(kept, 1e-3))
        )
        yield wall, replace(cut, plan=kept)
    else:
        small = long_axis(cut.plan)[0].length < _SHORTEST_DIAPHRAGM_M
        bracing.leave_out(
            "extract.posts" if small else "extract.unsupported", storey, wall, cut.plan
        )


def _joinable_columns(layout: Layout, storey: int) -> dict[Member, BaseGeometry]:
    """Solid columns that run down to the foundation."""
    plans = {
        column: column_plan(column, layout.storeys[storey])
        for column in layout.in_storey("column", storey)
        if set(range(storey)) <= set(column.storeys)
    }
    return {
        column: plan
        for column, plan in plans.items()
        if isinstance(plan, Polygon) and not plan.interiors and plan.area >= _SMALLEST_COLUMN_M2
    }


def _connected(
    walls: list[tuple[Member, WallCut]], columns: dict[Member, BaseGeometry], options: ReadOptions
) -> Iterator[tuple[int, list[Polygon], dict[Member, WallCut], dict[Member, BaseGeometry]]]:
    """Each set of welded outlines that columns hold together, with its group, walls and columns."""

    def group_of(member: Member) -> int:
        return next((n for n, s in enumerate(options.separate, 1) if selects(member, s)), 0)

    free = dict(columns)
    for group in range(len(options.separate) + 1):
        own = [(wall, cut) for wall, cut in walls if group_of(wall) == group]
        outlines = polygons_of(welded((cut.plan for _, cut in own), options.joint_gap_m))
        outlines.sort(key=centre_of)
        offered = [column for column in free if group_of(column) in (0, group)]
        reaches = [grown(free[column], options.joint_gap_m) for column in offered]
        contacts = [
            (o, len(outlines) + c)
            for o, c in near_pairs(outlines, reaches)
            if polygons_of(outlines[o].intersection(reaches[c]))
        ]
        walls_of: dict[int, list[int]] = {}
        for outline, wall in near_pairs(outlines, [cut.plan for _, cut in own], 1e-6):
            walls_of.setdefault(outline, []).append(wall)
        for linked in components(len(outlines) + len(offered), contacts):
            if linked[0] < len(outlines):
                joined = [offered[n - len(outlines)] for n in linked if n >= len(outlines)]
                yield (
                    group,
                    [outlines[n] for n in linked if n < len(outlines)],
                    dict(own[w] for w in sorted({w for o in linked for w in walls_of.get(o, ())})),
                    {column: free.pop(column) for column in joined},
                )


def _part_within(wall: BaseGeometry, outline: BaseGeometry) -> BaseGeometry:
    """A full-height opening may have parted one wall between several outlines."""
    return wall if grown(outline, 1e-3).covers(wall) else wall.intersection(outline)


def _why_not_bracing(
    plan: BaseGeometry, network: Network | None, floor: BaseGeometry, under: STRtree | None
) -> str | None:
    if long_axis(plan)[0].length < _SHORTEST_DIAPHRAGM_M:
        return "extract.posts"
    if network is None or not any(line.kind == "wall" for line in network.lines):
        return "extract.no_centre_line"
    if plan.distance(floor) > FLOOR_REACH_M:
        return "extract.off_the_floor"
    if under is not None and not len(under.query(plan, "dwithin", distance=2 * _OVERHANG_M)):
        return "extract.unsupported"
    return None


def _stacked(by_storey: list[list[Piece]]) -> list[Diaphragm]:
    """Pieces that stand on one another are one diaphragm, numbered from left to right."""
    pieces = [piece for storey in by_storey for piece in storey]
    number = {piece: n for n, piece in enumerate(pieces)}
    stands_on = []
    for lowers, uppers in pairwise(by_storey):
        near: dict[int, list[Piece]] = {}
        above, below = ([piece.network.plan for piece in side] for side in (uppers, lowers))
        for upper, lower in near_pairs(above, below, 2 * _OVERHANG_M):
            near.setdefault(upper, []).append(lowers[lower])
        for upper, candidates in near.items():
            stands_on += [
                (number[uppers[upper]], number[p]) for p in _carrying(uppers[upper], candidates)
            ]
    stacks = [tuple(pieces[n] for n in group) for group in components(len(pieces), stands_on)]
    stacks.sort(key=lambda stack: [round(c, 3) for c in centre_of(stack[0].network.plan)])
    return [Diaphragm(f"D{n}", stack) for n, stack in enumerate(stacks, 1)]


def _carrying(upper: Piece, near: list[Piece]) -> list[Piece]:
    """Of the pieces near one below, those that really lie under it; failing that, the nearest."""
    plan = upper.network.plan
    under = [
        piece
        for piece in near
        if piece.group == upper.group
        and plan.intersection(piece.network.plan).area
        > 0.1 * min(plan.area, piece.network.plan.area)
    ]
    return under or [
        max(near, key=lambda p: plan.intersection(grown(p.network.plan, 2 * _OVERHANG_M)).area)
    ]


def _has_staggered_openings(diaphragm: Diaphragm) -> bool:
    """Openings form rows when every storey has them in the same places."""
    places: dict[int, set[tuple[float, ...]]] = {}
    for piece in diaphragm.pieces:
        places.setdefault(piece.storey, set()).update(
            tuple(round((a + b) / 2, 1) for a, b in zip(line.start, line.end, strict=True))
            for line in piece.network.lines
            if line.kind == "lintel"
        )
    return any(found != places[0] for found in places.values())
