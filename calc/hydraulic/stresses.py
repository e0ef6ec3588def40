"""Principal stresses and the state of stress: (1), (2), (6) to (11), (30) to (33), (51), (52)."""

from dataclasses import dataclass
from functools import reduce

import numpy as np

from ...common.messages import message
from ...common.types import Array
from ..expression import larger, sqrt
from ..provenance import SP_RK_HYDRAULIC as CODE
from ..working import formula
from . import factors
from .counter_pressure import Loaded, loaded
from .elastic import Reduced, reduced
from .inequalities import stress_limit
from .materials import bar_strengths_MPa, compressive_MPa, tensile_MPa
from .member import Member
from .outcome import Case, Gap, Outcome
from .pad import Pad
from .rows import Mask, Rows, given

_STEEPEST_TAPER = np.tan(np.radians(30))
_OLDER_RULE_CLASSES = (15.0, 25.0)
_NO_STRESS_MPA = 1e-9


@formula(CODE.restored("(31), (86)"), "sigma_mt_MPa")
def principal_tension(*, sigma_x_MPa: float, sigma_y_MPa: float, tau_MPa: float) -> float:
    return (sigma_x_MPa + sigma_y_MPa) / 2 + sqrt(
        ((sigma_x_MPa - sigma_y_MPa) / 2) ** 2 + tau_MPa**2
    )


@formula(CODE.restored("(31)"), "sigma_mc_MPa")
def principal_compression(*, sigma_x_MPa: float, sigma_y_MPa: float, tau_MPa: float) -> float:
    return (sigma_x_MPa + sigma_y_MPa) / 2 - sqrt(
        ((sigma_x_MPa - sigma_y_MPa) / 2) ** 2 + tau_MPa**2
    )


@formula(CODE.printed("(88)"), "tau_MPa")
def elastic_shear_stress(*, Q_kN: float, S_red_m3: float, I_red_m4: float, b_m: float) -> float:
    return Q_kN * S_red_m3 / (1000 * I_red_m4 * b_m)


@formula(CODE.restored("(32)"), "tau_MPa")
def tapered_shear_stress(
    *,
    Q_kN: float,
    S_y_m3: float,
    I_m4: float,
    b_m: float,
    M_kNm: float,
    tan_theta: float,
    y_m: float,
    h_m: float,
) -> float:
    slope = M_kNm * tan_theta * (1.5 * y_m**2 - h_m * y_m) / (I_m4 * h_m)
    return (Q_kN * S_y_m3 / (I_m4 * b_m) + slope) / 1000


@formula(CODE.printed("(6), (10)"), "gamma_b5_c")
def compression_with_tension_factor(
    *, sigma_t_MPa: float, sigma_3_MPa: float, R_b_MPa: float, R_bt_MPa: float
) -> float:
    return 1 / (1 + sigma_t_MPa / abs(sigma_3_MPa) * R_b_MPa / R_bt_MPa)


@formula(CODE.printed("(7), (9)"), "gamma_b5_t")
def tension_with_compression_factor(
    *, sigma_c_MPa: float, sigma_1_MPa: float, R_b_MPa: float, R_bt_MPa: float
) -> float:
    return 1 / (1 + abs(sigma_c_MPa) / sigma_1_MPa * R_bt_MPa / R_b_MPa)


@formula(CODE.printed("(11)"), "alpha_2")
def effective_porosity(*, sigma_1_MPa: float, R_b_MPa: float) -> float:
    return larger(0.5 * (1 - abs(sigma_1_MPa) / R_b_MPa), 0.15)


@formula(CODE.printed("(8)"), "gamma_b5_c")
def all_round_compression_factor(*, alpha_2: float, sigma_1_MPa: float, R_b_MPa: float) -> float:
    return 1 + 4 * (1 - alpha_2) * abs(sigma_1_MPa) / R_b_MPa


@formula(CODE.unconfirmed("(2)"), "delta")
def confinement_parameter(*, R_bn_MPa: float) -> float:
    return 30 / R_bn_MPa


@formula(CODE.printed("(1)"), "R_ba_MPa")
def confined_strength(*, R_b_MPa: float, delta: float, alpha_2: float, sigma_1_MPa: float) -> float:
    return R_b_MPa + delta * (1 - alpha_2) * abs(sigma_1_MPa)


@dataclass(frozen=True, eq=False)
class State:
    """Principal stresses in falling order."""

    first_MPa: Array
    second_MPa: Array
    third_MPa: Array


