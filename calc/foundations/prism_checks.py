"""The requirements on a single prismatic or wedge foundation, under a mast or on a guy."""

import math
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from ...common.messages import Message
from ..results import Estimate
from ..structures.requirements import Requirement, by_norm, need
from ..working import Sheet
from . import common, factors
from .designs import BaseCase, Prism, Pull, Seat
from .factors import Direction, Plane, PlaneLoad
from .ground import KEY, PEATY, ROCK, WEAK, Ground, Season, ordinary, strata
from .overturning import (
    base_eccentricity,
    capacity_at_datum,
    is_slender,
    prism_moment,
    slender_eccentricity,
)
from .shaft import bedding, greatest_shaft_moment
from .solver import Action, bands_of, collapse
from .vertical import (
    Plate,
    Rooted,
    anchor_pull_out,
    buried_bearing_kN,
    driven_bearing,
    guy_force_overturning,
    guy_force_pulling_out,
)
from .weak_soil import SoftPile, soft_pile, wire_shift_mm


@dataclass(frozen=True)
class Sunk:
    """A prism at one depth in one ground."""

    prism: Prism
    depth_m: float
    ground: Ground

    @property
    def driven(self) -> bool:
        return self.prism.install != "buried"

    @property
    def shaken(self) -> bool:
        return factors.is_shaken(self.ground, self.prism.across_m)

    @property
    def weak_top_m(self) -> float | None:
        """Where a driven pile enters weak soil, if it does."""
        top_m = 0.0
        for soil, bottom_m in self.ground.layers:
            if soil == WEAK and self.driven and 0 < top_m < self.depth_m:
                return top_m
            top_m = bottom_m
        return None

    @property
    def needs_bearing(self) -> bool:
        """7.24 spares a driven one in firm soil. It is still checked if its charts are typed."""
        piles, soils = self.ground.piles, self.ground.soils_between(0.0, self.depth_m)
        typed = piles.friction_kPa is not None and piles.toe_kPa is not None
        return not self.driven or typed or WEAK in soils or PEATY in soils

    @property
    def gripped_m(self) -> float:
        """The friction and the toe resistance that are typed do not hold in weak soil."""
        return self.weak_top_m or self.depth_m

    @property
    def mean_girth_m(self) -> float:
        return self.prism.girth_m - 2 * self.prism.taper * self.depth_m

    def weight_kN(self, sheet: Sheet) -> float:
        prism = self.prism
        length_m = self.depth_m * prism.narrowing(self.depth_m / 2) + self.ground.datum_m
        slabs_m3 = sum(slab.area_m2 * slab.thickness_m for slab in (prism.plate, prism.cap) if slab)
        return common.concrete_kN(sheet, (prism.area_m2 or prism.outline_m2) * length_m + slabs_m3)

    def general_factor(self, sheet: Sheet, direction: Direction, *, sleepers: bool) -> float:
        shape = self.prism.shape
        if sleepers or (shape == "twin" and direction != "along"):
            shape = "rectangle"
        face_m, behind = self.ground.track_m - self.prism.across_m / 2, self.ground.beyond_ditch
        position = factors.track_position(direction, face_m=face_m, beyond_ditch=behind)
        return factors.general(
            sheet, shape=shape, install=self.prism.install, shaken=self.shaken, position=position
        )

    def rooted(self, sheet: Sheet) -> Rooted:
        prism, weight_kN, plate = self.prism, self.weight_kN(sheet), None
        if prism.plate:
            plate = Plate(prism.plate.perimeter_m, prism.plate.thickness_m)
            soil_m3 = (prism.plate.area_m2 - prism.outline_m2) * (self.depth_m - plate.thickness_m)
            weight_kN += soil_m3 * need(self.ground.unit_weight_kN_m3, f"{KEY}.unit_weight_kN_m3")
        return Rooted(self.gripped_m, prism.girth_m, weight_kN, plate, prism.pole, self.driven)

    def soft_pile(self, sheet: Sheet, direction: Direction, *, endless: bool = True) -> SoftPile:
        upper_m = need(self.weak_top_m, f"{KEY}.layers")
        soils = [ordinary(layer) for layer in self.ground.down_to(upper_m)]
        self.ground.require_none_of((ROCK,), self.depth_m)
        return soft_pile(
            sheet,
            upper_m=upper_m,
            b_m=self.prism.face(direction, self.depth_m).width_m(0),
            EI_kNm2=common.rated(self.prism.stiffness_kNm2, "stiffness_kNm2"),
            C_kN_m4=common.least_of(sheet, "foundations.fill_subgrade", soils),
            C_2_kN_m3=sheet.constant("foundations.weak_subgrade"),
            lower_m=math.inf if endless else self.depth_m - upper_m,
        )

    def shaft_moment_kNm(
        self, sheet: Sheet, direction: Direction, load: Action, *, anchor: bool = False
    ) -> float:
        if self.weak_top_m:
            return self.soft_pile(sheet, direction).greatest_moment_kNm(sheet, load)
        face = self.prism.face(direction, self.depth_m, anchor=anchor)
        sizes = {"d_m": self.depth_m, "b_m": face.width_m(0)}
        if not face.sleepers:
            return greatest_shaft_moment(sheet, load, **sizes)
        depths_m = np.append(np.linspace(0, self.depth_m, 81), [s.depth_m for s in face.sleepers])
        bed = bedding(sheet, load, sleepers=face.sleepers, **sizes)
        return float(np.abs(bed.moment_kNm(depths_m)).max())


