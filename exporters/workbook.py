"""`report.xlsx`: the checks, a schedule for each kind of element, and the methods' schedules."""

import io
import math
import re
import zipfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import count
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter
from openpyxl.writer.excel import ExcelWriter

from ..calc.figures import Schedule
from ..calc.results import Element, Results, worst_first
from ..calc.units import split_unit
from ..common.messages import Language
from .archives import NO_DATE, undated
from .force_units import shown_unit
from .report.document import citation
from .report.schedules import elements_by_kind, quantity_names
from .subject import Subject
from .voice import Voice
from .wording import driver, headline, remedy, verdict_of

Cell = float | str | None
_LONGEST_TITLE, _WIDEST_COLUMN, _MOST_LIST_COLUMNS = 31, 60, 24
_DIGITS = 12


@dataclass(frozen=True)
class _Sheet:
    title: str
    headings: Sequence[str]
    rows: Sequence[Sequence[Cell]]


def workbook_of(subject: Subject, lang: Language) -> bytes:
    results, voice = subject.results, Voice(lang, subject.style.units)
    kinds = elements_by_kind(results)
    book = Workbook(write_only=True)
    for sheet in (
        _checks(results, voice),
        *(_elements(kind, elements, results, voice) for kind, elements in kinds.items()),
        *_schedules(results.schedules, voice),
        _about(results, voice),
    ):
        _add(book, sheet)
    book.properties.creator = voice.plain(subject.style.engineer) or "Opora"
    book.properties.created = book.properties.modified = NO_DATE
    stream = io.BytesIO()
    ExcelWriter(book, zipfile.ZipFile(stream, "w")).save()  # `book.save` would stamp the time
    return undated(stream)


def _checks(results: Results, voice: Voice) -> _Sheet:
    columns = ("element", "check", "demand", "capacity", "unit", "utilisation", "verdict")
    others = ("case", "remedy", "source", "waiver", "check_id", "unconfirmed")
    rows = [
        (
            voice.plain(check.element),
            voice.say(f"check.{check.id}"),
            *(_cell(value, check.unit or "", voice) for value in (check.demand, check.capacity)),
            voice.unit(check.unit or ""),
            _cell(check.utilisation, "", voice),
            voice.text(verdict_of(check)),
            driver(check, voice),
            remedy(check, voice),
            citation(check.clause, voice),
            voice.plain(check.waiver or ""),
            check.id,
            ", ".join(check.unconfirmed),
        )
        for check in worst_first(results.checks)
    ]
    headings = [voice.say(f"column.{c}") for c in columns] + [
        voice.say(f"report.{c}") for c in others
    ]
    return _Sheet(voice.say("chapter.checks"), headings, rows)


def _elements(kind: str, elements: Sequence[Element], results: Results, voice: Voice) -> _Sheet:
    verdicts = [results.verdict(element.id) for element in elements]
    checks = [verdict.governing for verdict in verdicts]
    columns: list[tuple[str, Sequence[Cell]]] = [
        (voice.say("column.element"), [voice.plain(element.id) for element in elements]),
        (voice.say("column.verdict"), [voice.say(f"status.{v.status}") for v in verdicts]),
        (voice.say("column.utilisation"), [_cell(c and c.utilisation, "", voice) for c in checks]),
        (voice.say("column.check"), [voice.say(f"check.{c.id}") if c else None for c in checks]),
        (voice.say("report.storeys"), [voice.plain(", ".join(e.storeys)) for e in elements]),
    ]
    for axis, name in enumerate(("x_m", "y_m")):
        columns += _columns(name, [element.position_m[axis] for element in elements], voice)
    for name in quantity_names(elements):
        columns += _columns(name, [element.quantities.get(name) for element in elements], voice)
    sources = [voice.plain(", ".join(element.source_ids)) for element in elements]
    headings, cells = zip(*columns, (voice.say("report.source_ids"), sources), strict=True)
    return _Sheet(voice.say(f"kind.{kind}"), headings, list(zip(*cells, strict=True)))


