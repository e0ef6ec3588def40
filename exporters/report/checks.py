"""The checks: the working of the governing element in full, and a table of the rest."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby

from ...calc.results import Check, Estimate, Results, Status, worst_first
from ...calc.working import Working
from ..voice import Voice
from ..wording import check_row, driver, remedy, utilisation_text, verdict_of
from .document import Block, Heading, Paragraph, Steps, Table, TableRow, citation, tone_of

_MOST_ROWS = 300
_MOST_ALIKE = 8
_NAMES_IN_A_ROW = 12


@dataclass(frozen=True)
class CheckGroup:
    """The checks with one id, worst first, and those of them whose working is printed."""

    checks: tuple[Check, ...]
    governing: Check
    in_full: tuple[Check, ...]

    def counted(self, status: Status) -> list[Check]:
        return [c for c in self.checks if c.status is status and c.waiver is None]


def groups_of(results: Results, *, everything: bool) -> list[CheckGroup]:
    """In the order in which the checks were made."""
    by_id: dict[str, list[Check]] = {check.id: [] for check in results.checks}
    for check in worst_first(results.checks):
        by_id[check.id].append(check)
    groups = []
    for checks in by_id.values():
        counted = [check for check in checks if check.waiver is None] or checks
        # One that is not checked ranks above a pass, but the greater figure is the one to redo.
        governing = max(counted, key=lambda c: c.governing.utilisation if c.governing else -1)
        groups.append(
            CheckGroup(tuple(checks), governing, tuple(checks) if everything else (governing,))
        )
    return groups


def shared_working(
    groups: Sequence[CheckGroup], voice: Voice, *, everything: bool
) -> Iterator[Block]:
    """Where one check rests on many alike, such as each diaphragm's stiffness, a few are enough."""
    printed = [check for group in groups for check in group.in_full]
    governing = {check.element for check in printed}
    workings: dict[str, Working] = {}
    wanted = set()
    for basis in {id(check.basis): check.basis for check in printed}.values():
        seen: Counter[str] = Counter()
        for working in basis:
            workings[working.id] = working
            seen[working.label] += 1
            if everything or working.element in governing or seen[working.label] <= _MOST_ALIKE:
                wanted.add(working.id)
    for working in (working for working in workings.values() if working.id in wanted):
        yield from (Heading(2, working_title(working, voice), working.id), Steps(working.steps))
    left_out = [working for working in workings.values() if working.id not in wanted]
    if left_out:
        names = name_runs(working.element for working in left_out)
        yield Paragraph(voice.say("report.more_workings", names=names), aside=True)


def working_title(working: Working, voice: Voice) -> str:
    title = voice.say(working.label)
    return f"{title} ({voice.plain(working.element)})" if working.element else title


def check_blocks(
    groups: Sequence[CheckGroup], voice: Voice, *, everything: bool
) -> Iterator[Block]:
    for group in groups:
        yield Heading(2, voice.say(f"check.{group.governing.id}"))
        for check in group.in_full:
            several = len(group.checks) > 1 and check is group.governing and check.estimates
            key = "report.governing_element" if several else "report.element"
            yield Heading(3, voice.say(key, name=check.element))
            yield from _in_full(check, voice)
        if len(group.checks) > 1:
            yield Heading(3, voice.say("report.all_elements"))
            yield from _tabulated(group.checks, voice, None if everything else _MOST_ROWS)


def _in_full(check: Check, voice: Voice) -> Iterator[Block]:
    yield Paragraph(citation(check.clause, voice), lead=voice.say("report.requirement"))
    if check.basis:
        anchors = tuple(working.id for working in check.basis)
        yield Paragraph("", lead=voice.say("report.rests_on"), refers_to=anchors)
    if check.steps:
        yield Steps(check.steps)
    if len(check.estimates) > 1:
        rows = tuple(TableRow(estimate_cells(estimate, voice)) for estimate in check.estimates)
        yield Table(estimate_headings(voice), rows, frozenset({1, 2, 4}))
    yield Paragraph(comparison(check, voice), tone=tone_of(check))
    yield from explanation(check, voice)


