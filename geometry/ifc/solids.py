"""A product's body as prisms in world metres. Extrusions are read directly, the rest meshed."""

import math
from dataclasses import dataclass, field, replace
from typing import Any, Literal

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ...common.errors import InputError
from ...common.types import Array
from ..model import DEEPEST_NESTING, Prism
from ..shapes import filled, polygons_of, united
from .meshes import shadow, slices, triangles_of
from .placements import matrix_of, operator_matrix
from .profiles import NeedsMesh, curve_points, profile_rings

# "sliced" follows a body through its height, "shadow" keeps its plan, "hull" its convex plan.
Detail = Literal["sliced", "shadow", "hull"]
_ALIGNED = 1e-5
_FARTHEST_M = 1e9
_BODIES = ("Body", "Facetation", None)
_NOT_SOLIDS = ("Curve2D", "Curve3D", "Point", "Annotation2D", "GeometricCurveSet", "BoundingBox")


@dataclass(frozen=True)
class Body:
    prisms: tuple[Prism, ...] = ()
    level: bool = True  # False for a pitched slab
    meshed: bool = False


@dataclass
class Solids:
    """Reads bodies, remembering the placements and meshes that products share."""

    file: str
    unit_m: float
    _placements: dict[int, Array] = field(default_factory=dict)
    _meshes: dict[int, Array] = field(default_factory=dict)

    def body(self, product: Any, detail: Detail) -> Body:
        representations = product.Representation.Representations if product.Representation else ()
        solid = [r for r in representations if r.RepresentationType not in _NOT_SOLIDS]
        chosen = next(
            (r for name in _BODIES for r in solid if r.RepresentationIdentifier == name), None
        )
        if chosen is None:
            return Body()
        try:
            matrix = self.placement(product.ObjectPlacement)
        except NeedsMesh:
            return _meshed(triangles_of(product), detail)
        return combined([self._item(item, matrix, detail, 0) for item in chosen.Items])

    def placement(self, placement: Any, depth: int = 0) -> Array:
        """From a product's own axes in file units to the world's in metres."""
        if placement is None:
            return np.diag([self.unit_m] * 3 + [1.0])
        if not placement.is_a("IfcLocalPlacement"):
            raise NeedsMesh
        self._require_depth(placement, depth)
        if placement.id() not in self._placements:
            outer = self.placement(placement.PlacementRelTo, depth + 1)
            self._placements[placement.id()] = outer @ matrix_of(placement.RelativePlacement)
        return self._placements[placement.id()]

    def _require_depth(self, instance: Any, depth: int) -> None:
        if depth > DEEPEST_NESTING:
            raise InputError(
                "input.nesting", file=self.file, name=f"#{instance.id()}", limit=DEEPEST_NESTING
            )

    def _item(self, item: Any, matrix: Array, detail: Detail, depth: int) -> Body:
        self._require_depth(item, depth)
        if item.is_a("IfcMappedItem"):
            source = item.MappingSource
            inner = matrix @ operator_matrix(item.MappingTarget) @ matrix_of(source.MappingOrigin)
            return combined(
                [self._item(i, inner, detail, depth + 1) for i in source.MappedRepresentation.Items]
            )
        try:
            return Body(tuple(self._direct(item, matrix, detail)))
        except NeedsMesh:
            if item.id() not in self._meshes:
                self._meshes[item.id()] = triangles_of(item) / self.unit_m
            return _meshed(_placed(self._meshes[item.id()], matrix), detail)

    def _direct(self, item: Any, matrix: Array, detail: Detail) -> list[Prism]:
        cutters: list[Any] = []
        while item.is_a("IfcBooleanResult") and item.Operator == "DIFFERENCE":
            if item.id() in (cutter.id() for cutter in cutters):
                self._require_depth(item, DEEPEST_NESTING + 1)
            cutters.append(item)
            item = item.FirstOperand
        if item.is_a() != "IfcExtrudedAreaSolid":
            raise NeedsMesh
        prisms = [_extrusion(item, matrix, detail)]
        for cutter in cutters:
            prisms = [
                kept for prism in prisms for kept in _clipped(prism, cutter.SecondOperand, matrix)
            ]
        return prisms


def combined(bodies: list[Body]) -> Body:
    prisms = tuple(prism for body in bodies for prism in body.prisms if prism.plan.area > 0)
    return Body(prisms, all(body.level for body in bodies), any(body.meshed for body in bodies))


