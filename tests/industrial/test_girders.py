"""Girder loads through `check`, from drawings and from project files."""

import math

import numpy as np
import pytest

from opora.calc.units import KN_PER_TF as TF
from opora.plugin import OporaError, check
from tests.support import BUILDING, FOUR_WALLS, SITE, box, elements, finding, project

from .plans import ACROSS, ALONG, Plan, at, by_method, check_of, frame

KGF = TF / 1000
EXAMPLE_2 = box(12 - 3.5, 1.5, 12 + 2.0, 3.7)


def figures(results, x, y, *names):
    return [at(results, "girder", x, y).quantities[name] for name in names]


@pytest.mark.parametrize(
    ("girders", "slab"),
    [
        ("spans", None),
        ("long", (0, 0)),
        ("outlines", (0.3, 0.3)),
        ("long outlines", None),
        (None, None),
    ],
)
def test_example_2_of_the_series_however_its_girders_are_drawn(tmp_path, girders, slab):
    plan = Plan(girders=girders, slab=slab)
    plan.machine(EXAMPLE_2, "1 тс/м²")

    results = plan.check(tmp_path)

    found = at(results, "girder", 12, 3).quantities
    assert (found["span_m"], found["load_area_m2"]) == pytest.approx((6, 72))
    assert found["q_moment_chart_kPa"] == pytest.approx(409 * KGF, rel=0.02)  # as printed
    assert found["q_moment_kPa"] == pytest.approx(409 * KGF, rel=0.02)
    assert found["q_shear_kPa"] == pytest.approx(287.137 * KGF, rel=1e-5)
    assert found["q_equivalent_kPa"] == pytest.approx(401.532 * KGF, rel=1e-5)
    assert figures(results, 24, 9, "q_moment_kPa", "q_equivalent_kPa") == pytest.approx(
        [0, 200 * KGF]
    )
    assert len(elements(results, "girder")) == 10
    assert {c.id for c in results.checks} == {"girder-loads.capacity"}
    assert results.status == "incomplete"


@pytest.mark.parametrize("girders", ["long", None])
def test_a_turned_grid_in_survey_coordinates_gives_the_same_loads(tmp_path, girders):
    plan = Plan(girders=girders)
    plan.machine(EXAMPLE_2, "12.1 t")
    plan.turn(math.radians(31), (250_000, 7_000))

    results = plan.check(tmp_path, girder_direction="y")

    loads_kPa = [e.quantities["q_moment_kPa"] for e in elements(results, "girder")]
    assert max(loads_kPa) == pytest.approx(401.532 * KGF, rel=1e-5)


def test_the_worst_position_of_one_machine_is_the_closed_form(tmp_path):
    plan = Plan(xs=range(0, 37, 6), ys=(0, 6, 12, 18))
    plan.machine(box(13, 7, 18.5, 9.2), "12.1 t")
    worst_kPa = 2 * 12.1 * TF / 36 * (1 - 5.5 / 24) * (1 - 2.2 / 12)

    shown, governing = (plan.check(tmp_path, worst_position=flag) for flag in (False, True))

    assert figures(shown, 30, 15, "q_worst_kPa") == pytest.approx([worst_kPa], rel=1e-4)
    assert figures(shown, 30, 15, "q_equivalent_kPa") == pytest.approx([200 * KGF])
    assert figures(governing, 30, 15, "q_equivalent_kPa") == pytest.approx([worst_kPa], rel=1e-4)
    fixed = plan.check(tmp_path, worst_position=True, fixed="E1")
    assert figures(fixed, 30, 15, "q_worst_kPa") == [None]


