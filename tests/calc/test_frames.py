"""The space-frame solver against closed forms and against PyNiteFEA."""

import math
from dataclasses import replace

import numpy as np
import pytest

from opora.calc.line.forces import Force, resultant
from opora.calc.structures.beam_column import PinnedBar, Transverse, stability_functions
from opora.calc.structures.designs import Lacing, Portal, SteelMast
from opora.calc.structures.frame import FIXED, Analysis, Beam, Frame, Unstable, members_of
from opora.calc.structures.masts import Conditions
from opora.calc.structures.portal_frame import PortalFrame
from opora.calc.structures.profiles import angle, channel, plate, tube
from opora.calc.working import Draft
from tests.calc import pynite

LENGTH_M, EI_KNM2 = 4.0, 20.0
EULER_KN = math.pi**2 * EI_KNM2 / LENGTH_M**2
LACING = Lacing(angle(45, 4), "staggered", centred=True)
LATTICE = SteelMast(12.0, (1.0, 0.5), (0.7, 0.5), 1.0, "C245", angle(80, 6), LACING)
BATTENED = SteelMast(9.0, (0.6, 0.3), (0, 0), 1.0, "C245", channel(200, 76, 5.2, 9), plate(160, 8))
PORTAL = Portal("frame", 0.5, 0.7, 1.0, "C245", angle(70, 6), angle(63, 5), LACING)
ON_MAST = [
    Force("feeder", True, 1.5, 8.4, 6.0, 25.0, 2.0),
    Force("mast", True, 0.0, 11.0, 3.0, 150.0),
]


def column(base, top, direction=(0, 0, 1), EI_kNm2=(EI_KNM2, 3 * EI_KNM2), pinned=False):
    """One member, with the freedoms that are held at each end."""
    springs = np.zeros((2, 6))
    springs[0, base] = springs[1, top] = FIXED
    nodes_m = np.outer([0, LENGTH_M], direction / np.linalg.norm(direction))
    beam = Beam((0, 1), 1e7, EI_kNm2, 15.0, (1.0, 0.0, 0.0), pinned)
    return Analysis(Frame(nodes_m, members_of([beam]), springs))


def at_top(*loads):
    return np.array([np.zeros(6), loads])


ALL, PINNED = list(range(6)), [0, 1, 2, 5]


@pytest.mark.parametrize(
    ("base", "top", "factor"),
    [(ALL, [], 0.25), (PINNED, [0, 1], 1), (ALL, [0, 1], 2.0457), (ALL, [0, 1, 3, 4, 5], 4)],
)
def test_one_element_gives_euler_s_loads(base, top, factor):
    found = column(base, top).critical_factor(np.array([-1.0]), 1e-7)

    assert found == pytest.approx(factor * EULER_KN, rel=3e-5)


@pytest.mark.parametrize("T_kN", [-2.9, -1e-4, 1e-4, 40.0])
def test_a_skew_cantilever_sways_in_each_plane_as_the_closed_form_says(T_kN):
    analysis = column(ALL, [], direction=(1, 2, 3))
    x, y, z = analysis.axes[0]

    moved = analysis.second_order(
        at_top(*(T_kN * x + 0.05 * y + 0.08 * z), *(0.3 * x))
    ).displacements[1]

    def sway_m(force_kN, EI_kNm2):
        t = LENGTH_M * np.sqrt(complex(-T_kN / EI_kNm2))
        return (force_kN * LENGTH_M * (np.tan(t) - t) / (-T_kN * t)).real

    assert moved[:3] @ y == pytest.approx(sway_m(0.05, EI_KNM2), rel=1e-6)
    assert moved[:3] @ z == pytest.approx(sway_m(0.08, 3 * EI_KNM2), rel=1e-6)
    assert moved[3:] @ x == pytest.approx(0.3 * LENGTH_M / 15.0)


