"""Strengths and moduli of concrete and steel: tables 3, 4, 10, 11, 12 and 17."""

import numpy as np

from ...common.errors import OutOfScope
from ..expression import ln
from ..materials import THIN_BAR_MM, steel_strengths_kPa
from ..provenance import SP_RK_HYDRAULIC as CODE
from ..tables import Tables
from ..units import KPA_PER_MPA
from ..working import Sheet, formula
from .member import Member, Mix, Transverse
from .pad import Pad, next_up

MATURE_DAYS = 180.0
WIRE = "Vr-I"
MILD_STEELS = ("A-I", "A-II", "A-III", WIRE)
_MPA_PER_GPA = 1000.0
_FLUID_ROW = "fluid-40"
_AGGREGATES_MM = (40, 80, 120)


@formula(CODE.restored("(106)"), "E_b_MPa")
def young_concrete_modulus(*, chi: float, t_days: float) -> float:
    return 100000 / (1.7 + 360 / (chi * (ln(t_days / 180) + 5.2)))


@formula(CODE.printed("4.2.1.35"), "G_b_MPa")
def concrete_shear_modulus(*, E_b_MPa: float) -> float:
    return 0.4 * E_b_MPa


@formula(CODE.printed("4.2.1.26"), "nu")
def steel_to_concrete_ratio(*, E_s_MPa: float, E_b_MPa: float) -> float:
    return E_s_MPa / E_b_MPa


def require_known_classes(tables: Tables, member: Member) -> None:
    rolled = "rolled_" if member.mix.rolled else ""
    least, *_, most = tables[f"hydraulic.{rolled}tension"].x
    if not least <= member.concrete_class <= most:
        given = f"B{member.concrete_class:g}"
        raise OutOfScope("limit.unknown_concrete", given=given, least=least, most=most)
    known = [*tables["materials.steel_tension"].value, *tables["hydraulic.steel_tension"].value]
    known = list(dict.fromkeys(WIRE if name.startswith(WIRE) else name for name in known))
    for steel in (member.steel, member.stirrups and member.stirrups.steel):
        if steel is not None and steel not in known:
            raise OutOfScope("limit.unknown_steel", given=steel, known=known)


def compressive_MPa(pad: Pad, member: Member, *, service: bool = False) -> float:
    """Rb, or Rb,ser = Rbn."""
    if service:
        return float(pad.curve("hydraulic.normative_compression", B=member.concrete_class))
    tables = "materials.concrete_strength", "hydraulic.low_class_strength"
    return _by_class(pad, tables, member.concrete_class)


def tensile_MPa(pad: Pad, member: Member, *, service: bool = False) -> float:
    """Rbt, or Rbt,ser = Rbtn."""
    if (B_t := member.mix.tensile_class) is not None:
        return B_t if service else float(pad.curve("hydraulic.tensile_class", B_t=B_t))
    name = ("rolled_" if member.mix.rolled else "") + ("normative_" if service else "")
    return float(pad.curve(f"hydraulic.{name}tension", B=member.concrete_class))


def mix_row(mix: Mix) -> str:
    """The row of tables 10, B.3 and B.6. Without data it is the one that thin members take."""
    slump_cm = np.inf if mix.slump_cm is None else mix.slump_cm
    return f"{('stiff', 'medium', 'fluid')[next_up((4, 8, np.inf), slump_cm)]}-{_aggregate_mm(mix)}"


def modulus_MPa(pad: Pad, member: Member) -> float:
    """Eb of mature concrete. Table 10 stops at B35, and (106) continues it."""
    B, mix = member.concrete_class, member.mix
    if mix.rolled:
        row = f"{mix.rolled.removesuffix('_layers')}-{min(_aggregate_mm(mix), 80)}"
        return float(pad.curve("hydraulic.rolled_modulus", row, B=B)) * _MPA_PER_GPA
    row = mix_row(mix) if member.is_massive else _FLUID_ROW
    if pad.tables["hydraulic.modulus"].x[-1] < B:
        chi = pad.curve("hydraulic.modulus_growth", row, B=B)
        return pad.number(young_concrete_modulus, chi=chi, t_days=MATURE_DAYS)
    if row == _FLUID_ROW:
        return _by_class(pad, ("materials.concrete_modulus", "hydraulic.fluid_modulus"), B)
    return float(pad.curve("hydraulic.modulus", row, B=B)) * _MPA_PER_GPA


