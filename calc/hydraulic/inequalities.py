"""The shapes that most of the code's inequalities share."""

from dataclasses import replace
from typing import Any

from numpy.typing import ArrayLike

from ...common.types import Array
from ..provenance import SP_RK_HYDRAULIC as CODE
from ..working import Formula, formula
from .factors import Sides
from .outcome import Comparison
from .pad import Pad


@formula(CODE.printed("4.5"), "sigma_d_MPa")
def factored_stress(*, k: float, sigma_MPa: float) -> float:
    return k * abs(sigma_MPa)


@formula(CODE.printed("4.5"), "F_d_kN")
def factored_force(*, k: float, F_kN: float) -> float:
    return k * abs(F_kN)


@formula(CODE.printed("4.5"), "M_d_kNm")
def factored_moment(*, k: float, M_kNm: float) -> float:
    return k * M_kNm


@formula(CODE.printed("4.5"), "sigma_u_MPa")
def permitted_stress(*, gamma_c: float, gamma: float, R_MPa: float) -> float:
    return gamma_c * gamma * R_MPa


def cited(shared: Formula[...], number: str) -> Formula[...]:
    """A formula that the code prints several times, under the number that it has here."""
    return replace(shared, clause=replace(shared.clause, number=number))


def force_kN(pad: Pad, number: str, sides: Sides, F_kN: ArrayLike) -> Array:
    return pad.run(cited(factored_force, number), k=sides.k, F_kN=F_kN)


def stress_limit(
    pad: Pad, method: str, number: str, sides: Sides, applies: ArrayLike = True, /, **values: Any
) -> Comparison:
    """k·|σ| ≤ γc·γ·R, from `sigma_MPa`, `gamma` and `R_MPa`."""
    pad = pad.when(applies)
    demand = pad.run(cited(factored_stress, number), k=sides.k, sigma_MPa=values.pop("sigma_MPa"))
    capacity = pad.run(cited(permitted_stress, number), gamma_c=sides.gamma_c, **values)
    return Comparison(method, demand, capacity, "MPa", applies)
