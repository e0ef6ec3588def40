"""Typed sections through `check`: what is checked, what is withheld, and what is refused."""

import math

import pytest

from opora.plugin import OporaError, as_dict, check
from tests.clauses import reaching
from tests.support import ROOT

from .hydraulic_projects import BARS, DRY, SLAB, check_typed, figure, named, said, written

WATER = {
    "zone": "variable",
    "head_m": 10,
    "wettings_per_year": 50,
    "coldest_month_degC": -19,
    "frost_cycles": 100,
    "water_degC": 18,
    "aggression": "none",
    "alkalinity_meq_l": 2.4,
    "chloride_mg_l": 30,
    "sulphate_mg_l": 40,
}
MIX = {
    "slump_cm": 6,
    "aggregate_mm": 40,
    "water_cement": 0.5,
    "frost_grade": "F300",
    "water_grade": "W8",
}
STIRRUPS = {"diameter_mm": 12, "spacing_mm": 200, "legs": 4}
BOTH_FACES = [BARS[0] | {"face": "both"}]
PLAIN = {"plain": True, "bars": None}


def test_a_slab_in_bending_has_the_hand_figures(tmp_path):
    results = check_typed(tmp_path)
    strength = named(results, "normal_section")

    # T = 1.1·365·4021 N, x = T/(1.1·14.5·1000) = 101.2 mm, M = T·(920 - x/2)
    assert (strength.demand, strength.capacity) == pytest.approx((1200, 1403.6), rel=1e-4)
    assert strength.unconfirmed == ("hydraulic.class_factor", "hydraulic.combination_factor")
    assert results.status == "pass"


def test_the_manual_s_example_passes(tmp_path):
    manual = (ROOT / "docs" / "hydraulic.md").read_text(encoding="utf-8")
    (tmp_path / "slab.opora.toml").write_text(manual.split("```toml")[1].split("```")[0], "utf-8")

    assert check(tmp_path / "slab.opora.toml").status == "pass"


def test_a_moment_on_the_bare_face_fails(tmp_path):
    assert named(check_typed(tmp_path, forces=[{"M_kNm": -50}]), "normal_section").status == "fail"


def test_the_worst_row_governs_and_is_named(tmp_path):
    rows = [
        {"M_kNm": 900},
        {"name": "Flood", "kind": "особое", "M_kNm": 1250},
        {"M_kNm": 5000, "group": 2},
    ]
    strength = named(check_typed(tmp_path, forces=rows), "normal_section")

    assert strength.demand == pytest.approx(0.9 * 1.2 * 1250)
    assert strength.governing.case.text() == "Flood, special combination, bottom face"


def test_a_tie_is_checked_on_its_weaker_face_whatever_the_moment_s_sign(tmp_path):
    bars = [*BARS, {"face": "top", "diameter_mm": 12, "spacing_mm": 200, "cover_mm": 74}]
    results = check_typed(tmp_path, bars=bars, forces=[{"N_kN": -2400, "M_kNm": 100}])
    top_mm2, top_kN = 5 * math.pi * 36, 2400 * (0.42 - 100 / 2400) / 0.84

    assert named(results, "normal_section").demand == pytest.approx(1.2 * top_kN)
    assert figure(named(results, "crack_width"), "sigma_s_MPa") == pytest.approx(
        1000 * top_kN / top_mm2
    )


def test_compressed_bars_count_only_between_ties(tmp_path):
    column = {"bars": BOTH_FACES, "forces": [{"N_kN": 4000, "M_kNm": 1500}]}
    loose, tied = (
        named(check_typed(tmp_path, **column, stirrups=s), "normal_section")
        for s in (None, STIRRUPS)
    )

    assert figure(loose, "x_m") - figure(tied, "x_m") == pytest.approx(0.10122, rel=1e-3)


def test_a_head_without_pressures_acts_in_full_in_the_crack(tmp_path):
    results = check_typed(tmp_path, exposure=WATER, mix=MIX)

    # The cracked depth in bending is 196.9 mm.
    assert figure(named(results, "normal_section"), "W_kN") == pytest.approx(
        98.1 * 0.8031, rel=1e-3
    )
    assert said(results, "default.full_head_on_faces")


def test_the_crack_limit_is_the_least_of_the_tables_and_the_typed_one(tmp_path):
    width = named(check_typed(tmp_path, exposure=WATER, mix=MIX), "crack_width")

    # Table 25 gives 0.20, times 1.3 for class II and 0.5 for a depth under 1.5 m.
    assert width.capacity == pytest.approx(0.13)
    assert width.status == "fail"


