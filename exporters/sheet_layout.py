"""Plans and the results table as lines, circles and text, with no text over other text."""

import math
import textwrap
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import shapely

from ..calc.figures import Label, Line, Marker, Plan, Tag
from ..calc.results import Results, worst_first
from ..common.messages import Language, message
from ..common.types import Point
from .lettering import LINE_PITCH, Box, Occupancy, box_round, places_round, text_box, text_width
from .wording import (
    CHECK_COLUMNS,
    NUMBER_COLUMNS,
    check_row,
    headline,
    key_figures,
    limits,
    missing_keys,
    printable,
    utilisation_text,
    waivers,
)

_TEXTS_ACROSS_PLAN = 110
_SMALLEST_TEXT_M, _LARGEST_TEXT_M = 0.12, 0.7
_TAG_SCALE = 1.4
_MOST_TABLE_ROWS = 40
_LONGEST_NOTE = 110
_NEAR_RINGS, _FAR_RINGS = 4, 400


@dataclass(frozen=True)
class Polyline:
    pen: str  # a mark's role, a status, or "table"
    points: tuple[Point, ...]
    closed: bool = False


@dataclass(frozen=True)
class Circle:
    pen: str
    centre: Point
    radius: float


@dataclass(frozen=True)
class Text:
    pen: str
    at: Point  # the start of the baseline
    height: float
    text: str
    flush_right: bool = False  # it ends where its estimated width ends


Drawn = Polyline | Circle | Text


def plan_box(plans: Sequence[Plan]) -> Box:
    points = [
        p for plan in plans for m in plan.marks for p in (m.points if isinstance(m, Line) else ())
    ]
    return box_round(points or [(0.0, 0.0), (20.0, 20.0)])


def text_height_m(plans: Sequence[Plan]) -> float:
    if asked_m := [plan.text_height_m for plan in plans if plan.text_height_m]:
        return min(asked_m)
    box = plan_box(plans)
    height_m = max(box[2] - box[0], box[3] - box[1]) / _TEXTS_ACROSS_PLAN
    return min(max(float(f"{height_m:.2g}"), _SMALLEST_TEXT_M), _LARGEST_TEXT_M)


@dataclass(frozen=True)
class _Letterer:
    """Puts each text in the nearest place clear of other text, and of lines if one is close."""

    texts: Occupancy
    bodies: Occupancy  # walls and other lines that matter
    lines: Occupancy  # faint ones

    def write(
        self,
        pen: str,
        anchor: Point,
        text: str,
        height: float,
        *,
        optional: bool = False,
        within: Sequence[Point] = (),
    ) -> list[Drawn]:
        """The text, and a leader if it had to move away."""
        outline = shapely.Polygon(within) if within else None
        searches = [
            (_NEAR_RINGS, (self.texts, self.bodies, self.lines), outline),
            (_NEAR_RINGS if optional else 3 * _NEAR_RINGS, (self.texts, self.bodies), outline),
            (_NEAR_RINGS, (self.texts,), outline)
            if optional
            else (_FAR_RINGS, (self.texts,), None),
        ]
        at = next(
            (at for search in searches for at in _free_places(text, anchor, height, *search)), None
        )
        if at is None:
            return []
        left, bottom, right, top = box = text_box(text, at, height)
        self.texts.take(box)
        nearest = min(max(anchor[0], left), right), min(max(anchor[1], bottom), top)
        led = not optional and not within and math.dist(nearest, anchor) > height / 2
        return [Text(pen, at, height, text), *[Polyline(pen, (anchor, nearest))] * led]


def _free_places(
    text: str,
    anchor: Point,
    height: float,
    rings: int,
    avoided: Sequence[Occupancy],
    outline: shapely.Polygon | None,
) -> Iterator[Point]:
    width = text_width(text, height)
    for x, y in places_round(anchor, width, height, rings):
        clear = all(taken.is_free(text_box(text, (x, y), height)) for taken in avoided)
        if clear and (
            outline is None or shapely.contains_xy(outline, x + width / 2, y + height / 2)
        ):
            yield x, y


def drawn_plan(
    plan: Plan,
    results: Results,
    lang: Language,
    height: float,
    source: Sequence[tuple[Box, bool]] = (),
) -> list[Drawn]:
    """Tags take their places first, then the other labels; optional ones get what is left.

    `source` has the boxes of what is already drawn there, and whether each is text.
    """
    letterer = _Letterer(*(Occupancy(8 * height) for _ in range(3)))
    for box, is_text in source:
        if is_text or min(box[2] - box[0], box[3] - box[1]) < 2 * height:
            (letterer.texts if is_text else letterer.lines).take(box)
    drawn: list[Drawn] = []
    for mark in plan.marks:
        if isinstance(mark, Line):
            pen = results.verdict(mark.element).status.value if mark.element else mark.role
            drawn.append(Polyline(pen, mark.points, mark.closed))
            for box in _boxes_along(mark, height):
                (letterer.lines if mark.role == "areas" else letterer.bodies).take(box)
        elif isinstance(mark, Marker):
            drawn += _symbol(mark, height)
            letterer.texts.take(
                box_round([(mark.at[0] + d, mark.at[1] + d) for d in (-height / 2, height / 2)])
            )

    large = _TAG_SCALE * height
    for tag in (mark for mark in plan.marks if isinstance(mark, Tag)):
        pen = results.verdict(tag.element).status.value
        drawn += letterer.write(pen, tag.at, _tag_text(tag, results, lang), large)
    for label in sorted((m for m in plan.marks if isinstance(m, Label)), key=lambda m: m.optional):
        text = printable(label.text.text(lang))
        drawn += letterer.write(
            label.role, label.at, text, height, optional=label.optional, within=label.within
        )
    left, _, _, top = extent(drawn)
    title = printable(plan.title.text(lang))
    anchor = left + text_width(title, large) / 2, top + 3 * height
    return drawn + letterer.write("table", anchor, title, large)[:1]


