"""How the time of the girder loads grows with the floor. Both sizes are measured in this run."""

import random
import tempfile
import time
from itertools import product
from pathlib import Path

import ezdxf

from opora.plugin import check

_BAY_M = 6
_SPANS = 10
_ITEMS_PER_GIRDER = 5
_PROJECT = {"equipment": {"live_capacity_kPa": 10, "worst_position": True}}


def plan(folder: Path, lines: int) -> Path:
    """Lines of ten girders, under machines of random size and weight that keep off the columns."""
    drawing, chance = ezdxf.new(units=6), random.Random(1)
    space = drawing.modelspace()

    def outline(layer: str, x: float, y: float, width: float, depth: float) -> None:
        corners = [(x, y), (x + width, y), (x + width, y + depth), (x, y + depth)]
        space.add_lwpolyline(corners, close=True, dxfattribs={"layer": layer})

    length_m, depth_m = (lines - 1) * _BAY_M, _SPANS * _BAY_M
    outline("SLABS", -0.2, -0.2, length_m + 0.4, depth_m + 0.4)
    for line, row in product(range(lines), range(_SPANS + 1)):
        outline("COLUMNS", line * _BAY_M - 0.2, row * _BAY_M - 0.2, 0.4, 0.4)
    for line in range(lines):
        space.add_line((line * _BAY_M, 0), (line * _BAY_M, depth_m), {"layer": "BEAMS"})
    places = lines * _ITEMS_PER_GIRDER
    for place, row in product(range(places), range(_SPANS)):
        x, y = place * length_m / places, row * _BAY_M + chance.uniform(1, 3)
        outline("EQUIPMENT", x, y, chance.uniform(0.6, 1), chance.uniform(1, 2))
        look = {"layer": "EQUIPMENT", "insert": (x + 0.2, y + 0.5)}
        space.add_text(f"{chance.uniform(0.5, 4):.2f} t", height=0.1, dxfattribs=look)
    drawing.saveas(folder / f"{lines}.dxf")
    return folder / f"{lines}.dxf"


def seconds(path: Path, girders: int) -> float:
    started = time.process_time()
    results = check(path, _PROJECT)
    assert sum(bool(one.estimates) for one in results.checks) == girders
    return time.process_time() - started


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        small, large = plan(Path(folder), 10), plan(Path(folder), 100)
        base = min(seconds(small, 100) for _ in range(3))
        whole = seconds(large, 1000)
    print(f"100 girders under 500 items: {base:.2f} s")
    print(f"1,000 girders under 5,000 items: {whole:.1f} s, {whole / base:.1f} times as long")


if __name__ == "__main__":
    main()
