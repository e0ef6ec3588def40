"""The labels of `labels/*.toml`. Parsing them all would slow every run, so each waits its turn."""

import re
import tomllib
from collections.abc import Iterator, Mapping
from functools import cache
from importlib.resources import files

# A group's heading, or one label: a line for each language.
_ENTRY = re.compile(r'^\[(\w+)\]|^"?(.+?)"?\.en = (.+)\n.+?\.ru = (.+)', re.MULTILINE)


class _Labels(Mapping[str, Mapping[str, str]]):
    def __init__(self) -> None:
        self._unparsed: dict[str, tuple[str, str]] = {}
        self._parsed: dict[str, Mapping[str, str]] = {}
        for file in (files(__package__) / "labels").iterdir():
            group = ""
            for heading, name, english, russian in _ENTRY.findall(file.read_text(encoding="utf-8")):
                if heading:
                    group = heading
                else:
                    self._unparsed[f"{group}.{name}"] = english, russian

    def __getitem__(self, key: str) -> Mapping[str, str]:
        if key not in self._parsed:
            self._parsed[key] = tomllib.loads("en = {}\nru = {}".format(*self._unparsed[key]))
        return self._parsed[key]

    def __iter__(self) -> Iterator[str]:
        return iter(self._unparsed)

    def __len__(self) -> int:
        return len(self._unparsed)


@cache
def labels() -> Mapping[str, Mapping[str, str]]:
    """Every label by "group.name", each with its text per language."""
    return _Labels()
