"""Second thoughts on the roles that names gave: by what else is drawn, and by shape."""

from collections.abc import Sequence

import numpy as np

from ..options import ReadOptions
from ..strokes import BEYOND_PLANS, SUPPORTS, Role, Stroke, Strokes, lines_by
from .measures import enclosed_size, extent_of, gaps_between, median_of
from .roles import is_default
from .survey import Survey

# In a building's drawing the first of each pair means something else unless the second is there.
_COMPANIONS: dict[Role, Role] = {"masts": "track", "track": "masts", "sections": "rebar"}
_WALL_SHARE_OF_PLAN = (1 / 600, 1 / 15)  # a wall's thickness, or a column's side
_OF_BUILDINGS: tuple[Role, ...] = (*SUPPORTS, "slabs", "beams", "footings", "wall_openings")
_LONGEST_BUILDING_M = 1000.0
_LEAST_SHARE = 0.6
_LEAST_COLUMNS, _LEAST_WALL_LINES = 4, 4
_MOST_LAYERS = 30


def out_of_place(found: Survey, options: ReadOptions) -> list[Role]:
    """Roles that a layer's name suggests and the rest of the drawing belies."""

    def is_meant(role: Role) -> bool:
        typed = role in options.layers or role in options.blocks
        return typed or any(is_default(layer, role) for layer in found.layers)

    strokes = found.strokes
    roles = [
        role
        for role, companion in _COMPANIONS.items()
        if role in strokes
        and companion not in strokes
        and lines_by(strokes, SUPPORTS)
        and not is_meant(role)
    ]
    alone = "sections" not in strokes and lines_by(strokes, SUPPORTS)
    return [*roles, "rebar"] if "rebar" in strokes and alone else roles


def along_a_route(strokes: Strokes, unit_m: float) -> list[Role]:
    """Walls and footings that are strung out along a railway belong to no building."""
    drawn = lines_by(strokes, _OF_BUILDINGS)
    strung_out = "track" in strokes and drawn and extent_of(drawn) * unit_m > _LONGEST_BUILDING_M
    return [role for role in _OF_BUILDINGS if role in strokes and strung_out]


def needs_shapes(strokes: Strokes, options: ReadOptions) -> bool:
    """No name has told of anything that could be checked."""
    typed = any(role in options.layers or role in options.blocks for role in SUPPORTS)
    return not typed and not lines_by(strokes, (*SUPPORTS, *BEYOND_PLANS, "bracing", "equipment"))


def layers_by_shape(strokes: Sequence[Stroke]) -> dict[str, tuple[str, ...]]:
    """The layer that looks most like walls and the one most like columns, which may be the same."""
    layers: dict[str, list[Stroke]] = {}
    for stroke in strokes:
        if stroke.kind != "point":
            layers.setdefault(stroke.layer, []).append(stroke)
    fullest = sorted(layers, key=lambda name: -len(layers[name]))[:_MOST_LAYERS]
    found: dict[str, tuple[str, ...]] = {}
    for role, likeness in (("walls", _like_walls), ("columns", _like_columns)):
        scores = {name: likeness(layers[name]) for name in fullest}
        if any(scores.values()):
            found[role] = (max(scores, key=lambda name: scores[name]),)
    return found


def _is_member_size(size: float, extent: float) -> bool:
    return _WALL_SHARE_OF_PLAN[0] * extent <= size <= _WALL_SHARE_OF_PLAN[1] * extent


def _like_walls(strokes: Sequence[Stroke]) -> float:
    """The area between long parallel lines that are a wall's thickness apart."""
    strips = [stroke for stroke in strokes if not _is_squat(stroke)]
    gaps, lengths = gaps_between(strips)
    extent = extent_of(strokes)
    paired = np.array([_is_member_size(gap, extent) and gap > 0 for gap in gaps], bool)
    if paired.sum() < _LEAST_WALL_LINES or lengths[paired].sum() < _LEAST_SHARE * lengths.sum():
        return 0.0
    drawn = sum(np.linalg.norm(np.diff(s.points, axis=0), axis=1).sum() for s in strips)
    return float(drawn * median_of(gaps[paired]))


def _like_columns(strokes: Sequence[Stroke]) -> float:
    """The number of small squat outlines that stand apart."""
    extent = extent_of(strokes)
    squat = [s for s in strokes if _is_squat(s) and _is_member_size(enclosed_size(s), extent)]
    mostly = len(squat) >= _LEAST_SHARE * len(strokes) or _like_walls(strokes)
    return len(squat) if len(squat) >= _LEAST_COLUMNS and mostly else 0


def _is_squat(stroke: Stroke) -> bool:
    return stroke.kind != "open" and 0 < extent_of([stroke]) <= 3 * enclosed_size(stroke)
