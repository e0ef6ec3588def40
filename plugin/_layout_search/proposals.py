"""A failing building gets the least that makes it pass; a passing one loses needless walls."""

from collections.abc import Iterator, Sequence
from itertools import chain, takewhile

from ...calc.diaphragms import catalogue
from ...calc.diaphragms.screening import screen_of
from ...calc.results import Status
from ...calc.selection import Menu, Pick, picks_by_cost
from ...common.messages import message
from ...geometry.building import BuildingGeometry, measure_building
from ...geometry.shapes import grown, united
from .._building import inputs
from .._building.assessing import building_of
from .._discipline import Job
from .._suggest.proposal import Proposal, Search
from .trials import SCREEN_MARGIN, Trials
from .wall_edits import WallEdit, additions, proposal_of, removals
from .wall_menu import Block, wall_menu

_PREFIX = "diaphragms."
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
    menu, trials = _prepared(block, edits, search)
    if not len(menu.costs):
        yield Proposal((), limit=message("suggest.no_place"))
        return
    # Where the screen passes what the check fails, it is too lenient for this building.
    now = float(menu.utilisation(menu.start[:, None])[0])
    excess = trials.excess(search.results) or 1.0
    limit = SCREEN_MARGIN * (min(now / min(excess, 1.4), 1.0) if now < 1 else 1.0)
    yield from trials.passing(chain.from_iterable(picks_by_cost(menu)), limit=limit)


def _lightened(block: Block, search: Search) -> Iterator[Proposal]:
    menu, trials = _prepared(block, removals(block.job, block.geometry), search)
    levels = picks_by_cost(menu, extend_up_to=SCREEN_MARGIN)
    picks = chain.from_iterable(takewhile(lambda _: not search.out_of_time, levels))
    most_saved = sorted(
        (pick for pick in picks if pick.utilisation <= SCREEN_MARGIN),
        key=lambda pick: (-pick.cost, pick.utilisation, pick.choices),
    )
    yield from (proposal for proposal in trials.passing(most_saved) if proposal.limit is None)


def _prepared(block: Block, edits: Sequence[WallEdit], search: Search) -> tuple[Menu, Trials]:
    menu, groups = wall_menu(block, edits, lambda: search.out_of_time)

    def edits_in(pick: Pick) -> list[WallEdit]:
        return [edit for choice in pick.choices for edit in groups[choice]]

    return menu, Trials(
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
