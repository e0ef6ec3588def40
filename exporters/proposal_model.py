"""A proposal as a model: the source without some elements, and with new ones on every storey."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
import shapely
from ifcopenshell.api.root import remove_product

from ..geometry.model import Layout, Prism, Storey
from ..geometry.products import Bar, Product
from ..geometry.sketches import Sketch
from .ifc_builder import Builder
from .ifc_properties import owner_history
from .proposal_drawing import Edits

_BRACE_M, _FOOTING_DEPTH_M = 0.1, 0.6  # only to give them a body


def changed_model(model: Any, layout: Layout, edits: Edits) -> bytes:
    """Changes `model`."""
    for global_id in edits.erased:
        remove_product(model, model.by_guid(global_id))
    history, known = owner_history(model), {root.id() for root in model.by_type("IfcRoot")}
    contexts = model.by_type("IfcGeometricRepresentationContext")
    context = max(contexts, key=lambda c: (c.ContextIdentifier == "Body", c.ContextType == "Model"))
    builder = Builder(model, f"proposal {len(known)}", context, None, None)
    levels = {level.Name: level for level in model.by_type("IfcBuildingStorey")}
    for number, storey in enumerate(s for s in layout.storeys if not s.attic):
        products = [
            builder.in_world(product, (number, key, part))
            for key, sketch in enumerate(edits.sketches)
            for part, product in enumerate(
                _products(sketch, storey, layout.unit_m, lowest=not number)
            )
        ]
        if products and storey.name in levels:
            builder.rooted(
                "IfcRelContainedInSpatialStructure",
                number,
                RelatedElements=products,
                RelatingStructure=levels[storey.name],
            )
    for root in model.by_type("IfcRoot"):
        if root.id() not in known:
            root.OwnerHistory = history
    return bytes(model.to_string().encode("utf-8"))


def _products(sketch: Sketch, storey: Storey, unit_m: float, *, lowest: bool) -> Iterator[Product]:
    """In the file's own unit of length."""
    points = np.array(sketch.points) / unit_m
    bottom, top = storey.elevation_m / unit_m, storey.top_m / unit_m
    if sketch.role == "walls":
        body = Prism(shapely.Polygon(points), bottom, top)
        bearing = {"Pset_WallCommon": {"LoadBearing": True}}
        yield Product("Proposed concrete wall", "IfcWall", (body,), properties=bearing)
    elif sketch.role == "footings" and lowest:
        body = Prism(shapely.Polygon(points), bottom - _FOOTING_DEPTH_M / unit_m, bottom)
        yield Product("Proposed footing", "IfcFooting", (body,))
    elif sketch.role == "bracing" and sketch.kind == "open":
        (x1, y1), (x2, y2) = points.tolist()
        bar = Bar((x1, y1, bottom), (x2, y2, top), _BRACE_M / unit_m)
        for diagonal in (bar, replace(bar, start_m=(x2, y2, bottom), end_m=(x1, y1, top))):
            yield Product(sketch.text or "Proposed brace", "IfcMember", (diagonal,))
