"""The width of normal cracks, 4.6.2: formulas (95) to (101)."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ...common.messages import message
from ...common.types import Array
from ..expression import larger, smaller, sqrt
from ..provenance import SP_RK_HYDRAULIC as CODE
from ..working import formula
from .counter_pressure import loaded
from .crack_formation import crack_formation
from .crack_limit import Limit, crack_limit
from .materials import WIRE, steel_modulus_MPa
from .member import Member
from .outcome import Case, Comparison, Gap, Outcome, best
from .pad import Pad
from .resistances import about_steel_kNm, lever_arm_m, resistances
from .rows import Mask, given
from .section import MM2_PER_M2, Section

_AXIAL_WITHIN_M = 1e-4


@formula(CODE.printed("(97)"), "sigma_s_MPa")
def bending_steel_stress(*, M_kNm: float, A_s_mm2: float, z_m: float) -> float:
    return 1000 * M_kNm / (A_s_mm2 * z_m)


@formula(CODE.printed("(98)"), "sigma_s_MPa")
def tie_steel_stress(*, N_kN: float, A_s_mm2: float) -> float:
    return 1000 * abs(N_kN) / A_s_mm2


@formula(CODE.restored("(99)"), "sigma_s_MPa")
def eccentric_steel_stress(*, M_s_kNm: float, N_kN: float, A_s_mm2: float, z_m: float) -> float:
    return 1000 * (M_s_kNm - N_kN * z_m) / (A_s_mm2 * z_m)


@formula(CODE.restored("(100), (101)"), "sigma_s_MPa")
def stretched_layer_stress(*, N_kN: float, e_other_m: float, A_s_mm2: float, z_m: float) -> float:
    return 1000 * abs(N_kN) * e_other_m / (A_s_mm2 * z_m)


@formula(CODE.printed("(96)"), "a_cr_mm")
def normal_crack_width(
    *,
    delta: float,
    phi_l: float,
    eta: float,
    sigma_s_MPa: float,
    sigma_s_bg_MPa: float,
    E_s_MPa: float,
    mu: float,
    d_mm: float,
) -> float:
    strain = larger(sigma_s_MPa - sigma_s_bg_MPa, 0) / E_s_MPa
    return delta * phi_l * eta * strain * 7 * (4 - 100 * smaller(mu, 0.02)) * sqrt(d_mm)


@formula(CODE.printed("(95)"), "a_u_mm")
def permitted_crack_width(*, gamma_c: float, Delta_mm: float) -> float:
    return gamma_c * Delta_mm


def layer_stress_MPa(pad: Pad, section: Section, N_kN: Array, M_kNm: Array) -> Array:
    """In S when all the steel is stretched. (101) is this with the section upside down."""
    force_m = section.axis_m - M_kNm / np.where(N_kN < 0, N_kN, -1.0)
    total_m2 = sum(area_m2 for _, area_m2 in section.steel)
    axial, other_m = (
        np.abs(force_m - section.steel_centroid_m) < _AXIAL_WITHIN_M,
        section.compression.centroid_m,
    )
    even_MPa = pad.when(axial).run(tie_steel_stress, N_kN=N_kN, A_s_mm2=total_m2 * MM2_PER_M2)
    arms = {"e_other_m": force_m - other_m, "z_m": section.h0_m - other_m}
    shared_MPa = pad.when(~axial).run(
        stretched_layer_stress, N_kN=N_kN, A_s_mm2=section.tension.steel_mm2, **arms
    )
    return np.where(axial, even_MPa, shared_MPa)


def steel_stress_MPa(
    pad: Pad, case: Case, N_kN: Array, M_kNm: Array, z_m: Array | None = None
) -> Array:
    """A lining on the stretched face shares the stress with the bars. By default the lever arm
    is that of the strength check."""
    section = case.member.section
    M_s_kNm = about_steel_kNm(pad, case, section.h0_m, N_kN, M_kNm)
    between: Mask = (N_kN < 0) & (M_s_kNm <= 0)
    bent = pad.when(~between)
    if z_m is None:
        has = resistances(bent.silent, case)
        z_m = lever_arm_m(bent, case, has, N_kN, has.T_kN)
    steel = {"A_s_mm2": section.tension.steel_mm2, "z_m": z_m}
    stresses_MPa = [
        layer_stress_MPa(pad.when(between), section, N_kN, M_kNm),
        bent.when(N_kN == 0).run(bending_steel_stress, M_kNm=M_kNm, **steel),
        bent.when(N_kN != 0).run(eccentric_steel_stress, M_s_kNm=M_s_kNm, N_kN=N_kN, **steel),
    ]
    return np.select([between, N_kN == 0], stresses_MPa[:2], stresses_MPa[2])


def width_mm(pad: Pad, case: Case, N_kN: Array, sigma_s_MPa: Array) -> Array:
    member, rows, section = case.member, case.rows, case.member.section
    lasting = rows.long_term_share >= pad.constant("hydraulic.long_term_threshold")
    repeated = given(rows.asymmetry) & (member.exposure.air_dry or member.exposure.zone is None)
    if member.steel == WIRE:
        eta = pad.constant("hydraulic.wire_bond_factor")
    else:
        eta = pad.constant("hydraulic.bond_factor", "plain" if member.steel == "A-I" else "ribbed")
    swells = member.exposure.zone == "submerged" and case.kind != "construction"
    return pad.run(
        normal_crack_width,
        delta=np.where(N_kN < 0, 1.2, 1.0),
        phi_l=np.maximum(np.where(lasting, 1.3, 1.0), np.where(repeated, 2 - rows.asymmetry, 1.0)),
        eta=eta,
        sigma_s_MPa=sigma_s_MPa,
        sigma_s_bg_MPa=pad.constant("hydraulic.swelling_stress") if swells else 0.0,
        E_s_MPa=steel_modulus_MPa(pad, member),
        mu=section.tension.area_mm2 / MM2_PER_M2 / (section.profile.web_m * section.h0_m),
        d_mm=section.tension.diameter_mm,
    )


def _cracking(pad: Pad, case: Case, whole: Outcome) -> Mask:
    """A force between the layers that cracks the other face first cracks this one too."""
    cracks = whole.utilisation > 1
    through = (case.rows.N_kN < 0) & (whole.utilisation == -np.inf)
    if not through.any():
        return cracks
    other = replace(case, member=case.member.upside_down, rows=case.rows.upside_down())
    return np.asarray(cracks | (through & (crack_formation(pad, other).utilisation > 1)))


def _cracked_by(pad: Pad, cases: list[Case], face: str) -> bool:
    return any(_cracking(pad, c, crack_formation(pad, c)).any() for c in cases if c.face == face)


def crack_width(pad: Pad, case: Case, in_service: Callable[[], list[Case]]) -> Outcome:
    """A row passes if its cracks are narrow enough, or if no row in service cracks that face."""
    member, section = case.member, case.member.section
    if section.bottom_plate_m and not section.tension.rows:
        return Outcome()
    whole = crack_formation(pad, case)
    if not section.tension.rows:
        return whole
    cracks = _cracking(pad.silent, case, whole)
    opens = ~cracks & ((whole.utilisation > 0) | (case.rows.N_kN < 0))
    if opens.any() and (cracks.any() or _cracked_by(pad.silent, in_service(), case.face)):
        cracks = cracks | opens
    limit = crack_limit(pad, member)
    if not limit.width_mm:
        return whole
    forces = loaded(pad, case, cracked=True)
    sigma_s_MPa = steel_stress_MPa(pad, case, forces.N_kN, forces.M_kNm)
    a_cr_mm = width_mm(pad, case, forces.N_kN, sigma_s_MPa)
    allowed_mm = _allowed_mm(pad, member, limit)
    # With a limit unknown, only the absence of cracks is a sure pass.
    counted = cracks | ((whole.utilisation > -np.inf) & (not limit.gaps))
    width = Comparison("crack_width", a_cr_mm, allowed_mm, "mm", counted)
    uncracked = [replace(c, applies=np.logical_and(c.applies, ~cracks)) for c in whole.comparisons]
    gaps = [replace(gap, applies=cracks) for gap in limit.gaps]
    return Outcome(best(width, *uncracked), gaps)


def crack_width_by_stress(pad: Pad, case: Case) -> Outcome:
    """(96) on a typed stress in the bars, which are taken as those of a stretched member."""
    member = case.member
    if not member.section.tension.rows:
        return Outcome()
    limit = crack_limit(pad, member)
    if member.cracks_forbidden or not limit.width_mm:
        return Outcome(gaps=[Gap(message("limit.cracking_by_stresses"))])
    a_cr_mm = width_mm(pad, case, -np.ones(()), case.rows.sigma_s_MPa)
    return Outcome(
        [Comparison("crack_width", a_cr_mm, _allowed_mm(pad, member, limit), "mm")], limit.gaps
    )


def _allowed_mm(pad: Pad, member: Member, limit: Limit) -> Array:
    return pad.run(permitted_crack_width, gamma_c=member.structure_factor, Delta_mm=limit.width_mm)
