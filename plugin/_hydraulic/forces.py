"""Rows of forces from the project file, and from a table as an analysis program exports it."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
from pydantic import ValidationError

from ...calc.hydraulic.rows import FORCES, Rows, joined, rows_of
from ...common.errors import InputError
from ...common.messages import Finding, info, message, warning
from ...common.types import Array
from ...geometry.sections.cuts import plain_name
from ...geometry.sections.measuring import size_m
from .._project.hydraulic_loads import KINDS, ForceRow, ForceTable, kind_name
from .._project.spreadsheets import Spreadsheet, read_spreadsheet
from .finding import Found
from .force_columns import OTHER_PLANE, SECTION, Column, columns_of, is_unit

_NEGLIGIBLE = 0.02  # of the section's greatest force: rounding in an analysis program
_TEXTS = ("name", "kind")


def typed_rows(rows: Sequence[ForceRow]) -> Rows:
    """A row without a name is known by its number."""
    return joined(
        [
            rows_of(**row.model_dump() | {"name": row.name or str(n)})
            for n, row in enumerate(rows, 1)
        ]
    )


def table_rows(
    path: Path, table: ForceTable, sections: Sequence[Found]
) -> tuple[dict[str, Rows], list[Finding]]:
    """By element id."""
    sheet = _with_units_in_headings(read_spreadsheet(path))
    columns, left_over = columns_of(sheet.headings, table, sheet.file)
    values = {
        field: _numbers(sheet, field, found[0])
        for field, found in columns.items()
        if field not in (SECTION, OTHER_PLANE, *_TEXTS)
    }
    if not values.keys() - {"group", "long_term_share", "asymmetry"}:
        raise InputError("forces.no_forces", file=sheet.file, headings=list(sheet.headings))
    if empty := [f for f in FORCES if f in values and np.isnan(values[f]).all()]:
        heading = sheet.headings[columns[empty[0]][0].index]
        raise InputError("forces.empty_column", file=sheet.file, column=heading)
    if table.compression is None and np.nan_to_num(values.get("N_kN", 0.0)).any():
        raise InputError("forces.sign_needed", file=sheet.file)
    for field, sign in (("N_kN", table.compression), ("M_kNm", table.bottom_tension)):
        if field in values and sign == "negative":
            values[field] = -values[field]
    others = [np.abs(_numbers(sheet, OTHER_PLANE, c)) for c in columns.get(OTHER_PLANE, [])]
    given: dict[str, Any] = values | _texts(sheet, columns)
    every = rows_of(
        len(sheet.rows), unsupported=np.nan_to_num(others).max(axis=0) if others else None, **given
    )
    owners, skipped = _owners(sheet, columns.get(SECTION, []), sections, table)
    rows = {
        found.id: _of_section(
            every.take(np.array(owners.get(found.id, []), np.intp)), found, columns
        )
        for found in sections
    }
    signs = {
        name: message(f"forces.{sign or 'positive'}")
        for name, sign in (("N", table.compression), ("M", table.bottom_tension))
    }
    findings = [
        info("forces.read", file=sheet.file, count=len(sheet.rows), N=signs["N"], M=signs["M"])
    ]
    findings += [warning("forces.columns_unused", file=sheet.file, headings=left_over)] * bool(
        left_over
    )
    findings += [info("forces.rows_skipped", file=sheet.file, names=skipped)] * bool(skipped)
    return rows, [*findings, *_blank_forces(sheet, columns, values)]


def _blank_forces(
    sheet: Spreadsheet, columns: Mapping[str, list[Column]], values: Mapping[str, Array]
) -> Iterator[Finding]:
    """A row of stresses or of a conduit's pressure needs no forces."""
    others = [v for f, v in values.items() if f.endswith("_MPa") or f == "p_inner_kPa"]
    by_forces = np.isnan(others).all(axis=0)
    for field in (field for field in FORCES if field in values):
        if blank := np.flatnonzero(np.isnan(values[field]) & by_forces).tolist():
            yield warning(
                "forces.blank_cells",
                file=sheet.file,
                column=sheet.headings[columns[field][0].index],
                count=len(blank),
                line=sheet.rows[blank[0]][0],
            )


def _with_units_in_headings(sheet: Spreadsheet) -> Spreadsheet:
    """Some programs give the units a line of their own."""
    _, first = sheet.rows[0]
    has_figures = any(re.fullmatch(r"[-+−\d\s.,]*\d", cell) for cell in first)
    if len(sheet.rows) < 2 or has_figures or not any(map(is_unit, first)):
        return sheet
    pairs = zip(sheet.headings, first, strict=True)
    headings = tuple(
        f"{name}, {cell.strip('()[]')}" if is_unit(cell) else name for name, cell in pairs
    )
    return replace(sheet, headings=headings, rows=sheet.rows[1:])


