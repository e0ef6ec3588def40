import math
from itertools import pairwise

import numpy as np
import pytest

from opora.calc.diaphragms.analysis import analyse
from opora.calc.diaphragms.building import Building, Diaphragm, Loads, Makeup, Piece, Storey
from opora.calc.diaphragms.frame import VERTICAL, WIND_X, WIND_Y, Floor, Loading
from opora.calc.diaphragms.shape import Segment, Shape
from opora.calc.diaphragms.storey_model import storey_model
from opora.calc.plane import bending_tensor, region, turned
from opora.calc.tables import standard_tables
from tests.reference.diaphragm_buildings import frame_of
from tests.support import FLOOR

from . import opensees


def loading_on(frame, weights_kN, eccentric_kNm=None):
    """100 kN on every floor, through the middle of the 36 x 18 m plan."""
    floors = len(frame.floors)
    forces = np.tile([100.0, 0, -900], (floors, 1)), np.tile([0, 100.0, 1800], (floors, 1))
    moments = np.zeros((len(frame.parts), 2)) if eccentric_kNm is None else eccentric_kNm
    return Loading(weights_kN, 1.85, (frame.levels_m[1:],) * 2, forces, moments)


def random_walls(seed, *, on_footings):
    rng = np.random.default_rng(seed)
    walls = []
    for n in range(5):
        angle = n * math.pi / 5 + rng.uniform(0, 0.5)
        B = turned(
            bending_tensor(about_x=rng.uniform(1e5, 3e7), about_y=rng.uniform(5e7, 2e8)), angle
        )
        m = turned(
            bending_tensor(about_x=rng.uniform(2e6, 4e6), about_y=rng.uniform(4e6, 9e6)), angle
        )
        wall = {"name": f"D{n}", "xs_m": rng.uniform(0, 36), "ys_m": rng.uniform(0, 18)}
        wall |= {
            "Bx_kNm2": B[1, 1],
            "By_kNm2": B[0, 0],
            "Bxy_kNm2": B[0, 1],
            "GJ_kNm2": rng.uniform(0, 5e7),
        }
        wall |= {"N_long_kN": 4000, "ex_m": rng.normal(0, 0.3), "ey_m": rng.normal(0, 0.3)}
        walls.append(
            wall
            | ({"mx_kNm": m[1, 1], "my_kNm": m[0, 0], "mxy_kNm": m[0, 1]} if on_footings else {})
        )
    return walls


def worst_difference(frame, loading):
    """From OpenSees, over the critical weight, the movements and the base moments."""
    model = storey_model(frame)
    ours = model.solve(loading)
    differences = [
        model.critical_weight_kN(loading.weights_kN)
        / opensees.critical_weight_kN(frame, loading.weights_kN)
        - 1
    ]
    for case in (WIND_X, WIND_Y, VERTICAL):
        vertical = case == VERTICAL
        movements, moments = opensees.solve(
            frame,
            loading.weights_kN * (loading.creep if vertical else 1),
            0 * loading.wind_forces[0] if vertical else loading.wind_forces[case],
            loading.eccentric_kNm * vertical,
        )
        at_base = ours.forces.bottom[case, [frame.diaphragms[name][0] for name in moments], :2]
        for found, expected in (
            (ours.displacements[case] * (1, 1, 20), movements * (1, 1, 20)),
            (at_base, np.array(list(moments.values()))),
        ):
            differences.append(np.abs(found - expected).max() / np.abs(expected).max())
    return np.abs(differences).max()


@pytest.mark.parametrize("on_footings", [False, True])
@pytest.mark.parametrize("seed", range(3))
def test_constant_walls_match_opensees(seed, on_footings):
    frame, eccentric_kNm = frame_of(
        [4.2, *[3.3] * 7], FLOOR, random_walls(seed, on_footings=on_footings)
    )

    assert (
        worst_difference(frame, loading_on(frame, np.linspace(7000, 5000, 8), eccentric_kNm)) < 1e-4
    )


def shape(*corners, thickness_m=0.2):
    return Shape(tuple(Segment(a, b, thickness_m) for a, b in pairwise(corners)))


def frame_with(stacks):
    """A frame from each diaphragm's sections by storey, joined by the product's own rules."""
    count = max(map(len, stacks))
    floors = [Floor(3.3 * (n + 1), region([FLOOR]), np.array(FLOOR, float)) for n in range(count)]
    diaphragms = [
        Diaphragm(
            f"D{d}",
            tuple(Piece(n, s) for n, shapes in enumerate(stack) for s in shapes),
            Makeup(False, "B25", "B25"),
        )
        for d, stack in enumerate(stacks)
    ]
    storeys = tuple(Storey(str(n), floor, None, None, None) for n, floor in enumerate(floors))
    building = Building(
        "B1", storeys, tuple(diaphragms), Loads((9.0,) * count, (2.0,) * count, 0.87)
    )
    return analyse(building, standard_tables()).frame


