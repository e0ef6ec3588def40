"""One floor: every girder under the items that reach it, as drawn and in their worst position."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ...calc.industrial.girders.equivalent import Loaded, load_girder
from ...calc.industrial.girders.influence import ON_LINE_M, Girder, moved_effects_kN
from ...calc.industrial.girders.loads import Loads, line_load, patch_load, point_load, together
from ...calc.industrial.girders.worst import COARSE_STEP_M, Exposed, Worst, worst_position
from ...calc.plane import rotation
from ...calc.working import Sheet, Working
from ...common.progress import counted
from ...common.types import Array
from ...geometry.industrial.framing import Framed, frame_floor
from ...geometry.industrial.items import Item
from ...geometry.industrial.room import Room, overlapping, room_between
from ...geometry.shapes import centre_of, grown, lines_of, near_pairs, points_of, rings_of, united
from ...geometry.spans import Span
from .._discipline import Job
from .equipment import Items


@dataclass(frozen=True, eq=False)
class Carrier:
    """A girder on one floor. With no bay on either side it has no loads."""

    name: str
    framed: Framed
    girder: Girder
    items: tuple[str, ...]  # that reach its load area
    sheet: Sheet
    loaded: Loaded | None

    def placed(self, own_m: Array) -> Array:
        """From its own axes to the floor's."""
        return np.asarray(own_m @ rotation(self.framed.angle_rad).T + self.framed.span.start)

    def unplaced(self, points_m: Array) -> Array:
        return np.asarray((points_m - self.framed.span.start) @ rotation(self.framed.angle_rad))

    def strip(self, left_m: float, right_m: float) -> BaseGeometry:
        return shapely.transform(shapely.box(left_m, 0, right_m, self.girder.span_m), self.placed)

    @property
    def load_area(self) -> BaseGeometry:
        return self.strip(self.girder.across_m[0], self.girder.across_m[2])


@dataclass(frozen=True, eq=False)
class Slid:
    """The worst that sliding the equipment does to any girder of one size."""

    worst: Worst
    names: tuple[str, ...]  # by effect: the girder that takes it
    working: Working


@dataclass(frozen=True, eq=False)
class LoadedFloor:
    storeys: tuple[int, ...]
    plan: BaseGeometry
    items: Items
    carriers: Sequence[Carrier]
    moving: tuple[str, ...]
    slid: Mapping[str, Slid]  # by girder


def load_floor(
    job: Job,
    storeys: tuple[int, ...],
    plan: BaseGeometry,
    spans: Mapping[str, Span],
    items: Items,
    fixed: Sequence[str],
) -> LoadedFloor:
    """`storeys` are closed by equal floors; `fixed` items take no part in the worst position."""
    framed = frame_floor(job.layout, storeys[0], plan, list(spans.values()))
    floor = _Floor(job, plan, items, {n: _loads(i) for n, i in items.items() if i.weight_kN})
    bare = [bare_carrier(job, name, own) for name, own in zip(spans, framed, strict=True)]
    reached = _reaching(items, [carrier.load_area for carrier in bare])
    carriers = [floor.loaded(*pair) for pair in counted(list(zip(bare, reached, strict=True)))]

    side_m = Sheet(job.tables).constant("industrial.column_side")
    columns = [
        column.plan if column.plan.area else grown(column.plan, side_m / 2)
        for column in job.layout.in_storey("column", storeys[0])
    ]
    free = [name for name in floor.loads if name not in fixed]
    pinned = overlapping([items[name].plan for name in free], columns)
    moving = {name: items[name] for n, name in enumerate(free) if n not in pinned}
    working = [carrier for carrier in carriers if carrier.loaded]
    room = _room(plan, working, [item.plan for item in moving.values()], columns)
    slid = floor.slid(working, moving, room) if room else {}
    return LoadedFloor(storeys, plan, items, carriers, tuple(moving), slid)


