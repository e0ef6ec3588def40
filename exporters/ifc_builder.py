"""The entities of a new IFC model: placements, solids, products and property sets."""

import hashlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import ifcopenshell
import ifcopenshell.guid
import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ..common.types import Array, Point
from ..geometry.model import Prism
from ..geometry.products import Bar, Product, Trace
from ..geometry.shapes import centre_of, polygons_of, rings_of
from .voice import printable

_VALUE_TYPES = {bool: "IfcBoolean", str: "IfcLabel", int: "IfcInteger"}


def global_id(*seed: object) -> str:
    """The same on every run, so that a viewer can follow an element between runs."""
    return str(ifcopenshell.guid.compress(hashlib.sha256(repr(seed).encode()).hexdigest()[:32]))


@dataclass(frozen=True)
class Builder:
    model: Any
    seed: str
    context: Any
    origin: Any
    placement: Any  # of the building's own axes in the world

    def rooted(self, ifc_class: str, key: object, **attributes: Any) -> Any:
        return self.model.create_entity(
            ifc_class, GlobalId=global_id(self.seed, ifc_class, key), **attributes
        )

    def placed(self, elevation_m: float = 0.0) -> Any:
        point = self.model.createIfcCartesianPoint((0.0, 0.0, elevation_m))
        return self.model.createIfcLocalPlacement(
            self.placement, self.model.createIfcAxis2Placement3D(point)
        )

    def polyline(self, points: Sequence[Point], *, closed: bool) -> Any:
        corners = [self.model.createIfcCartesianPoint(point) for point in points]
        return self.model.createIfcPolyline(corners + corners[:closed])

    def product(self, ifc_class: str, key: object, name: str, prism: Prism) -> Any:
        solids = [
            self._extrusion(polygon, prism.top_m - prism.bottom_m, self.origin)
            for polygon in polygons_of(prism.plan)
        ]
        body = self.model.createIfcShapeRepresentation(self.context, "Body", "SweptSolid", solids)
        shape = self.model.createIfcProductDefinitionShape(None, None, [body])
        return self.rooted(
            ifc_class,
            key,
            Name=name,
            ObjectPlacement=self.placed(prism.bottom_m),
            Representation=shape,
        )

    def in_world(self, product: Product, key: object) -> Any:
        """Its placement is at its first point, so that its own coordinates stay small."""
        base = np.array(_first_point(product.solids[0]))
        items = [item for solid in product.solids for item in self._items(solid, base)]
        kind = (
            ("Axis", "Curve3D") if isinstance(product.solids[0], Trace) else ("Body", "SweptSolid")
        )
        body = self.model.createIfcShapeRepresentation(self.context, *kind, items)
        instance = self.rooted(
            product.ifc_class,
            ("product", key),
            Name=printable(product.element),
            ObjectType=printable(product.type_name) if product.type_name else None,
            ObjectPlacement=self.model.createIfcLocalPlacement(None, self._position(base)),
            Representation=self.model.createIfcProductDefinitionShape(None, None, [body]),
        )
        for name, values in product.properties.items():
            self.describe([instance], name, values, key=(key, name))
        return instance

    def describe(
        self, instances: list[Any], name: str, values: Mapping[str, float | str | bool], key: object
    ) -> None:
        properties = [
            self.model.createIfcPropertySingleValue(
                label,
                None,
                self.model.create_entity(_VALUE_TYPES.get(type(value), "IfcReal"), value),
            )
            for label, value in values.items()
        ]
        pset = self.rooted("IfcPropertySet", key, Name=name, HasProperties=properties)
        self.rooted(
            "IfcRelDefinesByProperties",
            key,
            RelatedObjects=instances,
            RelatingPropertyDefinition=pset,
        )

    def _items(self, solid: Prism | Bar | Trace, base: Array) -> list[Any]:
        if isinstance(solid, Trace):
            points = [(np.array((*p, solid.elevation_m)) - base).tolist() for p in solid.points_m]
            if any(solid.bulges):
                return [self._with_arcs(points, solid.bulges)]
            return [self.polyline(points, closed=False)]
        if isinstance(solid, Bar):
            along = np.subtract(solid.end_m, solid.start_m)
            length_m = float(np.linalg.norm(along))
            centre = self.model.createIfcAxis2Placement2D(
                self.model.createIfcCartesianPoint((0.0, 0.0))
            )
            profile = self.model.createIfcCircleProfileDef(
                "AREA", None, centre, solid.diameter_m / 2
            )
            position = self._position(solid.start_m - base, along / length_m)
            up = self.model.createIfcDirection((0.0, 0.0, 1.0))
            return [self.model.createIfcExtrudedAreaSolid(profile, position, up, length_m)]
        position = self._position(np.array((0.0, 0.0, solid.bottom_m - base[2])))
        return [
            self._extrusion(polygon, solid.top_m - solid.bottom_m, position)
            for polygon in polygons_of(shapely.transform(solid.plan, lambda xy: xy - base[:2]))
        ]

    def _with_arcs(self, corners: Sequence[list[float]], bulges: Sequence[float]) -> Any:
        points, segments = [corners[0]], []
        for (x, y, z), end, bulge in zip(corners, corners[1:], bulges, strict=False):
            first, half_x, half_y = len(points), (end[0] - x) / 2, (end[1] - y) / 2
            if bulge:
                points.append([x + half_x + bulge * half_y, y + half_y - bulge * half_x, z])
            points.append(end)
            kind = "IfcArcIndex" if bulge else "IfcLineIndex"
            segments.append(self.model.create_entity(kind, tuple(range(first, len(points) + 1))))
        listed = self.model.createIfcCartesianPointList3D(points)
        return self.model.createIfcIndexedPolyCurve(listed, segments, False)

    def _position(self, at: Array, axis: Array | None = None) -> Any:
        directions = []
        if axis is not None:
            across = np.cross(axis, np.eye(3)[np.abs(axis).argmin()])
            directions = [self.model.createIfcDirection(d.tolist()) for d in (axis, across)]
        point = self.model.createIfcCartesianPoint(at.tolist())
        return self.model.createIfcAxis2Placement3D(point, *directions)

    def _extrusion(self, polygon: BaseGeometry, depth_m: float, position: Any) -> Any:
        outer, *holes = (self.polyline(ring, closed=True) for ring in rings_of(polygon))
        if holes:
            profile = self.model.createIfcArbitraryProfileDefWithVoids("AREA", None, outer, holes)
        else:
            profile = self.model.createIfcArbitraryClosedProfileDef("AREA", None, outer)
        up = self.model.createIfcDirection((0.0, 0.0, 1.0))
        return self.model.createIfcExtrudedAreaSolid(profile, position, up, depth_m)


def _first_point(solid: Prism | Bar | Trace) -> tuple[float, float, float]:
    if isinstance(solid, Bar):
        return solid.start_m
    if isinstance(solid, Trace):
        return *solid.points_m[0], solid.elevation_m
    return *centre_of(solid.plan), solid.bottom_m
