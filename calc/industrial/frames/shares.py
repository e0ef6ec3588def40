"""How a rigid floor shares wind and moments between the supports: (3.1) and (4.1)-(4.5)."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ....common.types import Array, Indices, Point
from ...provenance import SERIES_1_020
from ...working import Sheet, formula
from .model import Support, Wind, X, Y

_SAME_LINE_M = 0.05
CENTRED_M = 0.15


@formula(SERIES_1_020.printed("(3.1), part 02"), "K_w")
def equal_share(*, p: float) -> float:
    return 1 / p


@formula(SERIES_1_020.restored("(4.1), (4.4), part 02"), "K")
def parallel_share(
    *, a_i: float, Sigma_a: float, x_c_m: float, x_r_m: float, x_i_m: float, C_m2: float
) -> float:
    return a_i / Sigma_a + a_i * (x_c_m - x_r_m) * (x_c_m - x_i_m) / C_m2


@formula(SERIES_1_020.restored("(4.5), part 02"), "K")
def cross_share(
    *, a_i: float, y_c_m: float, y_k_m: float, x_i_m: float, x_c_m: float, C_m2: float
) -> float:
    return a_i * (y_c_m - y_k_m) * (x_i_m - x_c_m) / C_m2


@dataclass(frozen=True, eq=False)
class Springs:
    """The supports under a rigid floor. In the formulas x is across the support in question."""

    directions: Indices
    at_m: Array
    ratios: Array  # of each stiffness to B_0
    centres_m: Point  # by the direction resisted
    torsion_m2: float  # C

    def of_force(self, sheet: Sheet, support: int, at_m: float, name: str = "K_w") -> float:
        """Its share of a force, or a moment, that acts in a plane parallel to its own."""
        direction = self.directions[support]
        return sheet.run(
            parallel_share.named(name),
            a_i=self.ratios[support],
            Sigma_a=self.ratios[self.directions == direction].sum(),
            x_c_m=self.centres_m[direction],
            x_r_m=at_m,
            x_i_m=self.at_m[support],
            C_m2=self.torsion_m2,
        )

    def of_moment(self, sheet: Sheet, support: int, source: int, name: str) -> float:
        """Its share of a moment in another support, or in itself."""
        own, other = self.directions[[support, source]]
        if own == other:
            return self.of_force(sheet, support, self.at_m[source], name)
        return sheet.run(
            cross_share.named(name),
            a_i=self.ratios[support],
            y_c_m=self.centres_m[other],
            y_k_m=self.at_m[source],
            x_i_m=self.at_m[support],
            x_c_m=self.centres_m[own],
            C_m2=self.torsion_m2,
        )


def springs_of(
    sheet: Sheet,
    directions: Sequence[int],
    at_m: Sequence[float],
    stiffness_kNm2: Sequence[float],
    B_0_kNm2: float | None = None,
) -> Springs:
    """(4.2), (4.3). The shares do not depend on B_0."""
    B_0_kNm2 = B_0_kNm2 or max(stiffness_kNm2)
    resists, places_m = np.array(directions), np.array(at_m, float)
    ratios = np.array(stiffness_kNm2) / B_0_kNm2
    y_c_m, x_c_m = (
        float(np.average(places_m[own], weights=ratios[own])) if own.any() else 0.0
        for own in (resists == X, resists == Y)
    )
    torsion_m2 = float(ratios @ (places_m - np.where(resists == X, y_c_m, x_c_m)) ** 2)
    sheet.note(
        "step.stiffness_centre",
        SERIES_1_020.restored("(4.2), (4.3), part 02"),
        {
            "B_0_kNm2": B_0_kNm2,
            "a_y": ratios[resists == Y],
            "x_m": places_m[resists == Y],
            "a_x": ratios[resists == X],
            "y_m": places_m[resists == X],
        },
        x_c_m=x_c_m,
        y_c_m=y_c_m,
        C_m2=torsion_m2,
    )
    return Springs(resists, places_m, ratios, (y_c_m, x_c_m), torsion_m2)


@dataclass(frozen=True, eq=False)
class Sharing:
    """B' and B'' give two different centres."""

    wind: Springs
    vertical: Springs


def sharing_of(
    sheet: Sheet,
    supports: Sequence[Support],
    B_0_kNm2: tuple[float | None, float | None] = (None, None),
) -> Sharing:
    places = [s.direction for s in supports], [s.at_m for s in supports]
    return Sharing(
        springs_of(sheet, *places, [s.type.wind_stiffness_kNm2 for s in supports], B_0_kNm2[0]),
        springs_of(sheet, *places, [s.type.vertical_stiffness_kNm2 for s in supports], B_0_kNm2[1]),
    )


def is_symmetric(supports: Sequence[Support], winds: Sequence[Wind]) -> bool:
    """3.1.2: in each direction equal panels, which are centred on the wind."""

    def holds(own: list[Support], wind: Wind) -> bool:
        kinds = {(s.type.wind_stiffness_kNm2, s.type.vertical_stiffness_kNm2) for s in own}
        off_centre_m = abs(np.mean([s.at_m for s in own]) - wind.middle_m)
        return len(kinds) == 1 and bool(off_centre_m <= CENTRED_M)

    return not any(s.diaphragm for s in supports) and all(
        holds([s for s in supports if s.direction == d], winds[d]) for d in (X, Y)
    )


def free_movement(directions: Sequence[int], at_m: Sequence[float]) -> str | None:
    """What nothing resists: "x", "y" or "twist"."""
    lines_m = [[at for d, at in zip(directions, at_m, strict=True) if d == own] for own in (X, Y)]
    if not all(lines_m):
        return "y" if lines_m[X] else "x"
    return "twist" if all(np.ptp(own) <= _SAME_LINE_M for own in lines_m) else None
