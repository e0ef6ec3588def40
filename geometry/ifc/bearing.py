"""Which walls of a model bear. The LoadBearing flag is often wrong, so it is only weighed."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from ...common.messages import Finding, info, warning
from ..model import Member
from ..options import ReadOptions, selects
from ..shapes import thickest_m
from ..vent_blocks import as_vent_block
from .parts import Part
from .traits import Layer
from .words import is_not_bearing, is_vent_block

_THINNEST_M = 0.115
_THINNEST_MASONRY_M = 0.13  # half a brick is a partition or a facing
_SOLID_CONCRETE_M = 0.155
_LEAST_FLAGGED_SHARE = 0.2  # of the concrete walls, for their flags to be a choice and not a slip
_TOLD = ("layout.walls_not_flagged", "layout.walls_light", "model.walls_named")


@dataclass(frozen=True, eq=False)
class Evidence:
    wall: Member
    flag: bool | None
    structural_share: float  # of the thickness, by its material layers
    structure_m: float
    concrete: bool
    masonry: bool
    named_not_bearing: bool
    may_be_infill: bool  # it is of another material than concrete, or was not exported as a wall


@dataclass(frozen=True)
class Judged:
    walls: list[Member]
    findings: list[Finding]
    maybe_infill: list[str]  # ids of walls that brace on little evidence, if there is a frame
    against_flag: list[str]  # and of those that brace though others are flagged and they are not


def evidence_of(wall: Member, part: Part, flag: bool | None) -> Evidence:
    layers = part.traits.layers or (Layer(part.traits.words),)
    structural = [layer for layer in layers if layer.stuff not in ("light", "metal")]
    # Beside concrete, masonry is a facing; beside either, anything else is a finish.
    concrete, masonry = ([x for x in structural if x.stuff == s] for s in ("concrete", "masonry"))
    core = concrete or masonry or structural
    share = sum(layer.thickness for layer in core) / sum(layer.thickness for layer in layers)
    return Evidence(
        as_vent_block(wall) if is_vent_block(wall.name) else wall,
        flag,
        share,
        round(share * thickest_m(wall.plan), 5),
        concrete=bool(concrete),
        masonry=bool(masonry) and not concrete,
        named_not_bearing=is_not_bearing(part.traits.words)
        or part.traits.purpose == "PARTITIONING",
        may_be_infill=bool(part.traits.layers and not concrete)
        or part.class_kind not in ("wall", "column"),
    )


def judged(walls: Sequence[Evidence], options: ReadOptions) -> Judged:
    """Flags count only where they differ: exporters write the same one on all by default."""
    any_true = any(evidence.flag for evidence in walls)
    chosen = any_true and any(evidence.flag is False for evidence in walls)
    slipped = chosen and _concrete_flags_slipped(walls)
    result = Judged([], [], [], [])
    ids: dict[str, list[str]] = {}
    for evidence in walls:
        wall = evidence.wall
        settled = selects(wall, options.include + options.exclude)
        overruled = slipped and _is_solid_concrete(evidence) and evidence.flag is False
        reason = None if settled else _why_not(evidence, flags_count=chosen and not overruled)
        if not (reason or settled or evidence.flag):
            ids.setdefault("layout.walls_assumed", []).extend(wall.source_ids)
            result.maybe_infill.extend(wall.source_ids if evidence.may_be_infill else ())
            result.against_flag.extend(wall.source_ids if overruled else ())
        if reason or evidence.masonry:
            ids.setdefault(reason or "layout.walls_masonry", []).extend(wall.source_ids)
        ratio = wall.solid_ratio if wall.vent_block else evidence.structural_share or 1.0
        result.walls.append(
            replace(wall, bearing=reason is None, solid_ratio=ratio, masonry=evidence.masonry)
        )
    for key, found in sorted(ids.items()):
        result.findings.append((info if key in _TOLD else warning)(key, found, count=len(found)))
    return result


def _why_not(evidence: Evidence, *, flags_count: bool) -> str | None:
    if flags_count and evidence.flag is False:
        return "layout.walls_not_flagged"
    vouched = flags_count and evidence.flag
    thinnest_m = _THINNEST_MASONRY_M if evidence.masonry and not vouched else _THINNEST_M
    if evidence.structure_m < thinnest_m:
        return "layout.walls_light"
    if evidence.named_not_bearing and not vouched and not _is_solid_concrete(evidence):
        return "model.walls_named"
    return None


def _is_solid_concrete(evidence: Evidence) -> bool:
    return evidence.concrete and evidence.structure_m >= _SOLID_CONCRETE_M


def _concrete_flags_slipped(walls: Sequence[Evidence]) -> bool:
    """A few walls flagged among many of thick concrete that are not."""
    flagged_m2 = sum(e.wall.plan.area for e in walls if e.flag)
    concrete_m2 = sum(e.wall.plan.area for e in walls if e.flag is False and _is_solid_concrete(e))
    return flagged_m2 < _LEAST_FLAGGED_SHARE * (flagged_m2 + concrete_m2)
