"""A line from its plan to its results. Expected values are worked by hand from the norm."""

import math
import random
from itertools import accumulate

import ifcopenshell
import pytest
from ifcopenshell.util.element import get_pset

from opora.exporters.ifc_properties import annotated_file
from opora.plugin import check
from opora.plugin._run import run
from opora.samples.catalogue import sample_files
from opora.samples.line_model import Railway
from tests.clauses import reaching
from tests.line_plans import (
    ANCHOR,
    MID,
    S_CURVE,
    SAMPLE,
    add_mast,
    check_line,
    checks_named,
    line_drawing,
    line_project,
    point_at,
    section,
    track_rows,
    values,
)
from tests.support import saved

SEMI = {
    "compensated": False,
    "messenger": "M-120",
    "contact_wires": 2,
    "messenger_tension_kN": None,
}
SEISMIC = {"seismic_intensity": 9, "pole": {"modulus_MPa": 36_000, "steel_area_mm2": 940}}


@pytest.fixture(scope="module")
def sample(tmp_path_factory):
    folder = tmp_path_factory.mktemp("line")
    for name, content in sample_files("line").items():
        (folder / name).write_bytes(content)
    return folder


def test_the_sample_reads_alike_from_drawing_and_model(sample):
    drawn, modelled = (check(sample / f"line.{kind}", SAMPLE) for kind in ("dxf", "ifc"))

    legs = {one.element for one in drawn.checks if one.status != "pass"}
    assert legs == {f"M{n}" for n in range(6, 18)}  # which `[supports]` would check
    assert [element.id for element in drawn.elements] == [e.id for e in modelled.elements]
    for kind, name in (
        ("span", "max_length_m"),
        ("mast", "chainage_m"),
        ("mast", "base_moment_kNm"),
    ):
        ours, theirs = ([v or 0 for v in values(one, kind, name)] for one in (drawn, modelled))
        assert ours == pytest.approx(theirs, rel=2e-3, abs=1e-3)
    assert all(one.unconfirmed for one in checks_named(drawn, "span_length"))


def test_masts_carry_their_results_in_a_model_and_an_alignment_its_failing_span(tmp_path):
    railway = Railway("test")
    axis = railway.alignment("I", [((0.0, 0.0), 0.0, 200.0, 0, 0)])
    for station_m in (0, 50, 140):
        railway.mast(f"Mast {station_m}", axis, station_m, 3.3)
    railway.model.write(str(tmp_path / "line.ifc"))

    written = annotated_file(run(tmp_path / "line.ifc", line_project()))
    model = ifcopenshell.file.from_string(written.decode())

    (track,), masts = (
        [get_pset(p, "Opora_Results") for p in model.by_type(c)]
        for c in ("IfcAlignment", "IfcMember")
    )
    assert (track["Status"], track["GoverningCheck"]) == ("fail", "catenary-spans.span_length")
    assert [mast["Chainage"] for mast in masts] == pytest.approx([0, 50, 140])


def test_the_sample_s_project_serves_bare_masts_on_another_plan(tmp_path):
    stations_m = [0, 55, 110, 150, 195, 240, 285, 330, 375, 460, 510, 560]
    drawing = line_drawing(S_CURVE, stations_m, start=500_000 + 6_000_000j)

    results = check_line(tmp_path, drawing, SAMPLE)

    assert [one.element for one in results.checks if one.status == "fail"][:1] == ["L9"]
    assert all(40 < longest_m <= 70 for longest_m in values(results, "span", "max_length_m"))
    assert all(10 < moment_kNm < 60 for moment_kNm in values(results, "mast", "base_moment_kNm"))
    assert checks_named(results, "anchor_section")[0].missing == ("line.anchors",)


def test_the_norm_s_second_example_of_a_span_comes_out_of_a_drawing(tmp_path):
    """Appendix 1 prints 55.1 m. It leaves out the factor 1.10, and rounds k_v up to 1.11."""
    project = line_project(
        wind_speed_m_s=33.28 / (0.238 * math.log(100)),
        charts={"pulsation": [[33, 0.14]], "ce": 1.385},
        catenary={"messenger": "ПБСМ-70"},
    ) | {"tables": {"line.wire_mechanics_wind": 1.0}}

    results = check_line(tmp_path, line_drawing(masts=[0, 54.5, 110]), project)

    assert values(results, "span", "max_length_m") == pytest.approx([55.1] * 2, rel=5e-3)
    assert [one.status for one in checks_named(results, "span_length")] == ["pass", "fail"]


