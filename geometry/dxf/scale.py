"""The drawing's unit. The header is only a hint: what is drawn must come out a sensible size."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import shapely
from ezdxf.document import Drawing

from ...common.messages import Finding, info, warning
from ...common.types import Array
from ..model import INSUNITS_M
from ..options import ReadOptions
from ..strokes import SUPPORTS, Role, Stroke, Strokes, lines_by
from .dimensions import Ratio, named_ratio, stated_ratio
from .measures import (
    enclosed_size,
    extent_of,
    gaps_between,
    median_of,
    nearest_spacing,
    piece_size,
    sampled,
    spacing_along,
)

_MM, _CM, _INCH, _FOOT = 0.001, 0.01, 0.0254, 0.3048
_METRIC_M = (_MM, _CM, 1.0)
_PAPER_M = tuple(n / 1000 for n in (2, 5, 20, 25, 40, 50, 75, 100, 200, 400, 500, 2000))
_SAME_UNIT = 0.02
_CLEAR_LEAD = math.log(3)  # of the likeliest unit over the next, in distance from the typical size
_MOST_MEMBERS_ACROSS = 5000  # walls spread wider than this stand along a route
_SPAN_OVER_OFFSET = 15  # so that masts too few to show a usual span still show the unit
_THIN_M = 0.15  # members this thin in centimetres are ordinary ones in inches
_THICK_M = 0.44  # walls this thick in inches are ordinary ones in centimetres
_OTHER_ROLES: tuple[Role, ...] = (
    "slabs", "beams", "footings", "bracing", "equipment", "pile_caps", "axes",
)  # fmt: skip


@dataclass(frozen=True)
class Scale:
    unit_m: float
    finding: Finding
    sure: bool = True


@dataclass(frozen=True)
class _Norm:
    """What is plausible for one kind of drawing, in metres."""

    member: tuple[float, float, float]  # the least, the typical and the greatest
    usual_extent: tuple[float, float]
    possible_extent: tuple[float, float]


_BUILDING = _Norm((0.085, 0.3, 1.5), (5.0, 200.0), (2.0, 1000.0))  # a wall's or column's thickness
_PILES = _Norm((0.12, 0.4, 2.5), (0.1, 1000.0), (0.1, 5000.0))
_PILE_SPACING = _Norm((0.5, 1.5, 15.0), (0.5, 1000.0), (0.5, 5000.0))
_MAST_SPACING = _Norm((4.0, 50.0, 200.0), (30.0, 3e5), (10.0, 3e6))
_TRACK = _Norm((30.0, 2000.0, 3e5), (30.0, 3e5), (30.0, 3e6))  # its length
_BARS = _Norm((0.004, 0.02, 0.07), (0.1, 1000.0), (0.1, 5000.0))
_SECTIONS = _Norm((0.1, 1.0, 30.0), (0.1, 1000.0), (0.1, 5000.0))


@dataclass(frozen=True)
class _Evidence:
    strokes: Sequence[Stroke]
    norm: _Norm
    members: tuple[float, ...]  # in drawing units; any one of these readings may be the true one
    extent: float

    def members_fit(self, unit_m: float) -> bool:
        least, _, most = self.norm.member
        return not self.members or any(least <= m * unit_m <= most for m in self.members)

    def fits(self, unit_m: float, extent_m: tuple[float, float]) -> bool:
        return self.members_fit(unit_m) and extent_m[0] <= self.extent * unit_m <= extent_m[1]

    def oddness(self, unit_m: float) -> float:
        if self.members:
            return min(abs(math.log(m * unit_m / self.norm.member[1])) for m in self.members)
        return abs(math.log(self.extent * unit_m / math.sqrt(math.prod(self.norm.usual_extent))))


def drawing_scale(drawing: Drawing, strokes: Strokes, options: ReadOptions) -> Scale:
    if options.unit_m is not None:
        return Scale(options.unit_m, info("layout.unit_typed", unit=options.unit_m))
    stated_m = INSUNITS_M.get(drawing.header.get("$INSUNITS", 0))
    kinds = [e for e in _evidence(strokes, options) if e.extent]
    evidence = next((e for e in kinds if e.members), kinds[0] if kinds else None)
    if evidence is None:
        return Scale(stated_m or _MM, info("layout.unit_untested", unit=stated_m or _MM))
    imperial = drawing.header.get("$MEASUREMENT", 1) == 0
    scale = _by_sizes(evidence, stated_m, imperial=imperial)
    ratio = stated_ratio(drawing, strokes, evidence.strokes)
    if stated_m == _INCH and _may_be_centimetres(strokes, evidence, ratio, options):
        scale = _guess(evidence, _CM, sure=False)
    if ratio is None and not scale.sure:
        ratio = named_ratio(strokes)
    return _with_figures(scale, ratio, evidence, stated_m) if ratio else scale


def _may_be_centimetres(
    strokes: Strokes, evidence: _Evidence, ratio: Ratio | None, options: ReadOptions
) -> bool:
    """Inches are the header's default, and a wall of 20 cm would pass for one of half a metre."""
    if ratio and ratio.figure_units_m == (_INCH,):
        return False
    sizes = [size for size in _thicknesses({"walls": strokes.get("walls", ())}, options) if size]
    thick = min(sizes, default=0.0) * _INCH > _THICK_M
    return thick and evidence.norm is _BUILDING and evidence.fits(_CM, _BUILDING.usual_extent)


