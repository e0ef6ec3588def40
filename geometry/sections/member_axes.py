"""Which way a modelled member runs, and which of its faces is the top."""

from collections.abc import Sequence

import numpy as np
import shapely

from ...common.types import Array, Point
from ..ifc.meshes import triangle_mesh
from ..shapes import long_axis

_UP, _NORTH = np.array([0.0, 0.0, 1.0]), np.array([0.0, 1.0, 0.0])


def member_axes(
    form: str, triangles: Array, bottom_towards: Point | None, span_along: Point | None
) -> Array:
    """Rows: across the section, towards its top face, and along the member.

    By default a wall bends through its thickness, a column through its longer side, and a slab
    spans its shorter side.
    """
    points = triangles.reshape(-1, 3)
    if form in ("wall", "column"):
        foot = triangle_mesh(triangles).cut(points[:, 2].min() + 0.001)
        long, short = _plan_directions(
            shapely.get_coordinates(foot) if foot.area else points[:, :2]
        )
        up = _forward(short if form == "wall" else long)
        up = -_nearest((long, short), bottom_towards) if bottom_towards else up
        return np.array([np.cross(up, _UP), up, _UP])
    along, _, across_faces = _face_directions(triangles)
    if form == "slab":
        long, short = _plan_directions(points[:, :2])
        along = _nearest((long, short), span_along) if span_along else short
        if abs(across_faces[2]) > 0.7:  # it follows a sloping slab
            along = along - across_faces * (along @ across_faces)
    along = _forward(along.round(9) / np.linalg.norm(along.round(9)))
    up = _UP if abs(along[2]) < 0.99 else _NORTH
    up = up - along * (along @ up)
    up = up / np.linalg.norm(up)
    return np.array([np.cross(up, along), up, along])


def _face_directions(triangles: Array) -> Array:
    """Three directions by the area that faces them, rising: a prism's axis comes first."""
    normals = np.cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0])
    sizes = np.maximum(np.linalg.norm(normals, axis=1), 1e-18)
    return np.asarray(np.linalg.eigh((normals / sizes[:, None]).T @ normals)[1].T)


def _plan_directions(points: Array) -> tuple[Array, Array]:
    """Along the longer and the shorter side of the smallest rectangle round some points."""
    ends = shapely.get_coordinates(long_axis(shapely.MultiPoint(points).convex_hull)[0])
    x, y = ((ends[1] - ends[0]) / np.linalg.norm(ends[1] - ends[0])).round(9)
    return np.array([x, y, 0.0]), np.array([-y, x, 0.0])


def _forward(direction: Array) -> Array:
    """Of its two senses, the one in which its largest component grows."""
    return np.asarray(direction * np.sign(direction[np.abs(direction).round(6).argmax()]))


def _nearest(directions: Sequence[Array], wanted: Point) -> Array:
    return max(
        (sign * d for d in directions for sign in (1, -1)),
        key=lambda d: float(d[:2] @ np.array(wanted)),
    )
