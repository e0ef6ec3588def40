"""Piles and caps as people draw and model them."""

import math

import ifcopenshell.api.aggregate
import ifcopenshell.api.context
import ifcopenshell.api.geometry
import ifcopenshell.api.project
import ifcopenshell.api.pset
import ifcopenshell.api.root
import ifcopenshell.api.unit
import numpy as np
import pytest

from opora.geometry.piles.notes import Force, loading_in, notes_of
from opora.plugin import check
from tests.pile_support import check_piles, of_piles, pile_plan, said, site_a, square
from tests.support import elements, new_plan

ON_PILES = {"layer": "PILES"}


def with_block(attributes, name="PILE"):
    drawing = new_plan()
    drawing.blocks.new(name).add_lwpolyline(square(0, 0), close=True)
    placed = drawing.modelspace().add_blockref(name, (0, 0), ON_PILES)
    for tag, text in attributes.items():
        placed.add_attrib(tag, text)
    return drawing


def test_every_way_of_drawing_a_pile_gives_one_pile(tmp_path):
    drawing = pile_plan([(0, 0), (5, 0), (10, 0), (10, 0)])
    space = drawing.modelspace()
    space.add_hatch(dxfattribs=ON_PILES).paths.add_polyline_path(square(0, 0))
    space.add_hatch(dxfattribs=ON_PILES).paths.add_polyline_path(square(5.075, 0.075, 0.15))
    space.add_line((4.7, 0), (5.3, 0), ON_PILES)
    corners = square(15, 0)
    for a, b in ((0, 1), (1, 2), (2, 3), (3, 0), (0, 2), (1, 3)):
        space.add_line(corners[a], corners[b], ON_PILES)
    space.add_circle((20, 0), 0.2, ON_PILES)
    space.add_point((20, 0), ON_PILES)
    space.add_point((25, 0), ON_PILES)
    space.add_line((29.8, 0), (30.2, 0), ON_PILES)
    space.add_line((30, -0.2), (30, 0.2), ON_PILES)
    space.add_line((40, 0), (41, 0), ON_PILES)

    results = check_piles(tmp_path, site_a(size_m=0.35), drawing=drawing)

    assert of_piles(results, "M2_m") == pytest.approx([1.2] * 4 + [0.4 * math.pi, 1.4, 1.4])
    assert said(results, "drawn_twice")[0].startswith("P3:")
    assert said(results, "stray_lines")


def test_a_point_without_a_size_has_no_figures(tmp_path):
    drawing = new_plan()
    drawing.modelspace().add_point((0, 0), ON_PILES)

    results = check_piles(tmp_path, drawing=drawing)

    assert of_piles(results, "M2_m") == [None]
    assert results.checks[0].missing == ("piles.size_m",)


def test_nested_turned_and_mirrored_blocks_in_survey_coordinates_give_table_1(tmp_path):
    drawing = new_plan()
    drawing.blocks.new("ONE").add_lwpolyline(square(0, 0, 300), close=True)
    row, cap = drawing.blocks.new("ROW"), drawing.blocks.new("CAP")
    for n in range(3):
        row.add_blockref("ONE", (0.9 * n, 0), {"xscale": 0.001, "yscale": 0.001})
        cap.add_blockref("ROW", (0, 0.9 * n), ON_PILES)
    cap.add_lwpolyline(square(0.9, 0.9, 2.6), close=True)
    look = {"layer": "PILE_CAPS", "rotation": 33, "xscale": -1}
    placed = drawing.modelspace().add_blockref("CAP", (412_345.678, 6_123_456.789), look)
    placed.add_attrib("НАГРУЗКА", "270 тс")

    results = check_piles(tmp_path, drawing=drawing)

    assert sorted(of_piles(results, "M1_m2")) == pytest.approx(
        [0.27] * 4 + [0.45] * 4 + [0.72], abs=1e-5
    )
    assert of_piles(results, "design_load_kN") == pytest.approx([30 * 9.80665] * 9)
    assert set(of_piles(results, "cap")) == {"PC1"}


def test_a_cap_takes_the_load_written_in_it_and_an_empty_one_is_called_out(tmp_path):
    drawing = pile_plan([(0, 0), (1, 0)], PILE_CAPS=[square(0.5, 0, 2), square(9, 0, 2)])
    look = {"layer": "PILE_CAPS", "insert": (0.5, 0.5)}
    drawing.modelspace().add_mtext("Рм1\\PN = 900 кН, Nн = 700 кН, Q = 40 кН", look)

    results = check_piles(tmp_path, drawing=drawing)

    assert of_piles(results, "design_load_kN") == [450, 450]
    assert of_piles(results, "normative_load_kN") == [350, 350]
    assert said(results, "bare_caps")