def _evidence(strokes: Strokes, options: ReadOptions) -> Iterator[_Evidence]:
    """By kind of drawing. A building comes first, so that nothing drawn beside it spoils it."""
    masts, track = lines_by(strokes, ["masts"]), lines_by(strokes, ["track"])
    if supports := lines_by(strokes, SUPPORTS):
        plan = supports + lines_by(strokes, ["slabs"])
        building = _measured(plan, _BUILDING, *_thicknesses(strokes, options))
        if not track or building.extent < _MOST_MEMBERS_ACROSS * max(building.members, default=0):
            yield building
    if piles := lines_by(strokes, ["piles"]):
        size = piece_size(piles)
        spacing = 0.0 if size else nearest_spacing(np.array([s.points[0] for s in piles]))
        yield _measured(piles, _PILES if size else _PILE_SPACING, size or spacing)
    if track and (spacing := _mast_spacing(masts)):
        by_offset = _SPAN_OVER_OFFSET * _mast_offset(masts, track)
        yield _measured(masts + track, _MAST_SPACING, spacing, by_offset)
    sections = lines_by(strokes, ["sections"])
    if sections and (bar := median_of([2 * s.radius for s in strokes.get("rebar", ())])):
        yield _measured(sections, _BARS, bar)
    if sections and not supports:
        yield _measured(sections, _SECTIONS, piece_size(sections))
    if track:
        yield _measured(track, _TRACK, extent_of(track))
    if others := lines_by(strokes, _OTHER_ROLES):
        yield _measured(others, _BUILDING)


def _measured(strokes: Sequence[Stroke], norm: _Norm, *members: float) -> _Evidence:
    return _Evidence(strokes, norm, tuple(size for size in members if size), extent_of(strokes))


def _mast_spacing(masts: Sequence[Stroke]) -> float:
    """Zero if the strokes are only those of one mast."""
    if len(masts) < 2:
        return 0.0
    spacing = spacing_along(_places(masts))
    return spacing if spacing > median_of([extent_of([s]) for s in sampled(masts)]) else 0.0


def _mast_offset(masts: Sequence[Stroke], track: Sequence[Stroke]) -> float:
    axes = shapely.MultiLineString([s.points for s in track if len(s.points) > 1])
    return median_of([axes.distance(shapely.Point(at)) for at in _places(sampled(masts, 20))])


def _places(masts: Sequence[Stroke]) -> Array:
    return np.array([s.reference.at if s.reference else s.points.mean(axis=0) for s in masts])


def _thicknesses(strokes: Strokes, options: ReadOptions) -> Iterator[float]:
    """A polyline's width may be a wall's thickness or only a pen weight, so both readings count."""
    areas = sampled([s for s in lines_by(strokes, SUPPORTS) if s.kind != "open" or s.width])
    enclosed = [enclosed_size(stroke) for stroke in areas]
    yield median_of(enclosed)
    yield median_of([stroke.width or size for stroke, size in zip(areas, enclosed, strict=True)])
    yield piece_size(lines_by(strokes, ["columns"]))
    walls = lines_by(strokes, ["walls"])
    loose = [wall for wall in walls if wall.kind == "open" and not wall.width]
    if 2 * len(loose) > len(walls) and not options.wall_thickness_m:
        gaps = gaps_between(loose)[0]
        if (
            2 * np.count_nonzero(gaps) > len(gaps)
            and (gap := median_of(gaps)) < extent_of(walls) / 12
        ):
            yield gap


