"""Normal sections of plain concrete, 4.5.1.3 to 4.5.1.7, and their cracking, 4.6.1.3."""

import numpy as np

from ...common.messages import message
from ...common.types import Array
from ..provenance import SP_RK_HYDRAULIC as CODE
from ..working import formula
from . import factors
from .counter_pressure import Loaded, loaded
from .elastic import cracked_depth_m, cracked_moments, reduced
from .factors import Factors, Sides
from .inequalities import cited, factored_moment, force_kN, stress_limit
from .materials import compressive_MPa, tensile_MPa
from .member import Member
from .outcome import Case, Comparison, Gap, Outcome
from .pad import Pad
from .rows import Mask, given

_ECCENTRICITY, _SEISMIC_ECCENTRICITY = 0.3, 0.325
_SPLITTING_WAIVED_FROM = 20.0


@formula(CODE.printed("(24)"), "M_u_kNm")
def plain_bending_capacity(
    *, gamma_c: float, gamma_b: float, R_bt_MPa: float, W_t_m3: float
) -> float:
    return 1000 * gamma_c * gamma_b * R_bt_MPa * W_t_m3


@formula(CODE.printed("(26)"), "N_u_kN")
def plain_rectangle_capacity(
    *,
    gamma_c: float,
    gamma_b: float,
    phi: float,
    e_0_m: float,
    h_m: float,
    R_b_MPa: float,
    F_m2: float,
) -> float:
    return 1.5 * gamma_c * gamma_b * phi * (0.5 - e_0_m / h_m) * 1000 * R_b_MPa * F_m2


@formula(CODE.restored("(25)"), "sigma_b_MPa")
def triangular_block_stress(*, N_kN: float, x_e_m: float, S_x_m3: float) -> float:
    return N_kN * x_e_m / (1000 * S_x_m3)


def slenderness_of(member: Member) -> tuple[str, float] | None:
    """The table that applies and the ratio to enter it with; None without a length."""
    if (length_m := member.buckling_length_m) is None:
        return None
    if member.section.profile.is_rectangle:
        return "hydraulic.slenderness", length_m / member.least_size_m
    return "hydraulic.radius_slenderness", length_m / member.least_radius_m


def plain_section(pad: Pad, case: Case) -> Outcome:
    if case.member.tension_zone:
        return _with_tension_zone(pad, case, service=False)
    return _without_tension_zone(pad, case)


def plain_cracking(pad: Pad, case: Case) -> Outcome:
    return _with_tension_zone(pad, case, service=True)


def _phi(pad: Pad, member: Member, compressed: Mask) -> Array:
    table, ratio = slenderness_of(member) or ("hydraulic.slenderness", 0.0)
    if ratio < pad.tables[table].x[0]:
        return np.ones(())
    return np.where(compressed, pad.when(compressed).curve(table, lam=ratio), 1.0)


def _with_tension_zone(pad: Pad, case: Case, *, service: bool) -> Outcome:
    member, forces = case.member, loaded(pad, case, cracked=False)
    sides, whole = factors.sides(pad, case, service=service), reduced(pad, member.section, 0.0)
    N_kN, M_kNm = forces.N_kN, whole.moment_kNm(pad, forces.N_kN, forces.M_kNm)
    h_t_m = whole.tension_depth_m(pad, N_kN, M_kNm)
    stretched, bending, phi = h_t_m > 0, N_kN == 0, _phi(pad, member, N_kN > 0)
    tension_pad = pad.when(stretched)
    gamma_b3 = factors.strain_gradient(tension_pad, member, h_t_m)
    gamma_b = factors.product(
        tension_pad,
        **factors.combination(tension_pad, case),
        gamma_b3=gamma_b3,
        gamma_b4=factors.shape(tension_pad, member, gamma_b3),
        **factors.making(tension_pad, case, tension=True),
    )
    R_bt_MPa = tensile_MPa(tension_pad, member, service=service)
    concrete = {"gamma_b": gamma_b, "R_bt_MPa": R_bt_MPa, "W_t_m3": whole.modulus_m3}
    demand_kNm = pad.when(bending).run(cited(factored_moment, "(24)"), k=sides.k, M_kNm=M_kNm)
    capacity_kNm = pad.when(bending).run(plain_bending_capacity, gamma_c=sides.gamma_c, **concrete)
    eccentric = stretched & ~bending
    edge_MPa = whole.stress_MPa(pad.when(eccentric), N_kN, M_kNm, member.section.height_m)
    edge = {"sigma_MPa": edge_MPa, "gamma": phi * gamma_b, "R_MPa": R_bt_MPa}
    comparisons = [
        Comparison("plain_bending", demand_kNm, capacity_kNm, "kN·m", bending),
        stress_limit(pad, "tension_edge", "(27)", sides, eccentric, **edge),
    ]
    if not service:
        pad = pad.when(N_kN > 0)
        sigma_MPa = whole.stress_MPa(pad, N_kN, M_kNm, 0.0)
        gamma = phi * _compression_factor(pad, case, {})
        edge = {"sigma_MPa": sigma_MPa, "gamma": gamma, "R_MPa": compressive_MPa(pad, member)}
        comparisons.append(stress_limit(pad, "compression_edge", "(27)", sides, N_kN > 0, **edge))
    x_m = np.maximum(member.section.height_m - h_t_m, 0.0)
    return Outcome(comparisons, figures=forces.figures | {"x_m": x_m})


