"""What every method returns, whatever its document: elements, checks and findings."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import StrEnum
from functools import cached_property
from typing import Any, Literal

from ..common.messages import Finding, Message
from ..common.types import Point
from .figures import Chart, Plan, Schedule
from .provenance import Clause
from .working import Step, Working, unconfirmed_in

ElementKind = Literal[
    "building", "column", "girder", "wall", "slab", "diaphragm", "bracing_panel", "footing",
    "equipment", "pile", "pile_group", "section", "track", "span", "mast",
]  # fmt: skip
QuantityValue = float | int | str | bool | tuple["QuantityValue", ...] | None


class Status(StrEnum):
    FAIL = "fail"
    NOT_CHECKED = "not_checked"
    PASS = "pass"


@dataclass(frozen=True)
class Estimate:
    """Demand and capacity by one method, and where or under what load they were found."""

    method: str
    demand: float
    capacity: float
    unit: str
    case: Message | None = None

    @property
    def utilisation(self) -> float:
        """Infinite when there is no capacity at all."""
        return self.demand / self.capacity if self.capacity > 0 else float("inf")


@dataclass(frozen=True)
class Check:
    """One requirement on one element. The verdict is derived, so it cannot be set wrongly.

    The worst of the `estimates` governs. `missing` project keys or a `limit` of the method
    withhold a pass, but never hide a failure.
    """

    id: str
    element: str
    clause: Clause
    estimates: tuple[Estimate, ...] = ()
    missing: tuple[str, ...] = ()
    limit: Message | None = None
    steps: tuple[Step, ...] = ()
    basis: tuple[Working, ...] = field(default=(), repr=False)
    waiver: str | None = None
    advice: Message | None = None  # what would mend this very failure; else "help.<id>" speaks
    rule: bool = False  # it is met or not, and its ratio is no margin of safety

    @property
    def governing(self) -> Estimate | None:
        return max(self.estimates, key=lambda estimate: estimate.utilisation, default=None)

    @property
    def status(self) -> Status:
        if not all(estimate.utilisation <= 1 for estimate in self.estimates):
            return Status.FAIL
        unfinished = self.missing or self.limit or not self.estimates
        return Status.NOT_CHECKED if unfinished else Status.PASS

    @property
    def demand(self) -> float | None:
        return self.governing.demand if self.governing else None

    @property
    def capacity(self) -> float | None:
        return self.governing.capacity if self.governing else None

    @property
    def unit(self) -> str | None:
        return self.governing.unit if self.governing else None

    @property
    def utilisation(self) -> float | None:
        """Demand over capacity; None when not computed, or when there is no capacity."""
        governing = self.governing
        return governing.utilisation if governing and governing.capacity > 0 else None

    @property
    def unconfirmed(self) -> tuple[str, ...]:
        """The unconfirmed tables and formulas that this result rests on."""
        shared = (unconfirmed_in(working.steps) for working in self.basis)
        return tuple(sorted(unconfirmed_in(self.steps).union(*shared)))


@dataclass(frozen=True)
class Element:
    """Something found in the layout. It shares the verdict of the element it is `part_of`."""

    id: str
    kind: ElementKind
    source_ids: tuple[str, ...]
    storeys: tuple[str, ...]
    position_m: Point
    quantities: Mapping[str, QuantityValue]
    part_of: str | None = None


@dataclass(frozen=True)
class Verdict:
    """An element's status, and the check that speaks for it."""

    status: Status
    governing: Check | None


@dataclass(frozen=True)
class Source:
    file: str
    sha256: str
    unit_m: float


@dataclass(frozen=True)
class Level:
    name: str
    elevation_m: float


@dataclass(frozen=True)
class Results:
    """Everything that one run found. Every output is made from this alone."""

    source: Source
    storeys: tuple[Level, ...] = ()
    elements: tuple[Element, ...] = ()
    checks: tuple[Check, ...] = ()
    findings: tuple[Finding, ...] = ()
    plans: tuple[Plan, ...] = field(default=(), repr=False)
    charts: tuple[Chart, ...] = field(default=(), repr=False)
    schedules: tuple[Schedule, ...] = field(default=(), repr=False)
    stale: Message | None = None  # why these results no longer speak for the source
    inputs: Mapping[str, Any] = field(default_factory=dict, repr=False)  # typed, by dotted key

    @property
    def status(self) -> Literal["pass", "fail", "incomplete"]:
        """Waived checks do not count; with nothing checked the result is incomplete."""
        status = _status_of(self.checks)
        if status is Status.NOT_CHECKED:
            return "incomplete"
        return "pass" if status is Status.PASS else "fail"

    def element(self, element_id: str) -> Element:
        return self._elements_by_id[element_id]

    def checks_of(self, element_id: str) -> list[Check]:
        return self._checks_by_element.get(element_id, [])

    def verdict(self, element_id: str) -> Verdict:
        """Its own checks and those of what it is part of: walls fail with their building."""
        own = self.checks_of(element_id)
        parent_id = self.element(element_id).part_of
        inherited = self.verdict(parent_id) if parent_id else None
        counted = [check for check in worst_first(own) if check.waiver is None]
        if inherited is None:
            return Verdict(_status_of(own), _speaker(counted))
        if not counted:
            return inherited
        status = min(_status_of(own), inherited.status, key=list(Status).index)
        speaker = _speaker(counted)
        outranked = inherited.status is Status.FAIL and _status_of(own) is not Status.FAIL
        if outranked or not (speaker and speaker.estimates):
            speaker = inherited.governing
        return Verdict(status, speaker)

    @cached_property
    def _elements_by_id(self) -> dict[str, Element]:
        return {element.id: element for element in self.elements}

    @cached_property
    def _checks_by_element(self) -> dict[str, list[Check]]:
        grouped: dict[str, list[Check]] = {}
        for check in self.checks:
            grouped.setdefault(check.element, []).append(check)
        return grouped


def worst_first(checks: Iterable[Check]) -> list[Check]:
    """Failures, then what is not checked, passes by utilisation, rules met, and waived checks."""

    def rank(check: Check) -> tuple[bool, int, bool, float]:
        utilisation = check.governing.utilisation if check.governing else 0.0
        status = check.status
        met_rule = check.rule and status is Status.PASS
        return (
            check.waiver is not None,
            list(Status).index(status),
            met_rule,
            -round(utilisation, 9),
        )

    return sorted(checks, key=rank)


def withheld(
    checks: Iterable[Check], *, missing: Sequence[str] = (), limit: Message | None = None
) -> list[Check]:
    """The same checks with more reasons why they cannot pass."""
    return [
        replace(
            check,
            missing=tuple(dict.fromkeys((*missing, *check.missing))),
            limit=check.limit or limit,
        )
        for check in checks
    ]


def waive(checks: Iterable[Check], reasons: Mapping[str, str]) -> tuple[Check, ...]:
    """Attach the reasons given by check id, or by "check id:element id"."""
    return tuple(
        replace(check, waiver=reasons.get(f"{check.id}:{check.element}", reasons.get(check.id)))
        for check in checks
    )


def _status_of(checks: Sequence[Check]) -> Status:
    statuses = (check.status for check in checks if check.waiver is None)
    return min(statuses, key=list(Status).index, default=Status.NOT_CHECKED)


def _speaker(ranked: Sequence[Check]) -> Check | None:
    """The worst check that has a figure, or else the worst one."""
    return next((check for check in ranked if check.estimates), ranked[0] if ranked else None)
