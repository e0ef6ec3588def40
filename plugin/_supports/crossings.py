"""A portal or a head-span, on the lightest masts that pass."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import product

from ...calc.results import withheld
from ...calc.structures.cases import Cases
from ...calc.structures.cross_span import CrossSpan, Leg, Scenarios, Track
from ...calc.structures.designs import HeadSpan, Portal
from ...calc.structures.frame import Unstable
from ...calc.structures.head_span import Strung
from ...calc.structures.masts import Duty
from ...calc.structures.portal import LoadedPortal
from ...calc.structures.requirements import Requirement, beyond, choose
from ...calc.working import Sheet, Working
from ...common.types import Point
from .._line.handover import Crossing
from .briefs import Brief, Offer
from .charts import deflected
from .masts import BARE_HEEL, Standing, contact_height_m, erected, standing
from .yard import Above, Yard, refusal

_BREAK_KEYS = ("line.charts.k_T", "line.charts.k_lambda")


@dataclass(frozen=True)
class Spanning:
    """All that the calculation of a cross-span depends on."""

    span: CrossSpan
    offer: Offer
    briefs: tuple[Brief, Brief]
    break_pulls_kN: tuple[float, ...]  # by track; none while its charts are unknown
    heaving: bool
    seismic: bool


@dataclass(frozen=True, eq=False)
class _Tried:
    legs: list[Standing]
    own: Sequence[Requirement]
    portal: LoadedPortal | None = None

    def requirements(self) -> list[Requirement]:
        return [*(each for leg in self.legs for each in leg.requirements), *self.own]


def spanning(
    yard: Yard,
    crossing: Crossing,
    offer: Offer,
    briefs: tuple[Brief, Brief],
    heaving: bool,
    seismic: bool,
) -> Spanning:
    """In the span's own axes: x as at its first leg, y towards its second."""
    first, second = crossing.first, crossing.second
    towards = second.position_m[0] - first.position_m[0], second.position_m[1] - first.position_m[1]
    one, other = (
        Leg(
            leg.loaded.loading,
            _sign(leg.towards_track, towards),
            _sign(leg.along_track, first.along_track),
            yard.guy(brief),
        )
        for leg, brief in zip((first, second), briefs, strict=True)
        if leg.loaded
    )
    hung = [(round(each.at_m, 4), each.loaded) for each in crossing.hung if each.loaded]
    span = CrossSpan(
        round(crossing.length_m, 4),
        (one, other),
        tuple(Track(at_m, loaded.loading) for at_m, loaded in hung),
    )
    pulls_kN = [loaded.break_pull(yard.draft) for _, loaded in hung]
    known_kN = tuple(pull_kN for pull_kN in pulls_kN if pull_kN is not None)
    return Spanning(span, offer, briefs, known_kN, heaving, seismic)


def cross_span(yard: Yard, crossing: Crossing, given: Spanning) -> list[Above]:
    """For each leg. Both are of one type, unless their attributes say otherwise."""
    if refused := refusal(
        given.offer, *(o for brief in given.briefs for o in (brief.masts, brief.guy))
    ):
        return [refused] * 2
    name, element = given.offer.names[0], crossing.first.id
    design = yard.catalogue.designs["cross_span"][name]
    firsts, seconds = (yard.lightest_first(brief.masts) for brief in given.briefs)
    pairs = zip(firsts, seconds, strict=True) if firsts == seconds else product(firsts, seconds)
    build = _head_span if isinstance(design, HeadSpan) else _portal
    chosen, _ = choose(
        yard.draft, (build(yard, design, given, pair) for pair in pairs), _Tried.requirements
    )
    checks, parts = yard.checks(chosen.own), dict[str, str | float](cross_span=name)
    missing, basis = list[str](), list[Working]()
    if portal := chosen.portal:
        sheet, model = Sheet(yard.draft.tables), portal.model
        missing += ["line.snow_region"] * (portal.weather(sheet).snow_N_m is None)
        missing += _BREAK_KEYS * (not given.break_pulls_kN)
        for hung in filter(None, (each.loaded for each in crossing.hung)):
            hung.break_pull(sheet)
        basis.append(Working(f"{element}:girder", "working.girder_weather", element, sheet.steps))
        normative = [scenario for scenario in portal.scenarios if scenario.state == "normative"]
        cases = [portal.solved(scenario) for scenario in normative]
        yard.gallery.offer(
            name, checks, lambda: deflected(element, name, model.framed, cases, model.posts)
        )
        if chosen.legs[0].duty and not missing:
            parts["camber_mm"] = portal.sag_mm(portal.solved(normative[0], permanent=True))
    found = []
    for mast, post, leg, brief in zip(
        (crossing.first, crossing.second), chosen.legs, given.span.legs, given.briefs, strict=True
    ):
        above = erected(yard, mast.id, post, leg.loading, brief, checks)
        found.append(
            replace(
                above.in_unknown_earthquake() if given.seismic else above,
                checks=tuple(withheld(above.checks, missing=missing)),
                basis=(*above.basis, *basis),
                missing=tuple(missing),
                parts=above.parts | parts,
            )
        )
    return found


def _head_span(yard: Yard, design: HeadSpan, given: Spanning, names: tuple[str, str]) -> _Tried:
    first, second = map(yard.mast, names)
    strung = Strung(design, given.span, min(first.height_m, second.height_m))
    scenarios = list(Scenarios(yard.draft, given.span, (first, second)).basic())
    legs = [
        _leg(yard, given, name, strung.leg_cases(yard.draft, scenarios, number), head_span=True)
        for number, name in enumerate(names)
    ]
    return _Tried(legs, [strung.requirement(scenarios)])


def _portal(yard: Yard, design: Portal, given: Spanning, names: tuple[str, str]) -> _Tried:
    first, second = map(yard.mast, names)
    portal = LoadedPortal(
        yard.conditions, design, given.span, (first, second), given.break_pulls_kN
    )
    try:
        legs = [
            _leg(yard, given, name, portal.leg_cases(number), fixed_top=design.joints == "frame")
            for number, name in enumerate(names)
        ]
    except Unstable as fallen:
        legs = [Standing(name, None, [beyond("mast_strength", fallen)]) for name in names]
    return _Tried(legs, portal.requirements(heaving=given.heaving), portal)


def _leg(
    yard: Yard,
    given: Spanning,
    name: str,
    cases: Cases,
    *,
    head_span: bool = False,
    fixed_top: bool = False,
) -> Standing:
    hung = (track.loading for track in given.span.tracks)
    contact_m = contact_height_m(*hung, *(leg.loading for leg in given.span.legs))
    heel_m = BARE_HEEL * yard.mast(name).height_m
    return standing(yard, name, Duty(cases, contact_m, heel_m, None, head_span, fixed_top))


def _sign(first: Point, second: Point) -> int:
    return 1 if first[0] * second[0] + first[1] * second[1] >= 0 else -1
