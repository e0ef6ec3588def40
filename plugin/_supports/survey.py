"""Every support of a line from wire to soil, and what is shown of them."""

import math
from collections import Counter
from dataclasses import dataclass, replace
from functools import cache
from typing import cast

from ...calc.figures import Cell, Mark
from ...calc.foundations.designs import PileGroup, Split
from ...calc.foundations.ground import Ground
from ...calc.results import Check, QuantityValue, Status
from ...calc.structures.designs import Pole, SteelMast
from ...calc.structures.poles import PoleClass, allowed_kNm
from ...calc.working import Working
from ...common.messages import Finding, Message, info, message
from ...common.progress import counted
from ...geometry.products import Product
from .._discipline import Contribution
from .._line.handover import Crossing, Hung, Line, MastType, Support, Supported
from . import bodies
from .briefs import Briefing, Footing
from .crossings import cross_span, spanning
from .foundations import Below, founded
from .masts import single_mast
from .yard import Above, Yard, unchecked

_COLUMNS = ("cross_span", "foundation", "foundation_depth_m", "anchor_block", "anchor_depth_m")
_SPLIT_FORMULA_DEPTH_M = 3.0
_SQUARE_DEG = 10.0  # a cross-span within this of square to its tracks is taken as square


@dataclass(frozen=True, eq=False)
class _Checked:
    support: Support
    above: Above
    below: Below
    footing: Footing
    basis: tuple[Working, ...]


class Survey:
    """Equal supports are worked once."""

    def __init__(self, yard: Yard, briefing: Briefing, line: Line) -> None:
        self._yard, self._briefing, self._line = yard, briefing, line
        self._crossings = {crossing.id: crossing for crossing in line.crossings}
        self._carried = Counter(
            leg.id for each in line.crossings for leg in (each.first, each.second)
        )
        self._above: dict[object, list[Above]] = {}
        self._below: dict[tuple[Above, Footing], Below] = {}

    def supported(self) -> Supported:
        checked = [self._checked(support) for support in counted(self._line.supports)]
        quantities = {each.support.id: _quantities(each) for each in checked}
        products, marks = self._bodies(checked)
        checks = tuple(
            _shown(check, each)
            for each in checked
            for check in (*each.above.checks, *each.below.checks)
        )
        part = Contribution(
            checks=checks,
            findings=tuple(self._findings(checked)),
            charts=tuple(self._yard.gallery.charts()),
            products=tuple(products),
        )
        type_of = cache(self._type)
        return Supported(
            part,
            types={
                each.support.id: type_of(each.above.mast) for each in checked if each.above.mast
            },
            quantities=quantities,
            columns=_columns(quantities),
            captions={
                each.support.id: f"{placed.name} d={placed.depth_m:g}"
                for each in checked
                if (placed := each.below.foundation)
            },
            marks=tuple(marks),
        )

    def _checked(self, support: Support) -> _Checked:
        crossing = self._crossings.get(support.crossing or "")
        footing = self._briefing.footing(support)
        holders: list[Support | Hung] = (
            [crossing.first, crossing.second, *crossing.hung] if crossing else [support]
        )
        loaded = [holder.loaded for holder in holders if holder.loaded]
        if len(loaded) < len(holders) or (crossing and not crossing.hung):
            missing = self._line.missing
            above = _unloaded(missing, None if missing else message("supports.no_loads"))
        elif (
            crossing
            and max(self._carried[crossing.first.id], self._carried[crossing.second.id]) > 1
        ):
            above = _unloaded((), message("supports.shared_leg"))
        elif crossing and (skew_deg := _skew_deg(crossing)) > _SQUARE_DEG:
            above = _unloaded((), message("supports.skew", angle=skew_deg, limit=_SQUARE_DEG))
        elif crossing:
            above = self._legs(crossing)[support.id == crossing.second.id]
        else:
            (own,), brief = loaded, self._briefing.brief(support)
            key = own.loading, own.curve, brief
            if key not in self._above:
                self._above[key] = [
                    single_mast(self._yard, support.id, own, brief, self._line.seismic)
                ]
            (above,) = self._above[key]
        if (above, footing) not in self._below:
            self._below[above, footing] = founded(self._yard, support.id, above, footing)
        workings = {working.id: working for each in loaded for working in each.basis}
        basis = (*workings.values(), *above.basis)
        return _Checked(support, above, self._below[above, footing], footing, basis)

    def _legs(self, crossing: Crossing) -> list[Above]:
        offer, legs = self._briefing.cross_span(crossing), (crossing.first, crossing.second)
        first, second = (self._briefing.brief(leg, next(iter(offer.names), None)) for leg in legs)
        grounds = (self._briefing.footing(leg).ground for leg in legs)
        heaving = any(isinstance(ground, Ground) and ground.frost for ground in grounds)
        given = spanning(self._yard, crossing, offer, (first, second), heaving, self._line.seismic)
        if given not in self._above:
            self._above[given] = cross_span(self._yard, crossing, given)
        return self._above[given]

    def _type(self, name: str) -> MastType:
        mast, design_kNm = self._yard.mast(name), None
        if isinstance(mast, Pole):
            rating = PoleClass(mast.number, mast.length_m, mast.taper_pct)
            design_kNm = allowed_kNm(self._yard.draft, rating, "design", heel=False)
        return MastType(name, self._yard.shape(name), design_kNm)

    def _bodies(self, checked: list[_Checked]) -> tuple[list[Product], list[Mark]]:
        products, marks, aboves = [], [], {each.support.id: each.above for each in checked}
        for each in checked:
            ground = each.footing.ground
            datum_m = ground.datum_m if isinstance(ground, Ground) else 0.0
            own_products, own_marks = bodies.in_ground(
                each.support, each.above, each.below, datum_m
            )
            products += own_products
            marks += own_marks
        steady_m = list(self._yard.draft.tables["structures.steady_wire_height"].value.values())
        for crossing in self._line.crossings:
            legs = aboves[crossing.first.id], aboves[crossing.second.id]
            if name := legs[0].parts.get("cross_span"):
                level_m = min(self._yard.mast(leg.mast).height_m for leg in legs if leg.mast)
                design = self._yard.catalogue.designs["cross_span"][str(name)]
                product, mark = bodies.overhead(crossing, design, level_m, steady_m)
                products.append(product)
                marks.append(mark)
        return products, marks

    def _findings(self, checked: list[_Checked]) -> list[Finding]:
        """Names that the catalogue lacks, what is left out, and where the print is not followed."""
        about: dict[Message | str, list[Support]] = {}
        for each in checked:
            checks, placed = (*each.above.checks, *each.below.checks), each.below.foundation
            notes: set[Message | str] = {
                c.limit for c in checks if c.limit and c.limit.key == "supports.unknown_type"
            }
            mast = self._yard.mast(each.above.mast) if each.above.mast else None
            if isinstance(mast, SteelMast) and mast.legs == 4 and mast.across_m != mast.along_m:
                notes.add("supports.torsion_corrected")
            if isinstance(mast, SteelMast) or "cross_span" in each.above.parts:
                notes.add("supports.joints_left_out")
            if placed and isinstance(placed.design, PileGroup):
                notes.add("supports.pile_rows_corrected")
            if (
                placed
                and isinstance(placed.design, Split)
                and placed.depth_m < _SPLIT_FORMULA_DEPTH_M
            ):
                notes.add("supports.shallow_split")
            for note in sorted(notes, key=str):
                about.setdefault(note, []).append(each.support)
        return [_finding(note, masts) for note, masts in about.items()]


