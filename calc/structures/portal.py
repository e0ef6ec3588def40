"""A rigid portal under the combinations of 5.47: its girder's checks and its posts' loads."""

from collections.abc import Iterator, Sequence
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np

from ...common.messages import message
from ...common.types import Array
from ..line.forces import LIMIT_STATES, Force, Resultant
from ..line.girder import GirderLoads, girder_loads
from ..line.loading import BOTH_WAYS
from ..provenance import STN_CE_141
from ..results import Estimate
from ..units import MM_PER_M
from ..working import Sheet, formula
from .built_up import chord_force
from .cases import Case, Cases, flipped, named
from .cross_span import CrossSpan, Scenario, Scenarios, beam_moments_kNm
from .designs import Mast, Portal
from .masts import Conditions, stiffnesses_kNm2
from .members import Loaded, bar_name, bar_stress, loaded
from .portal_frame import LOWER, UPPER, PortalFrame, panel_of
from .requirements import Requirement, Trial, by_norm, ruled
from .steel import steel_weight_kN_m3


class AlongTrack(NamedTuple):
    """At each wire."""

    shifts_m: Array
    reactions_kN: Array


@formula(STN_CE_141.printed("5.44"), "f_u_mm")
def girder_deflection_limit(*, L_m: float) -> float:
    return 1000 * L_m / 150


def along_track(
    length_m: float,
    EI_kNm2: float,
    at_m: Array,
    loads_kN: Array,
    wires_kN_m: Array,
    post_kN_m: float,
) -> AlongTrack:
    """A pin-ended beam on yielding posts, with a spring at each intact messenger (5.52, 5.53)."""
    near_m, far_m = np.minimum.outer(at_m, at_m), length_m - np.maximum.outer(at_m, at_m)
    flexibility = near_m * far_m * (length_m**2 - near_m**2 - far_m**2) / (6 * length_m * EI_kNm2)
    shares = np.column_stack([length_m - at_m, at_m]) / length_m
    flexibility += shares @ shares.T / post_kN_m
    shifts_m = np.linalg.solve(np.eye(len(at_m)) + flexibility * wires_kN_m, flexibility @ loads_kN)
    return AlongTrack(shifts_m, wires_kN_m * shifts_m)


