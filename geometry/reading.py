"""From a file to a tidy layout: the right reader, the engineer's overrides, and own plan axes."""

import math
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import TypeVar

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from ..common.errors import InputError
from ..common.graph import components
from ..common.messages import info, warning
from ..common.types import Array
from .model import (
    LARGEST_FILE_BYTES,
    MOST_STOREYS,
    Format,
    Layout,
    Member,
    Original,
    PlanFrame,
    Prism,
)
from .options import ReadOptions
from .overrides import joined, require_selectors_match, with_typed_kinds
from .shapes import DECIMALS, centre_of, is_pylon, mended, near_pairs, polygons_of, size_of

Shapes = TypeVar("Shapes", shapely.LineString, NDArray[np.object_])
_PARALLEL_RAD = math.radians(0.5)
_NEAR_ORIGIN_M = 200.0
_WIDEST_PLAN_M = 5000.0
_ROUND = 0.96  # of the area of a circle with the same perimeter; an octagon has 0.95


def read_layout(path: Path, options: ReadOptions) -> tuple[Layout, Original]:
    if _format_of(path) == "dxf":
        from .dxf.reader import read_drawing

        layout, original = read_drawing(path, options)
    else:
        from .ifc.reader import read_model

        layout, original = read_model(path, options)
    return tidied(layout, path.name, options), original


def tidied(layout: Layout, file: str, options: ReadOptions) -> Layout:
    """Merge columns on one spot, and move everything into the building's own axes and order."""
    if len(layout.storeys) > MOST_STOREYS:
        raise InputError("input.too_many_storeys", file=file, limit=MOST_STOREYS)
    require_selectors_match(layout, file, options)
    if options.kinds:
        layout = with_typed_kinds(layout, file, options)
    layout = replace(layout, unread=tuple(i for i in layout.unread if i not in options.exclude))
    if not layout.members:
        return layout
    frame = _own_frame(layout, file)

    members = _moved(layout.members, frame)
    members = [member for member in members if not member.plan.is_empty]
    members, findings = _stack_columns(joined(members, file, options)), list(layout.findings)
    doubled = [m for m in members if m.kind == "column" and _has_copies(m, layout)]
    if doubled:
        findings.append(
            info(
                "layout.doubled_columns",
                (i for m in doubled for i in m.source_ids),
                count=len(doubled),
            )
        )
    columns = (m for m in members if m.kind == "column" and m.bearing and m.plan.area)
    if pylons := [column for column in columns if is_pylon(*size_of(column.plan))]:
        ids = (i for pylon in pylons for i in pylon.source_ids)
        findings.append(warning("model.pylons", ids, count=len(pylons)))
    if frame != PlanFrame():
        x, y = (f"{coordinate:.3f}" for coordinate in frame.origin_m)
        findings.append(info("layout.own_axes", x=x, y=y, angle=math.degrees(frame.angle_rad)))
    members.sort(
        key=lambda m: (m.kind, m.storeys[:1], np.round(centre_of(m.plan), 4).tolist(), m.plan.area)
    )
    axes = tuple(replace(axis, line=_local(axis.line, frame)) for axis in layout.axes)
    return replace(layout, members=tuple(members), axes=axes, findings=tuple(findings), frame=frame)


def first_bytes(path: Path, count: int = 4096) -> bytes:
    """The start of a file that must exist, hold something and be within the size limit."""
    try:
        if path.is_dir():
            raise InputError("input.folder", file=str(path))
        if path.stat().st_size > LARGEST_FILE_BYTES:
            raise InputError("input.too_large", file=path.name)
        with path.open("rb") as stream:
            head = stream.read(count)
    except FileNotFoundError:
        raise InputError("input.missing", file=str(path)) from None
    except OSError as error:
        raise InputError("input.unreadable", file=str(path), cause=error.strerror) from error
    if len(head) < count and not head.strip():
        raise InputError("input.empty", file=path.name)
    return head


def _format_of(path: Path) -> Format:
    head, suffix = first_bytes(path), path.suffix.lower()
    if head.startswith(b"AC10"):  # a DWG, whatever it is called
        return "dxf"
    is_model, zipped = suffix in (".ifc", ".ifczip"), head.startswith(b"PK")
    if zipped and not is_model:
        raise InputError("input.archive", file=path.name)
    if not is_model and suffix not in (".dxf", ".dwg"):
        raise InputError("input.unknown_type", file=path.name)
    if (zipped or b"ISO-10303-21" in head) != is_model or suffix == ".dwg":
        raise InputError("input.wrong_content", file=path.name, format=suffix[1:4].upper())
    return "ifc" if is_model else "dxf"


