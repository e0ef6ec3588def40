import math

import numpy as np
import pytest

from opora.plugin import OporaError, check
from tests.support import (
    FOR_STRENGTH,
    FOUR_WALLS,
    box,
    check_of,
    check_plan,
    elements,
    figures,
    finding,
    project,
)

from .models import Model

FOUR_STOREYS = project(building={"storey_heights_m": [3.3] * 4})
SAME = ("weight_kN", "critical_weight_kN", "series_critical_weight_kN", "top_drift_mm")


def same_as_the_plan(results, tmp_path, **layers):
    tables = project(FOUR_STOREYS, layout={"opening_height_m": 2.1})
    expected = figures(check_plan(tmp_path, tables, **layers))
    return [figures(results)[k] for k in SAME] == pytest.approx(
        [expected[k] for k in SAME], rel=1e-5
    )


@pytest.mark.parametrize("prefix", ["MILLI", None])
@pytest.mark.parametrize("schema", ["IFC2X3", "IFC4", "IFC4X3"])
def test_every_schema_and_unit_gives_the_plan_s_figures_without_meshing(tmp_path, schema, prefix):
    model = Model(schema, prefix=prefix)
    for level, walls in zip(model.levels, model.block(), strict=True):
        model.opening(walls[2], box(17, -0.2, 18.2, 0.2), level, level + 2.1)

    results = check(model.saved(tmp_path), project())

    assert [s.name for s in results.storeys] == ["Этаж 1", "Этаж 2", "Этаж 3", "Этаж 4"]
    assert same_as_the_plan(results, tmp_path, WALL_OPENINGS=[box(17, -0.2, 18.2, 0.2)])
    assert not finding(results, "layout.meshed")


def test_a_turned_model_in_survey_coordinates(tmp_path):
    world = np.eye(4)
    world[:2, :2] = [[0.8, -0.6], [0.6, 0.8]]
    world[:3, 3] = 512_000, 6_170_000, 140
    model = Model(world=world)
    model.block()

    results = check(model.saved(tmp_path), project())

    assert same_as_the_plan(results, tmp_path)
    assert results.storeys[0].elevation_m == 140
    assert figures(results)["axes_angle_deg"] == pytest.approx(math.degrees(math.atan2(3, 4)))
    assert figures(results)["bending_centre_m"] == pytest.approx((512_009, 6_170_018), abs=1e-4)


def as_mapped_item(model, wall):
    half = model.file.createIfcShapeRepresentation(
        model.body, "Body", "SweptSolid", [model.extrusion(0.1, 3, 1.55)]
    )
    source = model.file.createIfcRepresentationMap(model.axes(0, 0, 0), half)
    x, y = (model.file.createIfcDirection(d) for d in ((0.0, 1.0, 0.0), (1.0, 0.0, 0.0)))
    target = model.file.createIfcCartesianTransformationOperator3D(x, y, model.point(0, 0, 0), 2.0)
    model.shape(wall, model.file.createIfcMappedItem(source, target), "MappedRepresentation")


def as_clipped_solid(model, wall):
    solid = model.extrusion(10, 0.2, 5, model.axes(2, 0, 0))
    for axes, agrees in (
        (model.axes(0, 0, 3.1), False),
        (model.axes(3, 0, 0, (-1, 0, 0), (0, 1, 0)), True),
    ):
        half_space = model.file.createIfcHalfSpaceSolid(model.file.createIfcPlane(axes), agrees)
        solid = model.file.createIfcBooleanClippingResult("DIFFERENCE", solid, half_space)
    model.shape(wall, solid, "Clipping")


def as_extruded_elevation(model, wall):
    model.shape(
        wall, model.extrusion(6, 3.1, 0.2, model.axes(0, 0.1, 1.55, (0, -1, 0))), "SweptSolid"
    )


@pytest.mark.parametrize("reshape", [as_mapped_item, as_clipped_solid, as_extruded_elevation])
def test_mapped_clipped_and_sideways_extrusions_are_read_directly(tmp_path, reshape):
    model = Model()
    for walls in model.block():
        reshape(model, walls[2])

    results = check(model.saved(tmp_path), project())

    assert same_as_the_plan(results, tmp_path)
    assert not finding(results, "layout.meshed")


