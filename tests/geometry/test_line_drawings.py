"""Tracks and masts from a drawing. Expected values are those that the plans were drawn from."""

import math
import random
from itertools import pairwise

import pytest

from opora.plugin import OporaError
from tests.line_plans import (
    S_CURVE,
    add_mast,
    check_line,
    checks_named,
    line_drawing,
    line_project,
    point_at,
    track_rows,
    values,
)
from tests.support import FLOOR, FOUR_WALLS, elements, finding, new_plan

STATIONS = [10, 60, 110, 200, 250, 300, 400, 520, 570, 700]
RADII = [None, None, None, 600, 600, 600, None, 900, 900, None]
TRACK = {"layer": "TRACK"}
SURVEY = {"start": 7_412_300 + 5_671_850j, "heading": 2.2}


def _pieces(drawing, shuffled=False):
    """Lines and arcs. An arc always runs anticlockwise, so one of them is drawn backwards."""
    polyline = drawing.modelspace().add_lwpolyline(track_rows(S_CURVE, **SURVEY), "xyb")
    pieces = list(polyline.virtual_entities())
    drawing.modelspace().delete_entity(polyline)
    if shuffled:
        random.Random(1).shuffle(pieces)
    for piece in pieces:
        piece.dxf.layer = "Пути"
        drawing.modelspace().add_entity(piece)


def _dense(step_m, decimals, loose=False):
    def draw(drawing):
        stations_m = [n * step_m for n in range(int(760 / step_m) + 1)]
        points = [[round(c, decimals) for c in point_at(S_CURVE, s, **SURVEY)] for s in stations_m]
        for run in pairwise(points) if loose else [points]:
            drawing.modelspace().add_lwpolyline(run, dxfattribs=TRACK)

    return draw


def _bulged(drawing, copies=1):
    for _ in range(copies):
        drawing.modelspace().add_lwpolyline(track_rows(S_CURVE, **SURVEY), "xyb", dxfattribs=TRACK)


@pytest.mark.parametrize(
    "draw",
    [
        _bulged,
        lambda drawing: _bulged(drawing, copies=2),
        _pieces,
        lambda drawing: _pieces(drawing, shuffled=True),
        _dense(1, 3),
        _dense(10, 3, loose=True),
        _dense(20, 6),
    ],
    ids=["bulges", "twice", "arcs", "shuffled", "1 m chords", "loose chords", "20 m chords"],
)
def test_an_axis_reads_the_same_however_it_is_drawn(tmp_path, draw):
    drawing = line_drawing(S_CURVE, STATIONS, track=False, **SURVEY)
    draw(drawing)

    results = check_line(tmp_path, drawing)

    assert values(results, "track", "length_m") == pytest.approx([760], abs=0.02)
    assert values(results, "track", "radii_m")[0] == pytest.approx([600, 900], rel=0.01)
    assert values(results, "mast", "chainage_m") == pytest.approx(STATIONS, abs=0.02)
    assert values(results, "mast", "offset_m") == pytest.approx([3.3] * 10, abs=0.01)
    assert values(results, "mast", "radius_m") == [r and pytest.approx(r, rel=0.01) for r in RADII]
    assert set(values(results, "mast", "side")) == {"right"}
    spans_m = [b - a for a, b in pairwise(STATIONS)]
    assert values(results, "span", "length_m") == pytest.approx(spans_m, abs=0.02)


def test_points_circles_outlines_and_blocks_are_each_one_mast(tmp_path):
    drawing = line_drawing(masts=[0, (200, 3.1, {"Номер": "17а", "Тип": "3"})])
    space, look = drawing.modelspace(), {"layer": "MASTS"}
    space.add_circle((50, -3.3), 0.3, look)
    space.add_point((50, -3.3), look)
    space.add_text("№ 12", dxfattribs=look | {"insert": (51, -6)})
    corners = [(99.8, -3.5), (100.2, -3.5), (100.2, -3.1), (99.8, -3.1)]
    space.add_lwpolyline(corners, close=True, dxfattribs=look)
    with_arm = drawing.blocks.new("WITH ARM")
    with_arm.add_circle((0, 0), 0.3)
    with_arm.add_line((0, 0), (0, 3.3))
    space.add_blockref("WITH ARM", (150, -3.3), look)
    drawing.blocks.new("FAR FROM ITS BASE").add_circle((250, -3.3), 0.3)
    space.add_blockref("FAR FROM ITS BASE", (0, 0), look)

    results = check_line(tmp_path, drawing)

    assert values(results, "mast", "chainage_m") == pytest.approx(
        [0, 50, 100, 150, 200, 250], abs=1e-6
    )
    assert values(results, "mast", "offset_m") == pytest.approx(
        [3.3, 3.3, 3.3, 3.3, 3.1, 3.3], abs=1e-6
    )
    assert [mast.id for mast in elements(results, "mast")] == [
        "M1",
        "M12",
        "M2",
        "M3",
        "M17а",
        "M4",
    ]
    assert values(results, "mast", "side")[4] == "left"


