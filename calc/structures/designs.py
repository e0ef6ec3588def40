"""The types of structure that a catalogue can hold. Sizes are `across` the track and `along` it.

A mast's or a girder's sizes run between the axes of its chords.
"""

import math
from dataclasses import dataclass
from typing import Literal

from ..units import MM_PER_M
from .profiles import Profile

Pattern = Literal["matched", "staggered", "struts"]


@dataclass(frozen=True)
class Pole:
    """A spun prestressed ring of table 6.1."""

    number: int
    length_m: float
    taper_pct: float
    top_mm: float
    wall_mm: float
    concrete: str
    frost_grade: float
    water_grade: float
    cover_mm: float
    spiral_pitch_mm: float
    transfer_MPa: float
    crack_mm: float
    butt_m: float = 4.0  # below the datum
    stiffness_kNm2: float | None = None

    @property
    def height_m(self) -> float:
        return self.length_m - self.butt_m

    @property
    def wall_m(self) -> float:
        return self.wall_mm / MM_PER_M

    def diameter_m(self, z_m: float) -> float:
        return self.top_mm / MM_PER_M + self.taper_pct / 100 * (self.height_m - z_m)

    def inertia_m4(self, z_m: float) -> float:
        outer_m = self.diameter_m(z_m)
        return math.pi * (outer_m**4 - (outer_m - 2 * self.wall_m) ** 4) / 64


@dataclass(frozen=True)
class Lacing:
    """A zigzag of single angles, one to a panel of each face."""

    web: Profile
    pattern: Pattern
    centred: bool  # on the chords' centroids, not on their heels
    hole_mm: float | None = None  # bolted; welded without it


@dataclass(frozen=True)
class SteelMast:
    """Four angles, laced or battened; or two channels with battens on both flanges."""

    height_m: float
    across_m: tuple[float, float]  # at the base and at the top
    along_m: tuple[float, float]
    panel_m: float
    steel: str
    chord: Profile
    joined: Lacing | Profile  # or a batten

    @property
    def legs(self) -> int:
        return 2 if self.chord.kind == "channel" else 4

    def sizes_m(self, z_m: float) -> tuple[float, float]:
        """Across and along, at a height."""
        across, along = (
            base + (top - base) * z_m / self.height_m for base, top in (self.across_m, self.along_m)
        )
        return across, along

    def inertias_m4(self, z_m: float) -> tuple[float, float]:
        """For bending across the track and along it."""
        area_m2, (strong, weak) = self.chord.area_m2, self.chord.inertia_m4
        across_m, along_m = self.sizes_m(z_m)
        return (
            self.legs * (weak + area_m2 * across_m**2 / 4),
            self.legs * (strong + area_m2 * along_m**2 / 4),
        )


Mast = Pole | SteelMast


@dataclass(frozen=True)
class Portal:
    """A laced girder whose axis is level with the tops of its posts."""

    joints: Literal["beam", "frame"]
    width_m: float
    height_m: float
    panel_m: float
    steel: str
    upper_chord: Profile
    lower_chord: Profile
    lacing: Lacing
    lighting: bool = False
    base_stiffness_kNm: float | None = None  # per radian; fixed without it
    wire_stiffness_kN_m: float = 0.0


@dataclass(frozen=True)
class HeadSpan:
    sag_ratio: float
    weight_kN_m: float  # of all its wires, hangers and insulators
    wire_mm: float
    wires: int  # how many carry ice
    cross_breaking_kN: float
    steady_breaking_kN: float
    steady_tension_kN: float


@dataclass(frozen=True)
class Insulator:
    length_m: float
    core_mm: float
    weight_kN: float
    breaking_kN: float
    breaking_kNm: float
    strength_MPa: float | None = None


@dataclass(frozen=True)
class Cantilever:
    """A strut and a tie that meet at the messenger, and a steady arm on the strut."""

    heel_below_m: float  # the messenger
    tie_above_m: float
    strut: Profile
    tie: Profile
    steady_arm: Profile
    strength_MPa: float
    steady_rise_m: float = 0.3  # of the main bar above the contact wire
    auxiliary_m: float = 1.2
    aluminium_modulus_MPa: float | None = None
    insulator: Insulator | None = None


@dataclass(frozen=True)
class Guy:
    """One to each anchored wire: a round bar, or a rope with its breaking force."""

    angle_deg: float
    eye_m: float
    rod_mm: float | None = None
    steel: str | None = None
    strength_MPa: float | None = None
    breaking_kN: float | None = None
