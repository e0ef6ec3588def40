"""What the calculation rests on: files, typed values, guesses, unconfirmed values and waivers."""

import hashlib
import re
from collections import Counter
from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import Any

from ...calc.provenance import Certainty
from ...calc.results import Results
from ...calc.tables import standard_tables
from ...calc.units import split_unit
from ...calc.working import Step
from ...common.messages import format_number, labels
from ..force_units import TECHNICAL
from ..subject import Subject
from ..voice import Voice
from ..wording import waivers
from .document import Block, Bullets, Heading, Paragraph, Table, TableRow, pairs_table, step_title
from .schedules import cut, narrow_tables

_MOST_VALUES_NAMED = 4
_MOST_FINDINGS = 200
_TYPED_DIGITS = 10
_LIST_ROW = re.compile(r"([^\[]+)\[(\d+)\]\.(.+)")


def input_blocks(subject: Subject, voice: Voice, *, everything: bool) -> Iterator[Block]:
    results = subject.results
    yield Heading(2, voice.say("report.files"))
    yield Table(
        (voice.say("report.file"), voice.say("report.sha256")), tuple(_files(subject, voice))
    )
    yield pairs_table(list(_layout(results, voice)))
    documents = {step.clause.document for step in steps_of(results)}
    documents |= {check.clause.document for check in results.checks}
    if documents:
        yield Heading(2, voice.say("report.documents"))
        yield Bullets(tuple(sorted(voice.name("document", name) for name in documents)))
        yield Paragraph(voice.say(f"report.conventions_{voice.units}"))
        yield Paragraph(voice.say("report.certainties"))
    if results.inputs:
        yield Heading(2, voice.say("report.typed"))
        yield from _typed(results.inputs, voice, everything=everything)


def _files(subject: Subject, voice: Voice) -> Iterator[TableRow]:
    """Stale results were made from other files than are there now."""
    source = subject.results.source
    yield TableRow((voice.plain(source.file), source.sha256))
    for path in () if subject.results.stale else subject.files[1:]:
        with suppress(OSError):
            yield TableRow((voice.plain(path.name), hashlib.sha256(path.read_bytes()).hexdigest()))


def _layout(results: Results, voice: Voice) -> Iterator[tuple[str, str]]:
    yield voice.say("report.file_unit"), voice.measure(results.source.unit_m, "m")
    if results.storeys:
        levels = (
            voice.say("summary.level", name=s.name, elevation=s.elevation_m)
            for s in results.storeys
        )
        yield voice.say("report.storeys"), "; ".join(levels)
    counts = Counter(element.kind for element in results.elements)
    if counts:
        kinds = (f"{voice.say(f'kind.{kind}')}: {number}" for kind, number in counts.items())
        yield voice.say("summary.recognised"), "; ".join(kinds)


def _typed(inputs: Mapping[str, Any], voice: Voice, *, everything: bool) -> Iterator[Block]:
    """Single keys in one table, and each list of tables in one of its own."""
    single, lists = [], dict[str, dict[str, dict[str, Any]]]()
    for key, value in inputs.items():
        if match := _LIST_ROW.fullmatch(key):
            lists.setdefault(match[1], {}).setdefault(match[2], {})[match[3]] = value
        else:
            single.append((key, value))
    if single:
        shown, note = cut(single, voice, everything=everything)
        headings = (voice.say(f"report.{name}") for name in ("quantity", "key", "value"))
        rows = (
            TableRow(
                (_nearest_name(key, voice), voice.plain(key), _typed_measure(key, value, voice))
            )
            for key, value in shown
        )
        yield from (Table(tuple(headings), tuple(rows)), *note)
    for table, entries in lists.items():
        listed, note = cut(list(entries.items()), voice, everything=everything)
        keys = list(dict.fromkeys(key for _, entry in listed for key in entry))
        cells = [
            (number, *(_typed_value(entry.get(key), voice) for key in keys))
            for number, entry in listed
        ]
        yield Heading(3, f"{input_name(table, voice)} [[{voice.plain(table)}]]".lstrip())
        yield from narrow_tables(["№", *(_column(table, key, voice) for key in keys)], cells, set())
        yield from note


