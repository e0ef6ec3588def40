"""The choice of masts and foundations, what withholds a pass, and what is refused."""

import shutil

import ezdxf
import ifcopenshell
import numpy as np
import pytest
from ifcopenshell.util.element import get_pset

from opora.plugin import OporaError, check
from opora.plugin._outputs import write_all
from opora.samples.catalogue import sample_files
from tests.plugin.commands import invoke
from tests.support import ROOT, finding
from tests.supports import (
    CATALOGUE,
    LEVEL_GROUND,
    around,
    check_masts,
    checks_at,
    figures_in,
    line_plan,
    line_project,
    mast_at,
)

WINDY = {"wind_region": "IV", "terrain": 1}


def entry(table, name, **changes):
    """An entry of the sample's catalogue under the name "own", with some keys replaced."""
    text = CATALOGUE.split(f"[{table}.{name}]")[1].split("\n\n")[0]
    kept = [line for line in text.splitlines()[1:] if line.split(" = ")[0] not in changes]
    added = [f"{key} = {value}" for key, value in changes.items() if value is not None]
    return "\n".join(["", f"[{table}.own]", *kept, *added, ""])


def middle(tmp_path, attributes, more_types="", **changes):
    """The results, with the checks of the middle one of three masts."""
    results = check_masts(tmp_path, [{}, attributes, {}], more_types, **changes)
    return results, checks_at(results, 1)


def statuses(checks):
    return {str(each.status) for each in checks.values()}


def test_the_lightest_mast_and_the_shallowest_foundation_that_pass_are_chosen(tmp_path):
    deep = entry("prisms", "TC", depths_m=np.arange(5, 1.4, -0.25).tolist())
    choice = {"line": WINDY, "foundations": "own", "masts": ["CC136.8-5", "CC136.6-3", "CC136.6-2"]}
    results, checks = middle(tmp_path, {}, deep, **choice)
    chosen = mast_at(results, 1).quantities
    less = {
        "TYPE": "CC136.6-2",
        "DEPTH": f"{chosen['foundation_depth_m'] - 0.25}".replace(".", ","),
    }

    _, lesser = middle(tmp_path, less, deep, **choice)

    assert statuses(checks) == {"pass"}
    assert "CC136.6-3" in chosen.values()
    assert 1.5 < chosen["foundation_depth_m"] < 5
    assert (lesser["pole_strength"].status, lesser["overturning"].status) == ("fail", "fail")


def test_when_nothing_passes_the_least_overloaded_is_shown_as_failed(tmp_path):
    peat = {"layers": [{"soil": "peaty"}], "slope_height_m": 6, "edge_m": 0}
    results, checks = middle(
        tmp_path,
        {},
        line={"wind_region": "VII", "terrain": 1},
        ground=[peat],
        foundations=["direct", "direct+L"],
    )

    assert checks["overturning"].status == "fail"
    assert "None of direct, direct+L passes" in checks["overturning"].advice.text()
    assert mast_at(results, 1).quantities["foundation"] == "direct+L"


def test_a_buried_pole_s_capacity_is_that_of_formula_7_31(tmp_path):
    _, checks = middle(tmp_path, {}, ground=[LEVEL_GROUND | {"cover_m": 0}])
    overturning = checks["overturning"]
    step = next(step for step in overturning.steps if step.label == "step.soil_limit")
    (F_kN, M_kNm, W_kNm, _, _), (y_0_m, _, M_0_kNm) = (
        [q.value for q in side] for side in (step.inputs, step.results)
    )

    R_kPa = 0.7 * 105 * (0.29 + 0.015 * (9.6 + 0.5 + 3.5 / 2) + 0.3)
    assert y_0_m**2 == pytest.approx(M_0_kNm * F_kN / (R_kPa * M_kNm) + 3.5**2 / 2)
    assert (M_0_kNm - W_kNm) / R_kPa == pytest.approx(3.5**3 / 3 - 2 * y_0_m**3 / 3)
    gamma_cl = 1 / (0.5 + 1.43 * figures_in(overturning)["xi"])
    assert overturning.capacity == pytest.approx(M_0_kNm * gamma_cl * 0.9 * 0.9 * 1.2)


def test_the_ground_changes_by_chainage_and_takes_its_slope_from_the_line(tmp_path):
    embankment = {"stretches": [{"from_m": 150, "to_m": 180, "embankment_m": 4}]}
    ground = [around(2, layers=[{"soil": "hard"}])]
    results = check_masts(tmp_path, [{"FOUNDATION": "direct"}] * 5, ground=ground, line=embankment)

    plain, hard, banked = (figures_in(checks_at(results, n)["overturning"]) for n in (1, 2, 3))

    assert (plain["R_u_kN_m3"], hard["R_u_kN_m3"]) == (80, 140)
    assert "gamma_co" not in plain
    assert banked["gamma_co"] < 0.85


