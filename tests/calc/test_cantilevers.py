"""A cantilever's statics against the same linkage solved as a frame."""

import numpy as np
import pytest

from opora.calc.line.forces import LIMIT_STATES
from opora.calc.line.loading import Loading, Rules
from opora.calc.line.model import Climate, Factors, Fitting, Tension, WireLoad
from opora.calc.structures.cantilevers import Rigged
from opora.calc.structures.designs import Cantilever
from opora.calc.structures.frame import FIXED, Analysis, Beam, Frame, members_of
from opora.calc.structures.profiles import tube
from opora.calc.working import Draft

DESIGN = Cantilever(2.0, 0.4, tube(60, 5), tube(42, 4), tube(50, 4), 315.0)
REACH_M, MESSENGER_M, CONTACT_M = 3.3, 8.6, 6.8


def rigged(turn):
    """Under 2 kN of weight, and 15 and 10 kN of tension that turn; every factor is 1."""
    factors = dict.fromkeys(LIMIT_STATES, Factors((1, 1), (1, 1), *[1.0] * 7))
    rules = Rules(Climate(1e-9, 0, 0, 0, 0, 0, 0, 1), factors, 1.0, 1.9, 1.15, 1.0, 0.0)
    wires = (
        WireLoad("messenger", REACH_M, MESSENGER_M, 2.0, 0, 0, 0, 0, Tension(15.0), turn),
        WireLoad("contact", REACH_M, CONTACT_M, 0, 0, 0, 0, 0, Tension(10.0), turn),
    )
    loading = Loading(rules, wires, (Fitting("cantilever", 1.6, 7.7, 0.7, 0),), None, 1.8)
    return Rigged(Draft(), DESIGN, loading)


@pytest.mark.parametrize("turn", [0.15, -0.15])
def test_the_bars_forces_and_moments_are_those_of_the_linkage(turn):
    arm = rigged(turn)
    heel, tie, tip = (0, 6.6), (0, 9.0), (REACH_M, MESSENGER_M)
    fixing = (0.25 * REACH_M, CONTACT_M + 0.3)
    far = (fixing[0] + arm.arm_m, fixing[1])
    nodes_m = np.array([(0, *point) for point in (heel, tie, tip, fixing, fixing, far)], float)
    bars = [
        (0, 3, DESIGN.strut),
        (3, 2, DESIGN.strut),
        (1, 2, DESIGN.tie),
        (4, 5, DESIGN.steady_arm),
    ]
    beams = [
        Beam((a, b), 1e6, (206e6 * p.least_m4,) * 2, 1.0, (1, 0, 0), p is DESIGN.tie)
        for a, b, p in bars
    ]
    beams.append(Beam((2, 5), 1e6, (1e3, 1e3), 1.0, (1, 0, 0), pinned=True))  # the hanger
    springs, loads, uniform = np.zeros((6, 6)), np.zeros((6, 6)), np.zeros((5, 3))
    springs[:, [0, 4, 5]] = springs[:2, :3] = FIXED
    springs[1, 3] = FIXED
    loads[2, 1:3], loads[5, 1], loads[5, 3] = (15 * turn, -2.0), 10 * turn, 10 * turn * 0.3
    uniform[:4, 2] = [-77.0085 * profile.area_m2 for _, _, profile in bars]
    analysis = Analysis(Frame(nodes_m, members_of(beams), springs, ((3, 4, (1, 2)),)))
    solution = analysis.first_order(loads, uniform)

    strut, held, main_bar = arm.under_service_loads

    assert -held.N_kN[0] == pytest.approx(solution.T_kN[2], rel=1e-4)
    assert strut.N_kN[0] >= 0.98 * -solution.T_kN[:2].min()
    assert -main_bar.N_kN[0] == pytest.approx(solution.T_kN[3], rel=0.01)
    at_fixing_kNm = strut.bent_at(np.array([0.25 * strut.length_m]))[0].first_order_kNm[0, 0]
    assert at_fixing_kNm == pytest.approx(solution.end_forces[0, 1, 3], rel=0.01)
