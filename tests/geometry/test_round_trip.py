"""A drawing, and the model that Opora writes from it, get the same verdict."""

import ezdxf
import pytest

from opora.exporters.formats import render
from opora.plugin import check
from opora.plugin._run import run
from tests.support import FLOOR, FOUR_WALLS, box, check_of, elements, figures, finding, project

PROJECT = project(building={"storey_heights_m": [3.3] * 3})


def both(folder, **outlines):
    drawing = ezdxf.new(units=6)
    for layer, rings in outlines.items():
        for ring in rings:
            drawing.modelspace().add_lwpolyline(ring, close=True, dxfattribs={"layer": layer})
    drawing.saveas(folder / "plan.dxf")
    subject = run(folder / "plan.dxf", PROJECT)
    (model,) = render(subject, ["ifc"], "en").values()
    (folder / "model.ifc").write_bytes(model)
    return subject.results, check(folder / "model.ifc", PROJECT)


def test_a_pylon_among_the_columns_stays_a_column_and_is_named(tmp_path):
    pylons = [box(x, 4, x + 1.5, 4.25) for x in (6, 24)]

    drawn, modelled = both(tmp_path, SLABS=[FLOOR], WALLS=FOUR_WALLS, COLUMNS=pylons)

    for results in (drawn, modelled):
        assert (len(elements(results, "column")), len(elements(results, "diaphragm"))) == (2, 4)
        assert finding(results, "model.pylons")
    assert figures(modelled)["top_drift_mm"] == pytest.approx(figures(drawn)["top_drift_mm"])


def test_walls_without_slabs_pass_once_the_storey_heights_are_typed(tmp_path):
    drawn, modelled = both(tmp_path, WALLS=FOUR_WALLS)

    assert check_of(drawn, "stability").status == check_of(modelled, "stability").status == "pass"
    assert check_of(check(tmp_path / "model.ifc", project()), "stability").status == "not_checked"
