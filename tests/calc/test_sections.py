"""Sections, from outlines to strength, against a finite-element solver and closed forms."""

from itertools import pairwise

import numpy as np
import pytest
import shapely

from opora.calc.diaphragms.joints import vertical_joints
from opora.calc.diaphragms.members import bare_section
from opora.calc.diaphragms.openings import opening_factors
from opora.calc.diaphragms.shape import Column, Segment, Shape
from opora.calc.diaphragms.stiffness import design_stiffness, precast_factor
from opora.calc.diaphragms.strength import ResistingSection, Zone
from opora.calc.working import Sheet
from opora.common.errors import OutOfScope
from opora.geometry.strips import skeleton_of
from tests.support import box, optional, recorded

CENTRE_LINES = {
    "L": [[(6, 0), (0, 0), (0, 3)]],
    "T": [[(-3, 0), (3, 0)], [(0, 0), (0, 4)]],
    "Z": [[(-3, 0), (0, 0), (0, 6), (3, 6)]],
    "channel": [[(4, 0), (0, 0), (0, 6), (2.5, 6)]],
    "skew channel": [[(5, -1), (0, 0), (0, 6), (4, 8)]],
    "cell": [[(3, 0), (7, 0), (7, 3), (0, 3), (0, 0), (3.5, 0)]],
    "two cells": [[(3, 0), (9, 0), (9, 4), (0, 4), (0, 0), (3.5, 0)], [(3, 0), (3, 4)]],
}


@pytest.mark.parametrize("name", CENTRE_LINES)
def test_a_drawn_outline_has_the_properties_that_sectionproperties_finds(name):
    outline = shapely.MultiLineString(CENTRE_LINES[name]).buffer(
        0.1, cap_style="flat", join_style="mitre"
    )
    geometry = optional("sectionproperties.pre.geometry").Geometry(outline.simplify(1e-6))
    exact = optional("sectionproperties.analysis").Section(geometry.create_mesh(mesh_sizes=0.02))
    exact.calculate_geometric_properties()
    exact.calculate_warping_properties()

    strips = skeleton_of(outline).strips
    section = bare_section(Shape(tuple(Segment(s.start, s.end, s.thickness_m) for s in strips)))

    Jx, Jy, Jxy = exact.get_ic()
    assert section.axial_kN == pytest.approx(exact.get_area(), rel=0.012)
    assert section.centroid_m == pytest.approx(exact.get_c(), abs=0.015)
    assert section.bending_kNm2 == pytest.approx(
        np.array([[Jy, Jxy], [Jxy, Jx]]), rel=0.012, abs=0.01
    )
    assert section.shear_centre_m == pytest.approx(exact.get_sc(), abs=0.02)
    assert section.torsion_m4 == pytest.approx(exact.get_j(), rel=0.03)
    # Thin-walled theory leaves out the corners of cells, and warping across the thickness,
    # which for this L is t³(a³ + b³)/36 = 0.054 m⁶.
    assert section.warping_kNm4 == pytest.approx(
        exact.get_gamma(), rel=0.1 if "cell" in name else 0.01, abs=0.06
    )


def pierced(*stations):
    """A plane wall whose stretches are piers and 1.2 m deep lintels by turns."""
    ends = pairwise(stations)
    return bare_section(
        Shape(
            tuple(
                Segment((a, 0), (b, 0), 0.2, "lintel" if n % 2 else "wall", lintel_depth_m=1.2)
                for n, (a, b) in enumerate(ends)
            )
        )
    )


def test_one_row_of_openings_follows_formula_3_24():
    factors, rho = opening_factors(Sheet(), pierced(0, 2, 3.5, 7.5), storey_m=3.3, height_m=16.5)

    # By hand: piers of 2 m and 4 m, their centres 4.5 m apart.
    piers, reduced = 0.2 * (2**3 + 4**3) / 12, 0.4 * 0.8 / 1.2
    whole, lintel = piers + reduced * 4.5**2, 0.2 * 1.2**3 / 12 / 1.5
    expected = 3.3 * 1.5**3 / (3 * lintel * 16.5**2) * reduced * (1 - piers / whole)
    assert rho == pytest.approx(expected)
    assert factors == pytest.approx([1 / (1 + expected), 1, 1])


def test_two_rows_add_the_energy_of_each():
    _, rho = opening_factors(Sheet(), pierced(0, 2, 3, 6, 7, 9), storey_m=3, height_m=30)

    # By hand: each lintel holds an outer pier, 0.4 m² at 3.5 m from the centroid.
    whole = 0.2 * (2 * 2**3 + 3**3) / 12 + 2 * 0.4 * 3.5**2
    each = 3 * 1**3 * (0.4 * 3.5) ** 2 / (3 * 0.2 * 1.2**3 / 18 * 30**2 * whole)
    assert rho == pytest.approx(2 * each)


def test_feeble_lintels_leave_the_piers_their_own_stiffness():
    factors, _ = opening_factors(Sheet(), pierced(0, 2, 12, 14), storey_m=3.3, height_m=3.3)

    assert factors[0] == pytest.approx(2 * 0.2 * 2**3 / 12 / (2 * 0.2 * 2**3 / 12 + 0.8 * 6**2))


