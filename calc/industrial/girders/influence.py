"""The influence surfaces K1 and K2 (figures 2.1-2.4), and exact integrals of loads over them.

In a girder's own axes x runs across it and y along it from its first support. The three effects
are the moment at midspan and the shears at the first and the second support.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from ....common.types import Array, Indices
from ...provenance import SERIES_1_020
from ...working import formula
from .loads import Loads

MOMENT, FIRST_SHEAR, SECOND_SHEAR = range(3)
ON_LINE_M = 0.001  # a load this near a line of the grid stands on it
_SQUARE_M = 1e-6
_GAUSS = 0.5 + np.array([-0.5, 0.5]) / np.sqrt(3)  # exact for cubics


@formula(SERIES_1_020.restored("1.4, part 01"), "b_m")
def tributary_width(*, b_L_m: float, b_R_m: float, c_m: float) -> float:
    return (b_L_m + b_R_m) / 2 + c_m


@formula(SERIES_1_020.restored("2.3, part 01"), "K_1")
def moment_influence(*, e: float, y_m: float, l_m: float) -> float:
    return 2 * e * (1 - abs(2 * y_m / l_m - 1))


@formula(SERIES_1_020.restored("2.6, part 01"), "K_2")
def shear_influence(*, e: float, y_m: float, l_m: float) -> float:
    return 2 * e * (1 - y_m / l_m)


@dataclass(frozen=True)
class Girder:
    """A simple span. On a side without a bay, an outer strip of floor bears on it in full."""

    span_m: float
    bay_left_m: float
    bay_right_m: float
    strip_m: float = 0.0

    @property
    def width_m(self) -> float:
        return tributary_width(b_L_m=self.bay_left_m, b_R_m=self.bay_right_m, c_m=self.strip_m)

    @property
    def across_m(self) -> tuple[float, float, float]:
        """The left edge of the load area, the axis and the right edge."""
        return -(self.bay_left_m or self.strip_m), 0.0, self.bay_right_m or self.strip_m

    @property
    def along_m(self) -> tuple[float, float, float]:
        return 0.0, self.span_m / 2, self.span_m

    @property
    def load_area_m2(self) -> float:
        """Both bays in full: twice the area that the girder's uniform load stands for."""
        left_m, _, right_m = self.across_m
        return (right_m - left_m) * self.span_m

    def share(self, x_m: Array) -> Array:
        """e(x): how much of a load the slabs bring to this girder, by the lever rule."""
        left_m, _, right_m = self.across_m
        shares = (float(not self.bay_left_m), 1.0, float(not self.bay_right_m))
        inside = (x_m >= left_m - ON_LINE_M) & (x_m <= right_m + ON_LINE_M)
        return np.asarray(np.interp(x_m, self.across_m, shares) * inside)

    def factors(self, y_m: Array) -> Array:
        """K1 and both K2 on the axis, along a new last dimension."""
        l_m, on_m = self.span_m, np.clip(y_m, 0.0, self.span_m)
        e = np.abs(on_m - y_m) <= ON_LINE_M
        effects = [
            moment_influence.on_arrays(e=e, y_m=on_m, l_m=l_m),
            shear_influence.on_arrays(e=e, y_m=on_m, l_m=l_m),
            shear_influence.on_arrays(e=e, y_m=l_m - on_m, l_m=l_m),
        ]
        return np.stack(effects, axis=-1)

    def share_up_to(self, x_m: Array) -> Array:
        """The integral of e(x) from the left edge."""
        return _integral(lambda middle, length: self.share(middle) * length, self.across_m, x_m)

    def factors_up_to(self, y_m: Array) -> Array:
        return _integral(lambda y, length: self.factors(y) * length[..., None], self.along_m, y_m)


