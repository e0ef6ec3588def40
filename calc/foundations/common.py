"""What the requirements on several types of foundation share."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from ...common.errors import OutOfScope
from ...common.messages import Message, message
from ..provenance import STN_CE_141
from ..results import Estimate
from ..structures.requirements import Requirement, Trial, by_norm, need
from ..working import Sheet, formula
from .designs import BaseCase, Seat, Stepped
from .factors import Direction
from .ground import KEY, Ground, Season, frost_section
from .overturning import heave_on
from .pile_group import pile_pull_limit, pile_push_limit
from .solver import Heave
from .vertical import Rooted, frost_uplift

_FRESH_HEIGHT_M = 2.0


class Weights(NamedTuple):
    """Normative, and lightened below the water table where 7.7 asks for it."""

    own_kN: float
    soil_kN: float = 0.0


@formula(STN_CE_141.extension("7.7"), "N_kN")
def least_weight(*, gamma_f: float, G_mast_kN: float, G_f_kN: float, N_up_kN: float) -> float:
    return gamma_f * (G_mast_kN + G_f_kN) - N_up_kN


@formula(STN_CE_141.extension("7.7"), "N_max_kN")
def greatest_weight(*, N_mast_kN: float, gamma_f: float, G_f_kN: float) -> float:
    return N_mast_kN + gamma_f * G_f_kN


def light_kN(sheet: Sheet, seat: Seat, case: BaseCase, own_kN: float) -> float:
    return sheet.run(
        least_weight,
        gamma_f=sheet.constant("foundations.weight_factor", "light"),
        G_mast_kN=seat.weight_kN,
        G_f_kN=own_kN,
        N_up_kN=max(0.0, -case.variable.N_kN),
    )


def heavy_kN(sheet: Sheet, case: BaseCase, own_kN: float) -> float:
    gamma_f = sheet.constant("foundations.weight_factor", "heavy")
    return sheet.run(greatest_weight, N_mast_kN=case.N_kN, gamma_f=gamma_f, G_f_kN=own_kN)


def concrete_kN(sheet: Sheet, volume_m3: float) -> float:
    return volume_m3 * sheet.constant("foundations.concrete_weight")


def stepped_weights(sheet: Sheet, design: Stepped, depth_m: float, ground: Ground) -> Weights:
    """The soil counted is that within the upright sides of the lowest step."""
    water_m = need(ground.water_table_m, f"{KEY}.water_table_m")
    soil_kN_m3 = need(ground.unit_weight_kN_m3, f"{KEY}.unit_weight_kN_m3")
    lift, soaked = (sheet.constant("foundations.under_water", row) for row in ("lift", "soil"))
    own_kN, soil_kN = concrete_kN(sheet, design.across_m * design.along_m * ground.datum_m), 0.0
    for bottom_m, slab in design.slabs(depth_m):
        wet_m = min(slab.thickness_m, max(0.0, bottom_m - water_m))
        own_kN += concrete_kN(sheet, slab.area_m2 * slab.thickness_m) - lift * slab.area_m2 * wet_m
        ledge_m2 = design.steps[-1].area_m2 - slab.area_m2
        soil_kN += ledge_m2 * (soil_kN_m3 * (slab.thickness_m - wet_m) + soaked * wet_m)
    given = {"d_m": depth_m, "d_w_m": water_m, "gamma_kN_m3": soil_kN_m3}
    clause = STN_CE_141.printed("7.7")
    sheet.note("step.foundation_weights", clause, given, G_2_kN=own_kN, G_3_kN=soil_kN)
    return Weights(own_kN, soil_kN)


def bearing_limit_kPa(sheet: Sheet, ground: Ground, depth_m: float) -> float:
    return sheet.constant("foundations.soil_bearing", ground.soil_under(depth_m))


def least_of(sheet: Sheet, name: str, soils: list[str]) -> float:
    """The value of the weakest of several soils, in a table that does not list every soil."""
    table = sheet.tables[name]
    if unlisted := [soil for soil in soils if soil not in table.value]:
        raise OutOfScope("foundation.soil_not_listed", soil=unlisted[0], table=name)
    return sheet.constant(name, min(soils, key=table.entry))


def is_fresh(sheet: Sheet, ground: Ground) -> bool:
    """Whether appendix 11 asks for measures."""
    fill, slope, limits = ground.fill, ground.slope, "foundations.fresh_fill"
    if fill is None or slope is None or slope.height_m <= _FRESH_HEIGHT_M:
        return False
    young = fill.age_years < sheet.constant(limits, "settled_years")
    return young and fill.density_ratio <= sheet.constant(limits, "dense")


def holding_depth_m(sheet: Sheet, ground: Ground, depth_m: float) -> float:
    """A fresh embankment asks for more embedment than is counted on."""
    fresh = is_fresh(sheet, ground)
    return depth_m - sheet.constant("foundations.fresh_fill_embedment") if fresh else depth_m


def heave_in(
    sheet: Sheet, ground: Ground, season: Season, direction: Direction, *, b_m: float, d_m: float
) -> Heave:
    """Frost pushes sideways on a foundation that stands on a slope or within its depth of one."""
    frost, slope = ground.frost, ground.slope
    if not (frost and slope and slope.edge_m < d_m) or season == "summer" or direction == "along":
        return Heave()
    way, sign = ("against", -1) if season == "winter_against" else ("with", 1)
    sigma_kPa = sheet.constant("foundations.heave_pressure", way)
    return heave_on(sheet, frost_m=frost.depth_m, sigma_kPa=sigma_kPa, b_m=b_m, sign=sign)


def in_season(name: Message, season: Season) -> Message:
    return name if season == "thawed" else message(f"season.{season}", case=name)


def seasonal(
    trial: Callable[[BaseCase, Season, Sheet], Estimate], ground: Ground, seat: Seat
) -> list[Trial]:
    """For every design case that bends the mast."""
    cases = (case for case in seat.design if case.planes(ground.datum_m))
    return [partial(trial, case, season) for case in cases for season in ground.seasons]


def pile_friction_kPa(sheet: Sheet, ground: Ground) -> float:
    friction_kPa = need(ground.piles.friction_kPa, f"{KEY}.piles.friction_kPa")
    return friction_kPa * sheet.constant("foundations.driving_factor", ground.piles.driving)


def pile_limits_kN(
    sheet: Sheet, ground: Ground, *, P_m: float, l_m: float, A_m2: float
) -> tuple[float, float]:
    """In tension and in compression."""
    S_ut_kN = sheet.run(
        pile_pull_limit,
        P_m=P_m,
        l_m=l_m,
        alpha=sheet.constant("foundations.driving_factor", ground.piles.driving),
        tau_p_kPa=need(ground.piles.friction_kPa, f"{KEY}.piles.friction_kPa"),
    )
    toe_kPa = need(ground.piles.toe_kPa, f"{KEY}.piles.toe_kPa")
    return S_ut_kN, sheet.run(pile_push_limit, S_ut_kN=S_ut_kN, sigma_p_kPa=toe_kPa, A_p_m2=A_m2)


def uplift(
    name: str, ground: Ground, body: Callable[[Sheet], Rooted], **loads: float
) -> list[Requirement]:
    """None where the ground does not heave."""
    frost = ground.frost
    if frost is None:
        return []

    def trial(sheet: Sheet) -> Estimate:
        rooted = body(sheet)
        if rooted.driven:
            tau_t_kPa = pile_friction_kPa(sheet, ground)
        else:
            row = "thawed_sand" if frost.sandy else "thawed_clay"
            tau_t_kPa = sheet.constant("foundations.side_friction", row)
        tau_s_kPa = sheet.constant("foundations.heave_friction", frost_section(frost))
        lifting_kN, holding_kN = frost_uplift(
            sheet, frost, rooted, tau_s_kPa=tau_s_kPa, tau_t_kPa=tau_t_kPa, **loads
        )
        if lifting_kN <= 0:
            return by_norm(0.0, holding_kN - lifting_kN, "kN", message("foundation.held_by_weight"))
        return by_norm(lifting_kN, holding_kN, "kN", message("foundation.winter"))

    return [Requirement(name, [trial])]


def rated(value: float | None, key: str) -> float:
    """A figure that only the catalogue can give."""
    if value is None:
        raise OutOfScope("structure.not_rated", key=key)
    return value
