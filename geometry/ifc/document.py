"""Opening an IFC file, plain or zipped."""

import re
import zipfile
import zlib
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import ifcopenshell

from ...common.errors import InputError
from ...common.messages import Finding, info, warning
from ..model import LARGEST_FILE_BYTES
from .splice import Splice

_TIGHTEST_PACKING = 200  # a model packs 5 to 20 times; only filler packs as tightly as this
_SMALL_BYTES = 64 * 1024**2
_LABEL = re.compile(rb"(FILE_SCHEMA\s*\(\s*\(\s*')([^']*)'")
_SCHEMAS = re.compile(r"IFC2X3|IFC4|IFC4X3(_ADD[12]|_TC1)?")
# Labels that the parser does not hold, and the schema that is nearest to each.
_NEAREST = {r"IFC4X[12]\w*|IFC4X3_\w+": "IFC4X3_ADD2", r"IFC4_\w+": "IFC4", r"IFC2X3_\w+": "IFC2X3"}
_TAIL = 1_000_000
_PLAIN_END = re.compile(r"ENDSEC;\s*END-ISO-10303-21;\s*$")
_BACKSLASH = re.compile(
    rb"\\(?:(\\|X2\\(?:[0-9A-Fa-f]{4})+\\X0\\|X4\\(?:[0-9A-Fa-f]{8})+\\X0\\|X\\[0-9A-Fa-f]{2}"
    rb"|S\\[ -~]|P[A-I]\\))?"
)
_WITHDRAWN_CASES = re.compile(
    rb"(=\s*IFC(?:BEAM|COLUMN|SLAB|MEMBER|PLATE|DOOR|WINDOW|WALL(?=ELEM)))(?:STANDARD|ELEMENTED)CASE"
)


@dataclass(frozen=True)
class Opened:
    model: Any
    findings: tuple[Finding, ...]
    rewrite: Callable[[], bytes]


def open_ifc(path: Path) -> Opened:
    """The parser takes a cut file, and drops unescaped letters, without a word: both are caught."""
    source = _content(path).removeprefix(b"\xef\xbb\xbf")
    if b"END-ISO-10303-21" not in source[-4096:]:
        raise InputError("input.truncated", file=path.name)
    raw, findings = _with_known_label(source, path.name)
    relabelled = bool(findings)
    text, about_letters = _as_ascii(raw)
    ifcopenshell.get_log()
    try:
        model = ifcopenshell.file.from_string(text)
        projects = model.by_type("IfcProject")
    except Exception as error:  # the wrapper raises built-in exceptions as well as its own
        raise InputError("input.damaged", file=path.name, cause=str(error)) from error
    log = ifcopenshell.get_log()
    unknown = sorted(set(re.findall(r"Entity with name '(\w+)' not found", log)))
    if unknown and not relabelled and not all(map(_is_harmless, unknown)):
        raise InputError("model.unknown_classes", file=path.name, classes=unknown)
    if unknown:
        findings += (warning("model.classes_lost", classes=unknown),)
    if cause := _lost_instance(model, log, text, unknown):
        raise InputError("input.damaged", file=path.name, cause=cause)
    if not projects:
        raise InputError("input.no_project", file=path.name)
    rewrite = Splice(source, model).text if relabelled or unknown else _writer(text, model)
    return Opened(model, (*findings, *about_letters), rewrite)


def _writer(text: str, model: Any) -> Callable[[], bytes]:
    """Until an instance is added or removed, the text that was parsed saves writing it anew."""
    read = model.entity_names() if _PLAIN_END.search(text[-100:]) else None
    return lambda: (text if model.entity_names() == read else model.to_string()).encode("utf-8")


def _content(path: Path) -> bytes:
    with path.open("rb") as stream:
        if stream.read(2) != b"PK":
            return path.read_bytes()
    try:
        with zipfile.ZipFile(path) as archive:
            entry = _only_model(archive, path.name)
            with archive.open(entry) as packed:
                return packed.read(entry.file_size)  # no more, whatever the stream holds
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, OSError, ValueError) as error:
        raise InputError("input.damaged", file=path.name, cause=str(error)) from error


