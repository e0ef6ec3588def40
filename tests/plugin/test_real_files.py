"""Models made by other people, against the facts measured in their manifest, with no override."""

import tomllib
from collections import Counter
from functools import cache

import numpy as np
import pytest
import shapely

from opora.exporters.json_results import layout_dict
from opora.plugin._run import run
from tests.exporters.checks import assert_only_sets_were_added, assert_sound_drawing, written
from tests.geometry.models import said
from tests.support import E_KPA, MINIMAL_TOML, check_of, elements, figures, real_file

MINIMAL = tomllib.loads(MINIMAL_TOML)
# Which of the manifest's levels supports stand on, and what the check of stability comes to:
# a pass, or words of the reason why there is none.
MODELS = {
    "office-columns-walls.ifc": ([0, 1, 2], "pass"),
    "apartments-structure.ifc": ([2, 3, 4, 5], "modulus of concrete"),
    "apartments-masonry.ifczip": ([0, 1, 2, 3], "masonry, but no floor slabs"),
    "apartments-steel.ifc": ([0], "steelwork, but no floor slabs"),
    "carwash-piles.ifc": ([0], "side by side"),
    "skew-canopy.ifc": ([0, 1], "no floor slabs"),
    "villa-frame.ifc": ([0, 1, 3], "only infill"),
    "renga-house.ifc": ([0, 1], "pass"),
    "rotated-hall.ifc": ([0, 1], "side by side"),
    "institute-walls.ifc": ([0, 1, 2, 3, 4], "pass"),
    "row-houses.ifc": ([0, 1, 2, 3], "5 separate parts"),
    "small-tower.ifc": ([0, 1, 2, 3], "pass"),
    "bridges-mesh.ifc": (None, "not a building"),
    "lock-wall.ifc": (None, "not a building"),
    "rail-signals.ifc": (None, None),
    "alignment-7km.ifc": (None, None),
    "alignments-feet.ifc": (None, None),
}


@cache
def manifest():
    entries = tomllib.loads(real_file("manifest.toml").read_text(encoding="utf-8"))["file"]
    return {entry["path"]: entry["facts"] for entry in entries}


@cache
def outcome(name):
    """The layout, the results and the facts. `inspect` and `check` show the same run."""
    subject = run(real_file(f"ifc/{name}"), MINIMAL)
    return subject.layout, subject.results, manifest()[f"ifc/{name}"]


def having(fact):
    return ((name, *outcome(name)) for name in MODELS if fact in manifest()[f"ifc/{name}"])


def test_every_model_of_the_manifest_is_listed():
    assert {f"ifc/{name}" for name in MODELS} == {p for p in manifest() if p.startswith("ifc/")}


@pytest.mark.parametrize("name", MODELS)
def test_scale_storeys_and_verdict(name):
    layout, results, facts = outcome(name)
    levels, verdict = MODELS[name]

    shown = layout_dict(results, "en")

    assert shown["source"]["unit_m"] == pytest.approx(facts["metres_per_unit"])
    assert not layout.unread
    if levels:
        assert [(s["name"], s["elevation_m"]) for s in shown["storeys"]] == [
            (facts["storey_names"][n], pytest.approx(facts["storey_world_z_m"][n], abs=1e-3))
            for n in levels
        ]
    if verdict == "pass":
        assert check_of(results, "stability").status == "pass"
        assert figures(results)["top_drift_mm"] > 0
        carried_m2 = sum(
            element.quantities.get("load_area_m2", 0)
            for element in results.elements
            if element.kind != "girder" and element.storeys[:1] == (results.storeys[0].name,)
        )
        assert carried_m2 == pytest.approx(figures(results)["floor_area_m2"])
    else:
        assert results.status == "incomplete"
        if verdict:
            assert verdict in check_of(results, "stability").limit.text()
        else:
            assert not elements(results, "building")


def test_every_counted_element_is_read_or_named_as_left_out():
    classes = ("IfcColumn", "IfcWall", "IfcSlab", "IfcBeam", "IfcFooting")
    for name, layout, _, facts in having("counts"):
        ids = {i for thing in (*layout.members, *layout.findings) for i in thing.source_ids}
        assert len(ids) >= sum(facts["counts"].get(c, 0) for c in classes), name
        if "IfcWall" in facts["counts"]:
            assert len(layout.of_kind("wall")) == facts["counts"]["IfcWall"], name


def test_walls_cross_the_measured_cuts():
    for name, layout, _, facts in having("walls_cut_1_5_m_above_storey"):
        walls = layout.of_kind("wall")
        cuts_m = np.add(facts["storey_world_z_m"], 1.5)
        found = [sum(w.bottom_m < z < w.top_m for w in walls) for z in cuts_m]
        assert found == facts["walls_cut_1_5_m_above_storey"], name


