"""Whether a model holds a building's structure at all, or a route, a bridge or one trade's part."""

from collections.abc import Iterator, Sequence
from typing import Any

import shapely
from shapely.geometry.base import BaseGeometry

from ...common.messages import Message, message
from ..model import Doubt, Layout, Member
from ..options import ReadOptions
from ..shapes import clusters, near_pairs, united
from .own_line import holds_own_line, own_line
from .parts import Part
from .traits import name_of
from .words import is_bridge, is_mast

_BUILDING_REACH_M = 20.0  # a support further than this from every floor belongs to none
_LONGEST_BUILDING_M = 500.0
_LEAST_HELD_SHARE = 0.5
_LEAST_FRAME_COLUMNS = 4
_STEP_M = 2.0
_SLAB_M = 0.3  # the top walls may stop under a slab that is not there
_OVERLAP_SHARE = 0.25


def leave_out_route(model: Any, parts: Sequence[Part]) -> None:
    """Along a railway or a road, only what stands under a floor is a building's."""
    if holds_own_line(model):
        masts = {name_of(product) for product in own_line(model)}
        for part in parts:  # a mast's foundation, guy and girder bear its name
            if part.kind and part.reason != "typed" and name_of(part.instance) in masts:
                part.leave_out("route")
        return
    posts = [part for part in parts if part.kind == "column" and part.reason != "typed"]
    if not (has_alignment(model) or _are_masts(posts, parts)):
        return
    supports = [p for p in parts if p.kind in ("column", "wall") and not is_mast(p.traits.words)]
    slabs = [part for part in parts if part.kind == "slab"]
    floors = [
        slabs[slab].plan
        for slab, n in near_pairs([s.plan for s in slabs], [s.plan for s in supports])
        if slabs[slab].top_m > supports[n].bottom_m + 2
    ]
    near = {n for n, _ in near_pairs([part.plan for part in parts], floors, _BUILDING_REACH_M)}
    piles = [part.plan for part in parts if part.kind == "pile"]
    on_piles = {n for n, _ in near_pairs([part.plan for part in parts], piles)}
    for n, part in enumerate(parts):
        foundation = part.kind in ("pile", "footing") and n in on_piles
        apart = n not in near or is_mast(part.traits.words)
        if part.kind and part.reason != "typed" and apart and not foundation:
            part.leave_out("route")


def scope_doubts(
    model: Any, layout: Layout, parts: Sequence[Part], options: ReadOptions
) -> Iterator[Doubt]:
    """Typed floors are the engineer's word that this is a building's whole structure."""
    if options.levels_m or not layout.storeys:
        return
    keys = ("layout.levels_m",)
    if works := _civil_works(model, parts):
        yield Doubt(message("model.not_a_building", name=works), keys, declines=True)
    elif not any(_has_floor(layout, n) for n in range(len(layout.storeys))):
        if lacking := _lacking(layout, parts):
            yield Doubt(message("model.one_trade", lacking=lacking), keys, declines=True)
        elif not (_standing(layout, "column") or _heights_agree(layout, options)):
            yield Doubt(message("model.walls_alone"), keys)
    elif loose_m := _floors_in_the_air(layout, parts):
        yield Doubt(message("model.floors_in_the_air", level=loose_m[0]), ("layout.include", *keys))
    elif step_m := _step_in_roof(layout):
        asked = message("model.stepped", lower=step_m[0], upper=step_m[1])
        yield Doubt(asked, ("layout.window", *keys), declines=True)


def has_alignment(model: Any) -> bool:
    return bool(_instances(model, "IfcAlignment"))


def has_frame(layout: Layout) -> bool:
    """Whether columns could carry the floors of some storey without its walls."""
    for number in range(len(layout.storeys)):
        columns, walls = (layout.in_storey(kind, number) for kind in ("column", "wall"))
        spread = _hull(columns).area >= _LEAST_HELD_SHARE * _hull(columns + walls).area
        if len(columns) >= _LEAST_FRAME_COLUMNS and spread:
            return True
    return False


def _are_masts(posts: Sequence[Part], parts: Sequence[Part]) -> bool:
    """Posts so named, or strung out far apart with no floor or wall among them."""
    if not posts:
        return False
    if 2 * sum(is_mast(post.traits.words) for post in posts) > len(posts):
        return True
    plans = [post.plan for post in posts]
    left, front, right, back = shapely.total_bounds(plans)
    if max(right - left, back - front) > _LONGEST_BUILDING_M:
        return len(clusters(plans, _BUILDING_REACH_M)) > 2
    bare = not any(part.kind in ("wall", "slab") for part in parts)
    return bare and len(clusters(plans, _BUILDING_REACH_M)) > max(2, len(posts) / 3)


