"""One DXF entity as strokes in world coordinates."""

import math
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
from ezdxf import path as paths
from ezdxf.entities.boundary_paths import ArcEdge, EdgePath, LineEdge, SplineEdge
from ezdxf.lldxf.const import BOUNDARY_PATH_TEXTBOX, DXFError
from ezdxf.math import NULLVEC, ConstructionEllipse, Matrix44, Vec3
from ezdxf.render.mesh import MeshBuilder

from ...common.types import Array
from ..strokes import Reference, Stroke
from .names import decoded

TEXTS = ("TEXT", "ATTRIB", "MTEXT")
# What ezdxf, or arithmetic on its values, raises for an entity that is not sound.
UNSOUND = (TypeError, ValueError, LookupError, ArithmeticError, AttributeError, DXFError)
_CURVES = {"LINE", "LWPOLYLINE", "POLYLINE", "ARC", "CIRCLE", "ELLIPSE", "SPLINE", "SOLID", "TRACE"}
_CHORDS_PER_QUARTER = 8
_FARTHEST = 1e13
_JOIN_SHARE = 1e-6  # of a shape's size, for two ends to be one point

Origin = tuple[str, str, Reference | None]  # a stroke's handle, layer and block


class EmptyHatch(ValueError):
    """Its boundary encloses nothing, so it shows nothing and nothing is lost with it."""


def strokes_of(entity: Any, matrix: Matrix44, origin: Origin) -> Iterator[Stroke]:
    """Raises one of `UNSOUND` if the entity is damaged or of a kind that cannot be read."""
    kind, (handle, layer, block) = entity.dxftype(), origin
    if kind in ("3DFACE", "MESH") or (kind == "POLYLINE" and _is_mesh(entity)):
        for face in _faces(entity):
            points = placed([*face, face[0]], matrix)
            yield Stroke(
                "fill", (points[:, :2],), handle, layer, reference=block, heights=_heights(points)
            )
    elif kind in _CURVES:
        points = _curve(entity, matrix)
        if len(points) > 1:
            yield _line(entity, points, matrix, origin)
    elif kind in ("HATCH", "MPOLYGON"):
        yield _hatch(entity, matrix, origin)
    elif kind == "POINT":
        at = placed([entity.dxf.location], matrix)
        yield Stroke("point", (at[:, :2],), handle, layer, reference=block, heights=_heights(at))
    elif kind in TEXTS:
        at, text = placed([text_place(entity)], matrix), decoded(entity.plain_text())
        yield Stroke(
            "text", (at[:, :2],), handle, layer, text=text, reference=block, heights=_heights(at)
        )
    elif kind == "MLINE":
        for part in entity.virtual_entities():
            yield from strokes_of(part, matrix, origin)
    else:
        raise TypeError(kind)


def text_place(text: Any) -> Any:
    if text.dxftype() == "MTEXT":
        return text.dxf.insert
    return text.ocs().to_wcs(text.get_placement()[1])


def placed(vertices: Iterable[Any], matrix: Matrix44) -> Array:
    """Rows of x, y and z."""
    rows = [vertex.xyz for vertex in matrix.transform_vertices(vertices)]
    if not all(abs(x) + abs(y) + abs(z) < _FARTHEST for x, y, z in rows):
        raise ValueError("a coordinate is not a number")
    return np.array(rows).reshape(-1, 3)


def _heights(points: Array) -> Array | None:
    return points[:, 2] if np.count_nonzero(points[:, 2]) else None


def _curve(entity: Any, matrix: Matrix44) -> Array:
    kind = entity.dxftype()
    if kind == "LINE":
        if not (entity.dxf.hasattr("start") and entity.dxf.hasattr("end")):
            raise ValueError("a line has lost an end")
        return placed((entity.dxf.start, entity.dxf.end), matrix)
    if kind == "LWPOLYLINE" and not entity.has_arc:
        vertices = list(entity.vertices_in_wcs())
        closing = vertices[:1] if entity.closed and vertices else []
        corners = [*vertices, *closing]
        return placed((v for n, v in enumerate(corners) if not n or v != corners[n - 1]), matrix)
    if kind in ("ARC", "CIRCLE"):
        angles = (entity.dxf.start_angle, entity.dxf.end_angle) if kind == "ARC" else ()
        _require_numbers(entity.dxf.radius, *angles)
    return _flattened(paths.make_path(entity), matrix)


