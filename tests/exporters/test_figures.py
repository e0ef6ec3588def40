"""Fills, schedules and large plans on the drawing, and charts in the report."""

import io
import json
import math
from dataclasses import replace
from xml.etree import ElementTree

import ezdxf
import pytest
import shapely

from opora.calc.figures import Chart, Curve
from opora.common.errors import OutputError
from opora.exporters.formats import render
from opora.exporters.report.charts import chart_picture
from opora.exporters.voice import Voice
from opora.geometry.model import Original
from opora.plugin._outputs import write_all
from tests.support import FOUR_WALLS, new_plan

from .checks import assert_sound_drawing, texts_of
from .made_up import piles, said

SVG = "{http://www.w3.org/2000/svg}"


def drawings(subject, folder, lang="en"):
    return write_all(folder, render(subject, ["dxf"], lang))


def over(subject, drawing):
    """The same results, as if they came from this drawing once it was saved."""
    stream = io.StringIO()
    drawing.write(stream)
    return replace(subject, original=Original("dxf", ezdxf.read(io.StringIO(stream.getvalue()))))


@pytest.mark.parametrize(("version", "kind"), [("R12", "SOLID"), ("R2010", "HATCH")])
def test_a_fill_covers_its_outline_and_lies_under_the_source(awkward, tmp_path, version, kind):
    source = new_plan(version, 0, WALLS=FOUR_WALLS)
    subject = piles(["P1", "P2"])
    (plan,) = subject.results.plans
    plans = (replace(plan, marks=(*plan.marks, *awkward.results.plans[0].marks[-2:])),)

    path = drawings(
        over(replace(subject, results=replace(subject.results, plans=plans)), source), tmp_path
    )[1]

    assert_sound_drawing(path)
    drawing = ezdxf.readfile(path)
    fills = drawing.modelspace().query("SOLID HATCH")
    outlines = (f.vertices() if kind == "SOLID" else f.paths[0].vertices for f in fills)
    assert sum(shapely.Polygon(list(o)).area for o in outlines) == pytest.approx(8 * 2 + 2 * 4)
    assert (drawing.acad_release, drawing.modelspace()[0].dxftype()) == (version, kind)


def test_the_drawing_has_the_schedule_the_remedy_and_only_letters_that_cad_fonts_have(
    awkward, tmp_path
):
    overlay, _ = drawings(
        replace(awkward, style=replace(awkward.style, units="tf")), tmp_path, "ru"
    )

    assert_sound_drawing(overlay)
    texts = texts_of(overlay)
    assert {"gamma <= 2 m2", "Продольная сила,", "тс", "=1+1", "#panic()", "{/P}", "Ұ-5"} <= set(
        texts
    )
    assert any("Горизонтальный шов: " in text for text in texts)


def test_a_change_of_version_is_said_on_the_drawing(tmp_path):
    subject = over(piles(["P1", "P2"]), new_plan("R2000", WALLS=FOUR_WALLS))

    texts = texts_of(drawings(subject, tmp_path, "ru")[1])

    assert "Исходный файл имеет формат DXF R2000; эта копия сохранена в формате R2007." in texts


def test_every_style_layer_and_line_type_in_use_is_defined(awkward, tmp_path):
    drawing = ezdxf.readfile(drawings(over(awkward, new_plan("R12", 0)), tmp_path)[1])

    marks = drawing.modelspace()
    assert all(
        drawing.layers.get(mark.dxf.layer).dxf.linetype in drawing.linetypes for mark in marks
    )
    assert all(text.dxf.style in drawing.styles for text in marks.query("TEXT"))


def test_a_drawing_that_could_not_be_read_back_is_refused():
    subject = over(piles(["P1", "P2"]), new_plan(WALLS=FOUR_WALLS))
    subject.original.document.header["$PROJECTNAME"] = "two\nlines"

    with pytest.raises(OutputError, match="AUDIT"):
        render(subject, ["dxf"], "en")


def test_crowded_tags_shrink_until_all_have_room(tmp_path):
    names = [f"P{n}" for n in range(1, 401)]

    overlay, _ = drawings(piles(names, across=100, pitch_m=1.5), tmp_path)

    assert {text.split("  ")[0] for text in texts_of(overlay) if "  " in text} >= set(names)


def test_a_long_plan_opens_on_its_table_at_its_start(tmp_path):
    subject = piles([f"M{n}" for n in range(1, 61)], pitch_m=60.0)

    drawing = ezdxf.readfile(drawings(subject, tmp_path)[0])

    (headline,) = (t for t in drawing.modelspace().query("TEXT") if "FAIL." in t.dxf.text)
    (view,) = drawing.viewports.get("*Active")
    assert headline.dxf.insert.x < 0
    assert headline.dxf.insert.magnitude < 150
    assert view.dxf.center.magnitude < 150
    assert view.dxf.height < 150


def test_json_has_the_schedules_the_charts_and_the_advice(awkward):
    found = json.loads(render(awkward, ["json"], "en")["results.json"])

    (chart,), (schedule,) = found["charts"], found["schedules"]
    assert (chart["y_down"], chart["bands"][1]["to_y"], chart["curves"][2]["style"]) == (
        True,
        12,
        "points",
    )
    assert schedule["rows"][1] == ["=1+1", 9.80665, None]
    assert [bool(check["advice"]) for check in found["checks"]] == [True] + [False] * 5


def outline_on(chart):
    """The corners of the chart's last curve on its picture."""
    picture = ElementTree.fromstring(chart_picture(chart, Voice()).svg())
    data = picture.findall(f"{SVG}g/{SVG}path")[-1].get("d")
    return [tuple(map(float, pair.split(","))) for pair in data.strip("MZ").split()]


def test_a_shape_keeps_its_proportions_and_depth_runs_down():
    triangle = Curve(said("A"), ((0.0, 0.0), (4.0, 0.0), (0.0, 1.0)), "outline")
    chart = Chart(said("T"), "P1", "x_m", "depth_m", (triangle,), y_down=True, to_scale=True)

    corner, across, down = outline_on(chart)

    assert (across[0] - corner[0]) / (down[1] - corner[1]) == pytest.approx(4, rel=0.01)


@pytest.mark.parametrize(
    "points", [(), ((0.0, 0.0),), ((5.0, 1e-30), (5.0, 0.0), (math.nan, math.inf))]
)
def test_a_chart_with_next_to_nothing_is_still_drawn(points):
    chart = Chart(said("T"), "P1", "x_m", "y_m", (Curve(said("A"), points),), to_scale=True)

    svg = chart_picture(chart, Voice()).svg()

    assert "X, m" in svg
    assert "nan" not in svg
