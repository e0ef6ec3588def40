"""The constants and tables of `data/*.toml`, with the project file's replacements."""

import difflib
import math
import tomllib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cache
from importlib.resources import files
from importlib.resources.abc import Traversable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..common.errors import InputError
from ..common.types import Array
from .provenance import Certainty, Clause


@dataclass(frozen=True)
class Table:
    """A number, a curve over `x` or a grid over `x` and `y`; or several of those by key."""

    name: str
    clause: Clause
    symbol: str
    value: Any
    x: tuple[float, ...] = ()
    y: tuple[float, ...] = ()
    extensible: bool = False  # the project file may add keys
    typed_keys: frozenset[str] = frozenset()

    def entry(self, key: str | None = None) -> Any:
        if key is not None and key not in self.value:
            raise InputError("table.no_entry", table=self.name, key=key, known=list(self.value))
        return self.value if key is None else self.value[key]

    def at(self, x: ArrayLike, key: str | None = None) -> Array:
        """Linear interpolation, holding the end values outside the table."""
        return np.asarray(np.interp(np.asarray(x, float), self.x, self.entry(key)))

    def at_grid(self, x: float, y: float) -> float:
        """Bilinear interpolation; rows run over `x`."""
        return float(np.interp(x, self.x, [np.interp(y, self.y, row) for row in self.value]))

    def clause_of(self, key: str | None) -> Clause:
        typed = key in self.typed_keys
        return replace(self.clause, certainty=Certainty.TYPED) if typed else self.clause


Tables = Mapping[str, Table]


class _Standard(Mapping[str, Table]):
    """A run reads only the files of its own methods."""

    def __getitem__(self, name: str) -> Table:
        return _tables_in(name.partition(".")[0])[name]

    def __iter__(self) -> Iterator[str]:
        return (name for stem in _data_files() for name in _tables_in(stem))

    def __len__(self) -> int:
        return sum(1 for _ in self)


@cache
def standard_tables() -> Tables:
    """Every table by "file.name"."""
    return _Standard()


@cache
def _data_files() -> dict[str, Traversable]:
    found = {f.name.removesuffix(".toml"): f for f in (files(__package__) / "data").iterdir()}
    return dict(sorted(found.items()))


@cache
def _tables_in(stem: str) -> dict[str, Table]:
    return {
        f"{stem}.{name}": Table(
            name=f"{stem}.{name}",
            clause=Clause(entry["document"], entry["clause"], Certainty(entry["certainty"])),
            symbol=entry["symbol"],
            value=entry["value"],
            x=tuple(entry.get("x", ())),
            y=tuple(entry.get("y", ())),
            extensible=entry.get("extensible", False),
        )
        for name, entry in tomllib.loads(_data_files()[stem].read_text(encoding="utf-8")).items()
    }


def with_overrides(overrides: Mapping[str, Any]) -> Tables:
    """The standard tables with some values replaced; each replacement keeps the table's shape."""
    if not overrides:
        return standard_tables()
    tables = dict(standard_tables())
    for name, value in overrides.items():
        if name not in tables:
            nearest = difflib.get_close_matches(name, tables, n=1, cutoff=0)[0]
            raise InputError("table.unknown", table=name, nearest=nearest)
        tables[name] = _replaced(tables[name], value)
    return tables


def _replaced(table: Table, value: Any) -> Table:
    if not isinstance(table.value, dict):
        _require_shape(table, value, like=table.value)
        return replace(table, value=value, clause=replace(table.clause, certainty=Certainty.TYPED))
    if not isinstance(value, dict):
        raise InputError("table.needs_keys", table=table.name, known=list(table.value))
    for key, entry in value.items():
        example = next(iter(table.value.values())) if table.extensible else table.entry(key)
        _require_shape(table, entry, like=example)
    return replace(table, value=table.value | value, typed_keys=frozenset(value))


def _require_shape(table: Table, value: Any, *, like: Any) -> None:
    if not _same_shape(value, like):
        raise InputError("table.bad_value", table=table.name, example=str(like))


def _same_shape(value: Any, like: Any) -> bool:
    """Where the standard's own value is positive, its replacement has to be."""
    if isinstance(like, list):
        same_length = isinstance(value, list) and len(value) == len(like)
        return same_length and all(map(_same_shape, value, like))
    if isinstance(like, dict):
        same_keys = isinstance(value, dict) and value.keys() == like.keys()
        return same_keys and all(_same_shape(value[key], like[key]) for key in like)
    if isinstance(like, str | bool):
        return type(value) is type(like)
    return type(value) in (int, float) and math.isfinite(value) and (value > 0 or not like > 0)
