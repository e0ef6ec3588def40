"""Walls, ventilation blocks and their openings from the strokes of a plan."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

import shapely
from shapely import LinearRing, LineString
from shapely.geometry.base import BaseGeometry

from ...common.graph import components
from ..model import Kind, Member, Prism, Storey
from ..options import ReadOptions
from ..shapes import filled, grown, near_pairs, polygons_of, united
from ..strips import THICKEST_WALL_M
from ..strokes import Stroke
from ..vent_blocks import as_vent_block
from .double_lines import paired, sills_among, without_windows
from .outlines import (
    Outline,
    areas_of,
    faces_of,
    is_thinner,
    joined,
    lines_in,
    lines_on,
    merged,
    widened,
    with_holes,
    without_copies,
    without_covered,
)

_THINNEST_M = 0.06  # a narrower polyline's width is a pen weight
_ON_WALL_M = 0.01
_LONGEST_NIB_M = 0.6
_JAMB_M = 0.03
_HEIGHT_TEXT = re.compile(r"[hн]\s*=\s*(\d+(?:[.,]\d+)?)", re.IGNORECASE)
_HEIGHT_IN_MM_FROM = 100.0
_TEXT_REACH_M = 0.5


@dataclass(frozen=True)
class Walls:
    outlines: list[Outline]
    left: list[Outline]  # the lines and outlines that make no wall
    windows: list[Outline]
    copies: int


def wall_outlines(
    strokes: Sequence[Stroke], thickness_m: float | None
) -> tuple[list[Outline], list[Outline]]:
    """The strips that are drawn in any of a wall's ways, and the lines that make none."""
    found = walls_in(strokes, thickness_m, pair=False)
    return found.outlines + found.windows, found.left


def walls_in(strokes: Sequence[Stroke], thickness_m: float | None, *, pair: bool = True) -> Walls:
    """Lines that enclose nothing are centre lines if a thickness is given, or else are paired."""
    strokes = [stroke for stroke in strokes if stroke.kind not in ("text", "point")]
    wide = [stroke for stroke in strokes if stroke.width >= _THINNEST_M]
    plain = [stroke for stroke in strokes if stroke.width < _THINNEST_M]
    walls = [widened(_centre_line(stroke), stroke.width) for stroke in wide]
    closed = areas_of(s for s in plain if s.kind == "closed")
    distinct = without_copies(closed)
    left = []
    for outline in with_holes(distinct) + areas_of(s for s in plain if s.kind == "fill"):
        if is_thinner(outline.shape, THICKEST_WALL_M):
            walls.append(outline)
        else:
            left.append(replace(outline, shape=outline.shape.boundary))
    drawn = [wall for wall in walls if wall.shape.area]
    walls = without_covered(without_copies(drawn))
    copies = len(closed) - len(distinct) + len(drawn) - len(walls)
    lines = lines_in(s for s in plain if s.kind == "open")
    loose, windows, unpaired = _of_loose_lines(lines, walls, pair=pair and not thickness_m)
    walls, left = walls + loose, left + unpaired
    if thickness_m:
        centred = [widened(line, thickness_m) for line in left]
        walls, left = walls + without_copies([wall for wall in centred if wall.shape.area]), []
    return Walls(walls, left, windows, copies)


def _of_loose_lines(
    lines: Sequence[Outline], solid: Sequence[Outline], *, pair: bool
) -> tuple[list[Outline], list[Outline], list[Outline]]:
    """Walls, windows, and the lines that are neither."""
    # Lines on a wall that is already there only repeat its edges, or hatch it.
    covered = [grown(wall.shape, _ON_WALL_M) for wall in solid] if lines else []
    shapely.prepare(covered)
    repeats = {
        n
        for n, w in near_pairs([x.shape for x in lines], covered)
        if covered[w].covers(lines[n].shape)
    }
    faces, left = faces_of([line for n, line in enumerate(lines) if n not in repeats], thin=True)
    faces, windows = without_windows(faces)
    if pair:
        strips, left = paired(lines_on([wall.shape for wall in solid], left, _ON_WALL_M)[1])
        faces += strips
    walls = joined(faces)
    sills = set(sills_among(walls, solid))
    return [w for w in walls if w not in sills], windows + [w for w in walls if w in sills], left


def without_partitions(
    walls: Sequence[Outline], thickness_m: float
) -> tuple[list[Outline], list[Outline]]:
    """The parts thicker than this, and the partitions. A short thin nib stays with its wall."""
    thick, thin = [], []
    for wall in walls:
        reach_m = thickness_m / 2 + _ON_WALL_M / 10
        core = grown(grown(wall.shape, -reach_m), reach_m + 1e-6)
        parts = polygons_of(wall.shape.difference(core))
        parts = [p for p in parts if core.is_empty or _is_partition(p)]
        rest = wall.shape.difference(grown(united(parts), 1e-6)) if parts else wall.shape
        thick += [replace(wall, shape=part) for part in polygons_of(rest)]
        thin += [replace(wall, shape=part) for part in parts]
    return thick, thin


