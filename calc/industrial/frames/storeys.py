"""The braced frame in the storey model: rigid floors on cantilevers, solved to second order."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ....common.types import Array, Indices, as_point
from ...diaphragms.frame import VERTICAL, Frame, Loading, Part, Stiffness, loading_of
from ...diaphragms.storey_model import Solution, StoreyModel, storey_model
from ...units import MM_PER_M
from ...wind.model import WindLoad
from .model import BracedFrame, Support, Wind, X, Y

_ACROSS = 1e-7  # of a support's stiffness, across its plane: only to keep the matrices regular


@dataclass(frozen=True, eq=False)
class Models:
    """A lattice is softer under shear than under pure bending, so there is one for each."""

    frame: BracedFrame
    wind: StoreyModel  # with B'
    vertical: StoreyModel  # with B''
    critical_weight_kN: float


@dataclass(frozen=True, eq=False)
class Envelope:
    """By support, or by direction and edge. Forces are under design loads, drifts normative."""

    wind_moments_kNm: Array
    shears_kN: Array
    total_moments_kNm: Array
    drifts_mm: Array
    edge_drifts_mm: Array


def models_of(frame: BracedFrame) -> Models:
    wind = storey_model(_frame(frame, lambda s: s.type.wind_stiffness_kNm2))
    vertical = storey_model(_frame(frame, lambda s: s.type.vertical_stiffness_kNm2))
    return Models(frame, wind, vertical, wind.critical_weight_kN(np.array(frame.weights_kN)))


def envelope_of(models: Models, winds: Sequence[Wind]) -> Envelope:
    """Wind in either sense, with each support's uneven load placed for the worst."""
    frame, weights_kN = models.frame, np.array(models.frame.weights_kN)
    count, ratio = len(frame.supports), frame.normative_ratio
    directions = np.array([support.direction for support in frame.supports])
    lowest = np.arange(count) * len(weights_kN)
    # The supports, then the outermost columns for wind along X and along Y.
    places = [(s.direction, s.at_m) for s in frame.supports]
    places += [(d, at_m) for d in (X, Y) for at_m in frame.columns.extents_m[1 - d]]
    ways, at_m = np.array([d for d, _ in places]), np.array([at for _, at in places])

    def drifts_mm(solution: Solution, cases: Indices) -> Array:
        u, v, theta = solution.displacements[cases, -1].T
        return np.asarray(np.where(ways == X, u - theta * at_m, v + theta * at_m) * MM_PER_M)

    x, y = (
        WindLoad(frame.levels_m, np.full(len(weights_kN), wind.middle_m), wind.on_building_kN)
        for wind in winds
    )
    design = loading_of(weights_kN, 1.0, (x, y), np.zeros((count * len(weights_kN), 2)))
    forces = models.wind.solve(design).forces
    feet_kNm, heads_kNm = (
        ends[directions, lowest, directions] for ends in (forces.bottom, forces.top)
    )
    shears_kN = np.abs(feet_kNm - heads_kNm) / frame.storey_heights_m[0]
    normative = design.scaled(wind=1 / winds[X].load_factor, vertical=ratio)
    wind_mm = np.abs(drifts_mm(models.wind.solve(normative), ways))

    def under(loading: Loading) -> Array:
        solution = models.vertical.solve(replace(loading, creep=0.0))
        moments_kNm = solution.forces.bottom[VERTICAL, lowest, directions]
        return np.append(moments_kNm, drifts_mm(solution, np.full(len(ways), VERTICAL)))

    patterns = np.array(
        [[under(case) for case in _patterns(design, frame, n)] for n in range(count)]
    )
    walls = under(replace(design, footing_kNm=_wall_moments_kNm(frame)))
    worst = np.maximum(walls + patterns.max(axis=1).sum(0), -walls - patterns.min(axis=1).sum(0))
    # The columns lean on the lattice with shear, so this sway grows as the wind's does.
    leaning = weights_kN.sum() / models.critical_weight_kN
    total_mm = wind_mm + worst[count:] * ratio / (1 - ratio * leaning)
    wind_kNm = np.abs(feet_kNm) + shears_kN * frame.foundation_depth_m
    return Envelope(
        wind_kNm,
        shears_kN,
        wind_kNm + worst[:count] / (1 - leaning),
        total_mm[:count],
        total_mm[count:].reshape(2, 2),
    )


def _patterns(design: Loading, frame: BracedFrame, number: int) -> list[Loading]:
    """One support's two uneven loads, each alone."""
    support, storeys = frame.supports[number], len(frame.storey_heights_m)
    loadings = []
    for case in support.loads.uneven:
        moments_kNm = np.zeros_like(design.eccentric_kNm)
        moments_kNm[number * storeys : (number + 1) * storeys, support.direction] = case.moments_kNm
        loadings.append(replace(design, eccentric_kNm=moments_kNm))
    return loadings


def _wall_moments_kNm(frame: BracedFrame) -> tuple[tuple[float, float], ...]:
    return tuple(
        as_point(np.eye(2)[s.direction] * s.base.wall_moment_kNm)
        for s in frame.supports
        if s.base.rocking_kNm is not None
    )


def _frame(frame: BracedFrame, stiffness_of: Callable[[Support], float]) -> Frame:
    parts: list[Part] = []
    footings_kNm: list[Array] = []
    for support in frame.supports:
        factors = np.where(np.arange(2) == support.direction, 1.0, _ACROSS)
        stiffness = Stiffness(np.array(support.centre_m), np.diag(factors * stiffness_of(support)))
        name, footing = f"{support.id}.{support.direction}", None
        if support.base.rocking_kNm is not None:
            footing = len(footings_kNm)
            footings_kNm.append(np.eye(2) * support.base.rocking_kNm)
        parts.append(Part(name, 0, stiffness, footing=footing))
        for storey in range(1, len(frame.floors)):
            parts.append(Part(name, storey, stiffness, ((len(parts) - 1, np.eye(3)),)))
    return Frame(frame.floors, tuple(parts), tuple(footings_kNm))
