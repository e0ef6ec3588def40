"""What the loads on a support are made from."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from .forces import LimitState, Part, Regime


@dataclass(frozen=True)
class Climate:
    """Normative values at one place, with the terrain and the embankment allowed for."""

    q_wind_Pa: float
    v_wind_m_s: float
    q_ice_Pa: float
    v_ice_m_s: float
    m_wind: float  # the pulsation factors at those two speeds
    m_ice: float
    b_mm: float  # the ice wall
    ice_region: int
    t_min_degC: float = 0.0
    t_max_degC: float = 0.0  # of the air
    t_sun_degC: float = 0.0  # what the sun adds in a wire
    t_annual_degC: float = 0.0
    snow_region: int | None = None
    embankment_m: float = 0.0  # negative in a cutting
    melting: bool = False  # the wires have ice melting


@dataclass(frozen=True)
class Factors:
    """The load factors of one limit state. A pair is the adverse and the relieving factor."""

    weight: tuple[float, float] = (1.0, 1.0)
    tension: tuple[float, float] = (1.0, 1.0)  # of compensated wires
    anchor: float = 1.0  # on the pull of an anchored wire
    cold_messenger: float = 1.0  # on uncompensated tensions at the lowest temperature
    cold_wire: float = 1.0
    wire_wind: float = 1.0
    iced_wire_wind: float = 1.0
    structure_wind: float = 1.0
    wire_ice: float = 1.0
    structure_ice: float = 1.0


@dataclass(frozen=True)
class MastShape:
    """A mast as the wind sees it, above the foundation datum. Widths are along the track."""

    height_m: float
    top_width_m: float
    base_width_m: float
    cx: float
    weight_kN: float = 0.0
    wall_m: float | None = None  # of a catalogue's concrete pole


@dataclass(frozen=True, eq=False)
class Tension:
    """A compensated wire has only its nominal tension. Any other also has one for each case."""

    permanent_kN: float  # nominal, or at the mean annual temperature
    by_case_kN: Mapping[tuple[Regime, LimitState], float] = field(default_factory=dict)
    erection_kN: float | None = None
    # Of a feeder, by span and shift in metres: the pull on a support that is shifted along it.
    unbalanced_kN: Callable[[float, float], float] | None = None

    @property
    def greatest_kN(self) -> float:
        """Under normative loads."""
        normative = (kN for (_, state), kN in self.by_case_kN.items() if state == "normative")
        return max(normative, default=self.permanent_kN)


@dataclass(frozen=True)
class WireLoad:
    """The normative loads of one wire, or of twin wires, on one support."""

    part: Part
    y_m: float
    z_m: float
    weight_kN: float
    ice_kN: float
    half_ice_kN: float  # under half the ice wall, for a break
    wind_kN: float
    iced_wind_kN: float
    tension: Tension
    turn: float  # the share of the tension that acts along +y
    pull: float = 0.0  # and along +x, where the wire is anchored
    count: int = 1  # of feeders that hang together
    span_m: float = 0.0  # of a feeder: the shorter beside the support


@dataclass(frozen=True)
class Fitting:
    """A cantilever or a bracket with its insulators, at its centre of weight."""

    part: Part
    y_m: float
    z_m: float
    weight_kN: float
    ice_kN: float