def test_a_typed_stress_in_the_bars_gives_strength_and_crack_width(tmp_path):
    results = check_typed(tmp_path, span_m=2, forces=[{"sigma_x_MPa": -4, "sigma_s_MPa": 200}])
    width_mm = 1.2 * 1.3 * 200 / 200000 * 7 * (4 - 100 * 4021 / 920000) * math.sqrt(32)

    assert named(results, "steel_stresses").utilisation == pytest.approx(1.2 * 200 / (1.1 * 365))
    assert named(results, "crack_width_by_stress").demand == pytest.approx(width_mm, rel=1e-4)
    assert results.status == "pass"


def test_very_soft_water_forbids_cracks(tmp_path):
    results = check_typed(tmp_path, exposure=WATER | {"alkalinity_meq_l": 0.2}, mix=MIX)

    assert named(results, "crack_formation").status == "fail"


def test_an_uncracked_section_needs_no_crack_limit(tmp_path):
    shared = {key: value for key, value in DRY.items() if key != "crack_limit_mm"}
    light, heavy = (
        named(check_typed(tmp_path, shared, forces=[{"M_kNm": M}]), "crack_width")
        for M in (300, 600)
    )

    assert light.status == "pass"
    assert (heavy.status, heavy.missing) == ("not_checked", ("hydraulic.crack_limit_mm",))


@pytest.mark.parametrize(
    ("section", "words"),
    [
        ({"concrete": "B60"}, "B60"),
        ({"steel": "A500C"}, "A500C"),
        ({"steel": "A-IV"}, "hydraulic.limit_depth"),
        ({"concrete": "B35", "forces": [{"N_kN": 12000, "M_kNm": 500}]}, "above B30"),
        ({"span_m": 2.5}, "too deep"),
        ({"effective_length_m": 12, "forces": [{"N_kN": 500, "M_kNm": 300}]}, "slenderness is 12"),
        (PLAIN | {"forces": [{"N_kN": -50}]}, "pulls on plain concrete"),
        (PLAIN | {"effective_length_m": 11, "forces": [{"N_kN": 500}]}, "table 20 ends"),
        ({"exposure": {"seismic_intensity": 8}}, "no row is of an earthquake"),
    ],
)
def test_what_the_code_does_not_cover_is_named_and_never_passes(tmp_path, section, words):
    results = check_typed(tmp_path, **section)

    assert results.verdict("S").status == "not_checked"
    assert any(
        m.startswith("Section S:") and words in m for m in said(results, "section.not_covered")
    )


@pytest.mark.parametrize(
    ("without", "section", "key"),
    [
        ("concrete", {}, "hydraulic.concrete"),
        ("steel", {}, "hydraulic.steel"),
        ("exposure", {}, "hydraulic.exposure.head_m"),
        ("", {"forces": None}, "hydraulic.sections.S.forces"),
        ("", {"bars": None}, "hydraulic.sections.S.bars"),
        ("", {"bottom_lining_mm": 12}, "hydraulic.lining_strength_MPa"),
        (
            "",
            {"member": "wall", "forces": [{"N_kN": 100}]},
            "hydraulic.sections.S.effective_length_m",
        ),
    ],
)
def test_a_missing_key_withholds_the_strength(tmp_path, without, section, key):
    shared = {name: value for name, value in DRY.items() if name != without}
    strength = named(check_typed(tmp_path, shared, **section), "normal_section")

    assert strength.status == "not_checked"
    assert key in strength.missing


def test_a_section_without_bars_is_sized(tmp_path):
    quantities = check_typed(tmp_path, bars=None).element("S").quantities

    # At h0 = 957.5 mm, x = 82.1 mm and 3,261 mm² are needed; Ø25 at 150 is the next above.
    assert quantities["required_bottom_mm2"] == pytest.approx(math.pi * 25**2 / 4 / 0.15)


@pytest.mark.parametrize(
    ("section", "words"),
    [
        ({"bars": [BARS[0] | {"cover_mm": 990}]}, "section S lie outside"),
        ({"bars": [BARS[0] | {"count": 5}]}, "either `spacing_mm` or `count`"),
        ({"bars": [BARS[0] | {"spacing_mm": 25}]}, "do not fit"),
        ({"void_m": [1.2, 0.5]}, "make no section"),
        ({"width_m": None, "height_m": None}, "Section S has no sizes"),
        ({"forces": [{"p_inner_kPa": 100}]}, "reinforced ring"),
        ({"bore_lining_mm": 10}, "no such face"),
        (
            {"cantilever": {"foot_m": 100, "top_m": 110, "cases": [{"front_water_m": 8}]}},
            "far from it",
        ),
    ],
)
def test_bad_input_is_refused_in_words(tmp_path, section, words):
    with pytest.raises(OporaError, match=words):
        check_typed(tmp_path, **section)


