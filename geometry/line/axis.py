"""A track's axis in plan, as a chain of arcs. Turning left, and lying to the left, are positive."""

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby

import numpy as np
import shapely
from numpy.typing import ArrayLike, NDArray

from ...common.types import Array, Indices

STRAIGHT_1M = 2e-5  # a radius over 50 km is a straight
_SAGITTA_M = 0.02
_LEAST_TURN_RAD = 0.05
_SHORTEST_ARC_M = 20.0  # less, with less of a turn, is a piece of a transition


@dataclass(frozen=True, eq=False)
class Axis:
    """A station is a distance from the start. Beyond its ends the axis runs straight on."""

    points_m: Array  # the ends of its pieces
    stations_m: Array  # of those points
    turns_rad: Array  # of each piece
    curvatures_1m: Array  # at both ends of each piece; they differ on a transition

    @property
    def length_m(self) -> float:
        return float(self.stations_m[-1])

    def at(self, stations_m: ArrayLike) -> tuple[Array, Array]:
        """Points, and the unit vectors along the axis there."""
        wanted_m = np.asarray(stations_m, float)
        piece, share = self._pieces(wanted_m)
        chord, turn = self.points_m[piece + 1] - self.points_m[piece], self.turns_rad[piece]
        heading = np.arctan2(chord[..., 1], chord[..., 0])
        reach_m = np.linalg.norm(chord, axis=-1) * share
        reach_m *= np.sinc(share * turn / (2 * np.pi)) / np.sinc(turn / (2 * np.pi))
        along = _unit(heading + turn * (share - 0.5))
        points = self.points_m[piece] + reach_m[..., None] * _unit(heading + turn * (share - 1) / 2)
        beyond_m = wanted_m - np.clip(wanted_m, 0, self.length_m)
        return points + beyond_m[..., None] * along, along

    def beside(self, stations_m: ArrayLike, left_m: ArrayLike) -> Array:
        points, along = self.at(stations_m)
        return np.asarray(points + np.asarray(left_m, float)[..., None] * leftwards(along))

    def curvature_1m(self, stations_m: ArrayLike) -> Array:
        piece, share = self._pieces(np.asarray(stations_m, float))
        first, last = np.moveaxis(self.curvatures_1m[piece], -1, 0)
        return unless_straight(first + (last - first) * share)

    def locate(self, points_m: Array) -> tuple[Array, Array]:
        """The station of each point's foot on the axis, and how far left of the axis it lies."""
        stations_m, trace = self.trace
        piece = self._tree.nearest(shapely.points(points_m))
        chord = trace[piece + 1] - trace[piece]
        share = np.clip(_dot(points_m - trace[piece], chord) / _dot(chord, chord), 0, 1)
        found_m = stations_m[piece] + share * np.diff(stations_m)[piece]
        for _ in range(3):
            feet, along = self.at(found_m)
            left_m = cross(along, points_m - feet)
            spread = np.maximum(1 - self.curvature_1m(found_m) * left_m, 0.5)
            found_m = found_m + _dot(points_m - feet, along) / spread
        return found_m, left_m

    def bends_1m(self, first_m: ArrayLike, middle_m: ArrayLike, last_m: ArrayLike) -> Array:
        """The curvature of the circle through the axis at three stations."""
        points = (self.at(stations_m)[0] for stations_m in (first_m, middle_m, last_m))
        return unless_straight(circle_through_1m(*points))

    @cached_property
    def trace(self) -> tuple[Array, Array]:
        """Stations and points of a polyline that follows the axis closely."""
        lengths_m = np.diff(self.stations_m)
        counts = np.ceil(np.sqrt(lengths_m * np.abs(self.turns_rad) / (8 * _SAGITTA_M)) + 1e-9)
        places = np.concatenate([[0], np.cumsum(counts)])
        stations_m = np.interp(np.arange(places[-1] + 1), places, self.stations_m)
        return stations_m, self.at(stations_m)[0]

    def arc_radii_m(self) -> list[float]:
        """Of its circular curves, in order."""
        first, last = self.curvatures_1m.T
        steady = (np.abs(first) > STRAIGHT_1M) & (np.abs(last - first) <= 0.01 * np.abs(first))
        jumps = np.abs(np.diff(first, prepend=first[0])) > 0.01 * np.abs(first)
        runs = np.where(steady, np.cumsum(jumps), -1)
        radii_m: list[float] = []
        previous = 0  # the middle piece of the arc before
        for run, members in groupby(range(len(runs)), runs.__getitem__):
            pieces = list(members)
            from_m, to_m = self.stations_m[[pieces[0], pieces[-1] + 1]]
            exact = (first[pieces] == last[pieces]).all()
            distinct = exact and abs(self.turns_rad[pieces].sum()) > _LEAST_TURN_RAD
            if run >= 0 and (distinct or to_m - from_m >= _SHORTEST_ARC_M):
                radius_m = 1 / abs(float(np.median(first[pieces])))
                since = first[previous : pieces[-1]]
                noise_only = not exact and np.allclose(since, first[pieces[-1]], 0.05, 0)
                if not (radii_m and noise_only):
                    radii_m.append(radius_m)
                previous = pieces[len(pieces) // 2]
        return radii_m

    def reversed(self) -> "Axis":
        return Axis(
            self.points_m[::-1],
            self.length_m - self.stations_m[::-1],
            -self.turns_rad[::-1],
            -self.curvatures_1m[::-1, ::-1],
        )

    @cached_property
    def _tree(self) -> shapely.STRtree:
        return shapely.STRtree(chords_of(self.trace[1]))

    def _pieces(self, stations_m: Array) -> tuple[Indices, Array]:
        piece = np.searchsorted(self.stations_m, stations_m, side="right") - 1
        piece = np.clip(piece, 0, len(self.turns_rad) - 1)
        first_m, last_m = self.stations_m[piece], self.stations_m[piece + 1]
        return piece, np.clip((stations_m - first_m) / (last_m - first_m), 0, 1)


def as_points(points_m: ArrayLike) -> NDArray[np.object_]:
    return np.asarray(shapely.points(np.reshape(np.asarray(points_m, float), (-1, 2))))


def chords_of(points_m: Array) -> Array:
    """Each step of a polyline as a line of its own."""
    return np.asarray(shapely.linestrings(np.stack([points_m[:-1], points_m[1:]], axis=1)))


def circle_through_1m(first: Array, middle: Array, last: Array) -> Array:
    sides = (middle - first, last - middle, last - first)
    lengths_m3 = math.prod(np.linalg.norm(side, axis=-1) for side in sides)
    return np.asarray(2 * cross(sides[0], sides[1]) / np.maximum(lengths_m3, 1e-12))


def unless_straight(curvatures_1m: Array) -> Array:
    return np.where(np.abs(curvatures_1m) < STRAIGHT_1M, 0.0, curvatures_1m)


def cross(first: Array, second: Array) -> Array:
    return np.asarray(first[..., 0] * second[..., 1] - first[..., 1] * second[..., 0])


def turn_between_rad(first: Array, second: Array) -> Array:
    return np.asarray(np.arctan2(cross(first, second), _dot(first, second)))


def leftwards(along: Array) -> Array:
    return along[..., ::-1] * (-1, 1)


def _dot(first: Array, second: Array) -> Array:
    return np.asarray((first * second).sum(axis=-1))


def _unit(heading_rad: Array) -> Array:
    return np.stack([np.cos(heading_rad), np.sin(heading_rad)], axis=-1)
