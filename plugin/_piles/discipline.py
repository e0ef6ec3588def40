"""From a layout and a project to the results for a pile field."""

from collections.abc import Iterable

from ...calc.piles.catalogue import CLAUSES
from .._discipline import Contribution, Discipline, Job
from .._suggest.proposal import Proposal, Search


def _contribute(job: Job) -> Contribution:
    if not (job.project.piles or job.layout.drawn.get("piles") or job.layout.of_kind("pile")):
        return Contribution()
    from .contribution import contribution_of

    return contribution_of(job)


def _propose(job: Job, search: Search) -> Iterable[Proposal]:
    from .lengths import proposals

    return proposals(job, search)


PILES = Discipline("piles", ("piles",), tuple(CLAUSES), _contribute, _propose)
