"""Adapters for the cases of series 1.020-1/83, part 02."""

from itertools import accumulate, pairwise

import numpy as np

from opora.calc.industrial.frames import details, loads, second_order, series, shares, wind
from opora.calc.industrial.frames.model import (
    Base,
    BracedFrame,
    Columns,
    LoadCase,
    PanelType,
    Support,
    VerticalLoads,
    Wind,
)
from opora.calc.units import KN_PER_TF as TF
from opora.calc.wind.model import Facade, Site, Strip
from opora.calc.working import Sheet
from tests.support import recorded


def tables(*, storeys):
    t = {
        f"t_m{m}": [second_order.level_coefficient(j=j + 1, m=m) for j in range(m)] for m in storeys
    }
    return t | {
        "alpha1": [details.wind_curvature_factor(m=m) for m in storeys],
        "alpha2": [details.moment_curvature_factor(m=m) for m in storeys],
    }


def table_wind(*, storey_heights_m, region, terrain, parapet_m=0.0):
    strips = [Strip(*ends, 0, 24) for ends in pairwise(accumulate(storey_heights_m, initial=0))]
    facade = Facade(strips, parapet_m=parapet_m)
    found = wind.series_wind(Sheet(), Site("snip-85", region, terrain), facade)
    return {
        "W_ref_tf": (found.forces_kN / TF).tolist(),
        "Q_ref_tf": found.forces_kN.sum() / TF,
        "M_ref_tfm": found.moment_kNm / TF,
        "wind_factor": found.factor,
    }


def vertical(*, panel_span_m, q_max_tf_m2, q_min_tf_m2, area_1_m2, area_2_m2):
    floors = loads.FloorLoads(np.multiply(q_max_tf_m2, TF), np.multiply(q_min_tf_m2, TF))
    found = loads.vertical_loads(
        Sheet(), floors, span_m=panel_span_m, ahead_m2=area_1_m2, behind_m2=area_2_m2
    )
    return {
        "M_levels_tfm": (found.uneven[0].moments_kNm / TF).tolist(),
        "M_sum_tfm": found.uneven[0].moment_kNm / TF,
        "N_tf": found.uneven[0].axial_kN / TF,
        "M_full_levels_tfm": (found.full.moments_kNm / TF).tolist(),
        "M_full_tfm": found.full.moment_kNm / TF,
        "N_full_tf": found.full.axial_kN / TF,
        "N_min_tf": found.holding_kN / TF,
    }


def soil(*, E_tf_m2, poisson, length_m, width_m):
    sheet = Sheet()
    C_phi_kNm = loads.base_stiffness_kNm(
        sheet, modulus_kPa=E_tf_m2 * TF, poisson=poisson, length_m=length_m, width_m=width_m
    )
    return {"k_l": recorded(sheet)["k_l"], "C_phi_tfm": C_phi_kNm / TF}


