"""Check a line of 1,000 masts and one of 10,000, and print the ratios of time and memory.

Every span has its own length, so that no result can be shared. Each size runs in a process of its
own; what a line of 20 masts takes there, mostly imports, is taken off both.
"""

import cmath
import json
import math
import random
import resource
import subprocess
import sys
import tempfile
import time
import tomllib
from importlib.resources import files
from pathlib import Path

import ezdxf

from opora.plugin import check

# Length and radius; the pattern repeats.
SEGMENTS = ((700, 0), (400, 1200), (500, 0), (300, -900))


def draw(path: Path, masts: int) -> None:
    drawing, spans = ezdxf.new("R2010", units=6), random.Random(1)
    space = drawing.modelspace()
    drawing.blocks.new("MAST").add_circle((0, 0), 0.5)
    start, heading, along_m, rows, placed = 0j, 0.0, 0.0, [], 0

    def point(length_m: float, radius_m: float) -> complex:
        turn = radius_m and length_m / radius_m
        chord_m = 2 * radius_m * math.sin(turn / 2) if radius_m else length_m
        return start + cmath.rect(chord_m, heading + turn / 2)

    while placed < masts:
        for length_m, radius_m in SEGMENTS:
            rows.append((start.real, start.imag, radius_m and math.tan(length_m / radius_m / 4)))
            while along_m < length_m and placed < masts:
                outwards = heading + (radius_m and along_m / radius_m) - math.pi / 2
                at = point(along_m, radius_m) + cmath.rect(3.3, outwards)
                mast = space.add_blockref("MAST", (at.real, at.imag), {"layer": "MASTS"})
                role = {0: "anchor", 3: "anchor", 12: "mid"}.get(placed % 20)
                if role:
                    mast.add_attrib("ANCHOR", role)
                along_m, placed = along_m + spans.uniform(42, 52), placed + 1
            start, along_m = point(length_m, radius_m), along_m - length_m
            heading += radius_m and length_m / radius_m
    space.add_lwpolyline([*rows, (start.real, start.imag, 0)], "xyb", dxfattribs={"layer": "TRACK"})
    drawing.saveas(path)


def measure(small: Path, path: Path) -> None:
    sample = (files("opora.samples") / "line.opora.toml").read_text(encoding="utf-8")
    project = {"line": tomllib.loads(sample)["line"]}
    check(small, project)
    before = time.process_time(), resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    check(path, project)
    after = time.process_time(), resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    print(json.dumps([after[0] - before[0], (after[1] - before[1]) / 1024]))


def main() -> None:
    found = []
    with tempfile.TemporaryDirectory() as folder:
        small = Path(folder) / "small.dxf"
        draw(small, 20)
        for masts in (1_000, 10_000):
            path = Path(folder) / f"{masts}.dxf"
            draw(path, masts)
            output = subprocess.check_output([sys.executable, __file__, small, path])
            found.append(json.loads(output))
            print(f"{masts:>6} masts: {found[-1][0]:5.1f} s, {found[-1][1]:4.0f} MB")
    (few_s, few_mb), (many_s, many_mb) = found
    print(f"Ratios: {many_s / few_s:.1f} in time, {many_mb / few_mb:.1f} in memory")


if __name__ == "__main__":
    measure(*map(Path, sys.argv[1:])) if sys.argv[1:] else main()
