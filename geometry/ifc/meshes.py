"""Bodies given by their faces, with their plans and level sections."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ...common.types import Array, Indices
from ..shapes import EMPTY, grown, mended, polygons_of, united
from .curves import NeedsMesh

_WELD_M = 1e-4
_CRACK_M = 1e-3
_LEVEL_SLOPE = 0.9985  # the cosine of about 3 degrees, a flat roof's fall
_ASKEW = np.array([np.cos(1), np.sin(1)])  # a direction that no face is square to
Face = Sequence[Any]  # its loops of points, the outer one first


@dataclass(frozen=True, eq=False)
class Mesh:
    """Flat faces of any shape. The points of each loop follow one another."""

    points: Array
    following: Indices  # the next point round the loop
    loop: Indices  # of each point
    face: Indices  # of each loop

    def cut(self, height: float) -> BaseGeometry:
        below = self.points[:, 2] < height
        edges = np.flatnonzero(below != below[self.following])
        if not len(edges):
            return EMPTY
        start, end = self.points[edges], self.points[self.following[edges]]
        share = (height - start[:, 2]) / (end[:, 2] - start[:, 2])
        points = (start + (end - start) * share[:, None])[:, :2]
        origin = points[0].copy()
        points = (points - origin).round(6)
        # Along a face, crossings are in turn ways in and out.
        order = np.lexsort((points @ _ASKEW, self.face[self.loop[edges]]))
        lines = shapely.multilinestrings(shapely.linestrings(points[order].reshape(-1, 2, 2)))
        return shapely.transform(_enclosed(lines).simplify(_WELD_M), lambda xy: xy + origin)

    def shadow(self) -> tuple[BaseGeometry, bool]:
        """Its plan, and whether its faces are level."""
        local = self.points - self.points[0]
        normals = np.zeros((len(self.face), 3))
        np.add.at(normals, self.loop, np.cross(local, local[self.following]))
        outer = np.flatnonzero(np.diff(self.face, prepend=-1))
        rise, size = np.abs(normals[outer, 2]), np.linalg.norm(normals[outer], axis=1)
        rings = shapely.linearrings(local[:, :2], indices=self.loop)
        seen = np.asarray(shapely.polygons(rings, indices=self.face))[rise > 1e-8]
        plan = shapely.union_all([mended(polygon) for polygon in seen], grid_size=1e-6)
        plan = mended(united(polygons_of(plan)).simplify(_WELD_M))
        level = rise[rise > _LEVEL_SLOPE * size].sum() > 0.5 * rise.sum()
        return shapely.transform(plan, lambda xy: xy + self.points[0, :2]), bool(level)


def mesh_of(faces: Sequence[Face]) -> Mesh:
    faces = [[loop for loop in face if len(loop) > 2] for face in faces if len(face[0]) > 2]
    loops = [loop for face in faces for loop in face]
    sizes = np.array([len(loop) for loop in loops], np.intp)
    ends = np.cumsum(sizes)
    following = np.arange(1, sizes.sum() + 1)
    following[ends - 1] = ends - sizes
    return Mesh(
        np.array([point for loop in loops for point in loop], float).reshape(-1, 3),
        following,
        np.repeat(np.arange(len(loops)), sizes),
        np.repeat(np.arange(len(faces)), [len(face) for face in faces]),
    )


def merged(meshes: Sequence[Mesh]) -> Mesh:
    counts = [(len(mesh.points), len(mesh.face), mesh.face[-1] + 1) for mesh in meshes]
    starts = np.cumsum([(0, 0, 0), *counts], axis=0)
    shifted = [
        (mesh.following + point, mesh.loop + loop, mesh.face + face)
        for mesh, (point, loop, face) in zip(meshes, starts, strict=False)
    ]
    following, loops, faces = map(np.concatenate, zip(*shifted, strict=True))
    return Mesh(np.concatenate([mesh.points for mesh in meshes]), following, loops, faces)


def triangle_mesh(triangles: Array) -> Mesh:
    each = np.arange(len(triangles))
    following = (3 * each[:, None] + (1, 2, 0)).ravel()
    return Mesh(triangles.reshape(-1, 3), following, np.repeat(each, 3), each)


def swept_mesh(rings: Sequence[Array], sweep: Array) -> Mesh:
    near, far = [ring.tolist() for ring in rings], [(ring + sweep).tolist() for ring in rings]
    sides = [
        [(a[n - 1], a[n], b[n], b[n - 1])]
        for a, b in zip(near, far, strict=True)
        for n in range(len(a))
    ]
    return mesh_of([near, far, *sides])


def stored_mesh(item: Any) -> Mesh:
    """The faces of a boundary representation, a surface model or a face set, in file units."""
    if item.is_a("IfcTessellatedFaceSet"):
        points = np.array(item.Coordinates.CoordList, float)
        if item.PnIndex:
            points = points[np.array(item.PnIndex) - 1]
        if item.is_a("IfcTriangulatedFaceSet"):
            return triangle_mesh(points[np.array(item.CoordIndex) - 1])
        listed = [None, *points.tolist()]
        return mesh_of([[[listed[n] for n in loop] for loop in _indices(f)] for f in item.Faces])
    return mesh_of([_loops(face) for shell in _shells(item) for face in shell[0]])


def _enclosed(lines: BaseGeometry) -> BaseGeometry:
    """Faces that do not quite meet leave cracks in an outline, which are closed."""
    # Noding is slow, and the lines of a sound body already meet end to end in one ring.
    ring = shapely.line_merge(lines)
    if isinstance(ring, shapely.LineString) and ring.is_ring:
        return shapely.Polygon(ring)
    area = united(polygons_of(shapely.build_area(shapely.union_all(lines, grid_size=1e-6))))
    if area.length > 0.9 * lines.length:
        return area
    bands = polygons_of(grown(lines, _CRACK_M))
    outlines = [grown(shapely.Polygon(band.exterior), -_CRACK_M) for band in bands]
    apart = [p for shape in outlines for p in polygons_of(shape) if not p.intersects(area)]
    return united([*polygons_of(area), *apart])


def _indices(face: Any) -> Iterator[Sequence[int]]:
    yield face[0]
    if face.is_a("IfcIndexedPolygonalFaceWithVoids"):
        yield from face[1]


def _shells(item: Any) -> Sequence[Any]:
    if item.is_a("IfcManifoldSolidBrep"):
        return [item.Outer, *(item.Voids if item.is_a().endswith("WithVoids") else ())]
    if item.is_a() in ("IfcFaceBasedSurfaceModel", "IfcShellBasedSurfaceModel"):
        return list(item[0])
    raise NeedsMesh


def _loops(face: Any) -> Face:
    """Attributes are taken by position here, which is several times quicker than by name."""
    if face.is_a() != "IfcFace" and not face.FaceSurface.is_a("IfcPlane"):
        raise NeedsMesh
    loops = [_corners(bound.get_argument(0)) for bound in face.get_argument(0)]
    if len(loops) > 1:  # exporters do not always mark the outer one
        loops.sort(key=lambda loop: -np.ptp(loop, axis=0).sum())
    return loops


def _corners(loop: Any) -> list[Any]:
    if loop.is_a() == "IfcPolyLoop":
        return [point.get_argument(0) for point in loop.get_argument(0)]
    corners = []
    for oriented in loop.EdgeList:
        edge = oriented.EdgeElement
        curve = edge.EdgeGeometry
        if not (curve.is_a("IfcLine") or (curve.is_a("IfcPolyline") and len(curve.Points) == 2)):
            raise NeedsMesh
        corners.append((edge.EdgeStart if oriented.Orientation else edge.EdgeEnd)[0][0])
    return corners
