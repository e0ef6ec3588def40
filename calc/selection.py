"""Sets of compatible choices in rising order of cost, the best few at each cost.

It is a beam search over cost. While the sets of one cost fit in the beam, it is exhaustive.
"""

import heapq
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ..common.types import Array, Indices

_STEPS_IN_CHEAPEST = 6  # costs closer than such a part of the cheapest choice compete for a beam


@dataclass(frozen=True, eq=False)
class Menu:
    """Each choice costs something and adds a column of `effects` to the `start`."""

    costs: Array
    start: Array
    effects: Array
    conflicts: NDArray[np.bool_]  # a choice conflicts with itself too
    utilisation: Callable[[Array], Array]  # of columns of summed effects; lower is better
    promise: Callable[[Array], Array]  # of a set that is to be added to; higher is better
    beam: int = 120  # sets kept at each cost, by each of the two rankings
    offered: NDArray[np.bool_] | bool = True  # the choices that may be taken
    # A further utilisation that depends on the choices themselves: their rows are padded with -1.
    overload: Callable[[Indices, Array], Array] | None = None


@dataclass(frozen=True, order=True)
class Pick:
    cost: float
    utilisation: float
    choices: tuple[int, ...]
    promise: float


def picks_by_cost(menu: Menu, *, extend_up_to: float = np.inf) -> Iterator[list[Pick]]:
    """Each list is sorted. Only sets with a utilisation up to `extend_up_to` are added to."""
    if not len(menu.costs):
        return
    step = float(menu.costs.min(where=menu.offered, initial=menu.costs.max())) / _STEPS_IN_CHEAPEST
    # The sum of its choices' marks tells a set from others, whatever order it was built in.
    marks = np.random.default_rng(0).integers(0, 2**52, len(menu.costs))
    waiting: dict[int, set[Pick]] = {}
    parents = [Pick(0.0, 0.0, (), 0.0)]
    while True:
        for level, found in _extended(menu, parents, marks, step):
            waiting.setdefault(level, set()).update(found)
        if not waiting:
            return
        rivals = list({pick.choices: pick for pick in sorted(waiting.pop(min(waiting)))}.values())
        best = heapq.nsmallest(
            menu.beam, rivals, key=lambda pick: (pick.utilisation, -pick.promise)
        )
        best += heapq.nlargest(menu.beam, rivals, key=lambda pick: pick.promise)
        kept = sorted(set(best))
        yield kept
        parents = [pick for pick in kept if pick.utilisation <= extend_up_to]


def _extended(
    menu: Menu, parents: list[Pick], marks: Indices, step: float
) -> Iterator[tuple[int, list[Pick]]]:
    """The best sets of one choice more, by level of cost."""
    if not parents:
        return
    held = [list(parent.choices) for parent in parents]
    rows, added = np.nonzero(
        [~menu.conflicts[choices].any(axis=0) & menu.offered for choices in held]
    )
    sums = np.array([marks[choices].sum() for choices in held])
    first = np.unique(sums[rows] + marks[added], return_index=True)[1]
    rows, added = rows[first], added[first]
    effects = np.column_stack([menu.start + menu.effects[:, c].sum(axis=1) for c in held])
    effects = effects[:, rows] + menu.effects[:, added]
    costs = np.array([parent.cost for parent in parents])[rows] + menu.costs[added]
    used = menu.utilisation(effects)
    if menu.overload:
        width = max(map(len, held))
        padded = np.array([choices + [-1] * (width - len(choices)) for choices in held], int)
        used = np.maximum(used, menu.overload(np.column_stack([padded[rows], added]), effects))
    # Rounded, so that mirror images tie and the same one wins on every machine.
    used, promise = np.round(used, 6), menu.promise(effects).astype(np.float32)
    levels = np.rint(costs / step).astype(int)
    for level in np.unique(levels).tolist():
        own = np.flatnonzero(levels == level)
        by_use = np.lexsort((-promise[own], used[own]))[: menu.beam]
        by_promise = np.argsort(-promise[own], kind="stable")[: menu.beam]
        yield (
            level,
            [
                Pick(
                    round(float(costs[n]), 6),
                    float(used[n]),
                    tuple(sorted((*held[rows[n]], int(added[n])))),
                    float(promise[n]),
                )
                for n in own[np.union1d(by_use, by_promise)].tolist()
            ],
        )
