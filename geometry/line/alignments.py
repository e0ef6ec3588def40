"""The horizontal layouts of an IFC 4.3 model as track axes, with their stationing."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...common.messages import Finding, warning
from ...common.types import Array
from ..ifc.kernel import polyline_of
from ..ifc.solids import MALFORMED, Solids
from ..ifc.traits import name_of
from .axis import Axis
from .fitting import axis_through
from .found import Equation, Track, broken_axis
from .joining import TOUCHING_M

_STEP_M = 5.0  # a transition is followed by arcs of this length
_SHORTEST_M = 1e-3
_GAUSS_POINTS, _GAUSS_WEIGHTS = np.polynomial.legendre.leggauss(4)
# How much of its change the curvature has made, by the share of the length. Any other is linear.
_TRANSITIONS: dict[str, Callable[[Array], Array]] = {
    "BLOSSCURVE": lambda t: 3 * t**2 - 2 * t**3,
    "COSINECURVE": lambda t: (1 - np.cos(np.pi * t)) / 2,
    "SINECURVE": lambda t: t - np.sin(2 * np.pi * t) / (2 * np.pi),
    "HELMERTCURVE": lambda t: np.where(t < 0.5, 2 * t**2, 1 - 2 * (1 - t) ** 2),
    "VIENNESEBEND": lambda t: t**4 * (35 - 84 * t + 70 * t**2 - 20 * t**3),
}


@dataclass(frozen=True, eq=False)
class Alignments:
    tracks: tuple[Track, ...]
    by_curve: dict[int, Track]  # the curves that linear placements may measure along
    findings: tuple[Finding, ...]


def read_alignments(model: Any, solids: Solids) -> Alignments:
    """Alignments that share a horizontal layout, and differ only in profile, are one track."""
    tracks: list[Track] = []
    findings: list[Finding] = []
    by_curve: dict[int, Track] = {}
    every = model.by_type("IfcAlignment") if model.schema == "IFC4X3" else []
    for alignment in sorted(every, key=lambda one: not _nested(one, "IfcAlignmentHorizontal")):
        curves = [curve.id() for curve in _curves(alignment)]
        parents = (r.RelatingObject for r in alignment.Decomposes)
        shared = [c.id() for p in parents if p.is_a("IfcAlignment") for c in _curves(p)]
        own_layout = _nested(alignment, "IfcAlignmentHorizontal")
        track = (
            None
            if own_layout
            else next((by_curve[c] for c in curves + shared if c in by_curve), None)
        )
        if track is None:
            name = name_of(alignment) or str(len(tracks) + 1)
            try:
                track = _track(alignment, name, solids, findings)
            except MALFORMED:
                findings.append(warning("line.unread_alignment", [alignment.GlobalId], track=name))
                continue
            tracks.append(track)
        by_curve |= dict.fromkeys(curves, track)
    return Alignments(tuple(tracks), by_curve, tuple(findings))


def properties_of(product: Any) -> Iterator[tuple[str, str, Any]]:
    """Set, name and value of its single values. Its type's come first, so that its own prevail."""
    links = product.IsDefinedBy
    types = [r.RelatingType for r in links if r.is_a("IfcRelDefinesByType")]
    if product.file.schema != "IFC2X3":
        types = [relation.RelatingType for relation in product.IsTypedBy]
    sets = [pset for own_type in types for pset in own_type.HasPropertySets or ()]
    sets += [r.RelatingPropertyDefinition for r in links if r.is_a("IfcRelDefinesByProperties")]
    for pset in sets:
        for one in pset.HasProperties or () if pset.is_a("IfcPropertySet") else ():
            if one.is_a("IfcPropertySingleValue") and one.NominalValue is not None:
                yield pset.Name, one.Name, one.NominalValue


def _nested(whole: Any, ifc_class: str) -> list[Any]:
    parts = (part for relation in whole.IsNestedBy for part in relation.RelatedObjects)
    return [part for part in parts if part.is_a(ifc_class)]


def _curves(alignment: Any) -> list[Any]:
    """Each curve that shows it, and then the one that that is built on."""
    holders = (alignment, *_nested(alignment, "IfcAlignmentHorizontal"))
    shapes = (
        r for one in holders if one.Representation for r in one.Representation.Representations
    )
    curves = [item for shape in shapes for item in shape.Items if item.is_a("IfcCurve")]
    for curve in curves:
        built_on = curve.is_a("IfcGradientCurve") or curve.is_a("IfcSegmentedReferenceCurve")
        if built_on and curve.BaseCurve not in curves:
            curves.append(curve.BaseCurve)
    return curves


