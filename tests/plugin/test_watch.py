import json
import os
import subprocess
import sys
import time
from pathlib import Path

import pytest

from opora.plugin._watch import WATCH_FORMATS, State, Watch, _watched, follow
from tests.support import FLOOR, FOUR_WALLS, MINIMAL_TOML, new_plan, saved

from .commands import WAIVER

PATIENCE_S = 120  # only so that a broken watch fails the test rather than hanging it


def result_in(folder):
    results = json.loads((folder / "results.json").read_text(encoding="utf-8"))
    return results["status"], results.get("stale", False)


def wait_for(log, words, count=1):
    deadline = time.monotonic() + PATIENCE_S
    while log.read_text(encoding="utf-8").count(words) < count:
        assert time.monotonic() < deadline, log.read_text(encoding="utf-8")
        time.sleep(0.05)


@pytest.fixture
def log(plan, tmp_path):
    """What a running `opora watch` has printed."""
    with (tmp_path / "log.txt").open("wb") as stream:
        watching = subprocess.Popen(
            [sys.executable, "-m", "opora.plugin", "watch", plan],
            stdout=stream,
            stderr=stream,
            env=os.environ | {"PYTHONIOENCODING": "utf-8"},
        )
        yield tmp_path / "log.txt"
        watching.kill()
        watching.wait()


def test_each_save_is_followed_and_a_broken_one_marks_the_results_stale(plan, tmp_path, log):
    folder, whole = tmp_path / "план 1-opora", plan.read_bytes()
    wait_for(log, "report.html")
    assert result_in(folder) == ("incomplete", False)

    plan.with_suffix(".opora.toml").write_text(MINIMAL_TOML + WAIVER)
    wait_for(log, "No verdict changed")
    assert result_in(folder) == ("pass", False)

    plan.write_bytes(whole[: len(whole) // 2])
    wait_for(log, "marked as stale")
    assert result_in(folder) == ("pass", True)
    for name in ("report.html", "план 1.overlay.dxf"):
        assert "OUT OF DATE" in (folder / name).read_text(encoding="utf-8")

    # As CAD programs save: a new file, the old one renamed, the new one put in its place.
    new = saved(new_plan(WALLS=FOUR_WALLS[:2], SLABS=[FLOOR]), tmp_path, "saving.tmp")
    plan.rename(tmp_path / "plan.bak")
    new.rename(plan)
    wait_for(log, "B1, Stability: pass -> FAIL")
    assert result_in(folder) == ("fail", False)
    assert "OUT OF DATE" not in (folder / "план 1.overlay.dxf").read_text(encoding="utf-8")

    plan.write_bytes(whole)
    wait_for(log, "B1, Stability: FAIL -> pass")
    assert result_in(folder) == ("pass", False)
    assert "Traceback" not in log.read_text(encoding="utf-8")


def test_a_locked_overlay_leaves_the_rest_marked_stale_until_it_is_freed(
    plan, tmp_path, monkeypatch
):
    task = Watch(plan, None, tmp_path / "out", WATCH_FORMATS, "en")
    state, real = follow(task, State()), Path.replace

    def locked(path, target):
        if target.name.endswith("overlay.dxf"):
            raise PermissionError(13, "in use")
        return real(path, target)

    plan.with_suffix(".opora.toml").write_text(MINIMAL_TOML + WAIVER)
    with monkeypatch.context() as patched:
        patched.setattr(Path, "replace", locked)
        state = follow(task, state)
    assert result_in(task.folder) == ("incomplete", True)

    follow(task, state)
    assert result_in(task.folder) == ("pass", False)


def test_a_first_check_that_is_refused_warns_of_older_results(plan, tmp_path, capsys):
    task = Watch(plan, None, tmp_path / "out", ("json",), "en")
    follow(task, State())
    plan.write_text("broken")

    follow(task, State())

    assert "from an earlier run" in capsys.readouterr().out


def test_a_table_in_another_folder_is_watched_before_any_good_run(plan, tmp_path):
    text = '[hydraulic.force_table]\nfile = "усилия/плита.csv"\n'
    plan.with_suffix(".opora.toml").write_text(text, encoding="utf-8")

    watched = _watched(Watch(plan, None, None, ("json",), "en"), State())

    assert tmp_path / "усилия" / "плита.csv" in watched
