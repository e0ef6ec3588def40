"""A DWG file as a drawing in memory, rebuilt from what ezdwg decodes.

ezdwg's own conversion to DXF loses blocks and units without a word, so it is not used.
"""

import re
from collections.abc import Callable, Mapping
from importlib import import_module
from pathlib import Path
from typing import Any

from ezdxf import filemanagement
from ezdxf.document import Drawing
from ezdxf.entities import factory
from ezdxf.math import Vec3

from ...common.errors import InputError
from ...common.messages import info, warning
from ..model import Doubt
from .document import Opened
from .entities import UNSOUND
from .names import decoded

Values = Mapping[str, Any]  # an entity, as ezdwg gives it
_IN_MODEL_SPACE, _IN_PAPER_SPACE = 2, 1
_NOT_GEOMETRY = re.compile(
    r"VERTEX.*|SEQEND|BLOCK|ENDBLK|DIM.*|ATTDEF|ATTRIB|VIEWPORT|IMAGE|OLE.*|M?(ULTI)?LEADER"
    r"|TOLERANCE|XLINE|RAY|WIPEOUT|(ACAD_)?TABLE"
)
_TEXT = ("text", "insert", "align_point", "height", "halign", "valign", "extrusion")
_INSERT = ("insert", "xscale", "yscale", "zscale", "rotation", "extrusion")
# The kinds whose values have the same names in ezdwg as in ezdxf.
_ATTRIBUTES = {
    "LINE": ("start", "end"),
    "POINT": ("location",),
    "CIRCLE": ("center", "radius", "extrusion"),
    "ARC": ("center", "radius", "start_angle", "end_angle", "extrusion"),
    "TEXT": _TEXT,
    "INSERT": _INSERT,
    "MINSERT": (*_INSERT, "column_count", "row_count", "column_spacing", "row_spacing"),
}


