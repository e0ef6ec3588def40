"""Hydraulic sections that would pass if one of their rows or limits were overlooked."""

import ifcopenshell
import pytest

from opora.plugin import OporaError, check
from opora.samples import hydraulic as sample

from .hydraulic_projects import (
    BARS,
    DRY,
    FIVE_BARS,
    check_sheet,
    check_typed,
    figure,
    named,
    said,
    sheet,
)

BOTH_FACES = [BARS[0] | {"face": "both"}]
LEVELS = {"foot_m": 0, "top_m": 8, "cases": [{"back_water_m": 2}]}
WALL = {"member": "wall", "bars": BOTH_FACES, "cantilever": LEVELS}


def test_a_centred_force_crushes_a_wall_with_a_central_mesh(tmp_path):
    mesh = [{"face": "bottom", "diameter_mm": 20, "spacing_mm": 200, "cover_mm": 140}]
    rows = [{"N_kN": 5000}, {"M_kNm": 10}]
    results = check_typed(tmp_path, height_m=0.3, span_m=2.5, bars=mesh, forces=rows)

    strength = named(results, "normal_section")
    assert (strength.demand, strength.capacity) == pytest.approx((6000, 1.1 * 14.5 * 300))


def test_a_row_added_to_a_cantilever_wall_is_checked_for_cracks(tmp_path):
    rows = [{"name": "Ship", "M_kNm": 1000}]
    width = named(check_typed(tmp_path, **WALL, crack_limit_mm=0.1, forces=rows), "crack_width")

    assert width.status == "fail"
    assert width.governing.case.text().startswith("Ship")


def test_with_no_typed_head_a_row_takes_that_of_the_others(tmp_path):
    rows = [{"M_kNm": 100, "p_bottom_kPa": 100}, {"M_kNm": 1000}]
    results = check_typed(tmp_path, DRY | {"exposure": {"zone": "dry"}}, forces=rows)

    # The cracked depth in bending is 196.9 mm.
    assert figure(named(results, "normal_section"), "W_kN") == pytest.approx(80.31, rel=1e-3)


@pytest.mark.parametrize(
    ("row", "levels", "length"),
    [("0,100", {}, "8.96"), ("0,100", {"top_thickness_m": 0.5}, "9.84"), ("5000,100", {}, "16")],
)
def test_a_wall_s_effective_length_follows_what_compresses_it(tmp_path, row, levels, length):
    (tmp_path / "f.csv").write_text(f"N_kN,M_kNm\n{row}\n")
    shared = DRY | {"force_table": {"file": "f.csv", "compression": "positive"}}
    results = check_typed(tmp_path, shared, **WALL | {"cantilever": LEVELS | levels}, forces=None)

    assert f"taken as {length} m" in said(results, "default.wall_length")[0]
    assert bool(named(results, "normal_section").limit) == (float(length) > 10)


def test_a_magnifier_does_not_pass_a_slender_member_with_no_moment(tmp_path):
    results = check_typed(
        tmp_path, effective_length_m=45, moment_magnifier=3, forces=[{"N_kN": 12000}]
    )

    assert named(results, "normal_section").limit.key == "limit.slender_centred"


def test_an_earthquake_row_asks_for_the_seismic_detailing(tmp_path):
    results = check_typed(tmp_path, forces=[{"M_kNm": 100}, {"kind": "earthquake", "M_kNm": 1300}])

    assert named(results, "seismic_detailing").missing == ("hydraulic.exposure.seismic_intensity",)


CYCLED = {"bars": BOTH_FACES, "cycles": 2e6, "details": {"splices": "none"}}
PEAK = {"M_kNm": 380, "asymmetry": 0}


@pytest.mark.parametrize(
    ("section", "limit"),
    [
        (CYCLED | {"forces": [PEAK | {"asymmetry": -1}]}, "reversed_cycle"),
        (CYCLED | {"forces": [PEAK, PEAK | {"M_kNm": -380}]}, "reversed_cycle"),
        (CYCLED | {"forces": [{"sigma_s_MPa": 90, "asymmetry": 0}]}, "fatigue_by_stresses"),
        ({"plain": True, "bars": None, "forces": [PEAK | {"M_kNm": 100}]}, "plain_fatigue"),
    ],
)
def test_a_repeated_load_outside_the_code_never_passes(tmp_path, section, limit):
    fatigue = named(check_typed(tmp_path, **section), "fatigue")

    assert (fatigue.status, fatigue.limit.key) == ("not_checked", f"limit.{limit}")