@pytest.mark.parametrize("seed", range(4))
def test_the_girders_reactions_add_up_to_the_load_on_the_floor(tmp_path, seed):
    rng = np.random.default_rng(seed)
    xs, ys = (np.cumsum([0, *rng.choice([3, 6, 9], count)]).tolist() for count in (4, 2))
    plan, items = Plan(xs, ys, slab=(0.3, 0)), {}
    for n in range(12):
        corners = rng.uniform((-0.3, 0), (xs[-1] + 0.3, ys[-1]), (3, 2)).tolist()
        shape = [{"at_m": corners[0]}, {"points_m": corners}, {"outline_m": corners}][n % 3]
        items[f"item {n}"] = shape | {"weight_kN": 100}
    items["on a column line"] = {"points_m": [(0, ys[1]), (xs[-1], ys[1])], "weight_kN": 100}
    items["on a girder"] = {"points_m": [(xs[1], 0), (xs[1], ys[-1])], "weight_kN": 100}

    results = plan.check(tmp_path, items=items)

    reactions_kN = 0
    for found in results.checks:
        by_name = {s.results[0].name: s for s in found.steps if s.results}
        reactions_kN += sum(by_name[f"q_Q{end}_kPa"].inputs[0].value for end in (0, 1)) / 2
    # The girders on both sides of a column line each take what stands on it.
    assert reactions_kN == pytest.approx(1400 + 100, rel=1e-3)
    assert finding(results, "equipment.lost_load") is None


def test_edge_girders_and_unequal_bays_return_a_uniform_load(tmp_path):
    plan = Plan(xs=(0, 3, 9, 18), ys=(0, 9, 15), slab=(0.2, 0))
    plan.machine(box(-0.2, 0, 18.2, 15), "10 kPa")

    results = plan.check(tmp_path)

    for girder in elements(results, "girder"):
        assert girder.quantities["q_equivalent_kPa"] == pytest.approx(10)
    widths_m = [figures(results, x, 4, "tributary_width_m")[0] for x in (0, 3, 9, 18)]
    assert widths_m == pytest.approx([1.7, 4.5, 7.5, 4.7])
    columns_kN = sum(e.quantities["live_load_kN"] for e in elements(results, "column"))
    assert columns_kN == pytest.approx(10 * 18.4 * 15)


def test_an_edge_girder_carries_half_a_bay(tmp_path):
    plan = Plan(slab=(0.3, 0.3))
    plan.point((2, 3), "90 kN")

    found = figures(plan.check(tmp_path), 0, 3, "tributary_width_m", "q_moment_kPa")

    assert found == pytest.approx([3, 8 * (90 * 4 / 6 * 6 / 4) / (3 * 36)])


def test_columns_and_footings_add_their_floors_with_the_combination_factor(tmp_path):
    plan = Plan()
    plan.machine(box(0, 0, 24, 12), "5 kPa")
    plan.outline("FOOTINGS", box(11, 5, 13, 7))
    table = {"floors": [1, 2], "combination_factor": 0.8, "load_factor": 1.2}

    results = plan.check(
        tmp_path, {"equipment": table, "building": {"storey_heights_m": [4.8] * 3}}
    )

    one_floor_kN = 1.2 * 0.8 * 5 * 36
    column = at(results, "column", 12, 6).quantities
    assert column["live_loads_kN"] == pytest.approx((2 * one_floor_kN, one_floor_kN, 0))
    assert results.element("F1").quantities["live_load_kN"] == pytest.approx(2 * one_floor_kN)
    assert {c.id for c in results.checks} == {"girder-loads.capacity"}


def test_a_load_on_a_column_line_reaches_the_column_once(tmp_path):
    plan = Plan()
    plan.point((12, 6), "360 kN")

    results = plan.check(tmp_path)

    assert [figures(results, 12, y, "q_shear_kPa")[0] for y in (3, 9)] == pytest.approx([20, 20])
    assert at(results, "column", 12, 6).quantities["live_load_kN"] == pytest.approx(360)


def test_the_free_floor_carries_its_load_between_the_footprints(tmp_path):
    plan = Plan()
    plan.machine(EXAMPLE_2, "4 kPa")

    results = plan.check(tmp_path, free_area_kPa=4)

    assert figures(results, 12, 3, "q_moment_kPa", "q_shear_kPa", "q_worst_kPa") == pytest.approx(
        [4] * 3
    )
    assert finding(results, "equipment.lost_load") is None


