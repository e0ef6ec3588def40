"""A section's element with its quantities, its body in a new model, and the table of steel."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import shapely

from ...calc.figures import Cell, Schedule
from ...calc.hydraulic.catalogue import PREFIX
from ...calc.hydraulic.charts import worst_figures
from ...calc.hydraulic.detailing import cover_mm
from ...calc.hydraulic.member import Member
from ...calc.hydraulic.pad import Pad
from ...calc.hydraulic.section import Layer
from ...calc.hydraulic.sizing import MAIN_CHECKS, STIRRUP_CHECKS, Choice
from ...calc.results import Check, Element, QuantityValue, Status
from ...calc.tables import Tables
from ...common.errors import OutOfScope
from ...common.messages import Message, message
from ...common.types import Point
from ...geometry.model import PlanFrame, Prism
from ...geometry.products import Bar, Product
from ...geometry.sections.measuring import shape_of, size_m
from .assessing import Assessed

_SLICE_M = 1.0


def compressed_zone(assessed: Assessed, tables: Tables) -> tuple[str, float] | None:
    """The stretched face and the compressed depth, under the row that governs the strength."""
    strength = assessed.parts[-1].strength if assessed.parts else None
    if (
        strength is None
        or strength.worst is None
        or strength.worst.member.ring_radius_m is not None
    ):
        return None
    try:
        x_m = worst_figures(Pad(tables), strength.worst)["x_m"]
    except OutOfScope:
        return None
    return strength.worst.face, min(x_m, strength.worst.member.section.height_m)


def element_of(assessed: Assessed, position_m: Point, zone: tuple[str, float] | None) -> Element:
    cut, member = assessed.found.cut, assessed.member
    width_m, height_m = size_m(cut.outline)
    area_mm2 = sum(disc.share * math.pi * disc.diameter_mm**2 / 4 for disc in cut.discs)
    quantities: dict[str, QuantityValue] = {
        "width_m": width_m,
        "height_m": height_m,
        "bar_area_mm2": area_mm2,
    }
    if member is not None:
        quantities |= {"section_shape": shape_of(cut.outline), **dict(_measures(member))}
    if zone is not None:
        quantities["compressed_depth_m"] = zone[1]
    if stiffness_kNm2 := next(
        (part.stiffness_kNm2 for part in assessed.parts if part.stiffness_kNm2), None
    ):
        quantities["short_stiffness_kNm2"], quantities["long_stiffness_kNm2"] = stiffness_kNm2
    if sizing := assessed.sizing:
        quantities |= {
            "required_bottom_mm2": sizing.bottom.area_mm2,
            "required_top_mm2": sizing.top.area_mm2,
        }
    return Element(assessed.found.id, "section", cut.source_ids, (), position_m, quantities)


def _measures(member: Member) -> Iterator[tuple[str, QuantityValue]]:
    section = member.section
    yield from (("bar_area_mm2", section.bar_area_mm2), ("area_m2", section.profile.area_m2))
    yield "member_form", member.form
    if member.concrete_class:
        yield "concrete_class", f"B{member.concrete_class:g}"
    covers_mm = [cover_mm(section, bars, sides=not member.is_strip) for bars in section.bars]
    if min(covers_mm, default=math.inf) < math.inf:
        yield "least_cover_mm", round(min(covers_mm), 1)
    if section.profile.bore_m:
        yield "bore_m", section.profile.bore_m
    for face, turned in (("bottom", section), ("top", section.upside_down)):
        yield from _layer(face, turned.tension, turned.h0_m)
    if section.bore_plate_m:
        yield "bore_lining_mm", round(1000 * section.bore_plate_m, 2)


def _layer(face: str, layer: Layer, h0_m: float) -> Iterator[tuple[str, QuantityValue]]:
    if layer.rows:
        yield from ((f"{face}_bars_mm2", layer.area_mm2), (f"{face}_rows", len(layer.rows)))
        yield f"{face}_effective_depth_m", h0_m
    if spacings_mm := [bars.spacing_mm for bars in layer.bars if bars.spacing_mm]:
        yield f"{face}_spacing_mm", min(spacings_mm)
    if layer.plate_m:
        yield f"{face}_lining_mm", round(1000 * layer.plate_m, 2)


def products_of(
    assessed: Assessed, frame: PlanFrame, bars: Sequence[tuple[Point, float]]
) -> Iterator[Product]:
    """A slice of the member standing on its drawing."""
    element, plan = assessed.found.id, shapely.transform(assessed.found.cut.outline, frame.to_world)
    yield Product(element, "IfcBuildingElementProxy", (Prism(plan, 0.0, _SLICE_M),))
    if bars:
        solids = tuple(Bar((*at, 0.0), (*at, _SLICE_M), d_mm / 1000) for at, d_mm in bars)
        yield Product(element, "IfcReinforcingBar", solids)


def bars_text(choice: Choice, member: Member) -> Message:
    if not choice.rows:
        return message("section.no_bars")
    if member.is_strip:
        row = message(
            "section.spaced_bars",
            diameter=float(choice.diameter_mm),
            spacing=float(choice.spacing_mm),
        )
    else:
        row = message(
            "section.counted_bars", count=round(choice.count), diameter=float(choice.diameter_mm)
        )
    return row if choice.rows == 1 else message("section.rows_of_bars", rows=choice.rows, row=row)


def required_steel(
    assessed: Assessed,
) -> Iterator[tuple[Message, float | None, Message, float | None]]:
    """Where, the area that is there, the least bars that pass, and their area."""
    if (sizing := assessed.sizing) is None:
        return
    member = assessed.parts[0].member
    names = ("inner", "outer") if member.ring_radius_m else ("bottom", "top")
    layers = member.section.tension, member.section.compression
    for face, name, layer in zip(("bottom", "top"), names, layers, strict=True):
        if face not in sizing.kept:
            choice, place = getattr(sizing, face), message(f"hydraulic_steel.{name}")
            yield place, layer.area_mm2, bars_text(choice, member), choice.area_mm2
    own, needed = member.section.web_bars, sizing.member.section.web_bars
    if needed and set(needed) != set(own):
        count, d_mm = round(sum(bars.count for bars in needed)), float(needed[0].diameter_mm)
        own_mm2, needed_mm2 = (sum(bars.area_mm2 for bars in side) for side in (own, needed))
        text = message("section.counted_bars", count=count, diameter=d_mm)
        yield message("hydraulic_steel.sides"), own_mm2, text, needed_mm2
    if (stirrups := sizing.member.stirrups) and stirrups != member.stirrups:
        d_mm, s_mm = float(stirrups.diameter_mm), float(stirrups.spacing_mm)
        text = message("section.stirrups", legs=float(stirrups.legs), diameter=d_mm, spacing=s_mm)
        yield (
            message("hydraulic_steel.stirrups"),
            member.stirrups.area_mm2 if member.stirrups else None,
            text,
            stirrups.area_mm2,
        )


def steel_schedules(every: Sequence[Assessed]) -> tuple[Schedule, ...]:
    rows: list[tuple[Cell, ...]] = [(a.found.id, *row) for a in every for row in required_steel(a)]
    columns = ("element", "steel_place", "provided_steel_mm2", "least_bars", "required_steel_mm2")
    return (
        (Schedule(message("section.steel_schedule"), None, columns, tuple(rows)),) if rows else ()
    )


def steel_in_words(assessed: Assessed) -> list[Message]:
    return [
        message("section.place_and_bars", place=place, bars=bars)
        for place, _, bars, _ in required_steel(assessed)
    ]


def advised(assessed: Assessed) -> Iterator[Check]:
    """A failure that other bars would mend says which."""
    steel = steel_in_words(assessed)
    for check in assessed.checks:
        by_bars = check.id.removeprefix(PREFIX) in (*MAIN_CHECKS, *STIRRUP_CHECKS)
        mended = steel and by_bars and check.status is Status.FAIL
        yield replace(check, advice=message("section.these_pass", steel=steel)) if mended else check
