"""An element of a model while it is being recognised, and the shapes that each kind may have."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal

from shapely.geometry.base import BaseGeometry

from ..model import Kind, plan_of
from ..shapes import size_of
from .solids import Body, Detail
from .traits import Traits

# Why a part has its kind. A "depth" is the weak guess that what lies below every level is a pile.
Reason = Literal["class", "typed", "name", "shape", "position", "depth"]
LeftOut = Literal["fittings", "landings", "finishes", "route", "outside"]
_DECIMALS = 6  # sizes often lie right on a limit, where a turn or a unit must not tip them


@dataclass(eq=False)
class Part:
    instance: Any
    traits: Traits
    class_kind: Kind | None
    read: Callable[[Detail], Body]  # remembers what it has read
    body: Body  # in as much detail as its class needs
    kind: Kind | None = None
    reason: Reason = "class"
    left_out: LeftOut | None = None

    @property
    def id(self) -> str:
        return str(self.instance.GlobalId)

    @cached_property
    def plan(self) -> BaseGeometry:
        return plan_of(self.body.prisms)

    @cached_property
    def bottom_m(self) -> float:
        return round(min(prism.bottom_m for prism in self.body.prisms), _DECIMALS)

    @cached_property
    def top_m(self) -> float:
        return round(max(prism.top_m for prism in self.body.prisms), _DECIMALS)

    @property
    def height_m(self) -> float:
        return round(self.top_m - self.bottom_m, _DECIMALS)

    @cached_property
    def size_m(self) -> tuple[float, float]:
        length_m, width_m = size_of(self.plan)
        return round(length_m, _DECIMALS), round(width_m, _DECIMALS)

    def volume_m3(self) -> float:
        return sum(p.plan.area * (p.top_m - p.bottom_m) for p in self.read("stepped").prisms)

    def fits(self, kind: Kind) -> bool:
        """Whether something of that kind could have this shape."""
        (length, width), height = self.size_m, self.height_m
        match kind:
            case "pile":
                return height >= max(1.5, 2.5 * width, 1.5 * length) and width >= 0.05
            case "column":
                return height >= max(0.5, 0.8 * length) and width >= 0.03
            case "wall":
                return (
                    height >= max(0.5, 2 * width) and length >= 2 * width and 0.05 <= width <= 1.5
                )
            case "girder":
                return length >= max(0.5, height, 1.5 * width) and min(width, height) >= 0.03
            case "slab":
                return width >= max(0.3, 0.8 * height) and length >= 0.6
            case "footing":
                return 0.1 <= height <= max(2.5, width) and width >= 0.25 and length >= 0.5

    def become(self, kind: Kind, reason: Reason) -> None:
        self.kind, self.reason, self.left_out = kind, reason, None

    def leave_out(self, why: LeftOut) -> None:
        self.kind, self.left_out = None, why
