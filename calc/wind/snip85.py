"""Wind of SNiP 2.01.07-85, as series 1.034.1-1/90 applies it in 2.2, 2.3 and 6.1."""

from collections.abc import Callable
from dataclasses import replace
from itertools import pairwise

import numpy as np

from ...common.messages import message
from ...common.types import Array
from ..expression import sqrt
from ..provenance import SERIES_1_034, SNIP_LOADS
from ..working import Sheet, formula
from .model import Facade, Frequencies, Site, WindLoad, dynamic_factor, require_height

_TALLEST_M = 150.0
# Three Gauss points a step integrate the pressure, its moment and the deflection exactly.
_GAUSS_POINTS, _GAUSS_WEIGHTS = np.polynomial.legendre.leggauss(3)

Pressure = Callable[[Array], Array]  # design kPa over the height above ground


@formula(SERIES_1_034.printed("2.3"), "q_kPa")
def mean_pressure(*, gamma_f: float, C_e: float, k: float, w_0_kPa: float) -> float:
    return gamma_f * C_e * k * w_0_kPa


@formula(SERIES_1_034.printed("2.3"), "K_w")
def region_factor(*, w_0_kPa: float, w_I_kPa: float) -> float:
    return w_0_kPa / w_I_kPa


@formula(SNIP_LOADS.unconfirmed("6.7"), "q_p_kPa")
def stiff_pulsation(*, q_kPa: float, zeta: float, nu: float) -> float:
    return q_kPa * zeta * nu


@formula(SNIP_LOADS.unconfirmed("6.7"), "q_p_kPa")
def flexible_pulsation(
    *, z_m: float, h_m: float, xi: float, q_h_kPa: float, zeta_h: float, nu: float
) -> float:
    return 1.4 * (z_m / h_m) * xi * q_h_kPa * zeta_h * nu


@formula(SNIP_LOADS.unconfirmed("6.7"), "epsilon")
def frequency_parameter(*, gamma_f: float, w_0_kPa: float, f_1_Hz: float) -> float:
    return sqrt(gamma_f * 1000 * w_0_kPa) / (940 * f_1_Hz)


def wind_load(sheet: Sheet, site: Site, facade: Facade, frequencies: Frequencies) -> WindLoad:
    """The mean wind, with pulsation above 40 m."""
    height_m = facade.height_m
    require_height(height_m, limit_m=_TALLEST_M)
    w_0_kPa = sheet.constant("wind.pressure", site.region)
    sheet.run(region_factor, w_0_kPa=w_0_kPa, w_I_kPa=sheet.constant("wind.pressure", "I"))
    mean = mean_profile(sheet, w_0_kPa=w_0_kPa, terrain=site.terrain, height_m=height_m)
    if height_m <= sheet.constant("wind.snip_pulsation_height") and not site.always_dynamic:
        return integrate(sheet, mean, facade)
    gusts = pulsation_profile(sheet, site, facade, mean, f_1_Hz=frequencies.first_Hz)
    load = integrate(sheet, lambda z_m: mean(z_m) + gusts(z_m), facade)
    limit_Hz = sheet.constant("wind.snip_limit_frequency", site.region)
    if frequencies.second_Hz < limit_Hz:
        limit = message("limit.modal_analysis", second=frequencies.second_Hz, limit=limit_Hz)
        return replace(load, limit=limit)
    return load


def mean_profile(sheet: Sheet, *, w_0_kPa: float, terrain: str, height_m: float) -> Pressure:
    factors = {
        "gamma_f": sheet.constant("wind.load_factor"),
        "C_e": sheet.constant("wind.snip_shape_factor"),
        "w_0_kPa": w_0_kPa,
    }
    table = sheet.tables["wind.height_factor"]
    for z_m in (*(z for z in table.x if z < height_m), height_m):
        sheet.run(mean_pressure, k=sheet.curve(table.name, terrain, z_m=z_m), **factors)
    return lambda z_m: mean_pressure.on_arrays(k=table.at(z_m, terrain), **factors)


def pulsation_profile(
    sheet: Sheet, site: Site, facade: Facade, mean: Pressure, *, f_1_Hz: float
) -> Pressure:
    h_m, gusts = facade.height_m, sheet.tables["wind.gust_factor"]
    nu = sheet.grid("wind.correlation", b_m=facade.width_m, h_m=h_m)
    q_h_kPa = float(mean(np.array(h_m)))
    zeta_h = sheet.curve(gusts.name, site.terrain, z_m=h_m)
    if f_1_Hz >= sheet.constant("wind.snip_limit_frequency", site.region):
        sheet.run(stiff_pulsation, q_kPa=q_h_kPa, zeta=zeta_h, nu=nu)
        return lambda z_m: stiff_pulsation.on_arrays(
            q_kPa=mean(z_m), zeta=gusts.at(z_m, site.terrain), nu=nu
        )
    epsilon = sheet.run(
        frequency_parameter,
        gamma_f=sheet.constant("wind.load_factor"),
        w_0_kPa=sheet.constant("wind.pressure", site.region),
        f_1_Hz=f_1_Hz,
    )
    xi = dynamic_factor(sheet, "wind.snip_dynamic_factor", None, epsilon=epsilon)
    at_top = {"h_m": h_m, "xi": xi, "q_h_kPa": q_h_kPa, "zeta_h": zeta_h, "nu": nu}
    sheet.run(flexible_pulsation, z_m=h_m, **at_top)
    return lambda z_m: flexible_pulsation.on_arrays(z_m=z_m, **at_top)


def integrate(sheet: Sheet, pressure: Pressure, facade: Facade) -> WindLoad:
    """Point forces that have the shear and moment of 6.1 at every floor."""
    roof = facade.storeys[-1]
    parapet = replace(roof, bottom_m=roof.top_m, top_m=roof.top_m + facade.parapet_m)
    kinks_m = facade.ground_m + np.array(sheet.tables["wind.height_factor"].x)
    heights, across, areas = [], [], []
    for strip in (*facade.storeys, parapet):
        bottom_m = max(strip.bottom_m, facade.ground_m)
        if strip.top_m <= bottom_m:
            continue
        inner_m = kinks_m[(kinks_m > bottom_m) & (kinks_m < strip.top_m)]
        for low_m, high_m in pairwise((bottom_m, *inner_m, strip.top_m)):
            heights.append((low_m + high_m + (high_m - low_m) * _GAUSS_POINTS) / 2)
            across.append(np.full(len(_GAUSS_POINTS), strip.middle_m))
            areas.append(strip.width_m * (high_m - low_m) * _GAUSS_WEIGHTS / 2)
    z_m = np.concatenate(heights)
    forces_kN = pressure(z_m - facade.ground_m) * np.concatenate(areas)
    load = WindLoad(z_m, np.concatenate(across), forces_kN)
    sheet.note(
        "step.wind_resultants",
        SERIES_1_034.restored("6.1"),
        {"b_m": facade.width_m, "h_m": facade.height_m, "z_ground_m": facade.ground_m},
        Q_0_kN=load.shear_kN(),
        M_0_kNm=load.moment_kNm(),
    )
    return load
