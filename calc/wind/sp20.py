"""Along-wind load on a rectangular building, SP 20.13330.2016, 11.1."""

from dataclasses import dataclass

import numpy as np

from ...common.messages import Message, message
from ..expression import power, sqrt
from ..provenance import SP_LOADS
from ..working import Sheet, formula
from .model import Facade, Frequencies, Site, WindLoad, dynamic_factor, require_height

_TALLEST_M = 300.0
_POWER_LAW_FROM_M = 10.0
_SLENDEREST_HALL = 1.5


@formula(SP_LOADS.restored("(11.4)"), "k")
def height_power_law(*, k_10: float, z_e_m: float, alpha: float) -> float:
    return k_10 * power(z_e_m / 10, 2 * alpha)


@formula(SP_LOADS.restored("(11.6)"), "zeta")
def gust_power_law(*, zeta_10: float, z_e_m: float, alpha: float) -> float:
    return zeta_10 / power(z_e_m / 10, alpha)


@formula(SP_LOADS.restored("11.1.3"), "w_mean_kPa")
def normative_mean(*, w_0_kPa: float, k: float, c: float) -> float:
    return w_0_kPa * k * c


@formula(SP_LOADS.restored("11.1.8"), "w_p_kPa")
def normative_pulsation(*, w_mean_kPa: float, xi: float, zeta: float, nu: float) -> float:
    return w_mean_kPa * xi * zeta * nu


@formula(SP_LOADS.restored("11.1.12"), "w_kPa")
def design_pressure(*, gamma_f: float, w_mean_kPa: float, w_p_kPa: float) -> float:
    return gamma_f * (w_mean_kPa + w_p_kPa)


@formula(SP_LOADS.restored("11.1.8"), "T_g1")
def dimensionless_period(*, w_0_kPa: float, k: float, gamma_f: float, f_1_Hz: float) -> float:
    return sqrt(1000 * w_0_kPa * k * gamma_f) / (940 * f_1_Hz)


@formula(SP_LOADS.restored("11.1.10"), "f_lim_Hz")
def limit_frequency(*, f_1_Hz: float, T_g1: float, T_g_lim: float) -> float:
    return f_1_Hz * T_g1 / T_g_lim


@formula(SP_LOADS.extension("11.1"), "W_kN")
def storey_force(*, w_kPa: float, A_m2: float) -> float:
    return w_kPa * A_m2


@dataclass(frozen=True)
class Response:
    """How the building answers gusts."""

    xi: float = 1.0
    limit: Message | None = None


def wind_load(sheet: Sheet, site: Site, facade: Facade, frequencies: Frequencies) -> WindLoad:
    require_height(facade.height_m, limit_m=_TALLEST_M)
    response = Response()
    if not _may_be_static(sheet, site, facade):
        response = dynamic_response(sheet, site, facade.height_m, frequencies)
    return floor_forces(sheet, site, facade, response)


def floor_forces(sheet: Sheet, site: Site, facade: Facade, response: Response) -> WindLoad:
    """A force at each floor, from half the storey below and half the storey above."""
    c = sheet.constant("wind.sp_shape_factor")
    heights, across, forces = [], [], []
    for floor, below in enumerate(facade.storeys):
        z_m = max(below.top_m - facade.ground_m, 0.0)
        area_m2, middle_m = _exposed_area(facade, floor)
        if area_m2 > 0:
            w_kPa = pressure_kPa(sheet, site, facade, z_m=z_m, c=c, xi=response.xi)
            forces.append(
                sheet.run(storey_force.named(f"W_{floor + 1}_kN"), w_kPa=w_kPa, A_m2=area_m2)
            )
            heights.append(below.top_m)
            across.append(middle_m)
    return WindLoad(np.array(heights), np.array(across), np.array(forces), response.limit)


def equivalent_height_m(*, z_m: float, height_m: float, width_m: float) -> float:
    """11.1.5: a wide building has the pressure of its top over its whole height."""
    if z_m >= height_m - width_m:
        return height_m
    return width_m if height_m <= 2 * width_m else max(z_m, width_m)