def test_a_door_in_the_body_itself_is_found(tmp_path):
    model = Model()
    elevation = [
        (-3, 0),
        (-1, 0),
        (-1, 2.1),
        (0.2, 2.1),
        (0.2, 0),
        (3, 0),
        (3, 3.1),
        (-3, 3.1),
        (-3, 0),
    ]
    for walls in model.block():
        solid = model.extrusion(1, 1, 0.2, model.axes(0, 0.1, 0, (0, -1, 0)))
        curve = model.file.createIfcPolyline([model.point(*corner) for corner in elevation])
        solid.SweptArea = model.file.createIfcArbitraryClosedProfileDef("AREA", None, curve)
        model.shape(walls[2], solid, "SweptSolid")

    results = check(model.saved(tmp_path), project())

    assert not finding(results, "layout.meshed")
    assert same_as_the_plan(results, tmp_path, WALL_OPENINGS=[box(17, -0.2, 18.2, 0.2)])


def test_a_wall_of_two_tiers_and_a_service_sleeve_change_nothing(tmp_path):
    model = Model()
    for level, walls in zip(model.levels, model.block(FOUR_WALLS[1:]), strict=True):
        model.box("IfcWall", FOUR_WALLS[0], level, level + 1.2)
        model.box("IfcWall", FOUR_WALLS[0], level + 1.2, level + 3.1)
        model.opening(walls[1], box(17, -0.2, 17.2, 0.2), level + 2, level + 2.2)

    assert same_as_the_plan(check(model.saved(tmp_path), project()), tmp_path)


def test_a_hole_takes_area_from_a_slab_but_a_recess_does_not(tmp_path):
    model = Model(storeys=1)
    model.block()
    (slab,) = model.file.by_type("IfcSlab")
    model.opening(slab, box(5, 5, 8, 9), 3.0, 3.4)
    model.opening(slab, box(25, 5, 28, 9), 3.25, 3.4)

    assert figures(check(model.saved(tmp_path)))["floor_area_m2"] == pytest.approx(648 - 12)


def test_flags_count_only_where_some_wall_is_flagged_as_bearing(tmp_path):
    model = Model(storeys=1)
    (walls,) = model.block([*FOUR_WALLS, box(5, 5, 9, 5.2), box(5, 9, 9, 9.08)])
    for wall in walls:
        model.flag(wall, False)
    all_false = check(model.saved(tmp_path))
    for wall in walls[:4]:
        model.flag(wall, True)
    path = model.saved(tmp_path)

    assert len(elements(all_false, "diaphragm")) == 5  # all but the 80 mm partition
    assert len(finding(all_false, "layout.walls_assumed")["source_ids"]) == 5
    assert len(elements(check(path), "diaphragm")) == 4
    assert len(elements(check(path, {"layout": {"include": walls[4].GlobalId}}), "diaphragm")) == 5


def test_only_the_structural_layers_of_a_wall_count(tmp_path):
    model = Model(storeys=1)
    ((insulated, stud, brick, _),) = model.block([box(0, 6, 0.4, 12), *FOUR_WALLS[1:]])
    model.layers(insulated, Бетон=0.25, Утеплитель=0.15)
    model.layers(stud, Gypsum=0.05, Timber=0.15)
    model.layers(brick, Кирпич=0.2)

    results = check(model.saved(tmp_path))

    assert elements(results, "diaphragm")[0].quantities["area_m2"] == pytest.approx(6 * 0.25)
    assert finding(results, "layout.walls_light")["source_ids"] == [stud.GlobalId]
    assert finding(results, "layout.walls_masonry")["source_ids"] == [brick.GlobalId]


def test_the_strength_of_a_masonry_wall_never_passes(tmp_path):
    model = Model()
    model.layers(model.block()[0][0], Кирпич=0.2)

    results = check(model.saved(tmp_path), project(FOR_STRENGTH))

    statuses = [check_of(results, "section_strength", name).status for name in ("D1", "D4")]
    assert statuses == ["not_checked", "pass"]


