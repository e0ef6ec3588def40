"""The crack width allowed, 4.6.2.4, with tables 23 to 25.

No table is interpolated: a value between two rows or columns takes the stricter.
"""

from collections.abc import Iterator
from dataclasses import dataclass

from ...common.errors import OutOfScope
from ..expression import smaller
from ..provenance import SP_RK_HYDRAULIC as CODE
from ..working import formula
from .member import Exposure, Member
from .outcome import Gap, needs
from .pad import Pad, next_up

SOFTEST_MEQ_L = 0.25
_HARMLESS_MEQ_L = 3.2
_WIDEST_MM, _WIDEST_IN_FROST_MM = 0.5, 0.2
_THIN_BELOW_M, _THICK_BAR_MM = 1.5, 40.0
_SELDOM_WETTED, _MOST_WETTINGS = 100.0, 1000.0
_FROST_CYCLES = (50, 100, 200, 300)
_ICE_ZONES = ("variable", "drawdown")


@formula(CODE.printed("4.6.2.4"), "Delta_cr_mm")
def allowed_crack_width(
    *,
    Delta_mm: float,
    k_class: float,
    k_water: float,
    k_bar: float,
    k_thin: float,
    Delta_max_mm: float,
) -> float:
    return smaller(smaller(Delta_mm * k_class, 0.5) * k_water * k_bar * k_thin, Delta_max_mm)


@dataclass(frozen=True)
class Limit:
    """The least of the limits that are known; those that are not leave a gap."""

    width_mm: float
    gaps: list[Gap]


def crack_limit(pad: Pad, member: Member) -> Limit:
    exposure, typed_mm = member.exposure, member.crack_limit_mm
    in_ice = exposure.zone in _ICE_ZONES and bool(exposure.frost_cycles)
    cycles = ("frost_cycles",) * (exposure.zone in _ICE_ZONES)
    gaps = needs("", member, "crack_limit_mm") + needs("exposure", exposure, "zone", *cycles)
    answers = list(_table_answers(pad, member))
    gaps += [gap for answer in answers if isinstance(answer, list) for gap in answer]
    width_mm = _WIDEST_IN_FROST_MM if in_ice else _WIDEST_MM
    if widths_mm := [answer for answer in answers if isinstance(answer, float)]:
        width_mm = modified_mm(pad, member, min(widths_mm), in_ice=in_ice)
    limits_mm = {"Delta_cr_mm": width_mm} | ({} if typed_mm is None else {"Delta_0_mm": typed_mm})
    least_mm = min(limits_mm.values())
    pad.note(
        "step.least_crack_limit", CODE.printed("4.6.1.1, 4.6.2.4"), limits_mm, Delta_mm=least_mm
    )
    return Limit(least_mm, gaps)


def _table_answers(pad: Pad, member: Member) -> Iterator[float | list[Gap]]:
    """From each table that applies: a width, or why it gives none."""
    exposure = member.exposure
    if not exposure.head_m or exposure.zone == "dry":
        return
    freezes = exposure.zone in (*_ICE_ZONES, "above_water") and exposure.frost_cycles != 0
    for table in (leaching_mm, steel_protection_mm, *[frost_mm] * freezes):
        try:
            yield table(pad, member)
        except OutOfScope as beyond:
            yield [Gap(beyond.message)]


def modified_mm(pad: Pad, member: Member, table_mm: float, *, in_ice: bool) -> float:
    water = member.exposure
    soft = water.alkalinity_meq_l is not None and water.alkalinity_meq_l < 1
    salty = (water.chloride_mg_l or 0) + (water.sulphate_mg_l or 0) > 1000
    layer = member.section.tension
    return pad.number(
        allowed_crack_width,
        Delta_mm=table_mm,
        k_class=pad.constant("hydraulic.class_width_factor", member.structure_class),
        k_water=0.5 if soft or salty else 1.0,
        k_bar=1.25 if layer.rows and layer.thinnest_mm >= _THICK_BAR_MM else 1.0,
        k_thin=0.5 if member.section.height_m < _THIN_BELOW_M - 1e-6 else 1.0,
        Delta_max_mm=_WIDEST_IN_FROST_MM if in_ice else _WIDEST_MM,
    )


