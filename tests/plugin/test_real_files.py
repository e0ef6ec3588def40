"""Drawings and models made by other people, against the facts measured in their manifest."""

import tomllib

import pytest

from tests.exporters.checks import assert_only_sets_were_added, assert_sound_drawing, written
from tests.support import E_KPA, MINIMAL_TOML, elements, figures, real_file

MINIMAL = tomllib.loads(MINIMAL_TOML)


def facts_of(name):
    manifest = tomllib.loads(real_file("manifest.toml").read_text(encoding="utf-8"))
    return next(entry["facts"] for entry in manifest["file"] if entry["path"] == name)


def checked(name, folder, **tables):
    source = real_file(name)
    results, overlay, annotated, model = written(source, MINIMAL | tables, folder)
    assert figures(results)["critical_weight_kN"] > figures(results)["weight_kN"]
    assert figures(results)["top_drift_mm"] > 0
    assert results.source.unit_m == facts_of(name)["metres_per_unit"]
    carried_m2 = sum(
        element.quantities["load_area_m2"]
        for element in results.elements
        if "load_area_m2" in element.quantities
        and element.storeys[:1] == (results.storeys[0].name,)
    )
    assert carried_m2 == pytest.approx(figures(results)["floor_area_m2"])
    assert_sound_drawing(overlay)
    assert_sound_drawing(annotated)
    if source.suffix == ".ifc":
        assert_only_sets_were_added(source, model)
    return results, facts_of(name)


def test_office(tmp_path):
    results, facts = checked("ifc/office-columns-walls.ifc", tmp_path)

    assert [s.elevation_m for s in results.storeys] == pytest.approx(
        facts["storey_world_z_m"][:3], abs=1e-3
    )
    columns = [
        sum(s.name in c.storeys for c in elements(results, "column")) for s in results.storeys
    ]
    assert columns == facts["distinct_column_positions_at_those_cuts"][:3]
    slabs_m2 = [area for _, area in facts["slab_top_z_m_and_area_m2"][1:]]
    assert figures(results)["floor_areas_m2"] == pytest.approx(slabs_m2, rel=0.005)


def test_institute(tmp_path):
    results, facts = checked("ifc/institute-walls.ifc", tmp_path)

    assert [s.elevation_m for s in results.storeys] == facts["storey_world_z_m"]
    slabs_m2 = [area for _, area in facts["slab_top_z_m_and_area_m2"][1:5]]
    assert figures(results)["floor_areas_m2"][:4] == pytest.approx(slabs_m2, rel=0.001)
    flags = facts["walls_load_bearing"]
    assert (
        sum(w.quantities["bearing"] for w in elements(results, "wall"))
        == flags["true"] + flags["unset"]
    )


def test_small_tower(tmp_path):
    results, _ = checked("ifc/small-tower.ifc", tmp_path)

    assert figures(results)["weight_kN"] == pytest.approx(4 * 8.2**2 * 11)
    assert figures(results)["bays_x_m"] == pytest.approx([4, 4], abs=0.01)
    # By hand, the 8 m box without its openings and inner walls: J = 68.3 m⁴, As = 2.67 m²,
    # and the weight on four floors rather than along the height.
    solid_kN = 7.84 * E_KPA * 68.3 / (1 + 10 * 68.3 / (2.67 * 16**2)) / 16**2 * 4 / 5.6
    assert 0.5 * solid_kN < figures(results)["critical_weight_kN"] < solid_kN


def test_flats(tmp_path):
    name = "dxf/flats-bearing-walls.dxf"
    results, facts = checked(
        name, tmp_path, layout={"layers": {"walls": facts_of(name)["bearing_wall_layers"]}}
    )

    assert [plan.storeys for plan in results.plans] == [("1", "2", "3", "4")]
    drawn_m2 = facts["outer_wall_area_m2"] + facts["inner_bearing_wall_area_m2"]
    bracing_m2 = sum(d.quantities["area_m2"] for d in elements(results, "diaphragm"))
    # Posts are left out, and a stem counts up to its flange's centre line.
    assert bracing_m2 == pytest.approx(drawn_m2, rel=0.02)