@pytest.mark.parametrize(("capacity", "status"), [(107, "pass"), (106, "fail")])
def test_the_true_peak_moment_decides_the_capacity_and_is_warned_of(tmp_path, capacity, status):
    plan = Plan()
    plan.point((12, 2), "360 kN")

    results = plan.check(tmp_path, live_capacity_kN_m=capacity)

    found = check_of(results, "capacity", at(results, "girder", 12, 3).id)
    assert by_method(found, "girder_exact").demand == pytest.approx(80)
    assert found.demand == pytest.approx(8 * 480 / 36)
    assert results.status == status
    assert "33.3 %" in finding(results, "equipment.peak_moment")["message"]


def test_the_charts_govern_on_request_and_one_girder_may_be_stronger(tmp_path):
    plan = Plan()
    plan.machine(EXAMPLE_2, "1000 kgf/m2")
    name = at(plan.check(tmp_path), "girder", 12, 3).id
    table = {"mode": "chart", "live_capacity_kPa": 4.05}

    failed = plan.check(tmp_path, **table)

    assert [c.element for c in failed.checks if c.status == "fail"] == [name]
    assert check_of(failed, "capacity", name).demand == pytest.approx(6 * 415.556 * KGF, rel=1e-5)
    assert (
        plan.check(tmp_path, **table, girders={name: {"live_capacity_kN_m": 25}}).status == "pass"
    )


def test_an_item_with_no_weight_is_reported_and_withholds_its_girders(tmp_path):
    plan = Plan()
    handle = plan.machine(box(7, 1, 9, 3)).dxf.handle

    results = plan.check(tmp_path, live_capacity_kPa=10)

    assert finding(results, "equipment.unweighed")["source_ids"] == [handle]
    assert results.element("E1").quantities["item_weight_kN"] is None
    open_checks = [c for c in results.checks if c.status != "pass"]
    assert {results.element(c.element).position_m for c in open_checks} == {(6, 3), (12, 3)}
    assert open_checks[0].missing == ("equipment.items.E1.weight_kN",)
    for mend in ({"items": {handle: {"mass_kg": 500}}}, {"ignore": "E1"}):
        assert plan.check(tmp_path, live_capacity_kPa=10, **mend).status == "pass"


def test_a_guessed_direction_gives_no_verdict(tmp_path):
    plan = Plan(xs=(0, 9, 18), ys=(0, 6, 12, 18), girders=None)
    plan.machine(box(1, 1, 5, 5), "90 t")

    guessed = plan.check(tmp_path, live_capacity_kPa=3)

    assert {e.quantities["span_m"] for e in elements(guessed, "girder")} == {9}
    assert {c.missing for c in guessed.checks} == {("equipment.girder_direction",)}
    assert guessed.status == "incomplete"
    typed = plan.check(tmp_path, live_capacity_kPa=3, girder_direction="Y")
    assert {e.quantities["span_m"] for e in elements(typed, "girder")} == {6}
    assert typed.status == "fail"


@pytest.mark.parametrize("drawn", [None, (0, 12), (0.2, 5.8)])
def test_axes_alone_make_a_grid(tmp_path, drawn):
    plan = Plan(xs=(), ys=(0,), girders=None, slab=None)
    for x in (0, 6, 12, 18):
        plan.line("AXES", (x, -2), (x, 14))
        if drawn:
            plan.line("BEAMS", *((x, y) for y in drawn))
    for y in (0, 6, 12):
        plan.line("AXES", (-2, y), (20, y))
    plan.machine(EXAMPLE_2, "1 t/m2")

    results = plan.check(tmp_path, girder_direction="y")

    assert figures(results, 12, 3, "q_moment_kPa") == pytest.approx([401.532 * KGF], rel=1e-5)


