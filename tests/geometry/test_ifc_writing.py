"""Results written back into models that are awkward to add to."""

import ifcopenshell
import pytest
from ifcopenshell import guid
from ifcopenshell.util.element import get_pset, get_psets

from opora.exporters.formats import render
from opora.plugin._run import run
from tests.support import project

from .models import Model


def annotated(path, tables=None):
    (content,) = render(run(path, tables or project()), ["ifc"], "ru").values()
    return content


def opened(content):
    return ifcopenshell.file.from_string(content.decode("ascii"))


def test_shared_sets_and_properties_are_left_alone_on_every_run(tmp_path):
    model = Model(storeys=1)
    (walls,), file = model.block(), model.file
    status = file.createIfcPropertySingleValue("Status", None, file.createIfcLabel("old"))
    for name in ("Pset_WallCommon", "Opora_Results"):  # as a program that merges equal ones saves
        shared = file.createIfcPropertySet(guid.new(), None, name, None, [status])
        file.createIfcRelDefinesByProperties(guid.new(), None, None, None, walls, shared)

    after = opened(annotated(model.saved(tmp_path)))

    sets = [get_psets(after.by_guid(wall.GlobalId)) for wall in walls]
    assert {own["Pset_WallCommon"]["Status"] for own in sets} == {"old"}
    assert {own["Opora_Results"]["Status"] for own in sets} == {"not_checked"}
    assert len({own["Opora_Results"]["id"] for own in sets}) == len(walls)


def test_ifc2x3_without_an_owner_gets_one(tmp_path):
    model = Model("IFC2X3", storeys=1)
    model.block()
    for history in model.file.by_type("IfcOwnerHistory"):
        model.file.remove(history)

    after = opened(annotated(model.saved(tmp_path)))

    (history,) = {pset.OwnerHistory for pset in after.by_type("IfcPropertySet")}
    assert None not in (history.OwningUser, history.OwningApplication)


def test_cyrillic_values_and_paths_are_written_as_escapes(tmp_path):
    model = Model(storeys=1)
    ((wall, *_),) = model.block()
    path = model.saved(tmp_path).rename(tmp_path / "Үй №1.ifc")
    reason = "Қосымша 'А' \\ лист 12"

    after = opened(annotated(path, project(waive={"diaphragms.section_strength": reason})))

    assert get_pset(after.by_guid(wall.GlobalId), "Opora_Results", "Waived").endswith(reason)


@pytest.mark.parametrize("ending", [b"\n", b"\r\n"])
def test_a_relabelled_model_keeps_its_label_and_what_was_not_understood(tmp_path, ending):
    model = Model(storeys=1)
    model.block()
    path = model.saved(tmp_path)
    foreign = b"#90000=IFCALIGNMENT2DHORIZONTAL(0.,$); /* it's; #1=X */\nENDSEC;\nEND-ISO"
    source = path.read_bytes().replace(b"\r", b"").replace(b"('IFC4')", b"('IFC4X1')")
    source = source.replace(b"ENDSEC;\nEND-ISO", foreign).replace(b"\n", ending)
    path.write_bytes(source)

    first = annotated(path)
    path.write_bytes(first)
    second = annotated(path)

    assert b"IFCALIGNMENT2DHORIZONTAL" in source
    for content in (first, second):
        assert content.startswith(source[: source.rindex(b"ENDSEC")])
        assert content.count(b"#90000=") == 1
        assert content.count(b"'Opora_Results'") == 6  # the building, the slab and four walls
