"""Sections on the drawing: the compressed zone, the verdict and the steel that is needed."""

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ...calc.figures import Area, Label, Line, Mark, Plan, Tag
from ...calc.hydraulic.section import Bars, Section
from ...common.messages import Message, message
from ...common.types import Point
from ...geometry.model import PlanFrame
from ...geometry.sections.cuts import Cut
from ...geometry.sections.measuring import size_m, top_m
from ...geometry.shapes import centre_of, lines_of, polygons_of, rings_of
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
    if section.profile.bore_m is not None:
        yield from _round_ring(cut, section)
        return
    for bars in section.bars:
        y_m = top_m(cut.outline) - bars.depth_m
        yield from (
            ((x_m, y_m), bars.diameter_mm) for x_m in _along_row(cut, bars, y_m, strip=strip)
        )


def _round_ring(cut: Cut, section: Section) -> Iterator[tuple[Point, float]]:
    """A typed circle of bars is a run of single bars, evenly spaced clockwise from the top."""
    centre_x, centre_y = centre_of(cut.outline)
    for (diameter_mm, _), run in groupby(section.bars, lambda b: (b.diameter_mm, b.side_cover_mm)):
        rises_m = np.array([section.height_m / 2 - bars.depth_m for bars in run])
        angles_rad = 2 * np.pi * (np.arange(len(rises_m)) + 0.5) / len(rises_m)
        reaches_m = np.abs(rises_m).max() / np.abs(np.cos(angles_rad)).max() * np.sin(angles_rad)
        for reach_m, rise_m in zip(reaches_m.tolist(), rises_m.tolist(), strict=True):
            yield (centre_x + reach_m, centre_y + rise_m), diameter_mm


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

    def rings(shapes: Iterable[BaseGeometry]) -> list[tuple[Point, ...]]:
        return [ring for s in shapes for ring in rings_of(shapely.transform(s, frame.to_world))]

    yield from (Area("zones", ring) for ring in rings(_zone_parts(cut.outline, zone)))
    yield from (Line("verdict", ring, True, element) for ring in rings([cut.outline]))
    if cut.frame is None or uses_typed_bars(assessed.found):
        for at_m, diameter_mm in shown_bars(assessed, frame):
            (circle,) = rings_of(shapely.Point(at_m).buffer(diameter_mm / 2000, quad_segs=3))
            yield Line("notes" if cut.frame else "structure", circle, closed=True)
    if cut.frame is None and assessed.member is not None:
        plates = _plates(cut, assessed.member.section)
        yield from (Line("structure", ring, closed=True) for ring in rings(plates))
    west_m, south_m, east_m, north_m = shapely.transform(cut.outline, frame.to_world).bounds
    middle_m = (west_m + east_m) / 2
    yield Tag((middle_m, north_m + 2 * text_m), element)
    for number, line in enumerate(_notes(assessed, zone)):
        yield Label("notes", (middle_m, south_m - (2 + 1.8 * number) * text_m), line)


def _zone_parts(outline: BaseGeometry, zone: tuple[str, float] | None) -> list[BaseGeometry]:
    """A filled mark can have no hole, so a zone round one comes in two halves."""
    if zone is None:
        return []
    (face, depth_m), (left, bottom, right, top) = zone, outline.bounds
    low_m, high_m = (top - depth_m, top) if face == "bottom" else (bottom, bottom + depth_m)
    whole = outline.intersection(shapely.box(left, low_m, right, high_m))
    if not any(polygon.interiors for polygon in polygons_of(whole)):
        return [whole]
    half = shapely.box(left, bottom, (left + right) / 2, top)
    return [whole.intersection(half), whole.difference(half)]


def _notes(assessed: Assessed, zone: tuple[str, float] | None) -> Iterator[Message]:
    if zone is not None:
        yield message("mark.compressed_depth", depth=round(1000 * zone[1]))
    for place, _, bars, area_mm2 in required_steel(assessed):
        if area_mm2:
            yield message("mark.required_steel", place=place, bars=bars, area=round(area_mm2))
    if assessed.sized and assessed.sizing is None:
        yield message("mark.no_steel_passes")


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
