"""The space-frame solver against PyNiteFEA, and the cost of a line whose masts all differ."""

import shutil
import sys
import tempfile
from dataclasses import replace
from itertools import accumulate
from pathlib import Path

import ezdxf
import numpy as np

from opora.calc.structures.frame import Analysis
from opora.calc.structures.profiles import angle
from tests.calc import pynite
from tests.calc.test_frames import PORTAL, portal_under_load
from tests.support import ROOT

from .measuring import least_seconds, process_cost, report

_CHECK = "import sys; from opora.plugin import check; check(sys.argv[1])"


def against_pynite() -> None:
    """Opora's time includes numbering the frame; PyNiteFEA's does not include building it."""
    chords = {"upper_chord": angle(90, 7), "lower_chord": angle(80, 6)}
    frame, loads = portal_under_load(40.0, replace(PORTAL, width_m=0.9, height_m=1.2, **chords))
    model = pynite.model_of(frame, loads)
    ours_s = least_seconds(lambda: Analysis(frame).second_order(loads), repeats=30)
    theirs_s = least_seconds(lambda: model.analyze_PDelta(check_stability=False), repeats=3)
    ours_m = Analysis(frame).second_order(loads).displacements[:, :3]
    theirs_m = pynite.solve(frame, loads)[0][:, :3]
    members = len(frame.members.ends)
    report(f"A portal of {members} members: times as fast as PyNiteFEA", theirs_s / ours_s)
    apart = np.abs(ours_m - theirs_m).max() / np.abs(theirs_m).max()
    report("  its displacements differ by, in per cent", 100 * apart)


def uneven_line(folder: Path, masts: int) -> Path:
    """No two masts have the same spans or offset, so none shares another's work."""
    rng, drawing = np.random.default_rng(0), ezdxf.new(units=6)
    places_m = list(accumulate(rng.uniform(45, 60, masts - 1), initial=0.0))
    drawing.modelspace().add_line((0, 0), (places_m[-1], 0), {"layer": "TRACK"})
    for x_m in places_m:
        drawing.modelspace().add_circle((x_m, rng.uniform(3.1, 3.6)), 0.3, {"layer": "MASTS"})
    shutil.copy(ROOT / "samples" / "line.opora.toml", folder / f"{masts}.opora.toml")
    shutil.copy(ROOT / "samples" / "line.supports.toml", folder)
    drawing.saveas(folder / f"{masts}.dxf")
    return folder / f"{masts}.dxf"


def scaling(masts: int) -> None:
    with tempfile.TemporaryDirectory() as folder:
        few, many = (
            process_cost("-c", _CHECK, uneven_line(Path(folder), n)) for n in (masts // 10, masts)
        )
    report(f"{masts} masts against {masts // 10}: times as long", many.seconds / few.seconds)
    report("  times the memory", many.peak_MB / few.peak_MB)
    report("  milliseconds for each mast", 1000 * many.seconds / masts)


if __name__ == "__main__":
    against_pynite()
    scaling(int(sys.argv[1]) if sys.argv[1:] else 1000)
