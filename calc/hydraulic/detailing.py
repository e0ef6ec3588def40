"""The detailing rules of 4.3.2, each as an inequality."""

import math
from itertools import pairwise

import numpy as np

from ..expression import smaller
from ..provenance import SP_RK_HYDRAULIC as CODE
from ..units import MM_PER_M
from ..working import formula
from .member import Member
from .outcome import Case, Comparison, Gap, Outcome, needs
from .pad import Pad
from .section import MM2_PER_M2, Bars, Layer, Section
from .ties import tie_rule, widest_tie_spacing

LEAST_SPACING_DIAMETERS = 2.5
WIDEST_SIDE_GAP_MM = 400.0
_DEEP_BEAM_M = 0.7
_CORNER_M = 0.15  # bars further from the top or bottom face are side bars
_LEAST_MAIN_MM, _LEAST_OTHER_MM, _LEAST_MESH_MM = 10.0, 6.0, 16.0
_PRECAST_RELIEF_MM = 10.0


@formula(CODE.printed("4.3.2.1"), "A_min_mm2")
def least_steel_area(*, b_m: float, h_0_m: float) -> float:
    return 0.0005 * 1000 * b_m * 1000 * h_0_m


@formula(CODE.printed("4.3.2.11"), "A_min_mm2")
def least_side_bar_area(*, s_mm: float, b_m: float) -> float:
    return 0.001 * s_mm * smaller(1000 * b_m / 2, 200)


@formula(CODE.printed("4.3.2.12"), "s_max_mm")
def widest_transverse_spacing(*, b_m: float) -> float:
    return smaller(2 * 1000 * b_m, 500)


def rule(
    pad: Pad, method: str, number: str, demand: float, capacity: float, unit: str = ""
) -> Comparison:
    """A rule that is two figures and no formula: S ≤ R."""
    suffix = {"mm²": "_mm2", "%": "_pct", "": ""}.get(unit, f"_{unit}")
    sides = {f"S{suffix}": demand, f"R{suffix}": capacity}
    pad.note(f"method.{method}", CODE.printed(number), {}, **sides)
    return Comparison(method, demand, capacity, unit)


def layers_of(section: Section) -> list[Layer]:
    return [layer for layer in (section.tension, section.compression) if layer.rows]


def least_steel(pad: Pad, case: Case) -> Outcome:
    """On each face that a moment stretches, and in the whole section otherwise."""
    section, rows = case.member.section, case.rows
    if case.member.details.oversized:
        return Outcome()
    least_mm2 = pad.run(least_steel_area, b_m=section.profile.web_m, h_0_m=section.h0_m)
    stretched = rows.M_kNm > np.maximum(rows.N_kN, 0) * section.height_m / 6
    steel_mm2 = section.bar_area_mm2 + section.tension.plate_mm2 + section.compression.plate_mm2
    provided_mm2 = np.where(stretched, section.tension.steel_mm2, steel_mm2)
    return Outcome([Comparison("steel_area", least_mm2, provided_mm2, "mm²")])


def least_cover_mm(pad: Pad, member: Member, *, main: bool = True) -> float:
    """An unknown zone is taken as dry here, and reported as missing."""
    exposure = member.exposure
    aggressive = exposure.aggression in ("moderate", "strong")
    exposed = exposure.zone not in ("dry", None) or exposure.abrasion or member.least_size_m > 1.0
    row = "exposed" if exposed or aggressive else "marine" if exposure.marine else "dry"
    least_mm = pad.constant("hydraulic.cover", row if main else f"{row}_other")
    relieved = member.mix.precast and member.concrete_class >= 15 and not aggressive
    return least_mm - _PRECAST_RELIEF_MM * relieved


def cover_mm(section: Section, bars: Bars, *, sides: bool) -> float:
    """The least clear cover; a lined face needs none."""
    faces_m = (
        math.inf if section.top_plate_m else bars.depth_m,
        math.inf if section.bottom_plate_m else section.height_m - bars.depth_m,
    )
    found_mm = min(faces_m) * MM_PER_M - bars.diameter_mm / 2
    return (
        min(found_mm, bars.side_cover_mm) if sides and bars.side_cover_mm is not None else found_mm
    )


