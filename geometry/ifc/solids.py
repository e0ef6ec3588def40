"""A product's body as prisms in world metres. Only curved bodies go to the mesher."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Any, Literal

import numpy as np
from shapely.errors import GEOSException

from ...common.errors import InputError
from ...common.types import Array
from ..model import DEEPEST_NESTING, Prism
from ..shapes import filled, united
from .curves import NeedsMesh, Units, curve_points
from .grids import grid_matrix, grid_of
from .kernel import evaluated, triangles_of
from .meshes import Mesh, merged, stored_mesh, swept_mesh, triangle_mesh
from .placements import attributes, matrix_of, operator_matrix, transformed, vector_of
from .profiles import profile_rings
from .slicing import ALIGNED, Clipped, HalfSpace, Solid, corners_of, hull, hull_of, shadow, slices

# "sliced" follows a body through its height, and "stepped" does so finely where it leans or
# tapers; "shadow" keeps its plan, and "hull" its convex plan.
Detail = Literal["sliced", "stepped", "shadow", "hull"]
# What a malformed instance raises, in the wrapper or in arithmetic on its missing values.
MALFORMED = (
    RuntimeError,
    ValueError,
    TypeError,
    AttributeError,
    LookupError,
    ArithmeticError,
    GEOSException,
    NeedsMesh,
)
_MOST_ITEMS = 5_000_000
_FARTHEST_M = 1e9
_STEP_M = 0.5
_SMALLEST_CUT_M = 0.1  # a smaller one is a bolt hole or a socket
MISPLACED_M = 0.05
_BODIES = ("Body", "Facetation", "Body-FallBack", None)
_NOT_SOLIDS = ("Curve2D", "Curve3D", "Point", "Annotation2D", "GeometricCurveSet", "BoundingBox")


@dataclass(frozen=True)
class Body:
    prisms: tuple[Prism, ...] = ()
    level: bool = True  # False for a pitched slab
    meshed: bool = False


@dataclass
class Solids:
    """Reads bodies, remembering the placements, profiles and meshes that products share."""

    file: str
    unit_m: float
    angle_unit_rad: float | None = None  # without it, arcs given by angles are meshed
    stated_unit_m: float | None = None  # the file's own, if `unit_m` overrules it
    may_mesh: bool = True
    misplaced: set[int] = field(default_factory=set)  # linear placements at odds with themselves
    _placements: dict[int, tuple[Array, int]] = field(default_factory=dict)
    _profiles: dict[int, list[Array]] = field(default_factory=dict)
    _meshes: dict[int, Mesh] = field(default_factory=dict)
    _tessellated: set[int] = field(default_factory=set)
    _counts: dict[int, int] = field(default_factory=dict)
    _counted: set[int] = field(default_factory=set)  # products
    _total: int = 0

    def body(self, product: Any, detail: Detail) -> Body:
        placed = self.items(product)
        solids = [self._solid(item, at, detail) for item, at in placed]
        bodies = [_body_of(solid, detail) for solid in solids]
        # Items that enclose nothing alone may be the faces of one solid.
        sheets = [
            s for s, b in zip(solids, bodies, strict=True) if isinstance(s, Mesh) and not b.prisms
        ]
        if len(sheets) > 1:
            bodies.append(_body_of(merged(sheets), detail))
        meshed = any(item.id() in self._tessellated for item, _ in placed)
        return replace(combined(bodies), meshed=True) if meshed else combined(bodies)

    def items(self, product: Any) -> list[tuple[Any, Array]]:
        """The items of a body, mapped ones expanded, each with its matrix to world metres."""
        items = _body_items(product)
        if not items:
            return []
        self._require_room(product, items)
        return list(self._expanded(items, self.placement(product.ObjectPlacement)))

    def placement(self, placement: Any) -> Array:
        """From a product's own axes in file units to the world's in metres."""
        return self._placed(placement, 0)[0]

    def _placed(self, placement: Any, depth: int) -> tuple[Array, int]:
        """Its matrix, and how many placements it rests on."""
        if placement is None:
            return np.diag([self.unit_m] * 3 + [1.0]), 0
        self._require_depth(placement, depth)
        if placement.id() not in self._placements:
            if placement.is_a("IfcGridPlacement"):
                parent = grid_of(placement).ObjectPlacement
                own = grid_matrix(placement, self._units)
            elif placement.is_a("IfcLocalPlacement"):
                parent, own = placement.PlacementRelTo, matrix_of(placement.RelativePlacement)
            else:
                parent, own = placement.PlacementRelTo, self._along_curve(placement)
            outer, count = self._placed(parent, depth + 1)
            self._require_depth(placement, count)
            self._placements[placement.id()] = outer @ own, count + 1
        return self._placements[placement.id()]

    def _along_curve(self, placement: Any) -> Array:
        """The stored position is what the author's program computed, so it wins a dispute."""
        stored = placement.CartesianPosition
        try:
            matrix = evaluated(placement.RelativePlacement)
        except MALFORMED:
            if stored is None:
                raise
            return matrix_of(stored)
        matrix[:3, 3] /= self._kernel_unit_m
        if stored is None:
            return matrix
        if math.dist(matrix[:3, 3], vector_of(stored.Location)) * self.unit_m > MISPLACED_M:
            self.misplaced.add(placement.id())
        return matrix_of(stored)

    @property
    def _kernel_unit_m(self) -> float:
        return self.stated_unit_m or self.unit_m

    @property
    def _units(self) -> Units:
        return self.unit_m, self.angle_unit_rad

    def _require_depth(self, instance: Any, depth: int) -> None:
        if depth > DEEPEST_NESTING:
            raise InputError(
                "input.nesting", file=self.file, name=f"#{instance.id()}", limit=DEEPEST_NESTING
            )

    def _require_room(self, product: Any, items: Any) -> None:
        """Items are counted before any is expanded, so that a bomb costs nothing."""
        if product.id() not in self._counted:
            self._counted.add(product.id())
            self._total += sum(self._count(item, 0) for item in items)
        if self._total > _MOST_ITEMS:
            raise InputError("model.too_many_items", file=self.file, limit=_MOST_ITEMS)

    def _count(self, item: Any, depth: int) -> int:
        self._require_depth(item, depth)
        if item.id() not in self._counts:
            if item.is_a("IfcMappedItem"):
                inner = item.MappingSource.MappedRepresentation.Items
            elif item.is_a("IfcBooleanResult"):
                whole, cutters = self._operands(item, any_operator=True)
                inner = [whole, *cutters]
            else:
                inner = [item.TreeRootExpression] if item.is_a("IfcCsgSolid") else []
            self._counts[item.id()] = sum(self._count(i, depth + 1) for i in inner) or 1
        return self._counts[item.id()]

    def _operands(self, item: Any, *, any_operator: bool = False) -> tuple[Any, list[Any]]:
        """A chain of cuts, which may be far longer than the limit of nesting."""
        cutters: dict[int, Any] = {}
        while item.is_a("IfcBooleanResult") and (any_operator or item.Operator == "DIFFERENCE"):
            if item.id() in cutters:
                self._require_depth(item, DEEPEST_NESTING + 1)
            cutters[item.id()] = item.SecondOperand
            item = item.FirstOperand
        return item, list(cutters.values())

    def _expanded(self, items: Any, matrix: Array) -> Iterator[tuple[Any, Array]]:
        for item in items:
            if item.is_a("IfcMappedItem"):
                source = item.MappingSource
                inner = operator_matrix(item.MappingTarget) @ matrix_of(source.MappingOrigin)
                yield from self._expanded(source.MappedRepresentation.Items, matrix @ inner)
            elif item.is_a("IfcCsgSolid"):
                yield from self._expanded([item.TreeRootExpression], matrix)
            elif not item.is_a("IfcCurve") and not item.is_a("IfcGeometricSet"):
                yield item, matrix

    def _solid(self, item: Any, matrix: Array, detail: Detail) -> Solid:
        if item.id() not in self._meshes:
            try:
                if item.is_a() == "IfcExtrudedAreaSolid":
                    return self._extrusion(item, matrix, detail)
                if item.is_a("IfcBooleanResult") and item.Operator == "DIFFERENCE":
                    return self._clipped(item, matrix, detail)
                self._meshes[item.id()] = stored_mesh(item)
            except NeedsMesh:
                if not self.may_mesh:
                    raise
                self._meshes[item.id()] = triangle_mesh(triangles_of(item) / self._kernel_unit_m)
                self._tessellated.add(item.id())
        mesh = self._meshes[item.id()]
        return replace(mesh, points=_finite(transformed(mesh.points, matrix)))

    def _extrusion(self, item: Any, matrix: Array, detail: Detail) -> Solid:
        profile, position, towards, depth = attributes(item, 0, 1, 2, 3)
        if profile.id() not in self._profiles:
            self._profiles[profile.id()] = profile_rings(profile, self._units)
        matrix = matrix @ matrix_of(position)
        rings = [transformed(ring, matrix) for ring in self._profiles[profile.id()]]
        direction = vector_of(towards)
        sweep = matrix[:3, :3] @ direction * (depth / math.hypot(*direction))
        if detail == "hull":
            return hull_of(_finite(np.concatenate([rings[0], rings[0] + sweep])))
        return _swept(rings, sweep)

    def _clipped(self, item: Any, matrix: Array, detail: Detail) -> Solid:
        first, cutters = self._operands(item)
        whole = self._solid(first, matrix, detail)
        removed: list[Solid | HalfSpace] = []
        for cutter in cutters:
            if cutter.is_a("IfcHalfSpaceSolid"):
                removed.append(self._half_space(cutter, matrix, whole))
            elif detail != "hull":
                solid = self._solid(cutter, matrix, "sliced")
                if np.ptp(corners_of(solid), axis=0).max() > _SMALLEST_CUT_M:
                    removed.append(solid)
        return Clipped(whole, tuple(removed)) if removed else whole

    def _half_space(self, space: Any, matrix: Array, whole: Solid) -> HalfSpace:
        if not space.BaseSurface.is_a("IfcPlane"):
            raise NeedsMesh
        plane = matrix @ matrix_of(space.BaseSurface.Position)
        normal = np.linalg.inv(plane[:3, :3])[2]
        # With the agreement flag set, the normal points away from what is removed.
        inward = normal * ((-1 if space.AgreementFlag else 1) / math.hypot(*normal))
        boundary = None
        if space.is_a("IfcPolygonalBoundedHalfSpace"):
            axes = matrix @ matrix_of(space.Position)
            ring = transformed(curve_points(space.PolygonalBoundary, self._units), axes)
            reach_m = np.abs(corners_of(whole) - ring[0]).sum(axis=1).max() + 1
            reach = axes[:3, 2] * (reach_m / math.hypot(*axes[:3, 2]))
            boundary = _swept([ring - reach], 2 * reach)
        return HalfSpace(_finite(plane[:3, 3]), _finite(inward), boundary)


