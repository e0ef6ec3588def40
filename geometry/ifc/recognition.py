"""Every element of a model that may be structure, read and given its kind."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache, partial
from typing import Any, cast

from ...common.entries import Entry
from ...common.messages import Finding, info, message, warning
from ...common.progress import counted
from ..model import Doubt, Kind, Member, Prism
from ..options import ReadOptions, matches, window_area
from ..shapes import united
from .kinds import CLASS_KINDS, is_worth_reading, recognise
from .parts import Part
from .positions import settle
from .selectors import Selectors
from .solids import MALFORMED, Body, Detail, Solids, combined
from .traits import TraitIndex, Traits, family_of

_DETAILS: dict[Kind | None, Detail] = {
    "wall": "sliced",
    "column": "sliced",
    "girder": "hull",
    "slab": "shadow",
    "footing": "shadow",
    "pile": "stepped",
    None: "hull",
}
_MOST_SELECTORS = 12
_WIDEST_GIRDER_M = 1.0  # a wider hull may be that of a bent or curved one


@dataclass(frozen=True)
class Recognised:
    parts: list[Part]
    unreadable: list[Any]  # instances


def recognised(
    model: Any, solids: Solids, index: TraitIndex, options: ReadOptions, lowest_level_m: float
) -> Recognised:
    parts, unreadable = [], []
    class_kind = cache(partial(_class_kind, model))
    elements = [e for e in model.by_type("IfcElement") if not e.is_a("IfcFeatureElement")]
    for instance in counted(elements):
        if not options.kinds and not any(map(instance.is_a, CLASS_KINDS)):
            continue
        traits, whole = index.of(instance), index.wholes.get(instance.id())
        own, typed = class_kind(instance.is_a()), _typed_kind(instance, traits, options)
        if not (own or typed or _may_be_structure(instance, traits, whole)):
            continue
        read = cache(partial(_body, instance, solids))
        body = read(_DETAILS[typed or own])
        if not body.prisms:
            if (own or typed) and (instance.Representation or not _has_members(instance)):
                unreadable.append(instance)
            continue
        part = Part(instance, traits, own, read, body)
        if typed:
            part.become(typed, "typed")
        else:
            recognise(part, whole)
        if not _in_window(part, options.window, solids.unit_m):
            part.leave_out("outside")
        parts += _without_nested_piles(part)
    settle(parts, lowest_level_m)
    for part in parts:
        # What the engineer names is kept, if only to be listed as excluded.
        if part.left_out not in (None, "outside") and _is_named(
            part.instance, part.traits, options.include + options.exclude
        ):
            part.kind, part.left_out = part.class_kind, None
    return Recognised(parts, unreadable)


def member_of(part: Part, solids: Solids) -> Member | None:
    """None if its body, or one of its openings, cannot be read."""
    assert part.kind is not None
    bent = part.kind == "girder" and part.size_m[1] > _WIDEST_GIRDER_M
    prisms = part.read("shadow" if bent else _DETAILS[part.kind]).prisms
    voids: list[Prism] = []
    if part.kind in ("wall", "slab"):
        try:
            # The box round a wall's opening is on the safe side; a slab's must be exact.
            detail: Detail = "hull" if part.kind == "wall" else "shadow"
            for relation in part.instance.HasOpenings:
                voids += solids.body(relation.RelatedOpeningElement, detail).prisms
            if part.kind == "slab":
                prisms, voids = tuple(_pierced(prism, voids) for prism in prisms), []
        except MALFORMED:
            return None
    kept = tuple(_rounded(prism) for prism in prisms if prism.plan.area > 0)
    if not kept:
        return None
    return Member(part.kind, (part.id,), kept, tuple(map(_rounded, voids)), part.traits.name)


def kind_findings(parts: Sequence[Part]) -> Iterator[Finding]:
    """Every guess with its reason, and everything left out."""
    groups: dict[tuple[str, str, str], list[Part]] = {}
    for part in parts:
        if part.left_out:
            groups.setdefault(("", "", part.left_out), []).append(part)
        elif part.kind and part.reason not in ("class", "typed"):
            groups.setdefault((part.kind, part.instance.is_a(), part.reason), []).append(part)
    for (kind, ifc_class, why), group in sorted(groups.items()):
        ids, names = [part.id for part in group], _names(group)
        if kind:
            yield warning(
                "model.reclassified",
                ids,
                kind=message(f"model.as_{kind}"),
                count=len(ids),
                ifc_class=ifc_class,
                names=names,
                reason=message(f"model.by_{why}"),
            )
        else:
            yield info(f"model.{why}", ids, count=len(ids), names=names)


def kind_guesses(parts: Sequence[Part], selectors: Selectors) -> Iterator[Entry]:
    """None is filled in: the same guess is made on every run, and follows a changed model."""
    for kind in dict.fromkeys(part.kind for part in parts):
        guessed = [p for p in parts if p.kind == kind and p.reason not in ("class", "typed")]
        if kind and guessed:
            weak = any(part.reason == "depth" for part in guessed)
            found = selectors.of(part.id for part in guessed)
            if weak or len(found) <= _MOST_SELECTORS:
                note = message("model.note_kinds", count=len(guessed))
                yield Entry(f"layout.kinds.{kind}", found, note, optional=not weak)


def kind_doubts(parts: Sequence[Part]) -> Iterator[Doubt]:
    if deep := [part for part in parts if part.reason == "depth"]:
        asked = message("model.piles_or_columns", count=len(deep), names=_names(deep))
        yield Doubt(asked, ("layout.kinds.pile", "layout.kinds.column"), scope="everything")


def _names(parts: Sequence[Part]) -> list[str]:
    return sorted({family_of(part.traits.name).strip() or "—" for part in parts})


def _without_nested_piles(part: Part) -> list[Part]:
    """A cap's family may hold its piles as further solids of the same element."""
    if len(part.body.prisms) < 2 or part.kind not in ("footing", "pile") or part.reason == "typed":
        return [part]

    def piece(*prisms: Prism) -> Part:
        body = replace(part.body, prisms=prisms)
        return replace(part, read=lambda _: body, body=body)

    pieces = [piece(prism) for prism in part.read("shadow").prisms]
    piles = [p for p in pieces if p.fits("pile")]
    head_m = min((pile.top_m for pile in piles), default=0.0)
    cap = [p.body.prisms[0] for p in pieces if p not in piles and p.top_m > head_m]
    if part.class_kind == "pile" or not piles or not cap:
        return [part]
    whole = piece(*cap)
    whole.become("footing", "class" if part.class_kind == "footing" else "shape")
    for pile in piles:
        pile.become("pile", "shape")
    return [whole, *piles]