def _is_partition(part: BaseGeometry) -> bool:
    return part.length > 2 * _LONGEST_NIB_M and not is_thinner(part, _THINNEST_M / 2)


def wall_members(
    walls: Sequence[Outline],
    vent_blocks: Sequence[Outline],
    openings: Sequence[Stroke],
    fitted: Sequence[Outline],
    storeys: Sequence[Storey],
    options: ReadOptions,
) -> tuple[list[Member], list[Outline]]:
    """The walls, and the openings that have no height.

    An opening may be drawn over its wall, or in the gap between two piers, which it joins.
    """
    marks = joined(
        [
            *areas_of(openings),
            *faces_of(lines_in(s for s in openings if s.kind == "open"))[0],
            *fitted,
        ]
    )
    heights_m = _heights_m(
        marks, [s for s in openings if s.kind == "text"], options.opening_height_m
    )
    outlines = [*walls, *vent_blocks]
    hosts: dict[int, list[int]] = {}
    pierced_by: dict[int, list[int]] = {}
    for mark, wall in near_pairs([m.shape for m in marks], [o.shape for o in outlines], _JAMB_M):
        hosts.setdefault(mark, []).append(wall)
        pierced_by.setdefault(wall, []).append(mark)

    infills: dict[int, list[Outline]] = {}
    bridged = []
    for mark, near in hosts.items():
        reach = grown(marks[mark].shape, _JAMB_M)
        jambs = [(n, p) for n in near for p in polygons_of(outlines[n].shape.intersection(reach))]
        if len(jambs) == 2 and heights_m[mark] is not None:
            gap = united(p for _, p in jambs).convex_hull
            if gap.area > 2 * sum(p.area for _, p in jambs):
                infills.setdefault(jambs[0][0], []).append(replace(marks[mark], shape=gap))
                bridged.append((jambs[0][0], jambs[1][0]))

    members = []
    for group in components(len(outlines), bridged):
        parts = [outlines[n] for n in group]
        shape = united(o.shape for o in parts + [i for n in group for i in infills.get(n, [])])
        voids = tuple(
            Prism(
                marks[mark].shape,
                storey.elevation_m,
                min(storey.elevation_m + (heights_m[mark] or storey.height_m), storey.top_m),
            )
            for mark in sorted({mark for n in group for mark in pierced_by.get(n, [])})
            for storey in storeys
        )
        member = replace(plan_member("wall", merged(parts, shape), storeys), voids=voids)
        members.append(as_vent_block(member) if group[0] >= len(walls) else member)

    return members, [marks[mark] for mark in hosts if heights_m[mark] is None]


def outlines_with_height(strokes: Sequence[Stroke], *, all_high: bool) -> set[Stroke]:
    """A plain outline that is given a height is an opening, also on a layer named for doors."""
    outlines = [s for s in strokes if s.kind == "closed" and s.reference is None]
    if all_high:
        return set(outlines)
    texts = [shapely.Point(s.points[0]) for s in strokes if _HEIGHT_TEXT.search(s.text)]
    shapes = [filled(outline.points) for outline in outlines]
    return {outlines[n] for n, _ in near_pairs(shapes, texts, _TEXT_REACH_M)}


def plan_member(kind: Kind, outline: Outline, storeys: Sequence[Storey]) -> Member:
    """It stands in every one of these storeys, which are numbered from 1 by their names."""
    prism = Prism(outline.shape, storeys[0].elevation_m, storeys[-1].top_m)
    numbers = tuple(int(storey.name) - 1 for storey in storeys)
    return Member(kind, outline.handles, (prism,), name=outline.layer, storeys=numbers)


def _centre_line(stroke: Stroke) -> Outline:
    line = LinearRing(stroke.points[:-1]) if stroke.kind == "closed" else LineString(stroke.points)
    return Outline(line, (stroke.handle,), stroke.layer)


def _heights_m(
    marks: Sequence[Outline], texts: Sequence[Stroke], default_m: float | None
) -> list[float | None]:
    """From a text such as "h=2100" or "h=2.1" on the openings' layer, for the nearest."""
    heights_m = [default_m] * len(marks)
    tree = shapely.STRtree([mark.shape for mark in marks])
    for text in texts:
        found = _HEIGHT_TEXT.search(text.text)
        nearest = tree.query_nearest(shapely.Point(text.points[0]), _TEXT_REACH_M)
        if found and len(nearest):
            value = float(found[1].replace(",", "."))
            heights_m[int(nearest.min())] = value / 1000 if value >= _HEIGHT_IN_MM_FROM else value
    return heights_m