def pressure_kPa(
    sheet: Sheet, site: Site, facade: Facade, *, z_m: float, c: float, xi: float
) -> float:
    """The design pressure, mean and pulsation, at a height above the ground."""
    h_m, d_m = facade.height_m, facade.width_m
    z_e_m = equivalent_height_m(z_m=z_m, height_m=h_m, width_m=d_m)
    sheet.note(
        "step.equivalent_height",
        SP_LOADS.restored("11.1.5"),
        {"z_m": z_m, "h_m": h_m, "d_m": d_m},
        z_e_m=z_e_m,
    )
    k, zeta = _profile(sheet, site, z_e_m)
    w_0_kPa = sheet.constant("wind.pressure", site.region)
    mean_kPa = sheet.run(normative_mean, w_0_kPa=w_0_kPa, k=k, c=c)
    nu = sheet.grid("wind.correlation", b_m=d_m, h_m=h_m)
    gusts_kPa = sheet.run(normative_pulsation, w_mean_kPa=mean_kPa, xi=xi, zeta=zeta, nu=nu)
    gamma_f = sheet.constant("wind.load_factor")
    return sheet.run(design_pressure, gamma_f=gamma_f, w_mean_kPa=mean_kPa, w_p_kPa=gusts_kPa)


def dynamic_response(
    sheet: Sheet, site: Site, height_m: float, frequencies: Frequencies
) -> Response:
    """11.1.8 and 11.1.10: the dynamic factor, which jumps from 1 at the limit frequency."""
    decrement, f_1_Hz = f"{site.log_decrement:g}", frequencies.first_Hz
    period = sheet.run(
        dimensionless_period,
        w_0_kPa=sheet.constant("wind.pressure", site.region),
        k=_profile(sheet, site, 0.8 * height_m)[0],
        gamma_f=sheet.constant("wind.load_factor"),
        f_1_Hz=f_1_Hz,
    )
    limit_period = sheet.constant("wind.sp_limit_period", decrement)
    limit_Hz = sheet.run(limit_frequency, f_1_Hz=f_1_Hz, T_g1=period, T_g_lim=limit_period)
    if f_1_Hz > limit_Hz:
        return Response()
    xi = dynamic_factor(sheet, "wind.sp_dynamic_factor", decrement, T_g1=period)
    if frequencies.second_Hz > limit_Hz:
        return Response(xi)
    return Response(
        xi, message("limit.modal_analysis", second=frequencies.second_Hz, limit=limit_Hz)
    )


def _may_be_static(sheet: Sheet, site: Site, facade: Facade) -> bool:
    if site.terrain == "C" or site.always_dynamic:
        return False
    if len(facade.storeys) > 1:
        return facade.height_m <= sheet.constant("wind.sp_static_height")
    squat = facade.height_m < _SLENDEREST_HALL * facade.depth_m
    return squat and facade.height_m <= sheet.constant("wind.sp_static_hall_height")


def _profile(sheet: Sheet, site: Site, z_e_m: float) -> tuple[float, float]:
    """The factors k and zeta."""
    by_formula = site.power_law and z_e_m >= _POWER_LAW_FROM_M
    z_m = _POWER_LAW_FROM_M if by_formula else z_e_m
    k = sheet.curve("wind.height_factor", site.terrain, z_m=z_m)
    zeta = sheet.curve("wind.gust_factor", site.terrain, z_m=z_m)
    if not by_formula:
        return k, zeta
    alpha = sheet.constant("wind.sp_terrain_exponent", site.terrain)
    return (
        sheet.run(height_power_law, k_10=k, z_e_m=z_e_m, alpha=alpha),
        sheet.run(gust_power_law, zeta_10=zeta, z_e_m=z_e_m, alpha=alpha),
    )


def _exposed_area(facade: Facade, floor: int) -> tuple[float, float]:
    """The facade above ground that one floor holds, and where its middle lies across the wind."""
    below = facade.storeys[floor]
    if floor + 1 < len(facade.storeys):
        above = facade.storeys[floor + 1]
        reach_m = (above.bottom_m + above.top_m) / 2
    else:
        above, reach_m = below, below.top_m + facade.parapet_m
    lower_m = below.top_m - max((below.bottom_m + below.top_m) / 2, facade.ground_m)
    upper_m = reach_m - max(below.top_m, facade.ground_m)
    areas = np.array([max(lower_m, 0) * below.width_m, max(upper_m, 0) * above.width_m])
    total = float(areas.sum())
    return total, float(areas @ (below.middle_m, above.middle_m)) / total if total else 0.0
