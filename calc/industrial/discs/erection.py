"""Part 04: erection without grouting, when each tie slab bends alone in the floor's plane."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ....common.types import Array, Point
from ...provenance import SERIES_1_020
from ...working import Sheet, formula
from .beam import length_limits_m, simple_forces

_SLACK_M = 1e-6


@formula(SERIES_1_020.printed("1, part 04"), "M_u_kNm")
def ungrouted_capacity(
    *, T_e_kN: float, z_e_m: float, n: float, T_i_kN: float, z_i_m: float
) -> float:
    return 2 * T_e_kN * z_e_m + n * T_i_kN * z_i_m


@dataclass(frozen=True)
class Erection:
    moments_kNm: Point  # of an overhang and a span, with the permanent supports alone
    limits_m: Point
    temporary_m: tuple[float, ...] | None  # None if braces on every line would not do
    braced_kNm: float  # the largest moment with them, or with one on every line


def capacity_kNm(sheet: Sheet, *, slab: str, bays: int, all_rows: bool = False) -> float:
    """The series counts one middle row, however many bays there are."""
    return sheet.run(
        ungrouted_capacity,
        T_e_kN=sheet.constant("industrial.erection_tension", slab),
        z_e_m=sheet.constant("industrial.erection_lever", slab),
        n=max(bays - 1, 0) if all_rows else float(bays > 1),
        T_i_kN=sheet.constant("industrial.erection_tension", "middle_row"),
        z_i_m=sheet.constant("industrial.erection_lever", "middle_row"),
    )


def erect(
    sheet: Sheet,
    ends_m: Point,
    at_m: Sequence[float],
    lines_m: Sequence[float],
    *,
    w_kN_m: float,
    M_u_kNm: float,
) -> Erection:
    """Clause 1: the fewest temporary braces, on column lines, that keep both moments in bounds."""
    overhang_kNm, span_kNm, _ = simple_forces(sheet, ends_m, np.array(at_m), w_kN_m=w_kN_m)
    limits_m = length_limits_m(sheet, M_u_kNm=M_u_kNm, w_kN_m=w_kN_m)
    temporary_m = _temporary_m(ends_m, sorted(at_m), np.array(lines_m), limits_m)
    braced_m = np.array([*at_m, *(lines_m if temporary_m is None else temporary_m)])
    sheet.note(
        "step.temporary_braces", SERIES_1_020.extension("1, part 04"), {}, x_m=np.unique(braced_m)
    )
    braced_kNm = max(simple_forces(sheet, ends_m, braced_m, w_kN_m=w_kN_m)[:2])
    return Erection((overhang_kNm, span_kNm), limits_m, temporary_m, braced_kNm)


def unbraced_rows_m(rows_m: Sequence[float], braced_m: Sequence[float]) -> list[float]:
    """Clause 2: each longitudinal row without permanent bracing needs a temporary one."""
    return [row_m for row_m in rows_m if all(abs(row_m - at_m) > 0.3 for at_m in braced_m)]


def _temporary_m(
    ends_m: Point, at_m: list[float], lines_m: Array, limits_m: Point
) -> tuple[float, ...] | None:
    overhang_m, span_m = limits_m
    # From a support towards the next or towards an end, until what is left is short enough.
    stretches = [(at_m[0], ends_m[0], overhang_m), (at_m[-1], ends_m[1], overhang_m)]
    stretches += [(start_m, end_m, span_m) for start_m, end_m in pairwise(at_m)]
    added_m = []
    for here_m, goal_m, last_m in stretches:
        way = np.sign(goal_m - here_m)
        while (left_m := abs(goal_m - here_m)) > last_m + _SLACK_M:
            ahead_m = (lines_m - here_m) * way
            ahead_m = ahead_m[(ahead_m > _SLACK_M) & (ahead_m <= min(span_m, left_m) + _SLACK_M)]
            if not len(ahead_m):
                return None
            # The last one stands as near the middle of what is left as it may.
            closing_m = ahead_m[left_m - ahead_m <= last_m + _SLACK_M]
            step_m = min(closing_m, key=lambda m: abs(2 * m - left_m), default=ahead_m.max())
            here_m += way * step_m
            added_m.append(float(here_m))
    return tuple(sorted(added_m))
