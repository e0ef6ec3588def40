"""The engineer's `kinds` and `join`, and the test that every selector finds something."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import cast

import shapely
from shapely.geometry.base import BaseGeometry

from ..common.errors import InputError
from ..common.graph import components
from .model import Kind, Layout, Member, Prism
from .options import ReadOptions, matches, selects
from .shapes import grown, near_pairs, polygons_of, united, welded

_WIDEST_JOIN_M = 0.5  # a wider gap is a doorway, and filling it would invent a wall
_OVERLAP_M = 0.01


def require_selectors_match(layout: Layout, file: str, options: ReadOptions) -> None:
    """A selector that finds nothing is a slip that would otherwise pass in silence."""
    keyed = [("include", options.include), ("exclude", options.exclude)]
    keyed += [("separate", group) for group in options.separate]
    keyed += [("join", group) for group in options.join]
    keyed += [(f"kinds.{kind}", selectors) for kind, selectors in options.kinds.items()]
    for key, selectors in keyed:
        for selector in selectors:
            found = any(selects(member, (selector,)) for member in layout.members)
            found = found or (key == "exclude" and _is_drawn(layout, selector))
            if not found and selector not in layout.unread:
                raise InputError(
                    "input.no_match", file=file, key=f"layout.{key}", selector=selector
                )


def with_typed_kinds(layout: Layout, file: str, options: ReadOptions) -> Layout:
    """For a drawing. A model's reader has done this already, since its storeys depend on it."""
    members = []
    for member in layout.members:
        by_id = [k for k, chosen in options.kinds.items() if set(member.source_ids) & set(chosen)]
        named = [k for k, chosen in options.kinds.items() if selects(member, chosen)]
        kind = cast(Kind, next(iter(by_id + named), member.kind))
        members.append(member if kind == member.kind else _as_kind(member, kind, layout, file))
    return replace(layout, members=tuple(members))


def joined(members: Sequence[Member], file: str, options: ReadOptions) -> list[Member]:
    """With the gaps inside each group of `join` filled, so that its members touch."""
    result = list(members)
    for selectors in options.join:
        group = [n for n, m in enumerate(result) if m.bearing and selects(m, selectors)]
        plans = [members[n].plan for n in group]
        pairs = [
            (a, b)
            for a, b in near_pairs(plans, plans, _WIDEST_JOIN_M)
            if _can_join(members[group[a]], members[group[b]])
        ]
        if any(len(linked) == 1 for linked in components(len(group), pairs)):
            raise InputError(
                "model.too_far_to_join", file=file, selectors=selectors, limit=_WIDEST_JOIN_M
            )
        for a, b in pairs:
            first, second = members[group[a]], members[group[b]]
            # The filling belongs to a wall, and to one of the two only.
            if (first.kind == "column", a) < (second.kind == "column", b):
                filled = result[group[a]].prisms + tuple(_fillings(first, second))
                result[group[a]] = replace(result[group[a]], prisms=filled)
    return result


def _is_drawn(layout: Layout, selector: str) -> bool:
    strokes = [stroke for role in layout.drawn.values() for stroke in role]
    layers = {stroke.layer for stroke in strokes}
    return any(s.handle == selector for s in strokes) or any(matches(n, [selector]) for n in layers)


def _as_kind(member: Member, kind: Kind, layout: Layout, file: str) -> Member:
    if kind == "pile" or (kind in ("wall", "slab", "footing") and not member.plan.area):
        raise InputError(
            "model.kind_not_drawn", file=file, id=member.source_ids[0], key=f"layout.kinds.{kind}"
        )
    if kind == "footing":
        return replace(member, kind=kind, prisms=(Prism(member.plan, 0, 0),), voids=(), storeys=())
    storeys = member.storeys or tuple(range(len(layout.storeys)))
    bottom_m, top_m = layout.storeys[storeys[0]].elevation_m, layout.storeys[storeys[-1]].top_m
    prisms = (Prism(member.plan, bottom_m, top_m),)
    return replace(member, kind=kind, prisms=prisms, voids=(), storeys=storeys)


def _can_join(first: Member, second: Member) -> bool:
    kinds = {first.kind, second.kind}
    return first is not second and kinds in ({"wall"}, {"wall", "column"}, {"slab"}, {"footing"})


def _fillings(first: Member, second: Member) -> Iterator[Prism]:
    if first.kind != "footing" and not set(first.storeys) & set(second.storeys):
        return
    gap_m = first.plan.distance(second.plan)
    if gap_m > 0 and not (filling := _filling(first.plan, second.plan, gap_m)).is_empty:
        if first.kind == "wall":
            bottom_m, top_m = max(first.bottom_m, second.bottom_m), min(first.top_m, second.top_m)
        else:
            bottom_m, top_m = first.bottom_m, first.top_m
        yield Prism(filling, bottom_m, top_m)


def _filling(first: BaseGeometry, second: BaseGeometry, gap_m: float) -> BaseGeometry:
    """The strip between faces that face each other; between two corners, the hull of both."""
    closed = welded([first, second], gap_m + _OVERLAP_M)
    if len(polygons_of(closed)) < len(polygons_of(first)) + len(polygons_of(second)):
        between = closed.difference(first).difference(second)
        return united(grown(part, 1e-6) for part in polygons_of(between))
    reach_m = 2 * gap_m + _OVERLAP_M
    ends = [a.intersection(grown(b, reach_m)) for a, b in ((first, second), (second, first))]
    return united(polygons_of(shapely.GeometryCollection(ends).convex_hull))
