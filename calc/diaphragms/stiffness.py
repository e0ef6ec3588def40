"""Design stiffness of one diaphragm: clauses 3.3 to 3.7."""

import math
from dataclasses import dataclass

import numpy as np

from ...common.errors import OutOfScope
from ...common.types import Array
from ..expression import smaller
from ..plane import bending_tensor, turned
from ..provenance import SERIES_1_034
from ..working import Sheet, formula
from .frame import Stiffness
from .openings import joint_count_factor, opening_factors
from .section import Section

_LEAST_BETA = 0.5
_KEPT_DETERMINANT = 0.9


@dataclass(frozen=True, eq=False)
class DesignStiffness:
    stiffness: Stiffness
    axial_kN: float
    gamma_x: float
    gamma_y: float
    rho: float


@formula(SERIES_1_034.printed("3.4"), "beta")
def slenderness(*, H_m: float, b_m: float) -> float:
    return H_m / b_m


@formula(SERIES_1_034.printed("(3.20)"), "gamma")
def joint_slip(*, beta: float) -> float:
    return (2.6 * beta - 1.3) / (2 + 3 * beta)


@formula(SERIES_1_034.printed("(3.21), 3.6"), "gamma")
def pierced_precast(*, gamma_solid: float, K_j: float, K_o: float) -> float:
    return smaller(gamma_solid, K_j * K_o)


@formula(SERIES_1_034.extension("3.4"), "gamma")
def shear_strain(*, K_o: float, J_m4: float, A_s_m2: float, H_m: float) -> float:
    return K_o / (1 + 10 * J_m4 / (A_s_m2 * H_m**2))


@formula(SERIES_1_034.printed("3.4"), "gamma")
def mean_reduction(*, gamma_x: float, gamma_y: float) -> float:
    return (gamma_x + gamma_y) / 2


@formula(SERIES_1_034.restored("(3.25)-(3.27)"), "B_kNm2")
def design_bending(*, gamma: float, B_0_kNm2: float) -> float:
    return gamma * B_0_kNm2


@formula(SERIES_1_034.restored("(3.28)"), "A_kN")
def design_axial(*, gamma: float, A_0_kN: float) -> float:
    return gamma * A_0_kN


@formula(SERIES_1_034.restored("(3.30)"), "B_w_kNm4")
def design_warping(*, gamma: float, K_ow: float, B_w0_kNm4: float) -> float:
    """The mean factor, unless the lintels that warping strains allow less."""
    return smaller(gamma, K_ow) * B_w0_kNm4


@formula(SERIES_1_034.extension("3.7"), "GJ_kNm2")
def st_venant(*, gamma: float, E_kPa: float, J_t_m4: float) -> float:
    return 0.4 * gamma * E_kPa * J_t_m4


def design_stiffness(
    sheet: Sheet, section: Section, *, precast: bool, joints: int, storey_m: float, height_m: float
) -> DesignStiffness:
    """Reduce in the diaphragm's own axes, then turn the tensor into the plan."""
    angle_rad = section.shape.angle_rad
    own = turned(section.bending_kNm2, -angle_rad)
    _note_section(sheet, section, own)
    (K_oy, K_ox, K_ow), rho = opening_factors(sheet, section, storey_m=storey_m, height_m=height_m)
    gammas = []
    for axis, (index, K_o) in enumerate((("y", K_oy), ("x", K_ox))):
        if precast:
            pierced = (joints, K_o) if section.shape.lintels else None
            b_m = section.shape.size_m[axis]
            gammas.append(precast_factor(sheet, index, H_m=height_m, b_m=b_m, pierced=pierced))
        else:
            gammas.append(
                sheet.run(
                    shear_strain.named(f"gamma_{index}"),
                    K_o=K_o,
                    J_m4=own[axis, axis] / section.modulus_kPa,
                    A_s_m2=_shear_area_m2(section, angle_rad + axis * math.pi / 2),
                    H_m=height_m,
                )
            )
    gamma_y, gamma_x = gammas
    gamma = sheet.run(mean_reduction, gamma_x=gamma_x, gamma_y=gamma_y)
    gamma_xy = _product_factor(sheet, own, gamma, gamma_x * gamma_y)
    reduced = bending_tensor(
        about_x=sheet.run(design_bending.named("B_x_kNm2"), gamma=gamma_x, B_0_kNm2=own[1, 1]),
        about_y=sheet.run(design_bending.named("B_y_kNm2"), gamma=gamma_y, B_0_kNm2=own[0, 0]),
        product=sheet.run(design_bending.named("B_xy_kNm2"), gamma=gamma_xy, B_0_kNm2=own[0, 1]),
    )
    stiffness = Stiffness(
        shear_centre_m=section.shear_centre_m,
        bending_kNm2=turned(reduced, angle_rad),
        warping_kNm4=sheet.run(
            design_warping, gamma=gamma, K_ow=K_ow, B_w0_kNm4=section.warping_kNm4
        ),
        torsion_kNm2=sheet.run(
            st_venant, gamma=gamma, E_kPa=section.modulus_kPa, J_t_m4=section.torsion_m4
        ),
    )
    axial_kN = sheet.run(design_axial, gamma=gamma, A_0_kN=section.axial_kN)
    return DesignStiffness(stiffness, axial_kN, gamma_x, gamma_y, rho)


