"""One run: read the layout and the project, let each discipline check, and gather the results."""

import difflib
import hashlib
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from ..calc.figures import overlaid
from ..calc.results import Check, Level, Results, Source, Status, waive
from ..calc.tables import with_overrides
from ..common.errors import InputError
from ..common.messages import Finding, info, message, warning
from ..common.progress import stage
from ..exporters.subject import Style, Subject
from ..geometry.model import Layout, Original
from ..geometry.options import ReadOptions
from ..geometry.reading import read_layout, tidied
from ._building.discipline import BUILDING
from ._discipline import Contribution, Discipline, Job
from ._doubts import doubted
from ._garbage import collecting_seldom
from ._hydraulic.discipline import HYDRAULIC
from ._line.discipline import LINE
from ._piles.discipline import PILES
from ._project.keys import typed_values
from ._project.layout import Elements, read_options, typed_layout
from ._project.loading import SUFFIX, load_project, project_beside, project_from
from ._project.schema import Project

Given = Path | Mapping[str, Any] | None  # the project: a file, its tables, or the usual file
DISCIPLINES = (BUILDING, PILES, HYDRAULIC, LINE)
_ABOUT_BRACING = {"layout.walls_assumed", "layout.walls_light", "layout.walls_masonry"}


@dataclass(frozen=True, eq=False)
class Opened:
    """A layout and its project, read and ready to be checked."""

    path: Path
    project_path: Path | None
    project_name: str  # for messages; empty when there is no project
    job: Job


def run(layout_path: Path, given: Given) -> Subject:
    with collecting_seldom():
        opened = open_job(layout_path, given)
        return subject_of(opened, contributions(opened))


def open_job(layout_path: Path, given: Given) -> Opened:
    project, project_path = _project(layout_path, given)
    name = project_path.name if project_path else "" if given is None else "project"
    options = read_options(project.layout, project.storey_heights_m)
    stage(message("progress.reading", file=layout_path.name))
    layout, original = _layout(layout_path, project, name, options)
    with _blamed_on(name):
        _require_known_waivers(project)
        tables = with_overrides(project.tables)
    folder = (project_path or layout_path).parent
    job = Job(layout, options, project, tables, original, layout_path.name, folder)
    return Opened(layout_path, project_path, name, job)


def asked_disciplines(project: Project) -> list[Discipline]:
    return [d for d in DISCIPLINES if project.model_fields_set & set(d.switches)]


def contributions(opened: Opened) -> list[Contribution]:
    """Once the project asks for any discipline, the others only show what they found."""
    job = opened.job
    asked = asked_disciplines(job.project)
    stage(message("progress.checking", file=job.file))
    parts = []
    for discipline in DISCIPLINES:
        with _blamed_on(opened.project_name or job.file):
            part = doubted(discipline, job)
        if asked and discipline not in asked and part.checks:
            declined = any(d.declines and d.scope == discipline.name for d in job.layout.doubts)
            offer = (
                () if declined else (warning("project.not_asked", table=discipline.switches[0]),)
            )
            part = Contribution(part.elements, findings=offer, member_of=part.member_of)
        parts.append(part)
    if job.original is None and not any(part.elements for part in parts):
        raise InputError("project.no_elements", file=job.file)
    return parts


