"""What the line gives to the checks of its supports, and what it takes back from them."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Literal

from ...calc.figures import Cell, Mark
from ...calc.line.demands import Curve, Demands
from ...calc.line.loading import Loading
from ...calc.line.model import MastShape
from ...calc.results import QuantityValue
from ...calc.working import Sheet, Working
from ...common.types import Point
from .._discipline import Contribution


@dataclass(frozen=True, eq=False)
class Loaded:
    """The loads on a support, and the shared workings that they rest on."""

    loading: Loading
    basis: tuple[Working, ...]
    with_shape: Callable[[MastShape], Loading]  # the same loads on a mast of another shape
    # The force along the track on a girder when the messenger breaks, without γ_n. None until
    # `line.charts.k_T` and `line.charts.k_lambda` are typed.
    break_pull: Callable[[Sheet], float | None]
    curve: Curve | None = None
    demands: Callable[[MastShape], Demands] | None = None  # on a single pole of a given shape


@dataclass(frozen=True, eq=False)
class Support:
    """One mast. A leg of a crossing is loaded by its own body and its feeders only."""

    id: str
    name: str  # its number on the plan
    source_ids: tuple[str, ...]
    position_m: Point
    towards_track: Point  # the unit vector of its y axis
    along_track: Point  # and of its x axis
    track: str  # the track's name
    chainage_m: float
    side: Literal["left", "right"]  # of the track, looking along the chainage
    offset_m: float  # from the track's axis to the mast's
    radius_m: float | None
    type_name: str | None  # from its attributes or from `line.masts`
    attributes: Mapping[str, str]  # tags in upper case
    anchor: int  # the sign of x in which anchored wires pull it; 0 if none are
    crossing: str | None  # the id of the crossing that it is a leg of
    loaded: Loaded | None  # None while the project lacks `Line.missing`, or if it has no span


@dataclass(frozen=True, eq=False)
class Hung:
    """One track's catenary on a crossing. Its y runs from the first leg towards the second."""

    track: str
    at_m: float  # where the track's axis is crossed
    loaded: Loaded | None  # wires only: no cantilever and no mast


@dataclass(frozen=True, eq=False)
class Crossing:
    """A line drawn between two masts: a portal or a head-span."""

    id: str
    source_ids: tuple[str, ...]
    layer: str  # or its name in a model
    attributes: Mapping[str, str]
    first: Support
    second: Support
    length_m: float
    hung: tuple[Hung, ...]  # by rising `at_m`


@dataclass(frozen=True, eq=False)
class Line:
    supports: tuple[Support, ...]  # by track and chainage
    crossings: tuple[Crossing, ...]
    missing: tuple[str, ...]  # the project keys without which there are no loads
    text_height_m: float  # of the plan's labels
    seismic: bool  # whether an earthquake is among the special combinations


@dataclass(frozen=True)
class MastType:
    """The mast that stands, or was chosen to stand, at one place."""

    name: str
    shape: MastShape
    concrete_kNm: float | None = None  # a concrete pole's design moment at the datum


@dataclass(frozen=True, eq=False)
class Supported:
    """By mast id. A mast without a type gets the line's own choice of a typical pole."""

    part: Contribution = field(default_factory=Contribution)
    types: Mapping[str, MastType] = field(default_factory=dict)
    quantities: Mapping[str, Mapping[str, QuantityValue]] = field(default_factory=dict)
    columns: Mapping[str, Mapping[str, Cell]] = field(default_factory=dict)  # by column, then mast
    captions: Mapping[str, str] = field(default_factory=dict)  # added to its label on the plan
    marks: tuple[Mark, ...] = ()
