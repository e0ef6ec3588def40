"""What a procedure finds for its rows, and the check that the worst of them makes."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import reduce

import numpy as np
from numpy.typing import ArrayLike

from ...common.errors import OutOfScope
from ...common.messages import Message, message
from ...common.types import Array, Indices
from ..results import Check, Estimate
from ..tables import Tables
from .catalogue import CLAUSES, PREFIX, RULE_IDS
from .member import Member
from .pad import Pad, recording
from .rows import Mask, Rows, rows_of

_ROUNDING = 1e-9
_UNLOADED = rows_of()  # the one row of a rule that depends on no forces


@dataclass(frozen=True, eq=False)
class Case:
    """Rows of one kind of combination, turned so that their moments stretch the bottom face."""

    member: Member
    rows: Rows = _UNLOADED
    kind: str = "main"
    face: str = "bottom"  # what that face is called in the section as drawn
    numbers: Indices = field(default_factory=lambda: np.zeros(1, np.intp))  # among all its rows

    @property
    def seismic(self) -> bool:
        return self.kind.endswith("earthquake")

    def row(self, index: int) -> "Case":
        one = slice(index, index + 1)
        return replace(self, rows=self.rows.take(one), numbers=self.numbers[one])


@dataclass(frozen=True, eq=False)
class Comparison:
    """The two sides of one inequality, for the rows that it `applies` to."""

    method: str
    demand: ArrayLike
    capacity: ArrayLike
    unit: str
    applies: ArrayLike = True

    @property
    def utilisation(self) -> Array:
        """Minus infinity where it does not apply, or asks nothing of nothing. A side that is not
        a number makes it infinite, so that it can never pass."""
        demand, capacity = np.maximum(self.demand, 0.0), np.asarray(self.capacity, float)
        with np.errstate(all="ignore"):
            ratio = np.where(capacity > 0, demand / capacity, np.inf)
        ratio = np.where(np.isnan(ratio), np.inf, ratio)
        ratio = np.where(np.abs(ratio - 1) < _ROUNDING, 1.0, ratio)
        return np.where(
            np.logical_and(self.applies, (demand != 0) | (capacity > 0)), ratio, -np.inf
        )

    def estimate(self, case: Message | None) -> Estimate:
        demand, capacity = (max(0.0, float(np.ravel(v)[0])) for v in (self.demand, self.capacity))
        utilisation = self.utilisation.item()
        if utilisation == np.inf:
            return Estimate(self.method, demand if demand < np.inf else 0.0, 0.0, self.unit, case)
        demand = capacity if utilisation == 1 else demand
        return Estimate(self.method, demand, capacity, self.unit, case)


@dataclass(frozen=True, eq=False)
class Gap:
    """Why some rows cannot pass: a limit of the code, or keys that were not typed."""

    limit: Message | None = None
    missing: tuple[str, ...] = ()
    applies: ArrayLike = True


@dataclass(frozen=True, eq=False)
class Outcome:
    comparisons: Sequence[Comparison] = ()
    gaps: Sequence[Gap] = ()
    figures: Mapping[str, Array] = field(default_factory=dict)  # what drawings and charts show

    @property
    def utilisation(self) -> Array:
        return reduce(np.maximum, (c.utilisation for c in self.comparisons), np.full(1, -np.inf))

    @property
    def passes(self) -> Mask:
        """Of each row: some inequality applies, and none is broken."""
        utilisation = self.utilisation
        return (utilisation > -np.inf) & (utilisation <= 1)

    @property
    def open_gaps(self) -> list[Gap]:
        return [gap for gap in self.gaps if np.any(gap.applies)]


Procedure = Callable[[Pad, Case], Outcome]


@dataclass(frozen=True, eq=False)
class Judged:
    """A check, with the row that governs it and the utilisation of every row."""

    check: Check
    worst: Case | None
    outcomes: Sequence[tuple[Case, Outcome]]


def cases_of(member: Member, rows: Rows, chosen: ArrayLike, *, both: bool = False) -> list[Case]:
    """With `both`, a force inside the section is tried on the other face too: where the steel is
    not symmetric, the sign of a small moment does not say which face is the weaker."""
    inside = both & (np.abs(rows.M_kNm) < np.abs(rows.N_kN) * member.section.height_m / 2)

    def on(face: str, stretched: Mask) -> Iterator[Case]:
        wanted = np.logical_and(chosen, inside | stretched)
        for kind in np.unique(rows.kind[wanted]).tolist():
            numbers = np.flatnonzero(wanted & (rows.kind == kind))
            if face == "bottom":
                yield Case(member, rows.take(numbers), kind, face, numbers)
            else:
                yield Case(
                    member.upside_down, rows.take(numbers).upside_down(), kind, face, numbers
                )

    return [*on("bottom", rows.M_kNm >= 0), *on("top", rows.M_kNm < 0)]


def outcome_of(procedure: Procedure, pad: Pad, case: Case) -> Outcome:
    try:
        return procedure(pad, case)
    except OutOfScope as beyond:
        return Outcome(gaps=[Gap(beyond.message)])


def judge(
    name: str, procedure: Procedure, cases: Iterable[Case], tables: Tables, element: str
) -> Judged | None:
    """Run every row, then the worst one again for its working. None if no row is concerned."""
    outcomes = [(case, outcome_of(procedure, Pad(tables), case)) for case in cases]
    gaps = [gap for _, outcome in outcomes for gap in outcome.open_gaps]
    check = Check(
        PREFIX + name,
        element,
        CLAUSES[name],
        missing=tuple(dict.fromkeys(key for gap in gaps for key in gap.missing)),
        limit=next((gap.limit for gap in gaps if gap.limit), None),
        rule=PREFIX + name in RULE_IDS,
    )
    ranked = [(case, outcome.utilisation) for case, outcome in outcomes]
    top = max(ranked, key=lambda pair: float(pair[1].max()), default=None)
    if top is None or top[1].max() == -np.inf:
        return Judged(check, None, outcomes) if gaps else None
    worst, (pad, sheet) = top[0].row(int(top[1].argmax())), recording(tables)
    estimates = tuple(
        comparison.estimate(described(worst))
        for comparison in procedure(pad, worst).comparisons
        if comparison.utilisation.item() > -np.inf
    )
    return Judged(replace(check, estimates=estimates, steps=sheet.steps), worst, outcomes)


def described(case: Case) -> Message | None:
    """None for a rule that depends on no combination."""
    name = case.rows.name[0]
    if not name:
        return None
    kind, face = message(f"hydraulic_kind.{case.kind}"), message(f"hydraulic_face.{case.face}")
    return message("case.section_row", name=name, kind=kind, face=face)


def best(*routes: Comparison) -> list[Comparison]:
    """Where the code accepts any one of several inequalities, each row takes its easiest."""
    utilisations = np.array(np.broadcast_arrays(*(route.utilisation for route in routes)))
    ranks = np.where(utilisations == -np.inf, np.inf, np.minimum(utilisations, 1e300))
    chosen = ranks.argmin(axis=0)
    return [
        replace(route, applies=np.logical_and(route.applies, chosen == n))
        for n, route in enumerate(routes)
    ]


def needs(table: str, values: object, *keys: str, applies: ArrayLike = True) -> list[Gap]:
    """A gap for those of the keys that are None."""
    prefix = f"{table}." if table else ""
    missing = tuple(prefix + key for key in keys if getattr(values, key) is None)
    return [Gap(missing=missing, applies=applies)] if missing else []
