"""Adapters for the cases of STN CE 141-99, chapter 7 and its appendices."""

import math

import numpy as np

from opora.calc.foundations import factors, overturning, pile_group, rock, shaft, split, vertical
from opora.calc.foundations.detailing import pole_sulphate_limit
from opora.calc.foundations.factors import Plane, PlaneLoad
from opora.calc.foundations.ground import Frost, Stratum
from opora.calc.foundations.prism_checks import guy_capacity_kN
from opora.calc.foundations.solver import (
    Action,
    Face,
    Heave,
    Sleeper,
    bands_of,
    collapse,
    face_resistance,
)
from opora.calc.foundations.weak_soil import decay, soft_pile, wire_shift_mm
from opora.calc.working import Sheet
from tests.support import recorded

SHAPES = {"I": "i_section", "i": "i_section", "i_beam": "i_section", "circle": "round"}
INSTALLS = {"driven": "driven_closed", "driven_solid": "driven_closed", "predrilled": "pilot_hole"}
SLOPES = {
    "7.1": "berm_downhill",
    "7.2": "berm_uphill",
    "7.3": "slope_downhill",
    "7.4": "slope_uphill",
}


def _load(H_m, M_kNm=1.0):
    """With a lever of zero the size is that of the force."""
    return Action(M_kNm / H_m, M_kNm) if H_m else Action(M_kNm, 0.0)


def _shared(load, xi):
    return PlaneLoad(*(Action(*np.multiply(load, share)) for share in (xi, 1 - xi)))


def _sleepers(sleepers):
    return tuple(Sleeper(**sleeper) for sleeper in sleepers)


def _strata(layers):
    return [Stratum(layer["bottom_m"], layer["Ru_kN_m3"], layer["Cf_m"]) for layer in layers]


def _bands(sheet, widths_m, layers, sleepers=(), tan_taper=0.0, loose_cover_m=0.0):
    face = Face(widths_m, _sleepers(sleepers), tan_taper)
    return bands_of(sheet, face, _strata(layers), loose_cover_m)


def _general(
    sheet,
    *,
    shape,
    install,
    vibration,
    direction,
    track_distance_m,
    sleepers=(),
    beyond_ditch=False,
):
    position = factors.track_position(direction, face_m=track_distance_m, beyond_ditch=beyond_ditch)
    shape = "rectangle" if sleepers else SHAPES.get(shape, shape)
    install = INSTALLS.get(install, install)
    return factors.general(sheet, shape=shape, install=install, shaken=vibration, position=position)


def _profile(sheet, slope_table=None, slope_row_ratio=0.0, slope_col_ratio=0.0):
    if slope_table is None:
        return 1.0
    return sheet.grid(
        f"foundations.{SLOPES[slope_table]}", k_fall=slope_row_ratio, k=slope_col_ratio
    )


def _body(
    sheet, *, d_m, b_m, layers, a_m=0.0, N_kN=0.0, install="buried", sigma_f_kPa=None, cap_a_m=None,
    cap_b_m=None, frost_depth_m=None, heave_sigma_kPa=0.0, heave_sign=1, **face,
):  # fmt: skip
    """Its bands, the eccentricity under it, and the heave on it."""
    base = {"N_kN": N_kN, "sigma_f_kPa": sigma_f_kPa}
    if cap_a_m:
        e_m = overturning.base_eccentricity(sheet, a_m=cap_a_m, b_m=cap_b_m, cap=True, **base)
    elif sigma_f_kPa is None or overturning.is_slender(a_m=a_m, depth_m=d_m, install=install):
        e_m = overturning.slender_eccentricity(a_m=a_m)
    else:
        e_m = overturning.base_eccentricity(sheet, a_m=a_m, b_m=b_m, **base)
    heave = Heave()
    if frost_depth_m:
        frost = {"frost_m": frost_depth_m, "sigma_kPa": heave_sigma_kPa, "sign": heave_sign}
        heave = overturning.heave_on(sheet, b_m=b_m, **frost)
    return (
        _bands(sheet, ((d_m, b_m),), layers, **face),
        e_m,
        {"W_kNm": max(N_kN, 0) * e_m, "heave": heave},
    )


def table_7_6(**position):
    columns = [("round", "buried"), ("rectangle", "buried"), ("i_section", "buried")]
    columns += [
        ("three_ray", "driven_open"),
        ("box", "driven_open"),
        ("rectangle", "driven_closed"),
    ]
    return {
        "gamma_cg": [
            _general(Sheet(), shape=s, install=i, vibration=True, **position) for s, i in columns
        ]
    }


