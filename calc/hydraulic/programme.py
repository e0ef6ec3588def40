"""Which checks a member gets, and on which of its rows."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cache, partial

import numpy as np
from numpy.typing import ArrayLike

from ...common.messages import Finding, info, message
from ...common.types import Array
from . import detailing, durability, special_detailing
from .cantilever import WATER_KN_M3
from .crack_formation import crack_formation, inclined_cracks
from .crack_limit import SOFTEST_MEQ_L
from .crack_width import crack_width, crack_width_by_stress
from .fatigue import FATIGUE_CYCLES, fatigue, fatigue_shear
from .inclined_moment import inclined_moment, longitudinal_shear
from .member import Member
from .normal import conduit, normal_section
from .outcome import Case, Gap, Outcome, Procedure, cases_of, needs
from .plain import plain_section
from .rows import BOTH, DESIGN, SERVICE, Mask, Rows, given
from .scope import element_class
from .shear import shear, stirrup_spacing
from .stiffness import deflection
from .stresses import principal_stresses, steel_stresses


@dataclass(frozen=True, eq=False)
class Item:
    """One check. Its cases are made only when it is run."""

    name: str
    procedure: Procedure
    cases: Callable[[], list[Case]]
    by_forces: bool = False


def with_service_rows(rows: Rows, name: str) -> tuple[Rows, list[Finding]]:
    """Where none is of the second group, the main and construction rows serve for both."""
    usual = np.isin(rows.kind, ("main", "construction"))
    if np.any(rows.group != DESIGN) or not usual.any():
        return rows, []
    said = info("default.design_rows_for_cracks", names=[name])
    return replace(rows, group=np.where(usual, BOTH, DESIGN)), [said]


def prepared(member: Member, rows: Rows, name: str) -> tuple[Member, Rows, list[Finding]]:
    """Fill in what follows from the rows, each time on the safe side, and say so."""
    rows, findings = with_service_rows(rows, name)
    if member.moment_magnifier:
        factor = np.where(rows.N_kN > 0, member.moment_magnifier, 1.0)
        rows = replace(rows, M_kNm=rows.M_kNm * factor)
        findings.append(info("default.moments_magnified", names=[name]))
    head_m, face_kPa = _head_m(member, rows), _unstated_pressure_kPa(member, rows)
    if (unstated := face_kPa > 0).any():
        rows = replace(
            rows,
            p_bottom_kPa=np.where(unstated, face_kPa, rows.p_bottom_kPa),
            p_top_kPa=np.where(unstated, face_kPa, rows.p_top_kPa),
        )
        findings.append(info("default.full_head_on_faces", names=[name]))
    alkalinity = member.exposure.alkalinity_meq_l
    leaches = bool(head_m) and alkalinity is not None and alkalinity < SOFTEST_MEQ_L
    member = replace(
        member,
        exposure=replace(member.exposure, head_m=head_m),
        cracks_forbidden=member.cracks_forbidden or leaches,
    )
    return member, rows, findings


def _head_m(member: Member, rows: Rows) -> float | None:
    """The greater of the typed head and of what the rows' pressures show."""
    pressures_kPa = np.array([rows.p_bottom_kPa, rows.p_top_kPa, rows.p_inner_kPa])
    if not given(pressures_kPa).any():
        return member.exposure.head_m
    bottom_kPa, top_kPa, inner_kPa = np.nan_to_num(pressures_kPa)
    across_kPa = float(np.maximum(np.abs(bottom_kPa - top_kPa), inner_kPa).max())
    return max(member.exposure.head_m or 0.0, across_kPa / WATER_KN_M3)


def _unstated_pressure_kPa(member: Member, rows: Rows) -> Array:
    """For a row that gives none on its faces: the typed head, or else the greatest in the other
    rows; in an unlined conduit, its own."""
    unstated = ~given(rows.p_bottom_kPa) & ~given(rows.p_top_kPa) & rows.has_forces
    typed_m = member.exposure.head_m
    head_kPa = ((_head_m(member, rows) if typed_m is None else typed_m) or 0.0) * WATER_KN_M3
    inner_kPa = rows.p_inner_kPa * (not member.section.lined)
    found_kPa = np.where(given(inner_kPa), inner_kPa, head_kPa)
    return np.where(unstated & (member.ring_radius_m is None), found_kPa, 0.0)


def programme(member: Member, rows: Rows) -> list[Item]:
    loads = _plain(member, rows) if member.plain else _reinforced(member, rows)
    return [*loads, *_in_service(member, rows), *_rules(member, rows)]


def _on(
    member: Member,
    rows: Rows,
    name: str,
    procedure: Procedure,
    chosen: ArrayLike,
    *,
    both: bool = False,
) -> Item:
    return Item(name, procedure, partial(cases_of, member, rows, chosen, both=both), by_forces=True)


def _once(member: Member, name: str, procedure: Procedure) -> Item:
    return Item(name, procedure, lambda: [Case(member)])


def _withheld(member: Member, name: str, *gaps: Gap) -> Item:
    return _once(member, name, lambda *_: Outcome(gaps=gaps))


