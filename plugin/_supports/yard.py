"""What the work on every support of a line shares, and what that work gives."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace

from ...calc.foundations.designs import Pull, Seat
from ...calc.line.model import Climate, MastShape
from ...calc.line.wind import mast_wind
from ...calc.results import Check, Status
from ...calc.structures.catalogue import CLAUSES, IDS
from ...calc.structures.designs import Guy, Mast
from ...calc.structures.masts import Conditions, shape_of
from ...calc.structures.requirements import Requirement
from ...calc.working import Draft, Sheet, Step, Working
from ...common.messages import Message, message
from .briefs import Brief, Offer
from .catalogue import Catalogue
from .charts import Gallery


@dataclass(frozen=True, eq=False)
class Above:
    """A support down to its datum. Its checks name no element, so equal supports share it.

    `missing` and `limit` say why its loads, and so its foundation's, are not to be relied on.
    """

    checks: tuple[Check, ...]
    mast: str | None = None
    seat: Seat | None = None
    pull: Pull | None = None
    basis: tuple[Working, ...] = ()
    missing: tuple[str, ...] = ()
    limit: Message | None = None
    parts: dict[str, str | float] = field(default_factory=dict)  # quantities of the mast

    def in_unknown_earthquake(self) -> "Above":
        return replace(self, limit=self.limit or message("supports.earthquake_unknown"))


@dataclass(frozen=True, eq=False)
class Yard:
    conditions: Conditions
    catalogue: Catalogue
    gallery: Gallery = field(default_factory=Gallery)
    _shapes: dict[str, MastShape] = field(default_factory=dict)
    _winds: dict[tuple[str, Climate], Working] = field(default_factory=dict)
    _steps: dict[Step, Step] = field(default_factory=dict)

    @property
    def draft(self) -> Draft:
        return self.conditions.draft

    def mast(self, name: str) -> Mast:
        mast: Mast = self.catalogue.designs["mast"][name]
        return mast

    def guy(self, brief: Brief) -> Guy | None:
        names = brief.guy.names if brief.guy else ()
        return self.catalogue.designs["guy"][names[0]] if names else None

    def shape(self, name: str) -> MastShape:
        if name not in self._shapes:
            self._shapes[name] = shape_of(self.draft, self.mast(name))
        return self._shapes[name]

    def lightest_first(self, offer: Offer) -> list[str]:
        """Of poles of one weight, the weaker is the cheaper."""

        def cost(name: str) -> tuple[float, int]:
            return round(self.shape(name).weight_kN, 6), getattr(self.mast(name), "number", 0)

        return sorted(offer.names, key=cost)

    def own_wind(self, element: str, name: str, climate: Climate) -> Working:
        if (name, climate) not in self._winds:
            sheet = Sheet(self.draft.tables)
            mast_wind(sheet, shape_of(sheet, self.mast(name)), climate)
            working = Working(f"{element}:{name}", "working.own_wind", element, sheet.steps)
            self._winds[name, climate] = working
        return self._winds[name, climate]

    def checks(self, requirements: Iterable[Requirement], among: Sequence[str] = ()) -> list[Check]:
        """`among` are the types that were tried. A step that checks share is kept once."""
        advice = message("supports.none_passes", names=list(among)) if len(among) > 1 else None
        checks = (requirement.check(self.draft.tables) for requirement in requirements)
        return [
            replace(
                check,
                steps=tuple(self._steps.setdefault(step, step) for step in check.steps),
                advice=advice if check.status is Status.FAIL else None,
            )
            for check in checks
        ]


def unchecked(name: str, missing: Sequence[str] = (), limit: Message | None = None) -> Check:
    return Check(IDS[name], "", CLAUSES[IDS[name]], missing=tuple(missing), limit=limit)


def refusal(*offers: Offer | None) -> Above | None:
    """A support cannot be loaded while the type of one of its parts is unknown."""
    empty = [offer for offer in offers if offer and not offer.names]
    if not empty:
        return None
    missing = tuple(dict.fromkeys(key for offer in empty for key in offer.missing))
    limit = next((offer.unknown for offer in empty if offer.unknown), None)
    return Above((unchecked("mast_strength", missing, limit),), missing=missing, limit=limit)
