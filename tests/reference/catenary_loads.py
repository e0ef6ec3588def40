"""Adapters for the loads of STN CE 141-99."""

from dataclasses import replace

from opora.calc.line import accidents, climate, corrosion, earthquake, girder, hanging, poles, wind
from opora.calc.line.forces import LIMIT_STATES, REGIMES
from opora.calc.line.loading import Loading
from opora.calc.line.model import Climate, Fitting, MastShape, Tension
from opora.calc.tables import standard_tables
from opora.calc.working import Sheet
from opora.common.errors import OutOfScope
from tests.support import recorded

ROLES = {"messenger": "messenger", "contact": "contact", "single": "feeder"}
CALM = Climate(0, 0, 0, 0, 0, 0, 0, ice_region=1)


def site_wind(*, q0_Pa, z0_m, v0_m_s=0, embankment_m=0, cutting_m=0):
    k_v = climate.wind_factor(Sheet(), roughness_m=z0_m, embankment_m=embankment_m - cutting_m)
    return {
        "k_v": k_v,
        "q_Pa": climate.site_pressure(k_v=k_v, q_0_Pa=q0_Pa),
        "v_m_s": climate.site_speed(k_v=k_v, V_0_m_s=v0_m_s),
    }


def _factors(ice_region, melting=False):
    return {
        state: climate.load_factors(Sheet(), state, ice_region=ice_region, melting=melting)
        for state in LIMIT_STATES
    }


def per_metre(role, *, d_mm, b_mm, count=1, g_N_m=0, d_ice_mm=None, cx=1, q_wind_Pa=0, q_ice_Pa=0):
    wires = hanging.Exposure(ROLES[role], count, g_N_m, d_mm, d_ice_mm or d_mm, cx, cx)
    air = replace(CALM, b_mm=b_mm, q_wind_Pa=q_wind_Pa, q_ice_Pa=q_ice_Pa)
    return hanging.per_metre(Sheet(), wires, air)


def wire_wind(*, q_Pa, cx, d_mm, role, span_m, m, xi, nu=None, b_mm=0, ice_region=1):
    p_N_m = per_metre(role, d_mm=d_mm, b_mm=b_mm, cx=cx, q_ice_Pa=q_Pa).iced_wind_N_m
    alpha = wind.unevenness(Sheet(), q_Pa)
    nu = nu or Sheet().curve("line.correlation", l_m=span_m)
    mean, total = (
        wind.wind_from_wire(alpha=alpha, p_N_m=p_N_m, l_m=1000, nu=nu, m=pulsation, xi=xi)
        for pulsation in (0, m)
    )
    return {"alpha": alpha, "nu": nu, "p_mean_N_m": mean, "p_puls_N_m": total - mean} | {
        f"p_{state}_N_m": total * (factors.iced_wire_wind if b_mm else factors.wire_wind)
        for state, factors in _factors(ice_region).items()
    }


def wire_ice(*, role, d_mm, ice_region, k_b, melting=False):
    b_n_mm = Sheet().constant("line.ice_wall", climate.REGIONS[ice_region - 1])
    b_mm = climate.ice_wall_mm(Sheet(), b_n_mm=b_n_mm, k_b=k_b)
    ice_N_m = per_metre(role, d_mm=d_mm, b_mm=b_mm).ice_N_m
    return {"b_mm": b_mm} | {
        f"g_{state}_N_m": ice_N_m * factors.wire_ice
        for state, factors in _factors(ice_region, melting).items()
    }


def break_girder(*, g_N_m, span_m, k_T, k_lambda):
    weight_kN = hanging.weight_from_wire(g_N_m=g_N_m, l_m=span_m)
    return {
        "P_base_kN": girder.girder_break_pull(Q_c_kN=weight_kN, k_T=1, k_lambda=1),
        "P_kN": girder.break_pull_kN(Sheet(), iced_weight_kN=weight_kN, k_T=k_T, k_lambda=k_lambda),
    }


def mast_fall(*, table, radius_m, span_m, b_mm=None, v_m_s=None):
    name, row = f"line.fall_{str(table)[-1]}", v_m_s if b_mm is None else b_mm
    try:
        moment = accidents.fall_moment_kNm(Sheet(), name, radius_m=radius_m, span_m=span_m, row=row)
    except OutOfScope:
        return {"in_range": False}
    return {"in_range": True, "M_fall_kNm": moment}


