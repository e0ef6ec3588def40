"""Sections cut from a model's walls, slabs, beams and columns. A wall or slab gives one metre."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ...common.messages import Finding, info, message, warning
from ...common.types import Array, Point
from ..ifc.kernel import triangles_of
from ..ifc.meshes import triangle_mesh
from ..ifc.solids import MALFORMED, Solids
from ..shapes import polygons_of, rounded, united
from .cuts import Cut, Disc
from .measuring import fault_of, with_linings, without_repeats
from .member_axes import member_axes
from .model_bars import Rods, plan_box, read_rods
from .strips import metre_of, wall_above

_FORMS = {
    "IfcWall": "wall",
    "IfcSlab": "slab",
    "IfcFooting": "slab",
    "IfcBeam": "beam",
    "IfcPipeSegment": "beam",
    "IfcColumn": "column",
}
_INSIDE_M = 0.001
_BARS_FROM_END_M = 0.15  # bars stop short of a member's end by their cover
_LAPPED_WITHIN_M = 0.005
_STRAY_WITHIN_M = 0.3
_CLASS = re.compile(r"(?<![\w.])[BВ] ?(\d{1,2}(?:[.,]5)?)(?![\d.,])")
_LIGHTWEIGHT = re.compile(
    r"light[ -]?weight|aerated|л[её]гк|керамзит|ячеист|(газо|пено)бетон", re.I
)


@dataclass(frozen=True)
class Request:
    """Where to cut a member, and which way up. Directions are in plan."""

    name: str
    at_m: float | None = None  # from the foot or the start; by default the foot, or mid-span
    bottom_towards: Point | None = None
    span_along: Point | None = None


@dataclass(frozen=True, eq=False)
class _Body:
    """A member's triangles in the world, and its own axes."""

    triangles: Array
    axes: Array

    @property
    def start_m(self) -> float:
        return float((self.triangles @ self.axes[2]).min())

    @property
    def end_m(self) -> float:
        return float((self.triangles @ self.axes[2]).max())

    @property
    def middle_m(self) -> Point:
        return rounded((self.triangles.min(axis=(0, 1)) + self.triangles.max(axis=(0, 1))) / 2)

    def level_m(self, at_m: float, clear_m: float) -> float:
        """Along the axis, kept clear of both ends."""
        clear_m = min(clear_m, (self.end_m - self.start_m) / 2)
        return min(self.start_m + max(at_m, clear_m), self.end_m - clear_m)

    def cut(self, level_m: float) -> BaseGeometry:
        return triangle_mesh(self.triangles @ self.axes.T).cut(level_m)


def members_of(model: Any) -> list[Any]:
    known = [name for name in _FORMS if name != "IfcPipeSegment" or model.schema != "IFC2X3"]
    return [product for name in known for product in model.by_type(name) if product.Representation]