def _plain(member: Member, rows: Rows) -> Iterator[Item]:
    on, design = partial(_on, member, rows), rows.group != SERVICE
    sheared = design & (rows.Q_kN != 0)
    yield on("plain_section", plain_section, design & ((rows.N_kN != 0) | (rows.M_kNm != 0)))
    principal = on("principal_stresses", principal_stresses, sheared | (design & rows.has_stresses))
    yield replace(principal, by_forces=bool(sheared.any()))
    yield on("longitudinal_shear", longitudinal_shear, sheared)
    if member.cycles or given(rows.asymmetry).any():
        yield _withheld(member, "fatigue", Gap(message("limit.plain_fatigue")))
    yield _once(member, "surface_mesh", detailing.surface_mesh)


def _reinforced(member: Member, rows: Rows) -> Iterator[Item]:
    on, design = partial(_on, member, rows), rows.group != SERVICE
    normal = (rows.N_kN != 0) | (rows.M_kNm != 0)
    sheared, repeated = rows.Q_kN != 0, given(rows.asymmetry)
    if member.ring_radius_m is None:
        yield on("normal_section", normal_section, design & normal, both=True)
    else:
        yield on("conduit", conduit, design & normal)
    yield on("shear", shear, design & sheared)
    yield on("stirrup_spacing", stirrup_spacing, design & sheared)
    yield on("inclined_moment", inclined_moment, design & (rows.M_kNm != 0))
    yield on("longitudinal_shear", longitudinal_shear, design & sheared)
    yield replace(
        on("principal_stresses", principal_stresses, design & rows.has_stresses), by_forces=False
    )
    stressed = given(rows.sigma_s_MPa) | given(rows.sigma_si_MPa)
    yield replace(on("steel_stresses", steel_stresses, design & stressed), by_forces=False)
    if repeated.any() and member.cycles:
        yield on("fatigue", fatigue, repeated & normal, both=True)
        yield on("fatigue_shear", fatigue_shear, repeated & sheared)
    elif repeated.any():
        yield _withheld(member, "fatigue", *needs("", member, "cycles"))
    elif (member.cycles or 0) >= FATIGUE_CYCLES:
        yield _withheld(member, "fatigue", Gap(missing=("forces.asymmetry",)))
    yield replace(on("least_steel", detailing.least_steel, design & normal), by_forces=False)
    for name in (
        "cover",
        "bar_layout",
        "side_bars",
        "transverse_bars",
        "splices",
        "opening_trim",
        "lining_area",
    ):
        yield _once(member, name, getattr(detailing, name))
    yield _once(member, "prestress_ends", special_detailing.prestress_ends)
    seismic = partial(special_detailing.seismic_detailing, shaken=bool(rows.seismic.any()))
    yield _once(member, "seismic_detailing", seismic)


def _in_service(member: Member, rows: Rows) -> Iterator[Item]:
    on, service = partial(_on, member, rows), rows.group != DESIGN
    normal, sheared = service & ((rows.N_kN != 0) | (rows.M_kNm != 0)), service & (rows.Q_kN != 0)
    uncracked = member.cracks_forbidden or (member.plain and member.tension_zone)
    name = "crack_formation" if uncracked else "crack_width"
    if (uncracked or not member.plain) and rows.has_forces.any() and not service.any():
        yield _withheld(member, name, Gap(message("limit.no_service_rows")))
    elif uncracked:
        yield on(name, crack_formation, normal, both=not member.plain)
        principal = on("inclined_cracks", inclined_cracks, sheared | (service & rows.has_stresses))
        yield replace(principal, by_forces=bool(sheared.any()))
    elif not member.plain:
        cases = cache(partial(cases_of, member, rows, normal, both=True))
        yield Item(name, partial(crack_width, in_service=cases), cases, by_forces=True)
    if not member.plain and (stretched := rows.sigma_s_MPa > 0).any():
        yield _by_steel_stress(member, rows, stretched)
    yield on("deflection", deflection, service & (rows.M_kNm != 0))


def _by_steel_stress(member: Member, rows: Rows, stretched: Mask) -> Item:
    """A typed stress does not say which face its bars are by, so both are tried. Design rows
    stand in where no service row has one."""
    service = stretched & (rows.group != DESIGN)
    chosen = service if service.any() else stretched

    def cases() -> list[Case]:
        moments_kNm = (np.full(len(rows), sign) for sign in (1.0, -1.0))
        return [c for M in moments_kNm for c in cases_of(member, replace(rows, M_kNm=M), chosen)]

    return Item("crack_width_by_stress", crack_width_by_stress, cases)


def _rules(member: Member, rows: Rows) -> Iterator[Item]:
    if rows.has_forces.any():
        yield _once(member, "element_class", element_class)
    kern_kNm = rows.N_kN * member.section.height_m / 6
    stretched = bool(np.any((rows.kind == "main") & (np.abs(rows.M_kNm) > kern_kNm)))
    yield _once(member, "frost_grade", partial(durability.frost_grade, stretched=stretched))
    yield _once(member, "water_grade", durability.water_grade)
    yield _once(member, "concrete_class", durability.concrete_class)
