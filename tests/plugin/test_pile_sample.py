"""The sample, the real model, and the search for lengths."""

import json
import tomllib

import ezdxf
import ifcopenshell
import pytest
from ifcopenshell.util.element import get_pset
from typer.testing import CliRunner

from opora.plugin import check
from opora.plugin._cli import app
from tests.clauses import reaching
from tests.pile_support import CLAY, FILL, SAND, check_piles, of_piles, pile_plan, site_a, square
from tests.support import elements, real_file, saved


def run(*arguments):
    return CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("piles")
    assert run("demo", "piles", "--out", folder, "--lang", "ru").exit_code == 0
    return folder


@pytest.fixture(scope="module")
def project(folder):
    return folder / "piles.opora.toml"


@pytest.fixture(scope="module")
def results(folder):
    return check(folder / "piles.dxf")


@pytest.mark.parametrize("model", ["piles.ifc", "piles-opora/piles.annotated.ifc"])
def test_the_model_and_the_written_model_check_as_the_plan_does(folder, project, results, model):
    found = check(folder / model, project)

    assert (results.status, len(elements(results, "pile"))) == ("pass", 62)
    assert [(c.id, c.element) for c in found.checks] == [(c.id, c.element) for c in results.checks]
    assert [c.utilisation for c in found.checks] == pytest.approx(
        [c.utilisation for c in results.checks], rel=1e-4
    )


def test_every_pile_is_marked_on_the_plan_and_described_in_the_model(folder, results):
    drawing = ezdxf.readfile(folder / "piles-opora" / "piles.overlay.dxf")
    texts = [text.dxf.text for text in drawing.modelspace().query("TEXT")]
    model = ifcopenshell.open(folder / "piles-opora" / "piles.annotated.ifc")
    sets = {pile.Name: get_pset(pile, "Opora_Results") for pile in model.by_type("IfcPile")}

    for pile in elements(results, "pile"):
        drag_kN = pile.quantities["drag_kN"]
        assert any(text.startswith(f"{pile.id}  0,") for text in texts)
        assert f"{round(drag_kN)} кН" in texts
        assert (sets[pile.id]["Status"], sets[pile.id]["Drag"]) == ("pass", pytest.approx(drag_kN))


def test_the_report_has_the_figures_and_the_comparison_in_both_languages(folder, tmp_path):
    assert run("check", folder / "piles.ifc", "--out", tmp_path, "--formats", "html").exit_code == 0
    english = (tmp_path / "report.html").read_text(encoding="utf-8")
    russian = (folder / "piles-opora" / "report.html").read_text(encoding="utf-8")

    for words in (
        "Soil and its settlement",
        "force along",
        "with time",
        "nomogram",
        "by each method",
    ):
        assert words in english
    for words in ("Нейтральная точка", "номограмма", "СП 24.13330", "β-метод"):
        assert words in russian


def test_the_sample_s_project_serves_another_plan(project, tmp_path):
    points = [(512_000 + x, 7_000_000 + y) for x, y in ((0, 0), (1, 0), (0.5, 0.9), (30, 4))]

    found = check(saved(pile_plan(points), tmp_path), project)

    assert found.status == "pass"
    assert sorted(of_piles(found, "M1_m2")) == pytest.approx([0, 0.2692, 0.2692, 0.30161], rel=2e-3)
    assert all(of_piles(found, "drag_kN"))


def test_the_car_wash_has_48_checked_piles_under_24_caps(project):
    found = check(real_file("ifc/carwash-piles.ifc"), project)

    piles, caps = elements(found, "pile"), of_piles(found, "cap")
    assert sorted(of_piles(found, "length_m")) == [7.62] * 36 + [7.9] * 12
    assert set(of_piles(found, "size_m")) == {0.36}
    assert [caps.count(cap.id) for cap in elements(found, "footing")] == [2] * 24
    assert len(elements(found, "pile_group")) == 24
    assert {c.status for pile in piles for c in found.checks_of(pile.id)} == {"pass"}