def density_kg_m3(pad: Pad, mix: Mix) -> float:
    if mix.stone_density_kg_m3 is None or mix.aggregate_mm is None:
        return pad.constant("hydraulic.usual_density")
    rows = list(pad.tables["hydraulic.density"].value)
    row = rows[next_up(tuple(float(r.split("-")[1]) for r in rows), mix.stone_density_kg_m3)]
    return float(pad.curve("hydraulic.density", row, d_max_mm=mix.aggregate_mm))


def bar_strengths_MPa(pad: Pad, member: Member) -> tuple[float, float]:
    """Rs and Rsc, of the weakest main bars: thin bars, or thick wire."""
    layers = member.section.tension, member.section.compression
    thinnest_mm = min(layer.thinnest_mm for layer in layers)
    thickest_mm = max(layer.thickest_mm for layer in layers)
    return strengths_of(
        pad, member.steel or "", thickest_mm if member.steel == WIRE else thinnest_mm
    )


def strengths_of(pad: Pad, steel: str, diameter_mm: float) -> tuple[float, float]:
    if steel in pad.tables["materials.steel_tension"].value:
        sheet = pad.sheet or Sheet(pad.tables)
        tension_kPa, compression_kPa = steel_strengths_kPa(sheet, steel, diameter_mm=diameter_mm)
        return tension_kPa / KPA_PER_MPA, compression_kPa / KPA_PER_MPA
    row = _steel_row(steel, diameter_mm)
    return (
        pad.constant("hydraulic.steel_tension", row),
        pad.constant("hydraulic.steel_compression", row),
    )


def transverse_strength_MPa(pad: Pad, member: Member, stirrups: Transverse | None = None) -> float:
    """Rsw of the stirrups, or of bent main bars."""
    main_mm = member.section.tension.thickest_mm
    steel = (stirrups and stirrups.steel) or member.steel or ""
    diameter_mm = stirrups.diameter_mm if stirrups else main_mm
    row = _steel_row(steel, diameter_mm)
    if steel == "A-III" and stirrups and stirrups.welded and diameter_mm < main_mm / 3:
        row = "A-III-welded"
    elif steel == "A-III" and diameter_mm < THIN_BAR_MM:
        row = "A-III-thin"
    return pad.constant(
        "hydraulic.stirrup_strength", listed(pad, "hydraulic.stirrup_strength", row)
    )


def steel_modulus_MPa(pad: Pad, member: Member) -> float:
    steel = member.steel or ""
    if steel in pad.tables["materials.steel_modulus"].value:
        return pad.constant("materials.steel_modulus", steel)
    row = listed(pad, "hydraulic.steel_modulus", _steel_row(steel, np.inf))
    return pad.constant("hydraulic.steel_modulus", row)


def modular_ratio(pad: Pad, member: Member) -> float:
    """Zero for plain concrete, whose surface mesh is not counted."""
    if member.plain:
        return 0.0
    E_s_MPa, E_b_MPa = steel_modulus_MPa(pad, member), modulus_MPa(pad, member)
    return pad.number(steel_to_concrete_ratio, E_s_MPa=E_s_MPa, E_b_MPa=E_b_MPa)


def listed(pad: Pad, table: str, steel: str | None) -> str:
    """The steel's name, if the table has a row for it."""
    if steel is None or steel not in pad.tables[table].value:
        raise OutOfScope("limit.steel_not_tabulated", steel=steel, table=table)
    return steel


def _aggregate_mm(mix: Mix) -> int:
    return _AGGREGATES_MM[next_up(_AGGREGATES_MM, mix.aggregate_mm or 0.0)]


def _steel_row(steel: str, diameter_mm: float) -> str:
    return f"{WIRE}-{(3, 4, 5)[next_up((3, 4, 5), diameter_mm)]}" if steel == WIRE else steel


def _by_class(pad: Pad, tables: tuple[str, str], B: float) -> float:
    """From tables keyed by class, interpolating between the classes that they hold."""
    if name := next((name for name in tables if f"B{B:g}" in pad.tables[name].value), None):
        return pad.constant(name, f"B{B:g}")
    entries = sorted(
        (float(k[1:]), v) for name in tables for k, v in pad.tables[name].value.items()
    )
    return pad.cell(tables[0], None, {"B": B}, float(np.interp(B, *zip(*entries, strict=True))))