def _compression_factor(pad: Pad, case: Case, more: Factors) -> Array:
    usual = {**factors.combination(pad, case), **factors.making(pad, case, tension=False)}
    return factors.product(pad, **usual, **more)


def _without_tension_zone(pad: Pad, case: Case) -> Outcome:
    member, section, exposure = case.member, case.member.section, case.member.exposure
    forces, sides = loaded(pad, case, cracked=True), factors.sides(pad, case)
    N_kN, M_kNm = forces.N_kN, forces.M_kNm
    e_0_m = M_kNm / np.where(N_kN > 0, N_kN, 1.0)
    stands = (N_kN > 0) & (e_0_m < section.axis_m)
    dry = exposure.head_m == 0 and exposure.aggression == "none"
    gamma_b2: Factors = {"gamma_b2": pad.constant("hydraulic.dry_factor")} if dry else {}
    gamma_b, phi = _compression_factor(pad, case, gamma_b2), _phi(pad, member, N_kN > 0)
    R_b_MPa, rectangle = compressive_MPa(pad, member), section.profile.is_rectangle
    over = stands & (e_0_m > _eccentricity_limit_m(case) + 1e-12)
    x_m, sigma_b_MPa = _edge_stress(pad.when(stands & (over | (not rectangle))), case, forces)
    if rectangle:
        capacity_kN = pad.when(stands).run(
            plain_rectangle_capacity,
            gamma_c=sides.gamma_c,
            gamma_b=gamma_b,
            phi=phi,
            e_0_m=e_0_m,
            h_m=section.height_m,
            R_b_MPa=R_b_MPa,
            F_m2=section.profile.area_m2,
        )
        demand_kN = force_kN(pad.when(stands), "(26)", sides, N_kN)
        strength = Comparison("plain_compression", demand_kN, capacity_kN, "kN", stands)
    else:
        edge = {"sigma_MPa": sigma_b_MPa, "gamma": phi * gamma_b, "R_MPa": R_b_MPa}
        strength = stress_limit(pad, "compression_edge", "(25)", sides, stands, **edge)
    limited = stands & ~(over & member.splitting_check)
    comparisons = [
        strength,
        Comparison("eccentricity", e_0_m, _eccentricity_limit_m(case), "m", limited),
        Comparison("no_compressed_zone", np.abs(M_kNm) + np.abs(N_kN), 0.0, "kN·m", ~stands),
    ]
    split = over & member.splitting_check
    splitting = _splitting(pad.when(split), case, sides, split, phi, sigma_b_MPa)
    figures = forces.figures | {"x_m": x_m}
    return Outcome([*comparisons, *splitting.comparisons], splitting.gaps, figures)


def _eccentricity_limit_m(case: Case) -> float:
    """4.5.1.7 gives it for a rectangle; any other shape keeps the same share of its half-depth."""
    return (
        2 * case.member.section.axis_m * (_SEISMIC_ECCENTRICITY if case.seismic else _ECCENTRICITY)
    )


def _edge_stress(pad: Pad, case: Case, forces: Loaded) -> tuple[Array, Array]:
    """The depth of the compressed zone, and the stress at its edge as a magnitude."""
    section, N_kN = case.member.section, forces.N_kN
    x_m = cracked_depth_m(pad, section, 0.0, N_kN, forces.M_kNm)
    cracked = x_m < section.height_m
    S_x_m3 = cracked_moments(section, 0.0, x_m)[1]
    block_MPa = pad.when(cracked).run(triangular_block_stress, N_kN=N_kN, x_e_m=x_m, S_x_m3=S_x_m3)
    pad = pad.when(~cracked)
    whole = reduced(pad, section, 0.0)
    whole_MPa = whole.stress_MPa(pad, N_kN, whole.moment_kNm(pad, N_kN, forces.M_kNm), 0.0)
    return x_m, np.where(cracked, block_MPa, -whole_MPa)


def _splitting(
    pad: Pad, case: Case, sides: Sides, rows: Mask, phi: Array, sigma_b_MPa: Array
) -> Outcome:
    """(28), unless (29) waives it. With no depth of the split zone, γb3 is taken as one."""
    if not rows.any():
        return Outcome()
    member, sigma_yt_MPa = case.member, case.rows.sigma_yt_MPa
    usual = {**factors.combination(pad, case), **factors.making(pad, case, tension=True)}
    gamma, R_MPa = phi * factors.product(pad, **usual), tensile_MPa(pad, member)
    edge = {"sigma_MPa": sigma_b_MPa, "gamma": 12 * gamma, "R_MPa": R_MPa}
    waived = stress_limit(pad.silent, "", "(29)", sides, **edge).utilisation <= 1
    waived &= rows & (member.concrete_class >= _SPLITTING_WAIVED_FROM)
    typed = rows & ~waived & given(sigma_yt_MPa)
    split = {"sigma_MPa": sigma_yt_MPa, "gamma": gamma, "R_MPa": R_MPa}
    return Outcome(
        [
            stress_limit(pad, "splitting_waived", "(29)", sides, waived, **edge),
            stress_limit(pad, "splitting", "(28)", sides, typed, **split),
        ],
        [Gap(message("limit.splitting_stress"), applies=rows & ~waived & ~typed)],
    )
