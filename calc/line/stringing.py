"""How tight each wire is strung, and so its tension and sag in any state (3.3-3.15)."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial

from ...common.messages import message
from ...common.types import Point
from ..provenance import STN_CE_141 as STN
from ..results import Check, Estimate
from ..working import Sheet, Working
from .catalogue import CLAUSES, WIRE_TENSION
from .climate import no_sag_degC
from .forces import LIMIT_STATES, REGIMES, LimitState, Regime
from .hanging import PerMetre, resultant_load
from .model import Tension
from .state import (
    Cable,
    SemiCompensated,
    State,
    equivalent_span_m,
    governing_regime,
    regime_by_the_norm,
)
from .stretch import Stretch
from .wires import Lacking, Wire, allowed_kN, allowed_nominal_kN, note_lifetime

States = Mapping[Regime, State]


@dataclass(frozen=True, eq=False)
class Stringing:
    """One wire between two anchors. It is strung for the hardest climate that it passes through."""

    wire: Wire
    spans_m: tuple[float, float]  # the equivalent and the longest; zeros if compensated
    level_kN: float  # of a messenger: when the contact wires hang level
    tensions: Mapping[Stretch, Tension]
    at: Callable[[float], tuple[float, float, float]]  # by temperature: kN, and both spans' sags
    check: Check
    working: Working
    contact_sag_m: Callable[[float], float] = lambda _: 0.0  # by temperature


def loaded_states(
    sheet: Sheet, load: PerMetre, *, t_min_degC: float, points: tuple[Point, ...] = ()
) -> States:
    """The three regimes of wire mechanics: normative ice, and the mean wind with its factor."""
    factor = sheet.constant("line.wire_mechanics_wind")
    t_degC, g_N_m = sheet.constant("line.loaded_temperature"), load.weight_N_m
    iced_N_m = sheet.run(
        resultant_load.named("q_ice_N_m"),
        g_N_m=g_N_m + load.ice_N_m,
        p_N_m=factor * load.iced_wind_N_m,
    )
    blown = resultant_load.named("q_wind_N_m")
    return {
        "ice": State(t_degC, iced_N_m, points),
        "wind": State(t_degC, sheet.run(blown, g_N_m=g_N_m, p_N_m=factor * load.wind_N_m), points),
        "tmin": State(t_min_degC, g_N_m, points),
    }


def compensated(stretches: Sequence[Stretch], name: str, element: str) -> Stringing:
    catenary, sheet = stretches[0].catenary, Sheet(stretches[0].tables)
    nominal_kN, wire = catenary.messenger_kN, catenary.messenger
    check = Check(WIRE_TENSION, element, CLAUSES[WIRE_TENSION])
    try:
        limit_kN = allowed_nominal_kN(sheet, wire)
        nominal_kN = nominal_kN or limit_kN
        case = message("line.case_nominal", wire=wire.mark)
        check = replace(check, estimates=(Estimate("nominal", nominal_kN, limit_kN, "kN", case),))
    except Lacking as lacking:
        if nominal_kN is None:
            raise Lacking("line.catenary.messenger_tension_kN") from lacking
        check = replace(check, missing=lacking.keys)
    tensions = dict.fromkeys(stretches, Tension(nominal_kN))
    working = Working(name, "working.stringing", element, sheet.steps)
    check = replace(check, steps=sheet.steps)
    return Stringing(
        wire, (0, 0), nominal_kN, tensions, lambda _: (nominal_kN, 0, 0), check, working
    )


def semi_compensated(
    stretches: Sequence[Stretch], spans_m: Sequence[float], name: str, element: str
) -> Stringing:
    first, sheet = stretches[0], Sheet(stretches[0].tables)
    catenary, air, g_N_m = first.catenary, first.climate, first.messenger.load.weight_N_m
    level_degC = no_sag_degC(
        sheet,
        t_min_degC=air.t_min_degC,
        t_max_degC=air.t_max_degC,
        t_annual_degC=air.t_annual_degC,
        wires=catenary.contact_wires,
    )
    span_m, elastic = equivalent_span_m(sheet, spans_m), catenary.messenger.elastic(sheet)
    model = SemiCompensated(
        span_m, *elastic, catenary.first_dropper_m, first.K_kN, g_N_m, level_degC
    )
    limits = _limits(sheet, catenary.messenger, {s: s.messenger.load for s in stretches})
    most_kN = float("inf")
    for states, allowed in limits.values():
        levels_kN = [model.no_sag_tension_kN(states[r], allowed[r]) for r in REGIMES]
        given = {"regime": REGIMES, "K_kN": model.K_kN, "e_m": model.first_dropper_m}
        sheet.note("step.no_sag_tensions", STN.restored("3.11"), given, T_0_kN=levels_kN)
        most_kN = min(most_kN, *levels_kN)
    T_0_kN = catenary.messenger_kN or most_kN

    def tension_kN(state: State) -> float:
        return model.tension_kN(T_0_kN, state)

    def sags_m(of: SemiCompensated, t_degC: float) -> tuple[float, float]:
        return of.sags_m(T_0_kN, State(t_degC, g_N_m), tension_kN(State(t_degC, g_N_m)))

    def at(t_degC: float) -> tuple[float, float, float]:
        longest_m = sags_m(replace(model, span_m=max(spans_m)), t_degC)[0]
        return tension_kN(State(t_degC, g_N_m)), sags_m(model, t_degC)[0], longest_m

    check = _check(sheet, catenary.messenger, limits, tension_kN, element)
    return Stringing(
        catenary.messenger,
        (span_m, max(spans_m)),
        T_0_kN,
        {s: _tensions(s, s.messenger.load, limits[s][0], tension_kN, 1) for s in stretches},
        at,
        check,
        Working(name, "working.stringing", element, sheet.steps),
        lambda t_degC: sags_m(model, t_degC)[1],
    )


def feeder(
    stretches: Sequence[Stretch], number: int, spans_m: Sequence[float], name: str, element: str
) -> Stringing:
    first, sheet = stretches[0], Sheet(stretches[0].tables)
    given, loads = first.catenary.feeders[number], {s: s.feeders[number].load for s in stretches}
    cable = Cable(equivalent_span_m(sheet, spans_m), *given.wire.elastic(sheet))

    def bare(span_m: float, t_degC: float) -> State:
        points = tuple((share * span_m, load_N) for share, load_N in given.point_loads)
        return State(t_degC, loads[first].weight_N_m, points)

    limits, constants = _limits(sheet, given.wire, loads, bare(cable.span_m, 0).points), []
    for stretch, (states, allowed) in limits.items():
        regime_by_the_norm(sheet, cable, states, allowed)
        regime, constant = governing_regime(cable, states, allowed)
        every = [1e6 * cable.constant(states[r], allowed[r]) for r in REGIMES]
        shown = {"regime": REGIMES}
        sheet.note("step.stringing_constants", STN.restored("3.6, (3.8)"), shown, C_ppm=every)
        note_lifetime(sheet, given.wire, regime, stretch.climate.ice_region, allowed[regime])
        constants.append(constant)
    strung = max(constants)
    if given.tension_kN:
        strung = cable.constant(bare(cable.span_m, first.climate.t_annual_degC), given.tension_kN)

    def tension_kN(state: State) -> float:
        return cable.tension_kN(strung, state)

    def at(t_degC: float) -> tuple[float, float, float]:
        H_kN, longest = tension_kN(bare(cable.span_m, t_degC)), replace(cable, span_m=max(spans_m))
        equivalent_m, longest_m = (c.sag_m(bare(c.span_m, t_degC), H_kN) for c in (cable, longest))
        return H_kN, equivalent_m, longest_m

    def unbalanced_kN(states: States, span_m: float, shift_m: float) -> float:
        own, points = replace(cable, span_m=span_m), bare(span_m, 0).points
        return given.count * max(
            own.unbalanced_kN(replace(state, points=points), tension_kN(state), shift_m)
            for state in states.values()
        )

    check = _check(sheet, given.wire, limits, tension_kN, element)
    tensions = {
        stretch: replace(
            _tensions(stretch, loads[stretch], states, tension_kN, given.count),
            unbalanced_kN=partial(unbalanced_kN, states),
        )
        for stretch, (states, _) in limits.items()
    }
    working = Working(name, "working.stringing", element, sheet.steps)
    return Stringing(given.wire, (cable.span_m, max(spans_m)), 0.0, tensions, at, check, working)


Limits = Mapping[Stretch, tuple[States, Mapping[Regime, float]]]


def _limits(
    sheet: Sheet, wire: Wire, loads: Mapping[Stretch, PerMetre], points: tuple[Point, ...] = ()
) -> Limits:
    return {
        stretch: (
            loaded_states(sheet, load, t_min_degC=stretch.climate.t_min_degC, points=points),
            {r: allowed_kN(sheet, wire, r, stretch.climate.ice_region) for r in REGIMES},
        )
        for stretch, load in loads.items()
    }


def _check(
    sheet: Sheet, wire: Wire, limits: Limits, tension_kN: Callable[[State], float], element: str
) -> Check:
    estimates = []
    for states, allowed in limits.values():
        # A wire that is strung to its limit must not fail by the solver's last digit.
        found_kN = [round(tension_kN(states[regime]), 6) for regime in REGIMES]
        given = {"regime": REGIMES, "t_degC": [states[regime].t_degC for regime in REGIMES]}
        sheet.note("step.regime_tensions", STN.restored("(3.8)"), given, H_kN=found_kN)
        for regime, H_kN in zip(REGIMES, found_kN, strict=True):
            case = message("line.case_wire", wire=wire.mark, regime=message(f"regime.{regime}"))
            estimates.append(
                Estimate("state_equation", H_kN, round(allowed[regime], 6), "kN", case)
            )
    worst = max(estimates, key=lambda estimate: estimate.utilisation)
    basis = tuple(dict.fromkeys(working for stretch in limits for working in stretch.basis))
    return Check(
        WIRE_TENSION, element, CLAUSES[WIRE_TENSION], (worst,), steps=sheet.steps, basis=basis
    )


def _tensions(
    stretch: Stretch,
    load: PerMetre,
    states: States,
    tension_kN: Callable[[State], float],
    count: int,
) -> Tension:
    """For the supports: 2.10 puts each limit state's factored wind and ice into the equation."""
    cold = states["tmin"]
    cases: dict[tuple[Regime, LimitState], float] = {}
    for limit_state in LIMIT_STATES:
        factors, factored = stretch.rules.factors[limit_state], dict(states)
        if limit_state != "normative":
            iced_N_m = resultant_load(
                g_N_m=load.weight_N_m + factors.wire_ice * load.ice_N_m,
                p_N_m=factors.iced_wire_wind * load.iced_wind_N_m,
            )
            blown_N_m = resultant_load(
                g_N_m=load.weight_N_m, p_N_m=factors.wire_wind * load.wind_N_m
            )
            factored["ice"] = replace(states["ice"], q_N_m=iced_N_m)
            factored["wind"] = replace(states["wind"], q_N_m=blown_N_m)
        cases |= {(r, limit_state): count * tension_kN(factored[r]) for r in REGIMES}
    annual_kN, erection_kN = (
        count * tension_kN(replace(cold, t_degC=t_degC))
        for t_degC in (
            stretch.climate.t_annual_degC,
            stretch.tables["line.erection"].value["temperature_degC"],
        )
    )
    return Tension(annual_kN, cases, erection_kN)
