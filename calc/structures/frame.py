"""A space frame of exact beam-columns, to second order and to buckling (appendix 13).

A member has eight ways to deform: stretch, twist, and in each of its two planes single curvature,
double curvature and a turn of its chord. They are fixed by geometry and only their stiffnesses
depend on the axial force, so an iteration is one product of small matrices and one banded solve.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...common.errors import OutOfScope
from ...common.types import Array, Indices
from .beam_column import bending_modes, mode_stiffnesses

FIXED = math.inf
_LEAST_PIVOT = 1e-10  # of its diagonal entry; below this the structure is a mechanism
_SETTLED = 1e-6
_MOST_ITERATIONS = 60


class Unstable(OutOfScope):
    """A mechanism, or a load past buckling: there is no state of balance to report."""


class Members(NamedTuple):
    """A member's x runs from its first node to its second, and its y leans towards `lateral`."""

    ends: Indices
    EA_kN: Array
    EI_kNm2: Array  # two columns: for deflection along its y, and along its z
    GJ_kNm2: Array
    lateral: Array
    pinned: NDArray[np.bool_]  # at both ends: such a member carries only its axial force


class Beam(NamedTuple):
    """One row of `Members`."""

    ends: tuple[int, int]
    EA_kN: float
    EI_kNm2: tuple[float, float]
    GJ_kNm2: float
    lateral: tuple[float, float, float]
    pinned: bool = False


def members_of(beams: Iterable[Beam]) -> Members:
    return Members(*map(np.array, zip(*beams, strict=True)))


@dataclass(frozen=True, eq=False)
class Frame:
    nodes_m: Array
    members: Members
    springs: Array  # to the ground, for each node's six freedoms; FIXED holds one fast
    ties: tuple[tuple[int, int, tuple[int, ...]], ...] = ()  # two nodes and the freedoms they share


class Solution(NamedTuple):
    displacements: Array  # by node: three shifts and three rotations
    T_kN: Array  # by member; tension is positive
    end_forces: Array  # by member and end: what the node puts on it, in the frame's axes
    iterations: int


