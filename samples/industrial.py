"""A four-storey workshop of series 1.020-1/83, 48 x 21 m, with girders over 6, 6 and 9 m.

Three steel panels brace it across and two along. Three floors carry the same equipment, whose
loads are written as a technologist would: as text inside an outline, or as a block's attribute.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise, product
from typing import Any

from ezdxf import filemanagement, zoom
from ezdxf.document import Drawing
from ezdxf.enums import TextEntityAlignment

from ..common.types import Point

# Millimetres throughout.
XS = tuple(range(0, 48001, 6000))
YS = (0, 6000, 12000, 21000)
COLUMN = 400
_FLOOR_EDGE = 200
_LAYERS_BY_COLOUR = {
    1: ("BRACING",),
    5: ("EQUIPMENT",),
    7: ("COLUMNS",),
    8: ("BEAMS", "SLABS", "SLAB_OPENINGS"),
    9: ("AXES", "FOOTINGS"),
}


@dataclass(frozen=True)
class Machine:
    name: str
    outline: Sequence[Point]
    text: str
    mass_kg: float | None = None  # without it the text gives a load per square metre
    in_block: bool = False


def box(left: float, bottom: float, right: float, top: float) -> Sequence[Point]:
    return (left, bottom), (right, bottom), (right, top), (left, top)


def _turned(centre: Point, length: float, width: float, angle_deg: float) -> Sequence[Point]:
    cos, sin = math.cos(math.radians(angle_deg)), math.sin(math.radians(angle_deg))
    corners = box(-length / 2, -width / 2, length / 2, width / 2)
    return [(centre[0] + x * cos - y * sin, centre[1] + x * sin + y * cos) for x, y in corners]


FLOOR = box(-_FLOOR_EDGE, -_FLOOR_EDGE, XS[-1] + _FLOOR_EDGE, YS[-1] + _FLOOR_EDGE)
OPENINGS = (box(300, 13500, 3300, 19500), box(43000, 1200, 46000, 4800))
GIRDERS = [((x, a), (x, b)) for x in XS for a, b in pairwise(YS)]
PANELS = [
    *(("SV1", (x, 6000), (x, 12000)) for x in (6000, 18000, 42000)),
    *(("SV2", (24000, y), (30000, y)) for y in (0, 21000)),
]
FOOTINGS = [
    *(box(x - 2000, 3000, x + 2000, 15000) for x in (6000, 18000, 42000)),
    *(box(22000, y - 1500, 32000, y + 1500) for y in (0, 21000)),
]
MACHINES = (
    Machine("PRESS", box(22300, 14800, 25900, 18200), "18 t", 18000),
    Machine("FURNACE", _turned((35000, 16500), 6000, 2400, 25), "14 t", 14000),
    Machine("LATHE", box(9500, 1500, 13500, 3100), "5,25 т", 5250, in_block=True),
    Machine("LATHE", box(15500, 1500, 19500, 3100), "5,25 т", 5250, in_block=True),
    Machine("MILL", box(27500, 7300, 33000, 9500), "12.1 t", 12100),
    Machine("STOCK", box(8000, 13500, 16000, 20000), "700 kgf/m2"),
    Machine("TANK", box(35000, 1200, 37400, 3600), "9 t", 9000),
)
PARTITION = ((39000, 6600), (39000, 20400)), "3 kN/m"


def drawing() -> Drawing:
    plan = filemanagement.new("R2010", units=4)
    for colour, names in _LAYERS_BY_COLOUR.items():
        for name in names:
            plan.layers.add(name, color=colour)
    space, half = plan.modelspace(), COLUMN / 2
    _axes(space)
    outlines = [
        ("COLUMNS", box(x - half, y - half, x + half, y + half)) for x, y in product(XS, YS)
    ]
    outlines += [("SLABS", FLOOR), *(("SLAB_OPENINGS", opening) for opening in OPENINGS)]
    outlines += [("FOOTINGS", footing) for footing in FOOTINGS]
    outlines += [("EQUIPMENT", m.outline) for m in MACHINES if not m.in_block]
    for layer, corners in outlines:
        space.add_lwpolyline(corners, close=True, dxfattribs={"layer": layer})
    for start, end in GIRDERS:
        space.add_line(start, end, {"layer": "BEAMS"})
    for name, start, end in PANELS:
        space.add_line(start, end, {"layer": "BRACING"})
        _text(space, "BRACING", name, (start[0] + 900, start[1] + 700))

    lathe = plan.blocks.new("LATHE")
    lathe.add_lwpolyline(box(0, 0, 4000, 1600), close=True)
    lathe.add_lwpolyline(box(150, 150, 1000, 1450), close=True)
    lathe.add_attdef("MASS", (1400, 300), dxfattribs={"height": 300})
    for machine in MACHINES:
        x, y = (sum(own) / len(own) for own in zip(*machine.outline, strict=True))
        if machine.in_block:
            placed = space.add_blockref(lathe.name, machine.outline[0], {"layer": "EQUIPMENT"})
            placed.add_auto_attribs({"MASS": machine.text})
        else:
            _text(space, "EQUIPMENT", machine.name, (x, y + 300))
            _text(space, "EQUIPMENT", machine.text, (x, y - 300))
    (start, end), load = PARTITION
    space.add_line(start, end, {"layer": "EQUIPMENT"})
    _text(space, "EQUIPMENT", load, (start[0] + 900, start[1] + 1000))
    zoom.window(space, (-7000, -7000), (XS[-1] + 3000, YS[-1] + 3000))
    return plan


def model() -> Any:
    from .industrial_model import workshop

    return workshop()


def _axes(space: Any) -> None:
    axes = [(str(n), (x, -4500), (x, YS[-1] + 2000), (x, -5000)) for n, x in enumerate(XS, 1)]
    axes += [
        (n, (-4500, y), (XS[-1] + 2000, y), (-5000, y)) for n, y in zip("АБВГ", YS, strict=True)
    ]
    for name, start, end, bubble in axes:
        space.add_line(start, end, {"layer": "AXES"})
        space.add_circle(bubble, 500, {"layer": "AXES"})
        _text(space, "AXES", name, bubble, height=450)


def _text(space: Any, layer: str, text: str, at: Point, height: float = 300) -> None:
    label = space.add_text(text, height=height, dxfattribs={"layer": layer})
    label.set_placement(at, align=TextEntityAlignment.MIDDLE_CENTER)
