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
    GIRDER_CAPACITY: SERIES_1_020.printed("01: 2.1"),
    STABILITY: SERIES_1_020.restored("02: 3.1.3, (4.2)"),
    PANEL_COUNT: SERIES_1_020.printed("02: 1.3"),
    EDGE_DISTANCE: SERIES_1_020.printed("02: 1.5"),
    EDGE_DRIFT: SERIES_1_020.printed("02: 4.2.3"),
    PANEL_CAPACITY: SERIES_1_020.printed("02: 3.2.1, 4.2.1"),
    UPLIFT: SERIES_1_020.restored("02: (3.9)"),
    DRIFT: SERIES_1_020.printed("02: 3.2.4"),
    FOUNDATION_FACTOR: SERIES_1_020.printed("02: 3.1.6"),
    BASE_CONTACT: SERIES_1_020.printed("02: 3.3.3"),
    OPENINGS: SERIES_1_020.printed("03: 2"),
    CHORDS: SERIES_1_020.restored("03: 5"),
    JOINT_SHEAR: SERIES_1_020.restored("03: 5"),
    ERECTION: SERIES_1_020.restored("04: 1"),
    ERECTION_STOREYS: SERIES_1_020.printed("04"),
}


def blank(check_id: str, element: str) -> Check:
    """A check with nothing computed yet."""
    return Check(check_id, element, CLAUSES[check_id])
