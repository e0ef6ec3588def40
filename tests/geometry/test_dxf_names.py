"""Roles from the names of layers and blocks, and from shapes; code pages."""

import pytest

from opora.geometry.dxf.roles import layer_meaning
from opora.plugin import OporaError
from tests.geometry.drawings import (
    asked,
    grid,
    guess,
    lines,
    moved,
    plan_of,
    read,
    read_file,
    ring,
    said,
    square,
)
from tests.support import FLOOR, FOUR_WALLS, box, new_plan, saved

NAMES = {
    "walls": [
        "walls", "КЖ_Стены", "plan$0$S-WALL", "COLUMNS|A-WALL", "1WALL", "_Cтены несущие!",
        "ShearWalls", "Қабырғалар", "Steny", "Wände", "E61_INNENWAENDE_TRAGEND", "MAUERWERK",
        "Muros estructurales", "Диафрагмы жёсткости", "Стены осевые",
        "Reinforced concrete walls", "STAIR_WALLS",
    ],
    "columns": ["S-COLS-2", "COLMN", "Бағаналар", "kolonny", "Stützen", "Pilares", "Ұстын"],
    "axes": ["ОСИ", "S-GRID", "PS_Оси", "Оси колонн", "Өстер", "Achsen", "Ejes", "Осевая"],
    "beams": ["Ригели", "S-BEAM", "Арқалықтар", "balki", "Unterzüge", "Vigas analíticas"],
    "slabs": ["Плиты перекрытия", "Аражабын", "Decken", "Losas"],
    "slab_openings": ["SLAB_OPENINGS", "Отверстия в плитах", "0002 Отверстия"],
    "wall_openings": ["Проёмы", "Отверстия в стенах", "A-OPENING"],
    "vent_blocks": ["Вентблоки", "VENT_BLOCKS"],
    "footings": ["S-FNDN", "Фундаментная плита", "S-FOOTER", "Іргетас", "Zapatas"],
    "piles": ["Свайное поле", "S-FNDN-PILE", "Қадалар", "svai", "Bohrpfähle"],
    "pile_caps": ["PILE_CAPS", "Ростверки"],
    "track": ["Ось пути", "TRACK"],
    "masts": ["Опоры КС", "MASTS"],
    "rebar": ["REBAR", "Арматура"],
    "no_walls": ["NO_WALLS"],
    None: [
        "S-COLS-IDEN", "Стены_перегородки", "OPORA-WALLS", "wallpaper", "WALLS$0$Furniture",
        "E62_INNENWAENDE_NTR", "Trennwände", "Стены ненесущие", "Non-bearing walls", "I-WALL",
        "Армирование стен", "Пути эвакуации", "Сети связи", "A-CLNG-GRID", "Арақабырғалар",
        "STAIR_SLABS", "Wall reinforcement",
    ],
}  # fmt: skip


@pytest.mark.parametrize("role", NAMES)
def test_layer_names(role):
    assert {n: layer_meaning(n, {}).role for n in NAMES[role]} == dict.fromkeys(NAMES[role], role)


def test_each_guess_gives_its_reason(tmp_path):
    layers = {"КЖ_Стены": FOUR_WALLS, "Перегородки": [box(5, 5, 9, 5.1)], "Plot": [FLOOR]}

    layout = read(new_plan(**layers), tmp_path, layers={"slabs": "plot"})

    assert "КЖ_Стены, for the words in their names: стены" in said(layout, "layer_role")
    assert "Plot, as the project file says" in said(layout, "layer_role")
    assert "Перегородки" in said(layout, "partition_layers")
    assert layout.doubts == ()


def cyrillic_file(folder, encoding, header_says, version="R2000"):
    drawing = new_plan(version, QQQ=FOUR_WALLS)
    text = (
        saved(drawing, folder).read_text().replace("QQQ", "Стены").replace("ANSI_1252", header_says)
    )
    (folder / "plan.dxf").write_bytes(text.encode(encoding))
    return folder / "plan.dxf"


