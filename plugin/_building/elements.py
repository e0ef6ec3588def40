"""The building's elements and their quantities, in the source's world axes."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from ...calc.diaphragms.analysis import MATRIX, SERIES, STOREY_MODEL
from ...calc.diaphragms.assessment import Assessment
from ...calc.diaphragms.building import Diaphragm
from ...calc.diaphragms.frame import combined
from ...calc.diaphragms.members import bare_bending_centre, bare_section
from ...calc.results import Element, QuantityValue
from ...calc.units import MM_PER_M
from ...common.types import Array, Point
from ...geometry.building import BuildingGeometry
from ...geometry.model import Member
from ...geometry.shapes import centre_of, long_axis
from .assessing import BUILDING_ID

Quantities = dict[str, QuantityValue]


def centres_of(
    geometry: BuildingGeometry, assessment: Assessment, diaphragms: Sequence[Diaphragm]
) -> tuple[Point | None, Point | None]:
    """The bending centre and the centre of weight; without inputs, as bare geometry gives them."""
    analysis, frame = assessment.analysis, geometry.layout.frame
    if analysis:
        spread = analysis.frame.spread(analysis.weights_kN)
        return frame.world_point(analysis.block.centre_m), frame.world_point(
            (spread[1, 2], -spread[0, 2])
        )
    bending = bare_bending_centre([p.shape for d in diaphragms for p in d.pieces if not p.storey])
    floors = [floor.plan for floor in geometry.floors if floor.plan.area]
    weight = (
        np.average([centre_of(f) for f in floors], axis=0, weights=[f.area for f in floors])
        if floors
        else None
    )
    return (
        None if bending is None else frame.world_point(bending),
        None if weight is None else frame.world_point(weight),
    )


def building_element(
    geometry: BuildingGeometry, assessment: Assessment, centres: tuple[Point | None, Point | None]
) -> Element:
    layout, analysis, response = geometry.layout, assessment.analysis, assessment.response
    bending_centre, weight_centre = centres
    stability = assessment.checks[0].estimates if assessment.checks else ()
    critical_kN = {estimate.method: estimate.capacity for estimate in stability}
    # A mechanism is not analysed, and its weight is the demand of its failed check.
    weight_kN = assessment.weight_kN or next((e.demand for e in stability if e.demand), None)
    quantities: Quantities = {
        "height_m": layout.storeys[-1].top_m - layout.storeys[0].elevation_m,
        "axes_origin_m": layout.frame.origin_m,
        "axes_angle_deg": math.degrees(layout.frame.angle_rad),
        "floor_area_m2": geometry.floors[0].plan.area,
        "floor_areas_m2": tuple(floor.plan.area for floor in geometry.floors),
        "bays_x_m": tuple(b - a for a, b in pairwise(geometry.grid_m[0])),
        "bays_y_m": tuple(b - a for a, b in pairwise(geometry.grid_m[1])),
        "bending_centre_m": bending_centre,
        "weight_centre_m": weight_centre,
        "weight_kN": weight_kN,
        "critical_weight_kN": critical_kN.get(STOREY_MODEL),
        "series_critical_weight_kN": critical_kN.get(SERIES),
        "matrix_critical_weight_kN": critical_kN.get(MATRIX),
        "principal_stiffness_kNm2": analysis.block.principal_kNm2 if analysis else None,
        "warping_stiffness_kNm4": float(analysis.block.stiffness[2, 2]) if analysis else None,
        "first_frequency_Hz": response.first_frequency_Hz if response else None,
        "top_drift_mm": float(response.drifts[STOREY_MODEL].total_m.max()) * MM_PER_M
        if response
        else None,
    }
    names = tuple(storey.name for storey in layout.storeys)
    return Element(
        BUILDING_ID, "building", (), names, weight_centre or layout.frame.origin_m, quantities
    )


def diaphragm_elements(
    geometry: BuildingGeometry,
    assessment: Assessment,
    diaphragms: Sequence[Diaphragm],
    typed_areas_m2: Mapping[str, float],
) -> Iterator[Element]:
    """Single figures are those of the lowest storey."""
    layout = geometry.layout
    for drawn, diaphragm in zip(geometry.diaphragms, diaphragms, strict=True):
        shapes = [piece.shape for piece in diaphragm.pieces if not piece.storey]
        sections = [bare_section(shape) for shape in shapes]
        areas_m2 = [section.axial_kN for section in sections]
        largest = sections[int(np.argmax(areas_m2))]
        storeys = sorted({piece.storey for piece in drawn.pieces})
        load_areas_m2 = tuple(
            typed_areas_m2.get(drawn.id)
            or sum(geometry.load_areas[n].area_m2(p) for p in drawn.pieces if p.storey == n)
            for n in storeys
        )
        quantities: Quantities = {
            "form": largest.shape.form,
            "length_m": float(largest.shape.size_m[0]),
            "area_m2": sum(areas_m2),
            "opening_rows": sum(len(shape.lintels) for shape in shapes),
            "shear_centre_m": layout.frame.world_point(largest.shear_centre_m),
            "load_area_m2": load_areas_m2[0],
            "load_areas_m2": load_areas_m2,
        }
        centroid_m = np.average(
            [section.centroid_m for section in sections], axis=0, weights=areas_m2
        )
        yield Element(
            id=drawn.id,
            kind="diaphragm",
            source_ids=tuple(sorted({i for member in drawn.members for i in member.source_ids})),
            storeys=tuple(layout.storeys[n].name for n in storeys),
            position_m=layout.frame.world_point(centroid_m),
            quantities=quantities | _base_figures(drawn.id, assessment),
            part_of=BUILDING_ID,
        )


def member_elements(geometry: BuildingGeometry) -> dict[str, tuple[Element, Member]]:
    """Columns, walls, slabs, footings and girder spans by id, each with the member it is of."""
    layout = geometry.layout
    diaphragm_of = {member: d.id for d in geometry.diaphragms for member in d.members}
    found = {}

    def add(name: str, member: Member, at_m: Point | Array, quantities: Quantities) -> None:
        storeys = tuple(layout.storeys[n].name for n in member.storeys)
        position_m = layout.frame.world_point(at_m)
        part_of = diaphragm_of.get(member)
        found[name] = (
            Element(name, member.kind, member.source_ids, storeys, position_m, quantities, part_of),
            member,
        )

    for member, name in geometry.names.items():
        add(name, member, centre_of(member.plan), _member_quantities(member, geometry))
    for number, span in enumerate(geometry.spans, 1):
        name, middle_m = f"G{number}", np.mean([span.start, span.end], axis=0)
        add(name, span.girder, middle_m, {"span_m": span.length_m})
        if span.copies:
            found[name] = replace(found[name][0], source_ids=span.source_ids), span.girder
    return found


def _member_quantities(member: Member, geometry: BuildingGeometry) -> Quantities:
    quantities: Quantities = {"area_m2": member.plan.area, "bearing": member.bearing}
    if member.kind in ("column", "footing"):
        axis, width_m = long_axis(member.plan)
        quantities["size_m"] = (axis.length, width_m)
    if member.kind in ("column", "wall"):
        # What is part of a diaphragm has no load area of its own, so that the areas add up.
        areas_m2 = tuple(
            geometry.load_areas[n].area_m2(member) if n < len(geometry.load_areas) else 0.0
            for n in member.storeys
        )
        quantities |= {"load_area_m2": areas_m2[0] if areas_m2 else 0.0, "load_areas_m2": areas_m2}
    return quantities


def _base_figures(diaphragm_id: str, assessment: Assessment) -> Quantities:
    analysis, response = assessment.analysis, assessment.response
    if analysis is None:
        return {}
    parts = [
        p for p in analysis.frame.diaphragms[diaphragm_id] if not analysis.frame.parts[p].storey
    ]
    tensor = np.sum([analysis.frame.parts[p].stiffness.bending_kNm2 for p in parts], axis=0)
    quantities: Quantities = {
        "principal_stiffness_kNm2": tuple(np.linalg.eigvalsh(tensor)[::-1].tolist())
    }
    if response:
        greatest = response.combinations[0]
        moments_kNm = combined(greatest.forces[STOREY_MODEL].bottom[:, parts, :2].sum(axis=1))
        quantities["axial_force_kN"] = float(greatest.takedown.axial_kN[parts].sum())
        quantities["base_moment_kNm"] = float(np.linalg.norm(moments_kNm, axis=1).max())
    return quantities
