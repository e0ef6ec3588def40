"""A cross-section as the layout shows it."""

from dataclasses import dataclass, field

from shapely.geometry.base import BaseGeometry

from ...common.messages import Finding, Message
from ...common.types import Point
from ..model import PlanFrame

_LOOK_ALIKES = str.maketrans("АВСЕКМНОРТХ–—", "ABCEKMHOPTX--")


@dataclass(frozen=True)
class Disc:
    """A bar. In a metre cut from a longer wall or slab it counts for a `share` of itself."""

    at_m: Point
    diameter_mm: float
    source_id: str = ""
    share: float = 1.0


@dataclass(frozen=True)
class Linings:
    bottom_m: float = 0.0
    top_m: float = 0.0
    bore_m: float = 0.0


@dataclass(frozen=True)
class WallAbove:
    """What a model shows of a wall above its cut, for the section's width."""

    foot_m: float
    top_m: float
    volume_m3: float
    offset_m: float  # of its centroid from the section's, towards the top face
    bottom_slope: float  # how fast each face moves outwards on the way down
    top_slope: float


@dataclass(frozen=True, eq=False)
class Cut:
    """In the section's own axes, in metres: its bottom face is the one with the least y.

    With a `fault` it is shown and named, but not checked.
    """

    name: str
    outline: BaseGeometry
    source_ids: tuple[str, ...] = ()
    position_m: Point = (0.0, 0.0)  # in the world
    discs: tuple[Disc, ...] = ()
    repeated_ids: tuple[str, ...] = ()  # of second copies of its bars, such as their hatches
    linings: Linings = field(default_factory=Linings)
    fault: Message | None = None
    frame: PlanFrame | None = None  # to the world, where the source is a drawing of the section
    turned: bool = False  # on the drawing, so that its bottom face is a guess
    form: str | None = None
    length_m: float | None = None
    above: WallAbove | None = None
    concrete: str | None = None
    lightweight: bool = False
    steel: str | None = None
    is_metre: bool = False  # of a wall or slab, whose bars lie all along it
    findings: tuple[Finding, ...] = ()


def plain_name(name: str) -> str:
    """For comparing names: case, spaces, dashes and the keyboard's language do not count."""
    return "".join(name.split()).upper().translate(_LOOK_ALIKES)
