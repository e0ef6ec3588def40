"""The fewest masts to add or move along a stretch of track so that every span passes.

It is a shortest path through candidate stations. A state is a station, how many of the existing
masts have been used so far, and the stagger there, so the optimum is exact on those stations.
"""

from bisect import bisect_right
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ...common.progress import counted
from ...common.types import Array, Indices

FAILING = 1e9  # the cost of a span that does not pass; anything that settles ties stays far below
_MOVED, _ADDED, _PER_METRE = 1e6, 1.01e6, 100.0
_BAND = 4  # a mast may move past one neighbour's old place, and no further
_HURRIED_STRIDE = 5
Flags = NDArray[np.bool_]


@dataclass(frozen=True, eq=False)
class Existing:
    node: int
    may_go: Flags | None = None  # to each node; None if it is fixed
    may_stay: bool = True
    stagger: int | None = None  # the choice that it is given


@dataclass(frozen=True, eq=False)
class Ground:
    """The path runs from the first node to the last."""

    stations_m: Array
    may_add: Flags
    existing: Sequence[Existing]  # in order
    shortest_m: float
    longest_m: float
    choices: int  # of stagger
    # Of the spans from some nodes to one: by node, the stagger there, and the stagger here.
    span_costs: Callable[[Indices, int], Array]


@dataclass(frozen=True)
class Stop:
    node: int
    existing: int | None  # None for a new mast
    stagger: int


def cheapest_stops(
    ground: Ground, hurried: Callable[[], bool] = lambda: False
) -> tuple[list[Stop], bool]:
    """The stops, and whether every span passes. In a hurry it looks at fewer stations."""
    count, own_nodes = len(ground.stations_m), [mast.node for mast in ground.existing]
    least_used = np.maximum(np.searchsorted(own_nodes, np.arange(count)) - 1, 0)
    band, stations_m = min(_BAND, len(own_nodes) + 1), ground.stations_m.tolist()
    best = np.full((count, band, ground.choices), np.inf)
    came_from = np.zeros((count, band, ground.choices, 3), np.int32)  # node, stagger, whether added
    needed = {0, count - 1, *own_nodes}
    reached: list[int] = []
    for node in counted(range(count)):
        if node not in needed and node % _HURRIED_STRIDE and hurried():
            continue
        used = least_used[node] + np.arange(-1, band)
        if node:
            before = _within_reach(ground, stations_m, reached, own_nodes, node)
            arriving, links = _arrivals(
                best, least_used, used, before, ground.span_costs(before, node)
            )
        else:
            arriving = np.where(used[:, None] == 0, 0.0, np.full(ground.choices, np.inf))
            links = np.full((*arriving.shape, 2), -1)
        adding = arriving[1:] + (_ADDED if ground.may_add[node] else np.inf)
        using = arriving[:-1] + [_use_costs(ground, n, node) for n in used[:-1]]
        added = (adding < using)[..., None]
        best[node] = np.minimum(adding, using)
        came_from[node] = np.concatenate([np.where(added, links[1:], links[:-1]), added], axis=-1)
        if np.isfinite(best[node]).any():
            reached.append(node)
    return _path(best, came_from, least_used, len(own_nodes))


def _within_reach(
    ground: Ground, stations_m: list[float], reached: list[int], own_nodes: list[int], node: int
) -> Indices:
    """With one that is too far and the last old mast, so that a gap is never a dead end."""
    first, last = (
        bisect_right(reached, stations_m[node] - span_m, key=stations_m.__getitem__)
        for span_m in (ground.longest_m, ground.shortest_m)
    )
    found = reached[max(first - 1, 0) : last] or [0]
    passed = bisect_right(own_nodes, found[-1])
    if passed and own_nodes[passed - 1] < found[0]:
        found = [own_nodes[passed - 1], *found]
    return np.array(found, np.intp)


def _arrivals(
    best: Array, least_used: Indices, used: Indices, before: Indices, costs: Array
) -> tuple[Array, Indices]:
    """The least cost of arriving, by masts used and by stagger, and from which node and stagger."""
    places = used - least_used[before][:, None]
    earlier = best[before[:, None], places % best.shape[1]]
    earlier[(places < 0) | (places >= best.shape[1])] = np.inf
    totals = earlier.transpose(1, 0, 2)[..., None] + costs
    flat = totals.reshape(len(used), -1, costs.shape[-1])
    cheapest = flat.argmin(axis=1)
    least = np.take_along_axis(flat, cheapest[:, None], axis=1)[:, 0]
    rows, staggers = np.divmod(cheapest, costs.shape[-1])
    return least, np.stack([before[rows], staggers], axis=-1)


def _use_costs(ground: Ground, number: int, node: int) -> Array:
    """Of putting an existing mast at a node, by stagger."""
    costs = np.full(ground.choices, np.inf)
    if not 0 <= number < len(ground.existing):
        return costs
    mast = ground.existing[number]
    if mast.may_stay if node == mast.node else mast.may_go is not None and mast.may_go[node]:
        distance_m = abs(ground.stations_m[node] - ground.stations_m[mast.node])
        cost = 0.0 if node == mast.node else _MOVED + _PER_METRE * distance_m
        costs[slice(None) if mast.stagger is None else mast.stagger] = cost
    return costs


def _path(
    best: Array, came_from: NDArray[np.int32], least_used: Indices, used: int
) -> tuple[list[Stop], bool]:
    node, stops = len(best) - 1, []
    stagger = int(best[node, used - least_used[node]].argmin())
    cost = best[node, used - least_used[node], stagger]
    while node >= 0 and np.isfinite(cost):
        earlier, earlier_stagger, added = came_from[node, used - least_used[node], stagger].tolist()
        used -= not added
        stops.append(Stop(node, None if added else used, stagger))
        node, stagger = earlier, earlier_stagger
    return stops[::-1], bool(cost < FAILING)
