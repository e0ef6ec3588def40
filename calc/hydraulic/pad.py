"""One procedure for a hundred thousand rows and for the working of the row that governs."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ...common.types import Array
from ..provenance import Clause
from ..tables import Tables
from ..working import Formula, Sheet


@dataclass(frozen=True)
class Pad:
    """A `Sheet` for columns of numbers. It keeps steps only with a sheet, which needs one row.

    A procedure computes every branch for every row and selects with masks. `when` silences the
    branches that the recorded row does not take.
    """

    tables: Tables
    sheet: Sheet | None = None

    def when(self, taken: ArrayLike) -> "Pad":
        return self if self.sheet is None or np.all(taken) else self.silent

    @property
    def silent(self) -> "Pad":
        return Pad(self.tables)

    def run(self, formula: Formula[...], /, **arguments: Any) -> Array:
        columns = {name: np.asarray(value, float) for name, value in arguments.items()}
        with np.errstate(all="ignore"):  # a branch that a row does not take may divide by zero
            result = formula.on_arrays(**columns)
        if self.sheet is not None and all(
            np.isfinite(v).all() for v in (result, *columns.values())
        ):
            self.sheet.run(formula, **_single(columns))
        return result

    def number(self, formula: Formula[...], /, **arguments: ArrayLike) -> float:
        """A formula whose arguments are the same for every row."""
        return float(self.run(formula, **arguments))

    def note(self, label: str, clause: Clause, inputs: Mapping[str, Any], **results: Any) -> None:
        if self.sheet is not None:
            self.sheet.note(label, clause, _single(inputs), **_single(results))

    def constant(self, name: str, key: str | None = None) -> float:
        if self.sheet is not None:
            return self.sheet.constant(name, key)
        return float(self.tables[name].entry(key))

    def curve(self, name: str, key: str | None = None, **argument: ArrayLike) -> Array:
        if self.sheet is not None:
            self.sheet.curve(name, key, **_single(argument))
        (x,) = argument.values()
        return self.tables[name].at(x, key)

    def stepped(self, name: str, key: str | None = None, **argument: float) -> float:
        """The entry of the first column that reaches the argument, with no interpolation."""
        table, (x,) = self.tables[name], argument.values()
        return self.cell(name, key, argument, table.entry(key)[next_up(table.x, x)])

    def cell(self, name: str, key: str | None, inputs: Mapping[str, Any], value: float) -> float:
        """Keep a value that was picked from a table by a rule of its own."""
        table = self.tables[name]
        row = {} if key is None else {"row": key}
        self.note(name, table.clause_of(key), {**row, **inputs}, **{table.symbol: value})
        return float(value)


def recording(tables: Tables | None = None) -> tuple[Pad, Sheet]:
    sheet = Sheet(tables)
    return Pad(sheet.tables, sheet), sheet


def next_up(bounds: tuple[float, ...], value: float) -> int:
    """The index of the first bound that is not below the value, or of the last."""
    return min(int(np.searchsorted(bounds, value - 1e-9)), len(bounds) - 1)


def _single(values: Mapping[str, Any]) -> dict[str, Any]:
    return {name: v.item() if isinstance(v, np.ndarray) else v for name, v in values.items()}
