"""A weaker layer close below a pile's toe, of which (11) knows nothing."""

from collections.abc import Iterator
from dataclasses import replace

from ...common.errors import OutOfScope
from ...common.messages import message
from ..results import Check
from ..working import Sheet
from .catalogue import GROUND_CAPACITY, SINGLE_SETTLEMENT
from .pile import Pile
from .properties import toe_resistance_kPa
from .soil import THIN_M, Lacking, Layer, Profile


def over_weaker_layer(sheet: Sheet, profile: Profile, pile: Pile, check: Check) -> Check:
    """The pass is withheld unless the pile has enough to spare for the toe force that it would
    lose in that layer. An end-bearing pile has no check of its ground, so soft soil is enough."""
    zone_m = sheet.constant("piles.toe_zone") * pile.toe_section.size_m
    for layer in _below(profile, pile.toe_m, zone_m):
        if pile.end_bearing:
            harmful = layer.is_compressible or bool(layer.cv_m2_year)
        elif check.id in (SINGLE_SETTLEMENT, GROUND_CAPACITY):
            lost_kN = _lost_kPa(sheet, profile, pile, layer) * pile.toe_area_m2
            spare_kN = (e.capacity - e.demand for e in check.estimates if e.unit == "kN")
            harmful = lost_kN > 0 and any(lost_kN > each_kN for each_kN in spare_kN)
        else:
            harmful = False
        if harmful:
            limit = message("piles.weaker_below", layer=layer.title, zone=zone_m)
            return replace(check, limit=check.limit or limit)
    return check


def _below(profile: Profile, toe_m: float, zone_m: float) -> Iterator[Layer]:
    return (each for each in profile.layers if -THIN_M <= each.top_m - toe_m < zone_m)


def _lost_kPa(sheet: Sheet, profile: Profile, pile: Pile, layer: Layer) -> float:
    """Where the tables have no value, rock and gravel lose nothing and other soils all."""

    def known_kPa(depth_m: float) -> float | None:
        try:
            return toe_resistance_kPa(sheet, profile, depth_m)
        except (Lacking, OutOfScope):
            return None

    lower_kPa = known_kPa(layer.top_m + 2 * THIN_M)
    if lower_kPa is None and (layer.is_hard or layer.soil == "gravel"):
        return 0.0
    return (known_kPa(pile.toe_m) or 0.0) - (lower_kPa or 0.0)
