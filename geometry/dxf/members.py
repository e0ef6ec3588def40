"""The members of one plan, from its strokes in metres."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np
import shapely
from shapely import LineString

from ..model import Axis, Member, Storey
from ..options import ReadOptions, matches
from ..shapes import lines_of, long_axis, near_pairs, united
from ..strokes import Reference, Stroke, Strokes
from .fittings import is_fitting, openings_under
from .measures import hull_of
from .outlines import (
    Outline,
    areas_of,
    faces_of,
    is_thinner,
    joined,
    lines_in,
    without_copies,
)
from .roles import says_masonry
from .walls import (
    outlines_with_height,
    plan_member,
    wall_members,
    wall_outlines,
    walls_in,
    without_partitions,
)

_SHORTEST_AXIS_M = 2.0
_AXIS_LABEL_REACH_M = 2.0
_THICKEST_COLUMN_M = 3.0
_LONGEST_COLUMN_M, _COLUMN_ASPECT = 1.5, 3.0  # on a layer shared with walls


@dataclass
class Leftovers:
    """What was drawn on a structural layer and did not become a member of its own."""

    wall_lines: list[Outline] = field(default_factory=list)
    other_lines: list[Outline] = field(default_factory=list)
    windows: list[Outline] = field(default_factory=list)
    fitted: list[Outline] = field(default_factory=list)  # openings under doors and windows
    heightless: list[Outline] = field(default_factory=list)  # openings
    partitions: list[Outline] = field(default_factory=list)
    ground: list[Outline] = field(default_factory=list)  # between strip footings
    copies: int = 0


def members_in(
    strokes: Strokes, storeys: Sequence[Storey], options: ReadOptions, left: Leftovers
) -> list[Member]:
    """The plan repeats on each of the storeys."""
    columns = column_outlines(strokes.get("columns", ()), options.column_size_m, left)
    slabs = _slabs(strokes.get("slabs", ()), strokes.get("slab_openings", ()), left)
    return [
        *_walls(strokes, storeys, options, left),
        *(plan_member("column", outline, storeys) for outline in columns),
        *(plan_member("girder", o, storeys) for o in _girders(strokes.get("beams", ()))),
        *(plan_member("slab", outline, storeys) for outline in slabs),
    ]


def columns_among(walls: Sequence[Stroke], layers: set[str]) -> set[Stroke]:
    """On layers that hold both: small, squat outlines, unless they are ducts inside a wall."""
    areas = [s for s in walls if s.layer in layers and s.kind in ("closed", "fill")]
    shapes = [hull_of(stroke.points) for stroke in areas]
    sizes = [long_axis(shape) for shape in shapes]
    nested = {
        n
        for i, j in near_pairs(shapes, shapes)
        if sizes[j][0].length <= 2 * _LONGEST_COLUMN_M and shapes[j].contains_properly(shapes[i])
        for n in (i, j)
    }
    return {
        stroke
        for n, (stroke, (axis, width_m)) in enumerate(zip(areas, sizes, strict=True))
        if axis.length <= min(_LONGEST_COLUMN_M, _COLUMN_ASPECT * width_m) and n not in nested
    }


def column_outlines(
    strokes: Sequence[Stroke], size_m: float | None, left: Leftovers | None = None
) -> list[Outline]:
    """A point, or a block that encloses nothing, is a square of the typed size or has no size."""
    left = left or Leftovers()
    start = len(left.other_lines)
    areas = enclosed(strokes, left)
    wide = {area for area in areas if not is_thinner(area.shape, _THICKEST_COLUMN_M)}
    columns = joined([area for area in areas if area not in wide])
    points = [
        Outline(shapely.Point(s.points[0]), (s.handle,), s.layer)
        for s in strokes
        if s.kind == "point"
    ] + _symbols(strokes)
    marking = {
        n for n, _ in near_pairs([p.shape for p in points], [c.shape for c in columns], 0.01)
    }
    bare = [point for n, point in enumerate(points) if n not in marking]
    symbols = {handle for point in bare for handle in point.handles}
    left.other_lines[start:] = [x for x in left.other_lines[start:] if x.handles[0] not in symbols]
    left.other_lines += [area for area in areas if area in wide]
    return columns + [
        replace(point, shape=point.shape.buffer(size_m / 2, cap_style="square"))
        if size_m
        else point
        for point in bare
    ]


def axes_in(strokes: Sequence[Stroke]) -> list[Axis]:
    """Each long line, named by the nearest text at either end."""
    texts = [stroke for stroke in strokes if stroke.kind == "text"]
    tree = shapely.STRtree([shapely.Point(text.points[0]) for text in texts])
    axes = []
    for line in lines_in(stroke for stroke in strokes if stroke.kind == "open"):
        if line.shape.length >= _SHORTEST_AXIS_M:
            near = tree.query_nearest(line.shape.boundary, _AXIS_LABEL_REACH_M)
            name = texts[int(near.min())].text.strip() if len(near) else ""
            axes.append(Axis(name, lines_of(line.shape)[0]))
    return axes


def _walls(
    strokes: Strokes, storeys: Sequence[Storey], options: ReadOptions, left: Leftovers
) -> list[Member]:
    found = walls_in(strokes.get("walls", ()), options.wall_thickness_m)
    blocks, stray = wall_outlines(strokes.get("vent_blocks", ()), None)
    walls, partitions = found.outlines, list[Outline]()

    def is_included(wall: Outline) -> bool:
        return matches(wall.layer, options.include) or any(
            h in options.include for h in wall.handles
        )

    walls += [window for window in found.windows if is_included(window)]
    if options.partition_thickness_m:
        judged = [wall for wall in walls if not is_included(wall)]
        thick, partitions = without_partitions(judged, options.partition_thickness_m)
        walls = thick + [wall for wall in walls if is_included(wall)]
    openings = strokes.get("wall_openings", ())
    all_high = bool(options.opening_height_m) and "wall_openings" in options.layers
    outlined = outlines_with_height(openings, all_high=all_high)
    fittings = {s for s in openings if s.kind != "text" and is_fitting(s)} - outlined
    fitted = openings_under([s for s in openings if s in fittings], walls)
    marks = [s for s in openings if s not in fittings]
    members, heightless = wall_members(walls, blocks, marks, fitted, storeys, options)
    left.fitted += fitted
    left.wall_lines += found.left
    left.windows += [window for window in found.windows if not is_included(window)]
    left.other_lines += stray
    left.heightless += heightless
    left.partitions += partitions
    left.copies += found.copies
    return [replace(m, masonry=True) if says_masonry(m.name) else m for m in members] + [
        replace(plan_member("wall", outline, storeys), bearing=False) for outline in partitions
    ]


def enclosed(strokes: Sequence[Stroke], left: Leftovers) -> list[Outline]:
    """Everything enclosed. The lines that neither enclose anything nor lie inside it are left."""
    faces, loose = faces_of(lines_in(stroke for stroke in strokes if stroke.kind == "open"))
    drawn = areas_of(strokes) + faces
    areas = without_copies(drawn)
    inside = {
        n for n, _ in near_pairs([x.shape.centroid for x in loose], [a.shape for a in areas], 0.01)
    }
    left.other_lines += [line for n, line in enumerate(loose) if n not in inside]
    left.copies += len(drawn) - len(areas)
    return areas


def _symbols(strokes: Sequence[Stroke]) -> list[Outline]:
    """The middle of each block of open lines that cross there."""
    blocks: dict[Reference, list[Stroke]] = {}
    for stroke in strokes:
        if stroke.reference and stroke.kind != "text":
            blocks.setdefault(stroke.reference, []).append(stroke)
    crosses = [p for p in blocks.values() if [len(stroke.points) for stroke in p] == [2, 2]]
    return [
        Outline(middle, (a.handle,), a.layer)
        for a, b in crosses
        if np.ptp(np.vstack([a.points, b.points]), axis=0).max() < _THICKEST_COLUMN_M
        and (middle := LineString(a.points).intersection(LineString(b.points))).geom_type == "Point"
    ]


def _slabs(strokes: Sequence[Stroke], openings: Sequence[Stroke], left: Leftovers) -> list[Outline]:
    faces: dict[tuple[str, ...], list[Outline]] = {}  # a mesh has many
    for area in enclosed(strokes, left):
        faces.setdefault(area.handles, []).append(area)
    slabs = [slab for parts in faces.values() for slab in joined(parts)]
    holes = [hole.shape for hole in enclosed(openings, left)]
    voids: dict[int, list[int]] = {}
    for slab, hole in near_pairs([slab.shape for slab in slabs], holes):
        voids.setdefault(slab, []).append(hole)
    for n, near in voids.items():
        slabs[n] = replace(
            slabs[n], shape=slabs[n].shape.difference(united(holes[h] for h in near))
        )
    return [slab for slab in slabs if slab.shape.area > 0]


def _girders(strokes: Sequence[Stroke]) -> list[Outline]:
    """Outlines and double lines give a width; a single line is an axis."""
    outlines, boundaries = wall_outlines(strokes, None)
    axes = [
        replace(line, shape=LineString(ends))
        for line in boundaries
        for ring in shapely.get_parts(line.shape)
        for ends in zip(ring.coords[:-1], ring.coords[1:], strict=True)
    ]
    return outlines + axes
