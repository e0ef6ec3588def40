"""The overlay and the annotated drawing, in the entities that every CAD program reads."""

import io
import math
from collections.abc import Sequence

from ezdxf import filemanagement, zoom
from ezdxf.document import Drawing
from ezdxf.enums import TextEntityAlignment
from ezdxf.math import Matrix44

from ..calc.results import Results
from ..common.errors import OutputError
from ..common.messages import Language
from ..geometry.model import INSUNITS_M, OWN_LAYER_PREFIX
from .dxf_survey import boxes_in
from .lettering import Box, text_width
from .sheet_layout import (
    Circle,
    Drawn,
    Polyline,
    Text,
    drawn_plan,
    drawn_table,
    extent,
    moved,
    text_height_m,
)
from .subject import Subject

# Each pen's layer, colour index and line weight in hundredths of a millimetre.
_PENS = {
    "pass": ("PASS", 94, 50),
    "fail": ("FAIL", 1, 70),
    "not_checked": ("NOT-CHECKED", 30, 50),
    "structure": ("STRUCTURE", 8, 18),
    "areas": ("LOAD-AREAS", 152, 13),
    "spans": ("SPANS", 192, 18),
    "centres": ("CENTRES", 6, 25),
    "loads": ("LOADS", 42, 18),
    "isolines": ("ISOLINES", 140, 13),
    "zones": ("ZONES", 150, 18),
    "notes": ("NOTES", 7, 18),
    "proposal": ("PROPOSAL", 6, 70),
    "table": ("TABLE", 7, 18),
}
_TEXT_STYLE = "unicode"  # LibreCAD picks its font by the style's name, and this one has Cyrillic
_INSUNITS = {unit_m: code for code, unit_m in INSUNITS_M.items()}
_ASCII_SIGNS = str.maketrans({"²": "2", "·": "*", "°": " deg"})  # missing from SHX fonts
_GAP = 6  # text heights between a plan and what stands beside it
_PLANS_IN_A_COLUMN = 3


def drawings_of(subject: Subject, lang: Language) -> tuple[bytes, bytes]:
    """The overlay has the marks of the lowest storey, in the source's coordinates and unit."""
    results, unit_m = subject.results, subject.layout.unit_m
    height = text_height_m(results.plans)
    source: Drawing | None = subject.source("dxf")
    occupied = []
    if source is not None:
        _erase_own_marks(source)
        occupied = list(boxes_in(source.modelspace(), Matrix44.scale(unit_m)))
    lowest = drawn_plan(results.plans[0], results, lang, height, occupied) if results.plans else []
    table = _placed_table(results, lang, height, lowest, occupied)
    marks = [item for item in lowest if item.pen != "structure"] + table

    overlay = _new_drawing(unit_m, source.units if source else None)
    _draw(overlay, marks, unit_m)
    _show(overlay, marks, unit_m)
    if source is None:
        annotated, drawn = _new_drawing(unit_m), lowest + table
        drawn += _upper_plans(results, lang, height, below=extent(drawn)[1])
        _draw(annotated, drawn, unit_m)
        _show(annotated, drawn, unit_m)
    else:
        annotated = source
        _make_room_for_letters(annotated, marks)
        _draw(annotated, marks, unit_m)
    return _saved(overlay, subject), _saved(annotated, subject)


def _placed_table(
    results: Results,
    lang: Language,
    height: float,
    plan: list[Drawn],
    occupied: list[tuple[Box, bool]],
) -> list[Drawn]:
    """To the right of the plan, past any text and past whatever else lies close by."""
    table = drawn_table(results, lang, height)
    left, _, right, top = (
        extent(plan)
        if plan or not occupied
        else max((box for box, _ in occupied), key=lambda b: b[2])
    )
    _, depth, width, _ = extent(table)
    x, reach = right + _GAP * height, right + 2 * (right - left)
    for box, is_text in sorted(occupied):
        in_the_way = (
            box[0] < x + width and box[2] > x - height and box[1] < top and box[3] > top + depth
        )
        if in_the_way and (is_text or box[2] < reach):
            x = box[2] + _GAP * height
    return moved(table, x, top)