def test_a_door_opens_a_closed_core():
    ring = [(1, 0), (6, 0), (6, 3), (0, 3), (0, 0)]
    walls = [Segment(a, b, 0.2) for a, b in pairwise(ring)]

    core = bare_section(Shape((*walls, Segment((0, 0), (1, 0), 0.2, "lintel"))))

    assert core.torsion_m4 == pytest.approx(17 * 0.2**3 / 3, rel=0.01)


def test_joint_slip_has_a_limit_on_both_sides():
    assert precast_factor(Sheet(), "y", H_m=3.06, b_m=6, pierced=None) == pytest.approx(
        0.026 / 3.53
    )
    with pytest.raises(OutOfScope, match=r"needs over 0\.5"):
        precast_factor(Sheet(), "y", H_m=3.0, b_m=6, pierced=None)


def test_a_squat_z_keeps_a_positive_stiffness_in_every_direction():
    corners = [(0, -2), (0, 0), (30, 0), (30, 2)]
    section = bare_section(Shape(tuple(Segment(a, b, 0.2) for a, b in pairwise(corners))))
    sheet = Sheet()

    design = design_stiffness(sheet, section, precast=False, joints=0, storey_m=3, height_m=6)

    uncapped = recorded(sheet)["gamma"] * section.bending_kNm2[0, 1]
    tensor = design.stiffness.bending_kNm2
    assert uncapped**2 > tensor[0, 0] * tensor[1, 1]  # (3.27) as printed would be indefinite
    assert np.linalg.eigvalsh(tensor)[0] > 0


def test_a_vertical_joint_cuts_off_the_column_or_the_panels_beyond_it():
    columns = tuple(Column((x, 0), tuple(box(x - 0.2, -0.2, x + 0.2, 0.2))) for x in (0, 6))
    panels = (Segment((0, 0), (2, 0), 0.1, element=0), Segment((2, 0), (6, 0), 0.1, element=1))
    section = bare_section(Shape(panels, columns))

    joints = vertical_joints(section)

    areas, moments = np.abs(joints.cut_off(np.column_stack([np.ones(3), section.fields[:, 0]]))).T
    assert joints.places_m == [(0, 0), (6, 0), (2, 0)]
    assert moments == pytest.approx([0.16 * 3, 0.16 * 3, 0.16 * 3 + 0.2 * 2])
    assert np.minimum(areas, 0.92 - areas) == pytest.approx([0.16, 0.16, 0.36])


def test_the_joints_of_a_closed_core_carry_bredt_s_flow():
    ring = [(0, 0), (6, 0), (6, 3), (0, 3), (0, 0)]
    section = bare_section(
        Shape(tuple(Segment(ring[n], ring[n + 1], 0.2, element=n) for n in range(4)))
    )

    flows = vertical_joints(section).cell_flow_m2 / section.cell_torsion_m4

    assert np.abs(flows) == pytest.approx([1 / (2 * 18)] * 4, rel=1e-3)


def plain_wall():
    return ResistingSection(
        [Zone(tuple(box(-3, -0.1, 3, 0.1)), 5000)], np.zeros((0, 5)), np.zeros(2), 0, 0
    )


def test_a_wall_without_bars_resists_what_its_stress_block_gives():
    result = plain_wall().capacity(np.array([2000.0, 2000.0]), np.array([[-1000.0, 0], [0, 50.0]]))

    # By hand: 2000 kN needs 0.4 m², which is 2 m of the length or 0.0667 m of the thickness.
    assert result.capacity_kNm == pytest.approx([2000 * (3 - 1), 2000 * (0.1 - 0.4 / 12)], rel=1e-5)


def test_an_axial_force_outside_the_range_fails_whatever_the_moment():
    result = plain_wall().capacity(np.array([5990.0, 6010.0, -1.0]), np.zeros((3, 2)))

    assert (result.utilisation > 1).tolist() == [False, True, True]


@pytest.mark.parametrize("seed", range(4))
def test_the_bound_that_picks_load_cases_never_understates_a_utilisation(seed):
    random = np.random.default_rng(seed)
    web_m, flange_m = random.uniform(2, 12), random.uniform(0.4, 5)
    outlines = [box(0, 0, web_m, 0.2), box(0, 0.2, 0.2, flange_m)][: 1 + seed % 2]
    bars = [(x, 0.1, 3e-4, 365e3, 365e3) for x in np.linspace(0.1, web_m - 0.1, 6)][
        : 6 * (seed // 2)
    ]
    section = ResistingSection(
        [Zone(tuple(outline), 13e3) for outline in outlines],
        np.reshape(bars, (-1, 5)),
        np.array([web_m / 2, 0.1]),
        omega=0.75,
        sigma_scu_kPa=500e3,
    )
    N_kN = np.repeat(np.linspace(0.02, 0.95, 6) * section.squash[0], 20)
    moments_kNm = random.normal(size=(len(N_kN), 2)) * N_kN[:, None] * (web_m / 4, 0.1)

    bound = section.utilisation_bound(N_kN, moments_kNm)

    exact = section.capacity(N_kN, moments_kNm).utilisation
    assert np.all(bound >= 0.99 * exact)
    assert np.median(bound / exact) < 1.05
