"""What a method wants drawn, as plain data: marks on a plan, and charts."""

from dataclasses import dataclass
from typing import Literal

from ..common.messages import Message
from ..common.types import Point

# The role decides the layer and the look. "structure" is drawn only where the source is not
# itself a drawing.
Role = Literal["structure", "verdict", "areas", "spans", "centres"]


@dataclass(frozen=True)
class Line:
    """A polyline in world metres. With `element` it takes that element's verdict colour."""

    role: Role
    points: tuple[Point, ...]
    closed: bool = False
    element: str | None = None


@dataclass(frozen=True)
class Marker:
    """A point symbol, drawn at the size of the text."""

    role: Role
    at: Point
    shape: Literal["cross", "ring", "tick"]


@dataclass(frozen=True)
class Label:
    """Text near a point. An optional label is dropped where there is no room for it."""

    role: Role
    at: Point
    text: Message
    optional: bool = False
    within: tuple[Point, ...] = ()  # the outline that it should stay in


@dataclass(frozen=True)
class Tag:
    """An element's name with its verdict and utilisation."""

    at: Point
    element: str


Mark = Line | Marker | Label | Tag


@dataclass(frozen=True)
class Plan:
    """The marks of one storey, or of a run of equal storeys."""

    title: Message
    storeys: tuple[str, ...]
    marks: tuple[Mark, ...]


@dataclass(frozen=True)
class Curve:
    label: Message
    points: tuple[Point, ...]


@dataclass(frozen=True)
class Chart:
    """Curves on two axes, named with their units like any quantity (`z_m`)."""

    title: Message
    element: str
    x_name: str
    y_name: str
    curves: tuple[Curve, ...]
