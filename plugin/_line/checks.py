"""The checks of spans, wires and anchor sections, and what withholds a pass from any check."""

from collections.abc import Iterable, Iterator
from itertools import pairwise

import numpy as np

from ...calc.line.catalogue import ANCHOR_SECTION, CLAUSES, CORROSION, SPAN_LENGTH, WIRE_TENSION
from ...calc.line.corrosion import Part, life_of
from ...calc.line.section_check import section_checks
from ...calc.results import Check, Estimate, withheld
from ...calc.tables import Tables
from ...calc.working import Sheet
from ...common.messages import Message, message
from ...geometry.line.runs import Place, Run
from ...geometry.line.sharing import shared_masts
from .._project.line import Corrosion
from .routes import track_id
from .survey import Survey

_SAME_SITE_M = 30.0  # tracks this close share their embankment
_ONE_CHAINAGE_M = 10.0


def wire_checks(survey: Survey, tables: Tables) -> Iterator[Check]:
    for run, span_ids in survey.span_ids.items():
        if wiring := survey.wirings.get(run):
            yield from (survey.spans[span_id].check for span_id in span_ids)
            yield from (wire.check for wire in dict.fromkeys((*wiring.messengers, *wiring.feeders)))
            yield from section_checks(wiring)
        else:
            wanted = [(SPAN_LENGTH, span_id) for span_id in span_ids]
            wanted += [(name, track_id(run.track)) for name in (WIRE_TENSION, ANCHOR_SECTION)]
            yield from (
                Check(name, on, CLAUSES[name], missing=survey.missing) for name, on in wanted
            )
    used = [n for n in range(len(survey.plan.tracks)) if n not in survey.plan.unused]
    held, bare = {run.track for run in survey.span_ids}, message("line.bare_track")
    missing = (*survey.missing, "line.use_tracks") if held else survey.missing
    for n in used:
        if n not in held:
            yield Check(SPAN_LENGTH, track_id(n), CLAUSES[SPAN_LENGTH], (), missing, bare)
    if survey.line.corrosion and used:
        yield _corrosion(survey.line.corrosion, tables, track_id(used[0]))


def _corrosion(given: Corrosion, tables: Tables, element: str) -> Check:
    sheet, zone = Sheet(tables), given.zone
    required_years = sheet.constant("line.required_life")
    life = life_of(
        sheet,
        Part(given.thickness_mm, given.faces, given.allowed_loss_mm, given.coating_years),
        delta_0_um=sheet.curve("line.first_year_loss", zone, slope_deg=given.slope_deg),
        n=sheet.constant("line.loss_exponent", zone),
        v=sheet.constant("line.loss_variation", zone) if given.guaranteed else 0.0,
        required_years=required_years,
    )
    estimate = Estimate("corrosion_law", required_years, life.years, "years")
    return Check(CORROSION, element, CLAUSES[CORROSION], (estimate,), steps=sheet.steps)


def _missed_by_stretches(survey: Survey, run: Run) -> dict[Place, Message]:
    """The starts of spans that a stretch for all tracks reaches only by a neighbour's chainage."""
    plan, found = survey.plan, {}
    shared = [(n, one) for n, one in enumerate(survey.line.stretches, 1) if one.track is None]
    track = plan.tracks[run.track]
    middles_m = [(a.station_m + b.station_m) / 2 for a, b in pairwise(run.places)]
    for number, other in enumerate(plan.tracks if shared else ()):
        if other is track or number in plan.unused:
            continue
        stations_m, lefts_m = other.axis.locate(track.axis.at(middles_m)[0])
        beside = (abs(lefts_m) < _SAME_SITE_M) & (stations_m > 0)
        for k in np.flatnonzero(beside & (stations_m < other.axis.length_m)).tolist():
            own_m, other_m = track.chainage_m(middles_m[k]), other.chainage_m(stations_m[k])
            for n, one in shared:
                outside_m = max(one.from_m - own_m, own_m - one.to_m)
                if one.from_m < other_m < one.to_m and outside_m > _ONE_CHAINAGE_M:
                    found[run.places[k]] = message(
                        "line.chainages_differ", key=f"line.stretches[{n}]", track=other.name
                    )
    return found


def with_plan_doubts(checks: Iterable[Check], survey: Survey) -> list[Check]:
    """A span over a break in the axis, or from a doubtful mast, cannot pass; nor can its masts.

    Nor can a mast that may hold a second track, or anchors a mid-point rope of unknown tension.
    """
    plan = survey.plan
    anchors = {mast for mast, given in survey.markings.items() if given.anchoring == "anchor"}
    doubts: dict[str, Message] = {
        mast.id: message("line.second_track", track=plan.tracks[other].name)
        for mast, other in shared_masts(plan, anchors)
    }
    doubts |= {mast.id: mast.doubt for mast in plan.masts if mast.doubt}
    for run, span_ids in survey.span_ids.items():
        gaps_m = plan.tracks[run.track].gaps_m
        missed = _missed_by_stretches(survey, run)
        for span_id, (first, last) in zip(span_ids, pairwise(run.places), strict=True):
            masts = [mast for place in (first, last) for mast in (*place.masts, *place.legs)]
            doubt = next((mast.doubt for mast in masts if mast.doubt), missed.get(first))
            if any(a <= last.station_m and first.station_m <= b for a, b in gaps_m):
                doubt = message("line.over_gap")
            if doubt:
                doubts.update(dict.fromkeys((span_id, *(mast.id for mast in masts)), doubt))
    ropeless = {
        mast.id: ("line.catenary.mid_anchor_kN",)
        for mast, standing in survey.standing.items()
        if standing.loaded.loading.mid_break_kN and not standing.stretch.catenary.mid_anchor_kN
    }
    return [
        withheld([check], missing=ropeless.get(check.element, ()), limit=doubts.get(check.element))[
            0
        ]
        if check.element in doubts or check.element in ropeless
        else check
        for check in checks
    ]
