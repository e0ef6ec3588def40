"""Everything that is known about the member which a section is cut from. None is "not given"."""

import math
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal

import numpy as np

from .profile import Profile, TriangularBlock
from .section import Section

Form = Literal["beam", "column", "wall", "slab"]
Support = Literal["span", "cantilever", "two_way", "ground"]
Zone = Literal["dry", "above_water", "drawdown", "variable", "submerged"]
_MASSIVE_M = 1.5


@dataclass(frozen=True)
class Mix:
    slump_cm: float | None = None
    aggregate_mm: float | None = None
    rolled: str | None = None  # the direction of stress against the layers
    lightweight: bool = False
    tensile_class: float | None = None
    stone_density_kg_m3: float | None = None
    water_cement: float | None = None
    frost_grade: float | None = None
    water_grade: float | None = None
    design_age_days: int = 180
    loading_age_years: float | None = None
    mechanised: bool = False
    assurance: float = 0.95
    precast: bool = False
    release_share: float | None = None


@dataclass(frozen=True)
class Exposure:
    zone: Zone | None = None
    head_m: float | None = None
    drain_m: float | None = None
    wettings_per_year: float | None = None
    coldest_month_degC: float | None = None
    mean_air_degC: float | None = None
    frost_cycles: float | None = None
    water_degC: float | None = None
    aggression: str | None = None
    alkalinity_meq_l: float | None = None
    chloride_mg_l: float | None = None
    sulphate_mg_l: float | None = None
    marine: bool = False
    abrasion: bool = False
    seismic_intensity: int | None = None

    @property
    def air_dry(self) -> bool:
        return self.zone in ("dry", "above_water")


@dataclass(frozen=True)
class Transverse:
    """Stirrups, ties or distribution bars."""

    diameter_mm: float
    spacing_mm: float
    legs: float = 2
    steel: str | None = None
    welded: bool = False

    @property
    def area_mm2(self) -> float:
        return self.legs * math.pi * self.diameter_mm**2 / 4


@dataclass(frozen=True)
class BentBars:
    area_mm2: float
    angle_deg: float
    arm_m: float = 0.0  # about the compression resultant


@dataclass(frozen=True)
class CutOff:
    """Some tension bars end near the section, `extension_m` past their theoretical end."""

    remaining_mm2: float
    extension_m: float


@dataclass(frozen=True)
class Joints:
    in_section: bool = False
    shear_ratio: float | None = None  # lj/hj of table 22
    longitudinal: str | None = None
    pressure_MPa: float = 0.0  # across the longitudinal joint
    permanent_spacing_m: float | None = None


@dataclass(frozen=True)
class Details:
    splices: str | None = None
    spliced_share: float | None = None
    lap_ratio: float | None = None  # the lap over that needed without earthquakes
    hook_mm: float | None = None
    torsion_lap_mm: float | None = None
    first_tie_mm: float | None = None  # from a frame joint, where the section is near one
    wall_edge: bool = False
    mid_span: bool = False
    oversized: bool = False
    opening_cut_mm2: float = 0.0
    opening_trim_mm2: float = 0.0


@dataclass(frozen=True)
class Prestress:
    area_mm2: float
    stress_MPa: float
    diameter_mm: float
    transfer_length_mm: float
    end_ties_mm2: float
    end_tie_spacing_mm: float
    end_zone_mm: float
    driven: bool = False
    bonded: bool = True
    anchored: bool = False
    elongation_pct: float | None = None
    strength_over_cracking: float | None = None


@dataclass(frozen=True, eq=False)
class Member:
    section: Section
    concrete_class: float
    steel: str | None = None  # None for plain concrete
    structure_class: str = "I"
    structure_factor: float = 1.0
    lining_strength_MPa: float | None = None
    form: Form = "beam"
    support: Support = "span"
    span_m: float | None = None
    effective_length_m: float | None = None
    moment_magnifier: float | None = None
    taper: float = 0.0  # tan θ, positive when the depth grows with the moment
    sloping_face: Literal["bottom", "top"] = "bottom"
    massive: bool | None = None
    cracks_forbidden: bool = False
    crack_limit_mm: float | None = None
    deflection_limit_mm: float | None = None
    cycles: float | None = None
    tension_zone: bool = True
    splitting_check: bool = False
    triangular_block: bool = False
    alternative_shear: bool = False
    older_triaxial_rule: bool = False
    tied: bool | None = None  # whether ties hold the compressed bars; judged from them by default
    ring_radius_m: float | None = None  # of the bore, when the section is a conduit's wall
    mix: Mix = field(default_factory=Mix)
    exposure: Exposure = field(default_factory=Exposure)
    stirrups: Transverse | None = None
    distribution: Transverse | None = None
    bent_bars: BentBars | None = None
    cut_off: CutOff | None = None
    joints: Joints = field(default_factory=Joints)
    details: Details = field(default_factory=Details)
    prestress: Prestress | None = None

    @property
    def plain(self) -> bool:
        return self.steel is None

    @property
    def is_strip(self) -> bool:
        """Of a wall or a slab, which goes on past both sides of the section."""
        return self.form in ("wall", "slab")

    @property
    def least_size_m(self) -> float:
        height_m = self.section.height_m
        return height_m if self.is_strip else min(height_m, self.section.profile.web_m)

    @property
    def is_massive(self) -> bool:
        return self.least_size_m >= _MASSIVE_M - 1e-6 if self.massive is None else self.massive

    @property
    def block(self) -> Profile | TriangularBlock:
        """The compressed concrete at failure. Only a section over 1.5 m deep may be triangular."""
        profile = self.section.profile
        deep = profile.height_m > _MASSIVE_M + 1e-6
        return profile.triangular if self.triangular_block and deep else profile

    @property
    def buckling_length_m(self) -> float | None:
        """A wall or column between supports may sway, so its span does not tell."""
        if self.effective_length_m is not None or self.span_m is None:
            return self.effective_length_m
        if self.support == "cantilever":
            return 2 * self.span_m
        return self.span_m if self.form in ("beam", "slab") else None

    @property
    def least_radius_m(self) -> float:
        """Of gyration."""
        profile, side_m4 = self.section.profile, self.section.side_inertia_m4
        if self.is_strip or profile.bore_m is not None:
            side_m4 = math.inf
        elif side_m4 is None:
            side_m4 = float(np.diff(profile.edges_m) @ profile.widths_m**3) / 12
        return math.sqrt(min(profile.inertia_m4, side_m4) / profile.area_m2)

    @property
    def gradient(self) -> float:
        """The head over the way to the drain, or over the thinnest wall that holds the water."""
        profile = self.section.profile
        wall_m = profile.web_m / 2 if profile.bore_m else profile.flange_m or profile.height_m
        return (self.exposure.head_m or 0.0) / (self.exposure.drain_m or wall_m)

    @cached_property
    def upside_down(self) -> "Member":
        other: Literal["bottom", "top"] = "top" if self.sloping_face == "bottom" else "bottom"
        return replace(self, section=self.section.upside_down, sloping_face=other)
