"""The exact beam-column: its stiffness (appendix 13) and a pin-ended bar (5.12-5.14)."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ...common.types import Array

_SERIES_BELOW = 0.01
_LEAST_LOAD = 1e-4  # of N l²/EI: below it a bar is of the first order to five digits
_STATIONS = np.linspace(0.0, 1.0, 61)


def stability_functions(p: Array) -> tuple[Array, Array]:
    """s - sc and s + sc for p = T l²/EI, tension positive: the stiffness in single and in double
    curvature. This form of (13.15) and (13.16) has no 0/0 at no force or at the Euler load."""
    small = np.abs(p) < _SERIES_BELOW
    v = np.sqrt(np.abs(np.where(small, 1.0, p))) / 2
    single = 2 * v / np.where(p > 0, np.tanh(v), np.tan(v))
    return (
        np.where(small, 2 + p / 6 - p * p / 360, single),
        np.where(small, 6 + p / 10 - p * p / 1400, p / (single - 2)),
    )


def bending_modes(length_m: Array) -> Array:
    """Single curvature, double curvature and the chord's turn, from w0, w0', wl and wl'."""
    turn, one, nil = 1 / length_m, np.ones_like(length_m), np.zeros_like(length_m)
    modes = [[nil, one, nil, -one], [2 * turn, one, -2 * turn, one], [-turn, nil, turn, nil]]
    return np.moveaxis(np.array(modes), -1, 0)


def mode_stiffnesses(length_m: Array, EI_kNm2: Array, T_kN: Array) -> tuple[Array, Array]:
    """Of those three modes; and the fixed-end moment under a unit uniform load."""
    single, double = stability_functions(T_kN * length_m**2 / EI_kNm2)
    half = EI_kNm2 / (2 * length_m)
    modes = np.broadcast_arrays(half * single, half * double, T_kN * length_m)
    return np.stack(modes, axis=-1), length_m**2 / (2 * double)


class Transverse(NamedTuple):
    """Loads in one plane; each may be an array over load cases. Places are from the first pin."""

    q_kN_m: ArrayLike = 0.0
    forces: tuple[tuple[float, ArrayLike], ...] = ()
    couples: tuple[tuple[float, ArrayLike], ...] = ()


class Bent(NamedTuple):
    """By load case and place."""

    M_kNm: Array
    first_order_kNm: Array
    w_m: Array


@dataclass(frozen=True, eq=False)
class PinnedBar:
    length_m: float
    EI_kNm2: float
    N_kN: ArrayLike  # compression is positive, and must stay below the Euler load

    def stations_m(self, *planes: Transverse) -> Array:
        """Along the bar, at every force and on both sides of every couple."""
        loaded = [x_m for plane in planes for x_m, _ in plane.forces]
        loaded += [x_m + side for plane in planes for x_m, _ in plane.couples for side in (0, 1e-9)]
        return np.append(_STATIONS * self.length_m, loaded)

    def bent(self, loads: Transverse, x_m: Array) -> Bent:
        """Tension is the same formulas with an imaginary t."""
        length = self.length_m
        p = _by_case(self.N_kN) * length**2 / self.EI_kNm2
        p = np.where(np.abs(p) < _LEAST_LOAD, _LEAST_LOAD, p)
        t = np.sqrt(p if (p > 0).all() else p.astype(complex))
        c, q = x_m / length, _by_case(loads.q_kN_m) * length**2
        exact = q / p * (np.cos(t * (0.5 - c)) / np.cos(t / 2) - 1)
        plain = q * c * (1 - c) / 2
        if loads.forces or loads.couples:
            rising, falling = np.sin(t * c) / np.sin(t), np.sin(t * (1 - c)) / np.sin(t)
        for at_m, force_kN in loads.forces:
            s, size = at_m / length, _by_case(force_kN) * length
            shape = np.where(c <= s, np.sin(t * (1 - s)) * rising, np.sin(t * s) * falling)
            exact = exact + size * shape / t
            plain = plain + size * np.where(c <= s, c * (1 - s), s * (1 - c))
        for at_m, couple_kNm in loads.couples:
            s, size = at_m / length, _by_case(couple_kNm)
            exact = exact + size * np.where(
                c <= s, np.cos(t * (1 - s)) * rising, -np.cos(t * s) * falling
            )
            plain = plain + size * np.where(c <= s, c, c - 1)
        M_kNm = np.real(exact)
        w_m = (M_kNm - plain) * length**2 / (p * self.EI_kNm2)
        return Bent(M_kNm, np.broadcast_to(plain, M_kNm.shape), w_m)


def _by_case(values: ArrayLike) -> Array:
    return np.asarray(values, float).reshape(-1, 1)
