"""Sections on a drawing: outlines with their names, bars as circles, and lining plates."""

import math
import re
from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import replace

import shapely
from shapely import Polygon, STRtree
from shapely.geometry.base import BaseGeometry

from ...common.messages import info, message
from ...common.types import Point
from ..dxf.outlines import (
    Outline,
    areas_of,
    faces_of,
    joined,
    lines_in,
    merged,
    with_holes,
    without_copies,
)
from ..model import PlanFrame
from ..shapes import centre_of, clusters, near_pairs, polygons_of, rounded, size_of
from ..strokes import Stroke
from .cuts import Cut, Disc, plain_name
from .measuring import (
    THICKEST_LINING_M,
    circle_of,
    fault_of,
    ring_of,
    with_linings,
    without_repeats,
)
from .turning import upright_angle

_THICKEST_BAR_M = 0.09
_LONGEST_NAME = 40
_FEWEST_SIDES = 3  # fewer loose lines are axes or leaders
_NOTE = re.compile(r"^[\d.,]{3,}$|бетон|concrete|[Ø⌀∅]|\b1:\d", re.I)  # a size, class, bar or scale


def drawn_cuts(
    sections: Sequence[Stroke],
    rebar: Sequence[Stroke],
    names: Collection[str],
    bottom_towards: Callable[[str], Point | None],
) -> list[Cut]:
    """From left to right. Of several texts near a section, one of `names` is preferred."""
    lines = [_exact(s) for s in sections if s.kind not in ("text", "point")]
    outlines, plates = _outlines(lines, [disc for disc in map(_bar, rebar) if disc])
    if not outlines:
        return []
    outlines.sort(key=lambda found: found[0].shape.bounds)
    shapes = [outline.shape for outline, _ in outlines]
    tree = STRtree(shapes)
    near: dict[int, list[Stroke]] = defaultdict(list)
    for stroke in rebar:
        if stroke.kind != "text":
            near[int(tree.nearest(shapely.multipoints(stroke.points)))].append(stroke)
    near_plates: dict[int, list[BaseGeometry]] = defaultdict(list)
    for plate in plates:
        near_plates[int(tree.nearest(plate))].append(plate)
    titles = _titles(shapes, tree, [s for s in sections if s.kind == "text"], names)
    cuts = []
    for number, (outline, fault) in enumerate(outlines):
        name = titles.get(number, f"H{number + 1}")
        cut = _cut(name, outline, near[number], near_plates[number], bottom_towards(name))
        cuts.append(replace(cut, fault=message(f"section.{fault}", name=name)) if fault else cut)
    return cuts


def _exact(stroke: Stroke) -> Stroke:
    """A circle with its corners on the true radius, since a lining is a small difference of two."""
    if not stroke.radius or stroke.bulged is None:
        return stroke
    centre = shapely.Point(stroke.bulged[:2, :2].mean(axis=0))
    return replace(stroke, runs=(shapely.get_coordinates(centre.buffer(stroke.radius, 24)),))


def _outlines(
    strokes: Sequence[Stroke], discs: Sequence[Disc]
) -> tuple[list[tuple[Outline, str]], list[BaseGeometry]]:
    """Each outline with what is wrong with it, and the linings that were drawn on their layer."""
    faces, loose = faces_of(lines_in(s for s in strokes if s.kind == "open"))
    faces = [
        replace(face, shape=Polygon(p.exterior)) for face in faces for p in polygons_of(face.shape)
    ]
    shapes = [face.shape for face in faces]
    split = [shapes[i] for i, j in near_pairs(shapes, shapes) if shapes[i].touches(shapes[j])]
    areas = areas_of(strokes)
    # A hatch with an island gives again both rings that the outlines round it give.
    rings = [
        replace(area, shape=Polygon(ring))
        for area in (*areas, *faces)
        for polygon in polygons_of(area.shape)
        for ring in (polygon.exterior, *polygon.interiors)
    ]
    solid, plates = _without_linings(_distinct(_without_bars(rings, discs)))
    found = [
        (outline, "crossed_outline" if any(map(outline.shape.intersects, split)) else "")
        for outline in joined(with_holes(solid))
    ]
    bars = shapely.MultiPoint([disc.at_m for disc in discs])
    for group in clusters([line.shape for line in loose], 0.05):
        if len(group) >= _FEWEST_SIDES and not _is_dimension([loose[n].shape for n in group], bars):
            found = _with_open(found, merged([loose[n] for n in group]))
    return found, plates


