"""The strength check of a diaphragm's horizontal sections, at both ends of every storey."""

import math
from dataclasses import replace

import numpy as np

from ...common.errors import OutOfScope
from ...common.messages import message
from ...common.types import Array
from .. import materials
from ..figures import Chart
from ..provenance import SERIES_1_034
from ..results import Check, Estimate
from ..units import KPA_PER_MPA
from ..working import Sheet
from .building import Diaphragm, Makeup
from .charts import interaction_chart
from .demands import Demand, worst_by_method
from .members import Member, column_bars, wall_steel_m2_per_m
from .shape import Segment
from .strength import Capacity, ResistingSection, Zone, compressed_zone_factor

_BAR_GROUP_M = 0.4  # wall bars are gathered at about this spacing
_WALL_AXIS_COVER_M = 0.05


def missing_for_strength(diaphragm: Diaphragm, makeup: Makeup) -> list[str]:
    has_columns = any(piece.shape.columns for piece in diaphragm.pieces)
    needs = {
        "reinforcement.steel": makeup.steel is None and (has_columns or not makeup.precast),
        "reinforcement.columns": makeup.column_bars is None and has_columns,
        "reinforcement.walls": makeup.wall_bars is None and not makeup.precast,
        "precast.mortar_grade": makeup.mortar_grade is None and makeup.precast,
    }
    return [key for key, needed in needs.items() if needed]


def section_strength(sheet: Sheet, check: Check, demands: list[Demand]) -> tuple[Check, Chart]:
    solved: dict[int, tuple[ResistingSection, Capacity, int]] = {}
    rows = 2 * len(demands[0].bottom)
    for member in dict.fromkeys(demand.member for demand in demands):
        numbers = [n for n, demand in enumerate(demands) if demand.member is member]
        section = resisting_section(sheet, member)
        axial_kN = np.repeat([demands[n].axial_kN for n in numbers], rows)
        capacity = section.capacity(
            axial_kN, np.vstack([_moments(demands[n]) for n in numbers])[:, :2]
        )
        solved |= {n: (section, capacity, place * rows) for place, n in enumerate(numbers)}
    ratios = [solved[n][1].utilisation[solved[n][2] :][:rows] for n in range(len(demands))]

    estimates, charted = [], []
    for number, row in worst_by_method(demands, ratios):
        demand, (section, capacity, first) = demands[number], solved[number]
        M_y_kNm, M_x_kNm, _ = _moments(demand)[row]
        forces = {"N_kN": demand.axial_kN, "M_y_kNm": M_y_kNm, "M_x_kNm": M_x_kNm}
        sheet.note(
            f"step.forces_{demand.method}", SERIES_1_034.printed("(7.26), (7.27)"), {}, **forces
        )
        section.note(sheet, capacity, first + row)
        estimates.append(_estimate(demand, section, capacity, first + row))
        charted.append((section, demand.axial_kN, _moments(demand), demand.case(row)))

    # The series has no stress from a diaphragm's own bimoment. It is not added to the result,
    # but a pass is withheld where it could use up the reserve.
    with_warping = max(
        float(np.max(ratio + _warping_ratio(demand, solved[n][0])))
        for n, (demand, ratio) in enumerate(zip(demands, ratios, strict=True))
    )
    in_doubt = max(ratio.max() for ratio in ratios) <= 1 < with_warping
    limit = message("limit.warping_stress", ratio=with_warping) if in_doubt else None
    check = replace(check, estimates=tuple(estimates), steps=sheet.steps, limit=limit)
    worst = max(range(len(estimates)), key=lambda n: estimates[n].utilisation)
    return check, interaction_chart(check.element, *charted[worst])


