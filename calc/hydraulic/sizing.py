"""The lightest real bars that pass strength, crack width and detailing together."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from ...common.errors import OutOfScope
from ..tables import Tables
from ..units import MM_PER_M
from .detailing import (
    LEAST_SPACING_DIAMETERS,
    WIDEST_SIDE_GAP_MM,
    least_cover_mm,
    least_side_bar_area,
    needs_side_bars,
    side_bars,
)
from .member import Member, Transverse
from .outcome import Case, cases_of, outcome_of
from .pad import Pad
from .programme import programme
from .resistances import resistances
from .rows import SERVICE, Rows
from .scope import axial_gaps, cycle_gaps, force_gaps, material_gaps, member_gaps
from .section import Bars, Section

# What the main bars decide, the cheapest to try first; then what the stirrups decide.
MAIN_CHECKS = (
    "least_steel", "normal_section", "conduit", "crack_width", "fatigue", "crack_formation",
    "deflection", "lining_area", "bar_layout", "cover", "side_bars", "seismic_detailing",
)  # fmt: skip
STIRRUP_CHECKS = ("shear", "stirrup_spacing", "fatigue_shear", "transverse_bars")
_MOST_ROWS, _SEVERAL_ROWS_FROM_MM = 3, 20.0
_STIRRUP_DIAMETERS_MM = (6, 8, 10, 12, 14, 16, 20, 25)
_STIRRUP_SPACINGS_MM = (100, 150, 200, 250, 300, 400, 500)
_FIRST_ROWS = 16


@dataclass(frozen=True)
class Choice:
    """Equal rows of equal bars by one face. No rows means no bars."""

    rows: int = 0
    diameter_mm: float = 0.0
    count: float = 0.0  # in a row
    spacing_mm: float = 0.0
    cover_mm: float = 0.0

    @property
    def area_mm2(self) -> float:
        return self.rows * self.count * math.pi * self.diameter_mm**2 / 4

    @property
    def insets_m(self) -> list[float]:
        """Of each row's axis from the face."""
        gap_mm = 10 * math.ceil(max(LEAST_SPACING_DIAMETERS * self.diameter_mm, 50) / 10)
        first_mm = self.cover_mm + self.diameter_mm / 2
        return [(first_mm + n * gap_mm) / MM_PER_M for n in range(self.rows)]


@dataclass(frozen=True, eq=False)
class Sizing:
    member: Member  # with these bars, and with stirrups if its own do not do
    bottom: Choice
    top: Choice
    kept: tuple[str, ...] = ()  # faces that have their own bars instead of the choice


def choices(member: Member, tables: Tables) -> list[Choice]:
    """For the bottom face, lightest first. It keeps its cover where that is more than the least."""
    section, pad = member.section, Pad(tables)
    least_mm = least_cover_mm(pad, member)
    if member.stirrups:
        least_mm = max(
            least_mm, least_cover_mm(pad, member, main=False) + member.stirrups.diameter_mm
        )
    outer = section.tension.rows[0] if section.tension.rows else ()
    drawn_mm = min(
        ((section.height_m - b.depth_m) * MM_PER_M - b.diameter_mm / 2 for b in outer), default=0.0
    )
    found = [] if member.stirrups else [Choice()]  # stirrups need bars to hang on
    for d_mm, rows in product(tables["hydraulic.bar_diameters"].value, range(1, _MOST_ROWS + 1)):
        row = Choice(rows, d_mm, cover_mm=max(least_mm, d_mm, round(drawn_mm)))
        if rows == 1 or (
            d_mm >= _SEVERAL_ROWS_FROM_MM and row.insets_m[-1] <= section.height_m / 3
        ):
            found += _spaced(member, tables, row, side_mm=max(least_mm, d_mm))
    return sorted(found, key=lambda c: (round(c.area_mm2, 6), c.rows, c.diameter_mm))


