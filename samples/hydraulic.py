"""A ship lock: the chamber wall, the base slab, a bridge beam and its plain pier; and beside it the
steel-lined conduit of a power station.

The drawing is a sheet of sections in millimetres, and the model holds the members themselves.
"""

import math
from dataclasses import dataclass
from typing import Any

from ezdxf import filemanagement, zoom
from ezdxf.document import Drawing
from ezdxf.enums import TextEntityAlignment

from ..common.types import Point

Disc = tuple[float, float, float]  # x, y and the diameter
_WALL_THICKNESS, _WALL_HEIGHT, _SLAB_THICKNESS, _BLOCK_LENGTH = 2400, 12000, 2000, 4000
_CONDUIT, _BORE, _LINING = 4000, 3200, 8
_TEE: list[Point] = [
    (-250, 0),
    (250, 0),
    (250, 1000),
    (700, 1000),
    (700, 1200),
    (-700, 1200),
    (-700, 1000),
    (-250, 1000),
]


def _row(width: float, y: float, diameter: float, spacing: float = 200) -> list[Disc]:
    return [(x - width / 2, y, diameter) for x in range(int(spacing / 2), int(width), int(spacing))]


def _rectangle(width: float, height: float) -> list[Point]:
    return [(-width / 2, 0), (width / 2, 0), (width / 2, height), (-width / 2, height)]


def _wall_bars(width: float) -> list[Disc]:
    return [*_row(width, 86, 32), *_row(width, _WALL_THICKNESS - 80, 20)]


def _slab_bars(width: float) -> list[Disc]:
    return [*_row(width, 84, 28), *_row(width, 184, 28), *_row(width, _SLAB_THICKNESS - 86, 32)]


_BEAM_BARS: list[Disc] = [
    *((x, 86, 32) for x in (-164, -55, 55, 164)),
    *((x, y, 12) for x in (-174, 174) for y in (430, 780)),
    *((x, 1122, 16) for x in (-520, -172, 172, 520)),
]
_CONDUIT_BARS: list[Disc] = [
    (1895 * math.sin(angle), _CONDUIT / 2 + 1895 * math.cos(angle), 20)
    for angle in (2 * math.pi * (n + 0.5) / 32 for n in range(32))
]


def drawing() -> Drawing:
    sheet = filemanagement.new("R2013", units=4)
    for name, colour in (("SECTIONS", 7), ("REBAR", 5)):
        sheet.layers.add(name, color=colour)
    space, outline, steel = sheet.modelspace(), {"layer": "SECTIONS"}, {"layer": "REBAR"}
    sections: list[tuple[str, Point, list[Point], list[Disc]]] = [
        ("Wall", (0, 0), _rectangle(1000, _WALL_THICKNESS), _wall_bars(1000)),
        ("Slab", (4200, 0), _rectangle(1000, _SLAB_THICKNESS), _slab_bars(1000)),
        ("Beam", (0, -3600), _TEE, _BEAM_BARS),
        ("Pier", (4200, -3600), _rectangle(1500, 2000), []),
        ("Conduit", (8800, -2400), [], _CONDUIT_BARS),
    ]
    for name, (x, y), corners, bars in sections:
        if corners:
            space.add_lwpolyline(
                [(x + u, y + v) for u, v in corners], close=True, dxfattribs=outline
            )
        else:
            for size, layer in (
                (_CONDUIT, outline),
                (_BORE, outline),
                (_BORE - 2 * _LINING, steel),
            ):
                space.add_circle((x, y + _CONDUIT / 2), size / 2, dxfattribs=layer)
        for u, v, diameter in bars:
            space.add_circle((x + u, y + v), diameter / 2, dxfattribs=steel)
        middle = (x, y + (max(v for _, v in corners) if corners else _CONDUIT) / 2)
        space.add_text(name, height=100, dxfattribs=outline).set_placement(
            middle, align=TextEntityAlignment.MIDDLE_CENTER
        )
    zoom.extents(space, 1.3)
    return sheet