@pytest.mark.parametrize(
    ("rule", "good", "bad"),
    [
        ("cover", {"bars": [BARS[0] | {"cover_mm": 32}]}, {"bars": [BARS[0] | {"cover_mm": 31}]}),
        (
            "least_steel",
            {"bars": [BARS[0] | {"diameter_mm": 12}]},
            {"bars": [BARS[0] | {"diameter_mm": 10}]},
        ),
        (
            "bar_layout",
            {"massive": True, "bars": [BARS[0] | {"spacing_mm": 80}]},
            {"massive": True, "bars": [BARS[0] | {"spacing_mm": 79}]},
        ),
        (
            "transverse_bars",
            {"distribution": {"diameter_mm": 12, "spacing_mm": 500}},
            {"distribution": {"diameter_mm": 12, "spacing_mm": 510}},
        ),
        ("concrete_class", {"concrete": "B20"}, {"concrete": "B17,5"}),
        (
            "lining_area",
            {"bottom_lining_mm": 4, "lining_strength_MPa": 230},
            {"bottom_lining_mm": 5, "lining_strength_MPa": 230},
        ),
        (
            "splices",
            {"cycles": 1e6, "details": {"splices": "flash", "spliced_share": 0.4}},
            {"cycles": 1e6, "details": {"splices": "lap"}},
        ),
        (
            "frost_grade",
            {"exposure": WATER, "mix": MIX},
            {"exposure": WATER, "mix": MIX | {"frost_grade": 200}},
        ),
        (
            "water_grade",
            {"exposure": WATER, "mix": MIX | {"water_grade": 6}},
            {"exposure": WATER, "mix": MIX | {"water_grade": 4}},
        ),
    ],
)
def test_each_rule_from_both_sides(tmp_path, rule, good, bad):
    light = {"forces": [{"M_kNm": 50}]}
    statuses = [named(check_typed(tmp_path, **light | keys), rule).status for keys in (good, bad)]

    assert statuses == ["pass", "fail"]


def test_a_cantilever_has_the_closed_form_forces(tmp_path):
    soil = {
        "level_m": 8,
        "unit_weight_kN_m3": 18,
        "submerged_kN_m3": 10,
        "pressure_coefficient": 0.5,
        "surcharge_kPa": 20,
    }
    wall = {
        "foot_m": 0,
        "top_m": 8,
        "top_thickness_m": 0.5,
        "soil": soil,
        "cases": [{"front_water_m": 9, "back_water_m": 3}],
    }
    results = check_typed(tmp_path, member="wall", forces=None, bars=BOTH_FACES, cantilever=wall)
    (working,) = named(results, "shear").basis
    service = {r.name: r.value for r in working.steps[-1].results}

    weight_kN = 2.4 * 9.81 * 0.75 * 8
    soil_kNm = 0.5 * (20 * 8**2 / 2 + 18 * 8**3 / 6 - 8 * 3**3 / 6)
    water_kNm = 9.81 * (3**3 / 6 - 8**3 / 6 - 1 * 8**2 / 2)
    assert service["N_kN"] == pytest.approx(weight_kN)
    assert service["M_kNm"] == pytest.approx(soil_kNm + water_kNm + weight_kN * (0.5 - 1.75 / 4.5))
    assert service["Q_kN"] == pytest.approx(0.5 * (160 + 576 - 36) + 9.81 * (4.5 - 32 - 8))


def test_a_restrained_lift_cracks_and_is_called_an_estimate(tmp_path):
    lift = {
        "thickness_m": 2,
        "cement": "portland-400",
        "cement_kg_m3": 280,
        "placing_degC": 15,
        "ambient_degC": 10,
    }
    results = check_typed(
        tmp_path, mix=MIX, lift=lift | {"axial_restraint": 1, "bending_restraint": 1, "days": 28}
    )

    assert named(results, "thermal_cracking").status == "fail"
    assert said(results, "caution.thermal_estimate")
    assert said(results, "caution.thermal_crack")