def _track(alignment: Any, name: str, solids: Solids, findings: list[Finding]) -> Track:
    to_world = solids.placement(alignment.ObjectPlacement)
    layouts = _nested(alignment, "IfcAlignmentHorizontal")
    segments = _nested(layouts[0], "IfcAlignmentSegment") if layouts else []
    segments = [
        s for s in segments if s.DesignParameters.SegmentLength * solids.unit_m > _SHORTEST_M
    ]
    gaps_m = []
    if segments:
        pieces = [_segment(s.DesignParameters, to_world, solids) for s in segments]
        axis, station_m = _chained(pieces), 0.0
        for n in range(1, len(pieces)):
            station_m += pieces[n - 1].length_m
            end, start = pieces[n - 1].points_m[-1], pieces[n].points_m[0]
            if np.linalg.norm(start - end) > TOUCHING_M:
                gaps_m.append((station_m, station_m))
                ids = segments[n - 1].GlobalId, segments[n].GlobalId
                findings.append(broken_axis(name, (tuple(end), tuple(start)), ids))
    else:
        points = polyline_of(_curves(alignment)[-1])[:, :2] / solids.unit_m
        points_m = points @ to_world[:2, :2].T + to_world[:2, 3]
        axis = axis_through(np.column_stack([points_m, np.zeros(len(points_m))]))
    if not (np.isfinite(axis.points_m).all() and axis.length_m > 0):
        raise ValueError(name)
    stationing = _stationing(alignment, solids.unit_m)
    return Track(name, axis, (alignment.GlobalId,), stationing, tuple(gaps_m))


def _segment(design: Any, to_world: Array, solids: Solids) -> Axis:
    """Its heading is the integral of its curvature, and its points the integral of its heading."""
    unit_m, kind = solids.unit_m, design.PredefinedType
    length_m = design.SegmentLength * unit_m
    radii = (
        (0, 0) if kind == "LINE" else (design.StartRadiusOfCurvature, design.EndRadiusOfCurvature)
    )
    first, last = (1 / (radius * unit_m) if radius else 0.0 for radius in radii)
    last = first if kind == "CIRCULARARC" else last
    change = _TRANSITIONS.get(kind, lambda t: t)
    count = np.ceil(length_m * abs(first) if first == last else length_m / _STEP_M)
    shares = np.linspace(0, 1, max(int(count), 1) + 1)

    def integral(function: Callable[[Array], Array], starts: Array, ends: Array) -> Array:
        half = (ends - starts)[..., None] / 2
        values = function(starts[..., None] + half * (_GAUSS_POINTS + 1))
        return np.asarray(length_m * (half * values) @ _GAUSS_WEIGHTS)

    def curvature(t: Array) -> Array:
        return first + (last - first) * change(t)

    turns_rad = integral(curvature, shares[:-1], shares[1:])
    start_rad = design.StartDirection * (solids.angle_unit_rad or 1.0)
    headings_rad = start_rad + np.cumsum(turns_rad) - turns_rad

    def direction(t: Array) -> Array:
        turned_rad = integral(curvature, np.broadcast_to(shares[:-1, None], t.shape), t)
        return np.asarray(np.exp(1j * (headings_rad[:, None] + turned_rad)))

    steps = integral(direction, shares[:-1], shares[1:]) / unit_m
    path = complex(*design.StartPoint.Coordinates[:2]) + np.append(0, np.cumsum(steps))
    points_m = np.column_stack([path.real, path.imag]) @ to_world[:2, :2].T + to_world[:2, 3]
    curvatures_1m = np.column_stack([curvature(shares[:-1]), curvature(shares[1:])])
    return Axis(points_m, shares * length_m, turns_rad, curvatures_1m)


def _chained(pieces: Sequence[Axis]) -> Axis:
    """Each piece ends where the next starts."""
    lengths_m = np.concatenate([np.diff(piece.stations_m) for piece in pieces])
    return Axis(
        np.vstack([*(piece.points_m[:-1] for piece in pieces), pieces[-1].points_m[-1:]]),
        np.append(0.0, np.cumsum(lengths_m)),
        np.concatenate([piece.turns_rad for piece in pieces]),
        np.vstack([piece.curvatures_1m for piece in pieces]),
    )


def _stationing(alignment: Any, unit_m: float) -> tuple[Equation, ...]:
    """Of the referents that give a station, those that the ones before do not predict."""
    marks = []
    for referent in _nested(alignment, "IfcReferent"):
        values = {name: value[0] for _, name, value in properties_of(referent)}
        placement = referent.ObjectPlacement
        if "Station" in values and placement and placement.is_a("IfcLinearPlacement"):
            along = placement.RelativePlacement.Location.DistanceAlong[0]
            sign = -1 if values.get("HasIncreasingStation") is False else 1
            mark = Equation(along * unit_m, values["Station"] * unit_m, sign)
            marks.append((referent.PredefinedType == "STATION", mark))
    preferred = [mark for is_station, mark in marks if is_station] or [mark for _, mark in marks]
    kept: list[Equation] = []
    for mark in sorted(preferred, key=lambda one: one.station_m):
        if not kept or abs(kept[-1].at(mark.station_m) - mark.chainage_m) > TOUCHING_M:
            kept.append(mark)
    return tuple(kept) or (Equation(0.0, 0.0),)
