"""The usual stagger where none is given: a zigzag on straights, and outwards on curves.

Where straight meets curve no single rule serves, so the staggers of a whole track are chosen
together: first so that the fewest spans fail, and then as near to the usual as they can be.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from ...common.types import Array
from ..tables import Tables
from .route import Route

_FAILING, _BARRED = 1e3, 1e7
_MARGIN_M = 1e-4
_STEPS = 9


def choices_m(tables: Tables) -> Array:
    usual = tables["line.stagger"].value
    across_m = np.linspace(-usual["curve"], usual["curve"], _STEPS)
    return np.unique(np.round([*across_m, usual["straight"], -usual["straight"]], 6) + 0.0)


def overrun_m(
    *,
    span_m: ArrayLike,
    bow_1m: ArrayLike,
    kappas_1m: tuple[ArrayLike, ArrayLike],
    room_m: ArrayLike,
    staggers_m: tuple[ArrayLike, ArrayLike],
) -> Array:
    """How far the wire is blown past its limit by a wind from either side. Arguments broadcast."""
    first_m, second_m = np.asarray(staggers_m[0]), np.asarray(staggers_m[1])
    half_m, peaks_m = np.abs(first_m - second_m) / 2, []
    for side, kappa_1m in zip((-1, 1), kappas_1m, strict=True):
        sag_m = (np.asarray(bow_1m) + side * np.asarray(kappa_1m)) * np.square(span_m) / 8
        sag_m = np.maximum(sag_m, half_m / 2 + 1e-12)  # any less, and the peak is at a mast
        peaks_m.append(side * (first_m + second_m) / 2 + sag_m + half_m**2 / (4 * sag_m))
    return np.asarray(np.maximum(*peaks_m) - room_m + _MARGIN_M)


def oddness(
    tables: Tables, span_m: ArrayLike, kappa_1m: ArrayLike, staggers_m: tuple[Array, Array]
) -> Array:
    """How far a span's staggers are from the usual: out by the versine, and the rest a zigzag."""
    usual, (first_m, second_m) = tables["line.stagger"].value, staggers_m
    out_m = np.clip(-np.asarray(kappa_1m) * np.square(span_m) / 8, -usual["curve"], usual["curve"])
    zigzag_m = np.maximum(usual["straight"] - np.abs(out_m), 0.0)
    misses_m = (first_m + second_m) / 2 - out_m, np.abs(first_m - second_m) / 2 - zigzag_m
    return np.asarray(np.round(10 * (misses_m[0] ** 2 + misses_m[1] ** 2), 3))


def proposed_m(
    tables: Tables, route: Route, bows_1m: Sequence[float], rooms_m: Sequence[float]
) -> list[float]:
    """For every hold; those that are given stay. A bow and a room belong to each span."""
    options_m = np.tile(choices_m(tables), (len(route.holds), 1))
    given = np.array([hold.stagger_m is not None for hold in route.holds])
    for n in np.flatnonzero(given):
        options_m[n] = route.holds[n].stagger_m
    pairs_m = options_m[:-1, :, None], options_m[1:, None, :]
    span_m, least_1m, most_1m, bow_1m, room_m = np.array(
        [
            (span.length_m, *span.kappas_1m, bow, room)
            for span, bow, room in zip(route.spans, bows_1m, rooms_m, strict=True)
        ]
    ).T[..., None, None]
    over_m = overrun_m(
        span_m=span_m,
        bow_1m=bow_1m,
        kappas_1m=(least_1m, most_1m),
        room_m=room_m,
        staggers_m=pairs_m,
    )
    # Too long a span keeps the staggers of the longest that passes, so that its limit is true.
    usual_m = np.minimum(span_m, np.sqrt(8 * room_m / bow_1m))
    costs = _FAILING * (over_m > 0) + oddness(tables, usual_m, (least_1m + most_1m) / 2, pairs_m)
    curved = np.pad([not span.straight for span in route.spans], 2)
    by_given = np.pad(given, 1)
    plain = ~(curved[:-3] | curved[1:-2] | curved[2:-1] | curved[3:])
    plain &= ~(by_given[:-2] | given | by_given[2:])
    zigzag_m = tables["line.stagger"].value["straight"]
    own = _BARRED * (plain[:, None] & ~np.isclose(np.abs(options_m), zigzag_m))
    own += options_m * [[-1e-4 * np.sign(hold.mast_m) / (1 + hold.rank)] for hold in route.holds]
    costs += _BARRED * ((plain[:-1] & plain[1:])[:, None, None] & (pairs_m[0] == pairs_m[1]))
    return [float(options_m[n, choice]) for n, choice in enumerate(_cheapest(own, costs))]


def _cheapest(own: Array, costs: Array) -> list[int]:
    """The path through the options with the least sum of their own costs and those of pairs."""
    best, came_from = own[0], []
    for pair_costs, next_own in zip(costs, own[1:], strict=True):
        totals = best[:, None] + pair_costs
        came_from.append(totals.argmin(axis=0))
        best = totals.min(axis=0) + next_own
        best = best - best.min()
    path = [int(best.argmin())]
    for earlier in reversed(came_from):
        path.append(int(earlier[path[-1]]))
    return path[::-1]
