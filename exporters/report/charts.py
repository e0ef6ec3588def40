"""A chart as a picture. Curves differ by their marks as well as by colour."""

import math
import textwrap
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from ...calc.figures import Chart, Curve
from ...calc.units import split_unit
from ...common.messages import format_number, labels
from ...common.types import Point
from ..force_units import shown_unit
from ..voice import Voice
from . import svg
from .document import Picture

_WIDTH, _TOP, _RIGHT = 700, 28, 684
_HEIGHT, _TALLEST, _LOWEST = 250, 330, 120  # of the frame; a shape takes what it needs
_COLOURS = ("#0b66a8", "#d55e00", "#00875f", "#a6458c", "#3c3c3c", "#b58900", "#3fa3dc", "#7a4a21")
_MARKS = (
    "m-3.5,0a3.5,3.5 0 1 0 7,0a3.5,3.5 0 1 0 -7,0",
    "m-3,-3h6v6h-6z",
    "m0,-4.2l4,7h-8z",
    "m0,-4.4l4.4,4.4l-4.4,4.4l-4.4,-4.4z",
    "m0,4.2l4,-7h-8z",
)
_GRID, _FRAME, _BANDS = "#dfe3e8", "#78828e", ("#f5efe0", "#e9eff4")
_GUTTER, _GUTTER_LETTERS = 140, 20  # for the names of the bands
_MOST_IN_LEGEND = 24
_MARKS_ON_A_LINE = 4


@dataclass(frozen=True)
class _Axis:
    low: float
    high: float
    start: float  # where `low` is on the picture
    end: float

    def at(self, value: float) -> float:
        return self.start + (value - self.low) / (self.high - self.low) * (self.end - self.start)

    def ticks(self, pitch: float) -> list[float]:
        step = _step((self.high - self.low) * pitch / abs(self.end - self.start))
        first, last = math.ceil(self.low / step - 1e-9), math.floor(self.high / step + 1e-9)
        return [n * step for n in range(first, last + 1)]


def chart_picture(chart: Chart, voice: Voice) -> Picture:
    kx, ky = (shown_unit(split_unit(n)[1], voice.units)[1] for n in (chart.x_name, chart.y_name))
    curves = [
        (curve, points)
        for curve in chart.curves
        if (points := [(x * kx, y * ky) for x, y in curve.points if math.isfinite(x + y)])
    ]
    xs = [x for _, points in curves for x, _ in points]
    ys = [y for _, points in curves for _, y in points]
    ys += [y * ky for band in chart.bands for y in (band.from_y, band.to_y) if math.isfinite(y)]
    across, up = _axes(chart, _range(xs), _range(ys), voice)
    bottom = max(up.start, up.end)

    parts = [
        *_bands(chart, across, up, ky, voice),
        *_grid(across, up, voice, square=chart.to_scale),
    ]
    looks: dict[str, int] = {}
    swatches: dict[str, str] = {}
    for curve, points in curves:
        name = voice.text(curve.label)
        look = looks.setdefault(name, len(looks))
        marked = len(curves) > 1 and not chart.to_scale
        parts.append(_curve(curve, [(across.at(x), up.at(y)) for x, y in points], look, marked))
        swatches.setdefault(name, _swatch(curve, look, marked))
    parts += [
        svg.text(_title(chart.y_name, voice), (4, _TOP - 13)),
        svg.text(_title(chart.x_name, voice), (across.end, bottom + 36), 'text-anchor="end"'),
    ]
    entries = [entry for entry in swatches.items() if entry[0]]
    if (hidden := len(entries) - _MOST_IN_LEGEND) > 0:
        entries[_MOST_IN_LEGEND:] = [(voice.say("text.and_more", shown="", count=hidden), "")]
    legend, end = svg.legend(entries, across.start, bottom + 42, _RIGHT)
    return Picture(svg.lettered("".join(parts) + legend), _WIDTH, end + 4)


def _title(name: str, voice: Voice) -> str:
    """An axis with no label of its own goes by its symbol."""
    bare, unit = split_unit(name)
    if f"quantity.{bare}" in labels():
        return voice.heading(name)
    return ", ".join(filter(None, (bare.replace("_", ""), voice.unit(unit))))


def _range(values: Sequence[float]) -> tuple[float, float]:
    """With a margin, but not beyond a zero that the values start from."""
    low, high = min(values, default=0.0), max(values, default=1.0)
    if high - low <= 1e-9 * max(abs(low), abs(high), 1e-6):
        return low - (abs(low) or 1) / 2, high + (abs(high) or 1) / 2
    margin = (high - low) / 25
    return low - margin * (low != 0), high + margin * (high != 0)


