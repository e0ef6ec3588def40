"""`Layout.drawn`, and the entities and blocks that it is made from."""

import math
import struct

import numpy as np
import pytest
from ezdxf.entities import factory
from ezdxf.xclip import XClip

from tests.geometry.drawings import asked, lines, plan_of, read, read_file, said, square
from tests.support import FOUR_WALLS, box, new_plan, saved

QUARTER = math.tan(math.pi / 8)
ON_WALLS = {"layer": "WALLS"}


def arc_middle(bulged):
    """Of the first arc. A positive bulge turns left, so the arc lies to the right of its chord."""
    (x1, y1, bulge), (x2, y2, _) = bulged[:2]
    return (x1 + x2 + bulge * (y2 - y1)) / 2, (y1 + y2 - bulge * (x2 - x1)) / 2


@pytest.mark.parametrize(
    ("placing", "extrusion", "signs"),
    [
        ({}, 1, (1, 1)),
        ({"xscale": -1}, 1, (-1, 1)),
        ({"yscale": -1}, 1, (1, -1)),
        ({"rotation": 180}, 1, (-1, -1)),
        ({"extrusion": (0, 0, -1)}, 1, (-1, 1)),
        ({}, -1, (-1, 1)),
        ({"xscale": -1}, -1, (1, 1)),
    ],
)
def test_arcs_keep_their_side_when_mirrored(tmp_path, placing, extrusion, signs):
    drawing, look = new_plan(), {"extrusion": (0, 0, extrusion)}
    curve = drawing.blocks.new("B")
    curve.add_lwpolyline([(5e5, 0, QUARTER), (0, 5e5, 0)], "xyb", dxfattribs=look)
    curve.add_arc((0, 0), 5e5, 0, 90, dxfattribs=look)
    drawing.modelspace().add_blockref("B", (0, 0), placing | {"layer": "TRACK"})

    polyline, arc = read(drawing, tmp_path, unit_m=0.001).drawn["track"]

    middle = np.multiply(signs, 500 / math.sqrt(2))
    assert arc_middle(polyline.bulged) == pytest.approx(middle)
    assert arc.bulged[1, :2] == pytest.approx(middle)
    assert math.hypot(*arc_middle(arc.bulged)) == pytest.approx(500)
    for stroke in (polyline, arc):
        assert stroke.points[len(stroke.points) // 2] == pytest.approx(middle, rel=1e-3)


def test_a_circle_has_a_radius_unless_it_is_stretched(tmp_path):
    drawing = new_plan(units=4)
    drawing.blocks.new("B").add_circle((0, 0), 100)
    for x, yscale in ((0, -2), (3000, 3)):
        drawing.modelspace().add_blockref(
            "B", (x, 0), {"layer": "PILES", "xscale": 2, "yscale": yscale}
        )

    round_, oval = read(drawing, tmp_path).drawn["piles"]

    assert (round_.radius, oval.radius, oval.bulged) == (pytest.approx(0.2), 0, None)


@pytest.mark.parametrize(("name", "layer"), [("Свая С90.30", "0"), ("B7", "PILES")])
def test_a_block_gives_its_whole_content_and_attributes_to_its_role(tmp_path, name, layer):
    drawing = new_plan(units=4)
    pile, cap = drawing.blocks.new(name, base_point=(50, 50)), drawing.blocks.new("Ростверк")
    pile.add_lwpolyline(square(50, 50, 300), close=True, dxfattribs={"layer": "Контур"})
    cap.add_lwpolyline(square(0, 0, 2000), close=True)
    placed = cap.add_blockref(name, (600, 0), {"layer": layer})
    placed.add_attrib("N", "450 кН", dxfattribs={"layer": "TEXT", "flags": 1})
    outer = drawing.modelspace().add_blockref("Ростверк", (10_000, 0), {"rotation": 90})

    drawn = read(drawing, tmp_path).drawn

    (outline, text), (cap_outline,) = drawn["piles"], drawn["pile_caps"]
    assert (outline.kind, text.text, outline.handle) == ("closed", "450 кН", outer.dxf.handle)
    assert outline.reference is text.reference
    assert outline.reference.outer is cap_outline.reference
    assert outline.reference.at == pytest.approx((10, 0.6))
    assert outline.reference.attributes == (("N", "450 кН"),)


def test_a_mast_of_attributes_alone_is_a_point(tmp_path):
    drawing = new_plan()
    drawing.blocks.new("Опора").add_attdef("NO")
    drawing.modelspace().add_blockref("Опора", (60, 3)).add_attrib("NO", "17")

    point = next(s for s in read(drawing, tmp_path).drawn["masts"] if s.kind == "point")

    assert (point.points.tolist(), point.reference.attributes) == ([[60, 3]], (("NO", "17"),))


def test_a_whole_plan_inserted_on_the_columns_layer_is_not_a_column(tmp_path):
    drawing = new_plan()
    plan = drawing.blocks.new("B")
    for layer, shapes in (("WALLS", FOUR_WALLS), ("Layer3", [square(9, 9)])):
        for corners in shapes:
            plan.add_lwpolyline(corners, close=True, dxfattribs={"layer": layer})
    drawing.modelspace().add_blockref("B", (0, 0), {"layer": "COLUMNS"})

    assert [member.kind for member in read(drawing, tmp_path).members] == ["wall"] * 4


def test_what_a_clipped_block_hides_is_left_out(tmp_path):
    drawing = new_plan()
    plan = drawing.blocks.new("B")
    for corners in FOUR_WALLS:
        plan.add_lwpolyline(corners, close=True, dxfattribs=ON_WALLS)
    XClip(drawing.modelspace().add_blockref("B", (100, 0))).set_block_clipping_path(
        [(-1, -1), (30, 20)]
    )

    layout = read(drawing, tmp_path)

    assert len(layout.of_kind("wall")) == 3
    assert said(layout, "clipped")


def test_hatch_edges_in_any_order_with_an_island_and_a_gap(tmp_path):
    drawing = new_plan()
    hatch = drawing.modelspace().add_hatch(dxfattribs={"layer": "SLABS"})
    outer = hatch.paths.add_edge_path()
    outer.add_line((10, 6), (0, 6))
    outer.add_line((0, 0), (10, 0))
    outer.add_line((0, 0.001), (0, 6))
    outer.add_arc((10, 3), 3, -90, 90, ccw=False)
    hatch.paths.add_edge_path().add_arc((4, 3), 1, 0, 360)
    hatch.paths.add_polyline_path([(7, 2, 1), (7, 4, 1)])

    area_m2 = plan_of(read(drawing, tmp_path), "slab").area

    assert area_m2 == pytest.approx(60 + 4.5 * math.pi - 2 * math.pi, rel=1e-3)


def test_a_mirrored_hatch_lands_where_it_is_seen(tmp_path):
    drawing = new_plan()
    hatch = drawing.modelspace().add_hatch(dxfattribs=ON_WALLS | {"extrusion": (0, 0, -1)})
    hatch.paths.add_polyline_path(box(-8, 0, -2, 0.2))

    assert plan_of(read(drawing, tmp_path)).bounds == pytest.approx((2, 0, 8, 0.2))


def test_a_bad_hatch_is_skipped_with_a_warning(tmp_path):
    drawing = new_plan(WALLS=FOUR_WALLS)
    drawing.modelspace().add_hatch(dxfattribs=ON_WALLS).paths.add_edge_path().add_line(
        (0, 0), (5, 0)
    )

    layout = read(drawing, tmp_path)

    assert (len(layout.of_kind("wall")), layout.unread) == (4, ())
    assert said(layout, "empty_hatches")


def test_hatching_that_was_exploded_makes_no_walls(tmp_path):
    drawing = new_plan("R12", WALLS=FOUR_WALLS)
    pattern = drawing.blocks.new_anonymous_block("X")
    for n in range(20):
        lines(pattern, [(5, 5 + n / 10), (9, 5 + n / 10)], "0")
        lines(drawing.modelspace(), [(25, 5 + n / 10), (29, 5 + n / 10)], "A-WALL-PATT")
    drawing.modelspace().add_blockref(pattern.name, (0, 0), ON_WALLS)

    assert plan_of(read(drawing, tmp_path)).area == pytest.approx(4.8)


def proxy_graphic(corners):
    """One polygon, in the stored form of a custom object's picture."""
    points = b"".join(struct.pack("<3d", x, y, 0) for x, y in corners)
    chunk = struct.pack("<3L", 12 + len(points), 7, len(corners)) + points
    return struct.pack("<2L", 8 + len(chunk), 1) + chunk


def with_custom_object(folder, kind, layer, graphic=b""):
    path = saved(new_plan(WALLS=FOUR_WALLS), folder)
    picture = f"160\n{len(graphic)}\n310\n{graphic.hex()}\n" if graphic else ""
    tags = f"0\n{kind}\n5\nABCD\n100\nAcDbEntity\n8\n{layer}\n{picture}100\nAecDbGeo\n"
    path.write_text(path.read_text().replace("ENTITIES\n", "ENTITIES\n" + tags, 1))
    return read_file(path)


@pytest.mark.parametrize(("kind", "layer"), [("AEC_WALL", "0"), ("SPDSTHING", "WALLS")])
def test_a_custom_object_is_read_from_its_picture_or_reported_lost(tmp_path, kind, layer):
    pictured = with_custom_object(tmp_path, kind, layer, proxy_graphic(box(5, 5, 9, 5.2)))
    lost = with_custom_object(tmp_path, kind, layer)

    assert plan_of(pictured).area == pytest.approx(5.6)
    assert said(pictured, "pictured")
    assert lost.unread == ("ABCD",)
    assert f"1 ({kind}). Explode" in said(lost, "unreadable")


def test_a_lost_pile_is_asked_about_and_can_be_excluded(tmp_path):
    drawing = new_plan(PILES=[square(0, 0), square(2, 0)])
    legend, proxy = drawing.modelspace()[1], factory.new("ACAD_PROXY_ENTITY", {"layer": "PILES"})
    drawing.modelspace().add_entity(proxy)

    layout = read(drawing, tmp_path)
    settled = read(drawing, tmp_path, exclude=[proxy.dxf.handle, legend.dxf.handle])

    assert (asked(layout), layout.doubts[0].scope) == (["layout.exclude"], "piles")
    assert (settled.doubts, len(settled.drawn["piles"])) == ((), 1)
    assert said(settled, "excluded")
