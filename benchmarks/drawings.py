"""What reading a drawing costs beside ezdxf's own load, and how that grows with the drawing.

python benchmarks/drawings.py
"""

import tempfile
import time
import tracemalloc
from collections.abc import Callable
from itertools import pairwise, product
from pathlib import Path

from ezdxf import filemanagement

from opora.geometry.dxf.reader import read_drawing
from opora.geometry.options import ReadOptions

BAY = 6000


def write_plan(path: Path, across: int, up: int) -> int:
    """In each bay: a column block, a wall of loose lines, a hatched wall and some furniture."""
    drawing = filemanagement.new("R2010", units=4)
    space = drawing.modelspace()
    drawing.blocks.new("Column").add_lwpolyline(rectangle(-200, -200, 400, 400), close=True)
    for x, y in product(range(0, across * BAY, BAY), range(0, up * BAY, BAY)):
        space.add_blockref("Column", (x, y))
        corners = rectangle(x + 200, y - 100, 4000, 200)
        for start, end in pairwise([*corners, corners[0]]):
            space.add_line(start, end, {"layer": "WALLS"})
        corners = rectangle(x - 100, y + 200, 200, 4000)
        space.add_lwpolyline(corners, close=True, dxfattribs={"layer": "WALLS"})
        space.add_hatch(dxfattribs={"layer": "WALLS"}).paths.add_polyline_path(corners)
        for n in range(20):
            space.add_line((x + 1000, y + 100 * n), (x + 3000, y + 100 * n), {"layer": "FURNITURE"})
    drawing.saveas(path)
    return len(space)


def rectangle(x: float, y: float, width: float, depth: float) -> list[tuple[float, float]]:
    return [(x, y), (x + width, y), (x + width, y + depth), (x, y + depth)]


def seconds(work: Callable[[], object]) -> float:
    start = time.process_time()
    work()
    return time.process_time() - start


def peak_bytes(work: Callable[[], object]) -> int:
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def measure(path: Path, across: int, up: int) -> tuple[float, int]:
    count = write_plan(path, across, up)

    def read() -> object:
        return read_drawing(path, ReadOptions())

    load_s = min(seconds(lambda: filemanagement.readfile(path)) for _ in range(2))
    read_s = min(seconds(read) for _ in range(2))
    print(f"{count} entities: {read_s:.2f} s, {read_s / load_s:.1f} times ezdxf's load")
    return read_s, peak_bytes(read)


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        small, large = (measure(Path(folder, "plan.dxf"), *bays) for bays in ((15, 10), (50, 30)))
    time_ratio, memory_ratio = (large[n] / small[n] for n in range(2))
    print(f"Ten times the entities: {time_ratio:.1f} times the time, {memory_ratio:.1f} the memory")


if __name__ == "__main__":
    main()
