"""The requirements on stepped and split foundations."""

from collections.abc import Callable
from functools import partial

from ...common.messages import message
from ..provenance import STN_CE_141
from ..results import Estimate
from ..structures.requirements import Requirement, by_norm, need, rule
from ..working import Sheet, formula
from . import common, factors
from .designs import BaseCase, Seat, Split, SplitBlock, Stepped
from .factors import Direction, Plane, PlaneLoad
from .ground import KEY, Ground, Season, ordinary, strata
from .overturning import base_eccentricity, stepped_moment
from .solver import bands_of
from .split import (
    Block,
    slab_pressure_limit,
    split_block_weight,
    split_modes,
    stem_compression,
    stem_tension,
)
from .vertical import Plate, Rooted, slab_bearing

_STEM_SIZES = 4.5  # the depth beyond which the moment in a stem stops growing (7.88)


@formula(STN_CE_141.extension("7.142"), "k_u")
def tension_with_bending(*, N_kN: float, N_u_kN: float, M_kNm: float, M_u_kNm: float) -> float:
    return N_kN / N_u_kN + M_kNm / M_u_kNm


@formula(STN_CE_141.printed("(7.119), (7.120)"), "M_y_kNm")
def stem_moment(*, M_kNm: float, F_kN: float, y_m: float) -> float:
    return M_kNm + F_kN * y_m


def stepped(design: Stepped, depth_m: float, ground: Ground, seat: Seat) -> list[Requirement]:
    overturning = partial(_stepped_overturning, design, depth_m, ground, seat)
    heaviest = max(seat.design, key=lambda case: case.N_kN)
    rooted = partial(_rooted, design, depth_m, ground)
    stems = [partial(_stepped_stem, design, depth_m, ground, case) for case in seat.design]
    return [
        Requirement("overturning", common.seasonal(overturning, ground, seat)),
        Requirement("bearing", [partial(_stepped_bearing, design, depth_m, ground, heaviest)]),
        *common.uplift("frost_uplift", ground, rooted, N_kN=seat.weight_kN),
        Requirement("shaft", stems),
    ]


def split(design: Split, depth_m: float, ground: Ground, seat: Seat) -> list[Requirement]:
    overturning = partial(_split_overturning, design, depth_m, ground, seat)
    lifts = [
        trial
        for block in (design.field_block, design.track_block)
        for requirement in common.uplift(
            "frost_uplift",
            ground,
            partial(_rooted, block.stepped(), depth_m, ground),
            N_kN=seat.weight_kN / 2,
        )
        for trial in requirement.trials
    ]
    stems = [partial(_split_stem, design, depth_m, ground, seat, case) for case in seat.design]
    return [
        Requirement("overturning", common.seasonal(overturning, ground, seat)),
        *([Requirement("frost_uplift", lifts)] if lifts else []),
        Requirement("shaft", stems),
    ]


def _rooted(design: Stepped, depth_m: float, ground: Ground, sheet: Sheet) -> Rooted:
    """Frost grips the widest part that lies in the heaving layer."""
    frost_m, base = need(ground.frost, f"{KEY}.frost").depth_m, design.steps[-1]
    slabs = (
        s for bottom_m, s in design.slabs(depth_m) if bottom_m - s.thickness_m < frost_m * 2 / 3
    )
    weight_kN = sum(common.stepped_weights(sheet, design, depth_m, ground))
    plate = Plate(base.perimeter_m, base.thickness_m)
    return Rooted(depth_m, max(slab.perimeter_m for slab in slabs), weight_kN, plate)


def _block_capacity_kNm(
    sheet: Sheet,
    design: Stepped,
    depth_m: float,
    ground: Ground,
    season: Season,
    plane: tuple[Direction, PlaneLoad],
    weights_moment: Callable[[], float],
) -> float:
    """Where the ground heaves, the base is not counted on (7.99)."""
    direction, load = plane
    held_m = common.holding_depth_m(sheet, ground, depth_m)
    face = design.face(direction, max(held_m, depth_m - design.stem_m(depth_m)))
    widest_m = max(width_m for _, width_m in face.widths_m[:2])
    return stepped_moment(
        sheet,
        bands_of(sheet, face, strata(sheet, ground, held_m, season), ground.cover_m),
        load,
        W_kNm=0.0 if ground.frost else weights_moment(),
        heave=common.heave_in(sheet, ground, season, direction, b_m=widest_m, d_m=held_m),
        gamma_co=factors.profile(sheet, ground.slope, direction, held_m),
        gamma_cv=factors.vibration(sheet, factors.is_shaken(ground, design.across_m), "stepped"),
    )


