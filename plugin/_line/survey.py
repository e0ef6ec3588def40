"""A line plan with its wires strung and its spans checked: all that comes before the supports."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import accumulate

from ...calc.line.model import MastShape
from ...calc.line.span_check import SpanResult, span_results
from ...calc.line.wires import Lacking
from ...calc.line.wiring import Wiring, wired
from ...geometry.line.plan import Crossing, LinePlan, Mast
from ...geometry.line.runs import Run, runs_of
from .._discipline import Job
from .._project.line import Line
from .inputs import Conditions, line_of, missing_keys, require_known_wires, shape_of
from .reading import markings_of
from .routes import Markings, Standing, loads_on, route_of, track_id


@dataclass(frozen=True, eq=False)
class Survey:
    """While keys are `missing`, it has only what geometry gives."""

    plan: LinePlan
    line: Line
    shape: MastShape
    markings: Markings
    span_ids: Mapping[Run, list[str]]
    missing: tuple[str, ...]
    wirings: Mapping[Run, Wiring] = field(default_factory=dict)
    spans: Mapping[str, SpanResult] = field(default_factory=dict)  # by id
    standing: Mapping[Mast, Standing] = field(default_factory=dict)
    hung: Mapping[tuple[Crossing, int], Standing] = field(default_factory=dict)  # by track


def survey_of(job: Job, plan: LinePlan) -> Survey:
    line, runs = line_of(job), runs_of(plan)
    require_known_wires(job, line)
    firsts = accumulate((len(run.lengths_m) for run in runs), initial=1)
    span_ids = {
        run: [f"L{first + n}" for n in range(len(run.lengths_m))]
        for run, first in zip(runs, firsts, strict=False)
    }
    shape, markings = shape_of(job, line), markings_of(plan, line, job.file)
    known = plan, line, shape, markings, span_ids
    if missing := missing_keys(line, [plan.tracks[run.track].name for run in runs]):
        return Survey(*known, missing)
    conditions, wirings = Conditions(job, line), {}
    try:
        for run in runs:
            stretches = conditions.along(plan.tracks[run.track], track_id(run.track))
            wirings[run] = wired(route_of(run, span_ids[run], markings, stretches))
    except Lacking as lacking:
        return Survey(*known, lacking.keys)
    spans = {result.check.element: result for run in runs for result in span_results(wirings[run])}
    loads = [(run, *load) for run in runs for load in loads_on(run, wirings[run], markings, shape)]
    standing = {owner: load for _, owner, load in loads if isinstance(owner, Mast)}
    hung = {(owner, run.track): load for run, owner, load in loads if isinstance(owner, Crossing)}
    return Survey(*known, (), wirings, spans, standing, hung)
