"""The keys of a project file or a catalogue, as its tables declare them."""

import difflib
from collections.abc import Container, Iterator, Sequence
from typing import Any, get_args, get_origin

from .schema import Project
from .values import Section


def known_keys(table: type[Section] = Project, prefix: str = "") -> Iterator[str]:
    """Every key, dotted; "*" stands for a name that the engineer chooses."""
    for name, field in table.model_fields.items():
        yield prefix + name
        for inner, named in tables_in(field.annotation):
            yield from known_keys(inner, f"{prefix}{name}.{'*.' * named}")


def tables_in(annotation: Any, named: bool = False) -> Iterator[tuple[type[Section], bool]]:
    """The tables that a key may hold, and whether they stand under names of their own."""
    if isinstance(annotation, type) and issubclass(annotation, Section):
        yield annotation, named
    for argument in get_args(annotation):
        yield from tables_in(argument, named or get_origin(annotation) is dict)


def nearest_key(table: type[Section], location: Sequence[int | str], used: Container[str]) -> str:
    """The same name in another table, best in one that is `used`; or the most alike in its own."""
    *path, name = [part for part in location if isinstance(part, str)]
    known = [key.split(".") for key in known_keys(table)]
    siblings = [
        [*path, key[-1]]
        for key in known
        if len(key) == len(path) + 1
        and all(part in (given, "*") for part, given in zip(key, path, strict=False))
    ]
    exact = [key for key in (*siblings, *known) if key[-1].lower() == name.lower()]
    alike = max(
        siblings or known,
        key=lambda key: difflib.SequenceMatcher(None, name.lower(), key[-1].lower()).ratio(),
    )
    return ".".join(min(exact, key=lambda key: key[0] not in used, default=alike)).replace(
        "*", "NAME"
    )


def typed_values(project: Project) -> dict[str, Any]:
    """What the engineer typed, by dotted key. The rows of a list of tables count from 1."""

    def flat(key: str, value: Any) -> Iterator[tuple[str, Any]]:
        if isinstance(value, dict):
            for name, inner in value.items():
                yield from flat(f"{key}.{name}" if key else name, inner)
        elif isinstance(value, list | tuple) and value and isinstance(value[0], dict):
            for number, inner in enumerate(value, 1):
                yield from flat(f"{key}[{number}]", inner)
        else:
            yield key, value

    return dict(
        flat("", project.model_dump(exclude_unset=True, exclude={"format", "waive", "report"}))
    )