def test_an_imported_history_is_judged_by_its_own_work(tmp_path):
    (tmp_path / "h.csv").write_text("age_days;stress_MPa;strain\n3;0;0\n28;1,0;0,00005\n")
    results = check_typed(tmp_path, mix=MIX, lift={"history": "h.csv"})

    assert named(results, "thermal_cracking").demand == pytest.approx(0.5 * 1.0 * 5e-5)
    assert not said(results, "caution.thermal_estimate")


def test_a_check_reaches_every_formula(tmp_path):
    tendons = {"area_mm2": 600, "stress_MPa": 400, "diameter_mm": 28, "transfer_length_mm": 500}
    tendons |= {"end_ties_mm2": 400, "end_tie_spacing_mm": 100, "end_zone_mm": 400}
    rows = [
        {"N_kN": 200, "M_kNm": 400, "Q_kN": 700, "asymmetry": 0.3},
        {"kind": "earthquake", "M_kNm": 500},
    ]
    stresses = [
        {
            "sigma_x_MPa": -3,
            "sigma_y_MPa": -2,
            "sigma_z_MPa": -1,
            "sigma_s_MPa": 100,
            "sigma_si_MPa": 90,
        }
    ]
    lift = {
        "cement": "slag-300",
        "cement_kg_m3": 200,
        "placing_degC": 10,
        "ambient_degC": 10,
        "days": 7,
    }
    sections = {
        "Beam": SLAB
        | {
            "member": "beam",
            "concrete": "B40",
            "bars": [
                {"diameter_mm": 20, "count": 16, "cover_mm": 60},
                {"face": "top", "diameter_mm": 12, "count": 2, "cover_mm": 490},
            ],
            "forces": [*rows, *stresses],
            "exposure": WATER | {"seismic_intensity": 8},
            "stirrups": STIRRUPS,
            "bent_bars": {"area_mm2": 800, "angle_deg": 45},
            "cut_off": {"remaining_mm2": 2000, "extension_m": 1},
            "joints": {"longitudinal": "sectional"},
            "details": {"opening_cut_mm2": 400},
            "top_lining_mm": 4,
            "prestress": tendons,
        }
        | {
            "cycles": 2e6,
            "alternative_shear": True,
            "cracks_forbidden": True,
            "deflection_limit_mm": 30,
        },
        "Wall": SLAB
        | {
            "member": "wall",
            "forces": [{"Q_kN": 100, "asymmetry": 0.5}],
            "cycles": 2e6,
            "cantilever": {
                "foot_m": 0,
                "top_m": 4,
                "top_thickness_m": 0.6,
                "cases": [{"back_water_m": 4}],
            },
            "exposure": WATER,
            "lift": lift | {"axial_restraint": 0, "bending_restraint": 0},
        },
        "Deep": SLAB | {"height_m": 2, "triangular_block": True},
        "Tee": {
            "width_m": 0.5,
            "height_m": 1,
            "bottom_flange_m": [2, 0.2],
            "plain": True,
            "forces": [{"M_kNm": 20}, *stresses],
            "older_triaxial_rule": True,
        },
        "Pier": {
            "width_m": 1,
            "height_m": 1,
            "plain": True,
            "tension_zone": False,
            "splitting_check": True,
            "forces": [{"N_kN": 900, "M_kNm": 320}],
        },
        "Pipe": {
            "diameter_m": 3,
            "bore_m": 2.4,
            "bore_lining_mm": 6,
            "forces": [{"p_inner_kPa": 500}],
            "hoops": [{"diameter_mm": 25, "spacing_mm": 150, "cover_mm": 60}],
            "span_m": 1,
        },
    }
    path = written(tmp_path, DRY | {"mix": MIX, "lining_strength_MPa": 230, "sections": sections})

    with reaching("sp-rk-3.04-102.md"):
        results = check(path)

    assert as_dict(results, "ru")["status"] == "fail"


@pytest.mark.parametrize(("height_m", "arm"), [(2.0, 2 / 3), (1.5, 1 / 2)])
def test_only_a_deep_section_takes_the_triangular_block(tmp_path, height_m, arm):
    results = check_typed(tmp_path, height_m=height_m, triangular_block=True)

    # The triangle is twice as deep as the rectangle's 101.2 mm, with its force a third down.
    T_kN = 1.1 * 365 * 5 * math.pi * 0.256
    capacity_kNm = T_kN * (height_m - 0.08 - arm * T_kN / 15950)
    assert named(results, "normal_section").capacity == pytest.approx(capacity_kNm)
