"""The layout model that every reader fills. Lengths are metres."""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import Any, Literal

import numpy as np
import shapely
from shapely import LineString
from shapely.geometry.base import BaseGeometry

from ..common.entries import Entry
from ..common.messages import Finding, Message
from ..common.types import Array, Point
from .strokes import Role, Stroke

Kind = Literal["column", "girder", "wall", "slab", "footing", "pile"]
Format = Literal["dxf", "dwg", "ifc"]
LARGEST_FILE_BYTES = 2 * 1024**3  # unpacked, too
MOST_STOREYS = 200
DEEPEST_NESTING = 64  # of blocks, placements and mapped items
INSUNITS_M = {1: 0.0254, 2: 0.3048, 4: 0.001, 5: 0.01, 6: 1.0, 14: 0.1}  # by a DXF header's code
OWN_LAYER_PREFIX = "OPORA-"  # the layers of Opora's marks, which are never read as structure
_CUT_HEIGHT_M = 1.5


@dataclass(frozen=True)
class Prism:
    """A shape in plan between two elevations. A point or a line stands for an unknown size."""

    plan: BaseGeometry
    bottom_m: float
    top_m: float

    def holds(self, elevation_m: float) -> bool:
        return self.bottom_m <= elevation_m < self.top_m


def plan_of(prisms: tuple[Prism, ...]) -> BaseGeometry:
    return prisms[0].plan if len(prisms) == 1 else _union(tuple(prism.plan for prism in prisms))


@lru_cache(maxsize=1024)  # a member is copied several times while it is read
def _union(plans: tuple[BaseGeometry, ...]) -> BaseGeometry:
    return shapely.union_all(plans)


@dataclass(frozen=True, eq=False)
class Member:
    """A column, girder, wall, slab, footing or pile, however the source drew it."""

    kind: Kind
    source_ids: tuple[str, ...]
    prisms: tuple[Prism, ...]
    voids: tuple[Prism, ...] = ()  # a wall's openings
    name: str = ""  # the layer, or the IFC name
    storeys: tuple[int, ...] = ()  # that it stands in or, for a slab or girder, closes
    bearing: bool = True
    solid_ratio: float = 1.0  # the share of a wall's thickness that is structure
    vent_block: bool = False
    masonry: bool = False

    @cached_property
    def plan(self) -> BaseGeometry:
        return plan_of(self.prisms)

    @property
    def bottom_m(self) -> float:
        return min(prism.bottom_m for prism in self.prisms)

    @property
    def top_m(self) -> float:
        return max(prism.top_m for prism in self.prisms)


@dataclass(frozen=True)
class Storey:
    name: str
    elevation_m: float
    top_m: float
    attic: bool = False  # under a pitched roof: no floor ties its walls together

    @property
    def height_m(self) -> float:
        return self.top_m - self.elevation_m

    @property
    def cut_m(self) -> float:
        """The elevation at which its plan is taken."""
        return self.elevation_m + min(_CUT_HEIGHT_M, self.height_m / 2)


@dataclass(frozen=True)
class Axis:
    name: str
    line: LineString


@dataclass(frozen=True)
class PlanFrame:
    """The building's own plan axes within the source's world axes."""

    origin_m: Point = (0.0, 0.0)
    angle_rad: float = 0.0

    @property
    def _turn(self) -> Array:
        cos, sin = math.cos(self.angle_rad), math.sin(self.angle_rad)
        return np.array([[cos, sin], [-sin, cos]])

    def to_world(self, points_m: Array) -> Array:
        return points_m @ self._turn + self.origin_m

    def from_world(self, points_m: Array) -> Array:
        return (points_m - self.origin_m) @ self._turn.T

    def world_point(self, point_m: Point | Array) -> Point:
        x, y = self.to_world(np.asarray(point_m)).tolist()
        return x, y


@dataclass(frozen=True)
class Doubt:
    """A guess too weak to rest a pass on, and the project keys that would settle it."""

    message: Message
    keys: tuple[str, ...]
    scope: Literal["building", "piles", "hydraulic", "line", "everything"] = "building"
    declines: bool = False  # not even a failure can be stated


@dataclass(frozen=True, eq=False)
class Layout:
    """Shapes are in the `frame`'s axes; elevations are the source's own."""

    unit_m: float
    storeys: tuple[Storey, ...]
    members: tuple[Member, ...]
    axes: tuple[Axis, ...] = ()
    findings: tuple[Finding, ...] = ()
    frame: PlanFrame = field(default_factory=PlanFrame)
    unread: tuple[str, ...] = ()  # the source ids of walls and slabs whose geometry is lost
    own_storeys: bool = False  # the source has heights of its own
    drawn: Mapping[Role, tuple[Stroke, ...]] = field(default_factory=dict)  # in world metres
    doubts: tuple[Doubt, ...] = ()
    guesses: tuple[Entry, ...] = ()
    backdrop: Callable[[], Iterable[Array]] = tuple  # what was ignored: polylines, world metres

    def of_kind(self, kind: Kind) -> list[Member]:
        return [member for member in self.members if member.kind == kind]

    def in_storey(self, kind: Kind, storey: int) -> list[Member]:
        """The bearing members of one kind in one storey."""
        return self._by_storey.get((kind, storey), [])

    @cached_property
    def _by_storey(self) -> dict[tuple[Kind, int], list[Member]]:
        grouped: dict[tuple[Kind, int], list[Member]] = {}
        for member in self.members:
            for storey in member.storeys if member.bearing else ():
                grouped.setdefault((member.kind, storey), []).append(member)
        return grouped


@dataclass(frozen=True, eq=False)
class Original:
    """The opened source, which exporters copy the results into."""

    format: Format
    document: Any
    # A model's text with what was added to `document` or removed from it. The library would be
    # slower, and would not write every model back whole.
    rewrite: Callable[[], bytes] | None = None


def stacked_storeys(heights_m: tuple[float, ...]) -> tuple[Storey, ...]:
    """Storeys numbered from 1, on a foundation at zero."""
    levels_m = np.round(np.cumsum((0.0, *heights_m)), 9).tolist()
    return tuple(Storey(str(n + 1), levels_m[n], levels_m[n + 1]) for n in range(len(heights_m)))
