"""The results table and the schedules that stand beside a plan, as lines and text."""

import textwrap
from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise

from ..calc.figures import Schedule
from ..calc.results import Results, Status, worst_first
from ..calc.units import split_unit
from ..common.messages import message
from .drawn import Drawn, Polyline, Text, extent, moved
from .lettering import LINE_PITCH, text_width
from .plan_layout import TAG_SCALE
from .voice import Voice
from .wording import (
    CHECK_COLUMNS,
    NUMBER_COLUMNS,
    check_row,
    headline,
    key_figures,
    limits,
    missing_keys,
    overall_status,
    remedy,
    schedule_cell,
    waivers,
)

_MOST_CHECK_ROWS, _MOST_SCHEDULE_ROWS, _MOST_NOTE_LINES = 40, 500, 80
_LONGEST_NOTE, _LONGEST_HEADING = 110, 16
_PITCH = LINE_PITCH + 0.3

_Row = tuple[str, Sequence[str]]  # the pen of its last cell, and the cells


def drawn_tables(results: Results, voice: Voice, height: float) -> list[Drawn]:
    """The results, and under them the schedules, hanging from the origin."""
    drawn = _results(results, voice, height)
    bottom = extent(drawn)[1]
    for schedule in (s for s in results.schedules if s.on_drawing):
        below = moved(_schedule(schedule, voice, height), 0.0, bottom - _PITCH * height)
        drawn, bottom = drawn + below, extent(below)[1]
    return drawn


def _results(results: Results, voice: Voice, height: float) -> list[Drawn]:
    """The verdict, key figures and checks, worst first."""
    pitch = _PITCH * height
    drawn: list[Drawn] = []
    y = -pitch
    for line in textwrap.wrap(voice.text(headline(results)), _LONGEST_NOTE):
        drawn.append(Text(overall_status(results).value, (0.0, y), TAG_SCALE * height, line))
        y -= TAG_SCALE * pitch
    for figure in key_figures(results, voice.units):
        drawn.append(Text("table", (0.0, y), height, voice.text(figure)))
        y -= pitch
    rows: list[_Row] = [
        (c.status.value, [voice.plain(cell) for cell in check_row(c, voice.lang, voice.units)])
        for c in worst_first(results.checks)[:_MOST_CHECK_ROWS]
    ]
    if rows:
        headings = [voice.say(f"column.{column}") for column in CHECK_COLUMNS]
        numeric = [column in NUMBER_COLUMNS for column in CHECK_COLUMNS]
        grid, y = _grid(headings, rows, numeric, height, top=y)
        drawn += grid
    lines = list(_notes(results, voice))
    if len(lines) > _MOST_NOTE_LINES:
        hidden = len(lines) - _MOST_NOTE_LINES
        lines[_MOST_NOTE_LINES:] = [voice.say("summary.more_checks", count=hidden)]
    return drawn + [
        Text("table", (0.0, y - n * pitch), height, line) for n, line in enumerate(lines, 1)
    ]


def _schedule(schedule: Schedule, voice: Voice, height: float) -> list[Drawn]:
    shown, pitch = schedule.rows[:_MOST_SCHEDULE_ROWS], _PITCH * height
    columns = schedule.columns
    rows: list[_Row] = [
        ("table", [schedule_cell(*pair, voice) for pair in zip(columns, row, strict=True)])
        for row in shown
    ]
    numeric = [
        bool(split_unit(column)[1]) or any(isinstance(row[n], int | float) for row in shown)
        for n, column in enumerate(columns)
    ]
    grid, y = _grid(list(map(voice.heading, columns)), rows, numeric, height, top=-1.6 * pitch)
    drawn = [Text("table", (0.0, -pitch), TAG_SCALE * height, voice.text(schedule.title)), *grid]
    if hidden := len(schedule.rows) - len(shown):
        note = voice.say("summary.more_checks", count=hidden)
        drawn.append(Text("table", (0.0, y - pitch), height, note))
    return drawn


def _grid(
    headings: Sequence[str],
    rows: Sequence[_Row],
    numeric: Sequence[bool],
    height: float,
    *,
    top: float,
) -> tuple[list[Drawn], float]:
    """A ruled table, and the level of its last rule."""
    wrapped = [textwrap.wrap(h, _LONGEST_HEADING, break_long_words=False) for h in headings]
    head: list[_Row] = [
        ("table", [lines[n] if n < len(lines) else "" for lines in wrapped])
        for n in range(max(map(len, wrapped)))
    ]
    columns = zip(*(cells for _, cells in (*head, *rows)), strict=True)
    widths = (max(text_width(cell, height) for cell in column) + 1.2 * height for column in columns)
    edges = list(accumulate(widths, initial=0.0))
    drawn: list[Drawn] = []
    y = top
    for number, (pen, cells) in enumerate((*head, *rows)):
        if not 0 < number < len(head):
            drawn.append(Polyline("table", ((0.0, y), (edges[-1], y))))
        y -= _PITCH * height
        for flush, (left, right), cell in zip(numeric, pairwise(edges), cells, strict=True):
            x = right - 0.6 * height - text_width(cell, height) if flush else left + 0.6 * height
            if cell:
                colour = pen if right == edges[-1] else "table"
                drawn.append(Text(colour, (x, y + height / 2), height, cell, flush_right=flush))
    drawn.append(Polyline("table", ((0.0, y), (edges[-1], y))))
    return drawn + [Polyline("table", ((x, top), (x, y))) for x in edges], y


def _notes(results: Results, voice: Voice) -> Iterator[str]:
    hidden = len(results.checks) - _MOST_CHECK_ROWS
    notes = [message("summary.more_checks", count=hidden)] if hidden > 0 else []
    failed = [
        c for c in worst_first(results.checks) if c.status is Status.FAIL and c.waiver is None
    ]
    for check in reversed({check.id: check for check in reversed(failed)}.values()):
        name = f"{check.element}, {voice.say(f'check.{check.id}')}"
        notes.append(message("summary.headed", heading=name, text=remedy(check, voice)))
    for title, lines in (("to_type", missing_keys), ("limits", limits), ("waived", waivers)):
        heading = message(f"summary.{title}")
        notes += [
            message("summary.headed", heading=heading, text=text) for text in lines(results.checks)
        ]
    notes += [finding.message for finding in results.findings if finding.level == "warning"]
    for note in notes:
        yield from textwrap.wrap(
            voice.text(note), _LONGEST_NOTE, initial_indent="- ", subsequent_indent="  "
        )
