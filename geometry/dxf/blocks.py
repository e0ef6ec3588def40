"""What is known of a drawing's blocks without expanding them."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from ezdxf.document import Drawing
from ezdxf.entities.dxfentity import DXFTagStorage

from ...common.errors import InputError
from ..model import DEEPEST_NESTING
from .entities import UNSOUND
from .names import decoded

MOST_ENTITIES = 5_000_000
_DYNAMIC_ORIGINAL = "AcDbBlockRepBTag"  # extended data with the handle of the named block
_HANDLE_CODE = 1005
_PROXY = "ACAD_PROXY_ENTITY"


@dataclass(frozen=True)
class Contents:
    """Of a block or of model space, with everything nested in it."""

    count: int
    depth: int
    layers: frozenset[str]
    blocks: frozenset[str]  # by their true names
    incomplete: bool  # it holds custom objects, or blocks that are not in the file


def contents_of(drawing: Drawing, file: str) -> tuple[Contents, dict[str, Contents]]:
    """Model space's, and each used block's by its name in the file. Refuses cycles and bombs."""
    known: dict[str, Contents] = {}

    def of_block(block: Any, inside: tuple[str, ...]) -> Contents:
        if block.name not in known and block.name not in inside and len(inside) < DEEPEST_NESTING:
            known[block.name] = of_entities(block, (*inside, block.name))
        if block.name not in known or known[block.name].depth >= DEEPEST_NESTING:
            name = decoded(block.name)
            raise InputError("input.nesting", file=file, name=name, limit=DEEPEST_NESTING)
        return known[block.name]

    def of_entities(entities: Iterable[Any], inside: tuple[str, ...]) -> Contents:
        count, incomplete, layers, nested = 0, False, set(), {}
        for entity in entities:
            layers.add(layer_of(entity))
            if entity.dxftype() != "INSERT":
                count, incomplete = count + 1, incomplete or is_custom(entity)
            elif (block := block_of(entity)) is None:
                count, incomplete = count + max(entity.mcount, 1), True
            else:
                nested[block] = of_block(block, inside)
                count += (nested[block].count + len(entity.attribs) + 1) * max(entity.mcount, 1)
                layers.update(layer_of(attribute) for attribute in entity.attribs)
        below = nested.values()
        return Contents(
            count,
            max((inner.depth + 1 for inner in below), default=0),
            frozenset(layers).union(*(inner.layers for inner in below)),
            frozenset(map(true_name, nested)).union(*(inner.blocks for inner in below)),
            incomplete or any(inner.incomplete for inner in below),
        )

    whole = of_entities(drawing.modelspace(), ())
    if whole.count > MOST_ENTITIES:
        raise InputError("input.too_many_entities", file=file, limit=MOST_ENTITIES)
    return whole, known


def block_of(insert: Any) -> Any:
    """None for a block that is missing, and for an xref that is not bound."""
    block = insert.block() if insert.dxf.hasattr("name") else None
    return None if block is None or block.block is None or block.block.is_xref else block


def true_name(block: Any) -> str:
    """A dynamic block is saved as an anonymous copy that points to its original."""
    record = block.block_record
    if block.name.startswith("*") and record.has_xdata(_DYNAMIC_ORIGINAL):
        with suppress(*UNSOUND):
            handle = record.get_xdata(_DYNAMIC_ORIGINAL).get_first_value(_HANDLE_CODE)
            return decoded(block.doc.entitydb[handle].dxf.name)
    return decoded(block.name)


def is_custom(entity: Any) -> bool:
    """An object of some add-on, which only that add-on understands."""
    return entity.dxftype() == _PROXY or isinstance(entity, DXFTagStorage)


def layer_of(entity: Any) -> str:
    if isinstance(entity, DXFTagStorage):
        return decoded(str(entity.graphic_properties().get("layer", "0")))
    return decoded(entity.dxf.layer) if entity.dxf.is_supported("layer") else "0"
