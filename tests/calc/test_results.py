from dataclasses import replace

import pytest

from opora.calc.provenance import Clause
from opora.calc.results import Check, Element, Estimate, Results, Source, Status, waive, worst_first
from opora.common.messages import message


def checked(element, *demands, name="a.check", capacity=10.0, **more):
    estimates = tuple(Estimate(f"m{n}", demand, capacity, "kN") for n, demand in enumerate(demands))
    return Check(name, element, Clause("Norm", "1"), estimates, **more)


def results_of(*checks):
    parts = [
        ("B1", "building", None),
        ("D1", "diaphragm", "B1"),
        ("W1", "wall", "D1"),
        ("C1", "column", None),
    ]
    elements = tuple(Element(name, kind, (), (), (0, 0), {}, whole) for name, kind, whole in parts)
    return Results(Source("f", "", 1.0), elements=elements, checks=checks)


@pytest.mark.parametrize(
    ("check", "status"),
    [
        (checked("B1", 10.0), Status.PASS),
        (checked("B1", 10.0001), Status.FAIL),
        (checked("B1", 5.0, 11.0), Status.FAIL),
        (checked("B1", float("nan")), Status.FAIL),
        (checked("B1", 0.0, capacity=0.0), Status.FAIL),
        (checked("B1"), Status.NOT_CHECKED),
        (checked("B1", 5.0, missing=("a.key",)), Status.NOT_CHECKED),
        (checked("B1", 5.0, limit=message("limit.unstable")), Status.NOT_CHECKED),
        (checked("B1", 11.0, limit=message("limit.unstable")), Status.FAIL),
    ],
)
def test_a_check_passes_only_when_complete_and_within_capacity_by_every_method(check, status):
    assert check.status is status


def test_overall_status():
    good, bad, undone = checked("B1", 1.0), checked("D1", 20.0), checked("D1")

    assert results_of().status == "incomplete"
    assert results_of(good).status == "pass"
    assert results_of(good, undone).status == "incomplete"
    assert results_of(good, undone, bad).status == "fail"
    assert results_of(good, replace(undone, waiver="elsewhere")).status == "pass"
    assert results_of(replace(good, waiver="elsewhere")).status == "incomplete"
    assert worst_first([good, undone, bad]) == [bad, undone, good]


def test_a_wall_fails_with_its_building_but_keeps_its_own_figure_otherwise():
    own, drift = checked("D1", 3.0), checked("B1", 8.0, name="a.drift")
    failing = checked("B1", 12.0, name="a.drift")

    assert results_of(own, drift).verdict("W1").governing == own
    assert results_of(own, failing).verdict("W1").status is Status.FAIL
    assert results_of(own, failing).verdict("W1").governing == failing
    assert results_of(own, drift).verdict("C1").status is Status.NOT_CHECKED


def test_a_diaphragm_whose_checks_are_waived_takes_the_building_s_verdict():
    results = results_of(checked("D1", waiver="elsewhere"), checked("B1", 8.0))

    assert results.verdict("D1").status is Status.PASS


def test_a_waiver_may_name_one_element():
    first, second = waive([checked("D1"), checked("D2")], {"a.check:D2": "why"})

    assert (first.waiver, second.waiver) == (None, "why")
