"""Each sample's Russian overlay in a real LibreCAD."""

import os
import re
import subprocess
from pathlib import Path

import pytest

from opora.exporters.formats import render
from opora.samples.catalogue import SAMPLES
from tests.support import program

from .checks import texts_of


def letters_of_its_font():
    font = Path(program("librecad")).resolve().parents[1] / "share/librecad/fonts/unicode.lff"
    codes = re.findall(r"^\[#?([0-9a-fA-F]{4,})\]", font.read_text(encoding="utf-8"), re.MULTILINE)
    return {chr(int(code, 16)) for code in codes} | {" "}


@pytest.mark.parametrize("name", SAMPLES)
def test_the_overlay_prints_and_its_font_has_every_letter(sample, tmp_path, name):
    overlay = tmp_path / "overlay.dxf"
    overlay.write_bytes(render(sample(name), ["dxf"], "ru")[f"{name}.overlay.dxf"])

    subprocess.run(
        [program("librecad"), "dxf2pdf", "-a", "-o", tmp_path / "overlay.pdf", overlay],
        env=os.environ | {"QT_QPA_PLATFORM": "offscreen", "HOME": str(tmp_path)},
        capture_output=True,
        timeout=240,
        check=True,
    )

    written = "".join(texts_of(overlay))
    assert "Проверка" in written
    assert set(written) <= letters_of_its_font()
    # LibreCAD draws letters as strokes, and an empty page is about a kilobyte.
    assert (tmp_path / "overlay.pdf").stat().st_size > 10 * len(written)