def combined(bodies: list[Body]) -> Body:
    prisms = tuple(prism for body in bodies for prism in body.prisms if prism.plan.area > 0)
    return Body(prisms, all(body.level for body in bodies), any(body.meshed for body in bodies))


def _body_items(product: Any) -> Any:
    shape = product.Representation
    by_name: dict[str | None, Any] = {}
    for representation in shape.Representations if shape else ():
        name, kind = attributes(representation, 1, 2)
        if kind not in _NOT_SOLIDS:
            by_name.setdefault(name, representation)
    return next((by_name[name].Items for name in _BODIES if name in by_name), ())


def _body_of(solid: Solid, detail: Detail) -> Body:
    if detail == "hull":
        return Body((hull(solid),))
    if detail == "shadow":
        prism, level = shadow(solid)
        return Body((prism,), level)
    return Body(tuple(slices(solid, _STEP_M if detail == "stepped" else None)))


def _swept(rings: list[Array], sweep: Array) -> Solid:
    corners = _finite(np.concatenate([rings[0], rings[0] + sweep]))
    heights = corners[:, 2].tolist()
    low, high = min(heights), max(heights)
    if high - low - abs(sweep[2]) < ALIGNED and math.hypot(*sweep[:2]) < ALIGNED:
        plan = filled(rings[0][:, :2])
        if len(rings) > 1:
            plan = plan.difference(united(filled(_finite(ring)[:, :2]) for ring in rings[1:]))
        return Prism(plan, low, high)
    if len(rings) == 1 and _is_box(corners, low, high):
        return hull_of(corners)
    return swept_mesh(rings, sweep)


def _is_box(corners: Array, low: float, high: float) -> bool:
    """Whether four corners stand right over the other four."""
    places = {(x, y) for x, y in corners[:, :2].round(5).tolist()}
    return len(places) == 4 and all(min(z - low, high - z) < ALIGNED for z in corners[:, 2])


def _finite(points: Array) -> Array:
    if not np.abs(points).max() < _FARTHEST_M:
        raise ValueError("a coordinate is not a number")
    return points
