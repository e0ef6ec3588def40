"""The catalogue of wires, and the tension that a wire may take (3.4, 3.5, 3.12, 3.13)."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from ...common.errors import InputError
from ..provenance import STN_CE_141 as STN
from ..provenance import Certainty
from ..tables import Tables
from ..working import Sheet, formula
from .forces import Regime

# "АС" is the Cyrillic for AC, while the С of ПБСМ is an S.
_LATIN = str.maketrans({"М": "M", "Ф": "F", "П": "P", "Б": "B", "С": "S", "А": "A", ",": "."})


class Lacking(Exception):
    """Project keys that a figure cannot be had without."""

    def __init__(self, *keys: str) -> None:
        super().__init__(*keys)
        self.keys = keys


@dataclass(frozen=True, eq=False)
class Wire:
    mark: str
    values: Mapping[str, Any]
    certainty: Mapping[str, Certainty]  # of each value

    @property
    def family(self) -> str:
        return str(self.values.get("family", ""))

    def read(self, sheet: Sheet, **cells: str) -> list[float]:
        """The values of these cells, each recorded under the symbol that it is passed as."""
        if lacking := [cell for cell in cells.values() if cell not in self.values]:
            raise Lacking(*(f"line.wires.{self.mark}.{cell}" for cell in lacking))
        for certainty in Certainty:
            shown = {s: self.values[c] for s, c in cells.items() if self.certainty[c] is certainty}
            if shown:
                clause = replace(STN.printed("3.4"), certainty=certainty)
                sheet.note("wires.catalogue", clause, {"wire": self.mark}, **shown)
        return [float(self.values[cell]) for cell in cells.values()]

    def elastic(self, sheet: Sheet) -> tuple[float, float]:
        """ES in kN, and α."""
        area_mm2, modulus_GPa, alpha = self.read(
            sheet, S_mm2="area_mm2", E_GPa="modulus_GPa", alpha_1degC="expansion_1degC"
        )
        return area_mm2 * modulus_GPa, alpha


def spelled(mark: str) -> str:
    """A mark in Latin capitals with its hyphen: "мф100" gives "MF-100"."""
    latin = re.sub(r"\s", "", mark).upper().translate(_LATIN)
    return re.sub(r"^AS(?=[-–\d])", "AC", re.sub(r"^([A-Z]+)[-–]?(?=\d)", r"\1-", latin))


def wire_named(mark: str, key: str, tables: Tables, typed: Mapping[str, Mapping[str, Any]]) -> Wire:
    """From the catalogue, with what the project types laid over it. "AC-50" finds "AC-50/8"."""
    catalogue = tables["wires.catalogue"].value

    def listed(name: str) -> str:
        alike = (known for known in catalogue if known.partition("/")[0] == spelled(name))
        return next(alike, spelled(name))

    name, own = listed(mark), {listed(known): cells for known, cells in typed.items()}
    if name not in catalogue and name not in own:
        raise InputError("line.unknown_wire", key=key, mark=mark, known=list(catalogue))
    values = dict(catalogue.get(name, {}))
    recalled = values.pop("unconfirmed", "").split()
    certainty = {c: Certainty.UNCONFIRMED if c in recalled else Certainty.RESTORED for c in values}
    changes = own.get(name, {})
    return Wire(name, values | dict(changes), certainty | dict.fromkeys(changes, Certainty.TYPED))


@formula(STN.printed("(3.1)"), "H_allowed_kN")
def allowed_tension(*, R_kN: float, k: float) -> float:
    return R_kN / k


@formula(STN.printed("(3.2)"), "k")
def wire_safety_factor(*, gamma_mat: float, gamma_f: float, gamma_c: float, k_e: float) -> float:
    return gamma_mat * gamma_f / (gamma_c * k_e)


@formula(STN.printed("(3.6)"), "H_max_kN")
def lifetime_tension(*, H_allowed_kN: float, gamma_f: float) -> float:
    return H_allowed_kN * gamma_f


@formula(STN.printed("(3.7)"), "R_min_kN")
def lifetime_strength(*, R_kN: float, gamma_c: float, gamma_mat: float) -> float:
    return R_kN * gamma_c / gamma_mat


def allowed_kN(sheet: Sheet, wire: Wire, regime: Regime, ice_region: int) -> float:
    """By table 3.2; for another wire, or a typed breaking load, by that load."""
    region = ice_region if regime == "ice" else 1
    if _tabled(sheet, wire, "wires.allowed"):
        if regime == "wind":
            return sheet.constant("wires.allowed_in_wind", wire.mark)
        return sheet.curve("wires.allowed", wire.mark, region=region)
    return _by_breaking_load_kN(sheet, wire, _safety_factor(sheet, wire, region))


def allowed_nominal_kN(sheet: Sheet, wire: Wire) -> float:
    """Of a compensated messenger."""
    if _tabled(sheet, wire, "wires.allowed_compensated"):
        return sheet.constant("wires.allowed_compensated", wire.mark)
    if "elastic_share" in wire.values:
        return _by_breaking_load_kN(sheet, wire, _safety_factor(sheet, wire, 1))
    if wire.family not in sheet.tables["wires.safety_compensated"].value:
        raise Lacking(f"line.wires.{wire.mark}.family")
    return _by_breaking_load_kN(
        sheet, wire, sheet.constant("wires.safety_compensated", wire.family)
    )


def note_lifetime(sheet: Sheet, wire: Wire, regime: Regime, ice_region: int, H_kN: float) -> None:
    """The greatest tension and the least strength in service, where the tables give them."""
    if wire.family not in sheet.tables["wires.load_factor"].value:
        return
    region = ice_region if regime == "ice" else 1
    gamma_f = sheet.curve("wires.load_factor", wire.family, region=region)
    sheet.run(lifetime_tension, H_allowed_kN=H_kN, gamma_f=gamma_f)
    if "breaking_kN" in wire.values:
        sheet.run(
            lifetime_strength,
            R_kN=wire.values["breaking_kN"],
            gamma_c=sheet.constant("wires.service_factor", wire.family),
            gamma_mat=sheet.constant("wires.material_factor", wire.family),
        )


def _tabled(sheet: Sheet, wire: Wire, table: str) -> bool:
    typed = wire.certainty.get("breaking_kN") is Certainty.TYPED
    return wire.mark in sheet.tables[table].value and not typed


def _by_breaking_load_kN(sheet: Sheet, wire: Wire, k: float) -> float:
    (breaking_kN,) = wire.read(sheet, R_kN="breaking_kN")
    return sheet.run(allowed_tension, R_kN=breaking_kN, k=k)


def _safety_factor(sheet: Sheet, wire: Wire, region: int) -> float:
    """By table 3.1, or by (3.2) for a new make whose elastic limit is known."""
    table = "wires.load_factor" if "elastic_share" in wire.values else "wires.safety"
    if wire.family not in sheet.tables[table].value:
        raise Lacking(f"line.wires.{wire.mark}.family")
    factor = sheet.curve(table, wire.family, region=region)
    if table == "wires.safety":
        return factor
    return sheet.run(
        wire_safety_factor,
        gamma_mat=sheet.constant("wires.material_factor", wire.family),
        gamma_f=factor,
        gamma_c=sheet.constant("wires.service_factor", wire.family),
        k_e=wire.read(sheet, k_e="elastic_share")[0],
    )
