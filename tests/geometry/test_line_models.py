"""Alignments and masts from IFC 4.3: generated models, and other people's."""

import math
import tomllib

import ifcopenshell
import pytest
from scipy.special import fresnel

from opora.plugin import check
from opora.samples.line_model import Railway
from tests.line_plans import checks_named, line_project, values
from tests.support import REAL, elements, finding, real_file

STRAIGHT = [((1000.0, 2000.0), 0.0, 300.0, 0, 0)]


def checked(railway, folder, project=None):
    railway.model.write(str(folder / "line.ifc"))
    return check(folder / "line.ifc", project)


def straight_line(stations_m=(0, 50, 100), **options):
    railway = Railway("test")
    axis = railway.alignment("I", STRAIGHT)
    masts = [
        railway.mast(f"Опора {n}", axis, s, -3.3, **options) for n, s in enumerate(stations_m, 1)
    ]
    return railway, axis, masts


@pytest.mark.parametrize("prefix", [None, "MILLI"])
@pytest.mark.parametrize("side", [1, -1])
def test_a_mast_on_a_clothoid_stands_where_fresnel_s_integrals_put_it(tmp_path, prefix, side):
    railway = Railway("test", prefix)
    axis = railway.alignment("I", [((500.0, 700.0), 0.0, 120.0, 0, side * 400)], -153.1)
    railway.mast("Mast 1", axis, 90, 3.1)
    scale_m, heading = math.sqrt(math.pi * 400 * 120), side * 90**2 / (2 * 400 * 120)
    aside, along = (scale_m * value for value in fresnel(90 / scale_m))

    (mast,) = elements(checked(railway, tmp_path), "mast")

    expected = 500 + along - 3.1 * math.sin(heading), 700 + side * aside + 3.1 * math.cos(heading)
    assert mast.position_m == pytest.approx(expected, abs=1e-3)
    assert mast.quantities["radius_m"] == pytest.approx(400 * 120 / 90, rel=1e-4)
    assert mast.quantities["chainage_m"] == pytest.approx(90 - 153.1, abs=1e-3)
    assert (mast.quantities["offset_m"], mast.quantities["side"]) == (
        pytest.approx(3.1, abs=1e-3),
        "left",
    )


def test_a_station_equation_changes_chainage_and_not_spans(tmp_path):
    railway, axis, _ = straight_line()
    railway.station(axis, 70, 5000)

    results = checked(railway, tmp_path)

    assert values(results, "mast", "chainage_m") == pytest.approx([0, 50, 5030])
    assert values(results, "span", "length_m") == pytest.approx([50, 50])


def test_a_stored_position_that_disagrees_is_named_and_withholds_a_pass(tmp_path):
    railway, axis, _ = straight_line((0, 50))
    railway.mast("Mast 3", axis, 100, -3.3, (1100.0, 1996.7))
    wrong = railway.mast("Mast 4", axis, 150, -3.3, (1152.0, 1996.7))

    results = checked(railway, tmp_path, line_project())

    assert finding(results, "line.misplaced")["source_ids"] == [wrong.GlobalId]
    assert results.element("M4").position_m == pytest.approx((1150, 1996.7))
    statuses = [one.status for one in checks_named(results, "span_length")]
    assert statuses == ["pass", "pass", "not_checked"]


def test_masts_of_any_class_are_found_by_name_or_type_and_their_fittings_are_not(tmp_path):
    railway, axis, _ = straight_line((0,), ifc_class="IfcColumn")
    railway.mast("OCS pole 2", axis, 50, -3.3, ifc_class="IfcBuildingElementProxy")
    railway.mast("Mast 3", axis, 100, -3.3, ifc_class="IfcPile")
    typed = railway.mast("K-3", axis, 100, -3.3, ifc_class="IfcSignal")
    kind = railway.rooted("IfcSignalType", Name="CatenaryMast", PredefinedType="NOTDEFINED")
    railway.rooted("IfcRelDefinesByType", RelatedObjects=[typed], RelatingType=kind)
    railway.mast("Mast 4 with guy", axis, 150, -3.3, properties={"Anchor": "yes"})
    for name in ("Mast foundation", "Фундамент опоры", "Cantilever of mast 2", "Lighting pole"):
        railway.mast(name, axis, 225, -3.3)

    results = checked(railway, tmp_path)

    assert values(results, "mast", "chainage_m") == pytest.approx([0, 50, 100, 150])
    assert values(results, "mast", "anchoring") == [None, None, None, "anchor"]


def test_nameless_posts_are_a_guess_until_the_project_names_them(tmp_path):
    railway, _, masts = straight_line()
    for mast in masts:
        mast.Name = "S-" + mast.Name[-1]

    guessed = checked(railway, tmp_path, line_project())
    named = checked(railway, tmp_path, line_project(mast_names=["S-*"]))

    assert finding(guessed, "line.masts_guessed")
    assert {one.status for one in checks_named(guessed, "span_length")} == {"not_checked"}
    assert {one.status for one in checks_named(named, "span_length")} == {"pass"}


