"""How a compensated wire's tension drifts along half an anchor section (3.16-3.18)."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from math import atan, cos, sqrt

from ...common.errors import OutOfScope

_SECANT_STEPS = 50


@dataclass(frozen=True)
class Bay:
    """A span, and the arm at its end nearer the compensator."""

    span_m: float
    arm_m: float
    theta_rad: float  # between wire and track on each side; positive if it pulls the arm outwards


@dataclass(frozen=True)
class Droppers:
    """Of a semi-compensated catenary, whose contact wire moves while its messenger does not."""

    g_N_m: float  # of the whole catenary
    system_height_m: float
    messenger_sag_m: float

    @property
    def length_m(self) -> float:
        """The harmonic mean under a parabola."""
        sag_m, height_m = self.messenger_sag_m, self.system_height_m
        if sag_m >= height_m:
            raise OutOfScope("line.no_dropper_length", height=height_m)
        mean_m = sqrt(sag_m * (height_m - sag_m))
        return mean_m / atan(sag_m / mean_m) if sag_m else height_m


@dataclass(frozen=True)
class Drift:
    """One wire, or twin wires together, taken from the annual mean to an extreme temperature."""

    nominal_kN: float
    ES_kN: float
    alpha_1degC: float
    Delta_t_degC: float
    droppers: Droppers | None = None
    sags_m: tuple[float, float] = (0.0, 0.0)  # of the contact wire, before and after

    def march(self, first_kN: float, bays: Iterable[Bay]) -> Iterator[tuple[float, float]]:
        """(3.10), (3.11): the tension past each arm, and the movement there."""
        T_kN, u_m = first_kN, 0.0
        dropper_m = self.droppers.length_m if self.droppers else 0.0
        for bay in bays:
            l_m = bay.span_m
            sagging = 8 * (self.sags_m[1] ** 2 - self.sags_m[0] ** 2) / (3 * l_m**2)
            strain = self.alpha_1degC * self.Delta_t_degC - sagging
            strain += (T_kN - self.nominal_kN) / self.ES_kN
            if self.droppers:
                middle_m = u_m + strain * l_m / 2
                if abs(middle_m) >= dropper_m:
                    raise OutOfScope("line.droppers_flat", length=dropper_m)
                lean = middle_m / sqrt(dropper_m**2 - middle_m**2)
                T_kN += self.droppers.g_N_m * l_m * lean / 1000
            u_m += strain * l_m
            beta = atan(u_m / bay.arm_m)
            T_kN *= cos(beta - bay.theta_rad) / cos(beta + bay.theta_rad)
            yield T_kN, u_m

    def deviation(self, bays: Sequence[Bay]) -> tuple[float, float]:
        """Of the tension at the mid-point anchor from the nominal, and the compensator's travel."""
        tries = [self.nominal_kN, self.nominal_kN * (0.99 if self.Delta_t_degC > 0 else 1.01)]
        ends = [self._end(first_kN, bays) for first_kN in tries]
        for _ in range(_SECANT_STEPS):
            (before_kN, _), (last_kN, travel_m) = ends[-2:]
            if abs(last_kN - self.nominal_kN) < 1e-9 * self.nominal_kN:
                return tries[-1] / self.nominal_kN - 1, travel_m
            slope = (last_kN - before_kN) / (tries[-1] - tries[-2])
            tries.append(tries[-1] - (last_kN - self.nominal_kN) / slope)
            ends.append(self._end(tries[-1], bays))
        raise OutOfScope("line.drift_unsettled")

    def most_bays(self, bays: Sequence[Bay], limit: float) -> int:
        """How many can be passed from a tension at its limit before the nominal is crossed."""
        pulling = self.droppers is not None or sum(bay.theta_rad for bay in bays) >= 0
        rising = 1 if (self.Delta_t_degC > 0) == pulling else -1
        tensions = self.march(self.nominal_kN * (1 - rising * limit), bays)
        crossed = (
            n for n, (T_kN, _) in enumerate(tensions) if rising * (T_kN - self.nominal_kN) > 0
        )
        return next(crossed, len(bays))

    def _end(self, first_kN: float, bays: Sequence[Bay]) -> tuple[float, float]:
        *_, last = self.march(first_kN, bays)
        return last
