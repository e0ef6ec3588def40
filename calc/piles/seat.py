"""One kind of pile in one soil profile: everything that depends on neither load nor neighbours."""

from dataclasses import dataclass, replace
from functools import cached_property

from ..working import Sheet
from . import beta, shaft, sp24
from .consolidation import Ground, ground_of, load_on_ground_kPa, note_progress
from .drag import Drag, Sinking, drag_to
from .neutral import Neutral, neutral_of
from .pile import Pile, Programme
from .resistance import Resistance, ground_capacity_kN, resistance_below
from .soil import ORGANIC, Profile
from .stages import Ledger, Stage


@dataclass(frozen=True, eq=False)
class Site:
    """A borehole and the building programme. `element` is the first pile that stands there."""

    ledger: Ledger
    profile: Profile
    programme: Programme
    element: str

    @cached_property
    def ground(self) -> Stage[Ground]:
        return self.ledger.stage("working.ground_settlement", self.element, self._ground)

    def _ground(self, sheet: Sheet) -> Ground:
        profile, programme = self.profile, self.programme
        q_kPa = load_on_ground_kPa(sheet, profile)
        if programme.rule != "bearing_layer" and not profile.readings:
            for layer in profile.layers:
                settling = layer.is_compressible if q_kPa else layer.soil in ORGANIC
                if settling and layer.cv_m2_year is None:
                    raise layer.lacks("cv_m2_year")
        ground = ground_of(sheet, profile, q_kPa)
        for t_years in (programme.start_years, programme.end_years or 0.0):
            note_progress(sheet, ground, t_years)
        return ground


def sinking_of(ground: Ground, pile: Pile, programme: Programme) -> Sinking | None:
    """Only an end-bearing pile's drag is reduced, and only if the settlement is calculated."""
    if not pile.end_bearing or programme.rule == "bearing_layer":
        return None
    return lambda z_m: float(ground.remaining_mm(z_m, programme.driving_years))


@dataclass(frozen=True, eq=False)
class Seat:
    """Each stage is worked out when it is first asked for. `element` is the first such pile."""

    site: Site
    pile: Pile
    element: str

    @property
    def profile(self) -> Profile:
        return self.site.profile

    @cached_property
    def neutral(self) -> Stage[Neutral]:
        site = self.site
        return site.ledger.stage(
            "working.neutral_point",
            self.element,
            lambda sheet: neutral_of(
                sheet, site.profile, site.ground.result, self.pile, site.programme
            ),
        )

    @cached_property
    def drag(self) -> Stage[Drag]:
        return self.site.ledger.stage(
            "working.drag",
            self.element,
            lambda sheet: self._drag(sheet, self.profile, self.neutral.result.depth_m),
        )

    @cached_property
    def true_drag(self) -> Stage[Drag]:
        return self.site.ledger.stage(
            "working.true_drag",
            self.element,
            lambda sheet: self._drag(sheet, self.profile, self.neutral.result.true_m),
        )

    @cached_property
    def other_reading(self) -> "Seat":
        """The same pile with the other reading of (14)."""
        profile = replace(self.profile, stress_includes_fill=not self.profile.stress_includes_fill)
        return replace(self, site=replace(self.site, profile=profile))

    @cached_property
    def resistance(self) -> Stage[Resistance]:
        return self.site.ledger.stage(
            "working.pile_resistance",
            self.element,
            lambda sheet: resistance_below(
                sheet, self.profile, self.pile, self.neutral.result.depth_m
            ),
        )

    @cached_property
    def ground_capacity(self) -> Stage[float]:
        return self.site.ledger.stage(
            "working.pile_ground",
            self.element,
            lambda sheet: ground_capacity_kN(sheet, self.profile, self.pile),
        )

    @cached_property
    def shaft_capacity(self) -> Stage[float]:
        return self.site.ledger.stage(
            "working.pile_shaft", self.element, lambda sheet: shaft.capacity_kN(sheet, self.pile)
        )

    @cached_property
    def buckling_length(self) -> Stage[float | None]:
        return self.site.ledger.stage(
            "working.weak_soil",
            self.element,
            lambda sheet: shaft.buckling_length_m(sheet, self.profile, self.pile),
        )

    @property
    def may_buckle(self) -> bool:
        return bool(self.buckling_length.value or self.buckling_length.obstacle)

    @cached_property
    def column(self) -> Stage[shaft.Column]:
        return self.site.ledger.stage(
            "working.pile_column",
            self.element,
            lambda sheet: shaft.column_of(
                sheet, self.pile, self.buckling_length.result or 0.0, self.shaft_capacity.result
            ),
        )

    @cached_property
    def sp24_drag(self) -> Stage[sp24.Downdrag]:
        return self.site.ledger.stage("working.sp24_drag", self.element, self._sp24_drag)

    @cached_property
    def sp24_capacity(self) -> Stage[sp24.Capacity]:
        return self.site.ledger.stage(
            "working.sp24_capacity",
            self.element,
            lambda sheet: sp24.capacity_of(sheet, self.profile, self.pile, self.sp24_drag.result),
        )

    @cached_property
    def beta(self) -> Stage[beta.Ultimate]:
        return self.site.ledger.stage(
            "working.beta_method",
            self.element,
            lambda sheet: beta.ultimate_of(sheet, self.profile, self.pile),
        )

    def _drag(self, sheet: Sheet, profile: Profile, depth_m: float) -> Drag:
        sinking = sinking_of(self.site.ground.result, self.pile, self.site.programme)
        return drag_to(sheet, profile, depth_m, sinking)

    def _sp24_drag(self, sheet: Sheet) -> sp24.Downdrag:
        """Without a limit of settlement to go by, its drag reaches as deep as the 1972 one."""
        programme = self.site.programme
        if programme.rule == "bearing_layer" or (self.pile.end_bearing and not programme.limit_mm):
            depth_m = self.neutral.result.depth_m
        else:
            depth_m = sp24.neutral_m(sheet, self.site.ground.result, programme, self.pile.toe_m)
        return sp24.downdrag_to(sheet, self.profile, self.pile, depth_m)
