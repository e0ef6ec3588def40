"""Adapters for the cases of SP RK 3.04-102-2014: tables, cracks, stiffness and temperature."""

from dataclasses import replace

import numpy as np

from opora.calc.hydraulic import (
    crack_formation,
    crack_limit,
    crack_width,
    durability,
    scope,
    stiffness,
    thermal,
    thermal_model,
)
from opora.calc.hydraulic.elastic import reduced
from opora.calc.hydraulic.materials import (
    MATURE_DAYS,
    mix_row,
    modular_ratio,
    young_concrete_modulus,
)
from opora.calc.hydraulic.member import Exposure, Mix
from opora.calc.hydraulic.section import Bars
from opora.calc.hydraulic.ties import widest_stirrup_spacing_mm
from opora.calc.tables import standard_tables
from tests.support import recorded

from . import hydraulic_strength
from .hydraulic_members import case_of, given_to, mix_of, section_of, split, with_layer

CLASSES = {1: "I", 2: "II", 3: "III", 4: "IV"}


def table_10_from_106(*, slump_cm, aggregate_mm):
    table, row = (
        standard_tables()["hydraulic.modulus_growth"],
        mix_row(mix_of(slump_cm, aggregate_mm)),
    )
    return {
        f"Eb_B{B:g}": young_concrete_modulus(chi=chi, t_days=MATURE_DAYS)
        for B, chi in zip(table.x, table.entry(row), strict=True)
    }


def scaled(*, labels, values, factor):
    """These cases compare two printed columns and call no method; `test_hydraulic_tables` holds
    the product's tables to their `printed` figures."""
    return dict(zip(labels, np.multiply(values, factor), strict=True))


def diffusivity(*, lambda_W_mK, c_kJ_kgK, density_kg_m3):
    found = thermal_model.thermal_diffusivity(
        lambda_W_mK=lambda_W_mK, c_kJ_kgK=c_kJ_kgK, rho_kg_m3=density_kg_m3
    )
    return {"a_per_s": found, "a_per_h": 3600 * found}


def mean_strength_factor(*, u, v):
    return {"eta": thermal.mean_strength_factor(u=u, v=v)}


def grades(*, coldest_month_C, cycles_per_year, head_m, thickness_m, water_C, aggressive_steps=0):
    exposure = Exposure(
        "variable",
        head_m,
        coldest_month_degC=coldest_month_C,
        frost_cycles=cycles_per_year,
        water_degC=water_C,
        aggression=("none", "moderate", "strong")[aggressive_steps],
    )
    pad, _, case = case_of(section_of(h_mm=1000 * thickness_m), _member={"exposure": exposure})
    return {
        "F": durability.least_frost_grade(pad, exposure, stretched=False),
        "W": durability.least_water_grade(pad, case.member),
    }


def classify(*, kind, ratio):
    """An arch or a ring is given as thickness over radius."""
    row = {
        "beam": "beam",
        "plate": "beam",
        "cantilever": "cantilever",
        "arch": "ring",
        "ring": "ring",
    }[kind]
    return {"method": scope.design_method(case_of()[0], row, 1 / ratio if row == "ring" else ratio)}


def stirrup_spacing(*, h_mm):
    return {
        name: widest_stirrup_spacing_mm(h_mm / 1000, mid_span=mid_span)
        for name, mid_span in (("s_support", False), ("s_span", True))
    }


def formation(*, a_first_row_mm=None, close_row_gaps_mm=0, **inputs):
    section, rest = split(inputs)
    pad, sheet, case = case_of(section, **rest)
    whole = reduced(pad, section, modular_ratio(pad, case.member))
    section = replace(section, axis_depth_m=whole.centroid_m)
    first_row_m = (a_first_row_mm or inputs["a_mm"]) / 1000
    with_layer(section, "tension", first_row_m=first_row_m, close_gaps_m=close_row_gaps_mm / 1000)
    outcome = crack_formation.crack_formation(
        pad, replace(case, member=replace(case.member, section=section))
    )
    steps = recorded(sheet)
    return steps | {
        "A_red": 1e6 * whole.area_m2,
        "W_red": 1e9 * whole.modulus_m3,
        "h_t": 1000 * steps.get("h_t_m", 0.0),
        "utilisation": outcome.utilisation.item(),
    }


def width(
    *,
    bars_n,
    bars_mm,
    a_mm,
    z_mm,
    long_term_share=0.0,
    in_water=False,
    rho_s=None,
    ac_mm=0,
    **inputs,
):
    section, rest = split(inputs)
    depth_m = section.height_m - a_mm / 1000
    bars = tuple(Bars(depth_m, d_mm, count) for count, d_mm in zip(bars_n, bars_mm, strict=True))
    section = with_layer(replace(section, bars=bars), "compression", a_m=ac_mm / 1000)
    member = {"exposure": Exposure("submerged" if in_water else "dry")}
    row = {"long_term_share": long_term_share, "asymmetry": rho_s}
    pad, _, case = case_of(section, _member=member, _rows=row, **rest)
    N_kN, M_kNm = case.rows.N_kN, case.rows.M_kNm
    sigma_s_MPa = crack_width.steel_stress_MPa(pad, case, N_kN, M_kNm, np.array(z_mm / 1000))
    return {
        "d_eq": section.tension.diameter_mm,
        "sigma_s": sigma_s_MPa.item(),
        "a_cr": crack_width.width_mm(pad, case, N_kN, sigma_s_MPa).item(),
    }


