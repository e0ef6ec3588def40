"""The marks on a line plan, and the schedules of masts and of stringing."""

from collections.abc import Iterator, Mapping, Sequence
from math import ceil, floor

import numpy as np

from ...calc.figures import Cell, Label, Line, Mark, Marker, Plan, Schedule, Tag
from ...calc.line.stretch import Stretch
from ...calc.line.stringing import Stringing
from ...calc.results import Element, Status
from ...common.messages import Message, message
from ...common.types import as_polyline
from ...geometry.line.plan import Mast
from ...geometry.line.runs import Run
from .handover import Supported
from .survey import Survey

TEXT_HEIGHT_M = 1.6
_STEP_DEGC = 10
_COLUMNS = (
    *("track", "chainage_m", "side", "offset_m", "radius_m", "stagger_m", "anchoring"),
    *("mast_type", "base_moment_kNm"),
)


def plan_of(survey: Survey, masts: Mapping[Mast, Element], supported: Supported) -> Plan:
    marks: list[Mark] = [
        Line("structure", as_polyline(t.axis.trace[1])) for t in survey.plan.tracks
    ]
    for run in survey.span_ids:
        marks += _span_marks(survey, run)
    for mast, element in masts.items():
        marks += _mast_marks(mast, element, supported.captions.get(mast.id))
    return Plan(message("line.plan"), (), (*marks, *supported.marks), TEXT_HEIGHT_M)


def _span_marks(survey: Survey, run: Run) -> Iterator[Mark]:
    """The wire as it runs, with the span's figures on the side away from its masts."""
    axis, wiring = survey.plan.tracks[run.track].axis, survey.wirings.get(run)
    stations_m = np.array([place.station_m for place in run.places])
    held_m = as_polyline(axis.beside(stations_m, wiring.staggers_m if wiring else 0 * stations_m))
    sides = np.array([sum(m.foot.left_m for m in p.masts if m.foot) for p in run.places])
    aside_m = -np.sign(sides[:-1] + sides[1:]) * 1.5 * TEXT_HEIGHT_M
    middles_m = as_polyline(axis.beside((stations_m[:-1] + stations_m[1:]) / 2, aside_m))
    for n, span_id in enumerate(survey.span_ids[run]):
        yield Line("verdict", held_m[n : n + 2], element=span_id)
        result, length_m = survey.spans.get(span_id), round(run.lengths_m[n], 1)
        text = message("line.span_mark", span=span_id, length=length_m)
        if result and result.longest_m is not None:
            key = "line.span_over" if run.lengths_m[n] > result.longest_m else "line.span_within"
            text = message(
                key, span=span_id, length=length_m, limit=floor(10 * result.longest_m) / 10
            )
        if result and result.check.status is Status.FAIL:
            yield Tag(middles_m[n], span_id)
        yield Label("spans", middles_m[n], text)


def _mast_marks(mast: Mast, element: Element, caption: str | None) -> Iterator[Mark]:
    (x, y), figures = mast.post.position_m, element.quantities
    yield Marker("structure", (x, y), "ring")
    if mast.foot is None:
        yield Tag((x, y), mast.id)
        return
    (to_x, to_y), offset_m = mast.foot.towards_track, abs(mast.foot.left_m)
    yield Line("verdict", ((x, y), (x + to_x * offset_m, y + to_y * offset_m)), element=mast.id)
    yield Tag((x - to_x * TEXT_HEIGHT_M, y - to_y * TEXT_HEIGHT_M), mast.id)
    parts: list[object] = [_chainage(figures["chainage_m"]), figures["mast_type"]]
    if isinstance(moment_kNm := figures["base_moment_kNm"], float):
        parts.append(message("line.moment_mark", moment=round(moment_kNm, 1)))
    for row, shown in enumerate(([part for part in parts if part], caption), 2):
        if shown:
            at_m = x - to_x * 2 * row * TEXT_HEIGHT_M, y - to_y * 2 * row * TEXT_HEIGHT_M
            yield Label("notes", at_m, message("text.plain", text=shown))


def _chainage(chainage_m: object) -> Message:
    assert isinstance(chainage_m, float)
    km, metres = divmod(round(abs(chainage_m)), 1000)
    return message(
        "line.chainage_mark", km=f"{'-' * (chainage_m <= -0.5)}{km}", metres=f"{metres:03}"
    )


def mast_schedule(masts: Sequence[Element], supported: Supported) -> Schedule:
    def cell(mast: Element, column: str) -> Cell:
        value = mast.quantities[column]
        if column in ("side", "anchoring") and value:
            return message(f"value.{value}")
        assert not isinstance(value, tuple)
        return round(value, 2) if isinstance(value, float) else value

    rows = [
        (
            mast.id,
            *(cell(mast, column) for column in _COLUMNS),
            *(cells.get(mast.id) for cells in supported.columns.values()),
        )
        for mast in masts
    ]
    columns = ("element", *_COLUMNS, *supported.columns)
    return Schedule(message("line.mast_schedule"), None, columns, tuple(rows), on_drawing=True)


def temperatures_degC(stretch: Stretch) -> range:
    """Round tens that take in the lowest, and the highest with the sun."""
    air = stretch.climate
    lowest = floor(air.t_min_degC / _STEP_DEGC) * _STEP_DEGC
    highest = ceil((air.t_max_degC + air.t_sun_degC) / _STEP_DEGC) * _STEP_DEGC
    return range(lowest, highest + 1, _STEP_DEGC)


def fixed_wires(survey: Survey) -> Iterator[tuple[Stringing, Message]]:
    """Each wire that is not compensated, and where it runs."""
    for run, wiring in survey.wirings.items():
        holds, track = wiring.route.holds, survey.plan.tracks[run.track].name
        ends = [(section.first, section.last) for section in wiring.sections]
        ends += [(0, -1)] * len(wiring.feeders)
        for wire, (first, last) in zip((*wiring.messengers, *wiring.feeders), ends, strict=True):
            if wire.spans_m[0]:
                mark, start, end = wire.wire.mark, holds[first].element, holds[last].element
                yield wire, message("line.wire_run", wire=mark, track=track, first=start, last=end)


def stringing_schedules(survey: Survey) -> Iterator[Schedule]:
    columns = "temperature_degC", "tension_kN", "equivalent_sag_m", "longest_sag_m"
    for wire, run in fixed_wires(survey):
        stretch, (equivalent_m, longest_m) = next(iter(wire.tensions)), wire.spans_m
        rows = tuple((t_degC, *wire.at(t_degC)) for t_degC in temperatures_degC(stretch))
        title = message("line.stringing_table", run=run, equivalent=equivalent_m, longest=longest_m)
        yield Schedule(title, wire.check.element, columns, rows)
