"""One track's catenary as the methods see it. Sideways, left of the chainage is positive."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

from .stretch import Stretch

Anchoring = Literal["anchor", "mid"]
_LONGEST_OVERLAP = 8  # spans


@dataclass(frozen=True)
class Hold:
    """A place where the catenary is held: by a mast, a pair of masts, or a crossing."""

    element: str  # the mast that speaks for it
    kappa_1m: float  # the track's turn between the two spans, over their mean length
    mast_m: float  # where that mast stands
    arm_m: float | None  # of its cantilever; None on a crossing
    anchoring: Anchoring | None
    stagger_m: float | None
    rank: int  # in the source; it settles which way a proposed zigzag starts
    stretch: Stretch


@dataclass(frozen=True)
class Span:
    element: str
    length_m: float
    kappas_1m: tuple[float, float]  # the least and the most, as the chord sees the track
    stretches: tuple[Stretch, ...]

    @property
    def straight(self) -> bool:
        return not any(self.kappas_1m)


@dataclass(frozen=True)
class Route:
    element: str
    holds: tuple[Hold, ...]
    spans: tuple[Span, ...]  # one fewer, and at least one


@dataclass(frozen=True)
class Section:
    """Holds `first` to `last`. Without an anchor at an end, it runs on beyond the plan."""

    first: int
    last: int
    anchored: tuple[bool, bool]
    mids: tuple[int, ...]


def sections_of(anchorings: Sequence[Anchoring | None]) -> list[Section]:
    """Two anchors a few spans apart are an overlap: each section ends at the further one."""
    last = len(anchorings) - 1
    anchors = [n for n, kind in enumerate(anchorings) if kind == "anchor" and 0 < n < last]
    joints: list[tuple[int, int]] = []
    for n in anchors:
        start, end = joints[-1] if joints else (0, 1)
        if start == end and n - start <= _LONGEST_OVERLAP and "mid" not in anchorings[start:n]:
            joints[-1] = start, n
        else:
            joints.append((n, n))
    return [
        Section(
            first,
            end,
            (anchorings[first] == "anchor", anchorings[end] == "anchor"),
            tuple(n for n in range(first + 1, end) if anchorings[n] == "mid"),
        )
        for (first, _), (_, end) in pairwise([(0, 0), *joints, (last, last)])
    ]
