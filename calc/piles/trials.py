"""A set of test piles, worked through: what it says of the piles that are like it."""

from dataclasses import dataclass

import numpy as np

from ...common.types import Point
from ..working import Sheet
from . import field_tests
from .field_tests import Curve, LoadCurves, Moment, Surface, from_origin
from .pile import Pile, Section
from .seat import Site

_SAME_SIZE_M, _SAME_AREA, _SAME_LENGTH_M = 0.005, 0.03, 0.25
_SHORTEST_DAYS, _FIRST_MONTH_DAYS = 60.0, 30.0
_EARLY_GAP_DAYS, _LATE_GAP_DAYS = 5.0, 7.0


@dataclass(frozen=True)
class Trial:
    """What was measured. Curves are millimetres and kN, or days and millimetres."""

    name: str
    section: Section
    length_m: float
    pull_kN: float
    pull_ratio: float  # m_ov, which is illegible in the document
    before_fill: bool = False
    push: Curve = ()
    pull: Curve = ()
    control: Curve = ()
    ground: Curve = ()
    foundation: Curve = ()  # its calculated settlement, on each day for which the drag is wanted

    def stands_for(self, pile: Pile) -> bool:
        """At any length, since the drag is measured above the neutral point."""
        return (
            pile.enlargement is None
            and abs(pile.section.size_m - self.section.size_m) <= _SAME_SIZE_M
            and abs(pile.section.area_m2 / self.section.area_m2 - 1) <= _SAME_AREA
        )

    @property
    def keeps_schedule(self) -> bool:
        """5.5: two months of levelling, every five days at first and every seven later."""
        if not self.control:
            return True
        days = from_origin(self.control)[:, 0]
        longest = np.where(days[:-1] < _FIRST_MONTH_DAYS, _EARLY_GAP_DAYS, _LATE_GAP_DAYS)
        return bool(days[-1] >= _SHORTEST_DAYS and np.all(np.diff(days) <= longest))


@dataclass(frozen=True, eq=False)
class Nomogram:
    surface: Surface
    slope: float
    moments: tuple[Moment, ...]


@dataclass(frozen=True, eq=False)
class Evidence:
    trial: Trial
    pulled_kN: float  # the drag by (25) or (26)
    curves: LoadCurves | None = None
    resistance: Point | None = None  # millimetres and kN
    nomogram: Nomogram | None = None

    @property
    def drag_kN(self) -> float:
        """The nomogram has no cap, so the larger of the two counts."""
        moments = self.nomogram.moments if self.nomogram else ()
        return max((self.pulled_kN, *(moment.drag_kN for moment in moments)))

    def resistance_kN(self, pile: Pile, calculated_kN: float) -> float:
        """A shorter pile carries no more than the test pile; of a longer one nothing is known."""
        longer_m = pile.toe_m - pile.head_m - self.trial.length_m
        if self.resistance is None or longer_m > _SAME_LENGTH_M:
            return calculated_kN
        tested_kN = self.resistance[1]
        return min(tested_kN, calculated_kN) if longer_m < -_SAME_LENGTH_M else tested_kN


def evidence_of(sheet: Sheet, trial: Trial, site: Site) -> Evidence:
    pulled_kN = field_tests.pulled_drag_kN(
        sheet,
        pull_kN=trial.pull_kN,
        ratio=trial.pull_ratio,
        unfilled=(site.profile, trial.section) if trial.before_fill else None,
    )
    if not trial.push:
        return Evidence(trial, pulled_kN)
    curves = LoadCurves(from_origin(trial.push), from_origin(trial.pull))
    resistance = field_tests.tested_resistance(sheet, curves)
    if not trial.control:
        return Evidence(trial, pulled_kN, curves, resistance)
    if trial.ground:
        surface = field_tests.measured_surface(sheet, trial.ground)
    else:
        surface = field_tests.calculated_surface(site.ground.result)
    k = field_tests.control_slope(sheet, surface, trial.control)
    moments = (field_tests.moment_at(sheet, surface, k, curves, *at) for at in trial.foundation)
    return Evidence(trial, pulled_kN, curves, resistance, Nomogram(surface, k, tuple(moments)))
