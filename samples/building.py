"""A twelve-storey precast office block with a wing and a splayed corner, on a 6 m grid.

Four precast diaphragms (an L, a T, a pierced plane wall and a skew one) and a monolithic stair
core brace it, on one raft. It is drawn in millimetres, with columns as blocks.
"""

import math
from collections.abc import Sequence
from typing import Any

from ezdxf import filemanagement, zoom
from ezdxf.document import Drawing
from ezdxf.enums import TextEntityAlignment

from ..common.types import Point

_BAY = 6000
_COLUMN = 400
_PANEL = 160
_CORE_WALL = 200
_LAYERS_BY_COLOUR = {
    4: ("WALL_OPENINGS",),
    7: ("COLUMNS", "WALLS"),
    8: ("BEAMS", "SLABS", "SLAB_OPENINGS"),
    9: ("AXES", "FOOTINGS"),
}

# In bays.
_COLUMNS = [(i, j) for i in range(8) for j in range(6) if (j <= 3 or i <= 2) and (i, j) != (7, 0)]
_PANELS = [
    *(((0, 0), end) for end in ((1, 0), (0, 1))),
    *(((1, 5), end) for end in ((0, 5), (2, 5), (1, 4))),
    ((7, 2), (7, 3)),
    ((6, 0), (7, 1)),
]
_GIRDERS = [
    ((0, 1), (0, 5)),
    ((1, 0), (1, 4)),
    ((2, 0), (2, 5)),
    *(((i, 0), (i, 3)) for i in range(3, 7)),
    ((7, 1), (7, 2)),
]

# In millimetres.
_CORE = (19000, 13000, 23000, 17000)  # centre lines
_DOORS = [(41850, 14400, 42150, 15600), (20400, 12850, 21600, 13150)]
_FLOOR_EDGE, _RAFT_EDGE = 300, 900  # beyond the outer axes


def drawing() -> Drawing:
    plan = filemanagement.new("R2010", units=4)
    for colour, names in _LAYERS_BY_COLOUR.items():
        for name in names:
            plan.layers.add(name, color=colour)
    space = plan.modelspace()
    _axes(space)

    column = plan.blocks.new(f"COLUMN {_COLUMN}x{_COLUMN}")
    column.add_lwpolyline(_box(-_COLUMN / 2, -_COLUMN / 2, _COLUMN / 2, _COLUMN / 2), close=True)
    for node in _COLUMNS:
        space.add_blockref(column.name, _at(node), {"layer": "COLUMNS"})
    for start, end in _GIRDERS:
        space.add_line(_at(start), _at(end), {"layer": "BEAMS"})

    outlines = [("WALLS", _strip(_at(a), _at(b), _PANEL, -_COLUMN / 2)) for a, b in _PANELS]
    left, bottom, right, top = _CORE
    faces = (-_CORE_WALL / 2, _CORE_WALL / 2)
    outlines += [("WALLS", _box(left - d, bottom - d, right + d, top + d)) for d in faces]
    outlines += [("WALL_OPENINGS", _box(*door)) for door in _DOORS]
    outlines += [("SLABS", _outline(_FLOOR_EDGE)), ("FOOTINGS", _outline(_RAFT_EDGE))]
    outlines.append(("SLAB_OPENINGS", _box(left + 100, bottom + 1600, right - 100, top - 100)))
    for layer, corners in outlines:
        space.add_lwpolyline(corners, close=True, dxfattribs={"layer": layer})
    for x, y, _, _ in _DOORS:
        look = {"layer": "WALL_OPENINGS", "insert": (x, y - 350)}
        space.add_text("h=2100", height=200, dxfattribs=look)
    zoom.window(space, (-7000, -7000), (46000, 36000))
    return plan


def _axes(space: Any) -> None:
    names = [
        (str(i + 1), (i * _BAY, -5000), (i * _BAY, 31500 if i <= 2 else 19500)) for i in range(8)
    ]
    names += [
        ("АБВГДЕ"[j], (-5000, j * _BAY), (43500 if j <= 3 else 13500, j * _BAY)) for j in range(6)
    ]
    for name, start, end in names:
        space.add_line(start, end, {"layer": "AXES"})
        centre = (start[0], start[1] - 500) if start[0] == end[0] else (start[0] - 500, start[1])
        space.add_circle(centre, 500, {"layer": "AXES"})
        label = space.add_text(name, height=450, dxfattribs={"layer": "AXES"})
        label.set_placement(centre, align=TextEntityAlignment.MIDDLE_CENTER)


def _outline(edge: float) -> Sequence[Point]:
    """The building's outline, moved out from the outer axes by `edge`."""
    splay = round(edge * math.tan(math.pi / 8))
    right, top, wing_right, wing_top = (bays * _BAY + edge for bays in (7, 3, 2, 5))
    corner = [(6 * _BAY + splay, -edge), (right, _BAY - splay), (right, top)]
    return [(-edge, -edge), *corner, (wing_right, top), (wing_right, wing_top), (-edge, wing_top)]


def _at(node: tuple[int, int]) -> Point:
    return node[0] * _BAY, node[1] * _BAY


def _box(left: float, bottom: float, right: float, top: float) -> Sequence[Point]:
    return (left, bottom), (right, bottom), (right, top), (left, top)


def _strip(start: Point, end: Point, width: float, overrun: float) -> Sequence[Point]:
    """A rectangle along a line, running past each of its ends by `overrun`."""
    length = math.dist(start, end)
    cos, sin = (end[0] - start[0]) / length, (end[1] - start[1]) / length
    corners = _box(-overrun, -width / 2, length + overrun, width / 2)
    return [(start[0] + x * cos - y * sin, start[1] + x * sin + y * cos) for x, y in corners]
