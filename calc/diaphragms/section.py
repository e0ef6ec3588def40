"""A section with rigid joints: centroid, bending, shear centre and warping, for any shape.

Formulas (3.14)-(3.19) give the bending. The series locates the shear centre of four shapes
only; the thin-walled solution here covers those, closed cells and everything else.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...common.graph import components
from ...common.types import Array, Indices
from ..plane import bending_tensor, turned
from .elements import ElementStiffness
from .shape import Segment, Shape

# A lintel ties its piers together but is too soft to close a cell.
_LINTEL_CONDUCTANCE = 1e-6
_SHORTEST_PATH_M = 1e-3
_LEAST_WARPING_M2 = 1e-10


@dataclass(frozen=True, eq=False)
class Area:
    """Integration over centre lines and column centres, weighted by the modulus."""

    ends: Indices  # the two nodes of each segment
    segment_kN: Array
    column_nodes: Indices
    column_kN: Array

    def shares(self, values: Array) -> Array:
        """∫E·value dA in rows: segments' starts, segments' ends, then columns.

        The values are given at the nodes, in columns, and are linear along a segment.
        """
        first, second = values[self.ends.T]
        weights = self.segment_kN[:, None] / 6
        columns = self.column_kN[:, None] * values[self.column_nodes]
        return np.vstack([weights * (2 * first + second), weights * (first + 2 * second), columns])

    def lumped(self, values: Array) -> Array:
        """The same shares, gathered at the nodes."""
        gathered = np.zeros_like(values)
        np.add.at(gathered, np.append(self.ends.T, self.column_nodes), self.shares(values))
        return gathered

    def products(self, values: Array) -> Array:
        return values.T @ self.lumped(values)


@dataclass(frozen=True, eq=False)
class Section:
    """Stiffnesses before any reduction, in plan axes."""

    shape: Shape
    modulus_kPa: float  # of the walls
    nodes_m: Array
    area: Area
    axial_kN: float
    centroid_m: Array
    bending_kNm2: Array
    shear_centre_m: Array
    sectorial_m2: Array  # the principal sectorial coordinate of each node
    warping_kNm4: float
    series_warping_kNm4: float  # (3.29), for comparison
    cell_torsion_m4: float  # Bredt's part of the St Venant constant
    torsion_m4: float
    cell_flow_m2: Array  # each segment's shear flow per unit of G times the rate of twist

    @property
    def fields(self) -> Array:
        """Axial strain at each node per unit curvature along X, along Y and of twist."""
        return np.column_stack([self.nodes_m - self.centroid_m, self.sectorial_m2])

    def curvatures(self, moments: Array) -> Array:
        """For rows of (My, Mx, own bimoment): what multiplies each of the `fields`."""
        return np.asarray(
            moments @ np.linalg.inv(with_warping(self.bending_kNm2, self.warping_kNm4))
        )

    def piers(self) -> list[list[int]]:
        """The nodes of each part that stands between openings."""
        solid = [segment.kind != "lintel" for segment in self.shape.segments]
        return components(len(self.nodes_m), self.area.ends[solid].tolist())


def assemble(shape: Shape, modulus_kPa: float, columns: Sequence[ElementStiffness]) -> Section:
    """Join walls of one modulus and the shape's columns, whose stiffnesses come in its order."""
    index: dict[tuple[float, float], int] = {}
    ends = np.array(
        [[index.setdefault(p, len(index)) for p in (s.start, s.end)] for s in shape.segments]
    )
    nodes = np.array(list(index), float)
    areas_m2 = [s.length_m * s.thickness_m * (s.kind == "wall") for s in shape.segments]
    area = Area(
        ends,
        modulus_kPa * np.array(areas_m2),
        np.array([index[column.centre] for column in shape.columns], np.intp),
        np.array([column.axial_kN for column in columns], float),
    )
    node_kN = area.lumped(np.ones((len(nodes), 1)))[:, 0]
    centroid = node_kN @ nodes / node_kN.sum()
    xy = nodes - centroid

    omega, mismatch, weights = _sectorial_coordinate(shape, xy, ends)
    omega -= node_kN @ omega / node_kN.sum()
    products = area.products(np.column_stack([xy, omega]))
    slopes = np.linalg.pinv(products[:2, :2], rcond=1e-10, hermitian=True) @ products[:2, 2]
    omega -= xy @ slopes
    shear_centre = centroid + np.array([slopes[1], -slopes[0]])

    own = [modulus_kPa * _own_inertia_m4(wall) for wall in shape.walls]
    across = [modulus_kPa * _own_inertia_m4(wall, along=False) for wall in shape.walls]
    column_tensors = [column.bending_kNm2 for column in columns]
    centres = [np.mean([wall.start, wall.end], axis=0) for wall in shape.walls]
    centres += [np.array(column.centre) for column in shape.columns]
    cell_torsion_m4 = float(weights @ mismatch**2)
    return Section(
        shape=shape,
        modulus_kPa=modulus_kPa,
        nodes_m=nodes,
        area=area,
        axial_kN=float(node_kN.sum()),
        centroid_m=centroid,
        bending_kNm2=products[:2, :2] + np.sum(across + column_tensors, axis=0),
        shear_centre_m=shear_centre,
        sectorial_m2=omega,
        warping_kNm4=float(area.products(omega[:, None])[0, 0]),
        series_warping_kNm4=warping_of(own + column_tensors, np.array(centres) - shear_centre),
        cell_torsion_m4=cell_torsion_m4,
        torsion_m4=cell_torsion_m4 + sum(w.length_m * w.thickness_m**3 / 3 for w in shape.walls),
        cell_flow_m2=weights * mismatch,
    )


