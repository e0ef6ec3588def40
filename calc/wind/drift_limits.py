"""Limits of horizontal movement: SNiP 2.01.07-85 table 22, and SP 20.13330.2016 table D.4."""

from typing import Literal

from ..provenance import SNIP_LOADS
from ..working import Sheet, formula

Fixing = Literal["rigid", "brittle", "yielding"]


@formula(SNIP_LOADS.restored("table 22"), "f_u_mm")
def drift_limit(*, h_m: float, n: float) -> float:
    return 1000 * h_m / n


def top_limit_mm(sheet: Sheet, *, height_m: float, storeys: int, fixing: Fixing) -> float:
    if storeys == 1:
        return storey_limit_mm(sheet, height_m=height_m, storeys=storeys, fixing=fixing)
    return sheet.run(drift_limit, h_m=height_m, n=sheet.constant("wind.top_drift_ratio"))


def storey_limit_mm(sheet: Sheet, *, height_m: float, storeys: int, fixing: Fixing) -> float:
    if storeys == 1 and fixing == "yielding":
        ratio = sheet.curve("wind.hall_drift_ratio", h_m=height_m)
    else:
        ratio = sheet.constant("wind.storey_drift_ratio", fixing)
    return sheet.run(drift_limit, h_m=height_m, n=ratio)
