"""What is required of a mast, concrete or steel, under the loads that stand on it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import partial

import numpy as np

from ...common.errors import OutOfScope
from ...common.messages import Message, message
from ...common.types import Array
from ..line.forces import Force, LimitState, resultant
from ..line.model import MastShape
from ..provenance import STN_CE_141
from ..results import Estimate
from ..units import MM_PER_M
from ..working import Draft, Sheet, formula
from . import poles
from .cases import SPECIAL, Case, Cases, deflection_m, spread, through_cantilever
from .designs import Mast, Pole, SteelMast
from .frame import FIXED, Analysis, Frame, members_of
from .members import Framed, Loaded, loaded
from .requirements import Requirement, Trial, beyond, by_norm, lacking, ruled
from .steel import grade_rule, steel_modulus_kPa, steel_weight_kN_m3
from .steel_mast import ByHand, truss_of
from .truss import Truss

PARTS = 4  # that a mast's height is divided into for its deflection (5.28)
CANTILEVER_KEY = "supports.cantilever"
_POLE_WIRE_M = 7.3  # the level of 6.14


@dataclass(frozen=True, eq=False)
class Conditions:
    """What all supports of a line share. It keeps each steel mast's frame once it is built."""

    draft: Draft
    temperature_degC: float | None
    environment: str
    _framed: dict[SteelMast, Framed] = field(default_factory=dict)

    def framed(self, mast: SteelMast) -> Framed:
        if mast not in self._framed:
            truss, moduli_kPa = truss_of(mast), (steel_modulus_kPa(self.draft, m) for m in "EG")
            springs = np.zeros((len(truss.nodes_m), 6))
            springs[: mast.legs] = FIXED
            frame = Frame(truss.nodes_m, members_of(truss.beams(*moduli_kPa)), springs)
            self._framed[mast] = Framed(truss, Analysis(frame), self.draft)
        return self._framed[mast]

    def grade_rule(self, truss: Truss) -> Trial:
        thickest_m = max(bar.profile.thickness_m for bar in truss.bars)
        table = "structures.coldest_member"
        return partial(grade_rule, table, truss.steel, thickest_m, self.temperature_degC)


@dataclass(frozen=True, eq=False)
class Duty:
    """The loads on one mast, with its own wind and weight, and the levels that matter."""

    cases: Cases
    contact_m: float
    heel_m: float | None  # None while the type of its cantilever is unknown
    tie_m: float | None = None  # None for the leg of a cross-span
    head_span: bool = False
    fixed_top: bool = False  # the post of a frame
    least_pole_kNm: float = 0.0
    earthquake: Sequence[Case] = ()  # for its foundation; the line checks the pole itself

    def on(self, mast: Mast, state: LimitState) -> list[Case]:
        """As the mast's own parts feel them. Equal cases are taken once."""
        found: dict[tuple[Force, ...], Message] = {}
        for name, forces in self.cases[state]:
            if isinstance(mast, SteelMast) and self.heel_m and self.tie_m:
                forces = tuple(through_cantilever(forces, self.heel_m, self.tie_m))
            found.setdefault(tuple(spread(forces, mast.height_m)), name)
        return [Case(name, forces) for forces, name in found.items()]


@formula(STN_CE_141.printed("1.9"), "f_u_mm")
def head_span_mast_limit(*, h_m: float) -> float:
    return 1000 * h_m / 150


