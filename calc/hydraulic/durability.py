"""The grades and class that the concrete needs, 4.2.1.1 to 4.2.1.15 and 4.3.2.5."""

from ...common.messages import message
from ..provenance import SP_RK_HYDRAULIC as CODE
from .crack_limit import SOFTEST_MEQ_L
from .member import Exposure, Member
from .outcome import Case, Comparison, Gap, Outcome, needs
from .pad import Pad, next_up

_AGGRESSION_STEPS = {None: 0, "none": 0, "moderate": 1, "strong": 2}
_MOST_ORDINARY_CYCLES = 250
_AGAINST_ABRASION = {"B": 25.0, "F": 300.0, "W": 8.0}
_LEAST_WATER_GRADE = 4.0
_RELEASE_SHARE = 0.7


def least_frost_grade(pad: Pad, exposure: Exposure, *, stretched: bool) -> float:
    """Aggressive water and tension under a main combination each move it up the series."""
    coldest_degC = exposure.coldest_month_degC or 0.0
    climate = (
        "moderate" if coldest_degC > -10 else "severe" if coldest_degC >= -20 else "very_severe"
    )
    if exposure.zone == "variable":
        grade = pad.stepped("hydraulic.frost_grade", climate, n=exposure.frost_cycles or 0.0)
    else:
        grade = pad.constant("hydraulic.zone_frost_grade", f"{exposure.zone}_{climate}")
    series = tuple(pad.tables["hydraulic.frost_series"].value)
    steps = _AGGRESSION_STEPS[exposure.aggression] + stretched
    raised = series[min(next_up(series, grade) + steps, len(series) - 1)]
    return pad.when(steps > 0).cell("hydraulic.frost_series", None, {"n": steps}, raised)


def least_water_grade(pad: Pad, member: Member) -> float:
    table, water_degC = pad.tables["hydraulic.water_grade"], member.exposure.water_degC or 0.0
    grade = table.value[next_up(table.x, water_degC)][next_up(table.y, member.gradient)]
    return pad.cell(table.name, None, {"t_degC": water_degC, "I": member.gradient}, grade)


def frost_grade(pad: Pad, case: Case, *, stretched: bool) -> Outcome:
    exposure, mix = case.member.exposure, case.member.mix
    freezes = exposure.zone not in ("dry", "submerged") and exposure.frost_cycles != 0
    if not (freezes or exposure.abrasion):
        return Outcome()
    grade, gaps = _AGAINST_ABRASION["F"] * exposure.abrasion, needs("mix", mix, "frost_grade")
    if freezes:
        cycles = ("frost_cycles",) * (exposure.zone == "variable")
        unknown = needs("exposure", exposure, "zone", "coldest_month_degC", *cycles)
        grade = (
            grade if unknown else max(grade, least_frost_grade(pad, exposure, stretched=stretched))
        )
        special = (exposure.frost_cycles or 0) > _MOST_ORDINARY_CYCLES
        gaps += [*unknown, *needs("exposure", exposure, "aggression")]
        gaps.append(Gap(message("limit.many_frost_cycles"), applies=special))
    known = bool(grade and mix.frost_grade)
    return Outcome([Comparison("frost_grade", grade, mix.frost_grade or 0.0, "", known)], gaps)


def water_grade(pad: Pad, case: Case) -> Outcome:
    member, exposure, mix = case.member, case.member.exposure, case.member.mix
    if not (exposure.head_m or exposure.marine or exposure.abrasion):
        return Outcome()
    may_crack = not (member.plain or member.cracks_forbidden)
    least = _LEAST_WATER_GRADE * (exposure.marine or (may_crack and bool(exposure.head_m)))
    least = max(least, _AGAINST_ABRASION["W"] * exposure.abrasion)
    pad.when(least > 0).note("step.least_water_grade", CODE.printed("4.2.1"), {}, W=least)
    gaps, found = needs("mix", mix, "water_grade"), []
    if exposure.head_m:
        least = max(least, least_water_grade(pad, member))
        gaps += needs("exposure", exposure, "water_degC")
        if exposure.alkalinity_meq_l is not None and exposure.alkalinity_meq_l <= SOFTEST_MEQ_L:
            most = pad.stepped("hydraulic.soft_water_ratio", H_m=exposure.head_m)
            found.append(
                Comparison(
                    "water_cement", mix.water_cement or 0.0, most, "", bool(mix.water_cement)
                )
            )
            gaps += needs("mix", mix, "water_cement")
    found.append(
        Comparison("water_grade", least, mix.water_grade or 0.0, "", bool(mix.water_grade))
    )
    return Outcome(found, gaps)


def concrete_class(pad: Pad, case: Case) -> Outcome:
    member, prestress = case.member, case.member.prestress
    rules = {
        "class_for_cover": (15.0 if member.mix.precast else 20.0) * (not member.plain),
        "class_for_duty": 15.0
        * bool(member.cycles or prestress or (member.form == "column" and not member.plain)),
        "class_for_driving": 30.0 * bool(prestress and prestress.driven),
        "class_for_abrasion": _AGAINST_ABRASION["B"] * member.exposure.abrasion,
    }
    found = [Comparison(name, B, member.concrete_class, "") for name, B in rules.items() if B]
    pad.note("step.least_class", CODE.printed("4.2.1, 4.3.2.5"), {}, B=max(rules.values()))
    if not member.mix.precast:
        return Outcome(found)
    share = member.mix.release_share
    found.append(
        Comparison("release_strength", _RELEASE_SHARE, share or 0.0, "", share is not None)
    )
    return Outcome(found, needs("mix", member.mix, "release_share"))
