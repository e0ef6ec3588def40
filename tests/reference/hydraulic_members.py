"""The inputs of the hydraulic cases as the product's members, rows and tables."""

import math
from dataclasses import replace

from opora.calc.hydraulic.member import Exposure, Joints, Member, Mix
from opora.calc.hydraulic.outcome import Case
from opora.calc.hydraulic.pad import recording
from opora.calc.hydraulic.profile import banded, ring
from opora.calc.hydraulic.rows import rows_of
from opora.calc.hydraulic.section import Bars, Section
from opora.calc.tables import with_overrides

SLUMPS_CM = {"<=4": 4, "4-8": 8, ">8": 12}
KINDS = {
    "main": "main",
    "construction": "construction",
    "special": "special",
    "seismic": "earthquake",
}


def bars_of(depth_mm, area_mm2, diameter_mm):
    return Bars(depth_mm / 1000, diameter_mm, area_mm2 / (math.pi * diameter_mm**2 / 4))


def section_of(
    *,
    b_mm=1000,
    h_mm=1000,
    a_mm=0,
    As_mm2=0,
    ac_mm=0,
    Asc_mm2=0,
    bar_mm=32,
    flange_b_mm=0,
    flange_h_mm=0,
    bore_mm=0,
    plate_mm=0,
    plate_c_mm=0,
):
    """h is overall, and moments are about its middle."""
    depth_mm = h_mm - plate_mm - plate_c_mm
    bands = [
        (flange_h_mm / 1000, flange_b_mm / 1000),
        ((depth_mm - flange_h_mm) / 1000, b_mm / 1000),
    ]
    layers = ((depth_mm - a_mm, As_mm2), (ac_mm, Asc_mm2))
    section = Section(
        ring(h_mm / 1000, bore_mm / 1000) if bore_mm else banded(bands),
        tuple(bars_of(depth, area, bar_mm) for depth, area in layers if area),
        bottom_plate_m=plate_mm / 1000,
        top_plate_m=plate_c_mm / 1000,
        axis_depth_m=(h_mm / 2 - plate_c_mm) / 1000,
    )
    return section if Asc_mm2 else with_layer(section, "compression", a_m=ac_mm / 1000)


def with_layer(section, name, **measures):
    """A case gives a layer's measures where the product takes them from the bars."""
    vars(section)[name] = replace(getattr(section, name), **measures)
    return section


def split(inputs):
    """The section, and the inputs that are not about it."""
    names = section_of.__kwdefaults__
    section = section_of(**{key: value for key, value in inputs.items() if key in names})
    return section, {key: value for key, value in inputs.items() if key not in names}


def mix_of(slump_cm=">8", aggregate_mm=40, design_age_d=180):
    return Mix(SLUMPS_CM[slump_cm], aggregate_mm, design_age_days=design_age_d)


def case_of(
    section=None,
    *,
    B=25,
    steel=None,
    N_kN=0,
    M_kNm=0,
    Q_kN=0,
    combination="main",
    gamma_lc=1.0,
    gamma_n=1.0,
    gamma_c=1.0,
    massive=True,
    joint=False,
    joint_ratio=None,
    slump_cm=">8",
    aggregate_mm=40,
    design_age_d=180,
    Rsi_MPa=None,
    _member=None,
    _rows=None,
):
    """A recording pad, its sheet, and the case."""
    kind = KINDS[combination]
    member = Member(
        section or section_of(),
        B,
        steel,
        structure_factor=gamma_c,
        lining_strength_MPa=Rsi_MPa,
        massive=massive,
        tied=True,
        mix=mix_of(slump_cm, aggregate_mm, design_age_d),
        exposure=Exposure(),
        joints=Joints(joint, joint_ratio),
    )
    rows = rows_of(kind=kind, N_kN=N_kN, M_kNm=M_kNm, Q_kN=Q_kN, **(_rows or {}))
    factors = {
        "hydraulic.combination_factor": {kind: gamma_lc},
        "hydraulic.class_factor": {"I": gamma_n},
    }
    return *recording(with_overrides(factors)), Case(replace(member, **(_member or {})), rows, kind)


def sides(comparison):
    return {
        "demand": float(comparison.demand.item()),
        "capacity": float(comparison.capacity.item()),
        "utilisation": comparison.utilisation.item(),
    }


def by_method(outcome):
    """The comparisons that apply to the row."""
    return {c.method: c for c in outcome.comparisons if c.utilisation.item() > -math.inf}


def given_to(sheet):
    """The inputs of a sheet's steps by name; a later one replaces an earlier."""
    return {given.name: given.value for step in sheet.steps for given in step.inputs}
