"""The property set `Opora_Results`: one per element, replaced on every run."""

import math
from collections.abc import Iterator
from itertools import count
from typing import Any

from ..calc.results import Element, Results, worst_first
from ..calc.units import split_unit
from .ifc_builder import global_id
from .ifc_model import model_of
from .step_text import extended, last_number, step_value
from .subject import Subject
from .voice import printable

PROPERTY_SET = "Opora_Results"
_POWERS = {
    "EXA": 18, "PETA": 15, "TERA": 12, "GIGA": 9, "MEGA": 6, "KILO": 3, "HECTO": 2, "DECA": 1,
    "DECI": -1, "CENTI": -2, "MILLI": -3, "MICRO": -6, "NANO": -9, "PICO": -12, "FEMTO": -15,
    "ATTO": -18,
}  # fmt: skip
_WHOLES = ("diaphragm", "pile_group")  # their source ids are those of their parts
# A quantity's unit: the IFC measure, its kind of unit, and its size in SI.
_MEASURES = {
    "m": ("IfcLengthMeasure", "LENGTHUNIT", 1.0),
    "mm": ("IfcLengthMeasure", "LENGTHUNIT", 0.001),
    "m²": ("IfcAreaMeasure", "AREAUNIT", 1.0),
    "kN": ("IfcForceMeasure", "FORCEUNIT", 1000.0),
    "mm²": ("IfcAreaMeasure", "AREAUNIT", 1e-6),
    "kPa": ("IfcPressureMeasure", "PRESSUREUNIT", 1e3),
    "MPa": ("IfcPressureMeasure", "PRESSUREUNIT", 1e6),
    "Hz": ("IfcFrequencyMeasure", "FREQUENCYUNIT", 1.0),
}


def products_of(subject: Subject) -> tuple[Any, dict[str, list[Any]]]:
    """The source model or else a new one, and its products by the element that they are."""
    elements = subject.results.elements
    if (model := subject.source("ifc")) is not None:
        by_id: dict[str, list[Any]] = {}
        for product in model.by_type("IfcProduct"):
            by_id.setdefault(product.GlobalId, []).append(product)
        products = {
            element.id: [p for i in element.source_ids for p in by_id.get(i, [])]
            for element in elements
            if element.kind not in _WHOLES
        }
    else:
        model, made = model_of(subject)
        products = {e.id: made.get(subject.member_of.get(e.id, e.id), []) for e in elements}
    buildings = list(model.by_type("IfcBuilding"))
    return model, products | {e.id: buildings for e in elements if e.kind == "building"}


def annotated_file(subject: Subject) -> bytes:
    """Only the sets are added to a source model."""
    results = subject.results
    model, products = products_of(subject)
    _remove_own_sets(model)
    described: dict[Any, Element] = {}
    # Of several on one product the one that fares worst speaks.
    for element in results.elements:
        for product in products.get(element.id, ()):
            if product not in described or _outranks(element, described[product], results):
                described[product] = element
    scales = _unit_scales(model)
    history = owner_history(model) if described else None
    owner = f"#{history.id()}" if history else "$"

    def instances(first: int) -> Iterator[str]:
        numbers = count(first)
        for product, element in described.items():
            own = []
            for name, kind, value in _properties(element, results, scales):
                own.append(f"#{next(numbers)}")
                typed = "$" if value is None else f"{kind.upper()}({step_value(value)})"
                yield f"{own[-1]}=IFCPROPERTYSINGLEVALUE({step_value(name)},$,{typed},$);\n"
            seed, pset = (product.GlobalId, product.id(), PROPERTY_SET), next(numbers)
            yield (
                f"#{pset}=IFCPROPERTYSET('{global_id(*seed)}',{owner},'{PROPERTY_SET}',$,"
                f"({','.join(own)}));\n"
                f"#{next(numbers)}=IFCRELDEFINESBYPROPERTIES('{global_id(*seed, 'relation')}',"
                f"{owner},$,$,(#{product.id()}),#{pset});\n"
            )

    rewrite = subject.original.rewrite if subject.original else None
    text = rewrite() if rewrite else model.to_string().encode("utf-8")
    # A source's own text may hold instances that the library skipped.
    return extended(text, instances(1 + (last_number(text) if rewrite else model.get_max_id())))


