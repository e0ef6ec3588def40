"""Section 1: how many panels there must be, and where they may stand."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ....common.messages import Finding, Message, message, warning
from ....common.types import Point
from ...diaphragms.analysis import SERIES
from ...results import Check, Estimate
from ...working import Sheet
from .. import catalogue
from .details import least_count
from .model import X, Y

_ON_ROW_M = 0.3
_TWO_BAYS = 1.05  # the middles of panels in adjacent bays are one span apart


@dataclass(frozen=True)
class Placed:
    """A support, of which only the place is known."""

    id: str
    direction: int
    centre_m: Point
    span_m: float
    diaphragm: bool = False

    @property
    def at_m(self) -> float:
        return self.centre_m[1 - self.direction]


@dataclass(frozen=True)
class Grid:
    lines_m: tuple[Sequence[float], Sequence[float]]  # where columns stand, along X and along Y
    girders: int  # the direction that they run in, which the series calls transverse


def along(direction: int) -> Message:
    return message(f"industrial.along_{'xy'[direction]}")


def panel_count(element: str, placed: Sequence[Placed], grid: Grid) -> Check:
    estimates = []
    for direction in (X, Y):
        own, rows_m = [p for p in placed if p.direction == direction], grid.lines_m[1 - direction]
        middle = len(rows_m) == 3 and all(abs(p.at_m - rows_m[1]) <= _ON_ROW_M for p in own)
        least = least_count(
            longitudinal=direction != grid.girders, bays=len(rows_m) - 1, on_middle_row=middle
        )
        case = message("case.panel_count", direction=along(direction))
        estimates.append(Estimate(SERIES, least, len(own), "", case))
    return replace(catalogue.blank(catalogue.PANEL_COUNT, element), estimates=tuple(estimates))


def edge_distance(sheet: Sheet, element: str, placed: Sequence[Placed], grid: Grid) -> Check:
    """From each edge that the wind's front ends at, to the nearest support."""
    most_m, estimates = sheet.constant("industrial.edge_distance"), []
    for direction in (X, Y):
        if at_m := [p.at_m for p in placed if p.direction == direction]:
            low_m, high_m = _ends_m(grid, 1 - direction)
            distance_m = round(max(min(at_m) - low_m, high_m - max(at_m), 0.0), 3)
            case = message("case.panel_direction", direction=along(direction))
            estimates.append(Estimate(SERIES, distance_m, most_m, "m", case))
    check = catalogue.blank(catalogue.EDGE_DISTANCE, element)
    return replace(check, estimates=tuple(estimates), steps=sheet.steps)


def placing_cautions(sheet: Sheet, placed: Sequence[Placed], grid: Grid) -> Iterator[Finding]:
    """What 1.5 and 1.6 ask for "as a rule"."""
    most_m = sheet.constant("industrial.edge_distance")
    for direction in (X, Y):
        panels = [p for p in placed if p.direction == direction and not p.diaphragm]
        if not panels:
            continue
        middles_m, span_m = [p.centre_m[direction] for p in panels], max(p.span_m for p in panels)
        planes = {round(p.at_m, 1) for p in panels}
        if np.ptp(middles_m) > _TWO_BAYS * span_m or len(planes) < len(panels):
            yield warning("industrial.panels_scattered", direction=along(direction))
        low_m, high_m = _ends_m(grid, direction)
        length_m = max(min(middles_m) - low_m, high_m - max(middles_m)) - span_m / 2
        if round(length_m, 3) > most_m:
            yield warning(
                "industrial.far_along", direction=along(direction), length=length_m, limit=most_m
            )
    for direction in (X, Y):
        low_m, high_m = _ends_m(grid, 1 - direction)
        walls = [p for p in placed if p.direction == direction and p.diaphragm]
        places = np.array([(p.at_m - low_m) / max(high_m - low_m, _ON_ROW_M) for p in walls])
        if np.any(places < 1 / 3) != np.any(places > 2 / 3):
            yield warning("industrial.one_sided", names=[p.id for p in walls])


def _ends_m(grid: Grid, axis: int) -> Point:
    """The series measures between the outer axes."""
    return grid.lines_m[axis][0], grid.lines_m[axis][-1]