def _column(table: str, key: str, voice: Voice) -> str:
    name, unit = input_name(f"{table}.{key}", voice), voice.name("unit", split_unit(key)[1])
    return ", ".join(filter(None, (name, unit))) if name else voice.plain(key)


def input_name(key: str, voice: Voice) -> str:
    """By the key's longest tail that has a label, passing over a name that the engineer chose."""
    parts = split_unit(re.sub(r"\[\d+\]", "", key))[0].split(".")
    tails = [parts[start:] for start in range(1, len(parts))]
    named = (parts, *([parts[0], *tail] for tail in tails), *tails)
    candidates = (*(f"input.{'.'.join(name)}" for name in named), f"quantity.{parts[-1]}")
    return next((voice.say(label) for label in candidates if label in labels()), "")


def _nearest_name(key: str, voice: Voice) -> str:
    """A key with no label goes by that of a table that it stands in."""
    return key and (input_name(key, voice) or _nearest_name(key.rpartition(".")[0], voice))


def _typed_value(value: Any, voice: Voice) -> str:
    """With every digit that was typed."""

    def exact(item: Any) -> Any:
        if isinstance(item, tuple | list):
            return [exact(inner) for inner in item]
        return format_number(item, voice.lang, _TYPED_DIGITS) if isinstance(item, float) else item

    return voice.value(exact(value))


def _typed_measure(key: str, value: Any, voice: Voice) -> str:
    unit = split_unit(key.rpartition(".")[2])[1]
    text = f"{_typed_value(value, voice)} {voice.name('unit', unit)}".rstrip()
    if voice.units == "tf" and unit in TECHNICAL and not isinstance(value, str):
        return f"{text} ({voice.value(value, unit)} {voice.unit(unit)})"
    return text


def assumption_blocks(results: Results, voice: Voice) -> Iterator[Block]:
    for level, title in (("warning", "summary.warnings"), ("info", "summary.notes")):
        texts = list(
            dict.fromkeys(voice.text(f.message) for f in results.findings if f.level == level)
        )
        if len(texts) > _MOST_FINDINGS:
            hidden = len(texts) - _MOST_FINDINGS
            texts[_MOST_FINDINGS:] = [voice.say("summary.more_checks", count=hidden)]
        if texts:
            yield from (Heading(2, voice.say(title)), Bullets(tuple(texts)))
    if unconfirmed := unconfirmed_steps(results):
        yield Heading(2, voice.say("report.unconfirmed"))
        yield Paragraph(voice.say("report.unconfirmed_meaning"))
        headings = (voice.say(f"report.{n}") for n in ("quantity", "source", "value", "table_key"))
        yield Table(tuple(headings), tuple(_unconfirmed(s, voice) for s in unconfirmed.values()))
    if waived := waivers(results.checks):
        yield Heading(2, voice.say("summary.waived"))
        yield Bullets(tuple(map(voice.text, waived)))


def steps_of(results: Results) -> Iterator[Step]:
    """Every step; of a sheet that checks share, once."""
    sheets = {id(check.steps): check.steps for check in results.checks}
    bases = {id(check.basis): check.basis for check in results.checks}
    sheets |= {id(working.steps): working.steps for basis in bases.values() for working in basis}
    return (step for steps in sheets.values() for step in steps)


def unconfirmed_steps(results: Results) -> dict[str, list[Step]]:
    found: dict[str, list[Step]] = {}
    for step in steps_of(results):
        if step.clause.certainty is Certainty.UNCONFIRMED:
            found.setdefault(step.label, []).append(step)
    return dict(sorted(found.items()))


def _unconfirmed(steps: list[Step], voice: Voice) -> TableRow:
    first = steps[0]
    used = list(dict.fromkeys((q.value, q.unit) for step in steps for q in step.results[:1]))
    values = [
        f"{voice.value(v, unit)} {voice.unit(unit)}".rstrip()
        for v, unit in used[:_MOST_VALUES_NAMED]
    ]
    values += ["…"] * (len(used) > _MOST_VALUES_NAMED)
    key = first.label if first.label in standard_tables() else ""
    return TableRow((step_title(first, voice), voice.clause(first.clause), "; ".join(values), key))