class Cutter:
    """Reads the bars and plates of a model once, and cuts its members."""

    def __init__(self, model: Any, solids: Solids) -> None:
        self._model = model
        self._rods: Rods = read_rods(model, solids)
        self._plates = [t for plate in model.by_type("IfcPlate") if len(t := _triangles(plate))]
        self._plate_tree = shapely.STRtree([plan_box(plate) for plate in self._plates])

    @property
    def findings(self) -> list[Finding]:
        unread = self._rods.unread
        return [warning("section.bars_unread", unread, count=len(unread))] if unread else []

    def cut(self, product: Any, request: Request) -> Cut:
        name, triangles = request.name, _triangles(product)
        form = next(form for ifc_class, form in _FORMS.items() if product.is_a(ifc_class))
        cut = Cut(name, shapely.box(0, 0, 1, 1), (product.GlobalId,), form=form)
        if not len(triangles):
            return replace(cut, fault=message("section.no_body", name=name))
        body = _Body(
            triangles, member_axes(form, triangles, request.bottom_towards, request.span_along)
        )
        upright, length_m = form in ("wall", "column"), body.end_m - body.start_m
        at_m = (0.0 if upright else length_m / 2) if request.at_m is None else request.at_m
        outline = body.cut(body.level_m(at_m, _INSIDE_M))
        cut = replace(cut, position_m=body.middle_m, length_m=round(length_m, 6))
        if at_m > length_m + _INSIDE_M or outline.is_empty:
            return replace(cut, fault=message("section.cut_misses", name=name, length=length_m))
        x, y = (round(float(v), 2) + 0.0 for v in (-body.axes[1] if upright else body.axes[2])[:2])
        key = "section.upright_cut" if upright else "section.level_cut"
        where = info(key, cut.source_ids, name=name, at=at_m, x=x, y=y)
        cut = _with_concrete(replace(cut, outline=outline, findings=(where,)), product)
        cut = self._with_bars(cut, body, body.level_m(at_m, _BARS_FROM_END_M))
        plates = self._plate_shapes(body, body.level_m(at_m, _INSIDE_M), outline)
        cut = _with_openings(with_linings(cut, list(plates))[0], product, body, at_m)
        if form == "wall":
            cut = replace(
                cut, above=wall_above(triangles @ body.axes.T, outline, body.start_m + at_m)
            )
        cut = metre_of(cut) if form in ("wall", "slab") else cut
        return replace(cut, fault=cut.fault or fault_of(cut))

    def _with_bars(self, cut: Cut, body: _Body, level_m: float) -> Cut:
        """Bars that touch are taken as a lap, and count once."""
        outline, found, beside = body.cut(level_m), [], []
        for rod in self._rods.near(body.triangles, _STRAY_WITHIN_M):
            for disc in rod.discs(body.axes, level_m):
                distance_m = outline.distance(shapely.Point(disc.at_m))
                found += [(rod, disc)] * (distance_m <= 0.02)
                beside += [disc] * (0.02 < distance_m <= _STRAY_WITHIN_M)
        if strays := self._strays(beside, body, level_m):
            cut = replace(cut, fault=message("section.stray_bars", name=cut.name, count=strays))
        discs = without_repeats([disc for _, disc in found], _LAPPED_WITHIN_M)
        grades = {rod.steel for rod, _ in found}
        lapped = (info("section.laps", cut.source_ids, names=[cut.name]),) * (
            len(discs) < len(found)
        )
        steel = grades.pop() if len(grades) == 1 else None
        return replace(cut, discs=tuple(discs), steel=steel, findings=cut.findings + lapped)

    def _strays(self, discs: list[Disc], body: _Body, level_m: float) -> int:
        """How many of the bars beside a member are in no other element either."""
        if not discs:
            return 0
        hosts, tree = self._hosts
        near = tree.query(plan_box(body.triangles, _STRAY_WITHIN_M))
        solid = united(_Body(hosts[n], body.axes).cut(level_m) for n in near).buffer(0.02)
        return sum(not solid.covers(shapely.Point(disc.at_m)) for disc in discs)

    @cached_property
    def _hosts(self) -> tuple[list[Array], shapely.STRtree]:
        """The triangles of everything that may hold bars."""
        name = "IfcBuiltElement" if self._model.schema == "IFC4X3" else "IfcBuildingElement"
        products = {*self._model.by_type(name), *members_of(self._model)}
        hosts = [
            triangles
            for product in products
            if product.Representation
            and not product.is_a("IfcReinforcingElement")
            and len(triangles := _triangles(product))
        ]
        return hosts, shapely.STRtree([plan_box(triangles) for triangles in hosts])

    def _plate_shapes(
        self, body: _Body, level_m: float, outline: BaseGeometry
    ) -> Iterator[BaseGeometry]:
        beside = sorted(self._plate_tree.query(plan_box(body.triangles)))
        shapes = (_Body(self._plates[n], body.axes).cut(level_m) for n in beside)
        near = [shape for shape in shapes if not shape.is_empty and shape.distance(outline) < 0.01]
        yield from polygons_of(united(near))


def _with_openings(cut: Cut, product: Any, body: _Body, at_m: float) -> Cut:
    """A beam or a column loses what they cut; a metre of a wall or a slab is taken between them."""
    openings = [relation.RelatedOpeningElement for relation in product.HasOpenings]
    if not openings:
        return cut
    if cut.form in ("wall", "slab"):
        caution = warning("section.openings", cut.source_ids, names=[cut.name])
        return replace(cut, findings=(*cut.findings, caution))
    bodies = [
        _Body(triangles, body.axes) for triangles in map(_triangles, openings) if len(triangles)
    ]
    holes = united(hole.cut(body.level_m(at_m, _INSIDE_M)) for hole in bodies)
    return replace(cut, outline=cut.outline.difference(holes))


def _triangles(product: Any) -> Array:
    try:
        return triangles_of(product)
    except MALFORMED:
        return np.zeros((0, 3, 3))


def _with_concrete(cut: Cut, product: Any) -> Cut:
    """From the name of its material, as in "Бетон В25 F200 W8"."""
    from ifcopenshell.util.element import get_materials

    names = "; ".join(material.Name or "" for material in get_materials(product))
    classes = {found.replace(",", ".") for found in _CLASS.findall(names)}
    concrete = f"B{classes.pop()}" if len(classes) == 1 else None
    return replace(cut, concrete=concrete, lightweight=bool(_LIGHTWEIGHT.search(names)))
