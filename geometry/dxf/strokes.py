"""Model space as plain strokes in world coordinates, with every block expanded."""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from ezdxf import path as paths
from ezdxf.document import Drawing
from ezdxf.lldxf.const import DXFError
from ezdxf.lldxf.encoding import decode_dxf_unicode
from ezdxf.math import Matrix44

from ...common.errors import InputError
from ...common.types import Array
from ..model import DEEPEST_NESTING
from ..strokes import Reference, Role, Stroke
from .roles import role_of

_MOST_ENTITIES = 5_000_000
_CHORDS_PER_QUARTER = 8
_FARTHEST = 1e13
_CURVES = {"LINE", "LWPOLYLINE", "POLYLINE", "ARC", "CIRCLE", "ELLIPSE", "SPLINE", "SOLID", "TRACE"}
_NOTES = {"DIMENSION", "LEADER", "MULTILEADER", "MLEADER", "ATTDEF", "WIPEOUT", "XLINE", "RAY"}


@dataclass(frozen=True)
class Unreadable:
    handle: str
    kind: str
    role: Role | None


@dataclass
class Survey:
    """What model space holds."""

    mapping: Mapping[str, tuple[str, ...]]
    strokes: dict[Role, list[Stroke]] = field(default_factory=dict)
    roles: dict[str, Role | None] = field(default_factory=dict)  # of each layer in use
    unreadable: list[Unreadable] = field(default_factory=list)

    def role(self, layer: str) -> Role | None:
        if layer not in self.roles:
            self.roles[layer] = role_of(layer, self.mapping)
        return self.roles[layer]

    def visit(
        self,
        entity: Any,
        matrix: Matrix44,
        handle: str,
        outer_layer: str,
        outer: Reference | None = None,
    ) -> None:
        kind, attributes = entity.dxftype(), entity.dxf
        if not attributes.is_supported("layer"):  # a custom object of some add-on
            self.unreadable.append(Unreadable(handle, kind, None))
            return
        layer = decode_dxf_unicode(attributes.layer)
        # Layer 0 takes its reference's layer, and a column's block is all column.
        if layer == "0" or (self.role(outer_layer) == "columns" and self.role(layer) is None):
            layer = outer_layer
        if attributes.get("invisible", 0) or kind in _NOTES:
            return
        try:
            if kind == "INSERT":
                self._expand(entity, matrix, handle, layer, outer)
            elif role := self.role(layer):
                found = [
                    replace(s, reference=outer) for s in _strokes(entity, matrix, handle, layer)
                ]
                self.strokes.setdefault(role, []).extend(found)
            elif "PROXY" in kind:
                self.unreadable.append(Unreadable(handle, kind, self.role(layer)))
        except (TypeError, ValueError, IndexError, ArithmeticError, DXFError):
            self.unreadable.append(Unreadable(handle, kind, self.role(layer)))

    def _expand(
        self, insert: Any, matrix: Matrix44, handle: str, layer: str, outer: Reference | None
    ) -> None:
        block = insert.block()
        if block is None or block.block.is_xref:
            self.unreadable.append(
                Unreadable(handle, f"INSERT {insert.dxf.name}", self.role(layer))
            )
            return
        texts = tuple(
            (decode_dxf_unicode(a.dxf.tag), decode_dxf_unicode(a.plain_text()))
            for a in insert.attribs
        )
        for placing in insert.multi_insert() if insert.mcount > 1 else (insert,):
            inner = placing.matrix44() * matrix
            x, y = _placed([block.block.dxf.base_point], inner)[0].tolist()
            reference = Reference(decode_dxf_unicode(block.name), (x, y), texts, outer)
            for child in block:
                self.visit(child, inner, handle, layer, reference)
        for attribute in insert.attribs:
            self.visit(attribute, matrix, handle, layer, reference)


def survey(drawing: Drawing, file: str, mapping: Mapping[str, tuple[str, ...]]) -> Survey:
    if _count(drawing.modelspace(), file, (), {})[0] > _MOST_ENTITIES:
        raise InputError("input.too_many_entities", file=file, limit=_MOST_ENTITIES)
    found = Survey(mapping)
    for entity in drawing.modelspace():
        found.visit(entity, Matrix44(), entity.dxf.handle, "0")
    return found


