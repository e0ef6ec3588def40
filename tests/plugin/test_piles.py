"""Pile fields from a layout to a verdict. Figures are those of site A in the reference cases."""

import pytest

from opora.plugin import OporaError, check
from tests.pile_support import (
    CLAY,
    FILL,
    SAND,
    WITH_BETA,
    check_piles,
    of_piles,
    pile_check,
    pile_plan,
    said,
    site_a,
    square,
)
from tests.support import new_plan

GRID = [(0.9 * i, 0.9 * j) for i in range(4) for j in range(3)]
TEST = {"size_m": 0.3, "length_m": 15, "pull_resistance_kN": 130, "pull_ratio": 0.8}


def near(value):
    return pytest.approx(value, rel=2e-3)


def test_a_single_pile_has_the_figures_of_all_four_methods(tmp_path):
    results = check_piles(tmp_path, site_a({"layers": WITH_BETA}))

    pile = results.element("P1").quantities
    assert (pile["M1_m2"], pile["M2_m"], pile["neutral_depth_m"]) == near((0, 1.2, 7.521))
    assert (pile["drag_kN"], pile["sp24_drag_kN"], pile["beta_drag_kN"]) == near(
        (63.49, 108.36, 244.8)
    )
    assert pile_check(results, "single_settlement").capacity == near(549.67)
    assert pile_check(results, "ground_capacity").capacity == near(569.65)
    assert pile_check(results, "shaft_strength").demand == near(502.54)
    compared = results.schedules[0]
    assert [row[compared.columns.index("drag_kN")] for row in compared.rows][:2] == near(
        [63.49, 85.49]
    )
    assert results.status == "pass"


def test_buckling_takes_the_drag_as_long_term(tmp_path):
    found = pile_check(check_piles(tmp_path, site_a(long_term_share=0.5)), "buckling")

    # By hand: l0/d = 25.67, so φ = 0.6883 and m = 0.7067; B30 has 17 MPa.
    assert found.capacity == near(0.6883 * 17000 * 0.09)
    assert found.demand == near((210 + 1.3 * 63.49) / 0.7067 + 210)


def test_a_grid_has_the_drags_of_table_1_and_settles_as_one_footing(tmp_path):
    # The case has 4200 kN and 380 kN of piles and cap; the piles weigh 272.6 kN of that.
    tables = site_a(foundation_rates=[[1, 20], [2, 8]], normative_load_kN=(4580 - 272.6) / 12)
    results = check_piles(tmp_path, tables, GRID)

    drags_kN = sorted(of_piles(results, "drag_kN"))
    assert drags_kN == pytest.approx([55.08] * 2 + [81.87] * 6 + [83.91] * 4, rel=5e-3)
    group = results.element("PG1").quantities
    assert (group["area_m2"], group["perimeter_m"]) == near((6.3, 10.2))
    assert (group["equivalent_length_m"], group["equivalent_width_m"]) == near((4.582, 3.682))
    assert pile_check(results, "group_settlement", "PG1").demand == near(32.857)


def test_a_pile_fails_with_its_group(tmp_path):
    results = check_piles(tmp_path, site_a(settlement_limit_mm=20), GRID)

    assert {c.status for c in results.checks_of("P1")} == {"pass"}
    assert results.verdict("P1").status == "fail"


def test_end_bearing_piles_are_checked_for_strength_alone(tmp_path):
    tables = site_a(end_bearing=True, driving_years=0.25, settlement_limit_mm=None)
    results = check_piles(tmp_path, tables, [(0, 0), (9, 0), (10, 0)])

    assert {c.id.split(".")[1] for c in results.checks} == {"shaft_strength", "buckling"}
    assert results.element("P1").quantities["drag_kN"] == near(81.423)
    assert results.verdict("P2").status == "pass"
    assert "neither rock" in said(results, "soft_end")[0]
    assert "SP 24.13330" in said(results, "other_method_fails")[0]


def test_an_enlarged_toe_follows_formula_12(tmp_path):
    results = check_piles(tmp_path, site_a(enlargement={"size_m": 0.6, "height_m": 0.8}))

    assert pile_check(results, "single_settlement").capacity == near(1470.9)
    assert results.element("P1").quantities["buckling_length_m"] == near(6.65)
    assert said(results, "enlarged")


@pytest.mark.parametrize(("rule", "depth_m"), [("rate", 9.3885), ("bearing_layer", 10.5)])
def test_the_approximate_neutral_points_are_used_on_request(tmp_path, rule, depth_m):
    results = check_piles(tmp_path, site_a(neutral_point=rule))

    assert of_piles(results, "neutral_depth_m") == near([depth_m])


def test_typed_settlements_stand_for_another_cause(tmp_path):
    still = {key: value for key, value in CLAY.items() if key != "cv_m2_year"}
    lowering = [{"time_years": 10, "curve": [[0, 200], [10, 0]]}]
    results = check_piles(
        tmp_path, site_a({"layers": [FILL, still, SAND], "settlements": lowering})
    )

    # By (7): 0.8 × 200 × (1 − z/10) = 40.
    assert of_piles(results, "neutral_depth_m") == near([7.5])


