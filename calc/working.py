"""The working of a calculation: formulas that print themselves, and the sheet that keeps them.

A formula is a plain function. Called directly, on numbers or arrays, it records nothing.
`Sheet.run` calls the same function and keeps a step; the printed form comes from calling
it once more with symbols, so the report cannot differ from the calculation.
"""

import inspect
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cache
from typing import Any, Generic, ParamSpec

import numpy as np
from numpy.typing import ArrayLike

from ..common.messages import format_number
from ..common.types import Array
from .expression import Expression
from .provenance import Certainty, Clause
from .tables import Table, Tables, standard_tables
from .units import split_unit, symbol_of

P = ParamSpec("P")
Value = float | str | tuple["Value", ...]
_PRINTED_DIGITS = 5


@dataclass(frozen=True)
class Quantity:
    """A named number, list or matrix. The name gives its symbol and unit."""

    name: str
    value: Value

    @property
    def symbol(self) -> str:
        return symbol_of(self.name)

    @property
    def unit(self) -> str:
        return split_unit(self.name)[1]

    def text(self) -> str:
        return f"{self.symbol} = {_value_text(self.value)} {self.unit}".rstrip()


@dataclass(frozen=True)
class Step:
    """One line of working: a formula, a table look-up, or a matrix or iterative method."""

    label: str
    clause: Clause
    inputs: tuple[Quantity, ...]
    results: tuple[Quantity, ...]
    expression: Expression | None = None

    def text(self) -> str:
        if self.expression is None:
            given, found = (
                "; ".join(q.text() for q in side) for side in (self.inputs, self.results)
            )
            return f"{given} → {found}" if given and found else given or found
        (result,) = self.results
        numbers = {q.name: _value_text(q.value) for q in self.inputs}
        forms = (self.expression.text(symbol_of), self.expression.text(numbers.__getitem__))
        value = f"{_value_text(result.value)} {result.unit}".rstrip()
        return " = ".join((result.symbol, *forms, value))


@dataclass(frozen=True)
class Working:
    """Steps that several checks rest on, such as the wind or one diaphragm's stiffness."""

    id: str
    label: str
    element: str
    steps: tuple[Step, ...]


@dataclass(frozen=True)
class Formula(Generic[P]):
    """A function of keyword-only numbers, without branches, that cites its clause."""

    function: Callable[P, float]
    clause: Clause
    result: str

    def __call__(self, *args: P.args, **kwargs: P.kwargs) -> float:
        return self.function(*args, **kwargs)

    def on_arrays(self, **arguments: ArrayLike) -> Array:
        function: Callable[..., Any] = self.function
        return np.asarray(function(**arguments), float)

    def named(self, result: str) -> "Formula[P]":
        """The same formula with another name for its result, such as `eta_x` for `eta`."""
        return replace(self, result=result)


def formula(clause: Clause, result: str) -> Callable[[Callable[P, float]], Formula[P]]:
    """Make a function a `Formula`. Its label is "step.<function name>"."""
    return lambda function: Formula(function, clause, result)


class Sheet:
    """Runs formulas and reads tables, and keeps each as a step."""

    def __init__(self, tables: Tables | None = None) -> None:
        self.tables = standard_tables() if tables is None else tables
        self._steps: dict[Step, None] = {}  # an ordered set: a repeated step is shown once

    @property
    def steps(self) -> tuple[Step, ...]:
        return tuple(self._steps)

    def run(self, formula: Formula[P], /, *args: P.args, **kwargs: P.kwargs) -> float:
        value = float(formula(*args, **kwargs))
        label = f"step.{formula.function.__name__}"
        results = _quantities({formula.result: value})
        expression = _expression(formula.function)
        self._steps[Step(label, formula.clause, _quantities(kwargs), results, expression)] = None
        return value

    def note(self, label: str, clause: Clause, inputs: Mapping[str, Any], **results: Any) -> None:
        """Keep the inputs and results of a method that is not a single formula."""
        self._steps[Step(label, clause, _quantities(inputs), _quantities(results))] = None

    def constant(self, name: str, key: str | None = None) -> float:
        table = self.tables[name]
        return self._looked_up(table, key, {}, float(table.entry(key)))

    def curve(self, name: str, key: str | None = None, **argument: float) -> float:
        """Interpolate at the one named argument."""
        table, (x,) = self.tables[name], argument.values()
        return self._looked_up(table, key, argument, float(table.at(x, key)))

    def grid(self, name: str, **arguments: float) -> float:
        """Interpolate at the two named arguments: the row's, then the column's."""
        table = self.tables[name]
        return self._looked_up(table, None, arguments, table.at_grid(*arguments.values()))

    def _looked_up(
        self, table: Table, key: str | None, arguments: Mapping[str, float], value: float
    ) -> float:
        inputs = {**({} if key is None else {"row": key}), **arguments}
        self.note(table.name, table.clause_of(key), inputs, **{table.symbol: value})
        return value


class Draft(Sheet):
    """A sheet that keeps nothing, for searches."""

    def run(self, formula: Formula[P], /, *args: P.args, **kwargs: P.kwargs) -> float:
        return float(formula.function(*args, **kwargs))

    def note(self, label: str, clause: Clause, inputs: Mapping[str, Any], **results: Any) -> None:
        pass

    def _looked_up(
        self, table: Table, key: str | None, arguments: Mapping[str, float], value: float
    ) -> float:
        return value


def unconfirmed_in(steps: tuple[Step, ...]) -> set[str]:
    return {step.label for step in steps if step.clause.certainty is Certainty.UNCONFIRMED}


@cache
def _expression(function: Callable[..., Any]) -> Expression:
    symbols = {name: Expression(name) for name in inspect.signature(function).parameters}
    expression: Expression = function(**symbols)
    return expression


def _quantities(values: Mapping[str, Any]) -> tuple[Quantity, ...]:
    return tuple(Quantity(name, _frozen(value, _noise(name))) for name, value in values.items())


def _noise(name: str) -> float:
    """Below this a value is rounding error, and is shown as zero."""
    unit = split_unit(name)[1]
    return 1e-6 if unit.startswith("kN") else 1e-18 if unit.startswith("1/k") else 1e-11


def _frozen(value: Any, noise: float) -> Value:
    if isinstance(value, str):
        return value
    if np.iterable(value):
        return tuple(_frozen(item, noise) for item in value)
    return 0.0 if abs(value) < noise else float(value)


def _value_text(value: Value) -> str:
    if isinstance(value, tuple):
        return f"[{', '.join(map(_value_text, value))}]"
    return value if isinstance(value, str) else format_number(value, digits=_PRINTED_DIGITS)
