"""The tables that serve an industrial frame of series 1.020-1/83."""

from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from ...common.messages import message
from .values import (
    Invalid,
    Names,
    NonNegative,
    Number,
    OneOrMany,
    Pair,
    Positive,
    Section,
    Word,
    between,
)

_SPELLINGS = {
    "х": "x", "у": "y", "hollow-core": "hollow_core", "hollow core": "hollow_core",
    "многопустотные": "hollow_core", "многопустотная": "hollow_core", "ребристые": "ribbed_slab",
    "ребристая": "ribbed_slab", "ribbed": "ribbed_slab",
    "треугольная": "triangular", "раскосная": "diagonal",
}  # fmt: skip


def _respelt(value: Any) -> Any:
    return _SPELLINGS.get(value, value) if isinstance(value, str) else value


Spelt = BeforeValidator(_respelt)
Direction = Annotated[Literal["x", "y"], Spelt, Word]
Floors = Annotated[tuple[Annotated[int, Field(ge=1)], ...], OneOrMany, Field(min_length=1)]
Pressure = Annotated[Number, between(0, 500)]
Stiffness = Annotated[Number, Field(ge=1e5)]


class Rated(Section):
    live_capacity_kN_m: Annotated[Number, between(1, 2000)] | None = None
    live_capacity_kPa: Annotated[Number, between(0.5, 150)] | None = None


class Item(Section):
    """A new item, if it has a shape; or else the load of those that are drawn under its name."""

    at_m: Pair | None = None
    points_m: Annotated[tuple[Pair, ...], Field(min_length=2)] | None = None
    outline_m: Annotated[tuple[Pair, ...], Field(min_length=3)] | None = None
    mass_kg: NonNegative | None = None
    weight_kN: NonNegative | None = None
    load_kN_m: NonNegative | None = None
    load_kPa: Pressure | None = None
    floors: Floors | None = None

    @model_validator(mode="after")
    def _one_shape_and_one_load(self) -> Self:
        shapes = self.model_fields_set & {"at_m", "points_m", "outline_m"}
        loads = self.model_fields_set & {"mass_kg", "weight_kN", "load_kN_m", "load_kPa"}
        if len(shapes) > 1 or len(loads) > 1:
            twice = sorted(shapes if len(shapes) > 1 else loads)
            raise Invalid(message("equipment.one_of", keys=twice))
        return self


class Equipment(Rated):
    floors: Floors | None = None
    girder_direction: Direction | None = None
    free_area_kPa: Pressure | None = None
    load_factor: Annotated[Number, between(1, 2)] = 1.0
    combination_factor: Annotated[Number, between(0.5, 1)] = 1.0
    mode: Annotated[Literal["exact", "chart"], Word] = "exact"
    worst_position: bool = False
    fixed: Names = ()
    ignore: Names = ()
    items: dict[str, Item] = {}
    girders: dict[str, Rated] = {}


class PanelType(Section):
    storey_heights_m: tuple[Annotated[Number, between(2, 30)], ...] | None = None
    wind_stiffness_kNm2: Stiffness | None = None
    vertical_stiffness_kNm2: Stiffness | None = None
    lattice: Annotated[Literal["triangular", "diagonal"], Spelt, Word] | None = None
    brace_area_cm2: Annotated[Number, between(1, 1000)] | None = None
    K1: Annotated[Number, Field(gt=0, le=0.5)] | None = None
    K2_1m: Annotated[Number, Field(gt=0, le=1)] | None = None
    K_phi_max: Annotated[Number, between(1, 50)] | None = None
    max_front_m: Positive | None = None
    wind_moment_kNm: Positive | None = None
    shear_kN: Positive | None = None
    vertical_moment_kNm: Positive | None = None
    axial_kN: Positive | None = None
    anchor_kN: Positive | None = None
    socket_moment_kNm: Positive | None = None


class PanelCatalogue(Section):
    format: Literal[1] = 1
    types: dict[str, PanelType] = {}


class Panel(Section):
    """What is typed for some panels, or for one diaphragm among them."""

    type: str | None = None
    rocking_stiffness_kNm: Annotated[Number, Field(ge=1000)] | None = None
    footing_height_m: Annotated[Number, between(0, 10)] | None = None
    footing_weight_kN: NonNegative | None = None
    wall_moment_kNm: Number = 0.0


class Bracing(Section):
    catalogue: str | None = None
    types: dict[str, PanelType] = {}
    panels: dict[str, Panel] = {}
    lines_m: tuple[tuple[Pair, Pair], ...] = ()
    ignore: Names = ()
    series_wind: bool = False
    foundation_depth_m: Annotated[Number, between(0, 5)] = 0.0
    amplify_vertical: bool = False


class Discs(Section):
    girder_direction: Direction | None = None
    max_overhang_m: Positive | None = None
    joint_shear_kN_m: Positive | None = None
    grouting_deferred: bool = False
    slab: Annotated[Literal["hollow_core", "ribbed_slab"], Spelt, Word] | None = None
    count_all_rows: bool = False


class IndustrialTables(Section):
    """Their part of the project file's top level."""

    equipment: Equipment | None = None
    bracing: Bracing | None = None
    discs: Discs | None = None

    @model_validator(mode="after")
    def _one_direction(self) -> Self:
        if len(set(self._directions())) > 1:
            raise Invalid(message("industrial.two_directions"))
        return self

    @property
    def girder_axis(self) -> int | None:
        """Either of two tables may say which way the girders run."""
        return next(("xy".index(direction) for direction in self._directions()), None)

    def _directions(self) -> list[str]:
        tables = (self.equipment, self.discs)
        return [table.girder_direction for table in tables if table and table.girder_direction]