def _line(entity: Any, points: Array, matrix: Matrix44, origin: Origin) -> Stroke:
    plan, (handle, layer, block) = points[:, :2], origin
    if entity.dxftype() == "LINE":
        return Stroke("open", (plan,), handle, layer, reference=block, heights=_heights(points))
    gap = math.dist(plan[0], plan[-1])
    closed = len(plan) > 3 and (not gap or gap < _JOIN_SHARE * np.ptp(plan, axis=0).max())
    bulged, scale = _bulged(entity, matrix), matrix.ux.magnitude
    circle = entity.dxftype() == "CIRCLE" and bulged is not None
    return Stroke(
        "closed" if closed else "open",
        (plan,),
        handle,
        layer,
        _width(entity) * scale,
        reference=block,
        bulged=bulged,
        radius=abs(entity.dxf.radius) * scale if circle else 0.0,
        heights=_heights(points),
    )


def _is_mesh(polyline: Any) -> bool:
    return bool(polyline.is_poly_face_mesh or polyline.is_polygon_mesh)


def _faces(entity: Any) -> list[list[Any]]:
    if entity.dxftype() == "3DFACE":
        return [entity.wcs_vertices()]
    build = MeshBuilder.from_mesh if entity.dxftype() == "MESH" else MeshBuilder.from_polyface
    return list(build(entity).faces_as_vertices())


def _hatch(hatch: Any, matrix: Matrix44, origin: Origin) -> Stroke:
    handle, layer, block = origin
    loops = [loop for path in hatch.paths for loop in _loops(hatch, path, matrix) if len(loop) > 3]
    if not loops:
        raise EmptyHatch
    runs = tuple(loop[:, :2] for loop in loops)
    return Stroke("fill", runs, handle, layer, reference=block, heights=_heights(loops[0]))


def _loops(hatch: Any, boundary: Any, matrix: Matrix44) -> list[Array]:
    """The closed rings of one boundary. The box that a hatch leaves round a text is no hole."""
    if boundary.path_type_flags & BOUNDARY_PATH_TEXTBOX:
        return []
    ocs = hatch.ocs()
    offset = hatch.dxf.offset_vector if hatch.dxftype() == "MPOLYGON" else NULLVEC
    origin = ocs.to_wcs(offset.replace(z=hatch.dxf.elevation.z))
    matrix = Matrix44.ucs(ocs.ux, ocs.uy, ocs.uz, origin) * matrix
    if isinstance(boundary, EdgePath):
        edges = [_edge(edge, matrix) for edge in boundary.edges]
    else:
        _require_numbers(*(value for vertex in boundary.vertices for value in vertex))
        edges = [_flattened(paths.from_hatch_polyline_path(boundary), matrix)]
    return _chained([edge for edge in edges if len(edge) > 1])


def _edge(edge: Any, matrix: Matrix44) -> Array:
    if isinstance(edge, LineEdge):
        return placed((edge.start.vec3, edge.end.vec3), matrix)
    path = paths.Path()
    if isinstance(edge, SplineEdge):
        placed(Vec3.generate([*edge.control_points, *edge.fit_points]), matrix)
        paths.add_spline(path, edge.construction_tool())
    else:
        _require_numbers(edge.start_angle, edge.end_angle)
        if isinstance(edge, ArcEdge):
            paths.add_ellipse(
                path,
                ConstructionEllipse.from_arc(
                    edge.center, edge.radius, start_angle=edge.start_angle, end_angle=edge.end_angle
                ),
            )
        else:
            paths.add_ellipse(path, edge.construction_tool())
    return _flattened(path, matrix)


