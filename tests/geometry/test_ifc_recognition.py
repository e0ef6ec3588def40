"""What elements are taken for, whatever their class and flags say."""

import math

import numpy as np
import pytest
import shapely

from opora.geometry.ifc.words import kinds_named, stuff_of
from opora.plugin import OporaError, check
from tests.support import FOUR_WALLS, box, check_of, elements, project

from .models import Model, doubted, ids_of, said


@pytest.mark.parametrize(
    ("kind", "names"),
    [
        ("pile", ["Свая С120.30-8", "С90.35", "Қада", "M_Pile-Steel Pipe", "Bohrpfahl", "heipaal"]),
        ("footing", ["Ростверк Рм1", "Іргетас", "PILECAP_2", "Einzelfundament", "funderingspoer"]),
        ("column", ["Колонна 400х400", "Ұстын", "Column", "STB Stütze", "CL_28_kolom"]),
        ("wall", ["Диафрагма Д1", "Қабырға", "ShearWall", "Außenwand", "WAND"]),
        ("girder", ["Ригель", "Арқалық", "BEAM", "Unterzug", "LIGGER"]),
        ("slab", ["ПК 60.15", "Аражабын", "Hollow core", "Geschossdecke", "kanaalplaat"]),
    ],
)
def test_names_in_five_languages(kind, names):
    assert [kinds_named(name) for name in names] == [(kind,)] * len(names)


def test_words_that_only_look_alike_name_nothing():
    assert not any(map(kinds_named, ["Sheet pile", "Настенный шкаф", "Сварка", "Capital", "PLAAT"]))
    materials = ["Газобетон", "Железобетон", "Ж/Б", "В25", "Concrete screed", "S235JR", "Default"]
    expected = ["masonry", "concrete", "concrete", "concrete", "light", "metal", "unknown"]
    assert [stuff_of(name) for name in materials] == expected


def on_piles(pile, cap, pile_name="", cap_name=""):
    """A column on a cap on two piles, with a ground beam over the cap."""
    model = Model(storeys=1)
    piles = [model.post(pile, x, 0, -9, -1.1, pile_name, 0.3) for x in (-0.7, 0.7)]
    block = model.box(cap, box(-1, -0.4, 1, 0.4), -1.2, -0.4, cap_name)
    beam = model.box("IfcBeam", box(0.2, -0.15, 6, 0.15), -0.9, -0.3)
    column = model.post("IfcColumn", 0, 0, -0.4, 3.3)
    model.made_of("Concrete", *piles, block, beam, column)
    return model, {p.GlobalId for p in piles}, {block.GlobalId}, {column.GlobalId}


@pytest.mark.parametrize(
    "classes",
    [
        ("IfcPile", "IfcFooting"),
        ("IfcPile", "IfcSlab"),
        ("IfcPile", "IfcBuildingElementProxy"),
        ("IfcBeam", "IfcBeam", "PAAL", "FUND"),
        ("IfcColumn", "IfcColumn", "Свая", ""),
        ("IfcColumn", "IfcFooting"),
        ("IfcBeam", "IfcWall", "", "Ростверк"),
        ("IfcSlab", "IfcSlab", "Pile", "Pile Cap"),
        ("IfcFooting", "IfcFooting"),
        ("IfcBuildingElementProxy", "IfcBeam", "Қада", ""),
    ],
)
def test_piles_and_caps_are_found_under_any_class(tmp_path, classes):
    model, piles, caps, columns = on_piles(*classes)

    layout = model.read(tmp_path)

    assert [ids_of(layout, kind) for kind in ("pile", "footing", "column")] == [
        piles,
        caps,
        columns,
    ]
    assert [(m.bottom_m, m.top_m) for m in layout.of_kind("pile")] == [(-9, -1.1)] * 2
    assert bool(said(layout, "model.reclassified")) == (classes != ("IfcPile", "IfcFooting"))
    assert not any("piles" in key for key in doubted(layout))