def _outranks(element: Element, other: Element, results: Results) -> bool:
    ours, theirs = (results.verdict(e.id).governing for e in (element, other))
    return ours is not None and (theirs is None or worst_first([theirs, ours])[0] is not theirs)


def _properties(
    element: Element, results: Results, scales: dict[str, float]
) -> Iterator[tuple[str, str, Any]]:
    """A wall also shows the figures of the diaphragm that it is part of."""
    verdict = results.verdict(element.id)
    check = verdict.governing
    yield "Status", "IfcLabel", verdict.status.value
    yield "Utilisation", "IfcRatioMeasure", check.utilisation if check else None
    yield "GoverningCheck", "IfcLabel", check.id if check else None
    yield "Element", "IfcIdentifier", element.id
    if check:
        yield "Clause", "IfcLabel", f"{check.clause.document}, {check.clause.number}"
    speakers = {"": element}
    if element.part_of:
        whole = results.element(element.part_of)
        speakers[whole.kind.title()] = whole
        yield whole.kind.title(), "IfcIdentifier", whole.id
    ids = {speaker.id for speaker in speakers.values()}
    if waived := [
        f"{c.id}: {c.waiver}"
        for i in sorted(ids)
        for c in results.checks_of(i)
        if c.waiver is not None
    ]:
        yield "Waived", "IfcText", printable("; ".join(waived))
    for prefix, speaker in speakers.items():
        for name, value in speaker.quantities.items():
            stem, unit = split_unit(name)
            if isinstance(value, float) and not math.isfinite(value):
                continue
            if isinstance(value, float) and unit in _MEASURES:
                measure, unit_type, si = _MEASURES[unit]
                yield (
                    prefix + stem.title().replace("_", ""),
                    measure,
                    value * si / scales.get(unit_type, 1.0),
                )
            elif isinstance(value, float) and unit == "kN·m":  # a derived unit varies too much
                yield prefix + stem.title().replace("_", "") + "_kNm", "IfcReal", value
            elif isinstance(value, str) and not prefix:
                yield stem.title().replace("_", ""), "IfcLabel", printable(value)


def _unit_scales(model: Any) -> dict[str, float]:
    """The size in SI of each of the file's named units. A kind that it does not name is SI."""

    def size(unit: Any) -> float:
        if unit.is_a("IfcConversionBasedUnit"):
            factor = unit.ConversionFactor
            return float(factor.ValueComponent.wrappedValue) * size(factor.UnitComponent)
        if unit.is_a("IfcSIUnit"):
            return 10.0 ** (_POWERS.get(unit.Prefix, 0) * (2 if unit.UnitType == "AREAUNIT" else 1))
        return 1.0

    assignment = model.by_type("IfcProject")[0].UnitsInContext
    units = assignment.Units if assignment else ()
    wanted = {unit_type for _, unit_type, _ in _MEASURES.values()}
    return {u.UnitType: size(u) for u in units if u.is_a("IfcNamedUnit") and u.UnitType in wanted}


def owner_history(model: Any) -> Any:
    """IFC2X3 requires one; later schemas do not."""
    if model.schema != "IFC2X3":
        return None
    if existing := model.by_type("IfcOwnerHistory"):
        return existing[0]
    organisation = model.createIfcOrganization(None, "Opora")
    user = model.createIfcPersonAndOrganization(model.createIfcPerson(None, "Opora"), organisation)
    application = model.createIfcApplication(organisation, "1", "Opora", "Opora")
    return model.createIfcOwnerHistory(user, application, None, "NOCHANGE", None, None, None, 0)


def _remove_own_sets(model: Any) -> None:
    """A property that some program has since shared with another set stays."""
    for pset in [p for p in model.by_type("IfcPropertySet") if p.Name == PROPERTY_SET]:
        properties = pset.HasProperties or ()
        for relation in model.get_inverse(pset):
            if relation.is_a("IfcRelDefinesByProperties"):
                model.remove(relation)
        model.remove(pset)
        for value in properties:
            if not model.get_total_inverses(value):
                model.remove(value)
