"""Piles, groups and caps as elements of the results, and as bodies for a new model."""

import math
from collections.abc import Iterator, Sequence

from ...calc.piles.comparison import BETA, SP24
from ...calc.piles.pile import Loads
from ...calc.results import Element, QuantityValue
from ...common.types import Point
from ...geometry.model import Prism
from ...geometry.piles.field import Field
from ...geometry.piles.sections import CrossSection, circle, typed_section
from ...geometry.products import Bar, Product
from ...geometry.shapes import centre_of
from .assessing import Checked, Cluster
from .inputs import Given, planned_level_m
from .survey import Survey

Quantities = dict[str, QuantityValue]
# A plan does not show these. They only give a body to what has none.
_CAP_DEPTH_M, _STUB_M = 0.6, 0.5
_UNREAD = "?"  # so that no default takes the place of a load that could not be read


def elements_of(field: Field, clusters: Sequence[Cluster]) -> Iterator[Element]:
    for cluster in clusters:
        if cluster.first.group.id:
            yield _group(cluster)
        for pile in cluster.piles:
            drawn, whole = pile.given.drawn, cluster.id if cluster.check else None
            quantities = pile_quantities(pile)
            yield Element(
                pile.given.id, "pile", drawn.source_ids, (), drawn.centre, quantities, whole
            )
    for cap, count in field.counts.items():
        if cap.id is None:
            quantities = {"area_m2": cap.outline.area, "pile_count": count}
            at_m = centre_of(cap.outline)
            yield Element(field.ids[cap], "footing", cap.source_ids, (), at_m, quantities)


def pile_quantities(pile: Checked) -> Quantities:
    """The shares, the neutral depth and the drag are always there, if only as null."""
    given, found = pile.given, pile.found
    share, loads = given.share if given.sized else None, given.load.loads
    neutral = found.pile.seat.neutral.value if found else None
    always: Quantities = {
        "M1_m2": share.M1_m2 if share else None,
        "M2_m": share.M2_m if share else None,
        "neutral_depth_m": neutral.depth_m if neutral else None,
        "drag_kN": found.drag_kN if found else None,
    }
    known: Quantities = {
        "pile_shape": given.drawn.section.shape if given.sized else None,
        "size_m": given.drawn.section.size_m if given.sized else None,
        "length_m": given.keys.length_m,
        "toe_depth_m": given.toe_m,
        "group": given.group.id,
        "cap": given.cap_id,
        "borehole": (given.borehole.profile.name or None) if given.borehole else None,
        "normative_load_kN": loads.normative_kN,
        "design_load_kN": loads.design_kN,
        "true_neutral_depth_m": neutral.true_m if neutral else None,
    }
    if found:
        known["single_drag_kN"] = found.single_drag_kN
        known["buckling_length_m"] = found.pile.seat.buckling_length.value
        for rival in filter(None, map(found.rival, (SP24, BETA))):
            known[f"{rival.method}_drag_kN"] = rival.drag_kN
            known[f"{rival.method}_utilisation"] = rival.utilisation
    return always | {name: value for name, value in known.items() if value is not None}


def _group_quantities(cluster: Cluster) -> Quantities:
    givens, shares = [pile.given for pile in cluster.piles], cluster.first.group.shares
    quantities: Quantities = {"pile_count": len(givens)}
    if caps := tuple(dict.fromkeys(given.cap_id for given in givens if given.cap_id)):
        quantities["caps"] = caps
    if shares and all(given.sized for given in givens):
        quantities |= {"area_m2": shares.outline.area, "perimeter_m": shares.outline.length}
    if footing := cluster.footing:
        quantities |= {
            "drag_kN": footing.drag_kN,
            "equivalent_length_m": footing.found.length_m,
            "equivalent_width_m": footing.found.width_m,
            "settlement_mm": footing.total_mm,
        }
    return quantities


def _group(cluster: Cluster) -> Element:
    piles = cluster.first.group.piles
    x_m, y_m = (sum(pile.centre[axis] for pile in piles) / len(piles) for axis in (0, 1))
    source_ids = tuple(dict.fromkeys(name for pile in piles for name in pile.source_ids))
    return Element(cluster.id, "pile_group", source_ids, (), (x_m, y_m), _group_quantities(cluster))


def products_of(survey: Survey) -> Iterator[Product]:
    level_m, heads_m = planned_level_m(survey.field, survey.keys), dict[str | None, float]()
    for given in (given for givens in survey.groups for given in givens):
        heads_m[given.cap_id] = level_m - given.head_m
        yield _pile_product(given, heads_m[given.cap_id])
    for cap in survey.field.counts:
        if cap.id is None:
            name = survey.field.ids[cap]
            body = Prism(cap.outline, heads_m[name], heads_m[name] + _CAP_DEPTH_M)
            yield Product(name, "IfcFooting", (body,))


def _pile_product(given: Given, head_m: float) -> Product:
    """It carries its type and loads, so that the new model checks as the plan does."""
    section, bulb = given.drawn.section, given.keys.enlargement
    toe_m = head_m - (given.keys.length_m or _STUB_M)
    parts = [(section, toe_m + (bulb.height_m if bulb else 0.0), head_m)]
    if bulb:
        parts.append((typed_section(section.shape, bulb.size_m), toe_m, toe_m + bulb.height_m))
    solids = tuple(_solid(given.drawn.centre, *part) for part in parts)
    drawn = given.load.origin in ("pile", "cap")
    shown = given.load.loads if drawn else Loads()
    said = {
        "Type": given.drawn.notes.type,
        "NormativeLoad_kN": shown.normative_kN,
        "DesignLoad_kN": _UNREAD if drawn and shown.normative_kN is None else shown.design_kN,
    }
    properties = {name: value for name, value in said.items() if value is not None}
    return Product(
        given.id, "IfcPile", solids, properties={"Opora_Pile": properties} if properties else {}
    )


def _solid(at_m: Point, section: CrossSection, bottom_m: float, top_m: float) -> Bar | Prism:
    if section.bore_m2:
        bore = circle(math.sqrt(4 * section.bore_m2 / math.pi))
        return Prism(section.at(at_m).difference(bore.at(at_m)), bottom_m, top_m)
    if section.shape == "round":
        return Bar((*at_m, bottom_m), (*at_m, top_m), section.size_m)
    return Prism(section.at(at_m), bottom_m, top_m)
