"""The building discipline: from a layout and a project to its share of the results."""

from collections.abc import Iterable
from dataclasses import replace

from ...calc.diaphragms import catalogue as diaphragm_checks
from ...calc.diaphragms.assessment import Assessment
from ...calc.industrial import catalogue as industrial_checks
from ...common.entries import Entry
from ...common.messages import warning
from ...geometry.building import measure_building
from .._discipline import Contribution, Discipline, Job
from .._industrial.contribution import asks_for_stability, industrial_shares
from .._industrial.share import Share, with_shares
from .._industrial.survey import Survey, survey
from .._suggest.proposal import Proposal, Search
from .assessing import assess_building, diaphragms_of
from .elements import building_element, centres_of, diaphragm_elements, member_elements
from .entries import building_entries
from .inputs import typed_areas_m2
from .plans import plans_of


def _contribute(job: Job) -> Contribution:
    layout = job.layout
    if job.project.equipment is None and all(member.kind == "pile" for member in layout.members):
        return Contribution()
    found = survey(job, measure_building(layout, job.options))
    supported = any(
        m.bearing and m.storeys and m.kind in ("wall", "column") for m in layout.members
    )
    shares = industrial_shares(found, supported=supported)
    members = member_elements(found.geometry)
    own = Contribution(
        elements=tuple(element for element, _ in members.values()),
        # A girder that the grid only implies is no member of the layout.
        member_of={name: member for name, (_, member) in members.items() if member.source_ids},
    )
    if not supported:
        checked = layout.of_kind("pile") or "piles" in layout.drawn or job.project.equipment
        findings = () if checked else (warning("layout.no_supports"),)
        return with_shares(replace(own, findings=findings), shares)
    return with_shares(_with_diaphragms(own, found, shares), shares)


def _with_diaphragms(members: Contribution, found: Survey, shares: list[Share]) -> Contribution:
    """Among panels, the diaphragms are checked with them and not by their own method."""
    job, geometry = found.job, found.geometry
    asked = asks_for_stability(job.project)
    if asked and not found.by_panels:
        assessment, diaphragms = assess_building(geometry, job.project, job.tables)
    else:
        assessment, diaphragms = Assessment([]), diaphragms_of(geometry, job.project, job.tables)[0]
    centres = centres_of(geometry, assessment, diaphragms)
    if found.by_panels:
        centres = next((s.bending_centre_m for s in shares if s.bending_centre_m), None), centres[1]
    areas_m2 = typed_areas_m2(job.project, geometry)
    return replace(
        members,
        elements=(
            building_element(geometry, assessment, centres),
            *diaphragm_elements(geometry, assessment, diaphragms, areas_m2),
            *members.elements,
        ),
        checks=tuple(assessment.checks),
        findings=(*geometry.findings, *assessment.findings),
        plans=plans_of(geometry, areas_m2, *centres),
        charts=tuple(assessment.charts),
        entries=_entries(found) if asked else (),
    )


def _entries(found: Survey) -> tuple[Entry, ...]:
    """A braced frame needs no bars or joints, and without diaphragms no concrete either."""
    unused = ["reinforcement.", "precast."] if found.by_panels else []
    if found.panels and not found.geometry.diaphragms:
        unused += ["building.construction", "building.concrete"]
    return tuple(
        e for e in building_entries(found.job.layout) if not e.key.startswith(tuple(unused))
    )


def _propose(job: Job, search: Search) -> Iterable[Proposal]:
    from .._layout_search import panels, proposals

    if job.project.bracing is not None and job.layout.in_storey("column", 0):
        found = survey(job, measure_building(job.layout, job.options))
        if panels.wants_panels(found, search):
            return panels.propose(found, search)
    return proposals.propose(job, search)


BUILDING = Discipline(
    "building",
    ("building", "equipment", "bracing", "discs"),
    (*diaphragm_checks.CLAUSES, *industrial_checks.CLAUSES),
    _contribute,
    _propose,
)
