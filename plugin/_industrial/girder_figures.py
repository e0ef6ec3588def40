"""The map of girder loads, the isolines of the governing girder, and the schedule."""

from collections.abc import Iterator, Sequence, Set
from typing import Literal

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ...calc.figures import (
    Area,
    Cell,
    Chart,
    Curve,
    Label,
    Line,
    Mark,
    Marker,
    Plan,
    Schedule,
    Tag,
    storeys_title,
)
from ...calc.industrial.girders.influence import FIRST_SHEAR, MOMENT, SECOND_SHEAR
from ...calc.industrial.girders.isolines import isoline
from ...common.messages import Message, message
from ...common.types import Array, Point, as_polyline
from ...geometry.model import PlanFrame
from ...geometry.shapes import centre_of, lines_of, points_of, rings_of
from .._building.plans import outlines
from .girder_results import Borne
from .survey import Survey

_Style = Literal["dashed", "outline", "filled"]
_TEXT_HEIGHT_M = 0.3  # 3 mm at the series' scale of 1:100
_ON_PLAN = (0.4, 0.8, 1.2, 1.6)
_IN_CHART = np.arange(2, 20, 2) / 10
_COLUMNS = (
    "span_m", "tributary_width_m", "q_moment_kPa", "q_shear_kPa", "q_moment_chart_kPa",
    "q_shear_chart_kPa", "q_peak_kPa", "q_worst_kPa", "q_equivalent_kPa",
)  # fmt: skip


def girder_plans(
    found: Survey, floors: Sequence[Sequence[Borne]], governing: Borne | None, failed: Set[str]
) -> Iterator[Plan]:
    """One colour scale serves every floor. Only failed girders and the governing one get a tag."""
    frame = found.job.layout.frame
    loads_kPa = [one.governing.q_kPa for own in floors for one in own if one.carrier.loaded]
    low_kPa, high_kPa = min(loads_kPa, default=0.0), max(loads_kPa, default=0.0)
    for own in floors:
        marks: list[Mark] = []
        for one in own:
            if one.bears(found.girder_axis):
                shade = (one.governing.q_kPa - low_kPa) / max(high_kPa - low_kPa, 0.01)
                marks.append(Area("loads", _world(frame, _tributary_m(one)), shade))
        marks += _items(frame, own[0])
        marks += (
            mark
            for one in own
            for mark in _girder(frame, one, tagged=one is governing or one.carrier.name in failed)
        )
        if governing and governing.floor is own[0].floor:
            marks += _isolines(frame, governing)
        names = tuple(found.storey_names[n] for n in own[0].floor.storeys)
        yield Plan(storeys_title(names), names, tuple(marks), _TEXT_HEIGHT_M)


def girder_charts(one: Borne) -> Iterator[Chart]:
    """Figures 2.1 and 2.2 for this very girder, with its equipment on them."""
    carrier, girder = one.carrier, one.carrier.girder
    left_m, _, right_m = girder.across_m
    window = shapely.box(left_m, 0, right_m, girder.span_m)
    plans = [shapely.transform(one.floor.items[n].plan, carrier.unplaced) for n in carrier.items]
    for effect in (MOMENT, _worse_shear(one)):
        name = "K2" if effect else "K1"
        lines = message("chart.isolines", name=name)
        curves = [
            Curve(lines, as_polyline(isoline(girder, effect, level, side)), "dashed")
            for side in _sides(one)
            for level in _IN_CHART
        ]
        curves.append(Curve(message("chart.girder_axis"), ((0.0, 0.0), (0.0, girder.span_m))))
        for plan in plans:
            curves += _curves(message("chart.equipment"), plan.intersection(window))
        title = message(f"chart.{name}", name=carrier.name)
        yield Chart(title, carrier.name, "x_m", "y_m", tuple(curves), to_scale=True)
    yield from _worst_chart(one)


def girder_schedule(found: Survey, shown: Sequence[Borne]) -> Schedule:
    def row(one: Borne) -> tuple[Cell, ...]:
        figures = {"span_m": one.carrier.girder.span_m, **one.quantities}
        cells = (figures[name] for name in _COLUMNS)
        storeys = ", ".join(found.storey_names[n] for n in one.floor.storeys)
        return one.carrier.name, storeys, *(c if isinstance(c, float) else None for c in cells)

    title = message("industrial.girder_schedule")
    return Schedule(title, None, ("element", "over_storeys", *_COLUMNS), tuple(map(row, shown)))


