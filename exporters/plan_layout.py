"""A plan's marks as lines, fills and text, with no text over other text."""

import math
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache
from itertools import pairwise
from typing import TypeVar

import shapely

from ..calc.figures import Area, Label, Line, Marker, Plan, Tag
from ..calc.results import Results, Status, Verdict
from ..common.types import Point
from .drawn import Circle, Drawn, Fill, Polyline, Text, extent, map_colour, points_of
from .lettering import Box, Occupancy, box_round, places_round, text_box, text_width
from .voice import Voice
from .wording import utilisation_text

TAG_SCALE = 1.4
LONG_PLAN = 600  # text heights; nobody sees both ends of such a plan at once
_TEXTS_ACROSS_PLAN = 110
_SMALLEST_TEXT_M, _LARGEST_TEXT_M = 0.12, 0.7
_NEAR_RINGS, _FAR_RINGS = 4, 60
_TAGS_IN_A_SQUARE, _SQUARE = 14, 40  # as many tags fit easily in a square of so many text heights
_FAINT_ROLES = ("areas", "isolines", "zones")
_MOST_BOXES_ON_A_LINE = 200

_Search = tuple[int, Sequence[Occupancy], shapely.Polygon | None]  # rings, what to avoid, outline
_Placed = TypeVar("_Placed", Tag, Label)


def plan_box(plans: Sequence[Plan]) -> Box:
    marks = [mark for plan in plans for mark in plan.marks]
    points = [p for mark in marks if isinstance(mark, Line | Area) for p in mark.points]
    points += [mark.at for mark in marks if isinstance(mark, Tag | Marker)]
    return box_round(points or [(0.0, 0.0), (20.0, 20.0)])


def text_height_m(plans: Sequence[Plan]) -> float:
    """As the plans ask, or else in proportion to them, and smaller where tags are crowded."""
    if asked_m := [plan.text_height_m for plan in plans if plan.text_height_m]:
        return min(asked_m)
    box = plan_box(plans)
    height_m = min(max(box[2] - box[0], box[3] - box[1]) / _TEXTS_ACROSS_PLAN, _LARGEST_TEXT_M)
    while height_m > _SMALLEST_TEXT_M and any(_crowded(plan, height_m) for plan in plans):
        height_m *= 0.8
    return max(float(f"{height_m:.2g}"), _SMALLEST_TEXT_M)


def _crowded(plan: Plan, height: float) -> bool:
    squares = Counter(_square(m.at, _SQUARE * height) for m in plan.marks if isinstance(m, Tag))
    return 10 * sum(n for n in squares.values() if n > _TAGS_IN_A_SQUARE) > squares.total()


def _square(point: Point, side: float) -> tuple[int, int]:
    return math.floor(point[0] / side), math.floor(point[1] / side)


@dataclass(frozen=True)
class _Letterer:
    """Puts each text in the nearest place clear of other text, and of lines if one is close."""

    texts: Occupancy
    bodies: Occupancy  # walls and other lines that matter
    lines: Occupancy  # faint ones
    solids: Occupancy  # the elements' outlines, which hide text where a single line does not
    sparse: bool
    full: set[tuple[int, int]] = field(default_factory=set)  # searched in vain, and not again

    def write(
        self,
        pen: str,
        anchor: Point,
        text: str,
        height: float,
        *,
        optional: bool = False,
        within: Sequence[Point] = (),
        element: str | None = None,
    ) -> list[Drawn]:
        """The text, and a leader if it had to move away; nothing if there is no room."""
        square = _square(anchor, self.texts.cell)
        if square in self.full:
            return []
        outline = shapely.Polygon(within) if len(within) > 2 else None
        searches: list[_Search] = [(_NEAR_RINGS, (self.bodies, self.texts, self.lines), outline)]
        if not (optional and self.sparse):
            near = optional or self.sparse
            searches += [
                (
                    _NEAR_RINGS * (1 if optional else 2 if self.sparse else 3),
                    (self.bodies, self.texts),
                    outline,
                ),
                *[(_NEAR_RINGS, (self.solids, self.texts), outline)] * (element is not None),
                (_NEAR_RINGS if near else _FAR_RINGS, (self.texts,), outline if optional else None),
            ]
        at = next(
            (at for search in searches for at in _free_places(text, anchor, height, *search)), None
        )
        if at is None:
            if outline is None and len(searches) > 1:
                self.full.add(square)
            return []
        left, bottom, right, top = box = text_box(text, at, height)
        self.texts.take(box)
        nearest = min(max(anchor[0], left), right), min(max(anchor[1], bottom), top)
        # A short leader before a number would read as a minus.
        shortest = height / 2 if element else 1.2 * height
        led = not optional and not within and math.dist(nearest, anchor) > shortest
        leader = [Polyline(pen, (anchor, nearest), element=element)] * led
        return [Text(pen, at, height, text, element=element), *leader]


def _free_places(
    text: str,
    anchor: Point,
    height: float,
    rings: int,
    avoided: Sequence[Occupancy],
    outline: shapely.Polygon | None,
) -> Iterator[Point]:
    width = text_width(text, height)
    left, bottom, right, top = text_box(text, (0.0, 0.0), height)
    for x, y in places_round(anchor, width, height, rings):
        box = x + left, y + bottom, x + right, y + top
        if all(taken.is_free(box) for taken in avoided) and (
            outline is None or shapely.contains_xy(outline, x + width / 2, y + height / 2)
        ):
            yield x, y


