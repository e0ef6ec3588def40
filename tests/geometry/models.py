"""Small IFC models made through ifcopenshell's own API, apart from Opora's writer."""

import numpy as np
from ifcopenshell.api import (
    aggregate,
    context,
    feature,
    geometry,
    material,
    owner,
    project,
    pset,
    root,
    unit,
)

from tests.support import FOUR_WALLS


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
        return self.file.createIfcCartesianPoint([c * self.scale for c in xyz])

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

    def _product(self, ifc_class, name, at):
        product = root.create_entity(self.file, ifc_class, name=name)
        matrix = np.eye(4)
        matrix[:3, 3] = at
        geometry.edit_object_placement(self.file, product, self.world @ matrix)
        return product
