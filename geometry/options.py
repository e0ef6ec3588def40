"""How the engineer may overrule the readers' guesses."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from fnmatch import fnmatchcase

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ..common.types import Point
from .model import Member
from .shapes import filled

Window = tuple[float, ...]  # x and y of two opposite corners, or of every corner; in drawing units


@dataclass(frozen=True)
class PlanWindow:
    """Where the plan of some storeys lies in a drawing."""

    storeys: tuple[int, int]  # the first and the last, counted from 1
    window: Window
    base_point: Point | None = None  # the same spot of the building in every plan


@dataclass(frozen=True)
class ReadOptions:
    storey_heights_m: tuple[float, ...] = ()
    unit_m: float | None = None
    layers: Mapping[str, tuple[str, ...]] = field(default_factory=dict)  # patterns by role
    blocks: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    encoding: str | None = None
    window: Window | None = None
    plans: tuple[PlanWindow, ...] = ()
    partition_thickness_m: float | None = None
    wall_thickness_m: float | None = None
    column_size_m: float | None = None
    opening_height_m: float | None = None
    include: tuple[str, ...] = ()
    exclude: tuple[str, ...] = ()
    separate: tuple[tuple[str, ...], ...] = ()
    join: tuple[tuple[str, ...], ...] = ()
    kinds: Mapping[str, tuple[str, ...]] = field(default_factory=dict)  # selectors by true kind
    levels_m: tuple[float, ...] = ()  # a model's floors, from its base to its roof
    joint_gap_m: float = 0.025  # a gap up to this wide is a mortar joint


def window_area(window: Window, unit_m: float = 1.0) -> BaseGeometry:
    corners = np.reshape(window, (-1, 2)) * unit_m
    return filled(corners) if len(corners) > 2 else shapely.MultiPoint(corners).envelope


def matches(name: str, patterns: Iterable[str]) -> bool:
    """The name itself or a pattern with * and ?, in any letter case."""
    folded = name.casefold()
    return any(fnmatchcase(folded, p.casefold().replace("[", "[[]")) for p in patterns)


def selects(member: Member, selectors: tuple[str, ...]) -> bool:
    """A selector is a handle, a GlobalId, or a pattern for the layer or name."""
    return any(id_ in selectors for id_ in member.source_ids) or matches(member.name, selectors)


def without_excluded(members: Iterable[Member], options: ReadOptions) -> tuple[Member, ...]:
    """Excluded members stay in the layout, so that they are listed, but bear nothing."""
    return tuple(replace(m, bearing=False) if selects(m, options.exclude) else m for m in members)
