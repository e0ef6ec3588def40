"""The tables that serve a building's checks. A key left out is None, and is asked for."""

from typing import Annotated, Literal

from pydantic import Field

from .values import (
    Concrete,
    NonNegative,
    Number,
    OneOrMany,
    Positive,
    Region,
    Section,
    Steel,
    Terrain,
    Word,
    between,
)  # fmt: skip

Construction = Annotated[Literal["monolithic", "precast"], Word]
Modulus = Annotated[Number, between(300, 100_000)]
FloorLoads = Annotated[tuple[Annotated[Number, between(0.5, 100)], ...], OneOrMany]
ShortLoads = Annotated[tuple[Annotated[Number, between(0, 100)], ...], OneOrMany]
Diameter = Annotated[Number, between(4, 80)]
Rocking = Annotated[Number, Field(ge=1000)]


class Site(Section):
    wind_code: Annotated[Literal["snip-85", "sp20"], Word] | None = None
    wind_region: Region | None = None
    terrain: Terrain | None = None
    ground_level_m: Number | None = None
    always_dynamic: bool = False
    power_law: bool = False
    log_decrement: Literal[0.3, 0.22, 0.15] = 0.3  # type: ignore[valid-type]


class Building(Section):
    storey_heights_m: tuple[Annotated[Number, between(2, 30)], ...] = ()
    construction: Construction | None = None
    concrete: Concrete | None = None
    column_concrete: Concrete | None = None
    wall_modulus_MPa: Modulus | None = None
    floor_long_kPa: FloorLoads | None = None
    floor_short_kPa: ShortLoads | None = None
    floor_permanent_kPa: FloorLoads | None = None
    roof_uplift_kPa: Annotated[Number, between(0, 5)] | None = None
    parapet_m: Annotated[Number, between(0, 10)] = 0.0
    humidity_pct: Annotated[Number, between(1, 100)] = 40.0
    normative_ratio: Annotated[Number, between(0.5, 1)] = 0.87
    partitions: Annotated[Literal["rigid", "brittle", "yielding"], Word] = "rigid"
    creep_in_critical_weight: bool = False
    frequencies_Hz: tuple[Positive, Positive] | None = None


class ColumnBars(Section):
    count: Annotated[int, Field(ge=4, le=80, multiple_of=4)]
    diameter_mm: Diameter
    axis_cover_mm: Annotated[Number, between(15, 200)]


class WallBars(Section):
    diameter_mm: Diameter
    spacing_mm: Annotated[Number, between(50, 1000)]


class Reinforcement(Section):
    steel: Steel | None = None
    columns: ColumnBars | None = None
    walls: WallBars | None = None


class Precast(Section):
    mortar_grade: Annotated[Number, between(0, 200)] | None = None
    vertical_connectors_kN: Positive | None = None
    horizontal_connectors_kN: NonNegative = 0.0
    joint_relief: bool = False
    vent_block_solid_ratio: Annotated[Number, between(0.1, 1)] | None = None


class Foundation(Section):
    soil_modulus_MPa: Annotated[Number, between(0.5, 5000)] | None = None
    soil_poisson: Annotated[Number, between(0, 0.5)] | None = None
    soil: Annotated[Literal["gravel", "sand", "sandy_loam", "loam", "clay"], Word] | None = None
    raft_stiffness_kNm: tuple[Rocking, Rocking] | None = None


class Diaphragm(Section):
    """What differs for one diaphragm."""

    construction: Construction | None = None
    concrete: Concrete | None = None
    column_concrete: Concrete | None = None
    wall_modulus_MPa: Modulus | None = None
    load_area_m2: Positive | None = None
    footing_stiffness_kNm: tuple[Rocking, Rocking] | None = None
    reinforcement: Reinforcement = Reinforcement()
    precast: Precast = Precast()
