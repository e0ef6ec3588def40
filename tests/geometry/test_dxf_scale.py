"""The unit of buildings, and of drawings that hold none."""

import pytest

from tests.geometry.drawings import asked, grid, guess, lines, moved, read, said, square, turned
from tests.support import FOUR_WALLS, box, new_plan

INCH = 0.0254


def building(unit_m, header=0):
    return new_plan(units=header, WALLS=moved(FOUR_WALLS, factor=1 / unit_m))


def dimension(drawing, unit_m, start_m, end_m, **options):
    ends = [(x / unit_m, 0) for x in (start_m, end_m)]
    drawing.modelspace().add_linear_dim((0, -2 / unit_m), *ends, **options).render()


@pytest.mark.parametrize(
    ("header", "unit_m", "code"),
    [
        (4, 0.001, "stated"),
        (1, INCH, "stated"),
        (0, 0.001, "guessed"),
        (6, 0.001, "guessed"),
        (4, 1.0, "guessed"),
        (1, 1.0, "guessed"),
        (4, 0.01, "guessed"),
    ],
)
def test_the_header_s_unit_counts_only_if_the_sizes_bear_it_out(tmp_path, header, unit_m, code):
    layout = read(building(unit_m, header), tmp_path)

    assert (layout.unit_m, layout.doubts) == (unit_m, ())
    assert said(layout, f"unit_{code}")


def test_centimetres_under_a_header_of_inches_are_asked_about(tmp_path):
    layout = read(building(0.01, header=1), tmp_path)

    assert (layout.unit_m, asked(layout)) == (0.01, ["layout.unit_m"])


def test_double_lines_give_a_size_too(tmp_path):
    drawing = new_plan(units=5)
    for wall in moved(FOUR_WALLS, factor=1000):
        lines(drawing.modelspace(), [*wall, wall[0]])

    assert read(drawing, tmp_path).unit_m == 0.001


@pytest.mark.parametrize("unit_m", [INCH, 0.125])
def test_a_scale_that_nothing_confirms_is_shown_and_asked_for(tmp_path, unit_m):
    layout = read(building(unit_m, header=4), tmp_path)

    assert len(layout.of_kind("wall")) == 4
    assert (asked(layout), layout.doubts[0].declines) == (["layout.unit_m"], True)
    assert not guess(layout, "unit_m").filled
    assert read(building(unit_m, header=4), tmp_path, unit_m=unit_m).doubts == ()


def test_dimensions_in_feet_and_inches_overrule_the_header(tmp_path):
    drawing = building(INCH, header=4)
    for inches, text in ((600, "50'-0\""), (246.5, "20' - 6 1/2\"")):
        dimension(drawing, INCH, 0, inches * INCH, text=text)

    layout = read(drawing, tmp_path)

    assert (layout.unit_m, layout.doubts) == (INCH, ())


@pytest.mark.parametrize("unit_m", [0.1, 0.05, 0.0375])
def test_a_paper_scale_from_the_dimensions(tmp_path, unit_m):
    drawing = building(unit_m, header=4)
    for start_m, end_m in ((0, 15), (15, 21)):
        dimension(drawing, unit_m, start_m, end_m, override={"dimlfac": unit_m * 1000})

    layout = read(drawing, tmp_path)

    assert (layout.unit_m, layout.doubts) == (unit_m, ())


def test_dimensions_of_a_mirrored_and_turned_plan(tmp_path):
    drawing = building(0.05, header=4)
    for start_m, end_m in ((0, 15), (15, 21)):
        dimension(drawing, 0.05, start_m, end_m, angle=180, text=f"{end_m - start_m}000")

    layout = read(turned(drawing, 30, mirrored=True), tmp_path)

    assert (layout.unit_m, layout.doubts) == (0.05, ())


@pytest.mark.parametrize("mirrored", [True, False])
@pytest.mark.parametrize("with_axes", [True, False])
def test_a_paper_scale_from_exploded_dimensions(tmp_path, with_axes, mirrored):
    drawing = building(0.1)
    space = drawing.modelspace()
    for start, end in ((0, 15), (15, 21), (21, 33)):
        figure = space.add_text(str((end - start) * 1000), height=2.5)
        figure.dxf.insert = ((start + end) * 5 - 4, -19)
        if with_axes:
            for x in (start, end):
                lines(space, [(x * 10, -30), (x * 10, 200)], "AXES")
        else:
            lines(space, [(start * 10, -20), (end * 10, -20)], "0")

    layout = read(turned(drawing, 30, mirrored=True) if mirrored else drawing, tmp_path)

    assert (layout.unit_m, layout.doubts) == (0.1, ())


