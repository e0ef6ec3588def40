"""The tables that serve a pile field. A key left out is None, and is asked for when needed."""

from itertools import pairwise
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from ...common.messages import message
from .values import (
    Concrete,
    Invalid,
    NonNegative,
    Number,
    OneOrMany,
    Pair,
    Positive,
    Section,
    Steel,
    Word,
    between,
)

PileType = Literal[
    "driven", "bored", "screw", "jet_grouted", "raked", "open_ended", "steel", "timber"
]
SoilKind = Literal["sand", "sandy_loam", "loam", "clay", "peat", "organic_silt", "gravel", "rock"]
Shape = Annotated[Literal["square", "round"], Word]
Size = Annotated[Number, between(0.1, 2.5)]
Length = Annotated[Number, between(2, 80)]
Depth = Annotated[Number, between(0, 300)]
Force = Annotated[Number, between(1, 1e7)]
Years = Annotated[Number, between(0, 100)]
Weight = Annotated[Number, between(5, 30)]


def _rising(points: tuple[tuple[float, float], ...]) -> tuple[tuple[float, float], ...]:
    if any(a[0] >= b[0] for a, b in pairwise(points)) or (points and not points[-1][0]):
        raise Invalid(message("piles.not_rising"))
    return points


Curve = Annotated[tuple[tuple[NonNegative, NonNegative], ...], AfterValidator(_rising)]


class SoilLayer(Section):
    name: str | None = None
    soil: Annotated[SoilKind, Word]
    fill: bool = False
    top_m: Depth | None = None
    bottom_m: Depth | None = None
    thickness_m: Annotated[Number, between(0.01, 300)] | None = None
    grade: Annotated[Literal["gravelly", "coarse", "medium", "fine", "silty"], Word] | None = None
    density: Annotated[Literal["loose", "medium", "dense"], Word] = "medium"
    liquidity_index: Annotated[Number, between(-2, 5)] | None = None
    plasticity_index_pct: Annotated[Number, between(1, 200)] | None = None
    void_ratio: Annotated[Number, between(0.1, 30)] | None = None
    unit_weight_kN_m3: Weight
    buoyant_weight_kN_m3: Annotated[Number, between(0, 20)] | None = None
    cohesion_kPa: Annotated[Number, between(0, 500)] | None = None
    friction_deg: Annotated[Number, between(0, 50)] | None = None
    poisson: Annotated[Number, between(0.1, 0.5)] | None = None
    modulus_MPa: Annotated[Number, between(0.02, 100_000)] | None = None
    ageing_factor: Annotated[Number, between(0.1, 1)] | None = None
    compressibility_1MPa: Annotated[Number, between(0.005, 50)] | None = None
    cv_m2_year: Annotated[Number, between(0.01, 10_000)] | None = None
    drainage: Annotated[Literal["top", "both"], Word] | None = None
    shaft_resistance_kPa: Annotated[Number, between(0, 300)] | None = None
    toe_resistance_kPa: Annotated[Number, between(20, 50_000)] | None = None
    beta: Annotated[Number, between(0.05, 2)] | None = None
    toe_factor: Annotated[Number, between(1, 400)] | None = None


class Settlements(Section):
    time_years: Annotated[Positive, Field(le=1000)]
    curve: Annotated[Curve, Field(min_length=2)]

    @model_validator(mode="after")
    def _fading(self) -> Self:
        if any(a[1] < b[1] for a, b in pairwise(self.curve)):
            raise Invalid(message("piles.not_fading"))
        return self


class Column(Section):
    """What a borehole may have of its own."""

    water_depth_m: Depth | None = None
    surface_load_kPa: Annotated[Number, between(0, 500)] | None = None
    cut_m: Annotated[Number, between(0, 50)] | None = None
    layers: tuple[SoilLayer, ...] = ()
    settlements: tuple[Settlements, ...] = ()


class Borehole(Column):
    name: Annotated[str, Field(min_length=1, coerce_numbers_to_str=True)]
    at_m: Pair | None = None


