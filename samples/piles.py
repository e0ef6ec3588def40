"""The pile field of a workshop: 58 piles in groups of several shapes, and four single piles.

The plan is in millimetres. Caps are blocks that hold pile blocks and carry their load as an
attribute. The model has the same piles with pointed toes, and the loads as properties.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import shapely
from ezdxf import filemanagement, zoom
from ezdxf.document import Drawing
from ezdxf.enums import TextEntityAlignment

from ..common.types import Point

_BAY = 6000
_OVERHANG = 300  # of a cap, beyond the piles' axes
_HEAD, _CAP_DEPTH = -1000, 600


@dataclass(frozen=True)
class _Kind:
    mark: str
    size: int
    length: int
    is_round: bool = False


@dataclass(frozen=True)
class _Foundation:
    name: str
    kind: _Kind
    piles: Sequence[Point]
    load_kN: int
    places: Sequence[tuple[float, float, float]]  # in bays, and a turn in degrees
    bends: bool = False  # its cap follows the row of piles

    @property
    def cap(self) -> Sequence[Point]:
        axes = shapely.LineString(self.piles) if self.bends else shapely.MultiPoint(self.piles)
        core = axes if self.bends else axes.convex_hull
        outline = core.buffer(_OVERHANG, cap_style="square", join_style="mitre")
        return [(round(x), round(y)) for x, y in outline.exterior.coords[:-1]]


def _grid(columns: int, rows: int, step: int) -> list[Point]:
    return [
        ((i - (columns - 1) / 2) * step, (j - (rows - 1) / 2) * step)
        for i in range(columns)
        for j in range(rows)
    ]


_SQUARE, _ROUND = _Kind("С130.30", 300, 13000), _Kind("D350", 350, 14000, is_round=True)
_RING = [
    (round(1300 * math.cos(a)), round(1300 * math.sin(a)))
    for a in (n * math.pi / 3 for n in range(6))
]
_TRIANGLE = [(-550, -320), (550, -320), (0, 630)]
_TYPICAL = [(1, 1, 0), (1, 2, 0), (2, 2, 0), (3, 2, 0)]
_CORNER = [(0, 3600), (0, 2400), (0, 1200), (0, 0), (1200, 0), (2400, 0), (3600, 0)]
_FOUNDATIONS = (
    _Foundation("PM1", _SQUARE, _grid(2, 2, 1100), 1700, _TYPICAL),
    _Foundation("PM2", _SQUARE, _grid(4, 3, 1100), 5300, [(2, 1, 0)]),
    _Foundation("PM3", _SQUARE, _TRIANGLE, 1150, [(0, 2, 0), (3, 1, 180)]),
    _Foundation("PM4", _SQUARE, _grid(3, 2, 1100), 2500, [(3, 0, 30)]),
    _Foundation("PM5", _SQUARE, _grid(2, 1, 1200), 700, [(0, 1, 90), (2, 0, 0)]),
    _Foundation("PM6", _SQUARE, _CORNER, 2100, [(0, -0.2, 0)], bends=True),
    _Foundation("PM7", _ROUND, [(0, 0), *_RING], 3400, [(4, 1, 0)]),
    _Foundation("PM8", _SQUARE, [(0, 0)], 440, [(1, 0, 0), (4, 0, 0), (4, 2, 0), (3.5, 2, 0)]),
)  # fmt: skip


def drawing() -> Drawing:
    plan = filemanagement.new("R2010", units=4)
    for name, colour in (("AXES", 9), ("PILE_CAPS", 8), ("PILES", 7)):
        plan.layers.add(name, color=colour)
    space = plan.modelspace()
    _axes(space)
    for kind in (_SQUARE, _ROUND):
        block = plan.blocks.new(kind.mark)
        if kind.is_round:
            block.add_circle((0, 0), kind.size / 2)
        else:
            block.add_lwpolyline(_section(kind), close=True)
    for foundation in _FOUNDATIONS:
        block = plan.blocks.new(foundation.name)
        block.add_lwpolyline(foundation.cap, close=True)
        for at in foundation.piles:
            block.add_blockref(foundation.kind.mark, at, {"layer": "PILES"})
        said = {"LOAD": f"{foundation.load_kN} kN", "LENGTH": f"{foundation.kind.length} mm"}
        for tag in said:
            block.add_attdef(tag, (0, 0), dxfattribs={"height": 100}).is_invisible = True
        for i, j, turn in foundation.places:
            look = {"layer": "PILE_CAPS", "rotation": turn}
            space.add_blockref(block.name, (i * _BAY, j * _BAY), look).add_auto_attribs(said)
    zoom.window(space, (-5000, -5500), (27000, 15000))
    return plan


def _axes(space: Any) -> None:
    lines = [(str(i + 1), (i * _BAY, -3000), (i * _BAY, 13500), (0, -400)) for i in range(5)]
    lines += [("АБВ"[j], (-2500, j * _BAY), (26000, j * _BAY), (-400, 0)) for j in range(3)]
    for name, start, end, (dx, dy) in lines:
        space.add_line(start, end, {"layer": "AXES"})
        space.add_circle((start[0] + dx, start[1] + dy), 400, {"layer": "AXES"})
        label = space.add_text(name, height=350, dxfattribs={"layer": "AXES"})
        label.set_placement((start[0] + dx, start[1] + dy), align=TextEntityAlignment.MIDDLE_CENTER)


def _section(kind: _Kind) -> list[Point]:
    count, start = (24, 0.0) if kind.is_round else (4, math.pi / 4)
    radius = kind.size / 2 / math.cos(start)
    angles = (start + 2 * math.pi * n / count for n in range(count))
    return [(round(radius * math.cos(a), 6), round(radius * math.sin(a), 6)) for a in angles]


def model() -> Any:
    """In millimetres and kilonewtons. Elevation zero is the planned surface."""
    import ifcopenshell

    ifc = ifcopenshell.file(schema="IFC4")
    writer = _Writer(ifc)
    products = [product for foundation in _FOUNDATIONS for product in writer.products(foundation)]
    writer.rooted(
        "IfcRelContainedInSpatialStructure",
        RelatedElements=products,
        RelatingStructure=writer.storey,
    )
    concrete = ifc.createIfcMaterial("Concrete B25")
    writer.rooted("IfcRelAssociatesMaterial", RelatedObjects=products, RelatingMaterial=concrete)
    return ifc


class _Writer:
    def __init__(self, ifc: Any) -> None:
        self.ifc, self._count, self._bodies = ifc, 0, dict[_Kind, Any]()
        self.origin = self._axes((0, 0, 0))
        world = ifc.createIfcGeometricRepresentationContext(None, "Model", 3, 1e-5, self.origin)
        self.context = ifc.createIfcGeometricRepresentationSubContext(
            "Body", "Model", ParentContext=world, TargetView="MODEL_VIEW"
        )
        units = (
            ("LENGTHUNIT", "MILLI", "METRE"),
            ("AREAUNIT", None, "SQUARE_METRE"),
            ("FORCEUNIT", "KILO", "NEWTON"),
        )
        whole = self.rooted(
            "IfcProject",
            Name="Workshop",
            RepresentationContexts=[world],
            UnitsInContext=ifc.createIfcUnitAssignment(
                [ifc.createIfcSIUnit(None, *u) for u in units]
            ),
        )
        placement = None
        for ifc_class, name in (
            ("IfcSite", "Site"),
            ("IfcBuilding", "Workshop"),
            ("IfcBuildingStorey", "Foundations"),
        ):
            placement = ifc.createIfcLocalPlacement(placement, self.origin)
            part = self.rooted(ifc_class, Name=name, ObjectPlacement=placement)
            self.rooted("IfcRelAggregates", RelatingObject=whole, RelatedObjects=[part])
            whole = part
        self.storey = whole

    def rooted(self, ifc_class: str, **attributes: Any) -> Any:
        self._count += 1
        return self.ifc.create_entity(
            ifc_class, GlobalId=f"0OporaPiles{self._count:011}", **attributes
        )

    def products(self, foundation: _Foundation) -> Iterator[Any]:
        ifc = self.ifc
        for i, j, turn in foundation.places:
            axes = self._axes((i * _BAY, j * _BAY, _HEAD), turn)
            placement = ifc.createIfcLocalPlacement(self.storey.ObjectPlacement, axes)
            corners = [ifc.createIfcCartesianPoint((float(x), float(y))) for x, y in foundation.cap]
            profile = ifc.createIfcArbitraryClosedProfileDef(
                "AREA", None, ifc.createIfcPolyline([*corners, corners[0]])
            )
            up = ifc.createIfcDirection((0.0, 0.0, 1.0))
            solid = ifc.createIfcExtrudedAreaSolid(profile, self.origin, up, _CAP_DEPTH)
            cap = self._product(
                "IfcFooting",
                "PILE_CAP",
                foundation.name,
                placement,
                self._body("SweptSolid", solid),
            )
            load = ifc.createIfcPropertySingleValue(
                "DesignLoad", None, ifc.createIfcForceMeasure(foundation.load_kN)
            )
            pset = self.rooted("IfcPropertySet", Name="Loads", HasProperties=[load])
            self.rooted(
                "IfcRelDefinesByProperties", RelatedObjects=[cap], RelatingPropertyDefinition=pset
            )
            yield cap
            for x, y in foundation.piles:
                own = ifc.createIfcLocalPlacement(placement, self._axes((x, y, 0)))
                yield self._product(
                    "IfcPile", "DRIVEN", foundation.kind.mark, own, self._pile(foundation.kind)
                )

    def _product(self, ifc_class: str, purpose: str, name: str, placement: Any, body: Any) -> Any:
        shape = self.ifc.createIfcProductDefinitionShape(None, None, [body])
        return self.rooted(
            ifc_class,
            Name=name,
            ObjectPlacement=placement,
            Representation=shape,
            PredefinedType=purpose,
        )

    def _pile(self, kind: _Kind) -> Any:
        """One mesh for each kind, with a point below its nominal length."""
        ifc = self.ifc
        if kind not in self._bodies:
            ring = _section(kind)
            points = [(x, y, float(z)) for z in (0, -kind.length) for x, y in ring]
            points += [(0.0, 0.0, 0.0), (0.0, 0.0, -kind.length - 250.0)]
            n = len(ring)
            faces = [
                face
                for a, b in ((k + 1, (k + 1) % n + 1) for k in range(n))
                for face in (
                    (2 * n + 1, a, b),
                    (a, a + n, b + n),
                    (a, b + n, b),
                    (a + n, 2 * n + 2, b + n),
                )
            ]
            mesh = ifc.createIfcTriangulatedFaceSet(
                ifc.createIfcCartesianPointList3D(points), None, True, faces
            )
            self._bodies[kind] = ifc.createIfcRepresentationMap(
                self.origin, self._body("Tessellation", mesh)
            )
        target = ifc.createIfcCartesianTransformationOperator3D(LocalOrigin=self.origin.Location)
        return self._body(
            "MappedRepresentation", ifc.createIfcMappedItem(self._bodies[kind], target)
        )

    def _body(self, kind: str, item: Any) -> Any:
        return self.ifc.createIfcShapeRepresentation(self.context, "Body", kind, [item])

    def _axes(self, at: tuple[float, float, float], turn_deg: float = 0.0) -> Any:
        ifc, turn = self.ifc, math.radians(turn_deg)
        return ifc.createIfcAxis2Placement3D(
            ifc.createIfcCartesianPoint(tuple(map(float, at))),
            ifc.createIfcDirection((0.0, 0.0, 1.0)),
            ifc.createIfcDirection((math.cos(turn), math.sin(turn), 0.0)),
        )
