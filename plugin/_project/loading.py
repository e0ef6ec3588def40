"""Reading a project file, and saying in plain words what is wrong with one."""

import codecs
import difflib
import re
import tomllib
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any, get_args

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from ...common.errors import InputError
from ...common.messages import Message, message
from ...geometry.reading import first_bytes
from .schema import FORMAT, Project
from .values import Section

SUFFIX = ".opora.toml"
_LARGEST_BYTES = 16 * 1024**2
_BOUNDS = {
    "greater_than": "gt",
    "greater_than_equal": "ge",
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
    text = _decoded(first_bytes(path, _LARGEST_BYTES), path.name)
    text = _PASTED_SPACES.sub(" ", text)
    for found in _DECIMAL_COMMAS.finditer(text):
        numbers = re.sub(r"#.*|\"[^\"]*\"|'[^']*'", "", found[1]).strip()
        if re.search(r"\d,\d", numbers) and re.search(r"\d,\s+\d", numbers) and "." not in numbers:
            raise InputError(
                "project.decimal_comma", file=path.name, line=text.count("\n", 0, found.start()) + 1
            )
    try:
        content = tomllib.loads(text)
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        raise InputError("project.syntax", file=path.name, cause=str(error)) from error
    return project_from(content, path.name)


def project_from(content: Mapping[str, Any], file: str) -> Project:
    version = content.get("format", FORMAT)
    if isinstance(version, int) and version > FORMAT:
        raise InputError("project.newer", file=file, found=version, known=FORMAT)
    try:
        return Project.model_validate(content)
    except ValidationError as error:
        # An unknown key usually explains the other faults.
        faults = sorted(error.errors(), key=lambda fault: fault["type"] != "extra_forbidden")
        raise InputError("project.invalid", file=file, fault=_explained(faults[0])) from error


def _decoded(raw: bytes, file: str) -> str:
    """As Notepad saves it: UTF-8 with or without a mark, UTF-16, or the Russian code page."""
    try:
        if raw.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
            return raw.decode("utf-16")
        return raw.decode("utf-8-sig")
    except UnicodeDecodeError:
        if b"\x00" in raw:
            raise InputError("input.wrong_content", file=file, format="TOML") from None
        return raw.decode("cp1251", "replace")


def _explained(fault: ErrorDetails) -> Message:
    key = "".join(
        f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in fault["loc"]
    )[1:]
    kind, context, given = fault["type"], fault.get("ctx", {}), repr(fault["input"])[:60]
    if kind == "extra_forbidden":
        return message("project.unknown_key", key=key, nearest=_nearest_key(fault["loc"]))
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


def _nearest_key(location: tuple[int | str, ...]) -> str:
    """The same name in another table, or else the most alike in its own."""
    path = [str(part) for part in location if isinstance(part, str)]
    if path[0] == "diaphragms" and len(path) > 2:
        path[1] = "*"
    known = list(known_keys())
    siblings = [key for key in known if key.split(".")[:-1] == path[:-1]]
    name = path[-1].lower()
    exact = [key for key in (*siblings, *known) if key.rsplit(".", 1)[-1].lower() == name]
    alike = max(
        siblings or known,
        key=lambda key: difflib.SequenceMatcher(None, name, key.rsplit(".", 1)[-1].lower()).ratio(),
    )
    return (exact[0] if exact else alike).replace(
        "*", str(location[1]) if path[0] == "diaphragms" and len(path) > 1 else "D1"
    )


def known_keys(table: type[Section] = Project, prefix: str = "") -> Iterator[str]:
    """Every key, dotted; "*" stands for a diaphragm's name."""
    for name, field in table.model_fields.items():
        yield prefix + name
        for inner in (field.annotation, *get_args(field.annotation)):
            if isinstance(inner, type) and issubclass(inner, Section):
                yield from known_keys(
                    inner, f"{prefix}{name}.{'*.' if name == 'diaphragms' else ''}"
                )
