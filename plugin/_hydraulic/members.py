"""From a section that was found, and its keys, to the member that the calculation takes."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Any, TypeVar, cast

from pydantic import BaseModel, TypeAdapter

from ...calc.hydraulic import member as inputs
from ...calc.hydraulic.cantilever import Stem, self_weight_length_m, tapered_stem
from ...calc.hydraulic.conduit import hoop_wall, wall_thickness_m
from ...calc.hydraulic.member import Form, Member
from ...calc.hydraulic.profile import Profile, banded, ring
from ...calc.hydraulic.section import Bars, Section
from ...calc.units import MM_PER_M
from ...common.errors import InputError
from ...geometry.sections import measuring
from .._project import hydraulic as typed
from .finding import Found

T = TypeVar("T")
_PLATE_PROPORTION = 3  # 4.4.1: wider than three depths
_AS_TYPED = (
    "structure_factor", "lining_strength_MPa", "moment_magnifier", "massive", "cracks_forbidden",
    "crack_limit_mm", "deflection_limit_mm", "cycles", "tension_zone", "splitting_check",
    "triangular_block", "alternative_shear", "older_triaxial_rule",
)  # fmt: skip
_STEEL: TypeAdapter[str] = TypeAdapter(typed.BarSteel)


def converted(kind: type[T], table: BaseModel | None) -> T | None:
    """The project's tables and the calculation's inputs have the same fields."""
    return None if table is None else kind(**table.model_dump())


def is_cantilever(found: Found) -> bool:
    """Levels typed for all sections serve only the walls."""
    form = found.keys.member or found.cut.form
    shared = found.keys.cantilever is not None and form in ("wall", None)
    return found.own.cantilever is not None or (shared and not measuring.ring_of(found.cut.outline))


def form_of(found: Found) -> Form:
    if form := found.keys.member or found.cut.form:
        return cast(Form, form)
    width_m, height_m = measuring.size_m(found.cut.outline)
    return (
        "wall"
        if is_cantilever(found)
        else "slab"
        if width_m > _PLATE_PROPORTION * height_m
        else "beam"
    )


def uses_typed_bars(found: Found) -> bool:
    """Bars typed for all sections serve those that show none; a section's own replace any."""
    shared = found.keys.bars is not None and not found.cut.discs and not found.keys.plain
    return found.own.bars is not None or shared


def section_of(found: Found) -> Section:
    cut, own = found.cut, found.own
    sizes_m = measuring.ring_of(cut.outline)
    profile = ring(*sizes_m) if sizes_m else banded(measuring.bands_of(cut.outline))
    if uses_typed_bars(found):
        bars = [b for row in found.keys.bars or () for b in _typed_bars(found, row, profile)]
    else:
        bars = [Bars(**vars(row)) for row in measuring.rows_of(cut)]
    plates_m = [
        drawn_m if typed_mm is None else typed_mm / MM_PER_M
        for drawn_m, typed_mm in zip(
            vars(cut.linings).values(),
            (own.bottom_lining_mm, own.top_lining_mm, own.bore_lining_mm),
            strict=True,
        )
    ]
    if (plates_m[2] and not profile.bore_m) or (sizes_m and any(plates_m[:2])):
        raise InputError("section.lining_has_no_face", name=found.id)
    bottom_m, top_m, bore_m = plates_m
    return Section(
        profile,
        tuple(bars),
        bottom_m,
        top_m,
        bore_m,
        side_inertia_m4=measuring.side_inertia_m4(cut.outline),
    )


def _typed_bars(found: Found, row: typed.Bars, profile: Profile) -> Iterator[Bars]:
    d_mm, height_m = row.diameter_mm, profile.height_m
    inset_m = (row.cover_mm + d_mm / 2) / MM_PER_M
    room_m = height_m if profile.bore_m is None else (height_m - profile.bore_m) / 2
    if inset_m + d_mm / 2 / MM_PER_M >= room_m:
        raise InputError("section.typed_bars_outside", name=found.id, cover=row.cover_mm)
    if (row.face == "ring") != (profile.bore_m is not None) and "face" in row.model_fields_set:
        raise InputError("section.wrong_face", name=found.id, face=row.face)
    if profile.bore_m is not None:
        radius_m = height_m / 2 - inset_m
        count = row.count or max(int(2 * math.pi * radius_m * MM_PER_M / (row.spacing_mm or 1)), 1)
        cover_mm = min(
            row.cover_mm, (room_m - inset_m) * MM_PER_M - d_mm / 2 if profile.bore_m else math.inf
        )
        for angle_rad in (2 * math.pi * (n + 0.5) / count for n in range(count)):
            yield Bars(
                round(height_m / 2 - radius_m * math.cos(angle_rad), 9), d_mm, 1, None, cover_mm
            )
        return
    depths_m = {"top": [inset_m], "bottom": [height_m - inset_m]}.get(
        row.face, [inset_m, height_m - inset_m]
    )
    for depth_m in depths_m:
        width_mm = profile.width_at(depth_m).item() * MM_PER_M
        yield Bars(depth_m, d_mm, *_count_and_spacing(found, row, width_mm))