def resisting_section(sheet: Sheet, member: Member) -> ResistingSection:
    """Only the columns' bars cross a precast joint; a monolithic wall keeps all of its own."""
    makeup, shape = member.makeup, member.section.shape
    gamma_b2 = sheet.constant("diaphragms.concrete_duration_factor")
    strengths_kPa, zones = [], []
    bars: list[tuple[float, ...]] = []
    for column in shape.columns:
        assert makeup.steel is not None
        assert makeup.column_bars is not None
        strengths_kPa.append(
            gamma_b2 * materials.concrete_strength_kPa(sheet, makeup.column_concrete)
        )
        zones.append(Zone(column.outline, strengths_kPa[-1]))
        steel = materials.steel_strengths_kPa(
            sheet, makeup.steel, diameter_mm=makeup.column_bars.diameter_mm
        )
        bars += [(*bar, *steel) for bar in column_bars(column, makeup.column_bars)]
    pierced = {lintel.element for lintel in shape.lintels}
    for wall in shape.walls:
        if makeup.precast:
            zones.append(
                Zone(
                    wall.outline, _joint_strength_kPa(sheet, makeup, wall, wall.element in pierced)
                )
            )
        else:
            strengths_kPa.append(gamma_b2 * materials.concrete_strength_kPa(sheet, makeup.concrete))
            zones.append(Zone(wall.outline, strengths_kPa[-1]))
            bars += _wall_bars(sheet, makeup, wall)
    return ResistingSection(
        zones=zones,
        bars=np.array(bars, float).reshape(-1, 5),
        centroid_m=member.section.centroid_m,
        omega=sheet.run(compressed_zone_factor, R_b_kPa=max(strengths_kPa)) if bars else 0.0,
        sigma_scu_kPa=KPA_PER_MPA
        * sheet.constant("diaphragms.limit_bar_stress", "reduced" if gamma_b2 < 1 else "full"),
    )


def _moments(demand: Demand) -> Array:
    return np.vstack([demand.bottom, demand.top])


def _estimate(demand: Demand, section: ResistingSection, capacity: Capacity, row: int) -> Estimate:
    if capacity.utilisation[row] > capacity.axial_utilisation[row]:
        acting, resisting, unit = capacity.demand_kNm[row], capacity.capacity_kNm[row], "kN·m"
    else:
        limit_kN = section.squash[0] if demand.axial_kN >= 0 else section.pull[0]
        acting, resisting, unit = abs(demand.axial_kN), abs(limit_kN), "kN"
    return Estimate(demand.method, float(acting), float(resisting), unit, demand.case(row))


def _warping_ratio(demand: Demand, resisting: ResistingSection) -> Array:
    """The peak warping strain over the strain at the squash load."""
    section = demand.member.section
    strain = np.abs(section.curvatures(_moments(demand))[:, 2]) * np.abs(section.sectorial_m2).max()
    return np.asarray(strain * section.axial_kN / resisting.squash[0])


def _joint_strength_kPa(sheet: Sheet, makeup: Makeup, wall: Segment, pierced: bool) -> float:
    """The table has fewer classes than there are: the next lower one is taken."""
    assert makeup.mortar_grade is not None
    table = "diaphragms.joint_strength"
    lower = [c for c in sheet.tables[table].value if _grade(c) <= _grade(makeup.concrete)]
    if not lower:
        raise OutOfScope("limit.joint_concrete", concrete=makeup.concrete)
    strength_MPa = sheet.curve(table, max(lower, key=_grade), M=makeup.mortar_grade)
    kind = ("pierced_vent_block" if pierced else "vent_block") if wall.vent_block else "panel"
    return sheet.constant("diaphragms.joint_factor", kind) * strength_MPa * KPA_PER_MPA


def _grade(concrete: str) -> float:
    return float(concrete.removeprefix("B"))


def _wall_bars(sheet: Sheet, makeup: Makeup, wall: Segment) -> list[tuple[float, ...]]:
    assert makeup.steel is not None
    assert makeup.wall_bars is not None
    steel = materials.steel_strengths_kPa(
        sheet, makeup.steel, diameter_mm=makeup.wall_bars.diameter_mm
    )
    count = max(math.ceil(wall.length_m / _BAR_GROUP_M - 1e-6), 1)
    area_m2 = wall_steel_m2_per_m(makeup.wall_bars) * wall.length_m / (2 * count)
    cage = replace(wall, thickness_m=max(wall.thickness_m - 2 * _WALL_AXIS_COVER_M, 0.0))
    first, second, third, fourth = np.array(cage.outline)
    fractions = (np.arange(count)[:, None] + 0.5) / count
    places = np.vstack(
        [first + fractions * (second - first), fourth + fractions * (third - fourth)]
    )
    return [(x, y, area_m2, *steel) for x, y in places.tolist()]
