"""Temperature and stress through one lift: conduction in one direction, and ageing linear creep.

The code asks for these histories and gives no method, so this model is an estimate. It leaves out
later lifts, heat lost to the base, cooling pipes and shrinkage.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ...common.types import Array
from ..provenance import SP_RK_HYDRAULIC as CODE
from ..tables import Tables
from ..working import formula
from .materials import MATURE_DAYS, density_kg_m3, mix_row, modulus_MPa, young_concrete_modulus
from .member import Member
from .pad import Pad

SET_DAYS = 1.0  # the concrete is free of stress here, where (106) turns positive
_CELLS = 60
_STEPS_UNTIL_DAYS = ((0.025, 3.0), (0.05, 7.0), (0.1, 28.0), (0.5, 90.0), (2.0, 360.0))
_SECONDS_PER_DAY = 86400.0
_CREEP_UNIT = 1e-5
_LEAST_WORK_SHARE = 0.25


@formula(CODE.printed("table B.1"), "a_T")
def thermal_diffusivity(*, lambda_W_mK: float, c_kJ_kgK: float, rho_kg_m3: float) -> float:
    """In m² a second."""
    return lambda_W_mK / (1000 * c_kJ_kgK * rho_kg_m3)


@dataclass(frozen=True)
class Lift:
    """Each pair is for the bottom face, then the top."""

    thickness_m: float
    cement: str
    cement_kg_m3: float
    placing_degC: float
    ambient_degC: tuple[float, float]
    transfer_W_m2K: tuple[float, float]
    axial_restraint: float
    bending_restraint: float
    days: float


@dataclass(frozen=True, eq=False)
class History:
    """Rows are ages, and columns points through the thickness; an imported history has one."""

    ages_days: Array
    stress_MPa: Array
    strain: Array  # ε - α·T, which makes the stress
    temperature_degC: Array | None = None
    thickness_m: float | None = None

    @property
    def work_MPa(self) -> Array:
        """(110): the work of the tensile stress."""
        tension_MPa = np.maximum(self.stress_MPa, 0.0)
        steps = (tension_MPa[1:] + tension_MPa[:-1]) / 2 * np.diff(self.strain, axis=0)
        return np.vstack([np.zeros_like(self.strain[:1]), np.cumsum(steps, axis=0)])


def creep_measure_1MPa(tables: Tables, age_days: ArrayLike, duration_days: ArrayLike) -> Array:
    """Table B.4: linear in the duration, and logarithmic in both the age and the measure."""
    table = tables["hydraulic.creep"]
    age, duration = np.broadcast_arrays(
        np.asarray(age_days, float), np.asarray(duration_days, float)
    )
    place = np.interp(np.log(age), np.log(table.x), np.arange(len(table.x)))
    lower = np.minimum(place.astype(int), len(table.x) - 2)
    rows = np.array([np.interp(duration, table.y, row) for row in table.value])
    younger, older = (np.take_along_axis(rows, (lower + n)[None], 0)[0] for n in (0, 1))
    return np.asarray(_CREEP_UNIT * younger ** (1 - (place - lower)) * older ** (place - lower))


def modulus_at_MPa(pad: Pad, member: Member, ages_days: Array) -> Array:
    young = ages_days < MATURE_DAYS
    chi = pad.when(young).curve(
        "hydraulic.modulus_growth", mix_row(member.mix), B=member.concrete_class
    )
    growing_MPa = pad.when(young).run(young_concrete_modulus, chi=chi, t_days=ages_days)
    return np.where(young, growing_MPa, modulus_MPa(pad.when(~young), member))


def estimated_history(pad: Pad, member: Member, lift: Lift) -> History:
    ages_days, temperature_degC = _temperatures(pad, member, lift)
    start = int(np.argmin(np.abs(ages_days - SET_DAYS)))
    free = pad.constant("hydraulic.expansion") * (
        temperature_degC[start:] - temperature_degC[start]
    )
    weights, place = _weights(), np.linspace(-1, 1, _CELLS + 1)
    mean, slope = free @ weights, free @ (weights * place) / (weights @ place**2)
    plane = (1 - lift.axial_restraint) * mean[:, None]
    strain = plane + (1 - lift.bending_restraint) * slope[:, None] * place - free
    increments_MPa = np.linalg.solve(_compliance(pad, member, ages_days[start:]), strain[1:])
    before = np.zeros((start + 1, _CELLS + 1))
    stress_MPa = np.vstack([before, np.cumsum(increments_MPa, axis=0)])
    strain = np.vstack([before, strain[1:]])
    return History(ages_days, stress_MPa, strain, temperature_degC, lift.thickness_m)


def imported_history(
    pad: Pad, member: Member, ages_days: Array, stress_MPa: Array, strain: Array | None
) -> History:
    """It starts from no stress when the concrete sets. Without strains, creep gives them."""
    later = ages_days > SET_DAYS
    ages_days, stress_MPa = np.append(SET_DAYS, ages_days[later]), np.append(0.0, stress_MPa[later])
    if strain is None:
        made = _compliance(pad, member, ages_days) @ np.diff(stress_MPa)
    else:
        made = strain[later]
    return History(ages_days, stress_MPa[:, None], np.append(0.0, made)[:, None])


def strains_suit_stresses(pad: Pad, member: Member, history: History) -> bool:
    """The greatest tension cannot have done far less work than it would in mature concrete."""
    peak = history.stress_MPa.argmax()
    elastic_MPa = max(history.stress_MPa.flat[peak], 0) ** 2 / (2 * modulus_MPa(pad.silent, member))
    return bool(history.work_MPa.flat[peak] >= _LEAST_WORK_SHARE * elastic_MPa)


def _compliance(pad: Pad, member: Member, ages_days: Array) -> Array:
    """The strain at each age from a unit of stress in each step, equal in both plan directions."""
    loaded_days = (ages_days[1:] + ages_days[:-1]) / 2
    durations_days = np.maximum(ages_days[1:, None] - loaded_days, 0.0)
    elastic = 1 / modulus_at_MPa(pad.silent, member, loaded_days)
    poisson = pad.constant("hydraulic.poisson", "massive" if member.is_massive else "thin")
    pad.note(
        "step.ageing_creep", CODE.extension("table B.4"), {"t_0_days": SET_DAYS}, n=len(elastic)
    )
    creep = creep_measure_1MPa(pad.tables, loaded_days, durations_days)
    return np.asarray((1 - poisson) * np.tril(elastic + creep))


def _weights() -> Array:
    """Each point's share of the thickness."""
    return np.pad(np.ones(_CELLS - 1), 1, constant_values=0.5) / _CELLS


