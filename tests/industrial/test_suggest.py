"""The search for bracing panels."""

import json
from itertools import combinations

import ezdxf
import numpy as np
import pytest
import tomlkit

from opora.calc.industrial.catalogue import CLAUSES
from opora.calc.industrial.frames.assessment import assess
from opora.calc.industrial.frames.screening import screen_of
from opora.geometry.building import measure_building
from opora.plugin import check
from opora.plugin._industrial.frames import brace, grid_of
from opora.plugin._industrial.survey import survey
from opora.plugin._run import open_job
from opora.samples.catalogue import sample_files
from opora.samples.industrial import model as workshop
from tests.plugin.commands import invoke
from tests.support import box, saved

from .plans import ACROSS, ALONG, Plan, by_method, example, frame


def suggested(layout, tables=None):
    if tables:
        layout.with_suffix(".opora.toml").write_text(tomlkit.dumps(tables))
    done = invoke("suggest", layout, "--json")
    assert done.exit_code in (0, 1), done.stderr
    return json.loads(done.stdout)


def panels(suggestion, action="add"):
    changes = suggestion["changes"]
    return [
        c["position_m"] for c in changes if (c["action"], c["kind"]) == (action, "bracing_panel")
    ]


@pytest.fixture
def sample(tmp_path):
    """The sample's frame, without its equipment."""
    for name, content in sample_files("industrial").items():
        (tmp_path / name).write_bytes(content)
    tables = tomlkit.loads((tmp_path / "industrial.opora.toml").read_text(encoding="utf-8"))
    del tables["equipment"]
    return tables


@pytest.mark.parametrize("number", [2, 4])
def test_the_screen_is_the_series_method(tmp_path, number):
    plan, tables = example(number)
    tables["bracing"]["amplify_vertical"] = number == 4
    job = open_job(saved(plan.drawing, tmp_path), tables).job
    found = survey(job, measure_building(job.layout, job.options))
    made = brace(found).assembly
    checks, every = assess(made.frame, made.exposure, job.tables).checks, made.frame.supports

    for name in ("stability", "capacity", "uplift", "drift", "edge_drift", "base_contact"):
        own, others = f"braced-frames.{name}", set(CLAUSES) - {f"braced-frames.{name}"}
        screen = screen_of(made.frame, every, made.exposure, grid_of(found), job.tables, others)
        by_series = max(by_method(c, "series").utilisation for c in checks if c.id == own)
        assert screen.utilisations(np.arange(len(every))[None]).max() == pytest.approx(by_series)


def test_a_stronger_wind_is_met_with_a_panel_on_its_own_footing(tmp_path, sample):
    sample["site"]["wind_region"] = "V"
    sample["bracing"]["panels"]["BP5"] = {"footing_weight_kN": 950}

    best = suggested(tmp_path / "industrial.dxf", sample)["suggestions"][0]

    assert [c["kind"] for c in best["changes"]] == ["bracing_panel", "footing"]
    results = check(best["layout"], best["project"])
    assert results.status == "pass"
    handle = results.element("BP6").source_ids[0]  # it was the fifth
    assert results.inputs[f"bracing.panels.{handle}.footing_weight_kN"] == 950


def test_a_model_that_lost_a_panel_gets_it_back_on_its_footing(tmp_path, sample):
    model = workshop()
    for member in model.by_type("IfcMember"):
        if member.Name == "SV2" and member.ObjectPlacement.RelativePlacement[0][0][1] == 0:
            model.remove(member)
    model.write(tmp_path / "industrial.ifc")

    answer = suggested(tmp_path / "industrial.ifc", sample)

    assert {s["status"] for s in answer["suggestions"]} == {"pass"}
    assert [[27, 0]] in [[c["position_m"] for c in s["changes"]] for s in answer["suggestions"]]


