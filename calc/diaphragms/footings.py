"""Rotational stiffness of a footing: clauses 5.1 and 5.2."""

import math
from dataclasses import dataclass

from ...common.types import Array, Point
from ..plane import bending_tensor, rotation, turned
from ..provenance import SERIES_1_034
from ..working import Sheet, formula


@dataclass(frozen=True)
class Soil:
    modulus_kPa: float
    poisson: float | str  # the ratio, or a kind of soil from the table


@dataclass(frozen=True)
class Pad:
    """A rectangular or round base."""

    size_x_m: float
    size_y_m: float
    angle_rad: float = 0.0
    round: bool = False
    centre_m: Point = (0.0, 0.0)


@formula(SERIES_1_034.printed("(5.1)-(5.4)"), "m_kNm")
def rocking_stiffness(*, E_kPa: float, k_mod: float, a_m: float, nu: float, k_e: float) -> float:
    return E_kPa * k_mod * (a_m / 2) ** 3 / ((1 - nu**2) * k_e)


def footing_stiffness(sheet: Sheet, pad: Pad, soil: Soil) -> Array:
    """[[my, mxy], [mxy, mx]] in kN·m per radian, in plan axes."""
    nu = soil.poisson
    if isinstance(nu, str):
        nu = sheet.constant("diaphragms.soil_poisson", nu)

    def along(name: str, side_m: float, other_m: float) -> float:
        k_e = (
            sheet.constant("diaphragms.round_footing_shape")
            if pad.round
            else shape_factor(sheet, side_m, other_m)
        )
        return sheet.run(
            rocking_stiffness.named(name),
            E_kPa=soil.modulus_kPa,
            k_mod=sheet.constant("diaphragms.soil_layer_factor"),
            a_m=side_m,
            nu=nu,
            k_e=k_e,
        )

    own = bending_tensor(
        about_y=along("m_y_kNm", pad.size_x_m, pad.size_y_m),
        about_x=along("m_x_kNm", pad.size_y_m, pad.size_x_m),
    )
    return turned(own, pad.angle_rad)


def shape_factor(sheet: Sheet, side_m: float, other_m: float) -> float:
    """k_e for a moment along `side_m`."""
    table = "diaphragms.footing_shape"
    ratio = max(side_m, other_m) / min(side_m, other_m)
    if side_m < other_m:
        return sheet.curve(table, "short", eta=ratio)
    # Past the table's end k_e keeps growing, so holding it would overstate the stiffness.
    # Narrowing a strip costs at most a proportional share of its stiffness: the safe bound.
    beyond = ratio / sheet.tables[table].x[-1]
    return sheet.curve(table, "long", eta=ratio) * max(beyond, 1.0)


def kern_ratio(pad: Pad, *, N_kN: float, moment_kNm: Array) -> float:
    """The load's offset over the kern's; above 1 an edge of the base lifts."""
    if N_kN <= 0:
        return math.inf
    along, across = abs(moment_kNm @ rotation(pad.angle_rad)) / (pad.size_x_m, pad.size_y_m)
    return float((8 * math.hypot(along, across) if pad.round else 6 * (along + across)) / N_kN)