def _own_frame(layout: Layout, file: str) -> PlanFrame:
    """X runs along the commonest direction of walls and floor edges.

    The world's axes serve a plan that is square to them and near their origin. Any other has
    its origin at its lower left corner, which keeps survey coordinates out of the arithmetic.
    """
    members = [m for m in layout.members if m.bearing] or layout.members
    edges = _telling_edges(members)
    angle_rad = _commonest_direction(edges) if len(edges) else 0.0
    points = shapely.get_coordinates([member.plan for member in members])
    turned = PlanFrame((points[0, 0], points[0, 1]), angle_rad)
    inside = turned.from_world(points)
    # The foundations in a model of a route may lie any distance apart.
    a_route = layout.own_storeys and all(m.kind in ("pile", "footing") for m in layout.members)
    if (size_m := float(np.ptp(inside, axis=0).max())) > _WIDEST_PLAN_M and not a_route:
        raise InputError("input.too_wide", file=file, size=size_m)
    if not angle_rad and np.abs(points).max() < _NEAR_ORIGIN_M:
        return PlanFrame()
    return PlanFrame(turned.world_point(inside.min(axis=0)), angle_rad)


def _telling_edges(members: Sequence[Member]) -> Array:
    """Round columns and points have no direction. If there is nothing else, their rows do."""
    polygons = [
        polygon
        for member in members
        if member.kind not in ("footing", "pile")
        for polygon in polygons_of(member.plan)
        if member.kind != "column" or not _is_round(polygon)
    ]
    if polygons:
        corners, ring = shapely.get_coordinates(shapely.get_rings(polygons), return_index=True)
        return np.asarray(np.diff(corners, axis=0)[np.diff(ring) == 0])
    centres = np.array([centre_of(m.plan) for m in members if m.kind == "column"]).reshape(-1, 2)
    centres = centres[np.unique(centres.round(1), axis=0, return_index=True)[1]]
    if len(centres) < 2:
        return np.zeros((0, 2))
    points = [shapely.Point(centre) for centre in centres]
    first, second = shapely.STRtree(points).query_nearest(points, exclusive=True)
    return np.asarray(centres[second] - centres[first])


def _is_round(plan: BaseGeometry) -> bool:
    return bool(4 * math.pi * plan.area > _ROUND * plan.length**2)


def _commonest_direction(edges: Array) -> float:
    """Within 45 degrees of the world's X; directions a right angle apart count as one."""
    lengths = np.linalg.norm(edges, axis=1)
    quadrupled = np.exp(4j * np.arctan2(edges[:, 1], edges[:, 0]))
    candidates = quadrupled[np.argsort(-lengths)[:200]]
    alike = ((quadrupled * c.conjugate()).real > math.cos(4 * _PARALLEL_RAD) for c in candidates)
    best = max(alike, key=lambda chosen: float(lengths[chosen].sum()))
    # The median, so that a few edges drawn slightly askew do not turn the axes.
    mean = (lengths * quadrupled)[best].sum()
    order = np.flatnonzero(best)[np.argsort(np.angle(quadrupled[best] / mean))]
    median = order[np.searchsorted(np.cumsum(lengths[order]), lengths[best].sum() / 2)]
    angle_rad = float(np.angle(quadrupled[median]) / 4)
    return 0.0 if abs(angle_rad) < 1e-9 else angle_rad


def _local(shapes: Shapes, frame: PlanFrame) -> Shapes:
    return shapely.transform(shapes, lambda xy: np.round(frame.from_world(xy), DECIMALS) + 0.0)


def _moved(members: Sequence[Member], frame: PlanFrame) -> list[Member]:
    every = np.array([p.plan for m in members for p in (*m.prisms, *m.voids)], object)
    plans = map(mended, _local(every, frame))

    def prisms(old: tuple[Prism, ...]) -> tuple[Prism, ...]:
        return tuple(Prism(next(plans), prism.bottom_m, prism.top_m) for prism in old)

    return [replace(m, prisms=prisms(m.prisms), voids=prisms(m.voids)) for m in members]


def _stack_columns(members: list[Member]) -> list[Member]:
    """Columns whose centres lie in one another are one column, through all their storeys."""
    columns = [m for m in members if m.kind == "column" and m.bearing]
    # Equal plans first: through many storeys, pairs of them would grow with the square.
    equal: dict[BaseGeometry, list[Member]] = {}
    for column in columns:
        equal.setdefault(column.plan, []).append(column)
    plans = list(equal)
    pairs = near_pairs([p.centroid for p in plans], [p.convex_hull for p in plans], 0.01)
    stacks = [
        [column for n in group for column in equal[plans[n]]]
        for group in components(len(plans), pairs)
    ]
    return [m for m in members if not (m.kind == "column" and m.bearing)] + [
        replace(
            stack[0],
            source_ids=tuple(sorted({i for column in stack for i in column.source_ids})),
            prisms=tuple(prism for column in stack for prism in column.prisms),
            storeys=tuple(sorted({storey for column in stack for storey in column.storeys})),
        )
        for stack in stacks
    ]


def _has_copies(column: Member, layout: Layout) -> bool:
    cuts_m = (layout.storeys[storey].cut_m for storey in column.storeys)
    return any(sum(prism.holds(cut_m) for prism in column.prisms) > 1 for cut_m in cuts_m)
