"""The soil solver and its relatives against bounds, balance and beams on springs."""

import math

import numpy as np
import pytest

from opora.calc.foundations import factors
from opora.calc.foundations.ground import Frost, Ground, Layer, Slope, Stratum, strata
from opora.calc.foundations.pile_group import Pile, pile_forces
from opora.calc.foundations.shaft import bedding
from opora.calc.foundations.solver import Action, Face, Heave, Sleeper, bands_of, collapse
from opora.calc.foundations.weak_soil import soft_pile
from opora.calc.working import Draft

DRAFT = Draft()
STIFF = [Stratum(9.0, 105, 0.3)]


def random_body(seed):
    rng = np.random.default_rng(seed)
    d_m = rng.uniform(2, 5)
    bottoms_m = [*np.sort(rng.uniform(0.2, d_m, 2)), d_m]
    layers = [
        Stratum(bottom_m, rng.uniform(50, 150), rng.uniform(0.2, 0.4)) for bottom_m in bottoms_m
    ]
    sleepers = tuple(Sleeper(y_m, 1.8, 0.4) for y_m in rng.uniform(0.3, d_m, rng.integers(3)))
    widths_m = ((d_m / 2, rng.uniform(0.5, 1)), (d_m, rng.uniform(0.5, 1.5)))
    bands = bands_of(DRAFT, Face(widths_m, sleepers, rng.uniform(-0.02, 0.02)), layers, 0.1)
    load = Action(*rng.choice([(1, 0.3), (1, 8), (0, 1)]))
    return bands, load, rng.uniform(0, 40), Heave(rng.uniform(-20, 20), 0.5)


@pytest.mark.parametrize("seed", range(25))
def test_the_solver_finds_the_least_upper_bound(seed):
    """By work: of all axes of rotation, the true one needs the least load."""
    bands, load, W_kNm, heave = random_body(seed)
    slices = []
    for top_m, bottom_m, R_kPa, c_kN_m3, sleeper_kN in bands:
        edges_m = np.linspace(top_m, bottom_m, 201)
        y_m = (edges_m[1:] + edges_m[:-1]) / 2
        slices += [*zip(y_m, (R_kPa - 2 * c_kN_m3 * y_m) * y_m * np.diff(edges_m), strict=True)]
        slices.append((bottom_m, sleeper_kN))
    y_m, forces_kN = np.array(slices).T
    work_kNm = (
        np.abs(y_m[:, None] - y_m) @ forces_kN + W_kNm - heave.force_kN * (y_m - heave.depth_m)
    )
    bounds = work_kNm / (load.moment_kNm + load.force_kN * y_m)

    found = collapse(DRAFT, bands, load, W_kNm=W_kNm, heave=heave)

    assert found.factor == pytest.approx(bounds.min(), rel=2e-4)
    assert found.y_0_m == pytest.approx(y_m[bounds.argmin()], abs=0.02)


def test_a_heavy_shallow_block_slides_before_it_turns():
    bands = bands_of(DRAFT, Face(((1.0, 1.0),)), STIFF, 0.0)

    found = collapse(DRAFT, bands, Action(1.0, 0.1), W_kNm=500.0)

    assert found.slides
    assert found.factor == pytest.approx(0.7 * 105 * 1.3 / 2)


def test_heave_that_the_soil_cannot_hold_leaves_no_capacity():
    bands = bands_of(DRAFT, Face(((1.0, 1.0),)), STIFF, 0.0)

    for load in (Action(1.0, 8.0), Action(0.0, 1.0)):
        assert collapse(DRAFT, bands, load, heave=Heave(200.0, 0.4)).factor <= 0


def test_splitting_a_layer_changes_nothing():
    face, split = Face(((3.0, 0.5),)), [Stratum(1.1, 105, 0.3), *STIFF]
    one, two = (
        collapse(DRAFT, bands_of(DRAFT, face, soil, 0), Action(1, 8)) for soil in (STIFF, split)
    )

    assert one[:2] == pytest.approx(two[:2])


