"""Several plans in one model space, a plan for each storey, and models in three dimensions."""

import numpy as np
import pytest

from opora.plugin import OporaError, check
from tests.geometry.drawings import (
    asked,
    grid,
    guess,
    lines,
    moved,
    plan_of,
    read,
    ring,
    said,
    turned,
)
from tests.support import FLOOR, FOUR_WALLS, box, check_of, elements, new_plan, project, saved

LOWER, UPPER = [-9, -9, 45, 30], [51, -9, 110, 40]


def with_axes(drawing, dx=0.0, dy=0.0):
    space = drawing.modelspace()
    ends = {str(n + 1): [(x, -3), (x, 21)] for n, x in enumerate((0, 18, 36))}
    for name, line in (ends | {"А": [(-3, 0), (39, 0)], "Б": [(-3, 18), (39, 18)]}).items():
        (line,) = moved([line], dx, dy)
        lines(space, line, "AXES")
        space.add_text(name, dxfattribs={"layer": "AXES", "insert": line[0]})
    return drawing


def twice(shapes, dx=47, dy=0):
    return shapes + moved(shapes, dx, dy)


@pytest.mark.parametrize(
    "drawing",
    [
        lambda: new_plan(WALLS=twice(ring(36, 18), dx=42)),
        lambda: new_plan(WALLS=twice(FOUR_WALLS), SLABS=twice([FLOOR])),
        lambda: new_plan(COLUMNS=twice(grid(7, 4), dx=49)),
        lambda: with_axes(with_axes(new_plan(COLUMNS=grid(7, 4) + moved(grid(7, 4), 45))), dx=45),
    ],
    ids=["outer walls", "slabs", "equal frames", "axes"],
)
def test_plans_close_together_are_told_apart(tmp_path, drawing):
    layout = read(drawing(), tmp_path)
    windows = [row["window"] for row in guess(layout, "plans").value]

    first, second = (read(drawing(), tmp_path, window=window) for window in windows)

    assert (asked(layout), layout.doubts[0].declines) == (["layout.window"], True)
    assert guess(layout, "window").value == windows[0]
    assert [m.plan for m in first.members] == [m.plan for m in layout.members]
    assert len(second.members) == len(first.members)
    assert min(m.plan.bounds[0] for m in second.members) > 40
    assert first.doubts == second.doubts == ()


@pytest.mark.parametrize(
    "outlines",
    [
        {"WALLS": FOUR_WALLS},
        {"WALLS": twice(ring(6, 6), dx=18)},
        {"WALLS": FOUR_WALLS + moved(ring(10, 9), 13, 4.5)},
        {"WALLS": ring(12, 18), "COLUMNS": moved(grid(4, 4), dx=18)},
        {"COLUMNS": twice(grid(10, 1), 0, 24), "BEAMS": [box(-0.2, 0, 0.2, 24)]},
        {"COLUMNS": twice(grid(3, 4), dx=21)},
    ],
    ids=["four walls", "two cores", "walls round a core", "wing", "long span", "wide bay"],
)
def test_one_building_is_not_split(tmp_path, outlines):
    layout = read(new_plan(**outlines), tmp_path)

    assert layout.doubts == ()
    assert not said(layout, "outside_plan")


@pytest.mark.parametrize(("dx", "warned"), [(18, False), (21, True)])
def test_open_frames_that_are_read_as_one_building_are_mentioned(tmp_path, dx, warned):
    layout = read(new_plan(COLUMNS=twice(grid(3, 4), dx=dx)), tmp_path)

    assert (len(layout.members), bool(said(layout, "joined_frames"))) == (24, warned)


def test_a_legend_is_left_out_and_asked_about_unless_a_slab_shows_the_floor(tmp_path):
    walls = [*ring(36, 18), box(70, 0, 72, 0.4)]

    bare, floored = (read(new_plan(WALLS=walls, SLABS=slabs), tmp_path) for slabs in ([], [FLOOR]))

    assert plan_of(bare).bounds == plan_of(floored).bounds == (0, 0, 36, 18)
    assert (asked(bare), asked(floored)) == (["layout.window"], [])
    assert said(floored, "outside_plan")
    assert max(run[:, 0].max() for run in floored.backdrop()) == 72


