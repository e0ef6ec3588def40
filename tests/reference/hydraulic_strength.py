"""Adapters for the cases of strength and fatigue of SP RK 3.04-102-2014."""

from dataclasses import replace

import numpy as np

from opora.calc.hydraulic import (
    counter_pressure,
    fatigue,
    inclined_moment,
    normal,
    plain,
    shear,
    stresses,
)
from opora.calc.hydraulic.conduit import hoop_rows
from opora.calc.hydraulic.elastic import reduced
from opora.calc.hydraulic.inclined_section import (
    bent_bars_kN,
    inclined_section,
    stirrups_kN_m,
    transverse_steel,
)
from opora.calc.hydraulic.member import BentBars, Details, Exposure, Transverse
from opora.calc.hydraulic.profile import banded
from opora.calc.hydraulic.resistances import resistances
from opora.calc.hydraulic.section import Section
from opora.calc.tables import with_overrides
from tests.support import recorded

from .hydraulic_members import bars_of, by_method, case_of, section_of, sides, split

BRANCHES = {
    "yielding_steel": "normal",
    "compressed_bars_ignored": "compression-bars-ignored",
    "steel_couple": "steel-couple",
    "over_reinforced": "over-reinforced",
    "small_eccentricity": "small-compression",
}


def stress_state(*, B, s1_MPa, s2_MPa, s3_MPa):
    pad, _, case = case_of(B=B)
    state = stresses.State(*np.array([[s1_MPa], [s2_MPa], [s3_MPa]], float))
    compression, tension = stresses.state_factors(pad, case.member, state)
    return {"gamma_b5_compression": compression.item(), "gamma_b5_tension": tension.item()}


def uplift(*, p_tension_face_MPa, p_other_face_MPa, is_cracked, nu=0.0, **inputs):
    section, rest = split(inputs)
    water = {"p_bottom_kPa": 1000 * p_tension_face_MPa, "p_top_kPa": 1000 * p_other_face_MPa}
    pad, _, case = case_of(section, _rows=water, **rest)
    found = counter_pressure.loaded(pad, case, cracked=is_cracked, nu=nu)
    return {
        "h_t": 1000 * found.h_t_m.item(),
        "W": found.W_kN.item(),
        "N_total": found.N_kN.item(),
        "M_total": found.M_kNm.item(),
    }


def plain_bending(**inputs):
    section, rest = split(inputs)
    pad, sheet, case = case_of(section, **rest)
    found = by_method(plain.plain_section(pad, case))
    return recorded(sheet) | sides(found["plain_bending"])


def plain_compression(*, l0_mm, tension_zone, dry=False, **inputs):
    section, rest = split(inputs)
    exposure = Exposure(head_m=0, aggression="none") if dry else Exposure()
    member = {
        "effective_length_m": l0_mm / 1000,
        "tension_zone": tension_zone,
        "exposure": exposure,
    }
    pad, sheet, case = case_of(section, _member=member, **rest)
    found = by_method(plain.plain_section(pad, case))
    figures = {"phi": recorded(sheet).get("phi", 1.0)}
    if not tension_zone:
        within = found["eccentricity"].utilisation.item() <= 1
        return figures | sides(found["plain_compression"]) | {"eccentricity_ok": within}
    products = [
        s.results[0].value for s in sheet.steps if s.label == "step.concrete_factor_product"
    ]
    stretched = found.get("tension_edge")
    return figures | {
        "h_t": 1000 * recorded(sheet).get("h_t_m", 0.0),
        "gamma_b": products[0],
        "utilisation_tension": stretched.utilisation.item() if stretched else 0.0,
        "utilisation_compression": found["compression_edge"].utilisation.item(),
    }


def tapered_shear(*, b_mm, h_mm, y_mm, Q_kN, M_kNm, tan_theta):
    pad, _, case = case_of(section_of(b_mm=b_mm, h_mm=h_mm), _member={"taper": tan_theta})
    whole = reduced(pad, case.member.section, 0.0)
    values = np.array([[Q_kN], [M_kNm], [y_mm / 1000]], float)
    return {"tau": stresses.shear_stress_MPa(pad, case.member, whole, *values).item()}


def plain_principal(*, sx_MPa, sy_MPa, tau_MPa, **inputs):
    row = {"sigma_x_MPa": sx_MPa, "sigma_y_MPa": sy_MPa, "tau_MPa": tau_MPa}
    pad, sheet, case = case_of(_rows=row, **inputs)
    found = by_method(stresses.principal_stresses(pad, case))
    used = {name: found[name].utilisation.item() for name in found}
    return {
        "sigma_mt": recorded(sheet)["sigma_mt_MPa"],
        "sigma_mc": recorded(sheet)["sigma_mc_MPa"],
        "gamma_b5": recorded(sheet).get("gamma_b5_t", 1.0),
        "utilisation_tension": used.get("principal_tension", 0.0),
        "utilisation_compression": used.get("principal_compression", 0.0),
    }


def rc_normal(**inputs):
    section, rest = split(inputs)
    pad, sheet, case = case_of(section, **rest)
    found, steps = by_method(normal.normal_section(pad, case)), recorded(sheet)
    if "near_layer_tension" in found:
        return {
            "branch": "small-tension",
            "h0": 1000 * steps["h_0_m"],
            "e": 1000 * steps["e_m"],
            "utilisation_S": found["near_layer_tension"].utilisation.item(),
            "utilisation_Sc": found["far_layer_tension"].utilisation.item(),
        }
    (zone,) = (step for step in sheet.steps if step.label == "step.ultimate_compressed_zone")
    return sides(found["moment_about_steel"]) | {
        "branch": BRANCHES[zone.inputs[0].value],
        "h0": 1000 * steps["h_0_m"],
        "x": 1000 * steps["x_m"],
        "sigma_s": steps.get("sigma_s_MPa"),
    }


