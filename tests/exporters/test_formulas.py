import random
import re
from collections import defaultdict
from dataclasses import replace

import pytest

from opora.calc import expression as fn
from opora.calc.expression import Expression
from opora.calc.provenance import SERIES_1_034
from opora.calc.working import Quantity, Sheet, Step, formula
from opora.exporters.report.html_blocks import step_html
from opora.exporters.report.html_page import page_of
from opora.exporters.report.inputs import steps_of
from opora.exporters.report.line_breaks import lines_of
from opora.exporters.report.maths import EQUALS, equation, symbol
from opora.exporters.report.steps import printed
from opora.exporters.subject import Style
from opora.exporters.voice import Voice
from opora.samples.catalogue import SAMPLES

from .reading import assert_adds_up, html_formulas, numbers_of

CLAUSE = SERIES_1_034.printed("1.1")


def step_of(function, result, **arguments):
    sheet = Sheet()
    sheet.run(formula(CLAUSE, result)(function), **arguments)
    return replace(sheet.steps[0], label="step.slenderness")


def html_of(step, lang="en", units="si"):
    return step_html(step, printed(step, units), Voice(lang, units))


def text_of(step, lang="en", units="si"):
    return re.sub("<[^>]+>", "", html_of(step, lang, units)).replace("\u00a0", " ")


@pytest.mark.parametrize(("lang", "units"), [("en", "si"), ("ru", "tf")])
@pytest.mark.parametrize("name", SAMPLES)
def test_every_printed_formula_gives_its_printed_result(sample, name, lang, units):
    subject = replace(sample(name), style=Style(units=units))
    alike = defaultdict(dict)
    for step in (step for step in steps_of(subject.results) if step.expression):
        alike[id(step.expression)][step.inputs] = step
    steps = [step for found in alike.values() for step in list(found.values())[:20]]

    page = page_of(subject, lang).partition("<footer>")[0]
    on_demand = "".join(html_of(step, lang, units) for step in steps)

    formulas = html_formulas(page + on_demand)
    assert len(formulas) > len(steps) > 0
    for line in set(formulas):
        assert_adds_up(line)
    wrong_mark = "." if lang == "ru" else ","
    assert [n for n in re.findall("<mn>(.*?)</mn>", page) if wrong_mark in n] == []


def test_any_formula_keeps_its_meaning_when_it_is_set_and_broken():
    chance = random.Random(4)
    operations = (
        lambda a, b: a + b,
        lambda a, b: a - b,
        lambda a, b: a * b,
        lambda a, b: a / (abs(b) + 1.5),
        lambda a, b: a / (b * b + 2) ** (1 / 3),
        lambda a, b: -a * b**2,
        lambda a, b: fn.larger(a, -b),
        lambda a, b: fn.sqrt(a * a + b * b) + fn.cbrt(abs(a)),
        lambda a, b: fn.sin(fn.atan(a)) ** 2 * b,
    )

    def tree(depth):
        """As a function of the variables, which may be numbers or symbols."""
        if depth == 0:
            name = chance.choice("abc")
            return lambda values: values[name]
        operation, left, right = chance.choice(operations), tree(depth - 1), tree(depth - 1)
        return lambda values: operation(left(values), right(values))

    for _ in range(80):
        function = tree(chance.randint(1, 3))
        values = {n: chance.uniform(-9, 9) * chance.choice((1, 1, 1e-7, 1e10)) for n in "abc"}
        inputs = tuple(Quantity(*pair) for pair in values.items())
        result = Quantity("y", float(function(values)))
        expression = function({name: Expression(name) for name in values})
        step = Step("step.slenderness", CLAUSE, inputs, (result,), expression)

        (line,) = html_formulas(html_of(step, "ru"))

        assert numbers_of(line)[0] == pytest.approx(result.value, rel=1e-3, abs=1e-9), line


def test_a_long_formula_is_broken_before_its_equals_signs():
    step = step_of(lambda *, a, b: a * b + a * a + b * b, "y", a=1.2345, b=6.789)

    first, *others = lines_of(equation(printed(step, "si"), Voice()), 24)

    assert first.count(EQUALS) == 1
    assert [line[0] for line in others] == [EQUALS] * 2


def test_a_small_difference_gets_the_digits_that_it_needs():
    step = step_of(lambda *, a_m, b_m: a_m - b_m, "c_m", a_m=1.2345678, b_m=1.2345)

    assert "1.2345678−1.2345=6.78·10−5 m" in text_of(step)


def test_a_formula_that_holds_in_any_units_is_worked_in_tf():
    step = step_of(lambda *, q_kPa, F_m2: q_kPa * F_m2, "N_kN", q_kPa=19.6133, F_m2=3.5)

    assert text_of(step, "ru", "tf").endswith("N=q·F=2·3,5=7 тс")


@pytest.mark.parametrize(
    ("function", "ending"),
    [
        (lambda *, q_kPa: fn.larger(q_kPa, 2), "max(9.8066;2)=9.8066 kPa=1 tf/m²q [kPa]"),
        (lambda *, q_kPa: fn.sqrt(q_kPa), "=3.1316 kPa=0.31933 tf/m²q [kPa]"),
    ],
)
def test_an_empirical_formula_stays_in_si_and_only_its_result_is_converted(function, ending):
    assert text_of(step_of(function, "p_kPa", q_kPa=9.80664), units="tf").endswith(ending)


def test_unusual_units_are_named_under_the_formula():
    step = step_of(lambda *, R_MPa, A_mm2: R_MPa * A_mm2 / 1000, "N_kN", R_MPa=365, A_mm2=100)

    assert text_of(step).endswith("=36.5 kNR [MPa];A [mm²]")


@pytest.mark.parametrize("name", SAMPLES)
def test_no_english_word_stands_as_a_symbol_in_russian(sample, name):
    names = {q.name for s in steps_of(sample(name).results) for q in (*s.inputs, *s.results)}

    letters = {symbol(name, Voice("ru")).letter for name in names - {"row"}}

    assert {letter for letter in letters if re.search("[a-z]{3}", letter)} == set()
