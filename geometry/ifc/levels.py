"""Storeys from a model's levels, slabs and supports: not every level is a floor."""

import math
from bisect import bisect
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate, pairwise

import numpy as np

from ...common.errors import InputError
from ...common.types import Array
from ..model import Member, Storey
from ..shapes import united

_AT_LEVEL_M = 0.6  # a slab or the foot of a support this close to a level is on it
_ON_LEVEL_M = 0.1
_SPLIT_LEVEL_M = 1.0  # a slab up to this far above a floor is a part of it
_ROOF_SHARE = 0.25
_LOWEST_STOREY_M = 2.0
_PROBE_M = 1.5
_LEAST_FLOOR_SHARE = 0.2  # of the largest floor, for slabs alone to make a level
_LEAST_STARTING_SHARE = 0.25  # of the supports there, for supports alone to make one
_EAVES_SHARE = 0.3  # of the supports' plan area may stop below the top of a storey


@dataclass(frozen=True)
class Level:
    name: str
    elevation_m: float


def storeys_of(
    declared: Sequence[Level], supports: Sequence[Member], flat_slabs: Sequence[Member]
) -> list[Storey]:
    """The floors that supports stand on, each up to the next."""
    if not supports:
        return []
    bottoms_m, tops_m = np.array([(s.bottom_m, s.top_m) for s in supports]).T
    floors = _floors(declared, bottoms_m, tops_m, flat_slabs)
    standing = [n for n, f in enumerate(floors) if _crossing(bottoms_m, tops_m, f.elevation_m)]
    if not standing:
        return []
    first, last = standing[0], standing[-1]
    storeys = [
        Storey(floor.name, floor.elevation_m, above.elevation_m)
        for floor, above in zip(floors[first : last + 1], floors[first + 1 :], strict=False)
    ]
    top = floors[last]
    if last + 1 == len(floors):
        storeys.append(_open_storey(top, supports, may_be_attic=last > first))
    return _named_apart(storeys)


def typed_storeys(
    levels_m: Sequence[float], declared: Sequence[Level], supports: Sequence[Member], file: str
) -> list[Storey]:
    """From each typed floor to the next, and an attic if the model has one over the last."""
    if len(levels_m) < 2 or min(np.diff(levels_m)) < _PROBE_M:
        raise InputError("model.levels", file=file, least=_PROBE_M)
    floors = [Level(_nearest(declared, z_m).name, z_m) for z_m in levels_m]
    storeys = [Storey(a.name, a.elevation_m, b.elevation_m) for a, b in pairwise(floors)]
    if any(s.bottom_m <= levels_m[-1] + _PROBE_M < s.top_m for s in supports):
        above = _open_storey(floors[-1], supports, may_be_attic=True)
        storeys += [above] if above.attic else []
    return _named_apart(storeys)


def placed(members: Iterable[Member], storeys: Sequence[Storey]) -> Iterator[Member]:
    """By their heights, whatever storey the model files them under."""
    tops_m = [storey.top_m for storey in storeys]
    lowest_m = storeys[0].elevation_m if storeys else math.inf
    for member in members:
        if member.kind in ("wall", "column"):
            first, last = (bisect(tops_m, z_m) for z_m in (member.bottom_m, member.top_m))
            near = range(first, min(last + 1, len(storeys)))
            yield replace(member, storeys=tuple(n for n in near if _stands_in(member, storeys[n])))
        elif member.kind in ("footing", "pile") or member.top_m < lowest_m + _PROBE_M:
            yield member
        else:  # a slab between floors, or a pitched roof, loads the floor above it
            closes = min(bisect(tops_m, member.top_m - _SPLIT_LEVEL_M), len(storeys) - 1)
            yield replace(member, storeys=(closes,))


def _named_apart(storeys: list[Storey]) -> list[Storey]:
    counts = Counter(storey.name for storey in storeys)
    return [
        s if counts[s.name] == 1 else replace(s, name=f"{s.name} ({s.elevation_m:+.3f})")
        for s in storeys
    ]


def _nearest(levels: Iterable[Level], elevation_m: float) -> Level:
    """The level that an elevation is on, or else a new one."""
    found = min(levels, key=lambda level: abs(level.elevation_m - elevation_m), default=None)
    on_it = found is not None and abs(found.elevation_m - elevation_m) <= _AT_LEVEL_M
    return found if found and on_it else _unnamed(elevation_m)


