"""A head-span: the forces in its wires, and what they put on its masts (5.21, 5.22)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np

from ...common.messages import message
from ..line.forces import LIMIT_STATES, Force, resultant
from ..line.hanging import ice_on_wire
from ..provenance import STN_CE_141
from ..results import Estimate
from ..working import Sheet, formula
from .cases import Case, Cases, flipped
from .cross_span import CrossSpan, Scenario, simple_beam
from .designs import HeadSpan
from .guys import is_anchored
from .requirements import Requirement, Trial, rule
from .steel import rope_resistance_kN


class Tensions(NamedTuple):
    """At one mast."""

    cross_kN: float
    down_kN: float
    upper_kN: float
    lower_kN: float


@formula(STN_CE_141.printed("5.21"), "H_kN")
def cross_wire_pull(*, M_kNm: float, f_m: float) -> float:
    return M_kNm / f_m


def wire_forces(sheet: Sheet, tensions: Tensions, height_m: float, permanent: bool) -> list[Force]:
    """On a mast whose y points at the span."""
    upper_m, lower_m = (
        sheet.constant("structures.steady_wire_height", w) for w in ("upper", "lower")
    )
    return [
        Force("bracket", permanent, 0.0, height_m, tensions.cross_kN, tensions.down_kN),
        Force("bracket", permanent, 0.0, upper_m, tensions.upper_kN),
        Force("bracket", permanent, 0.0, lower_m, tensions.lower_kN),
    ]


@dataclass(frozen=True)
class Strung:
    """A head-span between two masts of one height."""

    design: HeadSpan
    span: CrossSpan
    height_m: float

    @property
    def sag_m(self) -> float:
        return self.design.sag_ratio * self.span.length_m

    def tensions(
        self, sheet: Sheet, scenario: Scenario, *, permanent: bool = False
    ) -> list[Tensions]:
        """A steady wire gains what pulls it away from the mast, and is not eased by the rest."""
        design, rules = self.design, self.span.rules
        factors = rules.factors[scenario.state]
        hung = [force for force in scenario.hung if force.permanent or not permanent]
        q_kN_m = design.weight_kN_m * factors.weight[0]
        if scenario.regime == "ice" and not permanent:
            ice_N_m = sheet.run(ice_on_wire, b_mm=rules.climate.b_mm, d_mm=design.wire_mm)
            q_kN_m += design.wires * factors.wire_ice * ice_N_m / 1000
        at_m, down_kN = (np.array([force[column] for force in hung]) for column in (2, 5))
        beam = simple_beam(self.span.length_m, at_m, down_kN, q_kN_m * rules.gamma_n)
        given = {"L_m": self.span.length_m, "P_kN": down_kN.sum(), "q_kN_m": q_kN_m * rules.gamma_n}
        results = {"M_kNm": beam.greatest_kNm, "V_kN": beam.reactions_kN}
        sheet.note("step.cross_wire_beam", STN_CE_141.printed("5.21"), given, **results)
        H_kN = sheet.run(cross_wire_pull, M_kNm=beam.greatest_kNm, f_m=self.sag_m)
        taut_kN = design.steady_tension_kN * factors.tension[0] * rules.gamma_n
        upper_kN, lower_kN = (
            sum(force.across_kN for force in hung if force.part == part)
            for part in ("messenger", "contact")
        )
        return [
            Tensions(H_kN, V_kN, *(taut_kN + max(0.0, way * kN) for kN in (upper_kN, lower_kN)))
            for V_kN, way in zip(beam.reactions_kN, (1, -1), strict=True)
        ]

    def leg_cases(self, sheet: Sheet, scenarios: Sequence[Scenario], number: int) -> Cases:
        leg, way = self.span.legs[number], 1 - 2 * number
        found: dict[str, list[Case]] = {state: [] for state in LIMIT_STATES}
        for scenario in scenarios:
            lasting, whole = (
                self.tensions(sheet, scenario, permanent=p)[number] for p in (True, False)
            )
            added = Tensions(*(now - then for now, then in zip(whole, lasting, strict=True)))
            wires = wire_forces(sheet, lasting, self.height_m, True)
            wires += wire_forces(sheet, added, self.height_m, False)
            if scenario.along:
                wires += self._along_track(sheet, wires, scenario, number)
            forces = flipped(
                [*flipped(wires, way, 1), *scenario.legs[number]], leg.across, leg.along
            )
            found[scenario.state].append(Case(scenario.name, tuple(forces)))
        return {state: found[state] for state in LIMIT_STATES}

    def requirement(self, scenarios: Sequence[Scenario]) -> Requirement:
        design = [scenario for scenario in scenarios if scenario.state == "strength"]
        trials: list[Trial] = [
            partial(self._wire, s, cross) for s in design for cross in (True, False)
        ]
        return Requirement("head_span_wires", [*trials, self._clearance])

    def _along_track(
        self, sheet: Sheet, wires: list[Force], scenario: Scenario, number: int
    ) -> list[Force]:
        """The mast turned by 5°, and as much as its anchored wires lack of the moment that 5.22
        asks of it. A mast whose guys take the pull is an intermediate one."""
        angle_deg = sheet.constant("structures.head_span_turn")
        turn = scenario.towards * math.sin(math.radians(angle_deg))
        found = [f._replace(across_kN=0.0, down_kN=0.0, along_kN=turn * f.across_kN) for f in wires]
        own_kNm = abs(resultant(filter(is_anchored, scenario.legs[number])).M_along_kNm)
        own_kNm *= self.span.legs[number].guy is None
        asked_kNm = sheet.constant(
            "structures.head_span_along", "anchor" if own_kNm else "intermediate"
        )
        asked_kNm *= sheet.constant("structures.typical_load_factor") * self.span.rules.gamma_n
        z_m = sheet.constant("structures.steady_wire_height", "upper")
        added_kN = scenario.towards * max(0.0, asked_kNm - own_kNm) / z_m
        return [*found, Force("bracket", False, 0.0, z_m, along_kN=added_kN)]

    def _wire(self, scenario: Scenario, cross: bool, sheet: Sheet) -> Estimate:
        ends = self.tensions(sheet, scenario)
        if cross:
            force_kN = max(math.hypot(end.cross_kN, end.down_kN) for end in ends)
        else:
            force_kN = max(max(end.upper_kN, end.lower_kN) for end in ends)
        breaking_kN = self.design.cross_breaking_kN if cross else self.design.steady_breaking_kN
        method = "cross_wire" if cross else "steady_wire"
        return Estimate(
            method, force_kN, rope_resistance_kN(sheet, breaking_kN), "kN", scenario.name
        )

    def _clearance(self, sheet: Sheet) -> Estimate:
        least_m = sheet.constant("structures.steady_wire_height", "upper") + self.sag_m
        return rule(
            self.height_m > least_m, message("rule.sag", actual=self.height_m, limit=least_m)
        )