def _civil_works(model: Any, parts: Sequence[Part]) -> str | None:
    """The name of what the model holds, if that is no building."""
    facilities = _instances(model, "IfcFacility") or model.by_type("IfcBuilding")
    storeys = model.by_type("IfcBuildingStorey")
    if facilities and not storeys and not any(f.is_a("IfcBuilding") for f in facilities):
        return name_of(facilities[0]) or str(facilities[0].is_a())
    # Before IFC4X3, a bridge had to be filed as a building, and its parts as storeys.
    supports = [part.traits.name for part in parts if part.kind in ("wall", "column")]
    for names in ([name_of(storey) for storey in storeys], supports):
        if 2 * len(bridges := list(filter(is_bridge, names))) > len(names):
            return bridges[0]
    return None


def _heights_agree(layout: Layout, options: ReadOptions) -> bool:
    """Typed heights that are the model's own confirm its floors, as they do a drawing's."""
    own_m, typed_m = [storey.height_m for storey in layout.storeys], options.storey_heights_m
    return len(own_m) == len(typed_m) and all(
        abs(own - typed) <= _SLAB_M for own, typed in zip(own_m, typed_m, strict=True)
    )


def _has_floor(layout: Layout, storey: int) -> bool:
    supports = layout.in_storey("wall", storey) + layout.in_storey("column", storey)
    slab_m2 = sum(slab.plan.area for slab in layout.in_storey("slab", storey))
    return bool(supports) and slab_m2 > 0.1 * _hull(supports).area


def _floors_in_the_air(layout: Layout, parts: Sequence[Part]) -> list[float]:
    """The tops of large flat slabs over the last storey, whose supports are missing or left out."""
    slabs = _standing(layout, "slab")
    flat = {part.id for part in parts if part.kind == "slab" and part.read("shadow").level}
    above = [s for s in slabs if s.top_m > layout.storeys[-1].top_m + _STEP_M]
    above = [slab for slab in above if slab.source_ids[0] in flat]
    floor_m2 = sum(slab.plan.area for slab in slabs if slab not in above) / len(layout.storeys)
    large = sum(slab.plan.area for slab in above) > _OVERLAP_SHARE * floor_m2
    return sorted(round(slab.top_m, 2) for slab in above) if large else []


def _step_in_roof(layout: Layout) -> tuple[float, float] | None:
    """The tops of two large floors, a storey apart, that lie side by side: a hall and its annex."""
    tiers: list[list[Member]] = []
    for slab in sorted(_standing(layout, "slab"), key=lambda slab: slab.top_m):
        if not tiers or slab.top_m - tiers[-1][0].top_m > _STEP_M:
            tiers.append([])
        tiers[-1].append(slab)
    plans = [(united(slab.plan for slab in tier), tier[-1].top_m) for tier in tiers]
    least_m2 = _OVERLAP_SHARE * max(plan.area for plan, _ in plans)
    large = [(plan, top_m) for plan, top_m in plans if plan.area > least_m2]
    for n, (upper, upper_m) in enumerate(large[1:], 1):
        under = united(plan for plan, _ in large[max(n - 2, 0) : n])
        if upper.intersection(under).area < _OVERLAP_SHARE * min(upper.area, under.area):
            return round(large[n - 1][1], 2), round(upper_m, 2)
    return None


def _lacking(layout: Layout, parts: Sequence[Part]) -> Message | None:
    """What shows a model without floors to be only a part of a structure."""
    walls, columns = _standing(layout, "wall"), _standing(layout, "column")
    if not columns and 2 * sum(wall.masonry for wall in walls) > len(walls):
        return message("model.only_masonry")
    if _hull(walls + columns).area < 2 * sum(m.plan.area for m in layout.in_storey("wall", 0)):
        return message("model.only_a_wall")
    steel = [p for p in parts if p.kind == "column" and "metal" in p.traits.stuffs]
    if 2 * len(steel) > sum(part.kind == "column" for part in parts):
        return message("model.only_steel")
    if walls:
        return None
    girders = [girder for girder in layout.of_kind("girder") if girder.bearing]
    if not girders or _hull(columns).area < _LEAST_HELD_SHARE * _hull(girders).area:
        return message("model.only_posts")
    return None


def _standing(layout: Layout, kind: str) -> list[Member]:
    return [m for m in layout.members if m.kind == kind and m.bearing and m.storeys]


def _hull(members: Sequence[Member]) -> BaseGeometry:
    return shapely.GeometryCollection([member.plan for member in members]).convex_hull


def _instances(model: Any, ifc_class: str) -> list[Any]:
    """Of a class that only IFC4X3 has."""
    return list(model.by_type(ifc_class)) if model.schema == "IFC4X3" else []
