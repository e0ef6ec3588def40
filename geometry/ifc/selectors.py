"""The shortest way to name some elements of a model in a project file."""

from collections.abc import Iterable
from functools import cached_property
from typing import Any

from .traits import family_of, name_of


class Selectors:
    def __init__(self, model: Any) -> None:
        self._model = model

    def of(self, ids: Iterable[str]) -> list[str]:
        """A name where it selects none but these, and GlobalIds for the rest."""
        wanted = set(ids)
        found = set()
        for id_ in wanted:
            pattern = self._patterns.get(id_)
            exact = pattern and self._selected[pattern.casefold()] <= wanted
            found.add(pattern if pattern and exact else id_)
        return sorted(found)

    @cached_property
    def _patterns(self) -> dict[str, str]:
        elements = (e for e in self._model.by_type("IfcElement") if not e.is_a("IfcFeatureElement"))
        names = {str(element.GlobalId): name_of(element) for element in elements}
        return {
            id_: name if name == family_of(name) else f"{family_of(name)}:*"
            for id_, name in names.items()
            if name and not set(name) & set("*?")
        }

    @cached_property
    def _selected(self) -> dict[str, set[str]]:
        selected: dict[str, set[str]] = {p.casefold(): set() for p in self._patterns.values()}
        for id_, pattern in self._patterns.items():
            words = pattern.casefold().split(":")
            wider = (":".join([*words[:n], "*"]) for n in range(1, len(words)))
            for selector in {pattern.casefold(), *wider} & selected.keys():
                selected[selector].add(id_)
        return selected
