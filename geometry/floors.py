"""The outline of the floor over each storey."""

from collections.abc import Iterator
from dataclasses import dataclass

import shapely
from shapely.geometry.base import BaseGeometry

from ..common.messages import Finding, warning
from .model import Layout, Member
from .shapes import clusters, polygons_of, united, welded

_UNDER_SLAB_SHARE = 0.25  # with less of it under the slab, a wall only abuts the slab
_SLAB_REACH_M = 1.0
_LEAST_COVERED_SHARE = 0.5  # of the supports, or the slabs are only a part of the floor
_LEAST_BLOCK_SHARE = 0.1  # of the largest part, for a detached part to be a block of its own
_LONGEST_SPAN_M = 18.5
_CAVITY_M = 0.3  # a facing and its cavity
_MEZZANINE_GAP_M = 1.0
_LEAST_HIDDEN_SHARE = 0.03


@dataclass(frozen=True)
class Floor:
    plan: BaseGeometry
    guessed: bool  # from the supports, for want of slabs
    blocks: int  # more than one across a movement joint, or with several plans in a drawing
    lean_to: bool = False  # a wing's roof is counted in, though it does not quite touch


def floor_over(layout: Layout, storey: int, gap_m: float) -> Floor:
    walls = [wall.plan for wall in layout.in_storey("wall", storey)]
    supports = walls + [column.plan for column in layout.in_storey("column", storey)]
    slab = welded((member.plan for member in layout.in_storey("slab", storey)), gap_m)
    shapely.prepare(slab)
    covered = sum(slab.dwithin(support, _SLAB_REACH_M) for support in supports)
    if slab.is_empty or covered < _LEAST_COVERED_SHARE * len(supports):
        hull = shapely.GeometryCollection(supports).convex_hull
        count = len(clusters(supports, _LONGEST_SPAN_M))
        return Floor(united(polygons_of(hull) + polygons_of(slab)), guessed=True, blocks=count)
    abutting = [
        wall
        for wall in walls
        if slab.dwithin(wall, gap_m)
        and slab.intersection(wall).area < _UNDER_SLAB_SHARE * wall.area
    ]
    plan = welded([slab, *abutting], gap_m) if abutting else slab
    parts = polygons_of(plan)
    if len(parts) < 2:
        return Floor(plan, guessed=False, blocks=1)
    # Slabs that meet only through a wall or a girder are one floor.
    ties = walls + [girder.plan for girder in layout.in_storey("girder", storey)]
    blocks = [
        united(parts[n] for n in group if n < len(parts))
        for group in clusters([*parts, *ties], gap_m)
    ]
    least_m2 = _LEAST_BLOCK_SHARE * max(block.area for block in blocks)
    blocks = [block for block in blocks if block.area >= least_m2]
    roofs = _lean_to_roofs(layout, storey, blocks)
    return Floor(plan, guessed=False, blocks=len(blocks) - roofs, lean_to=roofs > 0)


def _lean_to_roofs(layout: Layout, storey: int, blocks: list[BaseGeometry]) -> int:
    """Roofs of wings that end here, close to a taller part which the floor below ties them to."""
    if not storey or len(blocks) < 2:
        return 0
    upper = layout.in_storey("wall", storey + 1) + layout.in_storey("column", storey + 1)
    taller = [block for block in blocks if any(block.intersects(m.plan.centroid) for m in upper)]
    roofs = (block for block in blocks if block not in taller)
    return sum(any(roof.dwithin(block, _CAVITY_M) for block in taller) for roof in roofs)


def floor_findings(layout: Layout, floors: list[Floor]) -> Iterator[Finding]:
    guessed = [s.name for s, floor in zip(layout.storeys, floors, strict=True) if floor.guessed]
    if guessed:
        yield warning("extract.floor_guessed", storeys=guessed)
    for number, storey in enumerate(layout.storeys):
        if floors[number].lean_to:
            yield warning("model.lean_to", storey=storey.name)
        if hidden := _hidden_slabs(layout.in_storey("slab", number), floors[number]):
            yield warning(
                "extract.hidden_slabs",
                (i for slab in hidden for i in slab.source_ids),
                storey=storey.name,
            )
    if layout.storeys and layout.storeys[-1].attic:
        yield warning("extract.attic", storey=layout.storeys[-1].name)


def _hidden_slabs(slabs: list[Member], floor: Floor) -> list[Member]:
    """Slabs such as a mezzanine, over or under the main one, which add nothing to the outline."""
    main = max(slabs, key=lambda slab: slab.plan.area, default=None)
    if main is None:
        return []
    apart = [slab for slab in slabs if abs(slab.top_m - main.top_m) > _MEZZANINE_GAP_M]
    rest = united(slab.plan for slab in slabs if slab not in apart)
    hidden_m2 = united(slab.plan for slab in apart).intersection(rest).area
    return apart if hidden_m2 > _LEAST_HIDDEN_SHARE * floor.plan.area else []
