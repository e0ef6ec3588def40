"""Loss of stiffness from vertical rows of openings: clause 3.5."""

import numpy as np

from ...common.types import Array
from ..expression import larger
from ..plane import rotation
from ..provenance import SERIES_1_034
from ..working import Sheet, formula
from .section import Section, potentials

_NEGLIGIBLE = 1e-9


@formula(SERIES_1_034.restored("(3.22)"), "K_j")
def joint_count_factor(*, n_j: float) -> float:
    return 1 / (1 + 0.05 * n_j)


@formula(SERIES_1_034.printed("3.5"), "J_l_m4")
def cracked_lintel(*, J_m4: float, k_cr: float) -> float:
    return J_m4 / k_cr


@formula(SERIES_1_034.restored("3.5"), "J_m4")
def coupled_inertia(*, J_piers_m4: float, F_1_m2: float, F_2_m2: float, c_m: float) -> float:
    return J_piers_m4 + c_m**2 * F_1_m2 * F_2_m2 / (F_1_m2 + F_2_m2)


@formula(SERIES_1_034.restored("(3.24)"), "rho")
def lintel_flexibility(
    *,
    h_s_m: float,
    l_m: float,
    J_l_m4: float,
    H_m: float,
    F_1_m2: float,
    F_2_m2: float,
    J_piers_m4: float,
    J_m4: float,
) -> float:
    lintels = h_s_m * l_m**3 / (3 * J_l_m4 * H_m**2)
    return lintels * (F_1_m2 * F_2_m2 / (F_1_m2 + F_2_m2)) * (1 - J_piers_m4 / J_m4)


@formula(SERIES_1_034.restored("(3.23)"), "K_o")
def opening_factor(*, rho: float, s_piers: float) -> float:
    """Never less than `s_piers`, the share of the stiffness that uncoupled piers keep."""
    return larger(1 / (1 + rho), s_piers)


def opening_factors(
    sheet: Sheet, section: Section, *, storey_m: float, height_m: float
) -> tuple[Array, float]:
    """K_o for sway along its own X, along its own Y and for warping; and the largest rho.

    Formula (3.24) is the lintels' complementary energy, 4·Σ(S²/k)/(H²·J), where S is the first
    moment of what a lintel holds on and k its shear stiffness. Written so, it also covers
    several rows, closed cells and warping.
    """
    lintels = section.shape.lintels
    if not lintels:
        return np.ones(3), 0.0
    own_axes = np.eye(3)
    own_axes[:2, :2] = rotation(section.shape.angle_rad)
    whole = np.append(
        np.diag(own_axes[:2, :2].T @ section.bending_kNm2 @ own_axes[:2, :2]), section.warping_kNm4
    )
    whole = np.maximum(whole / section.modulus_kPa, _NEGLIGIBLE)

    piers = section.piers()
    pier_of = np.empty(len(section.nodes_m), np.intp)
    for number, nodes in enumerate(piers):
        pier_of[nodes] = number
    nodal = section.area.lumped(np.column_stack([np.ones(len(pier_of)), section.fields @ own_axes]))
    integrals = np.array([nodal[nodes].sum(axis=0) for nodes in piers]) / section.modulus_kPa
    areas_m2, moments = integrals[:, 0], integrals[:, 1:]
    uncoupled = whole - (moments**2).T @ (1 / np.maximum(areas_m2, _NEGLIGIBLE))

    k_cr = sheet.constant("diaphragms.lintel_cracking")
    spans_m = np.array([lintel.length_m for lintel in lintels])
    inertias_m4 = np.array(
        [
            sheet.run(cracked_lintel, J_m4=x.thickness_m * x.lintel_depth_m**3 / 12, k_cr=k_cr)
            for x in lintels
        ]
    )
    is_lintel = [segment.kind == "lintel" for segment in section.shape.segments]
    shear_stiffness = 12 * inertias_m4 / (storey_m * spans_m**3)
    slips = potentials(pier_of[section.area.ends[is_lintel]], shear_stiffness, moments)
    rho = 4 * np.sum(moments * slips, axis=0) / (height_m**2 * whole)
    sheet.note(
        "step.opening_rows",
        SERIES_1_034.extension("(3.24)"),
        {"h_s_m": storey_m, "H_m": height_m, "l_m": spans_m, "F_m2": areas_m2, "J_m4": whole[:2]},
        rho=rho,
    )
    if len(lintels) == 1 and len(piers) == 2 and areas_m2.all():
        axis = int(np.argmax(rho[:2]))
        two = {"F_1_m2": areas_m2[0], "F_2_m2": areas_m2[1], "J_piers_m4": uncoupled[axis]}
        c_m = abs(moments[0, axis] / areas_m2[0] - moments[1, axis] / areas_m2[1])
        rho[axis] = sheet.run(
            lintel_flexibility,
            h_s_m=storey_m,
            l_m=spans_m[0],
            J_l_m4=inertias_m4[0],
            H_m=height_m,
            J_m4=sheet.run(coupled_inertia, c_m=c_m, **two),
            **two,
        )
    factors = [
        sheet.run(opening_factor.named(name), rho=rho[i], s_piers=uncoupled[i] / whole[i])
        for i, name in enumerate(("K_oy", "K_ox", "K_ow"))
    ]
    return np.array(factors), float(rho[:2].max())