def frame(
    *, storey_heights_m, length_x_m, length_y_m, W_ref_tf, wind_factor, C_phi_tfm, K1, method,
    check, panels, n_columns=None, columns_total=None, M_ref_tfm=None, M_wall_tfm=0.0,
    foundation_depth_m=0.0, amplify_vertical=False, B0_wind_tfm2=None, B0_vert_tfm2=None,
    K2_per_m=None, N_min_tf=None, Q_tab_tf=None, N_tab_tf=None, M_tab_tfm=None,
    other_drift_m=None, other_at_m=None, column_EJ_tfm2=None,
):  # fmt: skip
    sheet, heights_m = Sheet(), tuple(storey_heights_m)
    tabulated = {"shear_kN": Q_tab_tf, "anchor_kN": N_tab_tf, "socket_moment_kNm": M_tab_tfm}
    kind = {"K1": K1} | {key: _kN(value) for key, value in tabulated.items()}
    base = Base(C_phi_tfm * TF, wall_moment_kNm=M_wall_tfm * TF)
    supports = tuple(_support(len(heights_m), kind, base, **panel) for panel in panels)
    columns = Columns(columns_total, 0.0, ((0, 0), (0, 0)))
    whole = BracedFrame("B1", heights_m, supports, columns, amplify_vertical=amplify_vertical)
    number = [support.id for support in supports].index(check)
    support = supports[number]

    forces_kN, front_m = np.multiply(W_ref_tf, TF), (length_y_m, length_x_m)[support.direction]
    statics_kNm = wind.wind_moment_kNm(sheet, forces_kN, whole.levels_m, depth_m=foundation_depth_m)
    blowing = Wind(forces_kN, _kN(M_ref_tfm) or statics_kNm, 24.0, front_m, factor=wind_factor)
    p = len(whole.resisting(support.direction))
    n = second_order.columns_per_panel(n_all=columns_total, p=p) if n_columns is None else n_columns
    order = second_order.second_order(sheet, whole, support, n)
    sharing = shares.sharing_of(sheet, supports, (_kN(B0_wind_tfm2), _kN(B0_vert_tfm2)))
    general = {"symmetric": None, "general": sharing}[method]
    response = series.respond(sheet, whole, number, blowing, general, order.K_eta)
    sway, limit_mm = response.worse, series.drift_limit_mm(sheet, whole.height_m)
    fixings = details.fixings(sheet, support.type, Q_kN=response.shear_kN)
    found = {
        "x_centre_wind_m": sharing.wind.centres_m[support.direction],
        "x_centre_vert_m": sharing.vertical.centres_m[support.direction],
        "C_wind_m2": sharing.wind.torsion_m2,
        "C_vert_m2": sharing.vertical.torsion_m2,
        "K_wind": response.K_wind,
        "K_vert": list(response.K_vertical),
        "n_columns": n,
        "beta_per_m": order.beta_1m,
        "K_phi": order.K_phi,
        "K_eta": order.K_eta,
        "front_m": response.front_m,
        "front_conditional_m": response.conditional_front_m,
        "M_wind_tfm": response.moment_kNm / TF,
        "Q_tf": response.shear_kN / TF,
        "M_vert_tfm": sway.vertical_kNm / TF,
        "tilt_rad": sway.tilt_rad,
        "drift_wind_m": sway.wind_mm / 1000,
        "drift_vert_m": sway.vertical_mm / 1000,
        "drift_tilt_m": sway.tilt_mm / 1000,
        "drift_m": sway.drift_mm / 1000,
        "drift_full_m": max(s.full_mm for s in response.sways) / 1000,
        "drift_limit_m": limit_mm / 1000,
        "drift_ok": sway.drift_mm <= limit_mm,
        "shear_ok": Q_tab_tf and response.shear_kN <= Q_tab_tf * TF,
        "embed_N_tf": fixings.anchor_kN and fixings.anchor_kN / TF,
        "socket_Q_tf": fixings.socket_shear_kN / TF,
        "socket_M_tfm": fixings.socket_moment_kNm and fixings.socket_moment_kNm / TF,
        "ordinary_Q_tf": n and details.ordinary_column_shear(Q_kN=response.shear_kN, n=n) / TF,
    }
    if K2_per_m is not None:
        lifting_tf = details.panel_uplift(K_2_1m=K2_per_m, M_w_kNm=response.moment_kNm) / TF
        found |= {
            "tension_demand_tf": lifting_tf,
            "tension_ok": N_min_tf and lifting_tf <= N_min_tf,
        }
    if other_drift_m is not None:
        drifts = [(support.at_m, sway.drift_mm), (other_at_m, other_drift_m * 1000)]
        edge_mm = max(series.at_edges_mm(sheet, drifts, (-front_m / 2, front_m / 2)))
        found |= {"edge_drift_m": edge_mm / 1000, "edge_drift_ok": edge_mm <= limit_mm}
    if column_EJ_tfm2 is not None:
        parts_mm = [(sway.wind_mm, sway.vertical_mm)]
        moment = details.column_moment_kNm(sheet, heights_m, parts_mm, EJ_kNm2=column_EJ_tfm2 * TF)
        found["ordinary_M_tfm"] = moment / TF
    return found


def column_factor(*, storey_heights_m, column_load_tf, B_wind_tfm2):
    loaded = {"G_kN": column_load_tf * TF, "B_w_kNm2": B_wind_tfm2 * TF}
    return {"K1": second_order.column_factor(Sheet(), storey_heights_m, **loaded)}


def count(*, front_m, L_max_m):
    return {"panels": details.first_count(Sheet(), front_m=front_m, max_front_m=L_max_m)}


def pressure(*, N_tf, M_tfm, length_m, width_m):
    least_kPa, most_kPa = loads.base_pressures_kPa(
        Sheet(), N_kN=N_tf * TF, M_kNm=M_tfm * TF, length_m=length_m, width_m=width_m
    )
    return {
        "p_min_tf_m2": least_kPa / TF,
        "p_max_tf_m2": most_kPa / TF,
        "contact_ok": least_kPa > 0,
    }


def _kN(value_tf):
    return None if value_tf is None else value_tf * TF


def _support(
    storeys, kind, base, *, id, resists, at_m, B_wind_tfm2, B_vert_tfm2, M_max_tfm=0, M_min_tfm=0
):
    most, least, none = (LoadCase(np.ones(storeys) * m * TF) for m in (M_max_tfm, M_min_tfm, 0))
    stiffness = PanelType(id, B_wind_tfm2 * TF, B_vert_tfm2 * TF, **kind)
    moments = VerticalLoads((most, least), none, none)
    return Support(id, "xy".index(resists), (at_m, at_m), 6.0, stiffness, moments, base)


KINDS = {
    "tables": tables,
    "wind": table_wind,
    "vertical": vertical,
    "soil": soil,
    "frame": frame,
    "K1": column_factor,
    "count": count,
    "pressure": pressure,
}
