"""What the method takes: a building's diaphragms, floors and loads, in its own plan axes."""

from dataclasses import dataclass

from ...common.types import Array, Indices, Point
from ..wind.drift_limits import Fixing
from ..wind.model import Site
from .footings import Pad, Soil
from .frame import Floor
from .shape import Shape


@dataclass(frozen=True)
class ColumnBars:
    count: int  # a multiple of four, evenly round the perimeter
    diameter_mm: float
    axis_cover_mm: float


@dataclass(frozen=True)
class WallBars:
    """Vertical bars at both faces."""

    diameter_mm: float
    spacing_mm: float


@dataclass(frozen=True)
class Makeup:
    """What a diaphragm is made of. None stands for an input that was not given."""

    precast: bool
    concrete: str
    column_concrete: str
    wall_modulus_kPa: float | None = None  # instead of the concrete's
    steel: str | None = None
    column_bars: ColumnBars | None = None
    wall_bars: WallBars | None = None
    mortar_grade: float | None = None
    vertical_connectors_kN: float | None = None
    horizontal_connectors_kN: float = 0.0
    joint_relief: bool = False  # use the uncertain (8.10)


@dataclass(frozen=True)
class Piece:
    """A connected section in one storey."""

    storey: int
    shape: Shape


@dataclass(frozen=True)
class Diaphragm:
    id: str
    pieces: tuple[Piece, ...]  # from the foundation up; each stands on those below it
    makeup: Makeup | None = None
    footing: int | None = None


@dataclass(frozen=True)
class Footing:
    """Pads that tilt together, or a typed stiffness (my, mx) in kN·m per radian."""

    pads: tuple[Pad, ...] = ()
    stiffness_kNm: Point | None = None


@dataclass(frozen=True, eq=False)
class Storey:
    """A storey, the floor over it, and the points at which that floor bears on the supports."""

    name: str
    floor: Floor
    bearing_points_m: Array
    bearing_areas_m2: Array
    bearing_pieces: Indices  # rows of (diaphragm, piece), or -1 on another support


@dataclass(frozen=True)
class Loads:
    """Per square metre of each floor."""

    long_kPa: tuple[float, ...]
    short_kPa: tuple[float, ...]
    normative_ratio: float
    permanent_kPa: tuple[float, ...] | None = None  # normative
    roof_uplift_kPa: float | None = None  # normative


@dataclass(frozen=True, eq=False)
class Building:
    id: str
    storeys: tuple[Storey, ...]
    diaphragms: tuple[Diaphragm, ...]
    loads: Loads
    site: Site | None = None
    missing_site: tuple[str, ...] = ()
    ground_m: float = 0.0  # above the foundation
    parapet_m: float = 0.0
    humid: bool = True
    fixing: Fixing = "rigid"
    footings: tuple[Footing, ...] = ()
    soil: Soil | None = None
    creep_in_critical_weight: bool = False
    frequencies_Hz: tuple[float, float] | None = None  # instead of the storey model's
