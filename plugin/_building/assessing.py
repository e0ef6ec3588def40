"""Decide how far a building can be checked, and check it that far."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import zip_longest

from ...calc.diaphragms import catalogue
from ...calc.diaphragms.assessment import Assessment, assess, mechanism_checks
from ...calc.diaphragms.building import Building, Diaphragm, Loads, Piece
from ...calc.diaphragms.mechanism import find_mechanism
from ...calc.results import Check, withheld
from ...calc.tables import Tables
from ...common.messages import Coordinate, Message, message, warning
from ...geometry.building import BuildingGeometry
from .._project import building as typed
from .._project.schema import Project
from . import inputs
from .foundations import Foundations, foundations_of
from .shapes import has_undrawn_ducts, shape_of, storeys_of

BUILDING_ID = "B1"
_HUMID_FROM_PCT = 40.0
_SOFTEST_MASONRY = 1 / 30  # of concrete's modulus; a smaller utilisation holds for any masonry


def assess_building(
    geometry: BuildingGeometry, project: Project, tables: Tables
) -> tuple[Assessment, tuple[Diaphragm, ...]]:
    building = project.building or typed.Building()
    foundations = foundations_of(
        project.foundation, inputs.overrides_of(project, geometry), geometry
    )
    diaphragms, unshaped = diaphragms_of(geometry, project, tables, foundations.footing_of)
    missing = [*inputs.missing_building(building, geometry), *foundations.missing, *unshaped]
    loads = None if "building.storey_heights_m" in missing else inputs.loads_of(building, geometry)
    stopped = _stopped_early(geometry, project, diaphragms, loads, missing)
    if stopped is not None:
        return stopped, diaphragms
    assert loads is not None
    assessment = assess(building_of(geometry, project, loads, diaphragms, foundations), tables)
    findings = (
        *assessment.findings,
        *foundations.findings,
        *inputs.defaults_used(project, building),
    )
    checks = with_layout_limits(assessment.checks, geometry, project)
    return replace(assessment, checks=checks, findings=findings), diaphragms


def diaphragms_of(
    geometry: BuildingGeometry,
    project: Project,
    tables: Tables,
    footing_of: Sequence[int | None] = (),
) -> tuple[tuple[Diaphragm, ...], list[str]]:
    """In the method's terms, and the keys that their shapes still lack."""
    building, storeys = project.building or typed.Building(), geometry.layout.storeys
    diaphragms, missing = [], []
    for drawn, own, footing in zip_longest(
        geometry.diaphragms, inputs.overrides_of(project, geometry), footing_of
    ):
        vent_ratio = inputs.overlaid(project.precast, own.precast).vent_block_solid_ratio
        if vent_ratio is None and any(map(has_undrawn_ducts, drawn.pieces)):
            missing.append("precast.vent_block_solid_ratio")
        pieces = (
            Piece(p.storey, shape_of(p, storeys[p.storey].height_m, vent_ratio))
            for p in drawn.pieces
        )
        makeup = inputs.makeup_of(project, building, own, tables)
        diaphragms.append(Diaphragm(drawn.id, tuple(pieces), makeup, footing))
    return tuple(diaphragms), missing


def building_of(
    geometry: BuildingGeometry,
    project: Project,
    loads: Loads,
    diaphragms: Sequence[Diaphragm] = (),
    foundations: Foundations | None = None,
) -> Building:
    """Without `foundations` it stands on a rigid base."""
    building = project.building or typed.Building()
    overrides = inputs.overrides_of(project, geometry)
    attic_m = sum(storey.height_m for storey in geometry.layout.storeys if storey.attic)
    return Building(
        id=BUILDING_ID,
        storeys=storeys_of(geometry, [own.load_area_m2 for own in overrides]),
        diaphragms=tuple(diaphragms),
        loads=loads,
        site=inputs.site_of(project.site),
        missing_site=tuple(inputs.missing_site(project)),
        ground_m=inputs.ground_m(project.site, geometry),
        parapet_m=building.parapet_m + attic_m,
        humid=building.humidity_pct >= _HUMID_FROM_PCT,
        fixing=building.partitions,
        footings=foundations.footings if foundations else (),
        soil=foundations.soil if foundations else None,
        creep_in_critical_weight=building.creep_in_critical_weight,
        frequencies_Hz=building.frequencies_Hz,
    )


