"""A failing frame gets the fewest panels that make it pass; a passing one loses needless panels."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain, takewhile

import numpy as np

from ...calc.industrial import catalogue
from ...calc.industrial.frames.assessment import assess
from ...calc.industrial.frames.layout_rules import Placed
from ...calc.industrial.frames.model import Support
from ...calc.industrial.frames.screening import Screen, screen_of
from ...calc.results import Check, Status, waive
from ...calc.selection import Menu, Pick, picks_by_cost
from ...common.errors import OutOfScope
from ...common.messages import message
from ...common.types import Array
from ...geometry.industrial.panels import Panel
from .._industrial.bases import ground_of
from .._industrial.discs import disc_shares
from .._industrial.frames import Braced, frame_checks, grid_of
from .._industrial.panel_types import Typed, typed_of
from .._industrial.supports import Assembly, assemble, placed_of
from .._industrial.survey import Survey
from .._suggest.proposal import Proposal, Search
from .panel_edits import Place, places, proposal_of, removable
from .trials import Trials

# The checks that panels can mend.
_CHECKS = ("braced-frames.", catalogue.CHORDS, catalogue.JOINT_SHEAR)
_MOST_ADDED = 16
_ANALYSED = 30  # layouts with one number of panels: the tidiest, and as many of the least used
_FEW_LINES = 5  # with no more lines of columns than this, two panels may stand on one
_ASIDE = 1e-5  # of a panel's cost, per metre from the bay that the others stand in
_TIDINESS = 0.01  # of utilisation, likewise


def wants_panels(found: Survey, search: Search) -> bool:
    """A frame that has panels; or one that fails without any, and has their types."""
    table = found.job.project.bracing
    if table is None or found.panels:
        return table is not None
    failed = any(c.status is Status.FAIL and c.element == "B1" for c in search.results.checks)
    return failed and bool(table.types or table.catalogue) and not found.ignored


def propose(found: Survey, search: Search) -> Iterator[Proposal]:
    table = found.job.project.bracing
    assert table is not None
    checks = [c for c in search.results.checks if c.id.startswith(_CHECKS) and c.waiver is None]
    failing = not found.panels or any(check.status is Status.FAIL for check in checks)
    whole = (c for c in checks if c.id in (catalogue.STABILITY, catalogue.EDGE_DRIFT))
    if not failing and any(check.status is not Status.PASS for check in whole):
        return
    known = typed_of(found, table)
    free = list(places(found, known, ground_of(found, known))) if failing else []
    known = replace(
        known, rows={**known.rows, **{p.panel.id: known.groups[p.panel.direction] for p in free}}
    )
    try:
        made = assemble(found, known, placed_of(found), {p.panel: p.footing for p in free})
        if made.frame is None or made.exposure is None:
            yield Proposal((), limit=message("suggest.no_inputs"))
            return
        choice = _Choice(found, known, made, search)
        yield from choice.mended(free) if failing else choice.lightened()
    except OutOfScope as error:
        yield Proposal((), limit=error.message)


@dataclass(frozen=True, eq=False)
class _Choice:
    found: Survey
    known: Typed
    made: Assembly
    search: Search

    @property
    def standing(self) -> Sequence[Support]:
        assert self.made.frame is not None
        return self.made.frame.supports

    def mended(self, every: Sequence[Place]) -> Iterator[Proposal]:
        kept = self._distinct(list(zip(every, self.made.further, strict=True)))
        if not kept:
            yield Proposal((), limit=message("suggest.no_panel_place"))
            return
        free, new = [place for place, _ in kept], [support for _, support in kept]
        menu = self._menu(
            [*self.standing, *new],
            effects=np.eye(len(self.standing) + len(new))[:, len(self.standing) :],
            costs=np.array([1 + _ASIDE * self._aside_m(support) for support in new]),
            conflicts=np.array([[a.clashes(b) for b in free] for a in free]),
        )
        levels = takewhile(lambda picks: picks[0].cost < _MOST_ADDED, picks_by_cost(menu))
        picks = chain.from_iterable(
            self._analysed(level, lambda pick: [*self.standing, *(new[n] for n in pick.choices)])
            for level in levels
        )
        trials = Trials(
            self.search,
            _CHECKS,
            lambda pick: proposal_of(self.found, [free[n] for n in pick.choices], ()),
            lambda pick: {(new[n].direction, round(new[n].at_m, 1)) for n in pick.choices},
        )
        for proposal in trials.passing(picks, limit=1.0):
            of_walls = proposal.limit == message("suggest.no_layout")
            yield replace(proposal, limit=message("suggest.no_panels")) if of_walls else proposal

    def lightened(self) -> Iterator[Proposal]:
        spare: Sequence[Panel] = removable(self.found)
        numbers = [[support.id for support in self.standing].index(panel.id) for panel in spare]
        menu = self._menu(
            self.standing,
            effects=-np.eye(len(self.standing))[:, numbers],
            costs=np.ones(len(spare)),
            conflicts=np.eye(len(spare)),
        )

        def left(pick: Pick) -> list[Support]:
            gone = {numbers[n] for n in pick.choices}
            return [support for n, support in enumerate(self.standing) if n not in gone]

        levels = reversed(list(picks_by_cost(menu, extend_up_to=1.0)))
        picks = chain.from_iterable(self._analysed(level, left) for level in levels)
        trials = Trials(
            self.search,
            _CHECKS,
            lambda pick: proposal_of(self.found, (), [spare[n] for n in pick.choices]),
            lambda pick: set(pick.choices),
        )
        yield from trials.passing((pick for pick in picks if pick.utilisation <= 1), limit=1.0)

    def _distinct(self, every: Sequence[tuple[Place, Support]]) -> list[tuple[Place, Support]]:
        """Equally loaded bays of one line act alike, so only the best placed are kept."""
        lines = [len(own) for own in grid_of(self.found).lines_m]
        alike: dict[object, list[tuple[Place, Support]]] = {}
        for place, support in sorted(every, key=lambda pair: self._aside_m(pair[1])):
            loads = [round(case.moment_kNm) for case in support.loads.uneven]
            own = alike.setdefault((support.direction, round(support.at_m, 1), *loads), [])
            most = 2 if lines[1 - support.direction] <= _FEW_LINES else 1
            if len(own) < most and not any(place.clashes(other) for other, _ in own):
                own.append((place, support))
        return [pair for own in alike.values() for pair in own]

    def _aside_m(self, support: Support) -> float:
        """Clause 1.5 wants the panels of a direction in one bay, which is best the middle one."""
        assert self.made.frame is not None
        d = support.direction
        others_m = [panel.centre_m[d] for panel in self.found.panels if panel.direction == d]
        aim_m = np.mean(others_m or self.made.frame.columns.extents_m[d])
        return round(abs(support.centre_m[d] - float(aim_m)), 3)

    def _menu(
        self, supports: Sequence[Support], *, effects: Array, costs: Array, conflicts: Array
    ) -> Menu:
        """A layout is a column of ones and zeros, with a row for each of `supports`."""
        job = self.found.job
        assert self.made.frame is not None
        assert self.made.exposure is not None
        screen = screen_of(
            self.made.frame,
            supports,
            self.made.exposure,
            grid_of(self.found),
            job.tables,
            job.project.waive,
        )
        aside_m = np.array([self._aside_m(support) for support in supports])
        return Menu(
            costs,
            np.asarray(np.arange(len(supports)) < len(self.standing), float),
            effects,
            conflicts.astype(bool),
            lambda chosen: _screened(screen, chosen).max(axis=0),
            lambda chosen: -_screened(screen, chosen).sum(axis=0) - _TIDINESS * aside_m @ chosen,
        )

    def _analysed(
        self, level: Sequence[Pick], supports_of: Callable[[Pick], Sequence[Support]]
    ) -> Iterator[Pick]:
        """The picks of one number, with the true utilisation of those that pass the screen."""
        best = sorted(level, key=lambda pick: (pick.utilisation, pick))
        tidiest = sorted(pick for pick in best if pick.utilisation <= 1)
        for pick in dict.fromkeys((*tidiest[:_ANALYSED], *best[:_ANALYSED])):
            if pick.utilisation > 1:
                yield pick
            else:
                failed = (c.utilisation or np.inf for c in self._failures(supports_of(pick)))
                yield replace(pick, utilisation=max(failed, default=pick.utilisation))

    def _failures(self, supports: Sequence[Support]) -> list[Check]:
        """By the check's own calculations, without writing and reading a file."""
        job, made = self.found.job, self.made
        assert made.frame is not None
        placed = [Placed(s.id, s.direction, s.centre_m, s.span_m, s.diaphragm) for s in supports]
        frame = replace(made.frame, supports=tuple(supports))
        braced = Braced(self.known, placed, made, assess(frame, made.exposure, job.tables))

        def failed(checks: Iterable[Check]) -> list[Check]:
            own = (c for c in waive(checks, job.project.waive) if c.id.startswith(_CHECKS))
            return [c for c in own if c.status is Status.FAIL and c.waiver is None]

        failures = failed(frame_checks(self.found, braced))
        if failures or job.project.discs is None:
            return failures
        return failed(disc_shares(self.found, job.project.discs, braced)[0].own.checks)


def _screened(screen: Screen, chosen: Array) -> Array:
    """Layouts with the same number of supports are screened together."""
    counts, found = np.rint(chosen.sum(axis=0)), np.zeros((2, chosen.shape[1]))
    for count in np.unique(counts):
        own = np.flatnonzero(counts == count)
        layouts = np.nonzero(chosen[:, own].T)[1].reshape(len(own), int(count))
        found[:, own] = screen.utilisations(layouts)
    return found
