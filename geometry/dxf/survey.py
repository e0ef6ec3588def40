"""Model space as plain strokes by role, with every block expanded."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cache
from itertools import islice
from typing import Any

from ezdxf.document import Drawing
from ezdxf.math import Matrix44
from ezdxf.proxygraphic import ProxyGraphicError
from ezdxf.xclip import XClip

from ...common.progress import counted
from ..options import ReadOptions
from ..shapes import filled
from ..strokes import Reference, Role, Stroke
from .blocks import block_of, contents_of, is_custom, layer_of, true_name
from .entities import TEXTS, UNSOUND, EmptyHatch, placed, strokes_of
from .measures import hull_of
from .names import decoded
from .roles import Meaning, block_meaning, is_own, layer_meaning, says_hatching

_NOTES = {
    "DIMENSION", "ARC_DIMENSION", "LARGE_RADIAL_DIMENSION", "LEADER", "MULTILEADER", "MLEADER",
    "ATTDEF", "WIPEOUT", "XLINE", "RAY", "TOLERANCE", "ACAD_TABLE", "IMAGE", "OLE2FRAME",
}  # fmt: skip
# A block of such a role is one thing, whatever layers its parts are on.
_WHOLE: tuple[Role, ...] = (
    "columns", "piles", "pile_caps", "masts", "equipment", "bracing", "sections", "rebar",
    "wall_openings",
)  # fmt: skip
_SEALED: tuple[Role, ...] = ("masts", "equipment")  # even parts on another role's layer
_LOCATED: tuple[Role, ...] = ("piles", "masts", "equipment")  # attributes alone make one
# A block's name overrules its layer where such a block is often left.
_ANY_NAME = (None, "axes", "walls", "slabs", "beams")
_OVERRULED = {
    "footings": ("piles", "pile_caps", "columns"),
    "pile_caps": ("piles", "columns"),
    "track": ("masts",),
}
_MOST_IGNORED = 100_000  # entities looked at for a picture or for shapes


@dataclass(frozen=True)
class Unreadable:
    handle: str
    kind: str
    role: Role | None


@dataclass(frozen=True)
class _Place:
    """What the entities of a block take from its reference."""

    matrix: Matrix44
    handle: str
    layer: str = "0"
    role: Role | None = None
    whole: bool = False
    reference: Reference | None = None


@dataclass
class Survey:
    """What model space holds."""

    strokes: dict[Role, list[Stroke]] = field(default_factory=dict)
    layers: dict[str, Meaning] = field(default_factory=dict)  # every layer in use
    blocks: dict[str, Meaning] = field(default_factory=dict)  # every block in use
    named_blocks: set[str] = field(default_factory=set)  # whose names gave them their role
    unreadable: list[Unreadable] = field(default_factory=list)
    pictured: list[str] = field(default_factory=list)  # custom objects read from their graphics
    empty_hatches: list[str] = field(default_factory=list)
    clipped: list[str] = field(default_factory=list)
    passed_over: set[str] = field(default_factory=set)  # blocks whose layer overruled their names
    by_shape: list[Role] = field(default_factory=list)  # roles that no name gave
    dismissed: dict[Role, list[Stroke]] = field(default_factory=dict)  # named so by chance


def survey(drawing: Drawing, file: str, options: ReadOptions) -> Survey:
    walk = _Walk(drawing, file, options, ignored=False)
    for role, stroke in walk.model_space():
        if role:
            walk.found.strokes.setdefault(role, []).append(stroke)
    return walk.found


def ignored_strokes(drawing: Drawing, file: str, options: ReadOptions) -> list[Stroke]:
    """The lines that have no role; of a huge drawing, only the first."""
    walk = _Walk(drawing, file, options, ignored=True)
    return [stroke for _, stroke in islice(walk.model_space(), _MOST_IGNORED)]


Found = Iterator[tuple[Role | None, Stroke]]


class _Walk:
    """Gives either the strokes that have a role or, with `ignored`, those that have none."""

    def __init__(self, drawing: Drawing, file: str, options: ReadOptions, *, ignored: bool) -> None:
        self.drawing, self.options, self.ignored = drawing, options, ignored
        whole, self.contents = contents_of(drawing, file)
        self.found = Survey(
            layers={name: layer_meaning(name, options.layers) for name in {"0", *whole.layers}},
            blocks={n: block_meaning(n, options.blocks, options.layers) for n in whole.blocks},
        )
        self.roles_in = cache(self._roles_in)

    def model_space(self) -> Found:
        identity = Matrix44()
        for entity in counted(list(self.drawing.modelspace())):
            yield from self._visit(entity, _Place(identity, entity.dxf.handle))

    def _roles_in(self, block: str) -> set[Role | None]:
        inside, found = self.contents[block], self.found
        return {found.layers[name].role for name in inside.layers - {"0"}} | {
            found.blocks[name].role for name in inside.blocks
        }

    def _layer_and_role(self, entity: Any, place: _Place) -> tuple[str, Role | None]:
        layer = layer_of(entity)
        meaning = self.found.layers[layer]
        if place.reference is None:
            return layer, meaning.role
        unnamed = meaning.role is None and (not meaning.words or entity.dxftype() in TEXTS)
        if layer == "0" or (place.whole and (unnamed or place.role in _SEALED)):
            return place.layer, place.role
        return layer, meaning.role

    def _visit(self, entity: Any, place: _Place) -> Found:
        kind, (layer, role) = entity.dxftype(), self._layer_and_role(entity, place)
        if kind in _NOTES or (entity.dxf.is_supported("invisible") and entity.dxf.invisible):
            return
        try:
            if kind == "INSERT":
                yield from self._insert(entity, place, layer, role)
            elif is_custom(entity):
                yield from self._custom(entity, place, layer, role)
            elif self._wants(layer, role, kind):
                origin = place.handle, layer, place.reference
                strokes = list(strokes_of(entity, place.matrix, origin))
                pattern = role and kind == "LINE" and says_hatching(layer)
                yield from ((role, stroke) for stroke in strokes if not pattern)
        except EmptyHatch:
            self.found.empty_hatches.append(place.handle)
        except (*UNSOUND, ProxyGraphicError):
            self.found.unreadable.append(Unreadable(place.handle, kind, role))

    def _wants(self, layer: str, role: Role | None, kind: str) -> bool:
        if self.ignored:
            return role is None and kind not in TEXTS and not is_own(layer)
        return role is not None

    def _custom(self, entity: Any, place: _Place, layer: str, role: Role | None) -> Found:
        """Its stored picture, if it has one. A class name such as AEC_WALL may tell its role."""
        kind = entity.dxftype()
        if role is None and not self.found.layers[layer].words:
            role = layer_meaning(kind, self.options.layers).role
        parts = list(entity.virtual_entities()) if hasattr(entity, "virtual_entities") else []
        if not parts:
            self.found.unreadable.append(Unreadable(place.handle, kind, role))
        elif self._wants(layer, role, kind):
            self.found.pictured.append(place.handle)
            origin = place.handle, layer, place.reference
            yield from ((role, s) for part in parts for s in strokes_of(part, place.matrix, origin))

    def _insert(self, insert: Any, place: _Place, layer: str, role: Role | None) -> Found:
        block = block_of(insert)
        if block is None:
            kind = f"INSERT {decoded(insert.dxf.get('name', ''))}"
            self.found.unreadable.append(Unreadable(place.handle, kind, role))
            return
        if block.name.upper().startswith("*X"):  # hatching, as R12 saves it
            return
        name, inside = true_name(block), self.roles_in(block.name)
        is_plan = bool(inside & {"walls", "slabs"})
        named = self._role_by_name(name, layer, role, place, is_plan=is_plan)
        role = named or role
        if not (self.ignored or role or any(inside) or self.contents[block.name].incomplete):
            yield from (found for text in insert.attribs for found in self._visit(text, place))
            return
        whole = (
            bool(named) or (role in _WHOLE and not is_plan) or (place.whole and role == place.role)
        )
        inner = replace(place, layer=layer, role=role, whole=whole)
        for placing in insert.multi_insert() if insert.mcount > 1 else (insert,):
            found = self._placing(placing, block, name, inner)
            yield from (
                self._within_clip(insert, found, place) if insert.has_extension_dict else found
            )

    def _role_by_name(
        self, name: str, layer: str, role: Role | None, place: _Place, *, is_plan: bool
    ) -> Role | None:
        block, on = self.found.blocks[name], self.found.layers[layer]
        if block.role and block.words:
            ruled_out = on.role is None and bool(on.words)
            yields = role in _ANY_NAME or block.role in _OVERRULED.get(role or "", ())
            sealed = place.whole and place.role in _SEALED
            plan = is_plan and block.role != "walls"
            if ruled_out or sealed or plan or not yields or role == block.role:
                self.found.passed_over.update([name] if role != block.role else [])
                return None
        if block.role:
            self.found.named_blocks.add(name)
        return block.role

    def _placing(self, insert: Any, block: Any, name: str, outer: _Place) -> Found:
        matrix = insert.matrix44() * outer.matrix
        at = placed([block.block.dxf.base_point], matrix)[:, :2]
        constants = [a for a in block if a.dxftype() == "ATTDEF" and a.is_const]
        texts = tuple(
            (decoded(a.dxf.get("tag", "")), decoded(a.plain_text()))
            for a in (*insert.attribs, *constants)
        )
        reference = Reference(name, (float(at[0, 0]), float(at[0, 1])), texts, outer.reference)
        inner, drawn = replace(outer, matrix=matrix, reference=reference), False
        for child in block:
            for role, stroke in self._visit(child, inner):
                drawn = drawn or stroke.kind != "text"
                yield role, stroke
        for attribute in insert.attribs:
            yield from self._visit(attribute, replace(outer, reference=reference))
        if not drawn and not self.ignored and outer.role in _LOCATED and not _has_lines(block):
            yield outer.role, Stroke("point", (at,), outer.handle, outer.layer, reference=reference)

    def _within_clip(self, insert: Any, found: Found, place: _Place) -> Found:
        """What a clipped reference hides is left out; what its edge crosses is kept whole."""
        clip, shown = XClip(insert), None
        with suppress(*UNSOUND):
            if clip.has_clipping_path and clip.is_clipping_enabled:
                ring = placed(clip.get_wcs_clipping_path().vertices, place.matrix)
                shown = filled(ring[:, :2])
        for role, stroke in found:
            if shown is None or shown.intersects(hull_of(stroke.points)):
                yield role, stroke
        if shown is not None:
            self.found.clipped.append(place.handle)


def _has_lines(block: Any) -> bool:
    return any(entity.dxftype() not in ("ATTDEF", *TEXTS) for entity in block)
