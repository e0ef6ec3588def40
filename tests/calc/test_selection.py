import itertools

import numpy as np
import pytest

from opora.calc.selection import Menu, picks_by_cost


@pytest.mark.parametrize("seed", range(20))
def test_the_first_set_that_suffices_is_as_cheap_as_any(seed):
    random, count = np.random.default_rng(seed), 9
    conflicts = random.random((count, count)) < 0.08
    menu = Menu(
        costs=random.integers(2, 7, count).astype(float),
        start=np.full(3, 0.01),
        effects=random.random((3, count)),
        conflicts=conflicts | conflicts.T | np.eye(count, dtype=bool),
        utilisation=lambda sums: 1.3 / sums.min(axis=0),
        promise=lambda sums: sums.prod(axis=0),
    )
    every = (list(s) for n in range(1, count) for s in itertools.combinations(range(count), n))
    enough = [
        menu.costs[s].sum()
        for s in every
        if menu.conflicts[np.ix_(s, s)].sum() == len(s)
        and menu.effects[:, s].sum(axis=1).min() >= 1.29
    ]

    found = [p.cost for level in picks_by_cost(menu) for p in level if p.utilisation <= 1]

    assert found == sorted(found)
    assert found[0] == min(enough)