class Soil(Column):
    file: str | None = None
    boreholes: tuple[Borehole, ...] = ()
    planned_level_m: Number | None = None
    stress_includes_fill: bool = False
    density_proof: Annotated[Literal["samples", "cone_tests"], Word] | None = None


class PileTest(Section):
    name: str | None = None
    borehole: Annotated[str, Field(coerce_numbers_to_str=True)] | None = None
    shape: Shape = "square"
    size_m: Size
    length_m: Length
    pull_resistance_kN: Force
    pull_ratio: Annotated[Number, between(0.3, 3)]
    before_fill: bool = False
    push: Curve = ()
    pull: Curve = ()
    control: Curve = ()
    ground: Curve = ()
    foundation: Curve = ()

    @model_validator(mode="after")
    def _whole(self) -> Self:
        needs = {"push": "pull", "pull": "push", "ground": "control", "foundation": "control"}
        for given, needed in (*needs.items(), ("control", "push"), ("control", "foundation")):
            if getattr(self, given) and not getattr(self, needed):
                raise Invalid(message("piles.curve_needed", given=given, needed=needed))
        return self


class Enlargement(Section):
    size_m: Size
    height_m: Annotated[Number, between(0.1, 5)]


class PileKeys(Section):
    """What may differ from pile to pile."""

    type: Annotated[PileType, Word] | None = None
    length_m: Length | None = None
    head_depth_m: Annotated[Number, between(-15, 30)] | None = None
    end_bearing: bool | None = None
    closed_end: bool | None = None
    enlargement: Enlargement | None = None
    borehole: Annotated[str, Field(coerce_numbers_to_str=True)] | None = None
    concrete: Concrete | None = None
    steel: Steel | None = None
    bar_area_mm2: Annotated[Number, between(50, 100_000)] | None = None
    material_capacity_kN: Force | None = None
    mobilised_toe_kN: NonNegative | None = None
    normative_load_kN: Force | None = None
    design_load_kN: Force | None = None
    cap_normative_load_kN: Force | None = None
    cap_design_load_kN: Force | None = None

    @model_validator(mode="after")
    def _loads_in_order(self) -> Self:
        for prefix in ("", "cap_"):
            normative, design = (
                getattr(self, f"{prefix}{k}_load_kN") for k in ("normative", "design")
            )
            if normative and design and normative > design:
                raise Invalid(message("piles.loads_swapped", prefix=prefix))
        return self


class Piles(PileKeys):
    points_m: tuple[Pair, ...] = ()
    shape: Shape = "square"
    size_m: Size | None = None
    load_factor: Annotated[Number, between(1, 2)] | None = None
    load_unit: Annotated[Literal["kn", "tf"], Word] | None = None
    long_term_share: Annotated[Number, between(0.1, 1)] = 1.0
    settlement_limit_mm: Annotated[Number, between(5, 1000)] | None = None
    built_settlement_mm: Annotated[Number, between(0, 1000)] | None = None
    driving_years: Years = 0.0
    start_years: Years = 0.0
    end_years: Annotated[Years, Field(gt=0)] | None = None
    foundation_rates: Curve = ()
    neutral_point: Annotated[Literal["settlement", "rate", "bearing_layer"], Word] = "settlement"
    verdict_includes: Annotated[
        tuple[Annotated[Literal["sp24", "beta"], Word], ...], OneOrMany
    ] = ()
    soil: Soil = Soil()
    tests: tuple[PileTest, ...] = ()
    of: dict[str, PileKeys] = {}

    @model_validator(mode="after")
    def _programme_in_order(self) -> Self:
        start_given = "start_years" in self.model_fields_set
        dates = [self.driving_years, *[self.start_years] * start_given, self.end_years or 100.0]
        if dates != sorted(dates):
            raise Invalid(message("piles.dates_out_of_order"))
        limit_mm = self.settlement_limit_mm
        if limit_mm and (self.built_settlement_mm or 0.0) >= limit_mm:
            raise Invalid(message("piles.built_over_limit"))
        if self.foundation_rates and not self.foundation_rates[0][0]:
            raise Invalid(message("piles.rate_at_zero"))
        return self


class PileTables(Section):
    """Their part of the project file's top level."""

    piles: Piles | None = None