def test_a_pile_that_ends_in_fast_settling_ground_fails(tmp_path):
    results = check_piles(tmp_path, site_a(length_m=6))

    found = pile_check(results, "single_settlement")
    assert (found.status, found.governing.method) == ("fail", "ground_at_toe")
    assert (
        "piles.soil.layers[2].toe_resistance_kPa" in pile_check(results, "ground_capacity").missing
    )
    assert "2, clay" in said(results, "layer_lacks")[0]


@pytest.mark.parametrize(("design_kN", "warned"), [(462, False), (463, True)])
def test_sp24_warns_from_the_load_at_which_it_fails(tmp_path, design_kN, warned):
    results = check_piles(tmp_path, site_a(design_load_kN=design_kN))

    assert results.status == "pass"
    assert ["SP 24.13330" in text for text in said(results, "other_method_fails")] == [
        True
    ] * warned


def test_the_beta_method_warns_and_counts_only_on_request(tmp_path):
    keys = {"material_capacity_kN": 700, "soil": {"layers": WITH_BETA}}
    beside, counted = (
        check_piles(tmp_path, site_a(**keys, verdict_includes=v)) for v in ([], "beta")
    )

    assert beside.status == "pass"
    assert [text.split(" would")[0] for text in said(beside, "other_method_fails")] == [
        "Beta method"
    ]
    assert "7.7 m" in said(beside, "capacity_with_buckling")[0]
    assert counted.status == "fail"
    assert pile_check(counted, "shaft_strength").demand == near(420 + 1.3 * 244.8)


def test_the_beta_method_never_takes_less_than_the_whole_load(tmp_path):
    keys = {"material_capacity_kN": 400, "long_term_share": 0.1, "mobilised_toe_kN": 0}
    results = check_piles(tmp_path, site_a({"layers": WITH_BETA}, **keys))

    assert of_piles(results, "beta_utilisation") == near([420 / 400])


def test_a_method_that_would_pass_a_failing_pile_is_named(tmp_path):
    results = check_piles(
        tmp_path, site_a(material_capacity_kN=520, start_years=0, end_years=9), GRID
    )

    assert results.status == "fail"
    assert "SP 24.13330" in said(results, "other_method_passes")[0]


def test_a_field_test_counts_only_for_single_piles_like_it(tmp_path):
    tables = site_a(tests=[TEST], of={"P1": {"length_m": 16}})
    results = check_piles(
        tmp_path, tables, drawing=new_plan(PILES=[square(0, 0), square(9, 0, 0.4)])
    )

    assert pile_check(results, "shaft_strength").demand == near(420 + 1.3 * 83.2)
    assert pile_check(results, "shaft_strength", "P2").demand == near(420 + 1.3 * 63.49 * 4 / 3)
    assert said(results, "one_test")


@pytest.mark.parametrize(("length_m", "status"), [(14, "fail"), (15, "fail"), (16, "pass")])
def test_a_shorter_pile_does_not_escape_a_poor_test(tmp_path, length_m, status):
    # The net curve ends at 300 kN, and (10) allows 0.8 × 300 − 83.2 of the 350 kN.
    curves = {"push": [[10, 400], [25, 400]], "pull": [[5, 100]]}
    results = check_piles(tmp_path, site_a(tests=[TEST | curves], length_m=length_m))

    assert pile_check(results, "single_settlement").status == status


def test_a_nomogram_without_ground_readings_takes_the_calculated_settlement(tmp_path):
    curves = {
        "push": [[5, 600], [9, 900]], "pull": [[5, 100]],
        "control": [[30, 0.4], [60, 0.6]], "foundation": [[3650, 0]],
    }  # fmt: skip
    results = check_piles(tmp_path, site_a(tests=[TEST | curves]))

    # U = 0.1143 and 0.1617 of 299.2 mm give k = 0.01233; after ten years U = 0.9629.
    assert results.schedules[-1].rows[0][-1] == near(100 * 0.01233 * 0.9629 * 299.2)
    assert all(
        said(results, code) for code in ("nomogram_larger", "test_schedule", "test_too_short")
    )


def test_without_a_project_geometry_is_given_and_keys_are_asked_for(tmp_path):
    results = check_piles(tmp_path, {}, GRID)

    assert sum(of_piles(results, "M2_m")) == near(10.2)
    assert set(of_piles(results, "drag_kN")) == {None}
    assert {c.status for c in results.checks} == {"not_checked"}
    assert {"piles.length_m", "piles.soil.layers", "piles.type"} <= set(results.checks[0].missing)


@pytest.mark.parametrize(
    ("tables", "key"),
    [
        (site_a(type=None), "piles.type"),
        (site_a(concrete=None), "piles.concrete"),
        (site_a(settlement_limit_mm=None), "piles.settlement_limit_mm"),
        (site_a(design_load_kN=None), "piles.load_factor"),
        (site_a({"water_depth_m": None}), "piles.soil.water_depth_m"),
        (
            site_a({"layers": [FILL, CLAY | {"soil": "peat"}, SAND]}),
            "piles.soil.layers[2].ageing_factor",
        ),
        (site_a(verdict_includes="beta"), "piles.soil.layers[1].beta"),
    ],
)
def test_a_missing_value_withholds_the_pass(tmp_path, tables, key):
    results = check_piles(tmp_path, tables)

    assert results.status == "incomplete"
    assert key in pile_check(results, "shaft_strength").missing


