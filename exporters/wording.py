"""Results in words, the same in the terminal, on the drawing and in the reports."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator

from ..calc.results import Check, Results, Status
from ..calc.units import split_unit
from ..common.messages import Language, Message, labels, message, with_decimal_mark
from .force_units import Units, shown_unit
from .voice import NOTHING, Voice, printable

CHECK_COLUMNS = ("element", "check", "demand", "capacity", "unit", "utilisation", "verdict")
NUMBER_COLUMNS = ("demand", "capacity", "utilisation")


def headline(results: Results) -> Message:
    counts = Counter(check.status for check in results.checks if check.waiver is None)
    verdict = message(
        f"summary.{results.status}" if counts else "summary.nothing_checked",
        file=results.source.file,
        passed=counts[Status.PASS],
        failed=counts[Status.FAIL],
        unchecked=counts[Status.NOT_CHECKED],
    )
    return message("report.stale", why=results.stale, last=verdict) if results.stale else verdict


def overall_status(results: Results) -> Status:
    """The status whose colour the headline takes."""
    unsure = results.stale or results.status == "incomplete"
    return Status.NOT_CHECKED if unsure else Status(results.status)


def key_figures(results: Results, units: Units = "si") -> Iterator[Message]:
    """Quantities of whole structures with a "figure" label, and those with a "greatest" one."""
    greatest: dict[tuple[str, str], tuple[float, str]] = {}
    for element in results.elements:
        for name, value in element.quantities.items():
            if not isinstance(value, float):
                continue
            if element.part_of is None and f"figure.{name}" in labels():
                yield _figure(message(f"figure.{name}"), name, value, units)
            label = f"greatest.{element.kind}.{name}"
            if label in labels() and value > greatest.get((label, name), (0.0, ""))[0]:
                greatest[label, name] = value, printable(element.id)
    for (label, name), (value, element_id) in greatest.items():
        yield _figure(message(label, element=element_id), name, value, units)


def _figure(title: Message, quantity: str, value: float, units: Units) -> Message:
    unit, factor = shown_unit(split_unit(quantity)[1], units)
    return message(
        "summary.figure", name=title, value=value * factor, unit=unit_name(unit) if unit else ""
    )


def check_row(check: Check, lang: Language, units: Units = "si") -> tuple[str, ...]:
    """The cells of `CHECK_COLUMNS`."""
    voice, unit = Voice(lang, units), check.unit or ""
    return (
        printable(check.element),
        voice.say(f"check.{check.id}"),
        voice.value(check.demand, unit),
        voice.value(check.capacity, unit),
        voice.unit(unit),
        utilisation_text(check.utilisation, lang),
        verdict_of(check).text(lang),
    )


def verdict_of(check: Check) -> Message:
    verdict = message(f"status.{check.status}")
    return verdict if check.waiver is None else message("status.waived", status=verdict)


def driver(check: Check, voice: Voice) -> str:
    """What gives the governing figure: the load case or the place, and the method."""
    governing = check.governing
    if governing is None:
        return ""
    case = voice.text(governing.case) if governing.case else ""
    method = voice.name("method", governing.method)
    if case and method == voice.name("check", check.id):
        method = ""
    return " ".join(f"{part[0].upper()}{part[1:].rstrip('.')}." for part in (case, method) if part)


def remedy(check: Check, voice: Voice) -> str:
    """What would help a failure, what to type, and which limit of the method was met."""
    parts = []
    if check.status is Status.FAIL:
        general = f"help.{check.id}" if f"help.{check.id}" in labels() else "report.general_help"
        parts.append(voice.text(check.advice or message(general)))
    if check.limit and check.limit != (check.governing and check.governing.case):
        parts.append(voice.text(check.limit))
    if check.missing:
        keys = "; ".join(map(voice.text, _by_table(check.missing)))
        parts.append(voice.say("report.type_keys", keys=keys))
    return " ".join(parts)


def schedule_cell(column: str, cell: object, voice: Voice) -> str:
    if column.endswith("utilisation") and isinstance(cell, float):
        return utilisation_text(cell, voice.lang)
    return voice.value(cell, split_unit(column)[1])


def missing_keys(checks: Iterable[Check]) -> list[Message]:
    return _by_table(key for check in checks if check.waiver is None for key in check.missing)


def _by_table(dotted_keys: Iterable[str]) -> list[Message]:
    by_table: dict[str, dict[str, None]] = {}
    for key in dotted_keys:
        table, _, name = key.rpartition(".")
        by_table.setdefault(table, {})[name] = None
    return [
        message("summary.keys", table=table, keys=list(keys))
        if table
        else message("text.plain", text=list(keys))
        for table, keys in by_table.items()
    ]


def waivers(checks: Iterable[Check]) -> list[Message]:
    elements: dict[tuple[str, str], list[str]] = {}
    for check in checks:
        if check.waiver is not None:
            elements.setdefault((check.id, check.waiver), []).append(check.element)
    return [
        message("summary.waiver", check=message(f"check.{check_id}"), names=names, reason=reason)
        for (check_id, reason), names in elements.items()
    ]


def limits(checks: Iterable[Check]) -> list[Message]:
    return list(dict.fromkeys(c.limit for c in checks if c.limit and c.waiver is None))


def utilisation_text(utilisation: float | None, lang: Language) -> str:
    """Rounded up, so that a failure never reads as 1.00."""
    if utilisation is None:
        return NOTHING
    if utilisation >= 100:
        return ">99"
    return with_decimal_mark(f"{math.ceil(utilisation * 100 - 1e-9) / 100:.2f}", lang)


def unit_name(unit: str) -> Message:
    return message(f"unit.{unit}")
