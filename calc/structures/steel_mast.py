"""A steel mast by the norm's hand method, section by section (5.25-5.35)."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache, cached_property, partial

import numpy as np

from ...common.messages import message
from ..line.forces import Resultant, resultant
from ..results import Estimate
from ..working import Sheet
from . import built_up
from .cases import Case
from .designs import Lacing, SteelMast
from .members import CM2, bar_name, bar_slenderness, bar_stress, with_bending
from .profiles import Profile, plate_pair
from .requirements import Trial, by_norm
from .steel import (
    GREATEST_ECCENTRICITY,
    Steel,
    axial_member_stress,
    buckling_factor,
    member_slenderness,
    resistance_MPa,
    steel_of,
)
from .truss import Truss

_NO_FORCE_KN = 1e-6
_CORNERS = {2: ((0, -1), (0, 1)), 4: ((-1, -1), (-1, 1), (1, 1), (1, -1))}


@cache
def truss_of(mast: SteelMast) -> Truss:
    """Its first face, and the one plane of two channels, lies across the track."""
    levels_m = np.linspace(0, mast.height_m, built_up.panel_count(mast.height_m, mast.panel_m) + 1)
    corners_m = [
        [
            (x * mast.sizes_m(z_m)[1] / 2, y * mast.sizes_m(z_m)[0] / 2, z_m)
            for x, y in _CORNERS[mast.legs]
        ]
        for z_m in levels_m.tolist()
    ]
    joined = mast.joined
    if mast.legs == 2 and isinstance(joined, Profile):
        joined = plate_pair(joined, mast.chord.width_m)
    return Truss(np.array(corners_m), [mast.chord] * mast.legs, joined, mast.steel)


@dataclass(frozen=True)
class ByHand:
    mast: SteelMast

    @cached_property
    def truss(self) -> Truss:
        return truss_of(self.mast)

    @cached_property
    def panel_m(self) -> float:
        return self.mast.height_m / self.truss.panels

    @cached_property
    def area_cm2(self) -> float:
        return self.mast.legs * self.mast.chord.area_m2 * CM2

    def steel(self, sheet: Sheet) -> Steel:
        return steel_of(sheet, self.mast.steel, self.mast.chord.thickness_m)

    def strength(self, cases: Sequence[Case]) -> Iterator[Trial]:
        """Every panel under every case, from the base up."""
        panels = range(self.truss.panels)
        sections = [[resultant(c.forces, n * self.panel_m + 1e-9) for n in panels] for c in cases]
        greatest = [Resultant(*np.abs(forces).max(axis=0).tolist()) for forces in sections]
        for panel in panels:
            for case, forces, most in zip(cases, sections, greatest, strict=True):
                yield partial(self._chord, case, panel, forces[panel], most)
                for face in range(self.mast.legs // 2):
                    if self.truss.lacing:
                        yield partial(self._diagonal, case, panel, forces[panel], face)
                    else:
                        yield partial(self._batten, case, panel, most, face)

    def slenderness(self, sheet: Sheet) -> float:
        """λ_ef of the whole mast, with the sizes at half its height."""
        mast, joined = self.mast, self.truss.joined
        across_m, along_m = mast.sizes_m(mast.height_m / 2)
        size_m = across_m if mast.legs == 2 else min(across_m, along_m)
        lam = sheet.run(member_slenderness, l_ef_m=2 * mast.height_m, i_m=size_m / 2)
        if isinstance(joined, Lacing):
            sizes = {"a_m": across_m, "b_m": along_m, "l_m": self.panel_m}
            areas = {"A_cm2": self.area_cm2, "A_d_cm2": joined.web.area_m2 * CM2}
            return sheet.run(built_up.laced_slenderness, lam=lam, **areas, **sizes)
        n = (
            mast.chord.inertia_m4[1]
            * max(across_m, along_m)
            / (joined.inertia_m4[0] * self.panel_m)
        )
        lam_1 = bar_slenderness(sheet, self.truss, 0)
        return sheet.run(
            built_up.battened_slenderness, lam=lam, lam_1=lam_1, n=n, faces=mast.legs / 2
        )

    def overall(self, case: Case, sheet: Sheet) -> Estimate:
        """The eccentricities of two planes are added. Far outside the section, the force is left
        to the check of the chords."""
        mast, base, steel = self.mast, resultant(case.forces), self.steel(sheet)
        lam_ef, N_kN = self.slenderness(sheet), max(base.N_kN, 1e-6)
        planes = zip((base.M_across_kNm, base.M_along_kNm), mast.sizes_m(0), strict=True)
        m = sum(
            sheet.run(built_up.built_up_eccentricity, M_kNm=abs(M_kNm), N_kN=N_kN, b_m=b_m)
            for M_kNm, b_m in planes
            if M_kNm and b_m
        )
        given = {"N_kN": N_kN, "A_cm2": self.area_cm2}
        stress_MPa = 0.0
        if m <= GREATEST_ECCENTRICITY:
            stress_MPa = built_up.overall_stress_MPa(sheet, steel, m=m, lam_ef=lam_ef, **given)
        if mast.legs == 2:
            i_m = math.sqrt(mast.chord.inertia_m4[0] / mast.chord.area_m2)
            lam_ef = max(lam_ef, sheet.run(member_slenderness, l_ef_m=2 * mast.height_m, i_m=i_m))
        central_MPa = sheet.run(
            axial_member_stress, phi=buckling_factor(sheet, lam_ef, steel), **given
        )
        return by_norm(
            max(stress_MPa, central_MPa), resistance_MPa(sheet, steel, "other"), "MPa", case.name
        )

    def chord_slenderness(self, sheet: Sheet) -> Estimate:
        """5.30."""
        if self.truss.lacing:
            limit = self.slenderness(sheet)
        else:
            limit = sheet.constant("structures.slenderness", "between_battens")
        lam = bar_slenderness(sheet, self.truss, 0)
        return Estimate("chord_slenderness", lam, limit, "", message("rule.chord_slenderness"))

    def _chord(
        self, case: Case, panel: int, forces: Resultant, most: Resultant, sheet: Sheet
    ) -> Estimate:
        mast, z_m, lacing = self.mast, panel * self.panel_m, self.truss.lacing
        N_kN, _, M_a_kNm, _, M_b_kNm, T_kNm = map(abs, forces)
        (a_m, b_m), local_kNm = mast.sizes_m(z_m), [0.0, 0.0]
        if mast.legs == 2:
            N_ch_kN = sheet.run(built_up.channel_force, N_kN=N_kN, M_kNm=M_a_kNm, C_m=a_m)
            local_kNm[0] = M_b_kNm / 2
        else:
            N_T_kN = T_kNm and built_up.torsion_chord_kN(
                sheet,
                T_kNm=T_kNm,
                sizes_m=(a_m, b_m),
                l_x_m=mast.height_m - z_m,
                panel_m=self.panel_m,
                matched=bool(lacing and lacing.pattern == "matched"),
            )
            moments = {"M_a_kNm": M_a_kNm, "M_b_kNm": M_b_kNm, "a_m": a_m, "b_m": b_m}
            N_ch_kN = sheet.run(built_up.chord_force, N_kN=N_kN, N_T_kN=N_T_kN, **moments)
        spacing_m = self.panel_m * (2 if lacing and lacing.pattern != "struts" else 1)
        for face, P_kN in enumerate(self._between_nodes_kN(case, panel)[: mast.legs // 2]):
            if P_kN > _NO_FORCE_KN:
                M_kNm = sheet.run(built_up.local_chord_moment, P_kN=P_kN, l_m=spacing_m)
                local_kNm[1 - face] += M_kNm
        for face in range(0 if lacing else mast.legs // 2):
            local_kNm[1 - face] += self._battened(sheet, panel, most, face).chord_kNm
        number = panel * mast.legs
        stress_MPa, allowed_MPa = bar_stress(sheet, self.truss, number, N_ch_kN)
        stress_MPa = with_bending(sheet, stress_MPa, mast.chord, local_kNm)
        return by_norm(stress_MPa, allowed_MPa, "MPa", bar_name(self.truss, number, case.name))

    def _between_nodes_kN(self, case: Case, panel: int) -> tuple[float, float]:
        """Across and along, from what is fixed to a panel. The top has a frame, and a guy meets
        its wire."""
        low_m = panel * self.panel_m
        high_m = min(low_m + self.panel_m, self.mast.height_m - 1e-6)
        fixed = [f for f in case.forces if f.part != "mast" and low_m < f.z_m <= high_m]
        sums = [resultant(f for f in fixed if f.z_m == z_m) for z_m in {f.z_m for f in fixed}]
        return sum(abs(r.Q_across_kN) for r in sums), sum(abs(r.Q_along_kN) for r in sums)

    def _diagonal(
        self, case: Case, panel: int, forces: Resultant, face: int, sheet: Sheet
    ) -> Estimate:
        """Leaning chords take a part of the shear."""
        mast, steel = self.mast, self.steel(sheet)
        sizes_m = mast.sizes_m((panel + 0.5) * self.panel_m)
        w_m = sizes_m[face]
        v_m = sizes_m[1 - face]
        (base_m, top_m) = (mast.across_m, mast.along_m)[face]
        Q_kN, M_kNm = forces[1 + 2 * face : 3 + 2 * face]
        Q_kN = abs(
            Q_kN - (M_kNm - Q_kN * self.panel_m / 2) * (base_m - top_m) / mast.height_m / w_m
        )
        phi = buckling_factor(sheet, self.slenderness(sheet), steel)
        Q_fic_kN = sheet.run(
            built_up.fictitious_shear, N_kN=forces.N_kN, phi=phi, **steel._asdict()
        )
        Q_s_kN = built_up.face_shear_kN(
            sheet, mast.steel, Q_kN=max(Q_kN, Q_fic_kN), A_cm2=self.area_cm2
        )
        T_kNm = abs(forces.torque_kNm)
        Q_T_kN = T_kNm and built_up.torsion_shear_kN(sheet, T_kNm=T_kNm, w_m=w_m, v_m=v_m)
        N_kN = sheet.run(
            built_up.diagonal_force, Q_s_kN=Q_s_kN, Q_T_kN=Q_T_kN, w_m=w_m, l_m=self.panel_m
        )
        number = 4 * (self.truss.panels + panel) + face
        name = bar_name(self.truss, number, case.name)
        return by_norm(*bar_stress(sheet, self.truss, number, N_kN), "MPa", name)

    def _battened(self, sheet: Sheet, panel: int, most: Resultant, face: int) -> built_up.Battened:
        """The greatest shear and torque anywhere in the mast are taken all along it (5.33)."""
        mast, Q_kN, T_kNm = self.mast, most[1 + 2 * face], most.torque_kNm
        sizes_m = mast.sizes_m((panel + 1) * self.panel_m)
        C_m, v_m = sizes_m[face], sizes_m[1 - face] or mast.chord.width_m
        Q_s_kN = built_up.face_shear_kN(sheet, mast.steel, Q_kN=Q_kN, A_cm2=self.area_cm2)
        Q_s_kN += T_kNm and built_up.torsion_shear_kN(sheet, T_kNm=T_kNm, w_m=C_m, v_m=v_m)
        return built_up.batten_forces(
            sheet, Q_s_kN=Q_s_kN, legs=mast.legs, l_m=self.panel_m, C_m=C_m
        )

    def _batten(self, case: Case, panel: int, most: Resultant, face: int, sheet: Sheet) -> Estimate:
        """Between two channels, a batten stands for the pair of plates."""
        legs, truss = self.mast.legs, self.truss
        number = legs * truss.panels + (panel if legs == 2 else 4 * panel + face)
        M_kNm = self._battened(sheet, panel, most, face).batten_kNm * (2 if legs == 2 else 1)
        _, allowed_MPa = bar_stress(sheet, truss, number, 0.0)
        stress_MPa = with_bending(sheet, 0.0, truss.bars[number].profile, (M_kNm, 0.0))
        return by_norm(stress_MPa, allowed_MPa, "MPa", bar_name(truss, number, case.name))
