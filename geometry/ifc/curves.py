"""Plane curves as points, with arcs as chords."""

import math
from typing import Any

import numpy as np

from ...common.types import Array
from .placements import matrix_of, transformed

_CHORDS_PER_TURN = 32
_LARGEST_SAG_M = 0.01  # of the chords of a long arc
_DEEPEST_COMPOSITE = 3
Units = tuple[float, float | None]  # a length's size in metres and, if known, an angle's in radians


class NeedsMesh(Exception):
    """This geometry is not one of the plain kinds."""


def curve_points(curve: Any, units: Units | None = None, depth: int = 0) -> Array:
    """In the file's units. Without their sizes, only curves that have no arcs are read."""
    kind = curve.is_a()
    if kind == "IfcPolyline":
        return np.array([point[0][:2] for point in curve.Points], float)
    if kind == "IfcIndexedPolyCurve":
        return _indexed(curve, units)
    if kind in ("IfcCompositeCurve", "Ifc2DCompositeCurve") and depth < _DEEPEST_COMPOSITE:
        return _chained(
            [
                curve_points(s.ParentCurve, units, depth + 1)[:: 1 if s.SameSense else -1]
                for s in curve.Segments
            ]
        )
    if kind == "IfcTrimmedCurve" and curve.BasisCurve.is_a("IfcLine"):
        return np.array([_on_line(curve.BasisCurve, trim) for trim in (curve.Trim1, curve.Trim2)])
    if kind == "IfcTrimmedCurve" and curve.BasisCurve.is_a("IfcCircle") and units:
        return _trimmed_circle(curve, units)
    if kind == "IfcCircle" and units:
        ring = arc_points(curve.Radius, 0, math.tau, units[0])
        return transformed(ring, matrix_of(curve.Position))[:, :2]
    raise NeedsMesh


def arc_points(radius: float, start_rad: float, sweep_rad: float, unit_m: float) -> Array:
    """Round the origin, both ends included."""
    fine_rad = math.sqrt(8 * _LARGEST_SAG_M / (radius * unit_m))
    step_rad = max(min(math.tau / _CHORDS_PER_TURN, fine_rad), 1e-3)
    chords = max(math.ceil(abs(sweep_rad) / step_rad - 1e-9), 1)
    angles = start_rad + sweep_rad / chords * np.arange(chords + 1)
    return np.column_stack([radius * np.cos(angles), radius * np.sin(angles)])


def _chained(pieces: list[Array]) -> Array:
    """Exporters get a segment's sense wrong, so each starts at the end nearer to the last."""
    for n in range(1, len(pieces)):
        last, (first, final) = pieces[n - 1][-1], pieces[n][[0, -1]]
        if math.dist(last, final) < 1e-3 * math.dist(last, first):
            pieces[n] = pieces[n][::-1]
    points = np.concatenate(pieces)
    steps = np.abs(np.diff(points, axis=0)).max(axis=1)
    return np.asarray(points[np.append(True, ~(steps < 1e-6 * steps.max()))])


def _indexed(curve: Any, units: Units | None) -> Array:
    points = np.array(curve.Points.CoordList, float)[:, :2]
    pieces = []
    for segment in curve.Segments or ():
        own = points[[index - 1 for index in segment[0]]]
        if segment.is_a("IfcArcIndex"):
            if units is None:
                raise NeedsMesh
            own = _arc_through(own, units[0])
        pieces.append(own)
    return _chained(pieces) if pieces else points


def _arc_through(points: Array, unit_m: float) -> Array:
    start, middle, end = (complex(*point) for point in points)
    ratio = (end - start) / (middle - start)
    if abs(ratio.imag) < 1e-9:
        return points
    centre = start + (middle - start) * (ratio - abs(ratio) ** 2) / (2j * ratio.imag)
    first, last = (float(np.angle(point - centre)) for point in (start, end))
    sweep_rad = _sweep(first, last, anticlockwise=ratio.imag > 0)
    arc = arc_points(abs(start - centre), first, sweep_rad, unit_m)
    return np.add(arc, (centre.real, centre.imag))


def _trimmed_circle(curve: Any, units: Units) -> Array:
    matrix = matrix_of(curve.BasisCurve.Position)

    def angle_rad(trim: Any) -> float:
        if (point := _point_of(trim)) is None:
            if units[1] is None:
                raise NeedsMesh
            return float(trim[0][0]) * units[1]
        x, y = (point - matrix[:2, 3]) @ matrix[:2, :2]
        return math.atan2(y, x)

    first, last = angle_rad(curve.Trim1), angle_rad(curve.Trim2)
    sweep_rad = _sweep(first, last, anticlockwise=curve.SenseAgreement)
    arc = arc_points(curve.BasisCurve.Radius, first, sweep_rad, units[0])
    return transformed(arc, matrix)[:, :2]


def _sweep(first_rad: float, last_rad: float, *, anticlockwise: bool) -> float:
    """Ends that meet make a whole turn."""
    sign = 1 if anticlockwise else -1
    turn = (sign * (last_rad - first_rad)) % math.tau
    return sign * (turn if turn > 1e-9 else math.tau)


def _on_line(line: Any, trim: Any) -> Array:
    if (point := _point_of(trim)) is not None:
        return point
    along = np.array(line.Dir.Orientation.DirectionRatios[:2], float)
    along *= line.Dir.Magnitude / math.hypot(*along)
    return np.asarray(line.Pnt.Coordinates[:2] + trim[0][0] * along)


def _point_of(trim: Any) -> Array | None:
    return next((np.array(t[0][:2]) for t in trim if t.is_a("IfcCartesianPoint")), None)
