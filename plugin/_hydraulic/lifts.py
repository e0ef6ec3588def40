"""The thermal check of a section: from the typed lift, or from a history in a table."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from ...calc.hydraulic.catalogue import CLAUSES, PREFIX
from ...calc.hydraulic.member import Member
from ...calc.hydraulic.pad import Pad, recording
from ...calc.hydraulic.thermal import Thermal, thermal_cracking
from ...calc.hydraulic.thermal_model import (
    SET_DAYS,
    History,
    Lift,
    estimated_history,
    imported_history,
    strains_suit_stresses,
)
from ...calc.results import Check
from ...calc.tables import Tables
from ...common.errors import InputError
from ...common.messages import info, warning
from ...common.types import Array
from .._project import hydraulic_loads as typed
from .._project.spreadsheets import read_spreadsheet

_FOR_THE_ESTIMATE = (
    "cement",
    "cement_kg_m3",
    "placing_degC",
    "ambient_degC",
    "axial_restraint",
    "bending_restraint",
)
_NEEDED_COLUMNS, _FURTHER_COLUMNS = ("age_days", "stress_MPa"), ("strain", "temperature_degC")
_MOST_AGES = 2000


def lift_check(
    member: Member, lift: typed.Lift, tables: Tables, folder: Path, element: str
) -> Thermal | Check:
    """Only a check, which is not checked, where keys are missing."""
    missing = [
        f"lift.{key}"
        for key in _FOR_THE_ESTIMATE
        if getattr(lift, key) is None and not lift.history
    ]
    missing += [
        f"mix.{key}" for key in ("slump_cm", "aggregate_mm") if getattr(member.mix, key) is None
    ]
    if missing:
        return Check(
            PREFIX + "thermal_cracking",
            element,
            CLAUSES["thermal_cracking"],
            missing=tuple(missing),
        )
    pad, sheet = recording(tables)
    if lift.history:
        history = _imported(pad, member, folder / lift.history)
    else:
        history = estimated_history(pad, member, _lift(pad, member, lift))
    by_stress = lift.criterion == "stress"
    found = thermal_cracking(
        member, history, sheet.steps, tables, element, group=lift.group, by_stress=by_stress
    )
    notes = [info("caution.first_days_unchecked", names=[element])]
    notes += [warning("caution.thermal_estimate", names=[element])] * (not lift.history)
    notes += [warning("caution.simplified_thermal", names=[element])] * (
        by_stress and member.structure_class in ("I", "II")
    )
    return replace(found, findings=[*notes, *found.findings])


def _lift(pad: Pad, member: Member, lift: typed.Lift) -> Lift:
    ambient_degC = lift.ambient_degC or (0.0,)
    bottom, top = (
        1
        / (1 / pad.constant("hydraulic.heat_transfer", lift.faces[end]) + lift.formwork_m2K_W[end])
        for end in (0, -1)
    )
    return Lift(
        lift.thickness_m or member.least_size_m,
        lift.cement or "",
        lift.cement_kg_m3 or 0.0,
        lift.placing_degC or 0.0,
        (ambient_degC[0], ambient_degC[-1]),
        (bottom, top),
        lift.axial_restraint or 0.0,
        lift.bending_restraint or 0.0,
        lift.days,
    )


def _imported(pad: Pad, member: Member, path: Path) -> History:
    sheet, columns = read_spreadsheet(path), dict[str, Array]()
    headings = [heading.casefold() for heading in sheet.headings]
    for name in (*_NEEDED_COLUMNS, *_FURTHER_COLUMNS):
        if name.casefold() in headings:
            at = headings.index(name.casefold())
            columns[name] = np.array(
                [sheet.number(cells[at], line, at) for line, cells in sheet.rows], float
            )
    known = len(columns) == len(headings) and columns.keys() >= set(_NEEDED_COLUMNS)
    if not known or any(np.isnan(column).any() for column in columns.values()):
        raise InputError("forces.history_columns", file=sheet.file)
    ages_days = columns["age_days"]
    if np.any(np.diff(ages_days) <= 0) or len(ages_days) > _MOST_AGES or ages_days[-1] <= SET_DAYS:
        raise InputError("forces.history_ages", file=sheet.file, most=_MOST_AGES)
    history = imported_history(pad, member, ages_days, columns["stress_MPa"], columns.get("strain"))
    if "strain" in columns and not strains_suit_stresses(pad, member, history):
        raise InputError("forces.history_strain", file=sheet.file)
    if "temperature_degC" not in columns:
        return history
    return replace(
        history,
        temperature_degC=np.interp(history.ages_days, ages_days, columns["temperature_degC"])[
            :, None
        ],
    )
