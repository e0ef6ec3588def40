"""Drawings made by other people, against the facts measured in their manifest.

No file needs an override for its facts to be found: the project has no [layout] table. `ASKED`
lists what Opora asks for before it would pass each.
"""

import tomllib
from collections import Counter
from functools import cache

import numpy as np
import pytest
import shapely

from opora.plugin import as_dict
from opora.plugin._run import run
from tests.geometry.drawings import asked, guess, plan_of, read_file
from tests.support import elements, optional, project, real_file

ASKED = {
    "analytical-3d.dxf": ["levels_m", "wall_thickness_m"],
    "columns-as-blocks.dxf": [],
    "flats-bearing-walls.dxf": [],
    "flats-hatched.dwg": ["partition_thickness_m"],
    "flats-hatched.dxf": ["partition_thickness_m"],
    "flats-stepped.dxf": ["layers.walls"],
    "floors-side-by-side.dwg": ["window"],
    "foundation-plan.dwg": ["partition_thickness_m"],
    "house-inches.dxf": ["partition_thickness_m", "layers.walls"],
    "masonry-r12.dxf": ["window"],
    "pavilion.dxf": [],
    "ru-basement-sheets.dxf": ["window", "partition_thickness_m"],
}


@cache
def manifest():
    files = tomllib.loads(real_file("manifest.toml").read_text(encoding="utf-8"))["file"]
    return {f["path"][4:]: f["facts"] for f in files if f["path"].startswith("dxf/")}


@cache
def inspected(name):
    """The layout and the results, which `inspect` shows without their checks, and the facts."""
    if name.endswith(".dwg"):
        optional("ezdwg")
    subject = run(real_file(f"dxf/{name}"), project(building={"storey_heights_m": [3.0]}))
    return subject.layout, subject.results, manifest()[name]


def extent_m(layout, kinds=("wall",)):
    """In the world's axes."""
    points = shapely.get_coordinates([m.plan for m in layout.members if m.kind in kinds])
    return np.ptp(layout.frame.to_world(points), axis=0)


def layers_of(layout, role):
    return set(guess(layout, f"layers.{role}").value)


def test_every_drawing_of_the_manifest_is_listed():
    assert set(manifest()) == set(ASKED)


@pytest.mark.parametrize("name", ASKED)
def test_the_scale_is_found_and_the_check_ends_in_results_or_a_question(name):
    layout, results, facts = inspected(name)

    assert as_dict(results)["source"]["unit_m"] == facts["metres_per_unit"]
    assert asked(layout) == [f"layout.{key}" for key in ASKED[name]]
    assert layout.unread == ()
    assert results.checks
    for check in results.checks:
        assert check.status != "not_checked" or check.missing or check.limit
        assert check.status != "pass" or not ASKED[name]
    if "columns" in facts:
        assert len(elements(results, "column")) == facts["columns"]
    if "wall_extent_m" in facts:
        assert extent_m(layout) == pytest.approx(facts["wall_extent_m"], rel=0.005)


def test_basement_at_paper_scale_among_other_sheets():
    layout, results, facts = inspected("ru-basement-sheets.dxf")
    columns = elements(results, "column")

    window = shapely.box(*np.multiply(facts["plan_window_units"], layout.unit_m))
    assert all(window.contains(shapely.Point(column.position_m)) for column in columns)
    assert [c.quantities["area_m2"] for c in columns] == pytest.approx([0.16] * 11)
    ends = np.array([axis.line.coords for axis in layout.axes])
    for k, key in enumerate(("grid_spacing_x_m", "grid_spacing_y_m")):
        places = np.sort(ends[np.ptp(ends[:, :, k], axis=1) < 1e-3, 0, k])
        assert np.diff(places) == pytest.approx(facts[key], abs=1e-3)


