"""An axis from a polyline. Arcs are taken as drawn; a run of short chords stands for a curve."""

from itertools import groupby

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from ...common.types import Array
from .axis import Axis, circle_through_1m, turn_between_rad, unless_straight

_SAME_POINT_M = 1e-3
_LONGEST_CHORD_M = 60.0
_LONGEST_EVEN_CHORD_M = 150.0  # where the turns between chords repeat
_EVEN = 0.25
_CORNER_RAD = np.radians(20)
_ARM_M = 12.0  # a curvature is measured over twice this, so that rounded coordinates do not show


def without_repeats(rows: Array) -> Array:
    """Of two vertices on one spot the later stays, as it holds the next bulge."""
    steps_m = np.linalg.norm(np.diff(rows[:, :2], axis=0), axis=1)
    return np.asarray(rows[np.append(steps_m > _SAME_POINT_M, True)])


def axis_through(rows: Array) -> Axis:
    """Rows of x, y and the bulge of the arc that starts there."""
    rows = without_repeats(rows)
    points_m, turns_rad = rows[:, :2], 4 * np.arctan(rows[:-1, 2])
    chords_m = np.linalg.norm(np.diff(points_m, axis=0), axis=1)
    curvatures_1m = np.repeat((2 * np.sin(turns_rad / 2) / chords_m)[:, None], 2, axis=1)
    for first, last in _chord_runs(points_m, chords_m, turns_rad):
        at_vertices_1m = _curvatures_1m(points_m[first : last + 1], chords_m[first:last])
        curvatures_1m[first:last] = sliding_window_view(at_vertices_1m, 2)
        turns_rad[first:last] = curvatures_1m[first:last].mean(axis=1) * chords_m[first:last]
    lengths_m = chords_m / np.sinc(turns_rad / (2 * np.pi))
    return Axis(points_m, np.append(0.0, np.cumsum(lengths_m)), turns_rad, curvatures_1m)


def _chord_runs(points_m: Array, chords_m: Array, turns_rad: Array) -> list[tuple[int, int]]:
    """The first and last vertices of runs of two or more short chords with no corner among them."""
    usual_m = np.median(sliding_window_view(np.pad(chords_m, 2, "reflect"), 5), axis=1)
    steps = np.diff(points_m, axis=0)
    between_rad = turn_between_rad(steps[:-1], steps[1:])
    short = chords_m <= np.minimum(2.5 * usual_m, _LONGEST_CHORD_M)
    short = (short | _on_one_circle(chords_m, between_rad)) & (turns_rad == 0)
    corners = np.abs(between_rad) > _CORNER_RAD
    runs = np.where(short, np.append(0, np.cumsum(corners)), -1)
    found = [list(run) for key, run in groupby(range(len(runs)), runs.__getitem__) if key >= 0]
    return [(run[0], run[-1] + 1) for run in found if len(run) > 1]


def _on_one_circle(chords_m: Array, between_rad: Array) -> NDArray[np.bool_]:
    """The chords that are among three in a row which bend alike: a vertex to a mast or a picket."""
    found = np.zeros(len(chords_m), bool)
    if len(chords_m) > 2:
        bends_1m = unless_straight(2 * between_rad / (chords_m[:-1] + chords_m[1:]))
        alike = np.abs(np.diff(bends_1m)) < _EVEN * np.abs(bends_1m[:-1] + bends_1m[1:]) / 2
        alike &= sliding_window_view(chords_m, 3).max(axis=1) <= _LONGEST_EVEN_CHORD_M
        found[np.flatnonzero(alike)[:, None] + np.arange(3)] = True
    return found


def _curvatures_1m(points_m: Array, chords_m: Array) -> Array:
    """At each vertex, of the circle through it and two others an arm away.

    Within an arm of either end they carry on in a straight line, as a transition's do.
    """
    along_m, count = np.append(0.0, np.cumsum(chords_m)), len(points_m)
    first = np.searchsorted(along_m, along_m - _ARM_M + 1e-6) - 1
    last = np.searchsorted(along_m, along_m + _ARM_M - 1e-6)
    inner = np.flatnonzero((first >= 0) & (last < count))
    if len(inner) < 2:
        return np.full(count, circle_through_1m(*points_m[[0, count // 2, -1]]))
    known_m = along_m[inner]
    known_1m = circle_through_1m(points_m[first[inner]], points_m[inner], points_m[last[inner]])
    within_m = np.clip(along_m, known_m[0], known_m[-1])
    mirrored_1m = np.interp(2 * within_m - along_m, known_m, known_1m)
    return np.asarray(2 * np.interp(within_m, known_m, known_1m) - mirrored_1m)