def _in_window(part: Part, window: tuple[float, ...] | None, unit_m: float) -> bool:
    if window is None:
        return True
    return window_area(window, unit_m).intersects(part.plan.envelope.centroid)


def _class_kind(model: Any, ifc_class: str) -> Kind | None:
    example = model.by_type(ifc_class, include_subtypes=False)[0]
    return next((kind for name, kind in CLASS_KINDS.items() if example.is_a(name)), None)


def _may_be_structure(instance: Any, traits: Traits, whole: Any) -> bool:
    return any(map(instance.is_a, CLASS_KINDS)) and is_worth_reading(traits, whole)


def _typed_kind(instance: Any, traits: Traits, options: ReadOptions) -> Kind | None:
    """An id outranks a pattern."""
    by_id = [kind for kind, chosen in options.kinds.items() if instance.GlobalId in chosen]
    named = [kind for kind, chosen in options.kinds.items() if matches(traits.name, chosen)]
    return cast(Kind | None, next(iter(by_id + named), None))


def _is_named(instance: Any, traits: Traits, selectors: tuple[str, ...]) -> bool:
    return instance.GlobalId in selectors or matches(traits.name, selectors)


def _body(instance: Any, solids: Solids, detail: Detail) -> Body:
    """Empty if it cannot be read."""
    try:
        body = solids.body(instance, detail)
        if body.prisms:
            return body
        layers = [part for part in _parts_of(instance) if part.is_a("IfcBuildingElementPart")]
        return combined([solids.body(layer, detail) for layer in layers])
    except MALFORMED:
        return Body()


def _parts_of(instance: Any) -> list[Any]:
    return [part for relation in instance.IsDecomposedBy for part in relation.RelatedObjects]


def _has_members(instance: Any) -> bool:
    """Whether it is only the whole of other elements, as a roof is of its slabs."""
    return any(not part.is_a("IfcBuildingElementPart") for part in _parts_of(instance))


def _pierced(slab: Prism, voids: list[Prism]) -> Prism:
    """Only what goes through is a hole; a recess is not."""
    depth_m = slab.top_m - slab.bottom_m
    through = (
        v.plan
        for v in voids
        if min(v.top_m, slab.top_m) - max(v.bottom_m, slab.bottom_m) > 0.9 * depth_m
    )
    return replace(slab, plan=slab.plan.difference(united(through)))


def _rounded(prism: Prism) -> Prism:
    return Prism(prism.plan, round(prism.bottom_m, 6), round(prism.top_m, 6))
