"""A DXF plan as a layout, repeated on every storey."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np
import shapely
from ezdxf.document import Drawing
from shapely import LineString

from ...common.errors import InputError
from ...common.messages import Finding, info, message, warning
from ..model import OWN_LAYER_PREFIX, Axis, Layout, Member, Prism, stacked_storeys
from ..options import ReadOptions, matches, without_excluded
from ..shapes import near_pairs, united
from ..strokes import ROLES, Reference, Role, Stroke
from .outlines import Outline, areas_of, faces_of, joined, lines_in, merged, without_copies
from .roles import is_architectural, role_of
from .scale import drawing_unit
from .strokes import Survey, survey
from .walls import plan_member, wall_members, wall_outlines

_NOMINAL_STOREY_M = 3.0  # only to have something to show: no check runs without typed heights
_NEEDED_WHOLE = ("walls", "vent_blocks", "wall_openings", "slabs")
_SHORTEST_AXIS_M = 2.0
_AXIS_LABEL_REACH_M = 2.0


def read_dxf(drawing: Drawing, file: str, options: ReadOptions) -> Layout:
    found = survey(drawing, file, options.layers)
    _require_mapped_layers(found, file, options)
    drawn = {
        role: [s for s in found.strokes.get(role, []) if _in_window(s, options)] for role in ROLES
    }
    findings = [*_survey_findings(found), *_doubtful_layers(drawing, found)]
    if options.unit_m is None:
        unit_m, how = drawing_unit(drawn, drawing.header.get("$INSUNITS", 0), file)
        findings.insert(0, how)
    else:
        unit_m = options.unit_m
    references: dict[Reference, Reference] = {}
    strokes = {
        role: [stroke.scaled(unit_m, references) for stroke in drawn[role]] for role in ROLES
    }
    storeys = stacked_storeys(options.storey_heights_m or (_NOMINAL_STOREY_M,))
    if not options.storey_heights_m:
        findings.append(info("layout.nominal_storey", height=_NOMINAL_STOREY_M))

    walls, stray = wall_outlines(strokes["walls"], options.wall_thickness_m)
    blocks, stray_blocks = wall_outlines(strokes["vent_blocks"], None)
    members, about_openings = wall_members(
        walls, blocks, strokes["wall_openings"], storeys, options
    )
    columns, stray_columns = _columns(strokes["columns"], options.column_size_m)
    slabs, stray_slabs = _slabs(strokes["slabs"], strokes["slab_openings"])
    footings, stray_footings = _areas(strokes["footings"])
    members += [plan_member("column", outline, storeys) for outline in columns]
    members += [plan_member("girder", outline, storeys) for outline in _girders(strokes["beams"])]
    members += [plan_member("slab", outline, storeys) for outline in slabs]
    members += [
        Member("footing", o.handles, (Prism(o.shape, 0.0, 0.0),), name=o.layer)
        for o in joined(footings)
    ]
    findings += about_openings
    if stray:
        findings.append(warning("layout.stray_wall_lines", merged(stray).handles, count=len(stray)))
    if others := stray_blocks + stray_columns + stray_slabs + stray_footings:
        layers = sorted({line.layer for line in others})
        findings.append(warning("layout.stray_lines", merged(others).handles, layers=layers))
    if not slabs and strokes["slab_openings"]:
        findings.append(warning("layout.openings_without_slab"))
    return Layout(
        unit_m,
        storeys,
        without_excluded(members, options),
        tuple(_axes(strokes["axes"])),
        tuple(findings),
        unread=tuple(sorted({e.handle for e in found.unreadable if e.role in _NEEDED_WHOLE})),
        drawn={role: tuple(found) for role, found in strokes.items() if found},
    )


def _in_window(stroke: Stroke, options: ReadOptions) -> bool:
    if options.window is None:
        return True
    corners = np.reshape(options.window, (2, 2))
    middle = (stroke.points.min(axis=0) + stroke.points.max(axis=0)) / 2
    return bool(np.all((corners.min(axis=0) <= middle) & (middle <= corners.max(axis=0))))


def _require_mapped_layers(found: Survey, file: str, options: ReadOptions) -> None:
    for role, patterns in options.layers.items():
        for pattern in patterns:
            alone: Mapping[str, tuple[str, ...]] = dict.fromkeys(ROLES, ()) | {role: (pattern,)}
            if not any(role_of(layer, alone) for layer in found.roles):
                layers = sorted(found.roles)
                raise InputError(
                    "input.no_layer", file=file, role=role, pattern=pattern, layers=layers
                )


def _survey_findings(found: Survey) -> Iterator[Finding]:
    by_role: dict[Role | None, list[str]] = {}
    for layer, role in sorted(found.roles.items()):
        if (layer != "0" and not matches(layer, [f"{OWN_LAYER_PREFIX}*"])) or role:
            by_role.setdefault(role, []).append(layer)
    for role in ROLES:
        if role in by_role:
            yield info("layout.layer_role", role=message(f"role.{role}"), layers=by_role[role])
    if None in by_role:
        yield info("layout.ignored_layers", layers=by_role[None])
    if found.unreadable:
        kinds = sorted({entity.kind for entity in found.unreadable})
        handles = (entity.handle for entity in found.unreadable)
        yield warning("layout.unreadable", handles, count=len(found.unreadable), kinds=kinds)


def _doubtful_layers(drawing: Drawing, found: Survey) -> Iterator[Finding]:
    """Wall layers that were only guessed, and that may hold walls which do not brace."""
    guessed = (
        [] if "walls" in found.mapping else [n for n, r in found.roles.items() if r == "walls"]
    )
    hidden = {x.dxf.name.casefold() for x in drawing.layers if x.is_off() or x.is_frozen()}
    if doubtful := sorted(n for n in guessed if is_architectural(n) or n.casefold() in hidden):
        yield warning("layout.doubtful_layers", layers=doubtful)


def _areas(strokes: Sequence[Stroke]) -> tuple[list[Outline], list[Outline]]:
    """Everything enclosed, and the lines that neither enclose anything nor lie inside it."""
    faces, loose = faces_of(lines_in(stroke for stroke in strokes if stroke.kind == "open"))
    areas = without_copies(areas_of(strokes) + faces)
    inside = {
        n for n, _ in near_pairs([x.shape.centroid for x in loose], [a.shape for a in areas], 0.01)
    }
    return areas, [line for n, line in enumerate(loose) if n not in inside]


def _columns(
    strokes: Sequence[Stroke], size_m: float | None
) -> tuple[list[Outline], list[Outline]]:
    """A point is a square column of the typed size, or else a support without a size."""
    areas, stray = _areas(strokes)
    columns = joined(areas)
    points = [
        Outline(shapely.Point(s.points[0]), (s.handle,), s.layer)
        for s in strokes
        if s.kind == "point"
    ]
    marking = {
        n for n, _ in near_pairs([p.shape for p in points], [c.shape for c in columns], 0.01)
    }
    for n, point in enumerate(points):
        if n not in marking:
            square = point.shape.buffer(size_m / 2, cap_style="square") if size_m else point.shape
            columns.append(replace(point, shape=square))
    return columns, stray


def _slabs(
    strokes: Sequence[Stroke], openings: Sequence[Stroke]
) -> tuple[list[Outline], list[Outline]]:
    slabs, stray = _areas(strokes)
    holes, stray_holes = _areas(openings)
    void = united(hole.shape for hole in holes)
    cut = [replace(slab, shape=slab.shape.difference(void)) for slab in slabs]
    return [slab for slab in cut if slab.shape.area > 0], stray + stray_holes


def _girders(strokes: Sequence[Stroke]) -> list[Outline]:
    """Outlines and double lines give a width; a single line is an axis."""
    outlines, boundaries = wall_outlines(strokes, None)
    axes = [
        replace(line, shape=LineString(ends))
        for line in boundaries
        for ring in shapely.get_parts(line.shape)
        for ends in zip(ring.coords[:-1], ring.coords[1:], strict=True)
    ]
    return outlines + axes


def _axes(strokes: Sequence[Stroke]) -> list[Axis]:
    """Each long line, named by the nearest text at either end."""
    texts = [stroke for stroke in strokes if stroke.kind == "text"]
    places = np.array([text.points[0] for text in texts]).reshape(-1, 2)
    axes = []
    for line in lines_in(stroke for stroke in strokes if stroke.kind == "open"):
        if line.shape.length >= _SHORTEST_AXIS_M:
            ends = shapely.get_coordinates(line.shape)
            distances = np.linalg.norm(places[:, None] - ends, axis=2).min(axis=1, initial=np.inf)
            named = len(texts) and distances.min() <= _AXIS_LABEL_REACH_M
            axes.append(
                Axis(texts[int(distances.argmin())].text.strip() if named else "", LineString(ends))
            )
    return axes
