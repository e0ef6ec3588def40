"""The bars of a truss under the forces that the frame gives them (5.15, 5.24, 5.29-5.31)."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...common.errors import OutOfScope
from ...common.messages import Message, message
from ...common.types import Array
from ..provenance import STN_CE_141
from ..results import Estimate
from ..units import MM_PER_M
from ..working import Draft, Sheet
from .built_up import diagonal_length_factor
from .frame import Analysis, Solution, Unstable
from .profiles import Profile
from .requirements import rule
from .steel import (
    axial_member_stress,
    bent_member_stress,
    buckling_factor,
    greatest_slenderness,
    member_slenderness,
    resistance_MPa,
    steel_of,
)
from .truss import Truss

CM2, CM3 = 1e4, 1e6


class Loaded(NamedTuple):
    """One load case on a frame, solved when it is first asked for."""

    name: Message
    first_order: Callable[[], Solution]
    solution: Callable[[], Solution]


def loaded(analysis: Analysis, name: Message, loads: Callable[[], tuple[Array, ...]]) -> Loaded:
    """`loads` gives the arguments of the analysis."""
    given = cache(loads)
    first_order = cache(lambda: analysis.first_order(*given()))
    return Loaded(name, first_order, cache(lambda: analysis.second_order(*given())))


def bar_slenderness(sheet: Sheet, truss: Truss, number: int) -> float:
    bar, lacing, length_m = truss.bars[number], truss.lacing, float(truss.lengths_m[number])
    factor, gyration_m = 1.0, bar.profile.gyration_m
    if lacing and bar.role == "diagonal":
        factor = diagonal_length_factor(sheet, length_m, gyration_m, bolted=bool(lacing.hole_mm))
    elif lacing:
        factor = sheet.constant(
            "structures.length_factor", lacing.pattern if bar.role == "chord" else "strut"
        )
    return sheet.run(member_slenderness, l_ef_m=factor * length_m, i_m=gyration_m)


def bar_stress(sheet: Sheet, truss: Truss, number: int, N_kN: float) -> tuple[float, float]:
    """From its axial force, compression positive; and its design resistance."""
    bar, hole_mm = truss.bars[number], truss.lacing.hole_mm if truss.lacing else None
    steel, area_m2 = steel_of(sheet, truss.steel, bar.profile.thickness_m), bar.profile.area_m2
    rows, phi = ["batten" if bar.role == "batten" else "chord"], 1.0
    if N_kN > 0 and bar.role != "batten":
        phi = buckling_factor(sheet, bar_slenderness(sheet, truss, number), steel)
        if bar.role != "chord":
            rows = ["bolted_web" if hole_mm else "welded_web"]
    elif hole_mm:
        holes = 2 if bar.role == "chord" else 1
        area_m2 -= holes * hole_mm / MM_PER_M * bar.profile.thickness_m
        rows.append("punched")
    stress_MPa = sheet.run(axial_member_stress, N_kN=abs(N_kN), phi=phi, A_cm2=area_m2 * CM2)
    return stress_MPa, resistance_MPa(sheet, steel, *rows)


def with_bending(
    sheet: Sheet, stress_MPa: float, profile: Profile, moments_kNm: Sequence[float]
) -> float:
    """About its strong and its weak axis."""
    for M_kNm, W_m3 in zip(moments_kNm, profile.modulus_m3, strict=True):
        if M_kNm > 1e-6:
            stress_MPa = sheet.run(
                bent_member_stress, sigma_N_MPa=stress_MPa, M_kNm=M_kNm, W_cm3=W_m3 * CM3
            )
    return stress_MPa


def node_factor(sheet: Sheet, truss: Truss, *, web_kN: float, chord_kN: float) -> float:
    """Table 5.10, for lacing that is aimed at the chords' heels."""
    if truss.lacing is None or truss.lacing.centred:
        return 1.0
    table, share_pct = sheet.tables["structures.node_eccentricity"], 100 * web_kN / chord_kN
    if share_pct > table.x[-1]:
        raise OutOfScope("structure.eccentric_nodes", share_pct=share_pct)
    return sheet.curve(table.name, k_pct=share_pct)


def bar_name(truss: Truss, number: int, case: Message) -> Message:
    bar = truss.bars[number]
    return message("bar.case", case=case, bar=message(f"bar.{bar.role}"), panel=bar.panel + 1)