def shape_of(sheet: Sheet, mast: Mast, *, along: bool = False) -> MastShape:
    """As a wind across the track sees it, or one along it. No face shields another."""
    if isinstance(mast, Pole):
        widths_m = mast.diameter_m(mast.height_m), mast.diameter_m(0)
        cx = sheet.constant("line.drag", "round_mast")
        return MastShape(mast.height_m, *widths_m, cx, poles.weight_kN(sheet, mast), mast.wall_m)
    truss, chord, wind = truss_of(mast), mast.chord, 0 if along else 1
    chord_m = chord.flange_m if along else chord.width_m
    spans_m = np.abs(np.diff(truss.nodes_m[truss.ends], axis=1)[:, 0])
    facing = spans_m[:, 1 - wind] > spans_m[:, wind]
    web = np.array([bar.role != "chord" for bar in truss.bars])
    plates = 2 if mast.legs == 2 else 1
    web_m2 = plates * truss.lengths_m[web & facing].sum() * truss.bars[-1].profile.width_m
    area_m2 = mast.legs * chord_m * mast.height_m + float(web_m2)
    base_m, top_m = (size_m + chord_m for size_m in (mast.across_m if along else mast.along_m))
    cx = sheet.constant("structures.flat_drag") * area_m2 / (mast.height_m * (base_m + top_m) / 2)
    return MastShape(mast.height_m, top_m, base_m, cx, truss.volume_m3 * steel_weight_kN_m3(sheet))


def stiffnesses_kNm2(sheet: Sheet, mast: Mast) -> list[tuple[float, float]]:
    """Of its parts from the base up, for bending across the track and along it."""
    if isinstance(mast, Pole):
        return [(EI, EI) for EI in poles.stiffnesses_kNm2(sheet, mast, PARTS)]
    inertias_m4 = (mast.inertias_m4((part + 0.5) * mast.height_m / PARTS) for part in range(PARTS))
    E_kPa = steel_modulus_kPa(sheet)
    return [(E_kPa * across, E_kPa * along) for across, along in inertias_m4]


def mast_requirements(conditions: Conditions, mast: Mast, duty: Duty) -> list[Requirement]:
    heights_m = (force.z_m for case in duty.cases["normative"] for force in case.forces)
    highest_m = max(*heights_m, duty.tie_m or 0.0)
    height = message("rule.height", actual=mast.height_m, limit=highest_m)
    tall = ruled(mast.height_m >= highest_m - 1e-6, height)
    if isinstance(mast, Pole):
        rules = [tall, *poles.pole_rules(mast, conditions.temperature_degC)]
        return [Requirement("mast_detailing", rules, every=True), *_of_pole(conditions, mast, duty)]
    grade = conditions.grade_rule(truss_of(mast))
    return [
        Requirement("mast_detailing", [tall, grade], every=True),
        *_of_steel(conditions, mast, duty),
    ]


def frame_case(framed: Framed, name: Message, forces: Sequence[Force]) -> Loaded:
    def loads() -> tuple[Array]:
        found = np.zeros((len(framed.truss.nodes_m), 6))
        framed.truss.add_loads(found, forces)
        return (found,)

    return loaded(framed.analysis, name, loads)


def _of_pole(conditions: Conditions, pole: Pole, duty: Duty) -> list[Requirement]:
    if duty.fixed_top:
        return [beyond("pole_strength", OutOfScope("structure.pole_in_frame"))]
    rating = poles.PoleClass(pole.number, pole.length_m, pole.taper_pct)
    cases = {state: duty.on(pole, state) for state in duty.cases}

    def row(name: str, state: LimitState, permanent: bool | None = None) -> list[Trial]:
        """A ring is as strong one way as another, so two moments add as vectors."""
        parts = [
            (case.forces if permanent is None else case.only(permanent=permanent), case.name)
            for case in cases[state]
            if permanent is None or case.name not in SPECIAL
        ]

        def at(level_m: float) -> Trial:
            sums = ((resultant(forces, level_m), case) for forces, case in parts)
            moments = [(math.hypot(r.M_across_kNm, r.M_along_kNm), case) for r, case in sums]
            return partial(poles.envelope, rating, name, level_m > 0, moments)

        return [at(0.0), at(duty.heel_m) if duty.heel_m else lacking(CANTILEVER_KEY)]

    def shear(name: str, state: LimitState) -> Trial:
        sums = ((resultant(case.forces), case.name) for case in duty.cases[state])
        shears = [(math.hypot(r.Q_across_kN, r.Q_along_kN), case) for r, case in sums]
        return partial(poles.shear, pole.number, name, shears)

    def special(sheet: Sheet) -> Estimate:
        allowed_kNm = poles.allowed_kNm(sheet, rating, "design", heel=False)
        return Estimate("pole_special", duty.least_pole_kNm, allowed_kNm, "kN·m")

    strength = [*row("design", "strength"), *row("normative", "normative")]
    strength += row("design_variable", "strength", False)
    strength += [shear("design", "strength"), shear("normative", "normative")]
    strength += [special] if duty.least_pole_kNm else []
    bending = [*row("variable", "deflection", False), *row("permanent", "normative", True)]
    bending += [partial(_deflection, pole, duty, case) for case in cases["deflection"]]
    crack = partial(poles.crack_width, pole, conditions.environment)
    return [
        Requirement("pole_strength", strength),
        Requirement("pole_cracking", [*row("cracking", "crack"), crack]),
        Requirement("mast_deflection", bending),
    ]


