"""Braced frames through `check`: the series' examples, and the limits of the method."""

import math

import numpy as np
import pytest

from opora.calc.industrial.frames.stiffness import panel_stiffnesses_kNm2
from opora.calc.units import KN_PER_TF as TF
from opora.calc.working import Sheet
from opora.plugin import OporaError, check
from opora.samples.industrial import model as workshop
from tests.support import (
    BUILDING,
    FOUR_WALLS,
    SITE,
    check_plan,
    elements,
    figures,
    finding,
    optional,
    project,
)

from .plans import ACROSS, ALONG, Plan, at, by_method, check_of, example, frame

# The examples' slips, as factors on what they print: n = 12 for 12.67; table 5 against statics.
WHOLE_N = (1 - 7.5e-3 * 12 * 2.33) / (1 - 7.5e-3 * 38 / 3 * 2.33)
AT_FOUNDATION, AT_FLOOR = 433.3 / 424.8, 426.2 / 412
PRINTED = {
    1: {
        "K_phi": 2.33, "K_eta": 1.26, "conditional_front_m": 25.2, "wind_shear_kN": 20.9 * TF,
        "wind_moment_kNm": 250 * TF * WHOLE_N * AT_FOUNDATION, "vertical_moment_kNm": 471 * TF,
        "axial_force_kN": 357 * TF, "holding_load_kN": 67.3 * TF, "anchor_force_kN": 38.5 * TF,
        "socket_shear_kN": 10.45 * TF, "socket_moment_kNm": 6.8 * TF, "drift_mm": 27.6,
        "drift_parts_mm": (13.4, 6.9, 7.3), "rocking_stiffness_kNm": 0.85e6 * TF,
    },
    2: {
        "K_phi": 2.39, "K_eta": 1.56, "conditional_front_m": 46.9, "wind_shear_kN": 38.8 * TF,
        "wind_moment_kNm": 465 * TF, "vertical_moment_kNm": 352.3 * TF, "axial_force_kN": 295 * TF,
        "drift_mm": 34.1, "drift_parts_mm": (24.9, 4.6, 4.6),
    },
    3: {
        "K_wind": 0.366, "K_eta": 1.26, "conditional_front_m": 27.7 * WHOLE_N,
        "wind_shear_kN": 22.9 * TF * WHOLE_N, "wind_moment_kNm": 266 * TF * WHOLE_N * AT_FLOOR,
        "vertical_moment_kNm": 582 * TF, "drift_mm": 31.5,
    },
    4: {
        "K_wind": 0.443, "K_phi": 2.31, "K_eta": 1.53, "conditional_front_m": 40.7,
        "wind_shear_kN": 33.7 * TF, "wind_moment_kNm": 391 * TF * AT_FLOOR,
        # With the longitudinal panels' own 150 tf·m, where the example has 280.
        "drift_mm": 37.7 - 19200 * 2 * 0.175 * (280 - 150) / 0.85e6,
    },
}  # fmt: skip


@pytest.fixture(scope="module")
def examples(tmp_path_factory):
    folder = tmp_path_factory.mktemp("examples")
    return {n: plan.check(folder, tables) for n in PRINTED for plan, tables in [example(n)]}


@pytest.mark.parametrize("number", PRINTED)
def test_an_example_gives_its_printed_figures(examples, number):
    found = at(examples[number], "bracing_panel", 24 if number == 3 else -24, -6).quantities

    for name, printed in PRINTED[number].items():
        assert found[name] == pytest.approx(printed, rel=0.02), name
    assert figures(examples[number])["frame_method"] == ("symmetric" if number < 3 else "general")


def test_only_example_4_fails_and_on_its_edge_column(examples):
    assert [examples[n].status for n in (1, 2, 3)] == ["pass"] * 3
    (failed,) = [c for c in examples[4].checks if c.status != "pass"]
    assert (failed.id, failed.governing.method) == ("braced-frames.edge_drift", "series")
    assert failed.capacity == pytest.approx(38.4)
    panel_mm, wall_mm = (examples[4].element(n).quantities["drift_mm"] for n in ("BP1", "D1"))
    assert failed.demand == pytest.approx(wall_mm + (panel_mm - wall_mm) * 54 / 48)
    assert finding(examples[4], "industrial.one_sided")


def test_the_fuller_drift_is_warned_of_beside_a_pass(examples):
    assert examples[2].element("BP1").quantities["full_drift_mm"] == pytest.approx(45.7, rel=0.01)
    assert finding(examples[2], "industrial.fuller_drift")["level"] == "warning"
    assert finding(examples[1], "industrial.fuller_drift") is None


