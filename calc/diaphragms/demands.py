"""One diaphragm's forces under every combination, laid out for its strength checks."""

from dataclasses import dataclass

import numpy as np

from ...common.messages import Message, message
from ...common.types import Array
from .analysis import Analysis, Response
from .frame import WIND_ANGLES_DEG, combined
from .members import Member
from .takedown import Takedown


@dataclass(frozen=True, eq=False)
class Demand:
    """The forces in one part, by one method, under one vertical load; a row per wind direction."""

    method: str
    combination: str
    storey_name: str
    storey_m: float
    part: int
    member: Member
    takedown: Takedown
    bottom: Array  # (My, Mx, own bimoment)
    top: Array
    torque_kNm: Array

    @property
    def axial_kN(self) -> float:
        return float(self.takedown.axial_kN[self.part])

    @property
    def shears_kN(self) -> Array:
        return (self.bottom - self.top)[:, :2] / self.storey_m

    def case(self, direction: int) -> Message:
        angle_deg = WIND_ANGLES_DEG[direction % len(WIND_ANGLES_DEG)]
        return message(f"case.{self.combination}", angle=angle_deg, storey=self.storey_name)


def demands_on(diaphragm_id: str, analysis: Analysis, response: Response) -> list[Demand]:
    frame = analysis.frame
    return [
        Demand(
            method=method,
            combination=combination.name,
            storey_name=analysis.building.storeys[frame.parts[part].storey].name,
            storey_m=float(frame.storey_heights_m[frame.parts[part].storey]),
            part=part,
            member=analysis.structure.members[part],
            takedown=combination.takedown,
            bottom=combined(forces.bottom[:, part]),
            top=combined(forces.top[:, part]),
            torque_kNm=combined(forces.torque_kNm[:, part]),
        )
        for combination in response.combinations
        for method, forces in combination.forces.items()
        for part in frame.diaphragms[diaphragm_id]
    ]


def worst_by_method(demands: list[Demand], ratios: list[Array]) -> list[tuple[int, int]]:
    """For each method, the number of the demand and of the flat entry with the largest ratio."""
    worst = []
    for method in dict.fromkeys(demand.method for demand in demands):
        numbers = [n for n, demand in enumerate(demands) if demand.method == method]
        # The first of those that tie, so that rounding noise does not pick the case.
        nearly_largest = max(ratios[n].max() for n in numbers) * (1 - 1e-9)
        number = next(n for n in numbers if ratios[n].max() >= nearly_largest)
        worst.append((number, int(np.argmax(ratios[number].ravel() >= nearly_largest))))
    return worst
