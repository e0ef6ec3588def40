"""Opening an IFC file."""

import re
from pathlib import Path
from typing import Any

import ifcopenshell

from ...common.errors import InputError
from ...common.messages import Finding, info

_SCHEMAS = re.compile(r"IFC2X3|IFC4|IFC4X3(_ADD[12]|_TC1)?")


def open_ifc(path: Path) -> tuple[Any, tuple[Finding, ...]]:
    """The parser takes a cut file, and drops unescaped letters, without a word: both are caught."""
    raw = path.read_bytes().removeprefix(b"\xef\xbb\xbf")
    if b"END-ISO-10303-21" not in raw[-4096:]:
        raise InputError("input.truncated", file=path.name)
    label = re.search(rb"FILE_SCHEMA\s*\(\s*\(\s*'([^']*)'", raw)
    schema = label[1].decode("ascii", "replace").upper() if label else "?"
    if not _SCHEMAS.fullmatch(schema):
        raise InputError("input.schema", file=path.name, schema=schema)
    text, findings = _as_ascii(raw)
    ifcopenshell.get_log()
    try:
        model = ifcopenshell.file.from_string(text)
        projects = model.by_type("IfcProject")
    except Exception as error:  # the wrapper raises built-in exceptions as well as its own
        raise InputError("input.damaged", file=path.name, cause=str(error)) from error
    if dangling := re.search(
        r"Instance reference #\d+ used by instance #\d+", ifcopenshell.get_log()
    ):
        raise InputError("input.damaged", file=path.name, cause=dangling[0])
    if not projects:
        raise InputError("input.no_project", file=path.name)
    return model, findings


def _as_ascii(raw: bytes) -> tuple[str, tuple[Finding, ...]]:
    if raw.isascii():
        return raw.decode("ascii"), ()
    try:
        encoding, text = "UTF-8", raw.decode("utf-8")
    except UnicodeDecodeError:
        encoding, text = "cp1251", raw.decode("cp1251", "replace")

    def escape(letters: re.Match[str]) -> str:
        return f"\\X2\\{letters[0].encode('utf-16-be').hex().upper()}\\X0\\"

    return re.sub(r"[^\x00-\x7f]+", escape, text), (info("layout.unescaped", encoding=encoding),)
