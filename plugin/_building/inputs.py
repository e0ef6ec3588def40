"""The project file's values for the method, and the keys that are still wanted."""

from collections.abc import Iterator, Sequence
from typing import TypeVar

import numpy as np

from ...calc import materials
from ...calc.diaphragms.building import ColumnBars, Loads, Makeup, WallBars
from ...calc.tables import Tables
from ...calc.units import KPA_PER_MPA
from ...calc.wind.model import Site
from ...calc.working import Sheet
from ...common.errors import InputError
from ...common.messages import Finding, info
from ...geometry.building import BuildingGeometry
from .._project import building as tables
from .._project.schema import Project
from .._project.values import Section

S = TypeVar("S", bound=Section)
_SITE_KEYS = ("wind_code", "wind_region", "terrain")
_BUILDING_KEYS = ("construction", "concrete", "floor_long_kPa", "floor_short_kPa")
_DEFAULTED_KEYS = ("humidity_pct", "normative_ratio", "partitions", "parapet_m")


def missing_site(project: Project) -> list[str]:
    return [f"site.{key}" for key in _SITE_KEYS if getattr(project.site, key) is None]


def missing_building(building: tables.Building, geometry: BuildingGeometry) -> list[str]:
    has_heights = geometry.layout.own_storeys or building.storey_heights_m
    keys = [] if has_heights else ["storey_heights_m"]
    return [
        f"building.{key}"
        for key in keys + [k for k in _BUILDING_KEYS if getattr(building, k) is None]
    ]


def site_of(site: tables.Site) -> Site | None:
    if site.wind_code is None or site.wind_region is None or site.terrain is None:
        return None
    return Site(
        site.wind_code,
        site.wind_region,
        site.terrain,
        site.always_dynamic,
        site.power_law,
        site.log_decrement,
    )


def overrides_of(project: Project, geometry: BuildingGeometry) -> list[tables.Diaphragm]:
    """By diaphragm. A table is named by its id, or by a source id of one of its walls."""
    found: dict[str, tables.Diaphragm] = {}
    for name, override in project.diaphragms.items():
        named = [d.id for d in geometry.diaphragms if d.id == name.upper()]
        named = named or [
            d.id for d in geometry.diaphragms if any(name in m.source_ids for m in d.members)
        ]
        if len(named) != 1 or named[0] in found:
            raise InputError(
                "project.no_diaphragm", name=name, known=[d.id for d in geometry.diaphragms]
            )
        found[named[0]] = override
    return [found.get(diaphragm.id, tables.Diaphragm()) for diaphragm in geometry.diaphragms]


def typed_areas_m2(project: Project, geometry: BuildingGeometry) -> dict[str, float]:
    """The load areas that replace the measured ones, by diaphragm."""
    pairs = zip(geometry.diaphragms, overrides_of(project, geometry), strict=True)
    return {drawn.id: own.load_area_m2 for drawn, own in pairs if own.load_area_m2}


def makeup_of(
    project: Project, building: tables.Building, own: tables.Diaphragm, known: Tables
) -> Makeup | None:
    construction, concrete = (
        own.construction or building.construction,
        own.concrete or building.concrete,
    )
    if construction is None or concrete is None:
        return None
    bars, joints = (
        overlaid(project.reinforcement, own.reinforcement),
        overlaid(project.precast, own.precast),
    )
    modulus_MPa = own.wall_modulus_MPa or building.wall_modulus_MPa
    column_concrete = own.column_concrete or building.column_concrete or concrete
    # An unknown class is refused here, whether or not a check comes to need it.
    for grade in (concrete, column_concrete):
        materials.concrete_strength_kPa(Sheet(known), grade)
    if bars.steel:
        materials.steel_modulus_kPa(Sheet(known), bars.steel)
    return Makeup(
        precast=construction == "precast",
        concrete=concrete,
        column_concrete=column_concrete,
        wall_modulus_kPa=modulus_MPa * KPA_PER_MPA if modulus_MPa else None,
        steel=bars.steel,
        column_bars=ColumnBars(**dict(bars.columns)) if bars.columns else None,
        wall_bars=WallBars(**dict(bars.walls)) if bars.walls else None,
        mortar_grade=joints.mortar_grade,
        vertical_connectors_kN=joints.vertical_connectors_kN,
        horizontal_connectors_kN=joints.horizontal_connectors_kN,
        joint_relief=joints.joint_relief,
    )


def overlaid(general: S, particular: S) -> S:
    return general.model_copy(
        update={key: getattr(particular, key) for key in particular.model_fields_set}
    )


def loads_of(building: tables.Building, geometry: BuildingGeometry) -> Loads | None:
    """An attic's roof weighs on the floor under it, but is not counted on to hold walls down."""
    if building.floor_long_kPa is None or building.floor_short_kPa is None:
        return None
    count, braced = len(geometry.floors), len(geometry.braced)
    areas_m2 = [floor.plan.area for floor in geometry.floors]

    def per_floor(
        key: str, values: Sequence[float], *, with_attic: bool = True
    ) -> tuple[float, ...]:
        if len(values) not in (1, count):
            raise InputError(
                "project.per_floor", key=f"building.{key}", given=len(values), count=count
            )
        loads_kPa = np.resize(values, count)
        if braced < count and with_attic and areas_m2[-2]:
            loads_kPa[-2] += loads_kPa[-1] * areas_m2[-1] / areas_m2[-2]
        return tuple(loads_kPa[:braced].tolist())

    long_kPa, permanent_kPa = per_floor("floor_long_kPa", building.floor_long_kPa), None
    if building.floor_permanent_kPa is not None:
        permanent_kPa = per_floor(
            "floor_permanent_kPa", building.floor_permanent_kPa, with_attic=False
        )
        if any(permanent > long for permanent, long in zip(permanent_kPa, long_kPa, strict=True)):
            raise InputError("project.permanent_over_long")
    short_kPa = per_floor("floor_short_kPa", building.floor_short_kPa)
    return Loads(
        long_kPa, short_kPa, building.normative_ratio, permanent_kPa, building.roof_uplift_kPa
    )


def ground_m(site: tables.Site, geometry: BuildingGeometry) -> float:
    """Above the foundation."""
    base_m = geometry.layout.storeys[0].elevation_m
    top_m = geometry.braced[-1].top_m
    if site.ground_level_m is not None and site.ground_level_m >= top_m:
        raise InputError("project.ground_too_high", ground=site.ground_level_m, top=top_m)
    return 0.0 if site.ground_level_m is None else site.ground_level_m - base_m


def defaults_used(project: Project, building: tables.Building) -> Iterator[Finding]:
    for key in _DEFAULTED_KEYS:
        if key not in building.model_fields_set:
            yield info(f"default.{key}", value=getattr(building, key))
    if project.site.ground_level_m is None:
        yield info("default.ground_level_m")