def _axes(
    chart: Chart, x: tuple[float, float], y: tuple[float, float], voice: Voice
) -> tuple[_Axis, _Axis]:
    ticks = _Axis(*y, 0, _HEIGHT).ticks(30)
    left = 22 + max((svg.width_of(_tick_text(tick, voice)) for tick in ticks), default=20)
    right, height = _RIGHT - _GUTTER * bool(chart.bands), float(_HEIGHT)
    if chart.to_scale:
        width, depth = x[1] - x[0], y[1] - y[0]
        scale = min((right - left) / width, _TALLEST / depth) / 1.06
        height = max(depth * scale * 1.06, _LOWEST)
        x, y = _widened(x, (right - left) / scale), _widened(y, height / scale)
    ends = (_TOP, _TOP + height) if chart.y_down else (_TOP + height, _TOP)
    return _Axis(*x, left, right), _Axis(*y, *ends)


def _widened(limits: tuple[float, float], size: float) -> tuple[float, float]:
    return (sum(limits) - size) / 2, (sum(limits) + size) / 2


def _step(least: float) -> float:
    power = 10.0 ** math.floor(math.log10(least))
    return next(power * n for n in (1, 2, 5, 10) if power * n >= least)


def _tick_text(value: float, voice: Voice) -> str:
    return format_number(value, voice.lang, digits=9).replace("-", "−")


def _grid(across: _Axis, up: _Axis, voice: Voice, *, square: bool) -> Iterator[str]:
    top, bottom = sorted((up.start, up.end))
    widest = max(svg.width_of(_tick_text(tick, voice)) for tick in across.ticks(60))
    pitch = max(widest + 16, 44)
    for tick in across.ticks(pitch):
        x = across.at(tick)
        yield svg.path(svg.outline([(x, top), (x, bottom)]), _GRID if tick else _FRAME)
        if x + widest / 2 < _WIDTH:
            yield svg.text(_tick_text(tick, voice), (x, bottom + 17), 'text-anchor="middle"')
    for tick in up.ticks(pitch if square else 30):
        y = up.at(tick)
        yield svg.path(svg.outline([(across.start, y), (across.end, y)]), _GRID if tick else _FRAME)
        yield svg.text(_tick_text(tick, voice), (across.start - 6, y + 4), 'text-anchor="end"')
    yield svg.path(_box(across, top, bottom), _FRAME)


def _box(across: _Axis, top: float, bottom: float) -> str:
    corners = [(across.start, top), (across.end, top), (across.end, bottom), (across.start, bottom)]
    return svg.outline(corners, closed=True)


def _bands(chart: Chart, across: _Axis, up: _Axis, factor: float, voice: Voice) -> Iterator[str]:
    """Each band's fill, and beside the frame as much of its name as there is room for."""
    for number, band in enumerate(chart.bands):
        edges = (min(max(y * factor, up.low), up.high) for y in (band.from_y, band.to_y))
        top, bottom = sorted(map(up.at, edges))
        wide = replace(across, end=_WIDTH - 1)
        yield svg.path(_box(wide, top, bottom), "#cfc8b8", 0.6, _BANDS[number % 2])
        if room := round((bottom - top) / svg.FONT_PX - 0.2):
            name = voice.text(band.label)
            lines = textwrap.wrap(name, _GUTTER_LETTERS, max_lines=room, placeholder="…")
            first = (top + bottom - (len(lines) - 1) * svg.FONT_PX) / 2 + 4
            for n, line in enumerate(lines):
                yield svg.text(line, (across.end + 6, first + n * svg.FONT_PX))


def _curve(curve: Curve, points: Sequence[Point], look: int, marked: bool) -> str:
    colour = _COLOURS[look % len(_COLOURS)]
    if curve.style == "points" or len(points) == 1:
        return svg.path(_marks(points, look), colour, 1, colour)
    data = svg.outline(points, closed=curve.style in ("outline", "filled"))
    if curve.style == "filled":
        return svg.path(data, colour, 1.2, colour, 'fill-opacity="0.25"')
    line = svg.path(data, colour, 1.8, more='stroke-dasharray="7 4"' * (curve.style == "dashed"))
    if not marked or curve.style != "line":
        return line
    every = max(len(points) // _MARKS_ON_A_LINE, 1)
    return line + svg.path(_marks(points[look % every :: every], look), colour, 1.2, "#fff")


def _marks(points: Sequence[Point], look: int) -> str:
    return "".join(svg.outline([point]) + _MARKS[look % len(_MARKS)] for point in points)


def _swatch(curve: Curve, look: int, marked: bool) -> str:
    if curve.style == "points" or len(curve.points) == 1:
        return _curve(curve, [(13, 0)], look, marked)
    if curve.style in ("outline", "filled"):
        return _curve(curve, [(2, -5), (24, -5), (24, 5), (2, 5)], look, marked)
    colour = _COLOURS[look % len(_COLOURS)]
    mark = svg.path(_marks([(13, 0)], look), colour, 1.2, "#fff")
    return _curve(curve, [(0, 0), (26, 0)], look, False) + mark * (marked and curve.style == "line")
