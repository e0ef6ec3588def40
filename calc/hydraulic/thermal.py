"""Thermal cracking, 4.7.5 to 4.7.8: formulas (107) to (112) on a history of stress."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from ...common.messages import Finding, message, warning
from ...common.types import Array
from ..provenance import SP_RK_HYDRAULIC as CODE
from ..results import Check, Estimate
from ..tables import Tables
from ..units import MM_PER_M
from ..working import Step, formula
from . import factors
from .catalogue import CLAUSES, PREFIX
from .materials import mix_row, tensile_MPa
from .member import Member
from .pad import Pad, recording
from .thermal_model import History, modulus_at_MPa

FIRST_DAYS = 3.0  # tables B.5 and B.7 start here
_CRACK_DEPTH_AGGREGATES = 1.3


@formula(CODE.printed("(111)"), "eta")
def mean_strength_factor(*, u: float, v: float) -> float:
    return 1 / (1 - u * v)


@formula(CODE.restored("(107)"), "A_crc_MPa")
def thermal_cracking_work(
    *, gamma_b6: float, eta: float, psi: float, R_bt_ser_MPa: float, E_b_MPa: float
) -> float:
    return (gamma_b6 * eta * psi * R_bt_ser_MPa) ** 2 / (2 * E_b_MPa)


@formula(CODE.restored("(108), (109)"), "A_u_MPa")
def permitted_thermal_work(*, gamma_b6: float, psi: float, R_MPa: float, E_b_MPa: float) -> float:
    return (gamma_b6 * psi * R_MPa) ** 2 / (2 * E_b_MPa)


@formula(CODE.printed("(112)"), "sigma_u_MPa")
def permitted_thermal_stress(
    *, gamma_b3: float, gamma_b6: float, epsilon_lim_e5: float, phi: float, E_b_MPa: float
) -> float:
    return gamma_b3 * gamma_b6 * epsilon_lim_e5 / 100000 * phi * E_b_MPa


@dataclass(frozen=True, eq=False)
class Limits:
    """What the concrete bears at each age."""

    cracking_MPa: Array  # (107)
    work_MPa: Array  # (108), or (109) for the first group of limit states
    stress_MPa: Array  # (112)


@dataclass(frozen=True, eq=False)
class Thermal:
    check: Check
    findings: list[Finding]
    history: History
    point: int  # the column that governs
    permitted_MPa: Array  # (112) there, at each age


def limits_at(
    pad: Pad, member: Member, ages_days: Array, h_t_m: ArrayLike, *, group: int
) -> Limits:
    mix, B, growth = member.mix, member.concrete_class, pad.tables["hydraulic.strain_growth"]
    gamma_b6 = pad.constant("hydraulic.massive_factor", "massive" if member.is_massive else "thin")
    E_b_MPa = modulus_at_MPa(pad, member, ages_days)
    # A class set at 28 days takes the slower growth of one set at 180, which is safe.
    psi = pad.curve(
        "hydraulic.strength_growth", str(max(mix.design_age_days, 180)), t_days=ages_days
    )
    row, age = f"{mix.assurance:.2f}", {"gamma_b6": gamma_b6, "psi": psi, "E_b_MPa": E_b_MPa}
    u, v = (
        pad.constant("hydraulic.assurance_quantile", row),
        pad.constant("hydraulic.strength_variation", row),
    )
    eta, R_ser_MPa = pad.run(mean_strength_factor, u=u, v=v), tensile_MPa(pad, member, service=True)
    phi = np.interp(ages_days, growth.x, [np.interp(B, growth.y, line) for line in growth.value])
    pad.note(growth.name, growth.clause, {"t_days": ages_days, "B": B}, phi=phi)
    return Limits(
        pad.run(thermal_cracking_work, eta=eta, R_bt_ser_MPa=R_ser_MPa, **age),
        pad.run(permitted_thermal_work, R_MPa=tensile_MPa(pad, member, service=group == 2), **age),
        pad.run(
            permitted_thermal_stress,
            gamma_b3=factors.strain_gradient(pad, member, h_t_m),
            gamma_b6=gamma_b6,
            epsilon_lim_e5=pad.curve("hydraulic.limit_strain", mix_row(mix), B=B),
            phi=phi,
            E_b_MPa=E_b_MPa,
        ),
    )


def thermal_cracking(
    member: Member,
    history: History,
    model: tuple[Step, ...],
    tables: Tables,
    element: str,
    *,
    group: int,
    by_stress: bool,
) -> Thermal:
    """The work of the tensile stress at every point and age; with `by_stress`, (112) instead."""
    ages_days, stress_MPa, work_MPa = history.ages_days, history.stress_MPa, history.work_MPa
    lengths_m = _tension_lengths_m(history)
    limits = limits_at(
        Pad(tables), member, np.maximum(ages_days, FIRST_DAYS)[:, None], lengths_m, group=group
    )
    checked = (ages_days >= FIRST_DAYS)[:, None]
    demand = np.maximum(stress_MPa if by_stress else work_MPa * (stress_MPa > 0), 0.0)
    capacity = np.broadcast_to(limits.stress_MPa if by_stress else limits.work_MPa, demand.shape)
    ratios = np.where(checked, demand / capacity, -1.0)
    age, point = map(int, np.unravel_index(ratios.argmax(), demand.shape))
    pad, sheet = recording(tables)
    limits_at(
        pad, member, np.asarray(max(ages_days[age], FIRST_DAYS)), lengths_m[age, point], group=group
    )
    at = {"t_days": ages_days[age], "sigma_MPa": stress_MPa[age, point]}
    pad.note("step.tensile_work", CODE.printed("(110)"), at, A_MPa=work_MPa[age, point])
    case = message("case.imported_history", days=float(ages_days[age]))
    if history.thickness_m is not None:
        depth_m = history.thickness_m * point / (demand.shape[1] - 1)
        case = message("case.estimated_history", days=float(ages_days[age]), depth=depth_m)
    method = "thermal_stress" if by_stress else "thermal_work"
    estimate = Estimate(method, float(demand[age, point]), float(capacity[age, point]), "MPa", case)
    name = "thermal_cracking"
    check = Check(PREFIX + name, element, CLAUSES[name], (estimate,), steps=(*model, *sheet.steps))
    if not checked.any():
        check = replace(check, estimates=(), limit=message("limit.short_history", days=FIRST_DAYS))
    if member.mix.lightweight:
        check = replace(check, limit=message("limit.lightweight_concrete"))
    opens = checked & (stress_MPa > 0) & (work_MPa >= limits.cracking_MPa)
    findings = _cracks(member, history, opens, element)
    return Thermal(check, findings, history, point, limits.stress_MPa[:, point])


def _tension_lengths_m(history: History) -> Array:
    """The length of the stretched part that each point lies in; unbounded where it is unknown."""
    stretched = history.stress_MPa > 0
    if history.thickness_m is None:
        return np.full(stretched.shape, np.inf)
    ages, points = stretched.shape
    runs = np.cumsum(~stretched, axis=1) + (points + 1) * np.arange(ages)[:, None]
    counts = np.bincount(runs.ravel(), stretched.ravel())[runs]
    return np.where(stretched, np.minimum(counts / (points - 1), 1.0), 1.0) * history.thickness_m


def _cracks(member: Member, history: History, opens: ArrayLike, element: str) -> list[Finding]:
    """(107) has to hold over a depth of 1.3 aggregate sizes."""
    opened = np.asarray(opens)
    points = opened.sum(axis=1)
    least = 1.0
    if history.thickness_m is not None:
        depth_m = _CRACK_DEPTH_AGGREGATES * (member.mix.aggregate_mm or 0.0) / MM_PER_M
        least += depth_m / history.thickness_m * (opened.shape[1] - 1)
    ages_days = history.ages_days[points >= least]
    return [
        warning("caution.thermal_crack", name=element, days=float(days)) for days in ages_days[:1]
    ]
