"""The pile method against closed forms, finite differences and sums done by hand."""

import math
from dataclasses import replace

import numpy as np
import pytest

from opora.calc.piles import field_tests, shaft, sp24
from opora.calc.piles.consolidation import Record, Stratum
from opora.calc.piles.drag import drag_to
from opora.calc.piles.grid import Grid, moduli_of
from opora.calc.piles.pile import Enlargement, Material, Pile, section_of
from opora.calc.piles.properties import shear_strength, table_friction_kPa, toe_resistance_kPa
from opora.calc.piles.resistance import ground_capacity_kN
from opora.calc.piles.soil import Lacking, Layer, Profile, Reading
from opora.calc.working import Sheet
from opora.common.errors import OutOfScope

CLAY = Layer("clay", 0, 10, 16, cohesion_kPa=10, friction_deg=10, liquidity_index=0.9)
SAND = Layer("sand", 0, 60, 20, grade="medium")
PILE = Pile(section_of(0.3), 15.0, material=Material("B25"))


def stacked(*layers, **site):
    """Each layer is given with its thickness as its base."""
    tops_m = np.cumsum([0, *(layer.bottom_m for layer in layers)]).tolist()
    placed = (replace(x, top_m=tops_m[n], bottom_m=tops_m[n + 1]) for n, x in enumerate(layers))
    return Profile(tuple(placed), **site)


def fill(thickness_m):
    return Layer("sand", 0, thickness_m, 18, fill=True, grade="fine")


@pytest.mark.parametrize("both", [False, True])
def test_the_series_agrees_with_finite_differences(both):
    stratum, cells, steps = Stratum(0, 8, 0.00085, 2, 44, both), 80, 1500
    pressure, ratio = np.full(cells, 44.0), 2 * (1.5 / steps) / (8 / cells) ** 2
    for _ in range(steps):
        padded = np.r_[-pressure[0], pressure, -pressure[-1] if both else pressure[-1]]
        pressure = pressure + ratio * np.diff(padded, 2)
    below_mm = np.cumsum((0.85 * (44 - pressure) * 8 / cells)[::-1])[::-1]

    found_mm = stratum.settlement_mm(np.arange(cells) * 8 / cells, 1.5)

    assert found_mm == pytest.approx(below_mm, abs=0.05)


def test_early_settlement_grows_with_the_root_of_time_and_the_base_stays():
    stratum = Stratum(2, 8, 0.00085, 2, 44, drains_both_ways=False)

    assert stratum.settlement_mm(0, 0.5) == pytest.approx(2 * 0.85 * 44 * math.sqrt(1 / math.pi))
    assert stratum.settlement_mm(10, 0.5) == pytest.approx(0, abs=1e-9)
    assert stratum.settlement_mm(0, 0) == 0


def test_the_rate_is_the_derivative_of_the_settlement():
    stratum = Stratum(0, 8, 0.00085, 2, 44, drains_both_ways=True)
    before, after = (stratum.settlement_mm(3, 1 + dt) for dt in (-1e-5, 1e-5))

    assert stratum.rate_mm_year(3, 1) == pytest.approx((after - before) / 2e-5, rel=1e-6)


def test_typed_settlements_are_linear_in_depth_and_time():
    record = Record((Reading(1, (0, 10), (40, 0)), Reading(5, (0, 10), (120, 0))))

    assert [record.settlement_mm(5, t) for t in (0.5, 3, 9)] == pytest.approx([10, 40, 60])
    assert [record.rate_mm_year(5, t) for t in (0.5, 3, 9)] == pytest.approx([20, 10, 0])
    assert record.base_m == 10


def test_splitting_a_layer_leaves_the_drag():
    whole, split = stacked(CLAY), stacked(replace(CLAY, bottom_m=1.3), CLAY)

    first, second = (drag_to(Sheet(), soil, 7.0).compacted_kN_m for soil in (whole, split))

    assert first == pytest.approx(second)


def test_friction_is_buoyant_under_water():
    # By hand: the effective stress integrates to 16·2²/2 + 32·4 + 6.19·4²/2 = 209.52 kN/m.
    expected = 0.65 * (10 * 6 + 0.42 / 0.58 * math.tan(math.radians(10)) * 209.52)

    found = drag_to(Sheet(), stacked(CLAY, water_depth_m=2.0), 6.0)

    assert found.friction_kN_m == pytest.approx(expected)


def test_the_drags_of_a_group_add_up_to_its_soil_and_its_perimeter():
    drag, section = drag_to(Sheet(), stacked(CLAY), 7.0), section_of(0.3)
    moduli = moduli_of(Sheet(), Grid(5, 4, 1.4, 1.05, section))
    counts = {"inner": 6, "edge_a": 6, "edge_b": 4, "corner": 4}

    total_kN = sum(n * drag.on_pile(Sheet(), section, moduli.shares[p]) for p, n in counts.items())

    soil_kN = (moduli.area_m2 - 20 * 0.09) * 16 * 7
    assert total_kN == pytest.approx(soil_kN + drag.on_group(Sheet(), moduli.perimeter_m))


