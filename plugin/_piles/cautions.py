"""Where another method would change a verdict, and where the method's premises are in doubt."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

from ...calc.piles.comparison import BETA, SP24
from ...calc.piles.consolidation import settles
from ...calc.piles.seat import Seat
from ...calc.piles.soil import Lacking, Profile
from ...common.messages import Finding, info, message, warning
from .assessing import Assessor, Checked
from .findings import about, sorted_by
from .inputs import Given

Caution = tuple[str, tuple[tuple[str, object], ...]]  # a label, and its values but for the piles
_LEAST_EMBEDMENT_M = 0.5
_FEWEST_TESTS = 2
_COMPARISONS = {
    "working.sp24_drag": SP24,
    "working.sp24_capacity": SP24,
    "working.beta_method": BETA,
}


def about_method(assessor: Assessor, piles: Sequence[Checked]) -> Iterator[Finding]:
    yield from _verdicts(piles, assessor.keys.verdict_includes)
    yield from dict.fromkeys(_obstacles(assessor))
    for profile in assessor.sites:
        yield from _about_soil(profile)
    cautions: dict[Caution, list[Given]] = {}
    for seat, held in sorted_by(piles, lambda pile: pile.found.pile.seat if pile.found else None):
        for caution in _about_seat(seat):
            cautions.setdefault(caution, []).extend(held)
    for (key, values), held in cautions.items():
        yield from about(warning, key, held, **dict(values))
    yield from _about_tests(assessor, piles)


def _verdicts(piles: Sequence[Checked], included: Sequence[str]) -> Iterator[Finding]:
    stricter: dict[str, list[tuple[float, Given]]] = {}
    milder: dict[str, list[Given]] = {}
    for pile in piles:
        for rival in pile.found.rivals if pile.found else ():
            if rival.fails and pile.found and not pile.found.fails:
                stricter.setdefault(rival.method, []).append((rival.utilisation or 0.0, pile.given))
            elif (
                rival.method in (SP24, BETA)
                and rival.method not in included
                and rival.clears(pile.checks)
            ):
                milder.setdefault(rival.method, []).append(pile.given)
    for method, failing in stricter.items():
        name, worst = message(f"method.{method}"), max(used for used, _ in failing)
        shown = "∞" if worst == math.inf else math.ceil(100 * worst) / 100
        held = (given for _, given in failing)
        yield from about(warning, "piles.other_method_fails", held, method=name, utilisation=shown)
    for method, cleared in milder.items():
        yield from about(
            warning, "piles.other_method_passes", cleared, method=message(f"method.{method}")
        )


def _obstacles(assessor: Assessor) -> Iterator[Finding]:
    """A check names only the key, and a comparison that is left out has no check to say why."""
    for label, obstacle in assessor.ledger.obstacles:
        cause = obstacle.remark if isinstance(obstacle, Lacking) else obstacle.message
        if method := _COMPARISONS.get(label):
            if cause:
                yield warning(
                    "piles.no_comparison", method=message(f"method.{method}"), cause=cause
                )
        elif label == "working.field_test" and cause:
            yield warning("piles.test_unusable", cause=cause)
        elif isinstance(obstacle, Lacking) and cause:
            yield Finding("warning", cause)


def _about_soil(profile: Profile) -> Iterator[Finding]:
    if not (profile.readings or profile.fill_m or profile.surface_load_kPa):
        yield warning("piles.nothing_settles")
    for layer in profile.layers:
        # A compressible layer is asked for its cv, so these only hint at settling.
        hinted = not layer.is_compressible and (layer.compressibility_1MPa or layer.drainage)
        if hinted and not (profile.readings or settles(profile, layer)):
            yield warning("piles.soft_but_still", layer=layer.where)
    for upper, lower in pairwise(profile.layers):
        if upper.cv_m2_year and lower.cv_m2_year:
            yield warning("piles.no_drain_between", upper=upper.where, lower=lower.title)


def _about_seat(seat: Seat) -> Iterator[Caution]:
    pile, ground = seat.pile, seat.site.ground.value
    layer = seat.profile.layer_at(pile.toe_m)
    if layer.soil != "rock" and round(pile.toe_m - layer.top_m, 6) < _LEAST_EMBEDMENT_M:
        yield "piles.shallow_toe", (("layer", layer.title),)
    if pile.end_bearing and not layer.is_hard:
        yield "piles.soft_end", (("layer", layer.title),)
    start_years = seat.site.programme.start_years
    if ground and (left_mm := round(float(ground.remaining_mm(pile.toe_m, start_years)))):
        yield "piles.settling_toe", (("settlement", left_mm),)
    if pile.enlargement:
        yield "piles.enlarged", ()
    if pile.material.capacity_kN and (length_m := seat.buckling_length.value):
        yield "piles.capacity_with_buckling", (("length", length_m),)


def _about_tests(assessor: Assessor, piles: Sequence[Checked]) -> Iterator[Finding]:
    if 0 < len(assessor.trials) < _FEWEST_TESTS:
        yield warning("piles.one_test")
    for trial, stage in assessor.trials.items():
        alike = [pile.given for pile in piles if pile.is_like(trial)]
        yield from about(info, "piles.test_counts", alike, test=trial.name)
        if not alike:
            yield info("piles.test_unused", test=trial.name)
        if not trial.keeps_schedule:
            yield warning("piles.test_schedule", test=trial.name)
        if evidence := stage.value:
            if evidence.curves and not evidence.resistance:
                yield warning("piles.test_too_short", test=trial.name)
            if evidence.drag_kN > evidence.pulled_kN:
                drag_kN, pulled_kN = evidence.drag_kN, evidence.pulled_kN
                yield warning(
                    "piles.nomogram_larger", test=trial.name, drag=drag_kN, pulled=pulled_kN
                )
