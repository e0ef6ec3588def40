"""Each pile with everything that the layout and the project say of it.

Its own tables under `[piles.of]` speak first, then the layout, and then `[piles]`.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from ...calc.piles import pile as method
from ...calc.piles.soil import Layer
from ...calc.tables import Tables
from ...common.errors import InputError
from ...common.messages import Message, message
from ...geometry.options import matches
from ...geometry.piles.field import Field, Group
from ...geometry.piles.model import Pile
from ...geometry.piles.sections import CrossSection, typed_section
from .._project.piles import PileKeys, Piles
from .boreholes import Boreholes, Located
from .loads import Taken, taken

_BY_NAME, _BY_GROUP, _BY_CAP, _BY_PILE = range(4)  # a later one speaks louder
_DECIMALS = 6


@dataclass(frozen=True, eq=False)
class Given:
    id: str
    drawn: Pile
    group: Group
    cap_id: str | None
    keys: PileKeys
    share: method.Share | None  # of a single pile too; None if its group has overlaps
    load: Taken
    borehole: Located | None
    sized: bool
    pinned: bool  # its length is typed for itself or its cap, and so outranks its group's

    @property
    def head_m(self) -> float:
        return self.keys.head_depth_m or 0.0

    @property
    def toe_m(self) -> float | None:
        return self.keys.length_m and round(self.head_m + self.keys.length_m, _DECIMALS)

    @property
    def toe_layer(self) -> Layer | None:
        toe_m, profile = self.toe_m, self.borehole.profile if self.borehole else None
        return profile.layer_at(toe_m) if profile and toe_m and toe_m <= profile.depth_m else None

    @property
    def lacks(self) -> tuple[str, ...]:
        """The keys without which nothing can be calculated."""
        soil = (
            self.borehole.missing
            if self.borehole
            else ("piles.soil.layers", "piles.soil.water_depth_m")
        )
        return (
            *["piles.size_m"] * (not self.sized),
            *["piles.length_m"] * (self.toe_m is None),
            *soil,
        )

    @property
    def obstacle(self) -> Message | None:
        """Why the method cannot be applied at all."""
        if self.group.overlaps:
            return message("piles.overlap_limit")
        if self.keys.type not in (None, "driven"):
            return message("piles.type_limit", type=message(f"value.{self.keys.type}"))
        if self.drawn.section.shape == "profiled":
            return message("piles.type_limit", type=message("value.profiled"))
        if self.toe_m is not None and self.toe_m <= 0:
            return message("piles.above_ground")
        if self.borehole and self.toe_m and self.toe_m > self.borehole.profile.depth_m:
            return message("piles.toe_limit", toe=self.toe_m, depth=self.borehole.profile.depth_m)
        layer = self.toe_layer if self.keys.end_bearing else None
        if layer and (layer.fill or layer.is_compressible or layer.cv_m2_year):
            return message("piles.not_end_bearing", layer=layer.title)
        return None

    @property
    def unsettled(self) -> tuple[str, ...]:
        """The keys that only a pass has to wait for."""
        tubular = bool(self.drawn.section.bore_m2) and not self.keys.closed_end
        return (*["piles.type"] * (self.keys.type is None), *["piles.closed_end"] * tubular)

    def with_length(self, length_m: float) -> "Given":
        return replace(self, keys=self.keys.model_copy(update={"length_m": length_m}))

    def for_method(self, toe_m: float) -> method.Pile:
        keys, bulb = self.keys, self.drawn.bulb
        enlargement = method.Enlargement(section_of(bulb.section), bulb.height_m) if bulb else None
        if typed := keys.enlargement:
            if typed.size_m <= self.drawn.section.size_m:
                raise InputError("piles.narrow_enlargement", pile=self.id)
            section = section_of(typed_section(self.drawn.section.shape, typed.size_m))
            enlargement = method.Enlargement(section, typed.height_m)
        return method.Pile(
            section_of(self.drawn.section),
            toe_m,
            self.head_m,
            enlargement,
            bool(keys.end_bearing),
            method.Material(
                keys.concrete, keys.steel, keys.bar_area_mm2 or 0.0, keys.material_capacity_kN
            ),
            keys.mobilised_toe_kN,
        )


def section_of(drawn: CrossSection) -> method.Section:
    return method.Section(
        drawn.size_m, drawn.area_m2, drawn.perimeter_m, drawn.gyration_m, drawn.bore_m2
    )


def programme_of(keys: Piles) -> method.Programme:
    return method.Programme(
        limit_mm=keys.settlement_limit_mm,
        start_years=max(keys.start_years, keys.driving_years),
        end_years=keys.end_years,
        built_mm=keys.built_settlement_mm,
        driving_years=keys.driving_years,
        rates=keys.foundation_rates,
        rule=keys.neutral_point,
    )


def planned_level_m(field: Field, keys: Piles) -> float:
    """In the source's elevations. Unless it is typed, a model's highest head fixes it."""
    if keys.soil.planned_level_m is not None:
        return keys.soil.planned_level_m
    heads_m = [pile.levels_m[1] for pile in field.piles if pile.levels_m]
    return max(heads_m) + (keys.head_depth_m or 0.0) if heads_m else 0.0


def givens_of(field: Field, keys: Piles, boreholes: Boreholes, tables: Tables) -> list[list[Given]]:
    """Group by group."""
    level_m, selected = planned_level_m(field, keys), _selected(field, keys)
    piles = list(field.piles)
    nearest = dict(zip(piles, boreholes.nearest([pile.centre for pile in piles]), strict=True))
    common = PileKeys.model_construct(
        **{name: getattr(keys, name) for name in PileKeys.model_fields}
    )

    def given(group: Group, n: int, pile: Pile) -> Given:
        cap, ranked = field.cap_of.get(pile), selected.get(pile, [])
        own = [table for _, table in ranked]
        typed = {name: value for table in own for name, value in table if value is not None}
        merged = common.model_copy(update=dict(_shown(pile, level_m, tables)) | typed)
        load = taken(
            keys,
            own,
            pile.notes.loading,
            cap.loading if cap else None,
            under_cap=field.counts[cap] if cap else 0,
            in_group=len(group.piles),
        )
        shares = group.shares
        return Given(
            id=field.ids[pile],
            drawn=pile,
            group=group,
            cap_id=field.ids[cap] if cap else None,
            keys=merged,
            share=method.Share(shares.areas_m2[n], shares.perimeters_m[n]) if shares else None,
            load=load,
            borehole=boreholes.named(merged.borehole) if merged.borehole else nearest[pile],
            sized=pile.drawn_as != "point" or keys.size_m is not None,
            pinned=any(rank > _BY_GROUP and table.length_m for rank, table in ranked),
        )

    return [[given(g, n, pile) for n, pile in enumerate(g.piles)] for g in field.groups]


def _shown(pile: Pile, level_m: float, tables: Tables) -> Iterator[tuple[str, object]]:
    """What the layout shows, as project keys. A length that cannot be read is not replaced."""
    notes = pile.notes
    if pile.levels_m:
        yield "length_m", round(pile.levels_m[1] - pile.levels_m[0], 4)
        yield "head_depth_m", round(level_m - pile.levels_m[1], 4)
    elif notes.length_m or notes.unclear_length:
        yield "length_m", notes.length_m
    if notes.type:
        yield "type", notes.type
    if notes.concrete in tables["materials.concrete_strength"].value:
        yield "concrete", notes.concrete


def _selected(field: Field, keys: Piles) -> dict[Pile, Sequence[tuple[int, PileKeys]]]:
    """The tables under `[piles.of]` that apply to each pile, the most particular last."""
    exact: dict[str, list[tuple[int, Pile]]] = {}
    named: dict[str, list[Pile]] = {}
    for group in field.groups if keys.of else ():
        for pile in group.piles:
            cap = field.cap_of.get(pile)
            ids = {
                _BY_GROUP: [group.id] if group.id else [],
                _BY_CAP: [field.ids[cap], *cap.source_ids] if cap else [],
                _BY_PILE: [field.ids[pile], *pile.source_ids],
            }
            for rank, name in ((rank, name) for rank, names in ids.items() for name in names):
                exact.setdefault(name, []).append((rank, pile))
            for name in (*pile.names, *(cap.names if cap else ())):
                named.setdefault(name, []).append(pile)
    found: dict[Pile, list[tuple[int, PileKeys]]] = {}
    for selector, table in keys.of.items():
        by_id = exact.get(selector) or exact.get(
            selector.upper().replace("Р", "P").replace("С", "C")
        )
        hits = by_id or [
            (_BY_NAME, p) for name in named if matches(name, [selector]) for p in named[name]
        ]
        if not hits:
            raise InputError("piles.no_match", selector=selector)
        for rank, pile in hits:
            found.setdefault(pile, []).append((rank, table))
    return {pile: sorted(ranked, key=lambda pair: pair[0]) for pile, ranked in found.items()}
