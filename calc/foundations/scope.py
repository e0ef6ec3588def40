"""Grounds and loads that the formulas of chapter 7 would pass without having looked at them."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from ...common.errors import OutOfScope
from ..structures.requirements import Requirement
from ..working import Draft
from .designs import Foundation, PileGroup, Prism, Seat, Split, Stepped
from .factors import profile
from .ground import ROCK, WEAK, Ground, Layer
from .prism_checks import Sunk


def weaker_below(
    draft: Draft,
    design: Foundation,
    depth_m: float,
    ground: Ground,
    requirements_in: Callable[[Ground], Sequence[Requirement]],
) -> OutOfScope | None:
    """The norm looks only at the soil that a base touches. A weaker one close below does no harm
    if the foundation would pass with its base on that."""
    if isinstance(design, Prism) and Sunk(design, depth_m, ground).weak_top_m:
        return None
    zone_m = draft.constant("foundations.base_zone") * _base_width_m(design)
    soils = [soil for soil in ground.soils_between(depth_m, depth_m + zone_m) if soil != ROCK]
    limits_kPa = draft.tables["foundations.soil_bearing"].value
    weakest = min(soils, key=lambda soil: limits_kPa.get(soil, 0.0), default=None)
    if weakest is None or (weakest == soils[0] != WEAK):
        return None
    if weakest in limits_kPa:
        *upper, last = ground.down_to(depth_m)
        layers = (*upper, last._replace(bottom_m=depth_m), Layer(weakest, depth_m + zone_m))
        raised = requirements_in(replace(ground, layers=layers))
        if all(used <= 1 for each in raised for used in each.utilisations(draft)):
            return None
    return OutOfScope("foundation.weaker_below", soil=weakest, zone_m=zone_m)


def slope_beside(
    draft: Draft, design: Foundation, depth_m: float, ground: Ground
) -> OutOfScope | None:
    """Tables 7.1-7.4 serve neither a pile group nor a split foundation across the track, but they
    tell whether a slope is near enough to matter."""
    if isinstance(design, PileGroup | Split) and any(
        profile(draft, ground.slope, way, depth_m) < 1 for way in ("to_track", "to_field")
    ):
        return OutOfScope("foundation.slope_not_covered")
    return None


def pulled_out(design: Foundation, seat: Seat) -> OutOfScope | None:
    """Only the formulas for a pile group and a split foundation take a vertical force upwards."""
    lifted = min(seat.design, key=lambda case: case.N_kN)
    if lifted.N_kN < 0 and not isinstance(design, PileGroup | Split):
        return OutOfScope("foundation.pulled_out", force_kN=-lifted.N_kN, case=lifted.name)
    return None


def _base_width_m(design: Foundation) -> float:
    match design:
        case Stepped():
            base = design.steps[-1]
            return min(base.across_m, base.along_m)
        case Split():
            slabs = design.field_block.slab, design.track_block.slab
            return max(min(slab.across_m, slab.along_m) for slab in slabs)
        case PileGroup():
            return min(design.cap.across_m, design.cap.along_m)
        case Prism() if design.plate:
            return min(design.plate.across_m, design.plate.along_m)
    return min(design.across_m, design.along_m)
