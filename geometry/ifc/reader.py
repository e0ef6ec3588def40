"""An IFC model as a layout."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

from ifcopenshell.util import element as elements
from ifcopenshell.util.unit import calculate_unit_scale
from shapely import LineString
from shapely.errors import GEOSException

from ...common.errors import InputError
from ...common.messages import Finding, info, warning
from ..model import Axis, Kind, Layout, Member, Prism
from ..options import ReadOptions, without_excluded
from ..shapes import united
from .bearing import evidence_of, judged
from .levels import Level, placed, storeys_of
from .profiles import NeedsMesh, curve_points
from .solids import Body, Detail, Solids, combined

_CLASSES: dict[str, tuple[Kind, Detail]] = {
    "IfcWall": ("wall", "sliced"),
    "IfcColumn": ("column", "sliced"),
    "IfcBeam": ("girder", "hull"),
    "IfcSlab": ("slab", "shadow"),
    "IfcRoof": ("slab", "shadow"),
    "IfcFooting": ("footing", "shadow"),
}
# What a malformed instance raises, in the wrapper or in arithmetic on its missing values.
_MALFORMED = (
    RuntimeError,
    ValueError,
    TypeError,
    AttributeError,
    IndexError,
    ArithmeticError,
    GEOSException,
)


@dataclass(frozen=True)
class _Product:
    instance: Any
    member: Member
    body: Body


def read_ifc(model: Any, file: str, options: ReadOptions) -> Layout:
    try:
        solids = Solids(file, options.unit_m or float(calculate_unit_scale(model)))
        declared = [_level(storey, solids) for storey in model.by_type("IfcBuildingStorey")]
        products, unreadable, findings = _products(model, solids)
        walls = [(p.member, evidence_of(p.instance)) for p in products if p.member.kind == "wall"]
        axes = tuple(_axes(model, solids))
    except _MALFORMED as error:
        raise InputError("input.damaged", file=file, cause=str(error)) from error
    members, about_walls = judged(walls, options)
    members += [product.member for product in products if product.member.kind != "wall"]
    members = list(without_excluded(members, options))
    pitched = {product.member.source_ids for product in products if not product.body.level}
    storeys = storeys_of(
        declared,
        [m for m in members if m.bearing and m.kind in ("wall", "column")],
        [m for m in members if m.bearing and m.kind == "slab" and m.source_ids not in pitched],
    )
    floors_m = [z_m for storey in storeys for z_m in (storey.elevation_m, storey.top_m)]
    if skipped := [
        x.name for x in declared if all(abs(x.elevation_m - z) > 0.01 for z in floors_m)
    ]:
        findings.append(info("layout.levels_skipped", names=skipped))
    if ignored := _ignored_classes(model):
        findings.append(info("layout.ignored_classes", classes=ignored))
    if options.storey_heights_m:
        findings.append(info("layout.heights_unused"))
    members = [placed(member, storeys) for member in members]
    return Layout(
        solids.unit_m,
        tuple(storeys),
        tuple(members),
        axes,
        (*findings, *about_walls),
        unread=tuple(i.GlobalId for i in unreadable if i.is_a("IfcWall") or i.is_a("IfcSlab")),
        own_storeys=True,
    )


def _ignored_classes(model: Any) -> list[str]:
    read = (*_CLASSES, "IfcFeatureElement", "IfcBuildingElementPart")
    examples = {element.is_a(): element for element in model.by_type("IfcElement")}
    return sorted(name for name, element in examples.items() if not any(map(element.is_a, read)))


def _level(storey: Any, solids: Solids) -> Level:
    """The placement is the truth; the Elevation attribute is only a label."""
    if storey.ObjectPlacement is not None and storey.ObjectPlacement.is_a("IfcLocalPlacement"):
        elevation_m = float(solids.placement(storey.ObjectPlacement)[2, 3])
    else:
        elevation_m = (storey.Elevation or 0.0) * solids.unit_m
    return Level(_name(storey) or f"{elevation_m:+.3f}", round(elevation_m, 6))


def _products(model: Any, solids: Solids) -> tuple[list[_Product], list[Any], list[Finding]]:
    """What was read, the instances that could not be, and what to say of both."""
    products, unreadable, landings = [], [], []
    for ifc_class, (kind, detail) in _CLASSES.items():
        for instance in model.by_type(ifc_class):
            purpose = elements.get_predefined_type(instance) if ifc_class == "IfcSlab" else None
            if purpose == "LANDING":
                landings.append(instance.GlobalId)
                continue
            try:
                found = _product(
                    instance, "footing" if purpose == "BASESLAB" else kind, detail, solids
                )
            except _MALFORMED:
                found = None
            if found is not None:
                products.append(found)
            elif not instance.IsDecomposedBy or instance.Representation:
                unreadable.append(instance)
    findings = []
    if unreadable:
        kinds, ids = sorted({i.is_a() for i in unreadable}), [i.GlobalId for i in unreadable]
        findings.append(warning("layout.unreadable", ids, count=len(ids), kinds=kinds))
    if landings:
        findings.append(info("layout.landings", landings, count=len(landings)))
    if meshed := [product.instance.GlobalId for product in products if product.body.meshed]:
        findings.append(info("layout.meshed", meshed, count=len(meshed)))
    return products, unreadable, findings


def _product(instance: Any, kind: Kind, detail: Detail, solids: Solids) -> _Product | None:
    body = solids.body(instance, detail)
    if not body.prisms:  # layers exported as parts
        parts = [p for r in instance.IsDecomposedBy for p in r.RelatedObjects]
        body = combined([solids.body(p, detail) for p in parts if p.is_a("IfcBuildingElementPart")])
    openings = [relation.RelatedOpeningElement for relation in instance.HasOpenings]
    # The box round a wall's opening is on the safe side; a slab's must be exact.
    voids = []
    if kind in ("wall", "slab"):
        voids = [
            p
            for o in openings
            for p in solids.body(o, "hull" if kind == "wall" else "shadow").prisms
        ]
    prisms = [_pierced(prism, voids) for prism in body.prisms] if kind == "slab" else body.prisms
    prisms = [_rounded(prism) for prism in prisms if prism.plan.area > 0]
    if not prisms:
        return None
    wall_voids = tuple(map(_rounded, voids)) if kind == "wall" else ()
    member = Member(kind, (str(instance.GlobalId),), tuple(prisms), wall_voids, _name(instance))
    return _Product(instance, member, body)


def _pierced(slab: Prism, voids: list[Prism]) -> Prism:
    """Only what goes through is a hole; a recess is not."""
    depth_m = slab.top_m - slab.bottom_m
    through = (
        v.plan
        for v in voids
        if min(v.top_m, slab.top_m) - max(v.bottom_m, slab.bottom_m) > 0.9 * depth_m
    )
    return replace(slab, plan=slab.plan.difference(united(through)))


def _rounded(prism: Prism) -> Prism:
    return Prism(prism.plan, round(prism.bottom_m, 6), round(prism.top_m, 6))


def _name(instance: Any) -> str:
    return instance.Name if isinstance(instance.Name, str) else ""


def _axes(model: Any, solids: Solids) -> Iterator[Axis]:
    """Straight grid axes; a grid repeated on every level counts once."""
    seen = set()
    for grid in model.by_type("IfcGrid"):
        for axis in (*(grid.UAxes or ()), *(grid.VAxes or ())):
            try:
                matrix, points = (
                    solids.placement(grid.ObjectPlacement),
                    curve_points(axis.AxisCurve),
                )
            except NeedsMesh:
                continue
            ends = points[[0, -1]] @ matrix[:2, :2].T + matrix[:2, 3]
            if (key := ends.round(3).tobytes()) not in seen:
                seen.add(key)
                yield Axis(axis.AxisTag or "", LineString(ends))
