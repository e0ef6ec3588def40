"""The marks on a pile plan: outlines, tributary cells, and each pile's drag and verdict."""

import math
from collections.abc import Iterator, Sequence

import numpy as np
from shapely.geometry.base import BaseGeometry

from ...calc.figures import Label, Line, Mark, Marker, Plan, Role, Tag
from ...common.messages import message
from ...common.types import Point
from ...geometry.shapes import rings_of
from .assessing import Cluster
from .survey import Survey

Rings = list[tuple[Point, ...]]
_TEXTS_PER_SIDE = 4.5  # so that a tag fits between piles three sides apart
_CHORD_M = 0.002
_BOREHOLE_REACH_M = 50.0


def plan_of(survey: Survey, clusters: Sequence[Cluster]) -> Plan:
    marks: list[Mark] = []
    for cap in survey.field.counts:
        marks += _lines("structure", _rings(cap.outline), (0.0, 0.0))
    rings: dict[object, Rings] = {}
    for cluster in clusters:
        marks += _cluster(cluster, rings)
    marks += _boreholes(survey)
    size_m = float(np.median([pile.section.size_m for pile in survey.field.piles]))
    return Plan(message("mark.pile_plan"), (), tuple(marks), round(size_m / _TEXTS_PER_SIDE, 2))


def _cluster(cluster: Cluster, known: dict[object, Rings]) -> Iterator[Mark]:
    """`known` keeps the rings of shapes that equal groups and piles share."""
    group = cluster.first.group
    if group.id and (shares := group.shares):
        if shares not in known:
            known[shares] = _rings(shares.outline)
            known[shares, "cells"] = [ring for cell in shares.cells for ring in _rings(cell)]
        yield from _lines("areas", known[shares, "cells"], group.origin)
        whole = group.id if cluster.check else None
        yield from _lines("verdict" if whole else "areas", known[shares], group.origin, whole)
        left, _, right, top = shares.outline.bounds
        above = (
            group.origin[0] + (left + right) / 2,
            group.origin[1] + top + 1.5 * shares.sections[0].size_m,
        )
        yield (
            Tag(above, whole)
            if whole
            else Label("notes", above, message("text.plain", text=group.id))
        )
    for pile in cluster.piles:
        (x, y), section = pile.given.drawn.centre, pile.given.drawn.section
        if section not in known:
            known[section] = _rings(section.at((0.0, 0.0)))
        yield from _lines("verdict", known[section], (x, y), pile.given.id)
        yield Tag((x, y), pile.given.id)
        if pile.found and pile.found.drag_kN is not None:
            drag = message("mark.pile_drag", drag=round(pile.found.drag_kN))
            yield Label("loads", (x, y), drag)


def _boreholes(survey: Survey) -> Iterator[Mark]:
    """One far from every pile is left off, or the plan would shrink to a dot."""
    for located in survey.boreholes.every:
        if (at_m := located.at_m) and any(
            math.dist(at_m, pile.centre) < _BOREHOLE_REACH_M for pile in survey.field.piles
        ):
            yield Marker("notes", at_m, "ring")
            yield Label("notes", at_m, message("mark.borehole", name=located.profile.name))


def _rings(shape: BaseGeometry) -> Rings:
    return rings_of(shape.simplify(_CHORD_M))


def _lines(role: Role, rings: Rings, origin: Point, element: str | None = None) -> Iterator[Line]:
    for ring in rings:
        yield Line(role, tuple((x + origin[0], y + origin[1]) for x, y in ring), True, element)
