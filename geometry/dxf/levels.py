"""A model saved as a DXF in three dimensions, split into the plans of its storeys."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np
import shapely

from ..model import Storey
from ..shapes import filled, lines_of, near_pairs
from ..strokes import BEYOND_PLANS, SUPPORTS, Role, Stroke, Strokes, lines_by
from .measures import gaps_between, sampled
from .outlines import DOUBLE_LINE_M

_LEAST_STOREY_M = 2.0
_USUAL_STOREY_M = 3.0  # over the top one of several flat plans, if no lower one tells better
_FLAT_M = 0.05
_LEAST_LEVEL_SHARE = 0.15  # of the fullest level
_LEAST_UPRIGHT_SHARE = 0.1
_STACKED_M, _LEAST_STACKED_SHARE = 0.3, 0.3
_CLOSING: tuple[Role, ...] = ("slabs", "slab_openings", "beams")  # these lie over their storey


def floor_levels(strokes: Strokes) -> list[float]:
    """From the base to the roof, in metres. Empty for a plan, even one with stray heights."""
    supports = lines_by(strokes, SUPPORTS)
    if all(stroke.heights is None for stroke in supports):
        return []
    upright = [s for s in supports if _is_upright(s)]
    if len(upright) >= _LEAST_UPRIGHT_SHARE * len(supports):
        levels = _model_levels(upright, lines_by(strokes, ["slabs"]))
        has_faces = any(stroke.kind == "fill" for stroke in upright)
        return levels if len(levels) > (1 if has_faces else 2) else []
    levels = _levels([(_range(s)[0], 1.0) for s in supports if _is_flat(s)])
    if len(levels) < 2 or not all(_repeats(supports, *pair) for pair in pairwise(levels)):
        return []
    return [*levels, levels[-1] + min(levels[-1] - levels[-2], 2 * _USUAL_STOREY_M)]


def storeys_between(levels_m: Sequence[float]) -> tuple[Storey, ...]:
    pairs = pairwise(sorted(set(levels_m)))
    return tuple(Storey(str(n), low, high) for n, (low, high) in enumerate(pairs, 1))


def cut_into_plans(strokes: Strokes, storeys: Sequence[Storey]) -> dict[Role, list[Stroke]]:
    """Faces and upright lines are cut at each storey's plan level; flat lines go by their level."""
    solid = any(map(_is_upright, lines_by(strokes, SUPPORTS)))
    bases = np.array([storey.elevation_m for storey in storeys])
    tops = np.array([storey.top_m for storey in storeys])
    plans: dict[Role, list[Stroke]] = {}
    for role, drawn in strokes.items():
        if role in (*BEYOND_PLANS, "axes", "footings"):
            plans[role] = list(drawn)
            continue
        # Where there are faces, the lines are only their edges.
        faces = [s for s in drawn if s.kind == "fill" and _is_flat(s) != (role in SUPPORTS)]
        faces = faces if solid else []
        levels, plans[role] = tops if solid and role in _CLOSING else bases, []
        for stroke in faces or drawn:
            if role in SUPPORTS and not _is_flat(stroke):
                plans[role] += _cuts(stroke, storeys)
            elif (apart := np.abs(levels - _range(stroke)[1])).min() < _LEAST_STOREY_M / 2:
                plans[role].append(replace(stroke, storeys=(int(apart.argmin()),)))
        if role in SUPPORTS and solid and not faces:
            plans[role] = _standing(plans[role])
    return plans


def _standing(wires: Sequence[Stroke]) -> list[Stroke]:
    """Of a wire frame's flat lines, those with an edge rising from them, and so not its tops."""

    def places(stroke: Stroke) -> set[tuple[object, ...]]:
        return {(stroke.storeys, *point) for point in stroke.points.round(2).tolist()}

    feet = {place for wire in wires if wire.kind == "point" for place in places(wire)}
    return [wire for wire in wires if not feet or not feet.isdisjoint(places(wire))]


def are_panels(walls: Sequence[Stroke]) -> bool:
    """An analytical model's walls leave single lines in a cut, where solid ones leave two."""
    if not walls or any(wall.kind in ("closed", "fill") or wall.width for wall in walls):
        return False
    gaps = gaps_between(walls)[0]
    paired = np.count_nonzero((DOUBLE_LINE_M[0] <= gaps) & (gaps <= DOUBLE_LINE_M[1]))
    return bool(2 * paired < len(gaps))