def table_7_8(*, d_m, H_m):
    rows = [shaft_forces(F_kN=1.0, H_m=H, d_m=d_m, b_m=1.0) for H in H_m]
    return {name: [row[name] for row in rows] for name in ("y0", "y1")}


def table_7_14(*, alpha_y):
    return {f"eta{n}": values.tolist() for n, values in enumerate(decay(np.array(alpha_y)), 1)}


def permanent_share(*, xi):
    return {"gamma_cl": [factors.duration_factor(xi=each) for each in xi]}


def conventional(*, H_m, **body):
    sheet, load, d_m = Sheet(), _load(H_m), body["d_m"]
    bands, e_m, resisting = _body(sheet, **body)
    y_0_m, factor, slides = collapse(sheet, bands, load, **resisting)
    F_0_kN, M_0_kNm = np.multiply(load, factor)
    resistances = [face_resistance(sheet, each, body["b_m"]) for each in _strata(body["layers"])]
    return {
        **{f"R{n}": R_kPa for n, R_kPa in enumerate(resistances, 1)},
        **{f"P{n}": kN for n, kN in enumerate((b.sleeper_kN for b in bands if b.sleeper_kN), 1)},
        "e": e_m,
        "Fs": resisting["heave"].force_kN,
        "y0": y_0_m,
        "F0": F_0_kN,
        "M0": M_0_kNm,
        "slides": slides,
        "M0_over_Rd3": M_0_kNm / bands[0].R_kPa / d_m**3,
        "F0_over_Rd2": F_0_kN / bands[0].R_kPa / d_m**2,
    }


def prismatic(
    *, shape, direction, track_distance_m, vibration=False, install="buried", beyond_ditch=False,
    Mc_kNm=0.0, Hc_m=math.inf, Mt_kNm=0.0, Ht_m=math.inf, slope_table=None, slope_row_ratio=0.0,
    slope_col_ratio=0.0, datum_above_ground_m=0.0, perimeter_m=None, base_area_m2=None, **body,
):  # fmt: skip
    sheet, load = Sheet(), PlaneLoad(_load(Hc_m, Mc_kNm), _load(Ht_m, Mt_kNm))
    bands, e_m, resisting = _body(sheet, install=install, **body)
    place = {
        "direction": direction,
        "track_distance_m": track_distance_m,
        "beyond_ditch": beyond_ditch,
    }
    gammas = {
        "gamma_co": _profile(sheet, slope_table, slope_row_ratio, slope_col_ratio),
        "gamma_cg": _general(
            sheet,
            shape=shape,
            install=install,
            vibration=vibration,
            sleepers=body.get("sleepers"),
            **place,
        ),
    }
    M_f_kNm = overturning.prism_moment(sheet, bands, load, **resisting, **gammas)
    (F_kN, M_kNm), steps = load.acting, recorded(sheet)
    found = gammas | {"M": M_kNm, "e": e_m, "Mf": M_f_kNm, "utilisation": M_kNm / M_f_kNm}
    found |= {
        "xi": steps.get("xi"),
        "gamma_cl": steps["gamma_cl"],
        "y0": steps["y_0_m"],
        "M0": steps["M_0_kNm"],
    }
    if F_kN:
        datum = {"H_m": M_kNm / F_kN, "h_datum_m": datum_above_ground_m}
        found |= {
            "H": datum["H_m"],
            "Mf_at_datum": overturning.capacity_at_datum(M_f_kNm=M_f_kNm, **datum),
        }
    if perimeter_m:
        sizes = {"p_m": perimeter_m, "d_m": body["d_m"], "A_f_m2": base_area_m2}
        gamma_cv = factors.vibration(sheet, vibration)
        found["Nf"] = vertical.buried_bearing_kN(
            sheet, gamma_cv=gamma_cv, sigma_f_kPa=body["sigma_f_kPa"], **sizes
        )
    return found


def biaxial(*, Mfz_kNm, Mfx_kNm, Mz_kNm, Mx_kNm=0.0):
    moments = {"M_f1_kNm": Mfz_kNm, "M_f2_kNm": Mfx_kNm, "M_1_kNm": Mz_kNm, "M_2_kNm": Mx_kNm}
    return {
        "Mfz_ellipse": factors.elliptic_capacity(**moments),
        "Mfz_linear": factors.linear_capacity(**moments),
    }