def drawn_shapes(plan: Plan, verdict: Callable[[str], Verdict], height: float) -> list[Drawn]:
    """Everything but the text, with the fills underneath."""
    drawn: list[Drawn] = [
        Fill(mark.role, mark.points, map_colour(mark.shade))
        for mark in plan.marks
        if isinstance(mark, Area) and len(mark.points) > 2
    ]
    for mark in plan.marks:
        if isinstance(mark, Line) and len(mark.points) > 1:
            pen = verdict(mark.element).status.value if mark.element else mark.role
            drawn.append(Polyline(pen, mark.points, mark.closed, mark.element))
        elif isinstance(mark, Marker):
            drawn += _symbol(mark, height)
    return drawn


def drawn_texts(
    plan: Plan,
    verdict: Callable[[str], Verdict],
    voice: Voice,
    height: float,
    source: Sequence[tuple[Box, bool]] = (),
    *,
    sparse: bool = False,
) -> list[Drawn]:
    """Tags take their places first, worst first, then the labels; optional ones get what is left.

    `source` has the boxes of what is already drawn there, and whether each is text. A `sparse`
    plan, for a small picture, drops a text rather than lead it far away.
    """
    letterer = _letterer(plan, height, source, sparse)
    tags = sorted(
        (m for m in plan.marks if isinstance(m, Tag)), key=lambda tag: _rank(verdict(tag.element))
    )
    labels = sorted((m for m in plan.marks if isinstance(m, Label)), key=lambda m: m.optional)
    if sparse:
        crowded = _crowded(plan, height)
        tags = _thinned(tags, _SQUARE * height / 2) if crowded else tags
        labels = _thinned(labels, (_SQUARE / 2 if crowded else 3) * height)
    drawn: list[Drawn] = []
    for tag in tags:
        own = verdict(tag.element)
        text = _tag_text(tag.element, own, voice)
        drawn += letterer.write(
            own.status.value, tag.at, text, TAG_SCALE * height, element=tag.element
        )
    letterer.full.clear()  # a label is smaller than a tag
    for label in labels:
        text = voice.text(label.text)
        drawn += letterer.write(
            label.role, label.at, text, height, optional=label.optional, within=label.within
        )
    return drawn


def _thinned(marks: Sequence[_Placed], side: float) -> list[_Placed]:
    """The first in each square."""
    first: dict[tuple[int, int], _Placed] = {}
    for mark in marks:
        first.setdefault(_square(mark.at, side), mark)
    return list(first.values())


def drawn_plan(
    plan: Plan,
    results: Results,
    voice: Voice,
    height: float,
    source: Sequence[tuple[Box, bool]] = (),
) -> list[Drawn]:
    """The whole plan under its title."""
    verdict = cache(results.verdict)
    drawn = drawn_shapes(plan, verdict, height) + drawn_texts(plan, verdict, voice, height, source)
    left, _, _, top = box = extent(drawn)
    if is_long(box, height):
        top = max(y for x, y in points_of(drawn) if x < left + _SQUARE * height)
    pen, title, large = "table", voice.text(plan.title), TAG_SCALE * height
    if results.stale:
        pen, title = Status.NOT_CHECKED.value, voice.say("report.stale_plan", title=plan.title)
    taken = Occupancy(8 * height)
    for text in (item for item in drawn if isinstance(item, Text)):
        taken.take(text_box(text.text, text.at, text.height))
    for other in (other for other, is_text in source if is_text):
        taken.take(other)
    anchor = left + text_width(title, large) / 2, top + 3 * height
    at = next(_free_places(title, anchor, large, _FAR_RINGS, (taken,), None), None)
    return [*drawn, Text(pen, at, large, title)] if at else drawn


def is_long(box: Box, height: float) -> bool:
    return max(box[2] - box[0], box[3] - box[1]) > LONG_PLAN * height


def _letterer(
    plan: Plan, height: float, source: Sequence[tuple[Box, bool]], sparse: bool
) -> _Letterer:
    texts, bodies, lines, solids = (Occupancy(8 * height) for _ in range(4))
    for box, is_text in source:
        if is_text or min(box[2] - box[0], box[3] - box[1]) < 2 * height:
            (texts if is_text else lines).take(box)
    for mark in plan.marks:
        if isinstance(mark, Line) and mark.points:
            for box in _boxes_along(mark, height):
                (lines if mark.role in _FAINT_ROLES else bodies).take(box)
                if mark.element and mark.closed:
                    solids.take(box)
        elif isinstance(mark, Marker):
            x, y = mark.at
            texts.take((x - height / 2, y - height / 2, x + height / 2, y + height / 2))
    return _Letterer(texts, bodies, lines, solids, sparse)


def _rank(verdict: Verdict) -> tuple[int, float]:
    estimate = verdict.governing.governing if verdict.governing else None
    return list(Status).index(verdict.status), -round(estimate.utilisation if estimate else 0, 9)


def _tag_text(element: str, verdict: Verdict, voice: Voice) -> str:
    """The verdict is in words too, for a plot without colour."""
    utilisation = verdict.governing.utilisation if verdict.governing else None
    figure = [] if utilisation is None else [utilisation_text(utilisation, voice.lang)]
    return "  ".join((voice.plain(element), *figure, voice.say(f"tag.{verdict.status}")))


def _boxes_along(line: Line, step: float) -> Iterator[Box]:
    """Short boxes, so that a slanted line does not block the whole rectangle round it."""
    whole = box_round(line.points)
    if max(whole[2] - whole[0], whole[3] - whole[1]) < 4 * step:
        yield whole
        return
    for start, end in pairwise(line.points + line.points[:1] * line.closed):
        upright = min(abs(end[0] - start[0]), abs(end[1] - start[1])) < step
        length = math.dist(start, end) / step
        count = math.ceil(
            max(length / _SQUARE, 1 if upright else min(length, _MOST_BOXES_ON_A_LINE))
        )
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