def _stepped_overturning(
    design: Stepped,
    depth_m: float,
    ground: Ground,
    seat: Seat,
    case: BaseCase,
    season: Season,
    sheet: Sheet,
) -> Estimate:
    def weights_moment(direction: Direction) -> float:
        own_kN = sum(common.stepped_weights(sheet, design, depth_m, ground))
        a_m, b_m = design.steps[-1].sizes_m(direction)
        sigma_f_kPa = common.bearing_limit_kPa(sheet, ground, depth_m)
        base = partial(base_eccentricity, sheet, a_m=a_m, b_m=b_m, sigma_f_kPa=sigma_f_kPa)
        ends_kN = common.light_kN(sheet, seat, case, own_kN), common.heavy_kN(sheet, case, own_kN)
        return design.wedge_moment_kNm + max(0.0, min(N * base(N_kN=N) for N in ends_kN))

    capacity = partial(_block_capacity_kNm, sheet, design, depth_m, ground, season)
    planes = [
        Plane(load.acting.moment_kNm, capacity((way, load), partial(weights_moment, way)))
        for way, load in case.planes(ground.datum_m)
    ]
    return by_norm(*factors.both_planes(sheet, planes), "kN·m", common.in_season(case.name, season))


def _stepped_bearing(
    design: Stepped, depth_m: float, ground: Ground, case: BaseCase, sheet: Sheet
) -> Estimate:
    own_kN = sum(common.stepped_weights(sheet, design, depth_m, ground))
    capacity_kN = sheet.run(
        slab_bearing,
        k_g=sheet.constant("foundations.uniformity", "soil"),
        sigma_f_kPa=common.bearing_limit_kPa(sheet, ground, depth_m),
        A_f_m2=design.steps[-1].area_m2,
    )
    return by_norm(common.heavy_kN(sheet, case, own_kN), capacity_kN, "kN", case.name)


def _stepped_stem(
    design: Stepped, depth_m: float, ground: Ground, case: BaseCase, sheet: Sheet
) -> Estimate:
    """At its foot, with no help from the soil beside it."""
    capacity_kNm, y_m = common.rated(design.moment_kNm, "moment_kNm"), design.stem_m(depth_m)
    moments_kNm = [
        sheet.run(stem_moment, M_kNm=load.net.moment_kNm, F_kN=load.net.force_kN, y_m=y_m)
        for _, load in case.planes(ground.datum_m)
    ]
    return by_norm(sum(moments_kNm), capacity_kNm, "kN·m", case.name)


def _block(sheet: Sheet, block: SplitBlock, depth_m: float, ground: Ground) -> Block:
    under_kPa = common.bearing_limit_kPa(sheet, ground, depth_m)
    return Block(
        depth_m,
        block.slab.along_m,
        block.slab.across_m,
        block.across_m * block.along_m,
        *common.stepped_weights(sheet, block.stepped(), depth_m, ground),
        min(_least(sheet, "soil_bearing", ground, depth_m), under_kPa),
    )


def _least(sheet: Sheet, name: str, ground: Ground, depth_m: float) -> float:
    """The formulas know one soil, so the weakest that the blocks stand in is taken."""
    soils = [ordinary(layer) for layer in ground.down_to(depth_m)]
    return common.least_of(sheet, f"foundations.{name}", soils)