def test_members_lie_where_they_were_measured():
    for name, layout, _, facts in having("bbox_min_m"):
        points = layout.frame.to_world(shapely.get_coordinates([m.plan for m in layout.members]))
        low = [*points.min(axis=0), min(member.bottom_m for member in layout.members)]
        # Fittings and paving are left out here, and proxies are read, unlike in the manifest.
        differs = said(layout, "model.fittings") or said(layout, "model.finishes")
        assert low == pytest.approx(facts["bbox_min_m"], abs=1.2 if differs else 0.011), name


@pytest.mark.parametrize(
    "name", ["office-columns-walls.ifc", "institute-walls.ifc", "renga-house.ifc", "row-houses.ifc"]
)
def test_slabs_have_the_measured_areas(name):
    layout, _, facts = outcome(name)

    for top_m, area_m2 in facts["slab_top_z_m_and_area_m2"]:
        slabs = [
            m.plan
            for m in layout.of_kind("slab") + layout.of_kind("footing")
            if abs(m.top_m - top_m) < 0.011
        ]
        assert shapely.union_all(slabs).area == pytest.approx(area_m2, abs=0.11), top_m


def test_office():
    _, results, facts = outcome("office-columns-walls.ifc")

    columns = Counter(storey for c in elements(results, "column") for storey in c.storeys)
    assert list(columns.values()) == facts["distinct_column_positions_at_those_cuts"][:3]
    slabs_m2 = [area for _, area in facts["slab_top_z_m_and_area_m2"][1:]]
    assert figures(results)["floor_areas_m2"] == pytest.approx(slabs_m2, rel=0.005)


def test_institute():
    _, results, facts = outcome("institute-walls.ifc")

    flags = facts["walls_load_bearing"]
    bearing = sum(wall.quantities["bearing"] for wall in elements(results, "wall"))
    assert bearing == flags["true"] + flags["unset"]


def test_carwash():
    layout, _, facts = outcome("carwash-piles.ifc")
    piles, caps = layout.of_kind("pile"), layout.of_kind("footing")

    lengths = Counter(round(pile.top_m - pile.bottom_m, 2) for pile in piles)
    assert sorted(map(list, lengths.items())) == facts["pile_length_m_and_count"]
    assert {pile.bottom_m for pile in piles} == {facts["pile_toe_z_m"]}
    held = [sum(cap.plan.contains(pile.plan) for pile in piles) for cap in caps]
    assert held == [facts["piles_per_cap"]] * facts["pile_caps"]
    assert [len(layout.of_kind("column"))] == facts["columns_cut_1_5_m_above_storey"]
    # Two of the panels are strips too small to be walls.
    assert len(layout.of_kind("wall")) == facts["wall_panels_named_WAND"] - 2
    assert len(layout.axes) == sum(len(family["axes"]) for family in facts["grid"])


def test_rotated_hall():
    layout, results, facts = outcome("rotated-hall.ifc")

    turn_deg = facts["tightest_rectangle_angle_deg"] % 90
    assert figures(results)["axes_angle_deg"] == pytest.approx(turn_deg, abs=0.1)
    assert len(layout.in_storey("column", 0)) == facts["columns_cut_1_5_m_above_storey"][0]


def test_small_tower(tmp_path):
    source = real_file("ifc/small-tower.ifc")

    results, overlay, annotated, model = written(source, MINIMAL, tmp_path)

    assert_sound_drawing(overlay)
    assert_sound_drawing(annotated)
    assert_only_sets_were_added(source, model)
    assert figures(results)["weight_kN"] == pytest.approx(4 * 8.2**2 * 11)
    assert figures(results)["bays_x_m"] == pytest.approx([4, 4], abs=0.01)
    # By hand, the 8 m box without its openings and inner walls: J = 68.3 m⁴, As = 2.67 m²,
    # and the weight on four floors rather than along the height.
    solid_kN = 7.84 * E_KPA * 68.3 / (1 + 10 * 68.3 / (2.67 * 16**2)) / 16**2 * 4 / 5.6
    assert 0.5 * solid_kN < figures(results)["critical_weight_kN"] < solid_kN


def test_flats():
    name = "dxf/flats-bearing-walls.dxf"
    facts = manifest()[name]
    layout = {"layers": {"walls": facts["bearing_wall_layers"]}}

    results = run(real_file(name), MINIMAL | {"layout": layout}).results

    assert [plan.storeys for plan in results.plans] == [("1", "2", "3", "4")]
    drawn_m2 = facts["outer_wall_area_m2"] + facts["inner_bearing_wall_area_m2"]
    bracing_m2 = sum(d.quantities["area_m2"] for d in elements(results, "diaphragm"))
    # Posts are left out, and a stem counts up to its flange's centre line.
    assert bracing_m2 == pytest.approx(drawn_m2, rel=0.02)
