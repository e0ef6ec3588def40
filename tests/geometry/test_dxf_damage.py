"""Damaged and hostile drawings end in results or in a refusal, never in a traceback."""

import io
import tracemalloc
from functools import cache

import ezdxf
import numpy as np
import pytest

from opora.plugin import OporaError, as_dict, check
from opora.samples import building
from tests.geometry.drawings import plan_of, read, read_file, said
from tests.support import FLOOR, FOUR_WALLS, new_plan, project, saved

ONE_STOREY = project(building={"storey_heights_m": [3.3]})


def chain(length, copies=1, closed=False):
    drawing = ezdxf.new()
    for level in range(length):
        block = drawing.blocks.new(f"B{level}")
        for x in range(copies):
            if level + 1 < length or closed:
                block.add_blockref(f"B{(level + 1) % length}", (x, 0))
    block.add_lwpolyline(FOUR_WALLS[0], close=True, dxfattribs={"layer": "WALLS"})
    drawing.modelspace().add_blockref("B0", (0, 0))
    return drawing


def array_bomb():
    drawing = chain(1)
    drawing.modelspace()[0].grid(size=(30_000, 30_000), spacing=(1, 1))
    return drawing


@pytest.mark.parametrize(
    ("draw", "text"),
    [
        (lambda: chain(1, closed=True), "contains itself"),
        (lambda: chain(3, closed=True), "contains itself"),
        (lambda: chain(65), "nested over 64"),
        (lambda: chain(30, copies=10), "over 5000000 entities"),
        (array_bomb, "over 5000000 entities"),
    ],
)
def test_cycles_and_bombs_are_refused_without_being_expanded(tmp_path, draw, text):
    path = saved(draw(), tmp_path)
    tracemalloc.start()

    with pytest.raises(OporaError, match=text):
        read_file(path)

    peak_bytes = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak_bytes < 50e6


def test_blocks_nested_to_the_limit_are_read(tmp_path):
    assert plan_of(read(chain(64), tmp_path)).area == pytest.approx(1.2)


def altered(folder, old, new):
    path = saved(new_plan(WALLS=FOUR_WALLS, SLABS=[FLOOR]), folder)
    text = path.read_text()
    assert old in text
    path.write_text(text.replace(old, new, 1))
    return path


def test_a_damaged_structure_is_repaired_and_that_is_said(tmp_path):
    layout = read_file(
        altered(tmp_path, "  0\nENDSEC\n  0\nSECTION\n  2\nENTITIES", "  0\nSECTION\n  2\nENTITIES")
    )

    assert said(layout, "repaired")
    assert (plan_of(layout).area, layout.doubts) == (pytest.approx(4.8), ())


def test_a_mistyped_number_is_never_guessed(tmp_path):
    results = check(altered(tmp_path, "\n35.9\n", "\n3S.9\n"), project())

    assert "pass" not in {c.status for c in results.checks}
    assert "layout.unreadable" in [finding.message.key for finding in results.findings]


def test_a_decimal_comma_is_read(tmp_path):
    assert plan_of(read_file(altered(tmp_path, "\n35.9\n", "\n35,9\n"))).area == pytest.approx(4.8)


def test_a_block_that_the_repair_removes_withholds_every_pass(tmp_path):
    lost = "ENTITIES\n0\nINSERT\n8\nWALLS\n2\nGONE\n10\n0,0\n20\n0\n"

    (doubt,) = read_file(altered(tmp_path, "ENTITIES\n", lost)).doubts

    assert doubt.message.key == "layout.lost_in_repair"


def test_a_binary_file_is_read(tmp_path):
    new_plan(WALLS=FOUR_WALLS).saveas(tmp_path / "plan.dxf", fmt="bin")

    assert plan_of(read_file(tmp_path / "plan.dxf")).area == pytest.approx(4.8)


@cache
def sample_lines():
    stream = io.StringIO()
    building.drawing().write(stream)
    return tuple(stream.getvalue().splitlines())


def damaged(kind, rng):
    lines = list(sample_lines())
    start, end = lines.index("BLOCKS"), lines.index("OBJECTS")
    xs = [n + 1 for n in range(0, end, 2) if n > start and lines[n].strip() == "10"]
    numbers = [n + 1 for n in range(0, end, 2) if n > start and 10 <= int(lines[n]) < 60]
    if kind == "cut":
        return lines[: rng.integers(len(lines))]
    if kind in ("dropped line", "dropped tags"):
        for n in sorted(rng.choice(range(start + 1, end, 2), 4), reverse=True):
            del lines[n : n + (1 if kind == "dropped line" else 2)]
    elif kind == "numbers":
        for n in rng.choice(numbers, 6):
            lines[n] = rng.choice(["nan", "inf", "-1e308", "1e-300", "0", "x", ""])
    for n in rng.choice([n for n in xs if n + 4 in xs and n + 8 in xs], 12):
        if kind == "zero size":
            lines[n + 4 : n + 7] = lines[n + 8 : n + 11] = lines[n : n + 3]
        elif kind == "self-crossing":
            lines[n : n + 3], lines[n + 4 : n + 7] = lines[n + 4 : n + 7], lines[n : n + 3]
    return lines


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize(
    "kind", ["cut", "dropped line", "dropped tags", "numbers", "zero size", "self-crossing"]
)
def test_damage_to_the_sample_never_gives_a_traceback(tmp_path, kind, seed):
    path = tmp_path / "plan.dxf"
    path.write_text("\n".join(damaged(kind, np.random.default_rng(seed))) + "\n", encoding="utf-8")

    try:
        outcome = as_dict(check(path, ONE_STOREY))["status"]
    except OporaError as error:
        outcome = "refused" if "plan.dxf" in error.text() else error.text()

    assert outcome in (("refused",) if kind == "cut" else ("refused", "pass", "fail", "incomplete"))
