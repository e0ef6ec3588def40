"""What would mend a failure, where the method can put a figure on it."""

import math
from dataclasses import replace

from ...common.messages import message
from ..results import Check, Status
from . import catalogue


def advised(check: Check) -> Check:
    """Stability and drift go with stiffness, and a plane wall's with its length cubed."""
    worst = check.governing
    if worst is None or check.status is not Status.FAIL or check.utilisation is None:
        return check
    if check.id in (catalogue.STABILITY, catalogue.TOP_DRIFT, catalogue.STOREY_DRIFT):
        times = math.ceil(check.utilisation * 100) / 100
        longer_pct = math.ceil(100 * (times ** (1 / 3) - 1))
        return replace(check, advice=message("advice.stiffer", times=times, longer=longer_pct))
    if check.id == catalogue.VERTICAL_JOINT:
        return replace(check, advice=message("advice.connectors", force=math.ceil(worst.demand)))
    if check.id == catalogue.HORIZONTAL_JOINT:
        lacking_kN = math.ceil(worst.demand - worst.capacity)
        return replace(check, advice=message("advice.keys", force=lacking_kN))
    return check
