"""The overlay and the annotated drawing: what goes on each, and where."""

import io
import math
from collections.abc import Iterator, Sequence
from itertools import islice

from ezdxf import filemanagement, zoom
from ezdxf.document import Drawing
from ezdxf.lldxf.const import acad_release
from ezdxf.math import Matrix44

from ..calc.results import Results
from ..common.errors import OutputError
from ..common.messages import Language
from ..geometry.model import INSUNITS_M, OWN_LAYER_PREFIX
from .drawn import Drawn, Text, extent, moved, points_of
from .dxf_entities import CadVoice, draw
from .dxf_survey import boxes_in
from .lettering import Box
from .plan_layout import drawn_plan, is_long, text_height_m
from .sheet_tables import drawn_tables
from .subject import Subject
from .voice import Voice

_INSUNITS = {unit_m: code for code, unit_m in INSUNITS_M.items()}
_GAP = 6  # text heights between a plan and what stands beside it
_PLANS_IN_A_COLUMN = 3


def drawings_of(subject: Subject, lang: Language) -> Iterator[bytes]:
    """The overlay, and then the annotated drawing, which is made only if it is asked for.

    The overlay has the marks of the lowest storey, in the source's coordinates and unit.
    """
    results, unit_m = subject.results, subject.layout.unit_m
    voice, height = CadVoice(lang, subject.style.units), text_height_m(results.plans)
    source: Drawing | None = subject.source("dxf")
    beneath: Drawing | None = source or subject.source("dwg")  # a DWG is read, and never saved
    occupied = []
    if beneath is not None:
        erase_own_marks(beneath)
        occupied = list(boxes_in(beneath.modelspace(), Matrix44.scale(unit_m)))
    lowest = drawn_plan(results.plans[0], results, voice, height, occupied) if results.plans else []
    tables = _placed(drawn_tables(results, voice, height), height, lowest, occupied)
    marks = [item for item in lowest if item.pen != "structure"] + tables
    overlay = _new_drawing(unit_m, beneath.units if beneath else None)
    draw(overlay, marks, unit_m)
    _show(overlay, marks, tables, height, unit_m)
    yield saved(overlay, results.source.file)

    bottom = min([extent(lowest + tables)[1], *(box[1] for box, _ in occupied)])
    upper = _upper_plans(results, voice, height, below=bottom)
    if source is None:
        annotated, drawn = _new_drawing(unit_m), lowest + tables + upper
        draw(annotated, drawn, unit_m)
        _show(annotated, drawn, tables, height, unit_m)
    else:
        annotated = source
        _make_room_for_letters(annotated, marks + upper)
        draw(annotated, marks + upper + _version_note(annotated, tables, voice, height), unit_m)
    yield saved(annotated, results.source.file)


def _placed(
    tables: list[Drawn], height: float, plan: list[Drawn], occupied: list[tuple[Box, bool]]
) -> list[Drawn]:
    """To the right of the plan, past any text and past whatever else lies close by.

    A long plan, such as a railway's, has them before its left end, level with that end.
    """
    left, _, right, top = box = (
        extent(plan)
        if plan or not occupied
        else max((box for box, _ in occupied), key=lambda b: b[2])
    )
    _, depth, width, _ = extent(tables)
    if not plan or not is_long(box, height):
        reach = right + 2 * (right - left)
        return moved(tables, _past(occupied, (right, top + depth, width, top), reach, height), top)
    top = min(points_of(plan))[1] + 2 * _GAP * height
    mirrored = [((-b[2], b[1], -b[0], b[3]), is_text) for b, is_text in occupied]
    x = _past(mirrored, (-left, top + depth, width, top), 2 * width - left, height)
    return moved(tables, -x - width, top)


def _past(occupied: list[tuple[Box, bool]], wanted: Box, reach: float, height: float) -> float:
    """The first free x for a strip that is `wanted` as start, bottom, width and top."""
    start, bottom, width, top = wanted
    x = start + _GAP * height
    for box, is_text in sorted(occupied):
        in_the_way = box[0] < x + width and box[2] > x - height and box[1] < top and box[3] > bottom
        if in_the_way and (is_text or box[2] < reach):
            x = box[2] + _GAP * height
    return x


def _upper_plans(results: Results, voice: Voice, height: float, *, below: float) -> list[Drawn]:
    """The plans of the storeys that differ from the lowest, in rows under it."""
    plans = [drawn_plan(plan, results, voice, height) for plan in results.plans[1:]]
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


def erase_own_marks(drawing: Drawing) -> None:
    space = drawing.modelspace()
    for entity in space:
        if entity.dxf.is_supported("layer") and entity.dxf.layer.upper().startswith(
            OWN_LAYER_PREFIX
        ):
            entity.destroy()
    space.purge()


def _make_room_for_letters(drawing: Drawing, drawn: Sequence[Drawn]) -> None:
    """Before R2007 a drawing has one code page; letters outside it need the newer format."""
    text = "".join(item.text for item in drawn if isinstance(item, Text))
    if text.encode(drawing.output_encoding, "replace").decode(drawing.output_encoding) != text:
        drawing.dxfversion = "R2007"


def _version_note(
    drawing: Drawing, tables: list[Drawn], voice: Voice, height: float
) -> list[Drawn]:
    """A line under the tables, if the copy is saved in another version than the source."""
    loaded = drawing.loaded_dxfversion
    if loaded in (None, drawing.dxfversion):
        return []
    old = acad_release.get(loaded or "", loaded)
    left, bottom, _, _ = extent(tables)
    text = voice.say("report.dxf_version", old=old, new=drawing.acad_release)
    return [Text("table", (left, bottom - 2 * height), height, text)]


def _show(
    drawing: Drawing, drawn: list[Drawn], tables: list[Drawn], height: float, unit_m: float
) -> None:
    """Open on the marks, however far from the origin; on a long plan, on its tables and its end."""
    left, bottom, right, top = box = extent(drawn)
    if is_long(box, height):
        left, bottom, right, top = extent(tables)
        right += right - left
        bottom = max(bottom, top - (right - left) / 2)
    zoom.window(
        drawing.modelspace(), (left / unit_m, bottom / unit_m), (right / unit_m, top / unit_m)
    )


def saved(drawing: Drawing, file: str) -> bytes:
    content = io.BytesIO()
    stream = io.TextIOWrapper(content, drawing.output_encoding, "dxfreplace", newline="")
    try:
        drawing.audit()
        drawing.write(stream)
        stream.detach()
        _read_back(content)
    except Exception as error:  # a drawing that loads may still fail to save, in many ways
        raise OutputError("output.drawing", file=file, cause=str(error)) from error
    return content.getvalue()


def _read_back(content: io.BytesIO) -> None:
    """Every other line is a group code, unless a line break in some value has shifted them."""
    content.seek(0)
    for code in set(islice(content, 0, None, 2)):
        int(code)
