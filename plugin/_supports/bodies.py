"""Foundations, guys and cross-spans: their marks on the plan and their bodies in a new model.

Elevations are from the foundation datum.
"""

import math
from collections.abc import Iterator
from itertools import pairwise, product

from shapely import Point as PlanPoint
from shapely import Polygon

from ...calc.figures import Line, Mark
from ...calc.foundations import designs
from ...calc.foundations.designs import Slab
from ...calc.foundations.selection import Placed
from ...calc.structures.designs import HeadSpan, Portal
from ...calc.structures.portal_frame import girder_of
from ...common.types import Point
from ...geometry.model import Prism
from ...geometry.products import Bar, Product
from .._line.handover import Crossing, Support
from .foundations import Below
from .yard import Above

_WIRE_M = 0.02
_SAG_PIECES = 8


def in_ground(
    support: Support, above: Above, below: Below, datum_m: float
) -> tuple[list[Product], list[Mark]]:
    products: list[Product] = []
    marks: list[Mark] = []

    def add(placed: Placed, along_m: float) -> None:
        solids = tuple(_solids(support, placed, along_m, datum_m))
        products.append(Product(support.id, "IfcFooting", solids))
        widest = max((solid.plan for solid in solids), key=lambda plan: plan.area)
        assert isinstance(widest, Polygon)
        outline = tuple((x, y) for x, y in widest.exterior.coords[:-1])
        marks.append(Line("verdict", outline, closed=True, element=support.id))

    if below.foundation:
        add(below.foundation, 0.0)
    if above.pull and support.loaded:
        loading, pull = support.loaded.loading, above.pull
        heights_m = sorted({wire.z_m for wire in loading.wires if wire.pull})
        eye_m = pull.eye_m - datum_m
        reach_m = (max(heights_m) - eye_m) / math.tan(math.radians(pull.angle_deg))
        eye = _at(support, -support.anchor * reach_m, 0.0)
        guys = tuple(Bar((*support.position_m, z_m), (*eye, eye_m), _WIRE_M) for z_m in heights_m)
        products.append(Product(support.id, "IfcMember", guys))
        marks.append(Line("verdict", (support.position_m, eye), element=support.id))
        if below.anchor:
            add(below.anchor, -support.anchor * reach_m)
    return products, marks


def overhead(
    crossing: Crossing, design: Portal | HeadSpan, level_m: float, steady_m: list[float]
) -> tuple[Product, Mark]:
    first = crossing.first.position_m
    second = crossing.second.position_m
    length_m = crossing.length_m
    u, v = ((end - start) / length_m for start, end in zip(first, second, strict=True))

    def world(x_m: float, y_m: float, z_m: float) -> tuple[float, float, float]:
        return first[0] + u * y_m + v * x_m, first[1] + v * y_m - u * x_m, z_m

    if isinstance(design, Portal):
        girder = girder_of(design, round(length_m, 4), level_m)
        nodes = [world(*node) for node in girder.nodes_m.tolist()]
        bars = [Bar(nodes[b.first], nodes[b.second], b.profile.width_m) for b in girder.bars]
    else:
        shares = (piece / _SAG_PIECES for piece in range(_SAG_PIECES + 1))
        sag_m = design.sag_ratio * length_m
        nodes = [world(0, s * length_m, level_m - 4 * sag_m * s * (1 - s)) for s in shares]
        bars = [Bar(start, end, _WIRE_M) for start, end in pairwise(nodes)]
        bars += [Bar(world(0, 0, z_m), world(0, length_m, z_m), _WIRE_M) for z_m in steady_m]
    kind = "IfcBeam" if isinstance(design, Portal) else "IfcMember"
    line = Line("verdict", (first, second), element=crossing.first.id)
    return Product(crossing.first.id, kind, tuple(bars)), line


def _solids(support: Support, placed: Placed, along_m: float, datum_m: float) -> Iterator[Prism]:
    design, depth_m = placed.design, placed.depth_m

    def box(slab: Slab, bottom_m: float, x_m: float = 0.0, y_m: float = 0.0) -> Prism:
        corners = (
            _at(support, along_m + x_m + i * slab.along_m / 2, y_m + j * slab.across_m / 2)
            for i, j in ((-1, -1), (1, -1), (1, 1), (-1, 1))
        )
        return Prism(Polygon(corners), -datum_m - bottom_m, slab.thickness_m - datum_m - bottom_m)

    def stepped(block: designs.Stepped, y_m: float = 0.0) -> Iterator[Prism]:
        stem_m = block.stem_m(depth_m)
        yield box(Slab(block.across_m, block.along_m, stem_m + datum_m), stem_m, y_m=y_m)
        yield from (box(slab, bottom_m, y_m=y_m) for bottom_m, slab in block.slabs(depth_m)[1:])

    match design:
        case designs.Stepped():
            yield from stepped(design)
        case designs.Split():
            yield from stepped(design.field_block.stepped(), -design.spacing_m / 2)
            yield from stepped(design.track_block.stepped(), design.spacing_m / 2)
        case designs.PileGroup():
            yield box(design.cap, design.cap.thickness_m - datum_m)
            pile = Slab(design.pile_m, design.pile_m, depth_m + datum_m - design.cap.thickness_m)
            places = product(*(sorted(set(design.places_m(way))) for way in ("along", "to_track")))
            yield from (box(pile, depth_m, x_m, y_m) for x_m, y_m in places)
        case designs.Prism(shape="round" | "ring") | designs.RockSocket(shape="round" | "ring"):
            circle = PlanPoint(_at(support, along_m, 0.0)).buffer(design.across_m / 2, quad_segs=4)
            yield Prism(circle, -datum_m - depth_m, 0.0)
        case _:
            yield box(Slab(design.across_m, design.along_m, depth_m + datum_m), depth_m)


def _at(support: Support, x_m: float, y_m: float) -> Point:
    (x, y), along, towards = support.position_m, support.along_track, support.towards_track
    return x + along[0] * x_m + towards[0] * y_m, y + along[1] * x_m + towards[1] * y_m
