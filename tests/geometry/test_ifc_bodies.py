"""Bodies and placements that are read without the mesher, against closed forms and the mesher."""

import math

import numpy as np
import pytest
import shapely
from ifcopenshell import guid

from opora.geometry.ifc.kernel import triangles_of
from opora.geometry.ifc.solids import Solids
from tests.support import box

from .models import Model, said

CUBE = [(x, y, z) for z in (0, 3) for x, y in box(-3, -0.1, 3, 0.1)]
SIDES = [(3, 2, 1, 0), (4, 5, 6, 7), (0, 1, 5, 4), (1, 2, 6, 5), (2, 3, 7, 6), (3, 0, 4, 7)]


@pytest.fixture
def model():
    return Model(storeys=0, prefix=None)


def body_of(model, *items, detail="sliced"):
    product = model.post("IfcWall", 0, 0, 0, 1)
    product.Representation.Representations[0].Items = items
    return Solids("model.ifc", 1.0, 1.0, may_mesh=False).body(product, detail)


def volume(body):
    return sum(prism.plan.area * (prism.top_m - prism.bottom_m) for prism in body.prisms)


def extruded(model, profile):
    solid = model.extrusion(1, 1, 3)
    solid.SweptArea = profile
    return solid


@pytest.mark.parametrize(
    ("kind", "sizes"),
    [
        ("IShape", (0.2, 0.4, 0.01, 0.02)),
        ("TShape", (0.3, 0.2, 0.01, 0.02)),
        ("UShape", (0.3, 0.1, 0.01, 0.02)),
        ("LShape", (0.2, 0.1, 0.01)),
        ("RectangleHollow", (0.2, 0.1, 0.01)),
        ("CircleHollow", (0.3, 0.1)),
    ],
)
def test_a_profile_has_the_outline_that_the_mesher_gives(model, kind, sizes):
    turned = model.file.createIfcDirection((0.6, 0.8))
    position = model.file.createIfcAxis2Placement2D(model.point(1, 2), turned)
    profile = model.file.create_entity(f"Ifc{kind}ProfileDef", "AREA", None, position, *sizes)
    solid = extruded(model, profile)

    (prism,) = body_of(model, solid).prisms

    faces = shapely.polygons(triangles_of(solid)[..., :2])
    meshed = shapely.union_all(faces[shapely.area(faces) > 1e-12])
    assert prism.plan.symmetric_difference(meshed).area < 0.03 * meshed.area


def half_disc_by_angles(model):
    circle = model.file.createIfcCircle(
        model.file.createIfcAxis2Placement2D(model.point(0, 0)), 2.0
    )
    trims = ([model.file.createIfcParameterValue(angle)] for angle in (math.pi, 0.0))
    arc = model.file.createIfcTrimmedCurve(circle, *trims, False, "PARAMETER")
    chord = model.file.createIfcPolyline([model.point(-2, 0), model.point(2, 0)])
    pieces = [
        model.file.createIfcCompositeCurveSegment("CONTINUOUS", c == arc, c) for c in (arc, chord)
    ]
    return model.file.createIfcCompositeCurve(pieces, False)


def half_disc_by_three_points(model):
    points = model.file.createIfcCartesianPointList2D([(2.0, 0.0), (1.2, 1.6), (-2.0, 0.0)])
    pieces = [model.file.createIfcArcIndex((1, 2, 3)), model.file.createIfcLineIndex((3, 1))]
    return model.file.createIfcIndexedPolyCurve(points, pieces)


@pytest.mark.parametrize("outline", [half_disc_by_angles, half_disc_by_three_points])
def test_arcs_turn_the_right_way(model, outline):
    profile = model.file.createIfcArbitraryClosedProfileDef("AREA", None, outline(model))

    (prism,) = body_of(model, extruded(model, profile)).prisms

    assert prism.plan.area == pytest.approx(2 * math.pi, rel=0.01)
    assert prism.plan.bounds == pytest.approx((-2, 0, 2, 2), abs=0.01)


