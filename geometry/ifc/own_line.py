"""The products of a model that Opora itself wrote from a line plan."""

from typing import Any

from ..products import LINE_SET
from .traits import text_of


def holds_own_line(model: Any) -> bool:
    return any(_line_set(annotation) for annotation in model.by_type("IfcAnnotation"))


def own_line(model: Any) -> dict[Any, dict[str, str]]:
    """With their properties, in the order of writing."""
    products = sorted(model.by_type("IfcProduct"), key=lambda product: product.id())
    return {
        product: {
            text_of(one.Name): text_of(str(one.NominalValue[0]))
            for one in pset.HasProperties
            if one.is_a("IfcPropertySingleValue") and one.NominalValue is not None
        }
        for product in products
        if (pset := _line_set(product))
    }


def _line_set(product: Any) -> Any:
    links = (r for r in product.IsDefinedBy if r.is_a("IfcRelDefinesByProperties"))
    sets = filter(None, (link.RelatingPropertyDefinition for link in links))
    return next((s for s in sets if s.is_a("IfcPropertySet") and s.Name == LINE_SET), None)
