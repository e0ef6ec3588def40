"""From panels and diaphragms in a layout to the frame that the method takes."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np
from shapely.geometry.base import BaseGeometry

from ...calc import materials
from ...calc.diaphragms.building import Building
from ...calc.diaphragms.members import bare_section, structure_of
from ...calc.industrial.frames.analysis import Exposure
from ...calc.industrial.frames.layout_rules import Placed
from ...calc.industrial.frames.loads import FloorLoads, vertical_loads
from ...calc.industrial.frames.model import BracedFrame, Columns, PanelType, Support, X, Y
from ...calc.plane import region
from ...calc.working import Sheet, Working
from ...common.messages import Message, message
from ...common.types import Array, as_point
from ...geometry.industrial.panels import Panel
from ...geometry.model import Member
from ...geometry.shapes import centre_of, points_of, rings_of, united
from .._building import inputs
from .._building.assessing import BUILDING_ID, building_of, diaphragms_of
from .._building.shapes import shape_of
from .._project import building as tables
from .._project import industrial as typed
from . import panel_types
from .bases import Ground, ground_of
from .panel_types import Typed
from .survey import Survey

_WEAK = 0.03  # of a diaphragm's larger stiffness: across a plane wall
_ALIKE = 0.1


@dataclass(eq=False)
class Assembly:
    """The frame, or else what keeps it from being built."""

    frame: BracedFrame | None = None
    exposure: Exposure | None = None
    missing: list[str] = field(default_factory=list)
    limit: Message | None = None
    computed: list[str] = field(default_factory=list)  # panels whose stiffness is not typed
    rigid_base: bool = False
    further: list[Support] = field(default_factory=list)  # that a search may add


def placed_of(found: Survey) -> list[Placed]:
    """Every support by its geometry alone; a diaphragm once for each direction that it resists."""
    placed = [Placed(p.id, p.direction, p.centre_m, p.span_m) for p in found.panels]
    height_m = found.job.layout.storeys[0].height_m
    for drawn in found.geometry.diaphragms:
        sections = [bare_section(shape_of(p, height_m)) for p in drawn.pieces if not p.storey]
        stiffness = np.sum([np.diag(section.bending_kNm2) for section in sections], axis=0)
        largest = max(sections, key=lambda section: float(np.trace(section.bending_kNm2)))
        sizes_m = np.ptp(points_of(drawn.base), axis=0).tolist()
        placed += [
            Placed(drawn.id, d, as_point(largest.shear_centre_m), sizes_m[d], diaphragm=True)
            for d in (X, Y)
            if stiffness[d] >= _WEAK * stiffness.max()
        ]
    return placed


def assemble(
    found: Survey,
    known: Typed,
    placed: Sequence[Placed],
    further: Mapping[Panel, BaseGeometry | None] | None = None,
) -> Assembly:
    """Raises OutOfScope for a diaphragm whose stiffness its own method cannot give.

    `further` panels are not part of the frame; each may come with a footing that is not drawn.
    """
    further = further or {}
    job, geometry = found.job, found.geometry
    table, keys = job.project.bracing or typed.Bracing(), job.project.building or tables.Building()
    diaphragms, missing = diaphragms_of(geometry, job.project, job.tables)
    missing += _missing_keys(found, known, keys, [*found.panels, *further])
    if missing:
        return Assembly(missing=missing)
    loads = inputs.loads_of(keys, geometry)
    assert loads is not None
    building = building_of(geometry, job.project, loads, diaphragms)
    greatest_kPa = np.add(loads.long_kPa, loads.short_kPa)
    suction_kPa = (loads.roof_uplift_kPa or 0.0) * Sheet(job.tables).constant("wind.load_factor")
    floors = tuple(storey.floor for storey in building.storeys)
    columns = _columns(found, greatest_kPa)
    ground = ground_of(found, known)
    footings = {frozenset(panel.columns): plan for panel, plan in further.items() if plan}
    builder = _Builder(
        found,
        known,
        building,
        FloorLoads(greatest_kPa.tolist(), loads.permanent_kPa or loads.long_kPa, suction_kPa),
        replace(ground, footings=ground.footings | footings),
        tuple(round(storey.height_m, 6) for storey in geometry.braced),
        Assembly(),
    )
    supports = [builder.panel(panel) for panel in found.panels]
    supports += builder.diaphragms([p for p in placed if p.diaphragm])
    made = builder.made
    made.further = [builder.panel(panel) for panel in further]
    made.rigid_base = not builder.ground.soft
    if not made.missing:
        made.frame = BracedFrame(
            BUILDING_ID,
            builder.heights_m,
            tuple(supports),
            columns,
            floors,
            tuple((greatest_kPa * [floor.plan.area_m2 for floor in floors]).tolist()),
            loads.normative_ratio,
            table.foundation_depth_m,
            table.amplify_vertical,
        )
        made.exposure = _exposure(found, building, by_series=table.series_wind)
    return made


def missing_site(found: Survey) -> list[str]:
    """The series' own wind needs no code."""
    project = found.job.project
    by_series = project.bracing is not None and project.bracing.series_wind
    return [k for k in inputs.missing_site(project) if not (by_series and k == "site.wind_code")]