def test_a_local_placement_and_a_body_in_world_axes_serve_too(tmp_path):
    railway, _, (_, local, in_world) = straight_line()
    model = railway.model

    def position(x):
        return model.createIfcAxis2Placement3D(model.createIfcCartesianPoint((x, 1996.7, 0.0)))

    local.ObjectPlacement = model.createIfcLocalPlacement(None, position(1055.0))
    in_world.ObjectPlacement = model.by_type("IfcRailway")[0].ObjectPlacement
    shape = in_world.Representation.Representations[0]
    area, _, up, depth = shape.Items[0]
    shape.Items = [model.createIfcExtrudedAreaSolid(area, position(1115.0), up, depth)]

    assert values(checked(railway, tmp_path), "span", "length_m") == pytest.approx(
        [55, 60], abs=1e-3
    )


def test_an_alignment_with_only_a_curve_is_read_from_it(tmp_path):
    railway = Railway("test")
    axis = railway.alignment("I", [((0.0, 0.0), 0.3, 400.0, -700, -700)])
    railway.mast("Mast 1", axis, 200, 3.3)
    layout = next(r for r in axis.IsNestedBy if r.RelatedObjects[0].is_a("IfcAlignmentHorizontal"))
    railway.model.remove(layout)

    results = checked(railway, tmp_path)

    assert values(results, "track", "length_m") == pytest.approx([400], abs=0.01)
    assert values(results, "mast", "radius_m") == pytest.approx([700], rel=0.005)


def test_segments_that_do_not_meet_are_a_broken_axis(tmp_path):
    railway = Railway("test")
    railway.alignment("I", [((0.0, 0.0), 0.0, 100.0, 0, 0), ((100.0, 0.6), 0.0, 100.0, 0, 0)])

    broken = finding(checked(railway, tmp_path), "line.broken_axis")

    assert "track I is broken by 0.6 m" in broken["message"]


def test_several_bare_alignments_ask_for_a_choice(tmp_path):
    railway = Railway("test")
    railway.alignment("Main", STRAIGHT)
    railway.alignment("Road", [((0.0, 0.0), 1.0, 500.0, 0, 0)])

    assert "Main, Road" in finding(checked(railway, tmp_path), "line.bare_tracks")["message"]
    chosen = checked(railway, tmp_path, line_project(use_tracks=["Main"]))
    assert [one.element for one in chosen.checks] == ["T1"]


def real(name):
    path = real_file(f"ifc/{name}.ifc")
    files = tomllib.loads((REAL / "manifest.toml").read_text(encoding="utf-8"))["file"]
    return check(path), next(file["facts"] for file in files if file["path"] == f"ifc/{name}.ifc")


def test_the_signals_of_a_real_railway_are_placed_within_a_centimetre():
    results, facts = real("rail-signals")

    assert values(results, "track", "length_m") == pytest.approx(
        [facts["horizontal_length_m"]], abs=1e-3
    )
    assert values(results, "track", "radii_m")[0] == pytest.approx(
        [abs(r) for r in facts["arc_radii_m"]]
    )
    for mast, (x, y, _) in zip(elements(results, "mast"), facts["signal_xyz_m"], strict=True):
        assert math.dist(mast.position_m, (x, y)) < 0.01
    chainages_m = [facts["start_chainage_m"] + s for s in facts["signal_distance_along_m"]]
    assert values(results, "mast", "chainage_m") == pytest.approx(chainages_m, abs=0.01)
    assert values(results, "mast", "side") == ["left", "right"]


def test_a_real_alignment_has_its_length_and_radii():
    results, facts = real("alignment-7km")

    assert values(results, "track", "length_m") == pytest.approx(
        [facts["horizontal_length_m"]], abs=1e-3
    )
    assert sorted(values(results, "track", "radii_m")[0]) == pytest.approx(
        facts["arc_radii_m"], abs=0.01
    )
    assert not finding(results, "line.broken_axis")


def test_real_alignments_in_feet_that_share_layouts_are_read_once_each():
    results, facts = real("alignments-feet")
    model = ifcopenshell.open(str(REAL / "ifc" / "alignments-feet.ifc"))
    segments = model.by_type("IfcAlignmentHorizontalSegment")
    drawn_m = {
        round(abs(s.StartRadiusOfCurvature) * 0.3048, 3) for s in segments if s.SegmentLength > 1
    } - {0}

    lengths_m = values(results, "track", "length_m")

    assert len(lengths_m) == facts["horizontal_layouts"]
    assert sum(lengths_m) == pytest.approx(facts["total_horizontal_length_m"], abs=0.01)
    assert {r for radii_m in values(results, "track", "radii_m") for r in radii_m} == drawn_m
    assert not finding(results, "line.broken_axis")