def _without_bars(rings: Sequence[Outline], discs: Sequence[Disc]) -> list[Outline]:
    """A hatch of the concrete leaves an island round each bar."""
    pairs = near_pairs([ring.shape for ring in rings], [shapely.Point(d.at_m) for d in discs])
    islands = {i for i, j in pairs if rings[i].shape.area < (discs[j].diameter_mm / 1000) ** 2}
    return [ring for number, ring in enumerate(rings) if number not in islands]


def _is_dimension(lines: Sequence[BaseGeometry], bars: BaseGeometry) -> bool:
    """Its lines cross, whereas those of an outline meet at their ends, or have bars between."""
    if shapely.GeometryCollection(lines).convex_hull.intersects(bars):
        return False
    pairs = [(lines[i], lines[j]) for i, j in near_pairs(lines, lines, 0.002) if i < j]
    return any(a.crosses(b) for a, b in pairs) and not any(
        a.boundary.distance(b.boundary) <= 0.002 for a, b in pairs
    )


def _distinct(rings: Sequence[Outline]) -> list[Outline]:
    """A bore and its lining differ by little, so circles are told apart by their diameters."""
    circles: dict[tuple[float, ...], list[Outline]] = defaultdict(list)
    for ring in rings:
        if size := ring_of(ring.shape):
            circles[tuple(round(v, 3) for v in (*centre_of(ring.shape), size[0]))].append(ring)
    others = without_copies([ring for ring in rings if not ring_of(ring.shape)])
    return [*others, *(merged(same, same[0].shape) for same in circles.values())]


def _without_linings(outlines: list[Outline]) -> tuple[list[Outline], list[BaseGeometry]]:
    shapes, lining = [outline.shape for outline in outlines], set()
    for i, j in near_pairs(shapes, shapes, 0.002):
        circle, around = ring_of(shapes[i]), ring_of(shapes[j])
        if circle and around:
            is_bore = any(
                k not in (i, j) and shapes[k].contains(shapes[j]) for k in range(len(shapes))
            )
            thin = is_bore and 0 < around[0] - circle[0] <= 2 * THICKEST_LINING_M
        else:
            thin = (
                size_of(shapes[i])[1] <= THICKEST_LINING_M / 1.5
                and shapes[j].area > 3 * shapes[i].area
            )
        lining |= {i} if thin else set()
    return [o for n, o in enumerate(outlines) if n not in lining], [
        shapes[n] for n in sorted(lining)
    ]


def _with_open(found: list[tuple[Outline, str]], lines: Outline) -> list[tuple[Outline, str]]:
    """Lines that enclose nothing are an open section, or an open hole in the one round them."""
    hull = lines.shape.convex_hull
    if not hull.area:
        return found
    if not any(outline.shape.intersection(hull).area for outline, _ in found):
        return [*found, (replace(lines, shape=hull), "open_outline")]
    return [
        (
            outline,
            "open_outline"
            if outline.shape.contains_properly(hull) or hull.covers(outline.shape)
            else fault,
        )
        for outline, fault in found
    ]


