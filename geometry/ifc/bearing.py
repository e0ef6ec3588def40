"""Which walls of a model bear. The LoadBearing flag is often wrong, so it is only weighed."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from ifcopenshell.util import element as elements

from ...common.messages import Finding, info, warning
from ..model import Member
from ..options import ReadOptions, selects
from ..shapes import thickest_m
from ..vent_blocks import as_vent_block

_THINNEST_M = 0.115
_CONCRETE = re.compile(r"concrete|b[eé]ton|бетон|\bж/?б\b|\bstb\b", re.IGNORECASE)
_MASONRY = re.compile(
    r"brick|masonry|\bcmu\b|aerated|ziegel|mauerw|kalksand|kalkzand|porenbeton|metselwerk|baksteen"
    r"|кирпич|кладк|газобетон|пенобетон|кірпіш",
    re.IGNORECASE,
)
_LIGHT = re.compile(
    r"gyps|plaster|drywall|stud|timber|wood|glass|glaz|insulat|\bair\b|render|gips|holz|dämm|putz"
    r"|luft|hout|isolat|гипс|гкл|дерев|стекл|утепл|изоляц|вата|штукатур|полистирол|воздуш",
    re.IGNORECASE,
)
_VENT_BLOCK = re.compile(r"vent\w*[ _-]?block|вент\w*\.?[ _-]?блок", re.IGNORECASE)


@dataclass(frozen=True)
class Evidence:
    flag: bool | None
    structural_share: float  # of the thickness, by its material layers
    masonry: bool


def evidence_of(wall: Any) -> Evidence:
    material = elements.get_material(wall, should_skip_usage=True)
    if material is not None and material.is_a("IfcMaterialLayerSet"):
        layers = [
            (layer.Material.Name if layer.Material else "air", layer.LayerThickness)
            for layer in material.MaterialLayers
        ]
    else:
        names = " ".join(m.Name or "" for m in elements.get_materials(wall) if m is not None)
        layers = [(names or wall.Name, 1.0)]
    layers = [(name or "", thickness) for name, thickness in layers if thickness]
    structural = [
        (n, t)
        for n, t in layers
        if _CONCRETE.search(n) or _MASONRY.search(n) or not _LIGHT.search(n)
    ]
    # Beside concrete, masonry is a facing.
    core = [
        (n, t) for n, t in structural if _CONCRETE.search(n) and not _MASONRY.search(n)
    ] or structural
    flag = elements.get_pset(wall, "Pset_WallCommon", "LoadBearing")
    return Evidence(
        flag if isinstance(flag, bool) else None,
        sum(t for _, t in core) / sum(t for _, t in layers) if layers else 1.0,
        any(_MASONRY.search(name) for name, _ in core),
    )


def judged(
    walls: Sequence[tuple[Member, Evidence]], options: ReadOptions
) -> tuple[list[Member], list[Finding]]:
    """The flags count only if some wall has one set: exporters write False by default."""
    flags_count = any(evidence.flag for _, evidence in walls)
    members = []
    ids: dict[str, list[str]] = {}
    for wall, evidence in walls:
        reason = None
        if selects(wall, options.include):
            pass
        elif flags_count and evidence.flag is False:
            reason = "layout.walls_not_flagged"
        elif evidence.structural_share * thickest_m(wall.plan) < _THINNEST_M:
            reason = "layout.walls_light"
        elif not evidence.flag:
            ids.setdefault("layout.walls_assumed", []).extend(wall.source_ids[:1])
        if reason or evidence.masonry:
            ids.setdefault(reason or "layout.walls_masonry", []).extend(wall.source_ids[:1])
        member = replace(
            wall,
            bearing=reason is None,
            solid_ratio=evidence.structural_share or 1.0,
            masonry=evidence.masonry,
        )
        members.append(as_vent_block(member) if _VENT_BLOCK.search(wall.name) else member)
    levels = {"layout.walls_not_flagged": info, "layout.walls_light": info}
    return members, [
        levels.get(key, warning)(key, found, count=len(found)) for key, found in sorted(ids.items())
    ]
