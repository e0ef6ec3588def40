"""What a layer or a block holds, judged by its name."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache

from ..model import OWN_LAYER_PREFIX
from ..options import matches
from ..strokes import ROLES, Role
from . import vocabulary
from .names import own_name, words_of

Patterns = Mapping[str, tuple[str, ...]]  # by role, from the project file
_NAMED_BLOCKS = (
    "columns",
    "piles",
    "pile_caps",
    "masts",
    "footings",
    "vent_blocks",
    "equipment",
    "wall_openings",
)


@dataclass(frozen=True)
class Meaning:
    """What a name says. With no role, the `words` are those that rule one out."""

    role: Role | None = None
    words: tuple[str, ...] = ()  # empty if the project file gave the role
    partition: bool = False
    with_columns: bool = False  # walls and columns share the layer, and their shapes tell which


def layer_meaning(layer: str, mapping: Patterns) -> Meaning:
    """A role mapped in the project file takes only the layers listed for it."""
    if is_own(layer):
        return Meaning(words=(OWN_LAYER_PREFIX,))
    if roles := _mapped(layer, mapping):
        shared = {"columns", "walls"} <= set(roles)
        return Meaning("walls" if shared else roles[0], with_columns=shared)
    guess = _guessed(layer)
    return Meaning() if guess.role in mapping else guess


def block_meaning(name: str, mapping: Patterns, layers: Patterns) -> Meaning:
    """Names are not guessed for a role whose layers or blocks the project file lists."""
    if roles := _mapped(name, mapping):
        return Meaning(roles[0])
    guess = _guessed(name)
    named = guess.role in _NAMED_BLOCKS or (
        guess.role == "walls" and word_in(name, vocabulary.WALL_AS_BLOCK)
    )
    listed = guess.role in mapping or guess.role in layers
    return guess if named and not listed and not word_in(name, vocabulary.WHOLE_VIEW) else Meaning()


def is_own(layer: str) -> bool:
    return own_name(layer).upper().startswith(OWN_LAYER_PREFIX)


def is_default(layer: str, role: Role) -> bool:
    """The role's own name, which is no guess."""
    name = own_name(layer).casefold()
    return name == role or (role, name) == ("walls", "стены")


def is_architectural(layer: str) -> bool:
    """Such a layer has partitions as well as bearing walls."""
    return _discipline(layer) in ("a", "ар", "ar")


def says_bearing(layer: str) -> bool:
    return _discipline(layer) == "s" or bool(word_in(layer, vocabulary.BEARING))


def says_masonry(layer: str) -> bool:
    return bool(word_in(layer, vocabulary.MASONRY))


def says_fitting(name: str) -> bool:
    """A door or a window itself, as against the outline of its opening."""
    return bool(word_in(name, vocabulary.FITTING)) and not word_in(name, vocabulary.OPENING)


def storey_named(layer: str) -> str:
    """The storey's word with the number beside it, such as "2 floor", or nothing."""
    word = word_in(layer, vocabulary.STOREY)
    found = re.search(
        rf"(\d*)(?:\W|_|[a-zй]{{1,2}}\W)*{word}[\W_]*(\d*)", own_name(layer).casefold()
    )
    return f"{found[2] or found[1]} {word}" if word and found else ""


def says_hatching(layer: str) -> bool:
    return bool(word_in(layer, vocabulary.HATCHING))


def is_matched(name: str, patterns: tuple[str, ...]) -> bool:
    return matches(name, patterns) or matches(own_name(name), patterns)


@lru_cache(maxsize=65536)
def word_in(name: str, pattern: str) -> str:
    """The first word of the name that the pattern matches, or nothing."""
    return next((word for word in words_of(name) if re.fullmatch(pattern, word)), "")


def _discipline(layer: str) -> str:
    prefix = re.match(r"([^\W\d_]{1,2})[-_ ]", own_name(layer))
    return prefix[1].casefold() if prefix else ""


def _mapped(name: str, mapping: Patterns) -> list[Role]:
    return [role for role in ROLES if role in mapping and is_matched(name, mapping[role])]


def _guessed(name: str) -> Meaning:
    if named := next((role for role in ROLES if is_default(name, role)), None):
        return Meaning(named, (own_name(name).casefold(),))
    if word := word_in(name, vocabulary.NOT_STRUCTURE):
        return Meaning(words=(word,))
    role, words = _first_rule(name)
    if role not in ("walls", "columns") and (word := word_in(name, vocabulary.STAIR)):
        return Meaning(words=(word,))
    if word := word_in(name, vocabulary.PARTITION):
        return Meaning(words=(word,), partition=True)
    interior = "i" if role == "walls" and _discipline(name) == "i" else ""  # AIA's interiors
    if role != "wall_openings" and (word := word_in(name, vocabulary.NOT_BEARING) or interior):
        return Meaning(words=(word,), partition=role == "walls")
    if word := word_in(name, vocabulary.REBAR):
        return Meaning("rebar" if role in (None, "sections") else None, (word,))
    if role == "columns" and (word := word_in(name, vocabulary.WALL)) not in ("", *words):
        return Meaning("walls", (word, *words), with_columns=True)
    return Meaning(role, words)


def _first_rule(name: str) -> tuple[Role | None, tuple[str, ...]]:
    for role, patterns in vocabulary.RULES:
        if all(words := [word_in(name, pattern) for pattern in patterns]):
            return role, tuple(dict.fromkeys(words))
    return None, ()