def with_layout_limits(
    checks: Sequence[Check], geometry: BuildingGeometry, project: Project
) -> list[Check]:
    """What the method cannot know: that a wall is not concrete, or that something was not read."""
    of_masonry = {d.id for d in geometry.diaphragms if any(wall.masonry for wall in d.members)}
    limited = [
        replace(check, limit=message("limit.masonry")) if check.element in of_masonry else check
        for check in checks
    ]
    if names := _taken_as_concrete(of_masonry, geometry, project):
        limit = message("limit.masonry_modulus", names=names)
        limited = [
            withheld([check], missing=["building.wall_modulus_MPa"], limit=limit)[0]
            if check.element == BUILDING_ID
            and not check.rule
            and (check.utilisation or 0.0) > _SOFTEST_MASONRY
            else check
            for check in limited
        ]
    # A lost slab is lost weight, and a lost wall moves the bending centre.
    if unread := geometry.layout.unread:
        return withheld(limited, limit=message("limit.unread", ids=unread))
    return limited


def _taken_as_concrete(names: set[str], geometry: BuildingGeometry, project: Project) -> list[str]:
    """Those of some diaphragms that have no modulus of their own."""
    if project.building and project.building.wall_modulus_MPa:
        return []
    pairs = zip(geometry.diaphragms, inputs.overrides_of(project, geometry), strict=True)
    return [drawn.id for drawn, own in pairs if drawn.id in names and not own.wall_modulus_MPa]


def _stopped_early(
    geometry: BuildingGeometry,
    project: Project,
    diaphragms: Sequence[Diaphragm],
    loads: Loads | None,
    missing: list[str],
) -> Assessment | None:
    """The result for floors that are not one block, a mechanism, or missing keys."""
    limit, free = floor_limit(geometry), free_movement(geometry, diaphragms)
    if free and not limit and project.building is not None:
        weight_kN = weight_of_kN(geometry, loads) if loads else 0.0
        checks = mechanism_checks(BUILDING_ID, diaphragms, free, weight_kN=weight_kN)
        return Assessment(checks, [warning("text.plain", text=free)])
    if not (limit or missing):
        return None
    whole, *others = catalogue.blanks(BUILDING_ID, diaphragms)
    checks = [whole, *withheld(others, missing=inputs.missing_site(project))]
    findings = [warning("text.plain", text=free)] if free and not limit else []
    return Assessment(withheld(checks, missing=missing, limit=limit), findings)


def weight_of_kN(geometry: BuildingGeometry, loads: Loads) -> float:
    return sum(
        floor.plan.area * (long_kPa + short_kPa)
        for floor, long_kPa, short_kPa in zip(
            geometry.floors, loads.long_kPa, loads.short_kPa, strict=False
        )
    )


def floor_limit(geometry: BuildingGeometry) -> Message | None:
    for storey, floor in zip(geometry.braced, geometry.floors, strict=False):
        if floor.blocks > 1:
            return message("limit.several_blocks", storey=storey.name, count=floor.blocks)
        if floor.plan.is_empty:
            return message("limit.no_floor", storey=storey.name)
    return None


def free_movement(geometry: BuildingGeometry, diaphragms: Sequence[Diaphragm]) -> Message | None:
    """In the lowest storey that has one, and in the source's world axes."""
    frame = geometry.layout.frame
    for number, storey in enumerate(geometry.braced):
        found = find_mechanism(p.shape for d in diaphragms for p in d.pieces if p.storey == number)
        if found is None:
            continue
        if found.kind == "twist":
            x_m, y_m = map(Coordinate, frame.world_point(found.pivot_m))
            return message("mechanism.twist", storey=storey.name, x=x_m, y=y_m)
        if found.kind == "sway":
            angle_deg = round(math.degrees(found.angle_rad + frame.angle_rad), 1) % 180
            along = {0.0: "mechanism.along_x", 90.0: "mechanism.along_y"}.get(
                angle_deg, "mechanism.at_angle"
            )
            return message(
                "mechanism.sway", storey=storey.name, direction=message(along, angle=angle_deg)
            )
        return message("mechanism.no_walls", storey=storey.name)
    return None
