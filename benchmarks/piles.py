"""Time and memory of checking 10,000 piles, over those of 1,000. Both are measured in this run."""

import gc
import random
import tempfile
import time
import tracemalloc
from collections.abc import Callable, Iterator
from importlib.resources import files
from pathlib import Path

import ezdxf

from opora.plugin import check

_PROJECT = Path(str(files("opora.samples") / "piles.opora.toml"))
_SIDE_M, _ROWS = 0.3, 25
Points = Iterator[tuple[float, float]]


def caps(count: int) -> Points:
    """Equal groups of four."""
    for n in range(count):
        column, row = divmod(n // 4, _ROWS)
        yield 6 * column + 1.1 * (n % 2), 6 * row + 1.1 * (n // 2 % 2)


def raft(count: int) -> Points:
    """One group, as driven: no two piles have the same share."""
    scatter = random.Random(1).uniform
    for n in range(count):
        column, row = divmod(n, _ROWS)
        yield 1.2 * column + scatter(-0.1, 0.1), 1.2 * row + scatter(-0.1, 0.1)


def plan(folder: Path, points: Callable[[int], Points], count: int) -> Path:
    drawing = ezdxf.new(units=6)
    for x, y in points(count):
        corners = [(x, y), (x + _SIDE_M, y), (x + _SIDE_M, y + _SIDE_M), (x, y + _SIDE_M)]
        drawing.modelspace().add_lwpolyline(corners, close=True, dxfattribs={"layer": "PILES"})
    drawing.saveas(path := folder / f"{points.__name__}-{count}.dxf")
    return path


def seconds(path: Path, repeats: int) -> float:
    """The mean, in processor time."""
    gc.collect()
    start = time.process_time()
    for _ in range(repeats):
        check(path, _PROJECT)
    return (time.process_time() - start) / repeats


def peak_mb(path: Path) -> float:
    gc.collect()
    tracemalloc.start()
    check(path, _PROJECT)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    return peak / 1e6


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        for points in (caps, raft):
            small, large = (plan(Path(folder), points, count) for count in (1_000, 10_000))
            check(small, _PROJECT)  # the imports are not part of either side
            times, peaks = (seconds(small, 3), seconds(large, 1)), (peak_mb(small), peak_mb(large))
            print(
                f"{points.__name__}: 1,000 piles in {times[0]:.2f} s and {peaks[0]:.0f} MB; "
                f"10,000 take {times[1] / times[0]:.1f} times the time "
                f"and {peaks[1] / peaks[0]:.1f} times the memory"
            )


if __name__ == "__main__":
    main()
