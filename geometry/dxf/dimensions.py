"""What the figures on a drawing say about its scale: dimensions, and sizes in blocks' names."""

import math
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely
from ezdxf.document import Drawing
from ezdxf.math import OCS, Vec3

from ...common.types import Array
from ..strokes import Reference, Stroke, Strokes, lines_by
from .entities import UNSOUND, text_place
from .measures import hull_of, sampled, segments_of

_FEET_AND_INCHES = re.compile(r"""(\d+)'\s*-?\s*(\d+)?(?:\s+(\d+)/([1-9]\d*))?\s*"?""")
_NUMBER = re.compile(r"\d{1,6}(?:[.,]\d+)?")
_MILLIMETRES = re.compile(r"[1-9]\d{1,3}[05]")
_SECTION = re.compile(r"(?<!\d)([1-9]\d{2,3})\s*[xх×*]\s*([1-9]\d{2,3})(?!\d)", re.IGNORECASE)
_LINEAR = (0, 1)  # the types of a turned and of an aligned dimension
_AGREEING = 0.015
_MARGIN = 0.75  # of the plan's size: how far round it its dimensions are looked for
_TEXT_REACH = 4  # text heights, from a figure to the middle of its dimension line
_INCH_M = 0.0254


@dataclass(frozen=True)
class Ratio:
    """A figure over the length that it stands for, in drawing units."""

    value: float
    figure_units_m: tuple[float, ...]  # what the figure may be written in
    count: int = 1  # of the figures that agree on it


_METRIC = (0.001, 0.01, 1.0)


def stated_ratio(drawing: Drawing, strokes: Strokes, plan: Sequence[Stroke]) -> Ratio | None:
    """From the first kind of figure that is found round the plan, if most of them agree."""
    points = np.concatenate([stroke.points for stroke in plan])
    margin = _MARGIN * np.ptp(points, axis=0).max()
    reach = shapely.box(*(points.min(axis=0) - margin), *(points.max(axis=0) + margin))
    dimensions, figures, lines = _annotation(drawing, reach)
    return (
        _agreed([r for d in sampled(dimensions, 60) for r in _of_dimension(d)], least=2)
        or _agreed(list(_between_axes(figures, lines_by(strokes, ["axes"]))), least=3)
        or _agreed(list(_on_lines(figures, lines)), least=3)
    )


def named_ratio(strokes: Strokes) -> Ratio | None:
    """Weaker than dimensions: a block may have been stretched since it was named."""
    return _agreed(list(_in_block_names(lines_by(strokes, ["columns", "piles"]))), least=2)


@dataclass(frozen=True)
class _Figure:
    millimetres: float
    at: Array
    height: float
    along: Array  # the direction in which it is written


def _annotation(drawing: Drawing, reach: Any) -> tuple[list[Any], list[_Figure], list[Any]]:
    """Model space's dimensions, its texts that may be exploded ones, and its lines."""
    dimensions, figures, lines = [], [], []
    entity: Any
    for entity in drawing.modelspace():
        kind = entity.dxftype()
        if kind == "LINE":
            lines.append(entity)
        elif kind in ("DIMENSION", "TEXT", "MTEXT"):
            with suppress(*UNSOUND):
                at = entity.dxf.defpoint2 if kind == "DIMENSION" else text_place(entity)
                if not shapely.contains_xy(reach, at.x, at.y):
                    continue
                if kind == "DIMENSION":
                    dimensions.append(entity)
                elif _MILLIMETRES.fullmatch(text := entity.plain_text().replace(" ", "")):
                    figures.append(_figure(entity, float(text)))
    return dimensions, list(sampled(figures)), lines


def _figure(text: Any, millimetres: float) -> _Figure:
    paragraph = text.dxftype() == "MTEXT"
    height = text.dxf.char_height if paragraph else text.dxf.height
    along = text.get_text_direction() if paragraph else _direction(text, text.dxf.rotation)
    return _Figure(
        millimetres, np.array(text_place(text).vec2), height, np.array(along.vec2.normalize())
    )


def _direction(entity: Any, angle_deg: float) -> Any:
    """An angle is measured in its entity's own axes, which mirroring turns over."""
    return OCS(entity.dxf.extrusion).to_wcs(Vec3.from_deg_angle(angle_deg))