@dataclass(frozen=True, eq=False)
class Framed:
    """A truss whose bars are the first members of an analysed frame."""

    truss: Truss
    analysis: Analysis
    draft: Draft

    @cached_property
    def _per_kN(self) -> Array:
        """By bar: what one kN of tension and of compression uses, and its resistance in tension."""
        found: dict[object, tuple[float, ...]] = {}
        keys = [
            (b.role, b.profile, round(m, 6))
            for b, m in zip(self.truss.bars, self.truss.lengths_m.tolist(), strict=True)
        ]
        for number, key in enumerate(keys):
            if key not in found:
                pulled, pushed = (
                    bar_stress(self.draft, self.truss, number, N) for N in (-1.0, 1.0)
                )
                lam = bar_slenderness(self.draft, self.truss, number)
                found[key] = pulled[0] / pulled[1], pushed[0] / pushed[1], pulled[1], lam
        return np.array([found[key] for key in keys])

    @cached_property
    def _is_chord(self) -> NDArray[np.bool_]:
        return np.array([bar.role == "chord" for bar in self.truss.bars])

    def strength(self, case: Loaded, sheet: Sheet) -> Estimate:
        """Laced bars carry axial force only; battened ones bend as well."""
        truss, solution = self.truss, case.solution()
        T_kN, chord = solution.T_kN[: len(truss.bars)], self._is_chord
        used, moments_kNm = self._used(T_kN), np.zeros((len(T_kN), 2))
        if not truss.lacing:
            moments_kNm = self._bending_kNm(solution)
            moduli_m3 = [bar.profile.modulus_m3 for bar in truss.bars]
            used = used + (moments_kNm / moduli_m3).sum(axis=1) / 1000 / self._per_kN[:, 2]
        number = int(used.argmax())
        self.note(sheet, solution, N_kN=-T_kN[number], M_kNm=moments_kNm[number])
        web_kN, chord_kN = (float(np.abs(T_kN[part]).max()) for part in (~chord, chord))
        N_kN = -float(T_kN[number]) * node_factor(sheet, truss, web_kN=web_kN, chord_kN=chord_kN)
        stress_MPa, allowed_MPa = bar_stress(sheet, truss, number, N_kN)
        stress_MPa = with_bending(
            sheet, stress_MPa, truss.bars[number].profile, moments_kNm[number].tolist()
        )
        return Estimate(
            "space_frame", stress_MPa, allowed_MPa, "MPa", bar_name(truss, number, case.name)
        )

    def slenderness(self, cases: Sequence[Loaded], sheet: Sheet) -> Estimate:
        """Any bar may be compressed in some case, so all are held to the limit for compression."""
        truss = self.truss
        pushed_kN = np.max([-case.solution().T_kN[: len(truss.bars)] for case in cases], axis=0)
        used, ends = self._used(-np.maximum(pushed_kN, 0)).tolist(), (0, truss.panels - 1)
        roles = [
            "chord"
            if bar.role == "chord" or (truss.simply_supported and bar.panel in ends)
            else "web"
            for bar in truss.bars
        ]
        limits = [greatest_slenderness(self.draft, *each) for each in zip(roles, used, strict=True)]
        number = int((self._per_kN[:, 3] / limits).argmax())
        limit = greatest_slenderness(sheet, roles[number], used[number])
        name = bar_name(truss, number, message("rule.slenderness"))
        return Estimate("slenderness", bar_slenderness(sheet, truss, number), limit, "", name)

    def buckling(self, cases: Sequence[Loaded], sheet: Sheet) -> Estimate:
        """Every case has to find its balance. The factor is for the one that loads a bar most."""
        try:
            forces_kN = [case.first_order().T_kN for case in cases]
        except Unstable as mechanism:
            return rule(False, mechanism.message)
        fallen = [number for number, case in enumerate(cases) if not _stands(case)]
        nearness = [float((-T_kN / self.analysis.own_critical_kN).max()) for T_kN in forces_kN]
        number = max(fallen or range(len(cases)), key=nearness.__getitem__)
        factor = min(self.analysis.critical_factor(forces_kN[number], 1e-3), 1e6)
        sheet.note(
            "step.critical_factor", STN_CE_141.printed("appendix 13"), self._size, k_cr=factor
        )
        if not fallen:
            return Estimate("space_frame", 1.0, factor, "", cases[number].name)
        case = message("structure.buckles_in", case=cases[number].name)
        return Estimate("space_frame", 1.0, factor, "", case) if factor < 1 else rule(False, case)

    def _bending_kNm(self, solution: Solution) -> Array:
        """About each bar's strong and weak axis. A pair of plates takes its torque by bending."""
        truss, chord = self.truss, self._is_chord
        torque, about_y, about_z = (
            np.abs(self.analysis.moments_kNm(solution)[: len(chord)]).max(axis=1).T
        )
        twisting = torque * truss.lengths_m / truss.plates_apart_m if truss.plates_apart_m else 0.0
        return np.where(chord, [about_y, about_z], [about_z + twisting, about_y]).T

    def _used(self, T_kN: Array) -> Array:
        return np.where(T_kN > 0, T_kN * self._per_kN[:, 0], -T_kN * self._per_kN[:, 1])

    @property
    def _size(self) -> dict[str, int]:
        frame = self.analysis.frame
        return {"n_nodes": len(frame.nodes_m), "n_members": len(frame.members.ends)}

    def note(self, sheet: Sheet, solution: Solution, **results: object) -> None:
        inputs = self._size | {"n_iterations": solution.iterations}
        sheet.note("step.second_order", STN_CE_141.restored("appendix 13"), inputs, **results)


def _stands(case: Loaded) -> bool:
    try:
        case.solution()
    except Unstable:
        return False
    return True
