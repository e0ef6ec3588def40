"""From a layout and a project to the results for hydraulic concrete."""

from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

import shapely
from shapely.geometry.base import BaseGeometry

from ...calc.figures import Chart, Mark
from ...calc.hydraulic.charts import section_charts, thermal_charts
from ...calc.results import worst_first
from ...common.entries import Entry
from ...common.messages import Finding, Message, warning
from ...common.progress import counted
from ...geometry.products import Product
from ...geometry.shapes import centre_of
from .._discipline import Contribution, Job
from .assessing import Assessed, assess_section
from .elements import advised, compressed_zone, element_of, products_of, steel_schedules
from .entries import section_entries, shared_entries
from .finding import found_sections
from .forces import table_rows
from .plans import frames_of, marks_of, plan_of, shown_bars, text_height_m

_MOST_CHARTED = 12


def assess_sections(job: Job) -> tuple[list[Assessed], list[Finding]]:
    sections, findings = found_sections(job)
    table = job.project.hydraulic.force_table if job.project.hydraulic else None
    rows, about_table = (
        table_rows(job.folder / table.file, table, sections) if table and sections else ({}, [])
    )
    every = [assess_section(job, found, rows.get(found.id)) for found in counted(sections)]
    return every, [*findings, *about_table]


def contribution(job: Job) -> Contribution:
    every, findings = assess_sections(job)
    if not every:
        asked = job.project.hydraulic is not None
        return Contribution(
            findings=(warning("section.none_found"),) * asked,
            entries=shared_entries(wall=False) * asked,
        )
    cuts = [assessed.found.cut for assessed in every]
    text_m, elements, marks, products = text_height_m(cuts), [], list[Mark](), list[Product]()
    for assessed, frame in zip(every, frames_of(cuts, _occupied(job, every)), strict=True):
        cut, zone = assessed.found.cut, compressed_zone(assessed, job.tables)
        position_m = cut.position_m if cut.source_ids else frame.world_point(centre_of(cut.outline))
        elements.append(element_of(assessed, position_m, zone))
        marks += marks_of(assessed, frame, zone, text_m)
        products += products_of(assessed, frame, shown_bars(assessed, frame))
    return Contribution(
        elements=tuple(elements),
        checks=tuple(check for assessed in every for check in advised(assessed)),
        findings=tuple(
            _gathered([*findings, *(f for assessed in every for f in assessed.findings)])
        ),
        plans=(plan_of(marks, text_m),),
        charts=tuple(_charts(job, every)),
        schedules=steel_schedules(every),
        products=tuple(products),
        entries=tuple(_entries(every)),
        files=tuple(_files(job, every)),
    )


def _occupied(job: Job, every: Sequence[Assessed]) -> BaseGeometry:
    """What is already on the drawing, in the world."""
    shapes = [
        shapely.transform(m.plan.envelope, job.layout.frame.to_world) for m in job.layout.members
    ]
    cuts = [assessed.found.cut for assessed in every]
    shapes += [shapely.transform(cut.outline, cut.frame.to_world) for cut in cuts if cut.frame]
    shapes += [shapely.Point(cut.position_m) for cut in cuts if cut.source_ids]
    return shapely.GeometryCollection(shapes)


def _gathered(findings: Iterable[Finding]) -> Iterator[Finding]:
    """What is said of each of several sections is said once, of them all."""
    groups: dict[object, list[Finding]] = {}
    for finding in findings:
        listed = [name for name, _ in finding.message.values] == ["names"]
        groups.setdefault(finding.message.key if listed else finding.message, []).append(finding)
    for key, (first, *others) in groups.items():
        ids = tuple(sorted({i for finding in (first, *others) for i in finding.source_ids}))
        if isinstance(key, str):
            names = tuple(dict.fromkeys(name for f in (first, *others) for name in _names(f)))
            yield Finding(first.level, Message(key, (("names", names),)), ids)
        else:
            yield Finding(first.level, first.message, ids)


def _names(finding: Finding) -> tuple[object, ...]:
    ((_, names),) = finding.message.values
    return names if isinstance(names, tuple) else (names,)


def _charts(job: Job, every: Sequence[Assessed]) -> Iterator[Chart]:
    """Of the sections that fare worst."""
    computed = [check for assessed in every for check in assessed.checks if check.estimates]
    charted = list(dict.fromkeys(check.element for check in worst_first(computed)))[:_MOST_CHARTED]
    for assessed in (assessed for assessed in every if assessed.found.id in charted):
        for part in assessed.parts:
            yield from section_charts(part, job.tables, assessed.found.id)
        if assessed.thermal is not None:
            yield from thermal_charts(assessed.thermal, assessed.found.id)


def _entries(every: Sequence[Assessed]) -> Iterator[Entry]:
    cuts = [assessed.found.cut for assessed in every]
    yield from shared_entries(wall=any(cut.form == "wall" and not cut.discs for cut in cuts))
    for assessed in every:
        cut, member = assessed.found.cut, assessed.member
        keys = ["forces", *["member", "span_m"] * (cut.form is None)]
        if member is not None:
            keys += (
                ["hoops"] if member.section.profile.bore_m else ["stirrups"] * (not member.is_strip)
            )
            keys += ["lining_strength_MPa"] * member.section.lined
        yield from section_entries(assessed.found.key, *keys)


def _files(job: Job, every: Sequence[Assessed]) -> Iterator[Path]:
    if job.project.hydraulic and job.project.hydraulic.force_table:
        yield job.folder / job.project.hydraulic.force_table.file
    lifts = (assessed.found.keys.lift for assessed in every)
    yield from (job.folder / lift.history for lift in lifts if lift and lift.history)
