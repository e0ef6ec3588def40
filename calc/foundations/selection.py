"""The shallowest foundation that passes, of the types on offer."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import takewhile

from ...common.errors import OutOfScope
from ..structures.designs import Pole
from ..structures.requirements import Requirement, beyond, choose
from ..working import Draft
from . import block_checks, prism_checks, rock_checks, scope
from .designs import (
    BuriedPole,
    Foundation,
    PileGroup,
    Prism,
    Pull,
    RockBolts,
    RockSocket,
    Seat,
    Site,
    Split,
    Stepped,
)
from .detailing import foundation_rules
from .ground import ROCK, Ground
from .pile_checks import Driven, pile_group
from .prism_checks import Sunk


@dataclass(frozen=True)
class Placed:
    name: str
    design: Foundation
    depth_m: float


def buried_part(design: BuriedPole, pole: Pole, ground: Ground) -> Prism:
    """A ring of the mean diameter of what lies below the design surface (6.31)."""
    depth_m = pole.butt_m - ground.datum_m
    size_m = pole.diameter_m(-ground.datum_m - depth_m / 2)
    area_m2 = math.pi * pole.wall_m * (size_m - pole.wall_m)
    ring = Prism((depth_m,), "ring", size_m, size_m, area_m2=area_m2, pole=True)
    return replace(ring, sleepers=design.sleepers, plate=design.plate)


def choose_foundation(
    draft: Draft,
    offered: Mapping[str, Foundation],
    site: Site,
    carried: Seat | Pull,
    depth_m: float | None = None,
) -> tuple[Placed, Sequence[Requirement]]:
    """Of equal depths, the type that is offered first. A given depth replaces a type's own."""
    suited = {
        name: design
        for name, design in offered.items()
        if _suits(design, site.ground) and not (depth_m and _is_other_pole(design, depth_m))
    }
    candidates = [
        Placed(name, design, each_m)
        for name, design in (suited or offered).items()
        for each_m in ((depth_m,) if depth_m else design.depths_m)
    ]
    candidates.sort(key=lambda placed: placed.depth_m)
    return choose(draft, candidates, lambda placed: _requirements(draft, placed, site, carried))


def _is_other_pole(design: Foundation, depth_m: float) -> bool:
    """A pole's depth follows from its datum, so it cannot be given another."""
    return isinstance(design, Prism) and design.pole and abs(design.depths_m[0] - depth_m) > 0.01


def _suits(design: Foundation, ground: Ground) -> bool:
    return isinstance(design, RockSocket | RockBolts) == (ground.layers[0].soil == ROCK)


def _requirements(
    draft: Draft, placed: Placed, site: Site, carried: Seat | Pull
) -> list[Requirement]:
    design, depth_m, ground = placed.design, placed.depth_m, site.ground
    use = "anchor" if isinstance(carried, Pull) else carried.mast
    if limit := _unsuited(placed, ground):
        return [beyond("anchor" if use == "anchor" else "overturning", limit)]
    if isinstance(carried, Seat):
        requirements_in = partial(_under_mast, design, depth_m, seat=carried)
        found = requirements_in(ground)
        place = draft, design, depth_m, ground
        limit = scope.pulled_out(design, carried) or scope.slope_beside(*place)
        if limit := limit or scope.weaker_below(*place, requirements_in):
            found = [each if each.name == "shaft" else each.withheld(limit) for each in found]
    elif isinstance(design, RockBolts):
        found = rock_checks.bolted_guy(design, depth_m, ground, carried)
    else:
        assert isinstance(design, Prism)
        found = prism_checks.on_guy(Sunk(design, depth_m, ground), carried)
    if rules := list(foundation_rules(draft, design, depth_m, site, use)):
        name = "anchor_detailing" if use == "anchor" else "detailing"
        found.append(Requirement(name, rules, every=True))
    return found


def _unsuited(placed: Placed, ground: Ground) -> OutOfScope | None:
    design, depth_m = placed.design, placed.depth_m
    if not _suits(design, ground):
        in_rock = ground.layers[0].soil == ROCK
        return OutOfScope("foundation.in_rock" if in_rock else "foundation.no_rock")
    if isinstance(design, RockSocket | RockBolts) and depth_m > (rock_m := _rock_m(ground)):
        return OutOfScope("foundation.thin_rock", depth_m=depth_m, rock_m=rock_m)
    if _is_other_pole(design, depth_m):
        return OutOfScope("foundation.pole_depth", given_m=depth_m, depth_m=design.depths_m[0])
    if depth_m <= _least_depth_m(design):
        return OutOfScope("foundation.too_shallow", name=placed.name, depth_m=depth_m)
    if isinstance(design, Prism) and design.narrowing(depth_m) <= 0:
        return OutOfScope("foundation.too_deep", name=placed.name, depth_m=depth_m)
    return None


def _rock_m(ground: Ground) -> float:
    """How deep the rock at the surface is known to reach."""
    return max(layer.bottom_m for layer in takewhile(lambda one: one.soil == ROCK, ground.layers))


def _least_depth_m(design: Foundation) -> float:
    """What its slabs take up."""
    match design:
        case Stepped():
            return -design.stem_m(0.0)
        case Split():
            return max(b.slab.thickness_m for b in (design.field_block, design.track_block))
        case PileGroup():
            return design.cap.thickness_m
    return 0.0


def _under_mast(
    design: Foundation, depth_m: float, ground: Ground, seat: Seat
) -> list[Requirement]:
    match design:
        case Prism():
            return prism_checks.under_mast(Sunk(design, depth_m, ground), seat)
        case Stepped():
            return block_checks.stepped(design, depth_m, ground, seat)
        case Split():
            return block_checks.split(design, depth_m, ground, seat)
        case PileGroup():
            return pile_group(Driven(design, depth_m, ground), seat)
        case RockSocket():
            return rock_checks.socket(design, depth_m, ground, seat)
        case RockBolts():
            return rock_checks.bolted_mast(design, depth_m, ground, seat)
