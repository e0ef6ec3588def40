"""Many bracketed roots at once.

SciPy has the same method, but its import and its cost per step exceed the work done here.
"""

from collections.abc import Callable, Sequence

import numpy as np

from ..common.types import Array

_MOST_STEPS = 100


def roots(
    function: Callable[..., Array],
    low: Array,
    high: Array,
    arguments: Sequence[Array] = (),
    *,
    tolerance: float,
) -> Array:
    """A root in each bracket by Chandrupatla's method, or NaN where the ends do not differ in sign.

    `function` takes the unknowns and then the matching entries of `arguments`.
    """
    f_low, f_high = function(low, *arguments), function(high, *arguments)
    found = np.full(len(low), np.nan)
    active = np.flatnonzero(np.sign(f_low) * np.sign(f_high) <= 0)
    # The newest point, the end that brackets the root with it, and the point last dropped.
    a, fa, b, fb = low[active], f_low[active], high[active], f_high[active]
    share = np.full(len(active), 0.5)
    for _ in range(_MOST_STEPS):
        if not active.size:
            break
        x = a + share * (b - a)
        fx = function(x, *(argument[active] for argument in arguments))
        same_side = np.sign(fx) == np.sign(fa)
        c, fc = np.where(same_side, a, b), np.where(same_side, fa, fb)
        a, fa, b, fb = x, fx, np.where(same_side, b, a), np.where(same_side, fb, fa)
        done = (np.abs(b - a) <= tolerance) | (fa == 0) | np.isnan(fa)
        best = np.where(np.abs(fa) <= np.abs(fb), a, b)
        found[active[done]] = np.where(np.isnan(fa), np.nan, best)[done]
        active, a, fa, b, fb, c, fc = (row[~done] for row in (active, a, fa, b, fb, c, fc))
        least = tolerance / 2 / np.abs(b - a)
        share = np.clip(_next_share(a, fa, b, fb, c, fc), least, 1 - least)
    return found


def _next_share(a: Array, fa: Array, b: Array, fb: Array, c: Array, fc: Array) -> Array:
    """Inverse quadratic interpolation where the three points allow it, and else bisection."""
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        xi, phi = (a - b) / (c - b), (fa - fb) / (fc - fb)
        curved = fa / (fb - fa) * fc / (fb - fc) + (c - a) / (b - a) * fa / (fc - fa) * fb / (
            fc - fb
        )
        return np.where((phi**2 < xi) & ((1 - phi) ** 2 < 1 - xi), curved, 0.5)
