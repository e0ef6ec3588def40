"""The reinforcing bars of a model, and where they pass through a cut."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import shapely
from shapely import STRtree

from ...common.types import Array
from ..ifc.curves import NeedsMesh
from ..ifc.kernel import triangles_of
from ..ifc.meshes import triangle_mesh
from ..ifc.placements import matrix_of
from ..ifc.solids import MALFORMED, Solids
from ..shapes import centre_of, polygons_of, rounded
from .cuts import Disc

_ALONG = np.cos(np.radians(25))  # a bar more askew than this is not a main bar


@dataclass(frozen=True, eq=False)
class Rod:
    """One bar in world metres: the points of its axis, or else its triangles."""

    source_id: str
    diameter_mm: float | None
    steel: str | None
    points: Array

    def discs(self, axes: Array, level_m: float) -> Iterator[Disc]:
        """Where it crosses a level of the third of three axes, running along that axis."""
        points = self.points @ axes.T
        if points.ndim == 3:
            yield from self._meshed_discs(points, level_m)
            return
        steps = np.diff(points, axis=0)
        crossing = (points[:-1, 2] < level_m) != (points[1:, 2] < level_m)
        along = np.abs(steps[:, 2]) > _ALONG * np.linalg.norm(steps, axis=1)
        for start, step in zip(points[:-1][crossing & along], steps[crossing & along], strict=True):
            at = start + step * (level_m - start[2]) / step[2]
            yield Disc(rounded(at), self.diameter_mm or 0.0, self.source_id)

    def _meshed_discs(self, triangles: Array, level_m: float) -> Iterator[Disc]:
        for spot in polygons_of(triangle_mesh(triangles).cut(level_m)):
            across_m = 2 * float(shapely.minimum_bounding_radius(spot))
            if spot.area > 0.45 * across_m**2:
                diameter_mm = self.diameter_mm or round(1000 * across_m, 1)
                yield Disc(centre_of(spot), diameter_mm, self.source_id)


@dataclass(frozen=True, eq=False)
class Rods:
    every: list[Rod]
    unread: list[str]

    def near(self, points: Array, margin_m: float) -> list[Rod]:
        """Those whose plan comes into the box round some points."""
        return [self.every[n] for n in sorted(self._tree.query(plan_box(points, margin_m)))]

    @cached_property
    def _tree(self) -> STRtree:
        return STRtree([plan_box(rod.points) for rod in self.every])


def read_rods(model: Any, solids: Solids) -> Rods:
    rods, unread, shapes = [], [], dict[int, tuple[Array, float | None]]()
    for bar in model.by_type("IfcReinforcingBar"):
        try:
            found = []
            for item, matrix in solids.items(bar):
                if item.id() not in shapes:
                    shapes[item.id()] = _shape(item, solids.unit_m)
                points, diameter = shapes[item.id()]
                diameter = diameter or bar.NominalDiameter
                diameter_mm = round(1000 * diameter * solids.unit_m, 1) if diameter else None
                found.append(
                    Rod(
                        bar.GlobalId,
                        diameter_mm,
                        bar.SteelGrade,
                        points @ matrix[:3, :3].T + matrix[:3, 3],
                    )
                )
        except MALFORMED:
            found = []
        rods += found
        unread += [] if found else [bar.GlobalId]
    return Rods(rods, unread)


def _shape(item: Any, unit_m: float) -> tuple[Array, float | None]:
    """In file units; with its diameter, where the item states one."""
    if item.is_a("IfcSweptDiskSolid"):
        try:
            return _axis_points(item.Directrix), 2 * item.Radius
        except NeedsMesh:
            return triangles_of(item) / unit_m, 2 * item.Radius
    if item.is_a("IfcExtrudedAreaSolid") and item.SweptArea.is_a() == "IfcCircleProfileDef":
        matrix = matrix_of(item.Position) @ matrix_of(item.SweptArea.Position)
        direction = matrix_of(item.Position)[:3, :3] @ np.array(
            item.ExtrudedDirection.DirectionRatios
        )
        sweep = direction * item.Depth / np.linalg.norm(direction)
        return np.array([matrix[:3, 3], matrix[:3, 3] + sweep]), 2 * item.SweptArea.Radius
    return triangles_of(item) / unit_m, None


def _axis_points(curve: Any) -> Array:
    """A bend counts as its chord, which is too short to be taken for a main bar's run."""
    if curve.is_a("IfcPolyline"):
        return np.array([point.Coordinates for point in curve.Points], float).reshape(-1, 3)
    if curve.is_a("IfcIndexedPolyCurve"):
        points = np.array(curve.Points.CoordList, float).reshape(-1, 3)
        return points[[n - 1 for s in curve.Segments for n in s[0]]] if curve.Segments else points
    if curve.is_a("IfcCompositeCurve"):
        runs = [s.ParentCurve for s in curve.Segments if s.ParentCurve.is_a("IfcPolyline")]
        bends = [s.ParentCurve for s in curve.Segments if s.ParentCurve.is_a("IfcTrimmedCurve")]
        if (
            runs
            and len(runs) + len(bends) == len(curve.Segments)
            and all(b.BasisCurve.is_a("IfcConic") for b in bends)
        ):
            apart = np.full((1, 3), np.nan)  # nothing is drawn between two runs
            return np.vstack([part for run in runs for part in (_axis_points(run), apart)])
    raise NeedsMesh


def plan_box(points: Array, margin_m: float = 0.01) -> shapely.Polygon:
    flat = points.reshape(-1, 3)[:, :2]
    left, bottom = np.nanmin(flat, axis=0) - margin_m
    right, top = np.nanmax(flat, axis=0) + margin_m
    return shapely.box(float(left), float(bottom), float(right), float(top))