def subject_of(opened: Opened, parts: Sequence[Contribution]) -> Subject:
    layout, project = opened.job.layout, opened.job.project
    checks = waive((check for part in parts for check in part.checks), project.waive)
    elements = tuple(element for part in parts for element in part.elements)
    findings = [
        *_relevant_findings(opened.job),
        *(finding for part in parts for finding in part.findings),
    ]
    if not elements:
        findings.append(warning("layout.nothing_found"))
    findings += _about_project(project, opened.project_name, opened.path, checks)
    with opened.path.open("rb") as stream:
        sha256 = hashlib.file_digest(stream, "sha256").hexdigest()
    results = Results(
        source=Source(opened.path.name, sha256, layout.unit_m),
        storeys=tuple(Level(storey.name, storey.elevation_m) for storey in layout.storeys),
        elements=elements,
        checks=checks,
        findings=tuple(sorted(findings, key=lambda finding: finding.level != "warning")),
        plans=overlaid(
            [plan for part in parts for plan in part.plans], [s.name for s in layout.storeys]
        ),
        charts=tuple(chart for part in parts for chart in part.charts),
        schedules=tuple(schedule for part in parts for schedule in part.schedules),
        inputs=typed_values(project),
    )
    read = (opened.path, opened.project_path, *(path for part in parts for path in part.files))
    return Subject(
        stem_of(opened.path),
        results,
        layout,
        opened.job.original,
        member_of={name: member for part in parts for name, member in part.member_of.items()},
        products=tuple(product for part in parts for product in part.products),
        style=Style(**project.report.model_dump()),
        files=tuple(dict.fromkeys(path for path in read if path)),
    )


def _relevant_findings(job: Job) -> list[Finding]:
    """What the readers say of a discipline that the project does not ask for is only a note."""
    asked = {discipline.name for discipline in asked_disciplines(job.project)}
    idle = {d.message.key for d in job.layout.doubts if d.scope not in (*asked, "everything")}
    if BUILDING.name not in asked:
        idle |= _ABOUT_BRACING
    return [
        replace(finding, level="info") if asked and finding.message.key in idle else finding
        for finding in job.layout.findings
    ]


@contextmanager
def _blamed_on(file: str) -> Iterator[None]:
    """Name the project file in an error about a value, unless the error names a file already."""
    try:
        yield
    except InputError as error:
        if "file" in dict(error.message.values):
            raise
        raise InputError("project.invalid", file=file, fault=error.message) from error


def stem_of(layout_path: Path) -> str:
    name = layout_path.name
    return name[: -len(SUFFIX)] if name.lower().endswith(SUFFIX) else layout_path.stem


def _is_project(path: Path) -> bool:
    return path.suffix.lower() == ".toml"


def _project(layout_path: Path, given: Given) -> tuple[Project, Path | None]:
    if _is_project(layout_path):
        if given is not None and given != layout_path:
            raise InputError("project.two_projects", file=layout_path.name)
        given = layout_path
    if isinstance(given, Mapping):
        return project_from(given, "project"), None
    path = given or project_beside(layout_path)
    return (load_project(path) if path else Project()), path


def _layout(
    path: Path, project: Project, project_file: str, options: ReadOptions
) -> tuple[Layout, Original | None]:
    if not _is_project(path):
        if project.elements != Elements():
            raise InputError("project.elements_with_drawing", file=project_file)
        return read_layout(path, options)
    return tidied(typed_layout(project.elements, options, path.name), path.name, options), None


def _require_known_waivers(project: Project) -> None:
    known = [check_id for discipline in DISCIPLINES for check_id in discipline.check_ids]
    for key in project.waive:
        if key.partition(":")[0] not in known:
            nearest = difflib.get_close_matches(key, known, n=1, cutoff=0)[0]
            raise InputError("project.unknown_key", key=f'waive."{key}"', nearest=nearest)


def _about_project(
    project: Project, file: str, layout_path: Path, checks: tuple[Check, ...]
) -> Iterator[Finding]:
    if not file:
        yield warning("project.none", file=layout_path.stem + SUFFIX)
    if project.tables:
        yield info("project.tables_replaced", names=sorted(project.tables))
    for key, reason in project.waive.items():
        waived = [check for check in checks if key in (check.id, f"{check.id}:{check.element}")]
        label = message(f"check.{key.partition(':')[0]}")
        if failing := [check.element for check in waived if check.status is Status.FAIL]:
            yield warning("project.waived_failure", check=label, names=failing, reason=reason)
        elif not waived:
            yield info("project.waiver_unused", key=key)
