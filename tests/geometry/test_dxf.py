import math

import pytest

from opora.plugin import OporaError, check
from tests.geometry.drawings import lines
from tests.support import (
    FLOOR,
    FOUR_WALLS,
    box,
    check_of,
    check_plan,
    elements,
    figures,
    finding,
    new_plan,
    project,
    saved,
)

# An L with legs of 6 m and 3 m on its centre lines, 0.2 m thick.
L_OUTLINE = [(-0.1, -0.1), (6, -0.1), (6, 0.1), (0.1, 0.1), (0.1, 3), (-0.1, 3)]
ON_WALLS = {"layer": "WALLS"}


def as_outline_and_hatch(space):
    space.add_lwpolyline(L_OUTLINE, close=True, dxfattribs=ON_WALLS)
    space.add_hatch(dxfattribs=ON_WALLS).paths.add_polyline_path(L_OUTLINE)


def as_two_rectangles(space):
    for corners in (box(-0.1, -0.1, 6, 0.1), box(-0.1, -0.1, 0.1, 3)):
        space.add_lwpolyline(corners, close=True, dxfattribs=ON_WALLS)


def as_open_double_lines(space):
    lines(space, [(6, -0.1), (-0.1, -0.1), (-0.1, 3)])
    lines(space, [(6, 0.1), (0.1, 0.1), (0.1, 3)])


def as_two_wide_lines(space):
    for end in ((6, 0), (0, 3)):
        space.add_lwpolyline([(0, 0), end], dxfattribs=ON_WALLS | {"const_width": 0.2})


def as_mirrored_nested_block(space):
    inner, outer = space.doc.blocks.new("inner"), space.doc.blocks.new("outer")
    inner.add_lwpolyline([(-500 * x, 500 * y) for x, y in L_OUTLINE], close=True)
    outer.add_blockref("inner", (0, 0), {"xscale": -1, "rotation": 90})
    space.add_blockref(
        "outer", (0, 0), ON_WALLS | {"xscale": 0.002, "yscale": 0.002, "rotation": -90}
    )


def as_seen_from_below(space):
    look = ON_WALLS | {"extrusion": (0, 0, -1)}
    space.add_lwpolyline([(-x, y) for x, y in L_OUTLINE], close=True, dxfattribs=look)


def as_loose_lines(space):
    lines(space, [*L_OUTLINE, L_OUTLINE[0]])


@pytest.mark.parametrize(
    "draw",
    [
        as_outline_and_hatch,
        as_two_rectangles,
        as_loose_lines,
        as_open_double_lines,
        as_two_wide_lines,
        as_mirrored_nested_block,
        as_seen_from_below,
    ],
)
def test_a_wall_reads_the_same_however_it_is_drawn(tmp_path, draw):
    drawing = new_plan()
    draw(drawing.modelspace())

    (wall,) = elements(check(saved(drawing, tmp_path)), "diaphragm")

    assert wall.quantities["form"] == "L"
    assert wall.quantities["area_m2"] == pytest.approx(1.8)
    assert wall.position_m == pytest.approx((2, 0.5))
    assert wall.quantities["shear_centre_m"] == pytest.approx((0, 0), abs=1e-6)


def test_bare_centre_lines_need_a_typed_thickness(tmp_path):
    drawing = new_plan(COLUMNS=[box(10, 10, 10.4, 10.4)])
    lines(drawing.modelspace(), [(6, 0), (0, 0), (0, 3)])
    path = saved(drawing, tmp_path)

    assert "wall_thickness_m" in finding(check(path), "layout.stray_wall_lines")["message"]
    (wall,) = elements(check(path, {"layout": {"wall_thickness_m": 0.2}}), "diaphragm")
    assert wall.quantities["area_m2"] == pytest.approx(1.8)


def test_an_outline_inside_another_is_a_shaft(tmp_path):
    results = check_plan(tmp_path, WALLS=[box(9.9, 5.9, 16.1, 9.1), box(10.1, 6.1, 15.9, 8.9)])

    (core,) = elements(results, "diaphragm")
    assert (core.quantities["form"], core.quantities["area_m2"]) == ("closed", pytest.approx(3.6))


def test_a_curved_wall_keeps_its_length(tmp_path):
    drawing, bulge = new_plan(), math.tan(math.pi / 8)
    corners = [(5.1, 0, bulge), (0, 5.1, 0), (0, 4.9, -bulge), (4.9, 0, 0)]
    drawing.modelspace().add_lwpolyline(corners, "xyb", close=True, dxfattribs=ON_WALLS)

    (wall,) = elements(check(saved(drawing, tmp_path)), "diaphragm")

    assert wall.quantities["area_m2"] == pytest.approx(0.2 * 5 * math.pi / 2, rel=0.01)