def shaft_forces(*, F_kN, H_m, d_m, b_m):
    sheet, load = Sheet(), Action(0.0, F_kN) if H_m == math.inf else Action(F_kN, F_kN * H_m)
    shaft.greatest_shaft_moment(sheet, load, d_m=d_m, b_m=b_m)
    names = {"y0": "y_0_m", "y1": "y_1_m", "M_max": "M_max_kNm", "Q_max": "Q_max_kN"}
    names |= {"q_front": "q_front_kPa", "q_toe": "q_toe_kPa"}
    return {theirs: recorded(sheet)[ours] for theirs, ours in names.items()}


def sleeper_pressure(*, F_kN, H_m, d_m, b_m, sleepers):
    sheet = Sheet()
    bed = shaft.bedding(
        sheet, Action(F_kN, F_kN * H_m), d_m=d_m, b_m=b_m, sleepers=_sleepers(sleepers)
    )
    return {
        "y0": bed.y_0_m,
        "q": [recorded(sheet)[f"q_{n + 1}_kN_m"] for n in range(len(sleepers))],
    }


def stepped(
    *,
    d_m,
    a_m,
    H_m,
    sigma_f_kPa,
    xi,
    steps,
    layers,
    N_kN=0.0,
    vibration=False,
    wedge_moment_kNm=0.0,
    **slope,
):
    sheet, widths_m = Sheet(), tuple((min(step["bottom_m"], d_m), step["b_m"]) for step in steps)
    b_m, k_g = widths_m[-1][1], sheet.constant("foundations.uniformity", "soil")
    e_m = overturning.base_eccentricity(sheet, a_m=a_m, b_m=b_m, N_kN=N_kN, sigma_f_kPa=sigma_f_kPa)
    M_f_kNm = overturning.stepped_moment(
        sheet,
        _bands(sheet, widths_m, layers),
        _shared(_load(H_m), xi),
        W_kNm=N_kN * e_m + wedge_moment_kNm,
        heave=Heave(),
        gamma_co=_profile(sheet, **slope),
        gamma_cv=factors.vibration(sheet, vibration, "stepped"),
    )
    found = recorded(sheet)
    N_f_kN = vertical.slab_bearing(k_g=k_g, sigma_f_kPa=sigma_f_kPa, A_f_m2=a_m * b_m)
    return {
        "e": e_m,
        "y0": found["y_0_m"],
        "M0": found["M_0_kNm"],
        "gamma": found["gamma"],
        "Mf": M_f_kNm,
        "Nf": N_f_kN,
    }


def split_foundation(
    *, t_m, G1_kN, nu, gamma_kN_m3, sigma_f_kPa, dt_m, at_m, st_m, stem_area_m2, G2t_kN, G3t_kN,
    dc_m, ac_m, sc_m, G2c_kN, G3c_kN, M_kNm=0.0, vibration=False,
):  # fmt: skip
    sheet, shared = Sheet(), {"t_m": t_m, "G_1_kN": G1_kN}
    modes_kNm = split.split_modes(
        sheet,
        split.Block(dt_m, at_m, st_m, stem_area_m2, G2t_kN, G3t_kN, sigma_f_kPa),
        split.Block(dc_m, ac_m, sc_m, stem_area_m2, G2c_kN, G3c_kN, sigma_f_kPa),
        gamma_kN_m3=gamma_kN_m3,
        nu=nu,
        gamma_cv=factors.vibration(sheet, vibration),
        **shared,
    )
    names = {"Sut_uplift": "S_ut_kN", "Sut_crushing": "S_ut_crush_kN", "Suc": "S_uc_kN"}
    return {theirs: recorded(sheet)[ours] for theirs, ours in names.items()} | {
        "M_modes": list(modes_kNm),
        "Mfz": min(modes_kNm),
        "Nt": split.stem_tension(M_kNm=M_kNm, **shared),
        "Nc": split.stem_compression(M_kNm=M_kNm, **shared),
    }