def test_a_mast_s_moments_on_a_curve_are_those_worked_by_hand(tmp_path):
    q_Pa = 342 * (0.238 * math.log(100)) ** 2
    m = 0.10 + 0.06 * (23.6 * 0.238 * math.log(100) - 19) / 21
    gusts = [1 + 0.73 * 0.695 * m * xi for xi in (1.52 + 0.11 * 1.04 / 7.2, 1.41)]
    wires_kNm = 0.8 * 1.25 * q_Pa * 50 * (12.5 * 8.6 * gusts[0] + 11.8 * 6.8 * gusts[1]) / 1e6
    body_kNm = q_Pa * 0.7 * (1 + 0.73 * 0.8516 * m) * 9.6**2 * (0.434 + 2 * 0.29) / 6e3
    wind_kNm = 1.3 * wires_kNm + 1.2 * body_kNm
    weights_kNm = 17.14 * 50 * 3.3 / 1000 + 0.75 * 1.65
    curve_kNm = (15 * 8.6 + 10 * 6.8) * 50 / 600

    def middle_mast(left_m):
        drawing = line_drawing([(300, 600)], [(s, left_m) for s in range(0, 301, 50)])
        return check_line(tmp_path, drawing, line_project(feeders=[])).element("M4").quantities

    outside, inside = middle_mast(-3.3), middle_mast(3.3)

    outwards_kNm = 0.95 * (wind_kNm + 1.05 * weights_kNm + 1.1 * curve_kNm)
    inwards_kNm = 0.95 * (wind_kNm - 0.9 * weights_kNm + 1.1 * curve_kNm)
    assert outside["base_moment_kNm"] == pytest.approx(outwards_kNm, rel=1e-3)
    assert inside["moment_to_field_kNm"] == pytest.approx(-inwards_kNm, rel=1e-3)
    assert (outside["stagger_m"], inside["stagger_m"]) == (-0.4, 0.4)


@pytest.mark.parametrize("seed", range(3))
def test_reversing_or_mirroring_the_plan_changes_no_span_or_moment(tmp_path, seed):
    draw = random.Random(seed)
    segments = [
        (draw.uniform(90, 200), r) for r in (0, draw.uniform(450, 2000), 0, -draw.uniform(450, 900))
    ]
    along_m = accumulate((draw.uniform(25, 45) for _ in range(30)), initial=5.0)
    stations_m = [s for s in along_m if s < sum(length_m for length_m, _ in segments)]
    roles = {0: ANCHOR, 2: MID, 4: ANCHOR, 7: ANCHOR, len(stations_m) - 1: ANCHOR}
    masts = [
        (
            point_at(segments, s, draw.choice([-1, 1]) * draw.uniform(3.1, 5)),
            {
                "NUMBER": n + 1,
                "STAGGER": draw.choice([-300, -100, 0, 200, 300]),
                **roles.get(n, {}),
            },
        )
        for n, s in enumerate(stations_m)
    ]
    project = line_project(catenary=SEMI if seed else {})

    def figures(flip=1, backwards=False):
        drawing = line_drawing(track=False)
        rows = [(x, flip * y, flip * bulge) for x, y, bulge in track_rows(segments)]
        if backwards:
            bulges = [-bulge for _, _, bulge in rows[-2::-1]] + [0]
            rows = [(x, y, bulge) for (x, y, _), bulge in zip(rows[::-1], bulges, strict=True)]
        drawing.modelspace().add_lwpolyline(rows, "xyb", dxfattribs={"layer": "TRACK"})
        for (x, y), attributes in masts:
            add_mast(drawing, (x, flip * y), attributes)
        results = check_line(tmp_path, drawing, project)
        names = {
            "span": ("length_m", "max_length_m"),
            "mast": ("moment_to_track_kNm", "moment_to_field_kNm"),
        }
        order = -1 if backwards else 1
        found = [
            v
            for kind in names
            for name in names[kind]
            for v in values(results, kind, name)[::order]
        ]
        return found + sorted(one.utilisation or 0 for one in results.checks)

    plain = figures()

    assert figures(flip=-1) == pytest.approx(plain, rel=1e-6)
    assert figures(backwards=True) == pytest.approx(plain, rel=1e-5)


def test_the_proposed_stagger_is_a_zigzag_that_meets_the_curves(tmp_path):
    results = check_line(
        tmp_path, line_drawing([(400, 0), (300, 600)], range(0, 701, 50)), line_project()
    )

    staggers_m = values(results, "mast", "stagger_m")

    assert staggers_m[:6] in ([0.3, -0.3] * 3, [-0.3, 0.3] * 3)
    assert staggers_m[-4:] == [-0.4] * 4
    assert {one.status for one in checks_named(results, "span_length")} == {"pass"}


def test_a_large_offset_on_a_gentle_curve_fails_under_the_wind_that_the_norm_leaves_out(tmp_path):
    masts = [(s, -3.3, {"ЗИГЗАГ": "-400"}) for s in (0, 60)]

    (span,) = checks_named(
        check_line(tmp_path, line_drawing([(60, 4000)], masts), line_project()), "span_length"
    )

    by_norm, outward = span.estimates
    assert by_norm.utilisation < 1 < outward.utilisation
    assert span.status == "fail"


