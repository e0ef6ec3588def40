"""`opora suggest` for piles: the shortest passing length of each group and each single pile.

A longer pile is not always a better one, since its toe may leave the bearing layer. So every
length is tried, from the shortest up.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from ...calc.results import Check, Status, waive, worst_first
from ...common.messages import Message, message
from ...common.progress import counted
from ...geometry.shapes import rings_of
from .._discipline import Job
from .._project.piles import Piles
from .._suggest.proposal import Change, Proposal, Search
from .assessing import Assessor, Cluster
from .finding import found_in
from .inputs import Given
from .survey import survey_of

_SHORTEST_M, _LONGEST_M = 3.0, 80.0
Lengths = list[float | None]  # for each group; None leaves it as it is


@dataclass(frozen=True, eq=False)
class _Trier:
    job: Job
    assessor: Assessor
    search: Search
    lengths_m: Sequence[float]

    def at(self, givens: Sequence[Given], length_m: float | None) -> Cluster:
        return self.assessor.cluster([g.with_length(length_m) if length_m else g for g in givens])

    def counted_checks(self, cluster: Cluster) -> list[Check]:
        return [c for c in waive(cluster.checks, self.job.project.waive) if c.waiver is None]

    def passes(self, cluster: Cluster) -> bool:
        return all(check.status is Status.PASS for check in self.counted_checks(cluster))

    def passes_every_method(self, cluster: Cluster) -> bool:
        return self.passes(cluster) and not _dissenting(cluster)

    def clusters(self, givens: Sequence[Given]) -> Iterator[tuple[float, Cluster]]:
        """From the shortest up, as far as the soil is known and the time lasts."""
        room_m = min(g.borehole.profile.depth_m - g.head_m if g.borehole else 0.0 for g in givens)
        for length_m in self.lengths_m:
            if (
                length_m <= room_m
                and _keep_bearing(givens, length_m)
                and not self.search.out_of_time
            ):
                yield length_m, self.at(givens, length_m)

    def shortest(self, givens: Sequence[Given], good: Callable[[Cluster], bool]) -> float | None:
        """A length between the steps is kept if it passes and no shorter one does."""
        now = _length_m(givens) if good(self.at(givens, None)) else None
        for length_m, cluster in self.clusters(givens):
            if now and length_m >= now:
                break
            if good(cluster):
                return length_m
        return now

    def nearest(self, givens: Sequence[Given]) -> tuple[float | None, Message]:
        """The least overloaded length of a group that none can mend, and what limits it."""

        def shortfall(tried: tuple[float | None, Cluster]) -> tuple[bool, float]:
            checks = self.counted_checks(tried[1])
            used = (check.governing.utilisation for check in checks if check.governing)
            return not all(check.estimates for check in checks), round(max(used, default=0.0), 3)

        tried: list[tuple[float | None, Cluster]] = [(None, self.at(givens, None))]
        length_m, cluster = min([*tried, *self.clusters(givens)], key=shortfall)
        worst = worst_first(self.counted_checks(cluster))[0]
        key = "piles.out_of_time" if self.search.out_of_time else "piles.no_length_passes"
        cause = message(f"check.{worst.id}")
        if worst.status is Status.NOT_CHECKED:
            cause = worst.limit or message("piles.keys_to_type", keys=worst.missing)
        return length_m, message(key, group=cluster.id, check=cause)


def proposals(job: Job, search: Search) -> Iterator[Proposal]:
    """By the verdict; then so that no other method fails; then one length for the whole field."""
    keys = job.project.piles or Piles()
    if not (found := found_in(job, keys)).piles:
        return
    survey, step_m = survey_of(job, keys, found), job.tables["piles.length_step"].value
    steps = range(math.ceil(_SHORTEST_M / step_m), math.floor(_LONGEST_M / step_m) + 1)
    trier = _Trier(job, survey.assessor(job.tables), search, [round(n * step_m, 3) for n in steps])
    groups = survey.groups
    shortest = [trier.shortest(givens, trier.passes) for givens in counted(groups)]
    stuck = [n for n, length_m in enumerate(shortest) if length_m is None]
    stuck = [n for n in stuck if not trier.passes(trier.at(groups[n], None))]
    if stuck:
        nearest = {n: trier.nearest(groups[n]) for n in stuck}
        lengths = [nearest[n][0] if n in nearest else x for n, x in enumerate(shortest)]
        yield _proposal(trier, groups, lengths, limit=nearest[stuck[0]][1])
        return
    offered: list[Lengths] = []
    for lengths in _alternatives(trier, groups, shortest):
        if lengths not in offered and (proposal := _proposal(trier, groups, lengths)).changes:
            yield proposal
        offered.append(lengths)


def _alternatives(
    trier: _Trier, groups: Sequence[Sequence[Given]], shortest: Lengths
) -> Iterator[Lengths]:
    yield shortest
    by_every_method = [trier.shortest(givens, trier.passes_every_method) for givens in groups]
    if None not in by_every_method:
        yield by_every_method
    least_m = max(filter(None, shortest), default=_LONGEST_M)
    for length_m in (x for x in trier.lengths_m if x >= least_m and not trier.search.out_of_time):
        if all(_keep_bearing(g, length_m) and trier.passes(trier.at(g, length_m)) for g in groups):
            yield [length_m] * len(groups)
            return


def _keep_bearing(givens: Sequence[Given], length_m: float) -> bool:
    """No check looks under an end-bearing pile, so its toe stays in its layer or a hard one."""
    toes = ((g.toe_layer, g.with_length(length_m).toe_layer) for g in givens if g.keys.end_bearing)
    return all(new and (new is old or new.is_hard) for old, new in toes)


def _dissenting(cluster: Cluster) -> list[Message]:
    """The other methods by which a pile fails."""
    rivals = (rival for pile in cluster.piles if pile.found for rival in pile.found.rivals)
    return list(dict.fromkeys(message(f"method.{r.method}") for r in rivals if r.fails))


def _length_m(givens: Sequence[Given]) -> float | None:
    """None unless the piles have one length."""
    lengths_m = {given.keys.length_m for given in givens}
    return lengths_m.pop() if len(lengths_m) == 1 else None


def _proposal(
    trier: _Trier, groups: Sequence[Sequence[Given]], lengths: Lengths, limit: Message | None = None
) -> Proposal:
    changes = []
    settings: dict[tuple[str | int, ...], Any] = {}
    for givens, length_m in zip(groups, lengths, strict=True):
        if length_m is not None and length_m != _length_m(givens):
            name = givens[0].group.id or givens[0].id
            names = (name, *(given.id for given in givens if given.pinned))
            settings |= {("piles", "of", each, "length_m"): length_m for each in names}
            changes.append(_change(name, givens, length_m, _dissenting(trier.at(givens, length_m))))
    return Proposal(tuple(changes), settings=settings, limit=limit)


def _change(
    name: str, givens: Sequence[Given], length_m: float, dissenting: list[Message]
) -> Change:
    group, before_m = givens[0].group, sorted({g.keys.length_m for g in givens if g.keys.length_m})
    ring = rings_of(group.shares.outline.simplify(0.002))[0] if group.shares else ()
    text = message("piles.new_length", name=name, length=length_m, before=before_m or "?")
    return Change(
        action="resize",
        kind="pile_group" if group.id else "pile",
        message=message("piles.but_fails", text=text, methods=dissenting) if dissenting else text,
        at_m=group.origin,
        outline=tuple((x + group.origin[0], y + group.origin[1]) for x, y in ring),
        element=name,
        quantities={"length_m": length_m, "pile_count": len(givens)},
    )