def under_mast(sunk: Sunk, seat: Seat) -> list[Requirement]:
    ground = sunk.ground
    if sunk.weak_top_m:
        tilts = [
            partial(_shift, sunk, seat, case.name, direction, load, endless)
            for case in seat.normative
            for direction, load in case.planes(ground.datum_m)
            for endless in (True, False)
        ]
        trials = common.seasonal(partial(_overturning_at_best, sunk, seat), ground, seat)
        found = [Requirement("tilt", tilts), Requirement("overturning", trials)]
    else:
        trials = common.seasonal(partial(_overturning, sunk, seat), ground, seat)
        found = [Requirement("overturning", trials)]
    if sunk.needs_bearing:
        heaviest = max(seat.design, key=lambda case: case.N_kN)
        found.append(Requirement("bearing", [partial(_bearing, sunk, heaviest)]))
    found += common.uplift("frost_uplift", ground, sunk.rooted, N_kN=seat.weight_kN)
    if not sunk.prism.pole:  # whose buried part is within its typical envelope (6.10)
        found.append(Requirement("shaft", [partial(_shaft, sunk, case) for case in seat.design]))
    return found


def on_guy(sunk: Sunk, pull: Pull) -> list[Requirement]:
    lifting_kN = pull.normative_kN * math.sin(math.radians(pull.angle_deg))
    trials = [
        partial(_anchor, sunk, pull, case, season)
        for case in pull.design
        for season in sunk.ground.seasons
    ]
    return [
        Requirement("anchor", trials),
        *common.uplift("anchor_uplift", sunk.ground, sunk.rooted, T_up_kN=lifting_kN),
        Requirement("anchor_shaft", [partial(_anchor_shaft, sunk, pull)]),
    ]


def guy_capacity_kN(
    sheet: Sheet,
    *,
    N_fa_kN: float,
    F_0_kN: float,
    gamma_cl: float,
    gamma_cg: float,
    angle_deg: float,
) -> float:
    factors_ = {"gamma_cl": gamma_cl, "gamma_cg": gamma_cg}
    return min(
        sheet.run(guy_force_pulling_out, N_fa_kN=N_fa_kN, alpha_deg=angle_deg),
        sheet.run(guy_force_overturning, F_0_kN=F_0_kN, alpha_deg=angle_deg, **factors_),
    )


