"""What a weak guess about the layout does to the checks that rest on it."""

from collections.abc import Sequence
from dataclasses import replace

from ..calc.results import withheld
from ..geometry.model import Doubt
from ._discipline import Contribution


def with_doubts(part: Contribution, discipline: str, doubts: Sequence[Doubt]) -> Contribution:
    """A doubt withholds every pass. One that declines the layout withholds failures too."""
    checks = list(part.checks)
    for doubt in sorted(doubts, key=lambda doubt: not doubt.declines):
        if doubt.scope in (discipline, "everything"):
            if doubt.declines:
                checks = [replace(c, estimates=(), steps=(), basis=(), limit=None) for c in checks]
                part = replace(part, charts=())
            checks = withheld(checks, missing=doubt.keys, limit=doubt.message)
    return replace(part, checks=tuple(checks))
