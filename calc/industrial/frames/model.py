"""What the method takes: plain figures in the building's own axes, with no drawing behind them."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from ....common.messages import Message
from ....common.types import Array, Point
from ...diaphragms.frame import Floor
from ...working import Working

X, Y = range(2)
SENSES = (1, -1)


@dataclass(frozen=True)
class PanelType:
    """A line of the lost tables 6-15. None stands for a figure that was not given."""

    name: str
    wind_stiffness_kNm2: float  # B'
    vertical_stiffness_kNm2: float  # B''
    K1: float | None = None
    K2_1m: float | None = None
    K_phi_max: float | None = None
    max_front_m: float | None = None
    wind_moment_kNm: float | None = None
    shear_kN: float | None = None
    vertical_moment_kNm: float | None = None
    axial_kN: float | None = None
    anchor_kN: float | None = None
    socket_moment_kNm: float | None = None


@dataclass(frozen=True, eq=False)
class LoadCase:
    """A positive moment bends a support towards +X or +Y."""

    moments_kNm: Array  # put on at each level
    axial_kN: float = 0.0  # at the foundation

    @property
    def moment_kNm(self) -> float:
        return float(self.moments_kNm.sum())


@dataclass(frozen=True, eq=False)
class VerticalLoads:
    uneven: tuple[LoadCase, LoadCase]  # with the heavy column ahead, and behind
    full: LoadCase
    least: LoadCase
    holding_kN: float = 0.0  # N_min, on the lighter column


@dataclass(frozen=True)
class Base:
    """Without a rocking stiffness it is rigid."""

    rocking_kNm: float | None = None
    size_m: Point | None = None  # in the support's plane, and across it
    offset_m: float = 0.0  # of the support from the middle of the footing
    height_m: float | None = None
    weight_kN: float | None = None  # with the soil and the walls on it
    wall_moment_kNm: float = 0.0


@dataclass(frozen=True, eq=False)
class Support:
    """A bracing panel, or what a diaphragm gives in one direction."""

    id: str
    direction: int  # that it resists
    centre_m: Point
    span_m: float
    type: PanelType
    loads: VerticalLoads
    base: Base = Base()
    diaphragm: bool = False
    basis: tuple[Working, ...] = field(default=(), repr=False)  # of its stiffness, loads and base

    @property
    def at_m(self) -> float:
        """Where it stands across its own direction."""
        return self.centre_m[1 - self.direction]


@dataclass(frozen=True, eq=False)
class Wind:
    """Design forces at the floors, given for a front of `reference_m` and to be times `factor`."""

    forces_kN: Array
    moment_kNm: float  # theirs, at the top of the foundation
    reference_m: float
    front_m: float  # of the building
    middle_m: float = 0.0  # of the resultant
    factor: float = 1.0
    load_factor: float = 1.0
    limit: Message | None = None

    @property
    def on_building_kN(self) -> Array:
        return self.forces_kN * self.factor * self.front_m / self.reference_m


@dataclass(frozen=True, eq=False)
class Columns:
    """All the building's, for their pull on the supports as they lean."""

    count: int
    load_kN: float  # the largest at the foot of an ordinary one
    extents_m: tuple[Point, Point]  # from first to last, along X and along Y
    stiffness_kNm2: Point | None = None  # the largest EJ, for sway along X and along Y


@dataclass(frozen=True, eq=False)
class BracedFrame:
    id: str
    storey_heights_m: tuple[float, ...]
    supports: tuple[Support, ...]
    columns: Columns
    floors: tuple[Floor, ...] = ()
    weights_kN: tuple[float, ...] = ()  # design, of each floor
    normative_ratio: float = 1.0
    foundation_depth_m: float = 0.0  # of its top, under the level that heights are taken from
    amplify_vertical: bool = False

    @cached_property
    def levels_m(self) -> Array:
        """(3.13)."""
        return np.cumsum(self.storey_heights_m)

    @property
    def height_m(self) -> float:
        return float(self.levels_m[-1])

    def resisting(self, direction: int) -> list[Support]:
        return [support for support in self.supports if support.direction == direction]
