"""Opening a DXF file."""

from pathlib import Path

import ezdxf
from ezdxf import recover
from ezdxf.document import Drawing

from ...common.errors import InputError
from ...common.messages import Finding, warning


def open_dxf(path: Path) -> tuple[Drawing, tuple[Finding, ...]]:
    """A damaged file is repaired and that is said; a cut one is refused, as it may lack walls."""
    with path.open("rb") as stream:
        head = stream.read(4096)
        stream.seek(max(path.stat().st_size - 1024, 0))
        tail = stream.read()
    if b"SECTION" not in head and not head.lstrip().startswith(b"999"):
        raise InputError("input.wrong_content", file=path.name, format="DXF")
    if not tail.rstrip(b"\x00\x1a \t\r\n").endswith(b"EOF"):
        raise InputError("input.truncated", file=path.name)
    # ezdxf reports a bad file with many kinds of exception, built-in ones among them.
    try:
        return ezdxf.filemanagement.readfile(path), ()
    except Exception:
        try:
            drawing, auditor = recover.readfile(path)
        except Exception as error:
            raise InputError("input.damaged", file=path.name, cause=str(error)) from error
    return drawing, (warning("layout.repaired", count=len(auditor.fixes) + len(auditor.errors)),)
