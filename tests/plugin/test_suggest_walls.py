import itertools
import json
from pathlib import Path

import ezdxf
import pytest
import shapely
import tomlkit

from opora.plugin import check
from tests.geometry.models import Model
from tests.support import FOR_STRENGTH, box, check_of, elements, new_plan, project, saved

from .commands import assert_refused, invoke

BAY = 6


def grid(nx, ny):
    """Columns on a 6 m grid, and the floor."""
    nodes = itertools.product(range(0, BAY * nx + 1, BAY), range(0, BAY * ny + 1, BAY))
    return {
        "COLUMNS": [box(x - 0.2, y - 0.2, x + 0.2, y + 0.2) for x, y in nodes],
        "SLABS": [box(-0.2, -0.2, BAY * nx + 0.2, BAY * ny + 0.2)],
    }


def along_x(i, j):
    return box(BAY * i + 0.2, BAY * j - 0.1, BAY * (i + 1) - 0.2, BAY * j + 0.1)


def along_y(i, j):
    return box(BAY * i - 0.1, BAY * j + 0.2, BAY * i + 0.1, BAY * (j + 1) - 0.2)


def storeys(count, *changes, **tables):
    return project({"building": {"storey_heights_m": [3.3] * count}}, *changes, **tables)


def suggested(layout, tables, *options):
    if tables:
        layout.with_suffix(".opora.toml").write_text(tomlkit.dumps(tables))
    done = invoke("suggest", layout, "--json", *options)
    assert done.exit_code in (0, 1), done.stderr
    return done.exit_code, json.loads(done.stdout)


def rechecked(suggestion):
    results = check(suggestion["layout"], suggestion["project"])
    assert [c.id for c in results.checks if c.status == "fail"] == []
    assert check_of(results, "top_drift").status == "pass"
    return results


@pytest.fixture
def only_the_best(monkeypatch):
    """The search is lazy, so the first proposal is the same without the other two."""
    monkeypatch.setattr("opora.plugin._suggest.command._MOST_PROPOSALS", 1)


def places(suggestion):
    return {tuple(change["position_m"]) for change in suggestion["changes"]}


def test_a_bare_column_plan_of_twelve_storeys_gets_three_different_layouts(tmp_path):
    zone = box(5, -1, 31, 7)
    plan = saved(new_plan(**grid(6, 3), NO_WALLS=[zone]), tmp_path)

    status, answer = suggested(plan, storeys(12))

    assert (status, len(answer["suggestions"])) == (0, 3)
    for number, suggestion in enumerate(answer["suggestions"], 1):
        assert Path(suggestion["layout"]).name == f"suggestion-{number}.dxf"
        assert len(elements(rechecked(suggestion), "wall")) > 1
        assert not any(
            shapely.Polygon(zone).contains(shapely.Point(at)) for at in places(suggestion)
        )
        marks = ezdxf.readfile(suggestion["layout"]).query('LWPOLYLINE[layer=="OPORA-PROPOSAL"]')
        assert len(marks) == len(suggestion["changes"])
    for one, other in itertools.combinations(map(places, answer["suggestions"]), 2):
        assert len(one & other) <= max(len(one), len(other)) / 2


