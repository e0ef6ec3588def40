"""From a layout and a project to the results for a contact line."""

from collections.abc import Iterable

from ...calc.line.catalogue import CLAUSES
from .._discipline import Contribution, Discipline, Job
from .._suggest.proposal import Proposal, Search
from .._supports.ids import CHECK_IDS, SWITCHES


def _may_hold_a_line(job: Job) -> bool:
    if job.original is None:
        return False
    if job.project.line:
        return True
    if job.original.format != "ifc":
        return bool(job.layout.drawn.get("track"))
    model = job.original.document
    return bool(model.schema == "IFC4X3" and model.by_type("IfcAlignment"))


def _contribute(job: Job) -> Contribution:
    if not _may_hold_a_line(job):
        return Contribution()
    from .contribution import line_contribution

    return line_contribution(job)


def _propose(job: Job, search: Search) -> Iterable[Proposal]:
    if not _may_hold_a_line(job):
        return ()
    from .proposing import line_proposals

    return line_proposals(job, search)


LINE = Discipline("line", ("line", *SWITCHES), (*CLAUSES, *CHECK_IDS), _contribute, _propose)
