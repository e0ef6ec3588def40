"""Stability and drift of very many wall layouts at once, from each one's 3 x 3 stiffness.

Walls are taken as constant on a rigid base, and vertical loads as central. The screen only ranks
layouts for the full check, and decides nothing.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...common.types import Array
from ..plane import carry_to
from ..tables import Tables
from ..units import MM_PER_M
from ..wind import snip85, sp20
from ..wind.drift_limits import storey_limit_mm, top_limit_mm
from ..wind.model import Frequencies
from ..working import Draft
from .analysis import facade_of
from .building import Building
from .elements import creep_factor
from .frame import WIND_X, WIND_Y, Frame, Stiffness, combined, loading_of
from .hand_method import mean_creep
from .section import with_warping
from .storey_model import lever_rule

_PERIOD_S_PER_M = 0.02  # of the building's height: usual for shear walls, and only for the gusts
_UPPER = ([0, 1, 2, 0, 0, 1], [0, 1, 2, 1, 2, 2])
_SQUARE = np.array([[0, 3, 4], [3, 1, 5], [4, 5, 2]])  # the matrix from its six terms
_HOPELESS = 1e6
_MOST_CORNERS = 6


@dataclass(frozen=True, eq=False)
class Screen:
    """A stiffness is the six terms of `terms_of`, in axes where the weight buckles all alike."""

    to_origin: Array  # those axes as (u, v, theta) at the origin
    height_m: float
    buckling_kNm2: float  # the least stiffness that carries the weight
    creep: float
    normative_ratio: float
    winds: Array  # rows of load, scaled so that stiffness⁻¹·load is a share of a drift limit
    corners: Array  # by corner: its (u, v) from the three unknowns

    def terms_of(self, wall: Stiffness) -> Array:
        """St Venant torsion counts as the warping stiffness that gives the same twist."""
        warping_kNm4 = wall.warping_kNm4 + wall.torsion_kNm2 * self.height_m**2 / 4
        carry = carry_to(wall.shear_centre_m) @ self.to_origin
        return np.asarray((carry.T @ with_warping(wall.bending_kNm2, warping_kNm4) @ carry)[_UPPER])

    def utilisation(self, stiffness: Array) -> Array:
        """The worst of stability and both drifts. `stiffness` has a column per layout."""
        least = _least_eigenvalue(stiffness)
        stable = least > self.creep * self.buckling_kNm2
        stability = (
            self.creep * self.buckling_kNm2 / np.maximum(least, self.buckling_kNm2 / _HOPELESS)
        )
        softened = stiffness[:, stable]
        softened[:3] -= self.normative_ratio * self.buckling_kNm2
        moves = self._moves @ _inverse(softened)
        drift = np.full(len(least), _HOPELESS)
        drift[stable] = np.sqrt((moves[0] ** 2 + moves[1] ** 2).max(axis=0, initial=0.0))
        return np.asarray(np.maximum(stability, drift))

    def promise(self, stiffness: Array) -> Array:
        """Ranks unfinished layouts, mechanisms too: the more ways it is stiff, the higher."""
        return _determinant(self._padded(stiffness))

    def shears(self, stiffness: Array, own: Array) -> Array:
        """The most that a wind puts on each diaphragm, by layout and diaphragm, to some scale.

        `own` is by term, layout and diaphragm. A mechanism's figures mean nothing.
        """
        moves = _inverse(self._padded(stiffness))[_SQUARE].transpose(2, 0, 1) @ self.winds.T
        to_forces = np.linalg.inv(self.to_origin).T[:2]
        forces = np.einsum("fi,ijld->ldfj", to_forces, own[_SQUARE]) @ moves[:, None]
        return np.asarray(np.sqrt((forces**2).sum(axis=2).max(axis=2, initial=0.0)))

    def _padded(self, stiffness: Array) -> Array:
        padded = stiffness.copy()
        padded[:3] += 0.01 * self.buckling_kNm2
        return padded

    @property
    def _moves(self) -> Array:
        """For u and for v: a row per corner and wind, which multiplies the flexibility's terms."""
        pairs = np.einsum("cai,wj->acwij", self.corners, self.winds)
        both = pairs + pairs.swapaxes(-1, -2) * (1 - np.eye(3))
        return np.asarray(both[..., _UPPER[0], _UPPER[1]].reshape(2, -1, 6))


