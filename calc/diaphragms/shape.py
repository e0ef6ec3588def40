"""A diaphragm's horizontal section as drawn: centre lines and columns, without materials."""

import math
from collections import Counter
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
    def has_plane(self) -> bool:
        """A stub hardly longer than it is thick has no plane of its own."""
        return self.length_m >= 1.5 * self.thickness_m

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

    @cached_property
    def form(self) -> Literal["plane", "L", "T", "channel", "closed", "complex"]:
        """A name for people; no calculation depends on it."""
        planes: list[Segment] = []
        for wall in sorted(self.walls, key=lambda wall: -wall.length_m):
            if wall.has_plane and not any(_in_plane(wall, p) for p in planes):
                planes.append(wall)
        meetings = Counter(end for segment in self.segments for end in (segment.start, segment.end))
        free_ends = sum(count == 1 for count in meetings.values())
        if len(planes) <= 1:
            return "plane"
        if len(self.segments) >= len(meetings):
            return "closed"
        if len(planes) == 2 and free_ends <= 3:
            return "L" if free_ends == 2 else "T"
        # The free ends of a channel lie on one side of every wall; those of a Z do not.
        tips = [end for end, count in meetings.items() if count == 1]
        one_sided = all(_offset_m(tips[0], p) * _offset_m(tips[1], p) > -0.1 for p in planes)
        return "channel" if len(planes) == 3 and free_ends == 2 and one_sided else "complex"


def _offset_m(point: Point, wall: Segment) -> float:
    dx, dy = point[0] - wall.start[0], point[1] - wall.start[1]
    return dy * math.cos(wall.angle_rad) - dx * math.sin(wall.angle_rad)


def _in_plane(wall: Segment, other: Segment) -> bool:
    return all(abs(_offset_m(end, other)) < other.thickness_m for end in (wall.start, wall.end))
