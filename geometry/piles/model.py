"""A pile field as its source shows it, in world axes."""

from dataclasses import dataclass, field
from typing import Literal

from shapely.geometry.base import BaseGeometry

from ...common.messages import Finding
from ...common.types import Point
from .notes import Loading, Notes
from .sections import CrossSection


@dataclass(frozen=True)
class Bulb:
    section: CrossSection
    height_m: float


@dataclass(frozen=True, eq=False)
class Pile:
    source_ids: tuple[str, ...]
    names: tuple[str, ...]  # its layer and blocks, or its name in the model
    centre: Point
    section: CrossSection
    notes: Notes = field(default_factory=Notes)
    levels_m: tuple[float, float] | None = None  # toe and head; a pointed tip is left out
    bulb: Bulb | None = None
    drawn_as: Literal["outline", "twice", "point"] = "outline"


@dataclass(frozen=True, eq=False)
class Cap:
    source_ids: tuple[str, ...]
    names: tuple[str, ...]
    outline: BaseGeometry
    loading: Loading | None = None
    bottom_m: float | None = None
    id: str | None = None  # of the footing that it already is


@dataclass(frozen=True, eq=False)
class Found:
    """In no order. A footing is among the `caps` even if no pile stands under it."""

    piles: tuple[Pile, ...] = ()
    caps: tuple[Cap, ...] = ()
    findings: tuple[Finding, ...] = ()
