"""Bodies for the model that is written from a plan, for what is not a member of a building."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from ..common.types import Point
from .model import Prism

Point3 = tuple[float, float, float]
LINE_SET = "Opora_Line"  # what a line plan showed, so that its model can be checked in turn


@dataclass(frozen=True)
class Bar:
    """A straight member of round section, in any direction."""

    start_m: Point3
    end_m: Point3
    diameter_m: float


@dataclass(frozen=True)
class Trace:
    """A line with no body, such as a track axis."""

    points_m: tuple[Point, ...]
    elevation_m: float = 0.0
    bulges: tuple[float, ...] = ()  # of its pieces, where any is an arc


@dataclass(frozen=True, eq=False)
class Product:
    """In the source's world axes. It carries the results of `element`."""

    element: str
    ifc_class: str
    solids: tuple[Prism | Bar | Trace, ...]
    storey: int = 0
    properties: Mapping[str, Mapping[str, float | str | bool]] = field(
        default_factory=dict
    )  # by set
    type_name: str | None = None
