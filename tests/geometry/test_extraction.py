import math

import numpy as np
import pytest
import shapely
from shapely import affinity

from opora.geometry import load_areas
from opora.geometry.options import ReadOptions
from opora.geometry.reading import read_layout
from opora.geometry.strips import skeleton_of
from opora.plugin import OporaError, check
from tests.support import (
    FLOOR,
    FOUR_WALLS,
    box,
    check_plan,
    elements,
    figures,
    finding,
    new_plan,
    project,
    saved,
)

from .models import Model

GRID = [box(x - 0.2, y - 0.2, x + 0.2, y + 0.2) for x in range(0, 37, 6) for y in range(0, 19, 6)]


def load_area_at(results, x, y):
    (found,) = [e for e in elements(results, "column") if e.position_m == pytest.approx((x, y))]
    return found.quantities["load_area_m2"]


@pytest.mark.parametrize("seed", range(25))
def test_the_centre_lines_of_a_random_network_of_walls_are_recovered(seed):
    rng = np.random.default_rng(seed)
    nodes, walls = [np.zeros(2)], []
    while len(walls) < 6:
        start = nodes[rng.integers(len(nodes))]
        angle = math.radians(rng.choice([0, 90, 180, 270, 60, 135]))
        line = shapely.LineString(
            [start, start + rng.uniform(3, 6) * np.array([math.cos(angle), math.sin(angle)])]
        )
        free_part = line.difference(shapely.Point(start).buffer(1.2))
        if all(free_part.distance(other) > 0.8 for other, _ in walls):
            walls.append((line, rng.choice([0.16, 0.2, 0.3])))
            nodes.append(np.array(line.coords[1]))
    outline = shapely.union_all([line.buffer(t / 2, cap_style="square") for line, t in walls])

    strips = skeleton_of(affinity.rotate(outline, rng.uniform(0, 360), origin=(0, 0))).strips

    assert sum(math.dist(s.start, s.end) * s.thickness_m for s in strips) == pytest.approx(
        outline.area, rel=0.03
    )


@pytest.mark.parametrize(
    ("walls", "form", "shear_centre"),
    [
        ([box(0, -0.1, 3, 0.1), box(3.02, -0.1, 6, 0.1)], "plane", (3, 0)),
        ([box(-3, -0.1, 3, 0.1), box(-0.1, 0.1, 0.1, 3)], "T", (0, 0)),
        (
            [box(-0.1, -3, 0.1, 3), box(-0.1, 2.9, 3, 3.1), box(-0.1, -3.1, 3, -2.9)],
            "channel",
            (-1.125, 0),
        ),
    ],
)
def test_touching_walls_are_one_diaphragm(tmp_path, walls, form, shear_centre):
    (diaphragm,) = elements(check_plan(tmp_path, WALLS=walls), "diaphragm")

    assert diaphragm.quantities["form"] == form
    assert diaphragm.quantities["shear_centre_m"] == pytest.approx(shear_centre, abs=1e-6)  # (3.31)
    assert len(diaphragm.source_ids) == len(walls)


def test_abutting_walls_can_be_kept_apart_or_left_out(tmp_path):
    layers = {"layers": {"walls": ["WALLS", "STEM"]}}
    plan = {"WALLS": [box(0, 0, 6, 0.2)], "STEM": [box(3, 0.2, 3.2, 4)]}

    apart = check_plan(tmp_path, project(layout=layers | {"separate": [["stem"]]}), **plan)
    without = check_plan(tmp_path, project(layout=layers | {"exclude": "STEM"}), **plan)

    assert [d.quantities["form"] for d in elements(apart, "diaphragm")] == ["plane", "plane"]
    assert [d.quantities["area_m2"] for d in elements(without, "diaphragm")] == pytest.approx([1.2])
    with pytest.raises(OporaError, match='matches "STME"'):
        check_plan(tmp_path, project(layout=layers | {"exclude": "STME"}), **plan)


@pytest.mark.parametrize("panel", [box(6.2, -0.07, 11.8, 0.07), box(6, -0.07, 12, 0.07)])
def test_a_panel_joins_its_columns_and_no_concrete_counts_twice(tmp_path, panel):
    results = check_plan(tmp_path, WALLS=[panel], COLUMNS=GRID)

    (diaphragm,) = elements(results, "diaphragm")
    assert diaphragm.quantities["area_m2"] == pytest.approx(5.6 * 0.14 + 2 * 0.16)
    assert diaphragm.quantities["load_area_m2"] == pytest.approx(12 * 3)
    assert [c.position_m for c in elements(results, "column") if c.part_of] == [(6, 0), (12, 0)]


def test_load_areas_reach_to_mid_span_and_leave_out_openings(tmp_path):
    results = check_plan(tmp_path, WALLS=[], COLUMNS=GRID, SLAB_OPENINGS=[box(19, 7, 23, 9)])

    assert [
        load_area_at(results, *at) for at in ((0, 0), (6, 0), (6, 6), (18, 6))
    ] == pytest.approx([9, 18, 36, 32])
    assert figures(results)["bays_x_m"] == pytest.approx([6] * 6)