@pytest.mark.parametrize("angle_deg", [30, 45, 200])
def test_the_window_of_a_turned_plan_takes_in_nothing_of_its_neighbour(tmp_path, angle_deg):
    drawing = new_plan(WALLS=twice(FOUR_WALLS, 0, 26), SLABS=twice([FLOOR], 0, 26))
    shown = read(turned(drawing, angle_deg), tmp_path)

    chosen = [read(drawing, tmp_path, window=row["window"]) for row in guess(shown, "plans").value]

    assert [len(layout.members) for layout in (shown, *chosen)] == [5, 5, 5]


def test_a_legend_beside_a_turned_plan_is_no_wall_of_it(tmp_path):
    drawing = turned(new_plan(WALLS=[*ring(36, 18), box(17, -12, 19, -11.6)]), 45)

    layout = read(drawing, tmp_path)

    assert (len(layout.members), asked(layout)) == (1, ["layout.window"])


def test_choosing_a_plan_keeps_the_piles_and_sections_beside_it(tmp_path):
    piles, sections = moved(grid(9, 2, bay=30, side=0.3), dy=-60), [box(300, 0, 301, 1)]

    layout = read(new_plan(WALLS=twice(ring(36, 18)), PILES=piles, SECTIONS=sections), tmp_path)

    assert (len(layout.drawn["piles"]), len(layout.drawn["sections"])) == (18, 1)
    assert [doubt.scope for doubt in layout.doubts] == ["building"]


def test_an_empty_window_is_refused(tmp_path):
    with pytest.raises(OporaError, match="own units"):
        read(new_plan(WALLS=FOUR_WALLS), tmp_path, window=[500, 500, 600, 600])


def plans(*base_points):
    rows = [{"storeys": [1, 2], "window": LOWER}, {"storeys": [3, 3], "window": UPPER}]
    return [row | {"base_point": p} for row, p in zip(rows, base_points, strict=False)] or rows


@pytest.mark.parametrize("way", ["axes", "columns", "base points"])
def test_each_storey_s_plan_is_laid_over_the_lowest(tmp_path, way):
    thin = moved([box(-0.08, 6, 0.08, 12), box(15, -0.08, 21, 0.08)], 61.5, 7.25)
    columns = grid(7, 4) + moved(grid(7, 4, side=0.3), 61.5, 7.25) if way == "columns" else []
    drawing = new_plan(WALLS=FOUR_WALLS + thin, COLUMNS=columns)
    if way == "axes":
        with_axes(with_axes(drawing), 61.5, 7.25)
    typed = plans([0, 0], [61.5, 7.25]) if way == "base points" else plans()

    layout = read(drawing, tmp_path, storeys=3, plans=typed)

    assert [len(layout.in_storey("wall", n)) for n in range(3)] == [4, 4, 2]
    top = layout.in_storey("wall", 2)[0]
    assert top.plan.bounds == pytest.approx((-0.08, 6, 0.08, 12))
    assert (top.bottom_m, top.top_m, layout.doubts) == (6, 9, ())
    assert way in said(layout, "plan_moved")


def test_a_small_plan_that_fits_a_grid_in_many_places_is_asked_about(tmp_path):
    drawing = new_plan(COLUMNS=grid(7, 4) + moved(grid(3, 3), dx=60))

    assert asked(read(drawing, tmp_path, storeys=3, plans=plans())) == ["layout.plans.base_point"]


@pytest.mark.parametrize(
    ("storeys", "typed", "text"),
    [(4, plans(), "storeys 1 to 4"), (3, [*plans([0, 0]), plans()[1]], "all of them or in none")],
)
def test_plans_that_do_not_add_up_are_refused(tmp_path, storeys, typed, text):
    with pytest.raises(OporaError, match=text):
        read(new_plan(WALLS=twice(FOUR_WALLS, 60)), tmp_path, storeys=storeys, plans=typed)


