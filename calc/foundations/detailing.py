"""Rules on a foundation's concrete and on where a type may stand (7.119, 7.134-7.146,
appendices 11 and 12)."""

from collections.abc import Iterator
from functools import partial

from ...common.errors import OutOfScope
from ...common.messages import message
from ..expression import larger, smaller
from ..provenance import STN_CE_141
from ..results import Estimate
from ..structures.poles import at_least, concrete_rule, frost_rule, tabled
from ..structures.requirements import Trial, by_norm, ruled
from ..working import Draft, Sheet, formula
from . import common
from .designs import Foundation, FoundationConcrete, PileGroup, Prism, RockBolts, Site
from .ground import Ground
from .pile_checks import Driven


@formula(STN_CE_141.printed("appendix 12"), "SO4_mg_l")
def pole_sulphate_limit(*, Cl_mg_l: float) -> float:
    return larger(1000, smaller(850 + 0.15 * Cl_mg_l, 2000))


def foundation_rules(
    draft: Draft, design: Foundation, depth_m: float, site: Site, use: str
) -> Iterator[Trial]:
    """`use` is "anchor", or the kind of mast."""
    ground, made_of = site.ground, site.made_of
    pole = isinstance(design, Prism) and design.pole
    if not pole and not isinstance(design, RockBolts):
        yield from _concrete_rules(made_of, site.temperature_degC)
    if ground.sulphate_mg_l is not None and not isinstance(design, RockBolts):
        yield partial(_sulphates, ground, bool(not pole and made_of and made_of.sulphate_resisting))
    if ground.frost and isinstance(design, Prism) and design.taper > 0:
        yield ruled(False, message("foundation.wedge_in_frost"))
    if isinstance(design, PileGroup):
        yield from _pile_rules(Driven(design, depth_m, ground))
    if common.is_fresh(draft, ground):
        yield from _fresh_fill_rules(draft, design, depth_m, ground, use)


def _concrete_rules(made_of: FoundationConcrete | None, degC: float | None) -> list[Trial]:
    def undescribed(_: Sheet) -> Estimate:
        raise OutOfScope("structure.not_rated", key="foundation_concrete")

    if made_of is None:
        return [undescribed]
    return [
        partial(concrete_rule, made_of.concrete, "foundation"),
        partial(frost_rule, made_of.frost_grade, degC),
        tabled("structures.detail_size", "foundation_cover", made_of.cover_mm, "rule.cover"),
    ]


def _sulphates(ground: Ground, resisting: bool, sheet: Sheet) -> Estimate:
    if resisting:
        limit = sheet.constant("foundations.resisted_sulphates")
    else:
        limit = sheet.run(pole_sulphate_limit, Cl_mg_l=ground.chloride_mg_l)
    return by_norm(ground.sulphate_mg_l or 0.0, limit, "mg/l", message("rule.sulphates"))


def _pile_rules(driven: Driven) -> Iterator[Trial]:
    group = driven.group
    spacing_m = min(group.spacing_across_m, group.spacing_along_m)
    yield tabled("foundations.least_pile", "group", driven.length_m, "rule.pile_length")
    yield lambda _: at_least(2 * group.pile_m, spacing_m, "rule.pile_spacing")
    if driven.ground.frost and driven.free_m <= 0:
        yield ruled(False, message("foundation.cap_in_frost"))


def _fresh_fill_rules(
    draft: Draft, design: Foundation, depth_m: float, ground: Ground, use: str
) -> Iterator[Trial]:
    fill, limits = ground.fill, "foundations.fresh_fill"
    if fill and fill.age_years < draft.constant(limits, "first_years"):
        least = draft.constant(limits, "loose")
        yield lambda _: at_least(least, fill.density_ratio, "rule.fill_density")
    if use == "head_span" and not isinstance(design, PileGroup):
        yield ruled(False, message("foundation.fill_needs_piles"))
    if not isinstance(design, Prism):
        return
    if use == "anchor":
        driven_m = 0.0 if design.install == "buried" else depth_m
        yield tabled("foundations.least_pile", "anchor", driven_m, "rule.pile_anchor")
    elif (
        ground.slope and ground.slope.rise_m is not None and any(s.depth_m for s in design.sleepers)
    ):
        yield ruled(False, message("foundation.sleeper_in_fill"))
