from itertools import pairwise

import pytest

from opora.calc.wind import snip85, sp20
from opora.calc.wind.drift_limits import storey_limit_mm
from opora.calc.wind.model import Facade, Frequencies, Site, Strip
from opora.calc.working import Sheet
from opora.common.errors import OutOfScope
from tests.support import recorded

SNIP, SP = Site("snip-85", "II", "B"), Site("sp20", "II", "B")


def facade(*levels_m, **more):
    return Facade([Strip(a, b, 0, 30) for a, b in pairwise((0, *levels_m))], **more)


@pytest.mark.parametrize(("height_m", "pulsates"), [(40.0, False), (40.1, True)])
def test_snip_adds_pulsation_above_40_m(height_m, pulsates):
    sheet = Sheet()
    snip85.wind_load(sheet, SNIP, facade(height_m), Frequencies(2.0))

    assert ("q_p_kPa" in recorded(sheet)) == pulsates


def test_a_basement_adds_arm_but_no_force_and_a_parapet_adds_both():
    load = snip85.wind_load(Sheet(), SNIP, facade(3, 7, ground_m=3, parapet_m=1), Frequencies(2.0))

    # By hand: 5 m of facade at k = 0.5, whose middle is 5.5 m above the foundation.
    assert load.shear_kN() == pytest.approx(1.4 * 1.4 * 0.5 * 0.3 * 5 * 30)
    assert load.moment_kNm() == pytest.approx(load.shear_kN() * 5.5)


@pytest.mark.parametrize(("code", "site"), [(snip85, SNIP), (sp20, SP)])
@pytest.mark.parametrize(("second_Hz", "covered"), [(1.3, True), (0.9, False)])
def test_a_low_second_frequency_needs_a_modal_analysis(code, site, second_Hz, covered):
    load = code.wind_load(Sheet(), site, facade(30, 60), Frequencies(0.3, second_Hz))

    assert (load.limit is None) == covered


@pytest.mark.parametrize(("code", "site", "tallest_m"), [(snip85, SNIP, 150), (sp20, SP, 300)])
def test_the_tables_are_not_extended(code, site, tallest_m):
    assert code.wind_load(Sheet(), site, facade(tallest_m), Frequencies(2.0)).shear_kN() > 0
    with pytest.raises(OutOfScope, match="tall"):
        code.wind_load(Sheet(), site, facade(tallest_m + 1), Frequencies(2.0))
    with pytest.raises(OutOfScope, match="flexible"):
        code.wind_load(Sheet(), site, facade(60), Frequencies(0.05))


@pytest.mark.parametrize(
    ("terrain", "top_m", "dynamic"), [("B", 40, False), ("B", 41, True), ("C", 30, True)]
)
def test_sp20_needs_no_frequencies_for_a_low_building_outside_a_city(terrain, top_m, dynamic):
    sheet = Sheet()
    sp20.wind_load(sheet, Site("sp20", "II", terrain), facade(20, top_m), Frequencies(0.4))

    assert ("xi" in recorded(sheet)) == dynamic


@pytest.mark.parametrize(("height_m", "ratio"), [(5, 150), (10.5, 175), (30, 300)])
def test_a_hall_with_yielding_walls_has_a_limit_of_its_own(height_m, ratio):
    limit_mm = storey_limit_mm(Sheet(), height_m=height_m, storeys=1, fixing="yielding")

    assert limit_mm == pytest.approx(1000 * height_m / ratio)
