"""What was not read from a model, or not used, as findings and as outlines to show."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import shapely

from ...common.errors import InputError
from ...common.messages import Finding, info, warning
from ...common.types import Array
from ..model import Member, Storey
from ..options import ReadOptions
from ..shapes import polygons_of
from .kinds import CLASS_KINDS
from .levels import Level
from .parts import Part
from .scope import has_alignment
from .solids import MALFORMED, Solids

_SMALLEST_MODEL_M = 0.5
_BEYOND_M = 2.0
_MOST_IN_BACKDROP = 2000
_NEVER_SHOWN = ("IfcFeatureElement", "IfcVirtualElement", "IfcReinforcingElement", "IfcFastener")


def about_size(parts: Sequence[Part], unit_m: float) -> Iterator[Finding]:
    """Under too small a unit every element would pass for a fitting."""
    if len(parts) > 3:
        left, front, right, back = shapely.total_bounds([part.plan for part in parts]).tolist()
        if (size_m := max(right - left, back - front)) < _SMALLEST_MODEL_M:
            yield warning("model.tiny", unit=unit_m, size=size_m)


def about_bodies(parts: Sequence[Part], unreadable: Sequence[Any]) -> Iterator[Finding]:
    if unreadable:
        kinds, ids = sorted({i.is_a() for i in unreadable}), [str(i.GlobalId) for i in unreadable]
        yield warning("layout.unreadable", ids, count=len(ids), kinds=kinds)
    if meshed := [part.id for part in parts if part.body.meshed]:
        yield info("layout.meshed", meshed, count=len(meshed))


def about_levels(
    declared: Sequence[Level], storeys: Sequence[Storey], options: ReadOptions
) -> Iterator[Finding]:
    floors_m = [z_m for storey in storeys for z_m in (storey.elevation_m, storey.top_m)]
    skipped = [x.name for x in declared if all(abs(x.elevation_m - z) > 0.01 for z in floors_m)]
    if skipped and storeys:
        yield info("layout.levels_skipped", names=list(dict.fromkeys(skipped)))
    if options.storey_heights_m:
        yield info("layout.heights_unused")


def beyond_levels(members: Sequence[Member], storeys: Sequence[Storey]) -> Iterator[Finding]:
    """Typed levels that stop short leave storeys out of the weight and the height."""
    supports = [m for m in members if storeys and m.bearing and m.kind in ("wall", "column")]
    if ids := [
        m.source_ids[0]
        for m in supports
        if m.top_m > storeys[-1].top_m + _BEYOND_M
        or m.bottom_m < storeys[0].elevation_m - _BEYOND_M
    ]:
        yield warning("model.beyond_levels", ids, count=len(ids))


def ignored_classes(model: Any, read: Sequence[Part]) -> Iterator[Finding]:
    known = [name for name, kind in CLASS_KINDS.items() if kind]
    known += ["IfcFeatureElement", "IfcBuildingElementPart", "IfcElementAssembly"]
    taken = {part.instance.id() for part in read}
    examples = {e.is_a(): e for e in model.by_type("IfcElement") if e.id() not in taken}
    if ignored := sorted(n for n, element in examples.items() if not any(map(element.is_a, known))):
        key = "model.route_classes" if has_alignment(model) else "layout.ignored_classes"
        yield info(key, classes=ignored)


def backdrop(model: Any, solids: Solids, read: set[int]) -> Iterator[Array]:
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
