"""The recipe through the real IfcPatch, and the IDS file through the real IfcTester."""

import logging

import ifcopenshell
import pytest
from ifcopenshell.util.element import get_pset

from opora.plugin import as_dict, check
from tests.geometry.models import Model
from tests.plugin.commands import WAIVER, invoke
from tests.support import MINIMAL_TOML, box, optional


@pytest.fixture
def patch(tmp_path, monkeypatch):
    ifcpatch = optional("ifcpatch")
    assert invoke("install", "ifcpatch", "--out", tmp_path / "recipes").exit_code == 0
    monkeypatch.setenv("IFCPATCH_RECIPE_DIR", str(tmp_path / "recipes"))

    def patched(model, project_text):
        (tmp_path / "проект.toml").write_text(project_text)
        arguments = [str(tmp_path / "проект.toml")]
        return ifcpatch.execute(
            {"file": model.file, "recipe": "OporaCheck", "arguments": arguments}
        )

    return patched


def test_the_recipe_annotates_a_model(patch, caplog):
    model = Model()
    walls = model.block()

    with caplog.at_level(logging.INFO):
        annotated = patch(model, MINIMAL_TOML + WAIVER)

    found = get_pset(annotated.by_guid(walls[0][0].GlobalId), "Opora_Results")
    assert (found["Status"], found["Diaphragm"]) == ("pass", "D1")
    assert "Opora: pass" in caplog.text
    assert get_pset(walls[0][0], "Opora_Results") is None


def test_the_recipe_stops_a_pipeline_on_refused_input(patch):
    model = Model()
    model.block()

    with pytest.raises(RuntimeError, match="wind_regoin is not a key"):
        patch(model, MINIMAL_TOML.replace("wind_region", "wind_regoin"))


def unmet(folder, path):
    ids = optional("ifctester.ids")
    invoke("install", "ids", "--out", folder)
    wanted = ids.open(str(folder / "opora.ids"), validate=True)
    wanted.validate(ifcopenshell.open(path))
    return {
        specification.name for specification in wanted.specifications if not specification.status
    }


def guesses(path):
    return {f["code"] for f in as_dict(check(path, {}))["findings"] if f["level"] == "warning"}


def test_a_model_that_meets_the_ids_needs_no_guess(tmp_path):
    model = Model()
    walls = [wall for storey in model.block() for wall in storey]
    partition = model.box("IfcWall", box(3, 3, 9, 3.2), 0, 3.1)
    path = model.saved(tmp_path)
    assert unmet(tmp_path, path) == {
        "Floors are slabs of a stated type",
        "Walls say whether they bear",
        "Walls and columns have a material",
    }
    assert "layout.walls_assumed" in guesses(path)

    for wall in (*walls, partition):
        model.flag(wall, wall is not partition)
        model.layers(wall, Concrete=0.2)
    for slab in model.file.by_type("IfcSlab"):
        slab.PredefinedType = "FLOOR"

    assert unmet(tmp_path, model.saved(tmp_path)) == set()
    assert guesses(path) == set()
