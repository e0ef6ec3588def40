"""Joining, parting and reclassifying elements from the project file."""

import pytest

from opora.plugin import OporaError
from tests.support import FOUR_WALLS, box, check_of, check_plan, elements, figures, project

TWO_STOREYS = {"building": {"storey_heights_m": [3.3] * 2}}
LAYERS = {"walls": ["WALLS", "A", "B"]}


def checked(folder, layout, **outlines):
    return check_plan(folder, project(TWO_STOREYS, layout=layout), **outlines)


@pytest.mark.parametrize(
    ("gapped", "whole"),
    [
        (box(8.2, 5, 12, 5.2), box(8, 5, 12, 5.2)),  # in line
        (box(6, 5.3, 6.2, 9), box(6, 5.2, 6.2, 9)),  # a stem short of its flange
    ],
)
def test_joined_walls_are_as_if_drawn_without_the_gap(tmp_path, gapped, whole):
    first = [box(4, 5, 8, 5.2)]

    apart = checked(tmp_path, {"layers": LAYERS}, A=first, B=[gapped])
    joined = checked(tmp_path, {"layers": LAYERS, "join": [["A", "B"]]}, A=first, B=[gapped])
    drawn = checked(tmp_path, {"layers": LAYERS}, A=first, B=[whole])

    assert [len(elements(r, "diaphragm")) for r in (apart, joined)] == [6, 5]
    assert figures(joined)["critical_weight_kN"] == pytest.approx(
        figures(drawn)["critical_weight_kN"], rel=1e-4
    )


def test_a_doorway_is_too_wide_to_join(tmp_path):
    with pytest.raises(OporaError, match=r"0\.5 m apart"):
        checked(
            tmp_path,
            {"layers": LAYERS, "join": [["A", "B"]]},
            A=[box(4, 5, 8, 5.2)],
            B=[box(8.9, 5, 12, 5.2)],
        )


def test_joined_slabs_are_one_block(tmp_path):
    halves = [box(0, 0, 10, 18), box(10.05, 0, 36, 18)]

    apart = checked(tmp_path, {}, SLABS=halves)
    joined = checked(tmp_path, {"join": [["SLABS"]]}, SLABS=halves)

    assert [check_of(r, "stability").status for r in (apart, joined)] == ["not_checked", "pass"]


def test_an_outline_of_a_drawing_takes_the_typed_kind(tmp_path):
    outlines = {"WALLS": FOUR_WALLS[1:], "COLUMNS": FOUR_WALLS[:1]}

    typed = checked(tmp_path, {"kinds": {"wall": ["COLUMNS"]}}, **outlines)

    assert figures(typed)["critical_weight_kN"] == pytest.approx(
        figures(checked(tmp_path, {}))["critical_weight_kN"]
    )
    with pytest.raises(OporaError, match=r"layout\.layers\.piles"):
        checked(tmp_path, {"kinds": {"pile": ["COLUMNS"]}}, **outlines)
