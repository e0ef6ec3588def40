"""A picture, in SVG, of what was recognised in a layout over what was ignored."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from xml.sax.saxutils import escape

import numpy as np
import shapely

from ..calc.figures import Line, Plan, Tag
from ..common.messages import Language, Message, message
from ..common.types import Array
from ..geometry.model import Layout, Member
from ..geometry.shapes import rings_of
from .subject import Subject
from .voice import printable

_WIDTH, _TALLEST, _MARGIN, _HEADING = 1200, 900, 24, 28  # pixels
_MOST_PANELS, _MOST_IGNORED, _MOST_TAGS = 8, 100_000, 300
_SURROUNDINGS = 1.5  # ignored lines are shown this many sizes beyond what was recognised
# By label, from the bottom layer up: fill and stroke.
_PENS = {
    "picture.ignored": ("none", "#b4b4b4"),
    "kind.slab": ("#fbf1cf90", "#c9a53a"),
    "kind.footing": ("none", "#8a5a2b"),
    "role.axes": ("none", "#6fa8a0"),
    "kind.girder": ("#9fd3a590", "#2e8540"),
    "picture.not_bearing": ("#f0d3b8", "#d9822b"),
    "kind.wall": ("#3f7fd1", "#1f4e8c"),
    "kind.pile": ("#8b5cc7", "#5b2f96"),
    "kind.column": ("#222222", "#000000"),
    "picture.elements": ("none", "#d1257a"),
}
Shapes = dict[str, list[tuple[Array, bool]]]  # by pen: each run of points, and whether it is closed


def recognition_picture(subject: Subject, lang: Language) -> bytes:
    """A panel for each run of equal storeys. All have one scale."""
    layout = subject.layout
    plans = subject.results.plans[:_MOST_PANELS] or (Plan(message("text.plain", text=""), (), ()),)
    panels = [_shapes(layout, plan) for plan in plans]
    ignored = [run for run in islice(layout.backdrop(), _MOST_IGNORED) if len(run) > 1]
    found = [run for shapes in panels for runs in shapes.values() for run, _ in runs]
    low, high = _window(found, ignored)
    size = np.maximum(high - low, 1e-3)
    scale = float(min((_WIDTH - 2 * _MARGIN) / size[0], _TALLEST / size[1]))
    height = max(float(size[1]) * scale, _HEADING)

    def pixels(points_m: Array) -> Array:
        return np.asarray((points_m - (low[0], high[1])) * (scale, -scale) + (_MARGIN, _MARGIN / 2))

    used = [pen for pen in _PENS if any(pen in shapes for shapes in panels)]
    backdrop = _path("picture.ignored", ((pixels(run), False) for run in ignored))
    parts = [f'<defs><g id="ignored">{backdrop}</g></defs>']
    parts.append(
        _text(
            _MARGIN,
            _HEADING,
            message("summary.source", file=subject.results.source.file, unit=layout.unit_m),
            lang,
            18,
        )
    )
    legend, top = _legend(["picture.ignored"] * bool(ignored) + used, lang)
    parts += legend
    for plan, shapes in zip(plans, panels, strict=True):
        parts.append(_text(_MARGIN, top + _HEADING, plan.title, lang, 16))
        parts.append(
            f'<svg y="{top + _HEADING:.0f}" width="{_WIDTH}" height="{height + _MARGIN:.0f}">'
        )
        parts.append('<use href="#ignored"/>')
        parts += [
            _path(pen, ((pixels(r), c) for r, c in shapes[pen])) for pen in used if pen in shapes
        ]
        for tag in islice((mark for mark in plan.marks if isinstance(mark, Tag)), _MOST_TAGS):
            x, y = pixels(np.array(tag.at))
            parts.append(_text(x + 4, y - 4, message("text.plain", text=tag.element), lang, 12))
        parts.append("</svg>")
        top += _HEADING + height + _MARGIN
    head = (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {_WIDTH} {top:.0f}" '
        'font-family="Arial, sans-serif" stroke-linejoin="round" stroke-linecap="round">'
        '<rect width="100%" height="100%" fill="white"/>'
    )
    return "\n".join([head, *parts, "</svg>\n"]).encode("utf-8")


def _shapes(layout: Layout, plan: Plan) -> Shapes:
    shapes: Shapes = {}
    numbers = [n for n, storey in enumerate(layout.storeys) if storey.name in plan.storeys]
    for member in layout.members:
        if not numbers or numbers[0] in (member.storeys or (0,)):
            pen = f"kind.{member.kind}" if member.bearing else "picture.not_bearing"
            shapes.setdefault(pen, []).extend(_runs_of(member, layout))
    for axis in layout.axes:
        ends = layout.frame.to_world(shapely.get_coordinates(axis.line))
        shapes.setdefault("role.axes", []).append((ends, False))
    for mark in plan.marks:
        if isinstance(mark, Line) and (mark.element or not layout.members) and mark.points:
            shapes.setdefault("picture.elements", []).append((np.array(mark.points), mark.closed))
    return shapes


def _runs_of(member: Member, layout: Layout) -> Iterator[tuple[Array, bool]]:
    if member.plan.area:
        for ring in rings_of(shapely.orient_polygons(member.plan)):
            yield layout.frame.to_world(np.array(ring)), True
    else:
        yield layout.frame.to_world(shapely.get_coordinates(member.plan)), False


def _window(found: Sequence[Array], ignored: Sequence[Array]) -> tuple[Array, Array]:
    """Everything, but for ignored lines so far away that they would shrink the rest to a dot."""
    points = np.vstack([*found, *ignored, np.zeros((0 if found or ignored else 1, 2))])
    if found:
        own = np.vstack(found)
        reach = _SURROUNDINGS * np.ptp(own, axis=0).max()
        near = (points >= own.min(axis=0) - reach) & (points <= own.max(axis=0) + reach)
        points = points[near.all(axis=1)]
    return points.min(axis=0), points.max(axis=0)


def _legend(pens: Sequence[str], lang: Language) -> tuple[list[str], float]:
    """The entries, and the height at which they end."""
    parts, x, y = [], float(_MARGIN), 2.0 * _HEADING
    for pen in pens:
        width = 40 + 7.5 * len(message(pen).text(lang))
        if x + width > _WIDTH:
            x, y = _MARGIN, y + _MARGIN
        swatch = np.array([(0, 0), (18, 0), (18, -12), (0, -12)]) + np.array([x, y])
        parts += [_path(pen, [(swatch, True)]), _text(x + 24, y, message(pen), lang, 13)]
        x += width
    return parts, y


def _path(pen: str, runs: Iterable[tuple[Array, bool]]) -> str:
    fill, stroke = _PENS[pen]
    steps = "".join(
        "M" + " ".join(f"{x:.2f},{y:.2f}" for x, y in run.tolist()) + ("Z" if closed else "h0")
        for run, closed in runs
    )
    return f'<path fill="{fill}" stroke="{stroke}" stroke-width="0.8" d="{steps}"/>'


def _text(x: float, y: float, text: Message, lang: Language, size: int) -> str:
    shown = escape(printable(text.text(lang)))
    return f'<text x="{x:.1f}" y="{y:.1f}" font-size="{size}">{shown}</text>'
