"""What the ground carries: below the neutral point (3.5-3.7), and without drag (4.1)."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from ..provenance import NIIOSP_1972, Clause, Document
from ..working import Sheet, formula
from .consolidation import settles
from .drag import rest_friction_kPa
from .pile import Pile
from .properties import table_friction_kPa, toe_resistance_kPa
from .soil import CLAYEY, ORGANIC, Layer, Profile, Slice

_FLOWING_ABOVE = 0.7  # the liquidity index
Friction = Callable[[Sheet, Profile, Layer, float], float]  # in kPa, at a depth


@formula(NIIOSP_1972.printed("(11)"), "P_toe_kN")
def pile_toe_force(*, R_kPa: float, F_m2: float) -> float:
    return R_kPa * F_m2


@formula(NIIOSP_1972.printed("(11)"), "P_shaft_kN")
def pile_shaft_force(*, u_m: float, T_f_kN_m: float) -> float:
    return u_m * T_f_kN_m


@formula(NIIOSP_1972.printed("(12)"), "P_y_kN")
def enlargement_force(*, u_y_m: float, h_y_m: float, f_y_kPa: float) -> float:
    return u_y_m * h_y_m * f_y_kPa


@formula(NIIOSP_1972.printed("(11)"), "P_res_kN")
def pile_resistance(*, P_toe_kN: float, P_shaft_kN: float) -> float:
    return P_toe_kN + P_shaft_kN


@formula(NIIOSP_1972.printed("(12)"), "P_res_kN")
def enlarged_pile_resistance(*, P_toe_kN: float, P_y_kN: float, P_shaft_kN: float) -> float:
    return P_toe_kN + P_y_kN + P_shaft_kN


@formula(NIIOSP_1972.printed("(10)"), "N_allowed_kN")
def allowed_pile_load(*, m_1: float, P_res_kN: float, P_neg_kN: float) -> float:
    return m_1 * P_res_kN - P_neg_kN


@formula(Document("SNiP II-B.5-67").unconfirmed("5.5"), "P_kN")
def pile_ground_capacity(*, k: float, P_res_kN: float) -> float:
    return k * P_res_kN


@dataclass(frozen=True)
class Resistance:
    total_kN: float
    along: tuple[tuple[Slice, float], ...]  # the shaft's slices, each with its force in kN


def is_soft(profile: Profile, layer: Layer) -> bool:
    """Whether (14) takes the place of the table's shaft resistance (3.9)."""
    if layer.fill or layer.soil in ORGANIC or settles(profile, layer):
        return True
    if layer.soil in CLAYEY and layer.shaft_resistance_kPa is None:
        return layer.needed("liquidity_index") > _FLOWING_ABOVE
    return layer.soil == "sand" and layer.density == "loose"


def side_friction_kPa(sheet: Sheet, profile: Profile, layer: Layer, depth_m: float) -> float:
    soft = layer.shaft_resistance_kPa is None and is_soft(profile, layer)
    return (rest_friction_kPa if soft else table_friction_kPa)(sheet, profile, layer, depth_m)


def shaft_forces(
    sheet: Sheet, clause: Clause, pile: Pile, pieces: Sequence[Slice], f_kPa: Sequence[float]
) -> tuple[float, tuple[tuple[Slice, float], ...]]:
    """The sum of f·l in kN/m, and each slice's force."""
    lengths_m = [piece.thickness_m for piece in pieces]
    parts = [f * length_m for f, length_m in zip(f_kPa, lengths_m, strict=True)]
    given = {"z_m": [piece.middle_m for piece in pieces], "l_m": lengths_m, "f_kPa": f_kPa}
    sheet.note("step.friction_sum", clause, given, T_f_kN_m=sum(parts))
    forces_kN = (pile.section.perimeter_m * part for part in parts)
    return sum(parts), tuple(zip(pieces, forces_kN, strict=True))


def resistance_below(
    sheet: Sheet,
    profile: Profile,
    pile: Pile,
    depth_m: float,
    friction: Friction = side_friction_kPa,
) -> Resistance:
    """Soil above the pile's head holds nothing up."""
    R_kPa = toe_resistance_kPa(sheet, profile, pile.toe_m)
    toe_kN = sheet.run(pile_toe_force, R_kPa=R_kPa, F_m2=pile.toe_area_m2)
    top_m = max(depth_m, pile.head_m)
    pieces = list(profile.slices(top_m, pile.friction_end_m))
    f_kPa = [friction(sheet, profile, piece.layer, piece.middle_m) for piece in pieces]
    T_f, along = shaft_forces(sheet, NIIOSP_1972.printed("(11)"), pile, pieces, f_kPa)
    shaft_kN = sheet.run(pile_shaft_force, u_m=pile.section.perimeter_m, T_f_kN_m=T_f)
    if (bulb := pile.enlargement) is None:
        return Resistance(sheet.run(pile_resistance, P_toe_kN=toe_kN, P_shaft_kN=shaft_kN), along)
    h_y_m = min(bulb.height_m, pile.toe_m - top_m)
    level_m = pile.toe_m - h_y_m / 2
    f_y_kPa = friction(sheet, profile, profile.layer_at(level_m), level_m)
    side_kN = sheet.run(
        enlargement_force, u_y_m=bulb.section.perimeter_m, h_y_m=h_y_m, f_y_kPa=f_y_kPa
    )
    total_kN = sheet.run(
        enlarged_pile_resistance, P_toe_kN=toe_kN, P_y_kN=side_kN, P_shaft_kN=shaft_kN
    )
    return Resistance(total_kN, along)


def allowed_load_kN(sheet: Sheet, *, resistance_kN: float, drag_kN: float) -> float:
    m_1 = sheet.constant("piles.resistance_factor")
    return sheet.run(allowed_pile_load, m_1=m_1, P_res_kN=resistance_kN, P_neg_kN=drag_kN)


def ground_capacity_kN(sheet: Sheet, profile: Profile, pile: Pile) -> float:
    """4.1 takes no drag; the sum starts at the natural ground."""
    P_res_kN = resistance_below(sheet, profile, pile, min(profile.fill_m, pile.toe_m)).total_kN
    return sheet.run(
        pile_ground_capacity, k=sheet.constant("piles.ground_factor"), P_res_kN=P_res_kN
    )
