"""A plan as a picture coloured by utilisation: whole for paper, or in layers for zooming."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from html import escape

from ...calc.figures import Area, Plan, Tag
from ...calc.results import Status, Verdict
from ...common.types import Point
from ..drawn import Circle, Colour, Drawn, Fill, Polyline, Text, extent, map_colour
from ..lettering import Box, box_round
from ..plan_layout import drawn_shapes, drawn_texts, plan_box, text_height_m
from ..voice import Voice, printable
from . import svg
from .document import TONE_COLOURS, Picture

_PASS_COLOURS = ((0.5, "#1673b1"), (0.8, TONE_COLOURS["pass"]), (1.0, "#b07d00"))
_UNCHECKED = "#66707c"
_PENS = {
    "structure": ("#7d8793", 0.8),
    "areas": ("#4f839f", 0.5),
    "spans": ("#7a5fb0", 0.7),
    "centres": ("#b0309a", 1.0),
    "loads": ("#9a6a1c", 0.9),
    "isolines": ("#2f7fb8", 0.6),
    "zones": ("#2f62b8", 0.9),
    "proposal": ("#b0309a", 2.0),
}
_TEXT_PX = 7.5  # the height of a capital on the picture
_EM_PER_CAPITAL = 1.45
_TEXTS_ACROSS = 80
_LAYER_RATIO = 2.5
_TILE = 80  # text heights
_LEAST_WIDTH_PX = 700
_NEARLY = 1.2  # text up to this much larger than a drawing has finds room as well

Verdicts = Callable[[str], Verdict]


@dataclass(frozen=True)
class _View:
    """From world metres to the picture, whose y runs down."""

    box: Box
    px_per_m: float

    def at(self, point: Point) -> Point:
        return (point[0] - self.box[0]) * self.px_per_m, (self.box[3] - point[1]) * self.px_per_m

    @property
    def size(self) -> Point:
        return self.at((self.box[2], self.box[1]))

    def data(self, item: Polyline | Fill | Circle) -> str:
        if isinstance(item, Circle):
            return svg.circle(self.at(item.centre), item.radius * self.px_per_m)
        return svg.outline(map(self.at, item.points), closed=isinstance(item, Fill) or item.closed)


def printed_plan(plan: Plan, verdict: Verdicts, voice: Voice) -> Picture:
    """With text that can be read on a page; what has no room there is left out."""
    fine, height = text_height_m([plan]), _overview_height(plan)
    shapes = drawn_shapes(plan, verdict, min(height, 2 * fine))
    texts = drawn_texts(plan, verdict, voice, height, sparse=height > _NEARLY * fine)
    view = _view(shapes + texts, height, _TEXT_PX / height, _LEAST_WIDTH_PX)
    width, depth = view.size
    legend, end = svg.legend(colour_key([plan], voice), 10, depth, width)
    halo = 'stroke="#fff" stroke-width="2.4" paint-order="stroke"'  # text may lie on a line
    body = _shapes(plan, shapes, verdict, view, height)
    body += f"<g {halo}>{_lettering(texts, verdict, view)}</g>"
    return Picture(svg.lettered(body + legend), width, end + 4)


def zoomable_plan(plan: Plan, verdict: Verdicts, voice: Voice) -> Picture:
    """Its text is in layers, one for each range of zoom, and in tiles; the page shows a few."""
    overview = _overview_height(plan)
    fine = min(text_height_m([plan]), overview)
    count = math.ceil(math.log(max(overview / fine / _NEARLY, 1), _LAYER_RATIO))
    heights = (
        [fine * (overview / fine) ** (n / count) for n in range(count + 1)] if count else [overview]
    )
    shapes = drawn_shapes(plan, verdict, heights[0])
    layers = [drawn_texts(plan, verdict, voice, h, sparse=h > heights[0]) for h in heights]
    view = _view(shapes + layers[-1], overview, 4 * _TEXT_PX / heights[0])
    parts = [_shapes(plan, shapes, verdict, view, overview)]
    for height, texts in zip(heights, layers, strict=True):
        size = height * view.px_per_m * _EM_PER_CAPITAL
        tiles = "".join(_tiles(texts, verdict, view, height))
        parts.append(f'<g class="layer" data-size="{size:.1f}">{tiles}</g>')
    return Picture(svg.lettered("".join(parts)), *view.size)


def colour_key(plans: Sequence[Plan], voice: Voice) -> list[tuple[str, str]]:
    """What each colour means, with its swatch."""
    outlines = [
        *((voice.say("report.use_up_to", limit=top), colour, "") for top, colour in _PASS_COLOURS),
        (voice.say("status.fail"), TONE_COLOURS["fail"], ""),
        (voice.say("status.not_checked"), _UNCHECKED, _dashes(Status.NOT_CHECKED)),
    ]
    key = [
        (name, svg.path("M2,-5h22v10h-22z", colour, 1.6, colour, f'fill-opacity="0.3" {dashes}'))
        for name, colour, dashes in outlines
    ]
    marks = (mark for plan in plans for mark in plan.marks)
    if any(isinstance(mark, Area) and mark.shade is not None for mark in marks):
        shades = (_fill(f"M{1 + 6 * n},-5h6v10h-6z", map_colour(n / 3)) for n in range(4))
        key.append((voice.say("report.map_scale"), "".join(shades)))
    return key


def _fill(data: str, colour: Colour) -> str:
    return svg.path(data, "none", 0, "#{:02x}{:02x}{:02x}".format(*colour), 'fill-opacity="0.65"')


def _overview_height(plan: Plan) -> float:
    left, bottom, right, top = plan_box([plan])
    return (max(right - left, top - bottom) or 20.0) / _TEXTS_ACROSS


def _view(drawn: Sequence[Drawn], margin: float, px_per_m: float, least_px: float = 0) -> _View:
    left, bottom, right, top = extent(drawn)
    side = max(2 * margin, (least_px / px_per_m - (right - left)) / 2)
    return _View((left - side, bottom - 2 * margin, right + side, top + 2 * margin), px_per_m)


def _colour(verdict: Verdict) -> str:
    if verdict.status is not Status.PASS:
        return TONE_COLOURS["fail"] if verdict.status is Status.FAIL else _UNCHECKED
    use = (verdict.governing.utilisation if verdict.governing else None) or 0.0
    return next((colour for top, colour in _PASS_COLOURS if use <= top), _PASS_COLOURS[-1][1])


def _dashes(status: Status) -> str:
    return 'stroke-dasharray="5 3"' if status is Status.NOT_CHECKED else ""


def _named(element: str, verdict: Verdict) -> str:
    return f'data-element="{escape(printable(element))}" data-status="{verdict.status}"'


def _shapes(
    plan: Plan, drawn: Sequence[Drawn], verdict: Verdicts, view: _View, height: float
) -> str:
    """Fills, then plain lines, then the elements: the small ones last, so that they show."""
    parts = []
    by_pen: dict[str, list[str]] = {}
    by_element: dict[str, list[Polyline]] = {}
    for item in drawn:
        if isinstance(item, Fill):
            parts.append(_fill(view.data(item), item.colour))
        elif isinstance(item, Polyline) and item.element:
            by_element.setdefault(item.element, []).append(item)
        elif not isinstance(item, Text):
            by_pen.setdefault(item.pen, []).append(view.data(item))
    parts += [svg.path("".join(d), *_PENS.get(pen, (svg.INK, 0.8))) for pen, d in by_pen.items()]
    places = {mark.element: mark.at for mark in plan.marks if isinstance(mark, Tag)}
    sizes = dict.fromkeys(places, 0.0) | {name: _size(lines) for name, lines in by_element.items()}
    failed = {name for name in sizes if verdict(name).status is Status.FAIL}
    for name in sorted(sizes, key=lambda name: (-round(sizes[name] / height), name in failed)):
        lines = by_element.get(name) or [Polyline("verdict", (places[name],) * 2)]
        parts.append(_element(name, lines, verdict(name), view, tiny=sizes[name] < height / 3))
    return "".join(parts)


def _size(lines: Iterable[Polyline]) -> float:
    left, bottom, right, top = box_round(point for line in lines for point in line.points)
    return max(right - left, top - bottom)


def _element(
    name: str, lines: Sequence[Polyline], verdict: Verdict, view: _View, *, tiny: bool
) -> str:
    """A failure is drawn heavier. So is what would be too small to see: it shows as a dot."""
    colour, weight = _colour(verdict), 3 if verdict.status is Status.FAIL else 1.6
    closed, others = ("".join(view.data(n) for n in lines if n.closed is c) for c in (True, False))
    filled = f'<path d="{closed}" fill="{colour}" fill-opacity="0.3" fill-rule="evenodd"/>'
    paths = filled * bool(closed) + f'<path d="{others}" fill="none"/>' * bool(others)
    ends = 'stroke-linecap="round"' if tiny else _dashes(verdict.status)
    look = f'stroke="{colour}" stroke-width="{weight + 2.4 * tiny:g}" {ends}'.rstrip()
    return f"<g {_named(name, verdict)} {look}>{paths}</g>"


def _lettering(texts: Iterable[Drawn], verdict: Verdicts, view: _View) -> str:
    parts = []
    for item in texts:
        element = item.element if isinstance(item, Text | Polyline) else None
        colour = _colour(verdict(element)) if element else _PENS.get(item.pen, (svg.INK,))[0]
        if isinstance(item, Text):
            look = (
                f'font-size="{item.height * view.px_per_m * _EM_PER_CAPITAL:.1f}" fill="{colour}"'
            )
            look += f' font-weight="bold" {_named(element, verdict(element))}' if element else ""
            parts.append(svg.text(item.text.replace("  ", "\u00a0 "), view.at(item.at), look))
        else:
            parts.append(svg.path(view.data(item), colour, 0.6))
    return "".join(parts)


def _tiles(texts: Sequence[Drawn], verdict: Verdicts, view: _View, height: float) -> Iterator[str]:
    tiles: dict[tuple[float, float], list[Drawn]] = {}
    for item in texts:
        x, y, _, _ = extent([item])
        tiles.setdefault((x // (_TILE * height), y // (_TILE * height)), []).append(item)
    for items in tiles.values():
        left, bottom, right, top = extent(items)
        box = " ".join(f"{edge:.0f}" for edge in (*view.at((left, top)), *view.at((right, bottom))))
        yield f'<g class="tile" data-box="{box}">{_lettering(items, verdict, view)}</g>'
