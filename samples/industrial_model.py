"""The workshop as a modelling program exports it: in millimetres, an element to each storey."""

import hashlib
import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import product
from typing import Any

import ifcopenshell
import ifcopenshell.guid

from ..common.types import Point
from .industrial import (
    COLUMN,
    FLOOR,
    FOOTINGS,
    GIRDERS,
    MACHINES,
    OPENINGS,
    PANELS,
    PARTITION,
    XS,
    YS,
    box,
)

_STOREYS, _STOREY, _SLAB, _GIRDER_DEPTH, _FOOTING_DEPTH = 4, 4800.0, 220.0, 450.0, 1500.0
Point3 = tuple[float, float, float]


@dataclass
class _Model:
    file: Any = field(default_factory=lambda: ifcopenshell.file(schema="IFC4"))
    context: Any = None
    count: int = 0

    def rooted(self, ifc_class: str, **attributes: Any) -> Any:
        self.count += 1
        digest = hashlib.sha256(f"workshop {self.count}".encode()).hexdigest()[:32]
        guid = ifcopenshell.guid.compress(digest)
        return self.file.create_entity(ifc_class, GlobalId=guid, **attributes)

    def position(self, at: Point3, *directions: Point3) -> Any:
        point = self.file.createIfcCartesianPoint([float(c) for c in at])
        axes = (self.file.createIfcDirection([float(c) for c in d]) for d in directions)
        return self.file.createIfcAxis2Placement3D(point, *axes)

    def element(
        self, ifc_class: str, name: str, outline: Sequence[Point], position: Any, depth: float
    ) -> Any:
        corners = [self.file.createIfcCartesianPoint((float(x), float(y))) for x, y in outline]
        curve = self.file.createIfcPolyline([*corners, corners[0]])
        profile = self.file.createIfcArbitraryClosedProfileDef("AREA", None, curve)
        up = self.file.createIfcDirection((0.0, 0.0, 1.0))
        solid = self.file.createIfcExtrudedAreaSolid(profile, self.position((0, 0, 0)), up, depth)
        body = self.file.createIfcShapeRepresentation(self.context, "Body", "SweptSolid", [solid])
        return self.rooted(
            ifc_class,
            Name=name,
            ObjectPlacement=self.file.createIfcLocalPlacement(None, position),
            Representation=self.file.createIfcProductDefinitionShape(None, None, [body]),
        )

    def upright(
        self, ifc_class: str, name: str, outline: Sequence[Point], bottom: float, height: float
    ) -> Any:
        return self.element(ifc_class, name, outline, self.position((0, 0, bottom)), height)

    def define(self, element: Any, definition: Any) -> None:
        self.rooted(
            "IfcRelDefinesByProperties",
            RelatedObjects=[element],
            RelatingPropertyDefinition=definition,
        )


def workshop() -> Any:
    model = _Model()
    file = model.file
    model.context = file.createIfcGeometricRepresentationContext(
        None, "Model", 3, 1e-2, model.position((0, 0, 0))
    )
    units = (("LENGTHUNIT", "MILLI", "METRE"), ("MASSUNIT", "KILO", "GRAM"))
    assignment = file.createIfcUnitAssignment([file.createIfcSIUnit(None, *unit) for unit in units])
    project = model.rooted(
        "IfcProject",
        Name="Workshop",
        RepresentationContexts=[model.context],
        UnitsInContext=assignment,
    )
    site, building = (
        model.rooted("IfcSite", Name="Site"),
        model.rooted("IfcBuilding", Name="Workshop"),
    )
    storeys = []
    for n in range(_STOREYS):
        level = n * _STOREY
        placement = file.createIfcLocalPlacement(None, model.position((0, 0, level)))
        storeys.append(
            model.rooted(
                "IfcBuildingStorey", Name=str(n + 1), ObjectPlacement=placement, Elevation=level
            )
        )
        elements = _frame(model, level) + (_equipment(model, level) if n else _footings(model))
        model.rooted(
            "IfcRelContainedInSpatialStructure",
            RelatedElements=elements,
            RelatingStructure=storeys[-1],
        )
    for whole, parts in ((project, [site]), (site, [building]), (building, storeys)):
        model.rooted("IfcRelAggregates", RelatingObject=whole, RelatedObjects=parts)
    return file


def _frame(model: _Model, level: float) -> list[Any]:
    half, soffit = COLUMN / 2, level + _STOREY - _SLAB
    elements = [
        model.upright(
            "IfcColumn", "Column", box(x - half, y - half, x + half, y + half), level, _STOREY
        )
        for x, y in product(XS, YS)
    ]
    for (x, start), (_, end) in GIRDERS:
        outline = box(x - 150, start + half + 20, x + 150, end - half - 20)
        elements.append(
            model.upright("IfcBeam", "Girder", outline, soffit - _GIRDER_DEPTH, _GIRDER_DEPTH)
        )
    slab = model.upright("IfcSlab", "Floor", FLOOR, soffit, _SLAB)
    for outline in OPENINGS:
        opening = model.upright("IfcOpeningElement", "Opening", outline, soffit, _SLAB)
        model.rooted(
            "IfcRelVoidsElement", RelatingBuildingElement=slab, RelatedOpeningElement=opening
        )
    for name, first, second in PANELS:
        for (x, y), (other_x, other_y) in ((first, second), (second, first)):
            dx, dy, dz = (other_x - x) / 2, (other_y - y) / 2, soffit - level
            position = model.position((x, y, level), (dx, dy, dz), (-dy, dx, 0))
            section, length = box(-70, -70, 70, 70), math.hypot(dx, dy, dz)
            elements.append(model.element("IfcMember", name, section, position, length))
            elements[-1].PredefinedType = "BRACE"
    return [*elements, slab]


def _footings(model: _Model) -> list[Any]:
    return [
        model.upright("IfcFooting", "Footing", outline, -_FOOTING_DEPTH, _FOOTING_DEPTH)
        for outline in FOOTINGS
    ]


def _equipment(model: _Model, level: float) -> list[Any]:
    """A machine's mass is a quantity; any other load is a property, typed as text."""
    ((x, start), (_, end)), load = PARTITION
    rows = [(m.name, m.outline, m.mass_kg, m.text, 2000.0) for m in MACHINES]
    rows.append(("SCREEN", box(x - 40, start, x + 40, end), None, load, 3000.0))
    elements = []
    for name, outline, mass_kg, text, height in rows:
        elements.append(model.upright("IfcBuildingElementProxy", name, outline, level, height))
        if mass_kg is None:
            value = model.file.createIfcPropertySingleValue(
                "Load", None, model.file.createIfcLabel(text)
            )
            definition = model.rooted("IfcPropertySet", Name="Technology", HasProperties=[value])
        else:
            weight = model.file.createIfcQuantityWeight("GrossWeight", None, None, float(mass_kg))
            definition = model.rooted("IfcElementQuantity", Name="Technology", Quantities=[weight])
        model.define(elements[-1], definition)
    return elements
