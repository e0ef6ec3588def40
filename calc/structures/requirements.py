"""A check as a list of trials, so that one piece of code both searches and reports.

A search runs the trials on a draft sheet and stops at the first that is not met. For the entry
that it settles on, only the worst trials are run again, on a sheet that keeps their steps.
"""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import TypeVar

from ...common.errors import OutOfScope
from ...common.messages import Message
from ..results import Check, Estimate
from ..tables import Tables
from ..working import Draft, Sheet
from .catalogue import CLAUSES, IDS

T = TypeVar("T")
Trial = Callable[[Sheet], Estimate]
_HOPELESS = 10.0  # utilisations above this tell nothing about which entry comes nearest


class Lacking(Exception):
    """A trial cannot be made until this key is typed in the project file."""

    def __init__(self, key: str) -> None:
        super().__init__(key)
        self.key = key


def need(value: T | None, key: str) -> T:
    if value is None:
        raise Lacking(key)
    return value


def by_norm(demand: float, capacity: float, unit: str, case: Message) -> Estimate:
    return Estimate("stn_norm", demand, capacity, unit, case)


def rule(kept: bool, case: Message) -> Estimate:
    """A requirement with no figures: it uses nothing up, or it leaves no capacity at all."""
    return by_norm(float(not kept), float(kept), "", case)


@dataclass(frozen=True, eq=False)
class Requirement:
    """With `every` it is a list of rules, all reported; otherwise the worst of each method is."""

    name: str
    trials: Sequence[Trial]
    every: bool = False
    _outcomes: list[Estimate | Message | str] = field(default_factory=list)

    def outcomes(self, draft: Draft) -> Iterator[Estimate | Message | str]:
        """An estimate, a limit of the method or a missing key for each trial, made only once."""
        for number, trial in enumerate(self.trials):
            if number == len(self._outcomes):
                self._outcomes.append(_attempt(trial, draft))
            yield self._outcomes[number]

    def utilisations(self, draft: Draft) -> Iterator[float]:
        return (o.utilisation for o in self.outcomes(draft) if isinstance(o, Estimate))

    def is_met(self, draft: Draft) -> bool:
        return all(isinstance(o, Estimate) and o.utilisation <= 1 for o in self.outcomes(draft))

    def withheld(self, limit: OutOfScope) -> "Requirement":
        """It can still fail, but not pass."""
        return Requirement(self.name, [*self.trials, *beyond(self.name, limit).trials], self.every)

    def check(self, tables: Tables) -> Check:
        """For no element yet: equal supports share it."""
        outcomes = list(self.outcomes(Draft(tables)))
        worst: dict[object, tuple[float, int]] = {}
        for number, outcome in enumerate(outcomes):
            if isinstance(outcome, Estimate):
                group = number if self.every else outcome.method
                used = math.inf if math.isnan(outcome.utilisation) else outcome.utilisation
                if group not in worst or used > worst[group][0]:
                    worst[group] = used, number
        sheet = Sheet(tables)
        estimates = tuple(self.trials[number](sheet) for _, number in worst.values())
        return Check(
            IDS[self.name],
            "",
            CLAUSES[IDS[self.name]],
            estimates,
            missing=tuple(dict.fromkeys(o for o in outcomes if isinstance(o, str))),
            limit=next((o for o in outcomes if isinstance(o, Message)), None),
            steps=sheet.steps,
            rule=self.every,
        )


def ruled(kept: bool, case: Message) -> Trial:
    return lambda _: rule(kept, case)


def lacking(key: str) -> Trial:
    return lambda _: need(None, key)


def beyond(name: str, limit: OutOfScope) -> Requirement:
    def refuse(_: Sheet) -> Estimate:
        raise limit.with_traceback(None)

    return Requirement(name, [refuse])


def choose(
    draft: Draft, candidates: Iterable[T], requirements_of: Callable[[T], Sequence[Requirement]]
) -> tuple[T, Sequence[Requirement]]:
    """The first candidate that passes. Failing that, the first of the most fully checked that do
    not fail, and failing that the least overloaded."""
    tried = []
    for candidate in candidates:
        requirements = requirements_of(candidate)
        if all(requirement.is_met(draft) for requirement in requirements):
            return candidate, requirements
        tried.append((candidate, requirements))
    sound = [each for each in tried if all(u <= 1 for r in each[1] for u in r.utilisations(draft))]
    if sound:
        return min(sound, key=lambda each: sum(not r.is_met(draft) for r in each[1]))
    return min(tried, key=lambda each: sum(_overload(r, draft) for r in each[1]))


def _overload(requirement: Requirement, draft: Draft) -> float:
    return min(max([1.0, *requirement.utilisations(draft)]), _HOPELESS) - 1


def _attempt(trial: Trial, draft: Draft) -> Estimate | Message | str:
    try:
        return trial(draft)
    except OutOfScope as limit:
        return limit.message
    except Lacking as lack:
        return lack.key
