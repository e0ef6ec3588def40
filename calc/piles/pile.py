"""What the method needs to know of a pile and of the structure on it."""

import math
from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class Section:
    size_m: float  # the diameter, or the longer side
    area_m2: float  # within the outer face
    perimeter_m: float
    gyration_m: float  # the least radius of gyration
    bore_m2: float = 0.0


def section_of(size_m: float, shape: Literal["square", "round"] = "square") -> Section:
    if shape == "round":
        return Section(size_m, math.pi * size_m**2 / 4, math.pi * size_m, size_m / 4)
    return Section(size_m, size_m**2, 4 * size_m, size_m / math.sqrt(12))


@dataclass(frozen=True)
class Enlargement:
    section: Section
    height_m: float


@dataclass(frozen=True)
class Material:
    """The classes and the bars, or a capacity that already allows for buckling."""

    concrete: str | None = None
    steel: str | None = None
    bar_area_mm2: float = 0.0
    capacity_kN: float | None = None


@dataclass(frozen=True)
class Pile:
    section: Section
    toe_m: float  # the depths of its ends
    head_m: float = 0.0
    enlargement: Enlargement | None = None
    end_bearing: bool = False
    material: Material = Material()
    mobilised_toe_kN: float | None = None  # for the beta method

    @property
    def toe_section(self) -> Section:
        return self.enlargement.section if self.enlargement else self.section

    @property
    def toe_area_m2(self) -> float:
        return self.toe_section.area_m2

    @property
    def friction_end_m(self) -> float:
        """An enlargement leaves a gap round the shaft for one side above itself (3.7)."""
        bulb = self.enlargement
        return self.toe_m - bulb.height_m - bulb.section.size_m if bulb else self.toe_m


@dataclass(frozen=True)
class Share:
    """A grouped pile's part of the soil inside the group, and of the group's perimeter."""

    M1_m2: float
    M2_m: float


@dataclass(frozen=True)
class Loads:
    """On one pile's head. `missing` has the project keys that would give what is None."""

    normative_kN: float | None = None
    design_kN: float | None = None
    long_term_share: float = 1.0
    missing: tuple[str, ...] = ()


@dataclass(frozen=True)
class Programme:
    """The settlement that the structure allows, and its dates in years after the filling."""

    limit_mm: float | None = None
    start_years: float = 0.0
    end_years: float | None = None
    built_mm: float | None = None  # the foundation's settlement by the end
    driving_years: float = 0.0
    rates: tuple[tuple[float, float], ...] = ()  # the foundation's: years, and mm a year
    rule: Literal["settlement", "rate", "bearing_layer"] = "settlement"