def with_warping(bending_kNm2: Array, warping_kNm4: float | Array) -> Array:
    """The 3 x 3 stiffness about the shear centre, regular even if the section does not warp.

    It takes one section or a stack of them.
    """
    stiffness = np.zeros((*bending_kNm2.shape[:-2], 3, 3))
    stiffness[..., :2, :2] = bending_kNm2
    least_kNm4 = _LEAST_WARPING_M2 * (bending_kNm2[..., 0, 0] + bending_kNm2[..., 1, 1])
    stiffness[..., 2, 2] = np.maximum(warping_kNm4, least_kNm4)
    return stiffness


def warping_of(tensors: Sequence[Array], offsets_m: Array) -> float:
    """Σ(Bx·cx² + By·cy² - 2·Bxy·cx·cy), the sum in (3.29), (4.10) and (5.7)."""
    arms = offsets_m[:, ::-1] * (-1, 1)
    return float(np.einsum("ki,kij,kj->", arms, np.array(tensors), arms))


def conductances(segments: Sequence[Segment]) -> Array:
    """How readily each segment carries shear flow: its thickness over its length."""
    return np.array(
        [
            s.thickness_m
            / max(s.length_m, _SHORTEST_PATH_M)
            * (_LINTEL_CONDUCTANCE if s.kind == "lintel" else 1.0)
            for s in segments
        ]
    )


def potentials(ends: Indices, weights: Array, sources: Array) -> Array:
    """Solve a connected network for the nodal potentials that carry `sources` to node 0."""
    laplacian = np.zeros((len(sources), len(sources)))
    for here, there in (ends.T, ends.T[::-1]):
        np.add.at(laplacian, (here, here), weights)
        np.add.at(laplacian, (here, there), -weights)
    solution = np.zeros_like(sources)
    solution[1:] = np.linalg.solve(laplacian[1:, 1:], sources[1:])
    return solution


def _sectorial_coordinate(shape: Shape, xy: Array, ends: Indices) -> tuple[Array, Array, Array]:
    """Nodal values whose steps best match twice the swept area; cells leave a mismatch."""
    start, end = xy[ends[:, 0]], xy[ends[:, 1]]
    swept = start[:, 0] * end[:, 1] - end[:, 0] * start[:, 1]
    weights = conductances(shape.segments)
    sources = np.zeros(len(xy))
    np.add.at(sources, ends[:, 1], weights * swept)
    np.add.at(sources, ends[:, 0], -weights * swept)
    omega = potentials(ends, weights, sources)
    return omega, swept - (omega[ends[:, 1]] - omega[ends[:, 0]]), weights


def _own_inertia_m4(wall: Segment, *, along: bool = True) -> Array:
    """A wall's second moments; without `along`, only the part due to its thickness."""
    length, thickness = wall.length_m, wall.thickness_m
    own = bending_tensor(about_x=length * thickness**3, about_y=along * thickness * length**3)
    return turned(own / 12, wall.angle_rad)
