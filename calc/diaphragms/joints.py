"""Shear in the joints between precast elements: clauses 8.4 and 8.5."""

from dataclasses import dataclass

import numpy as np

from ...common.types import Array, Point, as_point
from ..expression import larger, sqrt
from ..provenance import SERIES_1_034, SNIP_MASONRY
from ..working import Sheet, formula
from .continuity import project
from .section import Section, conductances, potentials

_JOINT_CONDUCTANCE = 100.0
_COLUMN = -1  # stands for a column among the element numbers at a node


@formula(SERIES_1_034.restored("(8.7)-(8.9)"), "ΔT_kN")
def joint_shear(
    *,
    gamma_T: float,
    A_cut_kN: float,
    k_u_1m: float,
    e_x_m: float,
    k_v_1m: float,
    e_y_m: float,
    ΔN_kN: float,
    A_0_kN: float,
    ΔN_cut_kN: float,
) -> float:
    """Equilibrium of the cut-off side over one storey; the print seems to divide by the whole N."""
    strain = k_u_1m * e_x_m + k_v_1m * e_y_m + ΔN_kN / A_0_kN
    return gamma_T * (A_cut_kN * strain - ΔN_cut_kN)


@formula(SERIES_1_034.extension("8.4"), "T_kN")
def joint_shear_with_twist(*, ΔT_kN: float, T_w_kN: float, T_t_kN: float) -> float:
    """The series bends only; twist adds the flows of warping and of a closed cell."""
    return abs(ΔT_kN + T_w_kN) + abs(T_t_kN)


@formula(SERIES_1_034.unconfirmed("(8.10)"), "gamma_T")
def joint_relief(*, beta: float) -> float:
    """The scan shows 0.45 twice, and often reads 1 as 4."""
    return (beta - 0.45) / (beta - 0.15)


@formula(SERIES_1_034.extension("8.5"), "Q_kN")
def resultant_shear(*, Q_x_kN: float, Q_y_kN: float) -> float:
    return sqrt(Q_x_kN**2 + Q_y_kN**2)


@formula(SNIP_MASONRY.unconfirmed("4.20"), "Q_u_kN")
def joint_friction(*, n: float, mu: float, N_kN: float, Q_c_kN: float) -> float:
    """Stands in for (8.11), which is lost."""
    return 0.8 * n * mu * larger(N_kN, 0) + Q_c_kN


@dataclass(frozen=True, eq=False)
class VerticalJoints:
    """The joints of one section, and what each one cuts off.

    `cut` has a row per joint and a column per end of each segment, then per column: 1 where
    that lies on the cut-off side. In a closed cell, which one cut does not part, it holds the
    share that flows through the joint.
    """

    section: Section
    places_m: list[Point]
    cut: Array
    cell_flow_m2: Array

    def cut_off(self, nodal: Array) -> Array:
        """∫E·value dA over each cut-off side, for nodal values in columns."""
        return self.cut @ self.section.area.shares(nodal)

    def cut_off_load(self, points_m: Array, loads_kN: Array) -> Array:
        """The part of point loads that is applied on each cut-off side."""
        area, count = self.section.area, len(self.section.area.ends)
        segment, fraction, _ = project(self.section, points_m)
        shares = self.cut[:, segment] * (1 - fraction) + self.cut[:, count + segment] * fraction
        for number, node in enumerate(area.column_nodes):
            on_column = np.linalg.norm(points_m - self.section.nodes_m[node], axis=1) < 1e-3
            shares[:, on_column] = self.cut[:, [2 * count + number]]
        return shares @ loads_kN


def vertical_joints(section: Section) -> VerticalJoints:
    """Give each element its own copy of the nodes; a joint ties two copies of one node."""
    area, segments = section.area, section.shape.segments
    copies: dict[tuple[int, int], int] = {}
    columns = [
        copies.setdefault((node, _COLUMN), len(copies)) for node in area.column_nodes.tolist()
    ]
    ends = [
        [copies.setdefault((node, segment.element), len(copies)) for node in pair]
        for segment, pair in zip(segments, area.ends.tolist(), strict=True)
    ]
    # The others join the column, or else the element that runs through the node.
    uses = np.bincount(np.ravel(ends), minlength=len(copies))
    at_node: dict[int, list[int]] = {}
    for (node, _), copy in copies.items():
        at_node.setdefault(node, []).append(copy)
    ties, places = [], []
    for node, here in at_node.items():
        hub = here[0] if here[0] in columns else max(here, key=uses.__getitem__)
        ties += [[copy, hub] for copy in here if copy != hub]
        places += [as_point(section.nodes_m[node])] * (len(here) - 1)
    if not ties:
        return VerticalJoints(section, [], np.zeros((0, 2 * len(ends) + len(columns))), np.zeros(0))

    tie_ends = np.array(ties)
    weights = np.append(conductances(segments), np.full(len(ties), _JOINT_CONDUCTANCE))
    dipoles = np.zeros((len(copies), len(ties)))
    dipoles[tie_ends.T, np.arange(len(ties))] = np.array([[1.0], [-1.0]]) * _JOINT_CONDUCTANCE
    # By reciprocity, this is the flow through each tie from a unit source at each copy.
    through = potentials(np.vstack([ends, tie_ends]), weights, dipoles).T
    first, second = np.array(ends).T
    cell_flow = (through[:, second] - through[:, first]) @ section.cell_flow_m2
    return VerticalJoints(section, places, through[:, [*first, *second, *columns]], cell_flow)


def relief_factor(sheet: Sheet, *, height_m: float, section: Section) -> float:
    """gamma_T for the smaller size, where it relieves the least."""
    return sheet.run(joint_relief, beta=height_m / section.shape.size_m.min())
