"""What the report says, whatever its format."""

import re
from dataclasses import replace

import pytest

from opora.calc.provenance import SNIP_LOADS, Certainty
from opora.calc.results import ElementKind
from opora.calc.units import UNITS, split_unit
from opora.calc.working import Working
from opora.common.messages import labels, message
from opora.exporters.force_units import TECHNICAL
from opora.exporters.formats import render
from opora.exporters.report.checks import name_runs
from opora.exporters.report.content import document_of
from opora.exporters.report.document import Bullets, Figure, Heading, Paragraph, Steps, Table
from opora.exporters.report.inputs import input_name, steps_of
from opora.exporters.subject import Style
from opora.exporters.voice import Voice
from opora.exporters.wording import remedy
from opora.plugin._run import DISCIPLINES, run
from opora.samples.catalogue import SAMPLES

from .made_up import CHECK, piles, said, shear_check


def chapters_of(subject, lang="en"):
    chapters = document_of(subject, lang, with_plans=False).chapters
    return {chapter.title.partition(" ")[2]: chapter.blocks for chapter in chapters}


def text_of(blocks):
    lines = []
    for block in blocks:
        match block:
            case Paragraph(text, lead):
                lines.append(f"{lead} {text}".strip())
            case Heading(_, text) | Figure(text):
                lines.append(text)
            case Bullets(items):
                lines += items
            case Table(headings, rows):
                lines += (" | ".join(cells) for cells in (headings, *(r.cells for r in rows)))
    return "\n".join(lines)


def labels_wanted_by(results):
    steps = list(steps_of(results))
    names = {name for element in results.elements for name in element.quantities}
    names |= {column for schedule in results.schedules for column in schedule.columns}
    axes = {name for chart in results.charts for name in (chart.x_name, chart.y_name)}
    names |= {name for name in axes if not re.fullmatch(r"\w_\w", split_unit(name)[0])}
    clauses = {item.clause for item in (*steps, *results.checks)}
    estimates = [estimate for check in results.checks for estimate in check.estimates]
    values = {q.value for step in steps for q in (*step.inputs, *step.results)}
    words = {v for v in values if isinstance(v, str) and re.match("[a-z]{2}", v)}
    return {
        *(f"value.{word}" for word in words if word not in str(results.inputs)),
        *(step.label for step in steps),
        *(working.label for check in results.checks for working in check.basis),
        *(f"quantity.{split_unit(name)[0]}" for name in names),
        *(f"method.{estimate.method}" for estimate in estimates),
        *(f"unit.{estimate.unit}" for estimate in estimates if estimate.unit),
        *(f"document.{clause.document}" for clause in clauses),
        *(f"clause.{word}" for c in clauses for word in re.findall(r"\b[a-z]{2,}", c.number)),
    }


@pytest.mark.parametrize("name", SAMPLES)
def test_no_label_is_missing_for_a_sample(sample, name):
    results = sample(name).results

    assert labels_wanted_by(results) - set(labels()) == set()
    assert [key for key in results.inputs if not input_name(key, Voice())] == []


def test_no_label_is_missing_for_any_check_kind_certainty_or_unit():
    wanted = {
        *(f"help.{name}" for discipline in DISCIPLINES for name in discipline.check_ids),
        *(f"element.{kind}" for kind in ElementKind.__args__),
        *(f"certainty.{certainty}" for certainty in Certainty),
        *(f"unit.{unit}" for unit, _ in TECHNICAL.values()),
    }

    assert wanted - set(labels()) == set()


@pytest.mark.parametrize("name", SAMPLES)
def test_a_russian_report_has_no_english_words(sample, name):
    subject = sample(name)
    typed = str(subject.results.inputs) + str([path.name for path in subject.files])

    text = text_of(block for blocks in chapters_of(subject, "ru").values() for block in blocks)

    prose = re.sub(
        r'\S*[a-z][._]\w\S*|\[.*?\]|".*?"|working =', "", text
    )  # less the project's keys
    words = set(re.findall(r"\b[A-Z]?[a-z]{4,}\b", prose)) - {"Opora", "xlsx"}
    assert {word for word in words if word not in typed and word.upper() not in text} == set()


def test_a_failure_says_what_drives_it_and_what_would_help():
    summary = text_of(chapters_of(piles(["P1", "P2", "P3"]))["Summary"])

    assert "Horizontal joint, P1. 150 kN > 100 kN, utilisation 1.50: FAIL." in summary
    assert "What drives it: At P1. Series' method." in summary
    assert f"What would help: {labels()[f'help.{CHECK}']['en']}" in summary
    assert "Horizontal joint (P2). Type in the project file: [precast] mortar_grade." in summary


