"""The checks of this document."""

from ..provenance import NIIOSP_1972
from ..results import Check

SINGLE_SETTLEMENT = "pile-downdrag.single_settlement"
GROUP_SETTLEMENT = "pile-downdrag.group_settlement"
GROUND_CAPACITY = "pile-downdrag.ground_capacity"
SHAFT_STRENGTH = "pile-downdrag.shaft_strength"
BUCKLING = "pile-downdrag.buckling"

CLAUSES = {
    SINGLE_SETTLEMENT: NIIOSP_1972.printed("3.5, (10)"),
    GROUP_SETTLEMENT: NIIOSP_1972.restored("3.10, (9)"),
    GROUND_CAPACITY: NIIOSP_1972.printed("4.1"),
    SHAFT_STRENGTH: NIIOSP_1972.printed("4.2, (17)"),
    BUCKLING: NIIOSP_1972.printed("4.4"),
}


def blank(check_id: str, element: str = "") -> Check:
    """A check with nothing computed yet."""
    return Check(check_id, element, CLAUSES[check_id])


def applying_to(*, single: bool, end_bearing: bool) -> list[str]:
    """A pile's checks, but for buckling, which depends on the soil."""
    ground = [] if end_bearing else [*[SINGLE_SETTLEMENT] * single, GROUND_CAPACITY]
    return [*ground, SHAFT_STRENGTH]
