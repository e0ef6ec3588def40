"""TOML as people type and save it. What has one meaning is mended; the rest gets its line."""

import codecs
import re
import tomllib
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from ...common.errors import InputError
from ...common.messages import message
from ...geometry.reading import first_bytes

_LARGEST_BYTES = 16 * 1024**2
_TEXT_OR_COMMENT = r"""\"\"\"[\s\S]*?\"\"\"|'''[\s\S]*?'''|"(?:[^"\\\n]|\\.)*"|'[^'\n]*'|\#.*"""
_NUMBER = r"[-+]?\d+(?:[.,]\d+)?"
_END = r"(?=[ \t]*(?:[,}\#\r\n]|\Z))"
# But for `kept` and `pairs`, none of these is valid TOML, so mending changes no meaning.
_SLIPS = re.compile(
    rf"""(?P<kept>{_TEXT_OR_COMMENT})
    | (?P<spaces>[\xa0\u202f]+)
    | [«“„](?P<quoted>[^«»“”"\\\n]*)[»”“]
    | (?<==)(?P<boolean>[ \t\xa0]*(?i:true|false)){_END}
    | (?<==)(?P<scalar>[ \t\xa0]*[-+]?\d+,\d+){_END}
    | (?P<semicolons>\[\s*{_NUMBER}(?:\s*;\s*{_NUMBER})+\s*\])
    | (?<=\D\.)(?=[\w-]*[^\W\x00-\x7f])(?P<name>[\w-]+)(?=[ \t]*[.=\]])
    | (?P<pairs>\b(?P<key>\w+)[ \t]*=[ \t]*\[[-\d,\s]+\])""",
    re.VERBOSE,
)
_THOUSANDS = re.compile(r"\s*[-+]?[1-9]\d{0,2},\d{3}")
_CAUSES = (
    ("overwrite", "twice"),
    ("twice", "twice"),
    ("escape", "backslash"),
    ("hex", "backslash"),
)


def read_text(path: Path) -> str:
    """The file as valid TOML if it can be made so, line for line."""

    def mended(found: re.Match[str]) -> str:
        slip = found.lastgroup or ""
        if _is_ambiguous(found):
            line = found.string.count("\n", 0, found.start()) + 1
            raise InputError("project.decimal_comma", file=path.name, line=line)
        if slip in ("quoted", "name"):
            return f'"{found[slip]}"'
        if slip in ("kept", "pairs"):
            return found[0]
        return re.sub("[\xa0\u202f]", " ", found[0]).lower().replace(",", ".").replace(";", ",")

    text = decoded(first_bytes(path, _LARGEST_BYTES), path.name, "TOML")
    return _SLIPS.sub(mended, re.sub(r"\r(?!\n)", "\n", text))


def _is_ambiguous(found: re.Match[str]) -> bool:
    """`1,250` may be either number, and `[3,3, 3,3]` is valid TOML for four whole ones."""
    if found["scalar"]:
        return bool(_THOUSANDS.fullmatch(found["scalar"]))
    if found["pairs"] and found["key"] != "window":
        return all(re.search(parting, found["pairs"]) for parting in (r"\d,\d", r"\d,\s+-?\d"))
    return False


def parsed(text: str, file: str) -> dict[str, Any]:
    try:
        return tomllib.loads(text)
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        lines = text.rstrip().split("\n")
        stated = re.search(r"line (\d+)", str(error))
        line = min(int(stated[1]), len(lines)) if stated else len(lines)
        cause = next((name for word, name in _CAUSES if word in str(error).lower()), "other")
        raise InputError(
            "project.syntax",
            file=file,
            line=line,
            text=lines[line - 1].strip()[:80],
            cause=message(f"syntax.{cause}"),
        ) from error


def decoded(raw: bytes, file: str, kind: str) -> str:
    """As Notepad saves it: UTF-8 with or without a mark, UTF-16, or the Russian code page."""
    try:
        if raw.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
            return raw.decode("utf-16")
        return raw.decode("utf-8-sig")
    except UnicodeDecodeError:
        if b"\x00" in raw:
            raise InputError("input.wrong_content", file=file, format=kind) from None
        return raw.decode("cp1251", "replace")


def line_of(text: str, location: Sequence[int | str]) -> int | None:
    """The line that sets a key, or else the one that sets most of its path."""
    wanted = [part.casefold() if isinstance(part, str) else part for part in location]
    table: list[int | str] = []
    rows: dict[str, int] = {}
    best, longest = None, 0
    for number, line in enumerate(text.casefold().split("\n"), 1):
        if header := re.match(r"\s*(\[\[?)\s*([^\W\d][^\]=]*)\]", line):
            table = [*_parts(header[2])]
            if header[1] == "[[":
                rows[header[2]] = rows.get(header[2], -1) + 1
                table.append(rows[header[2]])
            path = table
        elif key := re.match(r"\s*([^=#{]+)=", line):
            path = [*table, *_parts(key[1])]
        else:
            continue
        if len(path) > longest and path == wanted[: len(path)]:
            best, longest = number, len(path)
    return best


def _parts(dotted: str) -> list[str]:
    return [part.strip("\"'") for part in re.findall(r"\"[^\"]*\"|'[^']*'|[^.\s]+", dotted)]
