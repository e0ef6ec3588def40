"""The sample `industrial`, from its drawing and from its model."""

import ezdxf
import ifcopenshell
import pytest
from ifcopenshell.util.element import get_psets
from typer.testing import CliRunner

from opora.plugin import check
from opora.plugin._cli import app
from tests.clauses import reaching
from tests.support import elements

from .plans import example


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("industrial")
    done = CliRunner().invoke(app, ["demo", "industrial", "--out", str(folder)])
    assert done.exit_code == 0, done.output
    return folder


def test_the_drawing_and_the_model_agree(folder):
    drawn, modelled = (check(folder / f"industrial.{suffix}") for suffix in ("dxf", "ifc"))

    assert (drawn.status, modelled.status) == ("pass", "pass")
    for kind, name in (("girder", "q_equivalent_kPa"), ("bracing_panel", "drift_mm")):
        first, second = (
            {
                tuple(round(c, 2) for c in e.position_m): e.quantities[name]
                for e in elements(results, kind)
                if "1" in e.storeys
            }
            for results in (drawn, modelled)
        )
        assert len(first) >= 5
        assert second == pytest.approx(first, rel=0.01)
    sources = [panel.quantities["stiffness_source"] for panel in elements(drawn, "bracing_panel")]
    assert sources == ["typed", "typed", "computed", "computed", "typed"]


def test_the_model_written_from_the_drawing_keeps_the_panels_types(folder):
    written = folder / "industrial-opora" / "industrial.annotated.ifc"

    panels = elements(check(written, folder / "industrial.opora.toml"), "bracing_panel")

    assert [p.quantities["panel_type"] for p in panels] == ["SV1", "SV1", "SV2", "SV2", "SV1"]


def test_the_outputs_have_the_map_the_isolines_and_the_property_sets(folder):
    written = folder / "industrial-opora"
    marks = ezdxf.readfile(written / "industrial.overlay.dxf").modelspace()
    model = ifcopenshell.open(written / "industrial.annotated.ifc")

    assert len(marks.query("HATCH")) >= 27
    assert len(marks.query("LWPOLYLINE[layer ? '.*ISOLINES.*']")) >= 8
    brace = get_psets(model.by_type("IfcMember")[0])["Opora_Results"]
    assert (brace["Status"], brace["Element"]) == ("pass", "BP1")
    assert get_psets(model.by_type("IfcBeam")[0])["Opora_Results"]["QEquivalent"] > 1900
    assert len(model.by_type("IfcBuildingElementProxy")) == 3 * 8


def test_a_check_reaches_every_function_that_is_said_to_be_implemented(folder, tmp_path):
    plan, tables = example(1)
    tables["bracing"]["types"]["pentagonal"]["max_front_m"] = 18
    with reaching("series-1.020.md"):
        check(folder / "industrial.dxf")
        plan.check(tmp_path, tables | {"equipment": {"live_capacity_kPa": 5, "floors": 1}})
