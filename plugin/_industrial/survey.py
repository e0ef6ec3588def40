"""What a layout has of an industrial frame. This is all that a building without one pays for."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
import shapely

from ...common.errors import InputError
from ...common.messages import Finding, info, warning
from ...geometry.building import BuildingGeometry
from ...geometry.industrial.grid import column_grid, direction_of, grid_spans
from ...geometry.industrial.items import is_named
from ...geometry.industrial.panels import Brace, Panel, drawn_braces, find_panels, modelled_braces
from ...geometry.spans import Span
from .._building.assessing import diaphragms_of, free_movement
from .._discipline import Job

if TYPE_CHECKING:
    from ...geometry.ifc.solids import Solids


@dataclass(frozen=True, eq=False)
class Survey:
    job: Job
    geometry: BuildingGeometry  # with the girders that the grid implies
    panels: Sequence[Panel]
    ignored: Sequence[Panel]
    girder_axis: int
    girders_guessed: bool  # the axis, for want of drawn girders or a typed direction
    findings: Sequence[Finding]
    by_panels: bool  # the frame's checks take the place of the diaphragms' own

    @property
    def storey_names(self) -> tuple[str, ...]:
        return tuple(storey.name for storey in self.job.layout.storeys)


def survey(job: Job, geometry: BuildingGeometry) -> Survey:
    panels, ignored, findings = _panels(job)
    axis, guessed = job.project.girder_axis, False
    if axis is None and geometry.spans:
        axis = direction_of(geometry.spans)
    elif axis is None:
        tables = (job.project.equipment, job.project.bracing, job.project.discs)
        asked = job.layout.storeys and (panels or any(tables))
        axis, guessed = column_grid(job.layout, 0).likely_girders() if asked else 1, True
    if job.project.equipment is not None:
        implied = _implied_girders(job, geometry, axis)
        geometry = replace(geometry, spans=(*geometry.spans, *implied))
    by_panels = bool(panels) and not _walls_decide(job, geometry)
    return Survey(job, geometry, panels, ignored, axis, guessed, findings, by_panels)


def catalogue_of(job: Job) -> tuple[Path, ...]:
    table = job.project.bracing
    return (job.folder / table.catalogue.replace("\\", "/"),) if table and table.catalogue else ()


def model_of(job: Job) -> Any:
    return job.original.document if job.original and job.original.format == "ifc" else None


def solids_of(job: Job) -> "Solids":
    from ...geometry.ifc.solids import Solids
    from ...geometry.ifc.units import unit_size

    return Solids(job.file, job.layout.unit_m, unit_size(model_of(job), "PLANEANGLEUNIT"))


def typed_floors(job: Job, key: str, numbers: Sequence[int]) -> tuple[int, ...]:
    """A floor has the number of the storey that it closes."""
    if max(numbers) > (count := len(job.layout.storeys)):
        raise InputError("equipment.no_floor", key=key, number=max(numbers), count=count)
    return tuple(sorted({number - 1 for number in numbers}))


def _walls_decide(job: Job, geometry: BuildingGeometry) -> bool:
    """Diaphragms that hold the building alone keep their checks until the panels are asked for."""
    if job.project.bracing is not None or job.project.discs is not None or not geometry.diaphragms:
        return False
    return free_movement(geometry, diaphragms_of(geometry, job.project, job.tables)[0]) is None


def _implied_girders(job: Job, geometry: BuildingGeometry, axis: int) -> list[Span]:
    """Under each floor that has none drawn their way; equal storeys share theirs."""
    layout, alike = job.layout, dict[object, list[int]]()
    typed = job.project.girder_axis is not None
    girders = (span for span in geometry.spans if not typed or direction_of([span]) == axis)
    drawn = {storey for span in girders for storey in span.girder.storeys}
    for n, floor in enumerate(geometry.floors):
        if n not in drawn and not layout.storeys[n].attic:
            supports = (*layout.in_storey("column", n), *layout.in_storey("wall", n))
            alike.setdefault((supports, floor.plan.wkb), []).append(n)
    return [
        span
        for storeys in alike.values()
        for span in grid_spans(layout, storeys, geometry.floors[storeys[0]].plan, axis)
    ]


def _panels(job: Job) -> tuple[list[Panel], list[Panel], list[Finding]]:
    layout, typed = job.layout, job.project.bracing
    braces = drawn_braces(layout.drawn.get("bracing", ()), layout)
    if model := model_of(job):
        braces += modelled_braces(model, solids_of(job), layout)
    every = tuple(range(len(layout.storeys)))
    for n, ends_m in enumerate(typed.lines_m if typed else (), 1):
        line = shapely.LineString(layout.frame.from_world(np.array(ends_m)))
        if not line.length:
            raise InputError("bracing.no_length", key=f"bracing.lines_m[{n}]")
        braces.append(Brace(line, (f"lines_m[{n}]",), (), every))
    panels, stray = find_panels(braces, layout) if braces else ([], [])

    findings, ignore = [], typed.ignore if typed else ()
    found = [(p.source_ids, (p.id, *p.names)) for p in panels]
    found += [(brace.source_ids, brace.names) for brace in stray]
    for selector in ignore:
        if not any(is_named(ids, names, [selector]) for ids, names in found):
            raise InputError("bracing.no_match", key="bracing.ignore", name=selector)
    if ignored := [p for p in panels if is_named(p.source_ids, (p.id, *p.names), ignore)]:
        ids = (i for panel in ignored for i in panel.source_ids)
        findings.append(info("bracing.ignored", ids, names=[panel.id for panel in ignored]))
    if stray := [b for b in stray if b.sure and not is_named(b.source_ids, b.names, ignore)]:
        ids = (i for brace in stray for i in brace.source_ids)
        findings.append(warning("bracing.stray", ids, count=len(stray)))
    if typed is not None and not panels:
        findings.append(warning("bracing.none"))
    return [panel for panel in panels if panel not in ignored], ignored, findings
