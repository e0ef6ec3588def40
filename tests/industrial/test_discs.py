"""Floor discs through `check`, and the statics of their beam."""

import numpy as np
import pytest

from opora.calc.figures import Line
from opora.calc.industrial.discs.beam import Prop, beam_of
from opora.calc.industrial.discs.erection import erect
from opora.calc.units import KN_PER_TF as TF
from opora.calc.working import Sheet
from tests.support import FOUR_WALLS, box, figures, finding, project

from .plans import Plan, by_method, check_of, example

# The floor over the third storey of the series' examples, in kN per metre of its edge.
WIND_KN_M = 0.56 * 9.667 / 24 * TF


def with_discs(tmp_path, number, *openings, **discs):
    plan, tables = example(number)
    for opening in openings:
        plan.outline("SLAB_OPENINGS", opening)
    return plan.check(tmp_path, tables | {"discs": {"joint_shear_kN_m": 20} | discs})


@pytest.mark.parametrize("seed", range(8))
def test_the_rigid_disc_is_in_equilibrium(seed):
    rng = np.random.default_rng(seed)
    props, cross = (
        [Prop(*rng.uniform((0, 1, 0), (60, 9, 18))) for _ in range(rng.integers(2, 5))]
        for _ in "xy"
    )

    beam = beam_of(Sheet(), (0, 60), props, cross, w_kN_m=4)

    assert beam.reactions_kN.sum() == pytest.approx(240)
    assert np.ravel(beam.rigid(np.array([60.0]))) == pytest.approx([0, 0], abs=1e-6)
    for diagram in (beam.rigid, beam.simple):
        everywhere, peaks = (
            np.abs(diagram(x)) for x in (np.linspace(0, 60, 601), beam.stations_m(0, 60))
        )
        assert np.all(everywhere.max(axis=1) <= peaks.max(axis=1) + 1e-4)


def test_the_chords_of_example_2(tmp_path):
    results = with_discs(tmp_path, 2)

    w_kN_m = WIND_KN_M * results.element("BP1").quantities["K_eta"]
    found = check_of(results, "chords")
    assert by_method(found, "simple_disc").demand == pytest.approx(w_kN_m * 48**2 / 8, rel=1e-3)
    assert by_method(found, "rigid_disc").demand == pytest.approx(
        w_kN_m * (48**2 / 8 - 18), rel=1e-3
    )
    assert found.capacity == pytest.approx(10 * TF * 20)
    shear = check_of(results, "joint_shear")
    assert shear.demand == pytest.approx(w_kN_m * 24 / 18.46, rel=1e-3)
    assert results.status == "pass"


@pytest.mark.parametrize(
    ("opening", "lever_m"),
    [
        (box(-11, -2, -7, 2), 20),  # between the rows
        (box(-11, 7, -7, 9.5), 12),  # a notch through the edge row
        (box(-11, -5, -7, 5), 18),  # through both middle rows
    ],
)
def test_an_opening_cuts_the_chords_of_its_own_bay(tmp_path, opening, lever_m):
    found = check_of(with_discs(tmp_path, 2, opening), "chords")

    assert found.capacity == pytest.approx(10 * TF * lever_m)


def test_a_bay_with_one_chord_fails(tmp_path):
    assert check_of(with_discs(tmp_path, 2, box(-11, -5, -7, 9.5)), "chords").status == "fail"


@pytest.mark.parametrize(("right", "status"), [(25, "pass"), (26, "fail")])
def test_openings_may_take_a_fifth_of_the_floor_and_overlaps_count_once(tmp_path, right, status):
    results = with_discs(tmp_path, 1, box(-30 + 0.1, -2, 0, 2), box(-5, -2, right + 0.1, 2))

    found = check_of(results, "openings")

    assert found.demand == pytest.approx((30 + right) * 4 / (60 * 18.46))
    assert found.status == status


def test_only_the_stiffer_support_counts_for_the_screening(tmp_path):
    results = with_discs(tmp_path, 4)

    assert figures(results)["disc_overhang_m"] == pytest.approx(54)
    assert "computed, not tabulated" in finding(results, "industrial.disc_screened")["message"]
    assert check_of(results, "chords").status == "pass"
    assert finding(with_discs(tmp_path, 4, max_overhang_m=54), "industrial.disc_screened") is None


def test_erection_without_grouting_draws_its_temporary_braces(tmp_path):
    results = with_discs(tmp_path, 2, grouting_deferred=True, slab="hollow-core")

    # Spans of up to 24.02 m will do, so the 48 m one is halved.
    found = check_of(results, "discs.erection")
    assert (found.demand, found.capacity) == pytest.approx((WIND_KN_M * 72, 16.25 * TF), rel=1e-3)
    outlines = [m for m in results.plans[0].marks if isinstance(m, Line) and m.role == "proposal"]
    middles = {tuple(np.mean(m.points, axis=0).round(3)) for m in outlines}
    assert middles == {(0, -6), (3, -3), (3, 3)}
    assert figures(results)["temporary_braces"] == (1, 2)


def test_erection_fails_where_no_bracing_can_mend_it():
    found = erect(Sheet(), (0, 24), [0, 24], range(0, 25, 6), w_kN_m=40, M_u_kNm=160)

    assert found.temporary_m is None
    assert found.braced_kNm == pytest.approx(180)


def test_discs_stand_on_diaphragms_too_and_say_what_they_lack(tmp_path):
    plan = Plan(range(0, 37, 6), (0, 6, 12, 18))
    for wall in FOUR_WALLS:
        plan.outline("WALLS", wall)
    tables = project(building={"storey_heights_m": [3.3] * 6}, discs={"grouting_deferred": True})

    results = plan.check(tmp_path, tables)

    assert check_of(results, "diaphragms.stability").status == "pass"
    assert check_of(results, "chords").status == "pass"
    assert check_of(results, "joint_shear").missing == ("discs.joint_shear_kN_m",)
    assert check_of(results, "discs.erection").missing == ("discs.slab",)
    assert check_of(results, "erection_storeys").status == "fail"


def test_discs_alone_give_the_openings_and_ask_for_the_rest(tmp_path):
    plan, _ = example(1)

    results = plan.check(tmp_path, {"discs": {}})

    assert check_of(results, "openings").status == "pass"
    assert "building.storey_heights_m" in check_of(results, "chords").missing
    assert {c.id.split(".")[0] for c in results.checks} == {"floor-discs"}
