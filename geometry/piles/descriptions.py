"""What an IFC model says of a pile or a cap, as words and as pairs of name and text."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from ..ifc.traits import TraitIndex, name_of, text_of
from ..ifc.units import unit_size
from ..model import Member
from .notes import Pairs

_OWN_SET = "Opora_Results"


@dataclass(frozen=True, eq=False)
class Descriptions:
    """Without a model there is nothing to say."""

    model: Any = None

    def words(self, member: Member) -> tuple[str, ...]:
        if (instance := self._by_id.get(member.source_ids[0])) is None:
            return (member.name,)
        traits = self._traits.of(instance)
        words = [traits.words, *(layer.material for layer in traits.layers)]
        if instance.is_a("IfcPile"):
            words += [instance.PredefinedType, instance.ConstructionType]
        if (own_type := self._types.get(instance.id())) and own_type.is_a("IfcPileType"):
            words.append(own_type.PredefinedType)
        return tuple(map(text_of, words))

    def properties(self, member: Member) -> Pairs:
        """Those of the element itself, or else of its type."""
        if (instance := self._by_id.get(member.source_ids[0])) is None:
            return ()
        own_type = self._types.get(instance.id())
        sets = list((own_type and own_type.HasPropertySets) or ())
        for relation in instance.IsDefinedBy:
            if relation.is_a("IfcRelDefinesByProperties"):
                one = relation.RelatingPropertyDefinition
                sets += one[0] if one.is_a("IfcPropertySetDefinitionSet") else [one]
        return tuple({name: text for pset in sets for name, text in self._texts(pset)}.items())

    @cached_property
    def _by_id(self) -> dict[str, Any]:
        return {e.GlobalId: e for e in self.model.by_type("IfcElement")} if self.model else {}

    @cached_property
    def _types(self) -> dict[int, Any]:
        relations = self.model.by_type("IfcRelDefinesByType")
        return {e.id(): r.RelatingType for r in relations for e in r.RelatedObjects or ()}

    @cached_property
    def _traits(self) -> TraitIndex:
        return TraitIndex(self.model)

    @cached_property
    def _force_unit_kN(self) -> float:
        return unit_size(self.model, "FORCEUNIT") / 1000

    def _texts(self, pset: Any) -> Iterator[tuple[str, str]]:
        if not pset.is_a("IfcPropertySet") or pset.Name == _OWN_SET:
            return
        for entry in pset.HasProperties or ():
            if entry.is_a("IfcPropertySingleValue") and entry.NominalValue is not None:
                yield name_of(entry), self._text(entry.NominalValue, entry.Unit)

    def _text(self, value: Any, unit: Any) -> str:
        plain = value[0]
        if type(plain) not in (int, float):
            return text_of(plain)
        if not value.is_a("IfcForceMeasure"):
            return f"{plain:.6f}"
        if unit is None:
            return f"{plain * self._force_unit_kN:.6f} kN"
        signs = {None: "N", "KILO": "kN", "MEGA": "MN"}
        sign = signs.get(unit.Prefix, "?") if unit.is_a("IfcSIUnit") else name_of(unit)
        return f"{plain:.6f} {sign}"
