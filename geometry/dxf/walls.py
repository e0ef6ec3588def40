"""Walls, ventilation blocks and their openings from the strokes of a plan."""

import re
from collections.abc import Sequence
from dataclasses import replace

import shapely
from shapely import LinearRing, LineString

from ...common.graph import components
from ...common.messages import Finding, warning
from ..model import Kind, Member, Prism, Storey
from ..options import ReadOptions
from ..shapes import grown, near_pairs, polygons_of, thickest_m, united
from ..strips import THICKEST_WALL_M
from ..strokes import Stroke
from ..vent_blocks import as_vent_block
from .outlines import (
    Outline,
    areas_of,
    faces_of,
    joined,
    lines_in,
    merged,
    widened,
    with_holes,
    without_copies,
)

_THINNEST_M = 0.06  # a narrower polyline's width is a pen weight
_JAMB_M = 0.03
_HEIGHT_TEXT = re.compile(r"[hн]\s*=\s*(\d+(?:[.,]\d+)?)", re.IGNORECASE)
_HEIGHT_IN_MM_FROM = 100.0
_TEXT_REACH_M = 0.5


def wall_outlines(
    strokes: Sequence[Stroke], thickness_m: float | None
) -> tuple[list[Outline], list[Outline]]:
    """The walls, and the lines and outlines that make none."""
    strokes = [stroke for stroke in strokes if stroke.kind not in ("text", "point")]
    wide = [stroke for stroke in strokes if stroke.width >= _THINNEST_M]
    plain = [stroke for stroke in strokes if stroke.width < _THINNEST_M]
    walls = [widened(_centre_line(stroke), stroke.width) for stroke in wide]
    closed = with_holes(without_copies(areas_of(s for s in plain if s.kind == "closed")))
    left = []
    for outline in closed + areas_of(s for s in plain if s.kind == "fill"):
        if outline.shape.area and thickest_m(outline.shape) <= THICKEST_WALL_M:
            walls.append(outline)
        else:
            left.append(replace(outline, shape=outline.shape.boundary))
    lines = lines_in(s for s in plain if s.kind == "open")
    # Lines on a wall that is already there only repeat its edges, or hatch it.
    covered = [grown(wall.shape, 0.01) for wall in walls]
    repeats = {
        n
        for n, w in near_pairs([x.shape for x in lines], covered)
        if covered[w].covers(lines[n].shape)
    }
    faces, loose = faces_of([line for n, line in enumerate(lines) if n not in repeats], thin=True)
    walls += joined(faces)
    left += loose
    if thickness_m:
        walls, left = walls + [widened(line, thickness_m) for line in left], []
    return without_copies([wall for wall in walls if wall.shape.area]), left


def wall_members(
    walls: Sequence[Outline],
    vent_blocks: Sequence[Outline],
    openings: Sequence[Stroke],
    storeys: Sequence[Storey],
    options: ReadOptions,
) -> tuple[list[Member], list[Finding]]:
    """An opening may be drawn over its wall, or in the gap between two piers, which it joins."""
    marks = joined(
        areas_of(openings) + faces_of(lines_in(s for s in openings if s.kind == "open"))[0]
    )
    heights_m = _heights_m(
        marks, [s for s in openings if s.kind == "text"], options.opening_height_m
    )
    outlines = [*walls, *vent_blocks]
    hosts: dict[int, list[int]] = {}
    for mark, wall in near_pairs([m.shape for m in marks], [o.shape for o in outlines], _JAMB_M):
        hosts.setdefault(mark, []).append(wall)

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
            for mark, near in hosts.items()
            if not set(near).isdisjoint(group)
            for storey in storeys
        )
        member = replace(plan_member("wall", merged(parts, shape), storeys), voids=voids)
        members.append(as_vent_block(member) if group[0] >= len(walls) else member)

    unknown = [h for mark in hosts if heights_m[mark] is None for h in marks[mark].handles]
    findings = [warning("layout.opening_height_unknown", unknown)] if unknown else []
    return members, findings


def plan_member(kind: Kind, outline: Outline, storeys: Sequence[Storey]) -> Member:
    """A plan repeats on every storey."""
    prism = Prism(outline.shape, storeys[0].elevation_m, storeys[-1].top_m)
    return Member(
        kind, outline.handles, (prism,), name=outline.layer, storeys=tuple(range(len(storeys)))
    )


def _centre_line(stroke: Stroke) -> Outline:
    line = LinearRing(stroke.points[:-1]) if stroke.kind == "closed" else LineString(stroke.points)
    return Outline(line, (stroke.handle,), stroke.layer)


def _heights_m(
    marks: Sequence[Outline], texts: Sequence[Stroke], default_m: float | None
) -> list[float | None]:
    """From a text such as "h=2100" or "h=2.1" on the openings' layer, for the nearest."""
    heights_m = [default_m] * len(marks)
    for text in texts if marks else ():
        distances = shapely.distance([mark.shape for mark in marks], shapely.Point(text.points[0]))
        found = _HEIGHT_TEXT.search(text.text)
        if found and distances.min() <= _TEXT_REACH_M:
            value = float(found[1].replace(",", "."))
            heights_m[int(distances.argmin())] = (
                value / 1000 if value >= _HEIGHT_IN_MM_FROM else value
            )
    return heights_m
