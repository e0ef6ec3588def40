"""The checks of this document, and which of them apply to a diaphragm."""

from collections.abc import Iterable

from ..provenance import SERIES_1_034, SNIP_LOADS
from ..results import Check
from .building import Diaphragm

STABILITY = "diaphragms.stability"
TOP_DRIFT = "diaphragms.top_drift"
STOREY_DRIFT = "diaphragms.storey_drift"
SECTION_STRENGTH = "diaphragms.section_strength"
VERTICAL_JOINT = "diaphragms.vertical_joint"
HORIZONTAL_JOINT = "diaphragms.horizontal_joint"
VENT_BLOCK = "diaphragms.vent_block_out_of_plane"

CLAUSES = {
    STABILITY: SERIES_1_034.restored("6.3-6.6"),
    TOP_DRIFT: SNIP_LOADS.unconfirmed("table 22"),
    STOREY_DRIFT: SNIP_LOADS.unconfirmed("table 22"),
    SECTION_STRENGTH: SERIES_1_034.printed("8.2, 8.3"),
    VERTICAL_JOINT: SERIES_1_034.restored("8.4"),
    HORIZONTAL_JOINT: SERIES_1_034.extension("8.5"),
    VENT_BLOCK: SERIES_1_034.printed("8.6"),
}


def blank(check_id: str, element: str) -> Check:
    """A check with nothing computed yet."""
    return Check(check_id, element, CLAUSES[check_id])


def blanks(building_id: str, diaphragms: Iterable[Diaphragm]) -> list[Check]:
    """Every check that applies, the building's stability first."""
    checks = [blank(check_id, building_id) for check_id in (STABILITY, TOP_DRIFT, STOREY_DRIFT)]
    for diaphragm in diaphragms:
        checks += [blank(check_id, diaphragm.id) for check_id in _applying_to(diaphragm)]
    return checks


def _applying_to(diaphragm: Diaphragm) -> list[str]:
    shapes = [piece.shape for piece in diaphragm.pieces]
    applying = [SECTION_STRENGTH]
    if diaphragm.makeup and diaphragm.makeup.precast:
        if any(s.columns or len({segment.element for segment in s.segments}) > 1 for s in shapes):
            applying.append(VERTICAL_JOINT)
        applying.append(HORIZONTAL_JOINT)
    if any(wall.vent_block for shape in shapes for wall in shape.walls):
        applying.append(VENT_BLOCK)
    return applying
