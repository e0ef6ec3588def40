"""Sections from drawings and models, tables of forces, and the sample."""

import math

import ifcopenshell
import openpyxl
import pytest
from ezdxf.math import Matrix44
from ifcopenshell.util.element import get_pset

from opora.exporters.ifc_properties import annotated_file
from opora.plugin import OporaError, check
from opora.plugin._run import run
from opora.samples import hydraulic as sample
from opora.samples.catalogue import sample_files
from tests.support import box, check_plan, elements, opora, real_file, saved

from .hydraulic_projects import (
    DRY,
    FIVE_BARS,
    SLAB,
    check_sheet,
    figure,
    named,
    said,
    sheet,
    written,
)

ON_SECTIONS, ON_REBAR = {"layer": "SECTIONS"}, {"layer": "REBAR"}


@pytest.fixture(scope="module")
def lock(tmp_path_factory):
    folder = tmp_path_factory.mktemp("lock")
    for name, content in sample_files("hydraulic").items():
        (folder / name).write_bytes(content)
    return {kind: run(folder / f"hydraulic.{kind}", None) for kind in ("dxf", "ifc")}


def test_the_sample_passes_alike_from_its_drawing_and_its_model(lock):
    drawn, modelled = (
        {(c.element, c.id): c.utilisation for c in s.results.checks} for s in lock.values()
    )

    assert [subject.results.status for subject in lock.values()] == ["pass", "pass"]
    assert modelled == pytest.approx(drawn, rel=1e-3)


def test_the_sample_s_members_carry_their_results(lock):
    for subject in lock.values():
        model = ifcopenshell.file.from_string(annotated_file(subject).decode("ascii"))
        sets = {p.Name: get_pset(p, "Opora_Results") for p in model.by_type("IfcElement")}

        assert [sets[name]["Status"] for name in ("Wall", "Slab", "Beam", "Pier", "Conduit")] == [
            "pass"
        ] * 5


def test_the_sample_has_its_charts_and_marks(lock):
    results = lock["dxf"].results
    titles = {
        chart.title.key.removeprefix("chart.")
        for chart in results.charts
        if chart.element == "Wall"
    }
    labels = [mark.text.text() for mark in results.plans[0].marks if hasattr(mark, "text")]

    assert titles == {
        "section_interaction",
        "section_stresses",
        "counter_pressure",
        "lift_temperature",
        "lift_stress",
    }
    assert (
        sum(mark.role == "zones" for mark in results.plans[0].marks if hasattr(mark, "role")) >= 4
    )
    assert sum(label.startswith("Needed") for label in labels) == 8


def test_a_sheet_without_a_project_gives_what_is_drawn(tmp_path):
    bars = [*FIVE_BARS, *((x, 0.17, 25) for x in (0.1, 0.5, 0.9)), (0.3, 0.94, 16), (0.7, 0.94, 16)]
    results = check(saved(sheet(bars=bars, name="1-1"), tmp_path))
    low_mm2, high_mm2 = 5 * math.pi * 256, 3 * math.pi * 156.25
    measured = {
        "width_m": 1,
        "height_m": 1,
        "bar_area_mm2": low_mm2 + high_mm2 + 2 * math.pi * 64,
        "least_cover_mm": 52,
        "bottom_rows": 2,
        "bottom_spacing_mm": 200,
        "bottom_effective_depth_m": (0.92 * low_mm2 + 0.83 * high_mm2) / (low_mm2 + high_mm2),
    }

    assert {name: results.element("1-1").quantities[name] for name in measured} == pytest.approx(
        measured
    )
    assert results.status == "incomplete"
    assert "hydraulic.concrete" in results.checks[0].missing


def test_a_building_s_section_lines_are_not_sections(tmp_path):
    assert elements(check_plan(tmp_path, SECTIONS=[box(1, 1, 2, 2)]), "section") == []


TEE = [(0.3, 0), (0.7, 0), (0.7, 0.8), (1, 0.8), (1, 1), (0, 1), (0, 0.8), (0.3, 0.8)]


