"""A diaphragm's horizontal section as drawn: centre lines and columns, without materials."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from ...common.types import Array, Point
from ..plane import rectangle, rotation


@dataclass(frozen=True)
class Segment:
    """A piece of centre line. Segments meet only at their ends, and exactly.

    A wall has area. A lintel spans an opening, and a link bridges an offset or reaches a
    column's centre: these two carry shear and have no area.
    """

    start: Point
    end: Point
    thickness_m: float
    kind: Literal["wall", "lintel", "link"] = "wall"
    element: int = 0  # segments of one precast element share a number
    lintel_depth_m: float = 0.0
    vent_block: bool = False

    @property
    def length_m(self) -> float:
        return math.dist(self.start, self.end)

    @property
    def angle_rad(self) -> float:
        return math.atan2(self.end[1] - self.start[1], self.end[0] - self.start[0])

    @property
    def outline(self) -> tuple[Point, ...]:
        return rectangle(self.start, self.end, self.thickness_m)


@dataclass(frozen=True)
class Column:
    """A column that works with the walls. Its centre is the end of a segment."""

    centre: Point
    outline: tuple[Point, ...]  # counter-clockwise


@dataclass(frozen=True)
class Shape:
    segments: tuple[Segment, ...]
    columns: tuple[Column, ...] = ()

    @cached_property
    def walls(self) -> tuple[Segment, ...]:
        return tuple(segment for segment in self.segments if segment.kind == "wall")

    @cached_property
    def lintels(self) -> tuple[Segment, ...]:
        return tuple(segment for segment in self.segments if segment.kind == "lintel")

    @cached_property
    def angle_rad(self) -> float:
        """The direction of its own X axis: the one with the most wall along it."""
        angles = np.array([wall.angle_rad for wall in self.walls])
        lengths = np.array([wall.length_m for wall in self.walls])
        parallel = np.abs(np.sin(angles[:, None] - angles)) < 0.01
        best = int(np.argmax(parallel @ lengths))
        doubled = (lengths * np.exp(2j * angles))[parallel[best]].sum()
        return float(np.angle(doubled) / 2)

    @cached_property
    def size_m(self) -> Array:
        """The overall size along its own X and Y, thickness and columns included."""
        outlines = [part.outline for part in self.walls] + [part.outline for part in self.columns]
        return np.asarray(np.ptp(np.concatenate(outlines) @ rotation(self.angle_rad), axis=0))
