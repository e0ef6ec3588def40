"""Each drawn span against the greatest that the wind allows."""

from dataclasses import dataclass, replace
from math import floor

from ...common.errors import OutOfScope
from ...common.messages import message
from ...common.progress import counted
from ..provenance import STN_CE_141 as STN
from ..results import Check, Estimate
from ..working import Sheet
from .blow_off import Blown, Lie, free_blow_off_m, longest_span_m
from .catalogue import CLAUSES, SPAN_LENGTH
from .wiring import Wiring


@dataclass(frozen=True, eq=False)
class SpanResult:
    check: Check
    longest_m: float | None
    blown: Blown  # in the regime that governs
    lies: tuple[Lie, Lie]  # under a wind to the right, and to the left


def span_results(wiring: Wiring) -> list[SpanResult]:
    """Equal spans are worked once."""
    known: dict[object, SpanResult] = {}
    found = []
    for n, span in enumerate(counted(wiring.route.spans)):
        staggers_m = wiring.staggers_m[n : n + 2]
        key = span.length_m, span.kappas_1m, staggers_m, *(option[:2] for option in wiring.winds[n])
        if key not in known:
            known[key] = _span_result(wiring, n)
        found.append(replace(known[key], check=replace(known[key].check, element=span.element)))
    return found


def _span_result(wiring: Wiring, n: int) -> SpanResult:
    span, (first_m, second_m) = wiring.route.spans[n], wiring.staggers_m[n : n + 2]
    lies = (
        Lie(-span.kappas_1m[0], -first_m, -second_m, span.straight),
        Lie(span.kappas_1m[1], first_m, second_m, span.straight),
    )
    options = [
        (blown.longest_m(lie), lie, regime, blown, messenger, stretch)
        for messenger, stretch, winds in wiring.winds[n]
        for regime, blown in winds.items()
        for lie in lies
    ]
    # The norm looks only at the wind towards a curve's centre.
    inwards = max(lies, key=lambda lie: lie.kappa_1m)
    by_norm = min((o for o in options if span.straight or o[1] is inwards), key=lambda o: o[0])
    worst = min(options, key=lambda option: option[0])
    shown = {"dynamic_method": by_norm} | ({"outward_wind": worst} if worst[0] < by_norm[0] else {})
    _, _, _, blown, messenger, stretch = worst
    sheet, estimates, limit = Sheet(stretch.tables), [], None
    sheet.constant("line.wire_mechanics_wind")
    limits = {"regime": [option[2] for option in options]}
    sheet.note("step.span_limits", STN.extension("appendix 1"), limits, l_m=[o[0] for o in options])
    try:
        for method, (_, lie, regime, in_regime, _, _) in shown.items():
            longest_m = longest_span_m(sheet, in_regime, lie)
            case = message("line.case_cap" if longest_m == blown.cap_m else f"regime.{regime}")
            estimates.append(Estimate(method, span.length_m, round(longest_m, 6), "m", case))
        nu = sheet.curve("line.correlation", l_m=span.length_m)
        free_blow_off_m(
            sheet,
            p_N_m=blown.p_k_N_m,
            l_m=span.length_m,
            K_kN=blown.K_kN,
            nu=nu,
            m=blown.m,
            xi=blown.xi,
        )
    except OutOfScope as beyond:
        limit = beyond.message
    least_m = min((estimate.capacity for estimate in estimates), default=None)
    advice = None
    if least_m is not None and span.length_m > least_m:
        advice = message("line.shorten_span", length=floor(least_m))
        advice = advice if least_m else message("line.stagger_too_large")
    check = Check(
        SPAN_LENGTH,
        span.element,
        CLAUSES[SPAN_LENGTH],
        tuple(estimates),
        limit=limit,
        steps=sheet.steps,
        basis=(*stretch.basis, messenger.working),
        advice=advice,
    )
    return SpanResult(check, least_m, blown, lies)
