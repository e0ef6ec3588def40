"""Forces in a buried shaft (7.40-7.44): a rigid body on springs that stiffen with depth."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...common.types import Array
from ..provenance import STN_CE_141
from ..working import Sheet, formula
from .solver import Action, Sleeper

_HALVINGS = 40


@formula(STN_CE_141.printed("(7.39)"), "y_0_m")
def elastic_axis(*, F_kN: float, M_kNm: float, d_m: float) -> float:
    return d_m * (4 * M_kNm + 3 * F_kN * d_m) / (2 * (3 * M_kNm + 2 * F_kN * d_m))


@formula(STN_CE_141.printed("(7.38)"), "M_y_kNm")
def shaft_moment(*, F_kN: float, M_kNm: float, d_m: float, y_0_m: float, y_m: float) -> float:
    return M_kNm + F_kN * y_m - (3 * M_kNm + 2 * F_kN * d_m) * (2 * y_0_m - y_m) * y_m**3 / d_m**4


@formula(STN_CE_141.printed("(7.41)"), "Q_y_kN")
def shaft_shear(*, F_kN: float, M_kNm: float, d_m: float, y_0_m: float, y_m: float) -> float:
    return F_kN - 2 * (3 * M_kNm + 2 * F_kN * d_m) * (3 * y_0_m - 2 * y_m) * y_m**2 / d_m**4


@formula(STN_CE_141.printed("(7.43)"), "q_y_kPa")
def shaft_pressure(
    *, F_kN: float, M_kNm: float, d_m: float, b_m: float, y_0_m: float, y_m: float
) -> float:
    return 12 * (3 * M_kNm + 2 * F_kN * d_m) * (y_0_m - y_m) * y_m / (b_m * d_m**4)


@formula(STN_CE_141.printed("(7.47)"), "y_0_m")
def axis_with_sleepers(*, F_kN: float, M_kNm: float, A_m3: float, B_m4: float, C: float) -> float:
    return (4 * M_kNm * B_m4 + 3 * F_kN * C) / (2 * (3 * M_kNm * A_m3 + 2 * F_kN * B_m4))


@formula(STN_CE_141.printed("(7.45), (7.46)"), "q_kN_m")
def sleeper_line_load(*, k_kN_m4: float, h_m: float, y_0_m: float, y_m: float) -> float:
    return k_kN_m4 * h_m * (y_0_m - y_m) * y_m


def zero_shear_depth(force_kN: float, spring: float, y_0_m: float, to_m: float) -> float:
    """The root of (7.40) and (7.181): F = 2 spring (3 y0 - 2 y) y², above the axis."""
    low_m, high_m = 0.0, to_m
    for _ in range(_HALVINGS):
        y_m = (low_m + high_m) / 2
        if 2 * spring * (3 * y_0_m - 2 * y_m) * y_m**2 < force_kN:
            low_m = y_m
        else:
            high_m = y_m
    return low_m


def greatest_shaft_moment(sheet: Sheet, load: Action, *, d_m: float, b_m: float) -> float:
    """With no sleepers. The greatest shear and pressures are noted for the section's design."""
    F_kN, M_kNm = load
    y_0_m = sheet.run(elastic_axis, F_kN=F_kN, M_kNm=M_kNm, d_m=d_m)
    given = {"F_kN": F_kN, "M_kNm": M_kNm, "d_m": d_m, "y_0_m": y_0_m}
    y_1_m = zero_shear_depth(F_kN, (3 * M_kNm + 2 * F_kN * d_m) / d_m**4, y_0_m, y_0_m)
    sheet.note("step.greatest_moment_depth", STN_CE_141.printed("(7.40)"), given, y_1_m=y_1_m)
    sheet.run(shaft_shear.named("Q_max_kN"), y_m=y_0_m, **given)
    sheet.run(shaft_pressure.named("q_front_kPa"), b_m=b_m, y_m=y_0_m / 2, **given)
    sheet.run(shaft_pressure.named("q_toe_kPa"), b_m=b_m, y_m=d_m, **given)
    return sheet.run(shaft_moment.named("M_max_kNm"), y_m=y_1_m, **given)


@dataclass(frozen=True)
class Bedding:
    """The soil's pressure on a shaft and its sleepers is k (y0 - y) y."""

    load: Action
    b_m: float
    sleepers: tuple[Sleeper, ...]
    y_0_m: float
    k_kN_m4: float

    def pressure_kPa(self, y_m: Array) -> Array:
        return self.k_kN_m4 * (self.y_0_m - y_m) * y_m

    def moment_kNm(self, y_m: Array) -> Array:
        moment_kNm = self.load.moment_kNm + self.load.force_kN * y_m
        moment_kNm -= self.k_kN_m4 * self.b_m * (2 * self.y_0_m - y_m) * y_m**3 / 12
        for at_m, length_m, height_m in self.sleepers:
            force_kN = self.pressure_kPa(np.array(at_m)) * height_m * (length_m - self.b_m)
            moment_kNm -= force_kN * np.maximum(y_m - at_m, 0)
        return moment_kNm


def bedding(
    sheet: Sheet, load: Action, *, d_m: float, b_m: float, sleepers: Sequence[Sleeper]
) -> Bedding:
    """(7.48)-(7.50) are printed without the sleepers' depths, and are then out of balance."""
    sleepers = tuple(sleeper for sleeper in sleepers if sleeper.length_m > b_m)
    A, B, C = (
        b_m * d_m**n
        + n * sum((s.length_m - b_m) * s.height_m * s.depth_m ** (n - 1) for s in sleepers)
        for n in (2, 3, 4)
    )
    sizes = {"d_m": d_m, "b_m": b_m, "y_m": [sleeper.depth_m for sleeper in sleepers]}
    sheet.note(
        "step.sleeper_sums", STN_CE_141.restored("(7.48)-(7.50)"), sizes, A_m3=A, B_m4=B, C=C
    )
    F_kN, M_kNm = load
    y_0_m = sheet.run(axis_with_sleepers, F_kN=F_kN, M_kNm=M_kNm, A_m3=A, B_m4=B, C=C)
    k_kN_m4 = 12 * (3 * M_kNm * A + 2 * F_kN * B) / (9 * A * C - 8 * B**2)
    for number, (y_m, _, h_m) in enumerate(sleepers, 1):
        line_load = sleeper_line_load.named(f"q_{number}_kN_m")
        sheet.run(line_load, k_kN_m4=k_kN_m4, h_m=h_m, y_0_m=y_0_m, y_m=y_m)
    return Bedding(load, b_m, sleepers, y_0_m, k_kN_m4)
