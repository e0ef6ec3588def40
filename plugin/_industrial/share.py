"""What one method adds to the building's results."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from ...calc.industrial.catalogue import GIRDER_CAPACITY
from ...calc.results import QuantityValue, withheld
from ...common.messages import Message
from ...common.types import Point
from .._discipline import Contribution

Quantities = dict[str, QuantityValue]


@dataclass(frozen=True, eq=False)
class Share:
    own: Contribution = field(default_factory=Contribution)
    quantities: Mapping[str, Quantities] = field(default_factory=dict)  # of others' elements
    bending_centre_m: Point | None = None  # of the panels, in world axes
    overload: Message | None = None  # why no check that rests on the typed floor loads can pass


def with_shares(base: Contribution, shares: Sequence[Share]) -> Contribution:
    parts = [base, *(share.own for share in shares)]
    added: dict[str, Quantities] = {}
    for share in shares:
        for name, quantities in share.quantities.items():
            added.setdefault(name, {}).update(quantities)
    overload = next((share.overload for share in shares if share.overload), None)
    return Contribution(
        elements=tuple(
            replace(e, quantities={**e.quantities, **added[e.id]}) if e.id in added else e
            for part in parts
            for e in part.elements
        ),
        checks=tuple(
            check
            if check.rule or check.id == GIRDER_CAPACITY
            else withheld([check], limit=overload)[0]
            for part in parts
            for check in part.checks
        ),
        findings=tuple(dict.fromkeys(finding for part in parts for finding in part.findings)),
        plans=tuple(plan for part in parts for plan in part.plans),
        charts=tuple(chart for part in parts for chart in part.charts),
        schedules=tuple(schedule for part in parts for schedule in part.schedules),
        member_of=base.member_of,
        products=tuple(product for part in parts for product in part.products),
        entries=tuple({entry.key: entry for part in parts for entry in part.entries}.values()),
        files=tuple(path for part in parts for path in part.files),
    )