def _worst_chart(one: Borne) -> Iterator[Chart]:
    """The equipment round the girder that sliding it loads the most, before and after."""
    slid = max(
        one.floor.slid.values(), key=lambda s: round(s.worst.equivalent.q_kPa, 6), default=None
    )
    if slid is None:
        return
    effect = int(np.argmax(np.round(slid.worst.equivalent.effects_kPa, 6)))
    carrier = next(c for c in one.floor.carriers if c.name == slid.names[effect])
    offset_m, area = slid.worst.offsets_m[effect], carrier.load_area
    curves = [Curve(message("chart.girder_axis"), ((0.0, 0.0), (0.0, carrier.girder.span_m)))]
    curves += _curves(
        message("chart.load_area"), shapely.transform(area, carrier.unplaced), "dashed"
    )
    for name in one.floor.moving:
        plan = one.floor.items[name].plan
        moved = shapely.transform(plan, lambda xy: xy + offset_m)
        if moved.intersects(area):
            drawn, slid_to = (shapely.transform(own, carrier.unplaced) for own in (plan, moved))
            curves += _curves(message("chart.equipment"), drawn)
            curves += _curves(message("chart.slid"), slid_to, "filled")
    dx_m, dy_m = (round(d_m, 2) + 0.0 for d_m in offset_m.tolist())
    title = message(
        "chart.worst_position",
        name=carrier.name,
        dx=dx_m,
        dy=dy_m,
        load=slid.worst.equivalent.q_kPa,
    )
    yield Chart(title, carrier.name, "x_m", "y_m", tuple(curves), to_scale=True)


def _curves(label: Message, shape: BaseGeometry, style: _Style = "outline") -> Iterator[Curve]:
    for ring in rings_of(shape):
        yield Curve(label, (*ring, ring[0]), style)
    for line in lines_of(shape):
        yield Curve(label, points_of(line))
    if not shape.length and not shape.is_empty:
        yield Curve(label, points_of(shape), "points")


def _tributary_m(one: Borne) -> Array:
    """The strip of floor that its uniform load stands for, so that the map has no overlaps."""
    girder = one.carrier.girder
    left_m, right_m = (
        bay_m / 2 or girder.strip_m for bay_m in (girder.bay_left_m, girder.bay_right_m)
    )
    return shapely.get_coordinates(one.carrier.strip(-left_m, right_m))[:-1]


def _girder(frame: PlanFrame, one: Borne, *, tagged: bool) -> Iterator[Mark]:
    carrier, span_m = one.carrier, one.carrier.girder.span_m
    ends = _world(frame, carrier.placed(np.array([(0, 0), (0, span_m)])))
    yield Line("verdict", ends, element=carrier.name)
    if carrier.loaded is None:
        return
    tag_at, text_at = _world(frame, carrier.placed(np.array([(0, 0.85), (0, 0.25)]) * span_m))
    if tagged:
        yield Tag(tag_at, carrier.name)
    key = "mark.girder_load_at_least" if one.unweighed else "mark.girder_load"
    text = message(key, name=carrier.name, load=round(one.governing.q_kPa, 2))
    yield Label("notes", text_at, text)


def _items(frame: PlanFrame, one: Borne) -> Iterator[Mark]:
    for name, item in one.floor.items.items():
        at = frame.world_point(centre_of(item.plan))
        yield from outlines(frame, "structure", item.plan)
        if not item.plan.length:
            yield Marker("structure", at, "cross")
        if item.weight_kN is None:
            yield Label("notes", at, message("mark.unweighed", name=name))
        else:
            text = message("mark.item", name=name, weight=round(item.weight_kN, 1))
            yield Label("loads", at, text, optional=True)


def _isolines(frame: PlanFrame, one: Borne) -> Iterator[Mark]:
    """Each chart is the same on both sides, so K1 takes one bay and K2 the other."""
    sides = _sides(one)
    for name, effect, side in (("K1", MOMENT, sides[0]), ("K2", _worse_shear(one), sides[-1])):
        for level in _ON_PLAN:
            points = _world(
                frame, one.carrier.placed(isoline(one.carrier.girder, effect, level, side))
            )
            yield Line("isolines", points)
            text = message("mark.isoline", name=name, level=level)
            yield Label("isolines", points[len(points) // 2], text, optional=level != _ON_PLAN[0])


def _sides(one: Borne) -> list[int]:
    girder = one.carrier.girder
    return [side for side, bay_m in ((-1, girder.bay_left_m), (1, girder.bay_right_m)) if bay_m]


def _worse_shear(one: Borne) -> int:
    effects_kPa = np.round(one.loaded.exact.effects_kPa, 6)
    return FIRST_SHEAR if effects_kPa[FIRST_SHEAR] >= effects_kPa[SECOND_SHEAR] else SECOND_SHEAR


def _world(frame: PlanFrame, points_m: Array) -> tuple[Point, ...]:
    return as_polyline(frame.to_world(points_m))
