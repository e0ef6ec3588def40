"""The moments that a cantilever mast has to take at its base, before its type is known."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from math import hypot

from ...common.errors import OutOfScope
from ...common.messages import Message, message
from ..provenance import STN_CE_141 as STN
from ..units import GRAVITY_M_S2
from ..working import Sheet, Step
from .accidents import FALL_TABLES, break_moments_kNm, fall_moment_kNm, feeder_break_moment
from .catalogue import EARTHQUAKE, MAST_FALL, WIRE_BREAK
from .earthquake import Pole, shaken
from .forces import REGIMES, TOWARDS_FIELD, TOWARDS_TRACK, LimitState, LoadCase, Regime, resultant
from .loading import Loading
from .stretch import Stretch
from .wires import Lacking

_STATES: tuple[LimitState, ...] = ("strength", "normative", "crack")
_WAYS = (TOWARDS_TRACK, TOWARDS_FIELD)
SEISMIC_FROM = 8


@dataclass(frozen=True)
class Curve:
    """The track at a mast."""

    radius_m: float
    inwards: int  # the sign of y towards its centre
    span_m: float  # the longer of the two


@dataclass(frozen=True)
class Quake:
    intensity: int
    pole: Pole | None  # None while the `missing` keys are
    missing: tuple[str, ...] = ()


@dataclass(frozen=True)
class Demand:
    """A moment, and how many times a pole's design moment may be taken against it."""

    moment_kNm: float | None = None
    case: Message | None = None
    reserve: float = 1.0
    steps: tuple[Step, ...] = ()
    limit: Message | None = None
    missing: tuple[str, ...] = ()
    added_kNm: float | None = None  # by an earthquake
    along_kNm: float = 0.0  # by one along the track


@dataclass(frozen=True, eq=False)
class Demands:
    to_track_kNm: float  # the design extremes, signed
    to_field_kNm: float
    shear_kN: float  # the largest design values, across the track and down
    axial_kN: float
    basic: Mapping[LimitState, Demand]
    special: Mapping[str, Demand]  # by check id

    @property
    def least_pole_kNm(self) -> float:
        needs = ((demand.moment_kNm or 0.0) / demand.reserve for demand in self.special.values())
        return max(needs, default=0.0)

    @property
    def quake_kNm(self) -> float | None:
        """What an earthquake adds at the datum; None if that is not known."""
        return self.special[EARTHQUAKE].added_kNm if EARTHQUAKE in self.special else 0.0

    @property
    def quake_along_kNm(self) -> float:
        return self.special[EARTHQUAKE].along_kNm if EARTHQUAKE in self.special else 0.0


def demands_on(
    loading: Loading, stretch: Stretch, curve: Curve | None, quake: Quake | None
) -> Demands:
    cases = {state: loading.cases(state) for state in _STATES}
    cases["strength"] += [loading.erection(way) for way in _WAYS]
    totals = {state: [case.total() for case in cases[state]] for state in cases}
    moments_kNm = {state: [total.M_across_kNm for total in totals[state]] for state in cases}
    methods: dict[str, Callable[[Sheet], Demand]] = {}
    if loading.cantilever():
        methods[WIRE_BREAK] = lambda sheet: _after_break(sheet, loading, stretch)
    if curve:
        methods[MAST_FALL] = lambda sheet: _after_fall(sheet, loading, stretch, curve)
    if quake and quake.intensity >= SEISMIC_FROM:
        methods[EARTHQUAKE] = lambda sheet: _in_earthquake(sheet, loading, quake)
    return Demands(
        max(moments_kNm["strength"]),
        min(moments_kNm["strength"]),
        max(abs(total.Q_across_kN) for total in totals["strength"]),
        max(total.N_kN for total in totals["strength"]),
        {state: _basic(Sheet(stretch.tables), cases[state], moments_kNm[state]) for state in cases},
        {name: _tried(method, Sheet(stretch.tables)) for name, method in methods.items()},
    )


def _tried(method: Callable[[Sheet], Demand], sheet: Sheet) -> Demand:
    try:
        return replace(method(sheet), steps=sheet.steps)
    except OutOfScope as beyond:
        return Demand(limit=beyond.message)
    except Lacking as lacking:
        return Demand(missing=lacking.keys)