def _count(
    entities: Iterable[Any],
    file: str,
    inside: tuple[str, ...],
    known: dict[str, tuple[int, int]],
) -> tuple[int, int]:
    """The number of entities after expansion and the depth of nesting, without expanding."""
    total = depth = 0
    for entity in entities:
        total += 1
        if entity.dxftype() == "INSERT" and (block := entity.block()) is not None:
            if (
                block.name not in known
                and block.name not in inside
                and len(inside) < DEEPEST_NESTING
            ):
                known[block.name] = _count(block, file, (*inside, block.name), known)
            count, below = known.get(block.name, (0, DEEPEST_NESTING))
            total, depth = total + (count + 1) * entity.mcount - 1, max(depth, below + 1)
            if depth > DEEPEST_NESTING:
                raise InputError("input.nesting", file=file, name=block.name, limit=DEEPEST_NESTING)
    return total, depth


def _strokes(entity: Any, matrix: Matrix44, handle: str, layer: str) -> Iterator[Stroke]:
    kind = entity.dxftype()
    if kind in _CURVES:
        points = _flattened(paths.make_path(entity), matrix)
        if len(points) > 1:
            gap, size = math.dist(points[0], points[-1]), np.ptp(points, axis=0).max()
            closed = len(points) > 3 and gap < 1e-6 * size
            width = _width(entity) * matrix.ux.magnitude
            bulged = _bulged(entity, matrix)
            circle = kind == "CIRCLE" and bulged is not None
            radius = abs(entity.dxf.radius) * matrix.ux.magnitude if circle else 0.0
            yield Stroke(
                "closed" if closed else "open",
                (points,),
                handle,
                layer,
                width,
                bulged=bulged,
                radius=radius,
            )
    elif kind in ("HATCH", "MPOLYGON"):
        if runs := tuple(
            _flattened(path, matrix) for path in paths.from_hatch(entity) if len(path)
        ):
            yield Stroke("fill", runs, handle, layer)
    elif kind == "POINT":
        yield Stroke("point", (_placed([entity.dxf.location], matrix),), handle, layer)
    elif kind in ("TEXT", "ATTRIB", "MTEXT"):
        at = (
            entity.dxf.insert if kind == "MTEXT" else entity.ocs().to_wcs(entity.get_placement()[1])
        )
        text = decode_dxf_unicode(entity.plain_text())
        yield Stroke("text", (_placed([at], matrix),), handle, layer, text=text)
    elif kind == "MLINE":
        for part in entity.virtual_entities():
            yield from _strokes(part, matrix, handle, layer)
    else:
        raise TypeError(kind)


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
    if "POLYLINE" in kind and entity.is_closed:
        vertices, bulges = [*vertices, vertices[0]], [*bulges, 0.0]
    ocs = entity.ocs()
    u, v = (matrix.transform_direction(axis).vec2 for axis in (ocs.ux, ocs.uy))
    if not math.isclose(abs(u.det(v)) * 2, u.dot(u) + v.dot(v), rel_tol=1e-9):
        return None
    turns = np.array([*bulges[:-1], 0.0]) * math.copysign(1.0, u.det(v))
    return np.column_stack([_placed(vertices, matrix), turns])


def _flattened(path: paths.Path, matrix: Matrix44) -> Array:
    _placed(path.control_vertices(), matrix)  # a curve through NaN would be divided for ever
    return _placed(path.flattening(math.inf, _CHORDS_PER_QUARTER), matrix)


def _placed(vertices: Iterable[Any], matrix: Matrix44) -> Array:
    points = np.array([(v.x, v.y) for v in matrix.transform_vertices(vertices)]).reshape(-1, 2)
    if not np.all(np.abs(points) < _FARTHEST):
        raise ValueError("a coordinate is not a number")
    return points


def _width(entity: Any) -> float:
    """A polyline's width; the least, if it tapers."""
    if entity.dxftype() == "LWPOLYLINE":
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
