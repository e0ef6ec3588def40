"""What a line plan leaves open must not pass."""

import pytest

from opora.plugin import OporaError
from tests.line_plans import (
    ANCHOR,
    MID,
    add_mast,
    check_line,
    checks_named,
    line_drawing,
    line_project,
    point_at,
    section,
    values,
)
from tests.support import finding

TRACK = {"layer": "TRACK"}


def _withheld(results):
    return {one.element for one in results.checks if one.status == "not_checked"}


def test_masts_beside_a_track_that_nothing_holds_cannot_pass_until_it_is_left_out(tmp_path):
    drawing = line_drawing(masts=section(6))
    drawing.modelspace().add_line((-1, 4.1), (301, 4.1), TRACK)

    both = check_line(tmp_path, drawing, line_project())
    one = check_line(tmp_path, drawing, line_project(use_tracks=["1"]))

    assert _withheld(both) == {"T2", *(f"M{n}" for n in range(1, 8))}
    assert one.status == "pass"


def test_two_tracks_with_their_own_masts_pass_but_the_mast_at_a_turnout_cannot(tmp_path):
    def checked(*axis):
        drawing = line_drawing(masts=section(6))
        drawing.modelspace().add_lwpolyline([*axis, (300, 5)], dxfattribs=TRACK)
        for x, attributes in ((140, {}), (190, {}), (240, {}), (290, ANCHOR)):
            add_mast(drawing, (x, 8.3), attributes)
        return _withheld(check_line(tmp_path, drawing, line_project()))

    assert checked((90, 5)) == {"M11"}  # whose section is open
    assert checked((90, 0), (140, 5)) == {"M3", "M11"}


@pytest.mark.parametrize("chord_m", [65, 130])
def test_a_curve_drawn_with_long_chords_is_not_a_row_of_straights(tmp_path, chord_m):
    """On a straight these spans pass; the norm's formula for the curve gives about 61 m."""
    curve = [(520, 1000)]
    drawing = line_drawing(curve, range(0, 521, 65), track=False)
    vertices = [point_at(curve, s) for s in range(0, 521, chord_m)]
    drawing.modelspace().add_lwpolyline(vertices, dxfattribs=TRACK)

    results = check_line(tmp_path, drawing, line_project())

    assert values(results, "mast", "radius_m") == pytest.approx([1000] * 9, rel=1e-3)
    assert {one.status for one in checks_named(results, "span_length")} == {"fail"}


def test_a_wire_fixed_at_two_mid_point_anchors_cannot_pass(tmp_path):
    roles = {0: ANCHOR, 4: MID, 20: MID, 24: ANCHOR}
    drawing = line_drawing([(1200, 0)], [(50 * n, -3.3, roles.get(n, {})) for n in range(25)])

    (check,) = checks_named(check_line(tmp_path, drawing, line_project()), "anchor_section")

    assert check.status == "not_checked"
    assert "M5 and M21" in check.limit.text()


def test_a_stretch_typed_in_another_chainage_is_named(tmp_path):
    stretches = [{"from_m": 12_100, "to_m": 12_200, "embankment_m": 15}]

    def idle(**more):
        project = line_project(stretches=stretches, **more)
        return finding(
            check_line(tmp_path, line_drawing(masts=[0, 50]), project), "line.idle_range"
        )

    assert "line.stretches[1]" in idle()["message"]
    assert not idle(tracks={"1": {"start_chainage_m": 12_000}})


def test_a_track_typed_for_a_mast_is_obeyed_or_refused(tmp_path):
    drawing = line_drawing(masts=[0, 50, (100, -3.3, {"NUMBER": 17})])
    drawing.modelspace().add_line((0, 4.1), (300, 4.1), TRACK)

    moved = check_line(tmp_path, drawing, {"line": {"masts": {"M17": {"track": "2"}}}})

    assert moved.element("M17").quantities["track"] == "2"
    with pytest.raises(OporaError, match=r"line\.masts\.2\.track: this mast has no number"):
        check_line(tmp_path, drawing, {"line": {"masts": {"2": {"track": "2"}}}})


def test_a_mast_said_to_have_no_anchor_has_none(tmp_path):
    words = ["no anchor", "без анкеровки", "неанкерная", "нет", "анкерная"]
    drawing = line_drawing(masts=[(50 * n, -3.3, {"ANCHOR": w}) for n, w in enumerate(words)])

    assert values(check_line(tmp_path, drawing), "mast", "anchoring") == [None] * 4 + ["anchor"]


def test_a_large_circle_is_a_mast_and_a_large_outline_is_named(tmp_path):
    drawing = line_drawing()
    space, look = drawing.modelspace(), {"layer": "MASTS"}
    for x in (0, 50, 100):
        space.add_circle((x, -3.3), 3, look)  # 3 mm across on a sheet at 1:2000
    outline = space.add_lwpolyline([(147, -7), (153, -7), (150, 0)], close=True, dxfattribs=look)

    results = check_line(tmp_path, drawing)

    assert values(results, "span", "length_m") == pytest.approx([50, 50])
    assert finding(results, "line.large_shapes")["source_ids"] == [outline.dxf.handle]


def test_a_line_that_passes_says_what_was_not_checked(tmp_path):
    def checked(**changes):
        return check_line(tmp_path, line_drawing(masts=section(6)), line_project(**changes))

    calm, seismic = checked(), checked(seismic_intensity=8)

    assert calm.status == "pass"
    assert "2.52" in finding(calm, "line.not_covered")["message"]
    assert not finding(calm, "line.quake_not_covered")
    assert finding(seismic, "line.quake_not_covered")


def test_an_embankment_does_not_miss_a_siding_that_counts_its_own_chainage(tmp_path):
    drawing = line_drawing([(600, 0)], section(12))
    drawing.modelspace().add_line((400, 5), (600, 5), TRACK)
    for station_m, _, attributes in section(4):
        add_mast(drawing, (400 + station_m, 8.3), attributes)
    stretches = [{"from_m": 450, "to_m": 500, "embankment_m": 5}]

    def withheld(**more):
        return _withheld(check_line(tmp_path, drawing, line_project(stretches=stretches, **more)))

    assert withheld() == {"L14", "M15", "M16"}
    assert not withheld(tracks={"2": {"start_chainage_m": 400}})