@pytest.mark.parametrize(
    ("outlines", "shape", "area_m2"),
    [
        ([TEE], "tee", 0.52),
        ([box(0, 0, 1, 0.2), box(0.4, 0.2, 0.6, 0.8), box(0, 0.8, 1, 1)], "double_tee", 0.52),
        ([box(0, 0, 1, 1), box(0.2, 0.2, 0.8, 0.8)], "box", 0.64),
        ([[(0, 0), (1, 0), (0.75, 1), (0.25, 1)]], "polygon", 0.75),
    ],
)
def test_shapes_are_recognised_and_measured(tmp_path, outlines, shape, area_m2):
    found = check_sheet(tmp_path, sheet(outlines, [(0.5, 0.08, 32)])).element("S").quantities

    assert (found["section_shape"], found["area_m2"]) == (shape, pytest.approx(area_m2))


def by_loose_lines(drawing):
    (outline,) = drawing.modelspace().query("LWPOLYLINE")
    outline.explode()


def with_hatched_bars(drawing):
    for x, y, diameter_mm in FIVE_BARS:
        path = drawing.modelspace().add_hatch(dxfattribs=ON_REBAR).paths.add_edge_path()
        path.add_arc((x, y), diameter_mm / 2000)


def as_donuts(drawing):
    for circle in drawing.modelspace().query("CIRCLE"):
        x, y, _ = circle.dxf.center
        drawing.modelspace().add_lwpolyline(
            [(x - 0.008, y, 1), (x + 0.008, y, 1)],
            "xyb",
            close=True,
            dxfattribs=ON_REBAR | {"const_width": 0.016},
        )
        circle.destroy()


def with_a_stirrup_and_axes(drawing):
    drawing.modelspace().add_lwpolyline(
        box(0.05, 0.05, 0.95, 0.95), close=True, dxfattribs=ON_REBAR
    )
    drawing.modelspace().add_line((0.5, -0.2), (0.5, 1.2), dxfattribs=ON_SECTIONS)


def far_away(drawing):
    for entity in drawing.modelspace():
        entity.transform(Matrix44.translate(4e5, 6e6, 0))


@pytest.mark.parametrize(
    "redraw", [by_loose_lines, with_hatched_bars, as_donuts, with_a_stirrup_and_axes, far_away]
)
def test_the_way_of_drawing_does_not_change_the_strength(tmp_path, redraw):
    drawing = sheet()
    redraw(drawing)

    assert named(check_sheet(tmp_path, drawing), "normal_section").capacity == pytest.approx(
        1403.6, rel=1e-4
    )


def test_a_section_drawn_on_its_side_is_turned_by_its_key(tmp_path):
    drawing = sheet(bars=[(y, x, d) for x, y, d in FIVE_BARS])

    strength = named(check_sheet(tmp_path, drawing, bottom_towards=[-1, 0]), "normal_section")

    assert strength.capacity == pytest.approx(1403.6, rel=1e-4)


@pytest.mark.parametrize("layer", ["REBAR", "SECTIONS"])
def test_a_plate_along_a_face_is_a_lining(tmp_path, layer):
    drawing = sheet()
    drawing.modelspace().add_lwpolyline(
        box(0, -0.016, 1, 0), close=True, dxfattribs={"layer": layer}
    )

    results = check_sheet(tmp_path, drawing, lining_strength_MPa=230)

    assert figure(named(results, "normal_section"), "T_si_kN") == pytest.approx(0.9 * 230 * 16)


def opened(drawing):
    (outline,) = drawing.modelspace().query("LWPOLYLINE")
    outline.closed = False
    return drawing


