"""Points, lines and patches of load, all kept as rows of straight segments."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from ....common.types import Array, Indices, Point
from ...plane import rotation


@dataclass(frozen=True, eq=False)
class Loads:
    """A row is a weight spread along a segment, which may be a point, or an edge of a patch.

    Green's theorem turns an integral over a patch into a sum over its edges, so no polygon is
    ever clipped.
    """

    ends_m: Array  # by row: start and end
    values: Array  # the row's kN, or its patch's kPa
    edge: NDArray[np.bool_]
    item: Indices  # which of the `count` loads the row belongs to
    count: int = 1

    def rows(self, chosen: NDArray[np.bool_]) -> "Loads":
        return Loads(
            self.ends_m[chosen],
            self.values[chosen],
            self.edge[chosen],
            self.item[chosen],
            self.count,
        )

    def seen_from(self, origin_m: Point, angle_rad: float) -> "Loads":
        """In axes that stand at `origin_m` and are turned by the angle."""
        return replace(self, ends_m=(self.ends_m - origin_m) @ rotation(angle_rad))


def point_load(at_m: Point, *, weight_kN: float) -> Loads:
    return _one(np.array([[at_m, at_m]], float), np.array([weight_kN]), edge=False)


def line_load(points_m: Sequence[Point], *, load_kN_m: float) -> Loads:
    points = np.array(points_m, float)
    lengths_m = np.linalg.norm(np.diff(points, axis=0), axis=1)
    return _one(np.stack([points[:-1], points[1:]], axis=1), load_kN_m * lengths_m, edge=False)


def patch_load(rings_m: Sequence[Sequence[Point]], *, load_kPa: float) -> Loads:
    """The rings run one way round the patch and the other way round its holes."""
    starts = np.concatenate([np.array(ring, float) for ring in rings_m])
    ends = np.concatenate([np.roll(np.array(ring, float), -1, axis=0) for ring in rings_m])
    area = (starts[:, 0] + ends[:, 0]) @ (ends[:, 1] - starts[:, 1])
    ends_m = np.stack([starts, ends] if area > 0 else [ends, starts], axis=1)
    return _one(ends_m, np.full(len(ends_m), float(load_kPa)), edge=True)


def together(loads: Sequence[Loads]) -> Loads:
    parts = [Loads(np.zeros((0, 2, 2)), np.zeros(0), np.zeros(0, bool), np.zeros(0, np.intp), 0)]
    parts += loads
    firsts = np.cumsum([0, *(part.count for part in parts)])
    return Loads(
        np.concatenate([part.ends_m for part in parts]),
        np.concatenate([part.values for part in parts]),
        np.concatenate([part.edge for part in parts]),
        np.concatenate([part.item + first for part, first in zip(parts, firsts, strict=False)]),
        int(firsts[-1]),
    )


def _one(ends_m: Array, values: Array, *, edge: bool) -> Loads:
    return Loads(ends_m, values, np.full(len(values), edge), np.zeros(len(values), np.intp))
