"""Every check of one member under its rows of forces."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np

from ...common.messages import Finding, info, message, warning
from ..results import Check, Status, withheld
from ..tables import Tables
from ..working import Working
from .catalogue import CLAUSES, PREFIX
from .detailing import cover_mm
from .member import Member
from .outcome import Gap, Judged, judge, outcome_of
from .pad import Pad, recording
from .programme import prepared, programme
from .rows import DESIGN, SERVICE, Rows
from .scope import axial_gaps, cycle_gaps, force_gaps, material_gaps, member_gaps
from .stiffness import deflection

STRENGTH_CHECKS = ("plain_section", "normal_section", "conduit")
_FIRST_GROUP = (*STRENGTH_CHECKS, "shear", "principal_stresses", "steel_stresses")
_WIDEST_JOINT_SPACING_M = 30.0


@dataclass(frozen=True, eq=False)
class Assessment:
    """A check's `missing` keys are relative to the section's table."""

    member: Member
    rows: Rows
    checks: list[Check]
    findings: list[Finding]
    judged: Mapping[str, Judged]
    stiffness_kNm2: tuple[float, float] | None = None  # short-term and long-term

    @property
    def strength(self) -> Judged | None:
        return next((self.judged[name] for name in STRENGTH_CHECKS if name in self.judged), None)


def unchecked(member: Member | None, element: str, *gaps: Gap) -> Check:
    """The one check that stands for all when none can be made."""
    name = "normal_section"
    if member is not None:
        name = "plain_section" if member.plain else "conduit" if member.ring_radius_m else name
    return _with_gaps(Check(PREFIX + name, element, CLAUSES[name]), list(gaps))


def assess(
    member: Member, rows: Rows, tables: Tables, element: str, basis: tuple[Working, ...] = ()
) -> Assessment:
    member, rows, findings = prepared(member, rows, element)
    if blocking := list(material_gaps(member, tables)):
        return Assessment(member, rows, [unchecked(member, element, *blocking)], findings, {})
    pad, design = Pad(tables), rows.take(rows.group != SERVICE)
    shared, axial = list(force_gaps(pad, member, rows)), list(axial_gaps(pad, member, design))
    if member.exposure.seismic_intensity and not design.seismic.any():
        axial.append(Gap(message("limit.no_earthquake_rows")))
    judged, checks = {}, []
    stiffness_kNm2, stiffness = _stiffness(member, rows, tables, element)
    for item in programme(member, rows):
        if found := judge(item.name, item.procedure, item.cases(), tables, element):
            gaps = shared * item.by_forces + axial * (item.name in STRENGTH_CHECKS)
            gaps += [] if found.check.rule else member_gaps(member)
            rests_on = basis * item.by_forces + stiffness * item.name.startswith("crack_")
            judged[item.name] = found
            checks.append(_with_gaps(replace(found.check, basis=rests_on), gaps))
    checks = _with_cycle_gaps(checks, list(cycle_gaps(rows)), element)
    strength = [check for check in checks if check.id.removeprefix(PREFIX) in _FIRST_GROUP]
    if not strength:
        checks.insert(0, unchecked(member, element, Gap(missing=("forces",))))
    elif all(check.status is Status.PASS for check in strength):
        gaps = list(_overload_gaps(pad, member, rows))
        checks = [_with_gaps(check, gaps) if check in strength else check for check in checks]
    findings += _cautions(pad, member, judged, element)
    return Assessment(member, rows, checks, findings, judged, stiffness_kNm2)


def _with_gaps(check: Check, gaps: list[Gap]) -> Check:
    limit = next((gap.limit for gap in gaps if gap.limit), None)
    return withheld([check], missing=[key for gap in gaps for key in gap.missing], limit=limit)[0]


def _with_cycle_gaps(checks: list[Check], gaps: list[Gap], element: str) -> list[Check]:
    fatigue = Check(PREFIX + "fatigue", element, CLAUSES["fatigue"])
    unlisted = [fatigue] if gaps and all(check.id != fatigue.id for check in checks) else []
    return [_with_gaps(c, gaps) if c.id.startswith(fatigue.id) else c for c in checks + unlisted]


def _overload_gaps(pad: Pad, member: Member, rows: Rows) -> Iterator[Gap]:
    """A service row beyond the section's strength shows that the design rows leave it out."""
    service = rows.take(rows.group == SERVICE)
    as_design = replace(service, group=np.full(len(service), DESIGN))
    for item in programme(member, as_design):
        for case in item.cases() if item.name in _FIRST_GROUP else ():
            utilisation = outcome_of(item.procedure, pad, case).utilisation
            if utilisation.max() > 1:
                name = case.rows.name[utilisation.argmax()]
                yield Gap(message("limit.service_over_strength", name=name))


def _stiffness(
    member: Member, rows: Rows, tables: Tables, element: str
) -> tuple[tuple[float, float] | None, tuple[Working, ...]]:
    """Under the greatest service moment."""
    (item,) = (item for item in programme(member, rows) if item.name == "deflection")
    case = max(item.cases(), key=lambda case: case.rows.M_kNm.max(), default=None)
    if case is None:
        return None, ()
    pad, sheet = recording(tables)
    worst = replace(
        case.row(int(case.rows.M_kNm.argmax())),
        member=replace(case.member, deflection_limit_mm=None),
    )
    if not (figures := outcome_of(deflection, pad, worst).figures):
        return None, ()
    working = Working(f"{element}.stiffness", "working.section_stiffness", element, sheet.steps)
    return (figures["B_k_kNm2"].item(), figures["B_kNm2"].item()), (working,)


def _greatest(judged: Judged | None, figure: str) -> float:
    outcomes = judged.outcomes if judged else ()
    return max((float(np.max(o.figures.get(figure, 0.0))) for _, o in outcomes), default=0.0)


def _cautions(
    pad: Pad, member: Member, judged: Mapping[str, Judged], element: str
) -> Iterator[Finding]:
    section, depths = member.section, "hydraulic.limit_depth"
    if member.steel in pad.tables[depths].value:
        xi_R = pad.stepped(depths, member.steel, B=member.concrete_class)
        if _greatest(judged.get("shear"), "xi") > xi_R:
            yield warning("caution.deep_zone_in_shear", names=[element])
    if _greatest(judged.get("principal_stresses"), "floored"):
        yield warning("caution.concrete_factor_floor", names=[element])
    if (member.joints.permanent_spacing_m or 0) > _WIDEST_JOINT_SPACING_M:
        yield warning("caution.permanent_joints", names=[element])
    thin = (
        cover_mm(section, b, sides=not member.is_strip) < 2 * b.diameter_mm - 0.05
        for b in section.bars
    )
    if member.least_size_m > 1.0 and any(thin):
        yield info("caution.cover_two_diameters", names=[element])
    one_way = member.is_strip and member.support != "two_way" and member.ring_radius_m is None
    if (bars := member.distribution) and one_way and not member.plain:
        main_mm2_m = (
            max(section.tension.area_mm2, section.compression.area_mm2) / section.profile.web_m
        )
        if bars.area_mm2 / bars.legs * 1000 / bars.spacing_mm > 0.1 * main_mm2_m:
            yield info("caution.distribution_share", names=[element])