def test_walls_that_change_by_storey_match_opensees_with_rigid_offsets():
    loses_its_flange = [[shape((6, 0), (0, 0), (0, 6))]] * 3 + [[shape((6, 0), (0, 0))]] * 5
    shortens = (
        [[shape((36, 3), (36, 15))]] * 2
        + [[shape((36, 3), (36, 12))]] * 3
        + [[shape((36, 3), (36, 9))]] * 3
    )
    thins_on_one_face = [[shape((12, 18), (20, 18), thickness_m=0.3)]] * 4 + [
        [shape((12, 17.95), (20, 17.95))]
    ] * 4
    stops_early = [[shape((9, 9), (14, 12))]] * 5
    frame = frame_with(
        [loses_its_flange, shortens, thins_on_one_face, stops_early, [[shape((3, 9), (3, 17))]] * 8]
    )
    eccentric_kNm = np.random.default_rng(1).normal(0, 100, (len(frame.parts), 2))

    assert worst_difference(frame, loading_on(frame, np.full(8, 7000.0), eccentric_kNm)) < 1e-4


def test_flanges_that_outlive_their_web_pass_their_moments_down_as_a_bimoment():
    channel = shape((6, 12), (0, 12), (0, 6), (6, 6))
    flanges = [shape((6, 12), (0, 12)), shape((0, 6), (6, 6))]
    frame = frame_with([[[channel], flanges], [[shape((30, 0), (30, 9))]] * 2])

    # A flange 3 m from the axis of symmetry leans by u' - 3·theta', as the whole floor would.
    (upper, lower) = (frame.parts[n].below[0][1] for n in (1, 2))
    assert upper[0] == pytest.approx([1, 0, -3], abs=0.01)
    assert lower[0] == pytest.approx([1, 0, 3], abs=0.01)


def single(**stiffness):
    wall = {"name": "D", "xs_m": 18, "ys_m": 9, "Bx_kNm2": 1e8, "By_kNm2": 1e9} | stiffness
    return frame_of([1.0] * 30, FLOOR, [wall])[0]


def test_warping_alone_twists_like_a_cantilever():
    frame = single(Bw_kNm4=1e9)
    torque = (np.array([[0, 0, 500.0]]),) * 2
    loading = Loading(np.zeros(30), 1, (np.array([30.0]),) * 2, torque, np.zeros((30, 2)))

    solution = storey_model(frame).solve(loading)

    assert solution.displacements[WIND_X, -1, 2] == pytest.approx(500 * 30**3 / (3 * 1e9))
    assert solution.forces.bottom[WIND_X, 0, 2] == pytest.approx(500 * 30)


def test_a_weight_on_top_buckles_at_euler_s_load():
    on_top = np.append(np.zeros(29), 1000.0)

    critical_kN = storey_model(single(Bw_kNm4=1e13)).critical_weight_kN(on_top)

    assert critical_kN == pytest.approx(math.pi**2 * 1e8 / (4 * 30**2), rel=1e-3)


def test_frequencies_and_directions_are_those_of_a_uniform_cantilever():
    weights_kN = np.append(np.full(29, 981.0), 490.5)  # 100 t a metre

    frequencies_Hz, kinds = storey_model(single(Bw_kNm4=1e14)).modes(weights_kN)

    unit_Hz = math.sqrt(1e8 / (100 * 30**4)) / math.tau
    assert frequencies_Hz[kinds == WIND_Y][:2] == pytest.approx(
        [3.516 * unit_Hz, 22.03 * unit_Hz], rel=5e-3
    )
    assert frequencies_Hz[kinds == WIND_X][0] == pytest.approx(
        3.516 * unit_Hz * math.sqrt(10), rel=5e-3
    )


def test_a_wall_on_two_piers_leans_as_their_stiffness_weighted_mean():
    piers = [shape((0, 0), (2, 0)), shape((5, 0), (9, 0))]
    frame = frame_with(
        [[piers, [shape((0, 0), (9, 0))]], *[[[shape((x, 3), (x, 9))]] * 2 for x in (0, 30)]]
    )

    (first, on_first), (second, on_second) = frame.parts[2].below

    # The wall parts at the middle of the gap, into lengths of 3.5 m and 5.5 m.
    assert (first, second) == (0, 1)
    assert (on_first + on_second)[:2, :2] == pytest.approx(np.eye(2), abs=1e-9)
    assert on_first[0, 0] == pytest.approx(3.5**3 / (3.5**3 + 5.5**3))
