"""A pile field in order: groups, the cap over each pile, and the piles that overlap."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ...common.graph import components
from ...common.types import Array, Indices, Point
from ..shapes import near_pairs, polygons_of, united
from .model import Cap, Pile
from .sections import CrossSection
from .shares import Shares, links_of, shares_of

_DECIMALS = 6
_TOUCHING_M2 = 1e-6


@dataclass(frozen=True, eq=False)
class Group:
    """Piles that are linked by their spacing; a single pile is a group of one, with no id."""

    id: str | None
    piles: tuple[Pile, ...]
    overlaps: tuple[tuple[Pile, Pile], ...]
    shares: Shares | None  # None if piles overlap

    @property
    def origin(self) -> Point:
        return self.piles[0].centre


@dataclass(frozen=True, eq=False)
class Field:
    groups: tuple[Group, ...]
    ids: dict[Pile | Cap, str]
    cap_of: dict[Pile, Cap]
    counts: Counter[Cap]  # of the piles under each cap that has any
    bare_caps: tuple[Cap, ...]  # drawn as caps, with no pile under them

    @property
    def piles(self) -> Iterator[Pile]:
        return (pile for group in self.groups for pile in group.piles)


def field_of(piles: Sequence[Pile], caps: Sequence[Cap], spacing: float) -> Field:
    """Numbered from left to right and from the bottom up, group by group."""
    ordered = sorted(piles, key=lambda pile: (round(pile.centre[0], 3), round(pile.centre[1], 3)))
    groups = tuple(_groups(ordered, spacing))
    ordered = [pile for group in groups for pile in group.piles]
    cap_of = _caps_over(ordered, caps)
    counts = Counter(cap_of[pile] for pile in ordered if pile in cap_of)
    ids: dict[Pile | Cap, str] = {pile: f"P{n}" for n, pile in enumerate(ordered, 1)}
    ids |= {cap: cap.id for cap in counts if cap.id}
    ids |= {cap: f"PC{n}" for n, cap in enumerate((c for c in counts if not c.id), 1)}
    bare = tuple(cap for cap in caps if cap not in counts and cap.id is None)
    return Field(groups, ids, cap_of, counts, bare)


def _groups(piles: Sequence[Pile], spacing: float) -> Iterator[Group]:
    centres = np.array([pile.centre for pile in piles]) - piles[0].centre
    links = links_of(centres, [pile.section for pile in piles], spacing)
    links = links[:, links[0] < links[1]]
    overlapping = _overlapping(piles, centres, links)
    known: dict[tuple[bytes, tuple[CrossSection, ...]], Shares] = {}
    count = 0
    for members in components(len(piles), zip(*links.tolist(), strict=True)):
        count += len(members) > 1
        overlaps = tuple((piles[i], piles[j]) for i in members for j in overlapping.get(i, ()))
        local = np.round(centres[members] - centres[members[0]], _DECIMALS) + 0.0
        key = local.tobytes(), tuple(piles[n].section for n in members)
        if key not in known and not overlaps:
            known[key] = shares_of(local, key[1], spacing)
        name = f"PG{count}" if len(members) > 1 else None
        yield Group(name, tuple(piles[n] for n in members), overlaps, known.get(key))


def _overlapping(piles: Sequence[Pile], centres: Array, links: Indices) -> dict[int, list[int]]:
    sizes_m = np.array([pile.section.size_m for pile in piles])
    near = np.linalg.norm(centres[links[0]] - centres[links[1]], axis=1) < sizes_m[links].sum(
        axis=0
    )
    found: dict[int, list[int]] = {}
    for i, j in links[:, near].T.tolist():
        first, second = (piles[n].section.at(centres[n]) for n in (i, j))
        if first.intersection(second).area > _TOUCHING_M2:
            found.setdefault(i, []).append(j)
    return found


def _caps_over(piles: Sequence[Pile], caps: Sequence[Cap]) -> dict[Pile, Cap]:
    """Of several, the one nearest to the head; then the one with a load, and then the smallest."""
    over: dict[Pile, list[Cap]] = {}
    heads = [shapely.Point(pile.centre) for pile in piles] if caps else []
    # A model's cap may be cut round the heads, so its holes count as part of it.
    for n, k in near_pairs(heads, [_without_holes(cap.outline) for cap in caps]):
        over.setdefault(piles[n], []).append(caps[k])

    def rank(pile: Pile, cap: Cap) -> tuple[float, bool, float]:
        gap_m = (
            abs(cap.bottom_m - pile.levels_m[1])
            if pile.levels_m and cap.bottom_m is not None
            else 0.0
        )
        return round(gap_m, 2), cap.loading is None, cap.outline.area

    return {pile: min(own, key=partial(rank, pile)) for pile, own in over.items()}


def _without_holes(outline: BaseGeometry) -> BaseGeometry:
    return united(shapely.Polygon(polygon.exterior) for polygon in polygons_of(outline))
