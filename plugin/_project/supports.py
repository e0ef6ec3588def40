"""The tables that serve a contact line's supports."""

from itertools import pairwise
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from ...common.messages import message
from .values import Invalid, Names, Number, OneOrMany, Section, Word, between

Depth = Annotated[Number, between(0.1, 100)]
Distance = Annotated[Number, between(0, 200)]
Stress = Annotated[Number, between(1, 50_000)]
Spring = Annotated[Number, between(100, 10**7)]
Salts = Annotated[Number, between(0, 500_000)]


class SoilLayer(Section):
    soil: Annotated[str, Word]
    bottom_m: Depth | None = None


class FrostTable(Section):
    depth_m: Annotated[Number, between(0.3, 10)]
    section: Annotated[Literal["conditional", "unfavourable", "severe"], Word]
    permafrost_top_m: Depth | None = None
    sandy: bool = False
    anti_heave: bool = False
    adfreeze_kPa: Stress | None = None
    shear_kPa: Stress | None = None


class RockTable(Section):
    strength_MPa: Annotated[Number, between(0.1, 500)]
    joint_spacing_m: Annotated[Number, between(0.01, 50)]
    chart_delta: Annotated[Number, between(0.01, 100)] | None = None


class PileCharts(Section):
    friction_kPa: Annotated[Number, between(1, 300)] | None = None
    toe_kPa: Stress | None = None
    driving: Annotated[str, Word] = "hammer"
    tension_stiffness_kN_m: Spring | None = None
    compression_stiffness_kN_m: Spring | None = None


class FillTable(Section):
    age_years: Annotated[Number, between(0, 200)]
    density_ratio: Annotated[Number, between(0.5, 1.1)]


class GroundRow(Section):
    """Over a stretch of one track or of all. A later row replaces the keys that it gives."""

    from_m: Number | None = None
    to_m: Number | None = None
    track: str | None = None
    layers: Annotated[tuple[SoilLayer, ...], OneOrMany, Field(min_length=1)] | None = None
    datum_m: Annotated[Number, between(0, 2)] | None = None
    cover_m: Annotated[Number, between(0, 2)] = 0.0
    main_track: bool = True
    beyond_ditch: bool | None = None
    edge_m: Distance = 0.0
    slope_height_m: Distance | None = None
    slope_rise_m: Distance | None = None
    water_table_m: Distance | None = None
    unit_weight_kN_m3: Annotated[Number, between(10, 25)] | None = None
    sulphate_mg_l: Salts | None = None
    chloride_mg_l: Salts = 0.0
    frost: FrostTable | None = None
    rock: RockTable | None = None
    piles: PileCharts = PileCharts()
    fill: FillTable | None = None

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.from_m is not None and self.to_m is not None and self.from_m >= self.to_m:
            raise Invalid(message("supports.backwards"))
        for upper, lower in pairwise(self.layers or ()):
            if upper.bottom_m is None or (lower.bottom_m and lower.bottom_m <= upper.bottom_m):
                raise Invalid(message("supports.layers_out_of_order"))
        return self

    def covers(self, track: str, chainage_m: float) -> bool:
        begun = self.from_m is None or self.from_m <= chainage_m
        ended = self.to_m is not None and self.to_m < chainage_m
        return begun and not ended and self.track in (None, track)


class Supports(Section):
    """The line's defaults, as names in its catalogue. Of several, the best that passes is taken."""

    catalogue: str | None = None
    masts: Names = ()
    cantilever: str | None = None
    cross_span: str | None = None
    guy: str | None = None
    foundations: Names = ()
    anchors: Names = ()
    design_temperature_degC: Annotated[Number, between(-70, 10)] | None = None
    environment: Annotated[Literal["none", "weak", "moderate", "strong"], Word] = "moderate"
    ground: Annotated[tuple[GroundRow, ...], OneOrMany] = ()


class SupportTables(Section):
    """Their part of the project file's top level."""

    supports: Supports | None = None
