"""A whole check of a 40-storey model with 50,000 elements, against a tenth of it."""

import tempfile
from collections.abc import Iterator
from itertools import count, product
from pathlib import Path

from .measuring import Cost, process_cost, report

_BAY_M, _STOREY_M, _STOREYS = 6.0, 3.0, 40
_BLOCK_BAYS = 4, 10  # with its girders, walls and slab, a block has 125 elements in a storey
_ALLOWANCE_MB = 300
_OPEN = "import sys, ifcopenshell; ifcopenshell.open(sys.argv[1])"
_PROJECT = """
site = { wind_code = "snip-85", wind_region = "II", terrain = "B" }
[building]
construction = "monolithic"
concrete = "B40"
floor_long_kPa = 6.0
floor_short_kPa = 1.0
"""
_HEAD = """ISO-10303-21;
HEADER;
FILE_DESCRIPTION((''),'2;1');
FILE_NAME('','',(''),(''),'','','');
FILE_SCHEMA(('IFC4'));
ENDSEC;
DATA;
#1=IFCPROJECT('0000000000000000000001',$,'Tower',$,$,$,$,$,$);
#2=IFCDIRECTION((0.,0.,1.));
"""
Box = tuple[str, float, float, float, float, float, float]  # class, middle of its base, and size


def block(left: float, z: float) -> Iterator[Box]:
    length, width = (_BAY_M * bays for bays in _BLOCK_BAYS)
    yield "IFCSLAB", left + length / 2, width / 2, z + 2.8, length, width, 0.2
    for bay, row in product(*map(range, _BLOCK_BAYS)):
        x, y = left + bay * _BAY_M + 0.3, row * _BAY_M + 0.3
        yield "IFCCOLUMN", x, y, z, 0.6, 0.6, 2.8
        yield "IFCBEAM", x + 3, y, z + 2.4, 5.4, 0.3, 0.4
        yield "IFCBEAM", x, y + 3, z + 2.4, 0.3, 5.4, 0.4
        if (bay, row) in ((0, 1), (2, 8)):
            yield "IFCWALL", x + 3, y, z, 5.4, 0.3, 2.8
            yield "IFCWALL", x, y + 3, z, 0.3, 5.4, 2.8


def instances(blocks: int, storeys: int) -> Iterator[str]:
    """As text, since a child process's peak memory is never counted below its parent's."""
    numbers = count(10, 10)
    for storey, place in product(range(storeys), range(blocks)):
        for box in block(place * _BLOCK_BAYS[0] * _BAY_M, storey * _STOREY_M):
            (ifc_class, x, y, z, length, width, height), n = box, next(numbers)
            yield (
                f"#{n}=IFCCARTESIANPOINT(({x},{y},{z}));\n"
                f"#{n + 1}=IFCAXIS2PLACEMENT3D(#{n},$,$);\n"
                f"#{n + 2}=IFCLOCALPLACEMENT($,#{n + 1});\n"
                f"#{n + 3}=IFCRECTANGLEPROFILEDEF(.AREA.,$,$,{length},{width});\n"
                f"#{n + 4}=IFCEXTRUDEDAREASOLID(#{n + 3},$,#2,{height});\n"
                f"#{n + 5}=IFCSHAPEREPRESENTATION($,'Body','SweptSolid',(#{n + 4}));\n"
                f"#{n + 6}=IFCPRODUCTDEFINITIONSHAPE($,$,(#{n + 5}));\n"
                f"#{n + 7}={ifc_class}('{n:022}',$,$,$,$,#{n + 2},#{n + 6},$,$);\n"
            )


def model(folder: Path, blocks: int, storeys: int) -> Path:
    path = folder / f"{blocks}x{storeys}.ifc"
    with path.open("w") as stream:
        stream.write(_HEAD)
        stream.writelines(instances(blocks, storeys))
        stream.write("ENDSEC;\nEND-ISO-10303-21;\n")
    path.with_suffix(".opora.toml").write_text(_PROJECT)
    return path


def checking(path: Path) -> Cost:
    return process_cost("-m", "opora.plugin", "check", path, "--formats", "json,ifc")


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        path = model(folder, 10, _STOREYS)
        whole, opening = checking(path), process_cost("-c", _OPEN, path)
        print(f"50,000 elements: {whole.seconds:.0f} s, {whole.peak_MB:.0f} MB")
        for part, size in (("plan", (1, _STOREYS)), ("storeys", (10, _STOREYS // 10))):
            tenth = checking(model(folder, *size))
            report(f"time, against a tenth of the {part}", whole.seconds / tenth.seconds)
            report(f"memory, against a tenth of the {part}", whole.peak_MB / tenth.peak_MB)
        report(
            f"peak memory, against twice that of opening the file plus {_ALLOWANCE_MB} MB",
            whole.peak_MB / (2 * opening.peak_MB + _ALLOWANCE_MB),
        )


if __name__ == "__main__":
    main()