class LoadedPortal:
    """`break_pulls_kN` has (2.19) for each track, or nothing while its charts are unknown."""

    def __init__(
        self,
        conditions: Conditions,
        portal: Portal,
        span: CrossSpan,
        masts: tuple[Mast, Mast],
        break_pulls_kN: Sequence[float],
    ) -> None:
        self._conditions, self._portal, self._span, self._masts = conditions, portal, span, masts
        self.model = PortalFrame(conditions.draft, portal, span.length_m, masts)
        self._weather = self.weather(conditions.draft)
        self._solved: dict[object, Loaded] = {}
        scenarios = Scenarios(conditions.draft, span, masts)
        special = [*self._snow(scenarios), *self._breaks(scenarios, break_pulls_kN)]
        self.scenarios = [self._held_by_wires(each) for each in (*scenarios.basic(), *special)]

    def weather(self, sheet: Sheet) -> GirderLoads:
        panel = panel_of(self._portal, self.model.girder)
        return girder_loads(sheet, panel, self._span.rules.climate, self._portal.lighting)

    @cached_property
    def weight_kN_m(self) -> float:
        steel_kN = self.model.girder.volume_m3 * steel_weight_kN_m3(self._conditions.draft)
        return steel_kN / self._span.length_m

    def solved(self, scenario: Scenario, *, permanent: bool = False) -> Loaded:
        """Equal loads are solved once, whatever the name of their case."""
        hung, *legs = (
            tuple(force for force in forces if force.permanent or not permanent)
            for forces in (scenario.hung, *scenario.legs)
        )
        key = hung, self._uniform_kN_m(scenario, permanent), tuple(legs)
        if key not in self._solved:
            loads = partial(self.model.loads, *key)
            self._solved[key] = loaded(self.model.framed.analysis, scenario.name, loads)
        return self._solved[key]._replace(name=scenario.name)

    def leg_cases(self, number: int) -> Cases:
        """Raises `Unstable` if the portal does not stand."""
        leg, model = self._span.legs[number], self.model
        found: dict[str, list[Case]] = {state: [] for state in LIMIT_STATES}
        for scenario in self.scenarios:
            own = scenario.legs[number]
            at_rest = self.solved(scenario, permanent=True).solution()
            lasting = model.top_actions(at_rest, number, [f for f in own if f.permanent])
            whole = model.top_actions(self.solved(scenario).solution(), number, own)
            added = Resultant(*(now - then for now, then in zip(whole, lasting, strict=True)))
            forces = [*own, *model.as_forces(lasting, True), *model.as_forces(added, False)]
            found[scenario.state].append(
                Case(scenario.name, tuple(flipped(forces, leg.across, leg.along)))
            )
        return {state: found[state] for state in LIMIT_STATES}

    def requirements(self, *, heaving: bool) -> list[Requirement]:
        framed, framing = self.model.framed, self._portal.joints == "frame"
        design = [scenario for scenario in self.scenarios if scenario.state == "strength"]
        cases = [self.solved(scenario) for scenario in design]
        by_hand = [partial(self._chord, s, corner) for s in design for corner in (UPPER, LOWER)]
        strength: list[Trial] = [partial(framed.strength, case) for case in cases]
        sags = [partial(self._deflection, s) for s in self.scenarios if s.state == "normative"]
        rules: list[Trial] = [self._conditions.grade_rule(framed.truss)]
        rules.append(partial(framed.slenderness, cases))
        if framing and heaving:
            rules.append(ruled(False, message("rule.frame_in_frost")))
        return [
            Requirement("portal_stability", [partial(framed.buckling, cases)]),
            Requirement("girder_strength", strength if framing else [*by_hand, *strength]),
            Requirement("girder_deflection", sags),
            Requirement("girder_detailing", rules, every=True),
        ]

    def sag_mm(self, case: Loaded) -> float:
        moved_m = case.solution().displacements[: len(self.model.girder.nodes_m), 2]
        return MM_PER_M * float(np.abs(moved_m.reshape(-1, 4).mean(axis=1)).max())

    def _uniform_kN_m(self, scenario: Scenario, permanent: bool = False) -> tuple[float, ...]:
        """On the girder: along the track, across it, and upwards."""
        rules, unit = self._span.rules, self._weather.normative()
        factors, regime = rules.factors[scenario.state], None if permanent else scenario.regime
        down_N_m, winds_N_m = 1000 * factors.weight[0] * self.weight_kN_m, (0.0, 0.0)
        if regime == "wind":
            winds_N_m = unit.along_N_m, unit.across_N_m
        elif regime == "ice":
            winds_N_m = unit.iced_along_N_m, unit.iced_across_N_m
        if regime in ("ice", "break"):
            down_N_m += factors.structure_ice * unit.ice_N_m / (1 if regime == "ice" else 2)
        elif regime == "snow":
            down_N_m += (self._weather if scenario.state == "strength" else unit).snow_N_m or 0.0
        wind = scenario.towards * factors.structure_wind
        along, across = (wind * winds_N_m[0], 0.0) if scenario.along else (0.0, wind * winds_N_m[1])
        return tuple(rules.gamma_n * load_N_m / 1000 for load_N_m in (along, across, -down_N_m))

    def _snow(self, scenarios: Scenarios) -> Iterator[Scenario]:
        for state in ("strength", "normative"):
            for way in BOTH_WAYS:
                yield scenarios.calm(state, way)._replace(name=named("snow"), regime="snow")

    def _breaks(self, scenarios: Scenarios, pulls_kN: Sequence[float]) -> Iterator[Scenario]:
        """Under half the ice, each messenger in turn falls or pulls (2.63, 5.50)."""
        rules, tracks = self._span.rules, self._span.tracks
        share = rules.gamma_n * rules.factors["strength"].weight[0]
        calm = scenarios.calm("strength", 1)._replace(name=named("break"), regime="break")
        z_m = self.model.level_m - self._portal.height_m / 2
        hanging = partial(Force, "messenger", False, z_m=z_m)
        iced = calm.hung + tuple(
            hanging(t.at_m, down_kN=share * sum(w.half_ice_kN for w in t.loading.wires))
            for t in tracks
        )
        for track in tracks:
            extra_kN = (rules.break_factor - 1) * track.loading.catenary_weight_kN(half_ice=True)
            yield calm._replace(hung=(*iced, hanging(track.at_m, down_kN=share * extra_kN)))
        for track, pull_kN in zip(tracks, pulls_kN, strict=False):
            for way in BOTH_WAYS:  # it may break on either side of the girder
                pull = hanging(track.at_m, along_kN=way * rules.gamma_n * pull_kN)
                yield calm._replace(hung=(*iced, pull))

    def _held_by_wires(self, scenario: Scenario) -> Scenario:
        """The wind is lumped at the wires to find what the intact messengers take."""
        portal, length_m, tracks = self._portal, self._span.length_m, self._span.tracks
        at_m = np.array([track.at_m for track in tracks])
        pulls_kN = np.array([sum(f.along_kN for f in scenario.hung if f.y_m == y) for y in at_m])
        wind_kN_m, height_m = self._uniform_kN_m(scenario)[0], self.model.level_m
        base_kNm = portal.base_stiffness_kNm
        if not portal.wire_stiffness_kN_m or base_kNm == 0 or not (wind_kN_m or pulls_kN.any()):
            return scenario
        between_m = np.concatenate([[0], at_m, [length_m]])
        loads_kN = pulls_kN + wind_kN_m * (between_m[2:] - between_m[:-2]) / 2
        # The stiffest post leaves the least to the wires.
        EI_kNm2 = max(stiffnesses_kNm2(self._conditions.draft, mast)[0][1] for mast in self._masts)
        post_kN_m = 1 / (height_m**3 / (3 * EI_kNm2) + (height_m**2 / base_kNm if base_kNm else 0))
        springs_kN_m = np.where(pulls_kN == 0, portal.wire_stiffness_kN_m, 0.0)
        held = along_track(
            length_m, self.model.plan_EI_kNm2, at_m, loads_kN, springs_kN_m, post_kN_m
        )
        z_m = height_m - portal.height_m / 2
        reactions = zip(at_m.tolist(), held.reactions_kN.tolist(), strict=True)
        wires = tuple(Force("messenger", False, y_m, z_m, along_kN=-kN) for y_m, kN in reactions)
        return scenario._replace(hung=scenario.hung + wires)

    def _chord(self, scenario: Scenario, corner: int, sheet: Sheet) -> Estimate:
        """The girder as a simple beam in both planes (5.42)."""
        portal, girder, length_m = self._portal, self.model.girder, self._span.length_m
        at_m, across_kN, down_kN, along_kN = (
            np.array([force[column] for force in scenario.hung]) for column in (2, 4, 5, 6)
        )
        along_kN_m, across_kN_m, up_kN_m = self._uniform_kN_m(scenario)
        x_m = np.append(at_m, np.linspace(0, length_m, 41))
        upright_kNm = beam_moments_kNm(length_m, at_m, down_kN, -up_kN_m, x_m)
        level_kNm = np.abs(beam_moments_kNm(length_m, at_m, along_kN, along_kN_m, x_m))
        worst = int((upright_kNm / portal.height_m + level_kNm / portal.width_m).argmax())
        N_ch_kN = sheet.run(
            chord_force,
            N_kN=abs(float(across_kN.sum()) + across_kN_m * length_m) / 2,
            M_a_kNm=float(upright_kNm[worst]),
            a_m=portal.height_m,
            M_b_kNm=float(level_kNm[worst]),
            b_m=portal.width_m,
            N_T_kN=0.0,
        )
        number = 4 * min(int(x_m[worst] / length_m * girder.panels), girder.panels - 1) + corner
        stresses_MPa = bar_stress(sheet, girder, number, N_ch_kN if corner == UPPER else -N_ch_kN)
        return by_norm(*stresses_MPa, "MPa", bar_name(girder, number, scenario.name))

    def _deflection(self, scenario: Scenario, sheet: Sheet) -> Estimate:
        case = self.solved(scenario)
        f_mm, camber_mm = self.sag_mm(case), self.sag_mm(self.solved(scenario, permanent=True))
        self.model.framed.note(sheet, case.solution(), f_mm=f_mm, f_permanent_mm=camber_mm)
        limit_mm = sheet.run(girder_deflection_limit, L_m=self._span.length_m)
        return Estimate("space_frame", f_mm, limit_mm, "mm", scenario.name)
