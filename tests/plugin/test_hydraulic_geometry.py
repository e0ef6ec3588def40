"""Sections that are turned, annotated or wrongly reinforced in their layout."""

import math

import ifcopenshell
import pytest
from ezdxf.math import Matrix44

from opora.plugin import check
from opora.samples import hydraulic as sample
from tests.support import box, saved

from .hydraulic_projects import FIVE_BARS, check_sheet, named, said, sheet

TEE = [(0, 0), (1, 0), (1, 0.5), (1.4, 0.5), (1.4, 0.7), (-0.4, 0.7), (-0.4, 0.5), (0, 0.5)]
FIVE_MM2 = 5 * math.pi * 256


def turned(drawing, angle_deg):
    for entity in drawing.modelspace():
        entity.transform(Matrix44.z_rotate(math.radians(angle_deg)))
    return drawing


def measured(folder, drawing):
    """With no project file, and no section faulty."""
    results = check(saved(drawing, folder))
    assert not any(found.limit for found in results.checks)
    return {
        found.id: [found.quantities[name] for name in ("width_m", "height_m", "bar_area_mm2")]
        for found in results.elements
    }


@pytest.mark.parametrize(
    ("outline", "width_m", "angle_deg"),
    [(box(0, 0, 1, 0.7), 1, 1), (box(0, 0, 1, 0.7), 1, 70), (TEE, 1.8, 200)],
)
def test_a_turned_section_is_measured_in_its_own_axes(tmp_path, outline, width_m, angle_deg):
    found = measured(tmp_path, turned(sheet([outline]), angle_deg))

    assert found == {"S": pytest.approx([width_m, 0.7, FIVE_MM2], rel=1e-5)}


@pytest.mark.parametrize(("angle_deg", "roughly"), [(45, [1, -0.9]), (90, [1, 0])])
def test_a_turned_section_waits_for_its_bottom_face(tmp_path, angle_deg, roughly):
    drawing, light = turned(sheet(), angle_deg), [{"M_kNm": 10}]

    untold, told = (
        named(check_sheet(tmp_path, drawing, forces=light, **keys), "normal_section")
        for keys in ({}, {"bottom_towards": roughly})
    )

    assert untold.missing == ("hydraulic.sections.S.bottom_towards",)
    assert (told.status, told.capacity) == ("pass", pytest.approx(1403.6, rel=1e-4))


def test_a_modelled_bar_in_the_air_beside_a_member_is_named(tmp_path):
    model = sample.model()
    (beam,) = model.by_type("IfcBeam")
    ends = [model.createIfcCartesianPoint((300.0, -100.0, z)) for z in (0.0, 12000.0)]
    disk = model.createIfcSweptDiskSolid(model.createIfcPolyline(ends), 10.0)
    context = beam.Representation.Representations[0].ContextOfItems
    body = model.createIfcShapeRepresentation(context, "Body", "AdvancedSweptSolid", [disk])
    model.createIfcReinforcingBar(
        ifcopenshell.guid.new(),
        ObjectPlacement=beam.ObjectPlacement,
        Representation=model.createIfcProductDefinitionShape(None, None, [body]),
    )
    model.write(str(tmp_path / "lock.ifc"))

    (stray,) = said(check(tmp_path / "lock.ifc", {"hydraulic": {}}), "section.stray_bars")

    assert "Section Beam has bars beside it that lie in no element: 1" in stray


def hatched_round_its_bars(space):
    paths = space.add_hatch(dxfattribs={"layer": "SECTIONS"}).paths
    paths.add_polyline_path(box(0, 0, 1, 1))
    for x, y, diameter_mm in FIVE_BARS:
        paths.add_edge_path(flags=0).add_arc((x, y), diameter_mm / 2000)


def with_an_exploded_dimension(space):
    for ends in (((0, -0.01), (0, -0.23)), ((1, -0.01), (1, -0.23)), ((-0.03, -0.2), (1.03, -0.2))):
        space.add_line(*ends, dxfattribs={"layer": "SECTIONS"})


def with_a_note(space):
    space.add_text("Concrete B25", dxfattribs={"layer": "SECTIONS", "insert": (0.2, 0.7)})


@pytest.mark.parametrize("draw", [hatched_round_its_bars, with_an_exploded_dimension, with_a_note])
def test_annotation_leaves_a_section_as_it_is(tmp_path, draw):
    drawing = sheet()
    draw(drawing.modelspace())

    assert measured(tmp_path, drawing) == {"S": pytest.approx([1, 1, FIVE_MM2])}
