"""Seeded random buildings give the same results wherever and however they are drawn."""

import math
from functools import cache

import numpy as np
import pytest

from opora.calc.plane import rectangle, rotation
from opora.plugin import check
from tests.support import FOR_STRENGTH, box, elements, figures, new_plan, project, saved

SEEDS = range(4)
SCALARS = (
    "weight_kN",
    "critical_weight_kN",
    "series_critical_weight_kN",
    "top_drift_mm",
    "first_frequency_Hz",
)


def random_building(seed):
    """By layer: an L, a T, a pierced wall, a skew wall and a core, on a grid of columns."""
    rng = np.random.default_rng(seed)
    xs, ys = (np.cumsum([0, *rng.choice([4.5, 6.0, 7.2], count)]) for count in (6, 3))
    t = rng.choice([0.16, 0.2, 0.25])
    ends = [
        ((0, 0), (1, 0)),
        ((0, 0), (0, 1)),
        ((2, 3), (3, 3)),
        ((3, 3), (4, 3)),
        ((3, 3), (3, 2)),
        ((6, 1), (6, 2)),
    ]
    walls = [rectangle((xs[a], ys[b]), (xs[c], ys[d]), t) for (a, b), (c, d) in ends]
    angle = rng.uniform(0.3, 1.2)
    walls.append(
        rectangle((xs[4] + 1, 1), (xs[4] + 1 + 3 * math.cos(angle), 1 + 3 * math.sin(angle)), t)
    )
    x, y = xs[1] + 0.8, ys[1] + 0.7
    walls += [box(x, y, x + 2.9, y + 2.5), box(x + t, y + t, x + 2.9 - t, y + 2.5 - t)]
    return {
        "WALLS": walls,
        "WALL_OPENINGS": [
            box(xs[6] - 0.2, ys[1] + 1, xs[6] + 0.2, ys[1] + 2.2),
            box(x + 0.6, y - 0.1, x + 1.6, y + 0.3),
        ],
        "COLUMNS": [box(x - 0.2, y - 0.2, x + 0.2, y + 0.2) for x in xs for y in ys],
        "SLABS": [box(-0.3, -0.3, xs[6] + rng.uniform(0.3, 2), ys[3] + 0.3)],
        "FOOTINGS": [box(-1, -1, xs[6] + 1, ys[3] + 1)],
    }


def results_of(
    folder, seed, *, matrix=((1, 0), (0, 1)), shift=(0, 0), units=(6, 1.0), shuffled=False
):
    header, unit_m = units
    outlines = [
        (layer, (np.array(c) @ np.transpose(matrix) + shift) / unit_m)
        for layer, shapes in random_building(seed).items()
        for c in shapes
    ]
    if shuffled:
        rng = np.random.default_rng(seed)
        outlines = [outlines[n] for n in rng.permutation(len(outlines))]
        outlines = [
            (layer, np.roll(corners[::-1], rng.integers(4), axis=0)) for layer, corners in outlines
        ]
    drawing = new_plan(units=header)
    for layer, corners in outlines:
        drawing.modelspace().add_lwpolyline(corners, close=True, dxfattribs={"layer": layer})
    tables = project(
        FOR_STRENGTH,
        site={"wind_code": ("snip-85", "sp20")[seed // 2]},
        building={
            "construction": ("precast", "monolithic")[seed % 2],
            "storey_heights_m": [4.2] * 4,
        },
        foundation={"soil_modulus_MPa": 30, "soil": "loam"},
        layout={"opening_height_m": 2.1},
    )
    return check(saved(drawing, folder), tables)


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    return cache(lambda seed: results_of(tmp_path_factory.mktemp("original"), seed))


CHANGES = {
    "survey coordinates": {"shift": (7_412_345.678, 6_187_654.321), "units": (4, 0.001)},
    "mirrored in x": {"matrix": ((-1, 0), (0, 1))},
    "mirrored in y": {"matrix": ((1, 0), (0, -1))},
    "inches": {"units": (1, 0.0254)},
    "reordered": {"shuffled": True},
    "turned by 23 degrees": {"matrix": rotation(math.radians(23))},
    "turned by 251 degrees": {"matrix": rotation(math.radians(251)), "shift": (-5e4, 3e4)},
}


@pytest.mark.parametrize("change", CHANGES)
@pytest.mark.parametrize("seed", SEEDS)
def test_no_result_changes(tmp_path, original, seed, change):
    before, after = original(seed), results_of(tmp_path, seed, **CHANGES[change])

    def moved(point):
        return np.array(CHANGES[change].get("matrix", np.eye(2))) @ point + CHANGES[change].get(
            "shift", 0
        )

    for name in (*SCALARS, "principal_stiffness_kNm2", "warping_stiffness_kNm4"):
        assert figures(after)[name] == pytest.approx(figures(before)[name], rel=1e-4), name
    assert figures(after)["bending_centre_m"] == pytest.approx(
        moved(figures(before)["bending_centre_m"]), abs=1e-3, rel=0
    )
    twins = {"B1": "B1"}
    for kind in ("diaphragm", "column"):
        for old in elements(before, kind):
            (new,) = [
                e
                for e in elements(after, kind)
                if math.dist(e.position_m, moved(old.position_m)) < 1e-3
            ]
            assert new.quantities["load_area_m2"] == pytest.approx(
                old.quantities["load_area_m2"], rel=1e-4
            )
            twins[old.id] = new.id
    assert all(c.utilisation is not None for c in before.checks)
    assert {(c.id, c.element): c.utilisation for c in after.checks} == pytest.approx(
        {(c.id, twins[c.element]): c.utilisation for c in before.checks}, rel=1e-4
    )
