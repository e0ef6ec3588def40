"""Stiffness of the whole block and each diaphragm's share of it: clauses 4.2-4.4, 5.3 and 7.1."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...common.types import Array
from ..plane import carry_to
from ..provenance import SERIES_1_034
from ..working import Sheet, formula
from .frame import Frame, Stiffness
from .section import warping_of, with_warping


@formula(SERIES_1_034.restored("(4.3)"), "x_c_m")
def bending_centre_x(
    *, D_x_kNm2: float, D_y_kNm2: float, D_xy_kNm2: float, p_kNm3: float, r_kNm3: float
) -> float:
    return (D_y_kNm2 * p_kNm3 + D_xy_kNm2 * r_kNm3) / (D_x_kNm2 * D_y_kNm2 - D_xy_kNm2**2)


@formula(SERIES_1_034.restored("(4.4)"), "y_c_m")
def bending_centre_y(
    *, D_x_kNm2: float, D_y_kNm2: float, D_xy_kNm2: float, p_kNm3: float, r_kNm3: float
) -> float:
    return (D_x_kNm2 * r_kNm3 + D_xy_kNm2 * p_kNm3) / (D_x_kNm2 * D_y_kNm2 - D_xy_kNm2**2)


@dataclass(frozen=True, eq=False)
class Block:
    """The lowest storey's diaphragms summed about their bending centre."""

    centre_m: Array
    stiffness: Array  # [[Dy, Dxy, 0], [Dxy, Dx, 0], [0, 0, Dw]]
    principal_kNm2: tuple[float, float]  # the greater, then the lesser

    def share(self, diaphragm: Stiffness) -> Array:
        """(7.1)-(7.6): [[Kyy, Kyx, Kyw], [Kxy, Kxx, Kxw]], and a row for its own bimoment."""
        own = with_warping(diaphragm.bending_kNm2, diaphragm.warping_kNm4)
        carry = carry_to(diaphragm.shear_centre_m - self.centre_m)
        return np.asarray(own @ carry @ np.linalg.inv(self.stiffness))


def block_of(sheet: Sheet, walls: Sequence[Stiffness]) -> Block:
    """Plain sums. (4.7)-(4.9) as printed add A·x² terms that pinned floors cannot mobilise."""
    tensors = np.array([wall.bending_kNm2 for wall in walls])
    centres = np.array([wall.shear_centre_m for wall in walls])
    (B_y, B_xy), (_, B_x) = tensors.transpose(1, 2, 0)
    sums = {
        "D_x_kNm2": B_x.sum(),
        "D_y_kNm2": B_y.sum(),
        "D_xy_kNm2": B_xy.sum(),
        "p_kNm3": B_x @ centres[:, 0] - B_xy @ centres[:, 1],
        "r_kNm3": B_y @ centres[:, 1] - B_xy @ centres[:, 0],
    }
    terms = {"B_x_kNm2": B_x, "B_y_kNm2": B_y, "B_xy_kNm2": B_xy, "xy_s_m": centres}
    sheet.note("step.block_sums", SERIES_1_034.restored("(4.7)-(4.9)"), terms, **sums)
    centre = np.array([sheet.run(bending_centre_x, **sums), sheet.run(bending_centre_y, **sums)])

    own_kNm4 = [wall.warping_kNm4 for wall in walls]
    stiffness = np.diag([0.0, 0.0, warping_of(list(tensors), centres - centre) + sum(own_kNm4)])
    stiffness[:2, :2] = tensors.sum(axis=0)
    sheet.note(
        "step.block_warping",
        SERIES_1_034.restored("(4.10)"),
        {"c_m": centres - centre, "B_w_kNm4": own_kNm4},
        D_w_kNm4=stiffness[2, 2],
    )
    least, greatest = np.linalg.eigvalsh(stiffness[:2, :2]).tolist()
    difference = stiffness[0, 0] - stiffness[1, 1]
    isotropic = greatest - least < 1e-9 * greatest
    angle_deg = 0.0 if isotropic else math.degrees(math.atan2(2 * stiffness[0, 1], difference)) / 2
    sheet.note(
        "step.principal_axes",
        SERIES_1_034.restored("(4.11)-(4.13)"),
        {},
        D_max_kNm2=greatest,
        D_min_kNm2=least,
        alpha_deg=angle_deg,
    )
    return Block(centre, stiffness, (greatest, least))


def base_flexibility(sheet: Sheet, frame: Frame, block: Block) -> tuple[Array, Array]:
    """The inverse of R about the bending centre, and that of its diagonal (Ry, Rx, Rw).

    Both are zero on a rigid base. One raft under every diaphragm tilts but does not warp.
    """
    if not frame.footings_kNm:
        return np.zeros((3, 3)), np.zeros(3)
    on_footings = [part for part in frame.parts if part.footing is not None]
    raft = len(frame.footings_kNm) == 1
    size = 2 if raft else 3
    total = np.zeros((3, 3))
    for part in on_footings[:1] if raft else on_footings:
        carry = carry_to(part.stiffness.shear_centre_m - block.centre_m)[:2]
        total += carry.T @ frame.footings_kNm[part.footing or 0] @ carry
    names = ("R_y_kNm", "R_x_kNm", "R_w_kNm3")[:size]
    sheet.note(
        "step.base_stiffness",
        SERIES_1_034.printed("(5.5)-(5.7)"),
        {"m_kNm": frame.footings_kNm},
        **dict(zip(names, np.diag(total), strict=False)),
    )
    inverse, diagonal = np.zeros((3, 3)), np.zeros(3)
    inverse[:size, :size] = np.linalg.inv(total[:size, :size])
    diagonal[:size] = 1 / np.diag(total)[:size]
    return inverse, diagonal


def axial_centre(sheet: Sheet, axial_kN: Array, centroids_m: Array) -> Array:
    """(4.1), (4.2). It is reported only: nothing else depends on it."""
    centre = np.asarray(axial_kN @ centroids_m / axial_kN.sum())
    inputs = {"A_kN": axial_kN, "xy_g_m": centroids_m}
    sheet.note("step.axial_centre", SERIES_1_034.printed("(4.1), (4.2)"), inputs, xy_a_m=centre)
    return centre
