"""The workbench in a real FreeCAD, under a virtual screen."""

import json
import os
import subprocess
from pathlib import Path

import pytest

from tests.support import MINIMAL_TOML, opora, program, unless_full_run

WAIVER = '[waive]\n"diaphragms.section_strength" = "Sheet 12"\n'
# FreeCAD's Start page refuses to run as root.
SETTINGS = """<?xml version="1.0" encoding="UTF-8"?>
<FCParameters><FCParamGroup Name="Root"><FCParamGroup Name="BaseApp">
<FCParamGroup Name="Preferences"><FCParamGroup Name="General">
<FCText Name="AutoloadModule">DraftWorkbench</FCText>
<FCBool Name="ShowSplasher" Value="0"/>
</FCParamGroup></FCParamGroup></FCParamGroup></FCParamGroup></FCParameters>
"""
GREEN, RED = [0.2, 0.62, 0.3], [0.85, 0.12, 0.12]


@pytest.fixture(scope="module")
def seen(tmp_path_factory):
    command = [program("xvfb-run"), "-a", "-s", "-screen 0 1400x850x24", program("freecad")]
    packages = os.environ.get("OPORA_FREECAD_PACKAGES")
    if not packages:
        unless_full_run("OPORA_FREECAD_PACKAGES names no folder with ifcopenshell for FreeCAD")
    folder = tmp_path_factory.mktemp("freecad")
    home = {"FREECAD_USER_HOME": str(folder), "HOME": str(folder), "TEST_FOLDER": str(folder)}
    assert opora("install", "freecad", **home).returncode == 0
    (folder / "user.cfg").write_text(SETTINGS)
    (folder / "Блок.opora.toml").write_text(MINIMAL_TOML + WAIVER)
    done = subprocess.run(
        [
            "timeout",
            "240",
            *command,
            "-P",
            packages,
            "-u",
            folder / "user.cfg",
            Path(__file__).with_name("in_freecad.py"),
        ],
        env=os.environ | home | {"LANG": "C.UTF-8"},
        capture_output=True,
        check=False,
    )
    assert (folder / "seen.json").exists(), done.stderr
    found = json.loads((folder / "seen.json").read_text())
    assert "error" not in found, (found["error"], found.get("first_headline"))
    return found


def test_the_walls_take_their_verdict_and_colour_while_the_window_answers(seen):
    assert "Блок: PASS" in seen["first_headline"], seen["first_headline"]
    assert len(seen["first"]) == 12
    assert all((w["status"], w["colour"]) == ("pass", GREEN) for w in seen["first"].values())
    assert seen["turns"] > 2


def test_a_click_on_a_check_selects_its_walls(seen):
    assert seen["selected"] == ["West 1", "West 2", "West 3", "West 4"]


def test_without_its_one_cross_wall_the_block_fails(seen):
    assert "OUT OF DATE" in seen["changed_headline"]
    assert "FAIL" in seen["second_headline"]
    assert seen["second"]["West 1"] == {
        "status": "fail",
        "check": "diaphragms.stability",
        "colour": RED,
    }


def test_a_refusal_is_shown_and_leaves_no_old_marks(seen):
    assert "Блок.opora.toml, line 1" in seen["refused_headline"]
    assert seen["refused"]["West 1"] == seen["own"]["West 1"]


def test_the_project_file_and_report_open_and_the_marks_clear(seen):
    assert seen["opened"] == ["Блок.opora.toml", "report.html"]
    assert seen["cleared"] == {name: seen["own"][name] for name in seen["cleared"]}
