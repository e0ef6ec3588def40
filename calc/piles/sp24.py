"""The same pile by SP 24.13330.2011, 7.2.11-7.2.13, where drag lowers the capacity."""

from dataclasses import dataclass

from ..provenance import SP_PILES
from ..working import Sheet, formula
from .consolidation import Ground
from .neutral import by_remainder, limit_mm
from .pile import Pile, Programme
from .properties import table_friction_kPa, toe_resistance_kPa
from .resistance import Resistance, pile_toe_force, resistance_below, shaft_forces
from .soil import ORGANIC, Layer, Profile, Slice

_RULES = SP_PILES.unconfirmed("7.2.11-7.2.13 (2011)")
_LIMIT_SHARE = 0.5
_THINNEST_PEAT_M = 0.3
_LOW_FILL_M, _HIGH_FILL_M = 2.0, 5.0


@formula(_RULES, "F_d_kN")
def sp24_capacity(*, P_res_kN: float, u_m: float, T_f_kN_m: float) -> float:
    return P_res_kN + u_m * T_f_kN_m


@formula(SP_PILES.unconfirmed("7.1.11 (2011)"), "N_allowed_kN")
def sp24_allowed_load(*, F_d_kN: float, gamma_k: float) -> float:
    return F_d_kN / gamma_k


@dataclass(frozen=True)
class Downdrag:
    neutral_m: float
    friction_kN_m: float  # the signed sum of f·l above the neutral point
    along: tuple[tuple[Slice, float], ...]  # each slice's force in kN; drag is negative

    @property
    def drag_kN(self) -> float:
        return -sum(min(force_kN, 0.0) for _, force_kN in self.along) + 0.0


@dataclass(frozen=True)
class Capacity:
    allowed_kN: float
    below: Resistance


def neutral_m(sheet: Sheet, ground: Ground, programme: Programme, toe_m: float) -> float:
    """With no date for the end of building, its start errs on the safe side."""
    t_years = programme.start_years if programme.end_years is None else programme.end_years
    S_mm = _LIMIT_SHARE * limit_mm(programme)
    z_m = by_remainder(ground, t_years, S_mm, toe_m)
    sheet.note("step.sp24_neutral", _RULES, {"t_years": t_years, "S_mm": S_mm}, z_n_m=z_m)
    return z_m


def downdrag_to(sheet: Sheet, profile: Profile, pile: Pile, depth_m: float) -> Downdrag:
    peat_base_m = max(
        (
            layer.bottom_m
            for layer in profile.layers
            if layer.soil == "peat"
            and round(min(layer.bottom_m, pile.toe_m) - layer.top_m, 6) > _THINNEST_PEAT_M
        ),
        default=0.0,
    )
    pieces = list(profile.slices(0.0, depth_m))
    f_kPa = [
        (_over_peat(sheet, profile, pile, piece) if piece.middle_m < peat_base_m else -1.0)
        * _friction_kPa(sheet, profile, piece.layer, piece.middle_m)
        for piece in pieces
    ]
    found = Downdrag(depth_m, *shaft_forces(sheet, _RULES, pile, pieces, f_kPa))
    sheet.note("step.sp24_drag", _RULES, {"u_m": pile.section.perimeter_m}, P_neg_kN=found.drag_kN)
    return found


def capacity_of(sheet: Sheet, profile: Profile, pile: Pile, downdrag: Downdrag) -> Capacity:
    """An end-bearing pile has only its toe."""
    if pile.end_bearing:
        R_kPa = toe_resistance_kPa(sheet, profile, pile.toe_m)
        below = Resistance(sheet.run(pile_toe_force, R_kPa=R_kPa, F_m2=pile.toe_area_m2), ())
    else:
        below = resistance_below(sheet, profile, pile, downdrag.neutral_m, _friction_kPa)
    F_d_kN = sheet.run(
        sp24_capacity,
        P_res_kN=below.total_kN,
        u_m=pile.section.perimeter_m,
        T_f_kN_m=downdrag.friction_kN_m,
    )
    gamma_k = sheet.constant("piles.sp24_reliability")
    return Capacity(sheet.run(sp24_allowed_load, F_d_kN=F_d_kN, gamma_k=gamma_k), below)


def _friction_kPa(sheet: Sheet, profile: Profile, layer: Layer, depth_m: float) -> float:
    if layer.soil in ORGANIC:
        return sheet.constant("piles.sp24_organic_friction")
    return table_friction_kPa(sheet, profile, layer, depth_m)


def _over_peat(sheet: Sheet, profile: Profile, pile: Pile, piece: Slice) -> float:
    """The signed share of a slice's friction, which depends on the height of the fill."""
    organic = piece.layer.soil in ORGANIC
    if profile.fill_m < _LOW_FILL_M:
        holds = not (organic or piece.layer.fill or pile.end_bearing or piece.top_m < pile.head_m)
        return 1.0 if holds else 0.0
    if organic or profile.fill_m > _HIGH_FILL_M:
        return -1.0
    return -sheet.constant("piles.sp24_peat_share")
