"""The building checks from a drawing, against hand calculation."""

import math

import pytest

from opora.plugin import as_dict, check
from tests.geometry.models import Model
from tests.support import (
    E_KPA,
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

H = 9 * 3.3
# Two walls in their plane and two across it, each reduced for shear strain.
D = 2 * E_KPA * (3.6 / (1 + (6 / H) ** 2) + 0.004 / (1 + 10 * 0.004 / (0.12 * H**2)))
PADS = [
    box(-2, 4.5, 2, 13.5),
    box(34, 4.5, 38, 13.5),
    box(13.5, -2, 22.5, 2),
    box(13.5, 16, 22.5, 20),
]
SOIL = {"soil_modulus_MPa": 30, "soil_poisson": 0.3}
PRECAST = project(FOR_STRENGTH, building={"construction": "precast"})
END_COLUMNS = [
    box(x - 0.2, y - 0.2, x + 0.2, y + 0.2)
    for x, y in ((0, 6), (0, 12), (36, 6), (36, 12), (15, 0), (21, 0), (15, 18), (21, 18))
]


def test_a_symmetric_block_by_hand(tmp_path):
    results = check_plan(tmp_path)

    found = figures(results)
    assert found["weight_kN"] == pytest.approx(9 * 648 * 11)
    assert found["bending_centre_m"] == pytest.approx((18, 9))
    assert found["series_critical_weight_kN"] == pytest.approx(7.84 * D / H**2)
    # The reference case "symmetric-block" has the same height and loads, with D = 75 657 100.
    assert found["critical_weight_kN"] == pytest.approx(576_146 * D / 75_657_100, rel=1e-3)
    second_order = (1 - 0.87 * 64152 / 576_146) / (1 - 0.87 * 64152 / found["critical_weight_kN"])
    assert found["top_drift_mm"] == pytest.approx(18.5358 * 75_657_100 / D * second_order, rel=2e-3)
    stability = check_of(results, "stability")
    assert stability.demand == pytest.approx(9 * 648 * (2 * 9.3 + 1.7))
    assert stability.capacity == found["critical_weight_kN"]
    assert check_of(results, "top_drift").capacity == pytest.approx(1000 * H / 500)
    assert check_of(results, "top_drift").unconfirmed == ("wind.top_drift_ratio",)


def test_the_storey_model_fails_what_the_series_passes(tmp_path):
    results = check_plan(tmp_path, project(building={"floor_long_kPa": 85, "floor_short_kPa": 0}))

    stability = check_of(results, "stability")
    assert {e.method: e.utilisation > 1 for e in stability.estimates} == {
        "storey_model": True,
        "series": False,
        "matrix": False,
    }
    assert results.status == "fail"
    assert check_of(results, "top_drift").status == "not_checked"
    assert results.verdict("D1").status == "fail"


@pytest.mark.parametrize(
    ("walls", "movement"),
    [
        ([], "no diaphragm"),
        (FOUR_WALLS[:2], "sway along X"),
        (FOUR_WALLS[2:], "sway along Y"),
        (
            [[(0, 0), (4, 4), (3.9, 4.1), (-0.1, 0.1)], [(9, 0), (13, 4), (12.9, 4.1), (8.9, 0.1)]],
            "sway at 135° to X",
        ),
        ([box(3, 8.9, 9, 9.1), box(27, 8.9, 33, 9.1), box(11.9, 0, 12.1, 6)], "through (12; 9) m"),
        ([box(6, 5.9, 12, 6.1), box(5.9, 5.9, 6.1, 12)], "through (6; 6) m"),
    ],
)
def test_a_mechanism_fails_and_names_its_movement(tmp_path, walls, movement):
    results = check_plan(tmp_path, WALLS=walls, COLUMNS=[box(30, 3, 30.4, 3.4)])

    stability = as_dict(results)["checks"][0]
    assert (stability["id"], stability["status"]) == ("diaphragms.stability", "fail")
    assert movement in stability["message"]
    assert figures(results)["critical_weight_kN"] == 0


@pytest.mark.parametrize(
    ("modulus", "status"), [({}, "not_checked"), ({"wall_modulus_MPa": 9000}, "pass")]
)
def test_masonry_never_passes_on_the_modulus_of_concrete(tmp_path, modulus, status):
    model = Model()
    for walls in model.block():
        model.layers(walls[0], Кирпич=0.2)

    results = check(
        model.saved(tmp_path),
        project(site={"wind_region": "VII", "terrain": "A"}, diaphragms={"D1": modulus}),
    )

    drift = check_of(results, "top_drift")
    assert drift.utilisation > 1 / 30
    assert drift.status == status
    assert drift.missing == (() if modulus else ("building.wall_modulus_MPa",))


def test_a_mechanism_still_has_its_weight(tmp_path):
    results = check_plan(tmp_path, WALLS=FOUR_WALLS[:2])

    assert figures(results)["weight_kN"] == pytest.approx(9 * 36 * 18 * 11.0, rel=0.005)


def test_a_typed_load_area_is_the_one_shown(tmp_path):
    results = check_plan(tmp_path, project(diaphragms={"D1": {"load_area_m2": 10}}))

    texts = [mark.text.text() for mark in results.plans[0].marks if hasattr(mark, "text")]
    assert results.element("D1").quantities["load_area_m2"] == 10
    assert "D1: 10 m² (typed)" in texts


def test_an_upper_storey_can_be_a_mechanism(tmp_path):
    model = Model()
    for wall in model.block()[3][:2]:
        model.file.remove(wall)

    stability = check_of(check(model.saved(tmp_path), project()), "stability")

    assert stability.status == "fail"
    assert "Этаж 4" in stability.governing.case.text()


def test_a_lone_closed_core_is_left_to_the_storey_model(tmp_path):
    results = check_plan(tmp_path, WALLS=[box(14.9, 5.9, 21.1, 12.1), box(15.1, 6.1, 20.9, 11.9)])

    assert check_of(results, "stability").status == "pass"
    assert figures(results)["series_critical_weight_kN"] is None
    assert "St Venant" in finding(results, "caution.no_hand_method")["message"]


def test_a_wall_that_stops_early_is_left_to_the_storey_model(tmp_path):
    model = Model()
    walls = model.block([*FOUR_WALLS, box(8.9, 6, 9.1, 12)])
    whole = figures(check(model.saved(tmp_path), project()))
    model.file.remove(walls[3][4])

    results = check(model.saved(tmp_path), project())

    assert [e.method for e in check_of(results, "top_drift").estimates] == ["storey_model"]
    assert "D2 change with height" in finding(results, "caution.no_hand_method")["message"]
    assert figures(results)["critical_weight_kN"] < whole["critical_weight_kN"]


def test_each_missing_key_is_named_and_the_rest_is_still_checked(tmp_path):
    nothing = check_plan(tmp_path, {"format": 1})
    no_wind = check_plan(tmp_path, {"building": project()["building"]})
    no_bars = check_plan(tmp_path)

    assert check_of(nothing, "stability").missing[:2] == (
        "building.storey_heights_m",
        "building.construction",
    )
    assert figures(nothing)["bending_centre_m"] == pytest.approx((18, 9))
    assert check_of(no_wind, "stability").status == "pass"
    assert check_of(no_wind, "top_drift").missing == (
        "site.wind_code",
        "site.wind_region",
        "site.terrain",
    )
    assert "reinforcement.walls" in check_of(no_bars, "section_strength", "D1").missing
    assert {c.id for c in no_bars.checks if c.element == "D1"} == {"diaphragms.section_strength"}
    assert {nothing.status, no_wind.status, no_bars.status} == {"incomplete"}


def test_footings_lower_the_critical_weight_by_formula_6_28(tmp_path):
    results = check_plan(tmp_path, project(foundation=SOIL), FOOTINGS=PADS)

    R = 2 * (3_310_330 + 1_014_370)  # the reference case "footing-9x4"
    expected = 2.08 / (0.266 + D / (R * H)) * D / H**2
    assert figures(results)["series_critical_weight_kN"] == pytest.approx(expected, rel=1e-4)
    assert figures(results)["critical_weight_kN"] < expected


def test_a_raft_tilts_as_a_whole(tmp_path):
    drawn = check_plan(tmp_path, project(foundation=SOIL), FOOTINGS=[box(-1, -10, 37, 28)])
    m_kNm = 30_000 * 19**3 / (0.91 * 0.5)
    typed = check_plan(tmp_path, project(foundation={"raft_stiffness_kNm": [m_kNm, m_kNm]}))
    soft = check_plan(
        tmp_path,
        project(
            foundation={"raft_stiffness_kNm": [2e6, 1e13]},
            building={"storey_heights_m": [3.3], "floor_short_kPa": 0},
        ),
    )

    assert figures(drawn)["top_drift_mm"] == pytest.approx(figures(typed)["top_drift_mm"])
    assert figures(soft)["critical_weight_kN"] == pytest.approx(
        1 / (3.3 / 2e6 + 3.3**2 / 3 / (2 * E_KPA * 3.6 / (1 + (6 / 3.3) ** 2))), rel=1e-3
    )


def test_with_soil_data_no_diaphragm_is_given_a_rigid_base(tmp_path):
    results = check_plan(tmp_path, project(foundation=SOIL), FOOTINGS=PADS[1:])
    typed = project(
        foundation=SOIL, diaphragms={"D1": {"footing_stiffness_kNm": [1_014_370, 3_310_330]}}
    )

    assert check_of(results, "stability").missing == ("diaphragms.D1.footing_stiffness_kNm",)
    assert figures(check_plan(tmp_path, typed, FOOTINGS=PADS[1:]))[
        "critical_weight_kN"
    ] == pytest.approx(
        figures(check_plan(tmp_path, project(foundation=SOIL), FOOTINGS=PADS))[
            "critical_weight_kN"
        ],
        rel=1e-4,
    )


def test_precast_joints_by_hand(tmp_path):
    results = check_plan(
        tmp_path,
        project(PRECAST, site={"terrain": "C"}, building={"storey_heights_m": [5.0, 5.0]}),
        COLUMNS=END_COLUMNS,
    )

    # Wind along Y: 0.2352 kPa on 36 m; the top floor takes 2.5 m of it, the lower one 5 m.
    shear_kN = 1.4 * 1.4 * 0.4 * 0.3 * 36 * 7.5 / 2
    area_m2 = results.element("D1").quantities["load_area_m2"]
    horizontal = check_of(results, "horizontal_joint", "D1")
    assert horizontal.demand == pytest.approx(shear_kN, rel=0.03)
    assert horizontal.capacity == pytest.approx(0.8 * 0.7 * 0.9 * 7 * area_m2 * 2 + 200)
    # The floor load enters at the columns and spreads into the panel by axial stiffness.
    bars_m2 = math.pi * 0.032**2
    column_kN, panel_kN = E_KPA * 0.16 + 0.85 * 2e8 * bars_m2, E_KPA * 5.6 * 0.2
    bending_kNm2 = (
        2 * (column_kN * 9 + E_KPA * 0.4**4 / 12 + 0.85 * 2e8 * bars_m2 * 0.15**2)
        + panel_kN * 5.6**2 / 12
    )
    spreading_kN = 11 * area_m2 * (0.5 - column_kN / (2 * column_kN + panel_kN))
    expected = spreading_kN + shear_kN * 5 * column_kN * 3 / bending_kNm2
    assert check_of(results, "vertical_joint", "D1").demand == pytest.approx(expected, rel=0.01)


def test_the_least_vertical_load_governs_a_lightly_loaded_wall(tmp_path):
    light = project(
        FOR_STRENGTH, site={"wind_region": "VII"}, diaphragms={"D1": {"load_area_m2": 10}}
    )

    results = check_plan(tmp_path, light)

    strength = check_of(results, "section_strength", "D1")
    assert results.element("D1").quantities["axial_force_kN"] == pytest.approx(10 * 11 * 9)
    assert strength.status == "fail"
    assert strength.governing.case.key == "case.least"


def test_the_warping_stress_of_a_lone_channel_withholds_a_pass(tmp_path):
    channel = [box(11.8, 5, 12.2, 13), box(11.8, 4.8, 19, 5.2), box(11.8, 12.8, 19, 13.2)]
    heavy = project(FOR_STRENGTH, site={"wind_region": "V"})

    strength = check_of(check_plan(tmp_path, heavy, WALLS=channel), "section_strength", "D1")

    assert strength.utilisation < 1
    assert (strength.status, strength.limit.key) == ("not_checked", "limit.warping_stress")


def test_a_ventilation_block_counts_without_its_ducts(tmp_path):
    block = box(0.1, 6, 3.1, 6.3)
    ducts = [box(0.3 + n, 6.05, 0.9 + n, 6.25) for n in range(3)]

    drawn = check_plan(tmp_path, PRECAST, VENT_BLOCKS=[block, *ducts])
    undrawn = check_plan(tmp_path, PRECAST, VENT_BLOCKS=[block])
    typed = check_plan(
        tmp_path, project(PRECAST, precast={"vent_block_solid_ratio": 0.6}), VENT_BLOCKS=[block]
    )

    assert elements(drawn, "diaphragm")[0].quantities["area_m2"] == pytest.approx(
        1.2 + 0.9 * 0.6, rel=0.02
    )
    assert check_of(undrawn, "stability").missing == ("precast.vent_block_solid_ratio",)
    assert figures(typed)["critical_weight_kN"] == pytest.approx(
        figures(drawn)["critical_weight_kN"]
    )
    assert check_of(drawn, "vent_block_out_of_plane", "D1").status == "not_checked"
    working = [step.text() for step in check_of(drawn, "section_strength", "D1").steps]
    assert "row = vent_block → γ_j = 0.35" in working
    assert "row = B22.5; M = 200 → R_d = 7.5 MPa" in working  # the class below B25


def test_a_squat_precast_wall_is_outside_the_method(tmp_path):
    results = check_plan(tmp_path, project(PRECAST, building={"storey_heights_m": [2.8]}))

    assert {c.status for c in results.checks} == {"not_checked"}
    assert check_of(results, "stability").limit.text().startswith("D1: its height is 0.4667")


def test_sp20_gives_the_force_of_its_reference_case(tmp_path):
    tables = project(
        site={"wind_code": "sp20"}, building={"storey_heights_m": [4.8] * 4, "parapet_m": 1.35}
    )

    drift = check_of(check_plan(tmp_path, tables), "top_drift")

    (wind,) = [working for working in drift.basis if working.id == "wind_x"]
    forces_kN = [step.results[0].value for step in wind.steps if step.label == "step.storey_force"]
    assert forces_kN == pytest.approx([68.9226, 68.9226, 68.9226, 53.8458], rel=1e-4)
    assert drift.clause.document == "SP 20.13330.2016"


def test_options_act_as_documented(tmp_path):
    def series_kN(**building):
        return figures(check_plan(tmp_path, project(building=building)))[
            "series_critical_weight_kN"
        ]

    usual = 7.84 * D / H**2
    assert series_kN(humidity_pct=39) == pytest.approx(usual * 0.425 / 0.566)
    assert series_kN(wall_modulus_MPa=3000) == pytest.approx(usual / 10)
    assert series_kN(creep_in_critical_weight=True) == pytest.approx(usual * 11 / 20.3)
    assert check_of(
        check_plan(tmp_path, project(building={"partitions": "brittle"})), "storey_drift"
    ).capacity == pytest.approx(3300 / 700)
    confirmed = check_of(
        check_plan(tmp_path, project(tables={"wind.top_drift_ratio": 1000})), "top_drift"
    )
    assert (confirmed.capacity, confirmed.unconfirmed) == (pytest.approx(H), ())


def test_a_waived_check_leaves_the_verdict_and_a_waived_failure_is_called_out(tmp_path):
    waived = {"diaphragms.section_strength": "Sheet 12"}
    stormy = project(
        site={"wind_region": "VII", "terrain": "A"},
        waive=waived | {"diaphragms.storey_drift": "Agreed"},
    )

    results = check_plan(tmp_path, project(waive=waived))

    assert results.status == "pass"
    assert check_of(results, "section_strength", "D1").status == "not_checked"
    assert "Agreed" in finding(check_plan(tmp_path, stormy), "project.waived_failure")["message"]


def test_the_sample_computes_every_check_and_its_plan_and_model_agree(demo_folder, demo_results):
    from_model = check(demo_folder / "building.ifc")

    assert demo_results.status == "pass"
    assert len(demo_results.storeys) >= 9
    assert len({c.id for c in demo_results.checks}) == 6
    assert {(c.id, c.element): c.utilisation for c in from_model.checks} == pytest.approx(
        {(c.id, c.element): c.utilisation for c in demo_results.checks}, rel=1e-4
    )
    for name in (
        "weight_kN",
        "critical_weight_kN",
        "series_critical_weight_kN",
        "bending_centre_m",
    ):
        assert figures(from_model)[name] == pytest.approx(figures(demo_results)[name], rel=1e-4)


def test_a_wall_that_shortens_takes_the_load_from_above_off_centre(tmp_path):
    model = Model(storeys=2)
    model.block([box(0, -0.1, 36, 0.1), box(0, 17.9, 36, 18.1)])
    for x in (0, 36):
        model.box("IfcWall", box(x - 0.1, 3, x + 0.1, 15), 0, 3.1)
        model.box("IfcWall", box(x - 0.1, 3, x + 0.1, 7), 3.3, 6.4)
    equal = {name: {"load_area_m2": 50} for name in ("D1", "D4")}

    results = check(model.saved(tmp_path), project(diaphragms=equal))

    (shares,) = [w for w in check_of(results, "top_drift").basis if w.id == "greatest"]
    moments = [
        step.results[2].value
        for step in shares.steps
        if step.label == "step.base_moments_storey_model"
    ]
    # Statics: 550 kN bears on each short wall between its middle and its inner end, which
    # are 4 m and 2 m from the centroid of the wall below.
    assert -2 * 550 * 4 < sum(Mx for _, Mx in moments) < -2 * 550 * 2


def test_a_plane_wall_is_governed_by_a_wind_along_it(tmp_path):
    results = check_plan(tmp_path, project(FOR_STRENGTH, site={"wind_region": "VII"}))

    for name, angles in (("D1", {90, 270}), ("D2", {0, 180})):
        case = check_of(results, "section_strength", name).governing.case
        assert dict(case.values)["angle"] in angles
