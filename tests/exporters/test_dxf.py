from collections import Counter

import ezdxf
import pytest
from ezdxf import bbox

from opora.common.errors import OutputError
from opora.exporters import dxf_drawing
from opora.exporters.wording import utilisation_text
from tests.geometry.models import Model
from tests.support import FLOOR, FOR_STRENGTH, FOUR_WALLS, box, new_plan, project, saved

from .checks import assert_sound_drawing, marks_of, texts_of, written


@pytest.mark.parametrize("lang", ["en", "ru"])
@pytest.mark.parametrize("source", ["building.dxf", "building.ifc"])
def test_the_sample_s_drawings_are_sound(demo_folder, tmp_path, source, lang):
    _, overlay, annotated, _ = written(demo_folder / source, None, tmp_path, lang)

    assert_sound_drawing(overlay)
    assert_sound_drawing(annotated)


def test_the_overlay_shows_everything_and_only_marks(demo_folder, demo_results):
    path = demo_folder / "building-opora" / "building.overlay.dxf"
    drawing, texts = ezdxf.readfile(path), texts_of(path)

    assert len(marks_of(drawing)) == len(drawing.modelspace())
    tag = f"D1  {utilisation_text(demo_results.verdict('D1').governing.utilisation, 'en')}  OK"
    assert {tag, "36 m2", "L=6 m", "Bending centre", "Centre of weight", "Stability"} <= set(texts)
    (cross,) = [c for c in drawing.modelspace().query("CIRCLE") if c.dxf.center.x < 17_000]
    centre_m = demo_results.element("B1").quantities["bending_centre_m"]
    assert tuple(cross.dxf.center.vec2) == pytest.approx([1000 * c for c in centre_m])


def test_tags_take_the_colour_of_their_verdict(tmp_path):
    bare = {"load_area_m2": 1, "reinforcement": {"walls": {"diameter_mm": 6, "spacing_mm": 400}}}
    tables = project(FOR_STRENGTH, diaphragms={"D1": bare})
    plan = saved(new_plan(WALLS=FOUR_WALLS, SLABS=[FLOOR]), tmp_path)

    drawing = ezdxf.readfile(written(plan, tables, tmp_path)[1])

    tags = {
        t.dxf.text[:2]: t.dxf.layer
        for t in drawing.modelspace().query("TEXT")
        if t.dxf.text[2:4] == "  "
    }
    assert (tags["D1"], tags["D4"]) == ("OPORA-FAIL", "OPORA-PASS")
    assert drawing.layers.get("OPORA-FAIL").color == ezdxf.colors.RED


def test_checking_an_annotated_drawing_replaces_its_marks(tmp_path):
    plan = saved(new_plan(WALLS=FOUR_WALLS, SLABS=[FLOOR]), tmp_path)
    source = plan.read_bytes()
    first = written(plan, project(), tmp_path / "first")[2]

    second = written(first, project(), tmp_path / "second")[2]

    def census(path):
        return Counter((e.dxftype(), e.dxf.layer) for e in ezdxf.readfile(path).modelspace())

    assert census(second) == census(first)
    assert not census(plan) - census(second)
    assert plan.read_bytes() == source


@pytest.mark.parametrize("version", ["R12", "R2000", "R2018"])
def test_an_old_format_is_kept_unless_its_code_page_lacks_the_letters(tmp_path, version):
    plan = saved(
        new_plan(version, 0 if version == "R12" else 6, WALLS=FOUR_WALLS, SLABS=[FLOOR]), tmp_path
    )

    english, russian = (written(plan, project(), tmp_path / lang, lang)[2] for lang in ("en", "ru"))

    assert ezdxf.readfile(english).acad_release == version
    assert "Центр изгиба" in texts_of(russian)
    assert_sound_drawing(english)
    assert_sound_drawing(russian)


def test_marks_land_on_a_shifted_drawing_at_its_own_scale(tmp_path):
    walls = [[(20 * x + 5e6, 20 * y - 3e6) for x, y in wall] for wall in FOUR_WALLS]
    plan = saved(new_plan(units=0, WALLS=walls), tmp_path)

    overlay = ezdxf.readfile(written(plan, project(layout={"unit_m": 0.05}), tmp_path)[1])

    outlines = bbox.extents(
        p for p in overlay.modelspace().query('LWPOLYLINE[layer=="OPORA-NOT-CHECKED"]') if p.closed
    )
    assert (*outlines.extmin.vec2, *outlines.extmax.vec2) == pytest.approx(
        (5e6 - 2, -3e6 - 2, 5e6 + 722, -3e6 + 362), abs=0.01
    )
    assert all(
        720 / 200 < text.dxf.height < 720 / 50 for text in overlay.modelspace().query("TEXT")
    )


def test_a_model_gets_a_plan_for_each_run_of_equal_storeys(tmp_path):
    model = Model()
    model.file.remove(model.block([*FOUR_WALLS, box(9, 6, 9.2, 12)])[3][4])

    _, overlay, annotated, _ = written(model.saved(tmp_path), project(), tmp_path)

    assert [t for t in texts_of(annotated) if t.startswith("Storey") and ":" in t] == [
        "Storeys: Этаж 1 to Этаж 3",
        "Storey: Этаж 4",
    ]
    assert "Storey: Этаж 4" not in texts_of(overlay)


def test_a_user_s_text_stays_text(tmp_path):
    plan = saved(new_plan(WALLS=FOUR_WALLS, SLABS=[FLOOR]), tmp_path)
    tables = project(waive={"diaphragms.section_strength": "%%u{\\P}\n  0\nEOF %<\\AcVar>%"})

    overlay = written(plan, tables, tmp_path)[1]

    assert_sound_drawing(overlay)
    assert not [text for text in texts_of(overlay) if "%%" in text or "\\" in text or "%<" in text]


def test_a_failure_never_reads_as_one():
    assert [utilisation_text(u, "en") for u in (0.3, 1.0, 1.0001)] == ["0.30", "1.00", "1.01"]


def test_a_drawing_that_no_program_could_read_again_is_not_written():
    drawing = new_plan(WALLS=FOUR_WALLS)
    drawing.modelspace()[0].set_xdata("ACAD", [(1000, "two\nlines")])

    with pytest.raises(OutputError, match="AUDIT"):
        dxf_drawing.saved(drawing, "plan.dxf")
