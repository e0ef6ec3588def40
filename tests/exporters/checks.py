"""What must hold of every drawing and model that Opora writes."""

from collections import Counter

import ezdxf
import ifcopenshell
import ifcopenshell.validate
import shapely
from ezdxf import bbox

from opora.exporters.formats import render
from opora.plugin._outputs import write_all
from opora.plugin._run import run


def written(layout, tables, folder, lang="en"):
    """The results, and the paths of the overlay, the annotated drawing and the annotated model."""
    subject = run(layout, tables)
    return subject.results, *write_all(folder, render(subject, ("dxf", "ifc"), lang))


def marks_of(drawing):
    return [entity for entity in drawing.modelspace() if entity.dxf.layer.startswith("OPORA-")]


def texts_of(path):
    return [mark.dxf.text for mark in marks_of(ezdxf.readfile(path)) if mark.dxftype() == "TEXT"]


def assert_sound_drawing(path):
    """It passes the audit, its marks are plain, and none of its text lies on other text."""
    drawing = ezdxf.readfile(path)
    auditor = drawing.audit()
    assert (auditor.errors, auditor.fixes) == ([], [])
    marks = marks_of(drawing)
    assert {mark.dxftype() for mark in marks} <= {
        "LWPOLYLINE",
        "POLYLINE",
        "CIRCLE",
        "TEXT",
        "HATCH",
        "SOLID",
    }

    texts = list(drawing.modelspace().query("TEXT MTEXT"))
    extents = [bbox.extents([text], fast=True) for text in texts]
    boxes = [shapely.box(*e.extmin.vec2, *e.extmax.vec2) if e.has_data else None for e in extents]
    own = {mark.dxf.handle for mark in marks}
    touching = shapely.STRtree(boxes).query(boxes, "intersects").T
    assert not [
        (texts[i].dxf.text, texts[j].dxf.text)
        for i, j in touching
        if i != j and texts[i].dxf.handle in own
    ]


def validation_faults(path):
    logger = ifcopenshell.validate.json_logger()
    ifcopenshell.validate.validate(ifcopenshell.open(path), logger)
    return Counter(fault["message"] for fault in logger.statements)


def assert_only_sets_were_added(source, annotated):
    before, after = ifcopenshell.open(source), ifcopenshell.open(annotated)
    assert all(str(after.by_id(entity.id())) == str(entity) for entity in before)
    known = {entity.id() for entity in before}
    added = {entity.is_a() for entity in after if entity.id() not in known}
    assert added == {"IfcPropertySet", "IfcPropertySingleValue", "IfcRelDefinesByProperties"}
    assert not validation_faults(annotated) - validation_faults(source)
