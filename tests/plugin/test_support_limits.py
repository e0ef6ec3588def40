"""Supports that a likely misreading of the norm, the drawing or the ground would pass."""

from pathlib import Path

import ezdxf
import pytest

from opora.calc.line.catalogue import EARTHQUAKE
from opora.calc.line.forces import Force
from opora.calc.structures.cases import Case
from opora.calc.structures.designs import Lacing, SteelMast
from opora.calc.structures.profiles import angle
from opora.calc.structures.steel_mast import ByHand
from opora.calc.working import Sheet
from opora.common.messages import message
from opora.plugin import check
from tests.support import finding
from tests.supports import (
    CATALOGUE,
    around,
    check_masts,
    checks_at,
    figures_in,
    line_plan,
    line_project,
    mast_at,
)

MORE = (Path(__file__).parent / "more_supports.toml").read_text(encoding="utf-8")


def test_a_pole_s_shear_is_held_to_the_envelope_above_the_datum(tmp_path):
    """Table 6.1, note 4: pole No. 2 has 7 and 6 kN above its datum, and 28 and 24 kN below it."""
    results = check_masts(
        tmp_path, [{}, {"TYPE": "CC136.6-2"}, {}], line={"wind_region": "V", "terrain": 1}
    )

    (shear,) = (
        e for e in checks_at(results, 1)["pole_strength"].estimates if e.method == "pole_shear"
    )
    assert shear.capacity in (7, 6)
    assert shear.utilisation > 1


PILE = """
[prisms.pile]
depths_m = 3.0
shape = "rectangle"
install = "driven_closed"
across_m = 0.4
along_m = 0.4
moment_kNm = 200
stiffness_kNm2 = 60000
"""


def test_a_pile_that_overturns_does_not_pass_by_reaching_peat(tmp_path):
    bank = {"slope_height_m": 6, "edge_m": 0, "frost": {"depth_m": 2.1, "section": "unfavourable"}}
    peat = around(2, layers=[{"soil": "stiff", "bottom_m": 2.9}, {"soil": "weak"}])
    ground = [bank | {"layers": [{"soil": "stiff"}]}, peat]
    masts = [{"FOUNDATION": "pile"}] * 4

    results = check_masts(tmp_path, masts, PILE, ground=ground, line={"wind_region": "IV"})

    firm, weak = (checks_at(results, place)["overturning"] for place in (1, 2))
    assert 1 < firm.utilisation < weak.utilisation


@pytest.mark.parametrize("name", ["pit", "shoe"])
def test_a_crust_of_rock_holds_no_socket_and_no_bolts(tmp_path, name):
    crust = {
        "layers": [{"soil": "rock", "bottom_m": 0.3}, {"soil": "weak"}],
        "rock": {"strength_MPa": 40, "joint_spacing_m": 0.4, "chart_delta": 1.2},
    }
    results = check_masts(tmp_path, [{}, {"FOUNDATION": name}, {}], MORE, ground=[crust])

    assert "the rock only 0.3 m" in checks_at(results, 1)["overturning"].limit.text()
    assert "foundation" not in mast_at(results, 1).quantities


def test_a_foundation_takes_the_earthquake_of_the_pole_that_stands_on_it(tmp_path):
    seismic = {"seismic_intensity": 9, "pole": {"modulus_MPa": 36_000, "steel_area_mm2": 800}}
    long_poles = CATALOGUE.split("[battened_masts")[0].split("format = 1")[1]
    long_poles = long_poles.replace("CC136", "CC156").replace("13.6", "15.6")
    results = check_masts(tmp_path, [{}, {"TYPE": "CC156.6-3"}, {}], long_poles, line=seismic)

    (pole,) = (c for c in results.checks_of(mast_at(results, 1).id) if c.id == EARTHQUAKE)
    datum = next(w for w in checks_at(results, 1)["overturning"].basis if w.id.endswith(":datum"))
    across, along = (
        next(step for step in pole.steps if step.label == f"step.seismic_{way}")
        for way in ("total", "along")
    )
    on_pole_kNm = across.results[0].value, along.inputs[1].value
    on_foundation_kNm = [max(map(abs, figures_in(datum)[key])) for key in ("M_y_kNm", "M_x_kNm")]
    assert on_foundation_kNm == pytest.approx(on_pole_kNm, rel=1e-6)


def test_a_force_between_the_nodes_bends_the_chords():
    """By the three-moment equation, a force amid the end span of three gives it 0.2 P l."""
    chord, lacing = angle(50, 5), Lacing(angle(40, 4), "staggered", centred=True)
    mast = SteelMast(10.0, (1.0, 1.0), (1.0, 1.0), 0.5, "C245", chord, lacing)
    pull = Case(message("combination.snow"), (Force("bracket", True, 0.0, 0.25, across_kN=8.0),))

    at_base = next(ByHand(mast).strength([pull]))(Sheet())

    # Two chords share it, and a zigzag holds each at every second panel.
    bending_MPa = 0.2 * 4.0 * 1.0 / chord.modulus_m3[0] / 1000
    assert at_base.demand == pytest.approx(bending_MPa, rel=0.02)


