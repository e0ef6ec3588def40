"""Opening a model: labels, archives, letters, units and limits."""

import re
import struct
import tracemalloc
import zipfile

import pytest

from opora.geometry.options import ReadOptions
from opora.geometry.reading import read_layout
from opora.plugin import OporaError
from tests.support import box

from .models import Model, said


def one_storey(schema="IFC4", **more):
    model = Model(schema, storeys=1, **more)
    model.block()
    return model


def read(path):
    return read_layout(path, ReadOptions())[0]


def edited(model, folder, *changes):
    path = model.saved(folder)
    content = path.read_bytes()
    for old, new in changes:
        assert re.search(old, content), old
        content = re.sub(old, lambda _, new=new: new, content)
    path.write_bytes(content)
    return path


def areas(layout):
    return sorted(member.plan.area for member in layout.members)


BLOCK_M2 = pytest.approx([1.2] * 4 + [648])


@pytest.mark.parametrize("label", ["IFC4X1", "IFC4X2", "IFC4X3_RC1", "IFC4x3_RC4"])
def test_a_draft_or_withdrawn_label_opens_with_a_warning(tmp_path, label):
    changes = (rb"\('IFC4'\)", f"('{label}')".encode()), (rb"=IFCSLAB\(", b"=IFCSLABSTANDARDCASE(")

    layout = read(edited(one_storey(), tmp_path, *changes))

    assert areas(layout) == BLOCK_M2
    assert label.upper() in said(layout, "model.relabelled").message.text()


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ((rb"\('IFC4'\)", b"('IFC2X_FINAL')"), "IFC2X_FINAL"),
        ((rb"=IFCWALL\(", b"=IFCWALLPANEL("), "IFCWALLPANEL"),
        ((rb"END-ISO", b""), "cut short"),
    ],
)
def test_what_would_lose_members_is_refused(tmp_path, change, cause):
    with pytest.raises(OporaError, match=cause):
        read(edited(one_storey(), tmp_path, change))


def zipped(folder, method=zipfile.ZIP_DEFLATED, **contents):
    with zipfile.ZipFile(folder / "модель.ifczip", "w", method) as archive:
        for name, content in contents.items():
            archive.writestr(name.replace("_", "."), content)
    return folder / "модель.ifczip"


def test_a_zipped_model_is_read_beside_other_files(tmp_path):
    text = one_storey().file.to_string()

    assert areas(read(zipped(tmp_path, model_IFC=text, texture_png=b"?"))) == BLOCK_M2
    with pytest.raises(OporaError, match="holds 2"):
        read(zipped(tmp_path, a_ifc=text, b_ifc=text))
    with pytest.raises(OporaError, match="Deflate"):
        read(zipped(tmp_path, zipfile.ZIP_BZIP2, a_ifc=text))
    path = zipped(tmp_path, a_ifc=text)
    path.write_bytes(path.read_bytes()[:-40])
    with pytest.raises(OporaError, match="damaged"):
        read(path)


@pytest.fixture(scope="module")
def bomb(tmp_path_factory):
    return zipped(tmp_path_factory.mktemp("bomb"), a_ifc=bytes(80 * 1024**2)).read_bytes()


@pytest.mark.parametrize(
    ("stated", "cause"), [(None, "200 to 1"), (3 * 1024**3, "2 GB"), (1000, "damaged")]
)
def test_a_zip_bomb_is_refused_unpacked_whatever_size_it_states(tmp_path, bomb, stated, cause):
    content = bytearray(bomb)
    if stated:
        struct.pack_into("<I", content, content.rindex(b"PK\1\2") + 24, stated)
    (tmp_path / "bomb.ifczip").write_bytes(content)
    read(one_storey().saved(tmp_path))  # so that no import is measured

    tracemalloc.start()
    try:
        with pytest.raises(OporaError, match=cause):
            read(tmp_path / "bomb.ifczip")
        assert tracemalloc.get_traced_memory()[1] < 5e6
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize(
    ("written", "name"),
    [
        ("Ярус".encode("cp1251"), "Ярус"),
        ("Қабат".encode(), "Қабат"),
        ("Bühne".encode("cp1252"), "Bühne"),
        (rb"\X\DF\X\F0\X\F3\X\F1", "Ярус"),
        (rb"C:\new\X2\04", r"C:\new\X2\04"),
    ],
)
def test_unescaped_and_wrongly_escaped_letters_are_kept(tmp_path, written, name):
    path = edited(one_storey(), tmp_path, (rb"\\X2\\042D044204300436\\X0\\", written))

    assert read(path).storeys[0].name == f"{name} 1"