def test_equal_plans_side_by_side_check_as_one_plan_does(tmp_path):
    tables = project(building={"storey_heights_m": [3.3] * 3})
    one = check(saved(new_plan(WALLS=FOUR_WALLS, SLABS=[FLOOR]), tmp_path), tables)
    drawing = new_plan(WALLS=twice(FOUR_WALLS, 60), SLABS=twice([FLOOR], 60))

    two = check(saved(drawing, tmp_path), tables | {"layout": {"plans": plans()}})

    assert check_of(two, "stability").status == "pass"
    assert check_of(two, "stability").utilisation == pytest.approx(
        check_of(one, "stability").utilisation
    )
    assert [d.position_m for d in elements(two, "diaphragm")] == [
        d.position_m for d in elements(one, "diaphragm")
    ]


def panel_model():
    """Two storeys: four panels below and two above."""
    drawing = new_plan()
    space = drawing.modelspace()
    centre_lines = [
        ((0, 6), (0, 12)),
        ((15, 0), (21, 0)),
        ((36, 6), (36, 12)),
        ((15, 18), (21, 18)),
    ]
    for low, high, count in ((0, 3.5, 4), (3.5, 6.8, 2)):
        for a, b in centre_lines[:count]:
            mesh = space.add_polyface(dxfattribs={"layer": "WALLS"})
            mesh.append_faces(
                [[(*a, low), (*b, low), (*b, high)], [(*a, low), (*b, high), (*a, high)]]
            )
        space.add_3dface([(*corner, high) for corner in FLOOR], dxfattribs={"layer": "SLABS"})
        lines(space, [(6, 6, low), (6, 6, high)], "COLUMNS")
    return drawing


def test_a_model_is_split_by_level_and_declined_until_that_is_confirmed(tmp_path):
    layout = read(panel_model(), tmp_path)
    typed = read(panel_model(), tmp_path, levels_m=[0, 3.5, 6.8], wall_thickness_m=0.25)

    assert [(s.elevation_m, s.top_m) for s in layout.storeys] == [(0, 3.5), (3.5, 6.8)]
    assert asked(layout) == ["layout.levels_m", "layout.wall_thickness_m"]
    assert typed.doubts == ()
    for storey, count in enumerate((4, 2)):
        areas = [wall.plan.area for wall in typed.in_storey("wall", storey)]
        assert areas == pytest.approx([1.5] * count)
        assert [len(typed.in_storey(kind, storey)) for kind in ("slab", "column")] == [1, 1]


def test_flat_plans_at_their_own_levels_are_storeys(tmp_path):
    drawing = new_plan()
    for z, walls in ((0, FOUR_WALLS), (3.3, FOUR_WALLS[:3])):
        for wall in walls:
            look = {"layer": "WALLS", "elevation": z}
            drawing.modelspace().add_lwpolyline(wall, close=True, dxfattribs=look)

    layout = read(drawing, tmp_path)

    assert [len(layout.in_storey("wall", n)) for n in range(2)] == [4, 3]
    assert asked(layout) == ["layout.levels_m"]


def test_stray_heights_in_a_plan_are_flattened(tmp_path):
    drawing, rng = new_plan(), np.random.default_rng(0)
    for wall in FOUR_WALLS:
        lines(drawing.modelspace(), [(*xy, rng.choice([0, 4.2])) for xy in (*wall, wall[0])])

    layout = read(drawing, tmp_path)

    assert (plan_of(layout).area, layout.doubts) == (pytest.approx(4.8), ())


def test_the_top_of_a_wire_frame_wall_is_no_wall_of_the_storey_above(tmp_path):
    drawing = new_plan()
    for low, high, walls in ((0, 3, FOUR_WALLS), (3, 6, FOUR_WALLS[:1])):
        for wall in walls:
            for z in (low, high):
                lines(drawing.modelspace(), [(*corner, z) for corner in (*wall, wall[0])])
            for corner in wall:
                lines(drawing.modelspace(), [(*corner, low), (*corner, high)])

    layout = read(drawing, tmp_path)

    assert [len(layout.in_storey("wall", n)) for n in range(2)] == [4, 1]