def test_a_uniform_load_turns_the_ends_of_a_strut_as_the_secant_formula_says():
    N_kN, q_kN_m = 6.0, np.array([[0.05, 0.07, 0.0]])

    turns = (
        column(PINNED, [0, 1]).second_order(at_top(0, 0, -N_kN, 0, 0, 0), q_kN_m).displacements[0]
    )

    for q, EI_kNm2, turn in ((0.05, EI_KNM2, turns[4]), (0.07, 3 * EI_KNM2, -turns[3])):
        v = LENGTH_M / 2 * math.sqrt(N_kN / EI_kNm2)
        assert turn == pytest.approx(q * LENGTH_M**3 / (8 * EI_kNm2) * (math.tan(v) - v) / v**3)


def test_the_series_meets_the_closed_functions():
    for p in (-0.01, 0.01):
        single, double = stability_functions(p * np.array([1 - 1e-9, 1 + 1e-9]))
        assert (single[0], double[0]) == pytest.approx((single[1], double[1]), rel=1e-9)


def test_a_bar_with_equal_end_couples_gives_the_secant_formula():
    ends = Transverse(couples=((0.0, -0.3), (LENGTH_M, 0.3)))

    found = PinnedBar(LENGTH_M, EI_KNM2, [6.0, 0.0]).bent(ends, np.array([LENGTH_M / 2]))

    secant = 1 / math.cos(LENGTH_M / 2 * math.sqrt(6 / EI_KNM2))
    assert found.M_kNm[:, 0] == pytest.approx([0.3 * secant, 0.3], rel=1e-4)
    assert found.w_m[1, 0] == pytest.approx(0.3 * LENGTH_M**2 / (8 * EI_KNM2), rel=1e-4)


def test_a_mechanism_is_named_even_if_no_load_moves_it():
    with pytest.raises(Unstable, match="mechanism"):
        column(PINNED, []).second_order(at_top(0, 0, 1.0, 0, 0, 0))
    with pytest.raises(Unstable, match="mechanism"):
        column([0, 1, 2], [0, 1], pinned=True).first_order(at_top(0, 0, 0, 1.0, 0, 0))


@pytest.mark.parametrize(
    ("analysis", "critical_kN"),
    [
        (lambda: column(ALL, []), EULER_KN / 4),
        (lambda: column(ALL, [0, 1, 3, 4, 5]), 4 * EULER_KN),
        (lambda: column([0, 1, 2], [0, 1], pinned=True), EULER_KN),
    ],
)
def test_a_load_past_buckling_has_no_solution(analysis, critical_kN):
    analysis().second_order(at_top(0, 0, -0.999 * critical_kN, 0, 0, 0))
    for times in (1.001, 9.5):  # far past it, the stiffness is positive again
        with pytest.raises(Unstable, match="past buckling"):
            analysis().second_order(at_top(0, 0, -times * critical_kN, 0, 0, 0))


def test_sections_agree_with_the_rolling_tables():
    """GOST 8509 and GOST 8240, whose sections have fillets, and the channel sloping flanges."""
    leg, beam = angle(100, 8), channel(200, 76, 5.2, 9)

    assert (leg.area_m2, leg.inertia_m4[0]) == pytest.approx((15.6e-4, 147.2e-8), rel=0.02)
    assert leg.gyration_m == pytest.approx(0.0198, rel=0.01)
    assert (beam.area_m2, beam.inertia_m4[0]) == pytest.approx((23.4e-4, 1530e-8), rel=0.02)
    assert beam.inertia_m4[1] == pytest.approx(134e-8, rel=0.02)  # with parallel flanges
    assert tube(60, 4).modulus_m3[0] == pytest.approx(9.24e-6, rel=0.002)


def loaded_mast(mast, forces=ON_MAST):
    framed = Conditions(Draft(), None, "moderate").framed(mast)
    loads = np.zeros((len(framed.truss.nodes_m), 6))
    framed.truss.add_loads(loads, forces)
    return framed, loads


@pytest.mark.parametrize("pattern", ["matched", "staggered", "struts"])
def test_forces_reach_a_lattice_with_their_whole_resultant(pattern):
    framed, loads = loaded_mast(replace(LATTICE, joined=replace(LACING, pattern=pattern)))

    about = np.cross(framed.truss.nodes_m, loads[:, :3]).sum(axis=0)

    N_kN, Q_y_kN, M_y_kNm, Q_x_kN, M_x_kNm, torque_kNm = resultant(ON_MAST)
    assert loads[:, :3].sum(axis=0) == pytest.approx([Q_x_kN, Q_y_kN, -N_kN])
    assert about == pytest.approx([-M_y_kNm, M_x_kNm, torque_kNm])


