"""Anchor sections for a route, each as long as the drift of its tension allows."""

from dataclasses import replace

from ...common.errors import OutOfScope
from ..working import Draft
from .route import Anchoring
from .section_check import bays_between, deviation_pct, drifts
from .wiring import Wiring

_OVERLAP = 3  # spans
_MARGIN = 0.97  # a semi-compensated messenger is strung anew for each section


def anchorings(wiring: Wiring) -> dict[int, Anchoring]:
    """By hold. Only a cantilever mast anchors, so a section runs on past crossings."""
    route = wiring.route
    found: dict[int, Anchoring] = {}
    last, tables = len(route.spans), route.holds[0].stretch.tables
    half_m = tables["line.longest_section"].value / 2
    whole = replace(wiring.sections[0], first=0, last=last)
    wires = list(drifts(Draft(tables), wiring, whole, wiring.messengers[0]))

    def holds_tension(fixed: int, end: int) -> bool:
        if sum(span.length_m for span in route.spans[min(fixed, end) : max(fixed, end)]) > half_m:
            return False
        try:
            return all(
                deviation_pct(Draft(tables), drift, bays_between(wiring, role, fixed, end))
                <= _MARGIN * tables["line.tension_deviation"].entry(role)
                for role, drift in wires
            )
        except OutOfScope:
            return False

    def furthest(start: int, least: int, *, outwards: bool) -> int:
        reach = least
        while reach < last and holds_tension(
            *((start, reach + 1) if outwards else (reach + 1, start))
        ):
            reach += 1
        able = (n for n in range(reach, least - 1, -1) if _may_anchor(wiring, n, outwards))
        return min(next(able, reach), last)

    first = 0
    while True:
        mid = furthest(first, first + (_OVERLAP + 1 if first else 1), outwards=False)
        if mid == last:
            mid = max((first + last) // 2, first + _OVERLAP + 1 if first else 1)
        end = furthest(mid, mid + _OVERLAP + 1, outwards=True) if mid < last else last
        found |= {mid: "mid", first: "anchor", end: "anchor"}
        if end == last:
            return found
        first = end - _OVERLAP


def _may_anchor(wiring: Wiring, n: int, ends_section: bool) -> bool:
    holds = wiring.route.holds
    if n >= len(holds) - 1:
        return True
    return all(holds[k].arm_m for k in ((n, n - _OVERLAP) if ends_section else (n,)))