def _exposure(found: Survey, building: Building, *, by_series: bool) -> Exposure | None:
    site = found.job.project.site
    site = site.model_copy(update={"wind_code": "snip-85"}) if by_series else site
    known = inputs.site_of(site)
    if known is None:
        return None
    return Exposure(
        known, by_series, building.ground_m, building.parapet_m, building.frequencies_Hz
    )


def _missing_keys(
    found: Survey, known: Typed, keys: tables.Building, panels: Sequence[Panel]
) -> Iterator[str]:
    for key in inputs.missing_building(keys, found.geometry):
        if found.geometry.diaphragms or key not in ("building.construction", "building.concrete"):
            yield key
    if panels and keys.floor_permanent_kPa is None:
        yield "building.floor_permanent_kPa"
    for panel in panels:
        if name := panel_types.type_name(known, panel.id, panel.names):
            yield from panel_types.missing_stiffness(found.job, name, known.types[name], panel)
        else:
            yield f"bracing.panels.{panel.id}.type" if known.types else "bracing.types"


def _columns(found: Survey, greatest_kPa: Array) -> Columns:
    job, areas = found.job, found.geometry.load_areas
    columns = job.layout.in_storey("column", 0)
    braced = {column for panel in found.panels for column in panel.columns}
    ordinary = [column for column in columns if column not in braced]
    loads_kN = [greatest_kPa @ [own.area_m2(column) for own in areas] for column in ordinary]
    places_m = [centre_of(c.plan) for c in columns]
    places_m += (
        points_of(united(drawn.base for drawn in found.geometry.diaphragms)) if not columns else ()
    )
    low, high = np.min(places_m, axis=0).tolist(), np.max(places_m, axis=0).tolist()

    stiffness_kNm2, cut_m = None, job.layout.storeys[0].cut_m
    sections = {p.plan for c in ordinary for p in c.prisms if p.holds(cut_m) and p.plan.area}
    if sections and (concrete := panel_types.column_concrete(job)):
        inertias_m4 = np.max([np.diag(region(rings_of(s)).inertia_m4) for s in sections], axis=0)
        stiffness_kNm2 = as_point(
            inertias_m4 * materials.concrete_modulus_kPa(Sheet(job.tables), concrete)
        )
    extents_m = (low[X], high[X]), (low[Y], high[Y])
    return Columns(len(columns), float(max(loads_kN, default=0.0)), extents_m, stiffness_kNm2)


