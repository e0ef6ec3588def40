"""The catalogue's tables for foundations and anchors."""

from itertools import pairwise
from typing import Annotated, ClassVar, Literal, Self

from pydantic import Field, model_validator

from ...calc.foundations import designs
from ...common.messages import message
from .._project.values import Concrete, Invalid, Number, OneOrMany, Word, between
from .entry import Depths, Entry, Force, Size, Small, Stiffness, Strength

Shape = Annotated[
    Literal["round", "ring", "three_ray", "rectangle", "box", "i_section", "twin"], Word
]
Install = Annotated[
    Literal["buried", "driven_closed", "driven_open", "wedge_vibro", "pilot_hole"], Word
]
Count = Annotated[int, Field(ge=2, le=12)]


class SlabEntry(Entry):
    DESIGN = designs.Slab

    across_m: Size
    along_m: Size
    thickness_m: Annotated[Number, between(0.05, 2)]


class SleeperEntry(Entry):
    DESIGN = designs.Beam

    length_m: Size
    height_m: Annotated[Number, between(0.05, 0.9)]
    depth_m: Size | None = None


class BuriedPoleEntry(Entry):
    DESIGN: ClassVar[type] = designs.BuriedPole

    sleepers: Annotated[tuple[SleeperEntry, ...], OneOrMany, Field(max_length=2)] = ()
    plate: SlabEntry | None = None


class PrismEntry(BuriedPoleEntry):
    DESIGN = designs.Prism

    depths_m: Depths
    shape: Shape
    across_m: Size
    along_m: Size
    install: Install = "buried"
    taper: Annotated[Number, between(-0.2, 0.2)] = 0.0
    area_m2: Annotated[Number, between(0.005, 50)] | None = None
    perimeter_m: Annotated[Number, between(0.2, 50)] | None = None
    cap: SlabEntry | None = None
    moment_kNm: Force | None = None
    stiffness_kNm2: Stiffness | None = None

    @model_validator(mode="after")
    def _has_its_section(self) -> Self:
        if self.shape not in ("round", "rectangle") and self.area_m2 is None:
            raise Invalid(message("project.key_needed", key="area_m2"))
        if self.shape in ("three_ray", "i_section") and self.perimeter_m is None:
            raise Invalid(message("project.key_needed", key="perimeter_m"))
        if self.area_m2 and self.area_m2 > self.across_m * self.along_m:
            raise Invalid(message("supports.area_too_great"))
        return self


def _require_widening(sizes_m: list[tuple[float, float]]) -> None:
    if any(a[0] > b[0] or a[1] > b[1] for a, b in pairwise(sizes_m)):
        raise Invalid(message("supports.steps_narrow"))


class SteppedEntry(Entry):
    DESIGN = designs.Stepped

    depths_m: Depths
    across_m: Size
    along_m: Size
    steps: Annotated[tuple[SlabEntry, ...], OneOrMany, Field(min_length=1, max_length=8)]
    moment_kNm: Force | None = None
    wedge_moment_kNm: Annotated[Number, between(0, 10_000)] = 0.0

    @model_validator(mode="after")
    def _widens(self) -> Self:
        steps_m = [(step.across_m, step.along_m) for step in self.steps]
        _require_widening([(self.across_m, self.along_m), *steps_m])
        return self


class BlockEntry(Entry):
    DESIGN = designs.SplitBlock

    across_m: Size
    along_m: Size
    slab: SlabEntry
    takes_moment: bool

    @model_validator(mode="after")
    def _widens(self) -> Self:
        _require_widening([(self.across_m, self.along_m), (self.slab.across_m, self.slab.along_m)])
        return self


class SplitEntry(Entry):
    DESIGN = designs.Split

    depths_m: Depths
    spacing_m: Size
    field_block: BlockEntry
    track_block: BlockEntry
    moment_kNm: Force | None = None
    tension_kN: Force | None = None


class PileGroupEntry(Entry):
    DESIGN = designs.PileGroup

    depths_m: Depths
    rows_across: Count
    rows_along: Count
    spacing_across_m: Size
    spacing_along_m: Size
    pile_m: Annotated[Number, between(0.15, 1.5)]
    concrete: Concrete
    head: Annotated[Literal["bolted", "fixed"], Word]
    cap: SlabEntry
    moment_kNm: Force | None = None
    tension_kN: Force | None = None

    @model_validator(mode="after")
    def _is_under_its_cap(self) -> Self:
        across_m = (self.rows_across - 1) * self.spacing_across_m
        along_m = (self.rows_along - 1) * self.spacing_along_m
        if across_m > self.cap.across_m or along_m > self.cap.along_m:
            raise Invalid(message("supports.piles_beyond_cap"))
        return self


class RockSocketEntry(Entry):
    DESIGN = designs.RockSocket

    depths_m: Depths
    shape: Annotated[Literal["round", "ring", "rectangle", "box", "i_section"], Word]
    across_m: Size
    along_m: Size
    backfill_cm: Annotated[Number, between(10, 30)]


class RockBoltsEntry(Entry):
    DESIGN = designs.RockBolts

    depths_m: Depths
    per_side: Count
    across_m: Size
    along_m: Size
    diameter_mm: Annotated[Number, between(12, 120)]
    net_area_cm2: Annotated[Number, between(0.5, 120)]
    strength_MPa: Strength


class ConcreteEntry(Entry):
    DESIGN = designs.FoundationConcrete

    concrete: Concrete
    frost_grade: Small
    cover_mm: Small
    sulphate_resisting: bool = False
