"""Where a source drawing already has text, and how far it reaches, so that marks keep clear."""

import math
from collections.abc import Iterable, Iterator
from typing import Any

from ezdxf.lldxf.const import DXFError
from ezdxf.math import Matrix44, Vec3

from .lettering import LINE_PITCH, Box, box_round, text_width

_DEEPEST_NESTING = 8


def boxes_in(
    entities: Iterable[Any], matrix: Matrix44, depth: int = 0
) -> Iterator[tuple[Box, bool]]:
    """A box round each text, line and circle, and whether it is text."""
    for entity in entities:
        try:
            yield from _boxes_of(entity, matrix, depth)
        except (TypeError, ValueError, ArithmeticError, DXFError):
            continue  # what cannot be measured is not drawn by a CAD program either


def _boxes_of(entity: Any, matrix: Matrix44, depth: int) -> Iterator[tuple[Box, bool]]:
    kind = entity.dxftype()
    if kind == "INSERT" and depth < _DEEPEST_NESTING:
        yield from boxes_in(entity.block() or (), entity.matrix44() * matrix, depth + 1)
        yield from boxes_in(entity.attribs, matrix, depth + 1)
    elif kind == "DIMENSION" and depth < _DEEPEST_NESTING:
        yield from boxes_in(entity.get_geometry_block() or (), matrix, depth + 1)
    elif corners := _corners(entity, kind):
        box = box_round((point.x, point.y) for point in matrix.transform_vertices(corners))
        if all(map(math.isfinite, box)):
            yield box, kind in ("TEXT", "ATTRIB", "MTEXT")


def _corners(entity: Any, kind: str) -> list[Vec3]:
    if kind in ("TEXT", "ATTRIB"):
        return _text_corners(entity)
    if kind == "MTEXT":
        return _paragraph_corners(entity)
    if kind == "LINE":
        return [entity.dxf.start, entity.dxf.end]
    if kind == "LWPOLYLINE":
        return list(entity.vertices_in_wcs())
    return list(entity.vertices((0, 90, 180, 270))) if kind == "CIRCLE" else []


def _text_corners(text: Any) -> list[Vec3]:
    content, height = text.plain_text().strip(), text.dxf.height
    alignment, at, fitted_to = text.get_placement()
    width = at.distance(fitted_to) if fitted_to else text_width(content, height) * text.dxf.width
    across = (
        0.0
        if fitted_to
        else {"CENTER": 0.5, "MIDDLE": 0.5, "RIGHT": 1.0}.get(alignment.name.split("_")[-1], 0.0)
    )
    down = {"TOP": 1.0, "MIDDLE": 0.5, "BOTTOM": -0.3}.get(alignment.name.split("_")[0], 0.0)
    left, bottom = -across * width, -(down + 0.3) * height
    corners = _turned(at, text.dxf.rotation, (left, bottom, left + width, bottom + 1.5 * height))
    return list(text.ocs().points_to_wcs(corners)) if content else []


def _paragraph_corners(paragraph: Any) -> list[Vec3]:
    height, limit = paragraph.dxf.char_height, paragraph.dxf.get("width", 0) or math.inf
    widths = [text_width(line, height) for line in paragraph.plain_text(split=True)]
    lines = sum(max(math.ceil(width / limit), 1) for width in widths)
    width, depth = max(widths, default=0.0), (LINE_PITCH * (lines - 1) + 1) * height
    row, column = divmod(paragraph.dxf.attachment_point - 1, 3)
    left, top = -column * width / 2, row * depth / 2
    box = (left, top - depth - 0.3 * height, left + width, top + 0.2 * height)
    return _turned(paragraph.dxf.insert, paragraph.get_rotation(), box) if width else []


def _turned(origin: Vec3, angle_deg: float, box: Box) -> list[Vec3]:
    return [origin + Vec3(x, y).rotate_deg(angle_deg) for x in box[::2] for y in box[1::2]]