def lining_tension(*, p_MPa, r_inner_mm, As_mm2_per_m, plate_mm=0, **inputs):
    wall = Section(
        banded([(1.0, 1.0)]), (bars_of(900, As_mm2_per_m, 32),), top_plate_m=plate_mm / 1000
    )
    member, row = {"ring_radius_m": r_inner_mm / 1000}, {"p_inner_kPa": 1000 * p_MPa}
    pad, _, case = case_of(wall, _member=member, _rows=row, **inputs)
    case = replace(case, rows=hoop_rows(case.member, case.rows))
    (found,) = normal.conduit(pad, case).comparisons
    return sides(found) | {"N": -case.rows.N_kN.item()}


def rc_shear(
    *,
    stirrup_steel=None,
    Asw_mm2=0,
    s_mm=0,
    Qg_kN=0,
    W_kN=0,
    c_mm=None,
    Ainc_mm2=0,
    alpha_deg=45,
    **inputs,
):
    section, rest = split(inputs)
    legs = bars_of(0, Asw_mm2, 12).count
    member = {
        "stirrups": Transverse(12, s_mm, legs, stirrup_steel) if Asw_mm2 else None,
        "bent_bars": BentBars(Ainc_mm2, alpha_deg) if Ainc_mm2 else None,
    }
    row = {"Q_g_kN": Qg_kN, "W_inclined_kN": W_kN, "load_distance_m": c_mm and c_mm / 1000}
    pad, sheet, case = case_of(section, _member=member, _rows=row, **rest)
    cut, q_sw_kN_m = inclined_section(pad, case), stirrups_kN_m(pad, case)
    with_steel = sides(shear.with_transverse_steel(pad, case, cut))
    shear.alternatives(pad, case, replace(cut, split=np.array([False])), q_sw_kN_m)
    steps = recorded(sheet)
    return steps | {
        "utilisation_60": shear.strut(pad, case, cut).utilisation.item(),
        "Qb": cut.Q_b_kN.item(),
        "Q1": steps["Q_1_kN"],
        "capacity_73": with_steel["capacity"],
        "utilisation_73": with_steel["utilisation"],
        "q_sw": q_sw_kN_m,
        "s_max": shear.crack_free_spacing_mm(pad, case, cut).item(),
        "Qb1": steps.get("Q_b1_kN"),
        "Qb2": steps["Q_b2_kN"],
        "Qsw": steps.get("Q_sw_kN", 0.0),
    }


def cut_off(
    *, As_mm2, z_mm, q_sw_N_mm, c_mm, Q_kN, bar_mm, Ainc_mm2=0, z_inc_mm=0, alpha_deg=45, **inputs
):
    section = section_of(a_mm=80, As_mm2=As_mm2, bar_mm=bar_mm)
    pad, _, case = case_of(section, _member={"bent_bars": BentBars(Ainc_mm2, alpha_deg)}, **inputs)
    has = resistances(pad, case)
    capacity_kNm = inclined_moment.inclined_moment_capacity(
        gamma_c=has.sides.gamma_c,
        T_kN=has.T_kN,
        z_m=z_mm / 1000,
        **transverse_steel(pad, case, None),
        A_inc_mm2=Ainc_mm2,
        z_inc_m=z_inc_mm / 1000,
        q_sw_kN_m=q_sw_N_mm,
        c_m=c_mm / 1000,
    )
    steel = {"Q_inc_kN": bent_bars_kN(pad, case), "q_sw_kN_m": q_sw_N_mm, "d_mm": bar_mm}
    l_d_m = inclined_moment.cut_bar_extension(Q_kN=Q_kN, **vars(has.sides), **steel)
    return {"capacity_80": capacity_kNm, "l_d": 1000 * l_d_m}


def repeated(*, M_max_kNm, M_min_kNm, cycles, saturated, eta_c=1.0, **inputs):
    section, rest = split(inputs)
    exposure = Exposure("submerged" if saturated else "dry")
    member = {"cycles": cycles, "exposure": exposure, "details": Details("paired")}
    row = {"asymmetry": M_min_kNm / M_max_kNm}
    pad, sheet, case = case_of(section, M_kNm=M_max_kNm, _member=member, _rows=row, **rest)
    splice = "hydraulic.splice_endurance"
    pad.tables[splice] = with_overrides({splice: {"paired": eta_c}})[splice]
    found, steps = by_method(fatigue.fatigue(pad, case)), recorded(sheet)
    return steps | {
        "x": 1000 * steps["x_e_m"],
        "sigma_b": steps["sigma_b_MPa"],
        "sigma_s": steps["sigma_s_MPa"],
        "utilisation_concrete": found["concrete_fatigue"].utilisation.item(),
        "utilisation_steel": found["steel_fatigue"].utilisation.item(),
    }


KINDS = {
    "stress_state": stress_state,
    "counter_pressure": uplift,
    "plain_bending": plain_bending,
    "plain_compression": plain_compression,
    "tapered_shear": tapered_shear,
    "plain_principal": plain_principal,
    "rc_normal": rc_normal,
    "lining_tension": lining_tension,
    "rc_shear": rc_shear,
    "inclined_moment": cut_off,
    "fatigue": repeated,
}
