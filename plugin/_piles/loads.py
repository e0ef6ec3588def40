"""The load on each pile, from the most particular source that has one."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

from ...calc.piles.pile import Loads
from ...calc.units import KN_PER_TF
from ...common.messages import Message
from ...geometry.piles.notes import Force, Loading
from .._project.piles import PileKeys, Piles

Origin = Literal["own_keys", "pile", "cap", "project_cap", "project"]
_KEYS = {"normative": "piles.normative_load_kN", "design": "piles.design_load_kN"}


@dataclass(frozen=True)
class Taken:
    loads: Loads
    origin: Origin | None = None
    unclear: Message | None = None
    unfactored: bool = False  # the design load also serves as the normative one


def taken(
    keys: Piles,
    own: Sequence[PileKeys],
    on_pile: Loading | None,
    on_cap: Loading | None,
    *,
    under_cap: int,
    in_group: int,
) -> Taken:
    """Both loads come from one source. A cap's load is shared equally among its piles."""

    def sources() -> Iterator[tuple[Origin, Loading | None]]:
        for table in reversed(own):
            yield "own_keys", _per_pile(table) or _per_cap(table, under_cap or in_group)
        yield "pile", on_pile
        yield "cap", on_cap and on_cap.shared(under_cap)
        yield "project_cap", _per_cap(keys, under_cap) if under_cap else None
        yield "project", _per_pile(keys)

    for origin, loading in sources():
        if loading:
            return _completed(keys, origin, loading)
    return Taken(Loads(missing=tuple(_KEYS.values())))


def _typed(normative_kN: float | None, design_kN: float | None) -> Loading | None:
    forces = [None if value is None else Force(value) for value in (normative_kN, design_kN)]
    return Loading(forces[0], forces[1]) if any(forces) else None


def _per_pile(keys: PileKeys) -> Loading | None:
    return _typed(keys.normative_load_kN, keys.design_load_kN)


def _per_cap(keys: PileKeys, count: int) -> Loading | None:
    loading = _typed(keys.cap_normative_load_kN, keys.cap_design_load_kN)
    return loading and loading.shared(count)


def _completed(keys: Piles, origin: Origin, loading: Loading) -> Taken:
    forces = (loading.normative, loading.design)
    if loading.unclear:
        return Taken(Loads(missing=("piles.of",)), origin, loading.unclear)
    if keys.load_unit is None and any(force and force.bare for force in forces):
        return Taken(Loads(missing=("piles.load_unit",)), origin)
    bare_kN = KN_PER_TF if keys.load_unit == "tf" else 1.0
    normative_kN, design_kN = (
        f.value * (bare_kN if f.bare else 1.0) if f else None for f in forces
    )
    factor, unfactored = keys.load_factor, normative_kN is None and keys.load_factor is None
    if normative_kN is None and design_kN is not None:
        normative_kN = design_kN / (factor or 1.0)
    elif design_kN is None and normative_kN is not None and factor:
        design_kN = normative_kN * factor
    missing = ("piles.load_factor",) * (design_kN is None)
    loads = Loads(normative_kN, design_kN, keys.long_term_share, missing)
    return Taken(loads, origin, unfactored=unfactored)
