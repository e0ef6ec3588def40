"""What a discipline's search is given and gives back.

A discipline sets `Discipline.propose`. It is called when the project asks for that discipline, and
yields up to three clearly different proposals, the best first. Each is written out and put through
the full check; one with a failing check is never offered as passing. Where nothing can pass, it
yields the nearest, with a `limit`. Where nothing fails and nothing can be saved, it yields nothing.
The same input gives the same proposals.
"""

import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from ...calc.results import ElementKind, QuantityValue, Results
from ...common.messages import Message
from ...common.types import Point
from ...geometry.sketches import Sketch


@dataclass(frozen=True, eq=False)
class Change:
    """One change as the engineer reads it. It is highlighted along `outline`, or round `at_m`."""

    action: Literal["add", "remove", "move", "resize"]
    kind: ElementKind
    message: Message
    at_m: Point  # in world axes
    outline: tuple[Point, ...] = ()
    element: str | None = None  # its id in the check of the source
    quantities: Mapping[str, QuantityValue] = field(default_factory=dict)


@dataclass(frozen=True, eq=False)
class Proposal:
    """The source without what is `erased` and with the `sketches`, and the project with `settings`.

    Sketches need a DXF source, except that walls and bracing can be added to a model. For any other
    source set `redrawn`, and sketch the whole layout: it is then written as a new drawing in
    metres. With only settings, the source is copied as it is.
    """

    changes: tuple[Change, ...]
    sketches: tuple[Sketch, ...] = ()
    erased: tuple[str, ...] = ()  # handles or GlobalIds
    moved: Mapping[str, Point] = field(default_factory=dict)  # by handle: how far, in metres
    # By the path of a key, such as ("piles", "groups", "PG1", "length_m") or, in a list of tables,
    # ("elements", "walls", 0, "thickness_m"). None takes the key out.
    settings: Mapping[tuple[str | int, ...], Any] = field(default_factory=dict)
    redrawn: bool = False
    limit: Message | None = None  # why nothing better was found


@dataclass(frozen=True, eq=False)
class Search:
    """A long search looks at `out_of_time`, and then yields the best that it has."""

    results: Results  # of the source as it is
    check: Callable[[Proposal], Results]  # the full check, through files: call it sparingly
    deadline: float  # on the clock of `time.monotonic`

    @property
    def out_of_time(self) -> bool:
        return time.monotonic() > self.deadline
