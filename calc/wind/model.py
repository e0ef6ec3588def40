"""What both wind codes take and give."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from ...common.errors import OutOfScope
from ...common.messages import Message
from ...common.types import Array
from ..working import Sheet


@dataclass(frozen=True)
class Site:
    code: Literal["snip-85", "sp20"]
    region: str
    terrain: str
    always_dynamic: bool = False  # forgo what each code allows a building of up to 40 m
    power_law: bool = False  # SP 20: formulas (11.4) and (11.6) instead of the tables
    log_decrement: float = 0.3


@dataclass(frozen=True)
class Strip:
    """A band of facade between two heights above the foundation, and across the wind."""

    bottom_m: float
    top_m: float
    left_m: float
    right_m: float

    @property
    def width_m(self) -> float:
        return self.right_m - self.left_m

    @property
    def middle_m(self) -> float:
        return (self.left_m + self.right_m) / 2


@dataclass(frozen=True)
class Facade:
    """What one wind direction meets: a strip per storey, and a parapet over the last."""

    storeys: Sequence[Strip]
    ground_m: float = 0.0
    parapet_m: float = 0.0
    depth_m: float = 0.0  # the building's size along the wind

    @property
    def height_m(self) -> float:
        """Above the ground, parapet included."""
        return self.storeys[-1].top_m + self.parapet_m - self.ground_m

    @property
    def width_m(self) -> float:
        return max(strip.width_m for strip in self.storeys if strip.top_m > self.ground_m)


@dataclass(frozen=True)
class Frequencies:
    """The building's lowest natural frequency, and its second along the wind."""

    first_Hz: float
    second_Hz: float = float("inf")


@dataclass(frozen=True, eq=False)
class WindLoad:
    """Design point forces along the wind: heights above the foundation, and places across it."""

    heights_m: Array
    across_m: Array
    forces_kN: Array
    limit: Message | None = None  # why the code's simple method does not cover this building

    def shear_kN(self) -> float:
        return float(self.forces_kN.sum())

    def moment_kNm(self) -> float:
        return float(self.forces_kN @ self.heights_m)


def dynamic_factor(sheet: Sheet, table: str, key: str | None, **period: float) -> float:
    """Read xi from a code's chart, which is not extended beyond its end."""
    (value,), end = period.values(), float(np.max(sheet.tables[table].x))
    if value > end:
        raise OutOfScope("limit.too_flexible", value=value, limit=end)
    return sheet.curve(table, key, **period)


def require_height(height_m: float, *, limit_m: float) -> None:
    if height_m > limit_m:
        raise OutOfScope("limit.too_tall", height=height_m, limit=limit_m)
