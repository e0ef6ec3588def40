"""What the commands print for a person. Text from the user's files is never read as markup."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from ..calc.results import Check, Results, Status, worst_first
from ..common.messages import Coordinate, Finding, Language, Message, message
from ..exporters.subject import Subject
from ..exporters.voice import Voice, printable
from ..exporters.wording import (
    CHECK_COLUMNS,
    NUMBER_COLUMNS,
    check_row,
    driver,
    headline,
    key_figures,
    limits,
    missing_keys,
    remedy,
    waivers,
)

_MOST_ROWS = 12
_STYLES = {
    "fail": "bold red",
    "refused": "bold red",
    "not_checked": "yellow",
    "incomplete": "bold yellow",
    "pass": "green",
}


def show_results(subject: Subject, written: Sequence[Path], lang: Language) -> None:
    console, results, voice = _console(), subject.results, Voice(lang, subject.style.units)
    console.print(_text(headline(results), lang, _STYLES[results.status]))
    for figure in key_figures(results, voice.units):
        console.print(_text(figure, lang))
    ranked = [check for check in worst_first(results.checks) if check.waiver is None]
    rows = _rows(ranked, voice)
    if rows:
        console.print(_check_table(_chosen(rows), voice), soft_wrap=False)
    if len(rows) > _MOST_ROWS:
        console.print(_text(message("summary.more_checks", count=len(rows) - _MOST_ROWS), lang))
    _bullets(console, "summary.remedies", _remedies(ranked, voice), lang)
    _bullets(console, "summary.to_type", missing_keys(ranked), lang)
    _bullets(console, "summary.limits", limits(ranked), lang)
    _bullets(console, "summary.waived", waivers(results.checks), lang)
    _bullets(console, "summary.warnings", _messages(results.findings, "warning"), lang)
    unconfirmed = {name for check in results.checks for name in check.unconfirmed}
    notes = len(_messages(results.findings, "info"))
    console.print(
        _text(message("summary.see_also", notes=notes, unconfirmed=len(unconfirmed)), lang)
    )
    say_written(written, lang)


def show_layout(results: Results, written: Sequence[Path], lang: Language) -> None:
    console = _console()
    console.print(
        _text(
            message("summary.source", file=results.source.file, unit=results.source.unit_m),
            lang,
            "bold",
        )
    )
    if results.storeys:
        levels = [
            message("summary.level", name=s.name, elevation=s.elevation_m) for s in results.storeys
        ]
        console.print(_text(message("summary.storeys", count=len(levels), levels=levels), lang))
    counts = Counter(element.kind for element in results.elements if element.kind != "building")
    kinds = [
        message("summary.count", kind=message(f"kind.{kind}"), count=n)
        for kind, n in counts.items()
    ]
    _bullets(console, "summary.recognised", kinds, lang)
    diaphragms = [
        message(
            "summary.diaphragm",
            id=element.id,
            form=message(f"form.{element.quantities['form']}"),
            x=Coordinate(element.position_m[0]),
            y=Coordinate(element.position_m[1]),
            storeys=len(element.storeys),
            rows=element.quantities["opening_rows"],
            area=element.quantities["load_area_m2"],
            sources=element.source_ids[:3],
        )
        for element in results.elements
        if element.kind == "diaphragm"
    ]
    _bullets(console, "kind.diaphragm", diaphragms, lang)
    _bullets(console, "summary.warnings", _messages(results.findings, "warning"), lang)
    _bullets(console, "summary.notes", _messages(results.findings, "info"), lang)
    _bullets(console, "summary.to_type", missing_keys(results.checks), lang)
    say_written(written, lang)


def say(text: Message, lang: Language, status: str = "") -> None:
    _console().print(_text(text, lang, _STYLES.get(status, "")))


def say_listed(title: str, lines: Iterable[Message], lang: Language) -> None:
    _bullets(_console(), title, lines, lang)


def say_written(paths: Sequence[Path], lang: Language) -> None:
    say_listed("summary.written", (message("text.plain", text=path) for path in paths), lang)


def _console() -> Console:
    return Console(highlight=False, markup=False, emoji=False, soft_wrap=True)


def _text(text: Message, lang: Language, style: str = "") -> Text:
    return Text(printable(text.text(lang)), style)


def _remedies(ranked: list[Check], voice: Voice) -> Iterator[Message]:
    """For the worst failure of each kind."""
    worst = {check.id: check for check in reversed(ranked) if check.status is Status.FAIL}
    for check in (check for check in ranked if worst.get(check.id) is check):
        yield message(
            "summary.remedy",
            element=check.element,
            check=message(f"check.{check.id}"),
            case=driver(check, voice),
            advice=remedy(check, voice),
        )


def _rows(ranked: list[Check], voice: Voice) -> list[tuple[Check, int]]:
    """Elements with the same figures share a row, as in the report."""
    groups: dict[tuple[str, ...], list[Check]] = {}
    for check in ranked:
        groups.setdefault(check_row(check, voice.lang, voice.units)[1:], []).append(check)
    return [(checks[0], len(checks)) for checks in groups.values()]


def _chosen(rows: list[tuple[Check, int]]) -> list[tuple[Check, int]]:
    """Passes give way first. Then the worst row of each check goes before the second of any."""
    seen: Counter[tuple[str, Status]] = Counter()
    claims = []
    for place, (check, _) in enumerate(rows):
        claims.append((check.status is Status.PASS, seen[check.id, check.status] > 0, place))
        seen[check.id, check.status] += 1
    return [rows[place] for place in sorted(claim[-1] for claim in sorted(claims)[:_MOST_ROWS])]


def _check_table(rows: list[tuple[Check, int]], voice: Voice) -> Table:
    table = Table(box=box.SIMPLE_HEAD, pad_edge=False, collapse_padding=True)
    for column in CHECK_COLUMNS:
        table.add_column(
            voice.say(f"column.{column}"),
            justify="right" if column in NUMBER_COLUMNS else "left",
            overflow="fold",
        )
    for check, count in rows:
        element, *cells, verdict = check_row(check, voice.lang, voice.units)
        element += f" +{count - 1}" if count > 1 else ""
        table.add_row(Text(element), *map(Text, cells), Text(verdict, _STYLES[check.status]))
    return table


def _bullets(console: Console, title: str, lines: Iterable[Message], lang: Language) -> None:
    listed = list(lines)
    if listed:
        console.print(Text(message(title).text(lang) + ":", "bold"))
    for line in listed:
        console.print(Text("  - ") + _text(line, lang))


def _messages(findings: Iterable[Finding], level: str) -> list[Message]:
    return [finding.message for finding in findings if finding.level == level]