def _only_model(archive: zipfile.ZipFile, file: str) -> zipfile.ZipInfo:
    entries = [
        entry
        for entry in archive.infolist()
        if entry.filename.lower().endswith(".ifc") and not entry.filename.startswith("__MACOSX")
    ]
    if len(entries) != 1:
        raise InputError("model.archive_content", file=file, count=len(entries))
    (entry,) = entries
    if entry.file_size > LARGEST_FILE_BYTES:
        raise InputError("model.unpacked_too_large", file=file)
    # The library unpacks other methods without a bound on memory.
    plain = entry.compress_type in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)
    if not plain or entry.file_size > max(_SMALL_BYTES, _TIGHTEST_PACKING * entry.compress_size):
        raise InputError("model.packed_oddly", file=file, limit=_TIGHTEST_PACKING)
    return entry


def _with_known_label(raw: bytes, file: str) -> tuple[bytes, tuple[Finding, ...]]:
    found = _LABEL.search(raw)
    label = found[2].decode("ascii", "replace").upper() if found else "?"
    if _SCHEMAS.fullmatch(label):
        return raw, ()
    schema = next((to for labels, to in _NEAREST.items() if re.fullmatch(labels, label)), None)
    if schema is None:
        raise InputError("input.schema", file=file, schema=label)
    raw = _LABEL.sub(lambda match: match[1] + schema.encode() + b"'", raw, count=1)
    if schema == "IFC4X3_ADD2":
        raw = _WITHDRAWN_CASES.sub(rb"\1", raw)
        raw = re.sub(rb"(=\s*IFCOPENING)STANDARDCASE", rb"\1ELEMENT", raw)
    return raw, (warning("model.relabelled", label=label, schema=schema),)


def _is_harmless(ifc_class: str) -> bool:
    """Whether a class that the schema lacks is surely no member, and no part of one's shape."""
    return not re.search(
        "WALL|SLAB|COLUMN|BEAM|PILE|FOOTING|ROOF|OPENING|VOID|SOLID|PLACEMENT|UNIT", ifc_class
    )


def _lost_instance(model: Any, log: str, text: str, unknown: list[str]) -> str | None:
    """A line that is gone or was not parsed. One of a class that the schema lacks is no damage."""
    excused = (
        set(re.findall(rf"#(\d+)\s*=\s*(?:{'|'.join(unknown)})\s*\(", text)) if unknown else ()
    )
    for cause, number in re.findall(r"(Instance reference #(\d+) used by instance #\d+)", log):
        if number not in excused:
            return str(cause)
    # At a fault of syntax the parser stops, and keeps what it has.
    for number in re.findall(r";\s*#(\d+)\s*=\s*IFC", text[-_TAIL:])[-1:]:
        try:
            model.by_id(int(number))
        except RuntimeError as error:
            return None if number in excused else str(error)
    return None


def _as_ascii(raw: bytes) -> tuple[str, tuple[Finding, ...]]:
    """With every letter escaped, and every backslash that starts no escape doubled."""
    raw = _BACKSLASH.sub(lambda found: found[0] if found[1] else b"\\\\", raw)
    if raw.isascii():
        return raw.decode("ascii"), ()
    try:
        encoding, text = "UTF-8", raw.decode("utf-8")
    except UnicodeDecodeError:
        # Cyrillic letters come in runs; the accented ones of Western languages stand alone.
        runs = [len(run) for run in re.findall(rb"[\xc0-\xff]+", raw)]
        encoding = "cp1251" if max(runs, default=0) > 2 else "cp1252"
        text = raw.decode(encoding, "replace")

    def escape(letters: re.Match[str]) -> str:
        return f"\\X2\\{letters[0].encode('utf-16-be').hex().upper()}\\X0\\"

    return re.sub(r"[^\x00-\x7f]+", escape, text), (info("layout.unescaped", encoding=encoding),)
