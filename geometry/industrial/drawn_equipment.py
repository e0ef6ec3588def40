"""Equipment from the strokes of a plan: shapes, and the texts that give their loads."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace

import shapely
from shapely.geometry.base import BaseGeometry

from ...common.messages import Finding, Message, message, warning
from ..dxf.outlines import Outline, areas_of, faces_of, joined, lines_in, merged, without_copies
from ..load_texts import Load, UnclearLoad, read_load, same_load
from ..shapes import clusters, near_pairs, united
from ..strokes import Reference, Stroke
from .items import Item, weighed

_TEXT_REACH_M = 1.5
_SAME_PLACE_M = 0.01
_CHORDS_PER_QUARTER = 24


@dataclass(frozen=True, eq=False)
class _Text:
    at: BaseGeometry
    stroke: Stroke
    load: Load | None
    problem: Message | None = None

    @property
    def kind(self) -> str:
        return self.load.kind if self.load else "force"


@dataclass(eq=False)
class _Shape:
    outline: Outline
    name: str = ""
    texts: list[_Text] = field(default_factory=list)

    @property
    def plan(self) -> BaseGeometry:
        return self.outline.shape


def drawn_equipment(strokes: Sequence[Stroke]) -> tuple[list[Item], list[Finding]]:
    """In world axes. Every shape becomes an item or is a detail of one, and no load is dropped."""
    by_plan: dict[tuple[int, ...], list[Stroke]] = {}
    for stroke in strokes:
        by_plan.setdefault(stroke.storeys, []).append(stroke)
    items, lone = [], []
    for floors, own in by_plan.items():
        blocks, loose = _attributed_blocks(own)
        shapes, left = _labelled_shapes(loose)
        shapes += [_Shape(Outline(t.at, (t.stroke.handle,), ""), texts=[t]) for t in left]
        items += [replace(_item(shape), floors=floors) for shape in blocks + shapes]
        lone += [text.stroke.handle for text in left if text.load and text.kind == "force"]
    return items, [warning("equipment.lone_texts", lone, count=len(lone))] if lone else []


def _read(stroke: Stroke, text: str, tag: str = "") -> _Text | None:
    try:
        load = read_load(text, tag)
    except UnclearLoad as unclear:
        return _Text(shapely.Point(stroke.points[0]), stroke, None, unclear.message)
    return _Text(shapely.Point(stroke.points[0]), stroke, load) if load else None


def _attributed_blocks(strokes: Sequence[Stroke]) -> tuple[list[_Shape], list[Stroke]]:
    """A block with a load among its attributes is one item, whatever is drawn in it."""
    loads: dict[Reference, list[_Text]] = {}
    blocks: dict[Reference, list[Stroke]] = {}
    loose: list[Stroke] = []
    for stroke in strokes:
        reference = stroke.reference
        while reference is not None:
            if reference not in loads:
                found = (_read(stroke, text, tag) for tag, text in reference.attributes)
                loads[reference] = [text for text in found if text]
            if loads[reference]:
                break
            reference = reference.outer
        (loose if reference is None else blocks.setdefault(reference, [])).append(stroke)
    shapes = []
    for reference, own in blocks.items():
        drawn = [s for s in own if s.kind != "text"]
        areas, lines = _areas_and_lines(drawn)
        parts = areas or lines or _points(drawn)
        plan = merged(parts).shape if parts else shapely.Point(reference.at)
        if not areas and loads[reference][0].kind != "line" and plan.convex_hull.area:
            plan = plan.convex_hull  # a symbol of loose lines
        outline = Outline(plan, (own[0].handle,), own[0].layer)
        shapes.append(_Shape(outline, reference.name, loads[reference]))
    return shapes, loose


def _labelled_shapes(strokes: Sequence[Stroke]) -> tuple[list[_Shape], list[_Text]]:
    """The shapes with their load texts, and the texts that belong to none."""
    written = [(s, _read(s, s.text)) for s in strokes if s.kind == "text"]
    texts = _without_repeats([text for _, text in written if text])
    # Partitions go first, or those round a room would make a footprint of it.
    open_strokes = [s for s in strokes if s.kind == "open"]
    partitions = [_Shape(_line(s)) for s in open_strokes]
    closed = [_Shape(area) for area in areas_of(strokes)]
    _give_nearest([t for t in texts if t.kind == "line"], partitions + closed, lambda _, __: True)
    taken = {stroke for stroke, shape in zip(open_strokes, partitions, strict=True) if shape.texts}
    partitions = [shape for shape in partitions if shape.texts]
    given = {text for shape in partitions for text in shape.texts}

    areas, lines = _areas_and_lines([s for s in strokes if s not in taken])
    shapes = [_Shape(outline) for outline in (*_whole_blocks(areas, strokes, texts), *lines)]
    shapes += [_Shape(point) for point in _points(strokes)]
    left = _give([text for text in texts if text not in given], shapes)
    shapes = partitions + _without_details(shapes)
    _name(shapes, [stroke for stroke, text in written if text is None], strokes)
    return shapes, left


def _line(stroke: Stroke) -> Outline:
    return Outline(shapely.LineString(stroke.points), (stroke.handle,), stroke.layer)


def _points(strokes: Sequence[Stroke]) -> list[Outline]:
    points = (s for s in strokes if s.kind == "point")
    return [Outline(shapely.Point(s.points[0]), (s.handle,), s.layer) for s in points]


def _areas_and_lines(strokes: Sequence[Stroke]) -> tuple[list[Outline], list[Outline]]:
    """Outlines, hatches and what loose lines enclose; and the lines that enclose nothing."""
    areas = areas_of(s for s in strokes if not s.radius)
    for circle in (s for s in strokes if s.radius):
        disc = shapely.Polygon(circle.points).centroid.buffer(circle.radius, _CHORDS_PER_QUARTER)
        areas.append(Outline(disc, (circle.handle,), circle.layer))
    drawn = [stroke for stroke in strokes if stroke.kind == "open"]
    lines, left = [_line(stroke) for stroke in drawn], []
    for group in clusters([line.shape for line in lines], _SAME_PLACE_M):
        faces = joined(faces_of(lines_in(drawn[n] for n in group))[0]) if len(group) > 1 else []
        enclosed = united(face.shape for face in faces).buffer(_SAME_PLACE_M)
        areas += faces
        left += [lines[n] for n in group if not enclosed.covers(lines[n].shape)]
    return without_copies(areas), left


def _whole_blocks(
    areas: Sequence[Outline], strokes: Sequence[Stroke], texts: Sequence[_Text]
) -> Iterator[Outline]:
    """The touching outlines of one block are one footprint, unless it holds several loads."""
    blocks = {stroke.handle for stroke in strokes if stroke.reference}
    inside: dict[str, set[int]] = {}
    for a, t in near_pairs([area.shape for area in areas], [text.at for text in texts]):
        inside.setdefault(areas[a].handles[0], set()).add(t)
    by_block: dict[str, list[Outline]] = {}
    for area in areas:
        handle = area.handles[0]
        if handle in blocks and len(inside.get(handle, ())) < 2:
            by_block.setdefault(handle, []).append(area)
        else:
            yield area
    for own in by_block.values():
        yield from joined(own)


def _without_repeats(texts: Sequence[_Text]) -> list[_Text]:
    """A text that was pasted over itself counts once."""
    repeats = {
        later
        for first, later in near_pairs([t.at for t in texts], [t.at for t in texts], _SAME_PLACE_M)
        if first < later and texts[first].stroke.text == texts[later].stroke.text
    }
    return [text for n, text in enumerate(texts) if n not in repeats]


def _give(texts: Sequence[_Text], shapes: Sequence[_Shape]) -> list[_Text]:
    """A text is of the smallest footprint round it, or else of the nearest shape without one."""
    holder: dict[_Text, _Shape] = {}
    for t, s in near_pairs([text.at for text in texts], [shape.plan for shape in shapes]):
        text, shape = texts[t], shapes[s]
        if shape.plan.area and shape.plan.area < holder.get(text, shape).plan.area + 1e-9:
            holder[text] = shape
    for text, shape in holder.items():
        shape.texts.append(text)
    # Of several texts in one footprint, all but one may be meant for shapes beside them.
    spare = [t for t in texts if t not in holder or len(holder[t].texts) > 1]

    def may_go(text: _Text, shape: _Shape) -> bool:
        fits = bool(shape.plan.area) or text.kind != "pressure"
        if text not in holder:
            return fits
        own = holder[text]
        stays = len(own.texts) == 1 or (
            text.kind == "pressure" and [t.kind for t in own.texts].count("pressure") == 1
        )
        if fits and not stays:
            own.texts.remove(text)
        return fits and not stays

    given = _give_nearest(spare, [shape for shape in shapes if not shape.texts], may_go)
    return [text for text in texts if text not in holder and text not in given]


def _give_nearest(
    texts: Sequence[_Text], shapes: Sequence[_Shape], may_go: Callable[[_Text, _Shape], bool]
) -> set[_Text]:
    """One text to one shape, the closest pairs first."""
    near = near_pairs([t.at for t in texts], [s.plan for s in shapes], _TEXT_REACH_M)
    pairs = [(texts[t], shapes[s]) for t, s in near]
    given: set[_Text] = set()
    for text, shape in sorted(pairs, key=lambda pair: _gap_m(*pair)):
        if text not in given and not shape.texts and may_go(text, shape):
            shape.texts.append(text)
            given.add(text)
    return given


def _gap_m(text: _Text, shape: _Shape) -> float:
    drawn = shape.plan.boundary if shape.plan.area else shape.plan
    return round(drawn.distance(text.at), 6)


def _without_details(shapes: Sequence[_Shape]) -> list[_Shape]:
    """What is drawn on a machine is part of it. In a zone, only a line across it is."""
    bare = [shape for shape in shapes if not shape.texts]
    areas = [shape for shape in shapes if shape.plan.area]
    details = set()
    for b, a in near_pairs([shape.plan for shape in bare], [shape.plan for shape in areas]):
        inner, outer = bare[b], areas[a]
        if inner is not outer and outer.plan.buffer(_SAME_PLACE_M).covers(inner.plan):
            across = not inner.plan.area and all(
                outer.plan.boundary.dwithin(shapely.Point(end), _SAME_PLACE_M)
                for end in shapely.get_coordinates(inner.plan)
            )
            if across or not any(text.kind == "pressure" for text in outer.texts):
                details.add(inner)
    return [shape for shape in shapes if shape not in details]


def _name(shapes: Sequence[_Shape], words: Sequence[Stroke], strokes: Sequence[Stroke]) -> None:
    """By another text inside it, or else by its block."""
    words = [word for word in words if not (word.reference and word.reference.attributes)]
    blocks = {stroke.handle: stroke.reference.name for stroke in strokes if stroke.reference}
    places = [shapely.Point(stroke.points[0]) for stroke in words]
    holders: dict[int, _Shape] = {}
    for w, s in near_pairs(places, [shape.plan for shape in shapes]):
        holders[w] = min(holders.get(w, shapes[s]), shapes[s], key=lambda shape: shape.plan.area)
    for w, shape in holders.items():
        shape.name = shape.name or " ".join(words[w].text.split())
    for shape in shapes:
        shape.name = shape.name or blocks.get(shape.outline.handles[0], "")


def _item(shape: _Shape) -> Item:
    item = Item(shape.outline.handles, shape.name, shape.plan)
    loads = [text.load for text in shape.texts if text.load]
    if problem := next((text.problem for text in shape.texts if text.problem), None):
        return replace(item, problem=problem)
    places = {text.at for text in shape.texts}
    if len(places) > 1 or not all(same_load(load, loads[0]) for load in loads):
        return replace(item, problem=message("equipment.several_loads"))
    return weighed(item, loads[0]) if loads else item
