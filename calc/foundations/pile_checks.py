"""The requirements on a group of piles."""

from dataclasses import dataclass
from functools import partial

from ..materials import concrete_modulus_kPa
from ..results import Estimate
from ..structures.requirements import Requirement, by_norm, need
from ..working import Sheet
from . import common, factors
from .block_checks import tension_with_bending
from .designs import BaseCase, PileGroup, Seat
from .factors import Direction, Plane, PlaneLoad
from .ground import KEY, ROCK, WEAK, Ground, Season, frost_section, heaving_depth, strata
from .overturning import prism_moment
from .pile_group import (
    Pile,
    PileForces,
    compression_mode,
    pile_forces,
    pile_group_bearing,
    tension_mode,
)
from .shaft import greatest_shaft_moment
from .solver import Action, Face, bands_of
from .vertical import Rooted

_SHORT_SIZES, _BENDING_SIZES = 8.0, 15.0  # of a pile's length, 7.73 and 7.78


@dataclass(frozen=True)
class Driven:
    """A group at one depth in one ground."""

    group: PileGroup
    depth_m: float
    ground: Ground

    @property
    def count(self) -> int:
        return self.group.rows_across * self.group.rows_along

    @property
    def free_m(self) -> float:
        """From the ground up to the cap; negative if the cap is buried."""
        return self.ground.datum_m - self.group.cap.thickness_m

    @property
    def length_m(self) -> float:
        return self.depth_m + min(self.free_m, 0.0)

    @property
    def head(self) -> str:
        fixed = "fixed_raised" if self.free_m >= 0 else "fixed_buried"
        return "bolted" if self.group.head == "bolted" else fixed

    def weight_kN(self, sheet: Sheet) -> float:
        cap, piles_m2 = self.group.cap, self.count * self.group.pile_m**2
        piles_m3 = piles_m2 * (self.depth_m + self.free_m)
        return common.concrete_kN(sheet, cap.area_m2 * cap.thickness_m + piles_m3)

    def limits_kN(self, sheet: Sheet) -> tuple[float, float]:
        """Frozen soil gives no friction, and its heave pulls on a tension pile (7.79)."""
        size_m, frost = self.group.pile_m, self.ground.frost
        self.ground.require_none_of((ROCK, WEAK), self.depth_m)
        held_m = max(0.0, min(self.length_m, self.depth_m - (frost.depth_m if frost else 0.0)))
        S_ut_kN, S_uc_kN = common.pile_limits_kN(
            sheet, self.ground, P_m=4 * size_m, l_m=held_m, A_m2=size_m**2
        )
        if frost:
            tau_s_kPa = sheet.constant("foundations.heave_friction", frost_section(frost))
            tau_s_kPa *= sheet.constant("foundations.anti_heave") if frost.anti_heave else 1.0
            tau_s_kPa *= sheet.constant("foundations.heave_load_factor", "prismatic")
            S_ut_kN -= tau_s_kPa * 4 * size_m * sheet.run(heaving_depth, h_f_m=frost.depth_m)
        return S_ut_kN, S_uc_kN

    def forces(self, sheet: Sheet, way: Direction, load: Action, N_kN: float) -> PileForces:
        size_m, soil = self.group.pile_m, self.ground.piles
        E_kPa = concrete_modulus_kPa(sheet, self.group.concrete)
        pile = Pile(
            E_kPa * size_m**2,
            E_kPa * size_m**4 / 12,
            size_m,
            max(self.free_m, 0.0),
            need(soil.tension_stiffness_kN_m, f"{KEY}.piles.tension_stiffness_kN_m"),
            need(soil.compression_stiffness_kN_m, f"{KEY}.piles.compression_stiffness_kN_m"),
        )
        return pile_forces(sheet, self.group.places_m(way), pile, load, N_kN)

    def at_ground(self, head: Action) -> Action:
        """The magnitudes in a pile where it enters the soil."""
        force_kN, moment_kNm = map(abs, head)
        return Action(force_kN, moment_kNm + force_kN * max(self.free_m, 0.0))


def pile_group(driven: Driven, seat: Seat) -> list[Requirement]:
    bent = [case for case in seat.design if case.planes(driven.group.cap.thickness_m)]
    trials = [
        partial(_group_moment, driven, seat, case, pulled)
        for case in bent
        for pulled in (True, False)
    ]
    short = []
    if driven.length_m < _SHORT_SIZES * driven.group.pile_m:
        short = common.seasonal(partial(_short_pile, driven, seat), driven.ground, seat)
    heaviest = max(seat.design, key=lambda case: case.N_kN)
    share_kN = seat.weight_kN / driven.count
    return [
        Requirement("overturning", [*trials, *short]),
        Requirement("bearing", [partial(_bearing, driven, heaviest)]),
        *common.uplift("frost_uplift", driven.ground, partial(_rooted, driven), N_kN=share_kN),
        Requirement("shaft", [partial(_shaft, driven, seat, case) for case in bent]),
    ]