def test_beams_both_ways_reach_the_columns_once(tmp_path):
    plan = Plan()
    for y in (0, 12):
        plan.line("BEAMS", (0, y), (24, y))
    plan.machine(box(0, 0, 24, 12), "5 kPa")

    results = plan.check(tmp_path)

    columns_kN = sum(e.quantities["live_load_kN"] for e in elements(results, "column"))
    assert columns_kN == pytest.approx(5 * 24 * 12)
    assert finding(results, "equipment.both_ways")
    assert len(plan.check(tmp_path, girder_direction="y").checks) == 10


def test_a_girder_drawn_as_an_outline_and_an_axis_is_one_girder(tmp_path):
    plan = Plan(girders="outlines")
    axis = plan.line("BEAMS", (12, 0), (12, 12)).dxf.handle
    plan.machine(EXAMPLE_2, "1 t/m2")

    results = plan.check(tmp_path, live_capacity_kPa=3, girders={axis: {"live_capacity_kPa": 5}})

    assert len(elements(results, "girder")) == len(results.checks) == 10
    assert axis in at(results, "girder", 12, 3).source_ids
    assert results.status == "pass"


def test_drawn_ties_across_the_typed_direction_do_not_hide_the_girders(tmp_path):
    plan = Plan(girders=None)
    for y in (0, 6, 12):
        plan.line("BEAMS", (0, y), (24, y))
    plan.machine(EXAMPLE_2, "1 t/m2")

    results = plan.check(tmp_path, girder_direction="y", live_capacity_kPa=3)

    assert figures(results, 12, 3, "q_moment_kPa") == pytest.approx([401.532 * KGF], rel=1e-5)
    assert results.status == "fail"


def test_cantilevers_are_outside_the_method_and_lost_load_is_reported(tmp_path):
    plan = Plan(slab=(1.5, 0))
    plan.line("BEAMS", (12, 12), (12, 14))
    plan.point((40, 3), "5 t")

    results = plan.check(tmp_path, live_capacity_kPa=10)

    limits = {results.element(c.element).position_m: c.limit for c in results.checks}
    assert limits[0, 3].key == "limit.cantilever_slab"
    assert limits[12, 9].key == "limit.cantilever_girder"
    assert limits[12, 3] is None
    assert "49 kN" in finding(results, "equipment.lost_load")["message"]


@pytest.mark.parametrize(
    ("at_m", "free_kPa", "unchecked"),
    [
        ((3, 3), 0, []),
        ((9, 3), 0, []),  # shared with the wall
        ((9, 9), 0, ["E1"]),  # shared with a row of columns that has no girder
        ((21, 3), 0, ["E1"]),
        ((40, 3), 0, ["E1"]),
        ((3, 3), 2, ["B1"]),
    ],
)
def test_load_on_girders_that_are_not_drawn_cannot_pass(tmp_path, at_m, free_kPa, unchecked):
    plan = Plan(xs=(0, 6, 15, 24), girders=None)
    for x in (0, 6):
        plan.line("BEAMS", (x, 0), (x, 12))
    plan.outline("WALLS", box(14.9, 0.2, 15.1, 5.8))
    plan.point(at_m, "5 t")

    results = plan.check(tmp_path, live_capacity_kPa=10, free_area_kPa=free_kPa)

    assert [c.element for c in results.checks if c.status != "pass"] == unchecked
    assert results.status == ("incomplete" if unchecked else "pass")


def test_a_wall_in_place_of_a_girder_bounds_the_bay(tmp_path):
    plan = Plan(girders=None)
    plan.outline("WALLS", box(11.9, 0.2, 12.1, 5.8))

    results = plan.check(tmp_path, girder_direction="y")

    assert len(elements(results, "girder")) == 9
    assert figures(results, 6, 3, "girder_bays_m") == [(6, 6)]


def test_equipment_changes_no_verdict_of_a_project_that_does_not_ask_for_it(tmp_path):
    plan = Plan()
    plan.machine(EXAMPLE_2)

    results = plan.check(tmp_path, {"site": SITE, "building": BUILDING})

    assert {c.id.split(".")[0] for c in results.checks} == {"diaphragms"}
    assert len(elements(results, "equipment")) == 1
    assert finding(results, "equipment.no_table")