def thickened(panels: Sequence[Stroke], thickness_m: float) -> list[Stroke]:
    """One wide line for each run of cuts through the faces of a panel."""
    cuts: dict[tuple[str, tuple[int, ...]], list[Stroke]] = {}
    for cut in (panel for panel in panels if panel.kind == "open"):
        cuts.setdefault((cut.handle, cut.storeys), []).append(cut)
    return [
        replace(parts[0], runs=(shapely.get_coordinates(line.simplify(1e-3)),), width=thickness_m)
        for parts in cuts.values()
        for line in lines_of(
            shapely.line_merge(shapely.MultiLineString([part.points.round(4) for part in parts]))
        )
    ]


def _range(stroke: Stroke) -> tuple[float, float]:
    heights = [0.0] if stroke.heights is None else stroke.heights.tolist()
    return min(heights), max(heights)


def _is_flat(stroke: Stroke) -> bool:
    low, high = _range(stroke)
    return high - low < _FLAT_M


def _is_upright(stroke: Stroke) -> bool:
    """A face or a plumb line. A plan's line that was snapped to some height is neither."""
    low, high = _range(stroke)
    return high - low >= _LEAST_STOREY_M and (
        stroke.kind == "fill" or float(np.ptp(stroke.points, axis=0).max()) < _FLAT_M
    )


def _model_levels(upright: Sequence[Stroke], slabs: Sequence[Stroke]) -> list[float]:
    """The large slabs, with a base under the supports and a roof over them; or else their ends."""
    areas = [(_range(slab)[0], filled(slab.points).area) for slab in slabs if _is_flat(slab)]
    ends = [(z, 1.0) for stroke in upright for z in _range(stroke)]
    floors = _levels(areas)
    if len(floors) < 2:
        return _levels(ends)
    base = [z for z in _levels(ends) if z <= floors[0] - _LEAST_STOREY_M]
    over_m = floors[-1] + _LEAST_STOREY_M
    roofed = [z for z in _levels(ends) if z >= over_m]
    roof = _levels([(z, area) for z, area in areas if z >= over_m]) if roofed else []
    return [*base, *floors, *(roof or roofed)]


def _levels(weighted: Sequence[tuple[float, float]]) -> list[float]:
    """The fullest heights that are a storey apart."""
    weights: dict[float, float] = {}
    exact = {}
    for z, weight in sorted(weighted, key=lambda pair: pair[1]):
        weights[round(z, 1)] = weights.get(round(z, 1), 0.0) + weight
        exact[round(z, 1)] = round(z, 3) + 0.0
    levels: list[float] = []
    least = _LEAST_LEVEL_SHARE * max(weights.values(), default=0)
    for z, weight in sorted(weights.items(), key=lambda pair: -pair[1]):
        if weight > least and all(abs(exact[z] - level) >= _LEAST_STOREY_M for level in levels):
            levels.append(exact[z])
    return sorted(levels)


def _repeats(supports: Sequence[Stroke], low_m: float, high_m: float) -> bool:
    """The supports of one level stand over those of the other, as stray heights never do."""
    lower, upper = (
        [s.points.mean(axis=0) for s in supports if abs(_range(s)[0] - z) < 2 * _FLAT_M]
        for z in (low_m, high_m)
    )
    ours, theirs = ([shapely.Point(p) for p in level] for level in (sampled(upper), lower))
    stacked = {n for n, _ in near_pairs(ours, theirs, _STACKED_M)}
    return len(stacked) >= _LEAST_STACKED_SHARE * len(ours)


def _cuts(stroke: Stroke, storeys: Sequence[Storey]) -> Iterator[Stroke]:
    """A line leaves a point, and a face the lines between the points that its edges leave."""
    points, heights = stroke.points, np.asarray(stroke.heights)
    for number, storey in enumerate(storeys):
        above = heights > storey.cut_m
        edges = np.flatnonzero(above[:-1] != above[1:])
        if not len(edges):
            continue
        shares = (storey.cut_m - heights[edges]) / (heights[edges + 1] - heights[edges])
        met = points[edges] + shares[:, None] * (points[edges + 1] - points[edges])
        met = met[np.argsort(met[:, np.ptp(met, axis=0).argmax()])]
        for run in np.split(met, len(met) // 2) if stroke.kind == "fill" else [met[:1]]:
            cut = replace(stroke, runs=(run,), heights=None, storeys=(number,))
            yield replace(cut, kind="open" if len(run) > 1 else "point")
