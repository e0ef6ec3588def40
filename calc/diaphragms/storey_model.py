"""The storey model: three unknowns per floor, and every diaphragm a beam with its own sections.

It equals a three-dimensional beam model with rigid floors and pinned columns. Each diaphragm's
slopes are condensed out once, so a solution costs one small matrix.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...common.types import Array, Indices
from ..units import GRAVITY_M_S2
from .cantilevers import Cantilevers, cantilevers_of
from .frame import VERTICAL, WIND_X, WIND_Y, Forces, Frame, Loading


@dataclass(frozen=True, eq=False)
class Solution:
    displacements: Array  # by load case and floor: (u, v, theta) at the origin
    forces: Forces


@dataclass(frozen=True, eq=False)
class StoreyModel:
    """The block's unknowns are (u, v, theta) of each floor, then two tilts of each footing."""

    frame: Frame
    stiffness: Array
    cantilevers: list[Cantilevers]

    def critical_weight_kN(self, weights_kN: Array) -> float:
        """The whole weight, spread like `weights_kN`, at which the block buckles."""
        root = np.zeros((len(self.stiffness), 3 * len(self.frame.floors)))
        root[: root.shape[1]] = np.linalg.cholesky(self._geometric(weights_kN))
        # By size: rounding may give a block that is all but a mechanism either sign.
        largest = np.abs(np.linalg.eigvalsh(root.T @ np.linalg.solve(self.stiffness, root))).max()
        return float(weights_kN.sum() / largest)

    def modes(self, weights_kN: Array) -> tuple[Array, Indices]:
        """Natural frequencies, rising, and what each mode mostly is: sway X, sway Y or twist."""
        count = len(self.frame.floors)
        masses = self.frame.spreads * weights_kN[:, None, None] / GRAVITY_M_S2
        root = self._flexibility_root.reshape(count, 3, -1)
        inertia = (masses @ root).reshape(3 * count, -1)
        values, vectors = np.linalg.eigh(self._flexibility_root.T @ inertia)
        # With modes of unit energy, the squared momentum of a floor over its mass is its sway.
        momenta = (inertia @ vectors).reshape(count, 3, -1)[:, :2]
        sway = np.sum(momenta**2 / masses[:, :1, :1], axis=0)
        kinds = np.argmax([*sway, values - sway.sum(axis=0)], axis=0)
        periods_s = 2 * np.pi * np.sqrt(np.maximum(values, values[-1] * 1e-16))
        return 1 / periods_s[::-1], kinds[::-1]

    def solve(self, loading: Loading) -> Solution:
        """The second-order solution; the block must be stable under the long-term weight."""
        size, floors = len(self.stiffness), 3 * len(self.frame.floors)
        loads = np.zeros((3, size))
        for case in (WIND_X, WIND_Y):
            shares = lever_rule(self.frame.levels_m, loading.wind_heights_m[case])
            loads[case, :floors] = (shares @ loading.wind_forces[case]).ravel()
        moments = np.zeros((3, len(self.frame.parts), 3))
        moments[VERTICAL, :, :2] = loading.eccentric_kNm
        for walls in self.cantilevers:
            loads += walls.equivalent_loads(moments)
        if loading.footing_kNm:
            loads[VERTICAL, floors:] += np.ravel(loading.footing_kNm)

        geometric = np.zeros((size, size))
        geometric[:floors, :floors] = self._geometric(loading.weights_kN)
        unknowns = np.empty((3, size))
        unknowns[:VERTICAL] = np.linalg.solve(self.stiffness - geometric, loads[:VERTICAL].T).T
        long_term = self.stiffness - loading.creep * geometric
        unknowns[VERTICAL] = np.linalg.solve(long_term, loads[VERTICAL])
        displacements = unknowns[:, :floors].reshape(3, -1, 3)
        return Solution(displacements, self._forces(unknowns, moments, displacements))

    def _forces(self, unknowns: Array, moments: Array, displacements: Array) -> Forces:
        ends = np.empty((3, len(self.frame.parts), 2, 3))
        for walls in self.cantilevers:
            ends[:, walls.parts] = walls.moments(unknowns, moments)
        twist_1m = np.diff(displacements[..., 2], prepend=0.0) / self.frame.storey_heights_m
        torques_kNm = twist_1m[:, self.frame.part_storeys] * self.frame.torsions_kNm2
        return Forces(-ends[:, :, 0], ends[:, :, 1], torques_kNm)

    @cached_property
    def _flexibility_root(self) -> Array:
        floors = 3 * len(self.frame.floors)
        flexibility = np.linalg.inv(self.stiffness)[:floors, :floors]
        values, vectors = np.linalg.eigh((flexibility + flexibility.T) / 2)
        return np.asarray(vectors * np.sqrt(np.abs(values)))

    def _geometric(self, weights_kN: Array) -> Array:
        """Each storey leans under the weight above it."""
        weighted = weights_kN[:, None, None] * self.frame.spreads
        above = np.cumsum(weighted[::-1], axis=0)[::-1]
        return _storey_springs(above / self.frame.storey_heights_m[:, None, None])


def storey_model(frame: Frame) -> StoreyModel:
    floors = 3 * len(frame.floors)
    size = floors + 2 * len(frame.footings_kNm)
    stiffness = np.zeros((size, size))
    torsion = np.zeros((len(frame.floors), 3, 3))
    torsion[:, 2, 2] = np.bincount(frame.part_storeys, frame.torsions_kNm2, len(frame.floors))
    stiffness[:floors, :floors] = _storey_springs(torsion / frame.storey_heights_m[:, None, None])
    for number, footing in enumerate(frame.footings_kNm):
        tilts = slice(floors + 2 * number, floors + 2 * number + 2)
        stiffness[tilts, tilts] = footing

    cantilevers = cantilevers_of(frame, size)
    return StoreyModel(frame, sum((c.stiffness for c in cantilevers), stiffness), cantilevers)


def _storey_springs(springs: Array) -> Array:
    """The matrix of one 3 x 3 spring per storey, each acting between its two floors."""
    count = len(springs)
    matrix = np.zeros((count, 3, count, 3))
    upper = np.arange(count)
    matrix[upper, :, upper] = springs
    matrix[upper[:-1], :, upper[:-1]] += springs[1:]
    matrix[upper[:-1], :, upper[1:]] = matrix[upper[1:], :, upper[:-1]] = -springs[1:]
    return matrix.reshape(3 * count, 3 * count)


def lever_rule(levels_m: Array, heights_m: Array) -> Array:
    """Each floor's share of a force at each height; a parapet's force keeps its moment."""
    storey = np.clip(np.searchsorted(levels_m, heights_m) - 1, 0, len(levels_m) - 2)
    upper = (heights_m - levels_m[storey]) / np.diff(levels_m)[storey]
    shares = np.zeros((len(levels_m), len(heights_m)))
    points = np.arange(len(heights_m))
    shares[storey, points], shares[storey + 1, points] = 1 - upper, upper
    return shares[1:]