def _of_dimension(dimension: Any) -> Iterator[Ratio]:
    with suppress(*UNSOUND):
        if dimension.dimtype not in _LINEAR:
            return
        attributes = dimension.dxf
        span = (attributes.defpoint3 - attributes.defpoint2).vec2
        along = abs(span.dot(_direction(dimension, attributes.get("angle", 0.0)).vec2))
        length = span.magnitude if dimension.dimtype else along
        text = _shown_text(dimension)
        if imperial := _FEET_AND_INCHES.fullmatch(text):
            feet, inches, over, under = (int(part or 0) for part in imperial.groups())
            yield Ratio((12 * feet + inches + over / (under or 1)) / length, (_INCH_M,))
        elif _NUMBER.fullmatch(text := text.replace(" ", "")):
            yield Ratio(float(text.replace(",", ".")) / length, _METRIC)
        elif not text:
            yield Ratio(abs(dimension.override().get("dimlfac", 1.0)), _METRIC)


def _shown_text(dimension: Any) -> str:
    for entity in dimension.get_geometry_block() or ():
        if entity.dxftype() in ("TEXT", "MTEXT"):
            return str(entity.plain_text()).strip()
    return str(dimension.dxf.get("text", "")).replace("<>", "").strip()


def _between_axes(figures: Sequence[_Figure], axes: Sequence[Stroke]) -> Iterator[Ratio]:
    """A figure that stands midway between two parallel axes gives their distance."""
    ends = segments_of([axis for axis in axes if axis.kind == "open"])
    if len(ends) < 2:
        return
    along = np.diff(ends, axis=1)[:, 0]
    lengths = np.linalg.norm(along, axis=1)
    along, main = along / lengths[:, None], along[lengths.argmax()] / lengths.max()
    for across in (main, np.array([-main[1], main[0]])):
        family = (np.abs(along @ across) < 1e-3) & (lengths > lengths.max() / 10)
        offsets = np.unique(ends[family, 0] @ across)
        for figure in (figure for figure in figures if abs(figure.along @ across) > 0.9):
            n = int(np.searchsorted(offsets, place := figure.at @ across))
            if 0 < n < len(offsets):
                low, high = offsets[n - 1 : n + 1]
                if abs(place - (low + high) / 2) < min(
                    _TEXT_REACH * figure.height, (high - low) / 3
                ):
                    yield Ratio(figure.millimetres / (high - low), (0.001,))


def _on_lines(figures: Sequence[_Figure], lines: Sequence[Any]) -> Iterator[Ratio]:
    """A figure over the middle of a line gives its length. Equal figures count once."""
    if len(figures) < 3 or not lines:
        return
    ends = np.array([(*line.dxf.start.vec2, *line.dxf.end.vec2) for line in lines])
    ends = ends[np.all(np.abs(ends) < 1e13, axis=1)]
    middles, lengths = (ends[:, :2] + ends[:, 2:]) / 2, np.hypot(*(ends[:, 2:] - ends[:, :2]).T)
    for figure in {figure.millimetres: figure for figure in figures}.values():
        distances = np.where(lengths > figure.height, np.hypot(*(middles - figure.at).T), np.inf)
        if distances.min(initial=np.inf) < _TEXT_REACH * figure.height:
            yield Ratio(figure.millimetres / lengths[distances.argmin()], (0.001,))


def _in_block_names(strokes: Sequence[Stroke]) -> Iterator[Ratio]:
    """A block named "400x400" that is drawn as a plain rectangle of those proportions."""
    parts: dict[Reference, list[Array]] = {}
    for stroke in strokes:
        if stroke.reference and _SECTION.search(stroke.reference.name):
            parts.setdefault(stroke.reference, []).append(stroke.points)
    for block, points in sampled(list(parts.items()), 20):
        hull = hull_of(np.concatenate(points))
        for width, depth in np.array(_SECTION.findall(block.name)[:1], float):
            by_sides = 2 * (width + depth) / hull.length if hull.area else 0.0
            if math.isclose(by_sides**2 * hull.area, width * depth, rel_tol=1e-3):
                yield Ratio(by_sides, (0.001,))


def _agreed(ratios: Sequence[Ratio], *, least: int) -> Ratio | None:
    """The commonest, if most agree on it. Figures in metres and in centimetres agree."""
    ratios = [ratio for ratio in ratios if 0 < ratio.value < math.inf]
    if len(ratios) < least:
        return None
    logs = np.log10([ratio.value for ratio in ratios])
    apart = logs[:, None] - logs
    alike = np.abs(apart - apart.round()) < _AGREEING / math.log(10)
    same = alike & (apart.round() == 0)
    best = int(same.sum(axis=1).argmax())
    count = int(alike[best].sum())
    if count < max(least, 0.6 * len(ratios)):
        return None
    value = float(10 ** np.median(logs[same[best]]))
    return Ratio(value, ratios[best].figure_units_m, count)