def _across_capacity_kNm(
    sheet: Sheet, design: Split, depth_m: float, ground: Ground, way: Direction, G_1_kN: float
) -> float:
    """(7.102)-(7.104). The lifted cone is weighed as soaked if the water reaches into it."""
    pair = design.field_block, design.track_block
    depth_m = max(
        common.holding_depth_m(sheet, ground, depth_m), *(b.slab.thickness_m for b in pair)
    )
    blocks = [_block(sheet, block, depth_m, ground) for block in pair]
    pulled, pushed = blocks if way == "to_track" else blocks[::-1]
    gamma_kN_m3 = need(ground.unit_weight_kN_m3, f"{KEY}.unit_weight_kN_m3")
    if need(ground.water_table_m, f"{KEY}.water_table_m") < depth_m:
        gamma_kN_m3 = sheet.constant("foundations.under_water", "soil")
    return min(
        split_modes(
            sheet,
            pulled,
            pushed,
            t_m=design.spacing_m,
            G_1_kN=G_1_kN,
            gamma_kN_m3=gamma_kN_m3,
            nu=_least(sheet, "soil_wedge", ground, depth_m),
            gamma_cv=factors.vibration(sheet, factors.is_shaken(ground, design.spacing_m)),
        )
    )


def _split_overturning(
    design: Split,
    depth_m: float,
    ground: Ground,
    seat: Seat,
    case: BaseCase,
    season: Season,
    sheet: Sheet,
) -> Estimate:
    def weights_moment(part: SplitBlock) -> float:
        block = _block(sheet, part, depth_m, ground)
        weights = {"G_2_kN": block.own_kN, "G_3_kN": block.soil_kN}
        N_kN = sheet.run(split_block_weight, G_1_kN=seat.weight_kN, **weights)
        p_kPa = sheet.run(slab_pressure_limit, sigma_f_kPa=block.sigma_f_kPa, d_m=depth_m)
        sheet.note("step.block_base", STN_CE_141.unconfirmed("(7.110), (7.112)"), {"p_kPa": p_kPa})
        e_m = base_eccentricity(sheet, a_m=block.a_m, b_m=block.s_m, N_kN=N_kN, sigma_f_kPa=p_kPa)
        return N_kN * e_m

    planes = []
    for way, load in case.planes(ground.datum_m):
        if way == "along":
            capacity_kNm = sum(
                _block_capacity_kNm(
                    sheet,
                    b.stepped(),
                    depth_m,
                    ground,
                    season,
                    (way, load),
                    partial(weights_moment, b),
                )
                for b in (design.field_block, design.track_block)
                if b.takes_moment
            )
        else:
            across = partial(_across_capacity_kNm, sheet, design, depth_m, ground, way)
            capacity_kNm = min(across(seat.weight_kN), across(case.N_kN))
        planes.append(Plane(load.acting.moment_kNm, capacity_kNm))
    worst = factors.both_planes(sheet, planes, linear=True)
    return by_norm(*worst, "kN·m", common.in_season(case.name, season))


def _split_stem(
    design: Split, depth_m: float, ground: Ground, seat: Seat, case: BaseCase, sheet: Sheet
) -> Estimate:
    """Each stem takes the whole shear, as the norm's split of it is lost."""
    blocks = design.field_block, design.track_block
    bending = sum(block.takes_moment for block in blocks)
    y_m = ground.datum_m + max(
        min(_STEM_SIZES * max(b.across_m, b.along_m), depth_m - b.slab.thickness_m) for b in blocks
    )
    N_kN = M_kNm = 0.0
    for way, load in case.planes(0.0):
        F_kN, moment_kNm = load.net
        if way != "along":
            lever = {"M_kNm": moment_kNm, "t_m": design.spacing_m}
            N_kN = max(0.0, sheet.run(stem_tension, G_1_kN=seat.weight_kN, **lever))
            sheet.run(stem_compression, G_1_kN=case.N_kN, **lever)
        elif not bending:
            return rule(False, message("foundation.no_fixity"))
        own_kNm = moment_kNm / bending if way == "along" else 0.0
        M_kNm += sheet.run(stem_moment, M_kNm=own_kNm, F_kN=F_kN, y_m=y_m)
    share = sheet.run(
        tension_with_bending,
        N_kN=N_kN,
        N_u_kN=common.rated(design.tension_kN, "tension_kN"),
        M_kNm=M_kNm,
        M_u_kNm=common.rated(design.moment_kNm, "moment_kNm"),
    )
    return by_norm(share, 1.0, "", case.name)
