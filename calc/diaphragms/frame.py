"""The block as the three levels of analysis see it: rigid floors on bending cantilevers (1.4.1)."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...common.types import Array, Indices, Point
from ..plane import Region
from ..wind.model import WindLoad

# Results come for three load cases: wind along X, wind along Y, and eccentric vertical load.
WIND_X, WIND_Y, VERTICAL = range(3)
WIND_ANGLES_DEG = tuple(range(0, 360, 45))
_COMBINATIONS = np.array(
    [[math.cos(math.radians(a)), math.sin(math.radians(a)), 1.0] for a in WIND_ANGLES_DEG]
)


def combined(cases: Array) -> Array:
    """(7.13), (7.14), (7.26), (7.27): the three load cases as eight wind directions."""
    return np.tensordot(_COMBINATIONS, cases, axes=1)


@dataclass(frozen=True, eq=False)
class Stiffness:
    """Design values in plan axes."""

    shear_centre_m: Array
    bending_kNm2: Array
    warping_kNm4: float = 0.0
    torsion_kNm2: float = 0.0


@dataclass(frozen=True, eq=False)
class Part:
    """One storey of a diaphragm.

    Its three slopes (u', v', theta') at the bottom are those of its footing, or else the sum
    of each matrix in `below` times the slopes at the top of that part. With neither, it is fixed.
    """

    diaphragm: str
    storey: int
    stiffness: Stiffness
    below: tuple[tuple[int, Array], ...] = ()
    footing: int | None = None


@dataclass(frozen=True, eq=False)
class Floor:
    """The floor over a storey."""

    level_m: float
    plan: Region
    corners_m: Array

    @cached_property
    def spread(self) -> Array:
        """G: how a unit weight, spread evenly, couples (u, v, theta) at the origin."""
        x, y = self.plan.centroid_m
        radius2 = self.plan.polar_m4((0.0, 0.0)) / self.plan.area_m2
        return np.array([[1.0, 0.0, -y], [0.0, 1.0, x], [-y, x, radius2]])


@dataclass(frozen=True, eq=False)
class Frame:
    floors: tuple[Floor, ...]
    parts: tuple[Part, ...]  # each after those that it stands on
    footings_kNm: tuple[Array, ...] = ()

    @cached_property
    def levels_m(self) -> Array:
        """The top of the foundation, then each floor."""
        return np.array([0.0, *(floor.level_m for floor in self.floors)])

    @property
    def areas_m2(self) -> Array:
        return np.array([floor.plan.area_m2 for floor in self.floors])

    @cached_property
    def spreads(self) -> Array:
        return np.array([floor.spread for floor in self.floors])

    @cached_property
    def corners_m(self) -> Array:
        """By floor; a floor with fewer corners than another repeats its own."""
        most = max(len(floor.corners_m) for floor in self.floors)
        return np.array([f.corners_m.take(range(most), axis=0, mode="wrap") for f in self.floors])

    @cached_property
    def part_storeys(self) -> Indices:
        return np.array([part.storey for part in self.parts], int)

    @cached_property
    def torsions_kNm2(self) -> Array:
        return np.array([part.stiffness.torsion_kNm2 for part in self.parts])

    @cached_property
    def storey_heights_m(self) -> Array:
        return np.diff(self.levels_m)

    @property
    def height_m(self) -> float:
        return self.floors[-1].level_m

    @cached_property
    def diaphragms(self) -> dict[str, list[int]]:
        """The parts of each diaphragm."""
        grouped: dict[str, list[int]] = {}
        for number, part in enumerate(self.parts):
            grouped.setdefault(part.diaphragm, []).append(number)
        return grouped

    @property
    def lowest(self) -> list[Stiffness]:
        return [part.stiffness for part in self.parts if part.storey == 0]

    def spread(self, weights_kN: Array) -> Array:
        """G of the whole block's weight."""
        return np.tensordot(weights_kN / weights_kN.sum(), self.spreads, axes=1)


@dataclass(frozen=True, eq=False)
class Loading:
    weights_kN: Array  # of each floor
    creep: float  # phi_m, by which the weight grows in the second order of long-term loads
    wind_heights_m: tuple[Array, Array]
    wind_forces: tuple[Array, Array]  # rows of (Fx, Fy, torque) about the origin
    eccentric_kNm: Array  # (N·ex, N·ey) put on top of each part
    footing_kNm: tuple[Point, ...] = ()  # put straight on each footing, with the vertical load

    @property
    def weight_kN(self) -> float:
        return float(self.weights_kN.sum())

    def case_weight_kN(self, case: int) -> float:
        return self.weight_kN * (self.creep if case == VERTICAL else 1.0)

    def scaled(self, *, wind: float, vertical: float) -> "Loading":
        return replace(
            self,
            weights_kN=self.weights_kN * vertical,
            wind_forces=(self.wind_forces[0] * wind, self.wind_forces[1] * wind),
            eccentric_kNm=self.eccentric_kNm * vertical,
            footing_kNm=tuple((x * vertical, y * vertical) for x, y in self.footing_kNm),
        )


def loading_of(
    weights_kN: Array, creep: float, winds: tuple[WindLoad, WindLoad], eccentric_kNm: Array
) -> Loading:
    x, y = winds
    along_x = np.column_stack([x.forces_kN, 0 * x.forces_kN, -x.forces_kN * x.across_m])
    along_y = np.column_stack([0 * y.forces_kN, y.forces_kN, y.forces_kN * y.across_m])
    return Loading(weights_kN, creep, (x.heights_m, y.heights_m), (along_x, along_y), eccentric_kNm)


@dataclass(frozen=True, eq=False)
class Forces:
    """By load case and part: (My, Mx, own bimoment) at both ends, and the St Venant torque."""

    bottom: Array
    top: Array
    torque_kNm: Array
