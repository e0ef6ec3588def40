"""The guys of an anchor mast. Each takes the whole pull of its wire."""

import math
from collections.abc import Iterable, Sequence
from functools import partial

from ...common.messages import message
from ..expression import cos
from ..line.forces import Force
from ..provenance import STN_CE_141
from ..results import Estimate
from ..working import Sheet, formula
from .cases import Case
from .designs import Guy
from .members import CM2
from .profiles import tube
from .requirements import Requirement, Trial, by_norm
from .steel import axial_member_stress, grade_rule, rope_resistance_kN, steel_design_resistance


@formula(STN_CE_141.extension("7.91"), "T_kN")
def guy_force(*, H_kN: float, alpha_deg: float) -> float:
    return H_kN / cos(alpha_deg)


def is_anchored(force: Force) -> bool:
    return bool(force.along_kN) and force.part not in ("mast", "bracket")


def guyed(forces: Iterable[Force], guy: Guy | None) -> tuple[Force, ...]:
    """With the guys' own pull on the mast's axis. A wire anchored off the axis still twists it."""
    forces = tuple(forces)
    if guy is None:
        return forces
    pulls = [force for force in forces if is_anchored(force)]
    slope = math.tan(math.radians(guy.angle_deg))
    slope = math.copysign(slope, sum(force.along_kN for force in pulls))
    return forces + tuple(
        Force("bracket", f.permanent, 0.0, f.z_m, 0.0, f.along_kN * slope, -f.along_kN)
        for f in pulls
    )


def with_guys(cases: Iterable[Case], guy: Guy | None) -> list[Case]:
    return [Case(name, guyed(forces, guy)) for name, forces in cases]


def pull_kN(forces: Iterable[Force]) -> float:
    """Of all anchored wires, with its sign."""
    return sum(force.along_kN for force in forces if is_anchored(force))


def guy_requirement(guy: Guy, cases: Sequence[Case], temperature_degC: float | None) -> Requirement:
    """`cases` are the design ones, before the guys are added."""
    trials: list[Trial] = [
        partial(_strength, guy, case, abs(pull_kN(f for f in case.forces if f.z_m == z_m)))
        for case in cases
        for z_m in sorted({force.z_m for force in case.forces if is_anchored(force)})
    ]
    if guy.steel:
        trials.append(
            partial(grade_rule, "structures.coldest_guy", guy.steel, 0.0, temperature_degC)
        )
    return Requirement("guy", trials)


def _strength(guy: Guy, case: Case, H_kN: float, sheet: Sheet) -> Estimate:
    T_kN = sheet.run(guy_force, H_kN=H_kN, alpha_deg=guy.angle_deg)
    name = message("bar.part", case=case.name, bar=message("bar.guy"))
    if guy.breaking_kN:
        return by_norm(T_kN, rope_resistance_kN(sheet, guy.breaking_kN), "kN", name)
    assert guy.rod_mm is not None
    assert guy.strength_MPa is not None
    area_cm2 = tube(guy.rod_mm, guy.rod_mm / 2).area_m2 * CM2
    gamma_c = sheet.constant("structures.service_factor", "guy_rod")
    allowed_MPa = sheet.run(steel_design_resistance, R_y_MPa=guy.strength_MPa, gamma_c=gamma_c)
    stress_MPa = sheet.run(axial_member_stress, N_kN=T_kN, phi=1.0, A_cm2=area_cm2)
    return by_norm(stress_MPa, allowed_MPa, "MPa", name)