def _titles(
    shapes: Sequence[BaseGeometry], tree: STRtree, texts: Sequence[Stroke], names: Collection[str]
) -> dict[int, str]:
    known, ranked = {plain_name(name) for name in names}, defaultdict(list)
    for text in texts:
        title = " ".join(text.text.strip().partition("\n")[0].split())[:_LONGEST_NAME]
        point = shapely.Point(text.points[0])
        number = int(tree.nearest(point))
        distance_m = shapes[number].convex_hull.distance(point)
        if title and distance_m <= max(1.0, math.sqrt(shapes[number].envelope.area)):
            is_note = bool(_NOTE.search(title))
            ranked[number].append(
                (plain_name(title) not in known, is_note, round(distance_m, 6), title)
            )
    return {number: min(candidates)[-1] for number, candidates in ranked.items()}


def _cut(
    name: str,
    outline: Outline,
    rebar: Sequence[Stroke],
    plates: list[BaseGeometry],
    down: Point | None,
) -> Cut:
    bars = [(stroke, _bar(stroke)) for stroke in rebar]
    angle_rad, turned = upright_angle(outline.shape, [disc for _, disc in bars if disc], down)
    frame = PlanFrame(rounded(centre_of(outline.shape)), angle_rad)

    def own(shape: BaseGeometry) -> BaseGeometry:
        return shapely.transform(shape, lambda xy: frame.from_world(xy).round(7))

    discs = [replace(d, at_m=centre_of(own(shapely.Point(d.at_m)))) for _, d in bars if d]
    others = [(shape, s.handle) for s, disc in bars if not disc for shape in _plate_shapes(s)]
    cut = Cut(
        name,
        own(outline.shape),
        outline.handles,
        frame.origin_m,
        tuple(without_repeats(discs, -1)),
        frame=frame,
        turned=turned,
    )
    repeats = {disc.source_id for disc in discs} - {disc.source_id for disc in cut.discs}
    cut = replace(cut, repeated_ids=tuple(sorted(repeats)))
    cut, unused = with_linings(cut, [own(shape) for shape in (*(s for s, _ in others), *plates)])
    if any(stroke.kind == "point" for stroke in rebar):
        return replace(cut, fault=message("section.bars_without_size", name=name))
    if any(number >= len(others) for number in unused):
        return replace(cut, fault=message("section.partial_lining", name=name))
    lined = {handle for number, (_, handle) in enumerate(others) if number not in unused}
    if ignored := {stroke.handle for stroke, disc in bars if not disc} - lined:
        cut = replace(cut, findings=(info("section.lines_ignored", ignored, names=[name]),))
    return replace(cut, fault=fault_of(cut))


def _bar(stroke: Stroke) -> Disc | None:
    """A small circle, a round hatch, or a ring of wide line as the DONUT command makes it."""
    if stroke.kind not in ("closed", "fill") and not stroke.radius:
        return None
    low, high = stroke.points.min(axis=0), stroke.points.max(axis=0)
    sides_m = high - low
    if not 0 < sides_m.max() <= _THICKEST_BAR_M or len(stroke.points) < 4:
        return None
    centre, diameter_m = (low + high) / 2, 2 * stroke.radius
    if stroke.bulged is not None and len(stroke.bulged) in (2, 3):
        centre = stroke.bulged[:2, :2].mean(axis=0)
        diameter_m = diameter_m or math.dist(*stroke.bulged[:2, :2])
    if not diameter_m:
        circle = circle_of(shapely.LinearRing(stroke.points))
        if circle is None and (len(stroke.points) < 7 or sides_m.min() < 0.85 * sides_m.max()):
            return None
        centre, diameter_m = circle or (centre, float(sides_m.max()))
    return Disc(rounded(centre), round(1000 * (diameter_m + stroke.width), 1), stroke.handle)


def _plate_shapes(stroke: Stroke) -> Iterator[BaseGeometry]:
    if stroke.kind == "open" and stroke.width:
        yield shapely.LineString(stroke.points).buffer(stroke.width / 2, cap_style="flat")
    else:
        yield from (area.shape for area in areas_of([_exact(stroke)]))
