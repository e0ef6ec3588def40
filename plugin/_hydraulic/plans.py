"""Sections on the drawing: the compressed zone, the verdict and the steel that is needed."""

import math
from collections.abc import Iterator, Sequence

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ...calc.figures import Area, Label, Line, Mark, Plan, Tag
from ...calc.hydraulic.section import Bars, Section
from ...common.messages import message
from ...common.types import Point
from ...geometry.model import PlanFrame
from ...geometry.sections.cuts import Cut
from ...geometry.sections.measuring import size_m, top_m
from ...geometry.shapes import lines_of, points_of, polygons_of, rings_of
from .assessing import Assessed
from .elements import required_steel
from .members import uses_typed_bars

_PER_ROW = 6
_LINES_TO_A_SECTION = 22
_TEXT_WIDTHS = 34  # the longest label, in text heights


def text_height_m(cuts: Sequence[Cut]) -> float:
    return float(np.median([max(size_m(cut.outline)) for cut in cuts])) / _LINES_TO_A_SECTION


def frames_of(cuts: Sequence[Cut], beside: BaseGeometry) -> list[PlanFrame]:
    """A section that is on no drawing is set out in rows, to the right of everything else."""
    text_m, frames = text_height_m(cuts), []
    start_m, top = (
        (0.0, 0.0) if beside.is_empty else (beside.bounds[2] + 20 * text_m, beside.bounds[3])
    )
    x_m, row_m, count = start_m, 0.0, 0
    for cut in cuts:
        if cut.frame is not None:
            frames.append(cut.frame)
            continue
        if count and not count % _PER_ROW:
            x_m, top, row_m = start_m, top - row_m - 16 * text_m, 0.0
        width_m, height_m = size_m(cut.outline)
        cell_m = max(width_m + 4 * text_m, _TEXT_WIDTHS * text_m)
        frames.append(
            PlanFrame((x_m + cell_m / 2 - cut.outline.centroid.x, top - cut.outline.bounds[3]))
        )
        x_m, row_m, count = x_m + cell_m, max(row_m, height_m), count + 1
    return frames


def placed_bars(cut: Cut, section: Section, *, strip: bool) -> Iterator[tuple[Point, float]]:
    """Where typed or sized bars lie in the section's axes. A strip gets the next whole number."""
    for number, bars in enumerate(section.bars):
        y_m = top_m(cut.outline) - bars.depth_m
        if section.profile.bore_m is None:
            yield from (
                ((x_m, y_m), bars.diameter_mm) for x_m in _along_row(cut, bars, y_m, strip=strip)
            )
            continue
        radius_m = max(
            abs(section.height_m / 2 - b.depth_m)
            for b in section.bars
            if b.side_cover_mm == bars.side_cover_mm
        )
        radius_m /= math.cos(
            math.pi / sum(b.side_cover_mm == bars.side_cover_mm for b in section.bars)
        )
        left = any(b.depth_m == bars.depth_m for b in section.bars[:number])
        reach_m = math.sqrt(max(radius_m**2 - (section.height_m / 2 - bars.depth_m) ** 2, 0.0))
        yield (cut.outline.centroid.x + (-reach_m if left else reach_m), y_m), bars.diameter_mm


def _along_row(cut: Cut, bars: Bars, y_m: float, *, strip: bool) -> list[float]:
    left, _, right, _ = cut.outline.bounds
    solid = lines_of(cut.outline.intersection(shapely.LineString([(left, y_m), (right, y_m)])))
    left, right = (
        min((s.bounds[0] for s in solid), default=left),
        max((s.bounds[2] for s in solid), default=right),
    )
    count = math.ceil(bars.count - 1e-6)
    if strip:
        return [left + (right - left) * (n + 0.5) / count for n in range(count)]
    inset_m = max(0.06, (bars.side_cover_mm or 0.0) / 1000) + bars.diameter_mm / 2000
    half_m = (
        (count - 1) * bars.spacing_mm / 2000
        if bars.spacing_mm
        else max((right - left) / 2 - inset_m, 0.0) * (count > 1)
    )
    return [float(x_m) for x_m in np.linspace(-half_m, half_m, count) + (left + right) / 2]


