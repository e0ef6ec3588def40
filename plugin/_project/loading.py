"""Reading a project file, and saying in plain words what is wrong with one."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any, TypeVar

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from ...common.errors import InputError
from ...common.messages import Message, message
from .keys import nearest_key
from .schema import FORMAT, Project
from .toml_text import line_of, parsed, read_text
from .values import Invalid, Section

Table = TypeVar("Table", bound=Section)
SUFFIX = ".opora.toml"
_BOUNDS = {
    "greater_than": "gt",
    "greater_than_equal": "ge",
    "less_than": "lt",
    "less_than_equal": "le",
    "multiple_of": "multiple_of",
}


def project_beside(layout: Path) -> Path | None:
    candidate = layout.parent / (layout.stem + SUFFIX)
    return candidate if candidate.is_file() else None


def load_project(path: Path) -> Project:
    return load_catalogue(Project, path)


def load_catalogue(table: type[Table], path: Path) -> Table:
    """Any file of tables, such as one that projects share."""
    text = read_text(path)
    return _validated(table, parsed(text, path.name), path.name, text)


def project_from(content: Mapping[str, Any], file: str) -> Project:
    return _validated(Project, content, file)


def _validated(table: type[Table], content: Mapping[str, Any], file: str, text: str = "") -> Table:
    version = content.get("format", FORMAT)
    if version == str(FORMAT):
        content = {**content, "format": FORMAT}
    if isinstance(version, int) and version > FORMAT:
        raise InputError("project.newer", file=file, found=version, known=FORMAT)
    try:
        return table.model_validate(content)
    except ValidationError as error:
        # An unknown key usually explains the other faults.
        first = min(error.errors(), key=lambda fault: fault["type"] != "extra_forbidden")
        fault = _explained(table, content, first)
        if line := line_of(text, first["loc"]):
            raise InputError("project.invalid_at", file=file, line=line, fault=fault) from error
        raise InputError("project.invalid", file=file, fault=fault) from error


def _explained(table: type[Section], content: Mapping[str, Any], fault: ErrorDetails) -> Message:
    key = "".join(
        f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in fault["loc"]
    )[1:]
    kind, context, given = fault["type"], fault.get("ctx", {}), repr(fault["input"])[:60]
    if kind == "extra_forbidden":
        return message(
            "project.unknown_key", key=key, nearest=nearest_key(table, fault["loc"], content)
        )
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
