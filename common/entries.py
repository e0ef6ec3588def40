"""Lines for a new project file: what was guessed about a layout, and what has to be typed."""

import json
import re
from dataclasses import dataclass
from typing import Any

from .messages import Message


@dataclass(frozen=True)
class Entry:
    """A guess that is safe to keep is `filled` in; any other value is only an example.

    Nothing that the engineer has to decide is ever filled in: a load, a climate, a weak guess.
    """

    key: str  # dotted, such as "layout.unit_m"
    value: Any  # anything that TOML holds
    note: Message  # the reason for the guess, or what to type
    filled: bool = False
    optional: bool = False  # the verdict does not wait for it


def key_part(name: str) -> str:
    """A name from the layout as one part of a dotted key."""
    return name if re.fullmatch(r"[\w-]+", name) else json.dumps(name, ensure_ascii=False)


def key_parts(dotted: str) -> list[str]:
    parts = re.findall(r'"(?:[^"\\]|\\.)*"|[^.]+', dotted)
    return [json.loads(part) if part.startswith('"') else part for part in parts]
