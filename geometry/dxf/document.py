"""Opening a DXF file, whatever its code page, and mending it if it is damaged."""

import io
import re
from dataclasses import dataclass
from pathlib import Path

from ezdxf import filemanagement, recover
from ezdxf.audit import AuditError
from ezdxf.document import Drawing
from ezdxf.entities.insert import Insert
from ezdxf.lldxf.types import tag_type
from ezdxf.tools.codepage import is_supported_encoding, toencoding

from ...common.errors import InputError
from ...common.messages import Finding, info, message, warning
from ..model import Doubt

_BINARY = b"AutoCAD Binary DXF"
_BYTE_ORDER_MARK = b"\xef\xbb\xbf"
_FIRST_UNICODE_VERSION = b"AC1021"
_SAMPLE_BYTES = 8 * 1024**2  # the names of layers and blocks come first in a file
# After these repairs the geometry may not be what was drawn.
_LOSSES = {
    AuditError.UNDEFINED_BLOCK,
    AuditError.REMOVED_INVALID_GRAPHIC_ENTITY,
    AuditError.INVALID_INTEGER_VALUE,
    AuditError.INVALID_VERTEX_COUNT,
}


@dataclass(frozen=True)
class Opened:
    drawing: Drawing
    findings: tuple[Finding, ...] = ()
    doubts: tuple[Doubt, ...] = ()


def open_dxf(path: Path, encoding: str | None = None) -> Opened:
    """A damaged file is repaired and that is said; a cut one is refused, as it may lack walls."""
    with path.open("rb") as stream:
        head = stream.read(_SAMPLE_BYTES)
        stream.seek(max(path.stat().st_size - 1024, 0))
        tail = stream.read()
    start = head[:4096].removeprefix(_BYTE_ORDER_MARK)
    if b"SECTION" not in start and not start.lstrip().startswith(b"999"):
        raise InputError("input.wrong_content", file=path.name, format="DXF")
    if not tail.rstrip(b"\x00\x1a \t\r\n").endswith(b"EOF"):
        raise InputError("input.truncated", file=path.name)
    binary, findings = head.startswith(_BINARY), []
    if encoding is None and not binary and (encoding := _true_encoding(head)):
        findings.append(info("layout.encoding", encoding=encoding))
    # ezdxf reports a bad file with many kinds of exception, built-in ones among them.
    try:
        drawing = filemanagement.readfile(path, encoding)
        drawing.modelspace()
    except Exception as error:
        if binary:
            raise InputError("input.damaged", file=path.name, cause=str(error)) from error
        return _recovered(path, encoding, findings)
    return Opened(drawing, tuple(findings))


def _header_value(head: bytes, name: bytes) -> bytes:
    found = re.search(rb"\$" + name + rb"\s+\d+\s+(\S+)", head)
    return found[1].upper() if found else b""


def _true_encoding(head: bytes) -> str | None:
    """None unless the letters belie the header."""
    if head.isascii():
        return None
    page = _header_value(head, b"DWGCODEPAGE").decode("ascii", "replace")
    by_page = "cp866" if page.endswith("866") else toencoding(page)
    unicode = _header_value(head, b"ACADVER") >= _FIRST_UNICODE_VERSION
    lines = head[: head.rfind(b"\n")].removeprefix(_BYTE_ORDER_MARK).splitlines()
    letters = b"\n".join(line for line in lines if not line.isascii())
    high = len(re.findall(rb"[\x80-\xff]", letters))
    # A long text is cut into tags at any byte, so a few broken letters prove nothing.
    if letters.decode("utf-8", "replace").count("\ufffd") <= high / 20:
        return None if unicode or not high else "utf-8"
    in_words = sum(map(len, re.findall(rb"[\xc0-\xff]{3,}", letters)))
    among_latin = len(re.findall(rb"(?<=[A-Za-z])[\xc0-\xff](?=[A-Za-z])", letters))
    if by_page == "cp1252" and in_words > high / 2:
        return "cp1251"
    if by_page == "cp1251" and among_latin > high / 2 and not in_words:
        return "cp1252"
    return by_page if unicode or by_page == "cp866" else None


def _recovered(path: Path, encoding: str | None, findings: list[Finding]) -> Opened:
    lines = path.read_bytes().removeprefix(_BYTE_ORDER_MARK).splitlines()
    spoilt = _spoil_bad_numbers(lines)
    if encoding:
        lines = [line if line.isascii() else _escaped(line, encoding) for line in lines]
    try:
        drawing, auditor = recover.read(io.BytesIO(b"\n".join([*lines, b""])))
        drawing.modelspace()
    except Exception as error:
        raise InputError("input.damaged", file=path.name, cause=str(error)) from error
    for insert in (entity for entity in drawing.entitydb.values() if isinstance(entity, Insert)):
        insert.attribs[:] = [attribute for attribute in insert.attribs if attribute.is_alive]
    if encoding and is_supported_encoding(encoding):
        drawing.encoding = encoding
    faults = [*auditor.fixes, *auditor.errors]
    findings.append(warning("layout.repaired", count=max(len(faults) + spoilt, 1)))
    lost = sum(fault.code in _LOSSES for fault in faults)
    doubt = Doubt(message("layout.lost_in_repair", count=lost), (), "everything")
    return Opened(drawing, tuple(findings), (doubt,) if lost else ())


def _escaped(line: bytes, encoding: str) -> bytes:
    """Recovery takes the header's word for the code page, so the letters go as escapes."""
    text = line.decode(encoding, "replace")
    return "".join(c if c.isascii() else f"\\U+{ord(c):04X}" for c in text).encode()


def _spoil_bad_numbers(lines: list[bytes]) -> int:
    """Recovery would read "6O00" as 6. As NaN, it makes its entity unreadable, which is said."""
    count, section = 0, b""
    for n in range(1, len(lines), 2):
        code = lines[n - 1].strip()
        if n > 2 and lines[n - 2].strip() == b"SECTION":
            section = lines[n].strip()
        if code.isdigit() and tag_type(int(code)) is float and not _is_number(lines[n]):
            count += 1
            with_point = lines[n].replace(b",", b".")
            if _is_number(with_point):
                lines[n] = with_point
            elif section in (b"BLOCKS", b"ENTITIES"):
                lines[n] = b"nan"
    return count


def _is_number(text: bytes) -> bool:
    try:
        float(text)
    except ValueError:
        return False
    return True