def test_a_check_s_own_advice_comes_before_the_general_one():
    check = replace(shear_check("P1", 150), advice=said("Add 50 kN."), missing=("site.terrain",))

    assert remedy(check, Voice()) == "Add 50 kN. Type in the project file: [site] terrain."


def test_the_conclusion_names_a_waived_failure():
    subject = piles(["P1", "P2", "P3"])
    first, second, third = subject.results.checks
    checks = (replace(first, waiver="Sheet 12"), replace(second, waiver="Later"), third)

    chapters = chapters_of(replace(subject, results=replace(subject.results, checks=checks)))

    assert "Waived checks that FAIL: 1." in text_of(chapters["Conclusion"])
    assert "Horizontal joint (P1): Sheet 12" in text_of(chapters["Assumptions"])


def test_the_building_s_report_shows_what_it_rests_on(sample):
    subject = sample("building")

    chapters = chapters_of(subject)

    inputs, assumptions = text_of(chapters["Inputs"]), text_of(chapters["Assumptions"])
    assert f"building.dxf | {subject.results.source.sha256}" in inputs
    assert "building.floor_long_kPa | 7.6 kPa" in inputs
    assert all(finding.message.text() in assumptions for finding in subject.results.findings)
    assert "Rests on sections: 5.1…5.7\n" in text_of(chapters["Checks"])  # stability needs no wind
    unconfirmed = {label for check in subject.results.checks for label in check.unconfirmed}
    assert all(message(label).text() in assumptions for label in unconfirmed)


def test_only_the_governing_element_is_worked_unless_all_are_asked_for():
    names = [f"P{n}" for n in range(1, 6)]

    usual, everything = (
        chapters_of(piles(names, working=w))["Checks"] for w in ("governing", "all")
    )

    assert [sum(isinstance(b, Steps) for b in blocks) for blocks in (usual, everything)] == [1, 4]
    assert all(f"\n{name} | " in text_of(usual) for name in names)


def test_of_many_workings_alike_the_governing_element_s_is_kept():
    subject = piles(["P12", "P1"])
    check = subject.results.checks[0]
    basis = tuple(Working(f"w{n}", "working.section", f"P{n}", check.steps) for n in range(1, 13))
    results = replace(subject.results, checks=(replace(check, basis=basis),))

    text = text_of(chapters_of(replace(subject, results=results))["Shared working"])

    assert "(P12)" in text
    assert "The same working is not printed for: P9…P11." in text


def test_a_long_table_says_how_many_failures_it_leaves_out():
    subject = piles([f"P{n}" for n in range(1, 321)])
    checks = tuple(
        shear_check(element.id, 200 + n) for n, element in enumerate(subject.results.elements)
    )

    chapters = chapters_of(replace(subject, results=replace(subject.results, checks=checks)))

    assert "Checks not shown: 20, of which 20 fail." in text_of(chapters["Checks"])
    assert "Horizontal joint: P1…P320" in text_of(chapters["Conclusion"])


def test_a_layout_with_no_project_says_what_to_type(sample):
    subject = run(sample("building").files[0], {})

    chapters = chapters_of(subject)

    assert "[site] wind_code" in text_of(chapters["Summary"])
    assert "is not complete" in text_of(chapters["Conclusion"])


def test_tf_changes_what_people_read_and_nothing_else():
    si = piles(["P1", "P2", "P3"])
    tf = replace(si, style=Style(units="tf"))

    assert "15,3 тс > 10,2 тс" in text_of(chapters_of(tf, "ru")["Сводка результатов"])
    assert render(tf, ("json", "ifc"), "en") == render(si, ("json", "ifc"), "en")


def test_a_force_in_a_sentence_is_also_given_in_tf():
    text = Voice("ru", "tf").say("case.single_pile", drag=98.0665, resistance=980.665)

    assert "98,07 кН (10 тс)" in text
    assert "980,7 кН (100 тс)" in text


def test_every_unit_of_force_has_a_counterpart():
    forces = {unit for unit in UNITS.values() if "N" in unit or "Pa" in unit}

    assert forces == set(TECHNICAL)


def test_a_clause_is_cited_in_russian():
    cited = [Voice("ru").clause(SNIP_LOADS.printed(place)) for place in ("table 22", "6.7")]

    assert cited == ["СНиП 2.01.07-85, табл. 22", "СНиП 2.01.07-85, п. 6.7"]


def test_names_in_a_run_are_shortened_and_none_is_lost():
    names = ["P10", "P9", "P8", "P12", "P13", "P07", "A", "D1"]

    assert name_runs(names) == ["A", "D1", "P8…P10", "P12", "P13", "P07"]