def test_masts_a_few_metres_apart_are_a_pair(tmp_path):
    results = check_line(tmp_path, line_drawing(masts=[0, 49, 51, 100, (100, 3.3), 150]))

    assert values(results, "span", "length_m") == pytest.approx([50, 50, 50])
    assert len(elements(results, "mast")) == 6
    assert len(finding(results, "line.pairs")["source_ids"]) == 4


def _two_tracks(masts=()):
    drawing = line_drawing(masts=[0, 60, 120, *masts])
    drawing.modelspace().add_line((0, 4.1), (300, 4.1), {"layer": "Путь II"})
    for x in (10, 65):
        add_mast(drawing, (x, 7.4))
    return drawing


def test_each_mast_goes_to_its_nearest_track_unless_it_names_another(tmp_path):
    results = check_line(tmp_path, _two_tracks([(115, -3.3, {"TRACK": "II"})]))

    assert values(results, "track", "name") == ["1", "II"]
    assert values(results, "mast", "track") == ["1"] * 3 + ["II"] * 3
    assert values(results, "span", "length_m") == pytest.approx([60, 60, 55, 50])
    assert values(results, "mast", "offset_m")[-1] == pytest.approx(7.4)


def test_a_track_can_be_chosen_renumbered_and_turned_round(tmp_path):
    settings = {
        "use_tracks": ["II"],
        "tracks": {"II": {"reversed": True, "start_chainage_m": 1000}},
    }

    results = check_line(tmp_path, _two_tracks(), {"line": settings})

    assert values(results, "mast", "chainage_m") == pytest.approx([1235, 1290])
    assert values(results, "mast", "side") == ["right"] * 2
    with pytest.raises(OporaError, match=r'line\.use_tracks: there is no track "III".*1, II'):
        check_line(tmp_path, _two_tracks(), {"line": {"use_tracks": ["III"]}})


def test_a_line_between_two_masts_holds_every_track_under_it(tmp_path):
    drawing = _two_tracks([175])
    add_mast(drawing, (175, 7.4))
    drawing.modelspace().add_line((175, -3.3), (175, 7.4), {"layer": "MASTS"})
    drawing.modelspace().add_line((60, -3.3), (60, 0), {"layer": "MASTS"})

    results = check_line(tmp_path, drawing)

    assert values(results, "span", "length_m") == pytest.approx([60, 60, 55, 55, 110])
    assert len(finding(results, "line.stray_lines")["source_ids"]) == 1


def test_the_straight_way_goes_on_through_a_turnout(tmp_path):
    drawing = line_drawing(masts=[0, 50, 100], track=False)
    space = drawing.modelspace()
    space.add_lwpolyline(track_rows([(80, 300)], start=100 + 0j), "xyb", dxfattribs=TRACK)
    space.add_line((0, 0), (100, 0), TRACK)
    space.add_line((100, 0), (300, 0), TRACK)
    space.add_line((50, -1), (50, 1), TRACK)

    results = check_line(tmp_path, drawing)

    assert sorted(values(results, "track", "length_m")) == pytest.approx([80, 300])
    assert finding(results, "line.scraps")
    assert not finding(results, "line.broken_axis")


@pytest.mark.parametrize("gap_m", [0.5, 12, -4])
def test_a_broken_axis_is_named_and_its_span_cannot_pass(tmp_path, gap_m):
    drawing = line_drawing(masts=[0, 50, 100, 150, 200], track=False)
    ends = [((0, 0), (120, 0)), ((120 + gap_m, 0), (300, 0))]
    handles = [drawing.modelspace().add_line(*pair, TRACK).dxf.handle for pair in ends]

    results = check_line(tmp_path, drawing, line_project())

    broken = finding(results, "line.broken_axis")
    assert broken["source_ids"] == handles
    assert f"{abs(gap_m):g} m at (120; 0)" in broken["message"]
    assert values(results, "span", "length_m") == pytest.approx([50] * 4)
    statuses = [one.status for one in checks_named(results, "span_length")]
    assert statuses == ["pass", "pass", "not_checked", "pass"]


