"""`opora suggest` on lines. Every proposal is given back to the check."""

import json
import math
from pathlib import Path

import pytest

from opora.plugin import OporaError, check
from opora.plugin._suggest.command import suggest
from opora.samples.line_model import Railway
from tests.line_plans import S_CURVE, add_mast, checks_named, line_drawing, values
from tests.support import ROOT, box, real_file, saved

SAMPLE = (ROOT / "samples" / "line.opora.toml").read_text(encoding="utf-8")
# Only the line's own tables, which come first.
PROJECT = SAMPLE[: SAMPLE.index("[line.corrosion]")]


@pytest.fixture
def suggested(tmp_path, capsys):
    def run(layout, more="", project=PROJECT, seconds=60):
        layout = layout if isinstance(layout, Path) else saved(layout, tmp_path)
        (tmp_path / "given.opora.toml").write_text(project + more, encoding="utf-8")
        status = suggest(
            layout, tmp_path / "given.opora.toml", tmp_path / "out", seconds, "en", as_json=True
        )
        answer = json.loads(capsys.readouterr().out)
        checked = [check(one["layout"], one["project"]) for one in answer["suggestions"]]
        assert status == (0 if checked else 1)
        assert all(results.status != "fail" for results in checked)
        return answer, checked

    return run


def actions(suggestion):
    return [change["action"] for change in suggestion["changes"]]


def test_a_bare_straight_gets_the_fewest_masts_and_its_anchors(suggested):
    _, (results,) = suggested(line_drawing([(2000, 0)]))

    longest_m = values(results, "span", "max_length_m")[0]
    assert len(values(results, "span", "length_m")) == math.ceil(2000 / math.floor(longest_m))
    assert results.status == "pass"
    assert len(checks_named(results, "anchor_section")) == 2


def test_fixed_masts_stay_and_forbidden_stretches_stay_empty(suggested):
    drawing = line_drawing(S_CURVE, [100, 400])
    drawing.modelspace().add_lwpolyline(
        box(20, -20, 75, 20), close=True, dxfattribs={"layer": "NO_MASTS"}
    )

    _, checked = suggested(drawing, "[[line.no_masts]]\nfrom_m = 500\nto_m = 545\n")

    chainages_m = values(checked[-1], "mast", "chainage_m")
    assert {0, 100, 400, 760} <= {round(c, 2) for c in chainages_m}
    assert not [c for c in chainages_m if 20 < c < 75 or 500 < c < 545]


def test_one_move_mends_one_long_span_and_adding_is_offered_too(suggested):
    answer, _ = suggested(line_drawing(masts=[0, 60, 110, 190, 240, 300]))

    moving, adding = answer["suggestions"]
    assert (actions(moving), actions(adding)) == (["move"], ["add"])
    assert abs(moving["changes"][0]["position_m"][0] - 150) == pytest.approx(27)


def test_a_mast_is_added_where_no_move_is_enough_and_takes_a_stagger_that_fits(suggested):
    masts = [(s, -3.3, {"STAGGER": 300 * (-1) ** n}) for n, s in enumerate((0, 66, 166, 232))]

    answer, _ = suggested(line_drawing([(232, 0)], masts))

    assert [actions(one) for one in answer["suggestions"]] == [["add"]]


def test_a_mast_leaves_a_forbidden_stretch(suggested):
    answer, _ = suggested(
        line_drawing([(150, 0)], [0, 50, 100, 150]), "[[line.no_masts]]\nfrom_m = 45\nto_m = 60\n"
    )

    assert actions(answer["suggestions"][0]) == ["move"]


def test_a_failing_section_is_anchored_anew(suggested):
    masts = [(40 * n, -3.3, {"ANCHOR": "anchor"} if n in (0, 30) else {}) for n in range(31)]

    answer, (results,) = suggested(line_drawing([(1200, 450)], masts))

    assert set(actions(answer["suggestions"][0])) == {"resize"}
    assert {one.status for one in checks_named(results, "anchor_section")} == {"pass"}


def test_a_long_span_between_crossings_gets_another(suggested):
    drawing = line_drawing([(100, 0)])
    for x in (0, 100):
        drawing.modelspace().add_line((x, -3.3), (x, 3.3), {"layer": "MASTS"})
        for y in (-3.3, 3.3):
            add_mast(drawing, (x, y))

    _, (results,) = suggested(drawing)

    assert values(results, "span", "length_m") == pytest.approx([50, 50])
    assert len(values(results, "mast", "side")) == 6


def test_a_long_span_on_an_inner_track_gets_a_crossing_too(suggested):
    drawing = line_drawing([(100, 0)], [(0, -8), (0, 8), 100])
    space = drawing.modelspace()
    space.add_line((0, -8), (0, 8), {"layer": "MASTS"})
    for y in (-5, 5):
        space.add_line((-10, y), (92, y), {"layer": "TRACK"})

    _, (results,) = suggested(drawing)

    assert values(results, "span", "length_m") == pytest.approx([50] * 4)


def test_a_forbidden_stretch_longer_than_any_span_is_named_as_the_limit(suggested):
    answer, checked = suggested(line_drawing(), "[[line.no_masts]]\nfrom_m = 100\nto_m = 200\n")

    assert not checked
    assert "no room for masts" in answer["limits"][0]
    assert answer["nearest"]["changes"]


def test_out_of_time_it_still_gives_a_line_that_passes(suggested):
    answer, checked = suggested(line_drawing(S_CURVE), seconds=0)

    assert answer["timed_out"]
    assert checked[0].status == "pass"


def test_a_model_with_several_alignments_needs_a_choice_and_keeps_its_chainage(suggested, tmp_path):
    railway = Railway("test")
    railway.alignment("Main line", [((0.0, 0.0), 0.0, 200.0, 0, 900)], 12_000)
    railway.alignment("Road", [((0.0, 50.0), 1.0, 300.0, 0, 0)])
    railway.model.write(str(tmp_path / "line.ifc"))

    with pytest.raises(OporaError, match=r"Main line, Road.*line\.use_tracks"):
        suggested(tmp_path / "line.ifc")
    chosen = PROJECT.replace("[line]\n", '[line]\nuse_tracks = ["Main line"]\n')
    _, (results,) = suggested(tmp_path / "line.ifc", project=chosen)

    chainages_m = values(results, "mast", "chainage_m")
    assert (chainages_m[0], chainages_m[-1]) == pytest.approx((12_000, 12_200), abs=0.01)


def test_a_real_alignment_gets_its_masts(suggested):
    _, (results,) = suggested(real_file("ifc/alignment-7km.ifc"))

    assert sum(values(results, "span", "length_m")) == pytest.approx(7254.985, abs=0.01)
    assert {one.status for one in checks_named(results, "anchor_section")} == {"pass"}
    assert 7255 / 70 < len(values(results, "span", "length_m")) < 7255 / 58
