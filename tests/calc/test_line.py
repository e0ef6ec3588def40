"""The line's mechanics against closed forms, an exact cable and brute force."""

import math
import random
from dataclasses import replace
from itertools import combinations, pairwise, product

import numpy as np
import pytest
from scipy.optimize import brentq

from opora.calc.line import climate, earthquake, placing, route, wires
from opora.calc.line.anchoring import Bay, Drift, Droppers
from opora.calc.line.blow_off import Blown, Lie, longest_span_m
from opora.calc.line.stagger import overrun_m
from opora.calc.line.state import Cable, State
from opora.calc.tables import standard_tables
from opora.calc.working import Sheet
from tests.support import recorded

BLOWN = Blown(
    standard_tables(),
    1,
    10,
    15,
    15,
    10.0,
    9.4,
    18.1,
    15.46,
    8.9,
    1.8,
    0,
    0.015,
    0.022,
    0.14,
    1.41,
    None,
)


def test_the_state_equation_agrees_with_an_exact_elastic_catenary():
    def unstretched_m(H_N, q_N_m, t_degC):
        angle = q_N_m * 60 / (2 * H_N)
        stretch_m = H_N / 11_529e3 * (30 + H_N / (2 * q_N_m) * math.sinh(2 * angle))
        return (2 * H_N / q_N_m * math.sinh(angle) - stretch_m) / (1 + 23e-6 * t_degC)

    exact_N = brentq(lambda H: unstretched_m(H, 5, 30) - unstretched_m(7840, 20, -5), 100, 1e5)
    cable = Cable(60, 11_529, 23e-6)

    found_kN = cable.tension_kN(cable.constant(State(-5, 20), 7.84), State(30, 5))

    assert found_kN == pytest.approx(exact_N / 1000, rel=2e-3)


def test_the_march_gives_the_closed_forms_for_a_rigid_wire():
    rigid, half_m = Drift(10, 1e12, 17e-6, 5), 500
    droppers = Droppers(17, 2.0, 0.5)

    on_droppers, _ = replace(rigid, droppers=droppers).deviation([Bay(50, 1.2, 0)] * 10)
    on_arms, travel_m = rigid.deviation([Bay(50, 1.2, 50 / (2 * 600))] * 10)

    assert -10_000 * on_droppers == pytest.approx(
        17 * half_m**2 * 85e-6 / (2 * droppers.length_m), rel=3e-3
    )
    assert -on_arms == pytest.approx(half_m * (half_m + 50) * 85e-6 / (2 * 600 * 1.2), rel=0.01)
    assert travel_m == pytest.approx(half_m * 85e-6)


def test_at_the_greatest_span_the_wire_just_reaches_its_limit_for_any_stagger():
    draw = random.Random(3)
    for _ in range(30):
        kappa_1m = draw.choice([0, 1 / 500, 1 / 3000, -1 / 3000])
        lie = Lie(kappa_1m, draw.uniform(-0.4, 0.3), draw.uniform(-0.4, 0.3), not kappa_1m)
        sheet = Sheet()
        span_m = longest_span_m(sheet, BLOWN, lie)
        x_m, bow_1m = np.linspace(0, span_m, 2001), recorded(sheet)["p_N_m"] / 10_000

        y_m = (bow_1m + kappa_1m) * x_m * (span_m - x_m) / 2 + 0.015
        peak_m = (y_m + np.interp(x_m, (0, span_m), (lie.a_1_m, lie.a_2_m))).max()

        limit_m = 0.45 if kappa_1m else 0.5
        assert peak_m < limit_m if span_m == 70 else peak_m == pytest.approx(limit_m, abs=1e-4)
        blown = {"span_m": span_m, "bow_1m": bow_1m, "kappas_1m": (kappa_1m, kappa_1m)}
        over_m = overrun_m(room_m=limit_m - 0.015, staggers_m=(lie.a_1_m, lie.a_2_m), **blown)
        assert over_m >= peak_m - limit_m


def test_a_uniform_mast_has_the_period_of_a_cantilever():
    pole = earthquake.Pole(10, 0.4, 0, 0.06, 2500, 30_000, 0, 0)
    stiffness, mass_kg_m = 30e9 * math.pi * (0.4**4 - 0.28**4) / 64, 2500 * math.pi * 0.06 * 0.34

    found = earthquake.shaken(Sheet(), pole, equipment_kg=0, intensity=9, nodes=10)

    exact_sec = 2 * math.pi / 1.8751**2 * 100 * math.sqrt(mass_kg_m / stiffness)
    assert found.periods_sec[0] == pytest.approx(exact_sec, rel=0.01)


