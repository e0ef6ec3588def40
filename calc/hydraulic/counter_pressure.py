"""Water inside the section, 4.4.7 to 4.4.12: full pressure where the concrete is stretched."""

from dataclasses import dataclass

import numpy as np

from ...common.types import Array
from ..provenance import SP_RK_HYDRAULIC as CODE
from ..working import formula
from .elastic import cracked_depth_m, reduced
from .materials import modular_ratio
from .outcome import Case
from .pad import Pad


@formula(CODE.printed("4.4.8"), "p_2_kPa")
def pressure_inside_section(*, p_1_kPa: float, p_0_kPa: float, h_t_m: float, h_m: float) -> float:
    return p_1_kPa + (p_0_kPa - p_1_kPa) * h_t_m / h_m


@formula(CODE.restored("4.4.7"), "W_kN")
def counter_pressure_force(
    *, p_1_kPa: float, p_2_kPa: float, A_t_m2: float, S_t_m3: float, h_t_m: float
) -> float:
    return p_1_kPa * A_t_m2 + (p_2_kPa - p_1_kPa) * S_t_m3 / h_t_m


@formula(CODE.restored("4.4.7"), "y_W_m")
def counter_pressure_level(
    *, p_1_kPa: float, p_2_kPa: float, S_t_m3: float, I_t_m4: float, h_t_m: float, W_kN: float
) -> float:
    return (p_1_kPa * S_t_m3 + (p_2_kPa - p_1_kPa) * I_t_m4 / h_t_m) / W_kN


@formula(CODE.restored("4.4.7"), "N_total_kN")
def force_with_counter_pressure(*, N_kN: float, W_kN: float) -> float:
    return N_kN - W_kN


@formula(CODE.restored("4.4.7"), "M_total_kNm")
def moment_with_counter_pressure(*, M_kNm: float, W_kN: float, y_a_m: float, y_W_m: float) -> float:
    return M_kNm + W_kN * (y_a_m - y_W_m)


@dataclass(frozen=True, eq=False)
class Loaded:
    """The forces with the counter-pressure, and its diagram from the tension face inwards."""

    N_kN: Array
    M_kNm: Array
    W_kN: Array
    h_t_m: Array
    p_1_kPa: Array
    p_2_kPa: Array

    @property
    def figures(self) -> dict[str, Array]:
        return dict(vars(self))


def loaded(pad: Pad, case: Case, *, cracked: bool, nu: float | None = None) -> Loaded:
    """The zones are found once, from the forces without the counter-pressure (4.4.12)."""
    rows, section = case.rows, case.member.section
    N_kN, M_kNm, h_m = rows.N_kN, rows.M_kNm, section.height_m
    p_1_kPa, p_0_kPa = np.nan_to_num(rows.p_bottom_kPa), np.nan_to_num(rows.p_top_kPa)
    if not (p_1_kPa.any() or p_0_kPa.any()):
        nothing = np.zeros(len(rows))
        return Loaded(N_kN, M_kNm, nothing, nothing, nothing, nothing)
    nu = modular_ratio(pad, case.member) if nu is None else nu
    if cracked:
        h_t_m = h_m - cracked_depth_m(pad, section, nu, N_kN, M_kNm)
    else:
        whole = reduced(pad, section, nu)
        M_red_kNm = whole.moment_kNm(pad, N_kN, M_kNm)
        h_t_m = np.minimum(whole.tension_depth_m(pad, N_kN, M_red_kNm), h_m)
    seeping = np.logical_or(not cracked, h_t_m >= h_m)  # else the crack holds the face's pressure
    linear_kPa = pad.when(seeping).run(
        pressure_inside_section, p_1_kPa=p_1_kPa, p_0_kPa=p_0_kPa, h_t_m=h_t_m, h_m=h_m
    )
    p_2_kPa = np.where(seeping, linear_kPa, p_1_kPa)
    wet = (h_t_m > 0) & (p_1_kPa + p_2_kPa > 0)
    pad = pad.when(wet)
    A_t_m2, S_t_m3, I_t_m4 = section.profile.upside_down.above(h_t_m)
    zone = {"A_t_m2": A_t_m2, "S_t_m3": S_t_m3, "I_t_m4": I_t_m4}
    pad.note("step.wetted_zone", CODE.printed("4.4.11"), {"h_t_m": h_t_m}, **zone)
    diagram = {"p_1_kPa": p_1_kPa, "p_2_kPa": p_2_kPa, "S_t_m3": S_t_m3, "h_t_m": h_t_m}
    W_kN = np.where(wet, pad.run(counter_pressure_force, A_t_m2=A_t_m2, **diagram), 0.0)
    y_W_m = np.where(wet, pad.run(counter_pressure_level, I_t_m4=I_t_m4, W_kN=W_kN, **diagram), 0.0)
    arms = {"y_a_m": h_m - section.axis_m, "y_W_m": y_W_m}
    return Loaded(
        pad.run(force_with_counter_pressure, N_kN=N_kN, W_kN=W_kN),
        pad.run(moment_with_counter_pressure, M_kNm=M_kNm, W_kN=W_kN, **arms),
        W_kN,
        h_t_m,
        p_1_kPa,
        p_2_kPa,
    )
