"""Where a bracing panel may be put in or taken out, and how that is written down."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ...calc.plane import rectangle
from ...common.errors import InputError
from ...common.messages import message
from ...common.types import Point
from ...geometry.industrial.items import is_named
from ...geometry.industrial.panels import Panel
from ...geometry.options import selects
from ...geometry.shapes import grown, points_of, united
from ...geometry.sketches import Sketch
from ...geometry.typed import box_at
from .._industrial.bases import Ground
from .._industrial.frames import SERIES_SPAN_M
from .._industrial.panel_types import Typed, is_computed, type_name
from .._industrial.survey import Survey
from .._project import industrial as typed
from .._suggest.proposal import Change, Proposal
from .bays import bays_of
from .wall_edits import place

_WIDTH_M = 0.4
_FOOTING_M = (6.0, 4.0)  # longer than its panel by, and wide; as in the series' examples
_APART_M = 0.05
Settings = dict[tuple[str | int, ...], Any]


@dataclass(frozen=True, eq=False)
class Place:
    """A panel that is not there yet. Its one name is that of its type."""

    panel: Panel
    footing: BaseGeometry | None  # a new one

    def clashes(self, other: "Place") -> bool:
        if set(self.panel.columns) & set(other.panel.columns):
            return True
        return bool(
            self.footing and other.footing and self.footing.dwithin(other.footing, _APART_M)
        )


def places(found: Survey, known: Typed, ground: Ground) -> Iterator[Place]:
    """Free bays whose columns serve no other support and, on soft ground, can have a footing."""
    layout, geometry = found.job.layout, found.geometry
    taken = {column for panel in (*found.panels, *found.ignored) for column in panel.columns}
    taken |= {member for drawn in geometry.diaphragms for member in drawn.members}
    walls = united(wall.plan for wall in layout.of_kind("wall") if wall.bearing)
    standing = shapely.MultiPoint([c.plan.centroid for c in layout.in_storey("column", 0)])
    drawn = [footing.plan for footing in layout.of_kind("footing") if footing.bearing]
    storeys = tuple(range(len(geometry.braced)))
    free = [
        Panel(f"new{number}", bay.columns, (), (), storeys)
        for number, bay in enumerate(bays_of(found.job, geometry, _WIDTH_M))
        if not taken & set(bay.columns) and not walls.intersects(bay.axis)
    ]
    for panel in (panel for d in (0, 1) for panel in _typed(found, known, free, d)):
        row = known.groups[panel.direction]
        if not ground.soft or row.rocking_stiffness_kNm or ground.under(panel.columns):
            yield Place(panel, None)
            continue
        footing = _footing(found, ground, panel)
        near = [plan for plan in drawn if plan.dwithin(footing, _APART_M)]
        alone = len(points_of(standing.intersection(footing))) == 2 and footing.disjoint(walls)
        if alone and all(map(grown(footing, 1e-4).covers, near)):
            yield Place(panel, footing)


def removable(found: Survey) -> list[Panel]:
    """Those that are drawn on their own, and are not fixed."""
    uses = Counter(i for panel in (*found.panels, *found.ignored) for i in panel.source_ids)
    uses.update(i for member in found.job.layout.members for i in member.source_ids)
    fixed = _fixed(found)
    return [p for p in found.panels if p not in fixed and all(uses[i] == 1 for i in p.source_ids)]


def proposal_of(found: Survey, added: Sequence[Place], removed: Sequence[Panel]) -> Proposal:
    job, table = found.job, found.job.project.bracing or typed.Bracing()
    changes = [change for new in added for change in _added(found, new)]
    changes += [_change(found, panel, "remove") for panel in removed]
    settings = _renamed(found, table, removed)
    if job.original is not None:
        sketches = tuple(sketch for new in added for sketch in _sketches(found, new))
        erased = tuple(i for panel in removed if not _is_typed(panel) for i in panel.source_ids)
        return Proposal(tuple(changes), sketches, erased, settings=settings)
    if added:
        lines_m = [*table.lines_m, *(_world(found, new.panel.ends_m) for new in added)]
        settings["bracing", "lines_m"] = lines_m
    for number, new in enumerate(added, len(table.lines_m) + 1):
        settings["bracing", "panels", f"lines_m[{number}]"] = {"type": new.panel.names[0]}
    if outlines_m := [_outline(found, new.footing) for new in added if new.footing]:
        there = [footing.outline_m for footing in job.project.elements.footings]
        settings["elements", "footings"] = [{"outline_m": own} for own in (*there, *outlines_m)]
    return Proposal(tuple(changes), settings=settings)


def _typed(found: Survey, known: Typed, free: Sequence[Panel], direction: int) -> list[Panel]:
    """Typed stiffnesses are for one span: that of the type's panels, or else the series'."""
    name = _type_of(found, known, direction)
    if name is None:
        return []
    own = [replace(panel, names=(name,)) for panel in free if panel.direction == direction]
    spans_m = [p.span_m for p in found.panels if type_name(known, p.id, p.names) == name]
    fitting = [p for p in own if any(abs(p.span_m - s) < 0.1 for s in spans_m or [SERIES_SPAN_M])]
    return own if is_computed(known.types[name]) or not (fitting or spans_m) else fitting


def _type_of(found: Survey, known: Typed, direction: int) -> str | None:
    """That of its direction's row, or of most panels that way, or of any; or the stiffest."""
    if name := known.groups[direction].type:
        return known.named(name)
    own = [panel for panel in found.panels if panel.direction == direction] or found.panels
    used = Counter(type_name(known, panel.id, panel.names) for panel in own)
    for_walls = {known.named(row.type) for row in known.rows.values() if row.type} - set(used)
    spare = [name for name in known.types if name not in for_walls]
    stiffest = max(spare, key=lambda name: known.types[name].wind_stiffness_kNm2 or 0, default=None)
    return next((name for name, _ in used.most_common() if name), stiffest)


