"""The hydraulic discipline. It imports its calculation only when there are sections."""

from collections.abc import Iterable

from ...calc.hydraulic.catalogue import CHECK_IDS
from .._discipline import Contribution, Discipline, Job
from .._suggest.proposal import Proposal, Search
from .entries import shared_entries


def _contribute(job: Job) -> Contribution:
    if job.project.hydraulic is None and not _is_sheet_of_sections(job):
        return Contribution(entries=shared_entries(wall=True) if _is_marine_model(job) else ())
    from .contribution import contribution

    return contribution(job)


def _is_sheet_of_sections(job: Job) -> bool:
    """A plan of anything else may have a layer of that name for its section lines."""
    roles = set(job.layout.drawn) - {"axes"}
    return "sections" in roles and roles <= {"sections", "rebar"} and not job.layout.members


def _is_marine_model(job: Job) -> bool:
    model = job.original.document if job.original and job.original.format == "ifc" else None
    return bool(model and model.schema == "IFC4X3" and model.by_type("IfcMarineFacility"))


def _propose(job: Job, search: Search) -> Iterable[Proposal]:
    from .proposals import proposals

    return proposals(job, search)


HYDRAULIC = Discipline("hydraulic", ("hydraulic",), CHECK_IDS, _contribute, _propose)
