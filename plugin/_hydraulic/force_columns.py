"""What the columns of a table of forces hold, judged by their headings."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from ...calc.units import KN_PER_TF, split_unit
from ...common.errors import InputError
from ...geometry.sections.cuts import plain_name
from .._project.hydraulic_loads import ForceRow, ForceTable

SECTION, OTHER_PLANE = "section", "unsupported"
_SCALED = ("N_kN", "M_kNm", "Q_kN")
# Of several headings that fit, the first listed wins.
_HEADINGS = {
    SECTION: (
        "section",
        "сечение",
        "element",
        "элемент",
        "№элем",
        "№элемента",
        "номерэлемента",
        "elem",
    ),
    "name": (
        "name",
        "combination",
        "сочетание",
        "комбинация",
        "case",
        "рсн",
        "№рсн",
        "рсу",
        "загружение",
        "№загруж",
    ),
    "kind": ("kind", "вид", "видсочетания", "типсочетания"),
    "group": ("group", "группа", "гпс"),
    "M_kNm": ("my", "му"),
    "Q_kN": ("qz", "v", "vz"),
    "long_term_share": ("долядлительной",),
    "asymmetry": ("асимметрия",),
}
_OTHER_PLANE = ("mz", "mx", "mk", "mxy", "t", "qy", "qx", "vy", "nx", "ny", "txy")
_FORCE_SYMBOL = re.compile(r"[NMQVPF](?:[XYZУ]|\d{1,2})?(?:MAX|MIN)?")
_IN_KN = {"kn": 1.0, "кн": 1.0, "mn": 1e3, "мн": 1e3, "n": 1e-3, "н": 1e-3}
_IN_KN |= dict.fromkeys(("tf", "t", "тс", "т"), KN_PER_TF)
_IN_KN |= dict.fromkeys(("kgf", "кгс", "кг"), KN_PER_TF / 1000)
_UNIT = re.compile(r"(kn|кн|mn|мн|kgf|кгс|кг|tf|тс|t|т|n|н)([mм])?(/(?:пог)?[mм])?")


@dataclass(frozen=True)
class Column:
    index: int
    scale: float = 1.0  # to kN and metres
    per_metre: bool = False


def columns_of(
    headings: Sequence[str], table: ForceTable, file: str
) -> tuple[dict[str, list[Column]], list[str]]:
    """The columns that may serve each field, the likeliest first, and the headings left over."""
    free = {n: heading for n, heading in enumerate(headings) if heading}

    def taken(words: Sequence[str]) -> list[int]:
        found = [n for word in words for n, heading in free.items() if _says(heading, word)]
        return [n for n in dict.fromkeys(found) if free.pop(n)]

    taken(table.ignored_columns)
    fields, indices = [SECTION, *ForceRow.model_fields], {}
    for field, wanted in table.columns.items():
        if field not in fields:
            raise InputError("forces.unknown_field", name=field, known=fields)
        indices[field] = taken([wanted])
        if not indices[field]:
            raise InputError("forces.no_column", file=file, name=wanted, headings=list(headings))
    for field in (field for field in fields if field not in indices):
        indices[field] = taken([field, split_unit(field)[0], *_HEADINGS.get(field, ())])
    indices[OTHER_PLANE] = taken(_OTHER_PLANE)
    columns = {}
    for field, found in indices.items():
        if len(found) > 1 and field not in (SECTION, "name", OTHER_PLANE):
            rivals = [headings[n] for n in found]
            raise InputError("forces.two_columns", file=file, name=field, headings=rivals)
        if found:
            columns[field] = [_column(n, headings[n], field, table, file) for n in found]
    if forces := [heading for heading in free.values() if _is_force(heading)]:
        raise InputError("forces.unread_forces", file=file, headings=forces)
    return columns, list(free.values())


def _is_force(heading: str) -> bool:
    """By its symbol or its unit. The ground's reactions, Ry and Rz, are not in the section."""
    name, unit = _split(heading)
    symbol = _joined(name)
    return bool(_FORCE_SYMBOL.fullmatch(symbol)) or (is_unit(unit) and symbol not in ("RY", "RZ"))


def _says(heading: str, word: str) -> bool:
    """With its unit or without, however the words are parted."""
    return _joined(word) in (_joined(heading), _joined(_split(heading)[0]))


def _joined(words: str) -> str:
    return plain_name(words).replace("_", "")


def is_unit(cell: str) -> bool:
    return bool(_UNIT.fullmatch(_bare(cell)))


def _split(heading: str) -> tuple[str, str]:
    """The name and the unit of "M, кН·м", "M (kN*m)", "M [tf m]", "M kNm" or "M_kNm"."""
    if parts := re.fullmatch(r"(.+?)\s*[,(\[]\s*(.+?)[)\]]?", heading):
        return parts[1], parts[2]
    if (parts := re.fullmatch(r"([^\s_]+)[\s_]+(.+)", heading)) and is_unit(parts[2]):
        return parts[1], parts[2]
    return heading, ""


def _bare(unit: str) -> str:
    return re.sub(r"[\s*·×x.()\[\]-]", "", unit.lower()).replace("_", "/")


def _column(index: int, heading: str, field: str, table: ForceTable, file: str) -> Column:
    unit = _split(heading)[1]
    if field not in _SCALED:
        own = split_unit(field)[1]
        if own and _joined(heading) != _joined(field) and _bare(unit) != _bare(own):
            raise InputError("forces.unit_unknown", file=file, column=heading)
        return Column(index)
    if not unit and table.force_unit is None:
        raise InputError("forces.unit_needed", file=file, column=heading)
    if not unit:
        return Column(index, _IN_KN[table.force_unit or "kn"])
    parts = _UNIT.fullmatch(_bare(unit))
    if parts is None or bool(parts[2]) != (field == "M_kNm"):
        raise InputError("forces.unit_unknown", file=file, column=heading)
    return Column(index, _IN_KN[parts[1]], bool(parts[3]))
