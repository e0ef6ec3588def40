"""From the line's masts and their loads to the results for its supports."""

from dataclasses import replace

from ...calc.results import Check
from ...calc.structures.catalogue import CLAUSES, IDS
from ...common.entries import Entry
from ...common.messages import message, warning
from .._discipline import Contribution, Job
from .._line.handover import Line, Supported

_EXAMPLES = {
    "catalogue": "line.supports.toml",
    "masts": ["CC136.6-2", "CC136.6-3", "CC136.7-4"],
    "cantilever": "KT-60",
    "cross_span": "RB-45",
    "guy": "O-24",
    "foundations": ["direct", "TC"],
    "anchors": ["TA"],
    "design_temperature_degC": -28,
    "ground": [{"layers": [{"soil": "stiff"}], "datum_m": 0.5, "edge_m": 1.0}],
}
ENTRIES = tuple(
    Entry(f"supports.{key}", value, message(f"supports.type_{key}"), optional=True)
    for key, value in _EXAMPLES.items()
)


def check_supports(job: Job, line: Line) -> Supported:
    typed = job.project.supports
    if typed is None:
        return Supported(Contribution(entries=ENTRIES))
    path = job.folder / (typed.catalogue or "").replace("\\", "/")
    if not path.is_file():
        return _without_catalogue(line, typed.catalogue)
    from ...calc.structures.masts import Conditions
    from ...calc.working import Draft
    from .briefs import Briefing
    from .catalogue import read_catalogue
    from .ground_rows import about_rows
    from .survey import Survey
    from .yard import Yard

    catalogue = read_catalogue(path, typed)
    conditions = Conditions(Draft(job.tables), typed.design_temperature_degC, typed.environment)
    briefing = Briefing(typed, catalogue, job.tables, line)
    found = Survey(Yard(conditions, catalogue), briefing, line).supported()
    findings = (*found.part.findings, *about_rows(typed.ground, line.supports))
    part = replace(found.part, findings=findings, entries=ENTRIES, files=(path,))
    return replace(found, part=part)


def _without_catalogue(line: Line, named: str | None) -> Supported:
    """A project file that has come without its catalogue still serves the wires and spans."""
    checks = tuple(
        Check(IDS[name], support.id, CLAUSES[IDS[name]], missing=("supports.catalogue",))
        for support in line.supports
        for name in ("mast_strength", "overturning")
    )
    findings = (warning("supports.no_catalogue", path=named),) if named else ()
    return Supported(Contribution(checks=checks, findings=findings, entries=ENTRIES))
