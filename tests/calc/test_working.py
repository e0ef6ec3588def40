import math
import re

import numpy as np
import pytest

from opora.calc.expression import sqrt
from opora.calc.provenance import Certainty, Document
from opora.calc.tables import with_overrides
from opora.calc.working import Sheet, formula, unconfirmed_in
from opora.common.errors import InputError

NORM = Document("Norm")


@formula(NORM.printed("2.16"), "q_0_kPa")
def pressure(*, v_0: float) -> float:
    return 0.615 * v_0**2 / 1000


@formula(NORM.unconfirmed("1"), "gamma_x")
def tangled(*, a: float, beta: float) -> float:
    return -a / (beta * (a - (beta - 1))) + sqrt(abs(a)) ** 2


def test_a_formula_shows_its_working():
    sheet = Sheet()

    assert sheet.run(pressure, v_0=40) == pytest.approx(0.984)  # by hand: 0.615 x 1600
    (step,) = sheet.steps
    assert step.text() == "q_0 = 0.615·v_0^2/1000 = 0.615·40^2/1000 = 0.984 kPa"
    assert step.clause.number == "2.16"


def test_brackets_and_signs_survive_printing():
    sheet = Sheet()
    sheet.run(tangled, a=-4, beta=2)

    assert sheet.steps[0].text() == (
        "γ_x = (-a)/(β·(a - (β - 1))) + sqrt(abs(a))^2"
        " = (-(-4))/(2·((-4) - (2 - 1))) + sqrt(abs(-4))^2 = 3.6"
    )
    assert unconfirmed_in(sheet.steps) == {"step.tangled"}


def test_the_same_formula_runs_on_arrays():
    assert pressure.on_arrays(v_0=np.array([10, 20])) == pytest.approx([0.0615, 0.246])


def test_every_printed_formula_of_the_sample_gives_its_printed_result(demo_results):
    steps = {step for c in demo_results.checks for source in (c, *c.basis) for step in source.steps}
    formulas = [step for step in steps if step.expression]
    assert len(formulas) > 100
    for step in formulas:
        _, _, numbers, result = step.text().split(" = ")
        code = numbers.replace("·", "*").replace("^", "**").replace(";", ",")
        redone = eval(code, {"sqrt": math.sqrt})
        assert redone == pytest.approx(float(re.split(r"\s", result)[0]), rel=2e-3, abs=1e-6), (
            step.text()
        )


def test_a_replaced_value_is_marked_typed_and_its_neighbours_are_not():
    sheet = Sheet(with_overrides({"wind.storey_drift_ratio": {"rigid": 400}}))

    assert sheet.constant("wind.storey_drift_ratio", "rigid") == 400
    assert sheet.constant("wind.storey_drift_ratio", "brittle") == 700
    assert [step.clause.certainty for step in sheet.steps] == [
        Certainty.TYPED,
        Certainty.UNCONFIRMED,
    ]


@pytest.mark.parametrize(
    ("override", "complaint"),
    [
        ({"wind.presure": 1}, 'Did you mean "wind.pressure"'),
        ({"wind.pressure": 0.3}, "by key"),
        ({"wind.pressure": {"VIII": 1}}, 'no "VIII"'),
        ({"wind.load_factor": -1}, "positive"),
        ({"wind.load_factor": True}, "positive"),
        ({"wind.height_factor": {"A": [1, 2]}}, "in the form"),
    ],
)
def test_a_replacement_must_fit_its_table(override, complaint):
    with pytest.raises(InputError, match=complaint):
        with_overrides(override)
