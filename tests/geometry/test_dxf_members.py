"""Walls, columns and footings from loose lines and from shapes that overlap."""

import pytest
import shapely

from tests.geometry.drawings import lines, plan_of, read, ring, said, square, turned
from tests.support import FOUR_WALLS, box, new_plan


def walls_of(folder, *polylines, **outlines):
    drawing = new_plan(**outlines)
    for points in polylines:
        lines(drawing.modelspace(), points)
    return read(drawing, folder, unit_m=1)


def assert_covers(layout, *boxes):
    expected = shapely.union_all([shapely.box(*bounds) for bounds in boxes])
    assert plan_of(layout).symmetric_difference(expected).area < 0.005


def test_a_door_gap_with_no_jambs_stays_open(tmp_path):
    faces = [[(a, y), (b, y)] for a, b in ((0, 3), (3.7, 8)) for y in (0, 0.2)]

    assert_covers(walls_of(tmp_path, *faces), (0, 0, 3, 0.2), (3.7, 0, 8, 0.2))


def test_faces_of_unequal_length_round_a_corner_and_a_tee(tmp_path):
    outer = [(0, 5), (0, 0), (9, 0)]
    inner = [(0.3, 4), (0.3, 0.3), (4, 0.3), (4, 4)], [(4.2, 3), (4.2, 0.3), (8, 0.3)]

    layout = walls_of(tmp_path, outer, *inner)

    assert_covers(layout, (0, 0, 0.3, 4), (0, 0, 8, 0.3), (4, 0, 4.2, 3))
    assert "left out: 3" in said(layout, "stray_wall_lines")


def test_a_door_beside_a_cross_wall(tmp_path):
    cross = [(0, -3), (0, 3)], [(0.2, -3), (0.2, 3)]
    beyond = [(5, 0), (0.9, 0), (0.9, 0.2), (5, 0.2)]

    assert_covers(walls_of(tmp_path, *cross, beyond), (0, -3, 0.2, 3), (0.9, 0, 5, 0.2))


def test_a_cupboard_is_not_a_thick_wall(tmp_path):
    outer, inner = box(0, 0, 2, 0.9), box(0.12, 0.12, 1.88, 0.78)
    cuts = [[(0.12, y), (0, y)] for y in (0.12, 0.78)]

    layout = walls_of(tmp_path, [*outer, outer[0]], [*inner, inner[0]], *cuts)

    assert plan_of(layout).area == pytest.approx(2 * 0.9 - 1.76 * 0.66)


PIERS = [box(0, 0, 3, 0.4), box(4.5, 0, 8, 0.4)]


def test_sill_lines_between_outlined_piers_are_a_window(tmp_path):
    sills = [[(3, y), (4.5, y)] for y in (0, 0.4)]

    layout = walls_of(tmp_path, *sills, WALLS=PIERS)

    assert_covers(layout, (0, 0, 3, 0.4), (4.5, 0, 8, 0.4))
    assert said(layout, "windows")


def test_glazing_lines_within_double_lines_are_a_window(tmp_path):
    wall, jambs = box(0, 0, 8, 0.4), [[(x, 0), (x, 0.4)] for x in (3, 4.5)]
    glass = [[(3, y), (4.5, y)] for y in (0.15, 0.25)]

    assert_covers(walls_of(tmp_path, [*wall, wall[0]], *jambs), (0, 0, 8, 0.4))
    assert_covers(
        walls_of(tmp_path, [*wall, wall[0]], *jambs, *glass), (0, 0, 3, 0.4), (4.5, 0, 8, 0.4)
    )


def test_a_double_line_wall_between_two_outlined_cross_walls_is_kept(tmp_path):
    crossing = [box(-0.2, -4, 0, 4), box(4, -4, 4.2, 4)]

    layout = walls_of(tmp_path, [(0, 0), (4, 0)], [(0, 0.2), (4, 0.2)], WALLS=crossing)

    assert plan_of(layout).area == pytest.approx(4.0)


def test_copies_count_once_and_are_counted(tmp_path):
    drawing = new_plan(WALLS=FOUR_WALLS[:1] * 2, COLUMNS=[square(6, 6)] * 2)
    for low, high in ((6, 8), (8, 12)):
        hatch = drawing.modelspace().add_hatch(dxfattribs={"layer": "WALLS"})
        hatch.paths.add_polyline_path(box(-0.1, low, 0.1, high))

    layout = read(drawing, tmp_path)

    assert [member.plan.area for member in layout.members] == pytest.approx([1.2, 0.16])
    assert [len(member.source_ids) for member in layout.members] == [4, 2]
    assert said(layout, "copies").endswith("once: 4.")