def _count_and_spacing(
    found: Found, row: typed.Bars, width_mm: float
) -> tuple[float, float | None]:
    """A beam's bars keep at its sides the least cover that is typed for it."""
    strip = form_of(found) in ("wall", "slab")
    side_mm = min(bars.cover_mm for bars in found.keys.bars or (row,))
    between_mm = width_mm if strip else width_mm - 2 * side_mm - row.diameter_mm
    if row.spacing_mm is not None:
        count = width_mm / row.spacing_mm if strip else between_mm // row.spacing_mm + 1
        spacing_mm: float | None = row.spacing_mm
    else:
        count = float(row.count or 1)
        spacing_mm = between_mm / (count - (not strip)) if strip or count > 1 else None
    if count < 1e-9 or (spacing_mm is not None and spacing_mm < row.diameter_mm):
        raise InputError("section.typed_bars_too_many", name=found.id, diameter=row.diameter_mm)
    return count, spacing_mm


def stem_of(found: Found, member: Member) -> Stem | None:
    """None where the levels are neither in the model nor typed."""
    levels, above = found.keys.cantilever, found.cut.above
    if levels is None:
        return None
    foot_m, top_m = levels.foot_m, levels.top_m
    if above is not None and top_m is None:  # a typed foot ties the model to the levels' datum
        shift_m = 0.0 if foot_m is None else foot_m - above.foot_m + (found.own.at_m or 0.0)
        return Stem(above.foot_m + shift_m, above.top_m + shift_m, above.volume_m3, above.offset_m)
    foot_m = above.foot_m if foot_m is None and above else foot_m
    if foot_m is None or top_m is None:
        return None
    if top_m <= foot_m:
        raise InputError("section.top_below_foot", name=found.id)
    return tapered_stem(foot_m, top_m, member, levels.top_thickness_m or member.section.height_m)


def shown_steel(found: Found) -> str | None:
    return _STEEL.validate_python(found.cut.steel or "") or None


def member_of(found: Found, section: Section, *, pressed: bool) -> Member:
    """The concrete's class is zero where it is not known. It is `pressed` if a typed or tabled
    row compresses it."""
    keys, cut, form = found.keys, found.cut, form_of(found)
    concrete = keys.concrete or cut.concrete
    steel = keys.steel or shown_steel(found)
    slopes = (cut.above.bottom_slope, cut.above.top_slope) if cut.above else (0.0, 0.0)
    mix: dict[str, Any] = {"lightweight": cut.lightweight} | keys.mix.model_dump(exclude_unset=True)
    tables: dict[str, Any] = {
        "mix": inputs.Mix(**mix),
        "exposure": converted(inputs.Exposure, keys.exposure),
        "joints": converted(inputs.Joints, keys.joints),
        "details": converted(inputs.Details, keys.details),
        "stirrups": converted(inputs.Transverse, keys.stirrups),
        "distribution": converted(inputs.Transverse, keys.distribution),
        "bent_bars": converted(inputs.BentBars, keys.bent_bars),
        "cut_off": converted(inputs.CutOff, keys.cut_off),
        "prestress": converted(inputs.Prestress, keys.prestress),
    }
    member = Member(
        section,
        float(concrete[1:]) if concrete else 0.0,
        None if keys.plain else steel,
        keys.structure_class or "I",
        form=form,
        support=keys.support or "span",
        span_m=keys.span_m or cut.length_m,
        effective_length_m=keys.effective_length_m,
        taper=sum(slopes) if keys.taper is None else keys.taper,
        sloping_face=keys.sloping_face or ("top" if abs(slopes[1]) > abs(slopes[0]) else "bottom"),
        **{name: getattr(keys, name) for name in _AS_TYPED},
        **tables,
    )
    stem = stem_of(found, member) if is_cantilever(found) else None
    return member if stem is None else _as_cantilever(found, member, stem, pressed=pressed)


def _as_cantilever(found: Found, member: Member, stem: Stem, *, pressed: bool) -> Member:
    """Its foot is a construction joint, unless the project file says that it is not."""
    keys, height_m = found.keys, stem.top_m - stem.foot_m
    top_m = keys.cantilever.top_thickness_m if keys.cantilever else None
    tapers = keys.taper is None and top_m is not None
    jointed = "in_section" not in keys.joints.model_fields_set
    joints = replace(member.joints, in_section=True, shear_ratio=keys.joints.shear_ratio or 0.0)
    taper = (member.section.height_m - (top_m or 0.0)) / height_m if tapers else member.taper
    whole_m = max(height_m, found.cut.length_m or 0.0)  # a higher cut buckles with the rest
    length_m = 2 * whole_m if pressed else self_weight_length_m(whole_m, battered=bool(taper))
    return replace(
        member,
        support="cantilever",
        span_m=keys.span_m or height_m,
        effective_length_m=keys.effective_length_m or length_m,
        taper=taper,
        joints=joints if jointed else member.joints,
    )


def wall_of(found: Found, ring_member: Member) -> Member:
    """A metre of a conduit's wall with its hoops."""
    thickness_m, hoops = wall_thickness_m(ring_member.section), []
    for row in found.keys.hoops:
        inset_m = (row.cover_mm + row.diameter_mm / 2) / MM_PER_M
        if inset_m + row.diameter_mm / 2 / MM_PER_M >= thickness_m:
            raise InputError("section.typed_bars_outside", name=found.id, cover=row.cover_mm)
        depths_m = {"outer": [inset_m], "inner": [thickness_m - inset_m]}.get(
            row.face, [inset_m, thickness_m - inset_m]
        )
        hoops += [
            Bars(y_m, row.diameter_mm, MM_PER_M / row.spacing_mm, row.spacing_mm)
            for y_m in depths_m
        ]
    return hoop_wall(ring_member, hoops)