def _spaced(member: Member, tables: Tables, row: Choice, side_mm: float) -> Iterator[Choice]:
    section, closest_mm = member.section, LEAST_SPACING_DIAMETERS * row.diameter_mm
    if row.insets_m[-1] >= section.height_m / 2:
        return
    reach_m = (
        np.array(row.insets_m)[:, None] + np.array([0, side_mm + row.diameter_mm / 2]) / MM_PER_M
    ).ravel()
    width_mm = float(section.profile.width_at(section.height_m - reach_m).min()) * MM_PER_M
    spacings_mm = tables["hydraulic.bar_spacings"].value
    if member.is_strip:
        # A drawing of the strip holds the next whole number of bars, which are then closer.
        roomy = (s for s in spacings_mm if width_mm / math.ceil(width_mm / s - 1e-6) >= closest_mm)
        yield from (replace(row, count=width_mm / s, spacing_mm=s) for s in roomy)
        return
    between_mm, closest_mm = (
        width_mm - 2 * side_mm - row.diameter_mm,
        max(closest_mm, row.diameter_mm + 30),
    )
    fewest = max(1, math.ceil(between_mm / max(spacings_mm)))
    for gaps in range(fewest, int(between_mm // closest_mm) + 1):
        if gaps == fewest or between_mm / gaps >= min(spacings_mm) or gaps < 10:
            yield replace(row, count=gaps + 1, spacing_mm=between_mm / gaps)


def reinforced(member: Member, tables: Tables, bottom: Choice, top: Choice) -> Member:
    """The bars between the two layers stay, and a deep beam gets the side bars that it lacks."""
    section = member.section
    main = [
        Bars(depth_m, choice.diameter_mm, choice.count, choice.spacing_mm)
        for choice, face_m in ((top, 0.0), (bottom, section.height_m))
        for depth_m in (abs(face_m - inset_m) for inset_m in choice.insets_m)
    ]
    found = _with_bars(member, [*main, *section.web_bars])
    if needs_side_bars(member) and not side_bars(Pad(tables), Case(found)).passes.all():
        bare = _with_bars(member, main)
        return _with_bars(member, [*main, *_side_bars(bare.section, tables)])
    return found


def _with_bars(member: Member, bars: Sequence[Bars]) -> Member:
    return replace(member, section=replace(member.section, bars=tuple(bars)))


def _side_bars(section: Section, tables: Tables) -> list[Bars]:
    upper, lower = section.compression, section.tension
    high_m = upper.rows[-1][0].depth_m if upper.rows else upper.first_row_m
    low_m = lower.rows[-1][0].depth_m if lower.rows else section.height_m - lower.first_row_m
    gaps = math.ceil((low_m - high_m) * MM_PER_M / WIDEST_SIDE_GAP_MM - 1e-9)
    least_mm2 = least_side_bar_area(s_mm=WIDEST_SIDE_GAP_MM, b_m=section.profile.web_m)
    d_mm = min(
        d for d in tables["hydraulic.bar_diameters"].value if math.pi * d**2 / 4 >= least_mm2
    )
    return [
        Bars(depth_m, d_mm, 2) for depth_m in np.linspace(high_m, low_m, gaps + 1)[1:-1].tolist()
    ]


class _Trials:
    """Tries members on the few rows that have governed so far, and a promising one on all."""

    def __init__(self, rows: Rows, tables: Tables, names: Sequence[str]) -> None:
        self._rows, self._pad, self._names = rows, Pad(tables), list(names)
        self._last = "bottom", "main"
        self._critical = set(range(min(len(rows), _FIRST_ROWS)))

    def passes(self, member: Member) -> bool:
        few = np.array(sorted(self._critical), np.intp)
        if self._failing_row(member, self._rows.take(few)) is not None:
            return False
        failing = self._failing_row(member, self._rows) if len(few) < len(self._rows) else None
        self._critical |= set() if failing is None else {failing}
        return failing is None

    def _failing_row(self, member: Member, rows: Rows) -> int | None:
        """What failed last is tried first, since it is the likeliest to fail again."""
        items = {item.name: item for item in programme(member, rows)}
        for name in [name for name in self._names if name in items]:
            for case in sorted(items[name].cases(), key=lambda c: (c.face, c.kind) != self._last):
                outcome = outcome_of(items[name].procedure, self._pad, case)
                utilisation = np.broadcast_to(outcome.utilisation, len(case.rows))
                for gap in outcome.gaps if name == "normal_section" else ():
                    utilisation = np.where(gap.applies, np.inf, utilisation)
                if utilisation.max() > 1:
                    self._names.insert(0, self._names.pop(self._names.index(name)))
                    self._last = case.face, case.kind
                    return int(case.numbers[utilisation.argmax()])
        return None


def is_sizable(member: Member, rows: Rows, tables: Tables) -> bool:
    """Reinforced, not round, under design forces, and within the limits of the code."""
    design, pad = rows.take(rows.group != SERVICE), Pad(tables)
    if member.plain or member.section.profile.bore_m is not None or not design.has_forces.any():
        return False
    gaps = (
        *material_gaps(member, tables),
        *member_gaps(member),
        *force_gaps(pad, member, rows),
        *axial_gaps(pad, member, design),
        *cycle_gaps(rows),
    )
    return not any(gap.limit or "lining_strength_MPa" in gap.missing for gap in gaps)


def size(member: Member, rows: Rows, tables: Tables) -> Sizing | None:
    """Each face has the lightest choice that passes beside the other's. None if nothing passes.

    The member and its rows are those of an `Assessment`.
    """
    try:
        found = _main_bars(member, rows, tables)
    except OutOfScope:
        return None
    trials = _Trials(rows, tables, STIRRUP_CHECKS)
    if found is None or trials.passes(found.member):
        return found
    for stirrups in _stirrup_choices(member):
        if trials.passes(replace(found.member, stirrups=stirrups)):
            # Stirrups need cover of their own, and let compressed bars count: size again.
            again = _main_bars(replace(member, stirrups=stirrups), rows, tables)
            if again is not None and trials.passes(again.member):
                return again
    return None


def with_least_change(member: Member, sizing: Sizing, rows: Rows, tables: Tables) -> Sizing:
    """The sizing, but with the member's own bars on each face where they do."""
    trials = _Trials(rows, tables, (*MAIN_CHECKS, *STIRRUP_CHECKS))
    own, sized = member.section, sizing.member.section
    options = (
        (("bottom", "top"), own.bars),
        (("top",), (*own.compression.bars, *sized.web_bars, *sized.tension.bars)),
        (("bottom",), (*sized.compression.bars, *sized.web_bars, *own.tension.bars)),
    )
    for kept, bars in options if own.bars else ():
        if bars and trials.passes(trial := _with_bars(sizing.member, bars)):
            return replace(sizing, member=trial, kept=kept)
    return sizing


def _main_bars(member: Member, rows: Rows, tables: Tables) -> Sizing | None:
    trials, tried = _Trials(rows, tables, MAIN_CHECKS), dict[tuple[Choice, Choice], bool]()

    def passes(bottom: Choice, top: Choice) -> bool:
        if (bottom, top) not in tried:
            trial = reinforced(member, tables, bottom, top)
            tried[bottom, top] = bool(trial.section.steel) and trials.passes(trial)
        return tried[bottom, top]

    least_mm2 = _least_areas_mm2(member, rows, tables)
    bottoms = [c for c in choices(member, tables) if c.area_mm2 >= least_mm2["bottom"]]
    tops = [c for c in choices(member.upside_down, tables) if c.area_mm2 >= least_mm2["top"]]
    pair = next((pair for pair in _even_pairs(bottoms, tops) if passes(*pair)), None)
    while pair is not None:
        top = next(choice for choice in tops if passes(pair[0], choice))
        bottom = next(choice for choice in bottoms if passes(choice, top))
        if (bottom, top) == pair:
            return Sizing(reinforced(member, tables, bottom, top), bottom, top)
        pair = bottom, top
    return None


def _even_pairs(bottoms: list[Choice], tops: list[Choice]) -> Iterator[tuple[Choice, Choice]]:
    """Ever heavier pairs, the lighter face stepping up each time."""
    low = high = 0
    while bottoms and tops:
        yield bottoms[low], tops[high]
        can_low, can_high = low + 1 < len(bottoms), high + 1 < len(tops)
        if not (can_low or can_high):
            return
        area_mm2 = min(
            c[n + 1].area_mm2
            for c, n, can in ((bottoms, low, can_low), (tops, high, can_high))
            if can
        )
        low += can_low and bottoms[low + 1].area_mm2 <= area_mm2
        high += can_high and tops[high + 1].area_mm2 <= area_mm2


def _least_areas_mm2(member: Member, rows: Rows, tables: Tables) -> dict[str, float]:
    """What statics asks with the whole depth as the lever arm: nothing lighter need be tried."""
    found = {"bottom": 0.0, "top": 0.0}
    bare = _with_bars(member, [])
    for case in cases_of(bare, rows, (rows.group != SERVICE) & (member.ring_radius_m is None)):
        has, section = resistances(Pad(tables), case), case.member.section
        moment_kNm = (case.rows.M_kNm - np.maximum(case.rows.N_kN, 0) * section.axis_m).max()
        force_kN = (
            has.sides.k
            / has.sides.gamma_c
            * moment_kNm
            / (section.height_m + section.bottom_plate_m)
        )
        found[case.face] = max(found[case.face], (force_kN - has.T_kN) / has.bar_kN_mm2)
    return found


def _stirrup_choices(member: Member) -> list[Transverse]:
    """Lightest first. A strip has a leg every 500 mm or closer."""
    own, width_m = member.stirrups, member.section.profile.web_m
    fewest = math.ceil(2 * width_m - 1e-6) if member.is_strip else 2
    found = [
        Transverse(d_mm, s_mm, fewest * n, own.steel if own else None, bool(own and own.welded))
        for d_mm, s_mm, n in product(_STIRRUP_DIAMETERS_MM, _STIRRUP_SPACINGS_MM, (1, 2))
    ]
    return sorted(
        found, key=lambda bars: (round(bars.area_mm2 / bars.spacing_mm, 9), -bars.spacing_mm)
    )
