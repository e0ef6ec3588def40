"""DWG files, through the optional ezdwg."""

import math
import sys

import pytest

from opora.plugin import OporaError, check
from tests.exporters.checks import written
from tests.geometry.drawings import plan_of, read_file, square
from tests.support import FLOOR, FOUR_WALLS, check_of, check_plan, optional, project


def dwg_file(folder, walls=FOUR_WALLS):
    """The four-walled block, with a mirrored column block and a round column."""
    drawing = optional("ezdwg").new()
    drawing.layers.update({name: {} for name in ("WALLS", "SLABS", "COLUMNS")})
    space = drawing.modelspace()
    for layer, shapes in (("WALLS", walls), ("SLABS", [FLOOR])):
        for corners in shapes:
            space.add_lwpolyline(corners, closed=True, layer=layer)
    drawing.blocks.new("K", base_point=(1, 0)).add_lwpolyline(square(2, 0), closed=True)
    space.add_blockref("K", (7, 6), layer="COLUMNS", xscale=-1)
    space.add_circle((30, 6), 0.25, layer="COLUMNS")
    drawing.save(str(folder / "plan.dwg"))
    return folder / "plan.dwg"


def test_blocks_and_curves_are_placed(tmp_path):
    layout = read_file(dwg_file(tmp_path))

    block, circle = layout.of_kind("column")
    assert plan_of(layout).area == pytest.approx(4.8)
    assert block.plan.bounds == pytest.approx((5.8, 5.8, 6.2, 6.2))
    assert circle.plan.area == pytest.approx(math.pi / 16, rel=0.01)


def test_a_file_that_is_saved_again_is_read_again(tmp_path):
    read_file(dwg_file(tmp_path))

    assert len(read_file(dwg_file(tmp_path, FOUR_WALLS[:3])).of_kind("wall")) == 3


def test_it_checks_as_its_dxf_does_and_gets_an_overlay(tmp_path):
    results, overlay, _, _ = written(dwg_file(tmp_path), project(), tmp_path)

    assert check_of(results, "stability").utilisation == pytest.approx(
        check_of(check_plan(tmp_path), "stability").utilisation
    )
    assert overlay


def test_entities_whose_layer_is_not_decoded_withhold_every_pass(tmp_path, monkeypatch):
    path, ezdwg = dwg_file(tmp_path), optional("ezdwg")
    layers = [layer for layer in ezdwg.read(str(path)).layers if layer.name != "COLUMNS"]
    monkeypatch.setattr(ezdwg.Document, "layers", layers)

    results = check(path, project())

    assert "pass" not in {c.status for c in results.checks}
    assert "layout.dwg_layerless" in [finding.message.key for finding in results.findings]


@pytest.mark.parametrize("share", [0.01, 0.5])
def test_a_cut_file_is_refused(tmp_path, share):
    path = dwg_file(tmp_path)
    path.write_bytes(path.read_bytes()[: int(share * path.stat().st_size)])

    with pytest.raises(OporaError, match="Save it as DXF"):
        read_file(path)


def test_without_the_extra_the_message_says_what_to_do(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "ezdwg", None)
    (tmp_path / "plan.dwg").write_bytes(b"AC1032" + bytes(200))

    with pytest.raises(OporaError, match=r'pip install "opora\[dwg\]", or save the drawing as DXF'):
        check(tmp_path / "plan.dwg")
