import pytest

from opora.plugin import OporaError, as_dict, check
from opora.plugin._project.toml_text import parsed, read_text
from tests.support import (
    FLOOR,
    FOUR_WALLS,
    MINIMAL_TOML,
    box,
    check_plan,
    figures,
    new_plan,
    project,
    saved,
)

TYPED = """
[elements]
walls = [
    { points_m = [[0, 6], [0, 12]], thickness_m = 0.2 },
    { points_m = [[36, 6], [36, 12]], thickness_m = 0.2 },
    { points_m = [[15, 0], [21, 0]], thickness_m = 0.2, openings_m = [[2, 1.2, 2.1]] },
    { points_m = [[15, 18], [21, 18]], thickness_m = 0.2, storeys = [1, 4] },
]
columns = [{ at_m = [9, 9], size_m = [0.4, 0.4] }]
slabs = [{ outline_m = [[0, 0], [36, 0], [36, 18], [0, 18]] }]
"""


@pytest.fixture
def check_with(tmp_path):
    plan = saved(new_plan(WALLS=FOUR_WALLS, SLABS=[FLOOR]), tmp_path)

    def checked(text, encoding="utf-8"):
        (tmp_path / "plan.opora.toml").write_bytes(text.encode(encoding))
        return as_dict(check(plan))

    return checked


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1251"])
def test_a_file_as_a_russian_engineer_types_and_saves_it(check_with, encoding):
    text = "# Проект\n" + MINIMAL_TOML
    for clean, typed in (
        ('"B25"', '"в 25"'),
        ('"B"', '"В"'),
        ('"II"', "2"),
        ("9.3", '"9,3"'),
        ("snip", "SNiP"),
        (" = ", "\xa0=\xa0"),
        ("\n", "\r\n"),
    ):
        text = text.replace(clean, typed)

    assert check_with(text, encoding) == check_with(MINIMAL_TOML)


@pytest.mark.parametrize(
    ("clean", "typed"),
    [
        ("9.3", "9,3  # кПа, 1,5"),
        ("3.3, 3.3, 3.3, 3.3", "3,3; 3,3; 3,3; 3.3"),
        ('"B25"', "«Б25»"),
        ('"B"', '"б"'),
        ('"II"', '"ii"\nalways_dynamic = FALSE'),
        ('"snip-85"', '"СНиП-85"'),
        ('"monolithic"', '"Монолитный"'),
        ('"monolithic"', '"mоnоlithiс"'),
        ("[building]", "[Building]"),
        ("floor_long_kPa", "FLOOR_LONG_KPA"),
    ],
)
def test_a_spelling_with_one_meaning_gives_the_same_result(check_with, clean, typed):
    assert check_with(MINIMAL_TOML.replace(clean, typed, 1)) == check_with(MINIMAL_TOML)


def test_a_russian_name_in_a_dotted_key_needs_no_quotes(tmp_path):
    path = tmp_path / "a.toml"
    path.write_text('[items.Станок-1]\nof.Iа.file = "а.б.csv"  # т.д.\n', encoding="utf-8")

    assert parsed(read_text(path), "a.toml") == {
        "items": {"Станок-1": {"of": {"Iа": {"file": "а.б.csv"}}}}
    }


