"""The items of equipment: drawn, modelled and typed, with what the project file says of them."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ...calc.results import Element
from ...common.errors import InputError
from ...common.messages import Finding, Message, info, message, warning
from ...geometry.industrial.drawn_equipment import drawn_equipment
from ...geometry.industrial.items import Item, in_own_axes, is_named, weighed
from ...geometry.load_texts import KN_PER_KG, Load
from ...geometry.model import Prism
from ...geometry.products import Product
from ...geometry.shapes import centre_of
from ...geometry.typed import area_within
from .._discipline import Job
from .._project import industrial as typed
from .survey import model_of, solids_of, typed_floors

# A plan shows neither. They only give an item a body in the model that is written.
_HEIGHT_M, _LINE_WIDTH_M = 1.0, 0.12
Items = Mapping[str, Item]  # by element id


def loaded_floors(job: Job) -> tuple[int, ...]:
    table, storeys = job.project.equipment, job.layout.storeys
    if table and table.floors:
        return typed_floors(job, "equipment.floors", table.floors)
    return tuple(n for n, storey in enumerate(storeys) if not storey.attic)


def read_items(job: Job) -> tuple[Items, list[Finding]]:
    """In the building's own axes, each with its floors."""
    table = job.project.equipment or typed.Equipment()
    found, findings = _found(job)
    found += [_new(job, name, row) for name, row in table.items.items() if _shape(row) is not None]
    floors = loaded_floors(job)
    found = [
        replace(item, plan=in_own_axes(item.plan, job.layout.frame), floors=item.floors or floors)
        for item in found
    ]
    found.sort(key=lambda i: (i.floors, np.round(centre_of(i.plan), 3).tolist(), i.plan.area))
    items = {f"E{n}": item for n, item in enumerate(found, 1)}
    for name, row in table.items.items():
        if _shape(row) is None:
            for id_ in named(items, "equipment.items", [name]):
                items[id_] = _as_typed(job, name, row, items[id_])
    if ignored := named(items, "equipment.ignore", table.ignore):
        ids = [i for name in ignored for i in items.pop(name).source_ids]
        findings.append(info("equipment.ignored", ids, names=ignored))
    if elsewhere := [name for name, item in items.items() if not set(item.floors) <= set(floors)]:
        ids = [i for name in elsewhere for i in items[name].source_ids]
        findings.append(warning("equipment.other_floors", ids, names=elsewhere))
    return items, [*findings, *_unweighed(items)]


def named(items: Items, key: str, selectors: Sequence[str]) -> list[str]:
    """A selector that finds nothing is a slip that would otherwise pass in silence."""
    found = set()
    for selector in selectors:
        own = [n for n, i in items.items() if is_named(i.source_ids, (n, i.name), [selector])]
        if not own:
            raise InputError("equipment.no_match", key=key, name=selector)
        found.update(own)
    return [name for name in items if name in found]


def item_elements(job: Job, items: Items) -> Iterator[Element]:
    layout = job.layout
    for name, item in items.items():
        yield Element(
            name,
            "equipment",
            item.source_ids,
            tuple(layout.storeys[n].name for n in item.floors),
            layout.frame.world_point(centre_of(item.plan)),
            {
                "designation": item.name or None,
                "item_weight_kN": item.weight_kN,
                "area_m2": item.plan.area,
            },
        )


def item_products(job: Job, items: Items) -> Iterator[Product]:
    layout = job.layout
    for name, item in items.items():
        plan = shapely.transform(item.plan, layout.frame.to_world)
        if not plan.area:
            plan = plan.buffer(_LINE_WIDTH_M / 2, cap_style="flat" if plan.length else "square")
        weight = (
            {} if item.weight_kN is None else {"Opora_Equipment": {"Weight_kN": item.weight_kN}}
        )
        for n in item.floors:
            body = Prism(plan, layout.storeys[n].top_m, layout.storeys[n].top_m + _HEIGHT_M)
            standing_in = min(n + 1, len(layout.storeys) - 1)
            yield Product(name, "IfcBuildingElementProxy", (body,), standing_in, weight)


def _found(job: Job) -> tuple[list[Item], list[Finding]]:
    if (model := model_of(job)) is None:
        return drawn_equipment(job.layout.drawn.get("equipment", ()))
    from ...geometry.ifc.solids import MALFORMED
    from ...geometry.industrial.modelled_equipment import modelled_equipment

    try:
        return modelled_equipment(model, solids_of(job), job.layout)
    except MALFORMED as error:
        raise InputError("input.damaged", file=job.file, cause=str(error) or "?") from error


def _shape(row: typed.Item) -> BaseGeometry | None:
    if row.outline_m:
        return area_within(row.outline_m)
    if row.points_m:
        return shapely.LineString(row.points_m)
    return shapely.Point(row.at_m) if row.at_m else None


def _new(job: Job, name: str, row: typed.Item) -> Item:
    plan = _shape(row)
    assert plan is not None
    if not (plan.length or row.at_m):
        raise InputError("equipment.no_size", key=f"equipment.items.{name}")
    return _as_typed(job, name, row, Item((f"items.{name}",), name, plan))


def _as_typed(job: Job, name: str, row: typed.Item, item: Item) -> Item:
    key = f"equipment.items.{name}"
    if row.floors:
        item = replace(item, floors=typed_floors(job, f"{key}.floors", row.floors))
    if row.mass_kg is not None:
        item = weighed(item, Load("force", row.mass_kg * KN_PER_KG))
    elif row.weight_kN is not None:
        item = weighed(item, Load("force", row.weight_kN))
    elif row.load_kN_m is not None:
        item = weighed(item, Load("line", row.load_kN_m))
    elif row.load_kPa is not None:
        item = weighed(item, Load("pressure", row.load_kPa))
    else:
        return item
    if item.problem:
        raise InputError("project.about_key", key=key, fault=item.problem)
    return item


def _unweighed(items: Items) -> Iterator[Finding]:
    by_cause: dict[Message, list[str]] = {}
    for name, item in items.items():
        if item.weight_kN is None:
            by_cause.setdefault(item.problem or message("equipment.no_load"), []).append(name)
    for cause, names in by_cause.items():
        ids = (i for name in names for i in items[name].source_ids)
        shown = [f"{n} ({items[n].name})" if items[n].name else n for n in names]
        yield warning("equipment.unweighed", ids, names=shown, cause=cause, first=names[0])
