"""One section through the calculation: its loads, its checks, and the steel that it needs."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from ...calc.hydraulic.assessment import Assessment, assess, unchecked
from ...calc.hydraulic.cantilever import Backfill, Levels, cantilever_rows
from ...calc.hydraulic.conduit import hoop_rows, is_squeezed
from ...calc.hydraulic.materials import require_known_classes
from ...calc.hydraulic.member import Member
from ...calc.hydraulic.outcome import Gap
from ...calc.hydraulic.pad import recording
from ...calc.hydraulic.programme import with_service_rows
from ...calc.hydraulic.rows import Rows, given, joined, rows_of
from ...calc.hydraulic.sizing import Sizing, is_sizable, size
from ...calc.hydraulic.thermal import Thermal
from ...calc.results import Check, withheld, worst_first
from ...calc.working import Working
from ...common.entries import key_part
from ...common.errors import InputError, OutOfScope
from ...common.messages import Finding, info, message, warning
from ...geometry.sections.cuts import WallAbove
from ...geometry.sections.measuring import size_m
from .._discipline import Job
from .finding import Found
from .forces import typed_rows
from .lifts import lift_check
from .members import (
    converted,
    is_cantilever,
    member_of,
    section_of,
    shown_steel,
    stem_of,
    uses_typed_bars,
    wall_of,
)

# Keys that usually differ from one section to the next.
_OWN_KEYS = (
    "forces", "bars", "plain", "hoops", "stirrups", "span_m", "effective_length_m",
    "moment_magnifier", "bottom_towards", "span_along", "cantilever", "cycles",
)  # fmt: skip
_MADE_MM = (3, 4, 5, 6, 8, 10, 12, 14, 16, 18, 20, 22, 25, 28, 32, 36, 40, 45, 50, 55, 60, 70, 80)


@dataclass(frozen=True, eq=False)
class Assessed:
    """A conduit has two parts, its wall in the hoop direction first; any other section has one."""

    found: Found
    member: Member | None  # None when the section could not be read
    checks: list[Check]
    findings: list[Finding] = field(default_factory=list)
    parts: tuple[Assessment, ...] = ()
    sizing: Sizing | None = None  # of the first part
    sized: bool = False  # whether sizing was tried
    thermal: Thermal | None = None


def assess_section(job: Job, found: Found, from_table: Rows | None) -> Assessed:
    if (fault := found.cut.fault) is not None:
        return _named(Assessed(found, None, [unchecked(None, found.id, Gap(fault))]))
    stated = joined([typed_rows(found.keys.forces), *([] if from_table is None else [from_table])])
    # Before a wall's own service rows join them, which do not stand for these loads.
    stated, about_rows = with_service_rows(stated, found.id)
    member = member_of(found, section_of(found), pressed=bool((stated.N_kN > 0).any()))
    rows, basis, unknown = _loads(job, found, member, stated)
    steel_shown = member.section.steel or member.section.lined or found.keys.hoops
    unknown += ["concrete"] * (not member.concrete_class)
    unknown += ["steel"] * (member.plain and not found.keys.plain and bool(steel_shown))
    if unknown:
        gap = Gap(missing=(*unknown, *["forces"] * (not len(rows) and not is_cantilever(found))))
        check = unchecked(replace(member, steel=None if found.keys.plain else ""), found.id, gap)
        return _named(Assessed(found, member, [check]))
    parts = tuple(
        assess(part, own, job.tables, found.id, basis) for part, own in _parts(found, member, rows)
    )
    checks = _merged([check for part in parts for check in part.checks])
    if directions := _direction_keys(found, member):
        checks = [c if c.rule else withheld([c], missing=directions)[0] for c in checks]
    findings = [
        *_defaults(found, member),
        *about_rows,
        *(f for part in parts for f in part.findings),
    ]
    if is_squeezed(member.section, rows):
        squeezed = message("section.outer_pressure", names=[found.id])
        checks = [
            withheld([c], limit=squeezed)[0] if c.id.endswith(".conduit") else c for c in checks
        ]
    sized = is_sizable(parts[0].member, parts[0].rows, job.tables)
    least = size(parts[0].member, parts[0].rows, job.tables) if sized else None
    findings += [info("section.nothing_passes", names=[found.id])] * (sized and least is None)
    assessed = Assessed(found, member, checks, findings, parts, least, sized)
    return _named(_with_lift(job, assessed, parts[0].member))


def _loads(
    job: Job, found: Found, member: Member, rows: Rows
) -> tuple[Rows, tuple[Working, ...], list[str]]:
    """The rows, the working behind them, and the keys without which there are none."""
    levels = found.keys.cantilever
    if levels is None or not is_cantilever(found):
        return rows, (), []
    stem = stem_of(found, member)
    if stem is None or not levels.cases:
        keys = ["cases"] * (not levels.cases) + [
            k for k in ("foot_m", "top_m") if stem is None and getattr(levels, k) is None
        ]
        return rows, (), [f"cantilever.{key}" for key in keys]
    cases = [
        replace(Levels(**case.model_dump()), name=case.name or str(n))
        for n, case in enumerate(levels.cases, 1)
    ]
    surfaces_m = [
        z for case in cases for z in (case.front_water_m, case.back_water_m) if z is not None
    ]
    surfaces_m += [levels.soil.level_m] if levels.soil else []
    height_m = stem.top_m - stem.foot_m + (found.own.at_m or 0.0)
    if (
        not surfaces_m
        or max(surfaces_m) <= stem.top_m - height_m
        or max(surfaces_m) > stem.top_m + height_m
    ):
        raise InputError(
            "section.levels_miss_wall", name=found.id, foot=stem.foot_m, top=stem.top_m
        )
    pad, sheet = recording(job.tables)
    computed = cantilever_rows(pad, member, stem, converted(Backfill, levels.soil), cases)
    working = Working(f"{found.id}.cantilever", "working.cantilever_wall", found.id, sheet.steps)
    return joined([computed, rows]), (working,), []


def _parts(found: Found, member: Member, rows: Rows) -> Iterator[tuple[Member, Rows]]:
    pressed = given(rows.p_inner_kPa)
    if pressed.any() and (not member.section.profile.bore_m or member.plain):
        raise InputError("section.not_a_conduit", name=found.id)
    if pressed.any():
        wall = wall_of(found, member)
        yield wall, hoop_rows(wall, rows)
    if not pressed.all() or rows.has_forces.any() or rows.has_stresses.any() or not len(rows):
        yield member, rows if len(rows) else rows_of(0)


def _merged(checks: list[Check]) -> list[Check]:
    """Where both parts of a conduit have a check, the worse speaks."""
    return [
        worst_first(c for c in checks if c.id == name)[0]
        for name in dict.fromkeys(c.id for c in checks)
    ]


def _direction_keys(found: Found, member: Member) -> list[str]:
    """Neither a model nor a turned drawing says which way the forces act. Where that matters,
    it has to be typed."""
    cut, near, far = found.cut, member.section.tension, member.section.compression
    if cut.turned:
        return ["bottom_towards"]
    modelled = bool(cut.discs) and not uses_typed_bars(found)
    if cut.form == "slab":
        return ["span_along"] * (modelled and found.keys.span_along is None)
    unlike = abs(near.steel_mm2 - far.steel_mm2) > 0.01 * near.steel_mm2
    unlike = modelled and (unlike or abs(near.a_m - far.a_m) > 0.002)
    width_m, height_m = size_m(cut.outline)
    oblong = cut.form == "column" and abs(width_m - height_m) > 0.002
    lopsided = unlike or oblong or any(vars(cut.linings).values()) or _is_battered(cut.above)
    upright = cut.form in ("wall", "column")
    return ["bottom_towards"] * (upright and lopsided and found.keys.bottom_towards is None)


def _is_battered(above: WallAbove | None) -> bool:
    return above is not None and above.bottom_slope != above.top_slope


def _defaults(found: Found, member: Member) -> Iterator[Finding]:
    keys, names = found.keys, [found.id]
    if keys.structure_class is None:
        yield warning("default.structure_class", names=names)
    if "structure_factor" not in keys.model_fields_set:
        yield info("default.structure_factor", names=names)
    if member.plain and not keys.plain:
        yield warning("default.plain_concrete", names=names)
    if member.is_massive and None in (keys.mix.slump_cm, keys.mix.aggregate_mm):
        yield info("default.concrete_mix", names=names)
    if not member.plain and keys.cut_off is None:
        yield info("default.bars_run_through", names=names)
    if "in_section" not in keys.joints.model_fields_set:
        yield info(
            "default.joint_at_foot" if member.joints.in_section else "default.no_joint", names=names
        )
    if is_cantilever(found) and keys.effective_length_m is None:
        yield info("default.wall_length", name=found.id, length=member.effective_length_m)
    yield from _about_what_is_shown(found, member)


def _about_what_is_shown(found: Found, member: Member) -> Iterator[Finding]:
    keys, names = found.keys, [found.id]
    if found.cut.discs and uses_typed_bars(found):
        yield warning("section.bars_replaced", found.cut.source_ids, names=names)
    if found.cut.concrete not in (None, keys.concrete or found.cut.concrete):
        yield warning(
            "section.class_replaced", name=found.id, shown=found.cut.concrete, typed=keys.concrete
        )
    if member.steel and (steel := shown_steel(found)) not in (None, member.steel):
        yield warning("section.steel_replaced", name=found.id, shown=steel, typed=member.steel)
    drawn_mm = set() if uses_typed_bars(found) else {d.diameter_mm for d in found.cut.discs}
    if odd := sorted(d for d in drawn_mm if min(abs(d - made) for made in _MADE_MM) > 0.3):
        yield warning("section.odd_diameters", found.cut.source_ids, name=found.id, sizes=odd)


def _with_lift(job: Job, assessed: Assessed, member: Member) -> Assessed:
    lift = assessed.found.keys.lift
    if lift is None:
        return assessed
    try:
        require_known_classes(job.tables, member)
    except OutOfScope:
        return assessed
    found = lift_check(member, lift, job.tables, job.folder, assessed.found.id)
    if isinstance(found, Check):
        return replace(assessed, checks=[*assessed.checks, found])
    return replace(
        assessed,
        checks=[*assessed.checks, found.check],
        findings=[*assessed.findings, *found.findings],
        thermal=found,
    )


def _named(assessed: Assessed) -> Assessed:
    """Missing keys get their full path, and every limit a finding that names the section."""
    found = assessed.found
    name = found.key if re.fullmatch(r"[\w-]+", found.key, re.ASCII) else f'"{found.key}"'

    def full(key: str) -> str:
        table = key.partition(".")[0]
        own = table in found.own.model_fields_set or (
            table in _OWN_KEYS and table not in found.keys.model_fields_set
        )
        return f"hydraulic.sections.{key_part(name)}.{key}" if own else f"hydraulic.{key}"

    checks = [replace(check, missing=tuple(map(full, check.missing))) for check in assessed.checks]
    limits = dict.fromkeys(check.limit for check in checks if check.limit)
    said = [message("section.not_covered", name=found.id, limit=limit) for limit in limits]
    said = [found.cut.fault] if found.cut.fault else said  # a fault names the section itself
    about = [Finding("warning", text, found.cut.source_ids) for text in said]
    findings = [*about, *found.cut.findings, *assessed.findings]
    return replace(assessed, checks=checks, findings=findings)
