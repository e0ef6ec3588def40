"""What the engineer should know of the girder loads: guesses, defaults and doubts."""

from collections.abc import Iterator, Sequence

import shapely

from ...common.messages import Finding, info, message, warning
from ...geometry.shapes import grown, united
from ...geometry.spans import Span
from .._project import industrial as typed
from .girder_results import Borne
from .survey import Survey

_LOST_SHARE = 0.005


def about_girders(
    found: Survey,
    table: typed.Equipment,
    spans: dict[str, Span],
    crossing: Sequence[str],
    shown: Sequence[Borne],
) -> Iterator[Finding]:
    direction = message(f"industrial.along_{'xy'[found.girder_axis]}")
    if not spans:
        yield warning("equipment.no_girders")
    elif found.girders_guessed:
        yield warning("equipment.direction_guessed", direction=direction)
    elif not all(span.girder.source_ids for span in spans.values()):
        yield info("equipment.girders_implied", direction=direction)
    if crossing and found.job.project.girder_axis is None:
        yield warning("equipment.both_ways", names=crossing, direction=direction)
    elif crossing:
        yield info("equipment.not_girders", names=crossing)
    if uneven := [one.carrier.name for one in shown if one.carrier.framed.uneven]:
        yield warning("equipment.uneven_bays", names=uneven)
    if peaked := [one for one in shown if one.peak_excess > 0.001]:
        most = max(peaked, key=lambda one: round(one.peak_excess, 9))
        yield warning(
            "equipment.peak_moment",
            (i for one in peaked for i in one.carrier.framed.span.girder.source_ids),
            names=[one.carrier.name for one in peaked],
            name=most.carrier.name,
            percent=round(100 * most.peak_excess, 1),
        )
    yield from _defaults(found, table)


def _defaults(found: Survey, table: typed.Equipment) -> Iterator[Finding]:
    if table.free_area_kPa is None:
        yield info("equipment.no_free_load")
    if "load_factor" not in table.model_fields_set:
        yield info("equipment.no_load_factor")
    if table.floors is None and len(found.job.layout.storeys) > 1:
        yield info("equipment.every_floor")


def lost_load(found: Survey, floor: Sequence[Borne]) -> Iterator[Finding]:
    """By statics, the girders' reactions add up to what stands on the floor."""
    whole, table = floor[0].floor, floor[0].table
    bearing = [one for one in floor if one.bears(found.girder_axis)]
    carried_kN = sum(sum(one.reactions_kN) for one in bearing)
    items = [item for item in whole.items.values() if item.weight_kN]
    total_kN = sum(item.weight_kN or 0.0 for item in items)
    areas = united(grown(one.carrier.load_area, 0.01) for one in bearing)
    if table.free_area_kPa:
        loaded = grown(areas, -0.01)
        free = loaded if whole.plan.is_empty else loaded.intersection(whole.plan)
        footprints = united(item.plan for item in whole.items.values() if item.plan.area)
        total_kN += table.free_area_kPa * free.difference(footprints).area
    shapely.prepare(areas)
    outside = [item for item in items if not areas.intersects(item.plan)]
    if outside or total_kN - carried_kN > max(_LOST_SHARE * total_kN, 0.1):
        ids = (i for item in items if not areas.covers(item.plan) for i in item.source_ids)
        yield warning(
            "equipment.lost_load",
            ids,
            storeys=[found.storey_names[n] for n in whole.storeys],
            lost=round(total_kN - carried_kN, 1),
            total=round(total_kN, 1),
        )
