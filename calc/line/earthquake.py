"""A spun concrete mast as a few lumped masses under an earthquake (2.73, 2.74, appendix 5)."""

from dataclasses import dataclass

import numpy as np

from ...common.types import Array
from ..provenance import STN_CE_141 as STN
from ..units import GRAVITY_M_S2, KPA_PER_MPA
from ..working import Sheet, formula

_MODES = 3


@dataclass(frozen=True)
class Pole:
    """A tapered ring above the foundation datum."""

    height_m: float
    top_diameter_m: float
    taper: float  # of the diameter
    wall_m: float
    density_kg_m3: float
    modulus_MPa: float
    modular_ratio: float
    steel_area_mm2: float

    @property
    def nodes(self) -> int:
        return 3 if self.height_m <= 15.6 else 7 if self.height_m <= 21 else 10


@dataclass(frozen=True, eq=False)
class Shaken:
    """By node, from the base up."""

    masses_kg: Array
    periods_sec: Array  # of the modes, the longest first
    forces_kN: Array
    deflections_m: Array
    base_moment_kNm: float


@formula(STN.printed("appendix 5, (5.1)"), "S_kN")
def seismic_force(*, K_c: float, Q_kN: float, beta: float, eta: float) -> float:
    return 1.5 * K_c * Q_kN * beta * eta


def shaken(
    sheet: Sheet,
    pole: Pole,
    *,
    equipment_kg: float,
    intensity: int,
    nodes: int,
    modes: int = _MODES,
) -> Shaken:
    masses_kg, flexibility = _masses_kg(pole, nodes, equipment_kg), _flexibility_m_kN(pole, nodes)
    roots = np.sqrt(masses_kg / 1000)
    values, vectors = np.linalg.eigh(roots[:, None] * flexibility * roots)
    periods_sec = 2 * np.pi * np.sqrt(values[::-1][:modes])
    shapes = (vectors / roots[:, None]).T[::-1][:modes]
    etas = shapes * (shapes @ masses_kg / (shapes**2 @ masses_kg))[:, None]
    least, most = (sheet.constant("line.seismic_limits", end) for end in ("least", "most"))
    betas = np.clip(1 / periods_sec, least, most)
    given = {"mass_kg": masses_kg, "delta": flexibility}
    clause = STN.restored("appendix 5, (5.2), (5.3)")
    sheet.note("step.mast_modes", clause, given, T_sec=periods_sec, beta=betas, eta=etas)
    K_c, weights_kN = (
        sheet.constant("line.seismicity", str(intensity)),
        masses_kg * GRAVITY_M_S2 / 1000,
    )
    by_mode_kN = [
        [
            sheet.run(seismic_force, K_c=K_c, Q_kN=weight_kN, beta=beta, eta=eta)
            for weight_kN, eta in zip(weights_kN, mode, strict=True)
        ]
        for beta, mode in zip(betas, etas, strict=True)
    ]
    forces_kN = np.linalg.norm(by_mode_kN, axis=0)
    heights_m = pole.height_m * np.arange(1, nodes + 1) / nodes
    moment_kNm = float(forces_kN @ heights_m)
    clause = STN.unconfirmed("appendix 5, (5.4), (5.5)")
    sheet.note("step.modes_combined", clause, {"z_m": heights_m}, S_kN=forces_kN, M_kNm=moment_kNm)
    return Shaken(masses_kg, periods_sec, forces_kN, flexibility @ forces_kN, moment_kNm)


def _diameters_m(pole: Pole, nodes: int) -> Array:
    """From the base to the top."""
    return pole.top_diameter_m + pole.taper * pole.height_m * np.linspace(1, 0, nodes + 1)


def _masses_kg(pole: Pole, nodes: int, equipment_kg: float) -> Array:
    """(5.6), (5.7): each segment's mass goes to its ends by the lever rule."""
    mean_m = _diameters_m(pole, nodes)[1:] - pole.wall_m
    length_m = pole.height_m / nodes
    mean_m[-1] = (3 * mean_m[-1] + pole.taper * length_m) / 6
    masses_kg = pole.density_kg_m3 * np.pi * pole.wall_m * length_m * mean_m
    sharing = min(nodes, 2 if nodes <= 5 else 3 if nodes <= 10 else 4)
    masses_kg[-sharing:] += equipment_kg / sharing
    return masses_kg


def _flexibility_m_kN(pole: Pole, nodes: int) -> Array:
    """Mohr's integral, with the geometric mean of each segment's end stiffnesses."""
    outer_m = _diameters_m(pole, nodes)
    inertias_m4 = np.pi * (outer_m**4 - (outer_m - 2 * pole.wall_m) ** 4) / 64
    steel_m2 = pole.modular_ratio * pole.steel_area_mm2 / 1e6
    inertias_m4 += steel_m2 * (outer_m - pole.wall_m) ** 2 / 8
    stiffness = pole.modulus_MPa * KPA_PER_MPA * np.sqrt(inertias_m4[:-1] * inertias_m4[1:])
    k, m, j = np.ogrid[1 : nodes + 1, 1 : nodes + 1, 1 : nodes + 1]
    terms = (6 * (m - j) * (k - j) + 3 * (m - 2 * j + k) + 2) * (j <= np.minimum(k, m))
    return np.asarray((pole.height_m / nodes) ** 3 / 6 * (terms / stiffness).sum(axis=2))
