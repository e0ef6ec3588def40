"""The catalogue's tables for masts, cross-spans, cantilevers and guys."""

from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from ...calc.structures import designs
from ...calc.units import MM_PER_M
from ...common.messages import message
from .._project.values import Concrete, Invalid, Names, Number, Steel, Word, between
from .entry import (
    Angle,
    Entry,
    Force,
    Leg,
    Plate,
    Size,
    Small,
    Stiffness,
    Strength,
    Tube,
    TubeOrRod,
)

_POLE_LENGTHS_M = (13.6, 15.6)


def _at_both_ends(value: Any) -> Any:
    return value if isinstance(value, list | tuple) else [value, value]


Sizes = Annotated[tuple[Size, Size], BeforeValidator(_at_both_ends)]
Height = Annotated[Number, between(3, 50)]
PanelLength = Annotated[Number, between(0.2, 3)]


class PoleEntry(Entry):
    DESIGN = designs.Pole

    number: Literal[2, 3, 4, 5]
    length_m: Number
    taper_pct: Annotated[Number, between(0, 5)]
    top_mm: Annotated[Number, between(150, 1000)]
    wall_mm: Annotated[Number, between(20, 200)]
    concrete: Concrete
    frost_grade: Small
    water_grade: Small
    cover_mm: Small
    spiral_pitch_mm: Small
    transfer_MPa: Small
    crack_mm: Annotated[Number, between(0, 1)]
    butt_m: Annotated[Number, between(3, 6)] = 4.0
    stiffness_kNm2: Stiffness | None = None

    @model_validator(mode="after")
    def _is_typical(self) -> Self:
        if self.length_m not in _POLE_LENGTHS_M or 2 * self.wall_mm >= self.top_mm:
            raise Invalid(message("supports.bad_pole"))
        return self


class LacingEntry(Entry):
    DESIGN = designs.Lacing

    web: Angle
    pattern: Annotated[Literal["matched", "staggered", "struts"], Word]
    centred: bool
    hole_mm: Annotated[Number, between(8, 40)] | None = None

    @model_validator(mode="after")
    def _leaves_steel(self) -> Self:
        if self.hole_mm and self.hole_mm / MM_PER_M > self.web.width_m / 2:
            raise Invalid(message("supports.hole_too_wide"))
        return self


class LatticeMastEntry(Entry):
    height_m: Height
    across_m: Sizes
    along_m: Sizes
    panel_m: PanelLength
    steel: Steel
    chord: Angle
    lacing: LacingEntry

    def design(self) -> designs.SteelMast:
        return designs.SteelMast(**self.built("lacing"), joined=self.lacing.design())


class BattenedMastEntry(Entry):
    height_m: Height
    across_m: Sizes
    along_m: Sizes | None = None
    panel_m: PanelLength
    steel: Steel
    chord: Leg
    batten: Plate

    @model_validator(mode="after")
    def _has_its_sizes(self) -> Self:
        if (self.chord.kind == "angle") == (self.along_m is None):
            raise Invalid(message("supports.battened_sizes"))
        return self

    def design(self) -> designs.SteelMast:
        along_m = self.along_m or (0.0, 0.0)
        return designs.SteelMast(
            **self.built("batten", "along_m"), along_m=along_m, joined=self.batten
        )


class CrossSpanEntry(Entry):
    masts: Names = ()

    def design(self) -> Any:
        return self.DESIGN(**self.built("masts"))


class PortalEntry(CrossSpanEntry):
    DESIGN = designs.Portal

    joints: Annotated[Literal["beam", "frame"], Word]
    width_m: Size
    height_m: Size
    panel_m: PanelLength
    steel: Steel
    upper_chord: Angle
    lower_chord: Angle
    lacing: LacingEntry
    lighting: bool = False
    base_stiffness_kNm: Annotated[Number, between(0, 10**9)] | None = None
    wire_stiffness_kN_m: Annotated[Number, between(0, 1000)] = 0.0


class HeadSpanEntry(CrossSpanEntry):
    DESIGN = designs.HeadSpan

    sag_ratio: Annotated[Number, between(0.02, 0.3)]
    weight_kN_m: Annotated[Number, between(0.005, 2)]
    wire_mm: Annotated[Number, between(4, 60)]
    wires: Annotated[int, Field(ge=1, le=12)]
    cross_breaking_kN: Force
    steady_breaking_kN: Force
    steady_tension_kN: Annotated[Number, between(0.1, 100)]


class InsulatorEntry(Entry):
    DESIGN = designs.Insulator

    length_m: Annotated[Number, between(0.1, 1.5)]
    core_mm: Annotated[Number, between(20, 300)]
    weight_kN: Annotated[Number, between(0, 2)]
    breaking_kN: Force
    breaking_kNm: Annotated[Number, between(0.1, 100)]
    strength_MPa: Strength | None = None


class CantileverEntry(Entry):
    DESIGN = designs.Cantilever

    heel_below_m: Annotated[Number, between(0.5, 4)]
    tie_above_m: Annotated[Number, between(-0.3, 3)]
    strut: Tube
    tie: TubeOrRod
    steady_arm: Tube
    strength_MPa: Strength
    steady_rise_m: Annotated[Number, between(0, 1)] = 0.3
    auxiliary_m: Annotated[Number, between(0.3, 2)] = 1.2
    aluminium_modulus_MPa: Annotated[Number, between(50_000, 90_000)] | None = None
    insulator: InsulatorEntry | None = None


class GuyEntry(Entry):
    DESIGN = designs.Guy

    angle_deg: Annotated[Number, between(15, 75)]
    eye_m: Annotated[Number, between(0, 2)]
    rod_mm: Annotated[Number, between(6, 80)] | None = None
    steel: Steel | None = None
    strength_MPa: Strength | None = None
    breaking_kN: Force | None = None

    @model_validator(mode="after")
    def _is_rod_or_rope(self) -> Self:
        rod = [self.rod_mm, self.steel, self.strength_MPa]
        if any(rod) if self.breaking_kN else not all(rod):
            raise Invalid(message("supports.rod_or_rope"))
        return self