@pytest.mark.parametrize(
    ("roughness_m", "embankment_m", "z_m", "z_0_m"),
    [(0.1, -4, 6, 0.1), (0.1, -9, 3, 0.1), (0.5, 1, 10, 0.5), (0.5, 8, 8, 0.15)],
)
def test_the_wires_height_in_a_cutting_and_over_trees(roughness_m, embankment_m, z_m, z_0_m):
    found = climate.wind_factor(Sheet(), roughness_m=roughness_m, embankment_m=embankment_m)

    assert found == pytest.approx(0.238 * math.log(z_m / z_0_m))


def test_a_lost_chart_never_falls_below_its_points():
    chart = climate.LostChart(((10, 1.4), (20, 1.5)))

    assert [chart.at(x) for x in (2, 15, 40)] == pytest.approx([1.4, 1.45, 1.7])


@pytest.mark.parametrize(
    ("typed", "mark"),
    [("мф100", "MF-100"), ("ПБСМ-95", "PBSM-95"), ("АС 50", "AC-50/8"), ("АС-35/6,2", "AC-35/6.2")],
)
def test_a_wire_is_found_in_either_alphabet(typed, mark):
    assert wires.wire_named(typed, "", standard_tables(), {}).mark == mark


def test_the_tabled_tensions_are_the_breaking_loads_over_the_safety_factors():
    """Within the table's rounding to 100 kgf, for the wires whose makers give a breaking load."""
    for mark, region in product(("PBSM-70", "AC-50/8", "AC-70/11"), (1, 3, 5)):
        listed = wires.wire_named(mark, "", standard_tables(), {})
        typed = {mark: {"breaking_kN": listed.values["breaking_kN"]}}
        by_strength = wires.wire_named(mark, "", standard_tables(), typed)

        tabled_kN, derived_kN = (
            wires.allowed_kN(Sheet(), w, "ice", region) for w in (listed, by_strength)
        )

        assert 0 <= derived_kN - tabled_kN < 0.98


@pytest.mark.parametrize(
    ("marks", "ends"),
    [
        ("A..m..A..A..m..A", [(0, 9), (6, 15)]),
        ("A......A......A", [(0, 7), (7, 14)]),
        ("....A.m.A....", [(0, 4), (4, 8), (8, 12)]),
        (".....", [(0, 4)]),
    ],
)
def test_two_anchors_a_few_spans_apart_are_an_overlap(marks, ends):
    sections = route.sections_of([{"A": "anchor", "m": "mid"}.get(mark) for mark in marks])

    assert [(section.first, section.last) for section in sections] == ends


@pytest.mark.parametrize("seed", range(12))
def test_placing_makes_as_few_changes_as_brute_force(seed):
    """Twelve stations, two staggers, and random limits, forbidden stations and existing masts."""
    draw, count = np.random.default_rng(seed), 12
    stations_m = 10.0 * np.arange(count)
    passes = stations_m - stations_m[:, None] <= draw.choice([20, 30, 40], (2, 2, count, count))
    may_add = draw.random(count) > 0.2
    nodes = [0, *sorted(draw.choice(range(2, 10), seed % 3, replace=False)), count - 1]
    existing = [placing.Existing(n, may_add if 0 < n < count - 1 else None) for n in nodes]

    def costs(before, node):
        return placing.FAILING * ~passes[:, :, before, node].transpose(2, 0, 1)

    def feasible(chosen):
        reached = {0, 1}
        for a, b in pairwise(chosen):
            reached = {t for t in (0, 1) for s in reached if passes[s, t, a, b]}
        return bool(reached)

    allowed = [n for n in range(1, count - 1) if may_add[n] or n in nodes]
    changes = [
        len(inner) - sum(old == new for old, new in zip(nodes[1:-1], taken, strict=True))
        for size in range(len(allowed) + 1)
        for inner in combinations(allowed, size)
        if feasible((0, *inner, count - 1))
        for taken in combinations(inner, len(nodes) - 2)
        if all(may_add[n] or dict(zip(taken, nodes[1:], strict=False)).get(n) == n for n in inner)
    ]

    ground = placing.Ground(stations_m, may_add, existing, 10, 40, 2, costs)
    stops, mended = placing.cheapest_stops(ground)

    assert mended == bool(changes)
    if mended:
        assert sum(s.existing is None or s.node != nodes[s.existing] for s in stops) == min(changes)
        assert all(passes[a.stagger, b.stagger, a.node, b.node] for a, b in pairwise(stops))
