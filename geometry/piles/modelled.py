"""Piles and caps from a model's members: shaft, point and enlargement, type and loads."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import shapely
from shapely.geometry.base import BaseGeometry

from ..model import Layout, Member, Prism
from .descriptions import Descriptions
from .model import Bulb, Cap, Pile
from .notes import loading_in, notes_of
from .sections import recognised

_SAME_AREA = 0.15
_ENLARGED = 1.3  # times the shaft's area
_STEEPEST_RAKE = 0.01  # a pile that leans less is vertical


def modelled_piles(layout: Layout, descriptions: Descriptions) -> Iterator[Pile]:
    for member in layout.of_kind("pile"):
        if member.bearing:
            yield _pile(member, layout, descriptions)


def footing_caps(layout: Layout, descriptions: Descriptions) -> Iterator[Cap]:
    """Footings keep the numbers that they have in the building."""
    for number, member in enumerate(layout.of_kind("footing"), 1):
        if member.bearing:
            yield Cap(
                member.source_ids,
                (member.name,),
                _in_world(member.plan, layout),
                loading_in(descriptions.properties(member)),
                member.bottom_m,
                f"F{number}",
            )


def _pile(member: Member, layout: Layout, descriptions: Descriptions) -> Pile:
    shaft = _shaft(member.prisms)
    head = max(shaft, key=lambda prism: prism.top_m)
    centre, section = recognised(_in_world(head.plan, layout))
    base_m = min(prism.bottom_m for prism in shaft)
    wider = [
        prism
        for prism in member.prisms
        if prism.bottom_m < base_m + (member.top_m - base_m) / 4
        and prism.plan.convex_hull.area > _ENLARGED * head.plan.convex_hull.area
    ]
    bulb = None
    if wider:
        base_m = min(prism.bottom_m for prism in wider)
        widest = max(wider, key=lambda prism: prism.plan.area)
        height_m = round(max(prism.top_m for prism in wider) - base_m, 4)
        bulb = Bulb(recognised(widest.plan)[1], height_m)
    properties = descriptions.properties(member)
    notes = replace(
        notes_of(descriptions.words(member), properties, section.size_m),
        loading=loading_in(properties),
        length_m=None,
        unclear_length=None,
    )
    foot = min(shaft, key=lambda prism: prism.bottom_m)
    if head.plan.centroid.distance(foot.plan.centroid) > _STEEPEST_RAKE * (head.top_m - base_m):
        notes = replace(notes, type="raked")
    levels_m = (base_m, member.top_m)
    return Pile(member.source_ids, (member.name,), centre, section, notes, levels_m, bulb)


def _shaft(prisms: Sequence[Prism]) -> list[Prism]:
    """The slices of about one area that make up most of the length."""
    areas_m2 = [prism.plan.convex_hull.area for prism in prisms]
    runs = (
        [p for p, other in zip(prisms, areas_m2, strict=True) if abs(other / area - 1) < _SAME_AREA]
        for area in areas_m2
    )
    return max(runs, key=lambda run: sum(prism.top_m - prism.bottom_m for prism in run))


def _in_world(shape: BaseGeometry, layout: Layout) -> BaseGeometry:
    return shapely.transform(shape, layout.frame.to_world)
