"""The whole of part 02 for one frame: every check that needs forces, as far as it can go."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from ....common.errors import OutOfScope
from ....common.messages import Finding, info, message, warning
from ....common.types import Point
from ...diaphragms.analysis import SERIES, STOREY_MODEL
from ...provenance import SERIES_1_020
from ...results import Check, Estimate, withheld
from ...tables import Tables
from ...working import Sheet
from .. import catalogue
from .analysis import Analysis, Exposure, Stability, analyse, stability_of
from .details import column_moment_kNm, first_count, ordinary_column_shear
from .layout_rules import along
from .model import SENSES, BracedFrame, X, Y
from .panel_checks import Checked, applying_to, check_support
from .series import at_edges_mm, drift_limit_mm

_STOREYS = range(2, 7)


@dataclass(frozen=True)
class AtEdge:
    """The outermost columns, under wind in one direction."""

    drift_mm: float
    moment_kNm: float | None
    shear_kN: float | None


@dataclass(frozen=True, eq=False)
class Assessment:
    checks: Sequence[Check]
    findings: Sequence[Finding] = ()
    stability: Stability | None = None
    analysis: Analysis | None = None
    supports: Sequence[Checked] = ()
    edges: Sequence[AtEdge] = ()  # along X and along Y


def assess(frame: BracedFrame, exposure: Exposure | None, tables: Tables) -> Assessment:
    """Assess a frame that is no mechanism. Without `exposure`, only its stability."""
    stability = stability_of(frame, tables)
    whole = _stability(stability)
    others = [catalogue.blank(catalogue.EDGE_DRIFT, frame.id)]
    others += _merged(catalogue.blank(i, s.id) for s in frame.supports for i in applying_to(s))
    try:
        if not stability.stable:
            raise OutOfScope("limit.unstable")
        if exposure is None:
            return Assessment(_in_range([whole, *others], frame), stability=stability)
        analysis = analyse(stability, exposure)
    except OutOfScope as error:
        checks = [whole, *withheld(others, limit=error.message)]
        return Assessment(_in_range(checks, frame), stability=stability)
    supports = [check_support(analysis, number) for number in range(len(frame.supports))]
    edge_drift, edges = _edge_drift(analysis)
    others = [edge_drift, *_merged(check for checked in supports for check in checked.checks)]
    checks = [whole, *withheld(others, limit=analysis.winds[X].limit or analysis.winds[Y].limit)]
    findings = list(_cautions(analysis, supports))
    return Assessment(_in_range(checks, frame), findings, stability, analysis, supports, edges)


def _in_range(checks: list[Check], frame: BracedFrame) -> list[Check]:
    count = len(frame.storey_heights_m)
    limit = message("limit.series_storeys", count=count, least=_STOREYS[0], most=_STOREYS[-1])
    return checks if count in _STOREYS else withheld(checks, limit=limit)


def _merged(checks: Iterable[Check]) -> list[Check]:
    """A diaphragm that resists both ways is two supports, and has one check of each kind."""
    found: dict[tuple[str, str], Check] = {}
    for check in checks:
        first = found.setdefault((check.element, check.id), check)
        if first is not check:
            found[check.element, check.id] = replace(
                first,
                estimates=first.estimates + check.estimates,
                steps=tuple(dict.fromkeys(first.steps + check.steps)),
                basis=tuple(
                    {working.id: working for working in first.basis + check.basis}.values()
                ),
            )
    return list(found.values())


def _stability(stability: Stability) -> Check:
    frame, sheet = stability.frame, Sheet(stability.tables)
    weight_kN, critical_kN = sum(frame.weights_kN), stability.models.critical_weight_kN
    sheet.note(
        "step.storey_buckling",
        SERIES_1_020.extension("3.1.3, part 02"),
        {"z_m": frame.levels_m, "N_kN": frame.weights_kN},
        N_cr_kN=critical_kN,
    )
    worst = max(range(len(frame.supports)), key=lambda n: round(stability.orders[n].index, 9))
    case = message("case.stability_index", name=frame.supports[worst].id)
    return replace(
        catalogue.blank(catalogue.STABILITY, frame.id),
        estimates=(
            Estimate(SERIES, stability.orders[worst].index, 1.0, "", case),
            Estimate(STOREY_MODEL, weight_kN, critical_kN, "kN"),
        ),
        steps=sheet.steps,
        basis=(*frame.supports[worst].basis, stability.workings[worst]),
    )


def _edge_drift(analysis: Analysis) -> tuple[Check, list[AtEdge]]:
    sheet = Sheet(analysis.stability.tables)
    limit_mm = drift_limit_mm(sheet, analysis.frame.height_m)
    edges = [_at_edge(sheet, analysis, direction) for direction in (X, Y)]
    by_method = {
        SERIES: ("case.design_loads", [edge.drift_mm for edge in edges]),
        STOREY_MODEL: ("case.normative_loads", analysis.envelope.edge_drifts_mm.max(1).tolist()),
    }
    estimates = []
    for method, (loads, drifts_mm) in by_method.items():
        direction = along(drifts_mm.index(max(drifts_mm)))
        case = message("case.edge_drift", direction=direction, loads=message(loads))
        estimates.append(Estimate(method, max(drifts_mm), limit_mm, "mm", case))
    basis = [working for loaded in analysis.supports for working in loaded.basis]
    check = replace(
        catalogue.blank(catalogue.EDGE_DRIFT, analysis.frame.id),
        estimates=tuple(estimates),
        steps=sheet.steps,
        basis=tuple({w.id: w for w in (*basis, analysis.workings[-1])}.values()),
    )
    return check, edges


def _at_edge(sheet: Sheet, analysis: Analysis, direction: int) -> AtEdge:
    """4.2.3, with (4.9) and (3.18) for the ordinary columns that move the most."""
    frame, own = analysis.frame, analysis.resisting(direction)
    edges_m = frame.columns.extents_m[1 - direction]
    drifts_mm, parts_mm = list[float](), list[Point]()
    for n in range(len(SENSES)):
        sways = [(loaded.support.at_m, loaded.response.sways[n]) for loaded in own]
        drifts_mm += at_edges_mm(sheet, [(at, sway.drift_mm) for at, sway in sways], edges_m)
        wind_mm = at_edges_mm(Sheet(), [(at, sway.wind_mm) for at, sway in sways], edges_m)
        bent_mm = at_edges_mm(Sheet(), [(at, sway.vertical_mm) for at, sway in sways], edges_m)
        parts_mm += zip(wind_mm, bent_mm, strict=True)
        parts_mm += [(sway.wind_mm, sway.vertical_mm) for _, sway in sways]
    moment_kNm = shear_kN = None
    if stiffness_kNm2 := frame.columns.stiffness_kNm2:
        moment_kNm = column_moment_kNm(
            sheet, frame.storey_heights_m, parts_mm, EJ_kNm2=stiffness_kNm2[direction]
        )
    if own[0].order.n:
        most_kN = max(loaded.response.shear_kN for loaded in own)
        shear_kN = sheet.run(ordinary_column_shear, Q_kN=most_kN, n=own[0].order.n)
    return AtEdge(max(map(abs, drifts_mm)), moment_kNm, shear_kN)


def _cautions(analysis: Analysis, supports: Sequence[Checked]) -> Iterator[Finding]:
    sheet = Sheet(analysis.stability.tables)
    yield info("industrial.symmetric" if analysis.symmetric else "industrial.general")
    limit_mm = drift_limit_mm(sheet, analysis.frame.height_m)
    proved_kN = sheet.constant("industrial.column_tension")
    for checked in supports:
        support, response = checked.loaded.support, checked.loaded.response
        full_mm = max(sway.full_mm for sway in response.sways)
        if response.worse.drift_mm <= limit_mm < full_mm:
            yield warning("industrial.fuller_drift", name=support.id, drift=full_mm, limit=limit_mm)
        if checked.tension_kN is not None and checked.tension_kN > 0:
            speak = warning if checked.tension_kN > proved_kN else info
            yield speak(
                "industrial.tension", name=support.id, force=checked.tension_kN, limit=proved_kN
            )
        if (most_m := support.type.max_front_m) and response.front_m > most_m:
            front_m = analysis.winds[support.direction].front_m
            yield warning(
                "industrial.wide_front",
                name=support.id,
                front=response.front_m,
                limit=most_m,
                count=first_count(sheet, front_m=front_m, max_front_m=most_m),
            )
    if estimated := [s.id for s in analysis.frame.supports if s.type.K1 is None]:
        yield info("industrial.estimated_K1", names=list(dict.fromkeys(estimated)))