def _tag_text(tag: Tag, results: Results, lang: Language) -> str:
    """The verdict is in words too, for a plot without colour."""
    verdict = results.verdict(tag.element)
    utilisation = verdict.governing.utilisation if verdict.governing else None
    figure = [] if utilisation is None else [utilisation_text(utilisation, lang)]
    return "  ".join((tag.element, *figure, message(f"tag.{verdict.status}").text(lang)))


def drawn_table(results: Results, lang: Language, height: float) -> list[Drawn]:
    """The verdict, key figures and checks, worst first, hanging from the origin."""
    pitch = (LINE_PITCH + 0.3) * height
    pen: str = "not_checked" if results.status == "incomplete" else results.status
    drawn: list[Drawn] = [
        Text(pen, (0.0, -pitch), _TAG_SCALE * height, printable(headline(results).text(lang)))
    ]
    y = -2.4 * pitch
    for figure in key_figures(results):
        drawn.append(Text("table", (0.0, y), height, figure.text(lang)))
        y -= pitch

    ranked = worst_first(results.checks)
    rows = [("table", tuple(message(f"column.{c}").text(lang) for c in CHECK_COLUMNS))]
    rows += [(check.status.value, check_row(check, lang)) for check in ranked[:_MOST_TABLE_ROWS]]
    edges = [0.0]
    for column in zip(*(cells for _, cells in rows), strict=True):
        edges.append(edges[-1] + max(text_width(cell, height) for cell in column) + 1.2 * height)
    top = y
    for pen, cells in rows if ranked else ():
        drawn.append(Polyline("table", ((0.0, y), (edges[-1], y))))
        y -= pitch
        for name, (left, right), cell in zip(CHECK_COLUMNS, pairwise(edges), cells, strict=True):
            number = name in NUMBER_COLUMNS
            x = right - 0.6 * height - text_width(cell, height) if number else left + 0.6 * height
            if cell:
                colour = pen if name == "verdict" else "table"
                drawn.append(Text(colour, (x, y + height / 2), height, cell, flush_right=number))
    if ranked:
        drawn.append(Polyline("table", ((0.0, y), (edges[-1], y))))
        drawn += [Polyline("table", ((x, top), (x, y))) for x in edges]
    for note in _notes(results, lang, hidden=len(ranked) - _MOST_TABLE_ROWS):
        y -= pitch
        drawn.append(Text("table", (0.0, y), height, note))
    return drawn


def moved(drawn: Sequence[Drawn], dx: float, dy: float) -> list[Drawn]:
    def shift(item: Drawn) -> Drawn:
        if isinstance(item, Polyline):
            return Polyline(item.pen, tuple((x + dx, y + dy) for x, y in item.points), item.closed)
        if isinstance(item, Circle):
            return Circle(item.pen, (item.centre[0] + dx, item.centre[1] + dy), item.radius)
        return replace(item, at=(item.at[0] + dx, item.at[1] + dy))

    return [shift(item) for item in drawn]


def extent(drawn: Sequence[Drawn]) -> Box:
    points: list[Point] = []
    for item in drawn:
        if isinstance(item, Text):
            box = text_box(item.text, item.at, item.height)
            points += [box[:2], box[2:]]
        else:
            points += item.points if isinstance(item, Polyline) else [item.centre]
    return box_round(points or [(0.0, 0.0)])


def _notes(results: Results, lang: Language, *, hidden: int) -> Iterator[str]:
    notes = [message("summary.more_checks", count=hidden)] if hidden > 0 else []
    for title, lines in (("to_type", missing_keys), ("limits", limits), ("waived", waivers)):
        heading = message(f"summary.{title}")
        notes += [
            message("summary.headed", heading=heading, text=text) for text in lines(results.checks)
        ]
    notes += [finding.message for finding in results.findings if finding.level == "warning"]
    for note in notes:
        yield from textwrap.wrap(
            printable(note.text(lang)), _LONGEST_NOTE, initial_indent="- ", subsequent_indent="  "
        )


def _boxes_along(line: Line, step: float) -> Iterator[Box]:
    """Short boxes, so that a slanted line does not block the whole rectangle round it."""
    for start, end in pairwise(line.points + line.points[:1] * line.closed):
        upright = min(abs(end[0] - start[0]), abs(end[1] - start[1])) < step
        count = 1 if upright else math.ceil(math.dist(start, end) / step)
        points = [
            (start[0] + (end[0] - start[0]) * k / count, start[1] + (end[1] - start[1]) * k / count)
            for k in range(count + 1)
        ]
        yield from map(box_round, pairwise(points))


def _symbol(marker: Marker, size: float) -> list[Drawn]:
    (x, y), pen = marker.at, marker.role
    if marker.shape == "tick":
        return [Polyline(pen, ((x - size / 2, y - size / 2), (x + size / 2, y + size / 2)))]
    if marker.shape == "ring":
        return [Circle(pen, marker.at, 0.8 * size), Circle(pen, marker.at, 0.3 * size)]
    arms = (((x - size, y), (x + size, y)), ((x, y - size), (x, y + size)))
    return [Circle(pen, marker.at, 0.6 * size), *(Polyline(pen, arm) for arm in arms)]
