"""What a model says of an element, apart from its shape: names, materials and flags."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from typing import Any

from .words import Stuff, stuff_of

_SERIAL = re.compile(r"(:\d{4,})+( ?: ?\d+)?$")  # Revit ends a name in the element's number
_MISREAD_CYRILLIC = re.compile(r"[À-ÿ]{4}")
_WITH_PURPOSE = re.compile(r".+\.Ifc(Slab\w*|WallType|MemberType)|IFC4.*\.IfcMember\w*")
_NAME, _OBJECT_TYPE, _DEFINITION = 2, 4, 5  # attributes are quicker by position than by name


@dataclass(frozen=True)
class Layer:
    material: str
    thickness: float = 1.0  # only its share counts

    @property
    def stuff(self) -> Stuff:
        return stuff_of(self.material)


@dataclass(frozen=True)
class Traits:
    name: str
    words: str  # its name with those of its type
    purpose: str  # the predefined type
    layers: tuple[Layer, ...]

    @property
    def stuffs(self) -> set[Stuff]:
        return {layer.stuff for layer in self.layers}


class TraitIndex:
    """One pass over the relations, which is far quicker than asking each element for its own."""

    def __init__(self, model: Any) -> None:
        self._types = {
            element.id(): relation.RelatingType
            for relation in model.by_type("IfcRelDefinesByType")
            for element in relation.RelatedObjects or ()
        }
        self._model = model
        self.wholes = {
            part.id(): relation.RelatingObject
            for relation in model.by_type("IfcRelAggregates")
            for part in relation.RelatedObjects or ()
        }

    @cached_property
    def _layers(self) -> dict[int, tuple[Layer, ...]]:
        found: dict[int, tuple[Layer, ...]] = {}
        for relation in self._model.by_type("IfcRelAssociatesMaterial"):
            layers = tuple(_layers(relation.RelatingMaterial))
            found |= {element.id(): layers for element in relation.RelatedObjects or ()}
        return found

    def _holders(self, element: Any) -> list[Any]:
        own_type = self._types.get(element.id())
        return [element] if own_type is None else [element, own_type]

    def words_of(self, element: Any) -> str:
        """Its name with those of its type."""
        names = [text_of(holder.get_argument(_NAME)) for holder in self._holders(element)]
        names.append(text_of(element.get_argument(_OBJECT_TYPE)))
        return " | ".join(dict.fromkeys(family_of(name) for name in names if name))

    def of(self, element: Any) -> Traits:
        holders = self._holders(element)
        purposes = (_purpose(holder) for holder in holders)
        layers = (self._layers.get(holder.id()) for holder in holders)
        return Traits(
            name_of(element),
            self.words_of(element),
            next((p for p in purposes if p not in (None, "NOTDEFINED", "USERDEFINED")), ""),
            next((found for found in layers if found), ()),
        )

    def load_bearing(self, element: Any) -> bool | None:
        """The flag of the element's common set, or else of its type's."""
        own_type = self._types.get(element.id())
        own = (
            relation.get_argument(_DEFINITION)
            for relation in element.IsDefinedBy
            if relation.is_a("IfcRelDefinesByProperties")
        )
        flags = (
            value.NominalValue[0]
            for one in chain(own, (own_type and own_type.HasPropertySets) or ())
            for pset in (one[0] if one.is_a("IfcPropertySetDefinitionSet") else [one])
            if text_of(pset.get_argument(_NAME)).endswith("Common") and pset.is_a("IfcPropertySet")
            for value in pset.HasProperties or ()
            if value.get_argument(0) == "LoadBearing" and value.is_a("IfcPropertySingleValue")
            if value.NominalValue is not None
        )
        return next((flag for flag in flags if isinstance(flag, bool)), None)


def name_of(instance: Any) -> str:
    return text_of(instance.Name)


def text_of(value: Any) -> str:
    """Older exporters escape the bytes of cp1251 as if they were Latin-1."""
    if not isinstance(value, str):
        return ""
    if _MISREAD_CYRILLIC.search(value) and max(value) <= "ÿ":
        return value.encode("latin-1").decode("cp1251", "replace")
    return value


def family_of(name: str) -> str:
    return _SERIAL.sub("", name)


def _purpose(instance: Any) -> str | None:
    return instance.PredefinedType if _WITH_PURPOSE.fullmatch(instance.is_a(True)) else None


def _layers(material: Any) -> Iterator[Layer]:
    kind = material.is_a() if material else ""
    if kind == "IfcMaterial":
        yield Layer(name_of(material))
    elif kind in ("IfcMaterialLayerSetUsage", "IfcMaterialProfileSetUsage"):
        yield from _layers(material[0])
    elif kind == "IfcMaterialLayerSet":
        for layer in material.MaterialLayers or ():
            if layer.LayerThickness:
                name = name_of(layer.Material) if layer.Material else "air"
                yield Layer(name, layer.LayerThickness)
    elif kind in ("IfcMaterialList", "IfcMaterialProfileSet", "IfcMaterialConstituentSet"):
        parts = material[0 if kind == "IfcMaterialList" else 2] or ()
        materials = (part if part.is_a("IfcMaterial") else part.Material for part in parts)
        # They have no thicknesses, so they make one layer, of the strongest among them.
        names = [name_of(one) for one in materials if one is not None]
        strong = [n for stuff in ("concrete", "masonry") for n in names if stuff_of(n) == stuff]
        if names:
            yield Layer(strong[0] if strong else " | ".join(names))
