"""What a drawing shows, as plain strokes by role. Each discipline makes its own sense of them."""

from dataclasses import dataclass, replace
from typing import Literal, get_args

from ..common.types import Array, Point

Role = Literal[
    "axes", "columns", "beams", "walls", "vent_blocks", "wall_openings", "slabs",
    "slab_openings", "footings", "bracing", "equipment", "piles", "pile_caps", "track", "masts",
    "sections", "rebar", "no_walls", "no_masts",
]  # fmt: skip
ROLES: tuple[Role, ...] = get_args(Role)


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

    @property
    def points(self) -> Array:
        return self.runs[0]

    def scaled(self, factor: float, references: dict[Reference, Reference]) -> "Stroke":
        """`references` keeps the scaled blocks, so that strokes go on sharing them."""
        return replace(
            self,
            runs=tuple(run * factor for run in self.runs),
            width=self.width * factor,
            reference=_scaled(self.reference, factor, references),
            bulged=None if self.bulged is None else self.bulged * (factor, factor, 1.0),
            radius=self.radius * factor,
        )


def _scaled(
    reference: Reference | None, factor: float, known: dict[Reference, Reference]
) -> Reference | None:
    if reference is None:
        return None
    if reference not in known:
        at = reference.at[0] * factor, reference.at[1] * factor
        known[reference] = replace(reference, at=at, outer=_scaled(reference.outer, factor, known))
    return known[reference]