def _case_text(case: LoadCase, moment_kNm: float) -> Message:
    way = message("line.to_track" if moment_kNm >= 0 else "line.to_field")
    return message("line.case_mast", regime=message(f"regime.{case.regime}"), way=way)


def _basic(sheet: Sheet, cases: list[LoadCase], moments_kNm: list[float]) -> Demand:
    moment_kNm, case = max(zip(moments_kNm, cases, strict=True), key=lambda pair: abs(pair[0]))
    clause = STN.restored("8.7, 8.12")
    sheet.note(
        "step.base_moments",
        clause,
        {"state": case.state, "regime": [one.regime for one in cases[::2]]},
        M_max_kNm=moments_kNm[::2],
        M_min_kNm=moments_kNm[1::2],
    )
    if case.state == "strength":
        rows = [f for f in case.forces if f.across_kN or (f.down_kN and f.y_m)]
        parts, _, y_m, z_m, across_kN, down_kN, _, _ = zip(*rows, strict=True)
        given = {"part": parts, "F_kN": across_kN, "z_m": z_m, "G_kN": down_kN, "y_m": y_m}
        sheet.note("step.base_forces", clause, given, M_kNm=moment_kNm)
    return Demand(abs(moment_kNm), _case_text(case, moment_kNm), steps=sheet.steps)


def _after_break(sheet: Sheet, loading: Loading, stretch: Stretch) -> Demand:
    """A ring is as strong one way as another, so the resultant counts. Guys take anchored wires."""
    held, cantilever, rules = loading.held_messenger(), loading.cantilever(), loading.rules
    assert held
    assert cantilever
    gamma_f = rules.factors["strength"].weight[0]
    along_kNm, across_kNm = break_moments_kNm(
        sheet,
        iced_weight_kN=loading.catenary_weight_kN(half_ice=True),
        gamma_f=gamma_f,
        arm_m=held.y_m,
        cantilever_kNm=gamma_f * cantilever.weight_kN * cantilever.y_m,
        system_height_m=loading.system_height_m,
    )
    others_kNm = [resultant(loading.unbroken(way)).M_across_kNm for way in _WAYS]
    totals_kNm = {
        message("line.case_messenger_break"): max(
            hypot(rules.gamma_n * along_kNm, rules.gamma_n * across_kNm + other)
            for other in others_kNm
        )
    }
    feeders = [wire for wire in loading.wires if wire.part == "feeder"]
    standing_kNm = max(
        abs(loading.case("tmin", "strength", way).total().M_across_kNm) for way in _WAYS
    )
    for wire, feeder in zip(feeders, stretch.catenary.feeders, strict=True):
        k, H_kN = sheet.constant("line.feeder_break", "pole"), wire.tension.greatest_kN / wire.count
        pull_kNm = rules.gamma_n * sheet.run(feeder_break_moment, k=k, H_kN=H_kN, z_m=wire.z_m)
        case = message("line.case_feeder_break", wire=feeder.wire.mark, height=wire.z_m)
        totals_kNm[case] = hypot(pull_kNm, standing_kNm)
    given = {"gamma_n": rules.gamma_n, "M_rest_kNm": others_kNm, "M_tmin_kNm": standing_kNm}
    sheet.note("step.break_total", STN.extension("2.5, 2.58"), given, M_kNm=totals_kNm.values())
    case = max(totals_kNm, key=totals_kNm.__getitem__)
    return Demand(totals_kNm[case], case)


