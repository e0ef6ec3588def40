"""What is asked for at one mast: its attributes, the line's defaults, and the ground there."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from ...calc.foundations.ground import (
    KEY,
    ROCK,
    WEAK,
    Fill,
    Frost,
    Ground,
    Layer,
    PileSoil,
    Rock,
    Slope,
)
from ...calc.structures.designs import HeadSpan
from ...calc.tables import Tables
from ...common.errors import InputError
from ...common.messages import Message, message
from .._line.handover import Crossing, Line, Support
from .._project.supports import GroundRow, Supports
from .catalogue import Catalogue, Use

_TAGS = {
    "cantilever": ("CANTILEVER", "КОНСОЛЬ"),
    "guy": ("GUY", "ОТТЯЖКА"),
    "foundation": ("FOUNDATION", "ФУНДАМЕНТ"),
    "anchor": ("ANCHOR_BLOCK", "ТИП_АНКЕРА"),
    "cross_span": ("CROSS_SPAN", "ПОПЕРЕЧИНА"),
    "depth": ("DEPTH", "ГЛУБИНА"),
}
_NO_GUY = ("none", "no", "нет")
_FLEXIBLE = re.compile(r"head.?span|гибк", re.IGNORECASE)
_RIGID = re.compile(r"portal|girder|ригел|ж[её]стк", re.IGNORECASE)
_DEPTHS_M = (1.0, 30.0)


@dataclass(frozen=True)
class Offer:
    """Catalogue names to choose from, or the reason why there are none."""

    names: tuple[str, ...]
    key: str  # the project key that would give some
    unknown: Message | None = None

    @property
    def missing(self) -> tuple[str, ...]:
        return () if self.names or self.unknown else (self.key,)


@dataclass(frozen=True)
class Brief:
    """For what stands above the ground."""

    masts: Offer
    cantilever: Offer
    guy: Offer | None  # None if no wire is anchored here, or if the mast is to stand alone


@dataclass(frozen=True)
class Footing:
    """And for what lies in it."""

    foundations: Offer
    anchors: Offer
    depth_m: float | None
    ground: Ground | tuple[str, ...]  # or the keys that it lacks


class Briefing:
    def __init__(self, typed: Supports, catalogue: Catalogue, tables: Tables, line: Line) -> None:
        self._catalogue, self._rows = catalogue, typed.ground
        given: dict[Use, tuple[str, tuple[str | None, ...]]] = {
            "mast": ("supports.masts", typed.masts),
            "cantilever": ("supports.cantilever", (typed.cantilever,)),
            "cross_span": ("supports.cross_span", (typed.cross_span,)),
            "guy": ("supports.guy", (typed.guy,)),
            "foundation": ("supports.foundations", typed.foundations),
            "anchor": ("supports.anchors", typed.anchors),
        }
        self._defaults = {
            use: Offer(catalogue.required(use, key, *names), key)
            for use, (key, names) in given.items()
        }
        _require_known_words(typed.ground, tables, sorted({each.track for each in line.supports}))

    def brief(self, support: Support, cross_span: str | None = None) -> Brief:
        """A leg's own type may name its cross-span, whose masts are then on offer."""
        written = support.type_name
        if support.crossing and self._catalogue.name("cross_span", written):
            written = None
        masts = self._offer("mast", written)
        if cross_span and not written:
            masts = replace(masts, names=self._catalogue.legs[cross_span])
        guy = _tag(support.attributes, "guy")
        guyed = support.anchor and (guy or "").lower() not in _NO_GUY
        cantilever = self._offer("cantilever", _tag(support.attributes, "cantilever"))
        return Brief(masts, cantilever, self._offer("guy", guy) if guyed else None)

    def footing(self, support: Support) -> Footing:
        return Footing(
            self._offer("foundation", _tag(support.attributes, "foundation")),
            self._offer("anchor", _tag(support.attributes, "anchor")),
            _depth_m(support),
            self._ground(support),
        )

    def cross_span(self, crossing: Crossing) -> Offer:
        """Named by the crossing itself or by a leg; or else the line's default."""
        legs = crossing.first, crossing.second
        written: list[str | None] = [crossing.layer, *crossing.attributes.values()]
        written += [
            text for leg in legs for text in (leg.type_name, _tag(leg.attributes, "cross_span"))
        ]
        names = sorted(
            {name for text in written if (name := self._catalogue.name("cross_span", text))}
        )
        default = self._defaults["cross_span"]
        if len(names) > 1:
            return Offer((), default.key, message("supports.two_cross_spans", names=names))
        tags = filter(None, (_tag(leg.attributes, "cross_span") for leg in legs))
        like = next((tag for tag in tags if self._catalogue.resembles("cross_span", tag)), None)
        if like and not names:
            return Offer((), default.key, self._catalogue.unknown("cross_span", like))
        if names or not default.names:
            return Offer(tuple(names), default.key)
        flexible = isinstance(self._catalogue.designs["cross_span"][default.names[0]], HeadSpan)
        if (_RIGID if flexible else _FLEXIBLE).search(crossing.layer):
            other = message("supports.other_kind", layer=crossing.layer, name=default.names[0])
            return Offer((), default.key, other)
        return default

    def _offer(self, use: Use, written: str | None) -> Offer:
        default = self._defaults[use]
        if not written:
            return default
        name = self._catalogue.name(use, written)
        if name is None:
            return Offer((), default.key, self._catalogue.unknown(use, written))
        return Offer((name,), default.key)

    def _ground(self, support: Support) -> Ground | tuple[str, ...]:
        given: dict[str, Any] = {}
        for row in self._rows:
            if row.covers(support.track, support.chainage_m):
                given |= {key: getattr(row, key) for key in row.model_fields_set}
        row = GroundRow.model_construct(**given)
        if row.layers is None or row.datum_m is None:
            return tuple(f"{KEY}.{key}" for key in ("layers", "datum_m") if key not in given)
        embankment_m = support.loaded.loading.rules.climate.embankment_m if support.loaded else 0.0
        height_m = max(embankment_m, 0.0) if row.slope_height_m is None else row.slope_height_m
        cutting, edge_m = embankment_m < 0, row.edge_m if row.slope_rise_m is None else 0.0
        return Ground(
            tuple(Layer(layer.soil, layer.bottom_m or math.inf) for layer in row.layers),
            row.datum_m,
            round(support.offset_m, 3),
            row.cover_m,
            row.main_track,
            cutting if row.beyond_ditch is None else row.beyond_ditch,
            Slope(height_m, edge_m, row.slope_rise_m, 1 if cutting else -1) if height_m else None,
            Frost(**dict(row.frost)) if row.frost else None,
            Rock(**dict(row.rock)) if row.rock else None,
            PileSoil(**dict(row.piles)),
            Fill(**dict(row.fill)) if row.fill else None,
            row.water_table_m,
            row.unit_weight_kN_m3,
            row.sulphate_mg_l,
            row.chloride_mg_l,
        )