def test_a_rectangular_mast_carries_torque_as_a_closed_box():
    """Table 5.9 would give the wide faces 0.33 of the torque per metre, and the box 0.83."""
    mast = replace(LATTICE, height_m=12.8, panel_m=0.8, across_m=(1.2, 1.2), along_m=(0.6, 0.6))
    couple = [Force("feeder", True, y, 12.8, along_kN=y / 2) for y in (1, -1)]
    framed, loads = loaded_mast(mast, couple)

    wide_diagonal_kN = framed.analysis.first_order(loads).T_kN[4 * 16 + 4 * 8]

    assert abs(wide_diagonal_kN) * 1.2 / math.hypot(1.2, 0.8) == pytest.approx(1 / 1.2, rel=0.05)


def portal_under_load(length_m, portal=PORTAL):
    """A frame with its hubs and post tops made one node, as the judge has no ties."""
    model = PortalFrame(
        Draft(), replace(portal, base_stiffness_kNm=20_000.0), length_m, (LATTICE,) * 2
    )
    frame = model.framed.analysis.frame
    hung = [Force("messenger", True, y, 11.0, 2.0, 9.0, 0.8) for y in np.arange(3, length_m, 5.3)]
    loads, _ = model.loads(hung, (0, 0, 0), [ON_MAST, []])
    ends, kept = frame.members.ends.copy(), np.ones(len(frame.nodes_m), bool)
    for top, hub, _ in frame.ties:
        ends[ends == hub], kept[hub] = top, False
    members = frame.members._replace(ends=(np.cumsum(kept) - 1)[ends])
    return Frame(frame.nodes_m[kept], members, frame.springs[kept]), loads[kept]


def judged():
    lattice, on_lattice = loaded_mast(LATTICE)
    battened, on_battened = loaded_mast(
        BATTENED, [Force("feeder", True, 1.5, 8.4, 3.0, 30.0, 0.0, 0.1)]
    )
    return {
        "lattice": (lattice.analysis.frame, on_lattice),
        "battened": (battened.analysis.frame, on_battened),
        "portal": portal_under_load(12.0),
    }


@pytest.mark.parametrize("name", ["lattice", "battened", "portal"])
def test_second_order_agrees_with_pynite(name):
    frame, loads = judged()[name]
    analysis = Analysis(frame)

    found, plain = analysis.second_order(loads), analysis.first_order(loads)
    moved, T_kN = pynite.solve(frame, loads)

    shifts_m, most_m = found.displacements[:, :3], np.abs(moved[:, :3]).max()
    assert np.abs(shifts_m - moved[:, :3]).max() < 0.005 * most_m
    assert np.abs(found.T_kN - T_kN).max() < 0.005 * np.abs(T_kN).max()
    assert np.abs(plain.displacements[:, :3] - moved[:, :3]).max() > 0.01 * most_m


@pytest.mark.parametrize("joints", ["beam", "frame"])
def test_the_actions_on_a_portal_s_posts_balance_its_loads(joints):
    model = PortalFrame(Draft(), replace(PORTAL, joints=joints), 20.0, (LATTICE,) * 2)
    hung = [Force("messenger", True, 5.0, 12.0, 0.02, 0.08, 0.01)]

    solution = model.framed.analysis.second_order(*model.loads(hung, (0, 0, -0.001), [[], []]))
    first, second = (model.top_actions(solution, number, []) for number in (0, 1))

    assert first.N_kN + second.N_kN == pytest.approx(0.1)
    assert first.Q_across_kN + second.Q_across_kN == pytest.approx(0.02, rel=1e-3)
    assert (first.Q_along_kN, second.Q_along_kN) == pytest.approx((0.0075, 0.0025), rel=1e-3)
    about_first_kNm = 20 * second.N_kN + first.M_across_kNm + second.M_across_kNm
    assert about_first_kNm == pytest.approx(0.08 * 5 + 0.02 * 10, rel=1e-3)
    assert (abs(first.M_across_kNm) > 1e-3) == (joints == "frame")