def cover(pad: Pad, case: Case) -> Outcome:
    member, section = case.member, case.member.section
    covers = [(round(cover_mm(section, b, sides=not member.is_strip), 1), b) for b in section.bars]
    covers = [(found_mm, bars) for found_mm, bars in covers if found_mm < math.inf]
    if not covers:
        return Outcome()
    least_mm = least_cover_mm(pad, member)
    found_mm, bars = min(covers, key=lambda pair: pair[0] / max(least_mm, pair[1].diameter_mm))
    found = [rule(pad, "main_cover", "4.3.2.3", max(least_mm, bars.diameter_mm), found_mm, "mm")]
    if member.stirrups:
        outer_mm = min(found_mm for found_mm, _ in covers) - member.stirrups.diameter_mm
        found.append(
            rule(
                pad,
                "stirrup_cover",
                "4.3.2.3",
                least_cover_mm(pad, member, main=False),
                outer_mm,
                "mm",
            )
        )
    enough_anywhere = min(float(np.min(c.capacity)) for c in found) >= pad.tables[
        "hydraulic.cover"
    ].entry("exposed")
    return Outcome(found, needs("exposure", member.exposure, "zone", applies=not enough_anywhere))


def bar_layout(pad: Pad, case: Case) -> Outcome:
    member, section, found = case.member, case.member.section, []
    main = [bars for layer in layers_of(section) for bars in layer.bars]
    if not main:
        return Outcome()
    least_mm = _LEAST_OTHER_MM if member.steel == "Vr-I" else _LEAST_MAIN_MM
    found.append(
        rule(pad, "bar_diameter", "4.3.2.9", least_mm, min(b.diameter_mm for b in main), "mm")
    )
    if others := [bars.diameter_mm for bars in (member.stirrups, member.distribution) if bars]:
        found.append(
            rule(pad, "transverse_diameter", "4.3.2.9", _LEAST_OTHER_MM, min(others), "mm")
        )
    spaced = [
        (b.spacing_mm / b.diameter_mm, b.diameter_mm, b.spacing_mm) for b in main if b.spacing_mm
    ]
    if spaced and (member.is_massive or member.least_size_m > 1.0):
        _, d_mm, s_mm = min(spaced)
        found.append(
            rule(
                pad, "bar_spacing", "4.3.2.2", LEAST_SPACING_DIAMETERS * d_mm, round(s_mm, 1), "mm"
            )
        )
    for layer in layers_of(section) if section.profile.bore_m is None else ():
        if len(layer.rows) > 1 and layer.thickest_mm > layer.thinnest_mm:
            difference_pct = 100 * (1 - layer.thinnest_mm / layer.thickest_mm)
            found.append(rule(pad, "diameter_difference", "4.3.2.8", difference_pct, 40, "%"))
        if len(layer.rows) > 1 and not layer.close_gaps_m:
            share_pct = 100 * layer.area_mm2 / MM2_PER_M2 / (section.profile.web_m * section.h0_m)
            found.append(rule(pad, "spread_rows_share", "4.3.2.7", share_pct, 0.8, "%"))
            found.append(rule(pad, "spread_rows_depth", "4.3.2.7", 0.6, section.height_m, "m"))
    return Outcome(_worst_of_each(found))


def _worst_of_each(found: list[Comparison]) -> list[Comparison]:
    rising = sorted(found, key=lambda comparison: comparison.utilisation.item())
    return list({comparison.method: comparison for comparison in rising}.values())


def needs_side_bars(member: Member) -> bool:
    section = member.section
    return (
        member.form == "beam"
        and section.profile.bore_m is None
        and section.height_m > _DEEP_BEAM_M + 1e-6
    )


