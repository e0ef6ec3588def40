"""The largest horizontal movement of any corner of any floor, over eight wind directions (1.2)."""

from dataclasses import dataclass

import numpy as np

from ...common.types import Array
from .frame import WIND_ANGLES_DEG, Frame, combined


@dataclass(frozen=True, eq=False)
class Drift:
    """By wind direction and floor, at the worst corner."""

    total_m: Array
    storey_m: Array  # relative to the floor below


def drift_of(frame: Frame, displacements: Array) -> Drift:
    total = combined(displacements)
    return Drift(_at_corners(frame, total), _at_corners(frame, np.diff(total, axis=1, prepend=0)))


def worst_of(values: Array) -> tuple[int, int]:
    """The wind angle in degrees and the column of the largest value; ties go to the first."""
    flat = int(np.argmax(values.ravel() >= values.max() * (1 - 1e-9)))
    direction, column = divmod(flat, values.shape[1])
    return WIND_ANGLES_DEG[direction], column


def _at_corners(frame: Frame, movements: Array) -> Array:
    u, v, theta = movements.transpose(2, 0, 1)[..., None]
    x_m, y_m = frame.corners_m.transpose(2, 0, 1)
    return np.asarray(np.hypot(u - theta * y_m, v + theta * x_m).max(axis=2))