@pytest.mark.parametrize("section", [{"plain": True, "bars": None}, {"cracks_forbidden": True}])
def test_service_stresses_are_held_against_cracking(tmp_path, section):
    rows = [{"sigma_x_MPa": -1}, {"group": 2, "sigma_x_MPa": 9}]
    cracks = named(check_typed(tmp_path, **section, forces=rows), "inclined_cracks")

    assert (cracks.status, cracks.demand) == ("fail", 9)


@pytest.mark.parametrize("strain", ["0", "-0.0002"])
def test_a_history_whose_strains_do_no_work_is_refused(tmp_path, strain):
    (tmp_path / "h.csv").write_text(f"age_days,stress_MPa,strain\n3,0,0\n28,6,{strain}\n")

    with pytest.raises(OporaError, match="do not follow its stresses"):
        check_typed(tmp_path, mix={"slump_cm": 6, "aggregate_mm": 40}, lift={"history": "h.csv"})


@pytest.mark.parametrize(("Q_kN", "share"), [(0, 1 / 2), (25, 5 / 12), (50, 1 / 3), (100, 1 / 3)])
def test_a_cantilever_deflects_more_under_a_moment_at_its_tip(tmp_path, Q_kN, share):
    pier = {"plain": True, "bars": None, "support": "cantilever", "span_m": 2}
    rows = [{"M_kNm": 100, "Q_kN": Q_kN}]
    results = check_typed(tmp_path, **pier, deflection_limit_mm=5, forces=rows)

    stiffness_kNm2 = 0.8 * 30e6 / 12
    assert named(results, "deflection").demand == pytest.approx(share * 400e3 / stiffness_kNm2)


TENDONS = {"area_mm2": 600, "stress_MPa": 400, "diameter_mm": 28, "transfer_length_mm": 500}
TENDONS |= {"end_ties_mm2": 400, "end_tie_spacing_mm": 100, "end_zone_mm": 400}


@pytest.mark.parametrize("section", [{"prestress": TENDONS}, {"mix": {"lightweight": True}}])
@pytest.mark.parametrize("row", [{"M_kNm": 500}, {"sigma_x_MPa": -4, "sigma_s_MPa": 100}])
def test_no_limit_state_of_prestressed_or_lightweight_concrete_passes(tmp_path, section, row):
    results = check_typed(tmp_path, **section, forces=[row])

    assert {found.status for found in results.checks if not found.rule} == {"not_checked"}


def test_lightweight_concrete_has_its_own_seismic_factor(tmp_path):
    rows = [{"kind": "earthquake", "M_kNm": 500}]
    results = check_typed(tmp_path, concrete="B30", mix={"lightweight": True}, forces=rows)

    assert figure(named(results, "normal_section"), "gamma_b") == pytest.approx(1.3 * 0.9)


@pytest.fixture(scope="module")
def weaker_model(tmp_path_factory):
    model, path = sample.model(), tmp_path_factory.mktemp("weaker") / "lock.ifc"
    model.createIfcRelAssociatesMaterial(
        ifcopenshell.guid.new(),
        RelatedObjects=model.by_type("IfcBeam"),
        RelatingMaterial=model.createIfcMaterial("Керамзитобетон В25"),
    )
    for bar in model.by_type("IfcReinforcingBar"):
        bar.SteelGrade = "А240"
    model.write(str(path))
    return check(path, {"hydraulic": DRY | {"sections": {"Beam": {"forces": [{"M_kNm": 50}]}}}})


def test_lightweight_concrete_is_known_by_its_name_in_a_model(weaker_model):
    assert named(weaker_model, "normal_section", "Beam").limit.key == "limit.lightweight_concrete"


