"""Drag and resistance from a set of three test piles (section 5).

The document's figures are lost, so the fits and the rules at the curves' ends are Opora's.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ...common.errors import OutOfScope
from ...common.types import Array, Point
from ..provenance import NIIOSP_1972
from ..working import Sheet, formula
from .consolidation import Ground
from .drag import drag_to, single_pile_drag
from .pile import Section
from .soil import Profile

DAYS_PER_YEAR = 365.25
Curve = tuple[Point, ...]
_FIT = NIIOSP_1972.extension("5.10")


@formula(NIIOSP_1972.printed("(25)"), "P_neg_kN")
def drag_before_filling(*, m_test: float, m_ov: float, P_pull_kN: float, P_fill_kN: float) -> float:
    return m_test * m_ov * P_pull_kN + P_fill_kN


@formula(NIIOSP_1972.printed("(26)"), "P_neg_kN")
def drag_after_filling(*, m_test: float, m_ov: float, P_pull_kN: float) -> float:
    return m_test * m_ov * P_pull_kN


@formula(NIIOSP_1972.restored("(27)"), "S_g_mm")
def extrapolated_settlement(*, a_mm: float, t_days: float, b_days: float) -> float:
    return a_mm * t_days / (b_days + t_days)


@formula(NIIOSP_1972.printed("5.11"), "S_p_mm")
def dragged_settlement(*, k: float, Delta_mm: float) -> float:
    return k * Delta_mm


@dataclass(frozen=True, eq=False)
class LoadCurves:
    """Displacements in mm with their loads in kN, from the origin."""

    push: Array
    pull: Array

    @property
    def net(self) -> Array:
        """Push less pull at equal displacement. The pull keeps its last value."""
        s_mm = np.union1d(self.push[:, 0], self.pull[:, 0])
        s_mm = s_mm[s_mm <= self.push[-1, 0]]
        return np.column_stack(
            [s_mm, np.interp(s_mm, *self.push.T) - np.interp(s_mm, *self.pull.T)]
        )


@dataclass(frozen=True, eq=False)
class Surface:
    """The settlement of the ground's surface in mm, against days."""

    at: Callable[[ArrayLike], Array]
    hyperbola: tuple[float, float] | None = None  # a in mm and b in days
    last_day: float = np.inf  # of the readings


@dataclass(frozen=True)
class Moment:
    """One path through the nomogram."""

    day: float
    ground_mm: float
    foundation_mm: float
    excess_mm: float
    pile_mm: float
    drag_kN: float


def from_origin(curve: ArrayLike) -> Array:
    points = np.asarray(curve, float)
    return points if points[0, 0] == 0 else np.vstack([(0.0, 0.0), points])


def pulled_drag_kN(
    sheet: Sheet, *, pull_kN: float, ratio: float, unfilled: tuple[Profile, Section] | None = None
) -> float:
    """`unfilled` is given for a pile that was pulled before the fill was placed."""
    m_test = sheet.constant("piles.test_factor")
    if unfilled is None:
        return sheet.run(drag_after_filling, m_test=m_test, m_ov=ratio, P_pull_kN=pull_kN)
    profile, section = unfilled
    fill_kN = sheet.run(
        single_pile_drag.named("P_fill_kN"),
        u_m=section.perimeter_m,
        T_0_kN_m=drag_to(sheet, profile, profile.fill_m).compacted_kN_m,
    )
    return sheet.run(
        drag_before_filling, m_test=m_test, m_ov=ratio, P_pull_kN=pull_kN, P_fill_kN=fill_kN
    )


