import re

import pytest

from opora.exporters.voice import Voice
from opora.exporters.wording import driver, key_figures
from opora.plugin._terminal import show_results
from opora.samples.catalogue import SAMPLES


def shown(subject, capsys, monkeypatch):
    monkeypatch.setenv("COLUMNS", "200")
    show_results(subject, [], "en")
    return capsys.readouterr().out


def test_equal_piles_share_a_row_and_crowd_no_check_out(sample, capsys, monkeypatch):
    subject = sample("piles")

    text = shown(subject, capsys, monkeypatch)

    rows = [re.split(r"\s{2,}", line.strip()) for line in text.splitlines() if " pass " in line]
    assert len({tuple(row[1:]) for row in rows}) == len(rows) == 12
    assert len({row[1] for row in rows}) == len({check.id for check in subject.results.checks})


@pytest.mark.parametrize("name", SAMPLES)
def test_every_sample_has_key_figures(sample, name):
    assert list(key_figures(sample(name).results))


def test_a_greatest_figure_names_its_element(sample, capsys, monkeypatch):
    piles = [e for e in sample("piles").results.elements if e.kind == "pile"]
    worst = max(piles, key=lambda pile: pile.quantities["drag_kN"])

    text = shown(sample("piles"), capsys, monkeypatch)

    assert f"friction on a pile ({worst.id}): {worst.quantities['drag_kN']:.4g} kN" in text


def test_what_drives_a_check_does_not_repeat_its_name(sample):
    check = next(c for c in sample("hydraulic").results.checks if c.id.endswith("crack_width"))

    assert "трещин" not in driver(check, Voice("ru"))
