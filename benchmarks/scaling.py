"""How the time of a check grows with the building. Both sides are measured in this run."""

import tempfile
import timeit
from pathlib import Path

import ezdxf

from opora.plugin import check

_BAY_M = 6
_ROWS = 10
_REPEATS = 3


def plan(folder: Path, bays: int) -> Path:
    """A grid of columns, with a wall each way in every third bay."""
    drawing = ezdxf.new(units=6)

    def outline(layer: str, x: float, y: float, width: float, depth: float) -> None:
        corners = [(x, y), (x + width, y), (x + width, y + depth), (x, y + depth)]
        drawing.modelspace().add_lwpolyline(corners, close=True, dxfattribs={"layer": layer})

    outline("SLABS", 0, 0, bays * _BAY_M, _ROWS * _BAY_M)
    for bay in range(bays):
        for row in range(_ROWS):
            outline("COLUMNS", bay * _BAY_M, row * _BAY_M, 0.4, 0.4)
        if bay % 3 == 0:
            outline("WALLS", bay * _BAY_M, 0.4, 0.2, 5.6)
            outline("WALLS", bay * _BAY_M + 0.4, (2 + bay % 2) * _BAY_M, 5.6, 0.2)
    drawing.saveas(folder / f"{bays}.dxf")
    return folder / f"{bays}.dxf"


def seconds(path: Path, storeys: int) -> float:
    project = {
        "site": {"wind_code": "snip-85", "wind_region": "II", "terrain": "B"},
        "building": {
            "storey_heights_m": [3.0] * storeys,
            "construction": "monolithic",
            "concrete": "B25",
            "floor_long_kPa": 1.0,
            "floor_short_kPa": 0.0,
        },
    }
    return min(timeit.repeat(lambda: check(path, project), number=1, repeat=_REPEATS))


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        small, large = plan(Path(folder), 12), plan(Path(folder), 120)
        base = seconds(small, 4)
        print(f"120 columns, 8 walls, 4 storeys: {base:.2f} s")
        print(f"ten times the plan: {seconds(large, 4) / base:.1f} times as long")
        print(f"ten times the storeys: {seconds(small, 40) / base:.1f} times as long")


if __name__ == "__main__":
    main()