def test_columns_as_blocks():
    layout, results, facts = inspected("columns-as-blocks.dxf")
    names = {0.25: "square 0.5 m", 0.09: "square 0.3 m", 0.2: "round 0.5 m"}

    areas = [round(c.quantities["area_m2"], 2) for c in elements(results, "column")]
    assert Counter(names[area] for area in areas) == facts["columns_by_section"]
    assert extent_m(layout, ["column"]) == pytest.approx(facts["extent_m"], abs=0.01)
    assert "pass" not in {check.status for check in results.checks}


def test_house_in_inches():
    layout, _, facts = inspected("house-inches.dxf")

    assert layers_of(layout, "walls") == set(facts["wall_layers"])
    assert layers_of(layout, "footings") == set(facts["footing_layers"])


def test_pavilion():
    _, results, facts = inspected("pavilion.dxf")

    places = [[x, y] for x in facts["column_x_m"] for y in facts["column_y_m"]]
    found = sorted(np.round([c.position_m for c in elements(results, "column")], 2).tolist())
    assert np.array(found) == pytest.approx(np.array(places), abs=0.011)


@pytest.mark.parametrize(
    ("name", "keys"),
    [
        ("flats-hatched.dxf", ["wall_area_m2"]),
        ("flats-bearing-walls.dxf", ["outer_wall_area_m2", "inner_bearing_wall_area_m2"]),
        ("flats-stepped.dxf", ["outer_wall_area_m2", "inner_bearing_wall_area_m2"]),
    ],
)
def test_flats_have_each_wall_once_and_no_windows_or_partitions(name, keys):
    layout, _, facts = inspected(name)

    area_m2 = sum(wall.plan.area for wall in layout.of_kind("wall"))
    assert area_m2 == pytest.approx(sum(facts[key] for key in keys), rel=0.005)


def test_a_dwg_reads_as_its_dxf_twin():
    dwg, dxf = (inspected(f"flats-hatched.{suffix}")[0] for suffix in ("dwg", "dxf"))

    assert plan_of(dwg).symmetric_difference(plan_of(dxf)).area < 1e-3
    assert layers_of(dwg, "walls") == {"Wände"}


def test_analytical_model():
    layout, _, facts = inspected("analytical-3d.dxf")

    levels_m = [layout.storeys[0].elevation_m, *(storey.top_m for storey in layout.storeys)]
    assert levels_m == pytest.approx(facts["main_floor_z_m"], abs=0.06)
    for role, key in (("walls", "wall_layers"), ("slabs", "slab_layers"), ("beams", "beam_layers")):
        assert layers_of(layout, role) == set(facts[key])


def test_masonry_house_without_its_legend_and_detail():
    layout, _, facts = inspected("masonry-r12.dxf")

    assert {(wall.name, wall.masonry) for wall in layout.of_kind("wall")} == {("MAUERWERK", True)}
    # The building's extent takes in 0.255 m of insulation and facing on each side.
    assert extent_m(layout) + 0.51 == pytest.approx(facts["building_extent_m"], abs=0.01)


def test_foundation_plan():
    layout, results, facts = inspected("foundation-plan.dwg")

    hatches = facts["i_section_column_hatches"] + facts["other_column_hatches"]
    assert (len(elements(results, "column")), len(layout.axes)) == (hatches, facts["grid_lines"])


def test_four_floors_side_by_side_are_stacked_by_the_windows_that_are_offered():
    layout, results, facts = inspected("floors-side-by-side.dwg")

    path = real_file("dxf/floors-side-by-side.dwg")
    stacked = read_file(path, storeys=4, plans=guess(layout, "plans").value)

    areas = [column.quantities["area_m2"] for column in elements(results, "column")]
    assert areas == pytest.approx([0.36] * facts["columns_per_plan"])
    assert (len(stacked.of_kind("column")), stacked.doubts) == (facts["column_inserts"], ())
    assert plan_of(stacked, "column").area == pytest.approx(sum(areas), rel=0.01)