def state_of(
    pad: Pad, sigma_x_MPa: Array, sigma_y_MPa: Array, tau_MPa: Array, sigma_z_MPa: Array
) -> State:
    plane = {"sigma_x_MPa": sigma_x_MPa, "sigma_y_MPa": sigma_y_MPa, "tau_MPa": tau_MPa}
    stresses = pad.run(principal_tension, **plane), pad.run(principal_compression, **plane)
    third, second, first = np.sort(np.broadcast_arrays(*stresses, sigma_z_MPa), axis=0)
    return State(first, second, third)


def typed_state(pad: Pad, rows: Rows) -> State:
    stresses = rows.sigma_x_MPa, rows.sigma_y_MPa, rows.tau_MPa, rows.sigma_z_MPa
    return state_of(pad, *map(np.nan_to_num, stresses))


def either(chosen: Mask, state: State, otherwise: State) -> State:
    pairs = zip(vars(state).values(), vars(otherwise).values(), strict=True)
    return State(*(np.where(chosen, *pair) for pair in pairs))


def state_factors(pad: Pad, member: Member, state: State) -> tuple[Array, Array]:
    """γb5 for the check of compression, and for that of tension."""
    first, second, third = state.first_MPa, state.second_MPa, state.third_MPa
    R_b_MPa, R_bt_MPa = compressive_MPa(pad, member), tensile_MPa(pad, member)
    mixed, confined = (first > _NO_STRESS_MPA) & (third < 0), first < -_NO_STRESS_MPA
    concrete = {"R_b_MPa": R_b_MPa, "R_bt_MPa": R_bt_MPa}
    pulled = {"sigma_t_MPa": first + np.maximum(second, 0), "sigma_3_MPa": third}
    pressed = {"sigma_c_MPa": third + np.minimum(second, 0), "sigma_1_MPa": first}
    compression = pad.when(mixed).run(compression_with_tension_factor, **pulled, **concrete)
    tension = pad.when(mixed).run(tension_with_compression_factor, **pressed, **concrete)
    raised = _confinement(pad.when(confined), member, first, R_b_MPa)
    return np.select([mixed, confined], [compression, raised], 1.0), np.where(mixed, tension, 1.0)


def _confinement(pad: Pad, member: Member, sigma_1_MPa: Array, R_b_MPa: float) -> Array:
    least = {"sigma_1_MPa": sigma_1_MPa, "R_b_MPa": R_b_MPa}
    if not member.older_triaxial_rule:
        alpha_2 = pad.run(effective_porosity, **least)
        return pad.run(all_round_compression_factor, alpha_2=alpha_2, **least)
    if not _OLDER_RULE_CLASSES[0] <= member.concrete_class <= _OLDER_RULE_CLASSES[1]:
        return np.ones(())
    delta = pad.run(confinement_parameter, R_bn_MPa=compressive_MPa(pad, member, service=True))
    alpha_2 = np.where(np.abs(sigma_1_MPa) < 0.4 * R_b_MPa, 0.7, 0.5)
    return pad.run(confined_strength, delta=delta, alpha_2=alpha_2, **least) / R_b_MPa


def shear_stress_MPa(
    pad: Pad, member: Member, whole: Reduced, Q_kN: Array, M_kNm: Array, depth_m: Array
) -> Array:
    section = member.section
    static_m3, b_m = whole.static_m3(depth_m), section.profile.width_at(depth_m)
    if not member.taper:
        shape = {"S_red_m3": static_m3, "I_red_m4": whole.inertia_m4, "b_m": b_m}
        return pad.run(elastic_shear_stress, Q_kN=np.abs(Q_kN), **shape)
    return pad.run(
        tapered_shear_stress,
        Q_kN=np.abs(Q_kN),
        S_y_m3=static_m3,
        I_m4=whole.inertia_m4,
        b_m=b_m,
        M_kNm=M_kNm,
        tan_theta=member.taper,
        y_m=depth_m if member.sloping_face == "bottom" else section.height_m - depth_m,
        h_m=section.height_m,
    )


