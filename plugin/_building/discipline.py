"""The building discipline: from a layout and a project to its share of the results."""

from collections.abc import Iterable

from ...calc.diaphragms.catalogue import CLAUSES
from ...common.messages import warning
from ...geometry.building import measure_building
from .._discipline import Contribution, Discipline, Job
from .._suggest.proposal import Proposal, Search
from .assessing import assess_building
from .elements import building_element, centres_of, diaphragm_elements, member_elements
from .entries import building_entries
from .inputs import typed_areas_m2
from .plans import plans_of


def _contribute(job: Job) -> Contribution:
    if all(member.kind == "pile" for member in job.layout.members):
        return Contribution()
    geometry = measure_building(job.layout, job.options)
    members = member_elements(geometry)
    elements = tuple(element for element, _ in members.values())
    member_of = {name: member for name, (_, member) in members.items()}
    if not any(
        member.bearing and member.storeys and member.kind in ("wall", "column")
        for member in job.layout.members
    ):
        return Contribution(
            elements, findings=(warning("layout.no_supports"),), member_of=member_of
        )
    assessment, diaphragms = assess_building(geometry, job.project, job.tables)
    centres = centres_of(geometry, assessment, diaphragms)
    areas_m2 = typed_areas_m2(job.project, geometry)
    return Contribution(
        elements=(
            building_element(geometry, assessment, centres),
            *diaphragm_elements(geometry, assessment, diaphragms, areas_m2),
            *elements,
        ),
        checks=tuple(assessment.checks),
        findings=(*geometry.findings, *assessment.findings),
        plans=plans_of(geometry, areas_m2, *centres),
        charts=tuple(assessment.charts),
        member_of=member_of,
        entries=building_entries(job.layout),
    )


def _propose(job: Job, search: Search) -> Iterable[Proposal]:
    from .._layout_search.proposals import propose

    return propose(job, search)


BUILDING = Discipline("building", ("building",), tuple(CLAUSES), _contribute, _propose)