def _chained(edges: list[Array]) -> list[Array]:
    """Edges in any order and direction, each joined to the one that ends nearest."""
    if not edges:
        return []
    tips = np.array([(edge[0], edge[-1]) for edge in edges])
    near = _JOIN_SHARE * float(np.ptp(np.vstack(edges), axis=0).max())
    left, rings = dict.fromkeys(range(len(edges))), []
    while left:
        last = next(iter(left))
        ring = [edges[last]]
        del left[last]
        while left and math.dist(ring[-1][-1], ring[0][0]) > near:
            if last + 1 in left and math.dist(ring[-1][-1], tips[last + 1, 0]) <= near:
                last, end = last + 1, 0
            else:
                gaps = np.linalg.norm(tips[list(left)] - ring[-1][-1], axis=2)
                if len(ring) > 2 and gaps.min() > math.dist(ring[-1][-1], ring[0][0]):
                    break
                row, end = divmod(int(gaps.argmin()), 2)
                last = list(left)[row]
            ring.append(edges[last][::-1] if end else edges[last])
            del left[last]
        points = np.vstack([*ring, ring[0][:1]])
        steps = np.linalg.norm(np.diff(points, axis=0), axis=1)
        rings.append(points[np.r_[True, steps > near]])
    return rings


def _bulged(entity: Any, matrix: Matrix44) -> Array | None:
    """None without arcs, or where a block's unequal scales have made them elliptic."""
    kind = entity.dxftype()
    if kind in ("ARC", "CIRCLE"):
        start = entity.dxf.start_angle if kind == "ARC" else 0.0
        sweep = ((entity.dxf.end_angle - start) % 360 or 360) if kind == "ARC" else 360
        vertices = list(entity.vertices([start, start + sweep / 2, start + sweep]))
        bulges = [math.tan(math.radians(sweep / 8))] * 3
    elif kind == "LWPOLYLINE" and entity.has_arc:
        vertices, bulges = list(entity.vertices_in_wcs()), [b for (b,) in entity.get_points("b")]
    elif kind == "POLYLINE" and entity.is_2d_polyline and entity.has_arc:
        vertices, bulges = list(entity.points_in_wcs()), [v.dxf.bulge for v in entity.vertices]
    else:
        return None
    _require_numbers(*bulges)
    if "POLYLINE" in kind and entity.is_closed:
        vertices, bulges = [*vertices, vertices[0]], [*bulges, 0.0]
    ocs = entity.ocs()
    u, v = (matrix.transform_direction(axis).vec2 for axis in (ocs.ux, ocs.uy))
    if not math.isclose(abs(u.det(v)) * 2, u.dot(u) + v.dot(v), rel_tol=1e-9):
        return None
    turns = np.array([*bulges[:-1], 0.0]) * math.copysign(1.0, u.det(v))
    return np.column_stack([placed(vertices, matrix)[:, :2], turns])


def _flattened(path: paths.Path, matrix: Matrix44) -> Array:
    placed(path.control_vertices(), matrix)  # a curve through NaN would be divided for ever
    return placed(path.flattening(math.inf, _CHORDS_PER_QUARTER), matrix)


def _width(entity: Any) -> float:
    """A polyline's width; the least, if it tapers."""
    if entity.dxftype() == "LWPOLYLINE":
        if not entity.has_width:
            return 0.0
        constant, widths = entity.dxf.const_width, entity.get_points("se")
        widths = widths if entity.closed else widths[:-1]
    elif entity.dxftype() == "POLYLINE":
        constant = min(entity.dxf.default_start_width, entity.dxf.default_end_width)
        vertices = entity.vertices if entity.is_closed else entity.vertices[:-1]
        widths = [(vertex.dxf.start_width, vertex.dxf.end_width) for vertex in vertices]
    else:
        return 0.0
    width = float(min((min(pair) for pair in widths), default=0.0) or constant)
    if not 0 <= width < _FARTHEST:
        raise ValueError("a width is not a number")
    return width


def _require_numbers(*values: float) -> None:
    if not all(abs(value) < _FARTHEST for value in values):
        raise ValueError("a size is not a number")
