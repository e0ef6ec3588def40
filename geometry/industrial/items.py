"""An item of equipment, however its source gave it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ...common.messages import Message, message
from ..load_texts import Load
from ..model import PlanFrame
from ..options import matches
from ..shapes import DECIMALS, mended, thickest_m

_THICKEST_PARTITION_M = 0.65


@dataclass(frozen=True, eq=False)
class Item:
    """Its weight is spread evenly over its plan: a footprint, a line or a point."""

    source_ids: tuple[str, ...]
    name: str
    plan: BaseGeometry
    floors: tuple[int, ...] = ()  # the storeys that they close; by default every one
    weight_kN: float | None = None
    zone: bool = False  # given per square metre, as stock or people are
    problem: Message | None = None  # why its weight could not be read


def weighed(item: Item, load: Load) -> Item:
    """A load per metre runs along an outline that is thin, and round any other."""
    plan = item.plan
    if load.kind == "force":
        weight_kN = load.value
    elif load.kind == "pressure" and plan.area:
        weight_kN = load.value * plan.area
    elif load.kind == "pressure" or not plan.length:
        return replace(item, weight_kN=None, problem=message(f"equipment.needs_{load.kind}"))
    elif plan.area and (thickness_m := _thickness_m(plan)) <= _THICKEST_PARTITION_M:
        weight_kN = load.value * plan.area / thickness_m
    else:
        plan = plan.boundary if plan.area else plan
        weight_kN = load.value * plan.length
    return replace(item, plan=plan, weight_kN=weight_kN, zone=load.kind == "pressure", problem=None)


def is_named(source_ids: Sequence[str], names: Sequence[str], selectors: Sequence[str]) -> bool:
    """A selector is a handle, a GlobalId, or a pattern for a name."""
    return any(i in selectors for i in source_ids) or any(matches(n, selectors) for n in names)


def in_own_axes(shape: BaseGeometry, frame: PlanFrame) -> BaseGeometry:
    return mended(shapely.transform(shape, lambda xy: np.round(frame.from_world(xy), DECIMALS)))


def _thickness_m(plan: BaseGeometry) -> float:
    """Of the rectangle with the same area and perimeter, if there is one."""
    half_m = plan.length / 2
    discriminant = half_m**2 - 4 * plan.area
    return (half_m - discriminant**0.5) / 2 if discriminant > 0 else thickest_m(plan)