def face_set(model, faces, points=CUBE):
    listed = model.file.createIfcCartesianPointList3D(np.array(points, float).tolist())
    indexed = [model.file.createIfcIndexedPolygonalFace([n + 1 for n in face]) for face in faces]
    return model.file.createIfcPolygonalFaceSet(listed, None, indexed)


def test_face_sets_are_sliced_whole_in_pieces_or_cracked(model):
    points = face_set(model, SIDES).Coordinates
    fans = [[f[0] + 1, f[n] + 1, f[n + 1] + 1] for f in SIDES for n in (1, 2)]
    triangles = model.file.createIfcTriangulatedFaceSet(points, None, None, fans)
    cracked = face_set(
        model, [*SIDES[:-1], (3, 8, 9, 7)], [*CUBE, (-3, -0.0995, 0), (-3, -0.0995, 3)]
    )

    for items in ([triangles], [cracked], [face_set(model, [side]) for side in SIDES]):
        assert volume(body_of(model, *items)) == pytest.approx(3.6, rel=1e-3)


def cut(model, solid, cutter):
    return model.file.createIfcBooleanResult("DIFFERENCE", solid, cutter)


def test_a_gable_and_a_niche_are_cut_from_a_wall(model):
    wall = model.extrusion(6, 0.2, 9)
    for slope in (-1, 1):
        plane = model.file.createIfcPlane(model.axes(0, 0, 6, (slope, 0, 1), (0, 1, 0)))
        wall = cut(model, wall, model.file.createIfcHalfSpaceSolid(plane, False))
    wall = cut(model, wall, model.extrusion(1, 1, 2, model.axes(1, 0, 0.5)))

    body = body_of(model, wall)

    assert volume(body) == pytest.approx(0.2 * (6 * 3 + 6 * 3 / 2 - 1 * 2), rel=0.01)
    assert max(prism.top_m for prism in body.prisms) == pytest.approx(6, abs=0.4)


def test_a_cut_bounded_in_elevation_takes_only_its_part(model):
    plane = model.file.createIfcPlane(model.axes(0, 0, 0, (0, 1, 0)))
    outline = model.file.createIfcPolyline([model.point(*c) for c in (*box(0, 1, 2, 2), (0, 1))])
    niche = model.file.createIfcPolygonalBoundedHalfSpace(
        plane, False, model.axes(0, 0, 0, (0, -1, 0)), outline
    )

    body = body_of(model, cut(model, model.extrusion(6, 0.2, 3), niche))

    assert volume(body) == pytest.approx(3.6 - 2 * 1 * 0.1)


def test_layers_exported_as_parts_make_their_wall(model, tmp_path):
    wall = model.box("IfcWall", box(0, 0, 6, 0.3), 0, 3)
    wall.Representation = None
    layers = [model.box("IfcBuildingElementPart", box(0, y, 6, y + 0.15), 0, 3) for y in (0, 0.15)]
    model.file.createIfcRelAggregates(guid.new(), None, None, None, wall, layers)

    (member,) = model.read(tmp_path).members

    assert (member.source_ids, member.plan.area) == ((wall.GlobalId,), pytest.approx(1.8))


def test_only_the_real_overlap_of_an_opening_is_taken_from_a_slab(model, tmp_path):
    slab, other = (model.box("IfcSlab", box(x, 0, x + 10, 10), 3, 3.2) for x in (0, 10))
    (solid,) = slab.Representation.Representations[0].Items
    outer, inner = (
        model.file.createIfcPolyline([model.point(*c) for c in (*ring, ring[0])])
        for ring in (box(-5, -5, 5, 5), box(0, 0, 1, 2))
    )
    solid.SweptArea = model.file.createIfcArbitraryProfileDefWithVoids("AREA", None, outer, [inner])
    model.opening(slab, box(-5, -5, 1, 3), 0, 9)  # oversized
    model.opening(slab, box(2, 2, 3, 3), 6, 6.4)  # displaced
    model.opening(other, box(7, 7, 9, 9), 2.9, 3.3)  # on the wrong host

    slabs = model.read(tmp_path).of_kind("slab")

    assert [member.plan.area for member in slabs] == pytest.approx([100 - 2 - 3, 100])