def test_a_star_for_an_unset_attribute_loses_nothing(tmp_path):
    model = one_storey("IFC2X3")
    (slab,) = model.file.by_type("IfcSlab")
    (solid,) = slab.Representation.Representations[0].Items
    solid.SweptArea = model.file.createIfcEllipseProfileDef(
        "AREA", None, solid.SweptArea.Position, 18_000.0, 9_000.0
    )

    layout = read(edited(model, tmp_path, (rb"(?<=,)''(,\$,\$)(?=,#\d+,#\d+,\$)", b"*,*,*")))

    assert areas(layout) == pytest.approx([1.2] * 4 + [3.1416 * 18 * 9], rel=0.005)
    assert said(layout, "layout.meshed").source_ids == (slab.GlobalId,)


def test_feet_are_converted_once(tmp_path):
    model = Model(storeys=0, prefix=None)
    model.scale = 1 / 0.3048
    units, file = model.file.by_type("IfcUnitAssignment")[0], model.file
    metre = next(unit for unit in units.Units if unit.UnitType == "LENGTHUNIT")
    size = file.createIfcMeasureWithUnit(file.createIfcLengthMeasure(0.3048), metre)
    exponents = file.createIfcDimensionalExponents(1, 0, 0, 0, 0, 0, 0)
    units.Units = [file.createIfcConversionBasedUnit(exponents, "LENGTHUNIT", "FOOT", size)]
    model.levels = [0]
    model.block()

    layout = model.read(tmp_path)

    assert (layout.unit_m, areas(layout)) == (0.3048, BLOCK_M2)
    assert layout.storeys[0].top_m == pytest.approx(3.3)


def test_a_false_unit_is_noticed_and_overruled_in_meshed_bodies_too(tmp_path):
    model = one_storey(prefix=None)
    solid = model.file.by_type("IfcExtrudedAreaSolid")[0]
    position = solid.SweptArea.Position
    solid.SweptArea = model.file.createIfcEllipseProfileDef("AREA", None, position, 18.0, 9.0)
    next(u for u in model.file.by_type("IfcSIUnit") if u.Name == "METRE").Prefix = "MILLI"

    assert said(model.read(tmp_path), "model.tiny")
    assert areas(model.read(tmp_path, unit_m=1.0))[-1] == pytest.approx(3.1416 * 162, rel=0.1)


def mapped(model, item, copies):
    shape = model.file.createIfcShapeRepresentation(model.body, "Body", "Brep", [item] * copies)
    source = model.file.createIfcRepresentationMap(model.axes(0, 0, 0), shape)
    target = model.file.createIfcCartesianTransformationOperator3D(None, None, model.point(0, 0, 0))
    return model.file.createIfcMappedItem(source, target)


@pytest.mark.parametrize(
    ("depth", "copies", "cause"), [(64, 1, None), (65, 1, "over 64 deep"), (30, 10, "5000000")]
)
def test_mapped_items_nest_to_the_limit_and_a_bomb_is_not_expanded(tmp_path, depth, copies, cause):
    model = Model(storeys=1)
    wall, item = model.box("IfcWall", box(0, 0, 6, 0.2), 0, 3), model.extrusion(6, 0.2, 3)
    for _ in range(depth):
        item = mapped(model, item, copies)
    model.shape(wall, item, "MappedRepresentation")

    if cause is None:
        assert areas(model.read(tmp_path)) == pytest.approx([1.2])
    else:
        with pytest.raises(OporaError, match=cause):
            model.read(tmp_path)


def test_a_long_chain_of_placements_is_refused_though_each_link_was_seen_before(tmp_path):
    model, below = Model(storeys=1), None
    for n in range(70):
        post = model.post("IfcColumn", 1, 0, 0, 3, str(n))
        post.ObjectPlacement.PlacementRelTo, below = below, post.ObjectPlacement

    with pytest.raises(OporaError, match="over 64 deep"):
        model.read(tmp_path)


def test_more_than_200_storeys_are_refused(tmp_path):
    model = Model(storeys=0)
    model.box("IfcWall", box(0, 0, 6, 0.2), 0, 3 * 201)
    for number in range(1, 202):
        model.box("IfcSlab", box(0, 0, 6, 6), 3 * number - 0.2, 3 * number)

    with pytest.raises(OporaError, match="200 storeys"):
        model.read(tmp_path)