def measured_surface(sheet: Sheet, readings: Curve) -> Surface:
    """The readings, and beyond them (27), fitted as the straight line t/S = b/a + t/a."""
    days, S_mm = from_origin(readings).T
    used = (days > 0) & (S_mm > 0)
    slope, start = np.polyfit(days[used], days[used] / S_mm[used], 1) if sum(used) > 1 else (0, 0)
    fits = slope * days[-1] > 1e-9 * start > 0
    hyperbola = (float(1 / slope), float(start / slope)) if fits else None
    if hyperbola:
        given = {"t_days": days[used], "S_g_mm": S_mm[used]}
        sheet.note("step.hyperbola_fit", _FIT, given, a_mm=hyperbola[0], b_days=hyperbola[1])

    def at(when: ArrayLike) -> Array:
        t_days = np.asarray(when, float)
        measured = np.asarray(np.interp(t_days, days, S_mm))
        if np.all(t_days <= days[-1]):
            return measured
        if hyperbola is None:
            raise OutOfScope("piles.no_hyperbola")
        later = extrapolated_settlement.on_arrays(
            a_mm=hyperbola[0], t_days=t_days, b_days=hyperbola[1]
        )
        return np.where(t_days <= days[-1], measured, later)

    return Surface(at, hyperbola, float(days[-1]))


def calculated_surface(ground: Ground) -> Surface:
    return Surface(
        np.vectorize(lambda day: float(ground.settlement_mm(0.0, day / DAYS_PER_YEAR)), "d")
    )


def control_slope(sheet: Sheet, surface: Surface, control: Curve) -> float:
    """The control pile's settlement for each millimetre by which the ground outruns it."""
    days, pile_mm = np.transpose(control)
    excess_mm = surface.at(days) - pile_mm
    if excess_mm @ pile_mm <= 0:
        raise OutOfScope("piles.no_excess")
    k = float(excess_mm @ pile_mm / (excess_mm @ excess_mm))
    sheet.note("step.control_fit", _FIT, {"Delta_mm": excess_mm, "S_p_mm": pile_mm}, k=k)
    return k


def moment_at(
    sheet: Sheet, surface: Surface, k: float, curves: LoadCurves, day: float, foundation_mm: float
) -> Moment:
    ground_mm = float(surface.at(day))
    if surface.hyperbola and day > surface.last_day:
        a_mm, b_days = surface.hyperbola
        sheet.run(extrapolated_settlement, a_mm=a_mm, t_days=day, b_days=b_days)
    excess_mm = max(ground_mm - foundation_mm, 0.0)
    pile_mm = sheet.run(dragged_settlement, k=k, Delta_mm=excess_mm)
    if pile_mm > curves.push[-1, 0]:
        raise OutOfScope("piles.beyond_push", day=day, settlement=pile_mm)
    drag_kN = float(np.interp(pile_mm, *curves.net.T))
    given = {"t_days": day, "S_g_mm": ground_mm, "S_f_mm": foundation_mm, "S_p_mm": pile_mm}
    sheet.note("step.nomogram_drag", NIIOSP_1972.printed("5.11"), given, P_neg_kN=drag_kN)
    return Moment(day, ground_mm, foundation_mm, excess_mm, pile_mm, drag_kN)


def tested_resistance(sheet: Sheet, curves: LoadCurves) -> Point | None:
    """5.12: the displacement in mm and P_res in kN. None for a test that stopped too early."""
    table = sheet.tables["piles.test_failure"]
    least_slope, first_mm, last_mm = map(table.entry, ("kN_per_mm", "from_mm", "to_mm"))
    s_mm, Q_kN = curves.net.T
    if s_mm[-1] < first_mm:
        return None
    yielding = (np.diff(Q_kN) / np.diff(s_mm) < least_slope) & (s_mm[1:] > first_mm)
    starts_mm = np.maximum(s_mm[:-1][yielding], first_mm)
    at_mm = float(min((*starts_mm, s_mm[-1], last_mm)))
    P_res_kN = float(np.interp(at_mm, s_mm, Q_kN))
    sheet.note(
        table.name, table.clause, {"s_mm": s_mm, "Q_kN": Q_kN}, S_mm=at_mm, P_res_kN=P_res_kN
    )
    return at_mm, P_res_kN
