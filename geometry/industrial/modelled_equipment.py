"""Equipment from a model: the elements that have a mass or a load, and those that should."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

import shapely
from ifcopenshell.util.unit import get_prefix_multiplier

from ...common.messages import Finding, Message, info
from ..ifc.solids import MALFORMED, Solids
from ..ifc.traits import TraitIndex, name_of, text_of
from ..load_texts import KN_PER_KG, Load, LoadKind, UnclearLoad, read_load
from ..model import Layout, Prism
from ..shapes import united
from .items import Item, weighed

_LOAD_NAME = re.compile(r"mass|weight|load|gewicht|масс|\bвес|_вес|нагрузк", re.IGNORECASE)
_OTHER_LOADS = re.compile(
    r"electr|heat|cool|therm|power|электр|тепл|bearing|line ?weight|вес лини|related to mass",
    re.IGNORECASE,
)
# A measure's kind of load, the unit that the model assigns to it, and its SI unit in kN.
_MEASURES: dict[str, tuple[LoadKind, str, float]] = {
    "IfcMassMeasure": ("force", "MASSUNIT", KN_PER_KG),
    "IfcForceMeasure": ("force", "FORCEUNIT", 0.001),
    "IfcMassPerLengthMeasure": ("line", "MASSPERLENGTHUNIT", KN_PER_KG),
    "IfcLinearForceMeasure": ("line", "LINEARFORCEUNIT", 0.001),
    "IfcAreaDensityMeasure": ("pressure", "AREADENSITYUNIT", KN_PER_KG),
    "IfcPlanarForceMeasure": ("pressure", "PLANARFORCEUNIT", 0.001),
    "IfcPressureMeasure": ("pressure", "PRESSUREUNIT", 0.001),
}
_BARE_NUMBERS = ("IfcReal", "IfcInteger", "IfcNumericMeasure", "IfcCountMeasure")
# These are expected to have a weight; any other element counts only if it has one.
_HEAVY = (
    "IfcBuildingElementProxy", "IfcEnergyConversionDevice", "IfcEquipmentElement",
    "IfcFlowMovingDevice", "IfcFlowStorageDevice", "IfcFlowTreatmentDevice",
    "IfcFurnishingElement", "IfcTransportElement",
)  # fmt: skip
_FABRIC = (
    "IfcBuildingElement", "IfcBuiltElement", "IfcElementComponent", "IfcFeatureElement",
    "IfcElementAssembly", "IfcGeographicElement", "IfcReinforcingElement", "IfcVirtualElement",
)  # fmt: skip
_SUNK_M = 0.5  # how far under a floor's level a body may start
_HANGING_M = 1.5  # clear under a body that is nearer the floor above


@dataclass(frozen=True)
class Candidate:
    instance: Any
    loads: tuple[Load, ...]
    problem: Message | None


def candidates(model: Any, layout: Layout) -> list[Candidate]:
    """Without their bodies, which are slow to read. A wall that does not bear is a partition."""
    kinds = {
        i: m.kind if m.bearing else f"idle {m.kind}" for m in layout.members for i in m.source_ids
    }
    reader, wholes, found = _LoadReader(model), TraitIndex(model).wholes, {}
    for instance in (*model.by_type("IfcElement"), *model.by_type("IfcSpace")):
        kind = kinds.get(instance.GlobalId)
        heavy = kind == "idle wall" or (kind is None and any(map(instance.is_a, _HEAVY)))
        if heavy or not (kind or any(map(instance.is_a, _FABRIC))):
            candidate = reader.candidate(instance)
            if heavy or candidate.loads or candidate.problem:
                found[instance.id()] = candidate
    # A weight is given either for a whole or for its parts.
    whole_of = {n: found[wholes[n].id()] for n in found if n in wholes and wholes[n].id() in found}
    split = {whole.instance.id() for whole in whole_of.values() if not whole.loads}
    return [
        c for n, c in found.items() if n not in split and not (n in whole_of and whole_of[n].loads)
    ]


def has_weights(model: Any, layout: Layout) -> bool:
    """A model that is too damaged to say is refused only once its equipment is asked for."""
    try:
        return _names_a_load(model) and any(c.loads for c in candidates(model, layout))
    except MALFORMED:
        return False


def _names_a_load(model: Any) -> bool:
    """Most models name none, which their few distinct names show at little cost."""
    names = {value.get_argument(0) for value in model.by_type("IfcPropertySingleValue")}
    return bool(model.by_type("IfcQuantityWeight")) or any(map(_is_load_name, names))


@lru_cache(maxsize=4096)
def _is_load_name(name: str | None) -> bool:
    return bool(_LOAD_NAME.search(text_of(name)) and not _OTHER_LOADS.search(text_of(name)))


def modelled_equipment(
    model: Any, solids: Solids, layout: Layout
) -> tuple[list[Item], list[Finding]]:
    """In world axes, each on the floor that it stands on or hangs from."""
    items, grounded = [], list[str]()
    for candidate in candidates(model, layout):
        instance = candidate.instance
        body = _body(instance, solids)
        item = Item(
            (str(instance.GlobalId),), name_of(instance), body.plan, problem=candidate.problem
        )
        if (floor := _floor_of(body, layout)) < 0:
            grounded += item.source_ids
            continue
        item = replace(item, floors=(floor,))
        weights = [weighed(item, load) for load in candidate.loads]
        # Of a dry and an operating weight, the larger.
        items.append(max(weights, key=lambda found: found.weight_kN or 0.0, default=item))
    return items, [info("equipment.on_ground", grounded, count=len(grounded))] if grounded else []


def _body(instance: Any, solids: Solids) -> Prism:
    """Its outline in plan; for an element without a body, the point that it is placed at."""
    parts = [instance, *(p for r in instance.IsDecomposedBy for p in r.RelatedObjects)]
    try:
        prisms = [prism for part in parts for prism in solids.body(part, "shadow").prisms]
    except MALFORMED:
        prisms = []
    if prisms:
        plan = united(prism.plan for prism in prisms)
        return Prism(plan, min(p.bottom_m for p in prisms), max(p.top_m for p in prisms))
    x_m, y_m, z_m = solids.placement(instance.ObjectPlacement)[:3, 3].tolist()
    return Prism(shapely.Point(x_m, y_m), z_m, z_m)


def _floor_of(body: Prism, layout: Layout) -> int:
    """The storey that its floor closes; -1 on the ground."""
    under = sum(storey.top_m <= body.bottom_m + _SUNK_M for storey in layout.storeys)
    if under < len(layout.storeys):
        storey = layout.storeys[under]
        if body.bottom_m - storey.elevation_m > max(_HANGING_M, storey.top_m - body.top_m):
            return under
    return under - 1


class _LoadReader:
    """One pass over the model's sets, keeping only the values that may be loads."""

    def __init__(self, model: Any) -> None:
        assignment = model.by_type("IfcProject")[0].UnitsInContext
        units = (assignment.Units or ()) if assignment else ()
        self._units = {unit.UnitType: unit for unit in units if hasattr(unit, "UnitType")}
        self._own: dict[int, list[Any]] = {}
        self._of_type: dict[int, list[Any]] = {}
        for relation in model.by_type("IfcRelDefinesByProperties"):
            if values := list(_load_values(relation.RelatingPropertyDefinition)):
                for instance in relation.RelatedObjects or ():
                    self._own.setdefault(instance.id(), []).extend(values)
        for relation in model.by_type("IfcRelDefinesByType"):
            sets = relation.RelatingType.HasPropertySets or ()
            values = [value for one in sets for value in _load_values(one)]
            self._of_type |= {instance.id(): values for instance in relation.RelatedObjects or ()}

    def candidate(self, instance: Any) -> Candidate:
        """An element's own value replaces its type's of the same name."""
        own = self._own.get(instance.id(), [])
        names = {value.Name for value in own}
        loads, problem = [], None
        for value in own + [v for v in self._of_type.get(instance.id(), []) if v.Name not in names]:
            try:
                loads.append(self._load(value))
            except UnclearLoad as unclear:
                problem = unclear.message
        # Exporters write zero where nothing was typed.
        return Candidate(instance, tuple(x for x in loads if x and x.value > 0), problem)

    def _load(self, value: Any) -> Load | None:
        name = text_of(value.Name)
        if value.is_a("IfcQuantityWeight"):
            measure, amount = "IfcMassMeasure", value.WeightValue
        else:
            measure, amount = value.NominalValue.is_a(), value.NominalValue.wrappedValue
        if measure in _MEASURES:
            kind, unit_type, kN = _MEASURES[measure]
            return Load(kind, amount * kN * _size(value.Unit or self._units.get(unit_type)))
        if isinstance(amount, str):
            return read_load(text_of(amount), name)
        if measure not in _BARE_NUMBERS or not amount > 0:
            return None
        if (unit := read_load("1", name)) is None:
            raise UnclearLoad("equipment.no_unit", name=name, value=float(amount))
        return replace(unit, value=unit.value * amount)


