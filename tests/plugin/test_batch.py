import json
import shutil

from tests.support import MINIMAL_TOML

from .commands import WAIVER, assert_refused, invoke


def copy_of(plan, name, project):
    shutil.copy(plan, plan.with_name(f"{name}.dxf"))
    plan.with_name(f"{name}.opora.toml").write_text(project)
    return plan.with_name(f"{name}.dxf")


def test_a_folder_is_checked_whole_and_one_bad_file_stops_nothing(plan, tmp_path):
    copy_of(plan, "good", MINIMAL_TOML + WAIVER)
    (tmp_path / "good.ifc").write_text("not a model")
    shutil.copy(plan, tmp_path / "good.overlay.dxf")

    done = invoke("check", tmp_path, "--jobs", 2, "--formats", "json", "--json")

    summary = json.loads(done.stdout)
    assert (done.exit_code, summary["status"]) == (2, "refused")
    assert [layout["status"] for layout in summary["layouts"]] == ["pass", "refused", "incomplete"]
    assert summary["layouts"][2]["checks"] == {"fail": 0, "not_checked": 4, "pass": 3}
    assert "good.ifc" in summary["layouts"][1]["error"]["message"]
    assert {path.parent.name for path in tmp_path.glob("*/results.json")} == {
        "good-dxf-opora", "план 1-opora",
    }  # fmt: skip


def test_a_failure_outranks_what_is_not_checked(plan, tmp_path):
    tall = copy_of(plan, "tall", MINIMAL_TOML.replace("3.3, 3.3", "30, 30"))

    done = invoke("check", plan, tall, "--jobs", 2, "--formats", "json", "--out", tmp_path / "out")

    assert done.exit_code == 1
    assert "pass: 0, fail: 1, are incomplete: 1, were refused: 0" in done.stdout.splitlines()[-1]
    assert (tmp_path / "out" / "tall-opora" / "results.json").exists()


def test_a_folder_without_layouts_is_refused(tmp_path):
    assert_refused(tmp_path, ["check", tmp_path], "no drawing, model or project file")
