"""The types of foundation that a catalogue can hold, and the loads that a mast gives them.

Sizes are `across` the track and `along` it. Depths run from the design surface.
"""

import math
from dataclasses import dataclass
from typing import Literal, NamedTuple

from ...common.messages import Message
from ..line.forces import Resultant
from .factors import NEGLIGIBLE, Direction, PlaneLoad
from .ground import Ground
from .solver import Action, Face, Sleeper


@dataclass(frozen=True)
class Slab:
    across_m: float
    along_m: float
    thickness_m: float

    @property
    def area_m2(self) -> float:
        return self.across_m * self.along_m

    @property
    def perimeter_m(self) -> float:
        return 2 * (self.across_m + self.along_m)

    def sizes_m(self, direction: Direction) -> tuple[float, float]:
        """In the load's plane, and square to it."""
        sizes_m = self.across_m, self.along_m
        return sizes_m[::-1] if direction == "along" else sizes_m


@dataclass(frozen=True)
class Beam:
    """A sleeper. A lower one lies on the base, so only an upper one has a depth."""

    length_m: float
    height_m: float
    depth_m: float | None = None


@dataclass(frozen=True)
class BuriedPole:
    """A one-piece pole is its own foundation (6.31)."""

    sleepers: tuple[Beam, ...] = ()
    plate: Slab | None = None


@dataclass(frozen=True)
class Prism:
    """With a `taper` it is a wedge, whose size across the track shrinks with depth."""

    depths_m: tuple[float, ...]
    shape: str
    across_m: float
    along_m: float
    install: str = "buried"
    taper: float = 0.0
    area_m2: float | None = None
    perimeter_m: float | None = None
    sleepers: tuple[Beam, ...] = ()
    plate: Slab | None = None
    cap: Slab | None = None
    moment_kNm: float | None = None
    stiffness_kNm2: float | None = None
    pole: bool = False  # the buried part of a pole

    @property
    def is_round(self) -> bool:
        return self.shape in ("round", "ring")

    @property
    def outline_m2(self) -> float:
        return self.across_m * self.along_m * (math.pi / 4 if self.is_round else 1)

    @property
    def girth_m(self) -> float:
        hull_m = (self.across_m + self.along_m) * (math.pi / 2 if self.is_round else 2)
        return self.perimeter_m or hull_m

    def narrowing(self, depth_m: float) -> float:
        """The size across the track at a depth, as a share of that at the surface."""
        return 1 - 2 * self.taper * depth_m / self.across_m

    def face(self, direction: Direction, depth_m: float, *, anchor: bool = False) -> Face:
        """Sleepers lie along the track under a mast, and square to the guy on an anchor."""
        along = direction == "along"
        bearing = [
            Sleeper(min(s.depth_m or depth_m, depth_m - s.height_m / 2), s.length_m, s.height_m)
            for s in (self.sleepers if along == anchor else ())
        ]
        if self.plate:
            thickness_m, length_m = self.plate.thickness_m, self.plate.sizes_m(direction)[1]
            bearing.append(Sleeper(depth_m - thickness_m / 2, length_m, thickness_m))
        width_m = self.across_m if along else self.along_m
        return Face(((depth_m, width_m),), tuple(bearing), self.taper if along else 0.0)


@dataclass(frozen=True)
class Stepped:
    """A stem on steps, listed downwards. A greater depth lengthens the stem."""

    depths_m: tuple[float, ...]
    across_m: float
    along_m: float
    steps: tuple[Slab, ...]
    moment_kNm: float | None = None
    wedge_moment_kNm: float = 0.0

    def stem_m(self, depth_m: float) -> float:
        """Its buried length."""
        return depth_m - sum(step.thickness_m for step in self.steps)

    def slabs(self, depth_m: float) -> list[tuple[float, Slab]]:
        """The stem and the steps, each after the depth of its bottom."""
        found = [(self.stem_m(depth_m), Slab(self.across_m, self.along_m, self.stem_m(depth_m)))]
        for step in self.steps:
            found.append((found[-1][0] + step.thickness_m, step))
        return found

    def face(self, direction: Direction, depth_m: float) -> Face:
        slabs = self.slabs(depth_m)
        return Face(tuple((bottom_m, slab.sizes_m(direction)[1]) for bottom_m, slab in slabs))


