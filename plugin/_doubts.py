"""What a weak guess about the layout does to the checks that rest on it."""

from dataclasses import replace

from ..calc.results import Check, withheld
from ..common.messages import Finding, Message
from ._discipline import Contribution, Discipline, Job
from ._project.schema import Project

_NO_BUILDING = ("model.not_a_building", "model.one_trade")  # so its inputs are not asked for


def doubted(discipline: Discipline, job: Job) -> Contribution:
    """A doubt withholds every pass. One that declines the layout withholds every figure."""
    doubts = [
        doubt for doubt in job.layout.doubts if doubt.scope in (discipline.name, "everything")
    ]
    if declining := next((doubt for doubt in doubts if doubt.declines), None):
        # Without its tables a discipline only measures.
        bare = Project(layout=job.project.layout)
        part = discipline.contribute(replace(job, project=bare))
        blanks = (Check(check.id, check.element, check.clause) for check in part.checks)
        return replace(
            part,
            checks=tuple(withheld(blanks, missing=declining.keys, limit=declining.message)),
            entries=() if declining.message.key in _NO_BUILDING else part.entries,
            findings=tuple(finding for finding in part.findings if not _is_verdict(finding)),
        )
    part = discipline.contribute(job)
    for doubt in doubts:
        part = replace(
            part, checks=tuple(withheld(part.checks, missing=doubt.keys, limit=doubt.message))
        )
    return part


def _is_verdict(finding: Finding) -> bool:
    """Geometry alone can call a building a mechanism."""
    quoted = (value for _, value in finding.message.values if isinstance(value, Message))
    return any(message.key.startswith("mechanism.") for message in quoted)
