"""Properties of the equivalent loads, against closed forms and plain sums."""

import numpy as np
import pytest
import shapely
from shapely import affinity

from opora.calc.industrial.girders.equivalent import load_girder
from opora.calc.industrial.girders.influence import Girder, moved_effects_kN
from opora.calc.industrial.girders.isolines import isoline
from opora.calc.industrial.girders.loads import line_load, patch_load, point_load, together
from opora.calc.industrial.girders.worst import COARSE_STEP_M, Exposed, worst_position
from opora.calc.working import Sheet
from opora.geometry.industrial.room import room_between
from opora.geometry.shapes import points_of, rings_of
from tests.support import box

SQUARE = Girder(6, 6, 6)


def loaded(girder, *loads):
    return load_girder(Sheet(), girder, together(loads))


def random_girder(rng):
    left_m, right_m = rng.choice([0, 3, 6, 7.2]), rng.choice([3, 6, 9])
    return Girder(rng.choice([3, 6, 9]), left_m, right_m, 0 if left_m else rng.choice([0, 0.3]))


def random_item(rng, kind):
    """Its loads and its shape."""
    at = rng.uniform((-5, 0), (5, 7))
    if kind == 0:
        return point_load(at, weight_kN=rng.uniform(10, 60)), shapely.Point(at)
    angle_deg = rng.choice([0, 90, rng.uniform(0, 90)])
    length_m, width_m = rng.uniform(1, 4, 2)
    ell = [(0, 0), (length_m, 0), (length_m, 0.6), (0.6, 0.6), (0.6, width_m), (0, width_m)]
    shape = shapely.LineString(ell[:2]) if kind == 1 else shapely.Polygon(ell)
    shape = shape.envelope if kind == 2 else shape
    shape = affinity.translate(affinity.rotate(shape, angle_deg, (0, 0)), *at)
    if kind == 1:
        return line_load(points_of(shape), load_kN_m=8), shape
    return patch_load(rings_of(shape), load_kPa=rng.uniform(5, 20)), shape


@pytest.mark.parametrize("seed", range(12))
def test_a_uniform_load_returns_itself(seed):
    rng = np.random.default_rng(seed)
    cover = affinity.rotate(shapely.box(-30, -30, 30, 30), rng.uniform(0, 90))

    found = loaded(random_girder(rng), patch_load(rings_of(cover), load_kPa=7.5))

    assert (*found.exact.effects_kPa, found.peak_kPa) == pytest.approx([7.5] * 4)


@pytest.mark.parametrize("seed", range(6))
def test_a_skew_patch_with_a_hole_matches_a_sum_over_strips_of_slab(seed):
    rng = np.random.default_rng(seed)
    girder = random_girder(rng)
    shape = affinity.rotate(shapely.box(-3, 0, 4, 4) - shapely.box(0, 1, 1, 2), rng.uniform(0, 90))
    step, l_m = 0.02, girder.span_m
    x, y = np.meshgrid(np.arange(-9, 9, step) + step / 2, np.arange(0, l_m, step) + step / 2)
    left = 1 + x / girder.bay_left_m if girder.bay_left_m else 1.0 * (x > -girder.strip_m)
    share = np.maximum(np.where(x < 0, left, 1 - x / girder.bay_right_m), 0)
    forces, y = (10 * step**2 * share * shapely.contains_xy(shape, x, y)).sum(axis=1), y[:, 0]
    moments = np.minimum.outer(y, y) * (l_m - np.maximum.outer(y, y)) / l_m @ forces
    at_middle = np.minimum(y, l_m - y) / 2 @ forces
    area = girder.width_m * l_m
    shears = [2 * forces @ (1 - y / l_m) / area, 2 * forces @ (y / l_m) / area]

    found = loaded(girder, patch_load(rings_of(shape), load_kPa=10))

    assert found.exact.effects_kPa == pytest.approx(
        [8 * at_middle / area / l_m, *shears], rel=0.005
    )
    assert found.peak_kPa == pytest.approx(8 * moments.max() / area / l_m, rel=0.005)


