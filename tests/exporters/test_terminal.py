import re

from opora.plugin._terminal import show_results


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
