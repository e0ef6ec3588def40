import re
import tomllib

import pytest

from opora.plugin import check
from opora.plugin._project.keys import known_keys
from opora.samples.catalogue import SAMPLES, sample_files
from tests.geometry.models import Model
from tests.geometry.test_ifc_scope import hall_with_annex
from tests.support import FLOOR, FOUR_WALLS, box, figures, new_plan, real_file, saved

from .commands import assert_refused, invoke

NEEDED = re.compile(r"^(## TYPE: .*\n(?:## .*\n)*)((?:# .*\n)+)", re.MULTILINE)


def type_the_examples(project):
    """As a new user would: take the sign from each line under a TYPE. Gives how many there were."""
    text, count = NEEDED.subn(
        lambda found: found[1] + re.sub(r"^# ", "", found[2], flags=re.MULTILINE),
        project.read_text(encoding="utf-8"),
    )
    project.write_text(text, encoding="utf-8")
    return count


def test_a_foreign_drawing_gets_its_verdict_from_under_ten_values(tmp_path):
    drawing = new_plan(units=0, КЖ_Стены=FOUR_WALLS, Плита=[FLOOR])
    plan = saved(drawing, tmp_path)

    done = invoke("init", plan)

    project = tmp_path / "plan.opora.toml"
    assert "site.wind_region" in done.stdout
    assert tomllib.loads(project.read_text(encoding="utf-8"))["layout"]["layers"]["walls"] == [
        "КЖ_Стены"
    ]
    untyped = check(plan)
    assert not any(c.estimates for c in untyped.checks), "an example was taken for a value"
    assert type_the_examples(project) < 10
    assert [c.status for c in check(plan).checks if c.element == "B1"] == ["pass"] * 3


@pytest.mark.parametrize("name", ["dxf/flats-bearing-walls.dxf", "ifc/office-columns-walls.ifc"])
def test_so_does_a_real_one(tmp_path, name):
    project = tmp_path / "real.opora.toml"

    invoke("init", real_file(name), "--out", project)

    assert type_the_examples(project) < 10
    assert figures(check(real_file(name), project))["top_drift_mm"] > 0


@pytest.mark.parametrize("name", SAMPLES)
def test_the_file_for_each_sample_reads_the_layout_as_no_file_does(tmp_path, name):
    plan, project = tmp_path / "plan.dxf", tmp_path / "new.opora.toml"
    plan.write_bytes(sample_files(name)[f"{name}.dxf"])

    assert invoke("init", plan, "--out", project, "--lang", "ru").exit_code == 0

    text = project.read_text(encoding="utf-8")
    assert "ЗАДАЙТЕ" in text
    named = set(re.findall(r"^(?:# )?(\w+) = ", text, re.MULTILINE))
    assert named <= {key.rsplit(".", 1)[-1] for key in known_keys()}
    guessed, bare = (check(plan, given) for given in (project, {}))
    assert [(e.id, e.position_m) for e in guessed.elements] == [
        (e.id, e.position_m) for e in bare.elements
    ]
    assert guessed.status != "pass"


def test_a_name_with_a_dot_in_it_is_quoted(tmp_path):
    drawing = new_plan(SECTIONS=[box(0, 0, 0.4, 0.8)])
    drawing.modelspace().add_text("Бык 1.2", dxfattribs={"layer": "SECTIONS", "insert": (0.1, 0.4)})
    drawing.modelspace().add_circle((0.2, 0.1), 0.016, {"layer": "REBAR"})

    invoke("init", saved(drawing, tmp_path))

    type_the_examples(tmp_path / "plan.opora.toml")
    assert any(c.estimates for c in check(tmp_path / "plan.dxf").checks_of("Бык 1.2"))


def test_an_existing_project_file_is_never_overwritten(plan, tmp_path):
    assert_refused(tmp_path, ["init", plan], "already there", "--out")


def test_a_declined_building_is_asked_for_all_that_its_verdict_needs(tmp_path):
    model = Model(storeys=1)
    hall_with_annex(model)

    asked = invoke("init", model.saved(tmp_path)).stdout

    assert "layout.levels_m" in asked
    assert "site.wind_region" in asked


def test_the_command_that_it_gives_next_uses_the_file_and_the_language(plan, tmp_path):
    project = tmp_path / "other.toml"

    done = invoke("init", plan, "--out", project, "--lang", "ru")

    assert f'opora check "{plan}" --project "{project}" --lang ru' in done.stdout
