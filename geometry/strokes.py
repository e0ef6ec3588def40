"""What a drawing shows, as plain strokes by role. Each discipline makes its own sense of them."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal, get_args

from ..common.types import Array, Point

Role = Literal[
    "axes", "columns", "beams", "walls", "vent_blocks", "wall_openings", "slabs",
    "slab_openings", "footings", "bracing", "equipment", "piles", "pile_caps", "track", "masts",
    "sections", "rebar", "no_walls", "no_masts",
]  # fmt: skip
ROLES: tuple[Role, ...] = get_args(Role)
SUPPORTS: tuple[Role, ...] = ("walls", "vent_blocks", "columns")
# These belong to no storey's plan: a pile field, a line or a sheet of sections is never split.
BEYOND_PLANS: tuple[Role, ...] = (
    "piles", "pile_caps", "track", "masts", "no_masts", "sections", "rebar",
)  # fmt: skip


@dataclass(frozen=True, eq=False)
class Reference:
    """One placing of a block. The strokes that it holds share this very object."""

    name: str
    at: Point
    attributes: tuple[tuple[str, str], ...] = ()  # tag and text, hidden ones included
    outer: "Reference | None" = None  # the block that holds it


@dataclass(frozen=True, eq=False)
class Stroke:
    """One entity. Only a fill has several runs of points: its boundary and its islands.

    Curves are flattened in `runs`. Arcs, circles and polylines with arcs are also given exactly,
    in `bulged`.
    """

    kind: Literal["open", "closed", "fill", "point", "text"]
    runs: tuple[Array, ...]
    handle: str  # of the entity in model space, so of the outermost block reference
    layer: str
    width: float = 0.0
    text: str = ""
    reference: Reference | None = None  # the innermost block
    bulged: Array | None = None  # rows of x, y and the next arc's bulge; None if it has no arc
    radius: float = 0.0  # of a full circle
    heights: Array | None = None  # the z of each of `points`; None if they are all zero
    storeys: tuple[int, ...] = ()  # whose plan shows it; empty if one plan serves them all

    @property
    def points(self) -> Array:
        return self.runs[0]

    def scaled(
        self, factor: float, references: dict[Reference, Reference], shift: Point = (0.0, 0.0)
    ) -> "Stroke":
        """Scaled, then shifted. `references` keeps the blocks, so that strokes still share them."""
        bulged = self.bulged
        return replace(
            self,
            runs=tuple(run * factor + shift for run in self.runs),
            width=self.width * factor,
            reference=_scaled(self.reference, factor, shift, references),
            bulged=None if bulged is None else bulged * (factor, factor, 1.0) + (*shift, 0.0),
            radius=self.radius * factor,
            heights=None if self.heights is None else self.heights * factor,
        )


Strokes = Mapping[Role, Sequence[Stroke]]


def lines_by(strokes: Strokes, roles: Iterable[Role]) -> list[Stroke]:
    """Everything but the texts of some roles."""
    return [s for role in roles for s in strokes.get(role, ()) if s.kind != "text"]


def _scaled(
    reference: Reference | None, factor: float, shift: Point, known: dict[Reference, Reference]
) -> Reference | None:
    if reference is None:
        return None
    if reference not in known:
        at = reference.at[0] * factor + shift[0], reference.at[1] * factor + shift[1]
        outer = _scaled(reference.outer, factor, shift, known)
        known[reference] = replace(reference, at=at, outer=outer)
    return known[reference]