def worst_state(pad: Pad, case: Case, forces: Loaded, whole: Reduced, *, everywhere: bool) -> State:
    """At the centroid and where the width changes above it; `everywhere` adds the neutral axis
    and the changes of width below. The level that uses most of the concrete's strength is kept."""
    member, N_kN, Q_kN = case.member, forces.N_kN, case.rows.Q_kN
    height_m, steps_m = member.section.height_m, member.section.profile.steps_m
    M_kNm, nothing = whole.moment_kNm(pad, N_kN, forces.M_kNm), np.zeros(())

    def state_at(pad: Pad, depth_m: Array) -> State:
        sigma_MPa = whole.stress_MPa(pad, N_kN, M_kNm, depth_m)
        tau_MPa = shear_stress_MPa(pad, member, whole, Q_kN, M_kNm, depth_m)
        return state_of(pad, sigma_MPa, nothing, tau_MPa, nothing)

    levels = [whole.centroid_m, *steps_m[everywhere | (steps_m < whole.centroid_m)]]
    if everywhere:
        neutral_m = height_m - whole.tension_depth_m(pad.silent, N_kN, M_kNm)
        levels.append(np.where((neutral_m > 0) & (neutral_m < height_m), neutral_m, levels[0]))
    depths_m = np.array(np.broadcast_arrays(*levels, N_kN)[:-1])
    tried = state_at(pad.silent, depths_m)
    ratio = tensile_MPa(pad.silent, member) / compressive_MPa(pad.silent, member)
    worst = np.argmax(tried.first_MPa - ratio * tried.third_MPa, axis=0)
    return state_at(pad, depths_m[worst, np.arange(len(N_kN))])


def taper_gaps(member: Member) -> list[Gap]:
    return [Gap(message("limit.steep_taper"), applies=abs(member.taper) > _STEEPEST_TAPER)]


def principal_stresses(pad: Pad, case: Case) -> Outcome:
    """From typed stresses, or else from the forces. γb3 is one: shear causes the tension.

    Reinforced concrete is checked by stresses in compression only; its steel takes the tension.
    """
    member, rows, typed = case.member, case.rows, case.rows.has_stresses
    state = typed_state(pad.when(typed), rows)
    if not typed.all():
        beam_pad = pad.when(~typed)
        forces, whole = (
            loaded(beam_pad, case, cracked=False),
            reduced(beam_pad, member.section, 0.0),
        )
        state = either(typed, state, worst_state(beam_pad, case, forces, whole, everywhere=True))
    sides, usual = factors.sides(pad, case), factors.combination(pad, case)
    pressing, pulling = state_factors(pad.when(member.plain), member, state)
    # (33) lists no γb5, and (30) already holds what tension costs; only confinement is added.
    confined = {"gamma_b5": np.maximum(pressing, 1.0)} if member.plain else {}
    gamma = factors.product(pad, **usual, **confined, **factors.making(pad, case, tension=False))
    pressed = {"sigma_MPa": state.third_MPa, "gamma": gamma, "R_MPa": compressive_MPa(pad, member)}
    found = [
        stress_limit(pad, "principal_compression", "(33)", sides, state.third_MPa < 0, **pressed)
    ]
    stretched = state.first_MPa > _NO_STRESS_MPA
    if not member.plain:
        unknown = stretched & ~given(rows.sigma_s_MPa)
        return Outcome(found, [Gap(message("limit.steel_stress_needed"), applies=unknown)])
    pad = pad.when(stretched)
    each = {**usual, "gamma_b5": pulling, **factors.making(pad, case, tension=True)}
    gamma = factors.product(pad, **each)
    pulled = {"sigma_MPa": state.first_MPa, "gamma": gamma, "R_MPa": tensile_MPa(pad, member)}
    found.append(stress_limit(pad, "principal_tension", "(30)", sides, stretched, **pulled))
    unfloored = found[-1].utilisation * gamma / reduce(np.multiply, each.values(), np.ones(()))
    spared = (found[-1].utilisation <= 1) & (unfloored > 1)
    return Outcome(found, taper_gaps(member), {"floored": spared.astype(float)})


def steel_stresses(pad: Pad, case: Case) -> Outcome:
    member, rows, sides = case.member, case.rows, factors.sides(pad, case)
    gamma_s, gamma_s_tau = factors.steel_factors(pad, case)
    R_s_MPa, R_sc_MPa = bar_strengths_MPa(pad, member)
    R_MPa = np.where(rows.sigma_s_MPa < 0, R_sc_MPa, R_s_MPa)
    bars = {"sigma_MPa": rows.sigma_s_MPa, "gamma": gamma_s * gamma_s_tau, "R_MPa": R_MPa}
    found = [stress_limit(pad, "bar_stress", "(51)", sides, given(rows.sigma_s_MPa), **bars)]
    lined = given(rows.sigma_si_MPa)
    if member.lining_strength_MPa is None:
        return Outcome(found, [Gap(missing=("lining_strength_MPa",), applies=lined)])
    gamma = pad.when(lined).constant("hydraulic.steel_factor", "lined")
    plate = {"sigma_MPa": rows.sigma_si_MPa, "gamma": gamma, "R_MPa": member.lining_strength_MPa}
    return Outcome([*found, stress_limit(pad, "lining_stress", "(52)", sides, lined, **plate)])