@dataclass(frozen=True, eq=False)
class _Builder:
    found: Survey
    known: Typed
    building: Building
    floors: FloorLoads
    ground: Ground
    heights_m: tuple[float, ...]
    made: Assembly

    def panel(self, panel: Panel) -> Support:
        job, sheet = self.found.job, Sheet(self.found.job.tables)
        name = panel_types.type_name(self.known, panel.id, panel.names)
        assert name is not None
        row = self._row_of(name)
        kind = panel_types.panel_type(sheet, job, name, row, panel, self.heights_m)
        if panel_types.is_computed(row):
            self.made.computed.append(panel.id)
        basis = [Working(f"{panel.id}.stiffness", "working.panel_stiffness", panel.id, sheet.steps)]
        behind_m2, ahead_m2 = np.array(
            [[areas.area_m2(c) for areas in self.found.geometry.load_areas] for c in panel.columns]
        )
        placed = Placed(panel.id, panel.direction, panel.centre_m, panel.span_m)
        own = self.known.rows[panel.id]
        return self._support(placed, own, kind, panel.columns, (ahead_m2, behind_m2), basis)

    def diaphragms(self, placed: Sequence[Placed]) -> Iterator[Support]:
        """Each with the design stiffness of series 1.034.1-1/90, unless its type gives one."""
        if not placed:
            return
        geometry, structure = (
            self.found.geometry,
            structure_of(self.building, self.found.job.tables),
        )
        overrides = inputs.overrides_of(self.found.job.project, geometry)
        for one in placed:
            number = [drawn.id for drawn in geometry.diaphragms].index(one.id)
            parts, d = structure.frame.diaphragms[one.id], one.direction
            tensors = np.array([structure.frame.parts[p].stiffness.bending_kNm2 for p in parts])
            member, own_kNm2 = structure.members[parts[0]], tensors[:, d, d]
            if len(parts) != len(self.heights_m) or np.ptp(own_kNm2) > _ALIKE * own_kNm2.max():
                self.made.limit = message("limit.changing_support", name=one.id)
            elif abs(tensors[0, X, Y]) > _ALIKE * tensors[0].max():
                self.made.limit = message("limit.skew_support", name=one.id)
            name = panel_types.type_name(self.known, one.id, None) or ""
            row = self._row_of(name) if name else typed.PanelType()
            B_kNm2 = row.wind_stiffness_kNm2 or float(own_kNm2[0])
            own = self.known.rows[one.id]
            if rocking_kNm := overrides[number].footing_stiffness_kNm:
                own = inputs.overlaid(typed.Panel(rocking_stiffness_kNm=rocking_kNm[d]), own)
            yield self._support(
                one,
                own,
                panel_types.with_stiffness(name, row, B_kNm2, B_kNm2),
                geometry.diaphragms[number].members,
                self._end_areas_m2(number, one, float(member.section.centroid_m[d])),
                [] if row.wind_stiffness_kNm2 else [member.working],
            )

    def _row_of(self, name: str) -> typed.PanelType:
        row = self.known.types[name]
        meant_m = row.storey_heights_m or self.heights_m
        if len(meant_m) != len(self.heights_m) or not np.allclose(
            meant_m, self.heights_m, rtol=0.05
        ):
            self.made.limit = message("limit.other_storeys", name=name, heights=list(meant_m))
        return row

    def _end_areas_m2(self, number: int, one: Placed, centroid_m: float) -> tuple[Array, Array]:
        """The areas that, at a diaphragm's two ends, give the force and the moments of its own."""
        areas_m2 = []
        for storey in self.building.storeys:
            own = storey.bearing_pieces[:, 0] == number
            arms = (storey.bearing_points_m[own, one.direction] - centroid_m) / (one.span_m / 2)
            ends_m2 = np.maximum([arms, -arms], 0) @ storey.bearing_areas_m2[own]
            areas_m2.append(
                ends_m2 + max(storey.bearing_areas_m2[own].sum() - ends_m2.sum(), 0) / 2
            )
        ahead_m2, behind_m2 = np.transpose(areas_m2)
        return ahead_m2, behind_m2

    def _support(
        self,
        one: Placed,
        row: typed.Panel,
        kind: PanelType,
        members: Sequence[Member],
        areas_m2: tuple[Array, Array],
        basis: Sequence[Working],
    ) -> Support:
        sheet = Sheet(self.found.job.tables)
        loads = vertical_loads(
            sheet, self.floors, span_m=one.span_m, ahead_m2=areas_m2[0], behind_m2=areas_m2[1]
        )
        base, missing = self.ground.base(sheet, one.id, row, members, one.direction, one.centre_m)
        self.made.missing += missing
        key = f"{one.id}.{'xy'[one.direction]}.loads"
        workings = (*basis, Working(key, "working.panel_loads", one.id, sheet.steps))
        kept = tuple(working for working in workings if working.steps)
        return Support(
            one.id, one.direction, one.centre_m, one.span_m, kind, loads, base, one.diaphragm, kept
        )