def test_a_check_reaches_every_clause_that_is_said_to_be_implemented(project, tmp_path):
    sample = tomllib.loads(project.read_text(encoding="utf-8"))["piles"]
    sand = {key: SAND[key] for key in ("soil", "grade", "thickness_m", "unit_weight_kN_m3")}
    sand |= {"density": "dense", "void_ratio": 0.5, "modulus_MPa": 40}
    other = site_a(
        {"layers": [FILL, CLAY, sand], "density_proof": "samples"},
        neutral_point="rate",
        enlargement={"size_m": 0.6, "height_m": 0.8},
        of={"P1": {"end_bearing": True}},
    )
    points = [(-9, 0), (-5, 0), (0, 0), (0, 1), (1, 0), (1, 1), (9, 0), (10, 0)]

    with reaching("niiosp-1972.md", "sp-24.13330.md"):
        for tables in ({"piles": sample}, other, site_a(neutral_point="bearing_layer")):
            check_piles(tmp_path, tables, points)


def suggested(folder, project, **replaced):
    text = project.read_text(encoding="utf-8")
    for old, new in replaced.items():
        text = text.replace(f"\n{old} = ", f"\n{old} = {new} # ", 1)
    (folder / "plan.opora.toml").write_text(
        text + "\n[piles.of.P2]\nlength_m = 7\n", encoding="utf-8"
    )
    plan = saved(pile_plan([(0, 0), (1, 0), (9, 0)]), folder)
    done = run("suggest", plan, "--out", folder / "out", "--json")
    return done.exit_code, json.loads(done.stdout)


def test_the_first_suggestion_is_the_shortest_of_all_passing_lengths(project, tmp_path):
    status, found = suggested(tmp_path, project, length_m=7, design_load_kN=450)
    tables = tomllib.loads((tmp_path / "plan.opora.toml").read_text(encoding="utf-8"))
    del tables["piles"]["of"]
    passing = {"P1": [], "P3": []}
    for length_m in (n / 2 for n in range(6, 25)):
        tried = check(tmp_path / "plan.dxf", {"piles": tables["piles"] | {"length_m": length_m}})
        for name, lengths_m in passing.items():
            lengths_m += [length_m] * (tried.verdict(name).status == "pass")

    assert status == 0
    first, second, *_ = (check(s["layout"], s["project"]) for s in found["suggestions"])
    assert (first.status, second.status) == ("pass", "pass")
    assert of_piles(first, "length_m") == [passing["P1"][0]] * 2 + [passing["P3"][0]]
    assert "would fail by: SP 24.13330" in json.dumps(found["suggestions"][0])
    assert max(of_piles(second, "sp24_utilisation")) <= 1


def test_where_no_length_helps_the_limit_is_named(project, tmp_path):
    status, found = suggested(tmp_path, project, design_load_kN=1200)

    assert status == 1
    assert "buckling" in json.dumps(found)


def test_an_end_bearing_pile_is_not_shortened_out_of_its_layer(project, tmp_path):
    status, found = suggested(tmp_path, project, length_m="13\nend_bearing = true")

    first = found["suggestions"][0]
    # The medium sand starts 7.5 m down and the heads are 1 m down. A silty sand lies higher.
    assert (status, of_piles(check(first["layout"], first["project"]), "length_m")) == (0, [7] * 3)


def test_a_load_that_cannot_be_read_stays_so_in_the_new_model(tmp_path):
    drawing = pile_plan(PILE_CAPS=[square(0, 0, 1)])
    drawing.modelspace().add_text("N = 400-900 kN", dxfattribs={"layer": "PILE_CAPS"})
    run("check", saved(drawing, tmp_path), "--formats", "ifc", "--out", tmp_path / "out")

    results = check(tmp_path / "out" / "plan.annotated.ifc", site_a())

    assert of_piles(results, "design_load_kN") == [None]