def _numbers(sheet: Spreadsheet, field: str, column: Column) -> Array:
    """The least and the greatest are held to the range that a typed row has."""
    numbers = np.array(
        [sheet.number(cells[column.index], line, column.index) for line, cells in sheet.rows], float
    )
    if field in ForceRow.model_fields and not np.isnan(numbers).all():
        odd = np.flatnonzero(np.nan_to_num(numbers) % 1)[:1].tolist() if field == "group" else []
        for row in (int(np.nanargmin(numbers)), int(np.nanargmax(numbers)), *odd):
            try:
                ForceRow.model_validate({field: float(numbers[row])})
            except ValidationError:
                raise _bad_cell(sheet, row, column) from None
    return np.asarray(numbers * column.scale)


def _bad_cell(sheet: Spreadsheet, row: int, column: Column) -> InputError:
    line, cells = sheet.rows[row]
    given, heading = cells[column.index][:40], sheet.headings[column.index]
    return InputError("forces.bad_cell", file=sheet.file, line=line, column=heading, given=given)


def _texts(sheet: Spreadsheet, columns: Mapping[str, list[Column]]) -> dict[str, list[str]]:
    """A row is named by its combination and its line, so that it can be found again."""
    at = columns["name"][0].index if "name" in columns else None
    texts = {
        "name": [
            f"#{n}" if at is None or not cells[at] else f"{cells[at][:40]} (#{n})"
            for n, cells in sheet.rows
        ]
    }
    for column in columns.get("kind", [])[:1]:
        kinds = {
            word: kind_name(word) or "main"
            for word in {cells[column.index] for _, cells in sheet.rows}
        }
        texts["kind"] = [kinds[cells[column.index]] for _, cells in sheet.rows]
        if wrong := [row for row, kind in enumerate(texts["kind"]) if kind not in KINDS]:
            raise _bad_cell(sheet, wrong[0], column)
    return texts


def _owners(
    sheet: Spreadsheet, columns: Sequence[Column], sections: Sequence[Found], table: ForceTable
) -> tuple[dict[str, list[int]], list[str]]:
    """The rows of each section, and the names that are no section's."""
    if not columns:
        if len(sections) != 1:
            raise InputError(
                "forces.no_section_column", file=sheet.file, headings=list(sheet.headings)
            )
        return {sections[0].id: list(range(len(sheet.rows)))}, []
    known: dict[str, set[str]] = {}
    for found in sections:
        for name in (found.id, found.key, found.cut.name, *found.own.table_names):
            known.setdefault(plain_name(name), set()).add(found.id)

    def grouped(column: Column) -> dict[str, list[int]]:
        groups: dict[str, list[int]] = {}
        for row, (_, cells) in enumerate(sheet.rows):
            groups.setdefault(cells[column.index], []).append(row)
        return groups

    # A program that numbers both elements and their stations calls the station a section.
    groups = max(
        map(grouped, columns), key=lambda g: sum(len(g[n]) for n in g if plain_name(n) in known)
    )
    owners: dict[str, list[int]] = {}
    for name, rows in groups.items():
        if not name or (plain_name(name) not in known and not table.skip_other_sections):
            ids = [found.id for found in sections]
            raise InputError(
                "forces.unknown_section",
                file=sheet.file,
                line=sheet.rows[rows[0]][0],
                name=name[:40],
                known=ids,
            )
        for element in known.get(plain_name(name), ()):
            owners.setdefault(element, []).extend(rows)
    return owners, [name for name in groups if plain_name(name) not in known]


def _of_section(rows: Rows, found: Found, columns: Mapping[str, list[Column]]) -> Rows:
    greatest = min(
        (m for m in (np.abs(c).max(initial=0) for c in (rows.M_kNm, rows.Q_kN)) if m), default=0.0
    )
    scales = [columns[field][0].scale for field in FORCES if field in columns]
    noise = rows.unsupported * max(scales, default=1.0) <= _NEGLIGIBLE * greatest
    width_m = size_m(found.cut.outline)[0]
    per_metre = {
        f: getattr(rows, f) * width_m for f in FORCES if f in columns and columns[f][0].per_metre
    }
    return replace(rows, unsupported=np.where(noise, 0.0, rows.unsupported), **per_metre)
