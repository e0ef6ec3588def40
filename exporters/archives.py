"""Zip archives that are the same on every run, for the formats that are zipped XML."""

import io
import zipfile
from collections.abc import Iterable
from datetime import datetime

NO_DATE = datetime(2000, 1, 1)  # where a format demands a date


def zipped(members: Iterable[tuple[str, bytes]]) -> bytes:
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for name, content in members:
            entry = zipfile.ZipInfo(name, NO_DATE.timetuple()[:6])
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return stream.getvalue()


def undated(stream: io.BytesIO) -> bytes:
    """The same archive without the times at which its members were written."""
    with zipfile.ZipFile(stream) as archive:
        return zipped((name, archive.read(name)) for name in archive.namelist())