def _rooted(driven: Driven, sheet: Sheet) -> Rooted:
    weight_kN = driven.weight_kN(sheet) / driven.count
    return Rooted(driven.depth_m, 4 * driven.group.pile_m, weight_kN, driven=True)


def _group_moment(
    driven: Driven, seat: Seat, case: BaseCase, pulled: bool, sheet: Sheet
) -> Estimate:
    group, own_kN = driven.group, driven.weight_kN(sheet)
    S_ut_kN, S_uc_kN = driven.limits_kN(sheet)
    if pulled:
        gamma_cv = factors.vibration(sheet, factors.is_shaken(driven.ground, group.cap.across_m))
        N_kN = common.light_kN(sheet, seat, case, own_kN)
        mode = partial(tension_mode, S_ut_kN=S_ut_kN, N_kN=N_kN, gamma_cv=gamma_cv)
    else:
        mode = partial(compression_mode, S_uc_kN=S_uc_kN, N_kN=common.heavy_kN(sheet, case, own_kN))
    planes = [
        Plane(load.net.moment_kNm, mode(sheet, group.places_m(way), head=driven.head))
        for way, load in case.planes(group.cap.thickness_m)
    ]
    method = "tension_pile" if pulled else "compression_pile"
    return Estimate(method, *factors.both_planes(sheet, planes, linear=True), "kN·m", case.name)


def _short_pile(
    driven: Driven, seat: Seat, case: BaseCase, season: Season, sheet: Sheet
) -> Estimate:
    """One pile as a single foundation, with no weight on it (7.73)."""
    ground, size_m, length_m = driven.ground, driven.group.pile_m, driven.length_m
    N_kN = common.light_kN(sheet, seat, case, driven.weight_kN(sheet))
    layers = strata(sheet, ground, driven.depth_m, season)
    bands = bands_of(sheet, Face(((length_m, size_m),)), layers, ground.cover_m)
    shaken, planes = factors.is_shaken(ground, driven.group.cap.across_m), []
    for way, load in case.planes(driven.group.cap.thickness_m):
        whole = driven.at_ground(driven.forces(sheet, way, load.acting, N_kN).head)
        share = abs(load.permanent.moment_kNm) / sum(abs(part.moment_kNm) for part in load)
        parts = PlaneLoad(*(Action(k * whole[0], k * whole[1]) for k in (share, 1 - share)))
        capacity_kNm = prism_moment(
            sheet,
            bands,
            parts,
            W_kNm=0.0,
            heave=common.heave_in(sheet, ground, season, way, b_m=size_m, d_m=length_m),
            gamma_co=factors.profile(sheet, ground.slope, way, length_m),
            gamma_cg=factors.general(
                sheet, shape="rectangle", install="driven_closed", shaken=shaken, position="free"
            ),
        )
        planes.append(Plane(parts.acting.moment_kNm, capacity_kNm))
    name = common.in_season(case.name, season)
    return Estimate("short_pile", *factors.both_planes(sheet, planes), "kN·m", name)


def _bearing(driven: Driven, case: BaseCase, sheet: Sheet) -> Estimate:
    capacity_kN = sheet.run(
        pile_group_bearing,
        k_c=sheet.constant("foundations.uniformity", "compression_pile"),
        S_uc_kN=driven.limits_kN(sheet)[1],
        n=driven.count,
    )
    demand_kN = common.heavy_kN(sheet, case, driven.weight_kN(sheet))
    return by_norm(demand_kN, capacity_kN, "kN", case.name)


def _shaft(driven: Driven, seat: Seat, case: BaseCase, sheet: Sheet) -> Estimate:
    """The corner pile, with its greatest tension and its greatest moment taken together."""
    group, N_kN = driven.group, common.light_kN(sheet, seat, case, driven.weight_kN(sheet))
    d_m, even_kN = min(driven.length_m, _BENDING_SIZES * group.pile_m), N_kN / driven.count
    least_kN, M_kNm = even_kN, 0.0
    for way, load in case.planes(group.cap.thickness_m):
        axial_kN, head = driven.forces(sheet, way, load.net, N_kN)
        least_kN += float(axial_kN.min()) - even_kN
        if any(head):
            M_kNm += greatest_shaft_moment(sheet, driven.at_ground(head), d_m=d_m, b_m=group.pile_m)
    share = sheet.run(
        tension_with_bending,
        N_kN=max(0.0, -least_kN),
        N_u_kN=common.rated(group.tension_kN, "tension_kN"),
        M_kNm=M_kNm,
        M_u_kNm=common.rated(group.moment_kNm, "moment_kNm"),
    )
    return by_norm(share, 1.0, "", case.name)
