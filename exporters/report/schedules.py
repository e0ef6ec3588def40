"""The methods' schedules, and the quantities of the elements, as tables that fit a page."""

from collections.abc import Collection, Iterator, Sequence
from typing import TypeVar

from ...calc.figures import Schedule
from ...calc.results import Element, Results
from ...common.messages import format_number
from ..voice import Voice
from ..wording import schedule_cell
from .document import Block, Heading, Paragraph, Table, TableRow

T = TypeVar("T")
_MOST_ROWS, _MOST_SCHEDULES = 200, 40
_MOST_SIDE_BY_SIDE = 3
_LETTERS_ACROSS_PAGE, _LONGEST_WORD = 102, 24


def schedule_blocks(results: Results, voice: Voice, *, everything: bool) -> Iterator[Block]:
    schedules = results.schedules if everything else results.schedules[:_MOST_SCHEDULES]
    for schedule in (schedule for schedule in schedules if schedule.rows):
        yield Heading(2, schedule_title(schedule, voice))
        yield from _schedule(schedule, voice, everything=everything)
    if hidden := len(results.schedules) - len(schedules):
        yield Paragraph(voice.say("report.more_schedules", count=hidden), aside=True)
    kinds = elements_by_kind(results)
    if kinds:
        yield Heading(2, voice.say("report.elements"))
    for kind, elements in kinds.items():
        yield Heading(3, voice.say(f"kind.{kind}"))
        yield from _elements(elements, voice, everything=everything)


def schedule_title(schedule: Schedule, voice: Voice) -> str:
    title, element = voice.text(schedule.title), voice.plain(schedule.element or "")
    return title if element in title else f"{title} ({element})"


def elements_by_kind(results: Results) -> dict[str, list[Element]]:
    kinds: dict[str, list[Element]] = {}
    for element in results.elements:
        kinds.setdefault(element.kind, []).append(element)
    return kinds


def quantity_names(elements: Sequence[Element]) -> list[str]:
    """Those that any of the elements has a value for."""
    pairs = (pair for element in elements for pair in element.quantities.items())
    return list(dict.fromkeys(name for name, value in pairs if value not in (None, ())))


def cut(rows: Sequence[T], voice: Voice, *, everything: bool) -> tuple[Sequence[T], list[Block]]:
    """The rows to print, and a note on the others."""
    if everything or len(rows) <= _MOST_ROWS:
        return rows, []
    note = voice.say("report.more_rows", count=len(rows) - _MOST_ROWS)
    return rows[:_MOST_ROWS], [Paragraph(note, aside=True)]


def narrow_tables(
    headings: Sequence[str], rows: Sequence[Sequence[str]], numeric: Collection[int]
) -> Iterator[Table]:
    """A table that is too wide goes on in another, which repeats its first column."""

    def letters(column: int) -> int:
        texts = {headings[column], *(row[column] for row in rows)}
        return 3 + min(
            max((len(w) for text in texts for w in text.split()), default=1), _LONGEST_WORD
        )

    widths = [letters(column) for column in range(len(headings))]
    parts = [[0]]
    for column in range(1, len(headings)):
        if sum(widths[n] for n in (*parts[-1], column)) > _LETTERS_ACROSS_PAGE:
            parts.append([0])
        parts[-1].append(column)
    for part in parts:
        yield Table(
            tuple(headings[n] for n in part),
            tuple(TableRow(tuple(row[n] for n in part)) for row in rows),
            frozenset(place for place, n in enumerate(part) if n in numeric),
        )


def _schedule(schedule: Schedule, voice: Voice, *, everything: bool) -> Iterator[Block]:
    rows, note = cut(schedule.rows, voice, everything=everything)
    columns = schedule.columns
    cells = [
        [schedule_cell(*pair, voice) for pair in zip(columns, row, strict=True)] for row in rows
    ]
    yield from narrow_tables(list(map(voice.heading, columns)), cells, _numeric(rows))
    yield from note


def _elements(elements: Sequence[Element], voice: Voice, *, everything: bool) -> Iterator[Block]:
    """A few stand side by side with all their quantities; many have a row each, without lists."""
    shown, note = cut(elements, voice, everything=everything)
    names = quantity_names(shown)
    few = len(shown) <= _MOST_SIDE_BY_SIDE
    if not few:
        names = [name for name in names if not any(_is_long(e.quantities.get(name)) for e in shown)]
    columns = ["element", "x_m", "y_m", *names]
    values = [[element.quantities.get(name) for name in names] for element in shown]
    headings = list(map(voice.heading, columns))
    cells = [
        [
            voice.plain(element.id),
            *(format_number(round(c, 2), voice.lang, digits=12) for c in element.position_m),
            *(schedule_cell(*pair, voice) for pair in zip(names, row, strict=True)),
        ]
        for element, row in zip(shown, values, strict=True)
    ]
    if few:
        first, *rows = zip(headings, *cells, strict=True)
        yield Table(first, tuple(map(TableRow, rows)))
    else:
        yield from narrow_tables(headings, cells, {1, 2, *(3 + n for n in _numeric(values))})
    yield from note


def _is_long(value: object) -> bool:
    return isinstance(value, tuple) and len(value) > 3


def _numeric(rows: Sequence[Sequence[object]]) -> set[int]:
    return {
        column
        for row in rows
        for column, cell in enumerate(row)
        if isinstance(cell, int | float) and not isinstance(cell, bool)
    }
