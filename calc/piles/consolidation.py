"""The ground's settlement with depth and time (1.3, 2.1).

Terzaghi's full series is used. Formulas (1) and (4) are its first term, and give the shortening
of the soil above a depth; they are shown beside it.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ...common.types import Array
from ..expression import cos, exp
from ..provenance import NIIOSP_1972
from ..units import MM_PER_M
from ..working import Sheet, formula
from .properties import compressibility_1kPa
from .soil import Layer, Profile, Reading

_LAST_EXPONENT = 40.0  # the series ends where a term is e to minus this
_EARLIEST = 1e-8  # an earlier time factor counts as this one, to bound the number of terms


@formula(NIIOSP_1972.extension("1.3"), "q_kPa")
def settling_load(*, q_fill_kPa: float, q_surface_kPa: float) -> float:
    return q_fill_kPa + q_surface_kPa


@formula(NIIOSP_1972.restored("(1)"), "S_final_mm")
def final_shortening(*, a_0_1kPa: float, q_kPa: float, H_m: float) -> float:
    return MM_PER_M * a_0_1kPa * q_kPa * H_m


@formula(NIIOSP_1972.restored("(2)"), "N")
def consolidation_exponent(*, c_v_m2_year: float, t_years: float, h_m: float) -> float:
    return (math.pi / (2 * h_m)) ** 2 * c_v_m2_year * t_years


@formula(NIIOSP_1972.restored("(1)"), "C_mm")
def first_term_shortening(
    *, a_0_1kPa: float, q_kPa: float, x_m: float, h_m: float, N: float
) -> float:
    lag_m = 8 * h_m / math.pi**2 * exp(-N) * (1 - cos(90 * x_m / h_m))
    return MM_PER_M * a_0_1kPa * q_kPa * (x_m - lag_m)


@formula(NIIOSP_1972.restored("(4)"), "V_mm_year")
def first_term_rate(
    *, a_0_1kPa: float, q_kPa: float, c_v_m2_year: float, x_m: float, h_m: float, N: float
) -> float:
    return 2 * MM_PER_M * a_0_1kPa * q_kPa * c_v_m2_year / h_m * exp(-N) * (1 - cos(90 * x_m / h_m))


@dataclass(frozen=True)
class Stratum:
    """One saturated layer under a wide load. The soil above it moves with its top."""

    top_m: float
    thickness_m: float
    a_0_1kPa: float
    cv_m2_year: float
    q_kPa: float
    drains_both_ways: bool

    @property
    def base_m(self) -> float:
        return self.top_m + self.thickness_m

    @property
    def path_m(self) -> float:
        return self.thickness_m / (2 if self.drains_both_ways else 1)

    @property
    def lasting_years(self) -> float:
        """Until 99 % of the settlement is over."""
        return 1.8 * self.path_m**2 / self.cv_m2_year

    def final_mm(self, z_m: ArrayLike) -> Array:
        below_m = self.thickness_m - self._within(z_m)
        return final_shortening.on_arrays(a_0_1kPa=self.a_0_1kPa, q_kPa=self.q_kPa, H_m=below_m)

    def settlement_mm(self, z_m: ArrayLike, t_years: float) -> Array:
        if t_years <= 0:
            return np.zeros_like(self._within(z_m))
        roots, terms = self._series(z_m, t_years)
        return self.final_mm(z_m) - self._strain_mm_m * terms @ (2 * self.path_m / roots**2)

    def rate_mm_year(self, z_m: ArrayLike, t_years: float) -> Array:
        _, terms = self._series(z_m, t_years)
        return np.asarray(2 * self._strain_mm_m * self.cv_m2_year / self.path_m * terms.sum(-1))

    def degree(self, t_years: float) -> float:
        final_mm = float(self.final_mm(0.0))
        return float(self.settlement_mm(0.0, t_years)) / final_mm if final_mm else 1.0

    def shortening_above(self, sheet: Sheet, x_m: float, t_years: float) -> tuple[float, float]:
        """Formulas (1) and (4) as printed: millimetres, and millimetres a year."""
        c_v, h_m = self.cv_m2_year, self.path_m
        N = sheet.run(consolidation_exponent, c_v_m2_year=c_v, t_years=t_years, h_m=h_m)
        common = {"a_0_1kPa": self.a_0_1kPa, "q_kPa": self.q_kPa, "x_m": x_m, "h_m": h_m, "N": N}
        return (
            sheet.run(first_term_shortening, **common),
            sheet.run(first_term_rate, c_v_m2_year=c_v, **common),
        )

    def first_term(self, sheet: Sheet, x_m: float, t_years: float) -> tuple[float, float]:
        """The settlement and its rate by (1) and (4): the shortening of what lies below."""
        whole = self.shortening_above(sheet, self.thickness_m, t_years)
        above = self.shortening_above(sheet, x_m, t_years) if x_m else (0.0, 0.0)
        return whole[0] - above[0], whole[1] - above[1]

    @property
    def _strain_mm_m(self) -> float:
        return MM_PER_M * self.a_0_1kPa * self.q_kPa

    def _within(self, z_m: ArrayLike) -> Array:
        return np.asarray(np.clip(np.asarray(z_m, float) - self.top_m, 0.0, self.thickness_m))

    def _series(self, z_m: ArrayLike, t_years: float) -> tuple[Array, Array]:
        time_factor = max(self.cv_m2_year * t_years / self.path_m**2, _EARLIEST)
        count = math.ceil(math.sqrt(_LAST_EXPONENT / time_factor) / math.pi) + 1
        roots = (np.arange(count, dtype=float) + 0.5) * math.pi
        at_depth = np.cos(roots * self._within(z_m)[..., None] / self.path_m)
        at_base = np.cos(roots * self.thickness_m / self.path_m)
        return roots, (at_depth - at_base) * np.exp(-(roots**2) * time_factor)


@dataclass(frozen=True)
class Record:
    """Typed settlements, linear in depth and time. They start from nothing; the last is final."""

    readings: tuple[Reading, ...]

    @property
    def base_m(self) -> float:
        last = self.readings[-1]
        still = (z for z, s in zip(last.depths_m, last.settlements_mm, strict=True) if not s)
        return next(still, math.inf)

    @property
    def lasting_years(self) -> float:
        return self.readings[-1].time_years

    def final_mm(self, z_m: ArrayLike) -> Array:
        return self.settlement_mm(z_m, self.lasting_years)

    def settlement_mm(self, z_m: ArrayLike, t_years: float) -> Array:
        t_years = min(t_years, self.lasting_years)
        start_years, start_mm, rate = self._interval(z_m, t_years)
        return start_mm + rate * (t_years - start_years)

    def rate_mm_year(self, z_m: ArrayLike, t_years: float) -> Array:
        return self._interval(z_m, t_years)[2]

    def _interval(self, z_m: ArrayLike, t_years: float) -> tuple[float, Array, Array]:
        """The last reading before a time, and the rate from it on."""
        depths_m = np.asarray(z_m, float)
        start_years, start_mm = 0.0, np.zeros_like(depths_m)
        for reading in self.readings:
            end_mm = np.asarray(np.interp(depths_m, reading.depths_m, reading.settlements_mm))
            if t_years <= reading.time_years:
                return (
                    start_years,
                    start_mm,
                    (end_mm - start_mm) / (reading.time_years - start_years),
                )
            start_years, start_mm = reading.time_years, end_mm
        return start_years, start_mm, np.zeros_like(depths_m)


@dataclass(frozen=True)
class Ground:
    """Every cause of settlement, added up."""

    causes: tuple[Stratum | Record, ...]

    @property
    def base_m(self) -> float:
        """Below this nothing settles."""
        return max((cause.base_m for cause in self.causes), default=0.0)

    def final_mm(self, z_m: ArrayLike) -> Array:
        return _total(z_m, [cause.final_mm(z_m) for cause in self.causes])

    def settlement_mm(self, z_m: ArrayLike, t_years: float) -> Array:
        return _total(z_m, [cause.settlement_mm(z_m, t_years) for cause in self.causes])

    def rate_mm_year(self, z_m: ArrayLike, t_years: float) -> Array:
        return _total(z_m, [cause.rate_mm_year(z_m, t_years) for cause in self.causes])

    def remaining_mm(self, z_m: ArrayLike, t_years: float) -> Array:
        return self.final_mm(z_m) - self.settlement_mm(z_m, t_years)


def _total(z_m: ArrayLike, parts: list[Array]) -> Array:
    return np.asarray(sum(parts, np.zeros(np.shape(z_m))))


def settles(profile: Profile, layer: Layer) -> bool:
    """Whether the layer itself shortens."""
    if layer.cv_m2_year is not None or not profile.readings:
        return layer.cv_m2_year is not None
    top_mm, bottom_mm = Record(profile.readings).final_mm((layer.top_m, layer.bottom_m))
    return bool(top_mm > bottom_mm)


def load_on_ground_kPa(sheet: Sheet, profile: Profile) -> float:
    fill_kPa = profile.overburden_kPa(profile.fill_m)
    return sheet.run(settling_load, q_fill_kPa=fill_kPa, q_surface_kPa=profile.surface_load_kPa)


def ground_of(sheet: Sheet, profile: Profile, q_kPa: float) -> Ground:
    causes: list[Stratum | Record] = [Record(profile.readings)] if profile.readings else []
    for layer in profile.layers:
        if layer.cv_m2_year is not None and q_kPa:
            if layer.drainage is None:
                raise layer.lacks("drainage")
            a_0, H_m = compressibility_1kPa(sheet, layer), layer.bottom_m - layer.top_m
            sheet.run(final_shortening, a_0_1kPa=a_0, q_kPa=q_kPa, H_m=H_m)
            both = layer.drainage == "both"
            causes.append(Stratum(layer.top_m, H_m, a_0, layer.cv_m2_year, q_kPa, both))
    return Ground(tuple(causes))


def note_progress(sheet: Sheet, ground: Ground, t_years: float) -> None:
    """Each layer's settlement at a date: by the printed formulas, then by the full series."""
    for stratum in ground.causes:
        if isinstance(stratum, Stratum) and t_years > 0:
            stratum.first_term(sheet, 0.0, t_years)
            sheet.note(
                "step.consolidation_series",
                NIIOSP_1972.extension("1.3, 2.1"),
                {"z_top_m": stratum.top_m, "h_m": stratum.path_m, "t_years": t_years},
                U=stratum.degree(t_years),
                S_mm=float(stratum.settlement_mm(0.0, t_years)),
                V_mm_year=float(stratum.rate_mm_year(0.0, t_years)),
            )