def _overturning(sunk: Sunk, seat: Seat, case: BaseCase, season: Season, sheet: Sheet) -> Estimate:
    ground, planes = sunk.ground, []
    depth_m = sunk.depth_m if sunk.driven else common.holding_depth_m(sheet, ground, sunk.depth_m)
    layers = strata(sheet, ground, depth_m, season)
    for direction, load in case.planes(ground.datum_m):
        face, (F_kN, M_kNm) = sunk.prism.face(direction, depth_m), load.acting
        sleepers = bool(sunk.prism.sleepers) and direction != "along"
        capacity_kNm = prism_moment(
            sheet,
            bands_of(sheet, face, layers, ground.cover_m),
            load,
            W_kNm=0.0 if ground.frost else _base_moment_kNm(sheet, sunk, seat, case, direction),
            heave=common.heave_in(
                sheet, ground, season, direction, b_m=face.width_m(0), d_m=depth_m
            ),
            gamma_co=factors.profile(sheet, ground.slope, direction, depth_m),
            gamma_cg=sunk.general_factor(sheet, direction, sleepers=sleepers),
        )
        if M_kNm > F_kN * ground.datum_m > 0:
            H_m = M_kNm / F_kN
            sheet.run(capacity_at_datum, M_f_kNm=capacity_kNm, H_m=H_m, h_datum_m=ground.datum_m)
        planes.append(Plane(M_kNm, capacity_kNm))
    return by_norm(*factors.both_planes(sheet, planes), "kN·m", common.in_season(case.name, season))


def _overturning_at_best(
    sunk: Sunk, seat: Seat, case: BaseCase, season: Season, sheet: Sheet
) -> Estimate:
    """(7.153) knows no slope and no frost. Weak soil is no better than the worst of table 7.7, so a
    pile that would overturn in that does not stand."""
    layers = (one._replace(soil=PEATY) if one.soil == WEAK else one for one in sunk.ground.layers)
    firmer = replace(sunk, ground=replace(sunk.ground, layers=tuple(layers)))
    return replace(_overturning(firmer, seat, case, season, sheet), method="weak_as_peaty")


def _base_moment_kNm(
    sheet: Sheet, sunk: Sunk, seat: Seat, case: BaseCase, direction: Direction
) -> float:
    """N e, under whichever of the least and the greatest weight gives less."""
    prism, own_kN = sunk.prism, sunk.weight_kN(sheet)
    N_kN = max(0.0, common.light_kN(sheet, seat, case, own_kN))
    sizes_m = prism.across_m * prism.narrowing(sunk.depth_m), prism.along_m
    a_m, b_m = sizes_m[::-1] if direction == "along" else sizes_m
    if prism.cap:
        a_m, b_m = prism.cap.sizes_m(direction)
    elif is_slender(a_m=a_m, depth_m=sunk.depth_m, install=prism.install):
        return N_kN * sheet.run(slender_eccentricity, a_m=a_m)
    sigma_f_kPa = common.bearing_limit_kPa(sheet, sunk.ground, 0.0 if prism.cap else sunk.depth_m)
    base = partial(base_eccentricity, sheet, a_m=a_m, b_m=b_m, cap=prism.cap is not None)
    weights_kN = N_kN, common.heavy_kN(sheet, case, own_kN)
    return min(N * base(N_kN=N, sigma_f_kPa=sigma_f_kPa) for N in weights_kN)


def _bearing(sunk: Sunk, case: BaseCase, sheet: Sheet) -> Estimate:
    prism, ground = sunk.prism, sunk.ground
    closed = prism.shape in ("ring", "box") and prism.install != "driven_open"
    toe_m2 = prism.outline_m2 if closed else prism.area_m2 or prism.outline_m2
    toe_m2 *= prism.narrowing(sunk.depth_m)
    if sunk.driven:
        below = ground.soils_between(sunk.depth_m - 1e-6, math.inf)
        A_m2 = 0.0 if sunk.weak_top_m and WEAK in below else toe_m2
        sizes = {"P_m": sunk.mean_girth_m, "l_m": sunk.gripped_m, "A_m2": A_m2}
        _, S_uc_kN = common.pile_limits_kN(sheet, ground, **sizes)
        k_g = sheet.constant("foundations.uniformity", "soil")
        capacity_kN = sheet.run(driven_bearing, k_g=k_g, S_uc_kN=S_uc_kN)
    else:
        capacity_kN = buried_bearing_kN(
            sheet,
            gamma_cv=factors.vibration(sheet, sunk.shaken),
            p_m=sunk.mean_girth_m,
            d_m=sunk.depth_m,
            sigma_f_kPa=common.bearing_limit_kPa(sheet, ground, sunk.depth_m),
            A_f_m2=prism.plate.area_m2 if prism.plate else toe_m2,
        )
    return by_norm(
        common.heavy_kN(sheet, case, sunk.weight_kN(sheet)), capacity_kN, "kN", case.name
    )


