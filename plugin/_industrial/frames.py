"""Decide how far a braced frame can be checked, and check it that far."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import combinations, compress

from ...calc.diaphragms import catalogue as diaphragm_checks
from ...calc.diaphragms.analysis import STOREY_MODEL
from ...calc.industrial import catalogue
from ...calc.industrial.frames import layout_rules
from ...calc.industrial.frames.assessment import Assessment, assess
from ...calc.industrial.frames.layout_rules import Grid, Placed
from ...calc.industrial.frames.shares import free_movement
from ...calc.results import Check, Estimate, withheld
from ...calc.working import Sheet
from ...common.errors import OutOfScope
from ...common.messages import Finding, Message, info, message, warning
from ...geometry.shapes import centre_of
from ...geometry.spans import merged_places
from .._building import inputs
from .._building.assessing import (
    BUILDING_ID,
    diaphragms_of,
    floor_limit,
    weight_of_kN,
    with_layout_limits,
)
from .._project import building as tables
from .._project import industrial as typed
from .panel_types import Typed, typed_of
from .supports import Assembly, assemble, missing_site, placed_of
from .survey import Survey

_SKEWEST_DEG = 2.0
SERIES_SPAN_M = 6.0


@dataclass(frozen=True, eq=False)
class Braced:
    """A building's supports, and what could be found for them."""

    known: Typed
    placed: Sequence[Placed]
    assembly: Assembly
    assessment: Assessment


def brace(found: Survey) -> Braced:
    table = found.job.project.bracing
    known, placed = typed_of(found, table or typed.Bracing()), placed_of(found)
    limit = floor_limit(found.geometry) or _skew(found)
    free = free_movement([p.direction for p in placed], [p.at_m for p in placed])
    if free and not limit:
        limit = message(f"industrial.free_{free}")
        return Braced(known, placed, Assembly(limit=limit), _mechanism(found, placed, limit))
    try:
        made = Assembly(limit=limit) if limit else assemble(found, known, placed)
    except OutOfScope as error:
        made = Assembly(limit=error.message)
    made.limit = made.limit or _outside_the_series(found)
    if made.frame is None:
        assessment = Assessment(_blanks(placed))
    else:
        assessment = assess(made.frame, made.exposure, found.job.tables)
    whole, *others = assessment.checks
    checks = [whole, *withheld(others, missing=missing_site(found))]
    checks = withheld(checks, missing=made.missing, limit=made.limit)
    made.missing += missing_site(found)
    return Braced(known, placed, made, replace(assessment, checks=checks))


def frame_checks(found: Survey, braced: Braced) -> list[Check]:
    """Without their table the panels get no verdict at all, only the keys to type."""
    whole, *others = braced.assessment.checks
    if found.job.project.bracing is None:
        asked = [*braced.assembly.missing, "bracing.types"]
        return withheld(_blanks(braced.placed), missing=asked, limit=braced.assembly.limit)
    grid, sheet = grid_of(found), Sheet(found.job.tables)
    count = layout_rules.panel_count(BUILDING_ID, braced.placed, grid)
    rules = [count, layout_rules.edge_distance(sheet, BUILDING_ID, braced.placed, grid)]
    if limit := floor_limit(found.geometry) or _skew(found):
        rules = [replace(check, estimates=(), steps=(), limit=limit) for check in rules]
    checks = [whole, *rules, *others, *_unreached(found)]
    return with_layout_limits(checks, found.geometry, found.job.project)