@pytest.mark.parametrize("number", [1, 2])
def test_the_storey_model_matches_a_direct_second_order_solution(examples, number):
    """A cantilever on a spring, propping pinned columns, solved here by its flexibility."""
    count, z = (3, 2)[number - 1], np.arange(1, 5) * 4.8
    low, high = np.minimum.outer(z, z), np.maximum.outer(z, z)
    flexibility = low**2 * (3 * high - low) / (6 * 0.186e7) + np.outer(z, z) / 854575
    q = np.array([1.82, *[(1.82, 1.27)[number - 1]] * 2, 0.98])
    lean = np.cumsum(q[::-1])[::-1] * 60 * 18.46 / count / 4.8
    storeys = np.eye(4) - np.eye(4, k=-1)
    geometric = storeys.T @ np.diag(lean) @ storeys
    wind = 0.56 * 60 / count / 24 * np.array([8.709, 8.709, 9.667, 8.369])
    forces = wind + geometric @ np.linalg.solve(np.linalg.inv(flexibility) - geometric, wind)

    found = check_of(examples[number], "capacity", "BP1")

    moment = next(
        e for e in found.estimates if e.method == "storey_model" and "wind_m" in e.case.key
    )
    assert moment.demand == pytest.approx(forces @ (z + 0.2) * TF, rel=0.002)


def test_a_turned_building_gives_the_same_figures(examples, tmp_path):
    plan, tables = example(3)
    plan.turn(math.radians(180 + 25), (5000, -300))

    results = plan.check(tmp_path, tables)

    turned, upright = ({c.id: [] for c in results.checks} for _ in range(2))
    for own, source in ((turned, results), (upright, examples[3])):
        for c in source.checks:
            own[c.id].append(c.utilisation)
    for name, utilisations in upright.items():
        assert sorted(turned[name]) == pytest.approx(sorted(utilisations), rel=1e-4), name


@pytest.mark.parametrize(
    ("change", "check_id", "status"),
    [
        ({"shear_kN": 38 * TF}, "capacity", "fail"),
        ({"axial_kN": 290 * TF}, "capacity", "fail"),
        ({"wind_moment_kNm": 480 * TF, "vertical_moment_kNm": 300 * TF}, "capacity", "fail"),
        ({"shear_kN": None}, "capacity", "not_checked"),
        ({"K2_1m": None}, "uplift", "fail"),  # 471/6 against 67.3 tf
        ({"K_phi_max": 2.3}, "foundation_factor", "fail"),
        ({"K_phi_max": None}, "foundation_factor", "not_checked"),
        ({"K1": 0.021}, "drift", "not_checked"),
        ({"storey_heights_m": [6.0] * 4}, "drift", "not_checked"),
    ],
)
def test_each_figure_of_a_type_decides_its_check(tmp_path, change, check_id, status):
    plan, tables = example(2)
    tables["bracing"]["types"]["pentagonal"] |= change

    results = plan.check(tmp_path, tables)

    assert check_of(results, f"frames.{check_id}", "BP1").status == status
    assert (check_of(results, "stability").status == "fail") == ("K1" in change)


def test_a_light_footing_lifts(tmp_path):
    plan, tables = example(2)
    tables["bracing"]["panels"]["all"] = {"footing_height_m": 1.0, "footing_weight_kN": 0}

    found = check_of(plan.check(tmp_path, tables), "base_contact", "BP1")

    dead_tf_m2 = 0.9 * (3 * 0.96 + 0.98)
    moment_tfm = 471.5 + 3 * dead_tf_m2 * (36 - 19.38) - 150.8 + 38.66
    assert (found.demand, found.capacity) == pytest.approx(
        (moment_tfm / 96 * TF, dead_tf_m2 * 55.38 / 48 * TF), rel=0.002
    )
    assert found.status == "fail"


def test_steel_panels_are_no_mechanism_and_need_no_concrete(tmp_path):
    plan, tables = frame(*ACROSS, ALONG[0], lines_m=[ALONG[1]])

    results = plan.check(tmp_path, tables)

    assert results.status == "pass"
    assert {c.id.split(".")[0] for c in results.checks} == {"braced-frames"}
    assert figures(results)["bending_centre_m"] == pytest.approx((18, 9))
    assert figures(results)["weight_kN"] == pytest.approx(3 * 11 * 36 * 18)


