"""What the full check has taught about strength, so that the screen can allow for it.

Forces in sections and joints grow with a diaphragm's share of the wind. Each check of a layout so
gives the share that each of its diaphragms can take. One not yet tried is judged by its size.
"""

import math
from collections.abc import Sequence

import numpy as np

from ...calc.results import Results
from ...common.types import Array, Indices
from ...geometry.shapes import centre_of
from .wall_menu import Block, Choice

_SAME_PLACE_M = 1.5
_LEAST_TELLING = 0.05  # a smaller utilisation says nothing of the wind
_MOST_TELLING = 5.0  # and a section with no capacity at all has an infinite one


class ShearLimits:
    """Diaphragms are numbered: those of the choices, those that stand, and last a blank."""

    def __init__(self, block: Block, choices: Sequence[Choice]) -> None:
        self._screen, standing = block.screen, list(block.standing)
        self._stiffness = np.column_stack(
            [*(choice.stiffness for choice in choices), *block.standing.values(), np.zeros(6)]
        )
        plans = [*(choice.plan for choice in choices), *(d.base for d in standing)]
        self._areas_m2 = np.array([*(plan.area for plan in plans), 1.0])
        self._places_m = [block.geometry.layout.frame.world_point(centre_of(p)) for p in plans]
        self._standing = len(choices) + np.arange(len(standing))
        self._replaces = np.zeros((len(self._areas_m2), len(standing)), bool)
        for number, choice in enumerate(choices):
            self._replaces[number] = [diaphragm in choice.joined for diaphragm in standing]
        self._known = np.full(len(self._areas_m2), np.nan)
        self.lessons = 0

    def learn(self, choices: Sequence[int], results: Results) -> None:
        (parts,) = self._parts(np.array([choices], int))
        parts = parts[parts >= 0]
        own = self._stiffness[:, parts]
        (shears,) = self._screen.shears(own.sum(axis=1, keepdims=True), own[:, None])
        for element in (e for e in results.elements if e.kind == "diaphragm" and len(parts)):
            counted = (c for c in results.checks_of(element.id) if c.waiver is None)
            used = max((c.governing.utilisation for c in counted if c.governing), default=0.0)
            distances_m = [math.dist(self._places_m[part], element.position_m) for part in parts]
            nearest = int(np.argmin(distances_m))
            if used > _LEAST_TELLING and distances_m[nearest] < _SAME_PLACE_M and shears[nearest]:
                self._known[parts[nearest]] = shears[nearest] / min(used, _MOST_TELLING)
                self.lessons += 1

    def overload(self, choices: Indices, stiffness: Array) -> Array:
        per_m2 = np.nanmedian(self._known / self._areas_m2)
        limits = np.where(np.isnan(self._known), per_m2 * self._areas_m2, self._known)
        parts = self._parts(choices)
        shears = self._screen.shears(stiffness, self._stiffness[:, parts])
        return np.asarray((shears / limits[parts]).max(axis=1))

    def _parts(self, choices: Indices) -> Indices:
        """By layout, the numbers of its diaphragms, with -1 in place of each that is gone."""
        standing = np.where(self._replaces[choices].any(axis=1), -1, self._standing)
        return np.hstack([choices, standing])
