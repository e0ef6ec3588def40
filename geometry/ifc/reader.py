"""An IFC model as a layout."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import shapely

from ...common.entries import Entry
from ...common.errors import InputError
from ...common.messages import Finding, info, message, warning
from ...common.types import Array
from ..model import Doubt, Layout, Member, Original, Storey
from ..options import ReadOptions, without_excluded
from ..shapes import polygons_of
from .bearing import Judged, evidence_of, judged
from .document import open_ifc
from .grids import axes_of
from .kinds import CLASS_KINDS
from .levels import Level, placed, storeys_of, typed_storeys
from .parts import Part
from .recognition import kind_doubts, kind_findings, kind_guesses, member_of, recognised
from .scope import has_frame, leave_out_route, scope_doubts
from .selectors import Selectors
from .solids import MALFORMED, Solids
from .traits import TraitIndex, name_of
from .units import unit_size

_NEEDED_WHOLE = ("IfcWall", "IfcSlab", "IfcPile")
_BEYOND_M = 2.0
_MOST_IN_BACKDROP = 2000
_NEVER_SHOWN = ("IfcFeatureElement", "IfcVirtualElement", "IfcReinforcingElement", "IfcFastener")


def read_model(path: Path, options: ReadOptions) -> tuple[Layout, Original]:
    opened = open_ifc(path)
    try:
        layout = _layout(opened.model, path.name, options)
    except MALFORMED as error:
        raise InputError("input.damaged", file=path.name, cause=str(error) or "?") from error
    layout = replace(layout, findings=(*opened.findings, *layout.findings))
    return layout, Original("ifc", opened.model, opened.rewrite)


def _layout(model: Any, file: str, options: ReadOptions) -> Layout:
    unit_m = options.unit_m or unit_size(model, "LENGTHUNIT")
    solids, index = Solids(file, unit_m, unit_size(model, "PLANEANGLEUNIT")), TraitIndex(model)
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
        tuple(placed(member, storeys) for member in members),
        tuple(axes_of(model, solids.placement)),
        (
            *_about_bodies(list(read), unreadable),
            *kind_findings(found.parts),
            *_about_levels(declared, storeys, options),
            *_beyond(members, options.levels_m),
            *_ignored_classes(model, list(read)),
            *walls.findings,
        ),
        unread=tuple(str(i.GlobalId) for i in unreadable if any(map(i.is_a, _NEEDED_WHOLE))),
        own_storeys=True,
        backdrop=partial(_backdrop, model, solids, {part.instance.id() for part in read}),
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
    findings = [warning("text.plain", text=doubt.message) for doubt in doubts]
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
    if options.levels_m:
        return typed_storeys(options.levels_m, declared, file)
    pitched = {
        (part.id,) for part in parts if part.kind == "slab" and not part.read("shadow").level
    }
    return storeys_of(
        declared,
        [m for m in members if m.bearing and m.kind in ("wall", "column")],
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


def _about_bodies(parts: Sequence[Part], unreadable: Sequence[Any]) -> Iterator[Finding]:
    if unreadable:
        kinds, ids = sorted({i.is_a() for i in unreadable}), [str(i.GlobalId) for i in unreadable]
        yield warning("layout.unreadable", ids, count=len(ids), kinds=kinds)
    if meshed := [part.id for part in parts if part.body.meshed]:
        yield info("layout.meshed", meshed, count=len(meshed))


def _about_levels(
    declared: Sequence[Level], storeys: Sequence[Storey], options: ReadOptions
) -> Iterator[Finding]:
    floors_m = [z_m for storey in storeys for z_m in (storey.elevation_m, storey.top_m)]
    skipped = [x.name for x in declared if all(abs(x.elevation_m - z) > 0.01 for z in floors_m)]
    if skipped and storeys:
        yield info("layout.levels_skipped", names=list(dict.fromkeys(skipped)))
    if options.storey_heights_m:
        yield info("layout.heights_unused")


def _beyond(members: Sequence[Member], levels_m: Sequence[float]) -> Iterator[Finding]:
    """Typed levels that stop short leave storeys out of the weight and the height."""
    supports = [m for m in members if levels_m and m.bearing and m.kind in ("wall", "column")]
    if ids := [
        m.source_ids[0]
        for m in supports
        if m.top_m > levels_m[-1] + _BEYOND_M or m.bottom_m < levels_m[0] - _BEYOND_M
    ]:
        yield warning("model.beyond_levels", ids, count=len(ids))


def _ignored_classes(model: Any, read: Sequence[Part]) -> Iterator[Finding]:
    known = [name for name, kind in CLASS_KINDS.items() if kind]
    known += ["IfcFeatureElement", "IfcBuildingElementPart", "IfcElementAssembly"]
    taken = {part.instance.id() for part in read}
    examples = {e.is_a(): e for e in model.by_type("IfcElement") if e.id() not in taken}
    if ignored := sorted(n for n, element in examples.items() if not any(map(element.is_a, known))):
        yield info("layout.ignored_classes", classes=ignored)


def _backdrop(model: Any, solids: Solids, read: set[int]) -> Iterator[Array]:
    """The outlines of an even sample of the other elements, as far as they need no mesher."""
    quick = replace(solids, may_mesh=False)
    ignored = [
        element
        for element in model.by_type("IfcElement")
        if element.id() not in read and not any(map(element.is_a, _NEVER_SHOWN))
    ]
    for element in ignored[:: len(ignored) // _MOST_IN_BACKDROP + 1]:
        try:
            plans = [prism.plan for prism in quick.body(element, "hull").prisms]
        except (InputError, *MALFORMED):
            continue
        for polygon in polygons_of(shapely.GeometryCollection(plans).convex_hull):
            yield shapely.get_coordinates(polygon)