def test_mirroring_the_plan_changes_no_utilisation(tmp_path):
    masts = [
        {"ANCHOR": "anchor", "STAGGER": "0"},
        ({"STAGGER": "0"}, {"STAGGER": "0"}),
        {"STAGGER": "0"},
    ]
    project = line_project(tmp_path)

    plain, mirrored = (check(line_plan(tmp_path, masts, flag), project) for flag in (False, True))

    for place in range(3):
        one, other = (
            {key: c.utilisation for key, c in checks_at(r, place).items()}
            for r in (plain, mirrored)
        )
        assert one == pytest.approx(other, rel=1e-5)


def assert_only_the_cause(checks, failed, cause):
    assert checks[failed].status == "fail"
    assert cause in checks[failed].governing.case.text()
    for key, each in checks.items():
        assert each.status == "fail" or (each.utilisation is None and each.limit), key


def test_a_portal_that_is_a_mechanism_fails_and_gives_no_figures(tmp_path):
    hinged = entry("portals", "RB-45", base_stiffness_kNm=0)
    results, checks = middle(tmp_path, ({"TYPE": "own"}, {}), hinged)

    assert_only_the_cause(checks, "portal_stability", "mechanism")
    assert mast_at(results, 1).quantities["base_moment_kNm"] is None
    assert "foundation" not in mast_at(results, 1).quantities


def test_a_portal_past_buckling_fails_and_gives_no_figures(tmp_path):
    _, checks = middle(
        tmp_path, ({"TYPE": "own"}, {}), entry("portals", "RB-45", base_stiffness_kNm=60)
    )

    assert_only_the_cause(checks, "portal_stability", "buckles")
    assert 0 < checks["portal_stability"].capacity < 1


def test_a_mast_past_buckling_leaves_its_foundation_unchecked(tmp_path):
    flimsy = entry("lattice_masts", "ML15-45", chord='"L20x3"', panel_m=1.5, height_m=10)
    _, checks = middle(tmp_path, {"TYPE": "own", "FOUNDATION": "TC"}, flimsy)

    assert checks["mast_stability"].status == "fail"
    assert "past buckling" in checks["overturning"].limit.text()
    assert checks["overturning"].utilisation is None


def test_a_strut_past_buckling_fails_and_has_no_stress(tmp_path):
    _, checks = middle(
        tmp_path, {"CANTILEVER": "own"}, entry("cantilevers", "KT-60", strut='"D22x2"')
    )

    assert checks["cantilever_stability"].status == "fail"
    assert "past buckling" in checks["cantilever_strength"].limit.text()
    assert checks["cantilever_strength"].utilisation is None


ROCK = {"layers": [{"soil": "rock"}], "rock": {"strength_MPa": 40, "joint_spacing_m": 0.4}}
PIT = """
[rock_sockets]
pit = { depths_m = 2, shape = "round", across_m = 0.5, along_m = 0.5, backfill_cm = 15 }
"""
FROZEN = {"frost": {"depth_m": 2, "section": "conditional", "permafrost_top_m": 3}}


@pytest.mark.parametrize(
    ("attributes", "changes", "name", "key"),
    [
        (
            {"FOUNDATION": "FP-4"},
            {"ground": [{"piles": {}}]},
            "overturning",
            "supports.ground.piles.friction_kPa",
        ),
        ({"FOUNDATION": "pit"}, {"ground": [ROCK]}, "tilt", "supports.ground.rock.chart_delta"),
        ({}, {"ground": [FROZEN]}, "frost_uplift", "supports.ground.frost.adfreeze_kPa"),
        (({}, {}), {"line": {"snow_region": None}}, "girder_strength", "line.snow_region"),
        ({}, {"cantilever": None}, "pole_strength", "supports.cantilever"),
        (
            {},
            {"design_temperature_degC": None},
            "mast_detailing",
            "supports.design_temperature_degC",
        ),
        ({}, {"foundations": None}, "overturning", "supports.foundations"),
        ({}, {"catalogue": None}, "mast_strength", "supports.catalogue"),
        ({}, {"line": {"wind_region": None}}, "overturning", "line.wind_region"),
    ],
)
def test_a_lost_chart_or_a_missing_key_is_named_and_gives_no_figure(
    tmp_path, attributes, changes, name, key
):
    _, checks = middle(tmp_path, attributes, PIT, **changes)

    assert checks[name].status == "not_checked"
    assert key in checks[name].missing
    assert checks[name].utilisation is None


