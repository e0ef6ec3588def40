"""Groups and shares, against table 1 of the recommendations and on random layouts."""

import math

import numpy as np
import pytest
import shapely

from opora.calc.piles.grid import Grid, moduli_of
from opora.calc.piles.pile import section_of
from opora.calc.plane import rotation
from opora.calc.working import Sheet
from opora.geometry.piles.field import field_of
from opora.geometry.piles.model import Pile
from opora.geometry.piles.sections import circle, recognised, rectangle

SURVEY = np.array([2_345_678.901, 6_543_210.987])


def grouped(points, sections):
    piles = [Pile((), (), tuple(at), s) for at, s in zip(points.tolist(), sections, strict=True)]
    return piles, field_of(piles, (), 6.0).groups


def shares_by_pile(points, sections):
    piles, groups = grouped(points, sections)
    found = {
        pile: (group.shares.areas_m2[n], group.shares.perimeters_m[n])
        for group in groups
        for n, pile in enumerate(group.piles)
    }
    return np.array([found[pile] for pile in piles])


def scattered(random, count):
    points = []
    for at in random.uniform(0, 1.3 * math.sqrt(count), (20 * count, 2)):
        if len(points) < count and all(math.dist(at, other) > 0.65 for other in points):
            points.append(at)
    return np.array(points)


def mixed(random, count, turn_deg=0.0):
    kinds = (circle(0.35), rectangle(0.3, 0.3, turn_deg), rectangle(0.4, 0.3, 20 + turn_deg))
    return [kinds[n] for n in random.integers(0, 3, count)]


