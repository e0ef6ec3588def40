"""Boreholes from a CSV or xlsx table with a row for each layer."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from ...common.errors import InputError
from ...common.messages import Finding, warning
from ...geometry.piles.notes import BLANKS
from .._project.piles import SoilLayer
from .._project.spreadsheets import Spreadsheet, read_spreadsheet
from .soil_words import Heading, described, heading_of, word_of

_OF_BOREHOLE = ("x_m", "y_m", "water_depth_m")


@dataclass
class Log:
    """One borehole's rows."""

    layers: dict[int, SoilLayer] = field(default_factory=dict)  # by line
    values: dict[str, float] = field(default_factory=dict)  # its place and its water table


def read_logs(path: Path) -> tuple[dict[str, Log], list[Finding]]:
    """By borehole. An empty cell under a borehole's name continues it, as merged cells do."""
    sheet = read_spreadsheet(path)
    headings = _headings(sheet)
    logs: dict[str, Log] = {}
    name = ""
    for line, cells in sheet.rows:
        row = _row(sheet, headings, line, cells)
        name = row.pop("borehole", name)
        log = logs.setdefault(name, Log())
        for key in _OF_BOREHOLE:
            if key in row and log.values.setdefault(key, row[key]) != row.pop(key):
                raise InputError("piles.two_values", file=sheet.file, line=line, key=key)
        if row:
            log.layers[line] = _layer(sheet, headings, line, row)
    unread = [text for n, text in enumerate(sheet.headings) if text and n not in headings]
    return logs, [warning("piles.unread_columns", file=sheet.file, columns=unread)] * bool(unread)


def _headings(sheet: Spreadsheet) -> dict[int, Heading]:
    found: dict[int, Heading] = {}
    for n, text in enumerate(sheet.headings):
        if heading := heading_of(text):
            if not heading.unit_known:
                raise InputError("piles.column_unit", file=sheet.file, column=text, key=heading.key)
            if any(other.key == heading.key for other in found.values()):
                raise InputError(
                    "piles.column_twice", file=sheet.file, column=text, key=heading.key
                )
            found[n] = heading
    for key in ("soil", "unit_weight_kN_m3"):
        if all(heading.key != key for heading in found.values()):
            raise InputError("piles.column_needed", file=sheet.file, key=key)
    return found


def _row(
    sheet: Spreadsheet, headings: dict[int, Heading], line: int, cells: tuple[str, ...]
) -> dict[str, Any]:
    """A column of its own speaks before the description."""
    row: dict[str, Any] = {}
    for n, heading in sorted(headings.items(), key=lambda item: item[1].key != "soil"):
        if cells[n] in BLANKS:
            continue
        if heading.key == "soil":
            row |= {key: value for key, value in described(cells[n]).items() if value is not None}
        elif heading.scale is None:
            row[heading.key] = word_of(heading.key, cells[n])
        else:
            row[heading.key] = round((sheet.number(cells[n], line, n) or 0.0) * heading.scale, 9)
    return row


def _layer(
    sheet: Spreadsheet, headings: dict[int, Heading], line: int, row: dict[str, Any]
) -> SoilLayer:
    try:
        return SoilLayer.model_validate(row)
    except ValidationError as error:
        key = error.errors()[0]["loc"][0]
        n = next(n for n, heading in headings.items() if heading.key == key)
        where = {"file": sheet.file, "line": line, "column": sheet.headings[n]}
        given = dict(sheet.rows)[line][n][:60]
        label = "piles.unknown_soil" if key == "soil" else "piles.bad_cell"
        raise InputError(label, given=given, **where) from error
