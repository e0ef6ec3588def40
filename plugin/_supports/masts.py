"""The lightest mast that passes, with its cantilever and its guys."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from ...calc.foundations.loads import note_datum_forces, pull_of, seat_of
from ...calc.line.loading import Loading
from ...calc.line.model import MastShape
from ...calc.line.wind import mast_wind
from ...calc.results import Check, withheld
from ...calc.structures.cantilevers import cantilever_requirements, levels_m
from ...calc.structures.cases import cases_of, feeder_pulls, shaken
from ...calc.structures.designs import SteelMast
from ...calc.structures.guys import guy_requirement, with_guys
from ...calc.structures.masts import Duty, frame_case, mast_requirements
from ...calc.structures.requirements import Requirement, choose
from ...calc.working import Sheet, Working
from .._line.handover import Loaded
from .briefs import Brief
from .charts import deflected
from .yard import Above, Yard, refusal, unchecked

BARE_HEEL = 0.6  # of its height: where the heel's envelope is applied to a pole with no cantilever
_FALLEN = ("structure.mechanism", "structure.buckled")


@dataclass(frozen=True, eq=False)
class Standing:
    """A mast of one type under its loads. It has no `duty` if those cannot be found."""

    name: str
    duty: Duty | None
    requirements: Sequence[Requirement]


def standing(yard: Yard, name: str, duty: Duty) -> Standing:
    return Standing(name, duty, mast_requirements(yard.conditions, yard.mast(name), duty))


def contact_height_m(*loadings: Loading) -> float:
    wires = [wire for loading in loadings for wire in loading.wires]
    heights_m = [wire.z_m for wire in wires if wire.part == "contact"]
    return max(heights_m or [wire.z_m for wire in wires])


def single_mast(yard: Yard, element: str, loaded: Loaded, brief: Brief, seismic: bool) -> Above:
    loading = loaded.loading
    guy, offer, parts = yard.guy(brief), brief.cantilever, dict[str, str | float]()
    heel_m = tie_m = None
    carries = any(fitting.part == "cantilever" for fitting in loading.fittings)
    checks = [unchecked("cantilever_strength", offer.missing, offer.unknown)] * carries
    if carries and offer.names:
        cantilever = yard.catalogue.designs["cantilever"][offer.names[0]]
        parts["cantilever"] = offer.names[0]
        heel_m, tie_m = levels_m(cantilever, loading)
        checks = yard.checks(cantilever_requirements(yard.draft, cantilever, loading))
    if refused := refusal(brief.masts, brief.guy):
        return replace(refused, checks=(*refused.checks, *checks), parts=parts)

    duties: dict[MastShape, Duty] = {}

    def special_kNm(name: str) -> tuple[float, float | None, float]:
        """The design moment that this very pole needs; what an earthquake adds across and along."""
        if isinstance(yard.mast(name), SteelMast):
            return 0.0, None if seismic else 0.0, 0.0
        assert loaded.demands
        demands = loaded.demands(yard.shape(name))
        return demands.least_pole_kNm, demands.quake_kNm, demands.quake_along_kNm

    def duty_of(name: str) -> Duty:
        mast, shape = yard.mast(name), yard.shape(name)
        if shape not in duties:
            own = replace(loading, body=mast_wind(yard.draft, shape, loading.rules.climate))
            cases = cases_of(own, feeder_pulls(yard.draft, own, mast))
            least_pole_kNm, across_kNm, along_kNm = special_kNm(name)
            quakes = (
                shaken(yard.draft, own, across_kNm, along_kNm, shape.height_m) if across_kNm else []
            )
            duties[shape] = Duty(
                {state: with_guys(each, guy) for state, each in cases.items()},
                contact_height_m(loading),
                heel_m if carries else BARE_HEEL * shape.height_m,
                tie_m,
                least_pole_kNm=least_pole_kNm,
                earthquake=with_guys(quakes, guy),
            )
        return duties[shape]

    tried = (standing(yard, name, duty_of(name)) for name in yard.lightest_first(brief.masts))
    chosen, _ = choose(yard.draft, tried, lambda each: each.requirements)
    above = erected(yard, element, chosen, loading, brief)
    if special_kNm(chosen.name)[1] is None:
        above = above.in_unknown_earthquake()
    return replace(above, checks=(*above.checks, *checks), parts=above.parts | parts)


def erected(
    yard: Yard,
    element: str,
    chosen: Standing,
    loading: Loading,
    brief: Brief,
    span: Sequence[Check] = (),
) -> Above:
    """With the checks of the cross-span that it carries, if it does."""
    mast, duty, guy = yard.mast(chosen.name), chosen.duty, yard.guy(brief)
    checks = [*yard.checks(chosen.requirements, brief.masts.names), *span]
    limit = next((c.limit for c in checks if c.limit and c.limit.key in _FALLEN), None)
    if limit:
        checks = withheld(checks, limit=limit)
    pull, parts = None, dict[str, str | float]()
    if guy and brief.guy:
        cases = cases_of(replace(loading, body=None))
        pull, parts["guy"] = pull_of(guy, cases["strength"], cases["normative"]), brief.guy.names[0]
        checks += yard.checks(
            [guy_requirement(guy, cases["strength"], yard.conditions.temperature_degC)]
        )
    if duty and isinstance(mast, SteelMast):
        framed = yard.conditions.framed(mast)
        yard.gallery.offer(
            chosen.name,
            checks[: len(chosen.requirements)],
            lambda: deflected(
                element,
                chosen.name,
                framed,
                [frame_case(framed, *c) for c in duty.on(mast, "normative")],
            ),
        )
    seat, basis = None, [yard.own_wind(element, chosen.name, loading.rules.climate)]
    if duty and not limit:
        seat, sheet = seat_of(mast, duty, loading.rules.gamma_n), Sheet(yard.draft.tables)
        note_datum_forces(sheet, duty)
        basis.append(Working(f"{element}:datum", "working.datum_forces", element, sheet.steps))
    return Above(tuple(checks), chosen.name, seat, pull, tuple(basis), limit=limit, parts=parts)
