"""The tables that serve a contact line. A key left out is None, and is asked for."""

from itertools import pairwise
from typing import Annotated, Any, Literal, Self, get_args

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from ...common.messages import message
from .values import Invalid, Number, OneOrMany, Pair, Positive, Region, Section, Word, between


def _text(value: Any) -> Any:
    """A mast's or a track's name is often a bare number."""
    return str(value) if type(value) is int else value


def _whole(value: Any) -> Any:
    """It may be quoted; true and false are not numbers."""
    return repr(value) if isinstance(value, bool) else value


def _rising(points: tuple[Pair, ...]) -> tuple[Pair, ...]:
    if not points or any(a[0] >= b[0] for a, b in pairwise(points)):
        raise Invalid(message("line.chart_order"))
    return points


_AS_REGION = get_args(Region)[1]
Name = Annotated[str, BeforeValidator(_text)]
Whole = Annotated[int, BeforeValidator(_whole)]
NameList = Annotated[tuple[Name, ...], OneOrMany]
Height = Annotated[Number, between(2, 30)]
Weight = Annotated[Number, between(0, 20)]
Force = Annotated[Number, between(0.05, 60)]
Temperature = Annotated[Number, between(-70, 60)]
Rising = AfterValidator(_rising)


class Place(Section):
    """What may change along the line."""

    wind_region: Region | None = None
    wind_speed_m_s: Annotated[Number, between(10, 70)] | None = None
    ice_region: Annotated[Literal["I", "II", "III", "IV", "V"], _AS_REGION] | None = None
    ice_wall_mm: Annotated[Number, between(1, 80)] | None = None
    snow_region: Annotated[Literal["I", "II", "III", "IV", "V", "VI"], _AS_REGION] | None = None
    terrain: Annotated[Whole, between(1, 6)] | None = None
    roughness_m: Annotated[Number, between(0.01, 1)] | None = None
    embankment_m: Annotated[Number, between(0, 100)] | None = None
    cutting_m: Annotated[Number, between(0, 100)] | None = None

    @model_validator(mode="after")
    def _one_profile(self) -> Self:
        if self.embankment_m and self.cutting_m:
            raise Invalid(message("line.embankment_and_cutting"))
        return self


class Range(Section):
    """Of chainage, on one track or on all."""

    from_m: Number
    to_m: Number
    track: Name | None = None

    @model_validator(mode="after")
    def _forwards(self) -> Self:
        if self.from_m >= self.to_m:
            raise Invalid(message("line.backward_range", first=self.from_m, last=self.to_m))
        return self


class Stretch(Place, Range):
    pass


class Charts(Section):
    pulsation: (
        Annotated[tuple[tuple[Positive, Annotated[Number, between(0.01, 1)]], ...], Rising] | None
    ) = None
    dynamic: (
        Annotated[tuple[tuple[Positive, Annotated[Number, between(1, 4)]], ...], Rising] | None
    ) = None
    ce: Annotated[Number, between(0.5, 1.6)] | None = None
    k_T: Annotated[Number, between(0.5, 3)] | None = None
    k_lambda: Annotated[Number, between(0.5, 3)] | None = None


class Catenary(Section):
    messenger: str | None = None
    contact: str | None = None
    contact_wires: Annotated[Whole, between(1, 2)] = 1
    compensated: bool | None = None
    messenger_tension_kN: Force | None = None
    contact_tension_kN: Force | None = None
    contact_height_m: Height | None = None
    system_height_m: Annotated[Number, between(0.5, 4)] | None = None
    string_m: Annotated[Number, between(0, 2)] | None = None
    cantilever_kN: Weight | None = None
    cantilever_ice_kN: Weight | None = None
    first_dropper_m: Annotated[Number, between(0.5, 20)] = 10.0
    steady_arm_m: Annotated[Number, between(0.5, 5)] = 1.2
    dropper_N_m: Annotated[Number, between(0, 5)] = 0.5
    dropper_mm: Annotated[Number, between(1, 12)] = 4.0
    mid_anchor_kN: Force | None = None


class PointLoad(Section):
    share: Annotated[Number, Field(gt=0, lt=1)]
    weight_N: Annotated[Number, between(1, 5000)]


