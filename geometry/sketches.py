"""Entities to be added to a drawing, in the source's world axes and in metres."""

from dataclasses import dataclass
from typing import Literal

from ..common.types import Point
from .strokes import Role


@dataclass(frozen=True)
class Sketch:
    """It goes on the layer of its role. With `attributes` it is a block, placed at its first point.

    A circle, a point and a text have one point.
    """

    role: Role
    kind: Literal["open", "closed", "circle", "point", "text"]
    points: tuple[Point, ...]
    bulges: tuple[float, ...] = ()  # of the arc that starts at each point
    size_m: float = 0.0  # a circle's radius or a text's height
    text: str = ""
    attributes: tuple[tuple[str, str], ...] = ()