def side_bars(pad: Pad, case: Case) -> Outcome:
    section = case.member.section
    if not needs_side_bars(case.member):
        return Outcome()
    top_m, bottom_m = (
        min(layer.first_row_m, _CORNER_M) for layer in (section.compression, section.tension)
    )
    ends_m = top_m, section.height_m - bottom_m
    depths_m = sorted({*ends_m, *(bars.depth_m for bars in section.bars)})
    gap_mm = round(max(b - a for a, b in pairwise(depths_m)) * MM_PER_M, 1)
    found = [rule(pad, "side_bar_gap", "4.3.2.11", gap_mm, WIDEST_SIDE_GAP_MM, "mm")]
    if section.web_bars:
        least_mm2 = pad.run(least_side_bar_area, s_mm=gap_mm, b_m=section.profile.web_m)
        bar_mm2 = min(bars.area_mm2 / bars.count for bars in section.web_bars)
        found.append(Comparison("side_bar_area", least_mm2, bar_mm2, "mm²"))
    return Outcome(found)


def transverse_bars(pad: Pad, case: Case) -> Outcome:
    """Distribution bars serve a wall or a slab. Ties are a must in a column that is not massive."""
    member, section, stirrups = case.member, case.member.section, case.member.stirrups
    bars = (member.distribution or stirrups) if member.is_strip else stirrups
    if bars is None:
        return Outcome(gaps=[Gap(missing=("distribution" if member.is_strip else "stirrups",))])
    widths_m = section.profile.width_at([section.compression.a_m, section.h0_m])
    face_m = 1.0 if member.is_strip or section.profile.bore_m is not None else float(widths_m.min())
    widest_mm = pad.run(widest_transverse_spacing, b_m=face_m)
    found = [Comparison("transverse_spacing", bars.spacing_mm, widest_mm, "mm")]
    if member.form == "column" and not member.is_massive:
        widest_mm = pad.run(widest_tie_spacing, **tie_rule(member))
        found.append(Comparison("tie_spacing", bars.spacing_mm, widest_mm, "mm"))
    if stirrups and (lap_mm := member.details.torsion_lap_mm) is not None:
        found.append(rule(pad, "torsion_lap", "4.3.2.16", 30 * stirrups.diameter_mm, lap_mm, "mm"))
    return Outcome(found)


def splices(pad: Pad, case: Case) -> Outcome:
    """Under repeated load: no laps, and under half of the bars spliced in one section."""
    details = case.member.details
    if not case.member.cycles or details.splices == "none":
        return Outcome()
    if details.splices == "lap":
        return Outcome([rule(pad, "no_laps", "4.3.2.10", 1, 0)])
    if details.spliced_share is None:
        return Outcome(gaps=needs("details", details, "splices", "spliced_share"))
    found = rule(pad, "spliced_share", "4.3.2.10", 100 * details.spliced_share, 50, "%")
    return Outcome([found], needs("details", details, "splices"))


def opening_trim(pad: Pad, case: Case) -> Outcome:
    details = case.member.details
    if not details.opening_cut_mm2:
        return Outcome()
    areas_mm2 = details.opening_cut_mm2, details.opening_trim_mm2
    return Outcome([rule(pad, "trim_area", "4.3.2.17", *areas_mm2, "mm²")])


def lining_area(pad: Pad, case: Case) -> Outcome:
    section = case.member.section
    plates_mm2 = section.tension.plate_mm2 + section.compression.plate_mm2
    if not plates_mm2:
        return Outcome()
    return Outcome([rule(pad, "lining_area", "4.3.2.18", plates_mm2, section.bar_area_mm2, "mm²")])


def surface_mesh(pad: Pad, case: Case) -> Outcome:
    """The bars of a plain section."""
    diameters_mm = [bars.diameter_mm for bars in case.member.section.bars]
    if not diameters_mm:
        return Outcome()
    return Outcome([rule(pad, "bar_diameter", "4.3.2.19", _LEAST_MESH_MM, min(diameters_mm), "mm")])
