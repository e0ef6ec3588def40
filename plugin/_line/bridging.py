"""More portals or head-spans, where a span fails in a station and a mast has no room."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from math import ceil

import numpy as np

from ...common.types import Array
from ...geometry.line.axis import Axis
from ...geometry.line.found import Tie, without_tags
from ...geometry.line.plan import Crossing
from ...geometry.line.runs import Place
from .drafts import Draft
from .survey import Survey

_OWN_TAGS = (
    "NUMBER",
    "ANCHOR",
    "STAGGER",
    "CROSS_SPAN",
    "TRACK",
)  # a new leg does not inherit them


def with_crossings(draft: Draft) -> Draft:
    """Each long gap is divided evenly, by copies of the crossing at one of its ends."""
    gaps: dict[frozenset[object], tuple[int, Crossing, Array]] = {}
    for ends, division in _long_gaps(draft.source):
        gaps[ends] = max(gaps.get(ends, division), division, key=lambda one: one[0])
    for count, crossing, (from_m, to_m) in gaps.values():
        for share in np.arange(1, count) / count:
            first_m, second_m = ((x, y) for x, y in (from_m + share * (to_m - from_m)).tolist())
            for leg, at_m in zip(crossing.legs, (first_m, second_m), strict=True):
                draft = draft.with_post(at_m, without_tags(leg.post.attributes, _OWN_TAGS))
            tie = Tie((first_m, second_m), (), crossing.tie.layer)
            draft = replace(draft, ties=(*draft.ties, tie))
    return draft


def _long_gaps(survey: Survey) -> Iterator[tuple[frozenset[object], tuple[int, Crossing, Array]]]:
    """What is at its ends; into how many parts; the crossing to copy, and the legs at both ends."""
    for run, span_ids in survey.span_ids.items():
        axis = survey.plan.tracks[run.track].axis
        for n, places in enumerate(pairwise(run.places)):
            longest_m = survey.spans[span_ids[n]].longest_m
            near, far = sorted(places, key=lambda place: not place.crossings)
            if not (near.crossings and longest_m and run.lengths_m[n] > longest_m):
                continue
            crossing, passage = near.crossings[0]
            if far.crossings or passage in crossing.passages[1:-1]:
                ends = frozenset((crossing, far.crossings[0][0] if far.crossings else far))
                legs_m = np.array([_legs_m(crossing), _far_legs_m(axis, near, far)])
                yield ends, (ceil(run.lengths_m[n] / longest_m), crossing, legs_m)


def _legs_m(crossing: Crossing) -> Array:
    return np.array([leg.post.position_m for leg in crossing.legs])


def _far_legs_m(axis: Axis, near: Place, far: Place) -> Array:
    """Of the far crossing, in the near one's order; or where the near one would stand there."""
    near_m = _legs_m(near.crossings[0][0])
    if not far.crossings:
        stations_m, lefts_m = axis.locate(near_m)
        return axis.beside(stations_m + far.station_m - near.station_m, lefts_m)
    far_m = _legs_m(far.crossings[0][0])
    return min(far_m, far_m[::-1], key=lambda legs_m: float(np.square(legs_m - near_m).sum()))
