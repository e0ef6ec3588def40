"""What a method wants drawn, as plain data: marks on a plan, charts and schedules."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, partial
from itertools import chain, groupby
from typing import Literal

from ..common.messages import Message, message
from ..common.types import Point

# The role decides the layer and the look. "structure" is drawn only where the source is not
# itself a drawing.
Role = Literal[
    "structure", "verdict", "areas", "spans", "centres", "loads", "isolines", "zones", "notes",
    "proposal",
]  # fmt: skip


@dataclass(frozen=True)
class Line:
    """A polyline in world metres. With `element` it takes that element's verdict colour."""

    role: Role
    points: tuple[Point, ...]
    closed: bool = False
    element: str | None = None


@dataclass(frozen=True)
class Area:
    """A filled outline. `shade`, from 0 to 1, is its place on the colour scale of a map."""

    role: Role
    points: tuple[Point, ...]
    shade: float | None = None


@dataclass(frozen=True)
class Marker:
    """A point symbol, drawn at the size of the text."""

    role: Role
    at: Point
    shape: Literal["cross", "ring", "tick"]


@dataclass(frozen=True)
class Label:
    """Text near a point. An optional label is dropped where there is no room for it."""

    role: Role
    at: Point
    text: Message
    optional: bool = False
    within: tuple[Point, ...] = ()  # the outline that it should stay in


@dataclass(frozen=True)
class Tag:
    """An element's name with its verdict and utilisation."""

    at: Point
    element: str


Mark = Line | Area | Marker | Label | Tag


class LateMarks:
    """Marks that are made when first asked for, since not every output draws them."""

    def __init__(self, make: Callable[[], Iterable[Mark]]) -> None:
        self._made = cache(lambda: tuple(make()))

    def __iter__(self) -> Iterator[Mark]:
        return iter(self._made())

    def __reduce__(self) -> tuple[object, ...]:
        return tuple, (self._made(),)


@dataclass(frozen=True)
class Plan:
    """The marks of one storey, or of a run of equal storeys; of no storey, if there are none."""

    title: Message
    storeys: tuple[str, ...]
    marks: Iterable[Mark]  # that can be gone through again
    text_height_m: float | None = None  # by default in proportion to the plan's size


@dataclass(frozen=True)
class Curve:
    label: Message
    points: tuple[Point, ...]
    style: Literal["line", "dashed", "points", "outline", "filled"] = "line"


@dataclass(frozen=True)
class Band:
    """A named stretch of a chart's vertical axis, such as a soil layer."""

    label: Message
    from_y: float
    to_y: float


@dataclass(frozen=True)
class Chart:
    """Curves on two axes, named with their units like any quantity (`z_m`).

    Curves with the same label share a colour and one entry in the legend.
    """

    title: Message
    element: str
    x_name: str
    y_name: str
    curves: tuple[Curve, ...]
    bands: tuple[Band, ...] = ()
    y_down: bool = False  # as depth is drawn
    to_scale: bool = False  # a shape: one scale on both axes


Cell = float | int | str | Message | None


@dataclass(frozen=True)
class Schedule:
    """A table of figures. Its columns are named like quantities, and labelled as they are."""

    title: Message
    element: str | None
    columns: tuple[str, ...]
    rows: tuple[tuple[Cell, ...], ...]
    on_drawing: bool = False


def overlaid(plans: Sequence[Plan], storeys: Sequence[str]) -> tuple[Plan, ...]:
    """Several methods' plans as one per run of storeys. A plan of no storey joins the lowest."""

    def shown_on(storey: str | None) -> list[int]:
        lowest = storey is None or storey == storeys[0]
        return [n for n, p in enumerate(plans) if storey in p.storeys or (lowest and not p.storeys)]

    found = []
    levels: Sequence[str | None] = storeys or [None]
    for numbers, run in groupby(levels, shown_on):
        parts, names = [plans[n] for n in numbers], tuple(name for name in run if name is not None)
        if len(parts) == 1 and parts[0].storeys in ((), names):
            found.append(parts[0])
        elif parts:
            titled = names if any(part.storeys for part in parts) else ()
            heights_m = [part.text_height_m or 0.0 for part in parts]
            found.append(
                Plan(
                    storeys_title(titled) if titled else parts[0].title,
                    titled,
                    LateMarks(partial(chain, *(part.marks for part in parts))),
                    min(heights_m) or None,
                )
            )
    return tuple(found)


def storeys_title(names: Sequence[str]) -> Message:
    key = "mark.storey" if len(names) == 1 else "mark.storeys"
    return message(key, first=names[0], last=names[-1])
