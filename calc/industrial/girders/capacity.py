"""What follows from the girders' loads: the check of a typed capacity, and loads on columns."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ....common.messages import message
from ...provenance import SERIES_1_020
from ...results import Check, Estimate
from ...working import Sheet, formula
from ..catalogue import GIRDER_CAPACITY, blank
from .equivalent import Equivalent, Loaded, girder_line_load, governing_uniform_load

EXACT, CHART, PEAK, WORST = "girder_exact", "girder_chart", "girder_peak", "girder_worst"


@formula(SERIES_1_020.restored("1.1, part 01"), "R_kN")
def girder_reaction(*, q_kPa: float, b_m: float, l_m: float) -> float:
    return q_kPa * b_m * l_m / 2


@formula(SERIES_1_020.restored("1.1, part 01"), "N_kN")
def column_live_load(*, gamma_f: float, n_c: float, Sigma_R_kN: float) -> float:
    return gamma_f * n_c * Sigma_R_kN


@formula(SERIES_1_020.extension("1.1, part 01"), "p_u_kN_m")
def rated_line_load(*, q_u_kPa: float, b_m: float) -> float:
    return q_u_kPa * b_m


@dataclass(frozen=True)
class Rating:
    """The live load that a girder may take, per metre of its length or of its floor."""

    line_kN_m: float | None = None
    floor_kPa: float | None = None


def capacity_check(
    sheet: Sheet,
    element: str,
    loaded: Loaded,
    rating: Rating,
    *,
    gamma_f: float,
    by_chart: bool,
    worst: Equivalent | None,
) -> Check:
    """The true peak moment is checked too: the series looks at midspan only, and can miss it."""
    b_m, least_kPa = loaded.girder.width_m, sheet.constant("industrial.least_live_load")
    series = {CHART: loaded.chart} if by_chart else {EXACT: loaded.exact}
    demands = [
        (method, found.q_kPa, governed_by(found, least_kPa))
        for method, found in (series | ({WORST: worst} if worst else {})).items()
    ]
    demands.append((PEAK, loaded.peak_kPa, "peak"))
    capacities_kN_m = [] if rating.line_kN_m is None else [rating.line_kN_m]
    if rating.floor_kPa is not None:
        capacities_kN_m.append(sheet.run(rated_line_load, q_u_kPa=rating.floor_kPa, b_m=b_m))
    check = blank(GIRDER_CAPACITY, element)
    if not capacities_kN_m:
        return replace(check, missing=("equipment.live_capacity_kN_m",), steps=sheet.steps)
    estimates = tuple(
        Estimate(
            method,
            sheet.run(girder_line_load, gamma_f=gamma_f, q_kPa=q_kPa, b_m=b_m),
            min(capacities_kN_m),
            "kN/m",
            message(f"case.girder_{cause}"),
        )
        for method, q_kPa, cause in demands
    )
    most_kN_m = max(estimate.demand for estimate in estimates)
    failed = most_kN_m > min(capacities_kN_m)
    advice = message("industrial.girder_advice", load=most_kN_m) if failed else None
    return replace(check, estimates=estimates, steps=sheet.steps, advice=advice)


def governed_by(equivalent: Equivalent, least_kPa: float) -> str:
    moment_kPa, *shears_kPa = np.round(equivalent.effects_kPa, 6)
    if max(equivalent.effects_kPa) < least_kPa:
        return "least"
    return "moment" if moment_kPa >= max(shears_kPa) else "shear"


def without_shared(
    loaded: Loaded, equivalent: Equivalent, continues: Sequence[bool]
) -> tuple[float, ...]:
    """The three effects, with half of what lies on a column line left to the next girder."""
    area_m2 = loaded.girder.width_m * loaded.girder.span_m
    moment_kPa, *shears_kPa = equivalent.effects_kPa
    ends = zip(shears_kPa, loaded.on_ends_kN, continues, strict=True)
    return moment_kPa, *(q_kPa - shared * on_end_kN / area_m2 for q_kPa, on_end_kN, shared in ends)


def reaction_kN(effects_kPa: Sequence[float], *, least_kPa: float, b_m: float, l_m: float) -> float:
    """What a girder under its equivalent load puts on each of its columns."""
    q_M, q_Q0, q_Q1 = effects_kPa
    q_kPa = governing_uniform_load(q_M_kPa=q_M, q_Q0_kPa=q_Q0, q_Q1_kPa=q_Q1, q_min_kPa=least_kPa)
    return float(girder_reaction(q_kPa=q_kPa, b_m=b_m, l_m=l_m))
