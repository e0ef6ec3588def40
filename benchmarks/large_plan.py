"""A plan of 500,000 entities against a tenth of it, and against a process that only opens it.

`python -m benchmarks.large_plan 100000` takes another size.
"""

import math
import sys
import tempfile
from itertools import pairwise, product
from pathlib import Path

from ezdxf import filemanagement

from tests.support import MINIMAL_TOML, box

from .measuring import Cost, process_cost, report

_ENTITIES = 500_000
_BAY = 6000  # mm
_PER_BAY = 125
_ALLOWANCE_MB = 300
_OPEN = "import sys, ezdxf; ezdxf.readfile(sys.argv[1])"
_WRITE = (
    "import sys; from benchmarks.large_plan import write_plan; "
    "write_plan(sys.argv[1], int(sys.argv[2]))"
)


def write_plan(path: str, entities: int) -> None:
    """In each bay: a column block, a wall of loose lines or with a hatch, and furniture."""
    drawing = filemanagement.new("R2010", units=4)
    space, walls = drawing.modelspace(), {"layer": "WALLS"}
    drawing.blocks.new("Column").add_lwpolyline(box(-200, -200, 200, 200), close=True)
    bays = entities // _PER_BAY
    across = round(math.sqrt(bays))
    up = round(bays / across)
    floor = box(-200, -200, across * _BAY, up * _BAY)
    space.add_lwpolyline(floor, close=True, dxfattribs={"layer": "SLABS"})
    for i, j in product(range(across), range(up)):
        x, y, start = i * _BAY, j * _BAY, len(space)
        space.add_blockref("Column", (x, y))
        if (i + j) % 2:
            corners = box(x + 200, y - 100, x + 4200, y + 100)
            for ends in pairwise([*corners, corners[0]]):
                space.add_line(*ends, walls)
        else:
            corners = box(x - 100, y + 200, x + 100, y + 4200)
            space.add_lwpolyline(corners, close=True, dxfattribs=walls)
            space.add_hatch(dxfattribs=walls).paths.add_polyline_path(corners)
        for n in range(_PER_BAY - (len(space) - start)):
            space.add_line((x + 1000, y + 40 * n), (x + 3000, y + 40 * n), {"layer": "FURNITURE"})
    drawing.saveas(path)


def checked(folder: Path, entities: int) -> tuple[Path, Cost]:
    """Another process writes the plan, as a child's peak memory starts from its parent's."""
    path = folder / f"{entities}.dxf"
    process_cost("-c", _WRITE, path, entities)
    options = ("--project", folder / "project.toml", "--out", folder, "--formats", "json,dxf")
    cost = process_cost("-m", "opora.plugin", "check", path, *options)
    print(f"{entities} entities: {cost.seconds:.1f} s, {cost.peak_MB:.0f} MB", flush=True)
    return path, cost


def main(entities: int) -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "project.toml").write_text(MINIMAL_TOML)
        (_, small), (path, large) = checked(folder, entities // 10), checked(folder, entities)
        opening = process_cost("-c", _OPEN, path)
    report("ten times the entities: times the time", large.seconds / small.seconds)
    report("ten times the entities: times the peak memory", large.peak_MB / small.peak_MB)
    report(
        f"peak memory over twice that of only opening the file plus {_ALLOWANCE_MB} MB",
        large.peak_MB / (2 * opening.peak_MB + _ALLOWANCE_MB),
    )
    report("time over that of only opening the file", large.seconds / opening.seconds)


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else _ENTITIES)
