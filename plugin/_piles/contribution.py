"""Everything that a pile field adds to the results."""

from collections.abc import Iterator, Sequence

from ...calc.figures import Chart
from ...calc.piles.charts import pile_charts, trial_charts
from ...common.messages import warning
from ...common.progress import counted
from ...geometry.piles.model import Found
from .._discipline import Contribution, Job
from .._project.piles import Piles
from .assessing import Assessor, Checked
from .boreholes import Located
from .cautions import about_method
from .elements import elements_of, products_of
from .entries import entries_of
from .finding import found_in
from .findings import about_inputs
from .plans import plan_of
from .schedules import schedules_of
from .survey import survey_of

_MOST_CHARTED = 6


def contribution_of(job: Job) -> Contribution:
    keys = job.project.piles or Piles()
    found = found_in(job, keys)
    if not found.piles:
        return _nothing_to_check(job, found)
    survey = survey_of(job, keys, found)
    assessor = survey.assessor(job.tables)
    clusters = [assessor.cluster(givens) for givens in counted(survey.groups)]
    piles = [pile for cluster in clusters for pile in cluster.piles]
    governing = _governing(piles)
    modelled = job.original is not None and job.original.format == "ifc"
    return Contribution(
        elements=tuple(elements_of(survey.field, clusters)),
        checks=tuple(check for cluster in clusters for check in cluster.checks),
        findings=(
            *found.findings,
            *survey.boreholes.findings,
            *about_method(assessor, piles),
            *about_inputs(survey, piles),
        ),
        plans=(plan_of(survey, clusters),),
        charts=tuple(_charts(assessor, piles, governing)),
        schedules=tuple(schedules_of(assessor, piles, governing)),
        products=() if modelled else tuple(products_of(survey)),
        entries=tuple(entries_of(survey)),
        files=survey.boreholes.files,
    )


def _nothing_to_check(job: Job, found: Found) -> Contribution:
    asked = [warning("piles.none_found")] * (job.project.piles is not None)
    return Contribution(findings=(*found.findings, *asked))


def _governing(piles: Sequence[Checked]) -> list[Checked]:
    """The most heavily used pile at each borehole, the worst first."""
    ranked = sorted(
        ((round(pile.found.utilisation, 9), pile) for pile in piles if pile.found),
        key=lambda pair: -pair[0],
    )
    worst: dict[Located | None, Checked] = {}
    for _, pile in ranked:
        worst.setdefault(pile.given.borehole, pile)
    return list(worst.values())


def _charts(
    assessor: Assessor, piles: Sequence[Checked], governing: Sequence[Checked]
) -> Iterator[Chart]:
    for pile in governing[:_MOST_CHARTED]:
        if pile.found:
            yield from pile_charts(pile.found, pile.given.id)
    for trial, stage in assessor.trials.items():
        if stage.value:
            alike = (pile.given.id for pile in piles if pile.is_like(trial))
            yield from trial_charts(trial, stage.value, next(alike, assessor.first_pile))
