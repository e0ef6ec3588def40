"""Typical sizes of what is drawn, found without knowing the unit."""

from collections.abc import Sequence
from typing import TypeVar

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ...common.types import Array
from ..shapes import clusters, filled
from ..strokes import Stroke

T = TypeVar("T")
_SAMPLE = 200
_PARALLEL = 0.02  # the sine of the angle
_MOST_GROUPED = 4000


def as_lines(ends: Array) -> list[shapely.LineString]:
    return list(np.asarray(shapely.linestrings(ends))) if len(ends) else []


def as_points(places: Array) -> list[BaseGeometry]:
    return list(np.asarray(shapely.points(places))) if len(places) else []


def hull_of(points: Array) -> BaseGeometry:
    return shapely.MultiPoint(points).convex_hull


def sampled(items: Sequence[T], count: int = _SAMPLE) -> Sequence[T]:
    """At most `count`, evenly spread."""
    return items[:: max(-(-len(items) // count), 1)]


def median_of(sizes: Sequence[float] | Array) -> float:
    """Of those that are not zero; zero if there is none."""
    real = [size for size in sizes if size > 0]
    return float(np.median(real)) if real else 0.0


def extent_of(strokes: Sequence[Stroke]) -> float:
    return float(np.ptp(np.concatenate([s.points for s in strokes]), axis=0).max())


def segments_of(strokes: Sequence[Stroke]) -> Array:
    """The two ends of each straight piece."""
    if not strokes:
        return np.empty((0, 2, 2))
    points = np.concatenate([stroke.points for stroke in strokes])
    ends = np.stack([points[:-1], points[1:]], axis=1)
    ends = np.delete(ends, np.cumsum([len(s.points) for s in strokes])[:-1] - 1, axis=0)
    return np.asarray(ends[np.any(ends[:, 0] != ends[:, 1], axis=1)])


def enclosed_size(stroke: Stroke) -> float:
    """The short side of the rectangle with the same area and perimeter; 0 for a line."""
    if stroke.radius or stroke.kind not in ("closed", "fill"):
        return 2 * stroke.radius
    shape = filled(stroke.points)
    quarter = shape.length / 4
    return float(quarter - np.sqrt(max(quarter**2 - shape.area, 0.0)))


def piece_size(strokes: Sequence[Stroke]) -> float:
    """The width of a typical cluster of touching strokes, such as one column or one pile."""
    lines = [s for s in strokes[:_MOST_GROUPED] if len(s.points) > 1]
    if not lines:
        return 0.0
    boxes = np.array([(*s.points.min(axis=0), *s.points.max(axis=0)) for s in lines])
    touch = median_of((boxes[:, 2:] - boxes[:, :2]).max(axis=1)) / 100
    groups = clusters(list(shapely.box(*boxes.T)), touch)
    return median_of([(boxes[g, 2:].max(axis=0) - boxes[g, :2].min(axis=0)).min() for g in groups])


def gaps_between(strokes: Sequence[Stroke]) -> tuple[Array, Array]:
    """For a sample of the longer lines: how far the nearest parallel one is, and their lengths.

    The gap is zero where there is none nearer than half the line's length.
    """
    ends = segments_of(strokes)
    if not len(ends):
        return np.empty(0), np.empty(0)
    lengths = np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1)
    along, middles = (ends[:, 1] - ends[:, 0]) / lengths[:, None], ends.mean(axis=1)
    chosen = list(sampled(np.flatnonzero(lengths >= np.median(lengths)).tolist(), _SAMPLE // 2))
    gaps = []
    for n in chosen:
        across, offsets = np.array([-along[n, 1], along[n, 0]]), middles - middles[n]
        apart, shift = np.abs(offsets @ across), np.abs(offsets @ along[n])
        facing = (np.abs(along @ across) < _PARALLEL) & (
            shift < np.maximum(lengths, lengths[n]) / 2
        )
        near = apart[facing & (apart > 1e-4 * lengths[n]) & (apart < lengths[n] / 2)]
        gaps.append(near.min() if len(near) else 0.0)
    return np.array(gaps), lengths[chosen]


def spacing_along(points: Array) -> float:
    """The typical step between things in a row; the short steps within pairs count for little."""
    centred = points - points.mean(axis=0)
    direction = np.linalg.eigh(centred.T @ centred)[1][:, -1]
    steps = np.sort(np.diff(np.sort(centred @ direction)))
    if not steps.sum():
        return 0.0
    steps = steps[: len(steps) - len(steps) // 10]  # nor do a few gaps between stretches
    return float(steps[np.searchsorted(np.cumsum(steps), steps.sum() / 2)])


def nearest_spacing(points: Array) -> float:
    """The typical distance from a point to its nearest neighbour."""
    distances = (np.linalg.norm(points - point, axis=1) for point in sampled(list(points), 50))
    return median_of([d[d > 0].min() for d in distances if d.any()])
