"""A new IFC4 model of a layout that came from a plan or a project file."""

import math
from typing import Any

import ifcopenshell
import numpy as np
import shapely

from ..geometry.model import Layout, Member, Prism, Storey
from ..geometry.shapes import points_of
from .ifc_builder import Builder
from .subject import Subject
from .voice import printable

# A plan shows none of these. They only give the elements a body, and no check reads them.
_SLAB_DEPTH_M, _GIRDER_DEPTH_M, _FOOTING_DEPTH_M, _LINE_WIDTH_M = 0.2, 0.45, 0.6, 0.15
_CLASSES = {
    "wall": "IfcWall",
    "column": "IfcColumn",
    "girder": "IfcBeam",
    "slab": "IfcSlab",
    "footing": "IfcFooting",
    "pile": "IfcPile",
}
_UNITS = (
    ("LENGTHUNIT", None, "METRE"),
    ("AREAUNIT", None, "SQUARE_METRE"),
    ("PLANEANGLEUNIT", None, "RADIAN"),
    ("FORCEUNIT", "KILO", "NEWTON"),
)


def model_of(subject: Subject) -> tuple[Any, dict[Member | str, list[Any]]]:
    """The model, and its products by member (one per storey) or else by element id."""
    layout = subject.layout
    builder, storeys = _spatial_structure(layout, printable(subject.stem))
    names = {member: name for name, member in reversed(list(subject.member_of.items()))}
    products: dict[Member | str, list[Any]] = {}
    contents: list[list[Any]] = [[] for _ in storeys]
    bearing: dict[bool, list[Any]] = {}
    for index, member in enumerate(layout.members):
        if not member.bearing and member.kind != "wall":
            continue
        name = names.get(member, "") + (" vent block" if member.vent_block else "")
        for number in member.storeys or (0,):
            key, storey = (index, number), layout.storeys[number]
            product = builder.product(_CLASSES[member.kind], key, name, _body(member, storey))
            if member.kind == "slab":
                product.PredefinedType = "FLOOR"
            _cut_openings(builder, key, product, member, storey)
            products.setdefault(member, []).append(product)
            contents[number].append(product)
            if member.kind == "wall":
                bearing.setdefault(member.bearing, []).append(product)
    for flag, walls in bearing.items():
        builder.describe(walls, "Pset_WallCommon", {"LoadBearing": flag}, key=flag)
    for index, body in enumerate(subject.products):
        product = builder.in_world(body, index)
        products.setdefault(body.element, []).append(product)
        contents[body.storey].append(product)
    contents[0] += _grid(builder, layout)
    for number, (storey, elements) in enumerate(zip(storeys, contents, strict=True)):
        if elements:
            builder.rooted(
                "IfcRelContainedInSpatialStructure",
                number,
                RelatedElements=elements,
                RelatingStructure=storey,
            )
    return builder.model, products


def _spatial_structure(layout: Layout, name: str) -> tuple[Builder, list[Any]]:
    model = ifcopenshell.file(schema="IFC4")
    origin = model.createIfcAxis2Placement3D(model.createIfcCartesianPoint((0.0, 0.0, 0.0)))
    context = model.createIfcGeometricRepresentationContext(None, "Model", 3, 1e-5, origin)
    body = model.create_entity(
        "IfcGeometricRepresentationSubContext",
        ContextIdentifier="Body",
        ContextType="Model",
        ParentContext=context,
        TargetView="MODEL_VIEW",
    )
    angle = layout.frame.angle_rad
    axes = model.createIfcAxis2Placement3D(
        model.createIfcCartesianPoint((*layout.frame.origin_m, 0.0)),
        model.createIfcDirection((0.0, 0.0, 1.0)),
        model.createIfcDirection((math.cos(angle), math.sin(angle), 0.0)),
    )
    world = model.createIfcLocalPlacement(None, origin)
    builder = Builder(model, name, body, origin, model.createIfcLocalPlacement(world, axes))
    units = model.createIfcUnitAssignment([model.createIfcSIUnit(None, *unit) for unit in _UNITS])
    project = builder.rooted(
        "IfcProject", 0, Name=name, RepresentationContexts=[context], UnitsInContext=units
    )
    site = builder.rooted("IfcSite", 0, Name=name, ObjectPlacement=world)
    building = builder.rooted("IfcBuilding", 0, Name=name, ObjectPlacement=builder.placement)
    storeys = [
        builder.rooted(
            "IfcBuildingStorey",
            n,
            Name=s.name,
            ObjectPlacement=builder.placed(s.elevation_m),
            Elevation=s.elevation_m,
        )
        for n, s in enumerate(layout.storeys or (Storey("1", 0.0, 0.0),))
    ]
    for key, (whole, parts) in enumerate(
        ((project, [site]), (site, [building]), (building, storeys))
    ):
        builder.rooted("IfcRelAggregates", key, RelatingObject=whole, RelatedObjects=parts)
    return builder, storeys


def _body(member: Member, storey: Storey) -> Prism:
    plan = member.plan
    if not plan.area:
        plan = plan.buffer(_LINE_WIDTH_M / 2, cap_style="flat" if plan.length else "square")
    if member.kind == "footing":
        return Prism(plan, storey.elevation_m - _FOOTING_DEPTH_M, storey.elevation_m)
    depth_m = {"slab": _SLAB_DEPTH_M, "girder": _GIRDER_DEPTH_M}.get(member.kind, storey.height_m)
    return Prism(plan, storey.top_m - depth_m, storey.top_m)


def _cut_openings(builder: Builder, key: object, wall: Any, member: Member, storey: Storey) -> None:
    for number, void in enumerate(member.voids):
        if storey.elevation_m <= (void.bottom_m + void.top_m) / 2 < storey.top_m and void.plan.area:
            opening = builder.product("IfcOpeningElement", (key, number), "", void)
            builder.rooted(
                "IfcRelVoidsElement",
                (key, number),
                RelatingBuildingElement=wall,
                RelatedOpeningElement=opening,
            )


def _grid(builder: Builder, layout: Layout) -> list[Any]:
    """A grid needs axes both ways."""
    upright = [
        bool(np.less(*np.ptp(shapely.get_coordinates(axis.line), axis=0))) for axis in layout.axes
    ]
    if len(set(upright)) < 2:
        return []
    families: dict[bool, list[Any]] = {True: [], False: []}
    for axis, family in zip(layout.axes, upright, strict=True):
        curve = builder.polyline(points_of(axis.line), closed=False)
        families[family].append(builder.model.createIfcGridAxis(printable(axis.name), curve, True))
    return [
        builder.rooted(
            "IfcGrid",
            0,
            ObjectPlacement=builder.placed(),
            UAxes=families[True],
            VAxes=families[False],
        )
    ]