@pytest.mark.parametrize(("tag", "status"), [("GP-16", "not_checked"), ("15", "pass")])
def test_a_misspelt_cross_span_is_not_checked_as_the_default(tmp_path, tag, status):
    results = check_masts(tmp_path, [{}, ({"CROSS_SPAN": tag},) * 2, {}])

    assert checks_at(results, 1)["overturning"].status == status


def test_a_skew_cross_span_is_not_checked_as_a_square_one(tmp_path):
    drawing = ezdxf.readfile(line_plan(tmp_path, [{}, ({}, {}), {}]))
    space = drawing.modelspace()
    space.query('LINE[layer=="MASTS"]').first.dxf.end = (55 + 11.9, 8.6)
    next(m for m in space.query("INSERT") if m.get_attrib_text("NUMBER") == "1a").translate(
        11.9, 0, 0
    )
    drawing.save()

    checks = checks_at(check(drawing.filename, line_project(tmp_path)), 1)

    assert "45° off square" in checks["overturning"].limit.text()


def test_a_row_of_ground_that_misses_its_masts_is_named(tmp_path):
    drawing = ezdxf.readfile(line_plan(tmp_path, [{}] * 5))
    space = drawing.modelspace()
    space.add_line((110, 5.3), (220, 5.3), {"layer": "TRACK"})  # its chainage starts at 0
    for x_m in (110, 165, 220):
        space.add_blockref("MAST", (x_m, 8.6), {"layer": "MASTS"})
    drawing.save()
    peat = {"layers": [{"soil": "peaty"}]}
    ground = [around(3, **peat), {"from_m": 12_400, "to_m": 12_700} | peat]

    results = check(drawing.filename, line_project(tmp_path, ground=ground))

    assert "ground[3]" in finding(results, "supports.row_without_masts")["message"]
    assert "rows 2, 3" in finding(results, "supports.chainages_differ")["message"]


def test_tracks_with_one_chainage_give_no_warning(tmp_path):
    results = check_masts(tmp_path, [{}, ({}, {}), {}], ground=[around(1, datum_m=0.4)])

    assert "supports.chainages_differ" not in {each.message.key for each in results.findings}


def test_a_split_foundation_loses_half_a_metre_in_a_fresh_embankment(tmp_path):
    fresh = around(2, slope_height_m=3, edge_m=3, fill={"age_years": 2, "density_ratio": 0.95})
    masts = [{}, *({"FOUNDATION": "two-blocks", "DEPTH": d_m} for d_m in ("2", "2.5")), {}]

    results = check_masts(tmp_path, masts, MORE, ground=[fresh])

    settled, deeper = (figures_in(checks_at(results, n)["overturning"]) for n in (1, 2))
    assert deeper["S_ut_kN"] == pytest.approx(settled["S_ut_kN"])


def test_a_broken_wire_pulls_a_portal_either_way(tmp_path):
    results = check_masts(tmp_path, [{}, ({"TYPE": "RB-45"}, {}), {}])

    datum = next(w for w in checks_at(results, 1)["overturning"].basis if w.id.endswith(":datum"))
    regimes = datum.steps[0].inputs[0].value
    for broken in ("break", "feeder_break"):
        rows = zip(regimes, figures_in(datum)["M_x_kNm"], strict=True)
        moments_kNm = [M_kNm for regime, M_kNm in rows if regime == broken]
        assert max(moments_kNm) == pytest.approx(-min(moments_kNm), rel=0.02)
        assert max(moments_kNm) > 1


def test_a_portal_may_anchor_a_catenary_that_does_not_hang_on_it(tmp_path):
    results = check_masts(tmp_path, [({"ANCHOR": "anchor"}, {}), {}, {}])

    assert {"girder_strength", "guy", "anchor"} <= set(checks_at(results, 0))


def test_an_earthquake_shakes_the_catalogue_s_wall(tmp_path):
    def demand_kNm(wall_mm):
        pole = {"modulus_MPa": 36_000, "steel_area_mm2": 800, "wall_mm": wall_mm}
        line = {"seismic_intensity": 9, "pole": pole}
        results = check_masts(tmp_path, [{"TYPE": "CC136.8-5"}] * 2, line=line)
        return next(c.demand for c in results.checks if c.id == EARTHQUAKE)

    assert demand_kNm(40) == demand_kNm(75)