def test_a_mast_far_from_any_track_is_named_and_not_checked(tmp_path):
    drawing = line_drawing(masts=[0, 50])
    handle = add_mast(drawing, (100, 40), {"NUMBER": "77"}).dxf.handle

    results = check_line(tmp_path, drawing, line_project())

    far = finding(results, "line.far_mast")
    assert far["source_ids"] == [handle]
    assert "M77" in far["message"]
    assert results.verdict("M77").status == "not_checked"
    assert results.element("M77").quantities["chainage_m"] is None


def test_a_mast_that_stands_on_the_track_cannot_pass(tmp_path):
    results = check_line(tmp_path, line_drawing(masts=[0, 50, (100, -0.5)]), line_project())

    assert "M3" in finding(results, "line.mast_on_track")["message"]
    assert [results.verdict(name).status for name in ("L1", "L2", "M3")] == [
        "pass",
        "not_checked",
        "not_checked",
    ]


def test_two_rails_are_not_taken_for_two_tracks_in_silence(tmp_path):
    drawing = line_drawing(masts=[0, 50])
    drawing.modelspace().add_line((0, 1.52), (300, 1.52), TRACK)

    assert finding(check_line(tmp_path, drawing), "line.doubled_axis")


def test_a_ring_is_read_with_a_warning_about_the_span_over_its_start(tmp_path):
    drawing = line_drawing([(300, 500)], [20, 70, 120], track=False)
    drawing.modelspace().add_circle((0, 500), 500, TRACK)

    results = check_line(tmp_path, drawing)

    assert values(results, "span", "length_m") == pytest.approx([50, 50])
    assert values(results, "mast", "radius_m") == pytest.approx([500] * 3)
    assert finding(results, "line.closed_axis")


def test_a_kink_in_the_axis_pulls_the_mast_at_it(tmp_path):
    def moment_kNm(angle):
        drawing = line_drawing(masts=[0, 50], track=False)
        ahead = math.cos(angle), math.sin(angle)
        axis = [(-100, 0), (100, 0), (100 + 200 * ahead[0], 200 * ahead[1])]
        drawing.modelspace().add_lwpolyline(axis, dxfattribs=TRACK)
        for along_m in (0, 50):
            at = 100 + along_m * ahead[0] + 3.3 * ahead[1], along_m * ahead[1] - 3.3 * ahead[0]
            add_mast(drawing, at, {"STAGGER": 0})
        project = line_project(feeders=[], masts={"2": {"stagger_m": 0}})
        return (
            check_line(tmp_path, drawing, project).element("M3").quantities["moment_to_track_kNm"]
        )

    # 1.1 × 0.95 × (15 kN at 8.6 m and 10 kN at 6.8 m) × 0.04
    assert moment_kNm(0.04) - moment_kNm(0) == pytest.approx(8.235, rel=0.01)


def test_a_building_with_layers_of_these_names_is_no_line(tmp_path):
    drawing = new_plan(WALLS=FOUR_WALLS, SLABS=[FLOOR])
    drawing.modelspace().add_line((0, 3), (36, 3), {"layer": "Подкрановые пути"})
    for x in range(0, 37, 12):
        drawing.modelspace().add_circle((x, 1), 0.2, {"layer": "Опоры"})

    kinds = {element.kind for element in check_line(tmp_path, drawing).elements}

    assert "diaphragm" in kinds
    assert not kinds & {"track", "mast", "span"}


@pytest.mark.parametrize("header", [6, 0])
def test_two_masts_far_apart_do_not_shrink_a_plan_in_metres(tmp_path, header):
    drawing = line_drawing([(3000, 0)], [50, 2950])
    drawing.header["$INSUNITS"] = header

    assert values(check_line(tmp_path, drawing), "span", "length_m") == pytest.approx([2900])


@pytest.mark.parametrize("placing", [{}, SURVEY])
def test_a_mast_at_the_end_of_an_arc_has_its_radius_however_the_plan_lies(tmp_path, placing):
    drawing = line_drawing(S_CURVE, [150, 350, 470, 650], **placing)

    radii_m = values(check_line(tmp_path, drawing), "mast", "radius_m")

    assert radii_m == pytest.approx([600, 600, 900, 900])