def limit(
    *,
    structure_class,
    h_mm,
    bar_mm,
    alkalinity_meq_l,
    water_cement,
    head_m,
    wetting,
    gradient,
    cl_mg_l,
    so4_mg_l,
    frost_cycles=0,
    frost_grade=None,
    frost_zone=None,
    air_C=None,
):
    """A case sets apart what the product derives from the zone: the wetting, the ice, the cap."""
    water = Exposure(
        head_m=head_m,
        drain_m=head_m / gradient if gradient else 1e9,
        coldest_month_degC=air_C,
        frost_cycles=frost_cycles,
        alkalinity_meq_l=alkalinity_meq_l,
        chloride_mg_l=cl_mg_l,
        sulphate_mg_l=so4_mg_l,
    )
    member = {
        "structure_class": CLASSES[structure_class],
        "mix": Mix(water_cement=water_cement, frost_grade=frost_grade),
        "exposure": water,
    }
    pad, _, case = case_of(
        section_of(h_mm=h_mm, a_mm=80, As_mm2=1000, bar_mm=bar_mm), _member=member
    )

    def zoned(zone, wettings=None):
        return replace(case.member, exposure=replace(water, zone=zone, wettings_per_year=wettings))

    wetted = zoned("submerged" if wetting == "permanent" else "above_water")
    if wetting.startswith("periodic"):
        wetted = zoned("variable", 50 if "<" in wetting else 500)
    found = {
        "table_23": crack_limit.leaching_mm(pad, case.member),
        "table_24": crack_limit.steel_protection_mm(pad, wetted),
    }
    if frost_cycles:
        found["table_25"] = crack_limit.frost_mm(
            pad, zoned("variable" if frost_zone == "ice" else "above_water")
        )
    least_mm = min(found.values())
    return found | {
        "limit": crack_limit.modified_mm(pad, case.member, least_mm, in_ice=frost_cycles > 0)
    }


def stiffnesses(*, long_term_share, **inputs):
    section, rest = split(inputs)
    pad, sheet, case = case_of(
        section, _rows={"long_term_share": long_term_share}, **{"M_kNm": 1} | rest
    )
    whole = stiffness.stiffness_kNm2(
        pad, replace(case, rows=replace(case.rows, long_term_share=np.ones(1))), np.array([False])
    )
    cracked = stiffness.stiffness_kNm2(pad, case, np.array([True]))
    names = ("B_102", "B_104", "B_103", "B_105")
    found = {name: B.item() / 1000 for name, B in zip(names, (*whole, *cracked), strict=True)}
    return found | {"x": 1000 * recorded(sheet)["x_e_m"]}


def creep_measure(*, age_d, duration_d):
    return {"C": thermal_model.creep_measure_1MPa(standard_tables(), age_d, duration_d).item()}


def thermal_limits(*, age_d, h_t_mm, **inputs):
    pad, sheet, case = case_of(**inputs)
    first, second = (
        thermal.limits_at(pad, case.member, np.array(float(age_d)), h_t_mm / 1000, group=n)
        for n in (1, 2)
    )
    return recorded(sheet) | {
        "Eb": given_to(sheet)["E_b_MPa"],
        "A_107": second.cracking_MPa.item(),
        "A_108": second.work_MPa.item(),
        "A_109": first.work_MPa.item(),
        "sigma_112": second.stress_MPa.item(),
    }


def thermal_wall(
    *,
    thickness_m,
    cement,
    cement_kg_m3,
    T_placing_C,
    T_ambient_C,
    beta_W_m2K,
    axial_restraint,
    bending_restraint,
    ages_d,
    **inputs,
):
    pad, _, case = case_of(**inputs)
    lift = thermal_model.Lift(
        thickness_m,
        cement,
        cement_kg_m3,
        T_placing_C,
        T_ambient_C,
        beta_W_m2K,
        axial_restraint,
        bending_restraint,
        max(ages_d),
    )
    history = thermal_model.estimated_history(pad, case.member, lift)
    fields = {"T": history.temperature_degC, "sigma": history.stress_MPa, "A": history.work_MPa}
    points = {"face": 0, "core": history.stress_MPa.shape[1] // 2}
    return {"T_max": history.temperature_degC.max()} | {
        f"{name}_{where}_{age:g}d": np.interp(age, history.ages_days, values[:, point])
        for name, values in fields.items()
        for where, point in points.items()
        for age in ages_d
    }


KINDS = hydraulic_strength.KINDS | {
    "table_10_from_106": table_10_from_106,
    "scaled": scaled,
    "diffusivity": diffusivity,
    "mean_strength_factor": mean_strength_factor,
    "durability": grades,
    "classify": classify,
    "stirrup_spacing": stirrup_spacing,
    "crack_formation": formation,
    "crack_width": width,
    "crack_limit": limit,
    "stiffness": stiffnesses,
    "creep_measure": creep_measure,
    "thermal_limits": thermal_limits,
    "thermal_wall": thermal_wall,
}