def test_a_rolled_section_of_lines_and_fillets_is_one_column(tmp_path):
    drawing = new_plan(units=4)
    half = [(4, 130, -0.41421356), (14, 140, 0), (100, 140, 0), (100, 150, 0), (-100, 150, 0)]
    half += [(-100, 140, 0), (-14, 140, -0.41421356), (-4, 130, 0)]
    half += [(-x, -y, bulge) for x, y, bulge in half]
    drawing.modelspace().add_lwpolyline(
        half, "xyb", close=True, dxfattribs={"layer": "COLUMNS"}
    ).explode()

    (column,) = read(drawing, tmp_path, unit_m=0.001).of_kind("column")

    assert column.plan.area == pytest.approx(2 * 0.2 * 0.01 + 0.28 * 0.008 + 0.86e-4, rel=0.01)


def test_a_cross_is_a_column_s_mark_and_a_room_is_no_column(tmp_path):
    drawing = new_plan(COLUMNS=[box(0, 0, 12, 12), square(0, 0)])
    cross = drawing.blocks.new("X")
    lines(cross, [(-0.2, 0), (0.2, 0)], "0")
    lines(cross, [(0, -0.2), (0, 0.2)], "0")
    drawing.modelspace().add_blockref("X", (18, 6), {"layer": "COLUMNS"})

    layout = read(drawing, tmp_path, column_size_m=0.3)

    assert [c.plan.area for c in layout.of_kind("column")] == pytest.approx([0.16, 0.09])


@pytest.mark.parametrize(
    ("outlines", "area_m2"),
    [
        (ring(20, 12, 1.0), 20 * 12 - 18 * 10),
        (ring(20, 12, 0.1), 20 * 12),
        ([square(3, 3, 4.2), square(3, 3, 3.0)], 4.2**2),
    ],
    ids=["strips", "raft on blinding", "stepped pad"],
)
def test_the_ground_between_strip_footings_is_no_raft(tmp_path, outlines, area_m2):
    layout = read(new_plan(FOOTINGS=outlines, COLUMNS=[square(3, 3)]), tmp_path)

    assert plan_of(layout, "footing").area == pytest.approx(area_m2, rel=1e-3)


@pytest.mark.parametrize(("name", "layer"), [("Окно 1500", "WALLS"), ("B3", "A-DOOR")])
def test_a_door_or_window_on_an_unbroken_wall_is_an_opening_in_it(tmp_path, name, layer):
    def voids(walls):
        drawing = new_plan(WALLS=walls)
        fitting = drawing.blocks.new(name)
        fitting.add_lwpolyline(box(0, 0.1, 1.5, 0.2), close=True)
        fitting.add_arc((0, 0.2), 1.5, 0, 90)
        drawing.modelspace().add_blockref(name, (3, 0), {"layer": layer})
        return [v.plan.bounds for w in read(drawing, tmp_path).of_kind("wall") for v in w.voids]

    assert voids([box(0, 0, 8, 0.4)]) == [pytest.approx((3, 0, 4.5, 0.4), abs=0.01)]
    assert voids(PIERS) == []


@pytest.mark.parametrize("typed", [True, False])
def test_an_outline_with_a_height_on_a_door_layer_joins_its_piers(tmp_path, typed):
    drawing = new_plan(WALLS=PIERS, DOORS=[box(3, 0, 4.5, 0.4)])
    if not typed:
        drawing.modelspace().add_text("h=2100", dxfattribs={"layer": "DOORS", "insert": (3.5, 0.5)})
    keys = {"opening_height_m": 2.1} if typed else {}

    layout = read(drawing, tmp_path, layers={"wall_openings": "DOORS"}, **keys)

    (wall,) = layout.of_kind("wall")
    assert [void.top_m for void in wall.voids] == [pytest.approx(2.1)]


@pytest.mark.parametrize("angle_deg", [0, 17, 33, 71])
def test_lines_that_overlap_end_to_end_close_an_outline_at_any_angle(tmp_path, angle_deg):
    drawing = new_plan(WALLS=FOUR_WALLS)
    lines(drawing.modelspace(), [(17, 0), (36, 0), (36, 18), (0, 18), (0, 0), (19, 0)], "SLABS")

    layout = read(turned(drawing, angle_deg), tmp_path)

    assert plan_of(layout, "slab").area == pytest.approx(36 * 18)