def _upper_plans(results: Results, lang: Language, height: float, *, below: float) -> list[Drawn]:
    """The plans of the storeys that differ from the lowest, in rows under it."""
    plans = [drawn_plan(plan, results, lang, height) for plan in results.plans[1:]]
    left, bottom, right, top = extent([item for plan in plans for item in plan])
    across = max(2, math.ceil(len(plans) / _PLANS_IN_A_COLUMN))
    step_x, step_y = right - left + _GAP * height, top - bottom + _GAP * height
    return [
        item
        for n, plan in enumerate(plans)
        for item in moved(
            plan, n % across * step_x, below - top - _GAP * height - n // across * step_y
        )
    ]


def _new_drawing(unit_m: float, insunits: int | None = None) -> Drawing:
    """An xref is scaled by its header, so the overlay repeats the source's, true or not."""
    return filemanagement.new(
        "R2010", units=_INSUNITS.get(unit_m, 0) if insunits is None else insunits
    )


def _erase_own_marks(drawing: Drawing) -> None:
    space = drawing.modelspace()
    for entity in space:
        if entity.dxf.is_supported("layer") and entity.dxf.layer.upper().startswith(
            OWN_LAYER_PREFIX
        ):
            entity.destroy()
    space.purge()


def _make_room_for_letters(drawing: Drawing, drawn: Sequence[Drawn]) -> None:
    """Before R2007 a drawing has one code page; letters outside it need the newer format."""
    text = "".join(_literal(item.text) for item in drawn if isinstance(item, Text))
    if text.encode(drawing.output_encoding, "replace").decode(drawing.output_encoding) != text:
        drawing.dxfversion = "R2007"


def _draw(drawing: Drawing, drawn: Sequence[Drawn], unit_m: float) -> None:
    modern = drawing.dxfversion > "AC1009"
    if _TEXT_STYLE not in drawing.styles:
        drawing.styles.add(_TEXT_STYLE, font="arial.ttf")
    for name, colour, weight in _PENS.values():
        if OWN_LAYER_PREFIX + name not in drawing.layers:
            drawing.layers.add(OWN_LAYER_PREFIX + name, color=colour, lineweight=weight)
    space = drawing.modelspace()
    for item in drawn:
        look: dict[str, object] = {"layer": OWN_LAYER_PREFIX + _PENS[item.pen][0]}
        if isinstance(item, Polyline):
            points = [(x / unit_m, y / unit_m) for x, y in item.points]
            (space.add_lwpolyline if modern else space.add_polyline2d)(
                points, close=item.closed, dxfattribs=look
            )
        elif isinstance(item, Circle):
            space.add_circle([c / unit_m for c in item.centre], item.radius / unit_m, look)
        else:
            look["style"] = _TEXT_STYLE
            text = space.add_text(_literal(item.text), height=item.height / unit_m, dxfattribs=look)
            x, y = item.at
            text.dxf.insert = x / unit_m, y / unit_m
            if item.flush_right:
                end = (x + text_width(item.text, item.height)) / unit_m, y / unit_m
                text.set_placement(end, align=TextEntityAlignment.RIGHT)


def _literal(text: str) -> str:
    """Break up what a CAD program would read as a control code or a field."""
    text = text.translate(_ASCII_SIGNS).replace("^", "^ ").replace("\\", "/")
    return text.replace("%%", "% % ").replace("%<", "% <")


def _show(drawing: Drawing, drawn: Sequence[Drawn], unit_m: float) -> None:
    """Open on the marks, however far from the origin they are."""
    left, bottom, right, top = (edge / unit_m for edge in extent(drawn))
    zoom.window(drawing.modelspace(), (left, bottom), (right, top))


def _saved(drawing: Drawing, subject: Subject) -> bytes:
    stream = io.StringIO()
    try:
        drawing.audit()
        drawing.write(stream)
    except Exception as error:  # a drawing that loads may still fail to save, in many ways
        raise OutputError(
            "output.drawing", file=subject.results.source.file, cause=str(error)
        ) from error
    return drawing.encode(stream.getvalue())
