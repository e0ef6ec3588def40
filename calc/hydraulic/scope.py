"""What the design by forces covers: the element's class, 4.4.1, and the code's other limits."""

from collections.abc import Iterator

import numpy as np

from ...common.errors import OutOfScope
from ...common.messages import message
from ..tables import Tables
from .materials import require_known_classes
from .member import Member
from .outcome import Case, Comparison, Gap, Outcome, needs
from .pad import Pad
from .plain import slenderness_of
from .rows import Rows, given


def design_method(pad: Pad, row: str, ratio: float) -> str:
    """Table 19: by "force", by "stress", or "both"."""
    deepest, usual = pad.tables["hydraulic.element_class"].entry(row)
    pad.cell("hydraulic.element_class", row, {"lam": ratio}, deepest)
    return "force" if ratio >= usual - 1e-9 else "both" if ratio >= deepest - 1e-9 else "stress"


def proportion_of(member: Member) -> tuple[str, float] | None:
    """The row of table 19 and the ratio to enter it with; None without a span."""
    height_m = member.section.height_m
    if member.ring_radius_m is not None:
        return "ring", member.ring_radius_m / height_m + 0.5
    length_m = member.span_m or (member.effective_length_m if member.form == "column" else None)
    if length_m is None:
        return None
    return "cantilever" if member.support == "cantilever" else "beam", length_m / height_m


def element_class(pad: Pad, case: Case) -> Outcome:
    """A member too deep for the design by forces does not fail: it needs a field of stresses."""
    if (proportion := proportion_of(case.member)) is None:
        return Outcome(gaps=needs("", case.member, "span_m"))
    row, ratio = proportion
    deepest = pad.tables["hydraulic.element_class"].entry(row)[0]
    if design_method(pad, row, ratio) == "stress":
        key = "limit.thick_ring" if row == "ring" else "limit.design_by_stresses"
        return Outcome(gaps=[Gap(message(key, ratio=ratio, least=float(deepest)))])
    return Outcome([Comparison("proportion", deepest, ratio, "")])


def material_gaps(member: Member, tables: Tables) -> Iterator[Gap]:
    """What keeps any check from being made."""
    try:
        require_known_classes(tables, member)
    except OutOfScope as unknown:
        yield Gap(unknown.message)
    section = member.section
    if (section.bottom_plate_m or section.top_plate_m) and member.lining_strength_MPa is None:
        yield Gap(missing=("lining_strength_MPa",))
    if not member.plain and not section.steel:
        yield Gap(missing=("hoops",) if member.ring_radius_m else ("bars", "plain"))


def member_gaps(member: Member) -> Iterator[Gap]:
    """What keeps every limit state from passing, by forces or by stresses."""
    if member.prestress:
        yield Gap(message("limit.prestressed_section"))
    if member.mix.lightweight:
        yield Gap(message("limit.lightweight_concrete"))


def force_gaps(pad: Pad, member: Member, rows: Rows) -> Iterator[Gap]:
    """What keeps every check by forces from passing."""
    yield from (gap for gap in element_class(pad, Case(member)).gaps if gap.limit)
    if rows.unsupported.any():
        yield Gap(message("limit.out_of_plane_forces", name=rows.name[rows.unsupported.argmax()]))
    yield from needs("exposure", member.exposure, "head_m")


def cycle_gaps(rows: Rows) -> Iterator[Gap]:
    """What keeps fatigue from passing. Repeated rows of opposite signs may be one cycle's ends."""
    repeated = rows.take(given(rows.asymmetry))
    forces = repeated.N_kN, repeated.M_kNm, repeated.Q_kN
    if np.any(repeated.asymmetry < 0) or any(np.any(F > 0) and np.any(F < 0) for F in forces):
        yield Gap(message("limit.reversed_cycle"))
    if not repeated.has_forces.all():
        yield Gap(message("limit.fatigue_by_stresses"))


def axial_gaps(pad: Pad, member: Member, rows: Rows) -> Iterator[Gap]:
    """What keeps the strength of the normal section from passing."""
    if member.plain and np.any(rows.N_kN < 0):
        yield Gap(message("limit.plain_in_tension", name=rows.name[rows.N_kN.argmin()]))
    if not np.any(rows.N_kN > 0):
        return
    if (slenderness := slenderness_of(member)) is None:
        yield Gap(missing=("effective_length_m",))
        return
    table, ratio = slenderness
    most = float(pad.tables[table].x[-1])
    if ratio > most + 1e-9 and member.plain:
        yield Gap(message("limit.slender_plain", ratio=ratio, most=most))
    elif ratio > most + 1e-9 and member.moment_magnifier is None:
        yield Gap(
            message("limit.slender_reinforced", ratio=ratio, most=most), ("moment_magnifier",)
        )
    elif ratio > most + 1e-9 and (centred := (rows.N_kN > 0) & (rows.M_kNm == 0)).any():
        yield Gap(message("limit.slender_centred", name=rows.name[centred.argmax()]))