def grid(model, elevation, **lines):
    """Axes named x... run along Y. Gives them by name."""
    axes = {
        name: model.file.createIfcGridAxis(
            None if name.endswith("_") else name,
            model.file.createIfcPolyline([model.point(*end) for end in ends]),
            True,
        )
        for name, ends in lines.items()
    }
    whole = model._product("IfcGrid", "", (100, 0, elevation))
    whole.UAxes, whole.VAxes = ([a for n, a in axes.items() if n[0] == c] for c in "xy")
    return axes


def test_copies_of_a_grid_are_merged_and_an_axis_needs_no_tag(model, tmp_path):
    grid(model, 0, x_=[(0, 0), (0, 9)], x2=[(6, 0), (6, 9)], y_=[(0, 0), (9, 0)])
    grid(model, 3, x1=[(0, 12), (0, -1)], x2=[(6, 0), (6, 9)], y_=[(0, 0), (9, 0)])
    model.post("IfcColumn", 100, 0, 0, 3)

    assert [axis.name for axis in model.read(tmp_path).axes] == ["x1", "x2", ""]


def test_a_column_on_a_grid_stands_at_the_offset_crossing(model, tmp_path):
    axes = grid(model, 1, x1=[(6, 0), (6, 9)], y1=[(0, 4), (9, 4)])
    column = model.box("IfcColumn", box(0, 0, 0.6, 0.3), 0, 3)
    crossing = model.file.createIfcVirtualGridIntersection(list(axes.values()), (0.5, 0.25))
    column.ObjectPlacement = model.file.createIfcGridPlacement(crossing)

    (member,) = model.read(tmp_path).members

    # Offsets are to the left of each axis, and the long side follows the first.
    assert member.plan.bounds == pytest.approx((105.35, 3.95, 105.65, 4.55))
    assert member.bottom_m == 1


@pytest.mark.parametrize(
    ("stored", "expected"), [(None, (4.4, 9.2)), ((4.4, 9.2, 0), (4.4, 9.2)), ((9, 9, 0), (9, 9))]
)
def test_a_linear_placement_is_evaluated_and_compared(tmp_path, capfd, stored, expected):
    model = Model("IFC4X3", storeys=0)
    file = model.file
    route = file.createIfcPolyline([model.point(0, 0, 0), model.point(60, 80, 0)])
    point = file.createIfcPointByDistanceExpression(
        file.createIfcLengthMeasure(10_000.0), 2_000.0, 0.0, None, route
    )
    column = model.post("IfcColumn", 0, 0, 0, 3)
    column.ObjectPlacement = file.createIfcLinearPlacement(
        None, file.createIfcAxis2PlacementLinear(point), stored and model.axes(*stored)
    )

    layout = model.read(tmp_path)

    assert layout.frame.world_point(layout.members[0].plan.centroid.coords[0]) == pytest.approx(
        expected
    )
    assert bool(said(layout, "model.misplaced")) == (expected == (9, 9))
    assert not capfd.readouterr().out


def test_a_map_conversion_moves_nothing(tmp_path):
    model = Model(storeys=1)
    model.block()
    crs = model.file.createIfcProjectedCRS("EPSG:28407")
    for _ in range(2):
        model.file.createIfcMapConversion(
            model.body.ParentContext, crs, 7.4e9, 6.1e9, 0.0, 0.6, 0.8
        )

    assert model.read(tmp_path).of_kind("slab")[0].plan.bounds == pytest.approx((0, 0, 36, 18))


def test_the_backdrop_holds_what_was_ignored(tmp_path):
    model = Model(storeys=1)
    model.block()
    model.box("IfcStair", box(1, 2, 4, 3), 0, 3)

    (outline,) = model.read(tmp_path).backdrop()

    assert shapely.Polygon(outline).bounds == pytest.approx((1, 2, 4, 3))