def test_a_bare_plan_gets_as_few_panels_as_checking_every_layout_finds(tmp_path):
    plan, tables = Plan(range(0, 25, 6), (0, 6, 12), girders="long"), frame()[1]
    plan.outline("NO_WALLS", box(-1, -1, 25, 5))
    tables["bracing"]["types"]["one"]["shear_kN"] = 48
    path = saved(plan.drawing, tmp_path)
    bays = [((x, 6), (x, 12)) for x in range(0, 25, 6)]
    bays += [((x, y), (x + 6, y)) for x in range(0, 19, 6) for y in (6, 12)]

    def passes(lines):
        return (
            check(path, tables | {"bracing": tables["bracing"] | {"lines_m": lines}}).status
            == "pass"
        )

    answer = suggested(path, tables)

    found = [panels(suggestion) for suggestion in answer["suggestions"]]
    assert {suggestion["status"] for suggestion in answer["suggestions"]} == {"pass"}
    assert all(y >= 6 for layout in found for _, y in layout)
    assert len(found[0]) == 5
    across, along = bays[:5], bays[5:]
    # Clause 1.3 rules out the other layouts of four, and 1.8 those with a shared column.
    fewer = [
        a + b for n in (2, 3) for a in combinations(across, n) for b in combinations(along, 4 - n)
    ]
    separate = [own for own in fewer if len({end for bay in own for end in bay}) == 8]
    assert len(separate) > 20
    assert not any(map(passes, separate))


def test_needless_panels_go_unless_they_are_fixed(tmp_path):
    plan, tables = frame(*ACROSS, *ALONG, ((24, 6), (24, 12)))
    path = saved(plan.drawing, tmp_path)

    free = suggested(path, tables)["suggestions"]
    fixed = suggested(path, tables | {"suggest": {"fixed": ["BP4", "BP5"]}})["suggestions"]

    assert all(len(panels(suggestion, "remove")) == 1 for suggestion in free)
    assert len(ezdxf.readfile(fixed[0]["layout"]).query("LINE[layer=='BRACING']")) >= 4
    assert not {(24, 9), (30, 9)} & {tuple(at) for s in fixed for at in panels(s, "remove")}


def test_typed_elements_get_typed_panels_and_footings(tmp_path):
    tables = frame()[1] | {"foundation": {"soil_modulus_MPa": 40, "soil": "sand"}}
    places = [[x, y] for x in range(0, 37, 6) for y in range(0, 19, 6)]
    tables["elements"] = {"columns": [{"at_m": at, "size_m": [0.4, 0.4]} for at in places]}
    tables["bracing"]["types"]["one"]["K_phi_max"] = 4
    tables["bracing"]["panels"] = {"all": {"footing_height_m": 1, "footing_weight_kN": 1200}}
    (tmp_path / "typed.opora.toml").write_text(tomlkit.dumps(tables))

    best = suggested(tmp_path / "typed.opora.toml")["suggestions"][0]

    assert (len(panels(best)), best["status"]) == (4, "pass")


def test_what_panels_cannot_mend_is_said(tmp_path):
    plan, tables = frame(*ACROSS, *ALONG)
    tables["bracing"]["types"]["one"]["axial_kN"] = 100

    answer = suggested(saved(plan.drawing, tmp_path), tables)

    assert answer["suggestions"] == []
    assert "No panels in the places allowed" in answer["limits"][0]


@pytest.fixture(scope="module")
def far_away(tmp_path_factory):
    plan, tables = frame(*ACROSS, ALONG[0])
    plan.turn(0, (30_000.25, 800.45))
    return suggested(saved(plan.drawing, tmp_path_factory.mktemp("far")), tables)["suggestions"][0]


def test_a_change_in_survey_coordinates_is_placed_to_a_centimetre(far_away):
    (change,) = far_away["changes"]

    assert "({:.2f}; {:.2f})".format(*change["quantities"]["start_m"]) in change["message"]


def test_a_rule_that_is_just_met_is_not_a_proposal_s_utilisation(far_away):
    checks = check(far_away["layout"], far_away["project"]).checks

    assert [c.utilisation for c in checks if c.id == "braced-frames.panel_count"] == [1]
    assert far_away["utilisation"] < 1