@pytest.mark.parametrize(
    ("encoding", "header_says", "version", "lies"),
    [
        ("cp1251", "ANSI_1251", "R2000", False),
        ("cp1251", "ANSI_1252", "R2000", True),
        ("utf-8", "ANSI_1251", "R2000", True),
        ("utf-8", "ANSI_1251", "R2010", False),
        ("utf-8-sig", "ANSI_1252", "R2010", False),
        ("cp1251", "ANSI_1251", "R2010", True),
        ("cp866", "DOS866", "R12", True),
    ],
)
def test_russian_names_in_any_code_page(tmp_path, encoding, header_says, version, lies):
    layout = read_file(cyrillic_file(tmp_path, encoding, header_says, version))

    assert {wall.name for wall in layout.of_kind("wall")} == {"Стены"}
    assert bool(said(layout, "encoding")) == lies


@pytest.mark.parametrize("name", ["Қабырғалар", "Ñòåíû", "WÃ¤nde"])
def test_escapes_and_names_that_were_garbled_before_saving(tmp_path, name):
    assert len(read(new_plan("R2000", **{name: FOUR_WALLS}), tmp_path).of_kind("wall")) == 4


def test_the_encoding_can_be_typed(tmp_path):
    path = cyrillic_file(tmp_path, "koi8-r", "ANSI_1251")

    assert {wall.name for wall in read_file(path, encoding="KOI8-R").of_kind("wall")} == {"Стены"}
    with pytest.raises(ValueError, match=r"input\.encoding"):
        read_file(path, encoding="utf-16")


def with_blocks(name, layer="0", **outlines):
    drawing = new_plan(**outlines)
    drawing.blocks.new(name).add_lwpolyline(square(0, 0), close=True, dxfattribs={"layer": "L1"})
    for x in (6, 12):
        drawing.modelspace().add_blockref(name, (x, 6), {"layer": layer})
    return drawing


@pytest.mark.parametrize(
    ("name", "layer", "count"),
    [
        ("Колонна 400х400", "0", 2),
        ("Column C1", "WALLS", 2),
        ("Бағана", "Layer7", 2),
        ("Марка колонны", "0", 0),
        ("План колонн", "0", 0),
        ("Колонна 400х400", "Демонтаж", 0),
        ("Колонна ректификационная", "EQUIPMENT", 0),
    ],
)
def test_a_block_is_known_by_its_name(tmp_path, name, layer, count):
    layout = read(with_blocks(name, layer, WALLS=FOUR_WALLS), tmp_path)

    assert [c.plan.area for c in layout.of_kind("column")] == pytest.approx([0.16] * count)
    assert (name in said(layout, "block_role")) == bool(count)


def test_blocks_can_be_mapped_by_pattern(tmp_path):
    drawing = with_blocks("K-17", WALLS=FOUR_WALLS)

    assert len(read(drawing, tmp_path, blocks={"columns": "k-*"}).of_kind("column")) == 2
    with pytest.raises(OporaError, match=r'No block "C\*".*K-17'):
        read(drawing, tmp_path, blocks={"columns": "C*"})


def test_a_dynamic_block_has_its_copy_s_shape_and_its_original_s_name(tmp_path):
    drawing = new_plan(WALLS=FOUR_WALLS)
    original, copy = drawing.blocks.new("Колонна"), drawing.blocks.new_anonymous_block("U")
    original.add_lwpolyline(square(0, 0, 0.3), close=True)
    copy.add_lwpolyline(square(0, 0, 0.5), close=True)
    copy.add_circle((0, 0), 0.6, {"invisible": 1})
    drawing.appids.add("AcDbBlockRepBTag")
    copy.block_record.set_xdata(
        "AcDbBlockRepBTag", [(1070, 1), (1005, original.block_record_handle)]
    )
    drawing.modelspace().add_blockref(copy.name, (6, 6))

    layout = read(drawing, tmp_path)

    assert plan_of(layout, "column").area == pytest.approx(0.25)
    assert layout.drawn["columns"][0].reference.name == "Колонна"


@pytest.mark.parametrize("layer", ["0", "Стены и колонны"])
def test_walls_and_columns_on_one_layer_are_told_by_shape(tmp_path, layer):
    layout = read(new_plan(**{layer: FOUR_WALLS + grid(3, 2, bay=4.5)}), tmp_path)

    assert (len(layout.of_kind("wall")), len(layout.of_kind("column"))) == (4, 6)
    assert bool(layout.doubts) == (layer == "0")


