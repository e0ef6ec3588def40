"""An IFC 4.3 railway as an alignment program exports it."""

import math
import uuid
from collections.abc import Mapping, Sequence
from typing import Any

import ifcopenshell
import ifcopenshell.guid

from ..common.types import Point

# Start, heading, length, and the radius at both ends: positive to the left, and 0 on a straight.
Segment = tuple[Point, float, float, float, float]


class Railway:
    """Lengths are given in metres, and written in the model's unit."""

    def __init__(self, name: str, prefix: str | None = None) -> None:
        self.model = model = ifcopenshell.file(schema="IFC4X3_ADD2")
        model.header.file_name.time_stamp = "2024-01-01T00:00:00"
        self._scale, self._count = 1000.0 if prefix else 1.0, 0
        units = [
            model.createIfcSIUnit(None, "LENGTHUNIT", prefix, "METRE"),
            model.createIfcSIUnit(None, "PLANEANGLEUNIT", None, "RADIAN"),
        ]
        self._origin = model.createIfcAxis2Placement3D(self._point(0, 0, 0))
        self._context = model.createIfcGeometricRepresentationContext(
            None, "Model", 3, 1e-5, self._origin
        )
        self._project = self.rooted(
            "IfcProject",
            Name=name,
            UnitsInContext=model.createIfcUnitAssignment(units),
            RepresentationContexts=[self._context],
        )
        self._world = model.createIfcLocalPlacement(None, self._origin)
        self._railway = self.rooted("IfcRailway", Name=name, ObjectPlacement=self._world)
        self.rooted(
            "IfcRelAggregates", RelatingObject=self._project, RelatedObjects=[self._railway]
        )
        ring = model.createIfcCircleHollowProfileDef(
            "AREA", None, None, 0.18 * self._scale, 0.06 * self._scale
        )
        up = model.createIfcDirection((0.0, 0.0, 1.0))
        self._pole = model.createIfcExtrudedAreaSolid(ring, self._origin, up, 9.6 * self._scale)

    def rooted(self, ifc_class: str, **attributes: Any) -> Any:
        self._count += 1
        seed = uuid.uuid5(uuid.NAMESPACE_OID, f"railway {self._count}")
        return self.model.create_entity(
            ifc_class, ifcopenshell.guid.compress(seed.hex), **attributes
        )

    def alignment(self, name: str, segments: Sequence[Segment], start_chainage_m: float = 0) -> Any:
        """Its last segment has no length, as the standard asks."""
        curves = [self._curve_segment(segment, "CONTSAMEGRADIENT") for segment in segments]
        end, heading_rad = _end_of(segments[-1])
        closing: Segment = end, heading_rad, 0.0, 0.0, 0.0
        curve = self.model.createIfcCompositeCurve(
            [*curves, self._curve_segment(closing, "DISCONTINUOUS")], False
        )
        alignment = self.rooted(
            "IfcAlignment",
            Name=name,
            ObjectPlacement=self._world,
            Representation=self._shape("Axis", "Curve2D", curve),
        )
        layout = self.rooted("IfcAlignmentHorizontal")
        designs = [self._design(segment) for segment in (*segments, closing)]
        parts = [self.rooted("IfcAlignmentSegment", DesignParameters=design) for design in designs]
        self.rooted("IfcRelNests", RelatingObject=layout, RelatedObjects=parts)
        self.rooted("IfcRelNests", RelatingObject=alignment, RelatedObjects=[layout])
        self.rooted("IfcRelAggregates", RelatingObject=self._project, RelatedObjects=[alignment])
        self.station(alignment, 0.0, start_chainage_m)
        return alignment

    def station(self, alignment: Any, along_m: float, chainage_m: float) -> None:
        placement = self._linear(alignment, along_m, 0.0, None)
        referent = self.rooted("IfcReferent", ObjectPlacement=placement, PredefinedType="STATION")
        value = self.model.createIfcLengthMeasure(chainage_m * self._scale)
        self._describe(referent, "Pset_Stationing", {"Station": value})
        self.rooted("IfcRelNests", RelatingObject=alignment, RelatedObjects=[referent])

    def mast(
        self,
        name: str,
        alignment: Any,
        along_m: float,
        left_m: float,
        stored_m: Point | None = None,
        properties: Mapping[str, str] | None = None,
        ifc_class: str = "IfcMember",
    ) -> Any:
        mast = self.rooted(
            ifc_class,
            Name=name,
            ObjectPlacement=self._linear(alignment, along_m, left_m, stored_m),
            Representation=self._shape("Body", "SweptSolid", self._pole),
        )
        self.rooted(
            "IfcRelContainedInSpatialStructure",
            RelatingStructure=self._railway,
            RelatedElements=[mast],
        )
        if properties:
            values = {key: self.model.createIfcLabel(text) for key, text in properties.items()}
            self._describe(mast, "Contact line", values)
        return mast

    def _describe(self, product: Any, name: str, values: Mapping[str, Any]) -> None:
        singles = [
            self.model.createIfcPropertySingleValue(key, None, v) for key, v in values.items()
        ]
        pset = self.rooted("IfcPropertySet", Name=name, HasProperties=singles)
        self.rooted(
            "IfcRelDefinesByProperties", RelatedObjects=[product], RelatingPropertyDefinition=pset
        )

    def _linear(self, alignment: Any, along_m: float, left_m: float, stored_m: Point | None) -> Any:
        model, curve = self.model, alignment.Representation.Representations[0].Items[0]
        distance = model.createIfcLengthMeasure(along_m * self._scale)
        point = model.createIfcPointByDistanceExpression(
            distance, left_m * self._scale, None, None, curve
        )
        stored = stored_m and model.createIfcAxis2Placement3D(self._point(*stored_m, 0))
        return model.createIfcLinearPlacement(
            self._world, model.createIfcAxis2PlacementLinear(point), stored
        )

    def _design(self, segment: Segment) -> Any:
        start_m, heading_rad, length_m, first_m, last_m = segment
        kind = "CLOTHOID" if first_m != last_m else "CIRCULARARC" if first_m else "LINE"
        first, last, length = (
            float(size_m * self._scale) for size_m in (first_m, last_m, length_m)
        )
        return self.model.createIfcAlignmentHorizontalSegment(
            None, None, self._point(*start_m), heading_rad, first, last, length, None, kind
        )

    def _curve_segment(self, segment: Segment, transition: str) -> Any:
        model, (start_m, heading_rad, length_m, first_m, last_m) = self.model, segment
        here, offset_m = model.createIfcAxis2Placement2D(self._point(0, 0)), 0.0
        if first_m != last_m:
            first, last = (radius_m and 1 / radius_m for radius_m in (first_m, last_m))
            rate = (last - first) / length_m
            parent = model.createIfcClothoid(
                here, math.copysign(abs(rate) ** -0.5, rate) * self._scale
            )
            offset_m = first / rate
        elif first_m:
            parent = model.createIfcCircle(here, abs(first_m) * self._scale)
            length_m = math.copysign(length_m, first_m)
        else:
            along_x = model.createIfcVector(model.createIfcDirection((1.0, 0.0)), 1.0)
            parent = model.createIfcLine(self._point(0, 0), along_x)
        direction = model.createIfcDirection((math.cos(heading_rad), math.sin(heading_rad)))
        placement = model.createIfcAxis2Placement2D(self._point(*start_m), direction)
        trims = (
            model.createIfcLengthMeasure(size_m * self._scale) for size_m in (offset_m, length_m)
        )
        return model.createIfcCurveSegment(transition, placement, *trims, parent)

    def _point(self, *coordinates_m: float) -> Any:
        return self.model.createIfcCartesianPoint([float(c * self._scale) for c in coordinates_m])

    def _shape(self, identifier: str, kind: str, item: Any) -> Any:
        shape = self.model.createIfcShapeRepresentation(self._context, identifier, kind, [item])
        return self.model.createIfcProductDefinitionShape(None, None, [shape])


def _end_of(segment: Segment) -> tuple[Point, float]:
    (x, y), heading_rad, length_m, first_m, last_m = segment
    first, last = (radius_m and 1 / radius_m for radius_m in (first_m, last_m))
    steps = 200
    for n in range(steps):
        turn_rad = (first + (last - first) * (n + 0.5) / steps) * length_m / steps
        x += length_m / steps * math.cos(heading_rad + turn_rad / 2)
        y += length_m / steps * math.sin(heading_rad + turn_rad / 2)
        heading_rad += turn_rad
    return (x, y), heading_rad
