"""Forces on a support, and what they add up to at a section of it.

Axes at a mast: z runs up from the foundation datum, y square to the track from the mast's axis
towards the track, and x along the track with the chainage.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal, NamedTuple

LimitState = Literal["normative", "strength", "deflection", "crack"]
Regime = Literal["ice", "wind", "tmin"]
Part = Literal["messenger", "contact", "feeder", "mid_rope", "cantilever", "bracket", "mast"]
LIMIT_STATES: tuple[LimitState, ...] = ("normative", "strength", "deflection", "crack")
REGIMES: tuple[Regime, ...] = ("ice", "wind", "tmin")
TOWARDS_TRACK, TOWARDS_FIELD = 1, -1


class Force(NamedTuple):
    """A factored point load. A contact wire's weight and ice hang on the "messenger" part."""

    part: Part
    permanent: bool
    y_m: float
    z_m: float
    across_kN: float = 0.0  # along +y
    down_kN: float = 0.0
    along_kN: float = 0.0  # along +x: an anchored wire, before any guy takes it
    x_m: float = 0.0  # of a cantilever that has swung


class Resultant(NamedTuple):
    """Moments bend the mast towards +y and +x; the torque turns +x towards +y."""

    N_kN: float
    Q_across_kN: float
    M_across_kNm: float
    Q_along_kN: float
    M_along_kNm: float
    torque_kNm: float


def resultant(forces: Iterable[Force], level_m: float = 0.0) -> Resultant:
    """Of the forces at or above a level, about the mast's axis there."""
    axial = across = along = bending = bending_along = torque = 0.0
    for _, _, y_m, z_m, across_kN, down_kN, along_kN, x_m in forces:
        if z_m >= level_m:
            axial += down_kN
            across += across_kN
            along += along_kN
            bending += across_kN * (z_m - level_m) + down_kN * y_m
            bending_along += along_kN * (z_m - level_m) + down_kN * x_m
            torque += across_kN * x_m - along_kN * y_m
    return Resultant(axial, across, bending, along, bending_along, torque)


@dataclass(frozen=True)
class LoadCase:
    """One combination, with its load factors and the importance factor γ_n already applied."""

    regime: Regime | Literal["erection", "break"]
    state: LimitState
    towards: int  # the way that the wind blows, and that the factors are adverse for
    forces: tuple[Force, ...]

    def total(self, level_m: float = 0.0) -> Resultant:
        return resultant(self.forces, level_m)

    def permanent(self, level_m: float = 0.0) -> Resultant:
        return resultant((force for force in self.forces if force.permanent), level_m)

    def variable(self, level_m: float = 0.0) -> Resultant:
        return resultant((force for force in self.forces if not force.permanent), level_m)
