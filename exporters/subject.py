"""What every exporter is given."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal

from ..calc.results import Results
from ..geometry.model import Format, Layout, Member, Original
from ..geometry.products import Product


@dataclass(frozen=True)
class Style:
    """How results are shown to a person."""

    title: str = ""
    engineer: str = ""
    checker: str = ""
    units: Literal["si", "tf"] = "si"
    working: Literal["governing", "all"] = "governing"


@dataclass(frozen=True, eq=False)
class Subject:
    stem: str  # of the output files' names
    results: Results
    layout: Layout
    original: Original | None  # None when the elements were typed
    member_of: Mapping[str, Member]  # by element id
    products: tuple[Product, ...] = ()
    style: Style = field(default_factory=Style)
    files: tuple[Path, ...] = ()  # everything that was read

    def source(self, kind: Format) -> Any:
        """The opened source if it is of this format, or else None."""
        return self.original.document if self.original and self.original.format == kind else None
