"""Verdicts on a document's objects: properties in the group "Opora", and colours."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from .handover import results_folder, results_of, started_check

COLOURS = {"pass": (0.2, 0.62, 0.3), "fail": (0.85, 0.12, 0.12), "not_checked": (0.95, 0.6, 0.1)}
_GROUP = "Opora"
_OWN_COLOUR = "OporaOwnColour"
_TYPES = {str: "App::PropertyString", float: "App::PropertyFloat", tuple: "App::PropertyColor"}
_READ_ONLY, _HIDDEN = 1, 2


def check(document: Any) -> dict[str, Any]:
    """For macros and for FreeCAD without a window: check, mark, and give `results.json`."""
    clear(document)
    results = results_of(started_check(document))
    mark(document)
    return results


def mark(document: Any) -> None:
    """Copy the property sets of the annotated model, so that FreeCAD shows what the IFC says."""
    import ifcopenshell
    from ifcopenshell.util.element import get_psets

    stem = Path(document.FileName).stem
    model = ifcopenshell.open(str(results_folder(document) / f"{stem}.annotated.ifc"))
    objects = by_global_id(document)
    for product in model.by_type("IfcProduct"):
        found = get_psets(product).get("Opora_Results")
        if found and (thing := objects.get(product.GlobalId)):
            for name, value in found.items():
                if isinstance(value, (str, float)):
                    _set(thing, f"Opora{name}", value, _READ_ONLY)
            view, checked = thing.ViewObject, found.get("GoverningCheck")
            if checked and product.is_a("IfcElement") and hasattr(view, "ShapeColor"):
                _set(thing, _OWN_COLOUR, tuple(view.ShapeColor), _HIDDEN)
                view.ShapeColor = COLOURS[found["Status"]]


def clear(document: Any) -> None:
    """Give back each object's own colour, and take Opora's properties off it."""
    for thing in document.Objects:
        if hasattr(thing, _OWN_COLOUR) and thing.ViewObject:
            thing.ViewObject.ShapeColor = getattr(thing, _OWN_COLOUR)
        for name in thing.PropertiesList:
            if thing.getGroupOfProperty(name) == _GROUP:
                thing.removeProperty(name)


def by_global_id(document: Any) -> dict[str, Any]:
    found = {
        getattr(thing, "IfcData", {}).get("IfcUID") or getattr(thing, "GlobalId", ""): thing
        for thing in document.Objects
    }
    return {global_id: thing for global_id, thing in found.items() if global_id}


def _set(thing: Any, name: str, value: object, mode: int) -> None:
    """A mark is no change of shape, so it leaves nothing to be recomputed."""
    was_touched = "Touched" in thing.State
    thing.addProperty(_TYPES[type(value)], name, _GROUP)
    setattr(thing, name, value)
    thing.setEditorMode(name, mode)
    if not was_touched:
        thing.purgeTouched()
