"""Parts of a calculation that many checks share, any of which may lack an input."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Generic, TypeVar

from ...common.errors import OutOfScope
from ..provenance import Clause
from ..results import Check, Estimate
from ..tables import Tables
from ..working import Formula, P, Sheet, Working
from .catalogue import blank
from .soil import Lacking

T = TypeVar("T")
Obstacle = Lacking | OutOfScope


@dataclass(frozen=True, eq=False)
class Stage(Generic[T]):
    """A result with its working, or what stood in its way."""

    working: Working
    value: T | None
    obstacle: Obstacle | None = None

    @property
    def result(self) -> T:
        """What rests on a stage that could not be done cannot be done either."""
        if self.obstacle is not None:
            raise self.obstacle.with_traceback(None)
        value: Any = self.value  # None is a result too, where T allows it
        result: T = value
        return result


class _Scratch(Sheet):
    """For figures whose working is not shown: it keeps nothing, and so costs nothing."""

    def run(self, formula: Formula[P], /, *args: P.args, **kwargs: P.kwargs) -> float:
        return float(formula(*args, **kwargs))

    def note(self, label: str, clause: Clause, inputs: Mapping[str, Any], **results: Any) -> None:
        return


@dataclass
class Ledger:
    """Runs the stages and checks of one pile field, and numbers their workings."""

    tables: Tables
    obstacles: list[tuple[str, Obstacle]] = field(default_factory=list)  # by the stage's label
    _counts: Counter[str] = field(default_factory=Counter)

    def scratch(self) -> Sheet:
        return _Scratch(self.tables)

    def stage(self, label: str, element: str, compute: Callable[[Sheet], T]) -> Stage[T]:
        sheet, value, obstacle = Sheet(self.tables), None, None
        try:
            value = compute(sheet)
        except (Lacking, OutOfScope) as error:
            obstacle = error
            self.obstacles.append((label, error))
        self._counts[label] += 1
        name = f"{label.removeprefix('working.')}.{self._counts[label]}"
        return Stage(Working(name, label, element, sheet.steps), value, obstacle)

    def check(
        self,
        check_id: str,
        compute: Callable[[Sheet], Iterable[Estimate]],
        needs: Sequence[Stage[Any]],
        *,
        beside: Sequence[Stage[Any]] = (),
        missing: Sequence[str] = (),
    ) -> Check:
        """The estimates made before an obstacle stand. The stages `beside` are only shown."""
        sheet, estimates = Sheet(self.tables), list[Estimate]()
        obstacles = [stage.obstacle for stage in needs]
        try:
            estimates.extend(compute(sheet))
        except (Lacking, OutOfScope) as error:
            obstacles.append(error)
        keys = [key for o in obstacles if isinstance(o, Lacking) for key in o.keys]
        shown = dict.fromkeys(s for s in (*needs, *beside) if s.working.steps)
        return replace(
            blank(check_id),
            estimates=tuple(estimates),
            missing=tuple(dict.fromkeys((*keys, *missing))),
            limit=next((o.message for o in obstacles if isinstance(o, OutOfScope)), None),
            steps=sheet.steps,
            basis=tuple(stage.working for stage in shown),
        )
