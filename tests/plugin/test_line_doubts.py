"""What a line plan leaves open must not pass."""

from tests.line_plans import (
    ANCHOR,
    add_mast,
    check_line,
    line_drawing,
    line_project,
    section,
)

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
