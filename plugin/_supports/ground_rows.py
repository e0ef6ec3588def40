"""Rows of ground that may not lie where the user means them to."""

import math
from collections.abc import Iterator, Sequence

from ...common.messages import Finding, warning
from .._line.handover import Support
from .._project.supports import GroundRow

_BESIDE_M = 80.0  # more than a span
_ONE_CHAINAGE_M = 10.0


def about_rows(rows: Sequence[GroundRow], supports: Sequence[Support]) -> Iterator[Finding]:
    """A row that misses its masts leaves them on the ground of an earlier one."""
    stretches = {n: row for n, row in enumerate(rows, 1) if (row.from_m, row.to_m) != (None, None)}
    for number, row in stretches.items():
        if supports and not any(row.covers(each.track, each.chainage_m) for each in supports):
            yield warning("supports.row_without_masts", row=number)
    shared = [number for number, row in stretches.items() if row.track is None]
    if shared and (tracks := sorted(set(_out_of_step(supports)))):
        yield warning("supports.chainages_differ", rows=shared, tracks=tracks)


def _out_of_step(supports: Sequence[Support]) -> Iterator[str]:
    """Tracks that lie side by side and have different chainages there."""
    firsts = {support.track: support for support in reversed(supports)}
    lasts = {support.track: support for support in supports}
    for end in (*firsts.values(), *lasts.values()):
        for other in supports:
            if other.track != end.track and math.dist(end.position_m, other.position_m) < _BESIDE_M:
                axes = zip(end.position_m, other.position_m, other.along_track, strict=True)
                beside_m = other.chainage_m + sum((to - at) * way for to, at, way in axes)
                if abs(beside_m - end.chainage_m) > _ONE_CHAINAGE_M:
                    yield from (end.track, other.track)
