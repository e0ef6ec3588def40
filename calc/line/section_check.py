"""Each drawn anchor section: the drift of the tension from its fixed point to each compensator."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import copysign

from ...common.errors import OutOfScope
from ...common.messages import Message, message
from ..provenance import STN_CE_141 as STN
from ..results import Check, Estimate
from ..working import Sheet
from .anchoring import Bay, Drift, Droppers
from .catalogue import ANCHOR_SECTION, CLAUSES
from .hanging import Role
from .route import Section
from .stringing import Stringing
from .wires import Lacking
from .wiring import Wiring

_MID_ANCHOR_SPANS = 2  # the masts at both ends of its rope may be marked too
_USUAL_ARM_M = 3.3  # stands for the suspension of a messenger on a crossing


def section_checks(wiring: Wiring) -> list[Check]:
    """One check for each section, on the mast that anchors its start."""
    checks = []
    for section, messenger in zip(wiring.sections, wiring.messengers, strict=True):
        ends = [wiring.route.holds[n].element for n in (section.first, section.last)]
        anchors = [end for end, anchored in zip(ends, section.anchored, strict=True) if anchored]
        element = anchors[0] if anchors else wiring.route.element
        check = Check(ANCHOR_SECTION, element, CLAUSES[ANCHOR_SECTION])
        if len(anchors) < 2:
            unanchored = message("line.open_section", first=ends[0], last=ends[1])
            check = replace(check, missing=("line.anchors",), limit=unanchored)
        if section.mids and section.mids[-1] - section.mids[0] > _MID_ANCHOR_SPANS:
            first, last = (wiring.route.holds[section.mids[n]].element for n in (0, -1))
            check = replace(check, limit=message("line.two_mid_anchors", first=first, last=last))
        try:
            checks.append(_worked(check, wiring, section, messenger))
        except Lacking as lacking:
            checks.append(replace(check, missing=(*check.missing, *lacking.keys)))
    return checks


def _worked(check: Check, wiring: Wiring, section: Section, messenger: Stringing) -> Check:
    route, stretch = wiring.route, wiring.route.holds[section.first].stretch
    sheet, estimates, advice = Sheet(stretch.tables), [], None
    if all(section.anchored):
        length_m = sum(span.length_m for span in route.spans[section.first : section.last])
        estimates.append(
            Estimate("section_length", length_m, sheet.constant("line.longest_section"), "m")
        )
    worst: dict[Role, Estimate] = {}
    for fixed, end in _halves(section):
        for role, drift in drifts(sheet, wiring, section, messenger):
            bays = bays_between(wiring, role, fixed, end)
            limit_pct = sheet.constant("line.tension_deviation", role)
            try:
                drift_pct = deviation_pct(sheet, drift, bays)
            except OutOfScope as beyond:
                check = replace(check, limit=beyond.message)
                continue
            names = route.holds[fixed].element, route.holds[end].element
            case = message(
                "line.case_drift", first=names[0], last=names[1], change=drift.Delta_t_degC
            )
            estimate = Estimate(f"{role}_drift", drift_pct, limit_pct, "%", case)
            if estimate.utilisation > max((e.utilisation for e in worst.values()), default=0):
                advice = _advice(drift, bays, limit_pct) if estimate.utilisation > 1 else None
            worst[role] = max(worst.get(role, estimate), estimate, key=lambda e: e.utilisation)
    return replace(
        check,
        estimates=(*worst.values(), *estimates),
        steps=sheet.steps,
        basis=(*stretch.basis, messenger.working),
        advice=advice,
    )


def _halves(section: Section) -> list[tuple[int, int]]:
    """From the fixed point to the compensator. With no mid-point anchor, either end is fixed."""
    if section.mids:
        halves = (section.mids[0], section.first), (section.mids[-1], section.last)
        return [half for half, anchored in zip(halves, section.anchored, strict=True) if anchored]
    ends = section.first, section.last
    return [ends, ends[::-1]] if all(section.anchored) else []


def drifts(
    sheet: Sheet, wiring: Wiring, section: Section, messenger: Stringing
) -> Iterator[tuple[Role, Drift]]:
    """Each compensated wire, in heat and in frost (2.49)."""
    stretch = wiring.route.holds[section.first].stretch
    catenary, air = stretch.catenary, stretch.climate
    ES_kN, alpha = catenary.contact.elastic(sheet)
    for t_degC in (air.t_max_degC, air.t_min_degC):
        change_degC = t_degC - air.t_annual_degC
        contact = Drift(stretch.K_kN, catenary.contact_wires * ES_kN, alpha, change_degC)
        if catenary.compensated:
            yield "contact", contact
            yield (
                "messenger",
                Drift(messenger.level_kN, *catenary.messenger.elastic(sheet), change_degC),
            )
        else:
            weight_N_m, sag_m = (
                stretch.messenger.load.weight_N_m,
                messenger.at(air.t_annual_degC)[1],
            )
            droppers = Droppers(weight_N_m, catenary.system_height_m, sag_m)
            sags_m = messenger.contact_sag_m(air.t_annual_degC), messenger.contact_sag_m(t_degC)
            yield "contact", replace(contact, droppers=droppers, sags_m=sags_m)


def bays_between(wiring: Wiring, role: Role, fixed: int, end: int) -> list[Bay]:
    """A steady arm is always fitted in tension; a cantilever inside a curve is not."""
    route, staggers_m, step = wiring.route, wiring.staggers_m, 1 if end > fixed else -1
    bays = []
    for n in range(fixed + step, end + step, step):
        hold, span_m = route.holds[n], route.spans[min(n, n - step)].length_m
        turn, arm_m = 0.0, hold.stretch.catenary.steady_arm_m
        if n != end:
            onward_m = route.spans[min(n, n + step)].length_m
            turn = hold.kappa_1m * (span_m + onward_m) / 2
            if role == "contact":
                turn += (staggers_m[n - step] - staggers_m[n]) / span_m
                turn += (staggers_m[n + step] - staggers_m[n]) / onward_m
        if role == "messenger" and hold.arm_m:
            bays.append(Bay(span_m, hold.arm_m, -copysign(0.5, hold.mast_m) * turn))
        else:
            bays.append(Bay(span_m, arm_m if role == "contact" else _USUAL_ARM_M, abs(turn) / 2))
    return bays


def deviation_pct(sheet: Sheet, drift: Drift, bays: Sequence[Bay]) -> float:
    """The largest on the way: where curves reverse, it need not be at the fixed point."""
    deviation, _ = drift.deviation(bays)
    first_kN = drift.nominal_kN * (1 + deviation)
    tensions_kN, moves_m = zip(*drift.march(first_kN, bays), strict=True)
    given = {
        "T_n_kN": drift.nominal_kN,
        "Delta_t_degC": drift.Delta_t_degC,
        "l_m": [bay.span_m for bay in bays],
        "d_m": [bay.arm_m for bay in bays],
        "theta_rad": [bay.theta_rad for bay in bays],
    }
    clause = STN.restored("(3.10), (3.11)")
    sheet.note("step.tension_march", clause, given, T_0_kN=first_kN, T_kN=tensions_kN, u_m=moves_m)
    return 100 * max(abs(T_kN / drift.nominal_kN - 1) for T_kN in (first_kN, *tensions_kN))


def _advice(drift: Drift, bays: Sequence[Bay], limit_pct: float) -> Message | None:
    try:
        count = drift.most_bays(bays, limit_pct / 100)
    except OutOfScope:
        return None
    length_m = round(sum(bay.span_m for bay in bays[:count]))
    return message("line.shorten_section", count=count, length=length_m) if count else None
