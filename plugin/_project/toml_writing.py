"""Writing project files: single values, and changes to a file that keep its comments."""

from collections.abc import Mapping
from typing import Any

import tomlkit


def toml_key(name: str) -> str:
    return tomlkit.key(name).as_string()


def toml_value(value: Any) -> str:
    """On one line, but for a list of tables, which has a line for each."""
    return str(_item(value).as_string())


def edited(text: str, settings: Mapping[tuple[str | int, ...], Any]) -> str:
    """Each setting is by the path of its key, in any letter case. None takes the key out."""
    document = tomlkit.parse(text)
    for path, value in settings.items():
        table: Any = document
        for step in path[:-1]:
            step = _as_spelt(step, table)
            if isinstance(step, str) and step not in table:
                inline = isinstance(table, tomlkit.items.InlineTable)
                table[step] = (
                    tomlkit.inline_table() if inline else tomlkit.table(is_super_table=None)
                )
            table = table[step]
        key = _as_spelt(path[-1], table)
        if value is not None:
            table[key] = _item(value)
        elif isinstance(key, int) or key in table:
            del table[key]
    return document.as_string()


def _as_spelt(key: str | int, table: Any) -> str | int:
    if isinstance(key, int) or key in table:
        return key
    return next((name for name in table if name.casefold() == key.casefold()), key)


def _item(value: Any) -> Any:
    if isinstance(value, Mapping):
        table = tomlkit.inline_table()
        table.update({key: _item(inner) for key, inner in value.items()})
        return table
    if isinstance(value, list | tuple):
        array = tomlkit.array()
        array.extend(map(_item, value))
        return array.multiline(len(value) > 1 and isinstance(value[0], Mapping))
    return tomlkit.item(float(value) if isinstance(value, float) else value)
