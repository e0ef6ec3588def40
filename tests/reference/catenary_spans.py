"""Adapters for the wires and spans of STN CE 141-99."""

from dataclasses import replace

import numpy as np

from opora.calc.line import anchoring, blow_off, climate, hanging, state, stringing, wires
from opora.calc.line.state import Cable, State
from opora.calc.tables import standard_tables
from opora.calc.working import Sheet
from tests.support import recorded

from .catenary_loads import per_metre

MANY_BAYS = 200


def safety_factor(*, gamma_m, gamma_c, k_elastic, gamma_f):
    found = wires.wire_safety_factor.on_arrays(
        gamma_mat=gamma_m, gamma_f=np.array(gamma_f), gamma_c=gamma_c, k_e=k_elastic
    )
    return {"k_safety": found.tolist()}


def wire_strength(*, R_kN, gamma_c, gamma_m, H_allowed_kN, gamma_f):
    greatest = wires.lifetime_tension.on_arrays(
        H_allowed_kN=np.array(H_allowed_kN), gamma_f=gamma_f
    )
    return {
        "R_min_kN": wires.lifetime_strength(R_kN=R_kN, gamma_c=gamma_c, gamma_mat=gamma_m),
        "H_max_kN": greatest.tolist(),
    }


def _with_wind_factor(factor):
    table = replace(standard_tables()["line.wire_mechanics_wind"], value=factor)
    return Sheet({**standard_tables(), table.name: table})


def wire_loads(*, wind_factor=1.1, role="single", **given):
    load = per_metre(role, **given)
    states = stringing.loaded_states(_with_wind_factor(wind_factor), load, t_min_degC=0)
    return {"q_ice_N_m": states["ice"].q_N_m, "q_wind_N_m": states["wind"].q_N_m}


def governing_regime(
    *, spans_m, g_N_m, q_ice_N_m, q_wind_N_m, t_min_C, ES_kN, alpha_per_C, t_max_C=None, **limits
):
    sheet = Sheet()
    cable = Cable(state.equivalent_span_m(sheet, spans_m), ES_kN, alpha_per_C)
    loaded_C = sheet.constant("line.loaded_temperature")
    states = {
        "ice": State(loaded_C, q_ice_N_m),
        "wind": State(loaded_C, q_wind_N_m),
        "tmin": State(t_min_C, g_N_m),
    }
    allowed = {regime: limits.pop(f"H_{regime}_kN") for regime in states}
    assert not limits
    extra = state.regime_by_the_norm(sheet, cable, states, allowed)
    regime, constant = state.governing_regime(cable, states, allowed)
    found = {f"tension_{name}_kN": cable.tension_kN(constant, s) for name, s in states.items()}
    if t_max_C is not None:
        hot = State(t_max_C, g_N_m)
        found["tension_tmax_kN"] = H_kN = cable.tension_kN(constant, hot)
        found["sag_tmax_longest_m"] = replace(cable, span_m=max(spans_m)).sag_m(hot, H_kN)
    return found | {
        "equivalent_span_m": cable.span_m,
        "q_prime_N_m": recorded(sheet)["q_prime_N_m"],
        "extra_load_regime": extra,
        "critical_span_m": recorded(sheet).get("l_cr_m", "none"),
        "critical_load_N_m": recorded(sheet).get("q_cr_N_m", "none"),
        "governing": regime,
    }


def state_change(
    *,
    span_m,
    ES_kN,
    alpha_per_C,
    H1_kN,
    t1_C,
    q1_N_m,
    tx_C,
    qx_N_m,
    sag_at_m=None,
    P1_N=(),
    a1_m=(),
    Px_N=(),
    ax_m=(),
):
    cable = Cable(span_m, ES_kN, alpha_per_C)
    first = State(t1_C, q1_N_m, tuple(zip(a1_m, P1_N, strict=True)))
    second = State(tx_C, qx_N_m, tuple(zip(ax_m, Px_N, strict=True)))
    H_kN = cable.tension_kN(cable.constant(first, H1_kN), second)
    return {"Hx_kN": H_kN, "sag_m": cable.sag_m(second, H_kN, sag_at_m)}


def semi_compensated(*, alpha_per_C, t_no_sag_C, T1_kN, t1_C, q1_N_m, tx_C, qx_N_m, **given):
    model = state.SemiCompensated(alpha_1degC=alpha_per_C, no_sag_degC=t_no_sag_C, **given)
    T_0_kN = model.no_sag_tension_kN(State(t1_C, q1_N_m), T1_kN)
    states = [State(*pair) for pair in zip(tx_C, qx_N_m, strict=True)]
    tensions = [model.tension_kN(T_0_kN, each) for each in states]
    sags = [model.sags_m(T_0_kN, *pair) for pair in zip(states, tensions, strict=True)]
    return {
        "T0_kN": T_0_kN,
        "Tx_kN": tensions,
        "messenger_sag_m": [pair[0] for pair in sags],
        "contact_sag_m": [pair[1] for pair in sags],
    }