def piles(
    *, x_m, z_m, perimeter_m, area_m2, length_m, tau_p_kPa, sigma_p_kPa, head, N_kN=0.0,
    vibration=False, Mz_kNm=0.0, Mx_kNm=0.0, alpha=1.0,
):  # fmt: skip
    sheet, group = Sheet(), {"N_kN": N_kN, "head": head}
    S_ut_kN = pile_group.pile_pull_limit(
        P_m=perimeter_m, l_m=length_m, alpha=alpha, tau_p_kPa=tau_p_kPa
    )
    S_uc_kN = pile_group.pile_push_limit(S_ut_kN=S_ut_kN, sigma_p_kPa=sigma_p_kPa, A_p_m2=area_m2)
    gamma_cv = factors.vibration(sheet, vibration)
    about_z, about_x = (
        [
            pile_group.tension_mode(sheet, places_m, S_ut_kN=S_ut_kN, gamma_cv=gamma_cv, **group),
            pile_group.compression_mode(sheet, places_m, S_uc_kN=S_uc_kN, **group),
        ]
        for places_m in (x_m, z_m)
    )
    modes = (
        factors.both_planes(
            sheet, [Plane(Mz_kNm, first_kNm), Plane(Mx_kNm, second_kNm)], linear=True
        )
        for first_kNm, second_kNm in zip(about_z, about_x, strict=True)
    )
    used = max(moment_kNm / capacity_kNm for moment_kNm, capacity_kNm in modes)
    k_c = sheet.constant("foundations.uniformity", "compression_pile")
    return {
        "Sut": S_ut_kN,
        "Suc": S_uc_kN,
        "Mfz_modes": about_z,
        "Mfx_modes": about_x,
        "Mfz_biaxial": Mz_kNm / used if used else min(about_z),
        "utilisation": used,
        "Nf": pile_group.pile_group_bearing(k_c=k_c, S_uc_kN=S_uc_kN, n=len(x_m)),
    }


def pile_forces(
    *, x_m, EA_kN, EI_kNm2, flex_tension_m_kN, flex_compression_m_kN, a_p_m, free_length_m=0.0,
    F_kN=0.0, M_kNm=0.0, N_kN=0.0,
):  # fmt: skip
    sheet, in_soil = Sheet(), (1 / flex_tension_m_kN, 1 / flex_compression_m_kN)
    pile = pile_group.Pile(EA_kN, EI_kNm2, a_p_m, free_length_m, *in_soil)
    pile_group.pile_forces(sheet, x_m, pile, Action(F_kN, M_kNm), N_kN)
    names = {"epsilon": "epsilon_m", "a": "a_m", "omega": "omega_rad", "N_pile": "N_p_kN"}
    names |= {"F_pile": "F_p_kN", "M_pile": "M_p_kNm"}
    return {theirs: recorded(sheet)[ours] for theirs, ours in names.items()}


def anchor(
    *, d_m, b_m, layers, xi, perimeter_m, tau_kPa, weight_kN, alpha_deg, Ha_m, install="buried",
    vibration=False, sleepers=(), slope_table=None, slope_row_ratio=0.0, slope_col_ratio=0.0,
    tan_taper=0.0, loose_cover_m=0.0, **place,
):  # fmt: skip
    sheet = Sheet()
    bands = _bands(sheet, ((d_m, b_m),), layers, sleepers, tan_taper, loose_cover_m)
    F_0_kN = collapse(sheet, bands, Action(1.0, Ha_m)).factor
    N_fa_kN = vertical.anchor_pull_out(
        k_g=sheet.constant("foundations.uniformity", "pull_out"),
        gamma_cv=factors.vibration(sheet, vibration),
        p_m=perimeter_m,
        d_m=d_m,
        tau_g_kPa=tau_kPa,
        G_a_kN=weight_kN,
    )
    T_f_kN = guy_capacity_kN(
        sheet,
        N_fa_kN=N_fa_kN,
        F_0_kN=F_0_kN * _profile(sheet, slope_table, slope_row_ratio, slope_col_ratio),
        gamma_cl=factors.duration_factor(xi=xi),
        gamma_cg=_general(sheet, install=install, vibration=vibration, sleepers=sleepers, **place),
        angle_deg=alpha_deg,
    )
    ways = {"T_pull_out": recorded(sheet)["T_f_N_kN"], "T_overturning": recorded(sheet)["T_f_M_kN"]}
    return ways | {"F0": F_0_kN, "Nfa": N_fa_kN, "Tf": T_f_kN}


