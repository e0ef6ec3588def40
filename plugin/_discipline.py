"""What a discipline's adapter is given and gives back. The run knows no more of it than this."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path

from ..calc.figures import Chart, Plan, Schedule
from ..calc.results import Check, Element
from ..calc.tables import Tables
from ..common.entries import Entry
from ..common.messages import Finding
from ..geometry.model import Layout, Member, Original
from ..geometry.options import ReadOptions
from ..geometry.products import Product
from ._project.schema import Project
from ._suggest.proposal import Proposal, Search


@dataclass(frozen=True, eq=False)
class Job:
    layout: Layout
    options: ReadOptions
    project: Project
    tables: Tables
    original: Original | None  # None when the elements are typed
    file: str  # the layout's name, for messages
    folder: Path  # the project file's, from which the files that it names are found


@dataclass(frozen=True, eq=False)
class Contribution:
    elements: tuple[Element, ...] = ()
    checks: tuple[Check, ...] = ()
    findings: tuple[Finding, ...] = ()
    plans: tuple[Plan, ...] = ()
    charts: tuple[Chart, ...] = ()
    schedules: tuple[Schedule, ...] = ()
    member_of: Mapping[str, Member] = field(default_factory=dict)  # by element id
    products: tuple[Product, ...] = ()
    entries: tuple[Entry, ...] = ()  # for `opora init`
    files: tuple[Path, ...] = ()  # the tables and catalogues that were read


@dataclass(frozen=True)
class Discipline:
    """It finds its elements in any layout. One of its `switches` in the project asks for checks."""

    name: str
    switches: tuple[str, ...]  # tables of the project file
    check_ids: tuple[str, ...]
    contribute: Callable[[Job], Contribution]
    propose: Callable[[Job, Search], Iterable[Proposal]] | None = None