@pytest.mark.parametrize(
    ("attributes", "row", "words"),
    [
        ({"FOUNDATION": "direct"}, {"layers": [{"soil": "stiff", "bottom_m": 2}]}, "only to 2 m"),
        (
            {"FOUNDATION": "direct"},
            {"layers": [{"soil": "stiff", "bottom_m": 2}, {"soil": "weak"}]},
            "weak soil",
        ),
        ({"FOUNDATION": "FP-4"}, {"layers": [{"soil": "weak"}]}, "weak soil"),
        ({"FOUNDATION": "direct"}, ROCK, "reaches rock"),
        (
            {"FOUNDATION": "direct"},
            {"frost": {"depth_m": 2, "section": "severe"}},
            "especially unfavourable",
        ),
        ({"FOUNDATION": "direct", "TYPE": "MB10"}, {}, "Only a concrete pole"),
        ({"FOUNDATION": "TS-9"}, {}, 'no foundation named "TS-9"'),
        ({"FOUNDATION": "direct", "DEPTH": "3"}, {}, "the pole reaches 3.5 m"),
        ({"TYPE": "odd"}, {}, 'no mast named "odd"'),
    ],
)
def test_what_the_method_does_not_cover_is_not_checked(tmp_path, attributes, row, words):
    results, checks = middle(tmp_path, attributes, ground=[around(1, **row)])

    assert checks["overturning"].status == "not_checked"
    assert words in checks["overturning"].limit.text()
    assert statuses(checks_at(results, 0)) == {"pass"}


@pytest.mark.parametrize(
    ("attributes", "more_types", "changes", "name"),
    [
        ({"TYPE": "own"}, entry("poles", '"CC136.6-3"', wall_mm=50), {}, "mast_detailing"),
        ({"TYPE": "own"}, entry("battened_masts", "MB10", steel='"C235"'), {}, "mast_detailing"),
        ({"TYPE": "own"}, entry("battened_masts", "MB10", height_m=8), {}, "mast_detailing"),
        ({}, "", {"environment": "strong"}, "pole_cracking"),
        ({}, "", {"ground": [{"sulphate_mg_l": 1100}]}, "detailing"),
        (
            {"FOUNDATION": "own"},
            entry("prisms", "TC", taper=0.02),
            {"ground": [FROZEN]},
            "detailing",
        ),
        ({"FOUNDATION": "own"}, entry("prisms", "TC", moment_kNm=20), {}, "shaft"),
        (
            {"FOUNDATION": "direct"},
            "",
            {"ground": [{"frost": {"depth_m": 2.4, "section": "conditional"}}]},
            "frost_uplift",
        ),
    ],
)
def test_a_broken_rule_fails(tmp_path, attributes, more_types, changes, name):
    assert middle(tmp_path, attributes, more_types, **changes)[1][name].status == "fail"


def test_an_anchor_mast_without_its_guy_takes_the_whole_pull(tmp_path):
    checks = checks_at(check_masts(tmp_path, [{"ANCHOR": "anchor", "GUY": "none"}, {}, {}]), 0)

    assert "guy" not in checks
    assert checks["pole_strength"].status == "fail"
    assert checks["pole_strength"].estimates[0].demand > 0.95 * (15 * 8.6 + 10 * 6.8)


def test_a_head_span_by_its_layer_is_not_checked_as_the_default_portal(tmp_path):
    drawing = ezdxf.readfile(line_plan(tmp_path, [{}, ({}, {}), {}]))
    drawing.modelspace().query('LINE[layer=="MASTS"]').first.dxf.layer = "MASTS-HEADSPAN"
    drawing.save()

    checks = checks_at(check(drawing.filename, line_project(tmp_path)), 1)

    assert "another kind of cross-span" in checks["mast_strength"].limit.text()


def test_cross_spans_that_share_a_mast_are_not_passed(tmp_path):
    drawing = ezdxf.readfile(line_plan(tmp_path, [{}, ({}, {}), {}]))
    space = drawing.modelspace()
    space.add_line((0, -6.6), (110, -6.6), {"layer": "TRACK"})
    for x_m in (0, 55, 110):
        space.add_blockref("MAST", (x_m, -10), {"layer": "MASTS"})
    space.add_line((55, -3.3), (55, -10), {"layer": "MASTS"})
    drawing.save()

    checks = checks_at(check(drawing.filename, line_project(tmp_path)), 1)

    assert "Two cross-spans" in checks["mast_strength"].limit.text()


