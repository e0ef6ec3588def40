"""Clause 1.8: the worst position of the equipment, slid as one group between the columns."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from ....common.types import Array
from ...plane import rotation
from ...provenance import SERIES_1_020
from ...working import Sheet
from .equivalent import Equivalent, equivalent_of
from .influence import ON_LINE_M, Girder, moved_effects_kN
from .loads import Loads

COARSE_STEP_M = 0.4
_FINEST_STEP_M = 5e-4
_SEEDS = 6  # positions that are refined, for each effect
_RIVALS = 4  # girders that are refined, for each effect
_RIVAL_SHARE = 0.85  # of the best on the coarse grid
_HEAVIEST = 8  # concentrated loads that are tried on the axis and on the supports
_AROUND = np.array([(x, y) for x in range(-2, 3) for y in range(-2, 3)], float)


class Room(Protocol):
    """The offsets at which no column overlaps the equipment, in the floor's axes."""

    @property
    def samples_m(self) -> Array:
        """A coarse grid of them, and points along their boundary, where equipment touches."""

    def nearest(self, offsets_m: Array) -> Array:
        """For each offset the nearest one that is allowed."""


@dataclass(frozen=True, eq=False)
class Exposed:
    """A girder, and in its own axes the loads that can be slid over it."""

    girder: Girder
    moving: Loads
    fixed_kN: Array  # ΣK·P of what stays in place
    angle_rad: float = 0.0  # of its own axes in the floor's

    def effects_kN(self, offsets_m: Array) -> Array:
        own_m = np.round(offsets_m @ rotation(self.angle_rad), 9)
        return self.fixed_kN + moved_effects_kN(self.girder, self.moving, own_m)


@dataclass(frozen=True, eq=False)
class Worst:
    equivalent: Equivalent
    girders: tuple[int, ...]  # by effect: which one takes it
    offsets_m: Array  # by effect


def worst_position(sheet: Sheet, girders: Sequence[Exposed], room: Room) -> Worst:
    """Over girders of one size, for each effect apart: a coarse search, then a local one."""
    coarse = [_coarse(exposed, room) for exposed in girders]
    best_kN = np.array([values_kN[0] for values_kN, _ in coarse])
    found = []
    for effect in range(3):
        ranked = np.argsort(-best_kN[:, effect].round(6), kind="stable")[:_RIVALS].tolist()
        rivals = [
            n for n in ranked if best_kN[n, effect] >= _RIVAL_SHARE * best_kN[:, effect].max()
        ]
        refined = [
            (*_refined(girders[n], room, effect, coarse[n][1][:, effect]), n) for n in rivals
        ]
        found.append(max(refined, key=lambda result: round(result[0], 6)))
    values_kN, offsets_m, numbers = zip(*found, strict=True)
    dx_m, dy_m = np.array(offsets_m).round(3).T
    sheet.note(
        "step.worst_offsets",
        SERIES_1_020.extension("1.8, part 01"),
        {},
        dx_m=dx_m,
        dy_m=dy_m,
        Sigma_KP_kN=values_kN,
    )
    equivalent = equivalent_of(sheet, girders[0].girder, np.array(values_kN), "_worst")
    return Worst(equivalent, numbers, np.array(offsets_m))


def _coarse(exposed: Exposed, room: Room) -> tuple[Array, Array]:
    """The best values and offsets of each effect, best first, each on a hill of its own."""
    offsets_m = np.vstack([room.samples_m, _ridges_m(exposed, room)])
    effects_kN = exposed.effects_kN(offsets_m)
    left_kN, chosen = effects_kN.copy(), []
    for _ in range(_SEEDS):
        chosen.append(left_kN.argmax(axis=0))
        apart_m = np.abs(offsets_m[:, None] - offsets_m[chosen[-1]]).max(axis=2)
        left_kN[apart_m < 0.9 * COARSE_STEP_M] = -np.inf
    return np.take_along_axis(effects_kN, np.array(chosen), axis=0), offsets_m[np.array(chosen)]


def _ridges_m(exposed: Exposed, room: Room) -> Array:
    """K2 jumps at a support, so a grid can miss a load there by far more than its step."""
    loads, girder = exposed.moving, exposed.girder
    sharp = ~loads.edge & (np.abs(loads.ends_m[:, 0, 1] - loads.ends_m[:, 1, 1]) <= ON_LINE_M)
    if not sharp.any():
        return np.zeros((0, 2))
    turn = rotation(exposed.angle_rad)
    own_m = room.samples_m @ turn
    (left_m, low_m), (right_m, high_m) = own_m.min(axis=0), own_m.max(axis=0)
    at_m = loads.ends_m[sharp].mean(axis=1)[np.argsort(-loads.values[sharp], kind="stable")]
    at_m = at_m[:_HEAVIEST]
    xs_m = np.concatenate([np.arange(left_m, right_m + COARSE_STEP_M, COARSE_STEP_M), -at_m[:, 0]])
    ys_m = np.unique(np.subtract.outer(girder.along_m, at_m[:, 1]))
    ys_m = ys_m[(ys_m >= low_m - ON_LINE_M) & (ys_m <= high_m + ON_LINE_M)]
    return room.nearest(np.stack(np.meshgrid(xs_m, ys_m), axis=-1).reshape(-1, 2) @ turn.T)


def _refined(exposed: Exposed, room: Room, effect: int, seeds_m: Array) -> tuple[float, Array]:
    """A pattern search from each seed. A step into a column ends on the column's face."""
    pattern = _AROUND @ rotation(exposed.angle_rad).T
    step_m, rows = COARSE_STEP_M / 2, np.arange(len(seeds_m))
    while True:
        tried_m = room.nearest((seeds_m[:, None] + step_m * pattern).reshape(-1, 2))
        values_kN = exposed.effects_kN(tried_m)[:, effect].reshape(len(rows), -1)
        seeds_m = tried_m.reshape(len(rows), -1, 2)[rows, values_kN.argmax(axis=1)]
        if step_m < _FINEST_STEP_M:
            return float(values_kN.max()), seeds_m[values_kN.max(axis=1).argmax()]
        step_m /= 3