def _catenary(b_mm, *, d_messenger_mm, d_contact_mm, n_contact, d_dropper_mm):
    return hanging.carrying(
        per_metre("messenger", d_mm=d_messenger_mm, b_mm=b_mm),
        per_metre("contact", d_mm=d_contact_mm, b_mm=b_mm, count=n_contact),
        hanging.droppers_per_metre(
            Sheet(), weight_N_m=0, d_mm=d_dropper_mm, contact_wires=n_contact, b_mm=b_mm
        ),
    )


def table_2_9(
    *, g_N_m, span_m, b_mm, system_height_m, arm_m, cantilever_moment_kNm, weight_factor, **wires
):
    cells = [
        [
            accidents.break_moments_kNm(
                Sheet(),
                iced_weight_kN=hanging.weight_from_wire(
                    g_N_m=g_N_m + _catenary(b, **wires).half_ice_N_m, l_m=span_m
                ),
                gamma_f=weight_factor,
                arm_m=arm,
                cantilever_kNm=moment,
                system_height_m=system_height_m,
            )
            for arm, moment in zip(arm_m, cantilever_moment_kNm, strict=True)
        ]
        for b in b_mm
    ]
    return {
        name: [[cell[n] for cell in row] for row in cells]
        for n, name in enumerate(("M_along_kNm", "M_across_kNm"))
    }


def table_2_10(*, g_N_m, span_m, b_mm, k_T, k_lambda, **wires):
    iced = [g_N_m + _catenary(b, **wires).ice_N_m for b in b_mm]
    given = {"span_m": span_m, "k_T": k_T, "k_lambda": k_lambda}
    return {"P_kN": [break_girder(g_N_m=g, **given)["P_kN"] for g in iced]}


def temperatures(*, t_january_C, delta_january_C, t_max_C, t_annual_C, n_contact, radiation_W_m2):
    lowest = climate.lowest_temperature(t_I_degC=t_january_C, Delta_I_degC=delta_january_C)
    return {
        "t_min_normative_C": lowest,
        "t_sun_C": climate.solar_heating(phi_W_m2=radiation_W_m2),
        "t_no_sag_C": climate.no_sag_degC(
            Sheet(),
            t_min_degC=lowest,
            t_max_degC=t_max_C,
            t_annual_degC=t_annual_C,
            wires=n_contact,
        ),
    }


def girder_loads(*, q_Pa, cos_exponent, b_mm, snow_region, lighting, **sizes):
    names = (
        "panel_m width_m height_m d_lower_m d_upper_m d_web_m n_diag n_post n_diag_h n_diag_c "
        "angle_diag_deg angle_h_deg angle_c_deg surface_m2"
    )
    panel = girder.Panel(*(sizes.pop(name) for name in names.split()))
    assert not sizes
    exponent = replace(standard_tables()["line.girder_exponent"], value=cos_exponent)
    sheet = Sheet({**standard_tables(), exponent.name: exponent})
    air = replace(CALM, q_wind_Pa=q_Pa, b_mm=b_mm, snow_region=snow_region)
    loads = girder.girder_loads(sheet, panel, air, lighting)
    along = next(step for step in sheet.steps if step.label == "step.girder_wind_along")
    return {
        "area_m2": recorded(sheet)["A_m2"],
        "cx": {given.name: given.value for given in along.inputs}["C_x"],
        "wind_along_design_N_m": loads.along_N_m,
        "wind_across_design_N_m": loads.across_N_m,
        "ice_design_N_m": loads.ice_N_m,
        "snow_design_N_m": loads.snow_N_m,
    }


def _wire_load(air, path, *, name, role, xi, xi_ice, z_m, y_m, compensated, **rest):
    s_m = [rest.pop(key, 0.0) for key in ("s_prev_m", "s_m", "s_next_m")]
    if compensated:
        tension = Tension(rest.pop("tension_kN"))
    else:
        kN = {regime: rest.pop(f"tension_{regime}_kN") for regime in REGIMES}
        tension = Tension(0.0, {(r, state): kN[r] for r in REGIMES for state in LIMIT_STATES})
    load = per_metre(role, b_mm=air.b_mm, q_wind_Pa=air.q_wind_Pa, q_ice_Pa=air.q_ice_Pa, **rest)
    strung = hanging.Strung(ROLES[role], load, (xi, xi_ice), tension)
    path = replace(path, s_before_m=s_m[0], s_m=s_m[1], s_after_m=s_m[2])
    return hanging.wire_load(Sheet(), strung, air, path, y_m=y_m, z_m=z_m)