def _meshed(triangles: Array, detail: Detail) -> Body:
    if not len(triangles):
        return Body()
    if detail == "hull":
        return Body((_hull(triangles.reshape(-1, 3)),), meshed=True)
    if detail == "sliced":
        return Body(tuple(slices(triangles)), meshed=True)
    prism, level = shadow(triangles)
    return Body((prism,), level, meshed=True)


def _extrusion(item: Any, matrix: Array, detail: Detail) -> Prism:
    matrix = matrix @ matrix_of(item.Position)
    rings = [_placed(ring, matrix) for ring in profile_rings(item.SweptArea)]
    direction = np.array(item.ExtrudedDirection.DirectionRatios, float)
    sweep = matrix[:3, :3] @ direction * item.Depth / math.hypot(*direction)
    corners = np.vstack([rings[0], rings[0] + sweep])
    if not np.all(np.abs(corners) < _FARTHEST_M):
        raise ValueError("a coordinate is not a number")
    heights = corners[:, 2]
    if np.ptp(rings[0][:, 2]) < _ALIGNED and np.hypot(*sweep[:2]) < _ALIGNED:
        plan = filled(rings[0][:, :2]).difference(united(filled(ring[:, :2]) for ring in rings[1:]))
        return Prism(plan, float(heights.min()), float(heights.max()))
    on_two_levels = np.all(np.minimum(heights - heights.min(), heights.max() - heights) < _ALIGNED)
    a_box = len(rings) == 1 and len(np.unique(rings[0].round(6), axis=0)) == 4 and on_two_levels
    if a_box or detail == "hull":
        return _hull(corners)
    raise NeedsMesh


def _clipped(prism: Prism, half_space: Any, matrix: Array) -> list[Prism]:
    """What a level or upright cutting plane, bounded in plan or not, leaves of a prism."""
    if not half_space.is_a("IfcHalfSpaceSolid") or not half_space.BaseSurface.is_a("IfcPlane"):
        raise NeedsMesh
    plane = matrix @ matrix_of(half_space.BaseSurface.Position)
    point = plane[:3, 3]
    # With the agreement flag set, the normal points away from what is removed.
    removed = plane[:3, 2] / np.linalg.norm(plane[:3, 2]) * (-1 if half_space.AgreementFlag else 1)
    region: BaseGeometry = prism.plan.envelope.buffer(1.0, join_style="mitre")
    if half_space.is_a("IfcPolygonalBoundedHalfSpace"):
        boundary = _placed(
            curve_points(half_space.PolygonalBoundary), matrix @ matrix_of(half_space.Position)
        )
        if np.ptp(boundary[:, 2]) > _ALIGNED:
            raise NeedsMesh
        region = filled(boundary[:, :2])
    if abs(removed[2]) < _ALIGNED:
        reach = prism.plan.hausdorff_distance(shapely.Point(point[:2])) + 1
        beyond = shapely.LineString([point[:2], point[:2] + reach * removed[:2]]).buffer(
            reach, cap_style="flat"
        )
        return _with_plan(prism, prism.plan.difference(region.intersection(beyond)))
    if np.hypot(*removed[:2]) > _ALIGNED:
        raise NeedsMesh
    cut_m = float(np.clip(point[2], prism.bottom_m, prism.top_m))
    lower, upper = replace(prism, top_m=cut_m), replace(prism, bottom_m=cut_m)
    whole, notched = (lower, upper) if removed[2] > 0 else (upper, lower)
    kept = [whole, *_with_plan(notched, prism.plan.difference(region))]
    return [part for part in kept if part.top_m - part.bottom_m > _ALIGNED]


def _with_plan(prism: Prism, plan: BaseGeometry) -> list[Prism]:
    polygons = polygons_of(plan)
    return [replace(prism, plan=united(polygons))] if polygons else []


def _hull(points: Array) -> Prism:
    plan = shapely.MultiPoint(points[:, :2]).convex_hull
    return Prism(plan, float(points[:, 2].min()), float(points[:, 2].max()))


def _placed(points: Array, matrix: Array) -> Array:
    """Two- or three-dimensional points through a 4 x 4 matrix."""
    return points @ matrix[:3, : points.shape[-1]].T + matrix[:3, 3]