def anchor_section(
    *,
    span_m,
    n_spans,
    T_nominal_kN,
    ES_kN,
    alpha_per_C,
    limit,
    arm_m,
    delta_t_C,
    theta_rad,
    f0_m=0.0,
    f_m=0.0,
    **hung,
):
    droppers = anchoring.Droppers(**hung) if hung else None
    drift = anchoring.Drift(T_nominal_kN, ES_kN, alpha_per_C, delta_t_C, droppers, (f0_m, f_m))
    bay = anchoring.Bay(span_m, arm_m, theta_rad)
    deviation, travel_m = drift.deviation([bay] * n_spans)
    most = drift.most_bays([bay] * MANY_BAYS, limit)
    return {
        "max_spans": most,
        "max_half_length_m": most * span_m,
        "deviation": deviation,
        "end_travel_m": travel_m,
        "passes": abs(deviation) <= limit,
        "dropper_length_m": droppers and droppers.length_m,
    }


def one_wire_blow_off(
    *, q0_Pa, k_v, cx, d_mm, span_m, K_kN, m, xi, wind_factor=1.1, b_mm=0, nu=None
):
    q_Pa = wind_factor * climate.site_pressure(k_v=k_v, q_0_Pa=q0_Pa)
    p_N_m = per_metre("contact", d_mm=d_mm, b_mm=b_mm, cx=cx, q_ice_Pa=q_Pa).iced_wind_N_m
    sheet = Sheet()
    nu = nu or sheet.curve("line.correlation", l_m=span_m)
    total = blow_off.free_blow_off_m(sheet, p_N_m=p_N_m, l_m=span_m, K_kN=K_kN, nu=nu, m=m, xi=xi)
    return {
        "q_Pa": q_Pa,
        "p_N_m": p_N_m,
        "y_static_m": recorded(sheet)["y_st_m"],
        "y_dynamic_m": recorded(sheet)["y_dyn_m"],
        "y_total_m": total,
    }


def _lie(stagger_m, radius_m):
    if radius_m:
        return blow_off.Lie(1 / radius_m, -stagger_m, -stagger_m, straight=False)
    return blow_off.Lie(0.0, stagger_m, -stagger_m, straight=True)


def span_formula(*, K_kN, p_contact_N_m, k1, p_c_N_m, stagger_m, gamma_contact_m, radius_m=None):
    p_N_m = blow_off.net_wind(p_k_N_m=p_contact_N_m, k_1=k1, p_c_N_m=p_c_N_m)
    given = {"K_kN": K_kN, "p_N_m": p_N_m, "gamma_k_m": gamma_contact_m}
    return {"span_m": blow_off.span_formula_m(Sheet(), _lie(stagger_m, radius_m), **given)}


def _blown(
    *,
    p_contact_N_m,
    p_messenger_N_m,
    T0_kN,
    g_N_m,
    g_contact_N_m,
    gamma_contact_m,
    gamma_messenger_m,
    n_contact=1,
    m=0.0,
    xi=0.0,
    ce=None,
    ice_N_m=0.0,
    ice_contact_N_m=0.0,
    **same,
):
    return blow_off.Blown(
        standard_tables(),
        n_contact,
        T_0_kN=T0_kN,
        p_k_N_m=p_contact_N_m,
        p_t_N_m=p_messenger_N_m,
        q_t_N_m=hanging.resultant_load(g_N_m=g_N_m + ice_N_m, p_N_m=p_messenger_N_m),
        g_N_m=g_N_m,
        g_k_N_m=g_contact_N_m + ice_contact_N_m,
        gamma_k_m=gamma_contact_m,
        gamma_t_m=gamma_messenger_m,
        m=m,
        xi=xi,
        ce=ce,
        **same,
    )


def dropper_load(*, span_m, **given):
    sheet = Sheet()
    _blown(**given).net_wind_N_m(sheet, span_m)
    return {"p_c_N_m": recorded(sheet)["p_c_N_m"]}


def max_span(*, stagger_m, radius_m=None, **given):
    blown, lie, sheet = _blown(**given), _lie(stagger_m, radius_m), Sheet()
    longest_m = blow_off.longest_span_m(sheet, blown, lie)
    return {
        "first_estimate_m": blow_off.span_formula_m(
            Sheet(), lie, K_kN=blown.K_kN, p_N_m=blown.p_k_N_m, gamma_k_m=blown.gamma_k_m
        ),
        "k1": recorded(sheet)["k_1"],
        "p_c_N_m": recorded(sheet)["p_c_N_m"],
        "max_span_m": longest_m,
        "capped": longest_m == blown.cap_m,
    }


KINDS = {
    adapter.__name__: adapter
    for adapter in (
        *(safety_factor, wire_strength, wire_loads, governing_regime, state_change),
        *(semi_compensated, anchor_section, span_formula, dropper_load, max_span),
    )
} | {"blow_off": one_wire_blow_off}
