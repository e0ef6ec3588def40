"""The strength check of a diaphragm's horizontal sections, at both ends of every storey."""

import math
from dataclasses import replace
from itertools import chain, repeat

import numpy as np
from numpy.typing import NDArray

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

_NEAR = 0.9  # of the worst utilisation: room for a contour that is not quite convex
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
    sections = {m: resisting_section(sheet, m) for m in dict.fromkeys(d.member for d in demands)}
    warping = np.array([_warping_ratio(d, sections[d.member]) for d in demands])
    ratios, solved = _utilisations(demands, sections, warping)

    estimates, charted = [], []
    for number, row in worst_by_method(demands, list(ratios)):
        demand, (capacity, place) = demands[number], solved[number, row]
        section = sections[demand.member]
        M_y_kNm, M_x_kNm, _ = _moments(demand)[row]
        forces = {"N_kN": demand.axial_kN, "M_y_kNm": M_y_kNm, "M_x_kNm": M_x_kNm}
        sheet.note(
            f"step.forces_{demand.method}", SERIES_1_034.printed("(7.26), (7.27)"), {}, **forces
        )
        section.note(sheet, capacity, place)
        acting, resisting, unit = _figures(demand, section, capacity, place)
        estimates.append(Estimate(demand.method, acting, resisting, unit, demand.case(row)))
        charted.append((section, demand.axial_kN, _moments(demand), demand.case(row)))

    # The series has no stress from a diaphragm's own bimoment. It is not added to the result,
    # but a pass is withheld where it could use up the reserve.
    with_warping = float((ratios + warping).max())
    in_doubt = ratios.max() <= 1 < with_warping
    limit = message("limit.warping_stress", ratio=with_warping) if in_doubt else None
    check = replace(check, estimates=tuple(estimates), steps=sheet.steps, limit=limit)
    worst = max(range(len(estimates)), key=lambda n: estimates[n].utilisation)
    return check, interaction_chart(check.element, *charted[worst])


def _utilisations(
    demands: list[Demand], sections: dict[Member, ResistingSection], warping: Array
) -> tuple[Array, dict[tuple[int, int], tuple[Capacity, int]]]:
    """By demand and row. Rows that may govern are solved; the others keep an upper bound."""
    moments_kNm = np.array([_moments(demand)[:, :2] for demand in demands])
    axial_kN = np.broadcast_to([[demand.axial_kN] for demand in demands], warping.shape)
    rows_of = {m: np.array([[d.member is m] for d in demands]) for m in sections}
    ratios, exact = np.empty(warping.shape), np.zeros(warping.shape, bool)
    for member, section in sections.items():
        own = np.nonzero(rows_of[member] & ~exact)
        ratios[own] = section.utilisation_bound(axial_kN[own], moments_kNm[own])
    methods = np.array([[demand.method] for demand in demands])
    solved: dict[tuple[int, int], tuple[Capacity, int]] = {}
    # The first round guesses how loose the bounds are, and further rounds make sure.
    for near in chain([_NEAR**2], repeat(_NEAR)):
        wanted = _near_top(ratios + warping, near)
        for method in np.unique(methods):
            wanted |= _near_top(np.where(methods == method, ratios, -1.0), near)
        if not (wanted := wanted & ~exact).any():
            break
        for member, section in sections.items():
            if (own := np.nonzero(wanted & rows_of[member]))[0].size:
                capacity = section.capacity(axial_kN[own], moments_kNm[own])
                ratios[own], exact[own] = capacity.utilisation, True
                places = enumerate(zip(own[0].tolist(), own[1].tolist(), strict=True))
                solved |= {row: (capacity, place) for place, row in places}
    return ratios, solved


def _near_top(ratios: Array, near: float) -> NDArray[np.bool_]:
    return np.asarray(ratios >= near * ratios.max(where=np.isfinite(ratios), initial=0.0))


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


def _figures(
    demand: Demand, section: ResistingSection, capacity: Capacity, row: int
) -> tuple[float, float, str]:
    if capacity.utilisation[row] > capacity.axial_utilisation[row]:
        acting, resisting, unit = capacity.demand_kNm[row], capacity.capacity_kNm[row], "kN·m"
    else:
        limit_kN = section.squash[0] if demand.axial_kN >= 0 else section.pull[0]
        acting, resisting, unit = abs(demand.axial_kN), abs(limit_kN), "kN"
    return float(acting), float(resisting), unit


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
