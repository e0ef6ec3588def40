"""One run: read the layout and the project, let each discipline check, and gather the results."""

import difflib
import hashlib
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from ..calc.results import Check, Level, Results, Source, Status, waive
from ..calc.tables import with_overrides
from ..common.errors import InputError
from ..common.messages import Finding, info, message, warning
from ..exporters.subject import Subject
from ..geometry.model import Layout, Original
from ..geometry.options import ReadOptions
from ..geometry.reading import read_layout, tidied
from ._building.discipline import BUILDING
from ._discipline import Job
from ._project.layout import Elements, read_options, typed_layout
from ._project.loading import SUFFIX, load_project, project_beside, project_from
from ._project.schema import Project

DISCIPLINES = (BUILDING,)


def run(layout_path: Path, given: Path | Mapping[str, Any] | None) -> Subject:
    project, project_file = _project(layout_path, given)
    options = read_options(project.layout, project.storey_heights_m)
    layout, original = _layout(layout_path, project, project_file, options)
    try:
        _require_known_waivers(project)
        job = Job(layout, options, project, with_overrides(project.tables))
        parts = [discipline.contribute(job) for discipline in DISCIPLINES]
    except InputError as error:  # a value that does not fit this layout
        raise InputError("project.invalid", file=project_file, fault=error.message) from error

    checks = waive((check for part in parts for check in part.checks), project.waive)
    findings = [*layout.findings, *(finding for part in parts for finding in part.findings)]
    findings += _about_project(project, project_file, layout_path, checks)
    with layout_path.open("rb") as stream:
        sha256 = hashlib.file_digest(stream, "sha256").hexdigest()
    results = Results(
        source=Source(layout_path.name, sha256, layout.unit_m),
        storeys=tuple(Level(storey.name, storey.elevation_m) for storey in layout.storeys),
        elements=tuple(element for part in parts for element in part.elements),
        checks=checks,
        findings=tuple(sorted(findings, key=lambda finding: finding.level != "warning")),
        plans=tuple(plan for part in parts for plan in part.plans),
        charts=tuple(chart for part in parts for chart in part.charts),
    )
    member_of = {name: member for part in parts for name, member in part.member_of.items()}
    return Subject(stem_of(layout_path), results, layout, original, member_of)


def stem_of(layout_path: Path) -> str:
    name = layout_path.name
    return name[: -len(SUFFIX)] if name.lower().endswith(SUFFIX) else layout_path.stem


def _is_project(path: Path) -> bool:
    return path.suffix.lower() == ".toml"


def _project(layout_path: Path, given: Path | Mapping[str, Any] | None) -> tuple[Project, str]:
    """The project and its name for messages; the name is empty when there is none."""
    if _is_project(layout_path):
        if given is not None and given != layout_path:
            raise InputError("project.two_projects", file=layout_path.name)
        given = layout_path
    if isinstance(given, Mapping):
        return project_from(given, "project"), "project"
    path = given or project_beside(layout_path)
    return (load_project(path), path.name) if path else (Project(), "")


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
