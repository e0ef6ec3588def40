"""Reading a project file, and saying in plain words what is wrong with one."""

import codecs
import re
import tomllib
from collections.abc import Mapping
from pathlib import Path
from typing import Any, TypeVar

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from ...common.errors import InputError
from ...common.messages import Message, message
from ...geometry.reading import first_bytes
from .keys import nearest_key
from .schema import FORMAT, Project
from .values import Invalid, Section

Table = TypeVar("Table", bound=Section)
SUFFIX = ".opora.toml"
_LARGEST_BYTES = 16 * 1024**2
_BOUNDS = {
    "greater_than": "gt",
    "greater_than_equal": "ge",
    "less_than": "lt",
    "less_than_equal": "le",
    "multiple_of": "multiple_of",
}
# Unquoted, `[3,3, 3,3]` is valid TOML for four whole numbers.
_DECIMAL_COMMAS = re.compile(
    r"^[ \t]*(?:storey_heights_m|floor_\w+_kPa)\s*=\s*\[([^\]]*)\]", re.MULTILINE
)
_PASTED_SPACES = re.compile(r"^\xa0+|\xa0+(?==)|(?<=[=,])\xa0+", re.MULTILINE)


def project_beside(layout: Path) -> Path | None:
    candidate = layout.parent / (layout.stem + SUFFIX)
    return candidate if candidate.is_file() else None


def load_project(path: Path) -> Project:
    return project_from(read_toml(path), path.name)


def load_catalogue(table: type[Table], path: Path) -> Table:
    """A file that projects share, read as forgivingly as a project file."""
    return _validated(table, read_toml(path), path.name)


def read_toml(path: Path) -> dict[str, Any]:
    text = decoded(first_bytes(path, _LARGEST_BYTES), path.name, "TOML")
    text = _PASTED_SPACES.sub(" ", text)
    for found in _DECIMAL_COMMAS.finditer(text):
        numbers = re.sub(r"#.*|\"[^\"]*\"|'[^']*'", "", found[1]).strip()
        if re.search(r"\d,\d", numbers) and re.search(r"\d,\s+\d", numbers) and "." not in numbers:
            raise InputError(
                "project.decimal_comma", file=path.name, line=text.count("\n", 0, found.start()) + 1
            )
    try:
        return tomllib.loads(text)
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        raise InputError("project.syntax", file=path.name, cause=str(error)) from error


def project_from(content: Mapping[str, Any], file: str) -> Project:
    return _validated(Project, content, file)


def _validated(table: type[Table], content: Mapping[str, Any], file: str) -> Table:
    version = content.get("format", FORMAT)
    if isinstance(version, int) and version > FORMAT:
        raise InputError("project.newer", file=file, found=version, known=FORMAT)
    try:
        return table.model_validate(content)
    except ValidationError as error:
        # An unknown key usually explains the other faults.
        faults = sorted(error.errors(), key=lambda fault: fault["type"] != "extra_forbidden")
        raise InputError(
            "project.invalid", file=file, fault=_explained(table, faults[0])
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


def _explained(table: type[Section], fault: ErrorDetails) -> Message:
    key = "".join(
        f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in fault["loc"]
    )[1:]
    kind, context, given = fault["type"], fault.get("ctx", {}), repr(fault["input"])[:60]
    if kind == "extra_forbidden":
        return message("project.unknown_key", key=key, nearest=nearest_key(table, fault["loc"]))
    if isinstance(error := context.get("error"), Invalid):
        return message("project.about_key", key=key, fault=error.message) if key else error.message
    if kind == "missing":
        return message("project.key_needed", key=key)
    if kind in _BOUNDS:
        bound = _BOUNDS[kind]
        return message(f"project.{bound}", key=key, given=given, bound=float(context[bound]))
    if kind == "literal_error":
        return message(
            "project.one_of",
            key=key,
            given=given,
            choices=context["expected"].replace(" or ", ", "),
        )
    expected = {
        "float": "number", "finite": "number", "int": "whole_number", "bool": "boolean",
        "string": "text", "tuple": "list", "too": "length", "model": "table", "dict": "table",
    }.get(kind.split("_")[0], "text")  # fmt: skip
    expected = "concrete" if kind == "string_pattern_mismatch" else expected
    return message(
        "project.wrong_kind", key=key, given=given, expected=message(f"expected.{expected}")
    )
