"""The settlement check of a group that has friction piles (3.10-3.12)."""

from collections.abc import Iterator
from dataclasses import dataclass

from ...common.messages import message
from ..provenance import NIIOSP_1972
from ..results import Check, Estimate, withheld
from ..working import Sheet, formula
from .catalogue import GROUP_SETTLEMENT
from .footing import Block, Settlement, Spread, piles_weight_kN, settlement_of
from .grid import Grid, moduli_of
from .loaded import METHOD
from .neutral import limit_mm
from .seat import Seat
from .soil import Lacking
from .stages import Stage


@formula(NIIOSP_1972.extension("3.10"), "S_total_mm")
def group_settlement(*, S_mm: float, S_toe_mm: float) -> float:
    """The ground under the toes may still be settling under the fill."""
    return S_mm + S_toe_mm


@dataclass(frozen=True)
class Group:
    """Where its piles differ in length or borehole, the whole block is tried at each `seat`."""

    seats: tuple[Seat, ...]
    plan: Grid | Spread
    perimeter_m: float
    piles_area_m2: float
    normative_kN: float | None
    missing: tuple[str, ...] = ()


@dataclass(frozen=True)
class Footing:
    drag_kN: float
    found: Settlement
    total_mm: float


@dataclass(frozen=True, eq=False)
class GroupAssessment:
    check: Check
    footing: Footing | None  # the one that settles most


def assess_group(group: Group, element: str) -> GroupAssessment:
    ledger, programme = group.seats[0].site.ledger, group.seats[0].site.programme
    stages = [_footing(group, seat, element) for seat in group.seats]
    footings = [stage.value for stage in stages if stage.value]

    def estimates(sheet: Sheet) -> Iterator[Estimate]:
        if isinstance(group.plan, Grid):
            moduli_of(sheet, group.plan)
        neutrals = (seat.neutral.value for seat in group.seats)
        yield from (neutral.overrun for neutral in neutrals if neutral and neutral.overrun)
        for footing in footings:
            A_m, B_m = footing.found.length_m, footing.found.width_m
            case = message("case.equivalent_footing", drag=footing.drag_kN, length=A_m, width=B_m)
            yield Estimate(METHOD, footing.total_mm, limit_mm(programme), "mm", case)

    needs = [stage for s in group.seats for stage in (s.site.ground, s.neutral, s.drag)]
    check = ledger.check(GROUP_SETTLEMENT, estimates, (*needs, *stages), missing=group.missing)
    if not all(footing.found.whole for footing in footings):
        (check,) = withheld([check], limit=message("piles.shallow_profile"))
    worst = max(footings, key=lambda footing: footing.total_mm, default=None)
    return GroupAssessment(check, worst)


def _footing(group: Group, seat: Seat, element: str) -> Stage[Footing]:
    def compute(sheet: Sheet) -> Footing:
        site, toe_m = seat.site, seat.pile.toe_m
        drag_kN = seat.drag.result.on_group(sheet, group.perimeter_m)
        if group.normative_kN is None:
            raise Lacking(*group.missing)
        block = Block(
            plan=group.plan,
            toe_m=toe_m,
            true_neutral_m=seat.neutral.result.true_m,
            piles_area_m2=group.piles_area_m2,
            load_kN=group.normative_kN,
            weight_kN=piles_weight_kN(sheet, site.profile, group.piles_area_m2, toe_m),
            drag_kN=drag_kN,
        )
        found = settlement_of(sheet, site.profile, block)
        toe_mm = float(site.ground.result.remaining_mm(toe_m, site.programme.start_years))
        total_mm = sheet.run(group_settlement, S_mm=found.settlement_mm, S_toe_mm=toe_mm)
        return Footing(drag_kN, found, total_mm)

    return seat.site.ledger.stage("working.equivalent_footing", element, compute)
