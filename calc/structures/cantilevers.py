"""A cantilever with its steady arm and insulators (5.68-5.94).

The strut and the tie are pinned at the mast's axis and meet at the messenger. The steady arm's
main bar is pinned to the strut and hangs from the tip at its far end.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np

from ...common.errors import OutOfScope
from ...common.messages import Message, message
from ...common.types import Array
from ..line.forces import LoadCase
from ..line.loading import BOTH_WAYS, Loading
from ..provenance import STN_CE_141
from ..results import Estimate
from ..units import MM_PER_M
from ..working import Draft, Sheet
from .bars import Tube, porcelain_check
from .beam_column import Transverse
from .cases import named
from .designs import Cantilever, Insulator
from .members import CM2
from .poles import tabled
from .profiles import Profile
from .requirements import Requirement, Trial, beyond, by_norm, rule
from .steel import Steel, axial_member_stress, resistance_MPa, steel_weight_kN_m3

_SHORTEST_M = 0.5


class Hanging(NamedTuple):
    """The loads of one case on a cantilever."""

    name: Message
    weight_factor: float
    tip_down_kN: float
    tip_across_kN: float
    contact_kN: float
    ice_kN: float
    wind_kPa: float
    strut_fitter_kN: float = 0.0
    arm_fitter_kN: float = 0.0


def carried(loading: Loading) -> Iterator[Loading]:
    """Each catenary that hangs on a cantilever, with that cantilever alone."""
    messengers, contacts = (
        [w for w in loading.wires if w.part == p and w.y_m] for p in ("messenger", "contact")
    )
    fittings = [fitting for fitting in loading.fittings if fitting.part == "cantilever"]
    for messenger, contact, fitting in zip(messengers, contacts, fittings, strict=True):
        yield replace(loading, wires=(messenger, contact), fittings=(fitting,), body=None)


def levels_m(design: Cantilever, loading: Loading) -> tuple[float, float]:
    """Of its heel and its tie."""
    z_m = max(wire.z_m for wire in loading.wires if wire.part == "messenger")
    return z_m - design.heel_below_m, z_m + design.tie_above_m


def cantilever_requirements(
    draft: Draft, design: Cantilever, loading: Loading
) -> list[Requirement]:
    arms = [Rigged(draft, design, one) for one in dict.fromkeys(carried(loading))]
    if not all(0 < arm.fixing < 1 and arm.arm_m > _SHORTEST_M for arm in arms):
        return [beyond("cantilever_strength", OutOfScope("structure.steady_arm_misfit"))]
    found = {
        "cantilever_strength": [trial for arm in arms for trial in arm.strength()],
        "cantilever_stability": [trial for arm in arms for trial in arm.stability()],
        "cantilever_deflection": [trial for arm in arms for trial in arm.deflection()],
        "insulators": [trial for arm in arms for trial in arm.insulators()],
    }
    return [Requirement(name, trials) for name, trials in found.items() if trials]


@dataclass(frozen=True, eq=False)
class Rigged:
    """A cantilever under one catenary."""

    draft: Draft
    design: Cantilever
    loading: Loading

    @property
    def reach_m(self) -> float:
        return self.loading.wires[0].y_m

    @property
    def fixing(self) -> float:
        """Where the steady arm is on the strut, as a share of its length."""
        messenger, contact = self.loading.wires
        return (
            1 - (messenger.z_m - contact.z_m - self.design.steady_rise_m) / self.design.heel_below_m
        )

    @property
    def arm_m(self) -> float:
        """A contact wire that pulls towards the mast is held from beyond it."""
        beyond_m = math.copysign(self.design.auxiliary_m, -self.loading.wires[1].turn or -1.0)
        return max(self.reach_m * (1 - self.fixing) + beyond_m, self.design.auxiliary_m)

    @cached_property
    def under_design_loads(self) -> tuple[Tube, Tube, Tube]:
        loading, fitter_kN = self.loading, self.loading.rules.gamma_n * self.loading.rules.fitter_kN
        cases = [*loading.cases("strength"), *filter(None, [loading.wire_break()])]
        hangings = [self._hanging(case) for case in cases]
        for erection in (self._hanging(loading.erection(way)) for way in BOTH_WAYS):
            hangings += [
                erection._replace(strut_fitter_kN=fitter_kN),
                erection._replace(arm_fitter_kN=fitter_kN),
            ]
        return self._tubes(hangings)

    @cached_property
    def under_service_loads(self) -> tuple[Tube, Tube, Tube]:
        """The first case has the permanent loads alone."""
        cases = self.loading.cases("deflection")
        calm = replace(cases[-1], forces=tuple(f for f in cases[-1].forces if f.permanent))
        return self._tubes([self._hanging(case)._replace(wind_kPa=0.0) for case in (calm, *cases)])

    def strength(self) -> list[Trial]:
        strut, tie, arm = self.under_design_loads
        return [
            strut.strength,
            arm.strength,
            partial(_rod, tie) if tie.profile.kind == "rod" else tie.strength,
        ]

    def stability(self) -> list[Trial]:
        tubes = self.under_design_loads
        pushed = [tube for tube in tubes if tube.N_kN.max() > 0 and tube.profile.kind != "rod"]
        trials: list[Trial] = [
            t for tube in pushed for t in (tube.stability, tube.slenderness_limit)
        ]
        return trials + [partial(_taut, tube) for tube in tubes if tube.profile.kind == "rod"]

    def deflection(self) -> list[Trial]:
        return [self._strut_sag, self._fixing_shift, self._arm_sag]

    def insulators(self) -> list[Trial]:
        insulator, table = self.design.insulator, "structures.insulator_rating"
        if insulator is None:
            return []
        strut, _, arm = self.under_design_loads
        earthed = self.fixing * strut.length_m < insulator.length_m  # so the arm needs its own
        return [
            *(partial(_porcelain, insulator, tube) for tube in (strut, arm)[: 1 + earthed]),
            tabled(table, "tension_kN", insulator.breaking_kN, "rule.insulator_tension"),
            tabled(table, "bending_kNm", insulator.breaking_kNm, "rule.insulator_bending"),
        ]

    def _hanging(self, case: LoadCase) -> Hanging:
        rules, forces = self.loading.rules, case.forces
        factors, climate = rules.factors[case.state], rules.climate
        wind_Pa = {"wind": climate.q_wind_Pa, "ice": climate.q_ice_Pa}.get(case.regime, 0.0)
        return Hanging(
            named(case.regime, case.towards),
            rules.gamma_n * factors.weight[case.towards < 0],
            sum(f.down_kN for f in forces if f.part != "cantilever"),
            sum(f.across_kN for f in forces if f.part == "messenger"),
            sum(f.across_kN for f in forces if f.part == "contact"),
            sum(f.down_kN for f in forces if f.part == "cantilever" and not f.permanent),
            rules.gamma_n * factors.structure_wind * wind_Pa / 1000,
        )

    def _tubes(self, hangings: Sequence[Hanging]) -> tuple[Tube, Tube, Tube]:
        """The strut, the tie and the main bar, by statics. The wind is taken on them sideways."""
        design, reach_m, fixing, arm_m = self.design, self.reach_m, self.fixing, self.arm_m
        names, *columns = zip(*hangings, strict=True)
        factor, down_kN, across_kN, contact_kN, ice_kN, wind_kPa, *fitters = map(np.array, columns)
        drop_m, rise_m = design.heel_below_m, design.tie_above_m
        strut_m, tie_m = math.hypot(reach_m, drop_m), math.hypot(reach_m, rise_m)
        cos, sin = reach_m / strut_m, drop_m / strut_m
        strut_kN_m, tie_kN_m, arm_kN_m = (
            factor * self._weight_kN_m(profile) + ice_kN / (strut_m + tie_m + arm_m)
            for profile in (design.strut, design.tie, design.steady_arm)
        )

        # The main bar, which the contact wire pulls from below its far end.
        couple_kNm, half_kN = contact_kN * design.steady_rise_m, (arm_kN_m * arm_m + fitters[1]) / 2
        fixing_kN, hanger_kN = half_kN + couple_kNm / arm_m, half_kN - couple_kNm / arm_m
        leaning_kN = hanger_kN * (reach_m * (1 - fixing) - arm_m) / (drop_m * (1 - fixing))
        arm_kN, tip_across_kN = contact_kN + leaning_kN, across_kN - leaning_kN
        on_arm = Transverse(arm_kN_m, ((arm_m / 2, fitters[1]),), ((arm_m, couple_kNm),))

        # The strut, whose downward loads are listed by their place as a share of its length.
        points = [(fixing, fixing_kN), (0.5, fitters[0])]
        if insulator := design.insulator:
            points.append((insulator.length_m / 2 / strut_m, factor * insulator.weight_kN))
        tip_kN = down_kN + hanger_kN + tie_kN_m * tie_m / 2
        weights = [*points, (0.5, strut_kN_m * strut_m), (1.0, tip_kN)]
        turning_kNm = reach_m * sum(place * kN for place, kN in weights)
        turning_kNm += drop_m * (tip_across_kN + fixing * arm_kN)
        tie_kN = turning_kNm * tie_m / (reach_m * (drop_m + rise_m))
        strut_kN = tie_kN * (reach_m * cos - rise_m * sin) / tie_m - tip_across_kN * cos
        strut_kN += sin * sum(kN for _, kN in weights) + np.maximum(-arm_kN * cos, 0)
        square = tuple((place * strut_m, kN * cos) for place, kN in points)
        on_strut = Transverse(strut_kN_m * cos, (*square, (fixing * strut_m, arm_kN * sin)))

        def tube(role: str, length_m: float, N_kN: Array, loads: Transverse) -> Tube:
            profile, aluminium = getattr(design, role), design.aluminium_modulus_MPa is not None
            blown = self.draft.constant("line.drag", "wire") * wind_kPa * profile.width_m
            planes = loads, Transverse(blown)
            return Tube(role, profile, self._metal, length_m, names, N_kN, *planes, aluminium)

        return (
            tube("strut", strut_m, strut_kN, on_strut),
            tube("tie", tie_m, -tie_kN, Transverse(tie_kN_m * reach_m / tie_m)),
            tube("steady_arm", arm_m, -arm_kN, on_arm),
        )

    @property
    def _metal(self) -> Steel:
        modulus_MPa = self.design.aluminium_modulus_MPa or self.draft.constant(
            "structures.steel_modulus", "E"
        )
        return Steel(self.design.strength_MPa, modulus_MPa)

    def _weight_kN_m(self, profile: Profile) -> float:
        """Aluminium is weighed as steel, which is on the safe side."""
        return profile.area_m2 * steel_weight_kN_m3(self.draft)

    def _strut_sag(self, sheet: Sheet) -> Estimate:
        strut = self.under_service_loads[0]
        limit_mm = (
            MM_PER_M * strut.length_m / sheet.constant("structures.deflection", "strut_ratio")
        )
        return _sag(sheet, "strut_sag", strut, strut.bent.w_m.max(axis=1), limit_mm)

    def _fixing_shift(self, sheet: Sheet) -> Estimate:
        strut = self.under_service_loads[0]
        w_m = strut.bent_at(np.array([self.fixing * strut.length_m]))[0].w_m[:, 0]
        level_m = np.abs(w_m - w_m[0]) * self.design.heel_below_m / strut.length_m
        return _sag(
            sheet,
            "fixing_shift",
            strut,
            level_m,
            sheet.constant("structures.deflection", "fixing_mm"),
        )

    def _arm_sag(self, sheet: Sheet) -> Estimate:
        arm = self.under_service_loads[2]
        w_m = arm.bent_at(arm.stations_m)[0].w_m
        limit_mm = MM_PER_M * arm.length_m / sheet.constant("structures.deflection", "arm_ratio")
        return _sag(sheet, "arm_sag", arm, np.abs(w_m - w_m[0]).max(axis=1), limit_mm)


def _sag(sheet: Sheet, method: str, tube: Tube, by_case_m: Array, limit_mm: float) -> Estimate:
    case = int(by_case_m.argmax())
    w_mm = MM_PER_M * float(by_case_m[case])
    given = {"l_m": tube.length_m, "EI_kNm2": tube.EI_kNm2, "N_kN": tube.N_kN[case]}
    sheet.note("step.bar_deflection", STN_CE_141.restored("(5.14)"), given, w_mm=w_mm)
    return Estimate(method, w_mm, limit_mm, "mm", tube.name(case))


def _rod(tie: Tube, sheet: Sheet) -> Estimate:
    case, area_cm2 = int(tie.N_kN.argmin()), tie.profile.area_m2 * CM2
    stress_MPa = sheet.run(
        axial_member_stress, N_kN=abs(float(tie.N_kN[case])), phi=1.0, A_cm2=area_cm2
    )
    return by_norm(stress_MPa, resistance_MPa(sheet, tie.metal, "guy_rod"), "MPa", tie.name(case))


def _taut(tie: Tube, sheet: Sheet) -> Estimate:
    """5.74: a tie that may go slack has to be a rigid one."""
    least_kN, T_kN = sheet.constant("structures.least_tie_tension"), -float(tie.N_kN.max())
    case = message(
        "rule.taut_tie", case=tie.names[int(tie.N_kN.argmax())], actual=T_kN, limit=least_kN
    )
    return replace(rule(T_kN >= least_kN, case), method="taut_tie")


def _porcelain(insulator: Insulator, tube: Tube, sheet: Sheet) -> Estimate:
    """At its cap on the span's side."""
    if insulator.strength_MPa is None:
        raise OutOfScope("structure.not_rated", key="insulator.strength_MPa")
    planes = tube.bent_at(np.array([min(insulator.length_m, tube.length_m / 2)]))
    M_kNm = np.hypot(*(plane.M_kNm[:, 0] for plane in planes))
    case = int((8 * MM_PER_M * M_kNm / insulator.core_mm + np.abs(tube.N_kN)).argmax())
    loads = {"M_kNm": float(M_kNm[case]), "N_kN": float(tube.N_kN[case])}
    stresses_MPa = porcelain_check(
        sheet, core_mm=insulator.core_mm, strength_MPa=insulator.strength_MPa, **loads
    )
    return Estimate("porcelain", *stresses_MPa, "MPa", tube.name(case))
