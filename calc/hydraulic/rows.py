"""Forces and stresses on one section, as columns of numbers."""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...common.types import Array, Indices

Mask = NDArray[np.bool_]
DESIGN, SERVICE, BOTH = 1.0, 2.0, 3.0
FORCES = ("N_kN", "M_kNm", "Q_kN")
_STRESSES = ("sigma_x_MPa", "sigma_y_MPa", "sigma_z_MPa", "tau_MPa")
_DEFAULTS: dict[str, Any] = {
    "name": "",
    "kind": "main",
    "group": DESIGN,
    "long_term_share": 1.0,
    "unsupported": 0.0,
    **dict.fromkeys(FORCES, 0.0),
}


@dataclass(frozen=True, eq=False)
class Rows:
    """One entry per combination. A number that was not given is NaN."""

    name: NDArray[np.object_]
    kind: NDArray[np.str_]  # of the combination, as in the table hydraulic.combination_factor
    group: Array  # of limit states: DESIGN, SERVICE or BOTH
    N_kN: Array
    M_kNm: Array
    Q_kN: Array
    unsupported: Array  # the size of a torque, or of a force in the other plane
    long_term_share: Array
    asymmetry: Array  # least over greatest force of a repeated load
    p_bottom_kPa: Array  # water on each face
    p_top_kPa: Array
    p_inner_kPa: Array  # water inside a conduit
    load_kN_m: Array  # spread along the member, pressing on it
    load_distance_m: Array  # from the support to a point load
    Q_g_kN: Array  # the load on an inclined crack's projection
    W_inclined_kN: Array  # the counter-pressure in that crack
    sigma_x_MPa: Array
    sigma_y_MPa: Array
    sigma_z_MPa: Array
    tau_MPa: Array
    sigma_s_MPa: Array  # in the bars
    sigma_si_MPa: Array  # in the lining
    sigma_yt_MPa: Array  # splitting at the edge of the compressed zone

    def __len__(self) -> int:
        return len(self.N_kN)

    def take(self, which: Mask | Indices | slice) -> "Rows":
        return Rows(*(getattr(self, column)[which] for column in COLUMNS))

    def upside_down(self) -> "Rows":
        return replace(
            self, M_kNm=-self.M_kNm, p_bottom_kPa=self.p_top_kPa, p_top_kPa=self.p_bottom_kPa
        )

    @property
    def has_forces(self) -> Mask:
        return np.asarray(np.any([getattr(self, column) != 0 for column in FORCES], axis=0))

    @property
    def seismic(self) -> Mask:
        return np.isin(self.kind, ("earthquake", "maximum_earthquake"))

    @property
    def has_stresses(self) -> Mask:
        return np.asarray(np.any([given(getattr(self, column)) for column in _STRESSES], axis=0))


COLUMNS = tuple(field.name for field in fields(Rows))


def given(column: Array) -> Mask:
    return ~np.isnan(column)


def rows_of(count: int = 1, /, **columns: Any) -> Rows:
    """A single value serves every row; a column left out, None or NaN takes its default."""

    def filled(name: str) -> Any:
        default, values = _DEFAULTS.get(name, np.nan), columns.pop(name, None)
        dtype = {"name": object, "kind": str}.get(name, float)
        column: Any = np.broadcast_to(
            np.asarray(default if values is None else values, dtype), count
        )
        return np.where(np.isnan(column), default, column) if dtype is float else column

    return Rows(**{name: filled(name) for name in COLUMNS}, **columns)


def joined(parts: Sequence[Rows]) -> Rows:
    every = [rows_of(0), *parts]
    return Rows(*(np.concatenate([getattr(part, column) for part in every]) for column in COLUMNS))
