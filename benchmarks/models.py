"""What reading a model costs: against meshing it, and as the model grows."""

import tempfile
import time
from collections.abc import Callable
from itertools import product
from pathlib import Path

import ifcopenshell
from ifcopenshell import guid

from opora.geometry.options import ReadOptions
from opora.geometry.reading import read_layout

_BAY_M, _STOREY_M, _ROWS = 6.0, 3.0, 5


def model(folder: Path, bays: int, storeys: int) -> Path:
    """Columns and girders on a grid, a slab per storey, and a wall in every bay."""
    file = ifcopenshell.file(schema="IFC4")
    file.createIfcProject(guid.new())
    up = file.createIfcDirection((0.0, 0.0, 1.0))

    def block(ifc_class: str, at: tuple[float, ...], size: tuple[float, ...]) -> None:
        profile = file.createIfcRectangleProfileDef("AREA", None, None, *size[:2])
        solid = file.createIfcExtrudedAreaSolid(profile, None, up, size[2])
        body = file.createIfcShapeRepresentation(None, "Body", "SweptSolid", [solid])
        axes = file.createIfcAxis2Placement3D(file.createIfcCartesianPoint(at))
        file.create_entity(
            ifc_class,
            guid.new(),
            ObjectPlacement=file.createIfcLocalPlacement(None, axes),
            Representation=file.createIfcProductDefinitionShape(None, None, [body]),
        )

    for z in (_STOREY_M * n for n in range(storeys)):
        length, width = bays * _BAY_M, _ROWS * _BAY_M
        block("IfcSlab", (length / 2, width / 2, z + 2.8), (length, width, 0.2))
        for bay, row in product(range(bays), range(_ROWS)):
            x, y = bay * _BAY_M, row * _BAY_M
            block("IfcColumn", (x, y, z), (0.4, 0.4, 2.8))
            block("IfcBeam", (x + 3, y, z + 2.4), (5.6, 0.3, 0.4))
            if not row:
                block("IfcWall", (x, 3.0, z), (0.2, 5.6, 2.8))
    file.write(folder / f"{bays}x{storeys}.ifc")
    return folder / f"{bays}x{storeys}.ifc"


def seconds(work: Callable[[], object], repeats: int = 1) -> float:
    def once() -> float:
        start = time.process_time()
        work()
        return time.process_time() - start

    return min(once() for _ in range(repeats))


def reading(path: Path, repeats: int = 1) -> float:
    return seconds(lambda: read_layout(path, ReadOptions()), repeats)


def meshing(path: Path) -> None:
    from ifcopenshell import geom

    opened, settings = ifcopenshell.open(path), geom.settings()
    for element in opened.by_type("IfcElement"):
        geom.create_shape(settings, element)


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        small = model(folder, 6, 6)
        base = reading(small, 3)
        print(f"402 elements: {base:.2f} s")
        print(f"meshing them alone: {seconds(lambda: meshing(small), 2) / base:.1f} times as long")
        print(f"ten times the plan: {reading(model(folder, 60, 6)) / base:.1f} times as long")
        print(f"ten times the storeys: {reading(model(folder, 6, 60)) / base:.1f} times as long")


if __name__ == "__main__":
    main()