def _within(name: str, table: str, value: float, bounds: tuple[float, ...]) -> int:
    if value > bounds[-1]:
        raise OutOfScope(
            "limit.beyond_crack_table", table=table, name=name, given=value, most=bounds[-1]
        )
    return next_up(bounds, value)


def leaching_mm(pad: Pad, member: Member) -> float | list[Gap]:
    """Table 23 read backwards: the widest crack whose water/cement ratio is not exceeded."""
    name, water, ratio = "hydraulic.leaching_width", member.exposure, member.mix.water_cement
    if water.alkalinity_meq_l is None:
        return needs("exposure", water, "alkalinity_meq_l") + needs(
            "mix", member.mix, "water_cement"
        )
    table, inputs = pad.tables[name], {"HCO3_meq_l": water.alkalinity_meq_l}
    if water.alkalinity_meq_l >= _HARMLESS_MEQ_L:
        return pad.cell(name, None, inputs, _WIDEST_MM)
    softer = [key for key in table.value if float(key) <= water.alkalinity_meq_l]
    if not softer:
        return pad.cell(name, None, inputs, 0.0)
    if ratio is None:
        return needs("mix", member.mix, "water_cement")
    key, column = max(softer, key=float), _within("head_m", "23", water.head_m or 0.0, table.x)
    widths_mm = [width_mm for width_mm, *ratios in table.entry(key) if ratios[column] >= ratio]
    inputs |= {"H_m": water.head_m or 0.0, "w_c": ratio}
    return pad.cell(name, key, inputs, max(widths_mm, default=0.0))


def steel_protection_mm(pad: Pad, member: Member) -> float | list[Gap]:
    name, water = "hydraulic.steel_protection_width", member.exposure
    wetted = ("wettings_per_year",) * (water.zone in _ICE_ZONES)
    if gaps := needs("exposure", water, "zone", "chloride_mg_l", "sulphate_mg_l", *wetted):
        return gaps
    table, key = pad.tables[name], _wetting(water)
    ions_mg_l = (water.chloride_mg_l or 0.0) + 0.25 * (water.sulphate_mg_l or 0.0)
    row = 0 if key == "spray" else _within("gradient", "24", member.gradient, table.x)
    inputs = {"I": member.gradient, "c_mg_l": ions_mg_l}
    return pad.cell(name, key, inputs, table.entry(key)[row][next_up(table.y, ions_mg_l)])


def _wetting(water: Exposure) -> str:
    if water.zone not in _ICE_ZONES:
        return "saturated" if water.zone == "submerged" else "spray"
    wettings = water.wettings_per_year or 0.0
    _within("wettings_per_year", "24", wettings, (_MOST_WETTINGS,))
    return "seldom" if wettings < _SELDOM_WETTED else "often"


def frost_mm(pad: Pad, member: Member) -> float | list[Gap]:
    name, air, grade = "hydraulic.frost_width", member.exposure, member.mix.frost_grade
    gaps = needs("exposure", air, "frost_cycles", "coldest_month_degC")
    if air.frost_cycles is None or air.coldest_month_degC is None or grade is None:
        return gaps + needs("mix", member.mix, "frost_grade")
    table = pad.tables[name]
    cycles = _FROST_CYCLES[_within("frost_cycles", "25", air.frost_cycles, _FROST_CYCLES)]
    key = f"{'ice' if air.zone in _ICE_ZONES else 'air'}-{cycles}"
    column = _within("-coldest_month_degC", "25", -air.coldest_month_degC, table.y)
    rows = [row for row, least in zip(table.entry(key), table.x, strict=True) if least <= grade]
    inputs = {"F": grade, "t_degC": air.coldest_month_degC}
    return pad.cell(name, key, inputs, rows[-1][column] if rows else 0.0)
