"""Warnings where a building strains the method's assumptions. The thresholds are judgement."""

import math
from collections.abc import Callable, Iterator

import numpy as np

from ...common.messages import Finding, info, warning
from ..plane import region
from ..working import Sheet
from .analysis import STOREY_MODEL, Analysis, Response
from .demands import Demand
from .footings import kern_ratio
from .frame import Floor
from .members import Member

_FEWEST_STOREYS = 4
_LEAST_SLENDERNESS = 3.0
_LONGEST_FLOOR = 6.0  # length over breadth
_EMPTIEST_FLOOR = 0.6  # area over that of its convex outline
_RACKING_FROM_M = 40.0
_FOOTING_OFFSET_M = 0.1


def structure_cautions(analysis: Analysis) -> Iterator[Finding]:
    frame = analysis.frame
    if analysis.hand_limit:
        yield info("caution.no_hand_method", reason=analysis.hand_limit)
    margin = Sheet(analysis.tables).constant("diaphragms.stability_margin")
    reserve = min(analysis.critical_kN.values()) / analysis.long_term_weight_kN
    if 1 < reserve < margin:
        yield warning("caution.small_margin", reserve=reserve, margin=margin)
    if len(frame.floors) < _FEWEST_STOREYS:
        yield warning("caution.few_storeys", least=_FEWEST_STOREYS)
    if frame.height_m - analysis.building.ground_m > _RACKING_FROM_M:
        yield warning("caution.racking")
    if any(map(_floor_may_bend, frame.floors)):
        yield warning("caution.flexible_floor")
    tests: dict[str, Callable[[Member], bool]] = {
        "caution.squat": lambda m: m.height_m < _LEAST_SLENDERNESS * m.section.shape.size_m.max(),
        "caution.shear_lag": _has_wide_flange,
        "caution.weak_lintels": lambda m: m.design.rho > 1,
        "caution.lintels_unchecked": lambda m: bool(m.section.shape.lintels),
    }
    for key, test in tests.items():
        members = analysis.structure.members
        names = [
            name for name, parts in frame.diaphragms.items() if any(test(members[p]) for p in parts)
        ]
        if names:
            yield warning(key, names=names)


def force_cautions(
    analysis: Analysis, response: Response, demands: dict[str, list[Demand]]
) -> Iterator[Finding]:
    cracked = [name for name, found in demands.items() if any(map(_in_tension, found))]
    if cracked:
        yield warning("caution.tension", names=cracked)
    building = analysis.building
    lifting, off_centre = [], []
    for number, footing in enumerate(building.footings):
        names = [d.id for d in building.diaphragms if d.footing == number]
        if len(names) > 1 or len(footing.pads) != 1:
            continue  # a raft also carries columns, whose share is not known here
        (pad,) = footing.pads
        for combination in response.combinations:
            at_base = [
                d
                for d in demands[names[0]]
                if (d.method, d.combination) == (STOREY_MODEL, combination.name)
                and analysis.frame.parts[d.part].storey == 0
            ]
            N_kN = sum(d.axial_kN for d in at_base)
            offset_kNm = np.sum(
                [d.axial_kN * (d.member.section.centroid_m - pad.centre_m) for d in at_base], axis=0
            )
            moments_kNm = np.sum([d.bottom[:, :2] for d in at_base], axis=0) + offset_kNm
            if any(kern_ratio(pad, N_kN=N_kN, moment_kNm=moment) > 1 for moment in moments_kNm):
                lifting += names
            if np.linalg.norm(offset_kNm) > _FOOTING_OFFSET_M * abs(N_kN):
                off_centre += names
    if lifting:
        yield warning("caution.footing_uplift", names=list(dict.fromkeys(lifting)))
    if off_centre:
        yield warning("caution.footing_offset", names=list(dict.fromkeys(off_centre)))


def _floor_may_bend(floor: Floor) -> bool:
    least, greatest = np.linalg.eigvalsh(floor.plan.inertia_m4)
    hull_m2 = region([floor.corners_m.tolist()]).area_m2
    long = math.sqrt(greatest / least) > _LONGEST_FLOOR
    return long or floor.plan.area_m2 < _EMPTIEST_FLOOR * hull_m2


def _has_wide_flange(member: Member) -> bool:
    """Shear lag: a wall that reaches more than H/6 from the wall that it is a flange to."""
    shape = member.section.shape
    return bool(shape.size_m.min() > member.height_m / 6) and any(
        wall.length_m > member.height_m / 6
        and abs(math.sin(wall.angle_rad - shape.angle_rad)) > 0.5
        for wall in shape.walls
    )


def _in_tension(demand: Demand) -> bool:
    section = demand.member.section
    strains = section.curvatures(demand.bottom) @ section.fields.T
    return bool(strains.min() + demand.axial_kN / section.axial_kN < 0)
