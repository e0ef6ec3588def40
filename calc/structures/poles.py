"""Concrete poles against the envelopes of table 6.1, and their detailing (chapter 6)."""

import math
from collections.abc import Iterator, Sequence
from functools import partial
from typing import NamedTuple

from ...common.messages import Message, message
from ..materials import concrete_modulus_kPa
from ..provenance import STN_CE_141
from ..results import Estimate
from ..units import GRAVITY_M_S2
from ..working import Sheet, formula
from .designs import Pole
from .requirements import Trial, need, rule, ruled
from .steel import TEMPERATURE_KEY

_SEVERE_DEGC = -40.0
_SLIGHT_TAPER_PCT, _FULL_TAPER_PCT = 1.0, 1.5


class PoleClass(NamedTuple):
    number: int
    length_m: float
    taper_pct: float


@formula(STN_CE_141.printed("table 6.1, note 5"), "M_u_kNm")
def long_pole_moment(*, M_kNm: float, k_L: float) -> float:
    return M_kNm * k_L


def allowed_kNm(sheet: Sheet, pole: PoleClass, row: str, *, heel: bool) -> float:
    """A taper between the table's two has the lower heel moment, which is that of the greater."""
    table, key = sheet.tables[f"structures.pole_{row}"], str(pole.number)
    column = 0 if not heel else 2 if pole.taper_pct <= _SLIGHT_TAPER_PCT else 1
    moment_kNm = float(table.entry(key)[column])
    given = {"row": key, "taper_pct": pole.taper_pct} if heel else {"row": key}
    sheet.note(table.name, table.clause_of(key), given, **{table.symbol: moment_kNm})
    k_L = 1.0 if heel else sheet.constant("structures.pole_length_factor", f"{pole.length_m:g}")
    return moment_kNm if k_L == 1 else sheet.run(long_pole_moment, M_kNm=moment_kNm, k_L=k_L)


def envelope(
    pole: PoleClass, row: str, heel: bool, moments: Sequence[tuple[float, Message]], sheet: Sheet
) -> Estimate:
    """The greatest of the moments at the datum or at the heel, against one row."""
    moment_kNm, name = max(moments, key=lambda each: each[0])
    level = message("pole_level.heel" if heel else "pole_level.datum")
    case = message("pole_level.case", case=name, level=level)
    return Estimate(
        f"pole_{row}", moment_kNm, allowed_kNm(sheet, pole, row, heel=heel), "kN·m", case
    )


def shear(number: int, row: str, shears: Sequence[tuple[float, Message]], sheet: Sheet) -> Estimate:
    shear_kN, name = max(shears, key=lambda each: each[0])
    allowed_kN = sheet.constant(f"structures.pole_{row}_shear", str(number))
    return Estimate("pole_shear", shear_kN, allowed_kN, "kN", name)


def stiffnesses_kNm2(sheet: Sheet, pole: Pole, parts: int) -> list[float]:
    """From the base up: the catalogue's, or that of the uncracked ring without its steel."""
    if pole.stiffness_kNm2:
        return [pole.stiffness_kNm2] * parts
    E_kPa = concrete_modulus_kPa(sheet, pole.concrete) * sheet.constant("structures.pole_creep")
    return [E_kPa * pole.inertia_m4((part + 0.5) * pole.height_m / parts) for part in range(parts)]


def weight_kN(sheet: Sheet, pole: Pole) -> float:
    """Above the datum."""
    area_m2 = math.pi * pole.wall_m * (pole.diameter_m(pole.height_m / 2) - pole.wall_m)
    density = sheet.constant("structures.density", "concrete")
    return area_m2 * pole.height_m * density * GRAVITY_M_S2 / 1000


def crack_width(pole: Pole, environment: str, sheet: Sheet) -> Estimate:
    allowed_mm = sheet.constant("structures.crack_width", environment)
    case = message("rule.crack", actual=pole.crack_mm, limit=allowed_mm)
    return rule(pole.crack_mm <= allowed_mm, case)


def at_least(least: float, actual: float, key: str) -> Estimate:
    """A minimum that is just kept is no use of a capacity, so it stays out of the utilisation."""
    return rule(actual >= least, message(key, actual=float(actual), limit=least))


def concrete_rule(concrete: str, row: str, sheet: Sheet) -> Estimate:
    least = sheet.constant("structures.least_concrete", row)
    return at_least(least, float(concrete.removeprefix("B")), "rule.concrete")


def frost_rule(grade: float, temperature_degC: float | None, sheet: Sheet) -> Estimate:
    severe = need(temperature_degC, TEMPERATURE_KEY) < _SEVERE_DEGC
    least = sheet.constant("structures.least_concrete", "frost_severe" if severe else "frost")
    return at_least(least, grade, "rule.frost_grade")


def tabled(table: str, row: str, actual: float, key: str) -> Trial:
    return lambda sheet: at_least(sheet.constant(table, row), actual, key)


def pole_rules(pole: Pole, temperature_degC: float | None) -> Iterator[Trial]:
    def spiral(sheet: Sheet) -> Estimate:
        most_mm = sheet.constant("structures.detail_size", "spiral_pitch")
        case = message("rule.spiral", actual=pole.spiral_pitch_mm, limit=most_mm)
        return rule(pole.spiral_pitch_mm <= most_mm, case)

    light, sizes = pole.number == 2, "structures.detail_size"
    tapered = _SLIGHT_TAPER_PCT <= pole.taper_pct <= _FULL_TAPER_PCT
    transfer = "2_B30" if light and float(pole.concrete[1:]) < 40 else str(pole.number)
    yield ruled(tapered, message("rule.taper", actual=pole.taper_pct))
    yield tabled(sizes, "pole_wall", pole.wall_mm, "rule.wall")
    yield tabled(sizes, "pole_cover", pole.cover_mm, "rule.cover")
    yield spiral
    yield partial(concrete_rule, pole.concrete, "light_pole" if light else "pole")
    yield partial(frost_rule, pole.frost_grade, temperature_degC)
    yield tabled("structures.least_concrete", "water", pole.water_grade, "rule.water_grade")
    yield tabled("structures.transfer_strength", transfer, pole.transfer_MPa, "rule.transfer")