def test_a_mark_is_found_whichever_keyboard_it_was_typed_on(tmp_path):
    results, _ = middle(tmp_path, {"TYPE": "СС 136,6-3", "ФУНДАМЕНТ": "тс"})

    assert {"CC136.6-3", "TC"} <= set(mast_at(results, 1).quantities.values())


def test_a_project_file_without_its_catalogue_still_checks_the_spans(tmp_path):
    results, checks = middle(tmp_path, {}, catalogue="elsewhere.toml")

    assert statuses(checks) == {"not_checked"}
    assert "elsewhere.toml" in finding(results, "supports.no_catalogue")["message"]
    assert any(each.status == "pass" for each in results.checks)


@pytest.mark.parametrize(
    ("attributes", "more_types", "changes", "words"),
    [
        ({}, "", {"masts": "CC136.6-9"}, "supports.masts: types.toml has no mast named"),
        ({}, "", {"anchors": "FS"}, "supports.anchors"),
        ({}, "", {"ground": [{"layers": [{"soil": "sand"}]}]}, r"ground\[2\].layers.soil"),
        ({}, "", {"ground": [{"track": "9"}]}, r"ground\[2\].track"),
        ({}, "", {"ground": [{"layers": [{"soil": "hard"}, {"soil": "soft"}]}]}, "downwards"),
        ({"DEPTH": "3500"}, "", {}, "Mast 1 has DEPTH"),
        ({}, entry("lattice_masts", "ML15-45", chord='"D60x4"'), {}, "own.chord.*L100x8"),
        ({}, entry("prisms", "TC", perimeter_m=None), {}, "perimeter_m is missing"),
        ({}, entry("pile_groups", "FP-4", rows_across=3), {}, "not under the cap"),
        ({}, entry("guys", "O-24", breaking_kN=100), {}, "either rod_mm"),
        ({}, entry("prisms", "TC", acros_m=1), {}, "across_m"),
        ({}, "\n[buried_poles.tc]\n", {}, "two types named"),
    ],
)
def test_bad_input_is_refused_by_name(tmp_path, attributes, more_types, changes, words):
    with pytest.raises(OporaError, match=words):
        middle(tmp_path, attributes, more_types, **changes)


def test_the_choices_are_on_the_plan_in_the_schedule_and_in_the_model(tmp_path):
    plan = line_plan(tmp_path, [{"ANCHOR": "anchor"}, {"FOUNDATION": "FS"}, {"ANCHOR": "anchor"}])
    for name in ("line.opora.toml", "line.supports.toml"):
        shutil.copy(ROOT / "samples" / name, tmp_path / name.replace("line.opora", "plan.opora"))

    assert invoke("check", plan, "--formats", "dxf,ifc").exit_code == 0

    model = ifcopenshell.open(tmp_path / "plan-opora" / "plan.annotated.ifc")
    sets = [get_pset(each, "Opora_Results") for each in model.by_type("IfcFooting")]
    drawing = ezdxf.readfile(tmp_path / "plan-opora" / "plan.overlay.dxf")
    texts = {text.plain_text() for text in drawing.modelspace().query("TEXT MTEXT")}
    chosen = {(each["Foundation"], each.get("AnchorBlock")) for each in sets}
    assert chosen == {("direct", "TA"), ("FS", None)}
    assert {"FS d=2.5", "FS", "TA", "CC136.6-2"} <= texts


def test_the_sample_has_a_station_guys_and_four_types_of_foundation(tmp_path):
    write_all(tmp_path, sample_files("line"))

    results = check(tmp_path / "line.dxf")

    masts = [element.quantities for element in results.elements if element.kind == "mast"]
    assert results.status == "pass"
    assert {mast["foundation"] for mast in masts} == {"direct", "TC", "FS", "FP-4"}
    assert {mast.get("cross_span") for mast in masts} == {None, "RB-45", "GP-15"}
    assert {mast.get("guy") for mast in masts} == {None, "O-24"}


def test_an_earthquake_loads_a_pole_s_foundation_and_withholds_a_steel_mast_s(tmp_path):
    masts = [{}, {"FOUNDATION": "direct"}, {"TYPE": "MB10"}, {}]
    pole = {"modulus_MPa": 36_000, "steel_area_mm2": 800}
    results = check_masts(tmp_path, masts, line={"seismic_intensity": 9, "pole": pole})

    assert "earthquake" in checks_at(results, 1)["overturning"].governing.case.text()
    assert "earthquake" in checks_at(results, 2)["overturning"].limit.text()
