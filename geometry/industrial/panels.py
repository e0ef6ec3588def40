"""Bracing panels: two neighbouring columns with braces between them."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import TYPE_CHECKING, Any

import numpy as np
import shapely
from shapely import LineString

from ...common.types import Point
from ..model import Layout, Member
from ..shapes import centre_of, long_axis, near_pairs, united
from ..strokes import Stroke
from .grid import SAME_LINE_M
from .items import in_own_axes

if TYPE_CHECKING:
    from ..ifc.solids import Solids

_WIDEST_PANEL_M = 12.5
_SHORTEST_BRACE_M = 0.7
_LEAST_COVER = 0.4  # of a bay, for braces to make a panel of it
_LEAST_RISE = 0.3  # of a storey
_TEXT_REACH_M = 1.5
_BRACE = re.compile(r"brac(e|ing)|связ[ьие]|раскос|подкос", re.IGNORECASE)
_UNSPECIFIED = (None, "NOTDEFINED", "USERDEFINED", "MEMBER", "STRUT")


@dataclass(frozen=True, eq=False)
class Brace:
    """In plan, in the building's own axes."""

    line: LineString
    source_ids: tuple[str, ...]
    names: tuple[str, ...]
    storeys: tuple[int, ...]
    sure: bool = True  # that it is meant as bracing


@dataclass(frozen=True, eq=False)
class Panel:
    id: str
    columns: tuple[Member, Member]  # the second is the farther along the panel's direction
    source_ids: tuple[str, ...]
    names: tuple[str, ...]  # its layer or name, and the texts beside it
    storeys: tuple[int, ...]

    @property
    def ends_m(self) -> tuple[Point, Point]:
        return centre_of(self.columns[0].plan), centre_of(self.columns[1].plan)

    @property
    def span_m(self) -> float:
        return round(math.dist(*self.ends_m), 6)

    @property
    def centre_m(self) -> Point:
        (x1, y1), (x2, y2) = self.ends_m
        return (x1 + x2) / 2, (y1 + y2) / 2

    @property
    def direction(self) -> int:
        """The axis that it is nearest to."""
        return int(np.abs(np.subtract(*self.ends_m)).argmax())

    @property
    def skew_deg(self) -> float:
        return math.degrees(math.asin(np.abs(np.subtract(*self.ends_m)).min() / self.span_m))


def drawn_braces(strokes: Sequence[Stroke], layout: Layout) -> list[Brace]:
    lines = [
        (stroke, LineString(ends))
        for stroke in strokes
        if stroke.kind in ("open", "closed")
        for ends in pairwise(layout.frame.from_world(stroke.points))
        if math.dist(*ends) >= _SHORTEST_BRACE_M
    ]
    names = [[s.layer, *([s.reference.name] if s.reference else [])] for s, _ in lines]
    texts = [stroke for stroke in strokes if stroke.kind == "text"]
    if lines and texts:
        places = shapely.points([layout.frame.from_world(text.points[0]) for text in texts])
        tree = shapely.STRtree([line for _, line in lines])
        for t, n in tree.query_nearest(places, _TEXT_REACH_M).T.tolist():
            names[n].append(texts[t].text.strip())
    every = tuple(range(len(layout.storeys)))
    return [
        Brace(line, (stroke.handle,), tuple(own), stroke.storeys or every)
        for (stroke, line), own in zip(lines, names, strict=True)
    ]


def modelled_braces(model: Any, solids: "Solids", layout: Layout) -> Iterator[Brace]:
    """Members that slope through a storey, and are marked as braces or as nothing else."""
    from ..ifc.solids import MALFORMED
    from ..ifc.traits import TraitIndex

    index = TraitIndex(model)
    for instance in (*model.by_type("IfcMember"), *model.by_type("IfcBeam")):
        words, whole = index.words_of(instance), index.wholes.get(instance.id())
        purpose = getattr(instance, "PredefinedType", None)
        sure = purpose == "BRACE" or bool(_BRACE.search(words))
        loose = whole is None or whole.is_a("IfcElementAssembly")
        if not (sure or (instance.is_a("IfcMember") and loose and purpose in _UNSPECIFIED)):
            continue
        try:
            prisms = solids.body(instance, "hull").prisms
        except MALFORMED:
            continue
        storeys = tuple(
            n
            for n, storey in enumerate(layout.storeys)
            if any(
                min(p.top_m, storey.top_m) - max(p.bottom_m, storey.elevation_m)
                >= _LEAST_RISE * storey.height_m
                for p in prisms
            )
        )
        if storeys:
            line, _ = long_axis(in_own_axes(united(prism.plan for prism in prisms), layout.frame))
            if line.length >= _SHORTEST_BRACE_M:
                yield Brace(
                    line, (str(instance.GlobalId),), tuple(words.split(" | ")), storeys, sure
                )


def find_panels(braces: Sequence[Brace], layout: Layout) -> tuple[list[Panel], list[Brace]]:
    """The panels, and the braces that belong to none."""
    columns = [column for column in layout.of_kind("column") if column.bearing and column.storeys]
    centres_m = np.array([centre_of(column.plan) for column in columns]).reshape(-1, 2)
    bays: dict[tuple[int, int], list[tuple[Brace, float]]] = {}
    reaches = [_extended(brace.line) for brace in braces]
    in_line: dict[int, list[int]] = {}
    for b, c in near_pairs(reaches, [shapely.Point(at) for at in centres_m], SAME_LINE_M):
        in_line.setdefault(b, []).append(c)
    for b, own in in_line.items():
        start_m, end_m = shapely.get_coordinates(braces[b].line)
        length_m = braces[b].line.length
        stations = sorted(
            (float((centres_m[c] - start_m) @ (end_m - start_m)) / length_m, c) for c in own
        )
        for (from_m, first), (to_m, second) in pairwise(stations):
            if (covered_m := min(to_m, length_m) - max(from_m, 0.0)) >= _SHORTEST_BRACE_M:
                axis = int(np.abs(end_m - start_m).argmax())
                low, high = sorted((first, second), key=lambda c: centres_m[c, axis])
                bays.setdefault((low, high), []).append((braces[b], covered_m / (to_m - from_m)))

    panels, used = list[Panel](), set[Brace]()
    for (low, high), covers in sorted(
        bays.items(), key=lambda bay: np.round(centres_m[list(bay[0])].sum(0), 3).tolist()
    ):
        storeys = tuple(
            n
            for n in range(len(layout.storeys))
            if sum(share for brace, share in covers if n in brace.storeys) >= _LEAST_COVER
            and n in columns[low].storeys
            and n in columns[high].storeys
        )
        if storeys:
            own_braces = [brace for brace, _ in covers]
            used.update(own_braces)
            ids = tuple(sorted({i for brace in own_braces for i in brace.source_ids}))
            names = tuple(dict.fromkeys(name for brace in own_braces for name in brace.names))
            panels.append(
                Panel(f"BP{len(panels) + 1}", (columns[low], columns[high]), ids, names, storeys)
            )
    return panels, [brace for brace in braces if brace not in used]


def _extended(line: LineString) -> LineString:
    start_m, end_m = shapely.get_coordinates(line)
    beyond_m = (end_m - start_m) * max(_WIDEST_PANEL_M / line.length - 1, 0.1)
    return LineString([start_m - beyond_m, end_m + beyond_m])
