"""The masts of a surveyed line: handed to the checks of supports, then checked as typical poles."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial

from ...calc.line.catalogue import CLAUSES, EARTHQUAKE, TYPICAL_MAST
from ...calc.line.demands import SEISMIC_FROM, Curve, Demands, demands_on
from ...calc.line.loading import Loading
from ...calc.line.model import MastShape
from ...calc.line.poles import (
    chosen_class,
    classes_of,
    design_moment_kNm,
    special_checks,
    typical_check,
)
from ...calc.line.wind import mast_wind
from ...calc.results import Check
from ...calc.tables import Tables
from ...calc.working import Sheet, Working
from ...common.messages import Message, message
from ...common.progress import counted
from ...geometry.line.plan import FARTHEST_M, Mast
from . import handover
from .inputs import quake_on
from .routes import Standing
from .survey import Survey

# "3", "No. 3", or the mark of a spun pole that ends in its class, such as "СС 136.6-3".
_POLE_CLASS = re.compile(
    r"(?:no\.?|№)?\s*(\d)|[сcs][а-яa-z]{0,3}\s*\d{3}[.,]\d\s*-\s*(\d)\b.*", re.I
)


@dataclass(frozen=True, eq=False)
class MastResult:
    checks: tuple[Check, ...]
    type_name: str | None = None
    demands: Demands | None = None


class Masts:
    """Equal masts are worked once."""

    def __init__(self, survey: Survey, tables: Tables) -> None:
        self._survey, self._tables = survey, tables
        self._legs = {leg: crossing for crossing in survey.plan.crossings for leg in crossing.legs}
        self._seismic = (survey.line.seismic_intensity or 0) >= SEISMIC_FROM
        self._known: dict[tuple[Loading, Curve | None, MastShape], Demands] = {}

    def handed_over(self, text_height_m: float) -> handover.Line:
        survey = self._survey
        supports = {mast: self._support(mast) for mast in counted(survey.plan.masts) if mast.foot}
        crossings = [
            handover.Crossing(
                crossing.id,
                crossing.tie.source_ids,
                crossing.tie.layer,
                crossing.tie.attributes,
                supports[crossing.legs[0]],
                supports[crossing.legs[1]],
                crossing.length_m,
                tuple(
                    handover.Hung(
                        survey.plan.tracks[p.track].name, p.at_m, hung.loaded if hung else None
                    )
                    for p in crossing.passages
                    for hung in [survey.hung.get((crossing, p.track))]
                ),
            )
            for crossing in survey.plan.crossings
        ]
        return handover.Line(
            tuple(supports.values()), tuple(crossings), survey.missing, text_height_m, self._seismic
        )

    def results(self, supported: handover.Supported) -> dict[Mast, MastResult]:
        return {
            mast: self._result(mast, supported.types.get(mast.id), mast.id in supported.quantities)
            for mast in counted(self._survey.plan.masts)
        }

    def _support(self, mast: Mast) -> handover.Support:
        assert mast.foot
        foot, standing = mast.foot, self._survey.standing.get(mast)
        track, loaded = self._survey.plan.tracks[foot.track], standing.loaded if standing else None
        if standing and mast not in self._legs:
            demands = partial(self._demands, standing)
            loaded = replace(standing.loaded, curve=standing.curve, demands=demands)
        pull = sum(wire.pull for wire in loaded.loading.wires) if loaded else 0.0
        return handover.Support(
            mast.id,
            mast.name,
            mast.post.source_ids,
            mast.post.position_m,
            foot.towards_track,
            foot.along,
            track.name,
            track.chainage_m(foot.station_m),
            "left" if foot.left_m >= 0 else "right",
            abs(foot.left_m),
            foot.radius_m,
            self._survey.markings[mast].type_name,
            mast.post.attributes,
            (pull > 0) - (pull < 0),
            self._legs[mast].id if mast in self._legs else None,
            loaded,
        )

    def _demands(self, standing: Standing, shape: MastShape) -> Demands:
        key = standing.loaded.loading, standing.curve, shape
        if key not in self._known:
            loading, quake = standing.loaded.with_shape(shape), quake_on(self._survey.line, shape)
            self._known[key] = demands_on(loading, standing.stretch, standing.curve, quake)
        return self._known[key]

    def _result(self, mast: Mast, known: handover.MastType | None, checked: bool) -> MastResult:
        standing, named = self._survey.standing.get(mast), self._survey.markings[mast].type_name
        if mast in self._legs:
            checks = (
                [] if known or checked else [self._unchecked(mast, message("line.leg_unchecked"))]
            )
            checks += self._leg_in_earthquake(mast)
            return MastResult(tuple(checks), known.name if known else named)
        if standing is None:
            return MastResult((self._unchecked(mast, self._why_unloaded(mast)),), named)
        return (
            self._as_known(mast, standing, known) if known else self._as_pole(mast, standing, named)
        )

    def _as_known(self, mast: Mast, standing: Standing, known: handover.MastType) -> MastResult:
        """A steel mast's own checks take the break, and only concrete poles fall (2.75)."""
        demands, sheet = self._demands(standing, known.shape), Sheet(self._tables)
        mast_wind(sheet, known.shape, standing.stretch.climate)
        steps = (*sheet.steps, *demands.basic["strength"].steps)
        basis = (
            *standing.loaded.basis,
            Working(f"{mast.id}:moment", "working.base_moment", mast.id, steps),
        )
        strength = known.concrete_kNm or message("line.not_concrete")
        checks = special_checks(mast.id, demands, strength, basis)
        kept = (check for check in checks if known.concrete_kNm or check.id == EARTHQUAKE)
        return MastResult(tuple(kept), known.name, demands)

    def _as_pole(self, mast: Mast, standing: Standing, named: str | None) -> MastResult:
        tables, basis = self._tables, standing.loaded.basis
        demands = self._demands(standing, self._survey.shape)
        pole = _class_in(named, tables) if named else chosen_class(tables, demands)
        if pole is None:
            unknown = message("line.unknown_type", name=named)
            checks = special_checks(mast.id, demands, unknown, basis)
            return MastResult((self._unchecked(mast, unknown), *checks), named, demands)
        checks = [typical_check(tables, mast.id, demands, pole, basis)]
        checks += special_checks(mast.id, demands, design_moment_kNm(tables, pole), basis)
        return MastResult(tuple(checks), named or f"№{pole}", demands)

    def _unchecked(self, mast: Mast, limit: Message | None) -> Check:
        return Check(TYPICAL_MAST, mast.id, CLAUSES[TYPICAL_MAST], (), self._survey.missing, limit)

    def _why_unloaded(self, mast: Mast) -> Message | None:
        if mast.foot is None:
            return message("line.no_track_near", limit=FARTHEST_M)
        return None if self._survey.missing else message("line.no_span")

    def _leg_in_earthquake(self, mast: Mast) -> Iterator[Check]:
        if self._seismic:
            yield Check(
                EARTHQUAKE, mast.id, CLAUSES[EARTHQUAKE], limit=message("line.not_concrete")
            )


def _class_in(name: str, tables: Tables) -> str | None:
    found = _POLE_CLASS.fullmatch(name)
    pole = found and (found[1] or found[2])
    return pole if pole in classes_of(tables) else None