def test_a_paper_scale_from_a_block_s_name(tmp_path):
    drawing = building(0.1)
    drawing.blocks.new("Колонна 400х600").add_lwpolyline(box(0, 0, 4, 6), close=True)
    for x in (60, 120):
        drawing.modelspace().add_blockref("Колонна 400х600", (x, 60), {"rotation": 30})

    assert read(drawing, tmp_path).unit_m == 0.1


@pytest.mark.parametrize(("factor", "keys"), [(1, []), (0.001, []), (2, ["layout.unit_m"])])
def test_dimensions_that_gainsay_a_sound_header_are_asked_about(tmp_path, factor, keys):
    drawing = building(0.001, header=4)
    for start_m, end_m in ((0, 15), (15, 21)):
        dimension(drawing, 0.001, start_m, end_m, override={"dimlfac": factor})

    assert asked(read(drawing, tmp_path)) == keys


def pile_plan(k):
    field = grid(3, 3, bay=1.2, side=0.3)
    return new_plan(PILES=moved(field + moved(field, dx=400), factor=k)), "piles", 18


def piles_as_points(k):
    drawing = new_plan()
    for n in range(12):
        drawing.modelspace().add_point((n % 4 * 1.2 * k, n // 4 * 1.2 * k), {"layer": "Сваи"})
    return drawing, "piles", 12


def sheet_of_sections(k):
    drawing = new_plan(SECTIONS=moved([box(x, 0, x + 1, 2) for x in (0, 30, 90)], factor=k))
    for x in (0.1, 0.5, 0.9):
        drawing.modelspace().add_circle((x * k, 0.1 * k), 0.016 * k, {"layer": "REBAR"})
    return drawing, "sections", 3


def railway(k):
    drawing = new_plan()
    lines(drawing.modelspace(), [(5e5 * k, 6e6 * k), (5.3e5 * k, 6e6 * k)], "TRACK")
    for n in range(400):
        at = (5e5 + n // 2 * 60 + n % 2 * 2) * k, (6e6 + 3.1) * k
        drawing.modelspace().add_circle(at, 0.2 * k, {"layer": "MASTS"})
    return drawing, "masts", 400


def equipment_and_bracing(k):
    drawing = new_plan(EQUIPMENT=moved([square(3, 3, 2), square(30, 9, 2)], factor=k))
    lines(drawing.modelspace(), [(0, 0), (6 * k, 0)], "BRACING")
    return drawing, "equipment", 2


@pytest.mark.parametrize(
    ("unit_m", "header"), [(1, 6), (0.001, 4), (0.001, 6), (1, 4), (1, 0), (1, 1)]
)
@pytest.mark.parametrize(
    "draw", [pile_plan, piles_as_points, sheet_of_sections, railway, equipment_and_bracing]
)
def test_a_drawing_with_no_building_has_its_own_sizes(tmp_path, draw, unit_m, header):
    drawing, role, count = draw(1 / unit_m)
    drawing.units = header

    layout = read(drawing, tmp_path)

    assert (layout.unit_m, len(layout.drawn[role]), layout.doubts) == (unit_m, count, ())


@pytest.mark.parametrize("layer", ["SECTIONS", "Сечения", "Опоры", "Оборудование", "REBAR", "Пути"])
def test_a_layer_named_like_another_role_does_not_spoil_a_building(tmp_path, layer):
    odd = [box(90_000, 0, 900_000, 20), square(5, 5, 3)]
    drawing = new_plan(units=0, WALLS=moved(FOUR_WALLS, factor=1000), **{layer: odd})

    layout = read(drawing, tmp_path)

    assert (layout.unit_m, len(layout.of_kind("wall")), layout.doubts) == (0.001, 4, ())
    assert not {"masts", "track", "rebar"} & set(layout.drawn)


def test_walls_and_footings_along_a_railway_are_no_building(tmp_path):
    drawing, _, count = railway(1)
    for layer in ("Подпорные стены", "Фундаменты"):
        for corners in moved([box(0, 5, 20, 5.5), box(9000, 5, 9020, 5.5)], 5e5, 6e6):
            drawing.modelspace().add_lwpolyline(corners, close=True, dxfattribs={"layer": layer})

    layout = read(drawing, tmp_path)

    assert (layout.unit_m, len(layout.drawn["masts"])) == (1, count)
    assert layout.members == layout.doubts == ()


def test_a_stretched_block_does_not_overrule_a_sound_unit(tmp_path):
    drawing = building(0.001)
    drawing.blocks.new("Колонна 400х400").add_lwpolyline(square(0, 0, 500), close=True)
    for x in (6000, 12000):
        drawing.modelspace().add_blockref("Колонна 400х400", (x, 6000))

    assert read(drawing, tmp_path).unit_m == 0.001