def test_nameless_posts_below_every_level_are_asked_about(tmp_path):
    model, piles, caps, _ = on_piles("IfcColumn", "IfcBeam")

    guessed = model.read(tmp_path)
    (entry,) = (entry for entry in guessed.guesses if entry.key == "layout.kinds.pile")
    settled = model.read(tmp_path, kinds={"pile": tuple(entry.value)})
    basement = model.read(tmp_path, kinds={"column": tuple(entry.value)})

    assert "model.piles_or_columns" in doubted(guessed)
    assert (entry.filled, entry.optional) == (False, False)
    for layout in (guessed, settled):
        assert (ids_of(layout, "pile"), ids_of(layout, "footing")) == (piles, caps)
    assert "model.piles_or_columns" not in doubted(settled) | doubted(basement)
    assert piles <= ids_of(basement, "column")


def test_piles_within_the_body_of_their_cap_are_parted_from_it(tmp_path):
    model = Model(storeys=1)
    cap = model.box("IfcFooting", box(-1, -0.4, 1, 0.4), -1.2, -0.4, "Pile Cap-2 Pile")
    shafts = (model.extrusion(0.3, 0.3, 6, model.axes(x, 0, -6)) for x in (-0.7, 0.7))
    cap.Representation.Representations[0].Items += tuple(shafts)

    layout = model.read(tmp_path)

    assert [(m.kind, m.bottom_m, m.top_m) for m in layout.members] == [
        ("footing", -1.2, -0.4),
        *[("pile", -7.2, -1.2)] * 2,
    ]


def test_a_pointed_pile_keeps_its_shaft_and_a_raked_one_leans(tmp_path):
    model = Model(storeys=1)
    pointed, raked = (model.post("IfcPile", x, 0, -9, -1) for x in (0, 5))
    square = box(-0.15, -0.15, 0.15, 0.15)
    points = [(x, y, z) for z in (0.25, 8) for x, y in square] + [(0, 0, 0)]
    sides = [(n, (n + 1) % 4, (n + 1) % 4 + 4, n + 4) for n in range(4)]
    model.faces(pointed, points, [(4, 5, 6, 7), *sides, *((n, 8, (n + 1) % 4) for n in range(4))])
    model.shape(raked, model.extrusion(0.3, 0.3, 8, model.axes(0, 0, 0, (1, 0, 4))), "SweptSolid")

    first, second = model.read(tmp_path).of_kind("pile")

    point, shaft = first.prisms
    assert (point.bottom_m, shaft.bottom_m, shaft.top_m) == (-9, -8.75, -1)
    assert point.plan.area < shaft.plan.area == pytest.approx(0.09)
    low, high = second.prisms[2], second.prisms[-3]
    rise_m = (high.top_m + high.bottom_m - low.top_m - low.bottom_m) / 2
    assert (high.plan.centroid.x - low.plan.centroid.x) / rise_m == pytest.approx(0.25, rel=0.01)


def test_columns_of_a_basement_stay_columns_and_a_floor_on_them_is_no_footing(tmp_path):
    model = Model(storeys=1)
    floor = model.box("IfcSlab", box(0, 0, 12, 12), -0.3, 0)
    floor.PredefinedType = "BASESLAB"
    corners = box(1, 1, 11, 11)
    columns = [model.post("IfcColumn", x, y, -3, -0.3) for x, y in corners]
    pads = [model.post("IfcSlab", x, y, -3.5, -3, side=1.8) for x, y in corners]

    layout = model.read(tmp_path)

    assert [ids_of(layout, kind) for kind in ("column", "footing", "slab")] == [
        {product.GlobalId for product in products} for products in (columns, pads, [floor])
    ]