@pytest.mark.parametrize(
    ("old", "new", "complaint"),
    [
        (
            "wind_region",
            "wind_regoin",
            "site.wind_regoin is not a key. Did you mean site.wind_region",
        ),
        ("floor_long_kPa", "floor_long", "line 10: .*Did you mean building.floor_long_kPa"),
        ("1.7", "1.7\nFloor_Short_kPa = 2", "floor_short_kPa is given twice"),
        ("1.7", "1.7\nfloor_short_kPa = 2", "line 12 .*already given"),
        ('"B25"', "B25", "line 9 is not valid TOML: concrete = B25. .*text in quotes"),
        ('"B25"', '"C:\\Users"', "line 9 .*single quotes"),
        ("[building]", "[buliding]", r"Did you mean building\?"),
        (
            "[building]",
            'concrete = "B25"\n[building]',
            "site.concrete is not a key. Did you mean building.concrete",
        ),
        ('"II"', '"IX"', "site.wind_region is 'IX', but must be one of 'Ia'"),
        ('"B25"', '"M300"', 'must be a concrete class such as "B25"'),
        ('"B25"', '"B26"', 'no "B26", only B10'),
        ("9.3", "930", "at most 100. Check its unit"),
        ("9.3", "-9.3", "at least 0.5"),
        ("9.3", "nan", "a finite number"),
        ("9.3", "true", "a finite number"),
        ("9.3", "9,300", "line 10: a comma here may be a decimal one"),
        ("9.3", "[9.3, 9.3]", "2 values for 4 floors"),
        ("3.3, 3.3, 3.3, 3.3", "3,3, 3,3", "line 7: a comma here may be a decimal one"),
        ("3.3, 3.3, 3.3, 3.3", "3.3, 3300", r"storey_heights_m\[2\] is 3300"),
        ("3.3, 3.3, 3.3, 3.3", "3.3, " * 201, "200 storeys"),
        ("format = 1", "format = 2", "Update Opora"),
        ("1.7", "1.7\nfloor_permanent_kPa = 10", "exceeds floor_long_kPa"),
        ('"B"', '"B"\nground_level_m = 140', "over the top floor"),
        ("1.7", '1.7\n[waive]\ndiaphragms.top_drfit = "x"', "Did you mean diaphragms.top_drift"),
        ("1.7", '1.7\n[waive]\n"diaphragms.top_drift" = " "', "not empty"),
        ("1.7", '1.7\n[diaphragms.D9]\nconcrete = "B30"', "There are: D1, D2, D3, D4"),
        ("1.7", '1.7\n[diaphragms.D1]\nconcret = "B30"', "Did you mean diaphragms.D1.concrete"),
        ("1.7", "1.7\n[reinforcement]\nwalls = {diameter_mm = 12}", "walls.spacing_mm is missing"),
        ("1.7", "1.7\n" + TYPED, "only without a drawing"),
    ],
)
def test_a_bad_project_file_is_explained(check_with, old, new, complaint):
    with pytest.raises(OporaError, match=complaint) as refusal:
        check_with(MINIMAL_TOML.replace(old, new, 1))

    assert "plan." in str(refusal.value)
    assert refusal.value.text("ru") != refusal.value.text("en")


def test_typed_elements_give_the_same_as_their_drawing(tmp_path):
    (tmp_path / "typed.opora.toml").write_text(MINIMAL_TOML + TYPED)
    tables = project(building={"storey_heights_m": [3.3] * 4}, layout={"opening_height_m": 2.1})

    typed = figures(check(tmp_path / "typed.opora.toml"))

    drawn = figures(
        check_plan(
            tmp_path,
            tables,
            WALL_OPENINGS=[box(17, -0.2, 18.2, 0.2)],
            COLUMNS=[box(8.8, 8.8, 9.2, 9.2)],
        )
    )
    for name in ("weight_kN", "critical_weight_kN", "top_drift_mm"):
        assert typed[name] == pytest.approx(drawn[name])


def test_a_diaphragm_may_be_named_by_the_handle_of_its_wall(tmp_path):
    (handle,) = check_plan(tmp_path).element("D4").source_ids

    results = check_plan(tmp_path, project(diaphragms={handle: {"wall_modulus_MPa": 15_000}}))

    # Half the stiffness at x = 36 moves the centre to a third of the way.
    assert figures(results)["bending_centre_m"] == pytest.approx((12, 9), abs=0.02)


def test_each_floor_may_have_its_own_load(tmp_path):
    tables = project(building={"storey_heights_m": [3.3] * 3, "floor_long_kPa": [9, 9, 6]})

    assert figures(check_plan(tmp_path, tables))["weight_kN"] == pytest.approx(648 * (24 + 3 * 1.7))


@pytest.mark.parametrize(
    "rival",
    [
        {"foundation": {"soil_modulus_MPa": 5}},
        {"diaphragms": {"D1": {"footing_stiffness_kNm": [1e4, 1e4]}}},
    ],
)
def test_a_typed_raft_never_overrides_a_softer_base_in_silence(tmp_path, rival):
    with pytest.raises(OporaError, match="stands for the whole base"):
        check_plan(tmp_path, project(rival, foundation={"raft_stiffness_kNm": [1e9, 1e9]}))
