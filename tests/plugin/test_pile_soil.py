"""Soil as one profile or several boreholes, typed or in a table."""

import pytest
from openpyxl import Workbook

from opora.plugin import OporaError
from opora.plugin._piles.soil_words import described, heading_of
from tests.pile_support import CLAY, FILL, SAND, check_piles, of_piles, said, site_a

RUSSIAN = """Скважина;X, м;Y, м;УГВ, м;ИГЭ;Наименование грунта;От, м;До, м;IL;γ, кН/м³;c, МПа;φ, град;μ;E, МПа;a0, 1/МПа;cv, см²/год;Дренирование;Примечание
С-1;0;0;2,5;1;Подсыпка: песок мелкий;0;2,5;;17,6;0;30;0,3;;;;;новая
;;;;2;Глина текучепластичная с прослоями торфа;2,5;10,5;0,9;16,31;0,01;10;0,42;-;0,85;20 000;двустороннее;
;;;;3;Песок средней крупности средней плотности;10,5;30,5;;19,81;0,001;35;0,3;30;;;;
"""  # noqa: E501
ENGLISH = """Soil,Fill,Thickness (m),Liquidity index,Density (t/m3),cohesion_kPa,Friction angle,poisson,E (kPa),mv (1/kPa),cv (m2/yr),Drainage,Water depth (m)
Fine sand,yes,2.5,,1.7947,0,30,0.3,,,,,2.5
Soft CLAY,no,8,0.9,1.66316,10,10,0.42,,0.00085,2,two-way,
"Medium dense, medium sand",,20,,2.02006,1,35,0.3,30000,,,,
"""  # noqa: E501
FROM_FILE = {"layers": None, "water_depth_m": None}


def check_table(folder, text, encoding="utf-8"):
    (folder / "soil.csv").write_text(text, encoding=encoding)
    return check_piles(folder, site_a(FROM_FILE | {"file": "soil.csv"}))


def assert_site_a(results):
    assert of_piles(results, "drag_kN") == pytest.approx([63.491], rel=2e-3)
    assert results.checks[0].capacity == pytest.approx(549.67, rel=2e-3)


def test_a_russian_table_gives_site_a(tmp_path):
    results = check_table(tmp_path, RUSSIAN, "utf-8-sig")

    assert_site_a(results)
    assert of_piles(results, "borehole") == ["С-1"]
    assert "Примечание" in said(results, "unread_columns")[0]


def test_a_table_in_the_windows_code_page_gives_site_a(tmp_path):
    spelt = {"γ": "Удельный вес", "φ": "Угол трения", "μ": "mu", "³": "3", "²": "2"}

    assert_site_a(check_table(tmp_path, RUSSIAN.translate(str.maketrans(spelt)), "cp1251"))


def test_an_english_table_gives_site_a(tmp_path):
    assert_site_a(check_table(tmp_path, ENGLISH))


def test_a_workbook_headed_with_the_project_keys_gives_site_a(tmp_path):
    book, keys = Workbook(), list(FILL | CLAY | SAND)
    for row in (keys, *([layer.get(key) for key in keys] for layer in (FILL, CLAY, SAND))):
        book.active.append(row)
    book.save(tmp_path / "грунты.xlsx")

    assert_site_a(check_piles(tmp_path, site_a({"layers": None, "file": "грунты.xlsx"})))


@pytest.mark.parametrize(
    ("heading", "key"),
    [
        ("Удельное сцепление c, кПа", "cohesion_kPa"),
        ("γ_sb, кН/м3", "buoyant_weight_kN_m3"),
        ("ρ d, г/см3", None),
        ("e", "void_ratio"),
        ("Е, МПа", "modulus_MPa"),
        ("Плотность", "density"),
    ],
)
def test_a_heading_is_not_taken_for_a_similar_one(heading, key):
    assert getattr(heading_of(heading), "key", None) == key


def test_each_pile_takes_the_nearest_borehole_and_says_which(tmp_path):
    boreholes = [
        {"name": "west", "at_m": [-3, 0], "layers": [FILL, CLAY, SAND]},
        {"name": 2, "at_m": [90, 0], "layers": [FILL, SAND]},
    ]
    tables = site_a({"layers": None, "boreholes": boreholes}, of={"P4": {"borehole": "West"}})
    results = check_piles(tmp_path, tables, [(0, 0), (43, 0), (46, 0), (80, 0)])

    assert of_piles(results, "borehole") == ["west", "west", "2", "west"]
    assert of_piles(results, "drag_kN") == pytest.approx([63.49, 63.49, 0, 63.49], rel=2e-3)
    assert said(results, "at_borehole") == ["Borehole 2, at most 44 m away, serves P3."]
    assert "83 m" in said(results, "far_borehole")[0]


