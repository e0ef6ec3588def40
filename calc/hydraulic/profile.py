"""The concrete of a section as its width at each depth: all that bending in one plane needs."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from ...common.types import Array

_RING_BANDS, _TRIANGLE_STEPS = 240, 1000
_SAME_WIDTH = 0.02


@dataclass(frozen=True, eq=False)
class Profile:
    """Bands of constant width, from the top down. A sloping or curved edge is many thin bands."""

    edges_m: Array
    widths_m: Array
    bore_m: float | None = None  # of a ring; zero for a full circle

    @property
    def height_m(self) -> float:
        return float(self.edges_m[-1])

    @property
    def is_rectangle(self) -> bool:
        return len(self.widths_m) == 1

    @cached_property
    def area_m2(self) -> float:
        return float(self._totals[0, -1])

    @cached_property
    def centroid_m(self) -> float:
        return float(self._totals[1, -1]) / self.area_m2

    @cached_property
    def inertia_m4(self) -> float:
        return float(self._totals[2, -1]) - self.area_m2 * self.centroid_m**2

    @cached_property
    def web_m(self) -> float:
        """The least width, chamfers and the rounded ends of a circle aside."""
        if self.bore_m is not None:
            return self.height_m - self.bore_m
        middles = (self.edges_m[:-1] + self.edges_m[1:]) / 2 / self.height_m
        inner = self.widths_m[(middles > 0.1) & (middles < 0.9)]
        return float(inner.min(initial=self.width_at(self.height_m / 2).item()))

    @cached_property
    def upside_down(self) -> "Profile":
        return Profile(self.height_m - self.edges_m[::-1], self.widths_m[::-1], self.bore_m)

    @cached_property
    def steps_m(self) -> Array:
        """The depths just on the narrow side of each sudden change of width."""
        above, below = self.widths_m[:-1], self.widths_m[1:]
        sudden = np.maximum(above, below) > 1.5 * np.minimum(above, below)
        depths_m = self.edges_m[1:-1] + np.where(above > below, 1e-9, -1e-9)
        return depths_m[sudden] if self.bore_m is None else depths_m[:0]

    @cached_property
    def flange_m(self) -> float:
        """The thickness of the top flange; zero if there is none."""
        if self.bore_m is not None:
            return 0.0
        wide = self.widths_m > self.web_m * (1 + _SAME_WIDTH)
        wide &= self.edges_m[1:] < 0.75 * self.height_m
        web = np.argmin(wide[wide.argmax() :]) + wide.argmax()
        starts_at_top = self.edges_m[wide.argmax()] < 0.1 * self.height_m
        return float(self.edges_m[web]) if wide.any() and starts_at_top else 0.0

    @cached_property
    def triangular(self) -> "TriangularBlock":
        depths_m = np.linspace(0, self.height_m, _TRIANGLE_STEPS + 1)
        return TriangularBlock(self, np.union1d(self.edges_m, depths_m))

    def width_at(self, depth_m: ArrayLike) -> Array:
        return self.widths_m[self._band(depth_m)]

    def above(self, depth_m: ArrayLike) -> tuple[Array, Array, Array]:
        """Area, static moment and second moment of what lies above a depth, about the top."""
        depth = np.clip(np.asarray(depth_m, float), 0.0, self.height_m)
        band = self._band(depth)
        top, width = self.edges_m[band], self.widths_m[band]
        area, static, second = (
            self._totals[n - 1][band] + width * (depth**n - top**n) / n for n in (1, 2, 3)
        )
        return area, static, second

    def depth_of(self, area_m2: ArrayLike) -> Array:
        """The depth that has this much area above it."""
        return np.asarray(np.interp(np.asarray(area_m2, float), self._totals[0], self.edges_m))

    def _band(self, depth_m: ArrayLike) -> np.ndarray[tuple[int, ...], np.dtype[np.intp]]:
        return np.searchsorted(self.edges_m[1:-1], np.asarray(depth_m, float))

    @cached_property
    def _totals(self) -> Array:
        powers = np.array([[1], [2], [3]])
        parts = self.widths_m * np.diff(self.edges_m**powers) / powers
        return np.hstack([np.zeros((3, 1)), np.cumsum(parts, axis=1)])


@dataclass(frozen=True, eq=False)
class TriangularBlock:
    """A profile with each fibre counted by its share of the stress at the top: 4.5.2.2."""

    profile: Profile
    edges_m: Array  # the area is taken as linear between these depths

    def above(self, depth_m: ArrayLike) -> tuple[Array, Array]:
        """Area and static moment about the top, with no stress at this depth."""
        area, static, second = self.profile.above(depth_m)
        x_m = np.maximum(depth_m, 1e-12)
        return area - static / x_m, static - second / x_m

    def depth_of(self, area_m2: ArrayLike) -> Array:
        areas_m2 = self.above(self.edges_m)[0]
        return np.asarray(np.interp(np.asarray(area_m2, float), areas_m2, self.edges_m))


def banded(bands: Sequence[tuple[float, float]]) -> Profile:
    """From (thickness, width) pairs, top first. Neighbours of one width become one band."""
    thicknesses_m, widths_m = np.array([band for band in bands if band[0] > 0], float).T
    changes = np.flatnonzero(np.abs(np.diff(widths_m)) > 1e-5)
    last = np.append(changes, len(widths_m) - 1)
    return Profile(np.append(0.0, np.cumsum(thicknesses_m)[last].round(9)), widths_m[last])


def ring(diameter_m: float, bore_m: float = 0.0) -> Profile:
    """Each band has the exact area of its slice."""

    def segment_m2(radius_m: float, level_m: Array) -> Array:
        sine = np.clip(level_m / max(radius_m, 1e-12), -1, 1)
        return np.asarray(radius_m**2 * (np.arcsin(sine) + sine * np.sqrt(1 - sine**2)))

    levels_m = np.linspace(-diameter_m / 2, diameter_m / 2, _RING_BANDS + 1)
    areas_m2 = np.diff(segment_m2(diameter_m / 2, levels_m) - segment_m2(bore_m / 2, levels_m))
    return Profile(levels_m + diameter_m / 2, areas_m2 / np.diff(levels_m), bore_m)
