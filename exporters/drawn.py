"""Lines, fills, circles and text in world metres: what a plan is made of in every format."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from ..common.types import Point
from .lettering import Box, box_round, text_box

Colour = tuple[int, int, int]
# Light enough to read text on, and unlike the colours of the verdicts.
_MAP_SCALE = ((240, 247, 253), (176, 213, 240), (150, 165, 228), (190, 125, 205))
_UNSHADED = (222, 226, 232)


@dataclass(frozen=True)
class Polyline:
    pen: str  # a mark's role, a status, or "table"
    points: tuple[Point, ...]
    closed: bool = False
    element: str | None = None


@dataclass(frozen=True)
class Fill:
    pen: str
    points: tuple[Point, ...]
    colour: Colour


@dataclass(frozen=True)
class Circle:
    pen: str
    centre: Point
    radius: float


@dataclass(frozen=True)
class Text:
    pen: str
    at: Point  # the start of the baseline
    height: float
    text: str
    flush_right: bool = False  # it ends where its estimated width ends
    element: str | None = None


Drawn = Polyline | Fill | Circle | Text


def map_colour(shade: float | None) -> Colour:
    if shade is None:
        return _UNSHADED
    place = min(max(shade, 0.0), 1.0) * (len(_MAP_SCALE) - 1)
    below = min(int(place), len(_MAP_SCALE) - 2)
    pairs = zip(_MAP_SCALE[below], _MAP_SCALE[below + 1], strict=True)
    red, green, blue = (round(low + (high - low) * (place - below)) for low, high in pairs)
    return red, green, blue


def moved(drawn: Sequence[Drawn], dx: float, dy: float) -> list[Drawn]:
    def shift(item: Drawn) -> Drawn:
        if isinstance(item, Polyline | Fill):
            return replace(item, points=tuple((x + dx, y + dy) for x, y in item.points))
        if isinstance(item, Circle):
            return replace(item, centre=(item.centre[0] + dx, item.centre[1] + dy))
        return replace(item, at=(item.at[0] + dx, item.at[1] + dy))

    return [shift(item) for item in drawn]


def points_of(drawn: Sequence[Drawn]) -> Iterator[Point]:
    for item in drawn:
        if isinstance(item, Text):
            box = text_box(item.text, item.at, item.height)
            yield from (box[:2], box[2:])
        elif isinstance(item, Circle):
            yield from (
                (item.centre[0] + d, item.centre[1] + d) for d in (-item.radius, item.radius)
            )
        else:
            yield from item.points


def extent(drawn: Sequence[Drawn]) -> Box:
    return box_round(list(points_of(drawn)) or [(0.0, 0.0)])
