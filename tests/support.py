"""Helpers shared by the tests."""

import copy
import importlib
import os
import shutil
import subprocess
import sys
from pathlib import Path

import ezdxf
import pytest

from opora.plugin import as_dict, check

ROOT = Path(__file__).parent.parent
REAL = ROOT.parent / "shared" / "real"

SITE = {"wind_code": "snip-85", "wind_region": "II", "terrain": "B"}
BUILDING = {
    "storey_heights_m": [3.3] * 9,
    "construction": "monolithic",
    "concrete": "B25",
    "floor_long_kPa": 9.3,
    "floor_short_kPa": 1.7,
}
FOR_STRENGTH = {
    "building": {"floor_permanent_kPa": 7.0, "roof_uplift_kPa": 0.0},
    "reinforcement": {
        "steel": "A-III",
        "columns": {"count": 4, "diameter_mm": 32, "axis_cover_mm": 50},
        "walls": {"diameter_mm": 12, "spacing_mm": 200},
    },
    "precast": {
        "mortar_grade": 200,
        "vertical_connectors_kN": 500,
        "horizontal_connectors_kN": 200,
    },
}
MINIMAL_TOML = """format = 1
[site]
wind_code = "snip-85"
wind_region = "II"
terrain = "B"
[building]
storey_heights_m = [3.3, 3.3, 3.3, 3.3]
construction = "monolithic"
concrete = "B25"
floor_long_kPa = 9.3
floor_short_kPa = 1.7
"""
E_KPA = 0.566 * 30e6  # B25 in humid air, formula (3.10)


def project(*changes, **tables):
    """The minimal project, with further keys laid over it."""
    merged = {"site": dict(SITE), "building": copy.deepcopy(BUILDING)}
    for change in (*changes, tables):
        for name, table in change.items():
            merged[name] = merged.get(name, {}) | table
    return merged


def box(left, bottom, right, top):
    return [(left, bottom), (right, bottom), (right, top), (left, top)]


FLOOR = box(0, 0, 36, 18)
# One 6 x 0.2 m wall in the middle of each side.
FOUR_WALLS = [
    box(-0.1, 6, 0.1, 12),
    box(35.9, 6, 36.1, 12),
    box(15, -0.1, 21, 0.1),
    box(15, 17.9, 21, 18.1),
]


def new_plan(version="R2010", units=6, **outlines):
    """A drawing in metres with closed outlines by layer."""
    drawing = ezdxf.new(version, units=units)
    space = drawing.modelspace()
    for layer, shapes in outlines.items():
        for corners in shapes:
            add = space.add_polyline2d if version == "R12" else space.add_lwpolyline
            add(corners, close=True, dxfattribs={"layer": layer})
    return drawing


def saved(drawing, folder, name="plan.dxf"):
    drawing.saveas(folder / name)
    return folder / name


def check_plan(folder, tables=None, **outlines):
    """Check the four-walled block, with any of its layers replaced."""
    drawing = new_plan(**({"WALLS": FOUR_WALLS, "SLABS": [FLOOR]} | outlines))
    return check(saved(drawing, folder), tables or project())


def elements(results, kind):
    return [element for element in results.elements if element.kind == kind]


def figures(results):
    return results.element("B1").quantities


def check_of(results, name, element="B1"):
    (found,) = [c for c in results.checks if (c.id, c.element) == (f"diaphragms.{name}", element)]
    return found


def finding(results, code):
    """The finding with this code as JSON shows it, or None."""
    return next((f for f in as_dict(results)["findings"] if f["code"] == code), None)


def recorded(sheet):
    """The results of a sheet's steps by name; a later one replaces an earlier."""
    return {result.name: result.value for step in sheet.steps for result in step.results}


def opora(*arguments, cwd=None, **environment):
    """Run the command in a process of its own."""
    return subprocess.run(
        [sys.executable, "-m", "opora.plugin", *map(str, arguments)],
        cwd=cwd,
        env=os.environ | {"PYTHONIOENCODING": "utf-8", "OPORA_TRACEBACK": ""} | environment,
        capture_output=True,
        encoding="utf-8",
        errors="replace",
        check=False,
    )


def unless_full_run(reason):
    """Skip, except where every test has to run."""
    if os.environ.get("OPORA_FULL_TESTS"):
        pytest.fail(reason)
    pytest.skip(reason)


def optional(module):
    try:
        return importlib.import_module(module)
    except (ImportError, RuntimeError):
        return unless_full_run(f'{module} is not usable: pip install -e ".[all,judges]"')


def program(name):
    return shutil.which(name) or unless_full_run(f"{name} is not installed")


def real_file(name):
    if not (REAL / name).exists():
        unless_full_run(f"{name} belongs to other people and is not part of the project")
    return REAL / name
