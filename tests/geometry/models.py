"""Small IFC models made through ifcopenshell's own API, apart from Opora's writer."""

import numpy as np
from ifcopenshell import guid
from ifcopenshell.api import (
    aggregate,
    context,
    feature,
    material,
    owner,
    project,
    pset,
    root,
    unit,
)

from opora.geometry.options import ReadOptions
from opora.geometry.reading import read_layout
from tests.support import FOUR_WALLS, box


class Model:
    """Storeys of 3.3 m. Sizes are given in metres whatever the file's unit."""

    def __init__(self, schema="IFC4", storeys=4, prefix="MILLI", world=None):
        self.file = project.create_file(version=schema)
        self.scale = 1000.0 if prefix else 1.0
        self.world = np.eye(4) if world is None else world
        if schema == "IFC2X3":
            person, firm = owner.add_person(self.file), owner.add_organisation(self.file)
            owner.add_person_and_organisation(self.file, person=person, organisation=firm)
            owner.add_application(self.file)
        whole = root.create_entity(self.file, "IfcProject", name="Project")
        self._owner = whole.OwnerHistory
        kinds = (("LENGTHUNIT", prefix), ("AREAUNIT", None), ("FORCEUNIT", None))
        unit.assign_unit(self.file, [unit.add_si_unit(self.file, *kind) for kind in kinds])
        model = context.add_context(self.file, "Model")
        self.body = context.add_context(self.file, "Model", "Body", "MODEL_VIEW", parent=model)
        self.building = root.create_entity(self.file, "IfcBuilding")
        aggregate.assign_object(self.file, [self.building], whole)
        self.levels = [3.3 * n for n in range(storeys)]
        for number, level in enumerate(self.levels, 1):
            self.level(f"Этаж {number}", level)

    def level(self, name, elevation):
        storey = self._product("IfcBuildingStorey", name, (0, 0, elevation))
        aggregate.assign_object(self.file, [storey], self.building)

    def box(self, ifc_class, corners, bottom, top, name=""):
        """An upright extrusion of the rectangle with these corners."""
        (left, front), _, (right, back), _ = corners
        product = self._product(ifc_class, name, ((left + right) / 2, (front + back) / 2, bottom))
        self.shape(product, self.extrusion(right - left, back - front, top - bottom), "SweptSolid")
        return product

    def extrusion(self, x, y, depth, position=None):
        origin = self.file.createIfcAxis2Placement2D(self.point(0, 0))
        profile = self.file.createIfcRectangleProfileDef(
            "AREA", None, origin, x * self.scale, y * self.scale
        )
        up = self.file.createIfcDirection((0.0, 0.0, 1.0))
        return self.file.createIfcExtrudedAreaSolid(
            profile, position or self.axes(0, 0, 0), up, depth * self.scale
        )

    def shape(self, product, item, kind):
        body = self.file.createIfcShapeRepresentation(self.body, "Body", kind, [item])
        product.Representation = self.file.createIfcProductDefinitionShape(None, None, [body])

    def point(self, *xyz):
        return self.file.createIfcCartesianPoint([float(c * self.scale) for c in xyz])

    def axes(self, x, y, z, up=(0, 0, 1), along=(1, 0, 0)):
        directions = (self.file.createIfcDirection([float(c) for c in d]) for d in (up, along))
        return self.file.createIfcAxis2Placement3D(self.point(x, y, z), *directions)

    def opening(self, host, corners, bottom, top):
        feature.add_feature(self.file, self.box("IfcOpeningElement", corners, bottom, top), host)

    def flag(self, wall, bearing):
        common = pset.add_pset(self.file, wall, "Pset_WallCommon")
        pset.edit_pset(self.file, common, properties={"LoadBearing": bearing})

    def layers(self, wall, **thicknesses):
        layers = material.add_material_set(self.file, set_type="IfcMaterialLayerSet")
        for name, thickness in thicknesses.items():
            layer = material.add_layer(self.file, layers, material.add_material(self.file, name))
            layer.LayerThickness = thickness * self.scale
        material.assign_material(self.file, [wall], "IfcMaterialLayerSet", layers)

    def block(self, walls=FOUR_WALLS):
        """The 36 x 18 m block; gives its walls by storey."""
        for z in self.levels:
            self.box("IfcSlab", [(0, 0), None, (36, 18), None], z + 3.1, z + 3.3)
        return [[self.box("IfcWall", wall, z, z + 3.1) for wall in walls] for z in self.levels]

    def saved(self, folder):
        self.file.write(folder / "model.ifc")
        return folder / "model.ifc"

    def faces(self, product, points, faces):
        """A faceted body, from points in the product's own axes and faces that index them."""
        corners = [self.point(*point) for point in points]
        loops = (self.file.createIfcPolyLoop([corners[n] for n in face]) for face in faces)
        bounds = (self.file.createIfcFaceOuterBound(loop, True) for loop in loops)
        shell = self.file.createIfcClosedShell([self.file.createIfcFace([b]) for b in bounds])
        self.shape(product, self.file.createIfcFacetedBrep(shell), "Brep")

    def post(self, ifc_class, x, y, bottom, top, name="", side=0.4):
        half = side / 2
        return self.box(ifc_class, box(x - half, y - half, x + half, y + half), bottom, top, name)

    def made_of(self, name, *products):
        stuff = self.file.createIfcMaterial(name)
        self.file.createIfcRelAssociatesMaterial(
            guid.new(), self._owner, None, None, products, stuff
        )

    def read(self, folder, **options):
        return read_layout(self.saved(folder), ReadOptions(**options))[0]

    def _product(self, ifc_class, name, at):
        origin = self.world[:3, :3] @ at + self.world[:3, 3]
        axes = self.axes(*origin.tolist(), self.world[:3, 2], self.world[:3, 0])
        placement = self.file.createIfcLocalPlacement(None, axes)
        product = self.file.create_entity(ifc_class, guid.new(), self._owner, name)
        product.ObjectPlacement = placement
        if ifc_class == "IfcBuildingStorey":
            product.CompositionType = "ELEMENT"
        return product


def ids_of(layout, kind):
    return {i for member in layout.of_kind(kind) if member.bearing for i in member.source_ids}


def said(layout, key):
    """The finding with this label, or None."""
    return next((found for found in layout.findings if found.message.key == key), None)


def doubted(layout):
    return {doubt.message.key: doubt.declines for doubt in layout.doubts}