@dataclass(frozen=True, eq=False)
class _Floor:
    job: Job
    plan: BaseGeometry
    items: Items
    loads: Mapping[str, Loads]

    @property
    def free_kPa(self) -> float:
        return (self.job.project.equipment and self.job.project.equipment.free_area_kPa) or 0.0

    def loaded(self, carrier: Carrier, names: tuple[str, ...]) -> Carrier:
        """An outer strip widens an edge girder's share only if something stands on it."""
        girder, plans = carrier.girder, [self.items[name].plan for name in names]
        carrier = replace(carrier, items=names)
        if not (girder.bay_left_m or girder.bay_right_m):
            return carrier
        outer = np.array((ON_LINE_M, girder.strip_m)) * (1 if girder.bay_left_m else -1)
        if not (self.free_kPa or any(shapely.intersects(carrier.strip(*outer), plans))):
            carrier = replace(carrier, girder=replace(girder, strip_m=0.0))
        floor = carrier.load_area
        if self.free_kPa and not self.plan.is_empty:
            floor = floor.intersection(self.plan)
        loads = self._seen_by(carrier, names, self._free(floor, names))
        return replace(carrier, loaded=load_girder(carrier.sheet, carrier.girder, loads))

    def slid(self, carriers: Sequence[Carrier], moving: Items, room: Room) -> dict[str, Slid]:
        left, bottom, right, top = room.free.bounds
        bounds = shapely.bounds([carrier.load_area for carrier in carriers])
        within_reach = [shapely.box(*own) for own in bounds - (right, top, left, bottom)]
        by_size: dict[object, list[tuple[str, Exposed]]] = {}
        for carrier, names in zip(carriers, _reaching(moving, within_reach), strict=True):
            girder = carrier.girder
            bays_m = sorted((girder.bay_left_m, girder.bay_right_m))
            size = tuple(np.round((girder.span_m, girder.strip_m, *bays_m), 2))
            by_size.setdefault(size, []).append((carrier.name, self._exposed(carrier, names)))
        found: dict[str, Slid] = {}
        for own in by_size.values():
            sheet, names = Sheet(self.job.tables), tuple(name for name, _ in own)
            worst = worst_position(sheet, [exposed for _, exposed in own], room)
            takers = tuple(names[n] for n in worst.girders)
            working = Working(f"{names[0]}.worst", "working.worst_position", takers[0], sheet.steps)
            found |= dict.fromkeys(names, Slid(worst, takers, working))
        return found

    def _exposed(self, carrier: Carrier, moving: Sequence[str]) -> Exposed:
        """The free floor's load stays, over openings too, and moving footprints take it away.

        Beside a footprint that stays they do not, since they might take what is not there.
        """
        staying = [name for name in carrier.items if name not in moving]
        still = self._seen_by(carrier, staying, self._free(carrier.load_area, staying))
        displaced = []
        if self.free_kPa and self._covered(staying).is_empty:
            displaced = _patches(self._covered(moving), -self.free_kPa)
        return Exposed(
            carrier.girder,
            self._seen_by(carrier, moving, displaced),
            moved_effects_kN(carrier.girder, still, np.zeros((1, 2)))[0],
            carrier.framed.angle_rad,
        )

    def _covered(self, names: Sequence[str]) -> BaseGeometry:
        return united(self.items[name].plan for name in names if self.items[name].plan.area)

    def _free(self, floor: BaseGeometry, names: Sequence[str]) -> list[Loads]:
        """The load on what some items leave of a piece of floor."""
        if not self.free_kPa:
            return []
        return _patches(floor.difference(self._covered(names)), self.free_kPa)

    def _seen_by(self, carrier: Carrier, names: Sequence[str], further: Sequence[Loads]) -> Loads:
        """In the girder's own axes."""
        loads = [*(self.loads[name] for name in names if name in self.loads), *further]
        return together(loads).seen_from(carrier.framed.span.start, carrier.framed.angle_rad)


def _patches(shape: BaseGeometry, load_kPa: float) -> list[Loads]:
    rings = rings_of(shape)
    return [patch_load(rings, load_kPa=load_kPa)] if rings else []


def bare_carrier(job: Job, name: str, framed: Framed) -> Carrier:
    girder = Girder(round(framed.span.length_m, 6), *framed.bays_m, max(framed.overhangs_m))
    return Carrier(name, framed, girder, (), Sheet(job.tables), None)


def _reaching(items: Items, areas: Sequence[BaseGeometry]) -> list[tuple[str, ...]]:
    names, found = list(items), [list[str]() for _ in areas]
    for a, n in near_pairs(areas, [item.plan for item in items.values()], ON_LINE_M):
        found[a].append(names[n])
    return [tuple(own) for own in found]


def _loads(item: Item) -> Loads:
    plan, weight_kN = item.plan, item.weight_kN or 0.0
    if rings := rings_of(plan):
        return patch_load(rings, load_kPa=weight_kN / plan.area)
    if lines := lines_of(plan):
        parts = [line_load(points_of(line), load_kN_m=weight_kN / plan.length) for line in lines]
        return together(parts)
    return point_load(centre_of(plan), weight_kN=weight_kN)


def _room(
    plan: BaseGeometry,
    carriers: Sequence[Carrier],
    shapes: Sequence[BaseGeometry],
    columns: Sequence[BaseGeometry],
) -> Room | None:
    """On the floor, and up to a bay each way: enough for every relation to the grid."""
    if not (shapes and carriers):
        return None
    reach_m = max(max(c.girder.span_m, c.girder.bay_left_m, c.girder.bay_right_m) for c in carriers)
    floor = shapely.total_bounds([plan, *(carrier.load_area for carrier in carriers)])
    low, high = np.reshape(floor - shapely.total_bounds(shapes), (2, 2))
    left, bottom = np.clip(low, -reach_m, -1e-5).tolist()
    right, top = np.clip(high, 1e-5, reach_m).tolist()
    return room_between(shapes, columns, (left, bottom, right, top), COARSE_STEP_M)
