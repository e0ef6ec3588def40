"""A line's whole share of the results, with that of its supports."""

from ...common.messages import message
from ...common.progress import stage
from .._discipline import Contribution, Job
from .._supports.adapter import check_supports
from .charts import charts_of
from .checks import wire_checks, with_plan_doubts
from .elements import mast_element, products_of, span_elements, track_elements
from .masts import Masts
from .plans import TEXT_HEIGHT_M, mast_schedule, plan_of, stringing_schedules
from .reading import about_forbidden, about_ranges, read_plan
from .remarks import entries_of, findings_of
from .survey import survey_of


def line_contribution(job: Job) -> Contribution:
    plan = read_plan(job)
    if plan is None:
        return Contribution()
    stage(message("line.stage_spans"))
    survey = survey_of(job, plan)
    stage(message("line.stage_masts"))
    masts = Masts(survey, job.tables)
    supported = check_supports(job, masts.handed_over(TEXT_HEIGHT_M))
    results, theirs = masts.results(supported), supported.part
    mast_elements = {m: mast_element(survey, m, results[m], supported) for m in plan.masts}
    elements = (*track_elements(survey), *span_elements(survey), *mast_elements.values())
    own_checks = (check for result in results.values() for check in result.checks)
    checks = with_plan_doubts(
        (*wire_checks(survey, job.tables), *own_checks, *theirs.checks), survey
    )
    schedule = [mast_schedule(list(mast_elements.values()), supported)] if plan.masts else []
    shapes = {mast_id: known.shape for mast_id, known in supported.types.items()}
    return Contribution(
        elements=(*elements, *theirs.elements),
        checks=tuple(checks),
        findings=(
            *plan.findings,
            *about_ranges(survey.line, plan),
            *about_forbidden(job, plan),
            *findings_of(survey),
            *theirs.findings,
        ),
        plans=(plan_of(survey, mast_elements, supported),) if elements else (),
        charts=(*charts_of(survey, elements, checks), *theirs.charts),
        schedules=(*schedule, *stringing_schedules(survey), *theirs.schedules),
        products=(*products_of(survey, shapes), *theirs.products),
        entries=(*entries_of(survey), *theirs.entries),
        files=theirs.files,
    )
