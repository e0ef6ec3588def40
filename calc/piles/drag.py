"""The drag on a single pile, a group, and a pile in a group (3.8, 3.9, 3.12, 4.3)."""

from collections.abc import Callable
from dataclasses import dataclass

from ..expression import smaller, tan
from ..provenance import NIIOSP_1972
from ..working import Sheet, formula
from .pile import Section, Share
from .properties import by_soil, shear_strength
from .soil import Layer, Profile, Slice

Sinking = Callable[[float], float]  # the settlement after driving, in mm, at a depth


@formula(NIIOSP_1972.restored("(14)"), "f_0_kPa")
def friction_at_rest(
    *, m_t: float, c_kPa: float, mu: float, sigma_kPa: float, phi_deg: float
) -> float:
    return m_t * (c_kPa + mu / (1 - mu) * sigma_kPa * tan(phi_deg))


@formula(NIIOSP_1972.printed("3.8"), "K_p")
def drag_reduction(*, S_mm: float, S_0_mm: float) -> float:
    return smaller(S_mm / S_0_mm, 1)


@formula(NIIOSP_1972.printed("(13)"), "P_neg_kN")
def single_pile_drag(*, u_m: float, T_0_kN_m: float) -> float:
    return u_m * T_0_kN_m


@formula(NIIOSP_1972.printed("(16)"), "P_group_kN")
def group_drag(*, U_m: float, T_kN_m: float) -> float:
    return U_m * T_kN_m


@formula(NIIOSP_1972.restored("(18)"), "P_neg_kN")
def grouped_pile_drag(*, M_1_m2: float, G_kPa: float, M_2_m: float, T_0_kN_m: float) -> float:
    return M_1_m2 * G_kPa + M_2_m * T_0_kN_m


@dataclass(frozen=True)
class Term:
    """One slice's part in the sums."""

    piece: Slice
    K_p: float
    m_0: float
    f_0_kPa: float


@dataclass(frozen=True)
class Drag:
    """The sums from the planned surface to a neutral point."""

    terms: tuple[Term, ...]

    @property
    def friction_kN_m(self) -> float:
        return sum(t.K_p * t.f_0_kPa * t.piece.thickness_m for t in self.terms)

    @property
    def compacted_kN_m(self) -> float:
        return sum(t.m_0 * t.K_p * t.f_0_kPa * t.piece.thickness_m for t in self.terms)

    @property
    def weight_kPa(self) -> float:
        return sum(t.K_p * t.piece.weight_kN_m3 * t.piece.thickness_m for t in self.terms)

    def on_pile(self, sheet: Sheet, section: Section, share: Share | None = None) -> float:
        """A pile with no share is single."""
        T_0 = self.compacted_kN_m
        if share is None:
            return sheet.run(single_pile_drag, u_m=section.perimeter_m, T_0_kN_m=T_0)
        return sheet.run(
            grouped_pile_drag,
            M_1_m2=share.M1_m2,
            G_kPa=self.weight_kPa,
            M_2_m=share.M2_m,
            T_0_kN_m=T_0,
        )

    def on_group(self, sheet: Sheet, perimeter_m: float) -> float:
        return sheet.run(group_drag, U_m=perimeter_m, T_kN_m=self.friction_kN_m)


def rest_friction_kPa(sheet: Sheet, profile: Profile, layer: Layer, depth_m: float) -> float:
    """(14). As printed, the fill's weight does not bear on the soil under it."""
    datum_m = 0.0 if layer.fill or profile.stress_includes_fill else profile.fill_m
    c_kPa, phi_deg = shear_strength(sheet, layer)
    m_t, mu = by_soil(sheet, layer, "ageing_factor", "poisson")
    sigma_kPa = profile.overburden_kPa(depth_m, from_m=datum_m)
    return sheet.run(
        friction_at_rest, m_t=m_t, c_kPa=c_kPa, mu=mu, sigma_kPa=sigma_kPa, phi_deg=phi_deg
    )


def drag_to(sheet: Sheet, profile: Profile, depth_m: float, sinking: Sinking | None = None) -> Drag:
    """`sinking` is given for an end-bearing pile, whose drag is not fully mobilised at depth."""
    terms = []
    for piece in profile.slices(0.0, depth_m):
        sandy = piece.layer.soil in ("sand", "gravel")
        m_0 = sheet.constant("piles.compaction_factor", "sandy" if sandy else "clayey")
        f_0_kPa, K_p = rest_friction_kPa(sheet, profile, piece.layer, piece.middle_m), 1.0
        if sinking:
            S_0_mm = sheet.constant("piles.mobilising_settlement")
            K_p = sheet.run(drag_reduction, S_mm=sinking(piece.middle_m), S_0_mm=S_0_mm)
        terms.append(Term(piece, K_p, m_0, f_0_kPa))
    drag = Drag(tuple(terms))
    sheet.note(
        "step.drag_sums",
        NIIOSP_1972.printed("(13), (16), (18)"),
        {
            "z_m": [term.piece.middle_m for term in terms],
            "l_m": [term.piece.thickness_m for term in terms],
            "gamma_kN_m3": [term.piece.weight_kN_m3 for term in terms],
            "f_0_kPa": [term.f_0_kPa for term in terms],
            "m_0": [term.m_0 for term in terms],
            "K_p": [term.K_p for term in terms],
        },
        T_kN_m=drag.friction_kN_m,
        T_0_kN_m=drag.compacted_kN_m,
        G_kPa=drag.weight_kPa,
    )
    return drag