def _shaft(sunk: Sunk, case: BaseCase, sheet: Sheet) -> Estimate:
    """Two moments add as vectors in a round section, and as numbers in any other."""
    capacity_kNm = common.rated(sunk.prism.moment_kNm, "moment_kNm")
    moments_kNm = [
        sunk.shaft_moment_kNm(sheet, direction, load.net)
        for direction, load in case.planes(sunk.ground.datum_m)
        if any(load.net)
    ]
    demand_kNm = math.hypot(*moments_kNm) if sunk.prism.is_round else sum(moments_kNm)
    return by_norm(demand_kNm, capacity_kNm, "kN·m", case.name)


def _shift(
    sunk: Sunk,
    seat: Seat,
    name: Message,
    direction: Direction,
    load: PlaneLoad,
    endless: bool,
    sheet: Sheet,
) -> Estimate:
    permanent_kNm = abs(load.permanent.moment_kNm) if load.permanent in load.counted else 0.0
    shape = sunk.prism.shape
    shift_mm = wire_shift_mm(
        sheet,
        sunk.soft_pile(sheet, direction, endless=endless),
        load.acting,
        xi=permanent_kNm / load.acting.moment_kNm,
        shape="rectangle" if shape == "twin" else shape,
        direction=direction,
        H_c_m=seat.contact_m + sunk.ground.datum_m,
    )
    limit_mm = sheet.constant("foundations.wire_shift")
    return Estimate("stn_norm" if endless else "finite_pile", shift_mm, limit_mm, "mm", name)


def _anchor(
    sunk: Sunk, pull: Pull, case: tuple[Message, float, float], season: Season, sheet: Sheet
) -> Estimate:
    """A guy that slackens in this case is taken with its permanent force."""
    (name, permanent_kN, variable_kN), ground = case, sunk.ground
    force_kN = permanent_kN + max(variable_kN, 0.0)
    face = sunk.prism.face("along", sunk.depth_m, anchor=True)
    bands = bands_of(sheet, face, strata(sheet, ground, sunk.depth_m, season), ground.cover_m)
    level_kN = force_kN * math.cos(math.radians(pull.angle_deg))
    limit = collapse(sheet, bands, Action(level_kN, level_kN * pull.eye_m))
    if sunk.driven:
        friction_kPa = common.pile_friction_kPa(sheet, ground)
    else:
        friction_kPa = sheet.constant("foundations.side_friction", "buried")
    N_fa_kN = sheet.run(
        anchor_pull_out,
        k_g=sheet.constant("foundations.uniformity", "pull_out"),
        gamma_cv=factors.vibration(sheet, sunk.shaken),
        p_m=sunk.mean_girth_m,
        d_m=sunk.depth_m,
        tau_g_kPa=friction_kPa,
        G_a_kN=sunk.weight_kN(sheet),
    )
    capacity_kN = guy_capacity_kN(
        sheet,
        N_fa_kN=N_fa_kN,
        F_0_kN=limit.factor * level_kN,
        gamma_cl=sheet.run(factors.duration_factor, xi=permanent_kN / force_kN),
        gamma_cg=sunk.general_factor(sheet, "along", sleepers=bool(sunk.prism.sleepers)),
        angle_deg=pull.angle_deg,
    )
    return by_norm(force_kN, capacity_kN, "kN", common.in_season(name, season))


def _anchor_shaft(sunk: Sunk, pull: Pull, sheet: Sheet) -> Estimate:
    capacity_kNm = common.rated(sunk.prism.moment_kNm, "moment_kNm")
    name, permanent_kN, variable_kN = max(pull.design, key=lambda case: case[1] + case[2])
    level_kN = (permanent_kN + variable_kN) * math.cos(math.radians(pull.angle_deg))
    load = Action(level_kN, level_kN * pull.eye_m)
    return by_norm(
        sunk.shaft_moment_kNm(sheet, "along", load, anchor=True), capacity_kNm, "kN·m", name
    )
