"""Word, PDF, the workbook and BCF, read back by other programs."""

import io
import shutil
import subprocess
import sys
import time
import zipfile
from dataclasses import replace

import ifcopenshell
import numpy as np
import openpyxl
import pytest

from opora.common.errors import InputError
from opora.exporters.formats import render
from opora.exporters.subject import Style
from opora.plugin._run import run
from tests.support import FOR_STRENGTH, optional, project, unless_full_run

from .made_up import AWKWARD_NAMES, piles
from .reading import assert_adds_up, word_formulas

MODULES = {"docx": "docx", "pdf": "typst", "bcf": "bcf"}


def made(subject, name, lang="en"):
    if name in MODULES:
        optional(MODULES[name])
    return render(subject, [name], lang)[f"report.{name}"]


def program(name):
    return shutil.which(name) or unless_full_run(f"{name} is not installed")


def pages_of(pdf):
    command = [program("pdftotext"), "-layout", "-", "-"]
    done = subprocess.run(command, input=pdf, capture_output=True, check=True)
    return done.stdout.decode("utf-8").split("\f")[:-1]


def topics_in(content, folder):
    (folder / "report.bcf").write_bytes(content)
    with optional("bcf.bcfxml").load(folder / "report.bcf") as file:
        return [
            (handler.topic, view.visualization_info)
            for handler in file.topics.values()
            for view in handler.viewpoints.values()
        ]


def selected(view):
    return {component.ifc_guid for component in view.components.selection.component}


def test_word_s_equations_are_native_and_give_their_results(sample):
    content = made(replace(sample("building"), style=Style(units="tf")), "docx", "ru")

    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        formulas = word_formulas(archive.read("word/document.xml"))
    assert len(formulas) > 100
    for line in formulas:
        assert_adds_up(line)
    assert len(optional("docx").Document(io.BytesIO(content)).inline_shapes) > 3


def test_the_word_file_converts_in_libreoffice_with_names_as_text(awkward, tmp_path):
    (tmp_path / "report.docx").write_bytes(made(awkward, "docx", "ru"))
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = [program("soffice"), profile, "--headless", "--convert-to", "pdf", "report.docx"]

    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True, timeout=300)

    cover, contents, *others = pages_of((tmp_path / "report.pdf").read_bytes())
    text = "".join(others)
    assert "0" * 64 in cover
    assert contents.splitlines()[1].replace(".", "").split() == ["1", "Сводка", "результатов3"]
    assert all(name in text for name in AWKWARD_NAMES)
    assert "¿" not in text  # LibreOffice's mark of an equation that it cannot read


def test_an_ordinary_building_takes_tens_of_pages(sample):
    subject = sample("building")

    pages = pages_of(made(subject, "pdf"))

    assert 15 < len(pages) < 50
    assert subject.results.source.sha256 in pages[0]
    assert "Contents" in pages[1]
    assert "Signature" in pages[-1]


def test_names_stay_text_in_the_pdf(awkward):
    text = "".join(pages_of(made(awkward, "pdf", "ru")))

    assert all(name in text for name in AWKWARD_NAMES)


def test_the_workbook_has_numbers_as_numbers_and_names_as_text(awkward):
    in_tf = replace(awkward, style=Style(units="tf"))

    book = openpyxl.load_workbook(io.BytesIO(made(in_tf, "xlsx")))

    assert book.sheetnames == ["Checks", "Piles", "=1+1", "Summary"]
    checks, elements, schedule = (list(sheet.values) for sheet in book.worksheets[:3])
    assert tuple(row[0] for row in checks[1:]) == AWKWARD_NAMES
    assert checks[1][2:7] == pytest.approx((150 / 9.80665, 100 / 9.80665, "tf", 1.5, "FAIL"))
    assert dict(zip(*elements[:2], strict=True))["Axial force, tf"] == pytest.approx(10)
    assert schedule[3] == pytest.approx(("#panic()", 2, None))
    assert {cell.data_type for sheet in book for row in sheet for cell in row} == {"s", "n"}


def test_a_topic_selects_and_looks_at_the_failing_element(awkward, tmp_path):
    model = ifcopenshell.file.from_string(
        render(awkward, ["ifc"], "en")["piles.annotated.ifc"].decode()
    )

    ((topic, view),) = topics_in(made(awkward, "bcf"), tmp_path)

    assert topic.title == f"Pile {AWKWARD_NAMES[0]}: Horizontal joint, 1.50"
    assert "What would help" in topic.description
    assert [model.by_guid(guid).Name for guid in selected(view)] == [AWKWARD_NAMES[0]]
    camera = view.perspective_camera
    eye, ray = (
        np.array([v.x, v.y, v.z]) for v in (camera.camera_view_point, camera.camera_direction)
    )
    assert -eye / np.linalg.norm(eye) == pytest.approx(ray, abs=1e-3)  # the pile is at the origin


def test_a_failing_diaphragm_s_topic_selects_its_walls_in_the_source(demo_folder, tmp_path):
    bare = {"load_area_m2": 1, "precast": {"horizontal_connectors_kN": 0}}
    tables = project(FOR_STRENGTH, building={"construction": "precast"}, diaphragms={"D1": bare})
    subject = run(demo_folder / "building.ifc", tables)
    failing = {check.element for check in subject.results.checks if check.status == "fail"}

    views = {t.title.split()[1][:-1]: v for t, v in topics_in(made(subject, "bcf"), tmp_path)}

    assert set(views) == failing
    assert selected(views["D1"]) == set(subject.results.element("D1").source_ids)


@pytest.mark.parametrize("name", ["html", "docx", "pdf", "xlsx", "bcf"])
def test_a_format_is_the_same_on_every_run(awkward, name, monkeypatch):
    first, later = made(awkward, name), time.time() + 86400
    monkeypatch.setattr(time, "time", lambda: later)

    assert made(awkward, name) == first


def test_a_missing_library_is_named_with_the_command_that_installs_it(monkeypatch):
    monkeypatch.setitem(sys.modules, "typst", None)

    with pytest.raises(InputError, match=r"formats: pdf\. .* -m pip install typst$"):
        render(piles(["P1", "P2"]), ["html", "pdf"], "en")