class Feeder(Section):
    wire: str
    count: Annotated[Whole, between(1, 12)] = 1
    height_m: Height
    arm_m: Annotated[Number, between(-5, 5)]
    bracket_kN: Weight
    bracket_ice_kN: Weight
    tension_kN: Force | None = None
    point_loads: tuple[PointLoad, ...] = ()


class WireData(Section):
    family: Literal["PBSM", "BSM", "PBSA", "M", "A", "AC", "MF"] | None = None
    area_mm2: Annotated[Number, between(5, 1000)] | None = None
    diameter_mm: Annotated[Number, between(2, 60)] | None = None
    width_mm: Annotated[Number, between(2, 60)] | None = None
    weight_N_m: Annotated[Number, between(0.3, 60)] | None = None
    modulus_GPa: Annotated[Number, between(20, 250)] | None = None
    expansion_1degC: Annotated[Number, between(1e-6, 5e-5)] | None = None
    breaking_kN: Annotated[Number, between(1, 500)] | None = None
    elastic_share: Annotated[Number, between(0.2, 1)] | None = None


class Pole(Section):
    """By default the typical 13.6 m spun pole, above its foundation datum."""

    height_m: Height = 9.6
    top_width_m: Annotated[Number, between(0.1, 2)] = 0.29
    base_width_m: Annotated[Number, between(0.1, 3)] = 0.434
    wall_mm: Annotated[Number, between(30, 200)] = 60.0
    modulus_MPa: Annotated[Number, between(10_000, 60_000)] | None = None
    steel_area_mm2: Annotated[Number, between(50, 20_000)] | None = None
    offset_m: Annotated[Number, between(2.45, 10)] = 3.3


class TrackSettings(Section):
    start_chainage_m: Number | None = None
    reversed: bool = False
    catenary: Catenary = Catenary()
    feeders: tuple[Feeder, ...] | None = None


class MastSettings(Section):
    type: Name | None = None
    stagger_m: Annotated[Number, between(-0.6, 0.6)] | None = None
    track: Name | None = None


Zone = Literal[
    "1", "2", "3", "4", "5", "sulphur", "caspian", "black_sea", "buried", "buried_saline"
]


class Corrosion(Section):
    zone: Annotated[Zone, Word, BeforeValidator(_text)]
    thickness_mm: Annotated[Number, between(1, 100)]
    allowed_loss_mm: Annotated[Number, between(0, 50)]
    faces: Annotated[Whole, between(1, 2)] = 2
    slope_deg: Annotated[Number, between(0, 90)] = 90.0
    coating_years: Annotated[tuple[Annotated[Number, between(0, 60)], ...], OneOrMany] = ()
    guaranteed: bool = True

    @model_validator(mode="after")
    def _something_left(self) -> Self:
        if self.allowed_loss_mm >= self.thickness_mm:
            raise Invalid(message("line.loss_too_large"))
        return self


class Line(Place):
    speed_km_h: Annotated[Number, between(5, 400)] | None = None
    t_min_degC: Temperature | None = None
    t_january_degC: Temperature | None = None
    january_deviation_degC: Annotated[Number, between(0, 40)] | None = None
    t_max_degC: Temperature | None = None
    t_annual_degC: Temperature | None = None
    radiation_W_m2: Annotated[Number, between(100, 1500)] | None = None
    ice_melting: bool = False
    seismic_intensity: Annotated[Whole, between(0, 9)] | None = None
    use_tracks: NameList = ()
    mast_names: NameList = ()
    anchors: NameList = ()
    mid_anchors: NameList = ()
    charts: Charts = Charts()
    catenary: Catenary = Catenary()
    feeders: tuple[Feeder, ...] = ()
    pole: Pole = Pole()
    stretches: tuple[Stretch, ...] = ()
    no_masts: tuple[Range, ...] = ()
    wires: dict[str, WireData] = {}
    tracks: dict[str, TrackSettings] = {}
    masts: dict[str, MastSettings] = {}
    corrosion: Corrosion | None = None

    @model_validator(mode="after")
    def _temperatures_in_order(self) -> Self:
        lowest = self.t_january_degC if self.t_min_degC is None else self.t_min_degC
        given = [t for t in (lowest, self.t_annual_degC, self.t_max_degC) if t is not None]
        if any(colder >= warmer for colder, warmer in pairwise(given)):
            raise Invalid(message("line.temperature_order"))
        return self


class LineTables(Section):
    """Their part of the project file's top level."""

    line: Line | None = None