@pytest.mark.parametrize("walls", [[], FOUR_WALLS[2:]])
def test_panels_without_their_table_get_no_verdict(tmp_path, walls):
    plan, _ = frame(*ACROSS)
    for wall in walls:
        plan.outline("WALLS", wall)
    tables = {"site": SITE, "building": BUILDING}

    results = plan.check(tmp_path, tables)

    assert {c.status for c in results.checks} == {"not_checked"}
    assert all("bracing.types" in c.missing for c in results.checks)
    assert finding(results, "bracing.no_table")
    ignored = plan.check(tmp_path, tables | {"bracing": {"ignore": "*"}})
    assert check_of(ignored, "diaphragms.stability").status == "fail"


@pytest.mark.parametrize("brace", [ACROSS[0], ((6, 6), (12, 12))])
def test_walls_that_stand_alone_keep_their_verdict_beside_untyped_braces(tmp_path, brace):
    found = []
    for plan, _ in (frame(), frame(brace)):
        for wall in FOUR_WALLS:
            plan.outline("WALLS", wall)
        found.append(
            plan.check(tmp_path, project(waive={"diaphragms.section_strength": "Sheet 2"}))
        )
    bare, braced = found

    assert braced.status == "pass"
    assert [(c.id, c.demand) for c in braced.checks] == [(c.id, c.demand) for c in bare.checks]
    assert finding(braced, "bracing.left_out")["level"] == "warning"
    assert braced.verdict("BP1").status == "not_checked"


@pytest.mark.parametrize(
    ("panels", "words"), [(ACROSS, "sway along X"), ([ACROSS[0], ALONG[0]], "twist")]
)
def test_too_few_panels_are_a_mechanism(tmp_path, panels, words):
    plan, tables = frame(*panels)

    results = plan.check(tmp_path, tables)

    assert words in check_of(results, "stability").governing.case.text()
    assert [check_of(results, i).status for i in ("stability", "panel_count")] == ["fail"] * 2
    assert figures(results)["weight_kN"] == pytest.approx(3 * 11 * 36 * 18)


@pytest.mark.parametrize(("row", "status"), [(6, "pass"), (0, "fail")])
def test_two_bays_may_have_one_panel_along_their_middle_row(tmp_path, row, status):
    plan, tables = Plan(range(0, 37, 6), (0, 6, 12)), frame()[1]
    for ends in (*ACROSS, ((12, row), (18, row))):
        plan.panel(*ends, footing=False)

    assert check_of(plan.check(tmp_path, tables), "panel_count").status == status


def test_a_panel_more_than_30_m_from_the_edge_fails(tmp_path):
    plan, tables = Plan(range(0, 49, 6), (0, 6, 12, 18)), frame()[1]
    for ends in (ACROSS[0], ((12, 6), (12, 12)), *ALONG):
        plan.panel(*ends, footing=False)

    found = check_of(plan.check(tmp_path, tables), "edge_distance")

    assert (found.demand, found.status) == (36, "fail")


@pytest.mark.parametrize(
    ("extra", "key"),
    [(((6, 6), (12, 6)), "limit.shared_column"), (((18, 6), (24, 12)), "limit.skew_support")],
)
def test_a_layout_outside_the_series_never_passes(tmp_path, extra, key):
    plan, tables = frame(*ACROSS, *ALONG, extra)

    results = plan.check(tmp_path, tables)

    assert check_of(results, "stability").limit.key == key
    assert results.status == "incomplete"


def test_soil_without_footings_asks_for_their_stiffness(tmp_path):
    plan, tables = frame(*ACROSS, *ALONG)

    results = plan.check(
        tmp_path, tables | {"foundation": {"soil_modulus_MPa": 30, "soil": "sand"}}
    )

    assert "bracing.panels.BP1.rocking_stiffness_kNm" in check_of(results, "stability").missing


def test_a_diaphragm_among_panels_has_its_own_method_s_stiffness(tmp_path):
    plan, tables = frame(ACROSS[0], *ALONG)
    plan.outline("WALLS", [(32.9, 6), (33.1, 6), (33.1, 12), (32.9, 12)])
    tables["building"] |= {"construction": "monolithic", "concrete": "B25"}

    results = plan.check(tmp_path, tables)

    stiffness_kNm2 = results.element("D1").quantities["wind_stiffness_kNm2"]
    alone = check_plan(tmp_path, project(building={"storey_heights_m": [4.8] * 3}))
    assert stiffness_kNm2 == pytest.approx(
        alone.element("D1").quantities["principal_stiffness_kNm2"][0]
    )
    assert check_of(results, "capacity", "D1").missing == ("bracing.panels.D1.type",)
    assert by_method(check_of(results, "frames.drift", "D1"), "storey_model").demand > 0