def test_the_true_peak_of_a_load_at_a_third_of_the_span_is_a_third_higher():
    found = loaded(SQUARE, point_load((0, 2), weight_kN=360))

    assert found.exact.q_kPa == pytest.approx(40 / 3)
    assert found.peak_kPa == pytest.approx(8 * (360 * 2 * 4 / 6) / 6**3)


def test_a_partition_across_both_bays_acts_as_a_point_load():
    partition = loaded(SQUARE, line_load([(-9, 2), (9, 2)], load_kN_m=5))
    point = loaded(SQUARE, point_load((0, 2), weight_kN=30))

    assert partition.exact.effects_kPa == pytest.approx(point.exact.effects_kPa)
    assert partition.peak_kPa == pytest.approx(point.peak_kPa)


@pytest.mark.parametrize("seed", range(8))
def test_the_charts_round_up_by_less_than_one_isoline(seed):
    rng = np.random.default_rng(seed)
    x, y = np.sort(rng.uniform((-6, 0), (6, 6), (2, 2)), axis=0).T
    patch = patch_load([box(x[0], y[0], x[1], y[1])], load_kPa=10)

    found = loaded(SQUARE, patch)

    excess = np.subtract(found.chart.effects_kPa, found.exact.effects_kPa)
    assert np.all((excess > -1e-9) & (excess < 0.1 * 10 * np.ptp(x) * np.ptp(y) / 36))


@pytest.mark.parametrize("effect", range(3))
def test_a_load_on_an_isoline_has_its_factor(effect):
    girder = Girder(9, 6, 3)
    for side in (-1, 1):
        for at in isoline(girder, effect, 0.8, side):
            found = loaded(girder, point_load(at, weight_kN=girder.width_m * 9))
            assert found.exact.effects_kPa[effect] == pytest.approx(0.8)


@pytest.mark.parametrize("seed", range(10))
def test_no_position_on_a_fine_grid_beats_the_worst_one_found(seed):
    rng = np.random.default_rng(seed)
    girder = Girder(rng.choice([6, 9]), 6, rng.choice([3, 6]))
    items = [random_item(rng, kind) for kind in rng.integers(0, 4, 3)]
    loads, shapes = together([load for load, _ in items]), [shape for _, shape in items]
    xs = {n * bay for n in range(5) for bay in (-6, girder.bay_right_m)}
    columns = [
        shapely.box(x - 0.2, y - 0.2, x + 0.2, y + 0.2)
        for x in xs
        for y in np.arange(-2, 4) * girder.span_m
    ]
    room = room_between(shapes, columns, (-4, -4, 4, 4), COARSE_STEP_M)

    worst = worst_position(Sheet(), [Exposed(girder, loads, np.zeros(3))], room)

    cores, layout = shapely.MultiPolygon(columns).buffer(-1e-4), shapely.GeometryCollection(shapes)
    shapely.prepare(cores)

    def clear(offset):
        return not cores.intersects(affinity.translate(layout, *offset))

    grid = np.stack(np.meshgrid(*[np.arange(-4, 4.01, 0.1)] * 2), axis=-1).reshape(-1, 2)
    on_grid = moved_effects_kN(girder, loads, grid) / (girder.width_m * girder.span_m)
    better = grid[np.any(on_grid > np.array(worst.equivalent.effects_kPa) * 1.0002, axis=1)]
    assert not any(map(clear, better))
    for effect, offset in enumerate(worst.offsets_m):
        assert clear(offset)
        there = load_girder(Sheet(), girder, loads.seen_from(-offset, 0))
        assert there.exact.effects_kPa[effect] == pytest.approx(
            worst.equivalent.effects_kPa[effect],
            rel=2e-4,  # a load within a millimetre of a support stands on it
        )


def test_a_machine_that_just_fits_between_columns_can_slide_between_them():
    columns = [shapely.box(x - 0.2, -0.2, x + 0.2, 0.2) for x in (0, 6)]

    room = room_between([shapely.box(0.2, -1, 5.8, 1)], columns, (-1, -0.5, 1, 0.5), COARSE_STEP_M)

    assert room.free.bounds == pytest.approx((0, -0.5, 0, 0.5), abs=1e-4)