@pytest.mark.parametrize(
    ("drawing", "code"),
    [
        (sheet(bars=[*FIVE_BARS, (1.3, 0.08, 32)]), "bars_outside"),
        (sheet(bars=[*FIVE_BARS, (0.5, 0.995, 32)]), "bars_outside"),
        (sheet(bars=[*FIVE_BARS, (0.11, 0.08, 32)]), "bars_overlap"),
        (opened(sheet()), "open_outline"),
        (sheet([[(0, 0), (1, 0), (1, 0.3), (0.3, 0.3), (0.3, 1), (0, 1)]]), "not_symmetric"),
        (sheet([[(0, 0), (1, 0), (0, 1), (1, 1)]], []), "broken_outline"),
    ],
)
def test_a_faulty_section_is_named_and_never_passes(tmp_path, drawing, code):
    results = check_sheet(tmp_path, drawing)

    assert [check.status for check in results.checks] == ["not_checked"]
    assert " S" in said(results, f"section.{code}")[0]


def test_a_misspelt_section_is_refused_with_the_nearest(tmp_path):
    with pytest.raises(OporaError, match="no section S; the nearest is Slab"):
        check_sheet(tmp_path, sheet(name="Slab"))


def from_table(folder, content, name="forces.csv", **table):
    if isinstance(content, str):
        (folder / name).write_bytes(content.encode("cp1251"))
    section = {key: value for key, value in SLAB.items() if key != "forces"} | {"table_names": [17]}
    return check(
        written(folder, DRY | {"force_table": {"file": name} | table, "sections": {"S": section}})
    )


@pytest.mark.parametrize(
    ("content", "table"),
    [
        ("Section,N_kN,M_kNm\nS,98.0665,980.665\n", {"compression": "positive"}),
        (
            "№ элем;№ сечен;N (т);My (т*м);Mz (т*м)\n17;1;-10;100;0,001\n17;2;0;5;0\n",
            {"compression": "negative"},
        ),
        ("Элемент;N, т;Му, т·м;Rz, т/м\n17;-10;100;3\n", {"compression": "negative"}),
        (
            "Элемент;Сечение;N;M\n;;т;т*м\n17;1;-10;-100\n",
            {"compression": "negative", "bottom_tension": "negative"},
        ),
        (
            "Сечение\tN\tMx\ns\t10\t100\nP9\t0\t900\n",
            {
                "compression": "positive",
                "force_unit": "tf",
                "columns": {"M_kNm": "Mx"},
                "skip_other_sections": True,
            },
        ),
    ],
)
def test_tables_of_several_programs_give_one_result(tmp_path, content, table):
    strength = named(from_table(tmp_path, content, **table), "normal_section")

    assert strength.demand == pytest.approx(1.2 * (980.665 + 98.0665 * 0.42))
    assert strength.status == "pass"


def test_a_workbook_is_read_and_its_governing_line_named(tmp_path):
    book = openpyxl.Workbook()
    for row in (("Combination", "M, kN·m"), *((f"C{n}", 1000 - abs(n - 40)) for n in range(100))):
        book.active.append(row)
    book.save(tmp_path / "forces.xlsx")

    strength = named(from_table(tmp_path, None, "forces.xlsx"), "normal_section")

    assert strength.governing.case.text().startswith("C40 (#42)")


def test_forces_in_the_other_plane_withhold_the_pass(tmp_path):
    results = from_table(tmp_path, "Section,My kNm,Mz kNm\nS,500,200\n")

    assert named(results, "normal_section").limit.key == "limit.out_of_plane_forces"


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("Section,N_kN,M_kNm\nS,10,100\n", "differ on their sign"),
        ("Section,M\nS,100\n", "has no unit"),
        ("Section;M, кН\nS;100\n", "does not suit"),
        ("Section,M_kNm\nS,100\nT,900\n", 'line 3: "T"'),
        ("Section,M_kNm,long_term_share\nS,100,80\n", 'line 2: "80"'),
        ("Section,M_kNm,kind\nS,100,wind\n", 'line 2: "wind"'),
        ("Section,M_kNm,p bottom\nS,100,80\n", "does not suit"),
        ("Section;Q, кН;Мизг, кН·м\nS;100;9000\n", "cannot tell apart"),
        ("Section,M_kNm,P\nS,100,9000\n", "cannot tell apart"),
        ("Section,Q_kN,M_kNm\nS,100,\n", '"M_kNm" is empty'),
        ("Section,Force\nS,100\n", "no column of N, M, Q"),
    ],
)
def test_a_table_that_could_be_misread_is_refused(tmp_path, content, words):
    with pytest.raises(OporaError, match=words):
        from_table(tmp_path, content)


