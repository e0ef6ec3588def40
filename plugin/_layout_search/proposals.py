"""A failing building gets the least that makes it pass; a passing one loses needless walls."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain, takewhile

import numpy as np

from ...calc.diaphragms import catalogue
from ...calc.diaphragms.screening import screen_of
from ...calc.results import Results, Status
from ...calc.selection import Menu, Pick, picks_by_cost
from ...common.messages import message
from ...geometry.building import BuildingGeometry, measure_building
from ...geometry.shapes import grown, united
from .._building import inputs
from .._building.assessing import building_of
from .._discipline import Job
from .._suggest.proposal import Proposal, Search
from .shear_limits import ShearLimits
from .trials import SCREEN_MARGIN, Trials
from .wall_edits import WallEdit, additions, proposal_of, removals
from .wall_menu import Block, Choice, is_straight, wall_menu

_PREFIX = "diaphragms."
_MOST_MISSED = 0.5
_STRENGTH_BEAM = 30
_LEAST_OF_USUAL = 0.22  # of the usual cost, for a choice to matter to strength
_BLOCK_CHECKS = (catalogue.STABILITY, catalogue.TOP_DRIFT, catalogue.STOREY_DRIFT)


def propose(job: Job, search: Search) -> Iterator[Proposal]:
    checks = [c for c in search.results.checks if c.id.startswith(_PREFIX) and c.waiver is None]
    if not any(check.estimates for check in checks):
        return
    geometry = measure_building(job.layout, job.options)
    typed = job.project.building
    loads = inputs.loads_of(typed, geometry) if typed else None
    if typed is None or loads is None or inputs.missing_building(typed, geometry):
        yield Proposal((), limit=message("suggest.no_inputs"))
        return
    building = building_of(geometry, job.project, loads)
    block = Block(job, geometry, building, screen_of(building, job.tables))
    if any(check.status is Status.FAIL for check in checks):
        yield from _mended(block, search)
    elif all(check.status is Status.PASS for check in checks if check.id in _BLOCK_CHECKS):
        yield from _lightened(block, search)


def _mended(block: Block, search: Search) -> Iterator[Proposal]:
    edits = _founded(additions(block.job, block.geometry), block.job, block.geometry)
    menu, choices = wall_menu(block, edits, lambda: search.out_of_time)
    if not choices:
        yield Proposal((), limit=message("suggest.no_place"))
        return
    menu, limits = _calibrated(menu, search.results), ShearLimits(block, choices)
    limits.learn((), search.results)

    def learn(pick: Pick, results: Results) -> bool:
        before = limits.lessons
        limits.learn(pick.choices, results)
        weak = any(c.status is Status.FAIL and c.id in _BLOCK_CHECKS for c in results.checks)
        return limits.lessons > before and not weak

    trials = replace(_trials(block, choices, search), learn=learn)
    yield from trials.passing(_learning_picks(menu, choices, limits))


def _learning_picks(menu: Menu, choices: Sequence[Choice], limits: ShearLimits) -> Iterator[Pick]:
    """By rising cost, and from the start again whenever more is known of strength."""
    # Strength is dear to screen, so fewer sets are kept, of plainer choices.
    plain = [len(c.edits) <= 2 or is_straight(c.edits) for c in choices]
    offered = np.array(plain) & (menu.costs >= _LEAST_OF_USUAL * np.median(menu.costs[plain]))
    for_strength = replace(menu, beam=_STRENGTH_BEAM, offered=offered, overload=limits.overload)
    lessons = -1
    while lessons != limits.lessons:
        lessons = limits.lessons
        for pick in _while_improving(for_strength if lessons else menu):
            yield pick
            if lessons != limits.lessons:
                break


def _while_improving(menu: Menu) -> Iterator[Pick]:
    """Once two of the dearest choices have brought nothing, more will not either."""
    best = Pick(0.0, np.inf, (), 0.0)
    for level in picks_by_cost(menu):
        yield from level
        least = min(level, key=lambda pick: pick.utilisation)
        if least.utilisation < 0.98 * best.utilisation:
            best = least
        elif least.cost > best.cost + 2 * menu.costs.max():
            return


def _lightened(block: Block, search: Search) -> Iterator[Proposal]:
    edits = removals(block.job, block.geometry)
    menu, choices = wall_menu(block, edits, lambda: search.out_of_time)
    menu, limits = _calibrated(menu, search.results), ShearLimits(block, choices)
    limits.learn((), search.results)
    menu = replace(menu, overload=limits.overload if limits.lessons else None)
    levels = picks_by_cost(menu, extend_up_to=SCREEN_MARGIN)
    picks = chain.from_iterable(takewhile(lambda _: not search.out_of_time, levels))
    most_saved = sorted(
        (pick for pick in picks if pick.utilisation <= SCREEN_MARGIN),
        key=lambda pick: (-pick.cost, pick.utilisation, pick.choices),
    )
    yield from (
        proposal
        for proposal in _trials(block, choices, search).passing(most_saved)
        if proposal.limit is None
    )


def _calibrated(menu: Menu, results: Results) -> Menu:
    """What the screen misses in the building as it stands, such as soft ground, is added to all."""
    checked = max(
        (c.utilisation or 0.0 for c in results.checks if c.id in _BLOCK_CHECKS), default=0
    )
    missed = np.clip(checked - menu.utilisation(menu.start[:, None])[0], 0.0, _MOST_MISSED)
    return replace(menu, utilisation=lambda sums: menu.utilisation(sums) + missed)


def _trials(block: Block, choices: Sequence[Choice], search: Search) -> Trials:
    def edits_in(pick: Pick) -> list[WallEdit]:
        return [edit for choice in pick.choices for edit in choices[choice].edits]

    return Trials(
        search,
        _PREFIX,
        lambda pick: proposal_of(block.job, block.geometry, edits_in(pick)),
        lambda pick: {edit.old or edit for edit in edits_in(pick)},
    )


def _founded(edits: list[WallEdit], job: Job, geometry: BuildingGeometry) -> list[WallEdit]:
    """On soft ground a new wall needs a drawn footing, or it could not be checked."""
    if job.project.foundation.soil_modulus_MPa is None:
        return edits
    footings = grown(united(m.plan for m in geometry.layout.of_kind("footing") if m.bearing), 0.01)
    return [edit for edit in edits if edit.old or footings.covers(edit.axis)]