def _load_values(definition: Any) -> Iterator[Any]:
    for one in definition[0] if definition.is_a("IfcPropertySetDefinitionSet") else [definition]:
        if one.is_a("IfcElementQuantity"):
            yield from (q for q in one.Quantities or () if q.is_a("IfcQuantityWeight"))
        elif one.is_a("IfcPropertySet") and one.Name != "Opora_Results":
            for value in one.HasProperties or ():
                named = _is_load_name(value.get_argument(0))
                if (
                    named
                    and value.is_a("IfcPropertySingleValue")
                    and value.NominalValue is not None
                ):
                    yield value


def _size(unit: Any, depth: int = 0) -> float:
    """In metres, kilograms and seconds."""
    if unit is None:
        return 1.0
    if depth > 8:
        raise ValueError(unit.UnitType)
    if unit.is_a("IfcDerivedUnit"):
        return math.prod(_size(part.Unit, depth + 1) ** part.Exponent for part in unit.Elements)
    if unit.is_a("IfcSIUnit"):
        prefix = float(get_prefix_multiplier(unit.Prefix))
        return prefix ** (2 if unit.Name == "SQUARE_METRE" else 1) / (
            1000 if unit.Name == "GRAM" else 1
        )
    factor = unit.ConversionFactor
    return float(factor.ValueComponent.wrappedValue) * _size(factor.UnitComponent, depth + 1)