def test_overlapping_piles_are_named_and_the_rest_is_checked(tmp_path):
    results = check_piles(tmp_path, points=[(0, 0), (0.2, 0.1), (9, 0)])

    assert "P1, P2 overlap" in said(results, "overlap")[0]
    assert [results.verdict(f"P{n}").status for n in (1, 2, 3)] == ["not_checked"] * 2 + ["pass"]


@pytest.mark.parametrize(
    ("own", "cause"), [({"length_m": 30.6}, "below the soil profile"), ({"type": "bored"}, "bored")]
)
def test_a_pile_outside_the_method_is_named(tmp_path, own, cause):
    results = check_piles(tmp_path, site_a(of={"P2": own}), [(0, 0), (9, 0)])

    (text,) = said(results, "not_checked")
    assert text.startswith("P2 ")
    assert cause in text
    assert [results.verdict(name).status for name in ("P1", "P2")] == ["pass", "not_checked"]


def test_a_profile_that_ends_in_the_compressed_zone_withholds_the_pass(tmp_path):
    results = check_piles(
        tmp_path, site_a({"layers": [FILL, CLAY, SAND | {"thickness_m": 6}]}), GRID
    )

    assert pile_check(results, "group_settlement", "PG1").limit.key == "piles.shallow_profile"


def test_loads_come_from_the_most_particular_source(tmp_path):
    drawing = pile_plan(
        [(0, 0), (1, 0), (9, 0), (10, 0), (20, 0)], PILE_CAPS=[square(0.5, 0, 2), square(9.5, 0, 2)]
    )
    own = {"PC2": {"cap_design_load_kN": 600}, "p4": {"design_load_kN": 120}}
    results = check_piles(
        tmp_path, site_a(cap_design_load_kN=960, load_factor=1.2, of=own), drawing=drawing
    )

    assert of_piles(results, "design_load_kN") == [480, 480, 300, 120, 420]
    assert of_piles(results, "normative_load_kN") == near([400, 400, 250, 100, 350])


def test_piles_may_be_typed_with_no_drawing(tmp_path):
    (path := tmp_path / "typed.opora.toml").write_text(
        '[piles]\npoints_m = [[0, 0], [1.4, 0]]\nshape = "round"\nsize_m = 0.36\n', encoding="utf-8"
    )

    assert of_piles(check(path), "M2_m") == near([1.4 + 0.5655] * 2)


def test_a_project_that_asks_for_piles_is_told_that_there_are_none(tmp_path):
    results = check_piles(tmp_path, drawing=new_plan(PILE_CAPS=[square(0, 0, 2)]))

    assert results.status == "incomplete"
    assert said(results, "none_found")


@pytest.mark.parametrize(
    ("tables", "words"),
    [
        (site_a(of={"PG7": {"length_m": 9}}), "PG7"),
        (site_a(normative_load_kN=500), "exceeds design_load_kN"),
        (site_a(end_years=0.4), "in this order"),
        (site_a(length_m=15000), "Check its unit"),
        (site_a(points_m=[[0, 0]]), "only without a drawing"),
        (site_a(enlargement={"size_m": 0.3, "height_m": 1}), "no wider"),
        (site_a(tests=[TEST | {"push": [[1, 100]]}]), "without pull"),
        (site_a(tests=[TEST | {"push": [[2, 9], [1, 9]], "pull": [[1, 5]]}]), "must rise"),
    ],
)
def test_a_slip_in_the_project_is_refused(tmp_path, tables, words):
    with pytest.raises(OporaError, match=words):
        check_piles(tmp_path, tables)


def test_a_pile_that_ends_in_settling_soil_is_not_end_bearing(tmp_path):
    results = check_piles(tmp_path, site_a(end_bearing=True, length_m=8))

    assert results.status == "incomplete"
    assert "2, clay" in said(results, "not_checked")[0]


@pytest.mark.parametrize(
    ("sand_m", "keys", "name", "status"),
    [
        (4.55, {}, "ground_capacity", "not_checked"),
        (4.55, {"end_bearing": True}, "shaft_strength", "not_checked"),
        (4.55, {"normative_load_kN": 80, "design_load_kN": 100}, "ground_capacity", "pass"),
        (5.8, {}, "ground_capacity", "pass"),
    ],
)
def test_soft_clay_close_below_the_toe_withholds_the_pass(tmp_path, sand_m, keys, name, status):
    """The toe is 4.5 m into the sand."""
    layers = [FILL, CLAY, SAND | {"thickness_m": sand_m}, CLAY | {"cv_m2_year": 50}, SAND]

    found = pile_check(check_piles(tmp_path, site_a({"layers": layers}, **keys)), name)

    assert found.status == status
    assert status == "pass" or "punch" in found.limit.text()
