"""The tables that serve hydraulic concrete. A key of `[hydraulic]` holds for every section."""

import re
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from ...common.messages import message
from .hydraulic_loads import Cantilever, ForceRow, ForceTable, Lift, Share
from .values import (
    Concrete,
    Invalid,
    Names,
    NonNegative,
    Number,
    Pair,
    Positive,
    Section,
    Steel,
    Word,
    between,
)

_STEELS = {
    "A240": "A-I", "A300": "A-II", "A400": "A-III", "A600": "A-IV", "A800": "A-V",
    "AI": "A-I", "AII": "A-II", "AIII": "A-III", "AIV": "A-IV", "AV": "A-V",
    "AIIIV": "A-IIIv", "AIIIB": "A-IIIv", "AIIIVELONGATION": "A-IIIv-elongation",
    "VRI": "Vr-I", "BPI": "Vr-I",
}  # fmt: skip
_CLASSES = {"1": "I", "2": "II", "3": "III", "4": "IV"}


def steel_name(code: Any) -> Any:
    """From the upper-case code of `Steel`; a class of the newer series is its older twin."""
    return _STEELS.get(code.replace("-", ""), code) if isinstance(code, str) else code


def _structure_class(value: Any) -> Any:
    text = str(value).strip().upper().replace("І", "I")
    return _CLASSES.get(text, text)


def _grade(value: Any) -> Any:
    """As on a drawing, "F200" or "W8", or the number alone."""
    return re.sub(r"^\s*[FfWw]\s*", "", value) if isinstance(value, str) else value


def _assurance(value: float) -> float:
    if value not in (0.95, 0.9, 0.85):
        raise Invalid(message("section.assurances"))
    return value


def _as_texts(value: Any) -> Any:
    """Element numbers may be typed bare."""
    return [str(name) for name in value] if isinstance(value, list | tuple) else str(value)


BarSteel = Annotated[Steel, AfterValidator(steel_name)]
Grade = Annotated[Number, BeforeValidator(_grade), between(1, 1000)]
Size = Annotated[Number, between(0.02, 100)]
Diameter = Annotated[Number, between(3, 90)]
Spacing = Annotated[Number, between(20, 10000)]
Plate = Annotated[Number, between(1, 100)]
Celsius = Annotated[Number, between(-70, 100)]


class Bars(Section):
    """One row, by its spacing or its count. Cover is to the bars' surface."""

    face: Annotated[Literal["bottom", "top", "both", "ring"], Word] = "both"
    diameter_mm: Diameter
    spacing_mm: Spacing | None = None
    count: Annotated[int, between(1, 1000)] | None = None
    cover_mm: Annotated[Number, between(5, 20000)]

    @model_validator(mode="after")
    def _one_way(self) -> Self:
        if (self.spacing_mm is None) == (self.count is None):
            raise Invalid(message("section.spacing_or_count"))
        return self


class Hoops(Section):
    face: Annotated[Literal["inner", "outer", "both"], Word] = "both"
    diameter_mm: Diameter
    spacing_mm: Spacing
    cover_mm: Annotated[Number, between(5, 20000)]


class Transverse(Section):
    diameter_mm: Diameter
    spacing_mm: Spacing
    legs: Positive = 2
    steel: BarSteel | None = None
    welded: bool = False


class BentBars(Section):
    area_mm2: Positive
    angle_deg: Annotated[Number, between(10, 90)]
    arm_m: Annotated[Number, between(0, 100)] = 0.0


class CutOff(Section):
    remaining_mm2: NonNegative
    extension_m: Annotated[Number, between(0, 50)]


class Mix(Section):
    slump_cm: Annotated[Number, between(0, 30)] | None = None
    aggregate_mm: Annotated[Number, between(5, 120)] | None = None
    rolled: Annotated[Literal["along_layers", "across_layers"], Word] | None = None
    lightweight: bool = False
    tensile_class: Annotated[Number, between(0.8, 3.2)] | None = None
    stone_density_kg_m3: Annotated[Number, between(2600, 2750)] | None = None
    water_cement: Annotated[Number, between(0.2, 1.2)] | None = None
    frost_grade: Grade | None = None
    water_grade: Grade | None = None
    design_age_days: Literal[28, 180, 360] = 180
    loading_age_years: Annotated[Number, between(0.5, 200)] | None = None
    mechanised: bool = False
    assurance: Annotated[Number, AfterValidator(_assurance)] = 0.95
    precast: bool = False
    release_share: Share | None = None


class Exposure(Section):
    zone: (
        Annotated[Literal["dry", "above_water", "drawdown", "variable", "submerged"], Word] | None
    ) = None
    head_m: Annotated[Number, between(0, 2000)] | None = None
    drain_m: Size | None = None
    wettings_per_year: NonNegative | None = None
    coldest_month_degC: Celsius | None = None
    mean_air_degC: Celsius | None = None
    frost_cycles: NonNegative | None = None
    water_degC: Celsius | None = None
    aggression: Annotated[Literal["none", "moderate", "strong"], Word] | None = None
    alkalinity_meq_l: Annotated[Number, between(0, 50)] | None = None
    chloride_mg_l: NonNegative | None = None
    sulphate_mg_l: NonNegative | None = None
    marine: bool = False
    abrasion: bool = False
    seismic_intensity: Literal[7, 8, 9, 10] | None = None


