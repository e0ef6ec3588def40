"""The wind, ice and temperatures at one place on a line (2.11-2.50), and its load factors."""

from dataclasses import dataclass

import numpy as np

from ...common.types import Point
from ..expression import ln
from ..provenance import STN_CE_141 as STN
from ..working import Sheet, formula
from .forces import LIMIT_STATES, LimitState
from .loading import Rules
from .model import Climate, Factors

REGIONS = ("I", "II", "III", "IV", "V", "VI")  # of ice and snow, from 1
_SHELTERING_M = 0.5  # from this roughness on, what shelters the line is as high as its wires
_LOWEST_LEVEL_M = 3.0
_FOREST_M = 1.0


@dataclass(frozen=True)
class LostChart:
    """A chart that the norm's copies have lost, as typed points.

    It is held below its first point and carried straight on beyond its last.
    """

    points: tuple[Point, ...]

    def at(self, x: float) -> float:
        xs, ys = zip(*self.points, strict=True)
        if len(xs) > 1 and x > xs[-1]:
            slope = max((ys[-1] - ys[-2]) / (xs[-1] - xs[-2]), 0.0)
            return float(ys[-1] + slope * (x - xs[-1]))
        return float(np.interp(x, xs, ys))


@dataclass(frozen=True)
class Site:
    """Local records, where given, stand for the region's wind speed and ice wall."""

    wind_region: str | None
    wind_speed_m_s: float | None
    ice_region: int
    ice_wall_mm: float | None
    snow_region: int | None
    terrain: int | None
    roughness_m: float | None
    embankment_m: float  # negative in a cutting
    melting: bool


@dataclass(frozen=True)
class Temperatures:
    """Without `lowest_degC`, the two January values give it."""

    lowest_degC: float | None
    january_degC: float | None
    january_deviation_degC: float | None
    highest_degC: float
    annual_degC: float
    radiation_W_m2: float | None


@formula(STN.printed("2.16"), "q_0_Pa")
def pressure_from_records(*, V_0_m_s: float) -> float:
    return 0.615 * V_0_m_s**2


@formula(STN.printed("2.12"), "k_v")
def terrain_factor(*, z_m: float, z_0_m: float) -> float:
    return 0.238 * ln(z_m / z_0_m)


@formula(STN.printed("(2.2)"), "q_Pa")
def site_pressure(*, k_v: float, q_0_Pa: float) -> float:
    return k_v**2 * q_0_Pa


@formula(STN.printed("(2.2)"), "V_m_s")
def site_speed(*, k_v: float, V_0_m_s: float) -> float:
    return k_v * V_0_m_s


@formula(STN.printed("2.27, 2.28"), "b_mm")
def site_ice_wall(*, b_n_mm: float, k_b: float, mu_1: float) -> float:
    return b_n_mm * k_b * mu_1


@formula(STN.printed("2.45"), "t_min_degC")
def lowest_temperature(*, t_I_degC: float, Delta_I_degC: float) -> float:
    return t_I_degC - Delta_I_degC - 6


@formula(STN.printed("2.48"), "t_sun_degC")
def solar_heating(*, phi_W_m2: float) -> float:
    return 0.0162 * phi_W_m2


@formula(STN.restored("2.50"), "t_0_degC")
def no_sag_temperature(*, t_year_degC: float, t_shift_degC: float) -> float:
    return t_year_degC - t_shift_degC


def wind_factor(sheet: Sheet, *, roughness_m: float, embankment_m: float) -> float:
    """k_v. An embankment among trees is never taken as better sheltered than the ground."""
    level_m = sheet.constant("line.wire_level")
    if embankment_m <= 0 or roughness_m < _SHELTERING_M:
        z_m = max(level_m + embankment_m, _LOWEST_LEVEL_M)
        return sheet.run(terrain_factor, z_m=z_m, z_0_m=roughness_m)
    above_m = sheet.curve("line.roughness_over_trees", z_0_m=roughness_m)
    levels = (level_m, roughness_m), (embankment_m, above_m)
    z_m, z_0_m = max(levels, key=lambda level: level[0] / level[1])
    return sheet.run(terrain_factor, z_m=z_m, z_0_m=z_0_m)


def ice_wall_mm(sheet: Sheet, *, b_n_mm: float, k_b: float) -> float:
    mu_1 = sheet.constant("line.ice_diameter_factor")
    return sheet.run(site_ice_wall, b_n_mm=b_n_mm, k_b=k_b, mu_1=mu_1)


