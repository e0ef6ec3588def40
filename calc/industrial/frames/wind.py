"""Wind at the floors: of the building's own code, or the series' tables 3-5 rebuilt."""

from collections.abc import Sequence

import numpy as np

from ....common.types import Array
from ...diaphragms.storey_model import lever_rule
from ...provenance import SERIES_1_020
from ...units import KN_PER_TF
from ...wind import snip85, sp20
from ...wind.model import Facade, Frequencies, Site
from ...working import Sheet, formula
from .model import Wind

_TABLE_FRONT_M = 24.0
_TABLE_REGION, _TABLE_TERRAIN = "III", "A"
_LOWEST_CONVERSION_M = 20.0


@formula(SERIES_1_020.restored("table 4, part 02"), "W_j_kN")
def table_wind_force(
    *, q_0_kPa: float, gamma_f: float, c: float, L_0_m: float, k: float, h_j_m: float
) -> float:
    return q_0_kPa * gamma_f * c * L_0_m * k * h_j_m


@formula(SERIES_1_020.restored("table 3, part 02"), "c_w")
def table_wind_conversion(*, q_0_kgf_m2: float, q_III_kgf_m2: float, k: float, k_A: float) -> float:
    return q_0_kgf_m2 / q_III_kgf_m2 * k / k_A


def series_wind(
    sheet: Sheet, site: Site, facade: Facade, *, foundation_depth_m: float = 0.0
) -> Wind:
    """By SNiP II-6-74, for a 24 m front in region III and terrain A, and the site's factor."""
    levels_m = np.array([strip.top_m for strip in facade.storeys])
    heights_m = np.diff(levels_m, prepend=0.0)
    strips_m = heights_m / 2 + np.append(heights_m[1:] / 2, facade.parapet_m)
    pressures, profile = "industrial.velocity_pressure", "industrial.wind_height_factor"
    q_III, gamma_f = (
        sheet.constant(pressures, _TABLE_REGION),
        sheet.constant("industrial.wind_load_factor"),
    )
    forces_kN = [
        sheet.run(
            table_wind_force,
            q_0_kPa=q_III * KN_PER_TF / 1000,
            gamma_f=gamma_f,
            c=sheet.constant("industrial.wind_shape_factor"),
            L_0_m=_TABLE_FRONT_M,
            k=sheet.curve(profile, _TABLE_TERRAIN, z_m=level_m),
            h_j_m=strip_m,
        )
        for level_m, strip_m in zip(levels_m, strips_m, strict=True)
    ]
    z_m = max(_LOWEST_CONVERSION_M, levels_m[-1])
    factor = sheet.run(
        table_wind_conversion,
        q_0_kgf_m2=sheet.constant(pressures, site.region),
        q_III_kgf_m2=q_III,
        k=sheet.curve(profile, site.terrain, z_m=z_m),
        k_A=sheet.curve(profile, _TABLE_TERRAIN, z_m=z_m),
    )
    widest = max(facade.storeys, key=lambda strip: strip.width_m)
    return Wind(
        np.array(forces_kN),
        wind_moment_kNm(sheet, forces_kN, levels_m, depth_m=foundation_depth_m),
        reference_m=_TABLE_FRONT_M,
        front_m=widest.width_m,
        middle_m=widest.middle_m,
        factor=factor,
        load_factor=gamma_f,
    )


def code_wind(
    sheet: Sheet, site: Site, facade: Facade, frequencies: Frequencies, *, foundation_depth_m: float
) -> Wind:
    load = (snip85 if site.code == "snip-85" else sp20).wind_load(sheet, site, facade, frequencies)
    levels_m = np.array([strip.top_m for strip in facade.storeys])
    forces_kN = lever_rule(np.append(0.0, levels_m), load.heights_m) @ load.forces_kN
    return Wind(
        forces_kN,
        wind_moment_kNm(sheet, forces_kN, levels_m, depth_m=foundation_depth_m),
        reference_m=facade.width_m,
        front_m=facade.width_m,
        middle_m=float(np.average(load.across_m, weights=load.forces_kN)),
        load_factor=sheet.constant("wind.load_factor"),
        limit=load.limit,
    )


def wind_moment_kNm(
    sheet: Sheet, forces_kN: Sequence[float] | Array, levels_m: Array, *, depth_m: float
) -> float:
    """By statics. Table 5 is up to 3.5 % under the sum of the forces of table 4."""
    moment_kNm = float(np.dot(forces_kN, levels_m + depth_m))
    sheet.note(
        "step.floor_wind_sums",
        SERIES_1_020.restored("figure 3.3, part 02"),
        {"W_j_kN": forces_kN, "H_j_m": levels_m, "d_m": depth_m},
        Q_0_kN=np.sum(forces_kN),
        M_0_kNm=moment_kNm,
    )
    return moment_kNm
