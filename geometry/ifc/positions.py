"""What elements are by their place among the others: piles, caps, footings and finishes."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import groupby

from shapely.geometry.base import BaseGeometry

from ..shapes import grown, near_pairs, thickest_m, united
from .parts import Part
from .words import is_finish, is_paving

_SEAT_M = 0.3  # how far apart in height two elements may be and still bear on one another
_NEIGHBOURHOOD_M = 10.0
_LOWEST_SUPPORT_M = 1.5
_THINNEST_FOOTING_M = 0.25
_WIDEST_PAD_M = 5.0
_THINNEST_FLOOR_M = 0.06
_DEEPEST_FINISH_M = 0.5
_LEAST_SUPPORTS = 3


def settle(parts: Sequence[Part], lowest_level_m: float) -> None:
    """Each step builds on the one before it."""
    _find_piles(parts, lowest_level_m)
    _find_caps(parts)
    _sort_footings_from_floors(parts)
    _find_finishes(parts)


def _find_piles(parts: Sequence[Part], lowest_level_m: float) -> None:
    """A column that hangs from a footing, with nothing else of the building as deep as it is."""
    heads_m = max([lowest_level_m] + [part.top_m for part in parts if part.kind == "footing"])
    parts = [part for part in parts if part.bottom_m < heads_m + _SEAT_M]
    posts = [p for p in _open(parts, "column", "girder") if p.height_m >= 2 and p.fits("pile")]
    blocks = [p for p in parts if p.kind and p.kind != "pile" and not p.fits("pile")]
    under = {(post, block) for post, block in _pairs(posts, blocks) if _carries(post, block)}
    sure = {post for post, block in under if block.kind == "footing"}
    hanging = [post for post, _ in under if post in sure or post.top_m < lowest_level_m + 0.01]
    beside = {
        post
        for post, other in _pairs(list(dict.fromkeys(hanging)), blocks, _NEIGHBOURHOOD_M)
        if other.bottom_m < post.bottom_m + 1
    }
    for post in hanging:
        if post not in beside:
            post.become("pile", "position" if post in sure else "depth")


def _find_caps(parts: Sequence[Part]) -> None:
    """The lowest block on a pile's head; a ground beam over a cap stays a beam."""
    piles = [part for part in parts if part.kind == "pile"]
    blocks = [
        part
        for part in (parts if piles else ())
        if part.kind == "footing"
        or (part.kind not in ("pile", "wall") and not part.left_out and part.fits("footing"))
    ]
    heads: dict[Part, list[Part]] = {}
    for pile, block in _pairs(piles, blocks):
        if _carries(pile, block):
            heads.setdefault(pile, []).append(block)
    for over in heads.values():
        if all(block.kind != "footing" for block in over):
            cap = min(over, key=lambda block: (block.height_m < 0.2, block.bottom_m))
            if cap.reason != "typed":
                cap.become("footing", "position")


def _sort_footings_from_floors(parts: Sequence[Part]) -> None:
    """No footing rests on walls or columns, and a thick pad under the lowest of them is one."""
    supports = [
        p for p in parts if p.kind in ("wall", "column") and p.height_m >= _LOWEST_SUPPORT_M
    ]
    base_m = min((support.bottom_m for support in supports), default=0.0)
    low = [part for part in parts if part.kind == "footing" or part.top_m < base_m + 1]
    slabs = [p for p in _open(low, "slab", "footing") if p.class_kind == "slab"]
    squat = [p for p in _open(low, "column") if not p.fits("column")]
    reach_m = max((block.top_m for block in slabs + squat), default=base_m) + _SEAT_M
    supports = [support for support in supports if support.bottom_m < reach_m]
    held = set()
    loads: dict[Part, list[BaseGeometry]] = {}
    for block, support in _pairs(slabs + squat, supports):
        if _carries(support, block):
            held.add(block)
        elif block.bottom_m < support.bottom_m + 0.01 < block.top_m + _SEAT_M:
            loads.setdefault(block, []).append(support.plan)
    for block in slabs + squat:
        if block.kind == "footing" and block in held and block.reason != "position":
            block.become("slab", "class" if block.reason == "name" else "position")
        elif block.kind != "footing" and block not in held and _is_pad(block, loads.get(block, [])):
            block.become("footing", "position")


def _is_pad(block: Part, loads: Sequence[BaseGeometry]) -> bool:
    """It is centred under its load, where the floor of a room has its walls at the edge."""
    if not (loads and block.height_m >= _THINNEST_FOOTING_M and block.fits("footing")):
        return False
    width_m = thickest_m(block.plan)
    core = grown(block.plan, -0.3 * width_m)
    return (
        width_m <= _WIDEST_PAD_M
        and grown(united(loads), 0.3 * width_m).covers(core)
        and any(map(core.intersects, loads))
    )


def _find_finishes(parts: Sequence[Part]) -> None:
    """A thin, light or so named slab is a finish only where it lies on another."""
    slabs = [part for part in parts if part.kind == "slab" and part.body.level]
    suspects = [
        slab
        for slab in _open(slabs, "slab")
        if slab.height_m < _THINNEST_FLOOR_M
        or is_finish(slab.traits.words)
        or is_paving(slab.traits.words)
        or slab.traits.stuffs == {"light"}
    ]
    covered_m2 = dict.fromkeys(suspects, 0.0)
    floors = [p for p in parts if p.kind in ("slab", "footing") and p not in covered_m2]
    for _, group in groupby(sorted(suspects, key=_band), _band):
        finishes = list(group)
        near = [floor for floor in floors if abs(floor.top_m - finishes[0].bottom_m) < 2]
        for finish, floor in _pairs(finishes, near):
            if floor.bottom_m < finish.bottom_m < floor.top_m + _DEEPEST_FINISH_M:
                covered_m2[finish] += finish.plan.intersection(floor.plan).area
    paving = _on_the_ground([slab for slab in suspects if is_paving(slab.traits.words)], parts)
    for slab in suspects:
        if slab in paving or covered_m2[slab] > 0.9 * slab.plan.area:
            slab.leave_out("finishes")


def _on_the_ground(slabs: Sequence[Part], parts: Sequence[Part]) -> set[Part]:
    """A paved roof or deck has walls or columns under it, and paving at most beside it."""
    supports = [part for part in parts if part.kind in ("wall", "column")]
    held = Counter(
        slab
        for slab, support in _pairs(slabs, supports)
        if _carries(support, slab) and slab.plan.contains(support.plan.centroid)
    )
    return {slab for slab in slabs if held[slab] < _LEAST_SUPPORTS}


def _band(part: Part) -> int:
    return round(part.bottom_m)


def _open(parts: Sequence[Part], *kinds: str) -> list[Part]:
    """Those of these kinds that the engineer has not settled."""
    return [part for part in parts if part.kind in kinds and part.reason != "typed"]


def _carries(lower: Part, upper: Part) -> bool:
    head_in_it = upper.bottom_m - _SEAT_M <= lower.top_m <= upper.top_m + 0.01
    return head_in_it and lower.bottom_m < upper.bottom_m - 1


def _pairs(
    first: Sequence[Part], second: Sequence[Part], distance_m: float = 0.0
) -> Iterator[tuple[Part, Part]]:
    """Those that meet in plan."""
    if first and second:
        for a, b in near_pairs([p.plan for p in first], [p.plan for p in second], distance_m):
            yield first[a], second[b]