def test_nameless_layers_are_judged_by_shape_and_asked_about(tmp_path):
    drawing = new_plan(L2=grid(7, 4), L3=[box(-5, -5, 45, 25)])
    for wall in FOUR_WALLS:
        lines(drawing.modelspace(), [*wall, wall[0]], "L1")

    layout = read(drawing, tmp_path)

    assert (plan_of(layout).area, len(layout.of_kind("column"))) == (pytest.approx(4.8), 28)
    assert asked(layout) == ["layout.layers.columns", "layout.layers.walls"]
    assert (guess(layout, "layers.walls").value, guess(layout, "layers.walls").filled) == (
        ["L1"],
        False,
    )
    assert read(drawing, tmp_path, layers={"walls": "L1", "columns": "L2"}).doubts == ()


def test_thin_walls_on_an_architect_s_layer_are_asked_about(tmp_path):
    tee = [(0, 0), (6, 0), (6, 0.3), (3.1, 0.3), (3.1, 4.3), (3, 4.3), (3, 0.3), (0, 0.3)]
    drawing = new_plan(**{"A-WALL": [tee, box(8, 0, 8.12, 5)]})

    settled = read(drawing, tmp_path, partition_thickness_m=0.12)

    assert asked(read(drawing, tmp_path)) == ["layout.partition_thickness_m"]
    assert (plan_of(settled).area, settled.doubts) == (pytest.approx(1.8, abs=1e-4), ())
    assert [wall.bearing for wall in settled.of_kind("wall")] == [True, False, False]
    assert read(drawing, tmp_path, layers={"walls": "A-WALL"}).doubts == ()
    assert read(new_plan(WALLS=[tee]), tmp_path).doubts == ()


def test_walls_not_named_bearing_beside_those_that_are(tmp_path):
    alone = read(new_plan(**{"A-WALL": FOUR_WALLS}), tmp_path)
    both = read(new_plan(**{"A-WALL": FOUR_WALLS[:2], "S-WALL": FOUR_WALLS[2:]}), tmp_path)

    assert (asked(alone), asked(both)) == ([], ["layout.layers.walls"])


@pytest.mark.parametrize("layer", ["Стены кирпичные", "Steny_gazobeton", "Wände Porenbeton"])
def test_masonry_is_marked(tmp_path, layer):
    layout = read(new_plan(**{layer: FOUR_WALLS}), tmp_path)

    assert {wall.masonry for wall in layout.of_kind("wall")} == {True}
    assert "wall_modulus_MPa" in said(layout, "masonry_layers")


def test_the_guesses_that_are_filled_in_give_the_same_reading(tmp_path):
    drawing = with_blocks("Колонна К1", **{"КЖ_Стены": FOUR_WALLS, "S-COLS": [square(30, 6)]})
    first, keys = read(drawing, tmp_path), {"layers": {}, "blocks": {}}
    for entry in first.guesses:
        *tables, key = entry.key.split(".")[1:]
        (keys[tables[0]] if tables else keys)[key] = entry.value

    again = read(drawing, tmp_path, **keys)

    assert [entry.filled for entry in first.guesses] == [True] * 4
    assert [(m.kind, m.plan) for m in again.members] == [(m.kind, m.plan) for m in first.members]


@pytest.mark.parametrize(
    ("names", "keys"),
    [
        (("Стены 1 этажа", "Стены 2-го этажа"), ["layout.layers.walls"]),
        (("S-WALL-LEVEL 1", "S-WALL-LEVEL 2"), ["layout.layers.walls"]),
        (("41_Aussenwände_1OG", "61_Innenwände_1OG"), []),
    ],
)
def test_storeys_that_share_a_plan_on_their_own_layers_are_not_merged(tmp_path, names, keys):
    drawing = new_plan(**dict(zip(names, (FOUR_WALLS[:2], FOUR_WALLS[2:]), strict=True)))

    assert asked(read(drawing, tmp_path)) == keys


@pytest.mark.parametrize(
    ("walls", "needed"),
    [
        (FOUR_WALLS, []),
        ([*FOUR_WALLS, box(8, 0, 8.1, 9)], ["layout.partition_thickness_m"]),
        ([*ring(36, 18), *moved(ring(30, 18, 0.1), dx=60)], ["layout.window"]),
    ],
)
def test_a_new_project_file_neither_demands_nor_vouches_for_unsure_walls(tmp_path, walls, needed):
    layout = read(new_plan(**{"Стены_1" if needed else "A-WALL": walls}), tmp_path)

    assert [e.key for e in layout.guesses if not e.filled and not e.optional] == needed
    assert not guess(layout, "layers.walls").filled