def precast_factor(
    sheet: Sheet, index: str, *, H_m: float, b_m: float, pierced: tuple[int, float] | None
) -> float:
    """Joint slip, or for a pierced wall (its joint count and K_o) the smaller of both factors."""
    beta = sheet.run(slenderness.named(f"beta_{index}"), H_m=H_m, b_m=b_m)
    if beta <= _LEAST_BETA:
        raise OutOfScope("limit.squat_precast", beta=beta, limit=_LEAST_BETA)
    if pierced is None:
        return sheet.run(joint_slip.named(f"gamma_{index}"), beta=beta)
    return sheet.run(
        pierced_precast.named(f"gamma_{index}"),
        gamma_solid=sheet.run(joint_slip.named("gamma_solid"), beta=beta),
        K_j=sheet.run(joint_count_factor, n_j=pierced[0]),
        K_o=pierced[1],
    )


def _product_factor(sheet: Sheet, own: Array, gamma: float, gammas_product: float) -> float:
    """The mean factor, capped: with gamma_x far from gamma_y it would leave B indefinite."""
    kept = own[0, 0] * own[1, 1] - _KEPT_DETERMINANT * np.linalg.det(own)
    if (gamma * own[0, 1]) ** 2 <= gammas_product * kept:
        return gamma
    capped = float(math.sqrt(gammas_product * kept) / abs(own[0, 1]))
    sheet.note(
        "step.product_cap", SERIES_1_034.extension("(3.27)"), {"gamma": gamma}, gamma_xy=capped
    )
    return capped


def _shear_area_m2(section: Section, sway_rad: float) -> float:
    webs_m2 = sum(
        wall.thickness_m * wall.length_m * math.cos(wall.angle_rad - sway_rad) ** 2
        for wall in section.shape.walls
    )
    return max(5 / 6 * webs_m2, 0.1 * section.axial_kN / section.modulus_kPa)


def _note_section(sheet: Sheet, section: Section, own: Array) -> None:
    shape = section.shape
    sheet.note(
        "step.section_assembly",
        SERIES_1_034.restored("(3.14)-(3.19)"),
        {
            "xy_start_m": [wall.start for wall in shape.walls],
            "xy_end_m": [wall.end for wall in shape.walls],
            "t_m": [wall.thickness_m for wall in shape.walls],
            "xy_column_m": [column.centre for column in shape.columns],
            "alpha_deg": math.degrees(shape.angle_rad),
        },
        A_0_kN=section.axial_kN,
        xy_g_m=section.centroid_m,
        B_x0_kNm2=own[1, 1],
        B_y0_kNm2=own[0, 0],
        B_xy0_kNm2=own[0, 1],
    )
    sheet.note(
        "step.section_warping",
        SERIES_1_034.extension("(3.29), (3.31)"),
        {},
        xy_s_m=section.shear_centre_m,
        B_w0_kNm4=section.warping_kNm4,
        B_w0_series_kNm4=section.series_warping_kNm4,
        J_t_m4=section.torsion_m4,
    )
