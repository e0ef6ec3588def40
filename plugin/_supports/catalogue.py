"""The catalogue file: support types by name."""

import difflib
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

from pydantic import Field

from ...calc.foundations.designs import FoundationConcrete
from ...common.errors import InputError
from ...common.messages import Message, message
from .._project.loading import load_catalogue
from .._project.supports import Supports
from .._project.values import Section
from . import foundation_entries as below
from . import structure_entries as above

Use = Literal["mast", "cross_span", "cantilever", "guy", "foundation", "anchor"]
_TABLES: dict[Use, tuple[str, ...]] = {
    "mast": ("poles", "lattice_masts", "battened_masts"),
    "cross_span": ("portals", "head_spans"),
    "cantilever": ("cantilevers",),
    "guy": ("guys",),
    "foundation": (
        "buried_poles", "prisms", "stepped", "split", "pile_groups", "rock_sockets", "rock_bolts",
    ),
    "anchor": ("prisms", "rock_bolts"),
}  # fmt: skip
# A mark is typed on one keyboard in the drawing and on another in the catalogue.
_LOOK_ALIKES = str.maketrans("АВЕКМНОРСТХ,–—", "ABEKMHOPCTX.--", " ")


class CatalogueFile(Section):
    format: Literal[1] = 1
    poles: dict[str, above.PoleEntry] = Field({})
    lattice_masts: dict[str, above.LatticeMastEntry] = Field({})
    battened_masts: dict[str, above.BattenedMastEntry] = Field({})
    portals: dict[str, above.PortalEntry] = Field({})
    head_spans: dict[str, above.HeadSpanEntry] = Field({})
    cantilevers: dict[str, above.CantileverEntry] = Field({})
    guys: dict[str, above.GuyEntry] = Field({})
    buried_poles: dict[str, below.BuriedPoleEntry] = Field({})
    prisms: dict[str, below.PrismEntry] = Field({})
    stepped: dict[str, below.SteppedEntry] = Field({})
    split: dict[str, below.SplitEntry] = Field({})
    pile_groups: dict[str, below.PileGroupEntry] = Field({})
    rock_sockets: dict[str, below.RockSocketEntry] = Field({})
    rock_bolts: dict[str, below.RockBoltsEntry] = Field({})
    foundation_concrete: below.ConcreteEntry | None = None


@dataclass(frozen=True, eq=False)
class Catalogue:
    file: str
    designs: Mapping[Use, Mapping[str, Any]]  # by name
    spellings: Mapping[str, str]  # each name, by its plainest spelling
    legs: Mapping[str, tuple[str, ...]]  # the masts on offer for a cross-span
    concrete: FoundationConcrete | None

    def name(self, use: Use, written: str | None) -> str | None:
        """As the catalogue spells it, if it has such a type for this use."""
        name = self.spellings.get(_plain(written or ""))
        return name if name in self.designs[use] else None

    def resembles(self, use: Use, written: str) -> bool:
        """Whether a text that may be a mere number or label was meant as a type's name."""
        near = difflib.get_close_matches(_plain(written), list(map(_plain, self.designs[use])))
        return bool(near) and any(map(str.isalpha, written))

    def unknown(self, use: Use, written: str) -> Message:
        nearest = difflib.get_close_matches(written, self.designs[use], n=3, cutoff=0)
        what, known = message(f"supports.use_{use}"), nearest or "—"
        return message(
            "supports.unknown_type", what=what, name=written, catalogue=self.file, known=known
        )

    def required(self, use: Use, key: str, *written: str | None) -> tuple[str, ...]:
        """The names that a key of the project file, or of the catalogue itself, gives."""
        names = []
        for each in filter(None, written):
            if (name := self.name(use, each)) is None:
                raise InputError("project.about_key", key=key, fault=self.unknown(use, each))
            names.append(name)
        return tuple(names)


def read_catalogue(path: Path, typed: Supports) -> Catalogue:
    content = load_catalogue(CatalogueFile, path)
    spellings: dict[str, str] = {}
    for table in dict.fromkeys(table for tables in _TABLES.values() for table in tables):
        for name in getattr(content, table):
            if _plain(name) in spellings:
                raise InputError("supports.name_twice", file=path.name, name=name)
            spellings[_plain(name)] = name
    designs = {
        use: {
            name: entry.design()
            for table in tables
            for name, entry in getattr(content, table).items()
        }
        for use, tables in _TABLES.items()
    }
    concrete = content.foundation_concrete.design() if content.foundation_concrete else None
    legs: dict[str, tuple[str, ...]] = {}
    catalogue = Catalogue(path.name, designs, spellings, legs, concrete)
    spans: dict[str, above.CrossSpanEntry] = {**content.portals, **content.head_spans}
    for name, entry in spans.items():
        own = catalogue.required("mast", f"{path.name}: {name}.masts", *entry.masts)
        legs[name] = own or catalogue.required("mast", "supports.masts", *typed.masts)
    return catalogue


def _plain(name: str) -> str:
    return name.upper().translate(_LOOK_ALIKES)