def _of_steel(conditions: Conditions, mast: SteelMast, duty: Duty) -> list[Requirement]:
    """The hand method comes first, so a search seldom solves the frame of a mast that fails."""
    hand, framed, design = ByHand(mast), conditions.framed(mast), duty.on(mast, "strength")
    solved = [frame_case(framed, *case) for case in design]
    strength = list(hand.strength(design))
    strength += [partial(framed.strength, case) for case in solved]
    if duty.heel_m is None:
        strength.append(lacking(CANTILEVER_KEY))
    stability: list[Trial] = [partial(hand.overall, case) for case in design]
    stability += [hand.chord_slenderness, partial(framed.buckling, solved)]
    if framed.truss.lacing:
        stability.append(partial(framed.slenderness, solved))
    swaying = duty.on(mast, "deflection")
    at_rest = frame_case(framed, swaying[0].name, swaying[0].only(permanent=True))
    bending: list[Trial] = [partial(_deflection, mast, duty, case) for case in swaying]
    bending += [
        partial(_frame_deflection, framed, mast, duty, frame_case(framed, *case), at_rest)
        for case in swaying
    ]
    return [
        Requirement("mast_strength", strength),
        Requirement("mast_deflection", bending),
        Requirement("mast_stability", stability),
    ]


def _level_and_limit(sheet: Sheet, mast: Mast, duty: Duty) -> tuple[float, float]:
    if duty.head_span:
        return mast.height_m, sheet.run(head_span_mast_limit, h_m=mast.height_m)
    level_m = max(duty.contact_m, _POLE_WIRE_M if isinstance(mast, Pole) else 0.0)
    return min(level_m, mast.height_m), sheet.constant("structures.deflection", "mast_mm")


def _deflection(mast: Mast, duty: Duty, case: Case, sheet: Sheet) -> Estimate:
    """What the variable loads add, on a fixed base."""
    level_m, limit_mm = _level_and_limit(sheet, mast, duty)
    EI_kNm2 = [across for across, _ in stiffnesses_kNm2(sheet, mast)]
    f_mm = MM_PER_M * abs(deflection_m(case.only(permanent=False), level_m, mast.height_m, EI_kNm2))
    given = {"h_m": mast.height_m, "z_m": level_m, "EI_kNm2": EI_kNm2}
    sheet.note("step.mast_deflection", STN_CE_141.restored("5.28"), given, f_mm=f_mm)
    return by_norm(f_mm, limit_mm, "mm", case.name)


def _frame_deflection(
    framed: Framed, mast: SteelMast, duty: Duty, case: Loaded, at_rest: Loaded, sheet: Sheet
) -> Estimate:
    level_m, limit_mm = _level_and_limit(sheet, mast, duty)
    moved_m = case.solution().displacements[:, 1] - at_rest.solution().displacements[:, 1]
    by_level_m = moved_m.reshape(-1, mast.legs).mean(axis=1)
    levels_m = framed.truss.corners_m[:, 0, 2]
    f_mm = MM_PER_M * abs(float(np.interp(level_m, levels_m, by_level_m)))
    framed.note(sheet, case.solution(), z_m=level_m, f_mm=f_mm)
    return Estimate("space_frame", f_mm, limit_mm, "mm", case.name)