def frost_uplift(
    *, kind, d_m, perimeter_m, frost_depth_m, tau_s_kPa, tau_t_kPa, N_kN=0.0, G_kN=0.0,
    plate_perimeter_m=None, plate_thickness_m=None, permafrost_top_m=None, R_af_kPa=0.0,
    R_sh_kPa=0.0, anti_heave=False, guy_uplift_kN=None,
):  # fmt: skip
    sheet, buried = Sheet(), kind == "buried"
    frost = Frost(
        frost_depth_m, "conditional", permafrost_top_m, False, anti_heave, R_af_kPa, R_sh_kPa
    )
    plate = plate_perimeter_m and vertical.Plate(plate_perimeter_m, plate_thickness_m)
    body = vertical.Rooted(d_m, perimeter_m, G_kN, plate, conical=buried, driven=not buried)
    held = {"N_kN": N_kN} if guy_uplift_kN is None else {"T_up_kN": guy_uplift_kN}
    demand_kN, capacity_kN = vertical.frost_uplift(
        sheet, frost, body, tau_s_kPa=tau_s_kPa, tau_t_kPa=tau_t_kPa, **held
    )
    grips = {"Qt": recorded(sheet)["Q_t_kN"], "Qf": recorded(sheet).get("Q_f_kN", 0.0)}
    return grips | {
        "demand": demand_kN,
        "capacity": capacity_kN,
        "passes": demand_kN <= capacity_kN,
    }


def rock_socket(*, chart_delta, Hc_m, **socket):
    sheet = Sheet()
    tangent = rock.socket_tangent(sheet, delta=chart_delta, **socket)
    limit = rock.tilt_limit(delta_u_mm=sheet.constant("foundations.wire_shift"), H_c_m=Hc_m)
    return {
        "E": recorded(sheet)["E_kPa"],
        "tan_beta": tangent,
        "limit": limit,
        "passes": tangent <= limit,
    }


def rock_anchor(
    *, M_kNm, n_tension, spacing_m, Ra_MPa, gamma_ca, net_area_cm2, diameter_m, bond_kPa, kg
):
    N_a_kN = rock.rock_bolt_force(M_kNm=M_kNm, n_a=n_tension, a_m=spacing_m)
    metal = {"R_a_MPa": Ra_MPa, "gamma_ca": gamma_ca}
    l_m = rock.rock_bolt_length(
        A_cm2=net_area_cm2, tau_kPa=bond_kPa, d_a_m=diameter_m, k_g=kg, **metal
    )
    return {"Na": N_a_kN, "A_required": rock.rock_bolt_area(N_a_kN=N_a_kN, **metal), "l": l_m}


def weak_soil(*, lc_m, C2_kN_m3, direction, xi, shape, Hc_m, F_kN=0.0, M_kNm=0.0, **section):
    sheet, load = Sheet(), Action(F_kN, M_kNm)
    pile = soft_pile(sheet, upper_m=lc_m, C_2_kN_m3=C2_kN_m3, **section)
    shift_mm = wire_shift_mm(
        sheet, pile, load, xi=xi, shape=SHAPES.get(shape, shape), direction=direction, H_c_m=Hc_m
    )
    pile.greatest_moment_kNm(sheet, load)
    names = {
        "delta0": "delta_0_mm",
        "beta0": "beta_0_rad",
        "y0": "y_0_m",
        "y1": "y_1_m",
        "M_max": "M_max_kNm",
    }
    return {
        **{theirs: recorded(sheet)[ours] for theirs, ours in names.items()},
        **dict(zip(("d_nn", "d_mn", "d_nm", "d_mm"), pile.flexibility.flat, strict=True)),
        **dict(zip(("Q1", "M1"), pile.at_boundary @ load, strict=True)),
        "alpha": pile.alpha_1m,
        "delta_c": shift_mm,
        "passes": shift_mm <= sheet.constant("foundations.wire_shift"),
        "M_1m_below_boundary": pile.moment_kNm(load, np.array(lc_m + 1.0)),
    }


def sulphate_limit(*, chloride_mg_l):
    return {"limit": [pole_sulphate_limit(Cl_mg_l=each) for each in chloride_mg_l]}


KINDS = {"split": split_foundation, "pile_group": piles} | {
    adapter.__name__: adapter
    for adapter in (
        table_7_6, table_7_8, table_7_14, permanent_share, conventional, prismatic, biaxial,
        shaft_forces, sleeper_pressure, stepped, pile_forces, anchor, frost_uplift, rock_socket,
        rock_anchor, weak_soil, sulphate_limit,
    )
}  # fmt: skip