def _columns(name: str, values: Sequence[Any], voice: Voice) -> Iterator[tuple[str, list[Cell]]]:
    """A short list has a column for each of its items, so that they are numbers too."""
    heading, unit = voice.heading(name), split_unit(name)[1]
    longest = max((len(value) for value in values if isinstance(value, tuple)), default=0)
    if not 0 < longest <= _MOST_LIST_COLUMNS:
        yield heading, [_cell(value, unit, voice) for value in values]
        return
    lists = [value if isinstance(value, tuple) else (value,) for value in values]
    for n in range(longest):
        cells = [_cell(items[n], unit, voice) if n < len(items) else None for items in lists]
        yield f"{heading} ({n + 1})", cells


def _schedules(schedules: Sequence[Schedule], voice: Voice) -> Iterator[_Sheet]:
    """The same schedule of several elements makes one sheet."""
    alike: dict[tuple[str, tuple[str, ...]], list[Schedule]] = {}
    for schedule in schedules:
        alike.setdefault((schedule.title.key, schedule.columns), []).append(schedule)
    for (_, columns), same in alike.items():
        units, several = [split_unit(column)[1] for column in columns], len(same) > 1
        rows = [
            [
                *[voice.plain(schedule.element or ""), voice.text(schedule.title)] * several,
                *(_cell(cell, unit, voice) for cell, unit in zip(row, units, strict=True)),
            ]
            for schedule in same
            for row in schedule.rows
        ]
        first = [voice.say("column.element"), voice.say("report.schedule")] * several
        yield _Sheet(voice.text(same[0].title), [*first, *map(voice.heading, columns)], rows)


def _about(results: Results, voice: Voice) -> _Sheet:
    """A workbook travels alone, so it carries the verdict and the warnings."""
    rows = [
        (voice.say("report.source_file"), voice.plain(results.source.file)),
        (voice.say("report.sha256"), results.source.sha256),
        (voice.say("column.verdict"), voice.text(headline(results))),
        *(
            (
                voice.say("summary.warnings" if f.level == "warning" else "summary.notes"),
                voice.text(f.message),
            )
            for f in results.findings
        ),
    ]
    return _Sheet(
        voice.say("chapter.summary"),
        (voice.say("report.quantity"), voice.say("report.value")),
        rows,
    )


def _cell(value: object, unit: str, voice: Voice) -> Cell:
    if value is None:
        return None
    if isinstance(value, int | float) and not isinstance(value, bool):
        number = round(value * shown_unit(unit, voice.units)[1], _DIGITS)
        return float(f"{number:.{_DIGITS}g}") if math.isfinite(number) else None
    return voice.value(value, unit)


def _add(book: Workbook, sheet: _Sheet) -> None:
    page = book.create_sheet(_free_title(sheet.title, book.sheetnames))
    page.freeze_panes = "B2"
    page.auto_filter.ref = f"A1:{get_column_letter(len(sheet.headings))}{len(sheet.rows) + 1}"
    for number, heading in enumerate(sheet.headings):
        texts = (*heading.split(), *(row[number] for row in sheet.rows))
        letters = max((len(text) for text in texts if isinstance(text, str)), default=0)
        width = min(max(letters + 3, 12), _WIDEST_COLUMN)
        page.column_dimensions[get_column_letter(number + 1)].width = width
    head = [_text(page, heading) for heading in sheet.headings]
    for cell in head:
        cell.font, cell.fill = Font(bold=True), PatternFill("solid", fgColor="E9EDF1")
        cell.alignment = Alignment(wrap_text=True, vertical="top")
    page.append(head)
    for row in sheet.rows:
        page.append([(_text(page, v) if v else None) if isinstance(v, str) else v for v in row])


def _text(page: Any, text: str) -> Any:
    """Never a formula or an error value, even once the cell has been edited."""
    cell = WriteOnlyCell(page, text)
    cell.data_type = "s"
    if text.startswith(("=", "+", "-", "@", "#")):
        cell.quotePrefix = True
    return cell


def _free_title(wanted: str, taken: Sequence[str]) -> str:
    title = re.sub(r"[\\/*?:\[\]']", " ", wanted).strip()
    endings = (f" {number}" if number > 1 else "" for number in count(1))
    titles = (title[: _LONGEST_TITLE - len(ending)].rstrip() + ending for ending in endings)
    return next(title for title in titles if title.lower() not in map(str.lower, taken))
