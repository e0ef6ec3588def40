"""The same pile by the beta method, with the neutral plane where the forces balance."""

import math
from dataclasses import dataclass

import numpy as np

from ...common.types import Array
from ..expression import larger, smaller
from ..provenance import Document
from ..working import Sheet, formula
from .pile import Pile
from .soil import Profile

_METHOD = Document("Beta method").restored("Fellenius")
_STEP_M = 0.05


@formula(_METHOD, "R_t_kN")
def beta_toe_resistance(*, N_t: float, sigma_kPa: float, F_m2: float) -> float:
    return N_t * sigma_kPa * F_m2


@formula(_METHOD, "P_neg_kN")
def beta_drag(*, R_t_kN: float, R_s_kN: float, N_kN: float) -> float:
    return smaller(larger((R_t_kN + R_s_kN - N_kN) / 2, 0), R_s_kN)


@formula(_METHOD, "N_max_kN")
def beta_peak_force(*, N_kN: float, P_neg_kN: float) -> float:
    return N_kN + P_neg_kN


@dataclass(frozen=True, eq=False)
class Ultimate:
    """The fully mobilised resistances."""

    toe_kN: float
    depths_m: Array
    friction_kN: Array  # from the head to each depth

    @property
    def shaft_kN(self) -> float:
        return float(self.friction_kN[-1])

    @property
    def total_kN(self) -> float:
        return self.toe_kN + self.shaft_kN


@dataclass(frozen=True)
class Plane:
    neutral_m: float
    drag_kN: float
    peak_kN: float


def is_asked_for(profile: Profile) -> bool:
    return any(layer.beta is not None for layer in profile.layers)


def ultimate_of(sheet: Sheet, profile: Profile, pile: Pile) -> Ultimate:
    """The effective stress includes the fill and the load on it."""

    def stress_kPa(depth_m: float) -> float:
        return profile.surface_load_kPa + profile.overburden_kPa(depth_m)

    top_m, u_m = max(pile.head_m, 0.0), pile.section.perimeter_m
    pieces = list(profile.slices(top_m, pile.toe_m, thickest_m=math.inf))
    depths_m, friction_kN = [np.array([top_m])], [np.zeros(1)]
    for piece in pieces:
        below_m = np.linspace(0, piece.thickness_m, math.ceil(piece.thickness_m / _STEP_M) + 1)[1:]
        mean_kPa = stress_kPa(piece.top_m) + piece.weight_kN_m3 * below_m / 2
        depths_m.append(piece.top_m + below_m)
        friction_kN.append(
            friction_kN[-1][-1] + u_m * piece.layer.needed("beta") * mean_kPa * below_m
        )
    given = {
        "u_m": u_m,
        "l_m": [piece.thickness_m for piece in pieces],
        "beta": [piece.layer.beta for piece in pieces],
        "sigma_kPa": [stress_kPa(piece.middle_m) for piece in pieces],
    }
    sheet.note("step.beta_shaft", _METHOD, given, R_s_kN=friction_kN[-1][-1])
    toe_kN = pile.mobilised_toe_kN
    if toe_kN is None:
        toe_kN = sheet.run(
            beta_toe_resistance,
            N_t=profile.layer_at(pile.toe_m).needed("toe_factor"),
            sigma_kPa=stress_kPa(pile.toe_m),
            F_m2=pile.toe_area_m2,
        )
    return Ultimate(toe_kN, np.concatenate(depths_m), np.concatenate(friction_kN))


def plane_of(sheet: Sheet, ultimate: Ultimate, sustained_kN: float) -> Plane:
    drag_kN = sheet.run(
        beta_drag, R_t_kN=ultimate.toe_kN, R_s_kN=ultimate.shaft_kN, N_kN=sustained_kN
    )
    z_m = float(np.interp(drag_kN, ultimate.friction_kN, ultimate.depths_m))
    sheet.note("step.beta_neutral", _METHOD, {"P_neg_kN": drag_kN}, z_n_m=z_m)
    return Plane(z_m, drag_kN, sheet.run(beta_peak_force, N_kN=sustained_kN, P_neg_kN=drag_kN))