def test_typed_joints_of_a_diaphragm_among_panels_do_not_pass_unchecked(tmp_path):
    plan, tables = frame(ACROSS[0], *ALONG, panels={"D1": {"type": "one"}})
    plan.outline("WALLS", [(32.9, 6), (33.1, 6), (33.1, 12), (32.9, 12)])
    tables["building"] |= {"construction": "precast", "concrete": "B25"}

    by_type = plan.check(tmp_path, tables)
    jointed = plan.check(tmp_path, tables | {"precast": {"horizontal_connectors_kN": 1}})

    assert (by_type.status, finding(by_type, "bracing.mixed")["level"]) == ("pass", "warning")
    assert jointed.status == "incomplete"
    assert check_of(jointed, "horizontal_joint", "D1").limit.key == "limit.among_panels"


def test_a_model_s_panel_that_misses_a_storey_never_passes(tmp_path):
    model = workshop()
    for brace in model.by_type("IfcMember")[-2:]:
        model.remove(brace)
    model.write(tmp_path / "model.ifc")
    tables = frame()[1]

    results = check(tmp_path / "model.ifc", tables)

    assert results.element("BP4").storeys == ("1", "2", "3")
    assert check_of(results, "stability").limit.key == "limit.changing_support"


def test_a_line_over_two_bays_and_a_stray_one(tmp_path):
    plan, tables = frame(((6, 0), (6, 12)), ((20, 3), (22, 3)))

    results = plan.check(tmp_path, tables)

    assert [e.position_m for e in elements(results, "bracing_panel")] == [(6, 3), (6, 9)]
    assert finding(results, "bracing.stray")


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ({"panels": {"x": {"type": "other"}}}, 'no type "other"'),
        ({"panels": {"BP9": {}}}, "BP9"),
        ({"ignore": "BP9"}, "BP9"),
        ({"catalogue": "lost.toml"}, "lost.toml"),
    ],
)
def test_a_slip_in_the_table_is_refused(tmp_path, table, words):
    plan, tables = frame(*ACROSS, *ALONG, **table)

    with pytest.raises(OporaError, match=words):
        plan.check(tmp_path, tables)


@pytest.mark.parametrize("lattice", ["triangular", "diagonal"])
def test_computed_stiffnesses_give_the_drifts_of_a_truss_in_opensees(lattice):
    ops = optional("openseespy.opensees")
    levels = np.array([6.0, 10.8, 15.6, 20.4])
    forces, moments = np.array([5.4, 4.8, 4.8, 2.4]), np.array([90.0, 90, 90, 0])

    def drift_m(concrete_kPa, forces, moments):
        ops.wipe()
        ops.model("basic", "-ndm", 2, "-ndf", 2)
        ops.timeSeries("Constant", 1)
        ops.pattern("Plain", 1, 1)
        for tag, modulus in enumerate((concrete_kPa * 0.16, 206e6 * 30e-4, 1e12), 1):
            ops.uniaxialMaterial("Elastic", tag, modulus)
        bars = []
        for n, z in enumerate((0.0, *levels)):
            left, right, middle = 10 * n + 1, 10 * n + 2, 10 * n + 3
            ops.node(left, 0.0, z)
            ops.node(right, 6.0, z)
            if not n:
                continue
            bars += [(left - 10, left, 1), (right - 10, right, 1)]
            if lattice == "triangular":
                ops.node(middle, 3.0, z)
                bars += [(left - 10, middle, 2), (right - 10, middle, 2)]
                bars += [(left, middle, 3), (middle, right, 3)]
            else:
                bars += [(left - 10, right, 2), (left, right, 3)]
            ops.load(left, forces[n - 1], moments[n - 1] / 6)
            ops.load(right, 0.0, -moments[n - 1] / 6)
        for node in (1, 2):
            ops.fix(node, 1, 1)
        for tag, (start, end, material) in enumerate(bars, 1):
            ops.element("Truss", tag, start, end, 1.0, material)
        ops.analysis("Static", "-noWarnings")
        ops.analyze(1)
        return ops.nodeDisp(41, 1)

    sizes = {"span_m": 6, "brace_m2": 30e-4, "column_m2": 0.16, "concrete_kPa": 3e7}
    wind, vertical = panel_stiffnesses_kNm2(Sheet(), (6.0, 4.8, 4.8, 4.8), lattice=lattice, **sizes)

    by_wind = forces @ (levels**2 * (3 * 20.4 - levels) / 6) / wind
    assert by_wind == pytest.approx(drift_m(0.85 * 3e7, forces, 0 * moments), rel=1e-4)
    by_moments = moments @ (levels * (20.4 - levels / 2)) / vertical
    assert by_moments == pytest.approx(drift_m(0.425 * 3e7, 0 * forces, moments), rel=1e-4)
