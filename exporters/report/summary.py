"""The two chapters that are read first: the summary and the conclusion."""

from collections import Counter
from collections.abc import Iterator, Sequence

from ...calc.results import Check, Results, Status, worst_first
from ..subject import Style
from ..voice import Voice
from ..wording import CHECK_COLUMNS, check_row, headline, key_figures, overall_status, remedy
from .checks import CheckGroup, comparison, explanation, name_runs
from .document import Block, Bullets, Heading, Paragraph, Table, TableRow
from .inputs import unconfirmed_steps

_MOST_FIGURES, _MOST_REASONS = 12, 20
_BLANK = "_" * 16


def summary_blocks(results: Results, groups: Sequence[CheckGroup], voice: Voice) -> Iterator[Block]:
    if groups:
        yield Paragraph(voice.say("report.worst_of_each"), aside=True)
        yield _worst_table(groups, voice)
    else:
        yield Paragraph(voice.say("report.no_checks"))
    figures = [voice.text(figure) for figure in key_figures(results, voice.units)]
    if figures:
        yield Bullets(tuple(figures[:_MOST_FIGURES]))
    failures = {checks[0].id: checks for group in groups if (checks := group.counted(Status.FAIL))}
    if failures:
        yield Heading(3, voice.say("report.failures"))
    for worst in worst_first(checks[0] for checks in failures.values()):
        name = f"{voice.say(f'check.{worst.id}')}, {voice.plain(worst.element)}."
        yield Paragraph(comparison(worst, voice), lead=name, tone="fail")
        yield from explanation(worst, voice)
        if others := failures[worst.id][1:]:
            yield Paragraph(_names(others, voice), lead=voice.say("report.also_fail"))
    yield from _unchecked(groups, voice)


def _worst_table(groups: Sequence[CheckGroup], voice: Voice) -> Table:
    sizes = {group.governing.id: len(group.checks) for group in groups}
    rows = []
    for check in worst_first(group.checks[0] for group in groups):
        element, name, *figures = check_row(check, voice.lang, voice.units)
        rows.append(TableRow((name, str(sizes[check.id]), element, *figures), check))
    element, name, *others = (voice.say(f"column.{column}") for column in CHECK_COLUMNS)
    headings = (name, voice.say("report.how_many"), element, *others)
    return Table(headings, tuple(rows), frozenset({1, 3, 4, 6}), verdict_column=7)


def _unchecked(groups: Sequence[CheckGroup], voice: Voice) -> Iterator[Block]:
    by_reason: dict[str, list[Check]] = {}
    for check in (check for group in groups for check in group.counted(Status.NOT_CHECKED)):
        by_reason.setdefault(remedy(check, voice), []).append(check)
    if by_reason:
        yield Heading(3, voice.say("report.unchecked"))
    for reason, checks in list(by_reason.items())[:_MOST_REASONS]:
        names = ", ".join(dict.fromkeys(voice.say(f"check.{check.id}") for check in checks))
        yield Paragraph(reason, lead=f"{names} ({_names(checks, voice)}).")
    if len(by_reason) > _MOST_REASONS:
        hidden = len(by_reason) - _MOST_REASONS
        yield Paragraph(voice.say("summary.more_checks", count=hidden), aside=True)


def _names(checks: Sequence[Check], voice: Voice) -> str:
    return voice.say("text.plain", text=name_runs(check.element for check in checks))


def conclusion_blocks(
    results: Results, groups: Sequence[CheckGroup], style: Style, voice: Voice
) -> Iterator[Block]:
    yield Paragraph(voice.text(headline(results)), tone=overall_status(results).value)
    yield Paragraph(voice.say(f"conclusion.{'incomplete' if results.stale else results.status}"))
    for status in (Status.FAIL, Status.NOT_CHECKED):
        items = [
            f"{voice.say(f'check.{checks[0].id}')}: {_names(checks, voice)}"
            for group in groups
            if (checks := group.counted(status))
        ]
        if items:
            yield Paragraph("", lead=voice.say(f"conclusion.{status}_list"))
            yield Bullets(tuple(items))
    waived = Counter(check.status for check in results.checks if check.waiver is not None)
    reservations = {
        "waived": waived.total(),
        "waived_failures": waived[Status.FAIL],
        "unconfirmed": len(unconfirmed_steps(results)),
        "warnings": sum(finding.level == "warning" for finding in results.findings),
    }
    if any(reservations.values()):
        yield Paragraph("", lead=voice.say("conclusion.reservations"))
        yield Bullets(
            tuple(voice.say(f"conclusion.{key}", count=n) for key, n in reservations.items() if n)
        )
    yield Table(
        ("", *(voice.say(f"conclusion.{key}") for key in ("name", "signature", "date"))),
        tuple(
            TableRow((voice.say(f"report.{role}"), voice.plain(name) or _BLANK, _BLANK, _BLANK))
            for role, name in (("engineer", style.engineer), ("checker", style.checker))
        ),
    )
