"""Results in words, the same in the terminal and on the drawing."""

import math
import re
from collections import Counter
from collections.abc import Iterable, Iterator

from ..calc.results import Check, Results, Status
from ..calc.units import split_unit
from ..common.messages import Language, Message, format_number, labels, message, with_decimal_mark

CHECK_COLUMNS = ("element", "check", "demand", "capacity", "unit", "utilisation", "verdict")
NUMBER_COLUMNS = ("demand", "capacity", "utilisation")
_NOTHING = "-"


def headline(results: Results) -> Message:
    counts = Counter(check.status for check in results.checks if check.waiver is None)
    return message(
        f"summary.{results.status}" if counts else "summary.nothing_checked",
        file=results.source.file,
        passed=counts[Status.PASS],
        failed=counts[Status.FAIL],
        unchecked=counts[Status.NOT_CHECKED],
    )


def key_figures(results: Results) -> Iterator[Message]:
    """The quantities of whole structures that have a "figure" label."""
    for element in (e for e in results.elements if e.part_of is None):
        for name, value in element.quantities.items():
            if isinstance(value, float) and f"figure.{name}" in labels():
                unit = unit_name(split_unit(name)[1])
                yield message(
                    "summary.figure", name=message(f"figure.{name}"), value=value, unit=unit
                )


def check_row(check: Check, lang: Language) -> tuple[str, ...]:
    """The cells of `CHECK_COLUMNS`."""
    verdict = message(f"status.{check.status}")
    return (
        check.element,
        message(f"check.{check.id}").text(lang),
        *(
            _NOTHING if v is None else format_number(v, lang)
            for v in (check.demand, check.capacity)
        ),
        unit_name(check.unit).text(lang) if check.unit else "",
        utilisation_text(check.utilisation, lang),
        (verdict if check.waiver is None else message("status.waived", status=verdict)).text(lang),
    )


def missing_keys(checks: Iterable[Check]) -> list[Message]:
    by_table: dict[str, dict[str, None]] = {}
    for check in checks:
        for key in check.missing if check.waiver is None else ():
            table, _, name = key.rpartition(".")
            by_table.setdefault(table, {})[name] = None
    return [
        message("summary.keys", table=table, keys=list(keys)) for table, keys in by_table.items()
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
        return _NOTHING
    if utilisation >= 100:
        return ">99"
    return with_decimal_mark(f"{math.ceil(utilisation * 100 - 1e-9) / 100:.2f}", lang)


def unit_name(unit: str) -> Message:
    return message(f"unit.{unit}")


def printable(text: str) -> str:
    """Without the control characters that a file's names may hold."""
    return re.sub(r"[\x00-\x1f\x7f-\x9f\ud800-\udfff]", " ", text)
