import json
import os
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest

from opora.plugin import as_dict, check
from tests.geometry.models import Model
from tests.support import FLOOR, FOUR_WALLS, MINIMAL_TOML, box, new_plan, opora, saved

from .commands import WAIVER, assert_refused, invoke


@pytest.mark.parametrize(
    ("text", "status", "verdict"),
    [
        (MINIMAL_TOML + WAIVER, 0, "PASS"),
        (MINIMAL_TOML.replace("3.3, 3.3", "30, 30"), 1, "FAIL"),
        (MINIMAL_TOML, 3, "INCOMPLETE"),
    ],
)
def test_exit_status_and_default_outputs(plan, text, status, verdict):
    plan.with_suffix(".opora.toml").write_text(text)

    done = invoke("check", plan)

    assert done.exit_code == status
    assert verdict in done.stdout.splitlines()[0]
    assert ("Sheet [bold]12" in done.stdout) == (WAIVER in text)
    assert {path.name for path in (plan.parent / "план 1-opora").iterdir()} == {
        "results.json", "план 1.overlay.dxf", "план 1.annotated.dxf", "план 1.annotated.ifc",
        "report.html",
    }  # fmt: skip


def test_without_a_project_file_it_gives_the_geometry_and_says_what_to_type(plan):
    plan.with_suffix(".opora.toml").unlink()

    done = invoke("check", plan)

    assert done.exit_code == 3
    assert "[site] wind_code, wind_region, terrain" in done.stdout
    assert "opora init to write план 1.opora.toml" in done.stdout


def test_json_is_the_same_from_the_command_the_file_and_the_library(plan, tmp_path):
    done = opora(
        "check", plan, "--json", "--formats", "json", "--out", tmp_path / "out", PYTHONHASHSEED="1"
    )

    printed = json.loads(done.stdout)
    assert (done.returncode, done.stderr) == (3, "")
    assert printed == json.loads((tmp_path / "out" / "results.json").read_text(encoding="utf-8"))
    assert printed == as_dict(check(plan))
    inspected = json.loads(invoke("inspect", plan, "--json").stdout)
    assert inspected == {
        k: v
        for k, v in printed.items()
        if k not in ("status", "checks", "workings", "charts", "schedules")
    }


def test_only_messages_depend_on_the_language(demo_results):
    def without_messages(lang):
        text = json.dumps(as_dict(demo_results, lang), allow_nan=False)
        return json.loads(text, object_hook=lambda table: table | {"message": None})

    assert without_messages("ru") == without_messages("en")
    assert as_dict(demo_results, "ru") != as_dict(demo_results, "en")


def test_russian_reaches_a_console_with_a_legacy_code_page(plan):
    done = opora("inspect", plan, "--lang", "ru", PYTHONIOENCODING="cp1252")

    assert (done.returncode, done.stderr) == (0, "")
    assert "Диафрагмы: 4" in invoke("inspect", plan, "--lang", "ru").stdout


def test_inspect_draws_what_it_recognised_over_what_it_ignored(tmp_path):
    drawing = new_plan(WALLS=FOUR_WALLS, SLABS=[FLOOR], FURNITURE=[box(3, 3, 5, 4)])

    done = invoke("inspect", saved(drawing, tmp_path, "a&b.dxf"))

    picture = ElementTree.parse(tmp_path / "a&b-opora" / "a&b.recognised.svg")
    texts = {text.text for text in picture.iterfind(".//{*}text")}
    assert {"Ignored", "Walls", "Slabs", "D1", "D4"} <= texts
    assert picture.find(".//{*}defs//{*}path").get("d").count("M") == 1
    assert "a&b.recognised.svg" in done.stdout


def test_inspect_still_speaks_where_it_cannot_write(plan):
    (plan.parent / "план 1-opora").write_text("a file in the folder's place")

    done = invoke("inspect", plan, "--json")

    assert (done.exit_code, len(json.loads(done.stdout)["storeys"])) == (0, 4)
    assert "picture was not written" in done.stderr


def test_a_report_left_from_before_an_edit_is_named(plan, tmp_path):
    out = tmp_path / "out"
    invoke("check", plan, "--out", out, "--formats", "xlsx")
    assert "report.xlsx" not in invoke("check", plan, "--out", out, "--formats", "json").stdout

    os.utime(out / "report.xlsx", (0, plan.stat().st_mtime - 60))

    done = invoke("check", plan, "--out", out, "--formats", "json")
    assert "not replaced by this run: report.xlsx." in done.stdout


@pytest.mark.parametrize(
    ("arguments", "status", "words"),
    [
        (["check"], 2, "Ошибка: не задан аргумент"),
        (["check", "a.dxf", "--out"], 2, "нужно значение"),
        (["check", "--help"], 0, "Параметры:"),
        (["check", "absent.dxf"], 2, "absent.dxf"),
    ],
)
def test_the_parser_speaks_russian_too(arguments, status, words):
    done = opora(*arguments, OPORA_LANG="ru", OPORA_TRACEBACK="")

    assert done.returncode == status
    assert words in done.stdout + done.stderr


def test_help_is_in_the_language_asked():
    assert "Папка результатов" in opora("check", "--help", "--lang", "ru").stdout
    assert "Подобрать" in opora("--help", OPORA_LANG="ru").stdout


