"""A step's numbers as they are printed, such that the printed formula gives the printed result."""

import math
import operator
from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np

from ...calc import expression as functions
from ...calc.expression import Expression
from ...calc.working import Quantity, Step, Value
from ...common.messages import format_number
from ..force_units import Units, shown_unit

_DIGITS, _MOST_DIGITS = 5, 15
_TOLERANCE = 3e-4
_OPERATIONS: Mapping[str, Callable[..., float]] = {
    "+": operator.add,
    "-": operator.sub,
    "·": operator.mul,
    "/": operator.truediv,
    "^": math.pow,
    "neg": operator.neg,
    "abs": abs,
    "max": max,
    "min": min,
}


class Numeral(str):
    """A number as Python reads it, unlike a word that happens to look like one."""

    __slots__ = ()


Printed = Numeral | str | tuple["Printed", ...]


@dataclass(frozen=True)
class Shown:
    name: str
    value: Printed
    unit: str


@dataclass(frozen=True)
class PrintedStep:
    """A formula that holds in SI only is printed so, and its result again as `converted`."""

    inputs: tuple[Shown, ...]
    results: tuple[Shown, ...]
    expression: Expression | None = None
    converted: Shown | None = None


def printed(step: Step, units: Units) -> PrintedStep:
    if step.expression is None:
        inputs, results = (
            tuple(_shown(q, units) for q in side) for side in (step.inputs, step.results)
        )
        return PrintedStep(inputs, results)
    (result,) = step.results
    own: Units = units if units == "si" or _holds_in(units, step.expression, step) else "si"
    answer, converted = _shown(result, own), _shown(result, units)
    return PrintedStep(
        _enough_digits(step.expression, step.inputs, answer, own),
        (answer,),
        step.expression,
        None if converted == answer else converted,
    )


def _enough_digits(
    expression: Expression, inputs: tuple[Quantity, ...], answer: Shown, units: Units
) -> tuple[Shown, ...]:
    """A small difference of large numbers needs more than the usual digits."""
    wanted = float(str(answer.value))
    usual = tuple(_shown(q, units) for q in inputs)
    for digits in range(_DIGITS, _MOST_DIGITS + 1):
        shown = usual if digits == _DIGITS else tuple(_shown(q, units, digits) for q in inputs)
        try:
            with np.errstate(all="ignore"):
                got = _value(expression, {s.name: float(str(s.value)) for s in shown})
        except (ArithmeticError, ValueError):
            continue
        if math.isclose(got, wanted, rel_tol=_TOLERANCE, abs_tol=0 if wanted else 1e-9):
            return shown
    return usual


def _shown(quantity: Quantity, units: Units, digits: int = _DIGITS) -> Shown:
    unit, factor = shown_unit(quantity.unit, units)

    def text(value: Value) -> Printed:
        if isinstance(value, tuple):
            return tuple(map(text, value))
        if isinstance(value, str):
            return value
        return Numeral(format_number(value * factor, digits=digits))

    return Shown(quantity.name, text(quantity.value), unit)


def _value(node: Expression | float, values: Mapping[str, float]) -> float:
    if not isinstance(node, Expression):
        return node
    if not node.operands:
        return values[node.head]
    operation = _OPERATIONS.get(node.head) or getattr(functions, node.head)
    return float(operation(*[_value(operand, values) for operand in node.operands]))


def _holds_in(units: Units, expression: Expression, step: Step) -> bool:
    """Whether the formula is the same in these units; an empirical one is not."""
    factors = {q.name: shown_unit(q.unit, units)[1] for q in step.inputs}
    return math.isclose(_factor(expression, factors), shown_unit(step.results[0].unit, units)[1])


def _factor(node: Expression | float, factors: Mapping[str, float]) -> float:
    """What a change of units multiplies the node by; NaN where its terms disagree."""
    if not isinstance(node, Expression):
        return 1.0
    if not node.operands:
        return factors[node.head]
    first, *others = found = [_factor(operand, factors) for operand in node.operands]
    if node.head in ("·", "/"):
        return _OPERATIONS[node.head](*found)
    if node.head in ("+", "-", "max", "min", "neg", "abs"):
        first, *others = [f for f, o in zip(found, node.operands, strict=True) if o != 0] or [1.0]
        return first if all(math.isclose(first, other) for other in others) else math.nan
    exponent = (
        node.operands[-1] if node.head == "^" else {"sqrt": 1 / 2, "cbrt": 1 / 3}.get(node.head)
    )
    if isinstance(exponent, int | float):
        return math.pow(first, exponent)
    return 1.0 if all(math.isclose(factor, 1) for factor in found) else math.nan
