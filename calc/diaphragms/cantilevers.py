"""Diaphragms as beams, with their own slopes condensed out.

A beam is strained only by the turn of its ends against its chord. Diaphragms with the same number
of parts are worked together, as one stack of matrices.
"""

from dataclasses import dataclass

import numpy as np

from ...common.types import Array, Indices
from .frame import Frame
from .section import with_warping

_END_MOMENTS = np.array([[4.0, 2.0], [2.0, 4.0]])  # per EI/h, from the turns of both ends


@dataclass(frozen=True, eq=False)
class Cantilevers:
    """Each matrix is by diaphragm. The slopes are three at the top of each of its parts."""

    parts: Indices  # by diaphragm
    stiffness: Array  # of them all, on the block's unknowns
    slope_flexibility: Array
    slopes_per_unknown: Array
    end_moments: Array  # at the bottom and top of each part, from the unknowns and then the slopes

    def equivalent_loads(self, moments: Array) -> Array:
        """On the block's unknowns, by load case, from moments on top of every part of the frame."""
        return np.asarray((self._own(moments) @ self.slopes_per_unknown).sum(axis=0))

    def moments(self, unknowns: Array, applied: Array) -> Array:
        """By load case, diaphragm, part, end and component."""
        slopes = self._own(applied) @ self.slope_flexibility
        slopes += unknowns @ self.slopes_per_unknown.swapaxes(1, 2)
        size, by_column = unknowns.shape[1], self.end_moments.swapaxes(1, 2)
        ends = unknowns @ by_column[:, :size] + slopes @ by_column[:, size:]
        return np.asarray(ends.swapaxes(0, 1).reshape(len(unknowns), *self.parts.shape, 2, 3))

    def _own(self, moments: Array) -> Array:
        return moments[:, self.parts].reshape(len(moments), len(self.parts), -1).swapaxes(0, 1)


def cantilevers_of(frame: Frame, size: int) -> list[Cantilevers]:
    """`size` is the number of the block's unknowns."""
    by_count: dict[int, list[list[int]]] = {}
    for parts in frame.diaphragms.values():
        by_count.setdefault(len(parts), []).append(parts)
    return [_condensed(frame, alike, size) for alike in by_count.values()]


def _condensed(frame: Frame, diaphragms: list[list[int]], size: int) -> Cantilevers:
    parts = [frame.parts[number] for own in diaphragms for number in own]
    heights_m = frame.storey_heights_m[[part.storey for part in parts]]
    sections = with_warping(
        np.array([part.stiffness.bending_kNm2 for part in parts]),
        np.array([part.stiffness.warping_kNm4 for part in parts]),
    )
    beams = _END_MOMENTS[:, None, :, None] * (sections / heights_m[:, None, None])[:, None, :, None]
    turns = _end_turns(frame, diaphragms, size).reshape(len(parts), 6, -1)
    stacked = len(diaphragms), -1, turns.shape[2]
    end_moments = (beams.reshape(-1, 6, 6) @ turns).reshape(stacked)
    turns = turns.reshape(stacked)
    on_slopes = turns[..., size:].swapaxes(1, 2) @ end_moments
    flexibility = np.linalg.inv(on_slopes[..., size:])
    slopes = -flexibility @ on_slopes[..., :size]
    stiffness = turns[..., :size].reshape(-1, size).T @ end_moments[..., :size].reshape(-1, size)
    stiffness += on_slopes[..., :size].reshape(-1, size).T @ slopes.reshape(-1, size)
    return Cantilevers(np.array(diaphragms), stiffness, flexibility, slopes, end_moments)


def _end_turns(frame: Frame, diaphragms: list[list[int]], size: int) -> Array:
    """By part and end: its slopes less its chord's, from the block's unknowns and its own."""
    count = len(diaphragms[0])
    parts = [frame.parts[number] for own in diaphragms for number in own]
    rows, three = np.arange(len(parts))[:, None], np.arange(3)
    storeys = np.array([part.storey for part in parts])[:, None]
    x_m, y_m = np.array([part.stiffness.shear_centre_m for part in parts]).T
    chords = np.zeros((len(parts), 3, 1, 3))  # by the floor's unknown, for both ends
    chords[:, three, 0, three] = 1.0
    chords[:, 2, 0, 0], chords[:, 2, 0, 1] = -y_m, x_m
    chords /= frame.storey_heights_m[storeys][..., None, None]

    turns = np.zeros((len(parts), 2, 3, size + 3 * count))
    raised = storeys[:, 0] > 0
    turns[rows, :, :, 3 * storeys + three] = -chords
    turns[rows[raised], :, :, 3 * storeys[raised] - 3 + three] = chords[raised]
    turns[rows, 1, three, size + 3 * (rows % count) + three] = 1.0
    place = {number: size + 3 * n for own in diaphragms for n, number in enumerate(own)}
    for row, part in enumerate(parts):
        for lower, slopes in part.below:
            turns[row, 0, :, place[lower] : place[lower] + 3] = slopes
        if part.footing is not None:
            tilt = 3 * len(frame.floors) + 2 * part.footing
            turns[row, 0, (0, 1), (tilt, tilt + 1)] = 1.0
    return turns