def _dropper_load(air, path, contact_wires, *, g_N_m, d_mm, y_m):
    load = hanging.droppers_per_metre(
        Sheet(), weight_N_m=g_N_m, d_mm=d_mm, contact_wires=contact_wires, b_mm=air.b_mm
    )
    strung = hanging.Strung("messenger", load, (0, 0), Tension(0.0))
    return hanging.wire_load(Sheet(), strung, air, path, y_m=y_m, z_m=0.0)


def mast_moment(
    *,
    limit_state,
    gamma_n,
    span_prev_m,
    span_next_m,
    mast,
    wire,
    weight=(),
    droppers=None,
    radius_m=None,
    mast_side="outside",
    short_term_factor=1.0,
    **weather,
):
    air = replace(CALM, **weather)
    kappa = {"outside": 1, "inside": -1}[mast_side] / radius_m if radius_m else 0.0
    path = hanging.Path(span_prev_m, span_next_m, kappa)
    wires = [_wire_load(air, path, **entry) for entry in wire]
    if droppers:
        count = sum(entry["count"] for entry in wire if entry["role"] == "contact")
        wires.append(_dropper_load(air, path, count, **droppers))
    fittings = [Fitting("bracket", w["y_m"], 0.0, w["G_kN"], w.get("ice_kN", 0.0)) for w in weight]
    shape = MastShape(mast["height_m"], mast["width_top_m"], mast["width_base_m"], mast["cx"])
    rules = climate.rules_for(Sheet(), air, gamma_n)
    loading = Loading(rules, tuple(wires), tuple(fittings), wind.mast_wind(Sheet(), shape, air), 0)
    found = {
        f"M_{regime}_{end}_kNm": loading.case(regime, limit_state, way, short_term_factor)
        .total()
        .M_across_kNm
        for regime in REGIMES
        for end, way in (("max", 1), ("min", -1))
    }
    return found | {"M_governing_kNm": max(found.values(), key=abs)}


def select_type(*, M_kNm, capacities_kNm):
    capacities = sorted(capacities_kNm)
    place = poles.smallest_fitting(standard_tables(), M_kNm, capacities)
    return {"found": False} if place is None else {"found": True, "capacity_kNm": capacities[place]}


def seismic_mast(*, n, equipment_kg, intensity, beta_min, beta_max, modes, **sizes):
    names = "height_m d_top_m taper wall_m density_kg_m3 E_MPa modular_ratio steel_area_mm2"
    pole = earthquake.Pole(*(sizes.pop(name) for name in names.split()))
    assert not sizes
    limits = standard_tables()["line.seismic_limits"]
    limits = replace(limits, value={"least": beta_min, "most": beta_max})
    sheet = Sheet({**standard_tables(), limits.name: limits})
    found = earthquake.shaken(
        sheet, pole, equipment_kg=equipment_kg, intensity=intensity, nodes=n, modes=modes
    )
    return {
        "masses_kg": found.masses_kg.tolist(),
        "periods_s": found.periods_sec.tolist(),
        "S_kN": found.forces_kN.tolist(),
        "M_base_kNm": found.base_moment_kNm,
    }


def corrosion_life(*, delta0_um, n, required_years, variation=0, guaranteed=False, **part):
    life = corrosion.life_of(
        Sheet(),
        corrosion.Part(**part),
        delta_0_um=delta0_um,
        n=n,
        v=variation if guaranteed else 0,
        required_years=required_years,
    )
    return {
        "reserve_years": life.bare_years,
        "life_years": life.years,
        "passes": life.years >= required_years,
        "loss_at_required_mm": life.loss_mm,
        "resistance_factor": life.resistance_factor,
    }


KINDS = {
    adapter.__name__: adapter
    for adapter in (
        *(site_wind, wire_wind, wire_ice, break_girder, mast_fall, table_2_9, table_2_10),
        *(temperatures, girder_loads, mast_moment, select_type, seismic_mast),
    )
} | {"corrosion": corrosion_life}