def _columns(quantities: dict[str, dict[str, QuantityValue]]) -> dict[str, dict[str, Cell]]:
    columns = {
        name: {mast: cast(Cell, own[name]) for mast, own in quantities.items() if name in own}
        for name in _COLUMNS
    }
    return {name: cells for name, cells in columns.items() if cells}


def _skew_deg(crossing: Crossing) -> float:
    legs = crossing.first, crossing.second
    (x_1, y_1), (x_2, y_2) = (leg.position_m for leg in legs)
    along_m = max(abs((x_2 - x_1) * u + (y_2 - y_1) * v) for u, v in (g.along_track for g in legs))
    return math.degrees(math.asin(min(1.0, along_m / crossing.length_m)))


def _unloaded(missing: tuple[str, ...], limit: Message | None) -> Above:
    return Above((unchecked("mast_strength", missing, limit),), missing=missing, limit=limit)


def _shown(check: Check, each: _Checked) -> Check:
    """A part of a check is no result: only what passes or fails shows its figures."""
    if check.status is Status.NOT_CHECKED:
        return replace(check, element=each.support.id, estimates=(), steps=())
    return replace(check, element=each.support.id, basis=each.basis)


def _finding(note: Message | str, masts: list[Support]) -> Finding:
    names = [mast.name for mast in masts]
    source_ids = [i for mast in masts for i in mast.source_ids]
    fault = message(note) if isinstance(note, str) else note
    found = info("supports.about_masts", source_ids, masts=names, fault=fault)
    return (
        found
        if fault.key.endswith(("_corrected", "_left_out"))
        else replace(found, level="warning")
    )


def _quantities(each: _Checked) -> dict[str, QuantityValue]:
    found: dict[str, QuantityValue] = dict(each.above.parts)
    if each.support.crossing and each.above.seat and not each.above.missing:
        cases = each.above.seat.design
        found["base_moment_kNm"] = max(
            abs(c.permanent.M_across_kNm + c.variable.M_across_kNm) for c in cases
        )
    if placed := each.below.foundation:
        found |= {"foundation": placed.name, "foundation_depth_m": placed.depth_m}
    if placed := each.below.anchor:
        found |= {"anchor_block": placed.name, "anchor_depth_m": placed.depth_m}
    return found
