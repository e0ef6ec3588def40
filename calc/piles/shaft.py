"""The strength of the shaft under load and drag, and its buckling in weak soil (4.2, 4.4)."""

import math
from dataclasses import dataclass

from ...common.errors import OutOfScope
from ..expression import sqrt
from ..materials import concrete_strength_kPa
from ..provenance import NIIOSP_1972, Document
from ..units import KPA_PER_MPA, MM_PER_M
from ..working import Sheet, formula
from .pile import Pile
from .properties import modulus_kPa
from .resistance import is_soft
from .soil import Lacking, Layer, Profile

_COLUMNS = Document("SNiP II-V.1-62").unconfirmed("7.10")
_MOST_STEEL = 0.03  # of the section; any more is not counted
_CLAMPING_SIDES = 2.0


@formula(NIIOSP_1972.printed("(17)"), "N_shaft_kN")
def shaft_force(*, N_kN: float, K: float, P_neg_kN: float) -> float:
    return N_kN + K * P_neg_kN


@formula(_COLUMNS, "P_kN")
def shaft_capacity(*, R_b_kPa: float, F_m2: float, R_sc_kPa: float, A_s_m2: float) -> float:
    return R_b_kPa * F_m2 + R_sc_kPa * A_s_m2


@formula(NIIOSP_1972.printed("(23)"), "l_0_m")
def pile_buckling_length(*, h_m: float, d_m: float) -> float:
    return 0.7 * (h_m + 10 * d_m)


@formula(NIIOSP_1972.restored("(24)"), "l_0_m")
def clamped_buckling_length(*, h_m: float, d_m: float) -> float:
    return 0.7 * (h_m + 5 * d_m)


@formula(NIIOSP_1972.extension("4.4"), "b_m")
def equivalent_square(*, i_m: float) -> float:
    """The side of the square that has the same radius of gyration."""
    return sqrt(12 * i_m**2)


@formula(_COLUMNS, "lam")
def pile_slenderness(*, l_0_m: float, b_m: float) -> float:
    return l_0_m / b_m


@formula(_COLUMNS, "N_reduced_kN")
def reduced_shaft_force(*, N_long_kN: float, m_long: float, N_short_kN: float) -> float:
    return N_long_kN / m_long + N_short_kN


@formula(_COLUMNS, "P_b_kN")
def buckling_capacity(*, phi_b: float, P_kN: float) -> float:
    return phi_b * P_kN


@dataclass(frozen=True)
class Column:
    """The shaft in weak soil."""

    capacity_kN: float
    duration_factor: float = 1.0

    def demand_kN(self, sheet: Sheet, force_kN: float, short_term_kN: float) -> float:
        return sheet.run(
            reduced_shaft_force,
            N_long_kN=force_kN - short_term_kN,
            m_long=self.duration_factor,
            N_short_kN=short_term_kN,
        )


def force_kN(sheet: Sheet, *, design_kN: float, drag_kN: float) -> float:
    K = sheet.constant("piles.drag_factor")
    return sheet.run(shaft_force, N_kN=design_kN, K=K, P_neg_kN=drag_kN)


def capacity_kN(sheet: Sheet, pile: Pile) -> float:
    material = pile.material
    if material.capacity_kN is not None:
        sheet.note("step.typed_capacity", NIIOSP_1972.printed("4.2"), {}, P_kN=material.capacity_kN)
        return material.capacity_kN
    if material.concrete is None:
        raise Lacking("piles.concrete")
    if material.bar_area_mm2 and material.steel is None:
        raise Lacking("piles.steel")
    F_m2 = pile.section.area_m2 - pile.section.bore_m2
    R_sc_MPa = (
        sheet.constant("materials.steel_compression", material.steel) if material.steel else 0
    )
    return sheet.run(
        shaft_capacity,
        R_b_kPa=concrete_strength_kPa(sheet, material.concrete),
        F_m2=F_m2,
        R_sc_kPa=R_sc_MPa * KPA_PER_MPA,
        A_s_m2=min(material.bar_area_mm2 / MM_PER_M**2, _MOST_STEEL * F_m2),
    )


def buckling_length_m(sheet: Sheet, profile: Profile, pile: Pile) -> float | None:
    """None if the shaft crosses no weak soil. A length above the ground counts as weak soil."""
    pieces = profile.slices(max(pile.head_m, 0.0), pile.toe_m, thickest_m=math.inf)
    weak = [piece for piece in pieces if _is_weak(sheet, profile, piece.layer)]
    h_m = sum(piece.thickness_m for piece in weak) + max(-pile.head_m, 0.0)
    if not h_m:
        return None
    embedded_m = round(pile.toe_m - (weak[-1].bottom_m if weak else 0.0), 6)
    clamped = (
        pile.enlargement is not None
        and embedded_m >= _CLAMPING_SIDES * pile.enlargement.section.size_m
        and not is_soft(profile, profile.layer_at(pile.toe_m))
    )
    length = clamped_buckling_length if clamped else pile_buckling_length
    return sheet.run(length, h_m=h_m, d_m=pile.section.size_m)


def _is_weak(sheet: Sheet, profile: Profile, layer: Layer) -> bool:
    """Firm mineral soil and fill need no modulus to be known as not weak."""
    untested = layer.modulus_MPa is None and layer.compressibility_1MPa is None
    if untested and (layer.fill or layer.soil == "sand" or not is_soft(profile, layer)):
        return False
    return modulus_kPa(sheet, layer) <= sheet.constant("piles.weak_modulus")


def column_of(sheet: Sheet, pile: Pile, length_m: float, capacity_kN: float) -> Column:
    b_m = sheet.run(equivalent_square, i_m=pile.section.gyration_m)
    lam = sheet.run(pile_slenderness, l_0_m=length_m, b_m=b_m)
    if pile.material.capacity_kN is not None:
        return Column(capacity_kN)
    if round(lam, 6) > (most := sheet.tables["piles.buckling_factor"].x[-1]):
        raise OutOfScope("piles.too_slender", slenderness=lam, limit=most, length=length_m)
    phi_b = sheet.curve("piles.buckling_factor", lam=lam)
    return Column(
        sheet.run(buckling_capacity, phi_b=phi_b, P_kN=capacity_kN),
        sheet.curve("piles.duration_factor", lam=lam),
    )
