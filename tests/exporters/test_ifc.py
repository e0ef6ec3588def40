import ifcopenshell
import pytest
from ifcopenshell.util.element import get_pset

from tests.geometry.models import Model
from tests.support import FLOOR, FOUR_WALLS, figures, new_plan, project, saved

from .checks import assert_only_sets_were_added, validation_faults, written

WAIVED = project(waive={"diaphragms.section_strength": "Лист 12"})


@pytest.mark.parametrize("schema", ["IFC2X3", "IFC4", "IFC4X3"])
def test_a_model_keeps_everything_and_gains_typed_results_in_its_own_units(tmp_path, schema):
    model = Model(schema)
    wall = model.block()[0][0]
    source = model.saved(tmp_path)

    results, *_, path = written(source, WAIVED, tmp_path)

    assert_only_sets_were_added(source, path)
    annotated = ifcopenshell.open(path)
    of_wall = get_pset(annotated.by_guid(wall.GlobalId), "Opora_Results")
    assert (of_wall["Status"], of_wall["GoverningCheck"]) == ("pass", "diaphragms.storey_drift")
    assert of_wall["Utilisation"] == pytest.approx(max(c.utilisation or 0 for c in results.checks))
    assert of_wall["DiaphragmLength"] == pytest.approx(6000)  # millimetres
    assert of_wall["Waived"] == "diaphragms.section_strength: Лист 12"
    of_building = get_pset(annotated.by_type("IfcBuilding")[0], "Opora_Results", verbose=True)
    assert (of_building["Weight"]["value"], of_building["Weight"]["value_type"]) == (
        pytest.approx(4 * 648 * 11_000),
        "IfcForceMeasure",
    )
    assert of_building["TopDrift"]["value"] == pytest.approx(figures(results)["top_drift_mm"])


def test_checking_an_annotated_model_replaces_its_sets(tmp_path):
    model = Model("IFC2X3")
    wall = model.block()[0][0]
    first = written(model.saved(tmp_path), project(), tmp_path / "first")[-1]

    second = written(first, WAIVED, tmp_path / "second")[-1]
    third = written(second, project(), tmp_path / "third")[-1]

    assert len(list(ifcopenshell.open(third))) == len(list(ifcopenshell.open(first)))
    models = [ifcopenshell.open(path) for path in (first, second, third)]
    statuses = [get_pset(m.by_guid(wall.GlobalId), "Opora_Results", "Status") for m in models]
    assert statuses == ["not_checked", "pass", "not_checked"]
    assert not validation_faults(third) - validation_faults(first)


def test_the_model_made_from_a_plan_is_valid_and_complete(demo_folder):
    path = demo_folder / "building-opora" / "building.annotated.ifc"
    model = ifcopenshell.open(path)

    assert not validation_faults(path)
    counts = {
        name: len(model.by_type(name))
        for name in ("IfcBuildingStorey", "IfcColumn", "IfcOpeningElement", "IfcGrid")
    }
    assert counts == {
        "IfcBuildingStorey": 12,
        "IfcColumn": 12 * 37,
        "IfcOpeningElement": 12 * 2,
        "IfcGrid": 1,
    }
    assert {get_pset(wall, "Opora_Results", "Status") for wall in model.by_type("IfcWall")} == {
        "pass"
    }
    assert len({entity.GlobalId for entity in model.by_type("IfcRoot")}) == len(
        model.by_type("IfcRoot")
    )


def test_the_model_made_from_a_turned_plan_checks_the_same(tmp_path):
    def turned(corners):
        return [(0.8 * x - 0.6 * y + 900, 0.6 * x + 0.8 * y) for x, y in corners]

    plan = saved(new_plan(WALLS=map(turned, FOUR_WALLS), SLABS=[turned(FLOOR)]), tmp_path)
    from_plan, *_, model = written(plan, project(), tmp_path)

    from_model = written(model, project(), tmp_path)[0]

    for name in ("critical_weight_kN", "top_drift_mm", "bending_centre_m"):
        assert figures(from_model)[name] == pytest.approx(figures(from_plan)[name], rel=1e-5)