@dataclass(frozen=True)
class _Exporter:
    """Writes members as extrusions and their bars as swept disks, in millimetres."""

    model: Any
    context: Any
    contents: list[Any]

    def rooted(self, ifc_class: str, **attributes: Any) -> Any:
        from ifcopenshell.guid import compress

        number = len(self.model.by_type("IfcRoot")) + 1
        return self.model.create_entity(
            ifc_class, GlobalId=compress(f"{number:032x}"), **attributes
        )

    def point(self, *coordinates: float) -> Any:
        return self.model.createIfcCartesianPoint([float(value) for value in coordinates])

    def placement(
        self, origin: tuple[float, ...], along: tuple[float, ...], across: tuple[float, ...]
    ) -> Any:
        directions = (self.model.createIfcDirection([float(v) for v in d]) for d in (along, across))
        return self.model.createIfcLocalPlacement(
            None, self.model.createIfcAxis2Placement3D(self.point(*origin), *directions)
        )

    def product(
        self, ifc_class: str, name: str, placement: Any, kind: str, items: list[Any], **more: Any
    ) -> None:
        body = self.model.createIfcShapeRepresentation(self.context, "Body", kind, items)
        shape = self.model.createIfcProductDefinitionShape(None, None, [body])
        self.contents.append(
            self.rooted(
                ifc_class, Name=name, ObjectPlacement=placement, Representation=shape, **more
            )
        )

    def polygon(self, corners: list[Point]) -> Any:
        points = [self.point(*corner) for corner in corners]
        return self.model.createIfcArbitraryClosedProfileDef(
            "AREA", None, self.model.createIfcPolyline([*points, points[0]])
        )

    def tube(self, diameter: float, thickness: float) -> Any:
        centre = self.model.createIfcAxis2Placement2D(self.point(0, _CONDUIT / 2))
        return self.model.createIfcCircleHollowProfileDef(
            "AREA", None, centre, diameter / 2, float(thickness)
        )

    def member(
        self,
        ifc_class: str,
        name: str,
        placement: Any,
        profile: Any,
        length: float,
        bars: list[Disc],
    ) -> None:
        up = self.model.createIfcDirection((0.0, 0.0, 1.0))
        self.product(
            ifc_class,
            name,
            placement,
            "SweptSolid",
            [self.model.createIfcExtrudedAreaSolid(profile, None, up, float(length))],
        )
        for diameter in sorted({d for _, _, d in bars}):
            axes = (
                self.model.createIfcPolyline([self.point(x, y, 70), self.point(x, y, length - 70)])
                for x, y, d in bars
                if d == diameter
            )
            disks = [self.model.createIfcSweptDiskSolid(axis, diameter / 2) for axis in axes]
            self.product(
                "IfcReinforcingBar",
                f"{name} d{diameter:g}",
                placement,
                "AdvancedSweptSolid",
                disks,
                NominalDiameter=float(diameter),
            )


def model() -> Any:
    import ifcopenshell

    file = ifcopenshell.file(schema="IFC4")
    origin = file.createIfcAxis2Placement3D(file.createIfcCartesianPoint((0.0, 0.0, 0.0)))
    context = file.createIfcGeometricRepresentationContext(None, "Model", 3, 1e-5, origin)
    write = _Exporter(file, context, [])
    units = file.createIfcUnitAssignment(
        [file.createIfcSIUnit(None, "LENGTHUNIT", "MILLI", "METRE")]
    )
    project = write.rooted(
        "IfcProject", Name="Ship lock", RepresentationContexts=[context], UnitsInContext=units
    )
    site = write.rooted(
        "IfcSite",
        Name="Lock chamber",
        ObjectPlacement=write.placement((0, 0, 0), (0, 0, 1), (1, 0, 0)),
    )
    write.rooted("IfcRelAggregates", RelatingObject=project, RelatedObjects=[site])

    def upright(*at: float) -> Any:
        return write.placement(at, (0, 0, 1), (1, 0, 0))

    def across_lock(*at: float) -> Any:
        return write.placement(at, (0, 1, 0), (-1, 0, 0))

    wall, slab = (
        write.polygon(_rectangle(_BLOCK_LENGTH, h)) for h in (_WALL_THICKNESS, _SLAB_THICKNESS)
    )
    write.member("IfcWall", "Wall", upright(0, 0, 0), wall, _WALL_HEIGHT, _wall_bars(_BLOCK_LENGTH))
    write.member(
        "IfcSlab",
        "Slab",
        across_lock(0, 0, -_SLAB_THICKNESS),
        slab,
        16800,
        _slab_bars(_BLOCK_LENGTH),
    )
    write.member(
        "IfcBeam",
        "Beam",
        across_lock(4000, 2400, _WALL_HEIGHT),
        write.polygon(_TEE),
        12000,
        _BEAM_BARS,
    )
    write.member(
        "IfcColumn",
        "Pier",
        upright(4000, 14400, 4000),
        write.polygon(_rectangle(1500, 2000)),
        8000,
        [],
    )
    along_lock = write.placement((-6000, -3000, -_SLAB_THICKNESS), (1, 0, 0), (0, 1, 0))
    write.member(
        "IfcPipeSegment",
        "Conduit",
        along_lock,
        write.tube(_CONDUIT, (_CONDUIT - _BORE) / 2),
        12000,
        _CONDUIT_BARS,
    )
    write.member("IfcPlate", "Lining", along_lock, write.tube(_BORE, _LINING), 12000, [])
    write.rooted(
        "IfcRelContainedInSpatialStructure", RelatedElements=write.contents, RelatingStructure=site
    )
    return file
