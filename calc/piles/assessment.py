"""The checks of one pile. The 1972 method gives the verdict, and the others stand beside it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from ...common.messages import Message, message
from ..results import Check, Estimate, Status
from ..working import Sheet
from . import beta
from .catalogue import GROUND_CAPACITY, SHAFT_STRENGTH, SINGLE_SETTLEMENT
from .comparison import BETA, SP24, Rival, rivals_of
from .drag import single_pile_drag
from .loaded import METHOD, Loaded
from .stages import Stage
from .trials import Evidence
from .under_toe import over_weaker_layer

Stages = tuple[Stage[Any], ...]
_TESTED = "field_test"


@dataclass(frozen=True, eq=False)
class Assessment:
    """It serves every equal pile, so its checks name no element."""

    pile: Loaded
    checks: tuple[Check, ...]
    drag_kN: float | None
    single_drag_kN: float | None
    rivals: Sequence[Rival]

    @property
    def fails(self) -> bool:
        return any(check.status is Status.FAIL for check in self.checks)

    @property
    def utilisation(self) -> float:
        return max((e.utilisation for check in self.checks for e in check.estimates), default=0.0)

    def rival(self, method: str) -> Rival | None:
        return next((rival for rival in self.rivals if rival.method == method), None)


def assess_pile(
    pile: Loaded,
    element: str,
    tests: Sequence[Stage[Evidence]] = (),
    included: Sequence[str] = (),
) -> Assessment:
    """`tests` are of piles like this one. The `included` methods count in the verdict too."""
    seat, ledger = pile.seat, pile.seat.site.ledger
    comparison = ledger.stage("working.comparison", element, lambda sheet: rivals_of(sheet, pile))
    checker = _Checker(pile, tests if pile.share is None else (), included, comparison)
    guarded = partial(over_weaker_layer, ledger.scratch(), seat.profile, seat.pile)
    drag = seat.drag.value
    return Assessment(
        pile,
        tuple(map(guarded, checker.checks())),
        pile.drag_kN(ledger.scratch(), drag) if drag else None,
        drag.on_pile(ledger.scratch(), seat.pile.section) if drag else None,
        comparison.result,
    )


@dataclass(frozen=True, eq=False)
class _Checker:
    pile: Loaded
    tests: Sequence[Stage[Evidence]]
    included: Sequence[str]
    comparison: Stage[Sequence[Rival]]

    def checks(self) -> Iterator[Check]:
        pile, seat = self.pile, self.pile.seat
        check = partial(seat.site.ledger.check, missing=pile.loads.missing)
        dragging: Stages = (seat.site.ground, seat.neutral, seat.drag, *self.tests)
        if pile.settles_alone:
            yield check(SINGLE_SETTLEMENT, self._settlement, (*dragging, seat.resistance))
        by_sp24: Stages = (seat.sp24_drag, seat.sp24_capacity)
        ground = (
            *(() if seat.pile.end_bearing else (seat.ground_capacity,)),
            *(by_sp24 if SP24 in self.included else ()),
        )
        if ground:
            yield check(GROUND_CAPACITY, self._ground, ground, beside=by_sp24)
        others: dict[str, Stage[Any]] = {SP24: seat.sp24_drag}
        if beta.is_asked_for(seat.profile) or BETA in self.included:
            others[BETA] = seat.beta
        needs = (*dragging, seat.shaft_capacity, *(others[method] for method in self.included))
        beside = (*others.values(), *(() if ground else by_sp24), self.comparison)
        for check_id in pile.shaft_checks:
            compute = partial(self._shaft, check_id)
            if check_id == SHAFT_STRENGTH:
                yield check(check_id, compute, needs, beside=beside)
            else:
                yield check(check_id, compute, (*needs, seat.buckling_length, seat.column))

    def _settlement(self, sheet: Sheet) -> Iterator[Estimate]:
        pile, seat = self.pile, self.pile.seat
        if overrun := seat.neutral.result.overrun:
            yield overrun
        drag_kN, resistance_kN = (
            pile.drag_kN(sheet, seat.drag.result),
            seat.resistance.result.total_kN,
        )
        yield pile.settlement(sheet, METHOD, resistance_kN=resistance_kN, drag_kN=drag_kN)
        for evidence in (test.value for test in self.tests if test.value):
            tested_kN = evidence.resistance_kN(seat.pile, resistance_kN)
            found = pile.settlement(
                sheet, _TESTED, resistance_kN=tested_kN, drag_kN=evidence.drag_kN
            )
            yield _by_test(found, evidence)

    def _ground(self, _: Sheet) -> Iterator[Estimate]:
        seat = self.pile.seat
        if not seat.pile.end_bearing:
            case, by_sp24 = message("case.no_drag"), seat.sp24_capacity.value
            if by_sp24:
                case = message("case.no_drag_beside", allowed=by_sp24.allowed_kN)
            yield Estimate(METHOD, self.pile.design_kN, seat.ground_capacity.result, "kN", case)
        yield from self._included(GROUND_CAPACITY)

    def _shaft(self, check_id: str, sheet: Sheet) -> Iterator[Estimate]:
        pile, drag = self.pile, self.pile.seat.drag.result
        if pile.share is not None:  # (18) has no cap, so what the shaft alone could take is shown
            u_m, T_0 = pile.seat.pile.section.perimeter_m, drag.compacted_kN_m
            sheet.run(single_pile_drag.named("P_single_kN"), u_m=u_m, T_0_kN_m=T_0)
        drag_kN = pile.drag_kN(sheet, drag)
        yield pile.shaft(sheet, check_id, METHOD, drag_kN, case=self._beside(drag_kN))
        for evidence in (test.value for test in self.tests if test.value):
            yield _by_test(pile.shaft(sheet, check_id, _TESTED, evidence.drag_kN), evidence)
        yield from self._included(check_id)

    def _beside(self, drag_kN: float) -> Message | None:
        others = [
            message("case.method_drag", method=message(f"method.{r.method}"), drag=r.drag_kN)
            for r in self.comparison.result
            if r.method in (SP24, BETA)
        ]
        return message("case.drag_beside", drag=drag_kN, others=others) if others else None

    def _included(self, check_id: str) -> Iterator[Estimate]:
        for rival in self.comparison.result:
            if rival.method in self.included and check_id in rival.estimates:
                yield rival.estimates[check_id]


def _by_test(estimate: Estimate, evidence: Evidence) -> Estimate:
    case = message("case.by_test", test=evidence.trial.name, text=estimate.case)
    return replace(estimate, case=case)