def unlike_layouts(count):
    """Of so many walls on a grid of 2 x 1 bays: one of each set of mirror images."""
    middles = [(x, y) for x in (-3, 3) for y in (-3, 3)] + [(x, 0) for x in (-6, 0, 6)]
    mirrors = list(itertools.product((1, -1), repeat=2))
    layouts = {
        min(tuple(sorted((x * i, y * j) for x, y in chosen)) for i, j in mirrors)
        for chosen in itertools.combinations(middles, count)
    }
    return [
        [along_x(int(x > 0), int(y > 0)) if y else along_y(1 + x // BAY, 0) for x, y in layout]
        for layout in sorted(layouts)
    ]


def test_the_search_finds_what_trying_every_layout_finds(tmp_path):
    tables = storeys(17)

    def passes(walls):
        results = check(saved(new_plan(**grid(2, 1), WALLS=walls), tmp_path, "trial.dxf"), tables)
        return all(c.status == "pass" for c in results.checks if c.element == "B1")

    _, answer = suggested(saved(new_plan(**grid(2, 1)), tmp_path), tables)

    found = [
        shapely.LineString([c["quantities"][end] for end in ("start_m", "end_m")])
        for c in answer["suggestions"][0]["changes"]
    ]
    assert len(found) > 3, "the case should need more than not being a mechanism"
    assert passes([axis.buffer(0.1, cap_style="flat").exterior.coords[:-1] for axis in found])
    assert not any(passes(walls) for n in range(2, len(found)) for walls in unlike_layouts(n))
    assert suggested(tmp_path / "plan.dxf", tables)[1] == answer


@pytest.mark.usefixtures("only_the_best")
def test_a_failing_section_is_mended_and_a_diaphragm_keeps_its_own_values(tmp_path):
    walls = [along_y(1, 0), along_y(3, 1), along_x(2, 0)]
    plan = saved(new_plan(**grid(4, 2), Стены=walls), tmp_path)
    tables = storeys(
        12,
        FOR_STRENGTH,
        layout={"layers": {"walls": ["Стены"]}},
        diaphragms={"D1": {"concrete": "B40"}},
        waive={"diaphragms.section_strength:D2": "Sheet 4"},
    )
    before = check(plan, tables)
    assert before.status == "fail"

    best = suggested(plan, tables)[1]["suggestions"][0]

    assert rechecked(best).status == "pass"
    written = tomlkit.parse(Path(best["project"]).read_text(encoding="utf-8"))
    assert set(written["diaphragms"]) < set(before.element("D1").source_ids)
    assert not written["waive"]


@pytest.mark.usefixtures("only_the_best")
def test_a_wall_that_is_not_needed_is_found_unless_it_is_fixed(tmp_path):
    walls = [along_y(0, 0), along_y(2, 1), along_y(4, 0), along_x(1, 0), along_x(2, 2)]
    plan = saved(new_plan(**grid(4, 2), WALLS=walls), tmp_path)

    best = suggested(plan, storeys(4))[1]["suggestions"][0]
    kept = suggested(plan, storeys(4, suggest={"fixed": ["WALLS"]}), "--out", tmp_path / "kept")

    # Three plane walls are the fewest that hold a floor.
    assert [change["action"] for change in best["changes"]] == ["remove"] * 2
    assert len(elements(rechecked(best), "diaphragm")) == 3
    assert (kept[0], [s["changes"] for s in kept[1]["suggestions"]]) == (0, [[]])


@pytest.mark.usefixtures("only_the_best")
def test_a_model_gets_its_walls_on_every_storey(tmp_path):
    model = Model("IFC2X3", storeys=5)
    shapes = grid(2, 2)
    for z in model.levels:
        model.box("IfcSlab", shapes["SLABS"][0], z + 3.1, z + 3.3)
        for column in shapes["COLUMNS"]:
            model.box("IfcColumn", column, z, z + 3.1)
    tables = project(suggest={"no_walls_m": [box(-1, -1, 5, 13)]})
    del tables["building"]["storey_heights_m"]

    best = suggested(model.saved(tmp_path), tables)[1]["suggestions"][0]

    assert Path(best["layout"]).name == "suggestion-1.ifc"
    assert min(x for x, _ in places(best)) > 5
    assert {len(d.storeys) for d in elements(rechecked(best), "diaphragm")} == {5}


@pytest.mark.usefixtures("only_the_best")
def test_typed_elements_get_typed_walls(tmp_path):
    columns = [{"at_m": [x, y], "size_m": [0.4, 0.4]} for x in (0, 6, 12) for y in (0, 6)]
    typed = tmp_path / "typed.opora.toml"
    typed.write_text("# Mine\n" + tomlkit.dumps(storeys(4, elements={"columns": columns})))

    best = suggested(typed, None)[1]["suggestions"][0]

    rechecked(best)
    assert Path(best["layout"]).read_text().startswith("# Mine")


def test_where_nothing_passes_it_says_what_limits_and_gives_the_nearest(tmp_path):
    plan = saved(new_plan(**grid(3, 1), NO_WALLS=[box(-1, 1, 19, 5)]), tmp_path)

    earlier = tmp_path / "plan-opora" / "suggestion-2.dxf"
    earlier.parent.mkdir()
    earlier.write_text("for another state of the plan")

    status, answer = suggested(plan, storeys(9))

    assert (status, answer["suggestions"]) == (1, [])
    assert not earlier.exists()
    assert "B1, Stability: still fails" in " ".join(answer["limits"])
    assert check(answer["nearest"]["layout"]).status == "fail"
    assert "Nothing passes" in invoke("suggest", plan).stdout


def test_at_its_time_limit_it_stops_with_the_best_so_far(tmp_path):
    status, answer = suggested(
        saved(new_plan(**grid(6, 3)), tmp_path), storeys(12), "--time-limit", 0
    )

    assert (status, answer["timed_out"]) == (1, True)
    assert answer["nearest"]["changes"]


def test_without_inputs_it_says_what_to_type(tmp_path):
    status, answer = suggested(saved(new_plan(**grid(2, 2)), tmp_path), None)

    assert status == 1
    assert "floor_long_kPa" in " ".join(answer["limits"])


def test_a_fixed_wall_that_is_not_there_is_refused(plan, tmp_path):
    plan.with_suffix(".opora.toml").write_text(tomlkit.dumps(storeys(4, suggest={"fixed": "W9"})))

    assert_refused(tmp_path, ["suggest", plan], "suggest.fixed", "W9")


def test_every_loop_of_a_hatch_is_forbidden(tmp_path):
    drawing = new_plan(**grid(1, 1))
    hatch = drawing.modelspace().add_hatch(dxfattribs={"layer": "NO_WALLS"})
    for zone in (box(-1, -1, 7, 2), box(-1, 4, 7, 7)):
        hatch.paths.add_polyline_path(zone)

    status, answer = suggested(saved(drawing, tmp_path), storeys(2))

    assert (status, answer["nearest"]["changes"]) == (1, [])


@pytest.mark.usefixtures("only_the_best")
def test_a_layer_that_is_left_out_does_not_come_back_with_the_new_walls(tmp_path):
    """The search also thickens the one wall, which leaves its layer empty."""
    partition = box(2, 2.9, 4, 3.1)
    plan = saved(new_plan(**grid(1, 1), Core=[along_x(0, 0)], WALLS=[partition]), tmp_path)

    best = suggested(plan, storeys(2, layout={"layers": {"walls": ["Core"]}}))[1]["suggestions"][0]

    assert len(elements(rechecked(best), "wall")) == 1 + sum(
        c["action"] == "add" for c in best["changes"]
    )