def with_cap(texts, attributes=(), layer="PILE_CAPS"):
    drawing = pile_plan([(0, 0), (1, 0)])
    drawing.blocks.new("CAP").add_lwpolyline(square(0.5, 0, 2), close=True)
    placed = drawing.modelspace().add_blockref("CAP", (0, 0), {"layer": "PILE_CAPS"})
    for tag, text in (("MARK", "Рм1"), *attributes):
        placed.add_attrib(tag, text)
    for n, text in enumerate(texts):
        drawing.modelspace().add_text(text, dxfattribs={"layer": layer, "insert": (n / 2, 0.5)})
    return drawing


@pytest.mark.parametrize(
    ("texts", "attributes", "load_kN"),
    [
        (["N = 900 kN"], [], 450),
        (["Nmax = 900 kN", "Nmin = 300 kN", "Nн = 700 кН", "M = 0 kNm"], [], 450),
        (["N = 900 kN", "N = 800 kN"], [], None),
        (["N = 900 kN, M = 200 kNm"], [], None),
        (["N = 900 кН", "Mx = 20 тс·м"], [], None),
        ([], [("LOAD", "900 kN"), ("MY", "200")], None),
    ],
)
def test_a_caps_load_is_shared_only_if_it_is_one_central_force(
    tmp_path, texts, attributes, load_kN
):
    results = check_piles(tmp_path, drawing=with_cap(texts, attributes))

    assert of_piles(results, "design_load_kN") == [load_kN] * 2
    assert bool(said(results, "unread_attribute")) == (load_kN is None)


def test_a_cap_takes_the_load_of_its_pedestal(tmp_path):
    drawing = with_cap([])
    drawing.blocks.new("PEDESTAL").add_lwpolyline(square(0.5, 0, 0.6), close=True)
    placed = drawing.modelspace().add_blockref("PEDESTAL", (0, 0), {"layer": "PILE_CAPS"})
    placed.add_attrib("LOAD", "900 kN")

    assert of_piles(check_piles(tmp_path, drawing=drawing), "design_load_kN") == [450, 450]


@pytest.mark.parametrize(
    ("text", "layer"),
    [("N = 900 kN", "PILES"), ("P = 900 kN", "PILE_CAPS"), ("N = 900", "PILE_CAPS")],
)
def test_a_load_that_is_written_and_not_read_is_called_out(tmp_path, text, layer):
    results = check_piles(tmp_path, drawing=with_cap([text], layer=layer))

    assert text in said(results, "unread_texts")[0]


def test_a_cap_on_the_piles_layer_is_not_a_pile(tmp_path):
    drawing = new_plan(PILES=[square(0, 0), square(1, 0), square(0.5, 0, 1.6)])

    results = check_piles(tmp_path, drawing=drawing)

    assert of_piles(results, "cap") == ["PC1", "PC1"]


def test_a_cap_round_one_pile_or_round_hatches_is_not_a_pile(tmp_path):
    drawing = new_plan(PILES=[square(0, 0), square(0, 0, 1), square(9, 0, 1.5), square(20, 0, 1)])
    for x in (8.55, 9.45):
        drawing.modelspace().add_hatch(dxfattribs=ON_PILES).paths.add_polyline_path(square(x, 0))

    results = check_piles(tmp_path, drawing=drawing)

    assert of_piles(results, "size_m") == [0.3, 0.3, 0.3, 1]
    assert of_piles(results, "cap") == ["PC1", "PC2", "PC2", None]
    assert said(results, "very_wide")[0].startswith("P4:")


@pytest.mark.parametrize(("closed", "status"), [(None, "incomplete"), (True, "pass")])
def test_a_hollow_pile_passes_only_if_its_end_is_closed(tmp_path, closed, status):
    drawing = new_plan()
    for radius in (0.2, 0.12):
        drawing.modelspace().add_circle((0, 0), radius, ON_PILES)

    results = check_piles(tmp_path, site_a(closed_end=closed), drawing=drawing)

    assert results.status == status
    assert results.checks[2].capacity == pytest.approx(17000 * math.pi * (0.04 - 0.0144), rel=5e-3)


@pytest.mark.parametrize(("unit", "load_kN"), [(None, None), ("kN", 40), ("tf", 392.266)])
def test_a_bare_load_waits_for_its_unit(tmp_path, unit, load_kN):
    results = check_piles(tmp_path, site_a(load_unit=unit), drawing=with_block({"LOAD": "40"}))

    assert of_piles(results, "design_load_kN") == [pytest.approx(load_kN)]
    assert ("piles.load_unit" in results.checks[0].missing) == (unit is None)


@pytest.mark.parametrize(
    "attributes", [{"LOAD": "see sheet 4"}, {"LENGTH": "1200"}, {"МАРКА": "С90.35"}]
)
def test_an_attribute_that_cannot_be_read_is_not_replaced_by_a_default(tmp_path, attributes):
    results = check_piles(tmp_path, drawing=with_block(attributes))

    assert results.status == "incomplete"
    assert said(results, "unread_attribute")[0].startswith("P1:")


