"""The same pile by other methods and other readings, and whether they change its verdict."""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass

from ...common.errors import OutOfScope
from ...common.messages import message
from ..provenance import NIIOSP_1972
from ..results import Check, Estimate, Status
from ..working import Sheet
from . import beta
from .catalogue import GROUND_CAPACITY, SHAFT_STRENGTH, SINGLE_SETTLEMENT
from .loaded import Loaded
from .soil import Lacking

SP24, BETA, TRUE_POINT = "sp24", "beta", "niiosp_true_point"
WITH_FILL, WITHOUT_FILL = "niiosp_with_fill", "niiosp_without_fill"


@dataclass(frozen=True, eq=False)
class Rival:
    method: str
    neutral_m: float
    drag_kN: float
    estimates: Mapping[str, Estimate]  # by the check that each stands beside

    @property
    def utilisation(self) -> float | None:
        return max((estimate.utilisation for estimate in self.estimates.values()), default=None)

    @property
    def fails(self) -> bool:
        return (self.utilisation or 0.0) > 1

    def clears(self, checks: Iterable[Check]) -> bool:
        """Whether it passes a pile that fails these checks."""
        covered = set(self.estimates)
        if self.method == SP24 and GROUND_CAPACITY in covered:
            covered.add(SINGLE_SETTLEMENT)  # its one condition on the ground replaces both
        failed = {check.id for check in checks if check.status is Status.FAIL}
        return bool(failed) and failed <= covered and not self.fails


def rivals_of(sheet: Sheet, pile: Loaded) -> Sequence[Rival]:
    """Those that have their inputs."""
    found = []
    for rival_of in (_other_reading, _true_point, _sp24, _beta):
        with suppress(Lacking, OutOfScope):
            found += rival_of(sheet, pile)
    for rival in found:
        results = {"P_neg_kN": rival.drag_kN}
        if strength := rival.estimates.get(SHAFT_STRENGTH):
            results["N_shaft_kN"] = strength.demand
        given = {"z_n_m": rival.neutral_m}
        sheet.note(f"method.{rival.method}", NIIOSP_1972.extension("4.2"), given, **results)
    return found


def _shaft(pile: Loaded, method: str, drag_kN: float) -> dict[str, Estimate]:
    """In the beta method drag and short-term load never act together, so the worse counts."""
    estimates, unseen = {}, pile.seat.site.ledger.scratch()
    for check_id in pile.shaft_checks:
        with suppress(Lacking, OutOfScope):
            estimates[check_id] = max(
                pile.shaft(unseen, check_id, method, drag_kN, sustained=method == BETA),
                pile.shaft(unseen, check_id, method, 0.0),
                key=lambda estimate: estimate.demand,
            )
    return estimates


def _other_reading(_: Sheet, pile: Loaded) -> list[Rival]:
    if not pile.seat.profile.fill_m:
        return []
    seat, unseen = pile.seat.other_reading, pile.seat.site.ledger.scratch()
    method = WITH_FILL if seat.profile.stress_includes_fill else WITHOUT_FILL
    drag_kN = pile.drag_kN(unseen, seat.drag.result)
    estimates = _shaft(pile, method, drag_kN)
    if pile.settles_alone:
        with suppress(Lacking, OutOfScope):
            estimates[SINGLE_SETTLEMENT] = pile.settlement(
                unseen, method, resistance_kN=seat.resistance.result.total_kN, drag_kN=drag_kN
            )
    return [Rival(method, seat.neutral.result.depth_m, drag_kN, estimates)]


def _true_point(_: Sheet, pile: Loaded) -> list[Rival]:
    neutral = pile.seat.neutral.result
    if neutral.true_m <= neutral.depth_m:
        return []
    drag_kN = pile.drag_kN(pile.seat.site.ledger.scratch(), pile.seat.true_drag.result)
    return [Rival(TRUE_POINT, neutral.true_m, drag_kN, _shaft(pile, TRUE_POINT, drag_kN))]


def _sp24(_: Sheet, pile: Loaded) -> list[Rival]:
    found = pile.seat.sp24_drag.result
    estimates = _shaft(pile, SP24, found.drag_kN)
    with suppress(Lacking, OutOfScope):
        allowed_kN = pile.seat.sp24_capacity.result.allowed_kN
        case = message("case.drag", drag=found.drag_kN)
        estimates[GROUND_CAPACITY] = Estimate(SP24, pile.design_kN, allowed_kN, "kN", case)
    return [Rival(SP24, found.neutral_m, found.drag_kN, estimates)]


def _beta(sheet: Sheet, pile: Loaded) -> list[Rival]:
    """It has no factor on the ground, so it speaks of it only if the forces cannot balance."""
    if not beta.is_asked_for(pile.seat.profile):
        return []
    ultimate = pile.seat.beta.result
    plane = beta.plane_of(sheet, ultimate, pile.normative_kN * pile.loads.long_term_share)
    estimates = _shaft(pile, BETA, plane.drag_kN)
    if pile.normative_kN > ultimate.total_kN:
        estimates[GROUND_CAPACITY] = Estimate(BETA, pile.normative_kN, ultimate.total_kN, "kN")
    return [Rival(BETA, plane.neutral_m, plane.drag_kN, estimates)]
