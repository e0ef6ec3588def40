"""A table of rows from CSV or xlsx, as a Russian or an English spreadsheet saves it."""

import csv
import io
import math
import re
import zipfile
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ...common.errors import InputError
from ...geometry.model import LARGEST_FILE_BYTES
from ...geometry.reading import first_bytes
from .toml_text import decoded

_TOP_ROWS = 20
_NUMBER = re.compile(r"[-+]?(\d+[.,]?\d*|[.,]\d+)([eE][-+]?\d+)?")
_GROUPED_BY_SPACES = re.compile(r"[-+]?\d{1,3}(\s\d{3})+([.,]\d*)?")
_THOUSANDS = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
_DECIMAL = re.compile(r"[-+]?\d*([.,])\d+")


@dataclass(frozen=True)
class Spreadsheet:
    """Cells are text without surrounding spaces. Every row is as long as the headings."""

    file: str
    headings: tuple[str, ...]
    rows: tuple[tuple[int, tuple[str, ...]], ...]  # each with its line number
    doubtful: str  # the marks that may part thousands here, as in "1,250" or "1.250"

    def number(self, cell: str, line: int, column: int) -> float | None:
        """None for an empty cell."""
        if not cell:
            return None
        text = cell.replace("−", "-")
        if _GROUPED_BY_SPACES.fullmatch(text):
            text = "".join(text.split())
        ambiguous = _THOUSANDS.fullmatch(text) and text[-4] in self.doubtful
        if not ambiguous and _NUMBER.fullmatch(text):
            value = float(text.replace(",", "."))
            if math.isfinite(value):
                return value
        raise InputError(
            "sheet.ambiguous" if ambiguous else "sheet.not_a_number",
            file=self.file,
            line=line,
            column=self.headings[column],
            given=cell[:40],
        )


def read_spreadsheet(path: Path) -> Spreadsheet:
    """The headings are the first well-filled row, under any title, of the first sheet."""
    head = first_bytes(path)
    if head.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("sheet.old_format", file=path.name)
    delimiter, lines = ("", _workbook_lines(path)) if head.startswith(b"PK") else _text_lines(path)
    rows = [(n, cells) for n, line in lines if any(cells := tuple(cell.strip() for cell in line))]
    filled = [sum(map(bool, cells)) for _, cells in rows[:_TOP_ROWS]]
    rows = rows[next((n for n, count in enumerate(filled) if 2 * count > max(filled)), 0) :]
    if len(rows) < 2:
        raise InputError("sheet.no_rows", file=path.name)
    headings = rows[0][1]
    width = max(n for n, heading in enumerate(headings, 1) if heading)
    if longer := next((n for n, cells in rows if any(cells[width:])), None):
        raise InputError("sheet.long_row", file=path.name, line=longer)
    body = tuple((n, (*cells, *[""] * width)[:width]) for n, cells in rows[1:])
    doubtful = _doubtful_marks((cells for _, cells in body), delimiter)
    return Spreadsheet(path.name, headings[:width], body, doubtful)


def _doubtful_marks(rows: Iterable[Sequence[str]], delimiter: str) -> str:
    """A mark is doubtful if some number has the other one where it cannot part thousands."""
    numbers = (_DECIMAL.fullmatch("".join(cell.split())) for row in rows for cell in row)
    sure = {found[1] for found in numbers if found and not _THOUSANDS.fullmatch(found[0])}
    sure = sure or {"," if delimiter == ";" else "."}
    # A workbook's own numbers come with a point, whatever is typed beside them as text.
    return "," * ("." in sure) + "." * ("," in sure and bool(delimiter))


def _text_lines(path: Path) -> tuple[str, list[tuple[int, Sequence[str]]]]:
    text = decoded(path.read_bytes(), path.name, "CSV")
    stated = re.match(r"sep=(.)\r?\n", text, re.IGNORECASE)
    text = "\n" + text[stated.end() :] if stated else text
    # A Russian heading has a comma before its unit, so the other two signs come first.
    top = re.sub(r'"[^"]*"', "", text[:65536]).strip().splitlines()[:_TOP_ROWS]
    usual = (d for d in "\t;" if 2 * sum(d in line for line in top) >= len(list(filter(None, top))))
    delimiter = stated[1] if stated else next(usual, ",")
    reader = csv.reader(
        io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True, strict=True
    )
    try:
        return delimiter, [(reader.line_num, line) for line in reader]
    except csv.Error as error:
        raise InputError("input.damaged", file=path.name, cause=str(error)) from error


def _workbook_lines(path: Path) -> list[tuple[int, Sequence[str]]]:
    try:
        with zipfile.ZipFile(path) as archive:
            too_large = sum(member.file_size for member in archive.infolist()) > LARGEST_FILE_BYTES
        if not too_large:
            return list(enumerate(_workbook_rows(path.read_bytes()), 1))
    except Exception as error:  # a damaged workbook raises whatever its XML parser does
        raise InputError("input.damaged", file=path.name, cause=str(error)) from error
    raise InputError("input.too_large", file=path.name)


def _workbook_rows(content: bytes) -> list[list[str]]:
    """A formula that was saved without its value is given as its text, not as an empty cell."""
    from openpyxl import load_workbook

    def cells(*, data_only: bool) -> Iterable[Sequence[Any]]:
        book = load_workbook(io.BytesIO(content), read_only=True, data_only=data_only)
        sheet = book.worksheets[0]
        sheet.reset_dimensions()  # some programs state too small a size
        return list(sheet.iter_rows())

    values = cells(data_only=True)
    rows = [["" if cell.value is None else str(cell.value) for cell in row] for row in values]
    if any("" in row for row in rows):
        for texts, saved, typed in zip(rows, values, cells(data_only=False), strict=True):
            for n, cell in enumerate(typed):
                if cell.data_type == "f" and not texts[n] and saved[n].data_type == "n":
                    texts[n] = str(cell.value)
    return rows