def climate_at(sheet: Sheet, site: Site, air: Temperatures, pulsation: LostChart) -> Climate:
    roughness_m = site.roughness_m or sheet.constant("line.roughness", str(site.terrain))
    k_v = wind_factor(sheet, roughness_m=roughness_m, embankment_m=site.embankment_m)
    if site.wind_speed_m_s:
        v_0_m_s = site.wind_speed_m_s
        q_0_Pa = sheet.run(pressure_from_records, V_0_m_s=v_0_m_s)
    else:
        v_0_m_s = sheet.constant("line.wind_speed", site.wind_region)
        q_0_Pa = sheet.constant("line.wind_pressure", site.wind_region)
    region = REGIONS[site.ice_region - 1]
    q_0_ice_Pa = sheet.constant("line.ice_wind_pressure", region)
    v_0_ice_m_s = sheet.constant("line.ice_wind_speed", region)
    v_m_s = sheet.run(site_speed, k_v=k_v, V_0_m_s=v_0_m_s)
    v_ice_m_s = sheet.run(site_speed.named("V_ice_m_s"), k_v=k_v, V_0_m_s=v_0_ice_m_s)
    m_wind, m_ice = pulsation.at(v_m_s), pulsation.at(v_ice_m_s)
    speeds = {"V_m_s": (v_m_s, v_ice_m_s)}
    sheet.note("step.pulsation_chart", STN.unconfirmed("figure 2.3"), speeds, m=(m_wind, m_ice))
    b_n_mm = site.ice_wall_mm or sheet.constant("line.ice_wall", region)
    return Climate(
        q_wind_Pa=sheet.run(site_pressure, k_v=k_v, q_0_Pa=q_0_Pa),
        v_wind_m_s=v_m_s,
        q_ice_Pa=sheet.run(site_pressure.named("q_ice_Pa"), k_v=k_v, q_0_Pa=q_0_ice_Pa),
        v_ice_m_s=v_ice_m_s,
        m_wind=m_wind,
        m_ice=m_ice,
        b_mm=ice_wall_mm(sheet, b_n_mm=b_n_mm, k_b=_ice_factor(sheet, site, roughness_m)),
        ice_region=site.ice_region,
        t_min_degC=_lowest_degC(sheet, air),
        t_max_degC=air.highest_degC,
        t_sun_degC=(
            sheet.run(solar_heating, phi_W_m2=air.radiation_W_m2)
            if air.radiation_W_m2
            else sheet.constant("line.sun")
        ),
        t_annual_degC=air.annual_degC,
        snow_region=site.snow_region,
        embankment_m=site.embankment_m,
        melting=site.melting,
    )


def _ice_factor(sheet: Sheet, site: Site, roughness_m: float) -> float:
    if site.embankment_m < 0:
        return sheet.curve("line.ice_in_cutting", h_m=-site.embankment_m)
    if not site.embankment_m and roughness_m >= _FOREST_M:
        return sheet.constant("line.ice_sheltered")
    return sheet.curve("line.ice_on_embankment", h_m=site.embankment_m)


def _lowest_degC(sheet: Sheet, air: Temperatures) -> float:
    if air.lowest_degC is not None:
        return air.lowest_degC
    assert air.january_degC is not None
    assert air.january_deviation_degC is not None
    return sheet.run(
        lowest_temperature, t_I_degC=air.january_degC, Delta_I_degC=air.january_deviation_degC
    )


def no_sag_degC(
    sheet: Sheet, *, t_min_degC: float, t_max_degC: float, t_annual_degC: float, wires: int
) -> float:
    """The temperature at which the contact wires of a semi-compensated catenary hang level."""
    warm = round(t_annual_degC / 5) > round((t_min_degC + t_max_degC) / 10)
    shift_degC = sheet.constant("line.no_sag_shift", f"{wires}_{'warm' if warm else 'cold'}")
    return sheet.run(no_sag_temperature, t_year_degC=t_annual_degC, t_shift_degC=shift_degC)


def importance_factor(sheet: Sheet, speed_km_h: float) -> float:
    band = "to_140" if speed_km_h <= 140 else "to_160" if speed_km_h <= 160 else "faster"
    return sheet.constant("line.importance", band)


def load_factors(sheet: Sheet, state: LimitState, *, ice_region: int, melting: bool) -> Factors:
    if state == "normative":
        return Factors()
    iced_wind = "crack_from_III" if state == "crack" and ice_region >= 3 else state
    ice = f"{state}_from_IV" if state != "crack" and ice_region >= 4 else state
    shared = {
        "cold_messenger": sheet.constant("line.cold_messenger_factor", state),
        "cold_wire": sheet.constant("line.cold_wire_factor", state),
        "wire_wind": sheet.constant("line.wire_wind_factor", state),
        "iced_wire_wind": sheet.constant("line.iced_wind_factor", iced_wind),
    }
    if state != "strength":
        on_ice = sheet.constant("line.ice_factor", ice)
        return Factors((1.0, 1.0), (1.0, 1.0), wire_ice=on_ice, structure_ice=on_ice, **shared)
    return Factors(
        (
            sheet.constant("line.weight_factor", "adverse"),
            sheet.constant("line.weight_factor", "relieving"),
        ),
        (sheet.constant("line.tension_factor"), 1.0),
        anchor=sheet.constant("line.anchor_factor"),
        structure_wind=sheet.constant("line.structure_wind_factor"),
        wire_ice=sheet.constant("line.ice_factor", "melting" if melting else ice),
        structure_ice=sheet.constant("line.ice_factor", "strength"),
        **shared,
    )


def rules_for(sheet: Sheet, climate: Climate, gamma_n: float) -> Rules:
    erection = sheet.tables["line.erection"].value
    return Rules(
        climate,
        {
            state: load_factors(
                sheet, state, ice_region=climate.ice_region, melting=climate.melting
            )
            for state in LIMIT_STATES
        },
        gamma_n,
        break_factor=sheet.constant("line.break_factor"),
        stringing_factor=erection["dynamic_factor"],
        fitter_kN=erection["fitter_kN"],
        erection_wind_Pa=sheet.run(
            pressure_from_records.named("q_erection_Pa"), V_0_m_s=erection["wind_m_s"]
        ),
    )