def _after_fall(sheet: Sheet, loading: Loading, stretch: Stretch, curve: Curve) -> Demand:
    """A span, a wind or an ice wall below the tables takes their first entry, which is safe."""
    catenary, climate, gamma_n = stretch.catenary, stretch.climate, loading.rules.gamma_n
    marks = catenary.messenger.mark, catenary.contact.mark, catenary.contact_wires
    if marks not in FALL_TABLES:
        raise OutOfScope("line.no_fall_tables")
    share, found = sheet.constant("line.special_share"), []
    shortest_m = min(map(min, sheet.tables["line.fall_spans"].value.values()))
    rows: dict[Regime, float] = {"wind": climate.v_wind_m_s, "ice": climate.b_mm}
    for (regime, row), name in zip(rows.items(), FALL_TABLES[marks], strict=True):
        fall_kNm = fall_moment_kNm(
            sheet,
            name,
            radius_m=curve.radius_m,
            span_m=max(curve.span_m, shortest_m),
            row=max(row, sheet.tables[name].x[0]),
        )
        case = loading.case(regime, "strength", curve.inwards, share)
        standing_kNm = curve.inwards * case.total().M_across_kNm
        total_kNm = standing_kNm + gamma_n * fall_kNm
        given = {
            "regime": regime,
            "M_0_kNm": standing_kNm,
            "gamma_n": gamma_n,
            "M_fall_kNm": fall_kNm,
        }
        sheet.note("step.fall_total", STN.printed("2.77"), given, M_kNm=total_kNm)
        found.append((abs(total_kNm), _case_text(case, curve.inwards)))
    return Demand(*max(found, key=lambda pair: pair[0]), sheet.constant("line.fall_reserve"))


def _in_earthquake(sheet: Sheet, loading: Loading, quake: Quake) -> Demand:
    """Across the track (2.71a): the wires have no inertia, but their weight leans with the mast."""
    if quake.pole is None:
        raise Lacking(*quake.missing)
    equipment_kg = 1000 * sum(fitting.weight_kN for fitting in loading.fittings) / GRAVITY_M_S2
    found = shaken(
        sheet,
        quake.pole,
        equipment_kg=equipment_kg,
        intensity=quake.intensity,
        nodes=quake.pole.nodes,
    )
    share, gamma_n = sheet.constant("line.special_share"), loading.rules.gamma_n
    cases = [loading.case(regime, "strength", way, share) for regime in REGIMES for way in _WAYS]
    lean_m = float(found.deflections_m[-1])

    def standing_kNm(case: LoadCase) -> float:
        return abs(case.total().M_across_kNm) + case.total().N_kN * lean_m

    case = max(cases, key=standing_kNm)
    total_kNm, forces = standing_kNm(case) + gamma_n * found.base_moment_kNm, case.total()
    given = {"M_0_kNm": forces.M_across_kNm, "N_kN": forces.N_kN, "f_m": lean_m, "gamma_n": gamma_n}
    sheet.note("step.seismic_total", STN.printed("2.71"), given, M_kNm=total_kNm)
    added_kNm = total_kNm - abs(forces.M_across_kNm)
    text = _case_text(case, forces.M_across_kNm)
    pulls_kNm = _feeder_pulls_kNm(sheet, loading, lean_m / quake.pole.height_m)
    along_kNm = gamma_n * (found.base_moment_kNm + pulls_kNm) if pulls_kNm else 0.0
    if along_kNm:
        both_kNm = hypot(standing_kNm(case), along_kNm)
        given = {"M_across_kNm": standing_kNm(case), "M_along_kNm": along_kNm}
        sheet.note("step.seismic_along", STN.extension("2.71b"), given, M_kNm=both_kNm)
        if both_kNm > total_kNm:
            total_kNm, text = both_kNm, message("line.case_quake_along")
    anchored = any(wire.pull and wire.tension.by_case_kN for wire in loading.wires)
    limit = message("line.quake_along") if anchored else None
    return Demand(total_kNm, text, limit=limit, added_kNm=added_kNm, along_kNm=along_kNm)


def _feeder_pulls_kNm(sheet: Sheet, loading: Loading, slope: float) -> float:
    """Along the track (2.71b), the spans beside a mast change by its deflection.

    A messenger pulls no cantilever mast that way, as its cantilever swings.
    """
    moment_kNm = 0.0
    for wire in loading.wires:
        if wire.tension.unbalanced_kN and not wire.pull:
            shift_m = slope * wire.z_m
            pull_kN = wire.tension.unbalanced_kN(wire.span_m, shift_m)
            given = {"l_m": wire.span_m, "f_m": shift_m, "z_m": wire.z_m}
            sheet.note("step.seismic_pull", STN.extension("2.71b, (3.8)"), given, P_kN=pull_kN)
            moment_kNm += pull_kN * wire.z_m
    return moment_kNm
