"""What a line's project file and attributes may lack or get wrong."""

import pytest

from opora.plugin import OporaError
from tests.line_plans import check_line, checks_named, line_drawing, line_project, section, values
from tests.support import elements, finding


def test_without_a_project_every_check_names_the_keys_to_type(tmp_path):
    results = check_line(tmp_path, line_drawing(masts=[0, 50, 100]))

    assert {one.status for one in results.checks} == {"not_checked"}
    assert all(
        {"line.ice_region", "line.charts.pulsation"} < set(c.missing) for c in results.checks
    )
    assert values(results, "span", "max_length_m") == [None, None]


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        (
            {"catenary": {"contact": "MF-101"}, "terrain": None},
            r'catenary\.contact: the wire "MF-101".*MF-100',
        ),
        ({"anchors": [99]}, r'line\.anchors: there is no mast "99"'),
        ({"t_min_degC": 40}, "check their signs"),
        ({"charts": {"dynamic": [[16, 1.5], [9, 1.4]]}}, r"charts\.dynamic.*rising"),
        ({"stretches": [{"from_m": 5, "to_m": 1}]}, "has to be less than"),
        ({"embankment_m": 2, "cutting_m": 3}, "not both"),
    ],
)
def test_a_slip_in_the_project_is_refused_by_name(tmp_path, changes, words):
    with pytest.raises(OporaError, match=words):
        check_line(tmp_path, line_drawing(masts=[0, 50]), line_project(**changes))


@pytest.mark.parametrize("attribute", [{"STAGGER": "30"}, {"STAGGER": "left"}, {"ANCHOR": "maybe"}])
def test_an_attribute_that_cannot_be_understood_is_refused_by_mast(tmp_path, attribute):
    drawing = line_drawing(masts=[0, (50, -3.3, {"NUMBER": "8", **attribute})])

    with pytest.raises(OporaError, match=r"plan\.dxf: mast M8"):
        check_line(tmp_path, drawing, line_project())


def test_a_wire_without_the_data_that_a_check_needs_withholds_only_that_check(tmp_path):
    project = line_project(catenary={"messenger": "PBSA-50/70"})

    results = check_line(tmp_path, line_drawing(masts=section(4)), project)

    assert "line.wires.PBSA-50/70.modulus_GPa" in checks_named(results, "anchor_section")[0].missing
    assert {one.status for one in checks_named(results, "span_length")} == {"pass"}


def test_a_mast_in_a_forbidden_stretch_is_named(tmp_path):
    project = line_project(no_masts=[{"from_m": 45, "to_m": 60}])

    results = check_line(tmp_path, line_drawing(masts=[0, 50, 100]), project)

    assert finding(results, "line.forbidden_mast")["source_ids"] == list(
        elements(results, "mast")[1].source_ids
    )
