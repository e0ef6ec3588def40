"""Marks as the entities and letters that every CAD program reads."""

import math
import unicodedata
from collections.abc import Sequence
from functools import cache

import shapely
from ezdxf import colors
from ezdxf.document import Drawing
from ezdxf.entities.dxfentity import DXFEntity
from ezdxf.enums import TextEntityAlignment

from ..common.types import Point
from ..geometry.model import OWN_LAYER_PREFIX
from .drawn import Circle, Colour, Drawn, Fill, Polyline, Text
from .lettering import text_width
from .voice import Voice, printable

# Each pen's layer, colour index and line weight in hundredths of a millimetre. The colours read
# on black and on white.
_PENS = {
    "pass": ("PASS", 92, 50),
    "fail": ("FAIL", 1, 70),
    "not_checked": ("NOT-CHECKED", 30, 50),
    "verdict": ("NOTES", 7, 18),
    "structure": ("STRUCTURE", 8, 18),
    "areas": ("LOAD-AREAS", 143, 13),
    "spans": ("SPANS", 181, 18),
    "centres": ("CENTRES", 6, 25),
    "loads": ("LOADS", 42, 18),
    "isolines": ("ISOLINES", 140, 13),
    "zones": ("ZONES", 150, 18),
    "notes": ("NOTES", 7, 18),
    "proposal": ("PROPOSAL", 6, 70),
    "table": ("TABLE", 7, 18),
}
_TEXT_STYLE = "unicode"  # LibreCAD picks its font by the style's name, and this one has Cyrillic
_R12, _R2004 = "AC1009", "AC1018"
_SIGNS = {
    "²": "2", "³": "3", "⁴": "4", "·": "*", "×": "x", "°": " deg", "≤": "<=", "≥": ">=", "≈": "~",
    "−": "-", "–": "-", "—": "-", "→": "->", "…": "...", "«": '"', "»": '"', "√": "sqrt",
    "µ": "u", "λ": "lambda", "Λ": "Lambda",
}  # fmt: skip
_GREEK = {
    letter: name.title() if letter.isupper() else name.lower()
    for letter in "αβγδεζηθικμνξπρστυφχψωΓΔΘΞΠΣΦΨΩ"
    for name in unicodedata.name(letter).split()[-1:]
}
_SPELLING = str.maketrans(_GREEK | _SIGNS)


class CadVoice(Voice):
    """Spells out what SHX fonts and LibreCAD's lack."""

    def plain(self, text: str) -> str:
        return printable(text).translate(_SPELLING)


def draw(drawing: Drawing, drawn: Sequence[Drawn], unit_m: float) -> None:
    """Creates every style and layer that it uses."""
    if _TEXT_STYLE not in drawing.styles:
        drawing.styles.add(_TEXT_STYLE, font="arial.ttf")
    for name, colour, weight in _PENS.values():
        if OWN_LAYER_PREFIX + name not in drawing.layers:
            drawing.layers.add(OWN_LAYER_PREFIX + name, color=colour, lineweight=weight)
    space = drawing.modelspace()
    add_polyline = space.add_lwpolyline if drawing.dxfversion > _R12 else space.add_polyline2d
    for item in drawn:
        look: dict[str, object] = {"layer": OWN_LAYER_PREFIX + _PENS[item.pen][0]}
        if isinstance(item, Polyline):
            add_polyline(_scaled(item.points, unit_m), close=item.closed, dxfattribs=look)
        elif isinstance(item, Fill):
            _add_fill(drawing, _scaled(item.points, unit_m), item.colour, look)
        elif isinstance(item, Circle):
            space.add_circle([c / unit_m for c in item.centre], item.radius / unit_m, look)
        else:
            _add_text(drawing, item, unit_m, look)
    space.entity_space.entities.sort(key=lambda entity: not _is_own_fill(entity))


def _is_own_fill(entity: DXFEntity) -> bool:
    """These go first, so that they hide nothing of the source."""
    return entity.dxftype() in ("HATCH", "SOLID") and entity.dxf.layer.startswith(OWN_LAYER_PREFIX)


def _scaled(points: Sequence[Point], unit_m: float) -> list[Point]:
    return [(x / unit_m, y / unit_m) for x, y in points]


def _add_text(drawing: Drawing, item: Text, unit_m: float, look: dict[str, object]) -> None:
    x, y = item.at
    look |= {"style": _TEXT_STYLE, "insert": (x / unit_m, y / unit_m)}
    space = drawing.modelspace()
    text = space.add_text(_literal(item.text), height=item.height / unit_m, dxfattribs=look)
    if item.flush_right:
        end = (x + text_width(item.text, item.height)) / unit_m, y / unit_m
        text.set_placement(end, align=TextEntityAlignment.RIGHT)


def _add_fill(
    drawing: Drawing, points: list[Point], colour: Colour, look: dict[str, object]
) -> None:
    """R12 has no hatch, so there a fill is made of triangles."""
    space = drawing.modelspace()
    if drawing.dxfversion == _R12:
        outline = shapely.Polygon(points).buffer(0)
        for triangle in shapely.get_parts(shapely.constrained_delaunay_triangles(outline)):
            corners = shapely.get_coordinates(triangle)[:3].tolist()
            space.add_solid(corners, look | {"color": _nearest_index(colour)})
        return
    hatch = space.add_hatch(_nearest_index(colour), look)
    hatch.paths.add_polyline_path(points)
    if drawing.dxfversion >= _R2004:
        hatch.rgb = colors.RGB(*colour)
        hatch.transparency = 0.35


@cache
def _nearest_index(colour: Colour) -> int:
    return min(range(10, 255), key=lambda index: math.dist(colors.aci2rgb(index), colour))


def _literal(text: str) -> str:
    """Break up what a CAD program would read as a control code or a field."""
    text = text.replace("^", "^ ").replace("\\", "/")
    return text.replace("%%", "% % ").replace("%<", "% <")