@pytest.mark.parametrize(("text", "warned"), [("3.9 kPa", False), ("4.1 kPa", True)])
def test_floor_loads_that_cannot_hold_the_equipment_are_warned_of(tmp_path, text, warned):
    plan = Plan()
    plan.machine(box(0, 0, 24, 12), text)

    results = plan.check(tmp_path, project(building={"floor_permanent_kPa": 7}, equipment={}))

    assert bool(finding(results, "equipment.over_floor_loads")) == warned


@pytest.mark.parametrize(
    ("corners", "text", "free_kPa", "limit"),
    [
        (box(0, 0, 36, 18), "4 kPa", 0, None),
        (box(0, 0, 36, 18), "4.1 kPa", 0, "equipment.over_floor_loads"),
        (box(1, 1, 2, 2), "1 kN", 4.1, "equipment.over_floor_loads"),
        # The column at (6, 6) is allowed 4 x 36 kN a floor, and takes 11/12 x 5/6 of the machine.
        (box(5, 4.5, 7, 5.5), "185 kN", 0, None),
        (box(5, 4.5, 7, 5.5), "192 kN", 0, "equipment.over_panel_loads"),
    ],
)
def test_a_frame_cannot_pass_on_floor_loads_lighter_than_its_equipment(
    tmp_path, corners, text, free_kPa, limit
):
    plan, tables = frame(*ACROSS, *ALONG)
    plan.machine(corners, text)
    table = {"live_capacity_kPa": 50, "free_area_kPa": free_kPa}

    results = plan.check(tmp_path, tables | {"equipment": table})

    assert results.status == ("incomplete" if limit else "pass")
    assert {c.limit.key for c in results.checks if c.limit} == ({limit} if limit else set())
    assert {c.status for c in results.checks if c.id == "girder-loads.capacity"} == {"pass"}


def test_equipment_over_the_whole_floor_load_withholds_the_diaphragms_pass(tmp_path):
    plan, _ = frame()
    for wall in FOUR_WALLS:
        plan.outline("WALLS", wall)
    plan.machine(box(0, 0, 36, 18), "12 kPa")

    results = plan.check(tmp_path, project(equipment={}))

    assert check_of(results, "stability").limit.key == "equipment.over_floor_loads"


def test_a_project_file_alone_is_enough(tmp_path):
    columns = "".join(
        f"[[elements.columns]]\nat_m = [{x}, {y}]\nsize_m = [0.4, 0.4]\n"
        for x in (6, 12, 18)
        for y in (0, 6)
    )
    (tmp_path / "typed.opora.toml").write_text(
        f"[building]\nstorey_heights_m = [4.8]\n{columns}[equipment]\ngirder_direction = 'y'\n"
        f"[equipment.items.press]\noutline_m = {[list(p) for p in EXAMPLE_2]}\nmass_kg = 12100\n"
    )

    results = check(tmp_path / "typed.opora.toml")

    assert figures(results, 12, 3, "q_moment_kPa") == pytest.approx([401.532 * KGF], rel=1e-5)


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ({"floors": [2]}, "equipment.floors names floor 2"),
        ({"ignore": "Press"}, 'name "Press"'),
        ({"girders": {"G99": {}}}, "G99"),
        ({"items": {"a": {"at_m": [1, 1], "load_kPa": 5}}}, "closed outline"),
        ({"items": {"a": {"at_m": [1, 1], "mass_kg": 5, "weight_kN": 5}}}, "only one of"),
        ({"items": {"a": {"points_m": [[1, 1], [1, 1]]}}}, "no length"),
    ],
)
def test_a_slip_in_the_table_is_refused(tmp_path, table, words):
    with pytest.raises(OporaError, match=words):
        Plan().check(tmp_path, **table)
