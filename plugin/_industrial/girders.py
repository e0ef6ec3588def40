"""Girder loads for a whole building: its floors, the girders' checks, and the columns' loads."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
import shapely

from ...calc.industrial.catalogue import GIRDER_CAPACITY, blank
from ...calc.industrial.girders.capacity import Rating, capacity_check
from ...calc.results import Check, Status, withheld, worst_first
from ...common.entries import key_part
from ...common.errors import InputError
from ...common.messages import Finding, Message, message
from ...geometry.industrial.grid import direction_of
from ...geometry.industrial.items import is_named
from ...geometry.model import Prism
from ...geometry.products import Product
from ...geometry.spans import Span
from .._discipline import Contribution
from .._project import industrial as typed
from .column_loads import column_loads
from .entries import equipment_entries
from .equipment import Items, item_elements, item_products, loaded_floors, named, read_items
from .floor_loads import Carrier, LoadedFloor, load_floor
from .girder_cautions import about_girders, lost_load
from .girder_figures import girder_charts, girder_plans, girder_schedule
from .girder_results import Borne
from .overloads import overload
from .share import Share
from .survey import Survey
from .unborne import unborne_checks

_WIDEST_STRIP_M = 0.8  # a wider one is a cantilever slab
_GIRDER_SIZE_M = (0.3, 0.45)  # of the body that an implied girder is given


def girder_share(found: Survey, table: typed.Equipment) -> Share:
    job = found.job
    items, findings = read_items(job)
    spans = {f"G{n}": span for n, span in enumerate(found.geometry.spans, 1)}
    crossing = [name for name, span in spans.items() if direction_of([span]) != found.girder_axis]
    if job.project.girder_axis is not None:
        spans = {
            name: span for name, span in spans.items() if direction_of([span]) == found.girder_axis
        }
    floors = list(_floors(found, spans, items, named(items, "equipment.fixed", table.fixed)))
    borne = [[Borne(floor, carrier, table) for carrier in floor.carriers] for floor in floors]

    ratings, checked = _ratings(table, spans), dict[str, list[tuple[Check, Borne]]]()
    for one in (one for own in borne for one in own):
        check = _check(found, one, ratings[one.carrier.name])
        checked.setdefault(one.carrier.name, []).append((check, one))
    # A girder that repeats on several floors is shown as it is on the worst of them.
    worst = [max(own, key=lambda pair: round(pair[1].severity_kPa, 9)) for own in checked.values()]
    checks = [_with_others(check, checked[check.element]) for check, _ in worst]
    shown = [one for _, one in worst if one.carrier.loaded]
    columns = column_loads(found, table, [one for own in borne for one in own])
    governing = max(shown, key=lambda one: round(one.severity_kPa, 6), default=None)
    if governing:
        checks = [
            replace(c, basis=c.basis + columns.workings)
            if c.element == governing.carrier.name
            else c
            for c in checks
        ]
    checks += unborne_checks(found, floors)
    findings += about_girders(found, table, spans, crossing, shown)
    findings += [lost for own in borne for lost in lost_load(found, own)]
    if heavier := overload(found, table, borne):
        findings.append(Finding("warning", heavier))
    failed = {check.element for check in checks if check.status is Status.FAIL}
    own = Contribution(
        elements=tuple(item_elements(job, items)),
        checks=tuple(checks),
        findings=tuple(findings),
        plans=tuple(girder_plans(found, borne, governing, failed)),
        charts=tuple(girder_charts(governing)) if governing else (),
        schedules=(girder_schedule(found, shown), *columns.schedules) if shown else (),
        products=(*item_products(job, items), *_implied_products(found, spans)),
        entries=equipment_entries(found, items),
    )
    quantities = {one.carrier.name: one.quantities for one in shown} | columns.quantities
    return Share(own, quantities, overload=heavier)


def _floors(
    found: Survey, spans: dict[str, Span], items: Items, fixed: Sequence[str]
) -> Iterator[LoadedFloor]:
    """Floors with the same girders, supports and items are worked once."""
    layout, alike = found.job.layout, dict[object, list[int]]()
    for n in loaded_floors(found.job):
        key = (
            tuple(name for name, span in spans.items() if n in span.girder.storeys),
            tuple(name for name, item in items.items() if n in item.floors),
            (*layout.in_storey("column", n), *layout.in_storey("wall", n)),
            found.geometry.floors[n].plan.wkb,
        )
        alike.setdefault(key, []).append(n)
    for storeys in alike.values():
        n = storeys[0]
        if own := {name: span for name, span in spans.items() if n in span.girder.storeys}:
            there = {name: item for name, item in items.items() if n in item.floors}
            plan = found.geometry.floors[n].plan
            yield load_floor(found.job, tuple(storeys), plan, own, there, fixed)


def _ratings(table: typed.Equipment, spans: dict[str, Span]) -> dict[str, Rating]:
    rows: dict[str, typed.Rated] = dict.fromkeys(spans, table)
    for selector, row in table.girders.items():
        names = [
            name
            for name, span in spans.items()
            if is_named(span.source_ids, (name, span.girder.name), [selector])
        ]
        if not names:
            raise InputError("equipment.no_girder", name=selector)
        rows |= dict.fromkeys(names, row)
    return {n: Rating(row.live_capacity_kN_m, row.live_capacity_kPa) for n, row in rows.items()}


def _check(found: Survey, one: Borne, rating: Rating) -> Check:
    carrier, table, slid = one.carrier, one.table, one.slid
    check = blank(GIRDER_CAPACITY, carrier.name)
    if carrier.loaded:
        check = capacity_check(
            carrier.sheet,
            carrier.name,
            carrier.loaded,
            rating,
            gamma_f=table.load_factor,
            by_chart=table.mode == "chart",
            worst=slid.worst.equivalent if slid and table.worst_position else None,
        )
        check = replace(check, basis=(slid.working,) if slid else ())
    missing = [f"equipment.items.{key_part(name)}.weight_kN" for name in one.unweighed]
    if found.girders_guessed:
        missing.append("equipment.girder_direction")
        check = replace(check, estimates=())
    return withheld([check], missing=missing, limit=_limit(carrier))[0]


def _limit(carrier: Carrier) -> Message | None:
    if carrier.loaded is None:
        return message("limit.no_bay")
    if carrier.framed.cantilever:
        return message("limit.cantilever_girder")
    if (width_m := max(carrier.framed.overhangs_m)) > _WIDEST_STRIP_M:
        return message("limit.cantilever_slab", width=width_m)
    return None


def _with_others(check: Check, floors: Sequence[tuple[Check, Borne]]) -> Check:
    """What withholds a pass on one floor withholds it altogether, and no failure is lost."""
    every = [other for other, _ in floors]
    if (worst := worst_first(every)[0]).status is Status.FAIL:
        check = worst
    missing = [key for other in every for key in other.missing]
    limit = next((other.limit for other in every if other.limit), None)
    return withheld([check], missing=missing, limit=limit)[0]


def _implied_products(found: Survey, spans: dict[str, Span]) -> Iterator[Product]:
    layout, (width_m, depth_m) = found.job.layout, _GIRDER_SIZE_M
    for name, span in spans.items():
        if not span.girder.source_ids:
            line = shapely.LineString(layout.frame.to_world(np.array([span.start, span.end])))
            plan = line.buffer(width_m / 2, cap_style="flat")
            for n in span.girder.storeys:
                top_m = layout.storeys[n].top_m
                yield Product(name, "IfcBeam", (Prism(plan, top_m - depth_m, top_m),), n)
