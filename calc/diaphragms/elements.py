"""Stiffness of one column or wall with its bars, allowing for creep: clause 3.2."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...common.types import Array, Point
from ..plane import bending_tensor, region
from ..provenance import SERIES_1_034
from ..working import Sheet, formula

Bar = tuple[float, float, float]  # x_m, y_m, area_m2


@dataclass(frozen=True, eq=False)
class ElementStiffness:
    axial_kN: float
    bending_kNm2: Array


@formula(SERIES_1_034.printed("(3.9), (3.13)"), "A_kN")
def element_axial(
    *, c: float, E_b_kPa: float, F_b_m2: float, E_s_kPa: float, F_s_m2: float
) -> float:
    return c * E_b_kPa * F_b_m2 + 0.85 * E_s_kPa * F_s_m2


@formula(SERIES_1_034.printed("(3.6)-(3.8), (3.10)-(3.12)"), "B_kNm2")
def element_bending(
    *, c: float, E_b_kPa: float, J_b_m4: float, E_s_kPa: float, J_s_m4: float
) -> float:
    return c * E_b_kPa * J_b_m4 + 0.85 * E_s_kPa * J_s_m4


def element_stiffness(
    sheet: Sheet,
    outline: Sequence[Point],
    bars: Sequence[Bar],
    *,
    humid: bool,
    E_b_kPa: float,
    E_s_kPa: float,
) -> ElementStiffness:
    """About the centroid of the concrete."""
    moduli = {"c": _concrete_factor(sheet, humid), "E_b_kPa": E_b_kPa, "E_s_kPa": E_s_kPa}
    concrete = region([outline])
    table = np.array(bars, float).reshape(-1, 3)
    offsets, areas = table[:, :2] - concrete.centroid_m, table[:, 2]
    steel_m4 = (offsets.T * areas) @ offsets

    def bending(name: str, row: int, column: int) -> float:
        # Rounding lets equal columns share one line of working.
        J_b_m4, J_s_m4 = (round(J[row, column], 12) for J in (concrete.inertia_m4, steel_m4))
        return sheet.run(element_bending.named(name), J_b_m4=J_b_m4, J_s_m4=J_s_m4, **moduli)

    return ElementStiffness(
        sheet.run(element_axial, F_b_m2=round(concrete.area_m2, 12), F_s_m2=areas.sum(), **moduli),
        bending_tensor(
            about_x=bending("B_x_kNm2", 1, 1),
            about_y=bending("B_y_kNm2", 0, 0),
            product=bending("B_xy_kNm2", 0, 1),
        ),
    )


def wall_modulus_kPa(
    sheet: Sheet, *, humid: bool, E_b_kPa: float, E_s_kPa: float = 0.0, steel_ratio: float = 0.0
) -> float:
    """The axial stiffness of one square metre of wall, whose bars are evenly spread."""
    return sheet.run(
        element_axial,
        c=_concrete_factor(sheet, humid),
        E_b_kPa=E_b_kPa,
        F_b_m2=1.0,
        E_s_kPa=E_s_kPa,
        F_s_m2=steel_ratio,
    )


def bar_area_m2(diameter_mm: float) -> float:
    return math.pi * (diameter_mm / 1000) ** 2 / 4


def creep_factor(sheet: Sheet, *, humid: bool) -> float:
    """phi_b2 of formula (3.5)."""
    return sheet.constant("diaphragms.creep", "humid" if humid else "dry")


def _concrete_factor(sheet: Sheet, humid: bool) -> float:
    return sheet.constant("diaphragms.concrete_factor", "humid" if humid else "dry")