@pytest.mark.parametrize(
    ("profile", "expected_kPa"),
    [
        (stacked(fill(3), SAND), 4160),  # 12 m from the natural ground
        (stacked(fill(5), SAND), 4160),  # and no higher than 3 m under the fill's top
        (stacked(SAND, cut_m=2), 4560),
        (stacked(SAND, cut_m=6), 4640),
        (stacked(replace(SAND, density="dense")), 4400),
        (stacked(replace(SAND, density="dense"), density_proof="samples"), 7040),
        (stacked(replace(SAND, soil="sandy_loam", plasticity_index_pct=3, void_ratio=0.7)), 1650),
    ],
)
def test_the_toe_resistance_follows_the_notes_to_its_table(profile, expected_kPa):
    assert toe_resistance_kPa(Sheet(), profile, 15.0) == pytest.approx(expected_kPa)


@pytest.mark.parametrize(
    ("layer", "toe_m"),
    [
        (SAND, 2.9),
        (SAND, 40.1),
        (replace(SAND, density="loose"), 10),
        (replace(CLAY, liquidity_index=0.61), 10),
        (replace(CLAY, soil="peat"), 10),
    ],
)
def test_beyond_its_table_the_toe_resistance_is_asked_for(layer, toe_m):
    with pytest.raises(Lacking, match="toe_resistance_kPa"):
        toe_resistance_kPa(Sheet(), stacked(layer), toe_m)


def test_dense_soil_has_more_friction():
    dense, stiff = (
        replace(SAND, density="dense"),
        replace(CLAY, liquidity_index=0.3, void_ratio=0.5),
    )

    found = [table_friction_kPa(Sheet(), stacked(layer), layer, 5.0) for layer in (dense, stiff)]

    assert found == pytest.approx([56 * 1.3, 40 * 1.15])


def test_the_preliminary_strength_is_interpolated_and_never_extrapolated():
    loam = Layer("loam", 0, 5, 19, liquidity_index=0.4, void_ratio=0.7)

    assert shear_strength(Sheet(), loam) == pytest.approx((25.5, 21.5))
    for beyond in (replace(loam, void_ratio=1.0), replace(loam, liquidity_index=0.8)):
        with pytest.raises(Lacking, match="cohesion_kPa"):
            shear_strength(Sheet(), beyond)


def test_soil_above_the_head_carries_nothing():
    # By hand: from 13 to 15 m, f = 70.6 kPa; R = 4400 kPa.
    found_kN = ground_capacity_kN(Sheet(), stacked(SAND), replace(PILE, head_m=13.0))

    assert found_kN == pytest.approx(0.7 * (4400 * 0.09 + 1.2 * 70.6 * 2))


@pytest.mark.parametrize(
    ("fill_m", "friction_kN_m"),
    [
        (1.0, 35.0),  # only the natural sand counts, and it holds the pile up
        (2.0, -0.4 * (2 * 23 + 35) - 5),
        (6.0, -2 * (23 + 35 + 40) - 50.5 - 5),
    ],
)
def test_sp24_takes_the_friction_above_peat_by_the_height_of_the_fill(fill_m, friction_kN_m):
    profile = stacked(fill(fill_m), replace(SAND, bottom_m=1), Layer("peat", 0, 1, 11), SAND)

    found = sp24.downdrag_to(Sheet(), profile, PILE, fill_m + 2)

    assert found.friction_kN_m == pytest.approx(friction_kN_m)


@pytest.mark.parametrize(("modulus_MPa", "length_m"), [(0.98, 0.7 * 13), (0.99, None)])
def test_soil_is_weak_up_to_ten_kgf_per_square_centimetre(modulus_MPa, length_m):
    profile = stacked(replace(CLAY, modulus_MPa=modulus_MPa), SAND)

    assert shaft.buckling_length_m(Sheet(), profile, PILE) == pytest.approx(length_m)


@pytest.mark.parametrize(("toe_m", "sides"), [(11.2, 5), (11.1, 10)])
def test_an_enlargement_clamps_the_shaft_from_two_sides_deep(toe_m, sides):
    pile = replace(PILE, toe_m=toe_m, enlargement=Enlargement(section_of(0.6), 0.8))

    found_m = shaft.buckling_length_m(Sheet(), stacked(replace(CLAY, modulus_MPa=0.5), SAND), pile)

    assert found_m == pytest.approx(0.7 * (10 + sides * 0.3))


def test_the_buckling_table_ends_at_thirty_sides():
    assert shaft.column_of(Sheet(), PILE, 9.0, 1000.0).capacity_kN == pytest.approx(590)
    with pytest.raises(OutOfScope, match="material_capacity_kN"):
        shaft.column_of(Sheet(), PILE, 9.01, 1000.0)


@pytest.mark.parametrize(
    ("push", "expected"),
    [
        ([(0, 0), (9, 900)], None),
        ([(0, 0), (15, 900)], (15, 800)),  # a lower bound
        ([(0, 0), (40, 2000)], (25, 1150)),
        ([(0, 0), (5, 600), (30, 700)], (10, 520)),
    ],
)
def test_the_tested_resistance_lies_between_10_and_25_mm(push, expected):
    curves = field_tests.LoadCurves(np.array(push, float), np.array([(0, 0), (2, 100.0)]))

    assert field_tests.tested_resistance(Sheet(), curves) == pytest.approx(expected)


def test_readings_that_do_not_slow_down_are_not_extended():
    surface = field_tests.measured_surface(Sheet(), ((10, 10), (20, 20), (30, 30)))

    assert surface.at(25) == 25
    with pytest.raises(OutOfScope, match="slow down"):
        surface.at(31)
