"""The checks of this document."""

from ..provenance import SERIES_1_020
from ..results import Check

GIRDER_CAPACITY = "girder-loads.capacity"
STABILITY = "braced-frames.stability"
PANEL_COUNT = "braced-frames.panel_count"
EDGE_DISTANCE = "braced-frames.edge_distance"
EDGE_DRIFT = "braced-frames.edge_drift"
PANEL_CAPACITY = "braced-frames.capacity"
UPLIFT = "braced-frames.uplift"
DRIFT = "braced-frames.drift"
FOUNDATION_FACTOR = "braced-frames.foundation_factor"
BASE_CONTACT = "braced-frames.base_contact"
OPENINGS = "floor-discs.openings"
CHORDS = "floor-discs.chords"
JOINT_SHEAR = "floor-discs.joint_shear"
ERECTION = "floor-discs.erection"
ERECTION_STOREYS = "floor-discs.erection_storeys"

CLAUSES = {
    GIRDER_CAPACITY: SERIES_1_020.printed("2.1, part 01"),
    STABILITY: SERIES_1_020.restored("3.1.3, (4.2), part 02"),
    PANEL_COUNT: SERIES_1_020.printed("1.3, part 02"),
    EDGE_DISTANCE: SERIES_1_020.printed("1.5, part 02"),
    EDGE_DRIFT: SERIES_1_020.printed("4.2.3, part 02"),
    PANEL_CAPACITY: SERIES_1_020.printed("3.2.1, 4.2.1, part 02"),
    UPLIFT: SERIES_1_020.restored("(3.9), part 02"),
    DRIFT: SERIES_1_020.printed("3.2.4, part 02"),
    FOUNDATION_FACTOR: SERIES_1_020.printed("3.1.6, part 02"),
    BASE_CONTACT: SERIES_1_020.printed("3.3.3, part 02"),
    OPENINGS: SERIES_1_020.printed("2, part 03"),
    CHORDS: SERIES_1_020.restored("5, part 03"),
    JOINT_SHEAR: SERIES_1_020.restored("5, part 03"),
    ERECTION: SERIES_1_020.restored("1, part 04"),
    ERECTION_STOREYS: SERIES_1_020.printed("part 04"),
}
_RULES = (PANEL_COUNT, EDGE_DISTANCE, OPENINGS, ERECTION_STOREYS)


def blank(check_id: str, element: str) -> Check:
    """A check with nothing computed yet."""
    return Check(check_id, element, CLAUSES[check_id], rule=check_id in _RULES)
