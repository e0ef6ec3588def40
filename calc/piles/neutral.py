"""The neutral points: how deep the drag reaches (section 2, 3.4)."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ...common.messages import message
from ...common.types import Array
from ..provenance import NIIOSP_1972
from ..results import Estimate
from ..working import Sheet, formula
from .consolidation import Ground
from .pile import Pile, Programme
from .soil import Lacking, Profile

_SCANNED_DEPTHS, _SCANS = 65, 6  # each scan narrows the bracket 64 times
_CHOICE = NIIOSP_1972.extension("3.4")


@dataclass(frozen=True)
class Neutral:
    depth_m: float  # where the drag ends in the checks
    true_m: float
    overrun: Estimate | None = None  # the ground at a friction pile's toe settles too much


@formula(NIIOSP_1972.printed("2.4"), "S_built_mm")
def built_settlement(*, k_built: float, S_lim_mm: float) -> float:
    return k_built * S_lim_mm


def deepest_over(limit: float, values_at: Callable[[ArrayLike], Array], bottom_m: float) -> float:
    """The depth below which a value stays within its limit: from 0 to `bottom_m`."""
    top_m = 0.0
    for _ in range(_SCANS):
        depths_m = np.linspace(top_m, bottom_m, _SCANNED_DEPTHS)
        over = np.flatnonzero(values_at(depths_m) > limit)
        if not len(over):
            return top_m
        if over[-1] == len(depths_m) - 1:
            return bottom_m
        top_m, bottom_m = depths_m[over[-1] : over[-1] + 2].tolist()
    return round(bottom_m, 8)


def limit_mm(programme: Programme) -> float:
    if programme.limit_mm is None:
        raise Lacking("piles.settlement_limit_mm")
    return programme.limit_mm


def true_depth_m(sheet: Sheet, ground: Ground, programme: Programme, toe_m: float) -> float:
    """(5). A foundation whose rate is not known is taken to stand still."""
    depths_m = []
    for t_years, V_mm_year in programme.rates:
        depths_m.append(_by_rate(ground, t_years, V_mm_year, toe_m))
        given = {"t_years": t_years, "V_f_mm_year": V_mm_year}
        sheet.note("step.true_neutral", NIIOSP_1972.printed("(5)"), given, z_true_m=depths_m[-1])
    return max(depths_m) if depths_m else _base_m(sheet, ground, toe_m)


def before_service_m(sheet: Sheet, ground: Ground, programme: Programme, toe_m: float) -> float:
    t_years, S_mm = programme.start_years, limit_mm(programme)
    z_m = by_remainder(ground, t_years, S_mm, toe_m)
    given = {"t_1_years": t_years, "S_lim_mm": S_mm}
    sheet.note("step.neutral_before_service", NIIOSP_1972.printed("(6)"), given, z_6_m=z_m)
    return z_m


def in_service_m(sheet: Sheet, ground: Ground, programme: Programme, toe_m: float) -> float:
    t_years, built_mm = _end_years(programme), _built_mm(sheet, programme)
    z_m = by_remainder(ground, t_years, limit_mm(programme) - built_mm, toe_m)
    given = {"t_2_years": t_years, "S_lim_mm": limit_mm(programme), "S_built_mm": built_mm}
    sheet.note("step.neutral_in_service", NIIOSP_1972.printed("(7)"), given, z_7_m=z_m)
    return z_m


def approximate_m(sheet: Sheet, ground: Ground, programme: Programme, toe_m: float) -> float:
    t_years, V_mm_year = _end_years(programme), sheet.constant("piles.neutral_rate")
    z_m = _by_rate(ground, t_years, V_mm_year, toe_m)
    given = {"t_2_years": t_years, "V_lim_mm_year": V_mm_year}
    sheet.note("step.neutral_by_rate", NIIOSP_1972.restored("(8)"), given, z_8_m=z_m)
    return z_m


def by_remainder(ground: Ground, t_years: float, S_mm: float, toe_m: float) -> float:
    """Where the settlement still to come after a date is `S_mm`."""
    return deepest_over(S_mm, lambda z_m: ground.remaining_mm(z_m, t_years), toe_m)


def neutral_of(
    sheet: Sheet, profile: Profile, ground: Ground, pile: Pile, programme: Programme
) -> Neutral:
    toe_m = pile.toe_m
    if programme.rule == "bearing_layer":
        return _on_bearing_layer(sheet, profile, ground, pile)
    if pile.end_bearing:
        base_m = _base_m(sheet, ground, toe_m)
        return Neutral(base_m, base_m)
    if programme.rule == "rate":
        rules = [approximate_m]
    else:
        rules = [before_service_m, *[in_service_m] * (programme.end_years is not None)]
    conventional_m = max(rule(sheet, ground, programme, toe_m) for rule in rules)
    true_m = true_depth_m(sheet, ground, programme, toe_m)
    depth_m = min(true_m, conventional_m)
    given = {"z_true_m": true_m, "z_conv_m": conventional_m}
    sheet.note("step.design_neutral", _CHOICE, given, z_n_m=depth_m)
    overrun = _overrun(sheet, ground, programme, toe_m) if depth_m >= toe_m else None
    return Neutral(depth_m, true_m, overrun)


def _on_bearing_layer(sheet: Sheet, profile: Profile, ground: Ground, pile: Pile) -> Neutral:
    """2.6, which needs no consolidation data."""
    soft_m = (layer.bottom_m for layer in profile.layers if layer.is_compressible)
    roof_m = max((ground.base_m, *soft_m))
    z_m = min(roof_m, pile.toe_m)
    sheet.note("step.neutral_on_bearing_layer", NIIOSP_1972.printed("2.6"), {}, z_n_m=z_m)
    if roof_m >= pile.toe_m:
        raise Lacking("piles.neutral_point", remark=message("piles.no_bearing_layer"))
    return Neutral(z_m, z_m)


def _overrun(sheet: Sheet, ground: Ground, programme: Programme, toe_m: float) -> Estimate:
    case = message("case.ground_at_toe")
    if programme.rule == "rate":
        rate = float(ground.rate_mm_year(toe_m, _end_years(programme)))
        return Estimate(
            "ground_at_toe", rate, sheet.constant("piles.neutral_rate"), "mm/year", case
        )
    allowed = [(programme.start_years, limit_mm(programme))]
    if programme.end_years is not None:
        allowed.append((programme.end_years, limit_mm(programme) - _built_mm(sheet, programme)))
    estimates = (
        Estimate("ground_at_toe", float(ground.remaining_mm(toe_m, t_years)), S_mm, "mm", case)
        for t_years, S_mm in allowed
    )
    return max(estimates, key=lambda estimate: estimate.utilisation)


def _base_m(sheet: Sheet, ground: Ground, toe_m: float) -> float:
    z_m = min(ground.base_m, toe_m)
    sheet.note("step.true_neutral", NIIOSP_1972.printed("(5)"), {"V_f_mm_year": 0}, z_true_m=z_m)
    return z_m


def _by_rate(ground: Ground, t_years: float, V_mm_year: float, toe_m: float) -> float:
    bottom_m = min(toe_m, ground.base_m)
    if not V_mm_year:  # the deepest rates are below the rounding error of the series
        return bottom_m
    return deepest_over(V_mm_year, lambda z_m: ground.rate_mm_year(z_m, t_years), bottom_m)


def _end_years(programme: Programme) -> float:
    if programme.end_years is None:
        raise Lacking("piles.end_years")
    return programme.end_years


def _built_mm(sheet: Sheet, programme: Programme) -> float:
    if programme.built_mm is not None:
        return programme.built_mm
    share = sheet.constant("piles.built_share")
    return sheet.run(built_settlement, k_built=share, S_lim_mm=limit_mm(programme))