def estimate_headings(voice: Voice) -> tuple[str, ...]:
    columns = (
        voice.say(f"column.{name}") for name in ("demand", "capacity", "unit", "utilisation")
    )
    return voice.say("report.method"), *columns, voice.say("report.case")


def estimate_cells(estimate: Estimate, voice: Voice) -> tuple[str, ...]:
    return (
        voice.name("method", estimate.method),
        voice.number(estimate.demand, estimate.unit),
        voice.number(estimate.capacity, estimate.unit),
        voice.unit(estimate.unit),
        utilisation_text(estimate.utilisation if estimate.capacity > 0 else None, voice.lang),
        voice.text(estimate.case) if estimate.case else "",
    )


def comparison(check: Check, voice: Voice) -> str:
    """The demand against the capacity, and the verdict."""
    verdict, governing = voice.text(verdict_of(check)), check.governing
    if governing is None:
        return verdict[0].upper() + verdict[1:] + "."
    if check.utilisation is None:
        return voice.say("report.no_capacity", verdict=verdict)
    digits = 7 if 0 < abs(check.utilisation - 1) < 1e-3 else 4  # or the two would look equal
    return voice.say(
        "report.comparison",
        demand=voice.measure(governing.demand, governing.unit, digits),
        sign="≤" if governing.utilisation <= 1 else ">",
        capacity=voice.measure(governing.capacity, governing.unit, digits),
        use=utilisation_text(check.utilisation, voice.lang),
        verdict=verdict,
    )


def explanation(check: Check, voice: Voice) -> Iterator[Paragraph]:
    """What drives the figure, what to do about it, and why it was waived."""
    to_do = "report.would_help" if check.status is Status.FAIL else "report.to_finish"
    for key, text in (
        ("report.driven_by", driver(check, voice)),
        (to_do, remedy(check, voice)),
        ("report.waived_since", voice.plain(check.waiver or "")),
    ):
        if text:
            yield Paragraph(text, lead=voice.say(key))


def _tabulated(checks: Sequence[Check], voice: Voice, most: int | None) -> Iterator[Block]:
    """Elements with the same figures share a row."""
    alike: dict[tuple[str, ...], list[Check]] = {}
    hidden = []
    for check in checks:
        figures = check_row(check, voice.lang, voice.units)[2:]
        key = (*figures, driver(check, voice), remedy(check, voice))
        if key in alike or most is None or len(alike) < most:
            alike.setdefault(key, []).append(check)
        else:
            hidden.append(check)
    rows, last_remedy = [], ""
    for (*cells, cause, to_do), same in alike.items():
        shown = voice.say("report.as_above") if to_do and to_do == last_remedy else to_do
        last_remedy = to_do
        names = name_runs(voice.plain(check.element) for check in same)
        for start in range(0, len(names), _NAMES_IN_A_ROW):
            listed = ", ".join(names[start : start + _NAMES_IN_A_ROW])
            rows.append(TableRow((listed, *cells, f"{cause} {shown}".strip()), same[0]))
    columns = ("element", "demand", "capacity", "unit", "utilisation", "verdict")
    headings = (*(voice.say(f"column.{name}") for name in columns), voice.say("report.remark"))
    yield Table(headings, tuple(rows), frozenset({1, 2, 4}), verdict_column=5)
    if hidden:
        failed = sum(check.status is Status.FAIL for check in hidden)
        yield Paragraph(
            voice.say("report.more_checks", count=len(hidden), failed=failed), aside=True
        )


def name_runs(names: Iterable[str]) -> list[str]:
    """In natural order, with P1, P2, P3 as "P1…P3"."""

    def parts(name: str) -> tuple[str, int]:
        numbered = re.fullmatch(r"(.*?)([1-9]\d{0,8})", name)
        return (numbered[1], int(numbered[2])) if numbered else (name, -1)

    found = []
    ordered = enumerate(sorted(set(names), key=parts))
    for _, pairs in groupby(ordered, lambda pair: (parts(pair[1])[0], parts(pair[1])[1] - pair[0])):
        run = [name for _, name in pairs]
        found += run if len(run) < 3 else [f"{run[0]}…{run[-1]}"]
    return found