@dataclass(frozen=True, eq=False)
class Nodes:
    """Gauss points on the rows of some loads, between the lines at which an integrand bends."""

    x_m: Array
    y_m: Array
    values: Array  # kN; on a patch's edge kN/m, to be multiplied by a width
    edge: NDArray[np.bool_]
    item: Indices

    def forces_kN(self, girder: Girder) -> Array:
        """What each puts on the girder's line at its y."""
        shares = np.where(self.edge, girder.share_up_to(self.x_m), girder.share(self.x_m))
        return np.asarray(self.values * shares)


def nodes_of(girder: Girder, loads: Loads, stations_m: Array) -> Nodes:
    """Exact for whatever is linear in y between the stations."""
    starts, steps = loads.ends_m[:, 0], loads.ends_m[:, 1] - loads.ends_m[:, 0]
    safe = np.where(np.abs(steps) > _SQUARE_M, steps, np.inf)
    cuts = [
        np.broadcast_to((0.0, 1.0), (len(starts), 2)),
        (girder.across_m - starts[:, :1]) / safe[:, :1],
        (stations_m - starts[:, 1:]) / safe[:, 1:],
    ]
    t = np.sort(np.clip(np.hstack(cuts), 0.0, 1.0), axis=1)
    row, part = np.nonzero(np.diff(t, axis=1))
    first, length = t[row, part], t[row, part + 1] - t[row, part]
    at = (first[:, None] + length[:, None] * _GAUSS).ravel()
    row = np.repeat(row, 2)
    values = (loads.values * np.where(loads.edge, steps[:, 1], 1.0))[row] * np.repeat(length, 2) / 2
    x_m, y_m = (starts[row] + at[:, None] * steps[row]).T
    return Nodes(x_m, y_m, values, loads.edge[row], loads.item[row])


def by_item(item: Indices, values: Array, count: int) -> Array:
    """The sums of the rows of `values` that belong to each item."""
    return np.stack([np.bincount(item, column, count) for column in values.T], axis=-1)


def moved_effects_kN(girder: Girder, loads: Loads, offsets_m: Array) -> Array:
    """ΣK·P of the three effects, with the loads moved by each offset."""
    dx_m, dy_m = np.abs(loads.ends_m[:, 1] - loads.ends_m[:, 0]).T
    upright = loads.edge & (dx_m <= _SQUARE_M)
    others = ~upright & ~(loads.edge & (dy_m <= _SQUARE_M))  # an edge across adds nothing
    effects_kN = _upright_effects_kN(girder, loads.rows(upright), offsets_m)
    if others.any():
        loads, count = loads.rows(others), len(offsets_m)
        copies = replace(
            loads,
            ends_m=(loads.ends_m + offsets_m[:, None, None]).reshape(-1, 2, 2),
            values=np.tile(loads.values, count),
            edge=np.tile(loads.edge, count),
            item=np.repeat(np.arange(count), len(loads.values)),
        )
        nodes = nodes_of(girder, copies, np.array(girder.along_m))
        weighted = nodes.forces_kN(girder)[:, None] * girder.factors(nodes.y_m)
        effects_kN += by_item(nodes.item, weighted, count)
    return effects_kN


def _upright_effects_kN(girder: Girder, edges: Loads, offsets_m: Array) -> Array:
    """Edges along the girder separate in x and y, so a grid of offsets costs only its lines."""
    (xs_m, x_of), (ys_m, y_of) = (np.unique(o, return_inverse=True) for o in offsets_m.T)
    across = girder.share_up_to(edges.ends_m[:, 0, 0] + xs_m[:, None]) * edges.values
    along = girder.factors_up_to(edges.ends_m[..., 1] + ys_m[:, None, None])
    return np.asarray(np.einsum("kn,kne->ke", across[x_of], np.diff(along, axis=2)[y_of, :, 0]))


def _integral(
    piece: Callable[[Array, Array], Array], knots: tuple[float, ...], up_to: Array
) -> Array:
    """Of a function that is linear between the knots and zero outside; by the midpoint rule."""
    reached = [(low, np.clip(up_to, low, high)) for low, high in pairwise(knots)]
    return np.asarray(sum(piece((low + end) / 2, end - low) for low, end in reached))
