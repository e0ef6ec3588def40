"""Type aliases used throughout, and arrays as plain points."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[np.float64]
Indices = NDArray[np.intp]
Point = tuple[float, float]


def as_point(xy: ArrayLike) -> Point:
    x, y = np.asarray(xy, float)[:2].tolist()
    return x, y


def as_polyline(rows: Array) -> tuple[Point, ...]:
    return tuple((x, y) for x, y in rows.tolist())


def paired(x: ArrayLike, y: ArrayLike) -> tuple[Point, ...]:
    return tuple(zip(np.asarray(x, float).tolist(), np.asarray(y, float).tolist(), strict=True))