@pytest.mark.parametrize(
    ("tag", "text", "normative", "design"),
    [
        ("N_NORM_KN", "350", Force(350), None),
        ("Nн", "350 кН", Force(350), None),
        ("DesignLoad", "420 kN", None, Force(420)),
        ("Расчётная нагрузка, кН", "420,5", None, Force(420.5)),
        ("N", "420 kN", None, Force(420)),
        ("N", "17", None, None),
        ("LoadBearing", "1", None, None),
        ("Допускаемая нагрузка", "600 кН", None, None),
        ("LOAD", "0 kN", None, None),
    ],
)
def test_an_attribute_is_a_load_by_its_tag(tag, text, normative, design):
    found = loading_in(((tag, text),))

    assert ((found.normative, found.design) if found else (None, None)) == (normative, design)


@pytest.mark.parametrize(
    ("names", "attributes", "length_m", "kind"),
    [
        (["Свая С120.30-8"], {}, 12, None),
        (["Сваи забивные"], {"МАРКА": "С9-30"}, 9, "driven"),
        (["С120.35-8"], {}, None, None),  # not the side that is drawn
        (["PILE_C25-30"], {}, None, None),  # a class of concrete
        (["Сваи буронабивные"], {"ДЛИНА": "12 000"}, 12, "bored"),
        (["PILE"], {"L": "L=11,5 м", "TYPE": "CFA"}, 11.5, "bored"),
        (["DRIVEN", "PREFAB_STEEL"], {}, None, "steel"),
    ],
)
def test_length_and_type_are_read_from_words(names, attributes, length_m, kind):
    notes = notes_of(names, tuple(attributes.items()), 0.3)

    assert (notes.length_m, notes.type) == (length_m, kind)


def check_model(folder, rings, *, ifc_class="IfcPile", purpose="DRIVEN", force_N=None, **soil):
    """One meshed pile through square rings of (x of the axis, side, elevation), from the top."""
    api, model = ifcopenshell.api, ifcopenshell.api.project.create_file()
    whole = api.root.create_entity(model, "IfcProject")
    api.unit.assign_unit(model)
    context = api.context.add_context(model, "Model")
    body = api.context.add_context(model, "Model", "Body", "MODEL_VIEW", parent=context)
    storey = api.root.create_entity(model, "IfcBuildingStorey")
    api.aggregate.assign_object(model, [storey], whole)
    pile = api.root.create_entity(model, ifc_class, purpose, "Pile")
    api.geometry.edit_object_placement(model, pile, np.eye(4))
    points = [(x, y, z) for at, side, z in rings for x, y in square(at, 0, side)]
    last = len(points) - 4
    sides = [
        (n + k, n + k + 4, n + (k + 1) % 4 + 4, n + (k + 1) % 4)
        for n in range(0, last, 4)
        for k in range(4)
    ]
    faces = [(0, 1, 2, 3), *sides, (last + 3, last + 2, last + 1, last)]
    mesh = api.geometry.add_mesh_representation(model, body, [points], faces=[faces])
    api.geometry.assign_representation(model, pile, mesh)
    if force_N:
        loads = {"Design load": model.createIfcForceMeasure(force_N)}
        api.pset.edit_pset(model, api.pset.add_pset(model, pile, "Loads"), properties=loads)
    model.write(str(folder / "pile.ifc"))
    return check(folder / "pile.ifc", site_a(soil, length_m=9))


POINTED = [(0, 0.3, 100), (0, 0.3, 85), (0, 0.01, 84.7)]


@pytest.mark.parametrize("ifc_class", ["IfcPile", "IfcColumn", "IfcBeam"])
def test_a_pointed_mesh_of_any_class_is_the_pile_of_site_a(tmp_path, ifc_class):
    results = check_model(tmp_path, POINTED, ifc_class=ifc_class, force_N=400e3)

    (pile,) = elements(results, "pile")
    assert (pile.quantities["length_m"], pile.quantities["design_load_kN"]) == (15, 400)
    assert results.checks[0].capacity == pytest.approx(549.67, rel=2e-3)


def test_a_typed_planned_level_sets_the_depth_of_a_modelled_pile(tmp_path):
    assert of_piles(check_model(tmp_path, POINTED, planned_level_m=102), "toe_depth_m") == [17]


def test_a_modelled_enlargement_is_read(tmp_path):
    rings = [(0, 0.3, 0), (0, 0.3, -14.2), (0, 0.6, -14.2), (0, 0.6, -15), (0, 0.01, -15.2)]

    assert check_model(tmp_path, rings).checks[0].capacity == pytest.approx(1470.9, rel=2e-3)


@pytest.mark.parametrize(
    ("rings", "purpose", "word"),
    [(POINTED, "BORED", "bored"), ([(0, 0.3, 0), (1.5, 0.3, -15)], "DRIVEN", "raked")],
)
def test_a_modelled_pile_outside_the_method_is_named(tmp_path, rings, purpose, word):
    results = check_model(tmp_path, rings, purpose=purpose)

    assert results.status == "incomplete"
    assert f"P1 not checked. The pile is {word}" in said(results, "not_checked")[0]