def test_a_shaft_with_sleepers_is_free_of_moment_and_shear_at_its_toe():
    sleepers = [Sleeper(0.6, 1.8, 0.5), Sleeper(2.7, 1.0, 0.3)]

    bed = bedding(DRAFT, Action(10.0, 70.0), d_m=3.0, b_m=0.45, sleepers=sleepers)

    assert bed.moment_kNm(np.array([0, 3 - 1e-5, 3])) == pytest.approx([70, 0, 0], abs=1e-6)


def test_the_forces_in_piles_balance_the_load_on_the_cap():
    x_m, pile = np.array([-1.5, -0.5, 0.5, 1.5] * 2), Pile(2.7e6, 20_250, 0.3, 0.4, 2e4, 7e4)

    axial_kN, head = pile_forces(DRAFT, x_m.tolist(), pile, Action(40.0, 700.0), 150.0)

    assert (axial_kN.sum(), 8 * head.force_kN) == pytest.approx((150, 40))
    assert axial_kN @ x_m + 8 * head.moment_kNm == pytest.approx(700)


@pytest.mark.parametrize("lower_m", [0.8, 3.0, 15.0])
def test_a_pile_in_weak_soil_agrees_with_a_beam_on_springs(lower_m):
    """Finite differences, with the upper part ten thousand times as stiff."""
    upper_m, EI_kNm2, width_m, step_m = 2.5, 45_000.0, 1.5 * 0.35 + 0.5, 0.05
    y_m = np.arange(round((upper_m + lower_m) / step_m) + 1) * step_m
    share = np.clip((upper_m - y_m) / step_m + 0.5, 0, 1)
    springs = width_m * step_m * (share * 25_000 * y_m + (1 - share) * 9000)
    springs[-1] /= 2
    curvature = np.diff(np.eye(len(y_m)), 2, axis=0) / step_m**2
    bending = EI_kNm2 * step_m / (1e-4 * share + 1 - share)[1:-1]
    loads = np.zeros(len(y_m))
    loads[:2] = 7 + 55 / step_m, -55 / step_m
    w_m = np.linalg.solve(curvature.T * bending @ curvature + np.diag(springs), loads)

    sizes = {"upper_m": upper_m, "lower_m": lower_m, "b_m": 0.35, "EI_kNm2": EI_kNm2}
    pile = soft_pile(DRAFT, C_kN_m4=25_000, C_2_kN_m3=9000, **sizes)

    assert pile.flexibility @ (7, 55) == pytest.approx(
        [w_m[0], (w_m[0] - w_m[1]) / step_m], rel=0.005
    )


def test_each_season_has_its_own_layers():
    frost = Frost(2.0, "unfavourable", permafrost_top_m=3.0)
    ground = Ground((Layer("hard", 1.0), Layer("soft", math.inf)), 0.5, 3.3, frost=frost)

    summer, winter, against = (strata(DRAFT, ground, 4.0, season) for season in ground.seasons)

    thawed, permafrost = (3.0, 60, 0.1875), (4.0, 150, 0.4)
    assert summer == [pytest.approx((1.0, 78.75, 0.225)), thawed, permafrost]
    assert winter == [(2.0, 80, 0.3), thawed, permafrost]
    assert against[0] == (2.0, 105, 0.35)


@pytest.mark.parametrize(
    ("slope", "to_field", "to_track"),
    [
        (Slope(6.0, 0.8), 0.6, 0.7),  # tables 7.1 and 7.2, last row
        (Slope(1.6, rise_m=1.2), 0.7, 1.0),  # tables 7.3 and 7.4
        (Slope(1.6, rise_m=1.2, falls=1), 1.0, 0.7),  # in a cutting
    ],
)
def test_a_slope_weakens_the_side_that_it_falls_to(slope, to_field, to_track):
    found = [factors.profile(DRAFT, slope, way, 4.0) for way in ("to_field", "to_track", "along")]

    assert found == pytest.approx([to_field, to_track, 1.0])


def test_opposed_moments_are_not_netted():
    load = factors.PlaneLoad(Action(-5.0, -45.0), Action(4.0, 30.0))

    assert (load.acting, load.forwards) == ((5.0, 45.0), False)
    assert factors.duration(DRAFT, load, depth_m=3.0, y_0_m=2.0) == 0.52