def test_levels_without_a_floor_and_copies_of_a_column_are_not_counted(tmp_path):
    model = Model()
    model.block()
    model.level("Sill", 0.9)
    model.level("Parapet", 14.2)
    for top in (13.2, 13.0):
        model.box("IfcColumn", box(5, 5, 5.4, 5.4), 0, top)

    results = check(model.saved(tmp_path), project())

    assert [s.elevation_m for s in results.storeys] == pytest.approx(model.levels)
    (column,) = elements(results, "column")
    assert (len(column.source_ids), len(column.storeys)) == (2, 4)


def test_an_attic_weighs_on_the_top_floor_and_is_no_mechanism(tmp_path):
    model = Model()
    model.block()
    model.level("Attic", 13.2)
    for gable, knee in zip(
        FOUR_WALLS[:2], (box(0, -0.1, 36, 0.1), box(0, 17.9, 36, 18.1)), strict=True
    ):
        model.box("IfcWall", gable, 13.2, 16.2)
        model.box("IfcWall", knee, 13.2, 14.0)

    results = check(model.saved(tmp_path), project())

    assert finding(results, "extract.attic")
    assert model.read(tmp_path, levels_m=(*model.levels, 13.2)).storeys[-1].attic
    assert check_of(results, "stability").status == "pass"
    assert figures(results)["weight_kN"] == pytest.approx(5 * 648 * 11, rel=0.005)


def test_a_slab_without_geometry_withholds_every_pass(tmp_path):
    model = Model()
    model.block()
    lost = model.box("IfcSlab", box(36, 0, 60, 18), 3.1, 3.3)
    lost.Representation = None

    stability = check_of(check(model.saved(tmp_path), project()), "stability")

    assert stability.status == "not_checked"
    assert lost.GlobalId in stability.limit.text()


def test_a_lost_line_and_a_placement_cycle_are_refused(tmp_path):
    model = Model(storeys=1)
    ((wall, *_),) = model.block()
    path = model.saved(tmp_path)
    profile = f"#{model.file.by_type('IfcRectangleProfileDef')[-1].id()}="
    path.write_text(
        "\n".join(line for line in path.read_text().splitlines() if not line.startswith(profile))
    )
    with pytest.raises(OporaError, match="damaged"):
        check(path)

    wall.ObjectPlacement.PlacementRelTo = wall.ObjectPlacement
    with pytest.raises(OporaError, match="contains itself"):
        check(model.saved(tmp_path))


def test_a_mezzanine_and_classes_that_are_not_read_are_named(tmp_path):
    model = Model()
    model.block()
    mezzanine = model.box("IfcSlab", box(0, 0, 10, 10), 4.8, 5.0)
    model.box("IfcMember", box(0, 0, 1, 1), 0, 1)

    results = check(model.saved(tmp_path))

    assert finding(results, "extract.hidden_slabs")["source_ids"] == [mezzanine.GlobalId]
    assert "IfcMember" in finding(results, "layout.ignored_classes")["message"]


def test_full_height_walls_without_slabs_still_carry_every_named_floor(tmp_path):
    model = Model()
    for wall in FOUR_WALLS:
        model.box("IfcWall", wall, 0, 13.2)

    results = check(model.saved(tmp_path), project())

    assert [storey.elevation_m for storey in results.storeys] == pytest.approx(model.levels)
    assert figures(results)["weight_kN"] == pytest.approx(
        4 * 11 * figures(results)["floor_area_m2"]
    )
    assert finding(results, "extract.floor_guessed")


def test_a_pitched_roof_counts_by_its_plan(tmp_path):
    model = Model(storeys=1)
    for wall in FOUR_WALLS:
        model.box("IfcWall", wall, 0, 3.3)
    roof = model.box("IfcSlab", box(0, 0, 36, 18), 3.3, 3.5)
    model.shape(
        roof, model.extrusion(36, 22.5, 0.1, model.axes(0, 0, 0, (0, 0.6, 0.8))), "SweptSolid"
    )

    (slab,) = elements(check(model.saved(tmp_path)), "slab")

    assert slab.quantities["area_m2"] == pytest.approx(36 * (22.5 * 0.8 + 0.1 * 0.6))