def screen_of(building: Building, tables: Tables) -> Screen:
    """The building's own diaphragms are not looked at. Without a site, stability alone counts."""
    frame, sheet = Frame(tuple(storey.floor for storey in building.storeys), ()), Draft(tables)
    short_kN, long_kN = (
        frame.areas_m2 * q for q in (building.loads.short_kPa, building.loads.long_kPa)
    )
    phi_b2 = creep_factor(sheet, humid=building.humid)
    weights_kN = short_kN + long_kN
    to_origin = np.linalg.inv(np.linalg.cholesky(frame.spread(weights_kN))).T
    z_m = frame.levels_m[1:]
    low, high = np.minimum.outer(z_m, z_m), np.maximum.outer(z_m, z_m)
    flexibility = low**2 * (3 * high - low) / 6  # of a cantilever of unit stiffness
    steps = np.eye(len(z_m)) - np.eye(len(z_m), k=-1)
    leaning = np.cumsum(weights_kN[::-1])[::-1] / frame.storey_heights_m
    buckling = np.linalg.eigvals(flexibility @ steps.T @ (leaning[:, None] * steps)).real.max()
    corners_m = _outermost(frame.floors[-1].corners_m)
    return Screen(
        to_origin=to_origin,
        height_m=frame.height_m,
        buckling_kNm2=float(buckling),
        creep=mean_creep(N_short_kN=short_kN.sum(), N_long_kN=long_kN.sum(), phi_b2=phi_b2),
        normative_ratio=building.loads.normative_ratio,
        winds=_winds(sheet, building, frame, [flexibility[-1], *steps @ flexibility]) @ to_origin,
        corners=np.array([carry_to(corner)[:2] @ to_origin for corner in corners_m]),
    )


def _winds(sheet: Draft, building: Building, frame: Frame, influences: Sequence[Array]) -> Array:
    """Four winds on whichever drift is nearest its limit: the top's, or some storey's."""
    if building.site is None:
        return np.zeros((0, 3))
    code, count = snip85 if building.site.code == "snip-85" else sp20, len(frame.floors)
    first_Hz = 1 / (_PERIOD_S_PER_M * frame.height_m)
    frequencies = Frequencies(*(building.frequencies_Hz or (first_Hz, 6 * first_Hz)))
    along_x, along_y = (
        code.wind_load(
            sheet,
            building.site,
            facade_of(frame, direction, ground_m=building.ground_m, parapet_m=building.parapet_m),
            frequencies,
        )
        for direction in (WIND_X, WIND_Y)
    )
    loading = loading_of(np.zeros(count), 1.0, (along_x, along_y), np.zeros((0, 2)))
    forces = [
        lever_rule(frame.levels_m, heights_m) @ rows / sheet.constant("wind.load_factor")
        for heights_m, rows in zip(loading.wind_heights_m, loading.wind_forces, strict=True)
    ]
    limits_mm = [
        top_limit_mm(sheet, height_m=frame.height_m, storeys=count, fixing=building.fixing)
    ]
    limits_mm += [
        storey_limit_mm(sheet, height_m=height_m, storeys=count, fixing=building.fixing)
        for height_m in frame.storey_heights_m.tolist()
    ]
    shares = np.array(influences) * MM_PER_M / np.array(limits_mm)[:, None]
    worst = shares[np.argmax(shares @ np.abs(forces[WIND_X][:, 0]))]
    return combined(np.array([worst @ forces[WIND_X], worst @ forces[WIND_Y], np.zeros(3)]))[:4]


def _outermost(corners_m: Array) -> Array:
    if len(corners_m) <= _MOST_CORNERS:
        return corners_m
    turns = np.pi / 8 + np.arange(8) * np.pi / 4
    return corners_m.take(
        np.unique((corners_m @ [np.cos(turns), np.sin(turns)]).argmax(axis=0)), axis=0
    )


def _cofactors(terms: Array) -> Array:
    a, b, c, ab, ac, bc = terms
    return np.array(
        [
            b * c - bc**2,
            a * c - ac**2,
            a * b - ab**2,
            ac * bc - ab * c,
            ab * bc - ac * b,
            ab * ac - a * bc,
        ]
    )


def _determinant(terms: Array) -> Array:
    a, b, c, ab, ac, bc = terms
    return np.asarray(a * (b * c - bc**2) - ab * (ab * c - ac * bc) + ac * (ab * bc - ac * b))


def _inverse(terms: Array) -> Array:
    return _cofactors(terms) / _determinant(terms)


def _least_eigenvalue(terms: Array) -> Array:
    """The trigonometric root of the characteristic cubic."""
    mean = terms[:3].mean(axis=0)
    deviator = np.vstack([terms[:3] - mean, terms[3:]])
    size = np.sqrt(((deviator[:3] ** 2).sum(axis=0) + 2 * (deviator[3:] ** 2).sum(axis=0)) / 6)
    skew = _determinant(deviator / np.where(size > 0, size, 1.0)) / 2
    return np.asarray(mean + 2 * size * np.cos((np.arccos(np.clip(skew, -1, 1)) + 2 * np.pi) / 3))