def _stands_in(member: Member, storey: Storey) -> bool:
    """A wall may be only the upper tier of a storey; a column must cross its plan."""
    if member.kind == "wall":
        return (
            member.bottom_m < storey.top_m - _AT_LEVEL_M
            and member.top_m > storey.elevation_m + _AT_LEVEL_M
        )
    return member.bottom_m <= storey.cut_m < member.top_m


def _crossing(bottoms_m: Array, tops_m: Array, elevation_m: float) -> int:
    """How many supports stand on a level."""
    return int(np.sum((bottoms_m <= elevation_m + _PROBE_M) & (tops_m > elevation_m + _PROBE_M)))


def _floors(
    declared: Sequence[Level], bottoms_m: Array, tops_m: Array, flat_slabs: Sequence[Member]
) -> list[Level]:
    """Of levels too close to make a storey, the one with the most slab, then the most supports."""
    slabs: dict[Level, list[Member]] = {
        level: [] for level in sorted(declared, key=lambda level: level.elevation_m)
    }
    for slab in sorted(flat_slabs, key=lambda slab: -slab.plan.area):
        slabs.setdefault(_nearest(slabs, slab.top_m), []).append(slab)
    slabs.setdefault(_unnamed(float(np.sort(bottoms_m)[(len(bottoms_m) - 1) // 10])), [])
    areas_m2 = {level: sum(slab.plan.area for slab in own) for level, own in slabs.items()}
    least_m2 = _LEAST_FLOOR_SHARE * max(areas_m2.values())

    def feet(level: Level, within_m: float) -> int:
        return int(np.sum(np.abs(bottoms_m - level.elevation_m) <= within_m))

    def is_floor(level: Level) -> bool:
        crossing = _crossing(bottoms_m, tops_m, level.elevation_m)
        if level in declared:
            # One that supports pass through may be a floor whose slab was not exported:
            # counting it can only add weight.
            return areas_m2[level] > least_m2 or crossing > 0
        raised = np.any(bottoms_m < level.elevation_m - _LOWEST_STOREY_M)
        if raised and crossing and _is_roof(slabs[level], flat_slabs):
            return False
        starting = feet(level, _AT_LEVEL_M)
        return areas_m2[level] > least_m2 or starting >= _LEAST_STARTING_SHARE * crossing > 0

    candidates = sorted(
        filter(is_floor, slabs),
        key=lambda level: (areas_m2[level], level in declared, feet(level, _AT_LEVEL_M)),
        reverse=True,
    )
    floors: list[Level] = []
    for level in candidates:
        # On a split level, the storey begins at the slab that its supports stand on.
        halves = [
            other
            for other in candidates
            if abs(other.elevation_m - level.elevation_m) <= _AT_LEVEL_M
            and areas_m2[other] > least_m2
            and feet(other, _ON_LEVEL_M)
        ]
        chosen = next(iter(halves), level)
        if all(abs(chosen.elevation_m - floor.elevation_m) >= _LOWEST_STOREY_M for floor in floors):
            floors.append(chosen)
    return sorted(floors, key=lambda level: level.elevation_m)


def _is_roof(slabs: Sequence[Member], every: Sequence[Member]) -> bool:
    """Whether they lie beside the higher slabs and not under them."""
    plan, top_m = united(s.plan for s in slabs), max((s.top_m for s in slabs), default=0.0)
    above = [slab.plan for slab in every if slab.top_m > top_m + _PROBE_M]
    covered_m2 = accumulate(plan.intersection(other).area for other in above)
    return bool(above) and all(area < _ROOF_SHARE * plan.area for area in covered_m2)


def _unnamed(elevation_m: float) -> Level:
    return Level(f"{elevation_m + 0.0:+.3f}", elevation_m)


def _open_storey(floor: Level, supports: Sequence[Member], *, may_be_attic: bool) -> Storey:
    """With no floor above, a storey ends at its eaves; with low eaves it is an attic."""
    own = sorted(
        (s for s in supports if s.top_m > floor.elevation_m + _AT_LEVEL_M / 2),
        key=lambda s: s.top_m,
    )
    shares = np.cumsum([support.plan.area for support in own])
    eaves_m = own[int(np.searchsorted(shares, _EAVES_SHARE * shares[-1]))].top_m
    if eaves_m - floor.elevation_m >= _LOWEST_STOREY_M:
        return Storey(floor.name, floor.elevation_m, eaves_m)
    return Storey(floor.name, floor.elevation_m, own[-1].top_m, attic=may_be_attic)