def test_the_site_changes_by_chainage(tmp_path):
    stretches = [
        {"from_m": 1110, "to_m": 1140, "embankment_m": 12},
        {"from_m": 1210, "to_m": 1300, "cutting_m": 7},
    ]
    project = line_project(stretches=stretches, tracks={"1": {"start_chainage_m": 1000}})

    results = check_line(tmp_path, line_drawing(masts=range(0, 301, 50)), project)

    level, _, high, _, partly_low, low = values(results, "span", "max_length_m")
    assert high == pytest.approx(level * math.log(100) / math.log(220), rel=0.03)
    assert (partly_low, low) == (level, 70)


def test_an_anchor_takes_the_factored_tensions_and_an_overlap_two_catenaries(tmp_path):
    roles = {0: ANCHOR, 3: MID, 6: ANCHOR, 9: ANCHOR, 12: MID, 15: ANCHOR}
    drawing = line_drawing([(750, 0)], [(50 * n, -3.3, roles.get(n, {})) for n in range(16)])

    results = check_line(tmp_path, drawing, line_project(feeders=[]))

    pulls_kN, weights_kN = (
        values(results, "mast", name) for name in ("anchor_pull_kN", "base_axial_force_kN")
    )
    assert [pulls_kN[n] for n in (0, 6, 9)] == pytest.approx([0.95 * 1.15 * 25] * 3)
    assert pulls_kN[2] == pytest.approx(0.95 * (1.15 * 10 + 0.4 * 15))
    assert weights_kN[7] > weights_kN[4] + 1.05 * 0.95 * (0.857 + 0.75)
    assert [(one.element, one.status) for one in checks_named(results, "anchor_section")] == [
        ("M1", "pass"),
        ("M7", "pass"),
    ]


def test_a_section_on_a_sharp_curve_fails_without_its_mid_point_anchor(tmp_path):
    def checked(mid):
        drawing = line_drawing([(720, 450)], section(18, 40, mid=mid))
        return checks_named(check_line(tmp_path, drawing, line_project()), "anchor_section")[0]

    assert checked(mid=True).status == "pass"
    assert checked(mid=False).status == "fail"
    assert "mid-point anchor" in checked(mid=False).advice.text()


def test_a_wire_strung_to_its_limit_reaches_it_and_a_tighter_one_fails(tmp_path):
    def feeder_check(tension_kN):
        feeder = SAMPLE["line"]["feeders"][0] | {"tension_kN": tension_kN}
        feeder = {key: value for key, value in feeder.items() if value is not None}
        results = check_line(
            tmp_path, line_drawing(masts=[0, 50, 110]), line_project(feeders=[feeder])
        )
        return checks_named(results, "wire_tension")[1], results.schedules[1]

    (at_limit, table), (too_tight, _) = feeder_check(None), feeder_check(3.0)

    assert (at_limit.status, at_limit.demand, too_tight.status) == (
        "pass",
        pytest.approx(5.39),
        "fail",
    )
    assert [row[0] for row in table.rows] == list(range(-40, 61, 10))
    for _, tension_kN, _, longest_sag_m in table.rows:
        assert longest_sag_m == pytest.approx(1.95 * 60**2 / (8000 * tension_kN))


@pytest.mark.parametrize(
    ("name", "status"),
    [("2", "fail"), ("СС 136.6-4", "pass"), ("МШК-10-100", "not_checked"), ("", "pass")],
)
def test_a_mast_is_checked_as_the_pole_that_it_is_said_to_be(tmp_path, name, status):
    masts = [(s, -3.3, {"TYPE": name}) for s in (0, 50, 100)]

    results = check_line(tmp_path, line_drawing([(100, 600)], masts), line_project())

    assert results.verdict("M2").status == status
    if not name:
        # Table 6.3 gives about 99 kN·m here; with the 36 of the regime, 1.6 × 70 is too little.
        assert results.element("M2").quantities["mast_type"] == "№3"


@pytest.mark.parametrize(
    ("changes", "segments"),
    [({}, [(100, 350)]), ({"catenary": {"messenger": "PBSM-70"}}, [(100, 800)])],
)
def test_a_fall_that_the_tables_do_not_cover_is_not_checked(tmp_path, changes, segments):
    results = check_line(tmp_path, line_drawing(segments, [0, 35, 70]), line_project(**changes))

    assert all("Appendix 6" in one.limit.text() for one in checks_named(results, "mast_fall"))
    assert results.verdict("M2").status == "not_checked"


