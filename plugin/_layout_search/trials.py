"""From screened layouts to up to three that pass the full check and differ clearly."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Set
from dataclasses import dataclass, replace

from ...calc.results import Results, Status
from ...calc.selection import Pick
from ...common.messages import message
from .._suggest.proposal import Proposal, Search

SCREEN_MARGIN = 1.06  # the screen errs both ways, so a near miss still gets the full check
_PATIENCE = 6  # failed trials before the screen is made stricter
_FAR_MISS = 1.2  # a failure by so much does it at once
_MOST_STRICTER = 1.4  # in one step
_STRICTER_AS_IT_LEARNS = 0.985
_MOST_FAILURES = 30
_MOST_SHARED = 0.5  # of their parts, between proposals that are clearly different
_DEARER = 1.5  # than the first proposal, beyond which no other is worth offering


@dataclass(frozen=True)
class Trials:
    search: Search
    check_prefix: str | tuple[str, ...]  # of the checks that the search answers for
    proposal_of: Callable[[Pick], Proposal]
    parts_of: Callable[[Pick], Set[Hashable]]
    # Told of each failure; it answers whether the screen has learnt from it.
    learn: Callable[[Pick, Results], bool] = lambda *_: False

    def passing(self, picks: Iterable[Pick], *, limit: float = SCREEN_MARGIN) -> Iterator[Proposal]:
        """`picks` come in order of preference. `limit` is the screen's, and falls on failures."""
        offered: list[Pick] = []
        failures: list[tuple[float, Pick]] = []
        nearest, allowed = None, _MOST_FAILURES
        for pick in picks:
            nearest = min(nearest or pick, pick, key=lambda pick: round(pick.utilisation, 2))
            too_dear = offered and not 1 / _DEARER <= pick.cost / offered[0].cost <= _DEARER
            if too_dear or len(failures) >= allowed or self.search.out_of_time:
                break
            if pick.utilisation > limit or any(self._alike(pick, other) for other in offered):
                continue
            if any(self.parts_of(pick) == self.parts_of(failed) for _, failed in failures):
                continue
            proposal = self.proposal_of(pick)
            if (excess := self.excess(results := self.search.check(proposal))) is None:
                offered.append(pick)
                allowed = min(allowed, len(failures) + _PATIENCE)
                yield proposal
                continue
            failures.append((excess, pick))
            if self.learn(pick, results):
                limit = min(limit, 1.0) * _STRICTER_AS_IT_LEARNS
            elif len(failures) >= _PATIENCE or excess > _FAR_MISS:
                limit = min(limit, pick.utilisation / min(excess, _MOST_STRICTER))
        if not offered and nearest:
            yield from self._last_word(min(failures)[1] if failures else nearest)

    def excess(self, results: Results) -> float | None:
        """The worst failure's utilisation; None if none fails and no less is computed."""
        own, before = (
            [c for c in found.checks if c.id.startswith(self.check_prefix) and c.waiver is None]
            for found in (results, self.search.results)
        )
        failed = [c.utilisation or _MOST_STRICTER for c in own if c.status is Status.FAIL]
        computed, were = (
            {c.id for c in checks if c.estimates and c.element == "B1"} for checks in (own, before)
        )
        return max(failed, default=None if computed and were <= computed else _MOST_STRICTER)

    def _last_word(self, pick: Pick) -> Iterator[Proposal]:
        proposal = self.proposal_of(pick)
        if self.excess(self.search.check(proposal)) is None:
            yield proposal
        else:
            cause = "suggest.out_of_time" if self.search.out_of_time else "suggest.no_layout"
            yield replace(proposal, limit=message(cause))

    def _alike(self, pick: Pick, other: Pick) -> bool:
        ours, theirs = self.parts_of(pick), self.parts_of(other)
        return len(ours & theirs) > _MOST_SHARED * max(len(ours), len(theirs))