def test_a_model_s_laps_count_once_and_its_directions_have_to_be_typed(tmp_path):
    model = sample.model()
    (bars,) = (bar for bar in model.by_type("IfcReinforcingBar") if bar.Name == "Wall d32")
    beside = model.createIfcAxis2Placement3D(model.createIfcCartesianPoint((32.0, 0.0, 0.0)))
    model.createIfcReinforcingBar(
        ifcopenshell.guid.new(),
        ObjectPlacement=model.createIfcLocalPlacement(None, beside),
        Representation=bars.Representation,
    )
    model.write(str(tmp_path / "lock.ifc"))
    loaded = {"Wall": {"member": "wall", "forces": [{"M_kNm": 500}]}}

    results = check(tmp_path / "lock.ifc", {"hydraulic": DRY | {"sections": loaded}})

    assert results.element("Wall").quantities["bottom_bars_mm2"] == pytest.approx(5 * math.pi * 256)
    assert named(results, "normal_section", "Wall").missing == (
        "hydraulic.sections.Wall.bottom_towards",
    )
    assert elements(check(tmp_path / "lock.ifc"), "section") == []


def test_the_real_lock_wall_needs_only_materials_bars_and_water_levels():
    typed = {
        "concrete": "B25",
        "steel": "A-III",
        "bars": [{"diameter_mm": 40, "spacing_mm": 125, "cover_mm": 80}],
        "cantilever": {"cases": [{"front_water_m": 14.0, "back_water_m": 3.0}]},
    }

    results = check(real_file("ifc/lock-wall.ifc"), {"hydraulic": typed})

    (wall,) = elements(results, "section")
    strength = named(results, "normal_section", wall.id)
    service = {result.name: result.value for result in strength.basis[0].steps[-1].results}
    assert (wall.quantities["width_m"], wall.quantities["height_m"]) == (1.0, 2.5)
    assert service["M_kNm"] == pytest.approx(
        -9.81 * (14**3 - 3**3) / 6, rel=0.01
    )  # less its recess
    assert service["N_kN"] == pytest.approx(2.4 * 9.81 * 2.5 * 15, rel=0.03)
    assert strength.status == "pass"


def test_suggest_redraws_failing_bars_so_that_they_pass(tmp_path):
    plan = saved(sheet(bars=[(x, y, 16) for x, y, _ in FIVE_BARS]), tmp_path)
    written(tmp_path, DRY | {"sections": {"S": {"forces": [{"M_kNm": 1000}]}}}, "plan.opora.toml")

    done = opora("suggest", plan, "--out", tmp_path / "out")

    assert done.returncode == 0, done.stderr
    assert (check(plan).status, check(tmp_path / "out" / "suggestion-1.dxf").status) == (
        "fail",
        "pass",
    )


def test_a_further_cut_of_a_modelled_wall_carries_only_what_is_above_it(tmp_path):
    sample.model().write(str(tmp_path / "lock.ifc"))
    walls = {"bottom_towards": [0, -1], "cantilever": {"cases": [{"back_water_m": 12}]}}
    typed = {key: value for key, value in DRY.items() if key not in ("member", "span_m")} | walls

    results = check(
        tmp_path / "lock.ifc",
        {"hydraulic": typed | {"sections": {"Half": {"element": "Wall", "at_m": 6}}}},
    )

    moments = {
        name: named(results, "normal_section", name).basis[0].steps[-1].results[1].value
        for name in ("Wall", "Half")
    }
    assert moments == pytest.approx({"Wall": 9.81 * 12**3 / 6, "Half": 9.81 * 6**3 / 6})
