"""A proposal as a drawing: the source with its changes made and highlighted, or a new one."""

from collections.abc import Iterable, Mapping, Sequence, Set
from dataclasses import dataclass, field
from typing import Any

from ezdxf import filemanagement, zoom
from ezdxf.document import Drawing

from ..common.types import Point
from ..geometry.model import Layout
from ..geometry.sketches import Sketch
from .drawn import Circle, Drawn, Polyline
from .dxf_drawing import erase_own_marks, saved
from .dxf_entities import draw

Highlight = tuple[Point, tuple[Point, ...]]  # a place, and an outline if there is one
_METRES = 6  # as a DXF header codes them
_RING_M = 1.5
_TEXT_M = 0.25


@dataclass(frozen=True)
class Edits:
    sketches: Sequence[Sketch] = ()
    erased: Sequence[str] = ()
    moved: Mapping[str, Point] = field(default_factory=dict)


def changed_drawing(
    source: Drawing | None, layout: Layout, edits: Edits, highlights: Iterable[Highlight]
) -> tuple[bytes, dict[str, str]]:
    """Changes `source`. Also gives the layers of the new entities, by role."""
    drawing = filemanagement.new("R2010", units=_METRES) if source is None else source
    unit_m, drawn = (1.0, {}) if source is None else (layout.unit_m, layout.drawn)
    erase_own_marks(drawing)
    for handle in edits.erased if source is not None else ():
        drawing.modelspace().delete_entity(drawing.entitydb[handle])  # type: ignore[arg-type]
    for handle, (dx_m, dy_m) in edits.moved.items():
        entity: Any = drawing.entitydb[handle]
        entity.translate(dx_m / unit_m, dy_m / unit_m, 0)
    read = {role: {stroke.layer.upper() for stroke in own} for role, own in drawn.items()}
    layers = {
        role: _layer_for(drawing, role, read.get(role, set()))
        for role in dict.fromkeys(sketch.role for sketch in edits.sketches)
    }
    for name in layers.values():
        if name not in drawing.layers:
            drawing.layers.add(name)
    for sketch in edits.sketches:
        _add(drawing, sketch, layers[sketch.role], unit_m)
    draw(drawing, _marks(highlights), unit_m)
    if source is None:
        zoom.extents(drawing.modelspace())
    return saved(drawing, "suggestion"), {str(role): name for role, name in layers.items()}


def highlights_alone(highlights: Iterable[Highlight]) -> bytes:
    """In metres, to lay over a layout that is not a drawing."""
    return changed_drawing(None, Layout(1.0, (), ()), Edits(), highlights)[0]


def _layer_for(drawing: Drawing, role: str, read: Set[str]) -> str:
    """The default one, unless it holds what the engineer has left out, which must stay unread."""
    name = role.upper()
    entities = (entity for block in drawing.blocks for entity in block)
    if name in read or not any(e.dxf.get("layer", "0").upper() == name for e in entities):
        return name
    return f"PROPOSED_{name}"


def _marks(highlights: Iterable[Highlight]) -> list[Drawn]:
    return [
        mark
        for at_m, outline in highlights
        for mark in (Circle("proposal", at_m, _RING_M), Polyline("proposal", outline, closed=True))
        if isinstance(mark, Circle) or outline
    ]


def _add(drawing: Drawing, sketch: Sketch, layer: str, unit_m: float) -> None:
    points = [(x / unit_m, y / unit_m) for x, y in sketch.points]
    space = drawing.modelspace()
    if not sketch.attributes:
        _add_plain(drawing, space, sketch, points, layer, unit_m)
        return
    x, y = points[0]
    shared = len(points) == 1 and not sketch.text
    serial = round(sketch.size_m * 1000) if shared else len(drawing.blocks)
    name = f"OPORA_{sketch.role}_{sketch.kind}_{serial}".upper()
    if name not in drawing.blocks:
        own = [(px - x, py - y) for px, py in points]
        _add_plain(drawing, drawing.blocks.new(name), sketch, own, "0", unit_m)
    reference = space.add_blockref(name, (x, y), {"layer": layer})
    height = _TEXT_M / unit_m
    for row, (tag, text) in enumerate(sketch.attributes):
        at = x + 2 * height, y - 1.5 * height * row
        reference.add_attrib(tag, text, at, {"layer": layer, "height": height})


def _add_plain(
    drawing: Drawing, space: Any, sketch: Sketch, points: list[Point], layer: str, unit_m: float
) -> None:
    look = {"layer": layer}
    if sketch.kind == "point":
        space.add_point(points[0], look)
    elif sketch.kind == "circle":
        space.add_circle(points[0], sketch.size_m / unit_m, look)
    elif sketch.kind == "text":
        height = (sketch.size_m or _TEXT_M) / unit_m
        space.add_text(sketch.text, height=height, dxfattribs=look | {"insert": points[0]})
    else:
        bulges = [*sketch.bulges, *[0.0] * len(points)]
        vertices = [(x, y, bulge) for (x, y), bulge in zip(points, bulges, strict=False)]
        add = space.add_polyline2d if drawing.dxfversion == "AC1009" else space.add_lwpolyline
        add(vertices, format="xyb", close=sketch.kind == "closed", dxfattribs=look)
