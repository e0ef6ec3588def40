"""Text for people, kept as a key and values until the reader's language is known."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from .label_files import labels as labels

Language = Literal["en", "ru"]
_LONGEST_LIST = 8


@dataclass(frozen=True)
class Message:
    """A label's key and the values for its placeholders."""

    key: str
    values: tuple[tuple[str, object], ...] = ()

    def text(self, lang: Language = "en") -> str:
        shown = {name: _show(value, lang) for name, value in self.values}
        return labels()[self.key][lang].format_map(shown)


@dataclass(frozen=True)
class Finding:
    """Something the engineer should know: a guess, a default, or a doubt about the method."""

    level: Literal["info", "warning"]
    message: Message
    source_ids: tuple[str, ...] = ()


class Coordinate(float):
    """In metres. It is shown to a centimetre, however far it is from the origin."""


def message(key: str, /, **values: object) -> Message:
    frozen = ((name, tuple(v) if isinstance(v, list) else v) for name, v in values.items())
    return Message(key, tuple(frozen))


def info(key: str, source_ids: Iterable[str] = (), /, **values: object) -> Finding:
    return Finding("info", message(key, **values), tuple(sorted(set(source_ids))))


def warning(key: str, source_ids: Iterable[str] = (), /, **values: object) -> Finding:
    return Finding("warning", message(key, **values), tuple(sorted(set(source_ids))))


def format_number(value: float, lang: Language = "en", digits: int = 4) -> str:
    """`digits` significant figures, but whole units for values below a billion."""
    if value == 0 or not 1e-4 <= abs(value) < 1e9:
        text = f"{value + 0.0:.{digits}g}"
    else:
        decimals = max(0, digits - 1 - math.floor(math.log10(abs(value))))
        text = f"{value:.{decimals}f}"
        text = text.rstrip("0").rstrip(".") if decimals else text
    return with_decimal_mark(text, lang)


def with_decimal_mark(number: str, lang: Language) -> str:
    return number.replace(".", ",") if lang == "ru" else number


def _show(value: object, lang: Language) -> str:
    if isinstance(value, Message):
        return value.text(lang)
    if isinstance(value, Coordinate):
        return format_number(round(value, 2), lang, digits=12)
    if isinstance(value, float):
        return format_number(value, lang)
    if isinstance(value, tuple):
        # Only a long tail is cut: "and 2 more" would hide as much as it saves.
        kept = value if len(value) <= 2 * _LONGEST_LIST else value[:_LONGEST_LIST]
        shown = ", ".join(_show(item, lang) for item in kept)
        if len(kept) < len(value):
            return message("text.and_more", shown=shown, count=len(value) - len(kept)).text(lang)
        return shown
    return str(value)
