"""Reading equipment and its weights from drawings and models."""

import math

import ifcopenshell.guid
import pytest

from opora.calc.units import KN_PER_TF as TF
from opora.plugin import check
from opora.samples.industrial import model as workshop
from tests.support import box, elements, finding

from .plans import Plan


def weights(results):
    """From left to right."""
    items = sorted(elements(results, "equipment"), key=lambda item: item.position_m)
    return [item.quantities["item_weight_kN"] for item in items]


def loose_outline(plan, corners):
    for start, end in zip(corners, corners[1:] + corners[:1], strict=True):
        plan.line("EQUIPMENT", start, end)


def test_footprints_in_every_form(tmp_path):
    plan, layer = Plan(), {"layer": "EQUIPMENT"}
    loose_outline(plan, box(1, 1, 3, 2))
    plan.line("EQUIPMENT", (1, 1), (3, 2))
    plan.text("10 kPa", (1.3, 1.7))
    plan.space.add_circle((5, 3), 1, layer)
    plan.space.add_mtext(r"{\fArial;Tank}\P10 кПа", layer | {"insert": (5, 3)})
    plan.machine(box(7, 1, 9, 3), "30 kN")
    plan.space.add_hatch(dxfattribs=layer).paths.add_polyline_path(box(7, 1, 9, 3))
    plan.outline("EQUIPMENT", box(7.2, 1.2, 7.6, 1.6))  # a detail
    plan.outline("EQUIPMENT", box(10, 1, 10.4, 1.4))
    plan.text("40 kN", (10.6, 1))  # too small to hold its text

    found = weights(plan.check(tmp_path))

    assert found == pytest.approx([20, 10 * math.pi, 30, 40], rel=1e-3)


def test_partitions_and_points_keep_their_own_texts_within_a_zone(tmp_path):
    plan = Plan()
    plan.outline("EQUIPMENT", box(0, 0, 24, 12))
    plan.text("2 kPa", (20, 10))
    plan.point((1, 1), "7 kN")
    plan.line("EQUIPMENT", (3, 1), (3, 5))
    plan.text("3 kN/m", (3.2, 2))
    plan.outline("EQUIPMENT", box(5, 1, 5.12, 6))
    plan.text("300 кг/м", (5.3, 3))
    plan.machine(box(7, 1, 9, 3), "5 t")
    plan.machine(box(14, 1, 16, 3))

    found = weights(plan.check(tmp_path))

    assert found[:5] == pytest.approx([7, 12, 1.5 * TF, 5 * TF, 2 * 288])
    assert found[5:] == [None]


def test_blocks_give_their_loads_by_attribute_or_by_text(tmp_path):
    plan, layer = Plan(), {"layer": "EQUIPMENT"}
    block = plan.drawing.blocks.new("Lathe")
    block.add_lwpolyline(box(0, 0, 2, 1), close=True)
    block.add_lwpolyline(box(2, 0, 2.5, 0.5), close=True)
    first, second, _, fourth = (
        plan.space.add_blockref("Lathe", (x, 2), layer) for x in (1, 7, 13, 19)
    )
    first.add_attrib("LOAD", "5.25 t", (40, 40)).is_invisible = True
    second.add_attrib("МАССА_КГ", "800", (7, 2))
    plan.text("3 t", (13.5, 2.5))
    fourth.add_attrib("POS", "12", (19, 2))

    results = plan.check(tmp_path)

    assert weights(results)[:3] == pytest.approx([5.25 * TF, 0.8 * TF, 3 * TF])
    assert weights(results)[3:] == [None]
    assert {e.quantities["area_m2"] for e in elements(results, "equipment")} == {2.25}
    assert weights(plan.check(tmp_path, items={"lathe": {"weight_kN": 9}})) == [9] * 4


def test_no_load_is_guessed_or_dropped(tmp_path):
    plan = Plan()
    plan.machine(box(1, 1, 3, 3), "1,500 kg")
    plan.machine(box(7, 1, 11, 3), "5 t")
    plan.text("5 t", (7.2, 1.2))
    plan.text("4 t", (15, 3))
    plan.text("4 kPa", (21, 3))

    results = plan.check(tmp_path)

    assert weights(results) == [None, None, pytest.approx(4 * TF), None]
    said = " ".join(f.message.text() for f in results.findings if f.level == "warning")
    for words in ("two ways", "more than one load", "point load", "closed outline"):
        assert words in said


def test_a_model_gives_weights_in_its_own_units(tmp_path):
    model = workshop()
    mass_unit = next(u for u in model.by_type("IfcSIUnit") if u.UnitType == "MASSUNIT")
    mass_unit.Prefix = "MEGA"  # tonnes
    for weight in model.by_type("IfcQuantityWeight"):
        weight.WeightValue /= 1000
    values = {
        "PRESS": ("Operating load", model.createIfcForceMeasure(250_000.0)),
        "TANK": ("Weight", model.createIfcReal(9000.0)),
        "MILL": ("Heating load", model.createIfcReal(9000.0)),
    }
    for item in model.by_type("IfcBuildingElementProxy"):
        if item.Name in values:
            value = model.createIfcPropertySingleValue(
                values[item.Name][0], None, values[item.Name][1]
            )
            pset = model.createIfcPropertySet(ifcopenshell.guid.new(), None, "Data", None, [value])
            model.createIfcRelDefinesByProperties(
                ifcopenshell.guid.new(), None, None, None, [item], pset
            )
        if item.Name in ("TANK", "FURNACE"):
            model.remove(next(r for r in item.IsDefinedBy if r[5].is_a("IfcElementQuantity")))
    model.write(tmp_path / "model.ifc")

    results = check(tmp_path / "model.ifc", {"equipment": {"floors": 1, "fixed": "*"}})

    items = [item.quantities for item in elements(results, "equipment") if item.storeys == ("1",)]
    found = {item["designation"]: item["item_weight_kN"] for item in items}
    assert [found[name] for name in ("PRESS", "MILL", "STOCK", "SCREEN")] == pytest.approx(
        [250, 12.1 * TF, 0.7 * TF * 52, 3 * 13.8]
    )
    assert (found["TANK"], found["FURNACE"]) == (None, None)
    assert any("Weight = 9000 has no unit" in f.message.text() for f in results.findings)
    assert finding(results, "equipment.other_floors")