def test_columns_as_outline_circle_loose_lines_array_and_point(tmp_path):
    drawing = new_plan(COLUMNS=[box(0, 0, 0.4, 0.4), box(0, 0, 0.4, 0.4)])
    space, look = drawing.modelspace(), {"layer": "Колонны"}
    space.add_circle((6, 0), 0.25, look)
    lines(space, [*box(12, 0, 12.3, 0.5), (12, 0)], "S-COLS")
    drawing.blocks.new("K").add_lwpolyline(box(-0.1, -0.1, 0.1, 0.1), close=True)
    space.add_blockref("K", (18, 0), look).grid(size=(1, 2), spacing=(0, 6))
    space.add_point((30, 6), look)

    results = check(saved(drawing, tmp_path), {"layout": {"column_size_m": 0.3}})

    areas = [column.quantities["area_m2"] for column in elements(results, "column")]
    assert areas == pytest.approx([0.16, math.pi / 16, 0.15, 0.04, 0.04, 0.09], rel=0.01)


def test_a_mapped_role_takes_only_its_own_layers(tmp_path):
    mapped = project(layout={"layers": {"walls": "*tragend"}})

    results = check_plan(tmp_path, mapped, WALLS=[box(5, 5, 9, 5.2)], E61_TRAGEND=FOUR_WALLS)

    assert len(elements(results, "diaphragm")) == 4
    assert "WALLS" in finding(results, "layout.ignored_layers")["message"]
    with pytest.raises(OporaError, match=r'nothing on a layer "\*tragend".*SLABS, WALLS'):
        check_plan(tmp_path, mapped)


@pytest.mark.parametrize("walls", [[box(0, 0, 6, 0.2)], [box(0, 0, 2, 0.2), box(3.2, 0, 6, 0.2)]])
def test_an_opening_over_a_wall_or_in_its_gap_makes_one_pierced_diaphragm(tmp_path, walls):
    drawing = new_plan(WALLS=walls, WALL_OPENINGS=[box(2, -0.05, 3.2, 0.25)])
    unknown = check(saved(drawing, tmp_path), project())
    drawing.modelspace().add_text(
        "h=2100", dxfattribs={"layer": "WALL_OPENINGS", "insert": (2, 0.4)}
    )

    (wall,) = elements(check(saved(drawing, tmp_path), project()), "diaphragm")

    assert (wall.quantities["opening_rows"], wall.quantities["area_m2"]) == (1, pytest.approx(0.96))
    assert len(elements(unknown, "diaphragm")) == 2
    assert finding(unknown, "layout.opening_height_unknown")


def test_two_plans_in_one_drawing_are_never_merged(tmp_path):
    walls = FOUR_WALLS + [[(x + 80, y) for x, y in wall] for wall in FOUR_WALLS]

    both = check_plan(tmp_path, WALLS=walls, SLABS=[])
    one = check_plan(tmp_path, project(layout={"window": [70, -5, 120, 25]}), WALLS=walls, SLABS=[])

    assert check_of(both, "stability").limit.key == "layout.several_plans"
    assert figures(one)["bending_centre_m"] == pytest.approx((98, 9))


def test_a_wall_that_cannot_be_read_withholds_every_pass(tmp_path):
    drawing = new_plan(WALLS=FOUR_WALLS, SLABS=[FLOOR])
    lost = (
        drawing.modelspace()
        .add_lwpolyline([(0, 0), (math.nan, 1), (1, 1)], dxfattribs=ON_WALLS)
        .dxf.handle
    )
    path = saved(drawing, tmp_path)

    results = check(path, project())

    assert finding(results, "layout.unreadable")["source_ids"] == [lost]
    assert {c.status for c in results.checks} == {"not_checked"}
    assert check_of(check(path, project(layout={"exclude": lost})), "stability").status == "pass"


def test_a_hidden_or_architectural_wall_layer_is_called_out(tmp_path):
    drawing = new_plan(
        **{"WALLS": FOUR_WALLS[:2], "A-WALL": FOUR_WALLS[2:3], "WALLS 2": FOUR_WALLS[3:]}
    )
    drawing.layers.add("WALLS 2").freeze()

    doubt = finding(check(saved(drawing, tmp_path)), "layout.doubtful_layers")

    assert "walls: A-WALL, WALLS 2." in doubt["message"]