@pytest.mark.parametrize("seed", range(24))
def test_shares_add_up_on_a_random_layout_at_any_angle_in_survey_coordinates(seed):
    random = np.random.default_rng(seed)
    points, turn = scattered(random, 2 + seed**2 // 4), random.uniform(0, 2 * math.pi)
    sections = mixed(random, len(points), math.degrees(turn))

    _, groups = grouped(points @ rotation(turn).T + SURVEY, sections)

    assert sum(len(group.piles) for group in groups) == len(points)
    for shares in (group.shares for group in groups if group.id):
        piles_m2 = sum(section.area_m2 for section in shares.sections)
        assert sum(shares.areas_m2) + piles_m2 == pytest.approx(shares.outline.area, rel=1e-9)
        assert sum(shares.perimeters_m) == pytest.approx(shares.outline.length, rel=1e-9)
        assert min(shares.areas_m2) > 0


@pytest.mark.parametrize("seed", range(6))
def test_shares_do_not_depend_on_the_axes(seed):
    random = np.random.default_rng(seed)
    points, turn = scattered(random, 25), random.uniform(0, 2 * math.pi)
    here, there = (mixed(np.random.default_rng(seed), 25, math.degrees(a)) for a in (0, turn))

    moved = shares_by_pile(points @ rotation(turn).T + SURVEY, there)

    assert moved == pytest.approx(shares_by_pile(points, here), abs=2e-3)


def test_a_cell_is_the_soil_nearest_to_its_pile():
    random = np.random.default_rng(7)
    points = scattered(random, 150)
    _, groups = grouped(points, [rectangle(0.3, 0.3)] * len(points))
    shares = max(groups, key=lambda group: len(group.piles)).shares
    samples = random.uniform(*np.reshape(shares.outline.bounds, (2, 2)), (3000, 2))
    samples = samples[shapely.contains_xy(shares.outline, *samples.T)]

    nearest = np.linalg.norm(samples[:, None] - shares.centres, axis=2).argmin(axis=1)

    assert len(shares.centres) > 64
    assert shapely.contains_xy(np.array(shares.cells)[nearest], *samples.T).all()


@pytest.mark.parametrize(
    ("nx", "ny", "a_m", "b_m", "turn_deg"),
    [(4, 3, 0.9, 0.9, 0), (5, 4, 1.4, 1.05, 37), (2, 2, 1.8, 1.8, 45), (12, 9, 1.5, 1.7, 113)],
)
def test_a_grid_has_the_shares_of_table_1(nx, ny, a_m, b_m, turn_deg):
    nodes = [(i, j) for i in range(nx) for j in range(ny)]
    points = np.array(nodes) * (a_m, b_m) @ rotation(math.radians(turn_deg)).T + SURVEY
    sections = [rectangle(0.3, 0.3, turn_deg)] * len(nodes)
    table = moduli_of(Sheet(), Grid(nx, ny, a_m, b_m, section_of(0.3))).shares
    places = [["inner", "edge_a"], ["edge_b", "corner"]]
    expected = [table[places[i in (0, nx - 1)][j in (0, ny - 1)]] for i, j in nodes]

    found = shares_by_pile(points, sections)

    assert found == pytest.approx(np.array([(s.M1_m2, s.M2_m) for s in expected]), abs=1e-5)
    lattice = grouped(points, sections)[1][0].shares.lattice
    assert (lattice.nx, lattice.ny, lattice.a_m, lattice.b_m) == (nx, ny, a_m, b_m)


def test_two_round_piles_share_a_stadium():
    found = shares_by_pile(np.array([(0, 0), (1.0, 0.98)]), [circle(0.36)] * 2)

    half_m, section_m2 = math.hypot(1.0, 0.98) / 2, math.pi * 0.18**2
    expected = half_m * 0.36 - section_m2 / 2, 2 * half_m + math.pi * 0.18
    assert found == pytest.approx(np.array([expected] * 2), rel=3e-4)


def test_a_ring_has_a_hole_whose_edge_is_perimeter():
    nodes = [(i, j) for i in range(8) for j in range(8) if {i, j} & {0, 7}]
    (group,) = grouped(1.5 * np.array(nodes), [rectangle(0.3, 0.3)] * len(nodes))[1]

    assert len(group.shares.outline.interiors) == 1
    assert group.shares.lattice is None
    assert sum(group.shares.perimeters_m) > 4 * 10.8 + 4 * 7


@pytest.mark.parametrize(("spacing_m", "groups"), [(1.8, ["PG1"]), (1.802, [None, None])])
def test_a_pile_is_single_beyond_six_sides(spacing_m, groups):
    found = grouped(np.array([(0, 0), (spacing_m, 0)]), [rectangle(0.3, 0.3)] * 2)[1]

    assert [group.id for group in found] == groups


def test_the_spread_outline_of_a_row_is_its_rectangle():
    (group,) = grouped(np.array([(0, 0), (0, 1), (0, 2.2)]), [rectangle(0.3, 0.3)] * 3)[1]

    assert group.shares.spread(0.5) == pytest.approx((3.5, 1.3))


@pytest.mark.parametrize(
    ("outline", "shape", "size_m", "area_m2"),
    [
        (shapely.Point(0, 0).buffer(0.2, quad_segs=3), "round", 0.4, math.pi * 0.04),
        (shapely.box(0, 0, 0.26, 0.26).buffer(0.02, join_style="bevel"), "square", 0.3, 0.09),
        (shapely.box(0, 0, 0.3, 0.4), "rectangular", 0.4, 0.12),
        (shapely.Point(0, 0).buffer(0.2, quad_segs=2), "polygonal", 0.3696, 0.08 * math.sqrt(2)),
        (shapely.box(0, 0, 0.3, 0.3) - shapely.box(0.02, 0.02, 1, 0.28), "profiled", 0.3, 0.0172),
    ],
)
def test_a_section_is_recognised_far_from_the_origin(outline, shape, size_m, area_m2):
    _, section = recognised(shapely.transform(outline, lambda xy: xy @ rotation(0.4) + SURVEY))

    assert (section.shape, section.size_m) == (shape, size_m)
    assert section.area_m2 == pytest.approx(area_m2, rel=1e-4)


def test_a_tube_has_the_gyration_of_its_wall():
    tube = shapely.Point(0, 0).buffer(0.3, quad_segs=32) - shapely.Point(0, 0).buffer(
        0.2, quad_segs=32
    )

    assert recognised(tube)[1].gyration_m == pytest.approx(math.hypot(0.3, 0.2) / 2, rel=1e-3)
