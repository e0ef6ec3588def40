"""An IFC model as a layout."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from ...common.entries import Entry
from ...common.errors import InputError
from ...common.messages import Finding, message, warning
from ..model import Doubt, Layout, Member, Original, Storey
from ..options import ReadOptions, without_excluded
from .bearing import Judged, evidence_of, judged
from .document import open_ifc
from .grids import axes_of
from .leftovers import (
    about_bodies,
    about_levels,
    about_size,
    backdrop,
    beyond_levels,
    ignored_classes,
)
from .levels import Level, placed, storeys_of, typed_storeys
from .parts import Part
from .recognition import kind_doubts, kind_findings, kind_guesses, member_of, recognised
from .scope import has_frame, leave_out_route, scope_doubts
from .selectors import Selectors
from .solids import MALFORMED, Solids
from .traits import TraitIndex, name_of
from .units import unit_size

_NEEDED_WHOLE = ("IfcWall", "IfcSlab", "IfcPile")


def read_model(path: Path, options: ReadOptions) -> tuple[Layout, Original]:
    opened = open_ifc(path)
    try:
        layout = _layout(opened.model, path.name, options)
    except MALFORMED as error:
        raise InputError("input.damaged", file=path.name, cause=str(error) or "?") from error
    layout = replace(layout, findings=(*opened.findings, *layout.findings))
    return layout, Original("ifc", opened.model, opened.rewrite)


def _layout(model: Any, file: str, options: ReadOptions) -> Layout:
    stated_m = unit_size(model, "LENGTHUNIT")
    unit_m, index = options.unit_m or stated_m, TraitIndex(model)
    solids = Solids(file, unit_m, unit_size(model, "PLANEANGLEUNIT"), stated_m)
    declared = [_level(storey, solids) for storey in model.by_type("IfcBuildingStorey")]
    lowest_m = min((level.elevation_m for level in declared), default=0.0)
    found = recognised(model, solids, index, options, lowest_m)
    leave_out_route(model, found.parts)
    every = {part: member_of(part, solids) for part in found.parts if part.kind}
    read = {part: member for part, member in every.items() if member is not None}
    unreadable = found.unreadable + [part.instance for part in every if part not in read]

    evidence = [
        evidence_of(member, part, index.load_bearing(part.instance))
        for part, member in read.items()
        if member.kind == "wall"
    ]
    walls = judged(evidence, options)
    others = [member for member in read.values() if member.kind != "wall"]
    members = without_excluded(walls.walls + others, options)
    storeys = _storeys(declared, members, found.parts, file, options)
    layout = Layout(
        unit_m,
        tuple(storeys),
        tuple(placed(members, storeys)),
        tuple(axes_of(model, solids.placement)),
        (
            *about_size(found.parts, unit_m),
            *about_bodies(list(read), unreadable),
            *kind_findings(found.parts),
            *about_levels(declared, storeys, options),
            *beyond_levels(members, storeys if options.levels_m else ()),
            *ignored_classes(model, list(read)),
            *walls.findings,
        ),
        unread=tuple(str(i.GlobalId) for i in unreadable if any(map(i.is_a, _NEEDED_WHOLE))),
        own_storeys=True,
        backdrop=partial(backdrop, model, solids, {part.instance.id() for part in read}),
    )
    selectors = Selectors(model)
    weak = _weak_walls(layout, walls)
    doubts = [*scope_doubts(model, layout, found.parts, options), *kind_doubts(found.parts)]
    guesses = [*kind_guesses(found.parts, selectors), *_level_guess(storeys, doubts)]
    lost = [
        i.GlobalId for i in unreadable if i.is_a("IfcPile") and i.GlobalId not in options.exclude
    ]
    if lost:
        asked = message("model.piles_unread", ids=lost)
        doubts.append(Doubt(asked, ("layout.exclude",), scope="everything"))
    if weak:
        asked = message("model.walls_in_doubt", count=len(weak))
        doubts.append(Doubt(asked, ("layout.include", "layout.exclude")))
        guesses.append(Entry("layout.include", selectors.of(weak), message("model.note_include")))
    findings = [Finding("warning", doubt.message) for doubt in doubts]
    if solids.misplaced:
        findings.append(warning("model.misplaced", count=len(solids.misplaced)))
    return replace(
        layout, findings=(*findings, *layout.findings), doubts=tuple(doubts), guesses=tuple(guesses)
    )


def _level(storey: Any, solids: Solids) -> Level:
    """The placement is the truth; the Elevation attribute is only a label."""
    if storey.ObjectPlacement is not None:
        elevation_m = float(solids.placement(storey.ObjectPlacement)[2, 3])
    else:
        elevation_m = (storey.Elevation or 0.0) * solids.unit_m
    if not abs(elevation_m) < 1e9:
        raise ValueError(f"#{storey.id()}")
    return Level(name_of(storey) or f"{elevation_m:+.3f}", round(elevation_m, 6) + 0.0)


def _storeys(
    declared: Sequence[Level],
    members: Sequence[Member],
    parts: Sequence[Part],
    file: str,
    options: ReadOptions,
) -> list[Storey]:
    supports = [m for m in members if m.bearing and m.kind in ("wall", "column")]
    if options.levels_m:
        return typed_storeys(options.levels_m, declared, supports, file)
    pitched = {
        (part.id,) for part in parts if part.kind == "slab" and not part.read("shadow").level
    }
    return storeys_of(
        declared,
        supports,
        [m for m in members if m.bearing and m.kind == "slab" and m.source_ids not in pitched],
    )


def _weak_walls(layout: Layout, walls: Judged) -> list[str]:
    """The ids of walls that brace on evidence too weak to rest a pass on."""
    weak = set(walls.against_flag)
    if walls.maybe_infill and has_frame(layout):
        weak.update(walls.maybe_infill)
    return [m.source_ids[0] for m in layout.members if m.storeys and m.source_ids[0] in weak]


def _level_guess(storeys: Sequence[Storey], doubts: Sequence[Doubt]) -> Iterator[Entry]:
    if storeys:
        floors = [s for s in storeys if not s.attic]
        levels_m = [round(z, 3) for z in (floors[0].elevation_m, *(s.top_m for s in floors))]
        asked = any("layout.levels_m" in doubt.keys for doubt in doubts)
        yield Entry("layout.levels_m", levels_m, message("model.note_levels"), optional=not asked)