@dataclass(frozen=True)
class SplitBlock:
    across_m: float  # of the stem
    along_m: float
    slab: Slab
    takes_moment: bool  # whether its fixing passes on a moment along the track

    def stepped(self) -> Stepped:
        return Stepped((), self.across_m, self.along_m, (self.slab,))


@dataclass(frozen=True)
class Split:
    depths_m: tuple[float, ...]
    spacing_m: float
    field_block: SplitBlock
    track_block: SplitBlock
    moment_kNm: float | None = None
    tension_kN: float | None = None


@dataclass(frozen=True)
class PileGroup:
    """Square piles in an even grid. The top of the cap is the datum."""

    depths_m: tuple[float, ...]
    rows_across: int
    rows_along: int
    spacing_across_m: float
    spacing_along_m: float
    pile_m: float
    concrete: str
    head: Literal["bolted", "fixed"]
    cap: Slab
    moment_kNm: float | None = None
    tension_kN: float | None = None

    def places_m(self, direction: Direction) -> list[float]:
        """Every pile's distance from the axis, in the load's plane."""
        rows = [(self.rows_across, self.spacing_across_m), (self.rows_along, self.spacing_along_m)]
        (count, spacing_m), (repeats, _) = rows[::-1] if direction == "along" else rows
        return [(row - (count - 1) / 2) * spacing_m for row in range(count)] * repeats


@dataclass(frozen=True)
class RockSocket:
    depths_m: tuple[float, ...]
    shape: str
    across_m: float
    along_m: float
    backfill_cm: float


@dataclass(frozen=True)
class RockBolts:
    """A shoe with `per_side` bolts on each of its four sides. Its depths are their lengths."""

    depths_m: tuple[float, ...]
    per_side: int
    across_m: float
    along_m: float
    diameter_mm: float
    net_area_cm2: float
    strength_MPa: float


Foundation = Prism | Stepped | Split | PileGroup | RockSocket | RockBolts


@dataclass(frozen=True)
class FoundationConcrete:
    concrete: str
    frost_grade: float
    cover_mm: float
    sulphate_resisting: bool = False


@dataclass(frozen=True)
class Site:
    ground: Ground
    made_of: FoundationConcrete | None
    temperature_degC: float | None  # of the coldest five days


class BaseCase(NamedTuple):
    """One combination at the datum."""

    name: Message
    permanent: Resultant
    variable: Resultant

    @property
    def N_kN(self) -> float:
        return self.permanent.N_kN + self.variable.N_kN

    def planes(self, below_m: float) -> list[tuple[Direction, PlaneLoad]]:
        """The loaded planes, with their moments taken at a level below the datum."""
        parts = self.permanent, self.variable
        across = PlaneLoad(
            *(Action(r.Q_across_kN, r.M_across_kNm + r.Q_across_kN * below_m) for r in parts)
        )
        along = PlaneLoad(
            *(Action(r.Q_along_kN, r.M_along_kNm + r.Q_along_kN * below_m) for r in parts)
        )
        both: list[tuple[Direction, PlaneLoad]] = [
            ("to_track" if across.forwards else "to_field", across),
            ("along", along),
        ]
        return [(way, load) for way, load in both if load.acting.moment_kNm > NEGLIGIBLE]


@dataclass(frozen=True)
class Seat:
    """What stands on a foundation."""

    design: tuple[BaseCase, ...]
    normative: tuple[BaseCase, ...]
    weight_kN: float  # normative and permanent, with the mast's own
    contact_m: float  # the contact wire above the datum
    mast: Literal["pole", "steel", "head_span"]


@dataclass(frozen=True)
class Pull:
    """A guy at its anchor."""

    design: tuple[tuple[Message, float, float], ...]  # each case's permanent and variable force
    normative_kN: float
    angle_deg: float
    eye_m: float  # above the design surface
