"""What one method adds to the building's results."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from ...calc.results import QuantityValue
from ...common.types import Point
from .._discipline import Contribution

Quantities = dict[str, QuantityValue]


@dataclass(frozen=True, eq=False)
class Share:
    own: Contribution = field(default_factory=Contribution)
    quantities: Mapping[str, Quantities] = field(default_factory=dict)  # of others' elements
    bending_centre_m: Point | None = None  # of the panels, in world axes


def with_shares(base: Contribution, shares: Sequence[Share]) -> Contribution:
    parts = [base, *(share.own for share in shares)]
    added: dict[str, Quantities] = {}
    for share in shares:
        for name, quantities in share.quantities.items():
            added.setdefault(name, {}).update(quantities)
    return Contribution(
        elements=tuple(
            replace(e, quantities={**e.quantities, **added[e.id]}) if e.id in added else e
            for part in parts
            for e in part.elements
        ),
        checks=tuple(check for part in parts for check in part.checks),
        findings=tuple(dict.fromkeys(finding for part in parts for finding in part.findings)),
        plans=tuple(plan for part in parts for plan in part.plans),
        charts=tuple(chart for part in parts for chart in part.charts),
        schedules=tuple(schedule for part in parts for schedule in part.schedules),
        member_of=base.member_of,
        products=tuple(product for part in parts for product in part.products),
        entries=tuple({entry.key: entry for part in parts for entry in part.entries}.values()),
        files=tuple(path for part in parts for path in part.files),
    )