def _by_sizes(evidence: _Evidence, stated_m: float | None, *, imperial: bool) -> Scale:
    norm = evidence.norm
    if stated_m and evidence.fits(stated_m, norm.possible_extent):
        return Scale(stated_m, info("layout.unit_stated", unit=stated_m))
    fitting = sorted(
        (u for u in _METRIC_M if evidence.fits(u, norm.usual_extent)), key=evidence.oddness
    )
    inches = (
        norm is _BUILDING and bool(evidence.members) and evidence.fits(_INCH, norm.usual_extent)
    )
    if not fitting and evidence.members and evidence.fits(_MM, norm.possible_extent):
        fitting = [_MM]  # no paper scale makes members this large
    if fitting:
        unit_m, *rivals = fitting
        sure = all(evidence.oddness(u) - evidence.oddness(unit_m) > _CLEAR_LEAD for u in rivals)
        if unit_m == _CM and inches and max(evidence.members) * _CM < _THIN_M:
            unit_m, sure = _INCH if imperial else _CM, False
        return _guess(evidence, unit_m, sure=sure)
    size_m = evidence.extent * (stated_m or 0.0)
    if stated_m and norm.usual_extent[0] <= size_m <= norm.usual_extent[1] and not inches:
        return Scale(stated_m, warning("layout.unit_doubtful", unit=stated_m, size=size_m))
    if inches:
        return _guess(evidence, _INCH, sure=False)
    # Too wide for one plan, or drawn to a paper scale.
    units_m = [
        u for u in (stated_m, *_METRIC_M) if u and evidence.members and evidence.members_fit(u)
    ]
    unit_m = units_m[0] if units_m else min((*_METRIC_M, *_PAPER_M), key=evidence.oddness)
    return _guess(evidence, unit_m, sure=False)


def _guess(evidence: _Evidence, unit_m: float, *, sure: bool) -> Scale:
    size_m = evidence.extent * unit_m
    code = "layout.unit_guessed" if sure else "layout.unit_unsure"
    return Scale(unit_m, warning(code, unit=unit_m, size=size_m), sure)


def _with_figures(scale: Scale, ratio: Ratio, evidence: _Evidence, stated_m: float | None) -> Scale:
    """Figures settle a weak guess. If they gainsay a sound one, the engineer has to choose."""
    if scale.sure and scale.finding.message.key != "layout.unit_doubtful":
        written_in = (*ratio.figure_units_m, _INCH, _FOOT)
        if any(_same(ratio.value * unit_m, scale.unit_m) for unit_m in written_in):
            return scale
    fitting = [
        _rounded(unit_m)
        for figure_m in ratio.figure_units_m
        if evidence.fits(unit_m := ratio.value * figure_m, evidence.norm.possible_extent)
    ]
    # A bare figure that repeats the drawn length says nothing of the unit.
    if not fitting or (_same(ratio.value, 1.0) and len(ratio.figure_units_m) > 1):
        return scale
    unit_m = min(fitting, key=evidence.oddness)
    if scale.finding.level == "info" and stated_m:
        conflict = warning("layout.unit_conflict", unit=unit_m, stated=stated_m, count=ratio.count)
        return Scale(unit_m, conflict, sure=False)
    return Scale(unit_m, warning("layout.unit_by_figures", unit=unit_m, count=ratio.count))


def _same(first: float, second: float) -> bool:
    return math.isclose(first, second, rel_tol=_SAME_UNIT)


def _rounded(unit_m: float) -> float:
    """The usual scale that it is within a rounded figure of, or else itself."""
    usual = min((*_METRIC_M, _INCH, _FOOT, *_PAPER_M), key=lambda u: abs(math.log(u / unit_m)))
    return usual if math.isclose(usual, unit_m, rel_tol=0.005) else float(f"{unit_m:.5g}")