class Joints(Section):
    in_section: bool = False
    shear_ratio: NonNegative | None = None
    longitudinal: Annotated[Literal["sectional", "rolled", "columnar"], Word] | None = None
    pressure_MPa: Annotated[Number, between(0, 50)] = 0.0
    permanent_spacing_m: Positive | None = None


Splice = Literal["none", "lap", "flash", "flash_dressed", "bath_long", "bath_short", "paired"]


class Details(Section):
    splices: Annotated[Splice, Word] | None = None
    spliced_share: Share | None = None
    lap_ratio: Positive | None = None
    hook_mm: NonNegative | None = None
    torsion_lap_mm: NonNegative | None = None
    first_tie_mm: Positive | None = None
    wall_edge: bool = False
    mid_span: bool = False
    oversized: bool = False
    opening_cut_mm2: NonNegative = 0.0
    opening_trim_mm2: NonNegative = 0.0


class Prestress(Section):
    area_mm2: Positive
    stress_MPa: Annotated[Number, between(10, 2000)]
    diameter_mm: Diameter
    transfer_length_mm: Positive
    end_ties_mm2: NonNegative
    end_tie_spacing_mm: Spacing
    end_zone_mm: NonNegative
    driven: bool = False
    bonded: bool = True
    anchored: bool = False
    elongation_pct: Positive | None = None
    strength_over_cracking: Positive | None = None


class Shared(Section):
    """What may be typed once for all sections, and again for one."""

    structure_class: (
        Annotated[Literal["I", "II", "III", "IV"], BeforeValidator(_structure_class)] | None
    ) = None
    structure_factor: Annotated[Number, between(0.3, 1.5)] = 1.0
    concrete: Concrete | None = None
    steel: BarSteel | None = None
    plain: bool = False
    lining_strength_MPa: Annotated[Number, between(100, 1000)] | None = None
    member: Annotated[Literal["beam", "column", "wall", "slab"], Word] | None = None
    support: Annotated[Literal["span", "cantilever", "two_way", "ground"], Word] | None = None
    span_m: Annotated[Number, between(0.1, 500)] | None = None
    effective_length_m: Annotated[Number, between(0.1, 500)] | None = None
    moment_magnifier: Annotated[Number, between(1, 10)] | None = None
    taper: Annotated[Number, between(-2, 2)] | None = None
    sloping_face: Annotated[Literal["bottom", "top"], Word] | None = None
    massive: bool | None = None
    cracks_forbidden: bool = False
    crack_limit_mm: Annotated[Number, between(0, 1)] | None = None
    deflection_limit_mm: Positive | None = None
    cycles: Annotated[Number, Field(ge=1)] | None = None
    tension_zone: bool = True
    splitting_check: bool = False
    triangular_block: bool = False
    alternative_shear: bool = False
    older_triaxial_rule: bool = False
    bottom_towards: Pair | None = None
    span_along: Pair | None = None
    bars: tuple[Bars, ...] | None = None
    hoops: tuple[Hoops, ...] = ()
    stirrups: Transverse | None = None
    distribution: Transverse | None = None
    bent_bars: BentBars | None = None
    cut_off: CutOff | None = None
    prestress: Prestress | None = None
    mix: Mix = Mix()
    exposure: Exposure = Exposure()
    joints: Joints = Joints()
    details: Details = Details()
    cantilever: Cantilever | None = None
    lift: Lift | None = None
    forces: tuple[ForceRow, ...] = ()

    @model_validator(mode="after")
    def _directions(self) -> Self:
        for key in ("bottom_towards", "span_along"):
            if getattr(self, key) == (0, 0):
                raise Invalid(message("section.no_direction", key=key))
        return self


class CrossSection(Shared):
    """One section: where it is in the layout, or else its sizes."""

    element: str | None = None
    at_m: Annotated[Number, between(0, 500)] | None = None
    table_names: Annotated[Names, BeforeValidator(_as_texts)] = ()
    width_m: Size | None = None
    height_m: Size | None = None
    top_flange_m: tuple[Size, Size] | None = None
    bottom_flange_m: tuple[Size, Size] | None = None
    void_m: tuple[Size, Size] | None = None
    diameter_m: Size | None = None
    bore_m: Size | None = None
    bottom_lining_mm: Plate | None = None
    top_lining_mm: Plate | None = None
    bore_lining_mm: Plate | None = None

    @property
    def has_sizes(self) -> bool:
        return self.height_m is not None or self.diameter_m is not None

    @model_validator(mode="after")
    def _one_shape(self) -> Self:
        flanges = [size for size in (self.top_flange_m, self.bottom_flange_m) if size]
        square = any((self.width_m, self.height_m, self.void_m, *flanges))
        if self.diameter_m is not None or self.bore_m is not None:
            fits = not square and (self.bore_m or 0) < (self.diameter_m or 0)
        elif self.width_m is None or self.height_m is None:
            fits = not square
        else:
            wider = all(width_m > self.width_m for width_m, _ in flanges)
            void_m = self.void_m or (0, 0)
            inside = void_m[0] < self.width_m and void_m[1] < self.height_m
            fits = wider and inside and sum(depth_m for _, depth_m in flanges) < self.height_m
        if not fits:
            raise Invalid(message("section.sizes_do_not_fit"))
        return self


class Hydraulic(Shared):
    force_table: ForceTable | None = None
    sections: dict[str, CrossSection] = {}


class HydraulicTables(Section):
    """Their part of the project file's top level."""

    hydraulic: Hydraulic | None = None
