"""`results.json`. Only values under a "message" key depend on the language."""

import math
from typing import Any

from ..calc.figures import Chart, Schedule
from ..calc.results import Check, Element, Estimate, Results, Status, worst_first
from ..calc.working import Step
from ..common.messages import Language, Message, labels

FORMAT = 1
_DIGITS = 12


def results_dict(results: Results, lang: Language) -> dict[str, Any]:
    layout = layout_dict(results, lang)
    findings = layout.pop("findings")
    workings = {working.id: working for check in results.checks for working in check.basis}
    return {
        "format": FORMAT,
        "status": results.status,
        **({"stale": True} if results.stale else {}),
        **layout,
        "checks": [_check(check, lang) for check in worst_first(results.checks)],
        "findings": findings,
        "workings": [
            {"id": w.id, "element": w.element, "steps": [_step(step, lang) for step in w.steps]}
            for w in workings.values()
        ],
        "charts": [_chart(chart, lang) for chart in results.charts],
        "schedules": [_schedule(schedule, lang) for schedule in results.schedules],
    }


def layout_dict(results: Results, lang: Language) -> dict[str, Any]:
    """What `opora inspect` shows."""
    source = results.source
    return {
        "format": FORMAT,
        "source": {"file": source.file, "sha256": source.sha256, "unit_m": source.unit_m},
        "storeys": [{"name": s.name, "elevation_m": plain(s.elevation_m)} for s in results.storeys],
        "elements": [_element(element) for element in results.elements],
        "findings": [
            {"level": f.level, **_worded(f.message, lang), "source_ids": list(f.source_ids)}
            for f in results.findings
        ],
    }


def _element(element: Element) -> dict[str, Any]:
    return {
        "id": element.id,
        "kind": element.kind,
        "part_of": element.part_of,
        "source_ids": list(element.source_ids),
        "storeys": list(element.storeys),
        "position_m": plain(element.position_m),
        "quantities": {name: plain(value) for name, value in element.quantities.items()},
    }


def _check(check: Check, lang: Language) -> dict[str, Any]:
    reason = check.limit or (check.governing.case if check.governing else None)
    return {
        "id": check.id,
        "element": check.element,
        "document": check.clause.document,
        "clause": check.clause.number,
        "status": check.status.value,
        "demand": plain(check.demand),
        "capacity": plain(check.capacity),
        "unit": check.unit,
        "utilisation": plain(check.utilisation),
        "missing": list(check.missing),
        "unconfirmed": list(check.unconfirmed),
        "limit": check.limit.key if check.limit else None,
        "message": reason.text(lang) if reason else None,
        "waiver": check.waiver,
        "advice": _advice(check, lang),
        "methods": [_estimate(estimate, lang) for estimate in check.estimates],
        "steps": [_step(step, lang) for step in check.steps],
        "workings": [working.id for working in check.basis],
    }


def _estimate(estimate: Estimate, lang: Language) -> dict[str, Any]:
    return {
        "method": estimate.method,
        "demand": plain(estimate.demand),
        "capacity": plain(estimate.capacity),
        "unit": estimate.unit,
        "utilisation": plain(estimate.utilisation),
        "message": estimate.case.text(lang) if estimate.case else None,
    }


def _step(step: Step, lang: Language) -> dict[str, Any]:
    return {
        **_worded(Message(step.label), lang),
        "document": step.clause.document,
        "clause": step.clause.number,
        "certainty": step.clause.certainty.value,
        "working": step.text(),
    }


def _advice(check: Check, lang: Language) -> dict[str, str] | None:
    advice = check.advice or Message(f"help.{check.id}")
    wanted = check.status is Status.FAIL and advice.key in labels()
    return _worded(advice, lang) if wanted else None


def _chart(chart: Chart, lang: Language) -> dict[str, Any]:
    return {
        **_worded(chart.title, lang),
        "element": chart.element,
        "x": chart.x_name,
        "y": chart.y_name,
        "curves": [
            {"message": c.label.text(lang), "points": plain(c.points), "style": c.style}
            for c in chart.curves
        ],
        "bands": [
            {"message": b.label.text(lang), "from_y": plain(b.from_y), "to_y": plain(b.to_y)}
            for b in chart.bands
        ],
        "y_down": chart.y_down,
        "to_scale": chart.to_scale,
    }


def _schedule(schedule: Schedule, lang: Language) -> dict[str, Any]:
    return {
        **_worded(schedule.title, lang),
        "element": schedule.element,
        "columns": list(schedule.columns),
        "rows": [
            [_worded(cell, lang) if isinstance(cell, Message) else plain(cell) for cell in row]
            for row in schedule.rows
        ],
    }


def _worded(message: Message, lang: Language) -> dict[str, str]:
    return {"code": message.key, "message": message.text(lang)}


def plain(value: Any) -> Any:
    """Without rounding noise; what is not finite is null."""
    if isinstance(value, tuple):
        return [plain(item) for item in value]
    if isinstance(value, float):
        return float(f"{round(value, _DIGITS):.{_DIGITS}g}") + 0.0 if math.isfinite(value) else None
    return value