def _temperatures(pad: Pad, member: Member, lift: Lift) -> tuple[Array, Array]:
    """Backward Euler, with the steps short while the heat comes fast."""
    conductivity, heat = (
        pad.constant("hydraulic.conductivity"),
        pad.constant("hydraulic.specific_heat"),
    )
    density = density_kg_m3(pad, member.mix)
    diffusivity = pad.number(
        thermal_diffusivity, lambda_W_mK=conductivity, c_kJ_kgK=heat, rho_kg_m3=density
    )
    cell_m, faces = lift.thickness_m / _CELLS, np.zeros((2, _CELLS + 1))
    faces[0, 0], faces[1, -1] = np.array(lift.transfer_W_m2K) * cell_m / conductivity
    differences = np.diff(np.eye(_CELLS + 1), axis=0)
    per_day = diffusivity * _SECONDS_PER_DAY / (cell_m**2 * _CELLS * _weights())
    loss = per_day[:, None] * (differences.T @ differences + np.diag(faces.sum(axis=0)))
    gain = per_day * (np.array(lift.ambient_degC) @ faces)
    pad.curve("hydraulic.hydration_heat", lift.cement, t_days=lift.days)
    ages, rows = [0.0], [np.full(_CELLS + 1, lift.placing_degC, float)]
    for step_days, until_days in _STEPS_UNTIL_DAYS:
        count = round((min(until_days, lift.days) - ages[-1]) / step_days + 0.49)
        times = ages[-1] + step_days * np.arange(max(count, 0) + 1)
        released = np.diff(pad.tables["hydraulic.hydration_heat"].at(times, lift.cement))
        advance = np.linalg.inv(np.eye(_CELLS + 1) + step_days * loss)
        for rise_degC in released * lift.cement_kg_m3 / (density * heat):
            rows.append(advance @ (rows[-1] + rise_degC + step_days * gain))
        ages += times[1:].round(6).tolist()
    typed = {
        "L_m": lift.thickness_m,
        "Cem_kg_m3": lift.cement_kg_m3,
        "T_0_degC": lift.placing_degC,
        "T_air_degC": lift.ambient_degC,
        "beta_W_m2K": lift.transfer_W_m2K,
        "R_axial": lift.axial_restraint,
        "R_bending": lift.bending_restraint,
    }
    pad.note("step.heat_conduction", CODE.extension("4.7.2"), typed, T_max_degC=float(np.max(rows)))
    return np.array(ages), np.array(rows)
