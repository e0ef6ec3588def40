"""What a drawing or a model shows of a line, before masts are put to tracks."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from ...common.messages import Coordinate, Finding, Message, warning
from ...common.types import Point
from .axis import Axis

SHORTEST_TRACK_M = 20.0
# Each attribute that is read, and the other tags that mean it.
_TAGS = {
    "NUMBER": ("NO", "NUM", "MAST", "НОМЕР", "№", "НОМЕР_ОПОРЫ"),
    "TYPE": ("STRUCTURE", "ТИП", "ТИП_ОПОРЫ"),
    "ANCHOR": ("ANCHORING", "АНКЕРОВКА", "АНКЕР"),
    "STAGGER": ("ЗИГЗАГ", "ВЫНОС"),
    "TRACK": ("ПУТЬ",),
    "CROSS_SPAN": ("ПОПЕРЕЧИНА",),
}


@dataclass(frozen=True)
class Equation:
    """From this station on, the chainage counts from this value, up or down."""

    station_m: float
    chainage_m: float
    sign: int = 1

    def at(self, station_m: float) -> float:
        return self.chainage_m + self.sign * (station_m - self.station_m)


@dataclass(frozen=True, eq=False)
class Track:
    name: str
    axis: Axis
    source_ids: tuple[str, ...]
    stationing: tuple[Equation, ...] = (Equation(0.0, 0.0),)
    gaps_m: tuple[tuple[float, float], ...] = ()  # stations between which the axis is a guess

    def chainage_m(self, station_m: float) -> float:
        passed = [one for one in self.stationing if one.station_m <= station_m]
        return (passed[-1] if passed else self.stationing[0]).at(station_m)

    def reversed(self) -> "Track":
        """Its chainage starts anew."""
        length_m = self.axis.length_m
        gaps_m = tuple((length_m - last, length_m - first) for first, last in self.gaps_m)
        return Track(self.name, self.axis.reversed(), self.source_ids, gaps_m=gaps_m)

    def stations_m(self, from_m: float, to_m: float) -> list[tuple[float, float]]:
        """Where the chainage lies between two values: in several places, if it jumps back."""
        starts_m = [-float("inf"), *(one.station_m for one in self.stationing[1:]), float("inf")]
        found = []
        for n, one in enumerate(self.stationing):
            ends_m = [one.station_m + one.sign * (c - one.chainage_m) for c in (from_m, to_m)]
            found.append((max(min(ends_m), starts_m[n]), min(max(ends_m), starts_m[n + 1])))
        return [(first_m, last_m) for first_m, last_m in found if first_m <= last_m]


@dataclass(frozen=True, eq=False)
class Post:
    position_m: Point
    source_ids: tuple[str, ...]
    attributes: Mapping[str, str] = field(default_factory=dict)
    doubt: Message | None = None  # why nothing that rests on it may pass


@dataclass(frozen=True, eq=False)
class Tie:
    """A line that may join two masts."""

    ends_m: tuple[Point, Point]
    source_ids: tuple[str, ...]
    layer: str
    attributes: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True, eq=False)
class Found:
    tracks: tuple[Track, ...] = ()
    posts: tuple[Post, ...] = ()
    ties: tuple[Tie, ...] = ()
    findings: tuple[Finding, ...] = ()


def attributes_from(pairs: Mapping[str, str]) -> dict[str, str]:
    """Tags in capitals, with no empty value, and with the English tag beside each that has one."""
    given = {tag.strip().upper().replace(" ", "_"): text.strip() for tag, text in pairs.items()}
    given = {tag: text for tag, text in given.items() if text}
    meant = {name: given[tag] for name, tags in _TAGS.items() for tag in tags[::-1] if tag in given}
    return meant | given


def without_tags(attributes: Mapping[str, str], names: Iterable[str]) -> dict[str, str]:
    """Without these attributes, under whichever tag."""
    tags = {tag for name in names for tag in (name, *_TAGS[name])}
    return {tag: text for tag, text in attributes.items() if tag not in tags}


def broken_axis(name: str, ends_m: tuple[Point, Point], source_ids: tuple[str, ...]) -> Finding:
    (x, y), (next_x, next_y) = ends_m
    width_m = round(abs(complex(next_x - x, next_y - y)), 2)
    return warning(
        "line.broken_axis",
        source_ids,
        track=name,
        width=width_m,
        x=Coordinate(x),
        y=Coordinate(y),
        ids=list(dict.fromkeys(source_ids)),
    )
