"""Decide how far each pile and group can be checked, and check it that far.

Equal piles in equal ground under equal loads are calculated once.
"""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field, replace
from functools import partial

from ...calc.piles import catalogue
from ...calc.piles.assessment import Assessment, assess_pile
from ...calc.piles.footing import Spread
from ...calc.piles.grid import Grid
from ...calc.piles.groups import Footing, Group, GroupAssessment, assess_group
from ...calc.piles.loaded import Loaded
from ...calc.piles.pile import Pile, Share, section_of
from ...calc.piles.seat import Seat, Site
from ...calc.piles.soil import Profile
from ...calc.piles.stages import Ledger, Stage
from ...calc.piles.trials import Evidence, Trial, evidence_of
from ...calc.results import Check
from ...geometry.piles.shares import Shares
from .._project.piles import Piles, PileTest
from . import inputs
from .boreholes import Boreholes
from .inputs import Given

_DECIMALS = 6


@dataclass(frozen=True, eq=False)
class Checked:
    """A pile, and its assessment if it could be calculated."""

    given: Given
    found: Assessment | None
    checks: tuple[Check, ...]

    def is_like(self, trial: Trial) -> bool:
        """Whether the test counts in its checks."""
        pile = self.found and self.found.pile
        return bool(pile and pile.share is None and trial.stands_for(pile.seat.pile))


@dataclass(frozen=True, eq=False)
class Cluster:
    """A group or a single pile. Only a group with friction piles has a check of its own."""

    piles: tuple[Checked, ...]
    check: Check | None = None
    footing: Footing | None = None

    @property
    def first(self) -> Given:
        return self.piles[0].given

    @property
    def id(self) -> str:
        return self.first.group.id or self.first.id

    @property
    def checks(self) -> list[Check]:
        own = [self.check] if self.check else []
        return own + [check for pile in self.piles for check in pile.checks]


@dataclass(eq=False)
class Assessor:
    ledger: Ledger
    keys: Piles
    boreholes: Boreholes
    first_pile: str
    trials: dict[Trial, Stage[Evidence]] = field(init=False)
    sites: dict[Profile, Site] = field(default_factory=dict)
    _seats: dict[tuple[Profile, Pile], Seat] = field(default_factory=dict)
    _piles: dict[Loaded, Assessment] = field(default_factory=dict)
    _groups: dict[Hashable, GroupAssessment] = field(default_factory=dict)

    def __post_init__(self) -> None:
        tests = enumerate(self.keys.tests, 1) if self.boreholes.every else ()
        self.trials = dict(self._trial(number, test) for number, test in tests)

    def cluster(self, givens: Sequence[Given]) -> Cluster:
        piles = tuple(map(self._pile, givens))
        name = givens[0].group.id
        if name is None or all(given.keys.end_bearing for given in givens):
            return Cluster(piles)
        shares, found = givens[0].group.shares, [pile.found for pile in piles if pile.found]
        unsettled = [key for given in givens for key in given.unsettled]
        if shares is None or len(found) < len(piles):
            blank = catalogue.blank(catalogue.GROUP_SETTLEMENT)
            limit = next(filter(None, (given.obstacle for given in givens)), None)
            missing = [] if limit else [key for given in givens for key in self._wanted(given)]
            return Cluster(piles, _for(replace(blank, limit=limit), name, missing))
        assessed = self._group(name, shares, [each.pile for each in found])
        return Cluster(piles, _for(assessed.check, name, unsettled), assessed.footing)

    def _pile(self, given: Given) -> Checked:
        toe_m, single, limit = given.toe_m, given.group.id is None, given.obstacle
        if limit or given.lacks or not (toe_m and given.borehole and given.share):
            ids = catalogue.applying_to(single=single, end_bearing=bool(given.keys.end_bearing))
            blanks = (replace(catalogue.blank(check_id), limit=limit) for check_id in ids)
            missing = () if limit else self._wanted(given)
            return Checked(given, None, tuple(_for(blank, given.id, missing) for blank in blanks))
        seat = self._seat(given.borehole.profile, given.for_method(toe_m), given.id)
        M1_m2, M2_m = (round(x, _DECIMALS) for x in (given.share.M1_m2, given.share.M2_m))
        pile = Loaded(seat, None if single else Share(max(M1_m2, 0.0), M2_m), given.load.loads)
        if pile not in self._piles:
            tests = [stage for trial, stage in self.trials.items() if trial.stands_for(seat.pile)]
            self._piles[pile] = assess_pile(pile, given.id, tests, self.keys.verdict_includes)
        found = self._piles[pile]
        return Checked(
            given, found, tuple(_for(c, given.id, given.unsettled) for c in found.checks)
        )

    def _wanted(self, given: Given) -> tuple[str, ...]:
        """Every key that is seen to be missing before any calculation."""
        keys, own = self.keys, given.keys
        no_limit = keys.settlement_limit_mm is None and not own.end_bearing
        no_material = own.concrete is None and own.material_capacity_kN is None
        return (
            *given.unsettled,
            *given.lacks,
            *given.load.loads.missing,
            *["piles.settlement_limit_mm"] * no_limit,
            *["piles.concrete"] * no_material,
        )

    def _site(self, profile: Profile, element: str) -> Site:
        if profile not in self.sites:
            self.sites[profile] = Site(
                self.ledger, profile, inputs.programme_of(self.keys), element
            )
        return self.sites[profile]

    def _seat(self, profile: Profile, pile: Pile, element: str) -> Seat:
        if (profile, pile) not in self._seats:
            self._seats[profile, pile] = Seat(self._site(profile, element), pile, element)
        return self._seats[profile, pile]

    def _group(self, name: str, shares: Shares, piles: Sequence[Loaded]) -> GroupAssessment:
        key = shares, tuple(piles)
        if key not in self._groups:
            loads_kN = [pile.loads.normative_kN for pile in piles]
            friction = (pile.seat for pile in piles if not pile.seat.pile.end_bearing)
            unloaded = (pile for pile in piles if pile.loads.normative_kN is None)
            group = Group(
                seats=tuple({(s.profile, s.pile.toe_m): s for s in friction}.values()),
                plan=_plan_of(shares),
                perimeter_m=shares.outline.length,
                piles_area_m2=sum(section.area_m2 for section in shares.sections),
                normative_kN=None if None in loads_kN else sum(filter(None, loads_kN)),
                missing=tuple(dict.fromkeys(k for pile in unloaded for k in pile.loads.missing)),
            )
            self._groups[key] = assess_group(group, name)
        return self._groups[key]

    def _trial(self, number: int, test: PileTest) -> tuple[Trial, Stage[Evidence]]:
        trial = Trial(
            name=test.name or str(number),
            section=section_of(test.size_m, test.shape),
            pull_kN=test.pull_resistance_kN,
            **test.model_dump(
                exclude={"name", "borehole", "shape", "size_m", "pull_resistance_kN"}
            ),
        )
        located = self.boreholes.named(test.borehole) if test.borehole else self.boreholes.every[0]
        compute = partial(
            evidence_of, trial=trial, site=self._site(located.profile, self.first_pile)
        )
        return trial, self.ledger.stage("working.field_test", self.first_pile, compute)


def _plan_of(shares: Shares) -> Grid | Spread:
    if (grid := shares.lattice) is None:
        return shares.spread
    return Grid(grid.nx, grid.ny, grid.a_m, grid.b_m, inputs.section_of(shares.sections[0]))


def _for(check: Check, element: str, missing: Sequence[str]) -> Check:
    return replace(check, element=element, missing=tuple(dict.fromkeys((*missing, *check.missing))))
