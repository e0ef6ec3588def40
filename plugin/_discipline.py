"""What a discipline's adapter is given and gives back. The run knows no more of it than this."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from ..calc.figures import Chart, Plan
from ..calc.results import Check, Element
from ..calc.tables import Tables
from ..common.messages import Finding
from ..geometry.model import Layout, Member
from ..geometry.options import ReadOptions
from ._project.schema import Project


@dataclass(frozen=True, eq=False)
class Job:
    layout: Layout
    options: ReadOptions
    project: Project
    tables: Tables


@dataclass(frozen=True, eq=False)
class Contribution:
    elements: tuple[Element, ...] = ()
    checks: tuple[Check, ...] = ()
    findings: tuple[Finding, ...] = ()
    plans: tuple[Plan, ...] = ()
    charts: tuple[Chart, ...] = ()
    member_of: Mapping[str, Member] = field(default_factory=dict)  # by element id


@dataclass(frozen=True)
class Discipline:
    check_ids: tuple[str, ...]
    contribute: Callable[[Job], Contribution]