def test_typed_steel_that_differs_from_the_model_s_is_reported(weaker_model):
    assert "bars of A-I; the typed A-III" in said(weaker_model, "section.steel_replaced")[0]


def test_bars_drawn_as_symbols_are_reported(tmp_path):
    results = check_sheet(tmp_path, sheet(bars=[(x, y, 37.5) for x, y, _ in FIVE_BARS]))

    assert "37.5 mm" in said(results, "section.odd_diameters")[0]


def test_a_thick_conduit_is_called_thick(tmp_path):
    ring = {"width_m": None, "height_m": None, "bars": None, "diameter_m": 3, "bore_m": 2}
    hoops = [{"diameter_mm": 25, "spacing_mm": 150, "cover_mm": 60}]
    results = check_typed(tmp_path, **ring, hoops=hoops, forces=[{"p_inner_kPa": 100}])

    assert "is 2.5 thicknesses" in named(results, "conduit").limit.text()


def test_the_advice_for_a_deep_beam_names_its_side_bars(tmp_path):
    beam = {"member": "beam", "stirrups": {"diameter_mm": 10, "spacing_mm": 200}}

    # Two pairs part 840 mm into gaps of under 400 mm.
    assert "sides: 4 Ø12" in named(check_typed(tmp_path, **beam), "side_bars").advice.text()


@pytest.mark.parametrize(
    ("section", "row"),
    [
        ({}, {"N_kN": 5e5}),
        ({}, {"Q_kN": -5e5}),
        ({"bars": None, "bottom_lining_mm": 10, "lining_strength_MPa": 230}, {"M_kNm": 5e5}),
        ({"bars": None, "plain": True, "tension_zone": False}, {"M_kNm": -5e5}),
    ],
)
def test_a_service_row_beyond_the_strength_withholds_it(tmp_path, section, row):
    rows = [{"N_kN": 100, "M_kNm": 10}, {"name": "Flood", "group": 2} | row]
    results = check_typed(tmp_path, **section, forces=rows)

    assert results.checks[0].status == "not_checked"
    assert "Row Flood of group 2" in results.checks[0].limit.text()


@pytest.mark.parametrize("kind", ["main", "construction"])
def test_a_light_lasting_row_opens_the_cracks_of_a_brief_heavy_one(tmp_path, kind):
    lasting = {"name": "Pool", "M_kNm": 380}
    brief = {"kind": kind, "M_kNm": 440, "long_term_share": 0}
    alone, after = (
        named(check_typed(tmp_path, crack_limit_mm=0.09, forces=rows), "crack_width")
        for rows in ([lasting], [lasting, brief])
    )

    # (96) with z = 0.874 m and 0.437 % of steel.
    width_mm = 1.3 * 380e3 / (4021 * 0.874) / 2e5 * 7 * (4 - 0.437) * 32**0.5
    assert (alone.status, after.status) == ("pass", "fail")
    assert after.demand == pytest.approx(width_mm, rel=0.01)


def test_a_blank_force_is_reported_with_its_line(tmp_path):
    (tmp_path / "f.csv").write_text("M_kNm,Q_kN,sigma_x_MPa\n,,-1\n100,50,\n,60,\n")
    results = check_typed(tmp_path, DRY | {"force_table": {"file": "f.csv"}}, forces=None)

    (blank,) = said(results, "forces.blank_cells")
    assert '"M_kNm" are taken as zero: 1, the first on line 4' in blank


@pytest.mark.parametrize(("inner_kPa", "withheld"), [(0, True), (400, False)])
def test_an_emptied_conduit_under_water_cannot_pass(tmp_path, inner_kPa, withheld):
    ring = {"width_m": None, "height_m": None, "bars": None, "diameter_m": 5, "bore_m": 4.2}
    ring["hoops"] = [{"face": "both", "diameter_mm": 25, "spacing_mm": 200, "cover_mm": 60}]
    results = check_typed(tmp_path, **ring, forces=[{"p_inner_kPa": inner_kPa, "p_top_kPa": 300}])

    (hoops,) = [check for check in results.checks if check.id.endswith(".conduit")]
    assert (hoops.limit is not None and hoops.limit.key == "section.outer_pressure") == withheld