class Analysis:
    """One frame, numbered and ready for any number of load cases."""

    def __init__(self, frame: Frame) -> None:
        self.frame, members = frame, frame.members
        span = np.diff(frame.nodes_m[members.ends], axis=1)[:, 0]
        self.length_m = np.linalg.norm(span, axis=1)
        self.axes = _axes(span / self.length_m[:, None], members.lateral)
        self._modes = _modes(self.axes, self.length_m)
        self._numbers = _numbering(frame)
        self._size = size = int(self._numbers.max()) + 1
        rows = self._numbers[members.ends].reshape(-1, 12, 1)
        columns = rows.transpose(0, 2, 1)
        self._stored = np.flatnonzero((columns >= 0) & (rows >= columns))
        below = np.broadcast_to(rows - columns, (len(rows), 12, 12)).ravel()[self._stored]
        self._width = int(below.max(initial=0)) + 1
        starts = np.broadcast_to(columns * self._width, (len(rows), 12, 12)).ravel()[self._stored]
        self._places = starts + below
        self._springs = self._gathered(np.where(np.isinf(frame.springs), 0.0, frame.springs), size)
        ends_held = np.where(members.pinned, 1.0, 4.0)
        self.own_critical_kN = (
            ends_held * math.pi**2 * members.EI_kNm2.min(axis=1) / self.length_m**2
        )
        self._unloaded = self._stiffnesses(np.zeros(len(span)))
        self._first_factor = self._factor(self._unloaded[0], _LEAST_PIVOT)

    def first_order(self, loads: Array, line_loads: Array | None = None) -> Solution:
        """Six loads for each node, and a uniform load on each member, in the frame's axes."""
        if self._first_factor is None:
            raise Unstable("structure.mechanism")
        return self._solved(self._first_factor, self._unloaded, loads, line_loads, 1)

    def second_order(self, loads: Array, line_loads: Array | None = None) -> Solution:
        found = self.first_order(loads, line_loads)
        for iteration in range(2, _MOST_ITERATIONS):
            T_kN = found.T_kN
            if (-T_kN >= self.own_critical_kN).any():
                break
            stiffnesses = self._stiffnesses(T_kN)
            if (factor := self._factor(stiffnesses[0])) is None:
                break
            found = self._solved(factor, stiffnesses, loads, line_loads, iteration)
            if np.abs(found.T_kN - T_kN).max() <= _SETTLED * np.abs(T_kN).max() + 1e-9:
                return found
        raise Unstable("structure.buckled")

    def critical_factor(self, T_kN: Array, tolerance: float = 1e-4) -> float:
        """By how much these axial forces may be multiplied before the frame buckles."""

        def stands(factor: float) -> bool:
            return self._factor(self._stiffnesses(factor * T_kN)[0]) is not None

        nearest = float((-T_kN / self.own_critical_kN).max())
        if nearest <= 1e-12:
            return math.inf
        low, high = 0.0, (1 - 1e-9) / nearest
        if stands(high):
            return high
        while high - low > tolerance * high and high > 1e-9:
            middle = (low + high) / 2
            low, high = (middle, high) if stands(middle) else (low, middle)
        return (low + high) / 2

    def moments_kNm(self, solution: Solution) -> Array:
        """By member and end: the torque, and the moments about its own y and z."""
        return solution.end_forces[..., 3:] @ self.axes.transpose(0, 2, 1)

    def _stiffnesses(self, T_kN: Array) -> tuple[Array, Array]:
        """Of the eight modes; and each plane's fixed-end moment under a unit load."""
        members, length_m = self.frame.members, self.length_m[:, None]
        rigid = ~members.pinned[:, None]
        planes, fixed_end = mode_stiffnesses(length_m, members.EI_kNm2, T_kN[:, None])
        planes[..., :2] *= rigid[..., None]
        axial = np.hstack([members.EA_kN[:, None], members.GJ_kNm2[:, None] * rigid]) / length_m
        return np.hstack([axial, planes.reshape(-1, 6)]), fixed_end * rigid

    def _factor(self, stiffnesses: Array, least_pivot: float = 0.0) -> Array | None:
        """Cholesky's factor; None unless the matrix is positive definite."""
        from scipy.linalg import lapack

        members = (self._modes.transpose(0, 2, 1) * stiffnesses[:, None]) @ self._modes
        band = np.bincount(self._places, members.ravel()[self._stored], self._size * self._width)
        band = band.reshape(self._size, self._width).T
        band[0] += self._springs
        factor, failed = lapack.dpbtrf(band, lower=1)
        return None if failed or not (factor[0] ** 2 > least_pivot * band[0]).all() else factor

    def _solved(
        self,
        factor: Array,
        stiffnesses: tuple[Array, Array],
        loads: Array,
        line_loads: Array | None,
        iteration: int,
    ) -> Solution:
        from scipy.linalg import lapack

        (modal, fixed_end), ends = stiffnesses, self.frame.members.ends
        carried, total = np.zeros((len(ends), 2, 6)), loads.astype(float)
        if line_loads is not None:
            _, along_y, along_z = np.einsum("mij,mj->im", self.axes, line_loads)
            moment = (along_y * fixed_end[:, 0])[:, None] * self.axes[:, 2]
            moment -= (along_z * fixed_end[:, 1])[:, None] * self.axes[:, 1]
            carried[..., :3] = (line_loads * self.length_m[:, None] / 2)[:, None]
            carried[:, 0, 3:], carried[:, 1, 3:] = moment, -moment
            np.add.at(total, ends, carried)
        if total[(self._numbers < 0) & ~np.isinf(self.frame.springs)].any():
            raise Unstable("structure.mechanism")  # a couple on a node that only pins meet at
        free, _ = lapack.dpbtrs(factor, self._gathered(total, self._size), lower=1)
        displacements = np.append(free, 0.0)[self._numbers]
        forces = modal * np.einsum("mij,mj->mi", self._modes, displacements[ends].reshape(-1, 12))
        end_forces = np.einsum("mij,mi->mj", self._modes, forces).reshape(-1, 2, 6) - carried
        return Solution(displacements, forces[:, 0], end_forces, iteration)

    def _gathered(self, by_node: Array, size: int) -> Array:
        free = self._numbers >= 0
        return np.bincount(self._numbers[free], by_node[free], size).astype(float)


def _axes(x: Array, lateral: Array) -> Array:
    z = np.cross(x, lateral)
    z /= np.linalg.norm(z, axis=1, keepdims=True)
    return np.stack([x, np.cross(z, x), z], axis=1)


def _modes(axes: Array, length_m: Array) -> Array:
    """Each member's eight deformations from the twelve freedoms of its ends."""
    x, y, z = axes.transpose(1, 0, 2)
    modes = np.zeros((len(axes), 8, 4, 3))  # the shift and the rotation of each end
    modes[:, 0, 0], modes[:, 0, 2], modes[:, 1, 1], modes[:, 1, 3] = -x, x, -x, x
    bending = bending_modes(length_m)[..., None]
    # The slope of a deflection along y is a rotation about z; that along z is one about -y.
    modes[:, 2:5] = bending * np.stack([y, z, y, z], axis=1)[:, None]
    modes[:, 5:8] = bending * np.stack([z, -y, z, -y], axis=1)[:, None]
    return modes.reshape(-1, 8, 12)


def _numbering(frame: Frame) -> Indices:
    """Each freedom's equation, in an order that keeps the band narrow; -1 where it has none."""
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import reverse_cuthill_mckee

    count, members = len(frame.nodes_m), frame.members
    links = np.array([*members.ends.tolist(), *(tie[:2] for tie in frame.ties)], np.int32)
    graph = csr_array((np.ones(len(links)), (links[:, 0], links[:, 1])), shape=(count, count))
    rank = np.argsort(reverse_cuthill_mckee(graph))
    keys = rank[:, None] * 6 + np.arange(6)
    turning = np.count_nonzero(frame.springs[:, 3:], axis=1) > 0
    turning[members.ends[~members.pinned]] = True
    keys[~turning, 3:] = -1
    keys[np.isinf(frame.springs)] = -1
    for first, second, shared in frame.ties:
        keys[second, list(shared)] = keys[first, list(shared)]
    return np.where(keys < 0, -1, np.searchsorted(np.unique(keys[keys >= 0]), keys))
