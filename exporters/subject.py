"""What every exporter is given."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from ..calc.results import Results
from ..geometry.model import Format, Layout, Member, Original


@dataclass(frozen=True, eq=False)
class Subject:
    stem: str  # of the output files' names
    results: Results
    layout: Layout
    original: Original | None  # None when the elements were typed
    member_of: Mapping[str, Member]  # by element id

    def source(self, kind: Format) -> Any:
        """The opened source if it is of this format, or else None."""
        return self.original.document if self.original and self.original.format == kind else None