def _footing(found: Survey, ground: Ground, panel: Panel) -> BaseGeometry:
    """Like that of another panel, of the same direction if there is one."""
    beyond_m, width_m = _FOOTING_M
    for other in sorted(found.panels, key=lambda other: other.direction == panel.direction):
        if footing := ground.under(other.columns):
            sizes_m = np.ptp(points_of(footing), axis=0).tolist()
            beyond_m, width_m = (
                sizes_m[other.direction] - other.span_m,
                sizes_m[1 - other.direction],
            )
    size_x_m, size_y_m = np.roll((panel.span_m + beyond_m, width_m), panel.direction).tolist()
    return box_at(panel.centre_m, (size_x_m, size_y_m))


def _fixed(found: Survey) -> list[Panel]:
    """`suggest.fixed` may name walls too."""
    geometry, fixed = found.geometry, []
    others = {*geometry.names.values(), *(drawn.id for drawn in geometry.diaphragms)}
    for selector in found.job.project.suggest.fixed:
        own = [p for p in found.panels if is_named(p.source_ids, (p.id, *p.names), [selector])]
        walls = (selects(wall, (selector,)) for wall in geometry.layout.of_kind("wall"))
        if not (own or selector.upper() in others or any(walls)):
            raise InputError(
                "input.no_match", file=found.job.file, key="suggest.fixed", selector=selector
            )
        fixed += own
    return fixed


def _is_typed(panel: Panel) -> bool:
    return panel.source_ids[0].startswith("lines_m[")


def _renamed(found: Survey, table: typed.Bracing, removed: Sequence[Panel]) -> Settings:
    """The panels are renumbered: what names one must follow it, and no waiver may stray."""
    project, settings = found.job.project, Settings()
    anchors = {panel.id: panel.source_ids[0] for panel in (*found.panels, *found.ignored)}
    left = [panel for panel in found.panels if panel not in removed]

    def names_any(panels: Sequence[Panel], selector: str) -> bool:
        return any(is_named(p.source_ids, (p.id, *p.names), [selector]) for p in panels)

    for key, row in table.panels.items():
        if names_any(removed, key) and not names_any(left, key):
            settings["bracing", "panels", key] = None
        elif anchor := anchors.get(key.upper()):
            values = table.panels.get(anchor, row).model_dump(exclude_unset=True)
            settings["bracing", "panels", key] = None
            settings["bracing", "panels", anchor] = (
                row.model_dump(exclude_unset=True) | values or None
            )
    # Typed lines are named by their place in the list, so none is taken out of it.
    gone = [panel.source_ids[0] for panel in removed if _is_typed(panel)]
    for path, selectors, further in (
        (("bracing", "ignore"), table.ignore, gone),
        (("suggest", "fixed"), project.suggest.fixed, []),
    ):
        followed = [*(anchors.get(name.upper(), name) for name in selectors), *further]
        if followed != list(selectors):
            settings[path] = followed
    kept = {key: reason for key, reason in project.waive.items() if ":BP" not in key}
    if kept != project.waive:
        settings["waive",] = kept
    return settings


def _sketches(found: Survey, new: Place) -> Iterator[Sketch]:
    (name,), ends_m = new.panel.names, _world(found, new.panel.ends_m)
    yield Sketch("bracing", "open", ends_m, text=name)
    yield Sketch("bracing", "text", _world(found, [new.panel.centre_m]), text=name)
    if new.footing:
        yield Sketch("footings", "closed", _outline(found, new.footing))


def _added(found: Survey, new: Place) -> Iterator[Change]:
    yield (panel := _change(found, new.panel, "add"))
    if new.footing:
        length_m, width_m = (
            np.roll(np.ptp(points_of(new.footing), axis=0), new.panel.direction).round(3).tolist()
        )
        text = message("suggest.add_footing", length=length_m, width=width_m, at=place(panel.at_m))
        sizes = {"length_m": length_m, "width_m": width_m}
        yield Change("add", "footing", text, panel.at_m, _outline(found, new.footing), None, sizes)


def _change(found: Survey, panel: Panel, action: Literal["add", "remove"]) -> Change:
    start, end = _world(found, panel.ends_m)
    name = panel.names[0] if action == "add" else panel.id
    return Change(
        action,
        "bracing_panel",
        message(f"suggest.{action}_panel", name=name, start=place(start), end=place(end)),
        _world(found, [panel.centre_m])[0],
        _world(found, rectangle(*panel.ends_m, _WIDTH_M)),
        None if action == "add" else panel.id,
        {"start_m": start, "end_m": end, "span_m": panel.span_m},
    )


def _outline(found: Survey, footing: BaseGeometry) -> tuple[Point, ...]:
    return _world(found, points_of(footing)[:-1])


def _world(found: Survey, points_m: Sequence[Point]) -> tuple[Point, ...]:
    world_m = found.job.layout.frame.to_world(np.array(points_m)).round(6) + 0.0
    return tuple((x, y) for x, y in world_m.tolist())