@pytest.mark.parametrize(
    ("terminal", "patience_s", "shown"), [(True, 0, True), (True, 99, False), (False, 0, False)]
)
def test_a_progress_bar_is_for_a_long_run_on_a_terminal(
    plan, monkeypatch, terminal, patience_s, shown
):
    monkeypatch.setattr("opora.plugin._progress._PATIENCE_S", patience_s)
    monkeypatch.setattr("rich.console.Console.is_terminal", terminal)
    monkeypatch.setenv("TERM", "xterm")

    done = invoke("check", plan, "--formats", "json", "--json")

    assert ("Writing json" in done.stderr) == shown
    assert json.loads(done.stdout)["status"] == "incomplete"


def test_help_imports_no_numerical_or_cad_library():
    heavy = {"numpy", "ezdxf", "ifcopenshell", "shapely"}
    code = f"import sys, opora.plugin._cli; print({heavy} & set(sys.modules))"

    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


@pytest.mark.parametrize("suffix", [".dxf", ".ifc"])
@pytest.mark.parametrize(
    ("damage", "words"),
    [
        (None, "does not exist"),
        (lambda raw: b"", "is empty"),
        (lambda raw: raw[: len(raw) // 2], "cut short"),
        (lambda raw: raw[:-30], "cut short"),
        (lambda raw: b"\x89PNG\r\n" + bytes(range(256)), "does not hold"),
    ],
)
def test_a_bad_layout_is_refused(plan, tmp_path, suffix, damage, words):
    model = Model()
    model.block()
    whole, bad = plan if suffix == ".dxf" else model.saved(tmp_path), tmp_path / f"bad{suffix}"
    if damage:
        bad.write_bytes(damage(whole.read_bytes()))

    assert_refused(tmp_path, ["check", bad], bad.name, words)


def test_a_wrong_name_folder_or_option_is_refused(plan, tmp_path):
    (tmp_path / "plan.ifc").write_bytes(plan.read_bytes())
    (tmp_path / "plan.txt").write_text("walls")
    (tmp_path / "bad.toml").write_text("[site\n")

    assert_refused(tmp_path, ["check", tmp_path / "plan.ifc"], "does not hold IFC")
    assert_refused(tmp_path, ["inspect", tmp_path / "plan.txt"], "not a layout")
    assert_refused(tmp_path, ["inspect", tmp_path], "is a folder")
    assert_refused(tmp_path, ["check", plan, "--project", tmp_path / "none.toml"], "does not exist")
    assert_refused(
        tmp_path, ["check", plan, "--project", tmp_path / "bad.toml"], "bad.toml", "line 1"
    )
    assert_refused(tmp_path, ["check", plan, "--formats", "json,svg"], '"svg"')
    assert_refused(tmp_path, ["check", plan, "--out", plan / "out"], "cannot be written", "--out")
    assert_refused(tmp_path, ["demo", "bridge", "--out", tmp_path], "building")
    assert_refused(tmp_path, ["check", tmp_path / "none.dxf", "--lang", "ru"], "не найден")


def test_a_refusal_under_json_is_json(tmp_path):
    done = invoke("check", tmp_path / "none.dxf", "--json")

    assert (done.exit_code, json.loads(done.stdout)["error"]["code"]) == (2, "input.missing")


@pytest.mark.parametrize("operation", ["write_bytes", "replace"])
def test_a_full_disk_or_a_locked_file_leaves_the_earlier_outputs_whole(
    plan, tmp_path, monkeypatch, operation
):
    invoke("check", plan)
    plan.with_suffix(".opora.toml").write_text(MINIMAL_TOML + WAIVER)
    real = getattr(Path, operation)

    def failing(path, argument):
        if ".annotated.ifc" in path.name:
            raise PermissionError(13, "in use")
        return real(path, argument)

    monkeypatch.setattr(Path, operation, failing)

    assert_refused(tmp_path, ["check", plan], "annotated.ifc", "in use")


def test_a_fault_of_opora_s_own_is_never_a_verdict(plan, tmp_path, monkeypatch):
    monkeypatch.setattr("opora.plugin._commands.run", lambda *_: 1 / 0)

    assert_refused(tmp_path, ["check", plan], "no verdict", "ZeroDivisionError")


def test_the_demo_keeps_a_file_that_was_edited(tmp_path):
    (tmp_path / "building.opora.toml").write_text(MINIMAL_TOML)

    done = invoke("demo", "--out", tmp_path)

    assert done.exit_code == 0
    assert "Kept as they were" in done.stdout
    assert (tmp_path / "building.opora.toml").read_text() == MINIMAL_TOML
    assert {"building.dxf", "building.ifc"} < {path.name for path in tmp_path.iterdir()}


KILLED_AT = """
import os, pathlib, sys
from opora.plugin._outputs import write_all

def dying(real):
    def call(path, argument):
        calls.append(path)
        if len(calls) == int(sys.argv[2]):
            os._exit(9)
        return real(path, argument)
    return call

calls = []
for name in ("write_bytes", "hardlink_to", "replace"):
    setattr(pathlib.Path, name, dying(getattr(pathlib.Path, name)))
write_all(pathlib.Path(sys.argv[1]), {"a": b"new", "b": b"new"})
"""


@pytest.mark.parametrize(
    ("step", "contents"),
    [(2, ["old", "old"]), (3, ["old", "old"]), (4, ["old", "old"]), (6, ["new", "old"])],
)
def test_a_run_killed_while_it_writes_leaves_every_output_whole(tmp_path, step, contents):
    for name in "ab":
        (tmp_path / name).write_text("old")

    assert subprocess.call([sys.executable, "-c", KILLED_AT, tmp_path, str(step)]) == 9

    assert [(tmp_path / name).read_text() for name in "ab"] == contents
