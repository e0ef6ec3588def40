import numpy as np
import pytest

from opora.calc.roots import roots


def test_cube_roots_and_a_bracket_without_one():
    cubes = np.array([0.0, 1e-6, 2.0, 27.0, 1000.0, 1001.0])

    found = roots(
        lambda x, cube: x**3 - cube, np.zeros(6), np.full(6, 10.0), (cubes,), tolerance=1e-10
    )

    assert found[:-1] == pytest.approx(np.cbrt(cubes[:-1]), abs=1e-10)
    assert np.isnan(found[-1])


def test_a_jump_is_found_by_bisection():
    found = roots(lambda x: np.sign(x - 0.3), np.zeros(1), np.ones(1), tolerance=1e-9)

    assert found == pytest.approx([0.3], abs=1e-9)