def shown_bars(assessed: Assessed, frame: PlanFrame) -> list[tuple[Point, float]]:
    """In the world."""
    cut, member = assessed.found.cut, assessed.member
    if member is not None and (uses_typed_bars(assessed.found) or cut.is_metre):
        bars = list(placed_bars(cut, member.section, strip=member.is_strip))
    else:
        bars = [(disc.at_m, disc.diameter_mm) for disc in cut.discs]
    return [(frame.world_point(at_m), diameter_mm) for at_m, diameter_mm in bars]


def marks_of(
    assessed: Assessed, frame: PlanFrame, zone: tuple[str, float] | None, text_m: float
) -> Iterator[Mark]:
    cut, element = assessed.found.cut, assessed.found.id

    def world(shape: BaseGeometry) -> BaseGeometry:
        return shapely.transform(shape, frame.to_world)

    left, bottom, right, top = cut.outline.bounds
    if zone is not None and zone[1] > 0:
        low_m, high_m = (top - zone[1], top) if zone[0] == "bottom" else (bottom, bottom + zone[1])
        # In two halves, so that a ring's zone has no hole.
        for west_m, east_m in (
            ((left, (left + right) / 2), ((left + right) / 2, right))
            if cut.outline.area < 0.99 * cut.outline.envelope.area
            else ((left, right),)
        ):
            part = cut.outline.intersection(shapely.box(west_m, low_m, east_m, high_m))
            yield from (Area("zones", points_of(world(p.exterior))[:-1]) for p in polygons_of(part))
    yield from (
        Line("verdict", ring, closed=True, element=element) for ring in rings_of(world(cut.outline))
    )
    if cut.frame is None or uses_typed_bars(assessed.found):
        for at_m, diameter_mm in shown_bars(assessed, frame):
            circle = shapely.Point(at_m).buffer(diameter_mm / 2000, quad_segs=3)
            yield Line(
                "notes" if cut.frame else "structure", points_of(circle.exterior)[:-1], closed=True
            )
    if cut.frame is None and assessed.member is not None:
        yield from (
            Line("structure", ring, closed=True)
            for p in _plates(cut, assessed.member.section)
            for ring in rings_of(world(p))
        )
    west_m, south_m, east_m, north_m = world(cut.outline).bounds
    middle_m = (west_m + east_m) / 2
    yield Tag((middle_m, north_m + 2 * text_m), element)
    lines = [message("mark.compressed_depth", depth=round(1000 * zone[1]))] if zone else []
    for place, _, bars, area_mm2 in required_steel(assessed):
        lines.append(
            message("mark.required_steel", place=place, bars=bars, area=round(area_mm2 or 0))
        )
    lines += [message("mark.no_steel_passes")] * (assessed.sized and assessed.sizing is None)
    for number, line in enumerate(lines):
        yield Label("notes", (middle_m, south_m - (2 + 1.8 * number) * text_m), line)


def _plates(cut: Cut, section: Section) -> Iterator[BaseGeometry]:
    _, bottom, _, top = cut.outline.bounds
    middle = cut.outline.centroid
    for face_m, plate_m, depth_m in (
        (bottom, -section.bottom_plate_m, section.height_m),
        (top, section.top_plate_m, 0.0),
    ):
        half_m = section.profile.width_at(depth_m).item() / 2
        yield shapely.box(middle.x - half_m, face_m, middle.x + half_m, face_m + plate_m)
    if section.bore_plate_m:
        yield middle.buffer(
            (section.profile.bore_m or 0.0) / 2 - section.bore_plate_m, quad_segs=24
        )


def plan_of(marks: Sequence[Mark], text_m: float) -> Plan:
    return Plan(message("mark.sections"), (), tuple(marks), text_m)