def _tag(attributes: Mapping[str, str], what: str) -> str | None:
    texts = (attributes.get(tag, "").strip() for tag in _TAGS[what])
    return next((text for text in texts if text.strip("-–—")), None)


def _depth_m(support: Support) -> float | None:
    text = _tag(support.attributes, "depth")
    if text is None:
        return None
    try:
        depth_m = float(text.replace(",", ".").rstrip("mм "))
    except ValueError:
        depth_m = math.nan
    if not _DEPTHS_M[0] <= depth_m <= _DEPTHS_M[1]:
        raise InputError("supports.bad_depth", mast=support.name, given=text)
    return depth_m


def _require_known_words(rows: tuple[GroundRow, ...], tables: Tables, tracks: list[str]) -> None:
    soils = [*tables["foundations.soil_resistance"].value, WEAK, ROCK]
    ways = list(tables["foundations.driving_factor"].value)
    for number, row in enumerate(rows, 1):
        words = [("layers.soil", layer.soil, soils) for layer in row.layers or ()]
        words += [("track", row.track, tracks)] if row.track else []
        for key, word, known in (*words, ("piles.driving", row.piles.driving, ways)):
            if word not in known:
                where = f"{KEY}[{number}].{key}"
                raise InputError("project.one_of", key=where, given=repr(word), choices=known)