def test_walls_slabs_and_pylons_are_told_by_shape_and_plates_are_no_columns(tmp_path):
    model = Model(storeys=1)
    wall = model.box("IfcBeam", box(0, 0, 6, 0.2), 0, 3.1)
    pylon = model.box("IfcColumn", box(0, 5, 1.2, 5.2), 0, 3.1, "Пилон 1200х200")
    slab = model.box("IfcBeam", box(0, 0, 6, 6), 3.1, 3.3)
    band = model.box("IfcBeam", box(0, 0, 6, 1.2), 2.8, 3.1)
    plate = model.box("IfcColumn", box(3, 3, 3.18, 3.012), 0, 0.3, "PL12")
    formwork = model.box("IfcBeam", box(0, 1, 6, 1.1), 0, 0.2, "Опалубка")
    lamp = model.box("IfcBuildingElementProxy", box(0, 1, 0.3, 1.1), 2, 2.2, "Wall lamp")

    layout = model.read(tmp_path)

    assert ids_of(layout, "wall") == {wall.GlobalId, pylon.GlobalId}
    assert (ids_of(layout, "slab"), ids_of(layout, "girder")) == ({slab.GlobalId}, {band.GlobalId})
    assert set(said(layout, "model.fittings").source_ids) == {plate.GlobalId, formwork.GlobalId}
    assert all(lamp.GlobalId not in member.source_ids for member in layout.members)
    assert ids_of(model.read(tmp_path, include=("pl12",)), "column") == {plate.GlobalId}


def test_the_engineer_s_kinds_outrank_every_guess(tmp_path):
    model = Model(storeys=1)
    pylon = model.box("IfcColumn", box(0, 5, 1.2, 5.2), 0, 3.1, "Пилон")
    panels = [model.box("IfcCovering", box(0, y, 6, y + 0.2), 0, 3.1, f"X:{y}000") for y in (1, 2)]

    layout = model.read(tmp_path, kinds={"column": ("пилон",), "wall": ("X:*",)})

    assert ids_of(layout, "column") == {pylon.GlobalId}
    assert ids_of(layout, "wall") == {panel.GlobalId for panel in panels}
    with pytest.raises(OporaError, match=r"layout\.kinds\.slab"):
        model.read(tmp_path, kinds={"slab": ("nothing",)})


def test_a_floor_in_pieces_is_united_without_its_landings_finishes_and_paving(tmp_path):
    model = Model(storeys=1)
    for wall in FOUR_WALLS:
        model.box("IfcWall", wall, 0, 3.1)
    for x in range(0, 36, 6):
        model.box("IfcSlab", box(x + 0.005, 0, x + 5.995, 18), 3.1, 3.3)
    finishes = [
        model.box("IfcSlab", box(1, 1, 9, 9), 3.3, 3.34),
        model.box("IfcSlab", box(9, 1, 19, 9), 3.3, 3.4, "Стяжка"),
        model.box("IfcSlab", box(-2, 0, 0, 18), 1.9, 2.0, "Отмостка"),
    ]
    landing = model.box("IfcSlab", box(36, 0, 37.2, 3), 1.5, 1.7, "Площадка лестницы")

    layout = model.read(tmp_path)

    assert set(said(layout, "model.finishes").source_ids) == {f.GlobalId for f in finishes}
    assert said(layout, "model.landings").source_ids == (landing.GlobalId,)
    floor = check(model.saved(tmp_path)).element("B1").quantities["floor_area_m2"]
    assert floor == pytest.approx(648, rel=0.005)


def test_facing_and_partitions_do_not_bear_though_every_wall_is_flagged(tmp_path):
    model = Model(storeys=1)
    (walls,) = model.block()
    facing = model.box("IfcWall", box(0, 1, 6, 1.12), 0, 3.1)
    partition = model.box("IfcWall", box(0, 3, 6, 3.2), 0, 3.1, "Перегородка 200")
    model.made_of("Кирпич", facing)
    for wall in (*walls, facing, partition):
        model.flag(wall, True)

    layout = model.read(tmp_path)

    assert ids_of(layout, "wall") == {wall.GlobalId for wall in walls}
    assert said(layout, "model.walls_named").source_ids == (partition.GlobalId,)


