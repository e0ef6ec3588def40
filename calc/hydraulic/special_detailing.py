"""Detailing of prestressed ends, 4.3.3, and for earthquakes, 4.7.12 and 4.7.13."""

from collections.abc import Iterator

from ..provenance import SP_RK_HYDRAULIC as CODE
from ..units import MM_PER_M
from ..working import formula
from .detailing import rule
from .inequalities import cited
from .materials import transverse_strength_MPa
from .member import Member, Prestress
from .outcome import Case, Comparison, Outcome, needs
from .pad import Pad
from .ties import HEAVY_STEEL, steel_share, thinnest_main_mm, widest_tie_spacing

_THICKEST_LAPPED_MM = 22.0
_ANCHORED_FROM_MM = 28.0


@formula(CODE.restored("(22), (23)"), "A_sw_ad_mm2")
def prestress_end_ties(
    *, k_sp: float, sigma_sp_MPa: float, A_sp_mm2: float, R_sw_MPa: float
) -> float:
    return k_sp * sigma_sp_MPa * A_sp_mm2 / R_sw_MPa


def prestress_ends(pad: Pad, case: Case) -> Outcome:
    member, tendons = case.member, case.member.prestress
    if tendons is None:
        return Outcome()
    least_mm2 = pad.run(
        prestress_end_ties,
        k_sp=0.3 if member.cycles else 0.2,
        sigma_sp_MPa=tendons.stress_MPa,
        A_sp_mm2=tendons.area_mm2,
        R_sw_MPa=transverse_strength_MPa(pad, member, member.stirrups),
    )
    zone_mm = max(0.6 * tendons.transfer_length_mm, 200)
    return Outcome(
        [
            Comparison("end_tie_area", least_mm2, tendons.end_ties_mm2, "mm²"),
            rule(pad, "tie_spacing", "4.3.3.2", tendons.end_tie_spacing_mm, 100, "mm"),
            rule(pad, "end_zone_length", "4.3.3.2", zone_mm, tendons.end_zone_mm, "mm"),
        ]
    )


def seismic_detailing(pad: Pad, case: Case, *, shaken: bool) -> Outcome:
    """A member is `shaken` if a row is of an earthquake, whose factors presume these rules."""
    member, details = case.member, case.member.details
    intensity = member.exposure.seismic_intensity
    if intensity is None:
        return Outcome(gaps=needs("exposure", member.exposure, "seismic_intensity", applies=shaken))
    if str(intensity) in pad.tables["hydraulic.ground_acceleration"].value:
        pad.constant("hydraulic.ground_acceleration", str(intensity))
    found = [*_wall_steel(pad, member), *_ties(pad, member), *_laps(pad, member)]
    gaps = needs("details", details, "splices")
    if member.form == "wall":
        gaps += needs("", member, "distribution")
    if not member.is_strip:
        gaps += needs("", member, "stirrups")
    if member.stirrups and not member.stirrups.welded:
        gaps += needs("details", details, "hook_mm")
    if details.splices == "lap":
        gaps += needs("details", details, "lap_ratio")
    if tendons := member.prestress:
        found += _tendons(pad, tendons)
        gaps += needs("prestress", tendons, "elongation_pct", "strength_over_cracking")
    return Outcome(found, gaps)


def _wall_steel(pad: Pad, member: Member) -> Iterator[Comparison]:
    if member.form != "wall":
        return
    shares_pct = [100 * steel_share(member)]
    if bars := member.distribution:
        shares_pct.append(
            100 * bars.area_mm2 / (bars.spacing_mm * member.section.height_m * MM_PER_M)
        )
    least_pct = 0.2 if member.details.wall_edge else 0.1
    yield rule(pad, "least_wall_steel", "4.7.12", least_pct, min(shares_pct), "%")
    yield rule(pad, "most_wall_steel", "4.7.12", max(shares_pct), 4, "%")


def _ties(pad: Pad, member: Member) -> Iterator[Comparison]:
    ties, details = member.stirrups, member.details
    if ties is None:
        return
    limits = {"n_d": 12.0, "s_cap_mm": 400.0}
    if steel_share(member) > HEAVY_STEEL:
        limits = {"n_d": pad.constant("hydraulic.seismic_tie_diameters"), "s_cap_mm": 250.0}
    widest_mm = pad.run(
        cited(widest_tie_spacing, "4.7.12"), d_mm=thinnest_main_mm(member), **limits
    )
    yield Comparison("tie_spacing", ties.spacing_mm, widest_mm, "mm")
    if details.first_tie_mm is not None:
        yield rule(pad, "ties_at_joint", "4.7.12", ties.spacing_mm, 100, "mm")
        yield rule(pad, "first_tie", "4.7.12", details.first_tie_mm, 50, "mm")
    if details.hook_mm is not None:
        yield rule(
            pad, "hook_length", "4.7.12", max(8 * ties.diameter_mm, 80), details.hook_mm, "mm"
        )


def _laps(pad: Pad, member: Member) -> Iterator[Comparison]:
    details, section = member.details, member.section
    if details.splices != "lap":
        return
    if member.form == "column" or details.wall_edge:
        thickest_mm = max(section.tension.thickest_mm, section.compression.thickest_mm)
        yield rule(pad, "lapped_diameter", "4.7.12", thickest_mm, _THICKEST_LAPPED_MM, "mm")
    if details.lap_ratio is not None:
        yield rule(pad, "lap_length", "4.7.12", 1.25, details.lap_ratio)
    if member.form == "beam" and member.stirrups:
        quarter_mm = section.height_m * MM_PER_M / 4
        yield rule(pad, "ties_at_lap", "4.7.12", member.stirrups.spacing_mm, quarter_mm, "mm")


def _tendons(pad: Pad, tendons: Prestress) -> Iterator[Comparison]:
    if not tendons.bonded:
        yield rule(pad, "bonded_tendons", "4.7.13", 1, 0)
    if tendons.diameter_mm >= _ANCHORED_FROM_MM and not tendons.anchored:
        yield rule(pad, "anchored_tendons", "4.7.13", 1, 0)
    if tendons.elongation_pct is not None:
        yield rule(pad, "tendon_elongation", "4.7.13", 2, tendons.elongation_pct, "%")
    if tendons.strength_over_cracking is not None:
        yield rule(pad, "strength_over_cracking", "4.7.13", 1.25, tendons.strength_over_cracking)
