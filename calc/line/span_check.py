"""Each drawn span against the greatest that the wind allows."""

from dataclasses import dataclass, replace
from math import floor

from ...common.errors import OutOfScope
from ...common.messages import Message, message
from ...common.progress import counted
from ..provenance import STN_CE_141 as STN
from ..results import Check, Estimate
from ..working import Sheet
from .blow_off import Blown, Lie, free_blow_off_m, longest_span_m
from .catalogue import CLAUSES, SPAN_LENGTH
from .forces import Regime
from .stretch import Stretch
from .stringing import Stringing
from .wiring import Wiring, blown_in


@dataclass(frozen=True, eq=False)
class SpanResult:
    check: Check
    longest_m: float | None
    blown: Blown  # in the regime that governs
    lies: tuple[Lie, Lie]  # under a wind to the right, and to the left


@dataclass(frozen=True, eq=False)
class _Trial:
    """One wind on one span."""

    longest_m: float
    lie: Lie
    regime: Regime
    blown: Blown
    messenger: Stringing
    stretch: Stretch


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
    trials = [
        _Trial(blown.longest_m(lie), lie, regime, blown, messenger, stretch)
        for messenger, stretch, winds in wiring.winds[n]
        for regime, blown in winds.items()
        for lie in lies
    ]
    trials_by_length = sorted(trials, key=lambda trial: trial.longest_m)
    # The norm looks only at the wind towards a curve's centre.
    inwards, worst = max(lies, key=lambda lie: lie.kappa_1m), trials_by_length[0]
    by_norm = next(trial for trial in trials_by_length if span.straight or trial.lie is inwards)
    sheet = Sheet(worst.stretch.tables)
    regimes, limits_m = [t.regime for t in trials], [t.longest_m for t in trials]
    sheet.note("step.span_limits", STN.extension("appendix 1"), {"regime": regimes}, l_m=limits_m)
    basis = (*worst.stretch.basis, worst.messenger.working)
    check = Check(SPAN_LENGTH, span.element, CLAUSES[SPAN_LENGTH], basis=basis)
    try:
        estimates = [_estimate(sheet, "dynamic_method", by_norm, span.length_m)]
        if worst.longest_m < by_norm.longest_m:
            estimates.append(_estimate(sheet, "outward_wind", worst, span.length_m))
    except OutOfScope as beyond:
        capped = Estimate(
            "dynamic_method", span.length_m, worst.blown.cap_m, "m", message("line.case_cap")
        )
        return SpanResult(
            replace(check, estimates=(capped,), limit=beyond.message), None, worst.blown, lies
        )
    blown, least_m = worst.blown, min(estimate.capacity for estimate in estimates)
    gusts = {"nu": sheet.curve("line.correlation", l_m=span.length_m), "m": blown.m, "xi": blown.xi}
    free_blow_off_m(sheet, p_N_m=blown.p_k_N_m, l_m=span.length_m, K_kN=blown.K_kN, **gusts)
    advice = _advice(least_m) if span.length_m > least_m else None
    check = replace(check, estimates=tuple(estimates), steps=sheet.steps, advice=advice)
    return SpanResult(check, least_m, blown, lies)


def _estimate(sheet: Sheet, method: str, trial: _Trial, length_m: float) -> Estimate:
    blown_in(sheet, trial.messenger, trial.stretch, trial.regime)
    longest_m = longest_span_m(sheet, trial.blown, trial.lie)
    case = message("line.case_cap" if longest_m == trial.blown.cap_m else f"regime.{trial.regime}")
    return Estimate(method, length_m, round(longest_m, 6), "m", case)


def _advice(longest_m: float) -> Message:
    if not longest_m:
        return message("line.stagger_too_large")
    return message("line.shorten_span", length=floor(longest_m))
