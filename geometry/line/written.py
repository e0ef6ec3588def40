"""A line plan, read back from the model that Opora wrote for it."""

import math
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from ...common.errors import InputError
from ...common.types import Array, Point, as_point
from ..ifc.own_line import own_line
from ..ifc.solids import MALFORMED, Solids
from ..ifc.traits import name_of
from .axis import turn_between_rad
from .fitting import axis_through
from .found import Found, Post, Tie, Track, attributes_from

_OWN_KEYS = ("Kind", "Name", "Layer", "Gaps")  # a plan's attributes are all in capitals


def written_line(model: Any, solids: Solids, file: str) -> Found:
    """Positions come from the geometry, so a mast that is moved in the model is followed."""
    tracks, posts, ties = [], [], []
    for product, given in own_line(model).items():
        ids, kind = (product.GlobalId,), given.get("Kind")
        attributes = attributes_from({k: v for k, v in given.items() if k not in _OWN_KEYS})
        try:
            to_world = solids.placement(product.ObjectPlacement)
            if kind == "mast":
                posts.append(Post(as_point(to_world[:2, 3]), ids, attributes))
            elif kind == "crossing":
                first, last = _rows(product, to_world)[[0, -1], :2]
                ties.append(Tie((as_point(first), as_point(last)), ids, given["Layer"], attributes))
            elif kind == "track":
                axis = axis_through(_rows(product, to_world))
                tracks.append(Track(given["Name"], axis, ids, gaps_m=_gaps_m(given)))
        except (*MALFORMED, KeyError) as error:
            raise InputError("input.damaged", file=file, cause=name_of(product)) from error
    return Found(tuple(tracks), tuple(posts), tuple(ties))


def _gaps_m(given: Mapping[str, str]) -> tuple[Point, ...]:
    return tuple(map(as_point, np.array(given.get("Gaps", "").split(), float).reshape(-1, 2)))


def _rows(product: Any, to_world: Array) -> Array:
    """Of x, y and the bulge of the arc that starts there."""
    curve = product.Representation.Representations[0].Items[0]
    plain = curve.is_a("IfcPolyline")
    points = [point.Coordinates for point in curve.Points] if plain else curve.Points.CoordList
    points_m = np.array(points)[:, :2] @ to_world[:2, :2].T + to_world[:2, 3]
    if plain or not curve.Segments:
        return np.column_stack([points_m, np.zeros(len(points_m))])
    return np.array([*_starts(curve.Segments, points_m), (*points_m[-1], 0.0)])


def _starts(segments: Any, points_m: Array) -> Iterator[tuple[float, ...]]:
    for segment in segments:
        own_m = points_m[np.subtract(segment.wrappedValue, 1)]
        if segment.is_a("IfcArcIndex"):
            yield *own_m[0], math.tan(turn_between_rad(*np.diff(own_m, axis=0)) / 2)
        else:
            yield from ((*point_m, 0.0) for point_m in own_m[:-1])
