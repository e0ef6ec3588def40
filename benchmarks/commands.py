"""Whole commands against a process that only opens and rewrites the file, and a repeat check."""

import contextlib
import io
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

import ezdxf

from opora.plugin._garbage import collecting_seldom
from opora.plugin._watch import WATCH_FORMATS, State, Watch, follow
from opora.samples.catalogue import sample_files
from tests.support import MINIMAL_TOML, REAL

from .measuring import least_seconds, process_cost, report

_REWRITE = {
    ".ifc": "import sys, ifcopenshell; ifcopenshell.open(sys.argv[1]).write(sys.argv[2])",
    ".dxf": "import sys, ezdxf; ezdxf.readfile(sys.argv[1]).saveas(sys.argv[2])",
}
_REAL_FILES = (
    "ifc/office-columns-walls.ifc",
    "ifc/institute-walls.ifc",
    "ifc/apartments-structure.ifc",
    "dxf/flats-stepped.dxf",
)
_HEAVY = {"ezdxf", "ifcopenshell", "numpy", "scipy", "shapely"}
_REPEATS = 9


def real_files(folder: Path) -> None:
    (folder / "project.toml").write_text(MINIMAL_TOML)
    for path in (REAL / name for name in _REAL_FILES):
        if not path.exists():
            print(f"{path.name} belongs to other people, and is not here")
            continue
        formats = f"json,{path.suffix[1:]}"
        options = ("--project", folder / "project.toml", "--out", folder, "--formats", formats)
        ours = "-m", "opora.plugin", "check", path, *options
        theirs = "-c", _REWRITE[path.suffix], path, folder / path.name
        # In turn, so that a slow spell of the machine falls on both.
        turns = [[process_cost(*side).seconds for side in (ours, theirs)] for _ in range(_REPEATS)]
        ours_s, theirs_s = map(statistics.median, zip(*turns, strict=True))
        report(
            f"check --formats {formats} on {path.name}: times a rewrite",
            ours_s / theirs_s,
        )


def repeat_check(folder: Path) -> None:
    for name, content in sample_files("building").items():
        (folder / name).write_bytes(content)
    task = Watch(folder / "building.dxf", None, None, WATCH_FORMATS, "en")
    formats = ",".join(WATCH_FORMATS)
    cold = process_cost(
        "-m", "opora.plugin", "check", task.layout, "--formats", formats, repeats=_REPEATS
    )

    def move_a_wall() -> None:
        drawing = ezdxf.readfile(task.layout)
        drawing.query('LWPOLYLINE[layer=="WALLS"]').first.translate(1, 0, 0)
        drawing.save()

    with collecting_seldom(), contextlib.redirect_stdout(io.StringIO()):
        state = follow(task, State())
        warm_s = least_seconds(lambda: follow(task, state), before=move_a_wall)
    report("watch on the building sample: a repeat check over a cold one", warm_s / cold.seconds)


def help_imports() -> None:
    command = [sys.executable, "-X", "importtime", "-m", "opora.plugin", "--help"]
    lines = subprocess.run(command, capture_output=True, text=True, check=True).stderr.splitlines()
    imported = {line.rpartition("|")[2].strip() for line in lines}
    report("--help: numerical and CAD libraries imported", len(imported & _HEAVY))


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        real_files(Path(folder))
        repeat_check(Path(folder))
    help_imports()


if __name__ == "__main__":
    main()
