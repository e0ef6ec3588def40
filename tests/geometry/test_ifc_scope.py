"""Storeys, and models that hold no building or only a part of one."""

import pytest

from opora.plugin import OporaError, check
from tests.support import FLOOR, FOUR_WALLS, box, check_of, elements, finding, project

from .models import Model, doubted, ids_of, said


def elevations(layout):
    return [storey.elevation_m for storey in layout.storeys] + [layout.storeys[-1].top_m]


def test_one_level_for_everything_and_a_false_elevation_change_no_storey(tmp_path):
    model = Model(storeys=1)
    model.file.by_type("IfcBuildingStorey")[0].Elevation = 140_000.0
    model.levels = [0, 3.3, 6.6]
    model.block()

    layout = model.read(tmp_path)

    assert elevations(layout) == pytest.approx([0, 3.3, 6.6, 9.9])
    assert layout.storeys[0].name == "Этаж 1"


def test_a_split_level_begins_where_its_walls_stand(tmp_path):
    model = Model(storeys=2)
    model.level("Кровля", 3.8)
    for wall in FOUR_WALLS:
        model.box("IfcWall", wall, 0, 3.3)
        model.box("IfcWall", wall, 3.3, 7)
    halves = [
        model.box("IfcSlab", box(0, 0, 12, 18), 3.1, 3.3),
        model.box("IfcSlab", box(12, 0, 36, 18), 3.7, 3.9),
    ]
    model.box("IfcSlab", FLOOR, 7, 7.2)

    layout = model.read(tmp_path)

    assert elevations(layout) == pytest.approx([0, 3.3, 7.2])
    assert {m.source_ids[0] for m in layout.in_storey("slab", 0)} == {h.GlobalId for h in halves}


def test_typed_levels_replace_the_guess_and_the_offered_ones_change_nothing(tmp_path):
    model = Model()
    model.block()
    guessed = model.read(tmp_path)
    (entry,) = (entry for entry in guessed.guesses if entry.key == "layout.levels_m")

    typed = model.read(tmp_path, levels_m=(0, 6.6, 13.2))

    assert model.read(tmp_path, levels_m=tuple(entry.value)).storeys == guessed.storeys
    assert [storey.name for storey in typed.storeys] == ["Этаж 1", "Этаж 3"]
    assert said(model.read(tmp_path, levels_m=(0, 3.3)), "model.beyond_levels")
    with pytest.raises(OporaError, match="levels_m"):
        model.read(tmp_path, levels_m=(3.3, 0))


def masonry(model):
    model.made_of("Kalkzandsteen", *(model.box("IfcWall", wall, 0, 3.3) for wall in FOUR_WALLS))


def steelwork(model):
    model.made_of("S235", *(model.post("IfcColumn", x, y, 0, 3.3, side=0.2) for x, y in FLOOR))
    model.box("IfcBeam", box(0, -0.1, 36, 0.1), 3, 3.3)


def one_wall(model):
    model.box("IfcWall", box(0, 0, 5, 2.5), 0, 15)


def bridge(model):
    model.file.by_type("IfcBuildingStorey")[0].Name = "Мост - опоры"
    model.box("IfcSlab", FLOOR, 3.1, 3.3)
    for x, y in FLOOR:
        model.post("IfcColumn", x, y, 0, 3.1)


def hall_with_annex(model):
    for left, top in ((0, 8), (18, 4)):
        model.box("IfcSlab", box(left, 0, left + 18, 18), top - 0.2, top)
        for x, y in box(left + 1, 1, left + 17, 17):
            model.post("IfcColumn", x, y, 0, top - 0.2)


@pytest.mark.parametrize(
    ("fill", "words"),
    [
        (masonry, "masonry, but no floor"),
        (steelwork, "steelwork, but no floor"),
        (one_wall, "enclose nothing"),
        (bridge, "not a building"),
        (hall_with_annex, "side by side"),
    ],
)
def test_a_part_of_a_structure_gets_no_verdict_and_is_told_why(tmp_path, fill, words):
    model = Model(storeys=1)
    fill(model)

    results = check(model.saved(tmp_path), project())

    assert {one.status for one in results.checks} == {"not_checked"}
    assert words in check_of(results, "stability").limit.text()
    assert len(results.storeys) == 1
    assert not model.read(tmp_path, levels_m=(0, 3.3)).doubts


def test_a_window_takes_one_part_of_a_model(tmp_path):
    model = Model(storeys=1)
    hall_with_annex(model)

    layout = model.read(tmp_path, window=(18_000, 0, 36_000, 18_000))

    assert (elevations(layout), len(layout.members), layout.doubts) == ([0, 4], 5, ())
    assert len(said(layout, "model.outside").source_ids) == 5


def test_concrete_walls_alone_are_computed_but_do_not_pass(tmp_path):
    model = Model(storeys=1)
    for wall in FOUR_WALLS:
        model.box("IfcWall", wall, 0, 3.3)

    assert doubted(model.read(tmp_path)) == {"model.walls_alone": False}


def test_floors_whose_walls_were_all_left_out_withhold_the_pass(tmp_path):
    model = Model()
    for number, walls in enumerate(model.block()):
        for wall in walls:
            model.flag(wall, number < 2)

    assert doubted(model.read(tmp_path)) == {"model.floors_in_the_air": False}


def test_a_bare_frame_with_floors_is_a_mechanism(tmp_path):
    model = Model(storeys=2)
    model.block(walls=())
    model.made_of("Steel", *(model.post("IfcColumn", x, y, 0, 6.4) for x, y in box(1, 1, 35, 17)))

    assert check_of(check(model.saved(tmp_path), project()), "stability").status == "fail"


@pytest.mark.parametrize("schema", ["IFC4", "IFC4X3"])
def test_masts_along_kilometres_are_no_building_but_a_station_among_them_is(tmp_path, schema):
    model = Model(schema, storeys=1)
    if schema == "IFC4X3":
        model._product("IfcAlignment", "Путь 1", (0, 0, 0))
    masts = {model.post("IfcColumn", 100 + 700 * n, 3, -1, 9).GlobalId for n in range(10)}
    bare = model.read(tmp_path)
    (walls,) = model.block()

    layout = model.read(tmp_path)

    assert (bare.members, bare.storeys) == ((), ())
    assert set(said(layout, "model.route").source_ids) == masts
    assert ids_of(layout, "wall") == {wall.GlobalId for wall in walls}


def test_the_piles_of_a_route_may_lie_kilometres_apart(tmp_path):
    model = Model("IFC4X3", storeys=0)
    model._product("IfcAlignment", "", (0, 0, 0))
    piles = {model.post("IfcPile", x, 3, -6, 0).GlobalId for x in (0, 9000)}

    assert ids_of(model.read(tmp_path), "pile") == piles


@pytest.mark.parametrize(("gap_m", "status"), [(0.16, "pass"), (2, "not_checked")])
def test_the_roof_of_a_wing_is_no_block_of_its_own_across_a_cavity(tmp_path, gap_m, status):
    model = Model(storeys=3)
    model.block()
    model.box("IfcSlab", box(36, 0, 48, 18), 3.1, 3.3)
    model.box("IfcSlab", box(36.1 + gap_m, 0, 48, 18), 6.4, 6.6)

    results = check(model.saved(tmp_path), project())

    assert check_of(results, "stability").status == status
    assert bool(finding(results, "model.lean_to")) == (status == "pass")
    assert len(elements(results, "diaphragm")) == 4
