"""Plane sections in elastic concrete: the reduced section, whole and cracked."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ...common.types import Array
from ..provenance import SP_RK_HYDRAULIC as CODE
from ..working import formula
from .pad import Pad
from .section import Section

# Shares of the depth, closer near the compressed face, where the neutral axis usually lies.
_TRIAL_DEPTHS = np.linspace(1, 1e-4, 800) ** 2


@formula(CODE.restored("4.4.12"), "M_red_kNm")
def moment_about_level(*, M_kNm: float, N_kN: float, y_m: float, y_axis_m: float) -> float:
    return M_kNm + N_kN * (y_m - y_axis_m)


@formula(CODE.restored("4.4.12"), "h_t_m")
def elastic_tension_depth(
    *, y_t_m: float, N_kN: float, I_red_m4: float, A_red_m2: float, M_red_kNm: float
) -> float:
    return y_t_m - N_kN * I_red_m4 / (A_red_m2 * M_red_kNm)


@formula(CODE.restored("(87)"), "sigma_x_MPa")
def elastic_normal_stress(
    *, M_red_kNm: float, y_m: float, I_red_m4: float, N_kN: float, A_red_m2: float
) -> float:
    return (M_red_kNm * y_m / I_red_m4 - N_kN / A_red_m2) / 1000


@dataclass(frozen=True)
class Reduced:
    """The whole section, with the steel counted `nu` times and no holes left for it."""

    section: Section
    nu: float
    area_m2: float
    centroid_m: float
    inertia_m4: float

    @property
    def y_t_m(self) -> float:
        """From the centroid to the tension face."""
        return self.section.height_m - self.centroid_m

    @property
    def modulus_m3(self) -> float:
        return self.inertia_m4 / self.y_t_m

    def moment_kNm(self, pad: Pad, N_kN: Array, M_kNm: Array) -> Array:
        """About the centroid."""
        levels = {"y_m": self.centroid_m, "y_axis_m": self.section.axis_m}
        moved = np.abs(N_kN * (self.centroid_m - self.section.axis_m)) > 1e-9
        return pad.when(moved).run(moment_about_level, M_kNm=M_kNm, N_kN=N_kN, **levels)

    def stress_MPa(self, pad: Pad, N_kN: Array, M_red_kNm: Array, depth_m: ArrayLike) -> Array:
        return pad.run(
            elastic_normal_stress,
            M_red_kNm=M_red_kNm,
            y_m=np.subtract(depth_m, self.centroid_m),
            I_red_m4=self.inertia_m4,
            N_kN=N_kN,
            A_red_m2=self.area_m2,
        )

    def tension_depth_m(self, pad: Pad, N_kN: Array, M_red_kNm: Array) -> Array:
        """From the tension face to the level of no stress, which may lie beyond the other face."""
        bent = M_red_kNm > 1e-9
        depth_m = pad.when(bent).run(
            elastic_tension_depth,
            y_t_m=self.y_t_m,
            N_kN=N_kN,
            I_red_m4=self.inertia_m4,
            A_red_m2=self.area_m2,
            M_red_kNm=M_red_kNm,
        )
        return np.where(bent, np.maximum(depth_m, 0.0), np.where(N_kN < 0, np.inf, 0.0))

    def static_m3(self, depth_m: Array) -> Array:
        """Of what lies above a depth, about the centroid."""
        area_m2, static_m3, _ = self.section.profile.above(depth_m)
        total = area_m2 * self.centroid_m - static_m3
        for level_m, steel_m2 in self.section.steel:
            total = total + (level_m < depth_m) * self.nu * steel_m2 * (self.centroid_m - level_m)
        return total


def reduced(pad: Pad, section: Section, nu: float) -> Reduced:
    profile = section.profile
    parts = [(profile.centroid_m, profile.area_m2), *((y, nu * A) for y, A in section.steel)]
    area_m2 = sum(A for _, A in parts)
    centroid_m = sum(y * A for y, A in parts) / area_m2
    inertia_m4 = profile.inertia_m4 + sum(A * (y - centroid_m) ** 2 for y, A in parts)
    found = Reduced(section, nu, area_m2, centroid_m, inertia_m4)
    pad.note(
        "step.reduced_section",
        CODE.printed("4.6.1.2"),
        {"h_m": section.height_m, "A_b_m2": profile.area_m2} | ({"nu": nu} if nu else {}),
        A_red_m2=area_m2,
        y_t_m=found.y_t_m,
        I_red_m4=inertia_m4,
        W_red_m3=found.modulus_m3,
    )
    return found


def cracked_moments(section: Section, nu: float, x_m: Array) -> tuple[Array, Array, Array]:
    """Area, static moment and second moment of the cracked section about its neutral axis."""
    area, static, second = section.profile.above(x_m)
    for level_m, steel_m2 in section.steel:
        reduced_m2 = nu * steel_m2
        area, static = area + reduced_m2, static + reduced_m2 * level_m
        second = second + reduced_m2 * level_m**2
    return area, area * x_m - static, area * x_m**2 - 2 * x_m * static + second


def cracked_depth_m(pad: Pad, section: Section, nu: float, N_kN: Array, M_kNm: Array) -> Array:
    """The depth of the triangular block: zero for a through crack, the whole depth for none.

    Each depth carries N and M in one ratio only, so the direction of (N, M) is looked up in a
    table of depths. That costs the same for any shape, and no row has to iterate.
    """
    height_m = section.height_m
    x_m = height_m * _TRIAL_DEPTHS
    _, force, about_neutral_axis = cracked_moments(section, nu, x_m)
    moment = about_neutral_axis - force * (x_m - section.axis_m)
    directions = np.unwrap(np.arctan2(moment / height_m, force))
    direction = (np.arctan2(M_kNm / height_m, N_kN) + np.pi / 2) % (2 * np.pi) - np.pi / 2
    depth_m = np.asarray(np.interp(direction, directions, x_m, right=0.0))
    inputs = {"N_kN": N_kN, "M_kNm": M_kNm} | ({"nu": nu} if nu else {})
    pad.note("step.cracked_section", CODE.restored("4.4.12"), inputs, x_e_m=depth_m)
    return depth_m