def frame_findings(found: Survey, braced: Braced) -> Iterator[Finding]:
    project, made = found.job.project, braced.assembly
    if project.bracing is None:
        yield warning("bracing.no_table", names=[panel.id for panel in found.panels])
        return
    yield from braced.assessment.findings
    yield from layout_rules.placing_cautions(Sheet(found.job.tables), braced.placed, grid_of(found))
    if made.computed:
        yield warning("bracing.computed", names=made.computed)
    typed_panels = (panel for panel in found.panels if panel.id not in made.computed)
    if odd := [p.id for p in typed_panels if abs(p.span_m - SERIES_SPAN_M) > 0.1]:
        yield warning("bracing.other_span", names=odd)
    if made.frame is not None:
        if made.rigid_base:
            yield info("default.rigid_base")
        if project.bracing.series_wind:
            yield warning("bracing.series_wind")
        if found.geometry.diaphragms:
            yield warning("bracing.mixed", names=[drawn.id for drawn in found.geometry.diaphragms])
        unused = ("default.humidity_pct", "default.partitions")
        defaults = inputs.defaults_used(project, project.building or tables.Building())
        yield from (finding for finding in defaults if finding.message.key not in unused)


def grid_of(found: Survey) -> Grid:
    centres_m = [centre_of(column.plan) for column in found.job.layout.in_storey("column", 0)]
    centres_m += [end_m for panel in found.panels for end_m in panel.ends_m]
    xs, ys = (merged_places(places_m, 0.5) for places_m in zip(*centres_m, strict=True))
    return Grid((xs, ys), found.girder_axis)


def _unreached(found: Survey) -> list[Check]:
    """The diaphragms' own checks, where bars or joints are typed for them: a type is no answer."""
    project, geometry = found.job.project, found.geometry
    asked = [
        any(t.reinforcement.model_fields_set or t.precast.model_fields_set for t in (project, own))
        for own in inputs.overrides_of(project, geometry)
    ]
    diaphragms = compress(diaphragms_of(geometry, project, found.job.tables)[0], asked)
    own = (c for c in diaphragm_checks.blanks(BUILDING_ID, diaphragms) if c.element != BUILDING_ID)
    return withheld(own, limit=message("limit.among_panels"))


def _blanks(placed: Sequence[Placed]) -> list[Check]:
    checks = [catalogue.blank(i, BUILDING_ID) for i in (catalogue.STABILITY, catalogue.EDGE_DRIFT)]
    for name, diaphragm in {one.id: one.diaphragm for one in placed}.items():
        ids = (
            catalogue.PANEL_CAPACITY,
            catalogue.DRIFT,
            *([] if diaphragm else [catalogue.UPLIFT]),
        )
        checks += [catalogue.blank(check_id, name) for check_id in ids]
    return checks


def _mechanism(found: Survey, placed: Sequence[Placed], movement: Message) -> Assessment:
    """It has no critical weight at all, and nothing else can be computed for it."""
    keys = found.job.project.building or tables.Building()
    loads = (
        inputs.loads_of(keys, found.geometry)
        if found.geometry.layout.own_storeys or keys.storey_heights_m
        else None
    )
    weight_kN = weight_of_kN(found.geometry, loads) if loads else 0.0
    whole, *others = _blanks(placed)
    whole = replace(whole, estimates=(Estimate(STOREY_MODEL, weight_kN, 0.0, "kN", movement),))
    checks = [whole, *withheld(others, limit=message("limit.unstable"))]
    return Assessment(checks, [warning("text.plain", text=movement)])


def _skew(found: Survey) -> Message | None:
    skew = next((panel for panel in found.panels if panel.skew_deg > _SKEWEST_DEG), None)
    return message("limit.skew_support", name=skew.id) if skew else None


def _outside_the_series(found: Survey) -> Message | None:
    """Clauses 1.7 and 1.8. The figures are still given, and a failure among them stands."""
    for panel in found.panels:
        if panel.storeys[: len(found.geometry.braced)] != tuple(range(len(found.geometry.braced))):
            return message("limit.changing_support", name=panel.id)
    members = [(panel.id, set(panel.columns)) for panel in found.panels]
    members += [(drawn.id, set(drawn.members)) for drawn in found.geometry.diaphragms]
    for (first, own), (second, others) in combinations(members, 2):
        if own & others:
            return message("limit.shared_column", first=first, second=second)
    return None