def test_an_earthquake_asks_for_the_pole_s_section(tmp_path):
    drawing = line_drawing(masts=[0, 50])

    lacking, given = (
        check_line(tmp_path, drawing, line_project(**c))
        for c in ({"seismic_intensity": 8}, SEISMIC)
    )

    assert checks_named(lacking, "earthquake")[0].missing == (
        "line.pole.modulus_MPa",
        "line.pole.steel_area_mm2",
    )
    assert checks_named(given, "earthquake")[0].demand > 0.95 * 30
    assert checks_named(given, "earthquake")[0].status == "pass"


def test_an_earthquake_along_the_track_pulls_through_a_taut_feeder(tmp_path):
    """Over 10 m a taut wire is a bar: each span's tension changes by ES·f/l."""
    feeder = SAMPLE["line"]["feeders"][0] | {"count": 1, "tension_kN": 2.0}
    project = line_project(feeders=[feeder], **SEISMIC | {"seismic_intensity": 8})
    drawing = line_drawing(masts=section(4, 10, mid=False))

    anchor, _, middle, *_ = checks_named(check_line(tmp_path, drawing, project), "earthquake")

    (step,) = (step for step in middle.steps if step.label == "step.seismic_pull")
    found = {one.name: one.value for one in (*step.inputs, *step.results)}
    shift_m = found["f_m"]
    assert found["P_kN"] == pytest.approx(2 * 82.5 * 56.2 * shift_m / 10, rel=0.05)
    assert middle.governing.case.text() == "earthquake along the track"
    assert middle.demand > 0.95 * 8.8 * found["P_kN"]
    assert "2.71b" in anchor.limit.text()


def _lone_portal():
    drawing = line_drawing(masts=[(50, -5), (50, 5), (100, -5), (100, 5)])
    for x in (50, 100):
        drawing.modelspace().add_line((x, -5), (x, 5), {"layer": "MASTS"})
    return drawing


def test_a_check_reaches_every_function_that_is_said_to_be_implemented(sample, tmp_path):
    new_wire = {"family": "AC", "area_mm2": 111, "diameter_mm": 13.5, "weight_N_m": 3.85}
    new_wire |= {
        "modulus_GPa": 82.5,
        "expansion_1degC": 19.2e-6,
        "breaking_kN": 33.4,
        "elastic_share": 0.48,
    }
    feeder = {"wire": "AC-95", "height_m": 9, "arm_m": 1, "bracket_kN": 0.3, "bracket_ice_kN": 0.1}
    unusual = line_project(
        catenary=SEMI,
        wires={"AC-95": new_wire},
        feeders=[feeder | {"point_loads": [{"share": 0.3, "weight_N": 100}]}],
        t_min_degC=None,
        t_january_degC=-15,
        january_deviation_degC=20,
        radiation_W_m2=860,
        **SEISMIC,
    )
    station = line_drawing([(150, 0), (150, 600)], [*section(6), (50, 3.3)])
    station.modelspace().add_line((50, -3.3), (50, 3.3), {"layer": "MASTS"})
    with reaching("stn-ce-141-line.md"):
        check_line(tmp_path, station, SAMPLE)
        check_line(tmp_path, _lone_portal(), sample / "line.opora.toml")
        check_line(
            tmp_path, line_drawing([(400, 0), (600, 450)], section(20, 45, mid=False)), unusual
        )


def _checked_again(layout, project, folder):
    first = run(layout, project)
    (folder / "again.ifc").write_bytes(annotated_file(first))
    return first.results, check(folder / "again.ifc", project)


def test_the_model_written_from_the_sample_checks_as_its_drawing_does(sample, tmp_path):
    drawn, again = _checked_again(sample / "line.dxf", sample / "line.opora.toml", tmp_path)

    assert [(e.id, e.kind) for e in again.elements] == [(e.id, e.kind) for e in drawn.elements]
    assert [(c.id, c.element, c.status) for c in again.checks] == [
        (c.id, c.element, c.status) for c in drawn.checks
    ]
    assert [c.utilisation for c in again.checks] == pytest.approx(
        [c.utilisation for c in drawn.checks], rel=1e-3
    )
    assert not [one for one in again.findings if one.level == "warning"]


def test_a_written_model_keeps_arcs_a_break_in_the_axis_and_the_way_it_was_drawn(tmp_path):
    drawing = line_drawing(S_CURVE, [20, 70, 120, 170, 220], track=False)
    rows = track_rows(S_CURVE)
    for part in ([rows[0], (100, 0, 0)], [(103, 0, 0), *rows[1:]]):
        drawing.modelspace().add_lwpolyline(part, "xyb", dxfattribs={"layer": "TRACK"})
    project = line_project(tracks={"1": {"reversed": True}})

    _, again = _checked_again(saved(drawing, tmp_path), project, tmp_path)

    assert values(again, "mast", "chainage_m") == pytest.approx([540, 590, 640, 690, 740])
    assert values(again, "track", "radii_m")[0] == pytest.approx([900, 600])
    assert again.verdict("L3").status == "not_checked"
