"""Wind, ice, snow and a broken messenger on the girder of a portal (2.20-2.43, 2.63)."""

from dataclasses import dataclass

import numpy as np

from ..expression import cos, power, sin
from ..provenance import STN_CE_141 as STN
from ..working import Sheet, formula
from .climate import REGIONS
from .model import Climate


@dataclass(frozen=True)
class Panel:
    """One panel of a four-sided truss of angles. Bars are counted on one face."""

    length_m: float
    width_m: float
    height_m: float
    lower_m: float  # the leg of a lower chord, of an upper chord, and of a lattice bar
    upper_m: float
    web_m: float
    diagonals: float
    posts: float
    horizontals: float  # diagonals of a horizontal face
    crosses: float  # diagonals of a cross-section
    diagonal_deg: float  # from the chord
    horizontal_deg: float
    cross_deg: float  # from the vertical
    surface_m2: float  # of all its bars


@dataclass(frozen=True)
class GirderLoads:
    """Design loads per metre of girder, without γ_n. Along and across are of the track."""

    along_N_m: float
    across_N_m: float
    iced_along_N_m: float
    iced_across_N_m: float
    ice_N_m: float
    snow_N_m: float | None
    factors: tuple[float, float, float] = (1.0, 1.0, 1.0)  # that wind, ice and snow hold

    def normative(self) -> "GirderLoads":
        wind, ice, snow = self.factors
        winds = (self.along_N_m, self.across_N_m, self.iced_along_N_m, self.iced_across_N_m)
        along, across, iced_along, iced_across = (load / wind for load in winds)
        snow_N_m = None if self.snow_N_m is None else self.snow_N_m / snow
        return GirderLoads(along, across, iced_along, iced_across, self.ice_N_m / ice, snow_N_m)


@formula(STN.restored("(2.7)"), "A_bar_m2")
def lattice_bar_area(*, b_m: float, d_ch_m: float, d_m: float, gamma_deg: float) -> float:
    return (b_m - 2 * d_ch_m) * d_m / sin(gamma_deg)


@formula(STN.printed("2.22"), "A_m2")
def panel_wind_area(
    *,
    d_ch_m: float,
    l_0_m: float,
    A_d_m2: float,
    A_p_m2: float,
    A_h_m2: float,
    A_c_m2: float,
    gamma_h_deg: float,
    gamma_c_deg: float,
    k: float,
) -> float:
    return (
        2 * d_ch_m * l_0_m
        + A_d_m2
        + A_p_m2
        + A_h_m2 * power(cos(gamma_h_deg), k)
        + 0.5 * A_c_m2 * power(cos(gamma_c_deg), k)
    )


@formula(STN.printed("2.22"), "x_N_m")
def girder_wind_along(
    *, gamma_f: float, C_x: float, A_m2: float, q_Pa: float, l_0_m: float
) -> float:
    return gamma_f * C_x * A_m2 * q_Pa / l_0_m


@formula(STN.printed("(2.8)"), "z_N_m")
def girder_wind_across(*, x_N_m: float) -> float:
    return 0.3 * x_N_m


@formula(STN.restored("(2.12)"), "g_ice_N_m")
def girder_ice(*, gamma_f: float, A_s_m2: float, b_mm: float, l_0_m: float) -> float:
    return gamma_f * 0.6 * A_s_m2 * b_mm * 0.9 * 9.81 / l_0_m


@formula(STN.printed("(2.13)"), "g_snow_N_m")
def girder_snow(*, gamma_f: float, s_Pa: float, a_m: float, mu: float) -> float:
    return gamma_f * s_Pa * a_m * mu


@formula(STN.printed("(2.19), (2.20)"), "P_kN")
def girder_break_pull(*, Q_c_kN: float, k_T: float, k_lambda: float) -> float:
    return (0.3 + 0.4 * Q_c_kN) * k_T * k_lambda


def break_pull_kN(sheet: Sheet, *, iced_weight_kN: float, k_T: float, k_lambda: float) -> float:
    """The weight is with the whole ice wall, as table 2.10 has it."""
    charts = STN.unconfirmed("figures 2.9, 2.10")
    sheet.note("step.break_charts", charts, {}, k_T=k_T, k_lambda=k_lambda)
    return sheet.run(girder_break_pull, Q_c_kN=iced_weight_kN, k_T=k_T, k_lambda=k_lambda)


def girder_loads(
    sheet: Sheet, panel: Panel, climate: Climate, lighting: bool = False
) -> GirderLoads:
    on_wind = sheet.constant("line.structure_wind_factor")
    on_ice = sheet.constant("line.ice_factor", "strength")
    on_snow = sheet.constant("line.snow_factor")
    face = {"C_x": _drag(sheet, panel), "A_m2": _wind_area_m2(sheet, panel)}
    along, iced_along = (
        sheet.run(girder_wind_along, gamma_f=on_wind, q_Pa=q_Pa, l_0_m=panel.length_m, **face)
        for q_Pa in (climate.q_wind_Pa, climate.q_ice_Pa)
    )
    across, iced_across = (sheet.run(girder_wind_across, x_N_m=x) for x in (along, iced_along))
    ice = sheet.run(
        girder_ice, gamma_f=on_ice, A_s_m2=panel.surface_m2, b_mm=climate.b_mm, l_0_m=panel.length_m
    )
    snow = None
    if climate.snow_region:
        region = REGIONS[climate.snow_region - 1]
        s_Pa = sheet.constant("line.snow", region)
        mu = sheet.constant("line.snow_share_lit" if lighting else "line.snow_share", region)
        snow = sheet.run(girder_snow, gamma_f=on_snow, s_Pa=s_Pa, a_m=panel.width_m, mu=mu)
    factors = on_wind, on_ice, on_snow
    return GirderLoads(along, across, iced_along, iced_across, ice, snow, factors)


def _drag(sheet: Sheet, panel: Panel) -> float:
    shape = {
        "d_a": (panel.lower_m + panel.upper_m) / 2 / panel.width_m,
        "b_a": panel.height_m / panel.width_m,
    }
    ends = [sheet.grid(name, **shape) for name in ("line.girder_drag", "line.girder_drag_unequal")]
    return float(np.interp(panel.lower_m / panel.upper_m, (1.0, 1.5), ends))


def _wind_area_m2(sheet: Sheet, panel: Panel) -> float:
    chord_m = (panel.lower_m + panel.upper_m) / 2

    def bars_m2(count: float, across_m: float, angle_deg: float) -> float:
        return count and count * sheet.run(
            lattice_bar_area, b_m=across_m, d_ch_m=chord_m, d_m=panel.web_m, gamma_deg=angle_deg
        )

    return sheet.run(
        panel_wind_area,
        d_ch_m=chord_m,
        l_0_m=panel.length_m,
        A_d_m2=bars_m2(panel.diagonals, panel.height_m, panel.diagonal_deg),
        A_p_m2=bars_m2(panel.posts, panel.height_m, 90.0),
        A_h_m2=bars_m2(panel.horizontals, panel.width_m, panel.horizontal_deg),
        A_c_m2=bars_m2(panel.crosses, panel.width_m, panel.cross_deg),
        gamma_h_deg=panel.horizontal_deg,
        gamma_c_deg=panel.cross_deg,
        k=sheet.constant("line.girder_exponent"),
    )
