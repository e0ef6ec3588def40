"""A pile under its loads: the demand and capacity that any method's drag leads to."""

from dataclasses import dataclass

from ...common.messages import Message, message
from ..results import Estimate
from ..working import Sheet
from .catalogue import BUCKLING, SHAFT_STRENGTH
from .drag import Drag
from .pile import Loads, Share
from .resistance import allowed_load_kN
from .seat import Seat
from .shaft import force_kN
from .soil import Lacking

METHOD = "niiosp"


@dataclass(frozen=True)
class Loaded:
    """A pile with no share is single."""

    seat: Seat
    share: Share | None
    loads: Loads

    @property
    def normative_kN(self) -> float:
        if self.loads.normative_kN is None:
            raise Lacking(*self.loads.missing)
        return self.loads.normative_kN

    @property
    def design_kN(self) -> float:
        if self.loads.design_kN is None:
            raise Lacking(*self.loads.missing)
        return self.loads.design_kN

    @property
    def settles_alone(self) -> bool:
        """Whether (10) applies."""
        return self.share is None and not self.seat.pile.end_bearing

    @property
    def shaft_checks(self) -> tuple[str, ...]:
        return (SHAFT_STRENGTH, BUCKLING) if self.seat.may_buckle else (SHAFT_STRENGTH,)

    def drag_kN(self, sheet: Sheet, drag: Drag) -> float:
        return drag.on_pile(sheet, self.seat.pile.section, self.share)

    def settlement(
        self, sheet: Sheet, method: str, *, resistance_kN: float, drag_kN: float
    ) -> Estimate:
        allowed_kN = allowed_load_kN(sheet, resistance_kN=resistance_kN, drag_kN=drag_kN)
        case = message("case.single_pile", drag=drag_kN, resistance=resistance_kN)
        return Estimate(method, self.normative_kN, allowed_kN, "kN", case)

    def shaft(
        self,
        sheet: Sheet,
        check_id: str,
        method: str,
        drag_kN: float,
        *,
        case: Message | None = None,
        sustained: bool = False,
    ) -> Estimate:
        """With `sustained`, the drag acts together with the long-term load alone."""
        long_kN = self.design_kN * self.loads.long_term_share
        design_kN = long_kN if sustained else self.design_kN
        demand_kN = force_kN(sheet, design_kN=design_kN, drag_kN=drag_kN)
        case = case or message("case.drag", drag=drag_kN)
        if check_id == SHAFT_STRENGTH:
            return Estimate(method, demand_kN, self.seat.shaft_capacity.result, "kN", case)
        column = self.seat.column.result
        reduced_kN = column.demand_kN(sheet, demand_kN, design_kN - long_kN)
        return Estimate(method, reduced_kN, column.capacity_kN, "kN", case)
