"""The widest spacings of stirrups and ties, 4.3.2.12 to 4.3.2.15."""

from ..expression import smaller
from ..provenance import SP_RK_HYDRAULIC as CODE
from ..units import MM_PER_M
from ..working import formula
from .member import Member
from .section import MM2_PER_M2

HEAVY_STEEL = 0.03


@formula(CODE.printed("4.3.2.13, 4.3.2.14"), "s_max_mm")
def widest_tie_spacing(*, n_d: float, d_mm: float, s_cap_mm: float) -> float:
    return smaller(n_d * d_mm, s_cap_mm)


def steel_share(member: Member) -> float:
    return member.section.bar_area_mm2 / MM2_PER_M2 / member.section.profile.area_m2


def thinnest_main_mm(member: Member) -> float:
    return min(member.section.tension.thinnest_mm, member.section.compression.thinnest_mm)


def tie_rule(member: Member) -> dict[str, float]:
    """The arguments of `widest_tie_spacing`."""
    d_mm = thinnest_main_mm(member)
    if member.details.splices == "lap" or steel_share(member) > HEAVY_STEEL:
        return {"n_d": 10, "d_mm": d_mm, "s_cap_mm": 300}
    welded = member.stirrups is not None and member.stirrups.welded
    return {"n_d": 20 if welded else 15, "d_mm": d_mm, "s_cap_mm": 500}


def holds_compressed_bars(member: Member) -> bool:
    """Bars count in compression only between ties that are close enough."""
    if member.tied is not None:
        return member.tied
    ties = member.stirrups
    return ties is not None and ties.spacing_mm <= widest_tie_spacing(**tie_rule(member))


def widest_stirrup_spacing_mm(height_m: float, *, mid_span: bool) -> float:
    """For stirrups that the shear needs, with no bent bars."""
    h_mm = height_m * MM_PER_M
    if mid_span and h_mm >= 300:
        return 0.75 * h_mm if h_mm > 2000 else min(0.75 * h_mm, 500)
    if h_mm <= 450:
        return min(h_mm / 2, 150)
    return h_mm / 3 if h_mm >= 2000 else min(h_mm / 3, 500)