def test_concrete_walls_brace_against_a_lone_flag_but_are_asked_about(tmp_path):
    model = Model(storeys=1)
    (walls,) = model.block()
    model.made_of("Железобетон", *walls)
    for wall in walls:
        model.flag(wall, False)
    model.flag(model.box("IfcWall", box(5, 5, 7, 5.2), 0, 3.1), True)

    layout = model.read(tmp_path)

    assert len(ids_of(layout, "wall")) == 5
    assert doubted(layout) == {"model.walls_in_doubt": False}


def test_masonry_in_a_frame_withholds_the_pass_until_the_offered_line_is_kept(tmp_path):
    model = Model(storeys=1)
    (walls,) = model.block()
    model.made_of("Газобетон", *walls)
    alone = model.read(tmp_path)
    for number, wall in enumerate(walls):
        wall.Name = f"Стена:Блок 200:1000{number}"
    for x, y in box(1, 1, 35, 17):
        model.post("IfcColumn", x, y, 0, 3.1)

    (entry,) = (e for e in model.read(tmp_path).guesses if e.key == "layout.include")
    asked = check_of(check(model.saved(tmp_path), project()), "stability")
    answered = check(model.saved(tmp_path), project(layout={"include": entry.value}))

    assert not alone.doubts
    assert (entry.value, entry.filled) == (["Стена:Блок 200:*"], False)
    assert (asked.status, "layout.include" in asked.missing) == ("not_checked", True)
    assert check_of(answered, "stability").status == "pass"


def test_copies_of_a_column_with_other_ends_and_centres_are_one(tmp_path):
    model = Model(storeys=1)
    model.block()
    for shift, top in ((0, 3.1), (0.02, 3.3), (-0.01, 3.0)):
        model.post("IfcColumn", 5 + shift, 5, shift, top)

    (column,) = model.read(tmp_path).of_kind("column")

    assert len(column.source_ids) == 3
    assert column.plan.contains(shapely.Point(5, 5))


def test_a_cutter_that_is_flush_but_for_rounding_leaves_no_wall_above_it(tmp_path):
    model = Model(storeys=1)
    wall = model.box("IfcWall", box(0, 0, 6, 0.2), 0, 7)
    cutter = model.extrusion(6.2, 0.2, 5, model.axes(0, 1e-5, 3))
    cut = model.file.createIfcBooleanResult("DIFFERENCE", model.extrusion(6, 0.2, 7), cutter)
    model.shape(wall, cut, "CSG")

    assert model.read(tmp_path).members[0].top_m == pytest.approx(3)


def test_sizes_right_on_a_limit_are_judged_alike_wherever_the_model_lies(tmp_path):
    cos, sin = math.cos(0.58), math.sin(0.58)
    world = [(cos, -sin, 0, 412_345.678), (sin, cos, 0, 5_712_345.321), (0, 0, 1, 0), (0, 0, 0, 1)]
    model = Model(storeys=1, world=np.array(world))
    model.block(walls=[box(x, 0, x + 1, 0.115) for x in range(0, 36, 3)])

    assert len(elements(check(model.saved(tmp_path), project()), "diaphragm")) == 12


def test_a_paved_roof_is_a_floor(tmp_path):
    model = Model(storeys=1)
    for wall in FOUR_WALLS:
        model.box("IfcWall", wall, 0, 3.1)
    roof = model.box("IfcSlab", box(-1, -1, 37, 19), 3.1, 3.3, "Покрытие с тротуарной плиткой")

    assert ids_of(model.read(tmp_path), "slab") == {roof.GlobalId}


@pytest.mark.parametrize(
    "material", ["Ячеистый бетон D500", "Блоки керамзитобетонные", "Гипсобетон", "Foamed concrete"]
)
def test_light_concrete_blocks_are_masonry(tmp_path, material):
    model = Model(storeys=1)
    model.made_of(material, *model.block()[0])

    assert all(wall.masonry for wall in model.read(tmp_path).of_kind("wall"))


def test_walls_for_stability_are_no_abutments(tmp_path):
    model = Model(storeys=1)
    for wall in model.block()[0]:
        wall.Name = "Диафрагма устойчивости"

    assert not model.read(tmp_path).doubts
