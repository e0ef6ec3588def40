"""How one storey of a diaphragm stands on the storey below, when their sections differ.

The upper section follows the warped lower one as closely as a plane and its own warping
allow. For a wall that only shifts or shortens this is a rigid offset. For a flange that
outlives its web it also passes the flange's moment down as a bimoment, as it must.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...common.types import Array, Indices
from .section import Section

_SAMPLE_SPACING_M = 0.5
_GAUSS = np.array([-1.0, 1.0]) / (2 * np.sqrt(3))
_NO_WARPING_M2 = 1e-6


@dataclass(frozen=True, eq=False)
class Seat:
    """The part of an upper section that stands on one lower section."""

    lower: int  # its place in the list of lower sections
    slopes: Array  # upper slopes per lower slopes
    share: float  # of the upper axial force
    centre_m: Array  # where that share acts


def seats(upper: Section, lowers: Sequence[Section]) -> list[Seat]:
    for number, lower in enumerate(lowers):
        if lower.shape == upper.shape:
            return [Seat(number, np.eye(3), 1.0, upper.centroid_m)]
    points, weights, own_omega = _samples(upper)
    distances, omegas = np.transpose([nearest_on(lower, points) for lower in lowers], (1, 0, 2))
    owner = distances.argmin(axis=0)

    # Each lower section may also move up or down, so every field is taken about its own mean.
    groups = []
    for number in np.unique(owner).tolist():
        on = owner == number
        values = np.column_stack([points[on], own_omega[on], omegas[number, on]])
        mean = weights[on] @ values / weights[on].sum()
        centred = values - mean
        groups.append((number, weights[on].sum(), mean[:2], (centred.T * weights[on]) @ centred))
    normal = np.sum([products[:3, :3] for *_, products in groups], axis=0)
    normal[2, 2] += _NO_WARPING_M2**2 * weights.sum()
    return [
        Seat(
            number, np.linalg.solve(normal, products[:3, [0, 1, 3]]), weight / weights.sum(), centre
        )
        for number, weight, centre, products in groups
    ]


def nearest_on(section: Section, points: Array) -> tuple[Array, Array]:
    """Each point's distance to the centre lines, and the sectorial coordinate there."""
    segment, fraction, distance = project(section, points)
    first, second = section.sectorial_m2[section.area.ends[segment]].T
    return distance, first + fraction * (second - first)


def project(section: Section, points: Array) -> tuple[Indices, Array, Array]:
    """For each point: the nearest segment, the fraction along it, and the distance."""
    start, end = section.nodes_m[section.area.ends.T]
    along = end - start
    offsets = points[:, None] - start
    fractions = np.clip(np.sum(offsets * along, axis=2) / np.sum(along**2, axis=1), 0, 1)
    distances = np.linalg.norm(offsets - fractions[..., None] * along, axis=2)
    rows, nearest = np.arange(len(points)), distances.argmin(axis=1)
    return nearest, fractions[rows, nearest], distances[rows, nearest]


def _samples(section: Section) -> tuple[Array, Array, Array]:
    """Gauss points over the walls and columns, their axial stiffness and sectorial coordinate."""
    points, weights, omegas = [], [], []
    area = section.area
    for segment, ends, axial_kN in zip(
        section.shape.segments, area.ends, area.segment_kN, strict=True
    ):
        if segment.kind != "wall":
            continue
        count = int(np.ceil(segment.length_m / _SAMPLE_SPACING_M - 1e-6))
        fractions = ((np.arange(max(count, 1))[:, None] + 0.5 + _GAUSS) / max(count, 1)).ravel()
        start, end = section.nodes_m[ends]
        normal = np.array([start[1] - end[1], end[0] - start[0]]) / segment.length_m
        for side in _GAUSS * segment.thickness_m:
            points.append(start + fractions[:, None] * (end - start) + side * normal)
            weights.append(np.full(len(fractions), axial_kN / (2 * len(fractions))))
            omegas.append(np.interp(fractions, (0, 1), section.sectorial_m2[ends]))
    for node, axial_kN in zip(area.column_nodes, area.column_kN, strict=True):
        points.append(section.nodes_m[[node]])
        weights.append(np.array([axial_kN]))
        omegas.append(section.sectorial_m2[[node]])
    return np.concatenate(points), np.concatenate(weights), np.concatenate(omegas)
