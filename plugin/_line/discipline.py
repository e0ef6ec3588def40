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
    from ...geometry.ifc.own_line import holds_own_line
    from ...geometry.ifc.scope import has_alignment

    return has_alignment(job.original.document) or holds_own_line(job.original.document)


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
