"""The storey model: three unknowns per floor, and every diaphragm a beam with its own sections.

It equals a three-dimensional beam model with rigid floors and pinned columns. Each diaphragm's
slopes are condensed out once, so a solution costs one small matrix.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...common.types import Array, Indices
from ..plane import carry_to
from ..units import GRAVITY_M_S2
from .frame import VERTICAL, WIND_X, WIND_Y, Forces, Frame, Loading, Part
from .section import with_warping


@dataclass(frozen=True, eq=False)
class _Beam:
    """End forces (shears and moments at the bottom, then the top) from the unknowns it touches."""

    unknowns: Indices
    end_forces: Array


@dataclass(frozen=True, eq=False)
class _Cantilever:
    """One diaphragm. Its unknowns are the block's, followed by three slopes per part."""

    parts: list[int]
    beams: list[_Beam]
    slope_flexibility: Array
    slopes_per_unknown: Array


@dataclass(frozen=True, eq=False)
class Solution:
    displacements: Array  # by load case and floor: (u, v, theta) at the origin
    forces: Forces


@dataclass(frozen=True, eq=False)
class StoreyModel:
    """The block's unknowns are (u, v, theta) of each floor, then two tilts of each footing."""

    frame: Frame
    stiffness: Array
    cantilevers: list[_Cantilever]

    def critical_weight_kN(self, weights_kN: Array) -> float:
        """The whole weight, spread like `weights_kN`, at which the block buckles."""
        root = self._flexibility_root
        largest = np.linalg.eigvalsh(root.T @ self._geometric(weights_kN) @ root)[-1]
        return float(weights_kN.sum() / largest)

    def modes(self, weights_kN: Array) -> tuple[Array, Indices]:
        """Natural frequencies, rising, and what each mode mostly is: sway X, sway Y or twist."""
        count = len(self.frame.floors)
        masses = np.array([floor.spread for floor in self.frame.floors])
        masses *= weights_kN[:, None, None] / GRAVITY_M_S2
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
        for wall in self.cantilevers:
            loads += moments[:, wall.parts].reshape(3, -1) @ wall.slopes_per_unknown
        if loading.footing_kNm:
            loads[VERTICAL, floors:] += np.ravel(loading.footing_kNm)

        geometric = np.pad(self._geometric(loading.weights_kN), (0, size - floors))
        unknowns = np.empty((3, size))
        unknowns[:VERTICAL] = np.linalg.solve(self.stiffness - geometric, loads[:VERTICAL].T).T
        long_term = self.stiffness - loading.creep * geometric
        unknowns[VERTICAL] = np.linalg.solve(long_term, loads[VERTICAL])
        displacements = unknowns[:, :floors].reshape(3, -1, 3)
        return Solution(displacements, self._forces(unknowns, moments, displacements))

    def _forces(self, unknowns: Array, moments: Array, displacements: Array) -> Forces:
        ends = np.empty((3, len(self.frame.parts), 12))
        for wall in self.cantilevers:
            slopes = moments[:, wall.parts].reshape(3, -1) @ wall.slope_flexibility
            every = np.hstack([unknowns, slopes + unknowns @ wall.slopes_per_unknown.T])
            for number, beam in zip(wall.parts, wall.beams, strict=True):
                ends[:, number] = every[:, beam.unknowns] @ beam.end_forces.T
        twist_1m = np.diff(displacements[..., 2], prepend=0.0) / self.frame.storey_heights_m
        storeys = [part.storey for part in self.frame.parts]
        torsion_kNm2 = np.array([part.stiffness.torsion_kNm2 for part in self.frame.parts])
        return Forces(-ends[..., 3:6], ends[..., 9:], twist_1m[:, storeys] * torsion_kNm2)

    @cached_property
    def _flexibility_root(self) -> Array:
        floors = 3 * len(self.frame.floors)
        flexibility = np.linalg.inv(self.stiffness)[:floors, :floors]
        values, vectors = np.linalg.eigh((flexibility + flexibility.T) / 2)
        return np.asarray(vectors * np.sqrt(np.maximum(values, 0)))

    def _geometric(self, weights_kN: Array) -> Array:
        """Each storey leans under the weight above it."""
        weighted = weights_kN[:, None, None] * np.array([f.spread for f in self.frame.floors])
        above = np.cumsum(weighted[::-1], axis=0)[::-1]
        return _storey_springs(above / self.frame.storey_heights_m[:, None, None])


def storey_model(frame: Frame) -> StoreyModel:
    floors = 3 * len(frame.floors)
    size = floors + 2 * len(frame.footings_kNm)
    stiffness = np.zeros((size, size))
    torsion = np.zeros((len(frame.floors), 3, 3))
    for part in frame.parts:
        torsion[part.storey, 2, 2] += part.stiffness.torsion_kNm2
    stiffness[:floors, :floors] = _storey_springs(torsion / frame.storey_heights_m[:, None, None])
    for number, footing in enumerate(frame.footings_kNm):
        tilts = slice(floors + 2 * number, floors + 2 * number + 2)
        stiffness[tilts, tilts] = footing

    cantilevers = []
    for parts in frame.diaphragms.values():
        first_slope = {number: size + 3 * place for place, number in enumerate(parts)}
        whole = np.zeros((size + 3 * len(parts),) * 2)
        beams = []
        for number in parts:
            unknowns, ends = _connections(frame, number, first_slope)
            part = frame.parts[number]
            end_forces = _beam_stiffness(part, frame.storey_heights_m[part.storey]) @ ends
            whole[np.ix_(unknowns, unknowns)] += ends.T @ end_forces
            beams.append(_Beam(unknowns, end_forces))
        flexibility = np.asarray(np.linalg.inv(whole[size:, size:]))
        slopes_per_unknown = -flexibility @ whole[size:, :size]
        stiffness += whole[:size, :size] + whole[:size, size:] @ slopes_per_unknown
        cantilevers.append(_Cantilever(parts, beams, flexibility, slopes_per_unknown))
    return StoreyModel(frame, stiffness, cantilevers)


def _connections(frame: Frame, number: int, first_slope: dict[int, int]) -> tuple[Indices, Array]:
    """The unknowns that a part touches, and its twelve end movements in terms of them."""
    part = frame.parts[number]
    carry = carry_to(part.stiffness.shear_centre_m)
    # (first end movement, first unknown, matrix)
    blocks = [(6, 3 * part.storey, carry), (9, first_slope[number], np.eye(3))]
    blocks += [(3, first_slope[lower], matrix) for lower, matrix in part.below]
    if part.storey > 0:
        blocks.append((0, 3 * part.storey - 3, carry))
    if part.footing is not None:
        blocks.append((3, 3 * len(frame.floors) + 2 * part.footing, np.eye(3, 2)))
    unknowns = np.concatenate([first + np.arange(m.shape[1]) for _, first, m in blocks])
    ends, column = np.zeros((12, len(unknowns))), 0
    for row, _, matrix in blocks:
        ends[row : row + 3, column : column + matrix.shape[1]] = matrix
        column += matrix.shape[1]
    return unknowns, ends


def _beam_stiffness(part: Part, h: float) -> Array:
    section = with_warping(part.stiffness.bending_kNm2, part.stiffness.warping_kNm4)
    euler = np.array(
        [
            [12, 6 * h, -12, 6 * h],
            [6 * h, 4 * h**2, -6 * h, 2 * h**2],
            [-12, -6 * h, 12, -6 * h],
            [6 * h, 2 * h**2, -6 * h, 4 * h**2],
        ]
    )
    return np.asarray((euler[:, None, :, None] * section[:, None] / h**3).reshape(12, 12))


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
