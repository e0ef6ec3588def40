"""`opora init`: a commented project file for one layout."""

import textwrap
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from ..common.entries import Entry, key_parts
from ..common.errors import OutputError
from ..common.messages import Language, Message, message
from ..exporters.voice import printable
from ._outputs import write_all
from ._project.loading import SUFFIX
from ._project.schema import FORMAT, Project
from ._project.toml_writing import toml_key, toml_value
from ._run import contributions, open_job, stem_of

_WIDTH = 98


def write_starter(layout: Path, out: Path | None, lang: Language) -> tuple[Path, list[Entry]]:
    """The file that was written, and the entries that have to be typed in it."""
    target = out or layout.with_name(stem_of(layout) + SUFFIX)
    if target.exists():
        raise OutputError("starter.exists", file=str(target))
    opened = open_job(layout, {})
    given = (
        *opened.job.layout.guesses,
        *(e for part in contributions(opened) for e in part.entries),
    )
    entries = list({entry.key: entry for entry in given}.values())
    asked = [entry for entry in entries if not entry.filled and not entry.optional]
    heading = [
        message("starter.heading", file=layout.name),
        message("starter.how", count=len(asked)) if entries else message("layout.nothing_found"),
        *(doubt.message for doubt in opened.job.layout.doubts),
    ]
    lines = [*_comments(heading, lang), f"format = {FORMAT}", *_tables(entries, lang)]
    write_all(target.parent, {target.name: "\n".join([*lines, ""]).encode("utf-8")})
    return target, asked


def _tables(entries: Sequence[Entry], lang: Language) -> Iterator[str]:
    """What has to be typed comes first, and the guesses last."""
    tables: dict[str, list[Entry]] = {"": []}  # keys outside any table have to lead the file
    for entry in sorted(entries, key=lambda entry: (entry.filled, entry.optional)):
        tables.setdefault(entry.key.rpartition(".")[0], []).append(entry)
    for table, own in tables.items():
        if table:
            yield ""
            header = f"[{'.'.join(map(toml_key, key_parts(table)))}]"
            yield header if _may_stand(table, own) else f"# {header}"
        for entry in own:
            kind = "guessed" if entry.filled else "optional" if entry.optional else "needed"
            yield from _comments([message(f"starter.{kind}", note=entry.note)], lang)
            setting = f"{toml_key(entry.key.rpartition('.')[2])} = {toml_value(entry.value)}"
            yield from (line if entry.filled else f"# {line}" for line in setting.split("\n"))


def _may_stand(table: str, entries: Sequence[Entry]) -> bool:
    """A bare heading must neither be refused nor ask for checks that are only optional."""
    if any(entry.filled for entry in entries):
        return True
    content: dict[str, object] = {}
    for name in reversed(key_parts(table)):
        content = {name: content}
    try:
        changes_nothing = Project.model_validate(content).model_dump() == Project().model_dump()
    except ValueError:
        return False
    return changes_nothing or not all(entry.optional for entry in entries)


def _comments(notes: Iterable[Message], lang: Language) -> Iterator[str]:
    """Two signs, so that taking one from every line leaves the notes as comments."""
    for note in notes:
        yield from (f"## {line}" for line in textwrap.wrap(printable(note.text(lang)), _WIDTH))