def open_dwg(path: Path) -> Opened:
    try:
        ezdwg = import_module("ezdwg")
    except ImportError:
        raise InputError("input.dwg", file=path.name) from None
    try:
        rebuilder = _Rebuilder(ezdwg, str(path))
        drawing = rebuilder.rebuilt()
    except (KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # a panic of the native decoder is no Exception
        raise InputError("input.dwg_damaged", file=path.name, cause=str(error)) from error
    finally:
        ezdwg.clear_decode_caches()  # they go by the path, and the file may be saved again
    if not rebuilder.layerless:
        return Opened(drawing, (info("layout.dwg"),))
    lost = warning("layout.dwg_layerless", rebuilder.layerless, count=len(rebuilder.layerless))
    return Opened(drawing, (info("layout.dwg"), lost), (Doubt(lost.message, (), "everything"),))


class _Rebuilder:
    def __init__(self, ezdwg: Any, path: str) -> None:
        self.raw, self.path, self.source = ezdwg.raw, path, ezdwg.read(path)
        self.drawing = filemanagement.new("R2018")
        self.layers = {layer.handle: decoded(layer.name) for layer in self.source.layers}
        self.layerless: list[str] = []  # plain entities whose layer was not decoded
        self.spaces: dict[int, Any] = {}  # by the handle of the block's record
        self.inserted = {row[0]: row[2] for row in self.raw.decode_insert_write_properties(path)}

    def rebuilt(self) -> Drawing:
        self.drawing.header["$INSUNITS"] = self.source.insunits or 0
        self._tables()
        entities = sorted(self.source.entities().query(), key=lambda entity: entity.handle)
        owned: dict[int | None, list[Any]] = {}
        for entity in entities:
            if entity.dxftype in ("ATTRIB", "MTEXT", "TEXT"):
                owned.setdefault(self._placement(entity.handle)[1], []).append(entity)
        owners = {self._placement(entity.handle)[1] for entity in entities}
        self.inserted = {
            insert: block for insert, block in self.inserted.items() if block in owners
        }
        for entity in entities:
            if (space := self._space_of(entity.handle)) is not None:
                self._add(entity, space, owned)
        self._stand_ins({entity.handle for entity in entities})
        return self.drawing

    def _tables(self) -> None:
        for layer in self.source.layers:
            name = _valid(self.layers[layer.handle])
            if (layer.frozen or not layer.on) and name not in self.drawing.layers:
                self.drawing.layers.add(name).freeze()
        for block in self.raw.decode_write_blocks(self.path):
            name = decoded(block["name"])
            if name.upper() == "*MODEL_SPACE":
                self.spaces[block["handle"]] = self.drawing.modelspace()
            elif not name.upper().startswith("*PAPER_SPACE"):
                name = name[:1] + _valid(name[1:]) if name.startswith("*") else _valid(name)
                name += f" {block['handle']:X}" if name in self.drawing.blocks else ""
                self.spaces[block["handle"]] = self.drawing.blocks.new(name, block["base_point"])

    def _placement(self, handle: int) -> tuple[int, int | None]:
        """An entity whose place is unknown is taken to be in model space, so it is not lost."""
        return self.source.entity_placement(handle) or (_IN_MODEL_SPACE, None)

    def _space_of(self, handle: int) -> Any:
        mode, owner = self._placement(handle)
        if mode == _IN_MODEL_SPACE:
            return self.drawing.modelspace()
        return None if mode == _IN_PAPER_SPACE else self.spaces.get(owner or 0)

    def _add(self, source: Any, space: Any, owned: Mapping[int | None, list[Any]]) -> None:
        kind, values = source.dxftype, source.dxf
        if kind != "DIMENSION" and _NOT_GEOMETRY.fullmatch(kind):
            return
        try:
            if kind == "DIMENSION":
                entity = _dimension(values, owned.get(values.get("anonymous_block_handle", 0), []))
            elif kind in _ATTRIBUTES:
                entity = _new(kind.removeprefix("M"), values, *_ATTRIBUTES[kind])
            else:
                entity = _BUILDERS[kind](values)
        except UNSOUND:
            entity = None if kind == "DIMENSION" else factory.new("ACAD_PROXY_ENTITY")
        if entity is None:
            return
        self._place(entity, space, source.handle, values.get("layer_handle"))
        if values.get("layer_handle") not in self.layers:
            self.layerless.append(entity.dxf.handle)
        entity.dxf.invisible = int(values.get("invisible", False))
        if entity.dxftype() == "INSERT":
            self._link(entity, source, owned.get(source.handle, []))

    def _link(self, insert: Any, source: Any, attributes: list[Any]) -> None:
        """A block that is empty or was not decoded stays missing, which is said."""
        block = self.spaces.get(self.inserted.get(source.handle) or 0)
        insert.dxf.name = (
            block.name if block is not None else f"{_valid(source.dxf.get('name') or '')} (xref)"
        )
        for attribute in attributes:
            values = attribute.dxf
            added = insert.add_attrib(values.get("tag") or "_", values["text"], values["insert"])
            added.dxf.unprotected_set("layer", self.layers.get(values.get("layer_handle"), "0"))

    def _place(self, entity: Any, space: Any, handle: int, layer: int | None) -> None:
        space.add_entity(entity)
        entity.dxf.unprotected_set("layer", self.layers.get(layer, "0"))
        # The drawing is only read, so its entities can keep the handles that the engineer knows.
        entity.dxf.handle = f"{handle:X}"

    def _stand_ins(self, decoded_handles: set[int]) -> None:
        """A proxy for each entity that ezdwg has passed over, so that it is counted as lost."""
        placed = {row[0] for row in self.raw.decode_entity_placements(self.path)}
        missed = [
            row[0]
            for row in self.raw.list_object_headers_with_type(self.path)
            if row[0] not in decoded_handles
            and (row[5] == "E" or row[0] in placed)
            and not _NOT_GEOMETRY.fullmatch(row[4])
        ]
        layers = (
            dict(self.raw.decode_object_entity_layer_handles(self.path, missed)) if missed else {}
        )
        for handle in missed:
            if (space := self._space_of(handle)) is not None:
                self._place(factory.new("ACAD_PROXY_ENTITY"), space, handle, layers.get(handle))


def _valid(name: str) -> str:
    return re.sub(r'[<>/\\":;?*=`,\x00-\x1f]', "_", name) or "_"


def _new(kind: str, values: Values, *names: str) -> Any:
    return factory.new(kind, {n: values[n] for n in names if values.get(n) is not None})


def _polyline(values: Values) -> Any:
    polyline = _new("LWPOLYLINE", values, "extrusion", "elevation", "const_width")
    points = values.get("interpolated_points") or values["points"]
    bulges, widths = values.get("bulges") or [], values.get("widths") or []
    polyline.set_points(
        (x, y, *(widths[n] if n < len(widths) else (0, 0)), bulges[n] if n < len(bulges) else 0)
        for n, (x, y, _) in enumerate(points)
    )
    polyline.closed = bool(values.get("closed"))
    return polyline


def _space_curve(values: Values) -> Any:
    """As a spline of degree one, which needs no vertex entities."""
    points = list(values["points"])
    spline: Any = factory.new("SPLINE")
    spline.set_open_uniform(points + points[:1] * bool(values.get("closed")), degree=1)
    return spline


def _spline(values: Values) -> Any:
    spline = _new("SPLINE", values, "degree")
    spline.control_points, spline.fit_points = values["control_points"], values["fit_points"]
    spline.knots, spline.weights = values["knots"], values["weights"]
    spline.closed = bool(values.get("closed"))
    return spline


def _ellipse(values: Values) -> Any:
    ellipse = _new("ELLIPSE", values, "center", "major_axis", "extrusion")
    ellipse.dxf.ratio = values["axis_ratio"]
    ellipse.dxf.start_param, ellipse.dxf.end_param = values["start_angle"], values["end_angle"]
    return ellipse


def _hatch(values: Values) -> Any:
    hatch = _new("HATCH", values, "extrusion")
    hatch.dxf.elevation = (0, 0, values.get("elevation") or 0.0)
    for path in values["paths"]:
        hatch.paths.add_polyline_path([point[:2] for point in path["points"]])
    return hatch


def _corners(kind: str) -> Callable[[Values], Any]:
    def build(values: Values) -> Any:
        corners = {f"vtx{n}": point for n, point in enumerate(values["points"][:4])}
        return _new(kind, {**values, **corners}, *corners, *["extrusion"] * (kind != "3DFACE"))

    return build


def _polyface(values: Values) -> Any:
    mesh: Any = factory.new("MESH")
    mesh.vertices = [Vec3(vertex) for vertex in values["vertices"]]
    mesh.faces = [[abs(n) - 1 for n in face if n] for face in values["faces"]]
    return mesh


def _paragraph(values: Values) -> Any:
    paragraph = _new("MTEXT", values, "insert", "char_height")
    paragraph.text = values.get("raw_text") or values["text"]
    return paragraph


def _dimension(values: Values, texts: list[Any]) -> Any:
    """Only what tells the scale: the two points, the direction and the figure."""
    if values["dimtype"] not in ("LINEAR", "ALIGNED") or not texts:
        return None
    dimension = _new("DIMENSION", values, "defpoint2", "defpoint3", "angle")
    dimension.dxf.dimtype = int(values["dimtype"] == "ALIGNED")
    dimension.dxf.text = texts[0].dxf["text"]
    return dimension


_BUILDERS: dict[str, Callable[[Values], Any]] = {
    "LWPOLYLINE": _polyline,
    "POLYLINE_2D": _polyline,
    "POLYLINE_3D": _space_curve,
    "POLYLINE_PFACE": _polyface,
    "SPLINE": _spline,
    "ELLIPSE": _ellipse,
    "HATCH": _hatch,
    "MTEXT": _paragraph,
    **{kind: _corners(kind) for kind in ("SOLID", "TRACE", "3DFACE")},
}