def test_a_load_on_the_surface_adds_to_the_fill(tmp_path):
    results = check_piles(tmp_path, site_a({"surface_load_kPa": 44}, start_years=0, end_years=None))

    # By (6): 0.85 mm/m for each of 88 kPa leaves 80 mm this far above the clay's base.
    assert of_piles(results, "neutral_depth_m") == pytest.approx([10.5 - 80 / (0.85 * 88)])


@pytest.mark.parametrize(
    ("layers", "code"),
    [
        ([CLAY, SAND], "nothing_settles"),
        ([FILL, CLAY, SAND | {"compressibility_1MPa": 0.03}], "soft_but_still"),
        ([FILL, CLAY | {"thickness_m": 4}, CLAY | {"thickness_m": 4}, SAND], "no_drain_between"),
        ([FILL, CLAY | {"thickness_m": 12.2}, SAND], "shallow_toe"),
        ([FILL, CLAY, SAND | {"thickness_m": 6}, CLAY], "settling_toe"),
    ],
)
def test_doubtful_soil_is_called_out(tmp_path, layers, code):
    assert said(check_piles(tmp_path, site_a({"layers": layers})), code)


@pytest.mark.parametrize(
    "keys",
    [
        {"soil": "peat"},
        {"compressibility_1MPa": None},
        {"liquidity_index": 0.6},
        {"liquidity_index": 0.6, "compressibility_1MPa": None, "modulus_MPa": 3},
    ],
)
def test_soft_soil_is_never_taken_to_stand_still(tmp_path, keys):
    soft = CLAY | keys | {"cv_m2_year": None}
    results = check_piles(tmp_path, site_a({"layers": [FILL, soft, SAND]}))

    assert results.status == "incomplete"
    assert "piles.soil.layers[2].cv_m2_year" in results.checks[0].missing


def test_the_bearing_layer_lies_under_soft_clay_that_has_no_consolidation_data(tmp_path):
    layers = [FILL, CLAY | {"cv_m2_year": None, "drainage": None}, SAND]
    results = check_piles(tmp_path, site_a({"layers": layers}, neutral_point="bearing_layer"))

    assert of_piles(results, "neutral_depth_m") == [2.5 + 8]


@pytest.mark.parametrize(
    ("soil", "words"),
    [
        (
            {"layers": [FILL, CLAY | {"top_m": 3, "name": "soft"}]},
            r"gap .* soft, clay .*layers\[2\]",
        ),
        ({"layers": [FILL, CLAY | {"top_m": 2}]}, "2, clay .* overlaps 1, fill of fine sand"),
        ({"layers": [FILL, CLAY | {"bottom_m": 8}]}, "must agree"),
        ({"layers": [CLAY, FILL]}, "under natural soil"),
        ({"layers": [CLAY | {"soil": "silt"}]}, "organic_silt"),
        ({"file": "soil.csv"}, "Keep one"),
        (
            {"layers": None, "boreholes": [{"name": n, "layers": [SAND]} for n in "ab"]},
            "no position",
        ),
        ({"settlements": [{"time_years": 1, "curve": [[0, 5], [3, 9]]}]}, "not grow with depth"),
    ],
)
def test_soil_that_cannot_be_right_is_refused(tmp_path, soil, words):
    with pytest.raises(OporaError, match=words):
        check_piles(tmp_path, site_a(soil))


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        (";2,5;10,5;", ";3;10,5;", r"gap .* 2, clay \(soil.csv, line 3\)"),
        ("Глина текучепластичная", "Мергель", "line 3, .*Мергель"),
        ("c, МПа", "c", 'heading "c" has no unit'),
        ("E, МПа", "E", 'heading "E" has no unit'),
        (";17,6;", ";1,76;", "line 2, column γ"),
        ("Наименование грунта", "Что", "no column for soil"),
        (";;;;3;", ";5;;;3;", "line 4: x_m differs"),
    ],
)
def test_a_table_that_cannot_be_right_is_refused(tmp_path, old, new, words):
    with pytest.raises(OporaError, match=words):
        check_table(tmp_path, RUSSIAN.replace(old, new))


@pytest.mark.parametrize(
    ("text", "key", "value"),
    [
        ("Песок мелкий с прослоями супеси, рыхлый", "density", "loose"),
        ("Loose to medium dense fine sand", "density", "loose"),
        ("Gravelly silty sand", "grade", "silty"),
        ("Песок мелкий с гравием, насыпной", "fill", True),
    ],
)
def test_a_description_is_read_on_the_safe_side(text, key, value):
    assert described(text)[key] == value