@pytest.mark.parametrize("seed", range(8))
def test_load_areas_add_up_to_the_floor(tmp_path, seed):
    rng = np.random.default_rng(seed)
    columns = [box(x, y, x + 0.4, y + 0.4) for x, y in rng.uniform((0, 0), (35, 17), (20, 2))]
    notched = [(0, 0), (36, 0), (36, 18), (10, 18), (10, rng.uniform(13, 17)), (0, 13)]

    results = check_plan(
        tmp_path, COLUMNS=columns, SLABS=[notched], SLAB_OPENINGS=[box(20, 5, 23, 8)]
    )

    total = sum(e.quantities.get("load_area_m2", 0) for e in results.elements)
    assert total == pytest.approx(shapely.Polygon(notched).area - 9)


def test_without_slabs_the_floor_is_the_outline_round_the_supports(tmp_path):
    results = check_plan(tmp_path, COLUMNS=GRID, SLABS=[])

    assert figures(results)["floor_area_m2"] == pytest.approx(36.4 * 18.4)
    assert finding(results, "extract.floor_guessed")["level"] == "warning"


def test_girders_span_between_the_axes_of_their_supports(tmp_path):
    columns = [box(x - 0.2, -0.2, x + 0.2, 0.2) for x in (0, 6, 15)] + [box(-0.2, 7, 0.2, 7.4)]
    drawing = new_plan(
        COLUMNS=columns, BEAMS=[box(-0.15, 0.2, 0.15, 7)], WALLS=[box(19.4, -2, 19.6, 2)]
    )
    drawing.modelspace().add_line((0, 0), (19.4, 0), {"layer": "BEAMS"})

    spans = [g.quantities["span_m"] for g in elements(check(saved(drawing, tmp_path)), "girder")]

    assert sorted(spans) == pytest.approx([4.5, 6, 7.2, 9])


def test_a_wall_off_the_floor_and_a_short_pier_do_not_brace(tmp_path):
    results = check_plan(
        tmp_path, WALLS=[*FOUR_WALLS, box(45, 0, 45.2, 9), box(9, 9, 9.6, 9.2)], SLABS=[FLOOR]
    )

    assert len(elements(results, "diaphragm")) == 4
    assert finding(results, "extract.off_the_floor")
    assert finding(results, "extract.posts")


def test_a_wall_with_nothing_under_it_is_named_and_its_floor_load_is_kept(tmp_path):
    model = Model()
    model.block()
    plain = check(model.saved(tmp_path), project())
    floating = [model.box("IfcWall", box(9, 3, 9.2, 15), z, z + 3.1) for z in model.levels[2:]]

    results = check(model.saved(tmp_path), project())

    assert finding(results, "extract.unsupported")["source_ids"] == sorted(
        w.GlobalId for w in floating
    )
    for name in ("weight_kN", "critical_weight_kN"):
        assert figures(results)[name] == pytest.approx(figures(plain)[name])
    carried_kN = sum(d.quantities["axial_force_kN"] for d in elements(results, "diaphragm"))
    assert carried_kN == pytest.approx(4 * 648 * 11)


def test_a_wall_that_overhangs_the_one_below_braces_only_over_it(tmp_path):
    model = Model(storeys=2)
    model.block(FOUR_WALLS[1:])
    model.box("IfcWall", FOUR_WALLS[0], 0, 3.1)
    upper = model.box("IfcWall", box(-0.1, 0, 0.1, 12), 3.3, 6.4)

    results = check(model.saved(tmp_path), project())

    assert finding(results, "extract.partly_supported")["source_ids"] == [upper.GlobalId]
    assert len(results.element("D1").storeys) == 2


def test_load_cells_are_the_same_when_the_library_s_diagram_is_refused(tmp_path, monkeypatch):
    def areas_m2():
        grid = [(6 * i, 6 * j) for i in (1, 2, 3, 4) for j in (1, 2)]
        columns = [box(x - 0.2, y - 0.2, x + 0.2, y + 0.2) for x, y in grid]
        results = check_plan(tmp_path, COLUMNS=columns)
        return [column.quantities["load_area_m2"] for column in elements(results, "column")]

    triangulated = areas_m2()
    monkeypatch.setattr(load_areas, "_triangulated_cells", lambda *_: [])
    load_areas._cells.cache_clear()

    assert areas_m2() == pytest.approx(triangulated)


@pytest.mark.parametrize("angle_deg", [0, 31])
@pytest.mark.parametrize("radius", [0, 0.2])
def test_round_columns_and_points_take_their_axes_from_their_rows(tmp_path, angle_deg, radius):
    drawing = new_plan()
    space, look = drawing.modelspace(), {"layer": "COLUMNS"}
    grid = shapely.MultiPoint([(x, y) for x in (0, 6, 13.2) for y in (0, 9)])
    for at in shapely.get_coordinates(affinity.rotate(grid, angle_deg)).tolist():
        if radius:
            space.add_circle(at, radius, look)
        else:
            space.add_point(at, look)

    layout, _ = read_layout(saved(drawing, tmp_path), ReadOptions())

    assert math.degrees(layout.frame.angle_rad) == pytest.approx(angle_deg, abs=1e-3)
