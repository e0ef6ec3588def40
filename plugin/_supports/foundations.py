"""The shallowest foundation, and the shallowest anchor, that pass."""

from dataclasses import dataclass
from functools import partial

from ...calc.foundations.designs import BuriedPole, Foundation, Pull, Seat, Site
from ...calc.foundations.ground import Ground
from ...calc.foundations.selection import Placed, buried_part, choose_foundation
from ...calc.results import Check, Status, withheld
from ...calc.structures.designs import Pole
from ...common.messages import message
from .briefs import Footing, Offer
from .charts import in_soil
from .yard import Above, Yard, unchecked


@dataclass(frozen=True, eq=False)
class Below:
    checks: tuple[Check, ...]
    foundation: Placed | None = None
    anchor: Placed | None = None


def founded(yard: Yard, element: str, above: Above, footing: Footing) -> Below:
    checks, foundation = _placed(yard, above, footing, above.seat)
    if foundation and above.seat and isinstance(footing.ground, Ground):
        draw = partial(in_soil, yard.draft, element, foundation, footing.ground, above.seat)
        yard.gallery.offer(foundation.name, checks[:1], draw)
    held, anchor = _placed(yard, above, footing, above.pull) if above.pull else ([], None)
    return Below((*checks, *held), foundation, anchor)


def _placed(
    yard: Yard, above: Above, footing: Footing, carried: Seat | Pull | None
) -> tuple[list[Check], Placed | None]:
    """Nothing is placed unless the first check, that of the soil, could be made."""
    anchor, ground = isinstance(carried, Pull), footing.ground
    name, offer = ("anchor", footing.anchors) if anchor else ("overturning", footing.foundations)
    if carried is None or not offer.names or not isinstance(ground, Ground):
        missing = (*above.missing, *offer.missing, *(() if isinstance(ground, Ground) else ground))
        return [unchecked(name, missing, offer.unknown or (None if carried else above.limit))], None
    offered = _offered(yard, offer, above, ground)
    if not offered:
        return [unchecked(name, limit=message("supports.only_poles_are_buried"))], None
    site = Site(ground, yard.catalogue.concrete, yard.conditions.temperature_degC)
    depth_m = None if anchor else footing.depth_m
    placed, requirements = choose_foundation(yard.draft, offered, site, carried, depth_m)
    checks = yard.checks(requirements, list(offered))
    if not anchor:
        checks = withheld(checks, missing=above.missing, limit=above.limit)
    return checks, None if checks[0].status is Status.NOT_CHECKED else placed


def _offered(yard: Yard, offer: Offer, above: Above, ground: Ground) -> dict[str, Foundation]:
    mast, found = yard.mast(above.mast) if above.mast else None, {}
    for name in offer.names:
        design = yard.catalogue.designs["foundation"][name]
        if not isinstance(design, BuriedPole):
            found[name] = design
        elif isinstance(mast, Pole):
            found[name] = buried_part(design, mast, ground)
    return found
