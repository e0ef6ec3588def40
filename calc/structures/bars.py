"""A pin-ended tube of a cantilever under all its load cases at once (5.69-5.88)."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...common.errors import OutOfScope
from ...common.messages import Message, message
from ...common.types import Array
from ..provenance import STN_CE_141
from ..results import Estimate
from ..units import KPA_PER_MPA
from ..working import Draft, Sheet, formula
from .beam_column import Bent, PinnedBar, Transverse
from .members import CM2, CM3
from .profiles import Profile
from .requirements import by_norm
from .steel import (
    GREATEST_ECCENTRICITY,
    Steel,
    axial_member_stress,
    bent_member_stress,
    buckling_factor,
    conditional_slenderness,
    eccentric_factor,
    effective_eccentricity,
    member_slenderness,
    resistance_MPa,
    tube_shape_factor,
)


@formula(STN_CE_141.printed("(5.10)"), "P_cr_kN")
def euler_load(*, EI_kNm2: float, l_m: float) -> float:
    return np.pi**2 * EI_kNm2 / l_m**2


@formula(STN_CE_141.printed("(5.10)"), "n_y")
def stability_margin(*, P_cr_kN: float, N_kN: float) -> float:
    return P_cr_kN / N_kN


@formula(STN_CE_141.restored("(5.15)"), "sigma_MPa")
def porcelain_stress(*, M_kNm: float, N_kN: float, d_mm: float) -> float:
    return 32 * 10**6 * M_kNm / (np.pi * d_mm**3) + 4000 * N_kN / (np.pi * d_mm**2)


def porcelain_check(
    sheet: Sheet, *, M_kNm: float, N_kN: float, core_mm: float, strength_MPa: float
) -> tuple[float, float]:
    stress_MPa = sheet.run(porcelain_stress, M_kNm=abs(M_kNm), N_kN=abs(N_kN), d_mm=core_mm)
    return stress_MPa, resistance_MPa(sheet, Steel(strength_MPa, 0.0), "porcelain")


def eccentric_stress_MPa(
    sheet: Sheet, steel: Steel, *, lam: float, eta: float, N_kN: float, **section: float
) -> float:
    """N/(φ_e A) of a solid member, given `M_kNm`, `A_cm2` and `W_cm3`. Far outside the section
    the moment is left to the check of strength."""
    m_ef = sheet.run(effective_eccentricity, eta=eta, N_kN=N_kN, **section)
    if m_ef > GREATEST_ECCENTRICITY:
        phi = buckling_factor(sheet, lam, steel)
    else:
        phi = eccentric_factor(sheet, "structures.solid_factor", lam, m_ef, steel)
    return sheet.run(axial_member_stress, N_kN=N_kN, phi=phi, A_cm2=section["A_cm2"])


@dataclass(frozen=True, eq=False)
class Tube:
    role: str  # "strut", "tie" or "steady_arm"
    profile: Profile
    metal: Steel
    length_m: float
    names: Sequence[Message]
    N_kN: Array  # by case; compression is positive
    upright: Transverse
    sideways: Transverse = Transverse()  # noqa: RUF009
    aluminium: bool = False

    @property
    def EI_kNm2(self) -> float:
        return self.metal.E_MPa * KPA_PER_MPA * self.profile.least_m4

    def name(self, case: int) -> Message:
        return message(
            "bar.part", case=self.names[case], bar=message(f"bar.cantilever_{self.role}")
        )

    def bent_at(self, x_m: Array) -> tuple[Bent, Bent]:
        if self.N_kN.max() >= euler_load(EI_kNm2=self.EI_kNm2, l_m=self.length_m):
            raise OutOfScope("structure.bar_buckled", bar=self.name(int(self.N_kN.argmax())))
        bar = PinnedBar(self.length_m, self.EI_kNm2, self.N_kN)
        return bar.bent(self.upright, x_m), bar.bent(self.sideways, x_m)

    @cached_property
    def stations_m(self) -> Array:
        return PinnedBar(self.length_m, self.EI_kNm2, 0.0).stations_m(self.upright, self.sideways)

    @cached_property
    def bent(self) -> Bent:
        """The two planes as vectors, by case and station."""
        return Bent(*map(np.hypot, *self.bent_at(self.stations_m)))

    def slenderness(self, sheet: Sheet) -> float:
        return sheet.run(member_slenderness, l_ef_m=self.length_m, i_m=self.profile.gyration_m)

    def is_slender(self, sheet: Sheet) -> bool:
        row = "slender_aluminium" if self.aluminium else "slender_steel"
        return self.slenderness(sheet) > sheet.constant("structures.slenderness", row)

    def strength(self, sheet: Sheet) -> Estimate:
        """(5.11) with the moments of (5.13), in every case and at every station."""
        profile, M_kNm = self.profile, self.bent.M_kNm.max(axis=1)
        rows = ["steady_arm" if self.role == "steady_arm" else "other"]
        draft, slender = Draft(sheet.tables), self.is_slender(sheet)
        pulled_MPa = resistance_MPa(draft, self.metal, *rows)
        pushed_MPa = resistance_MPa(draft, self.metal, *rows, *["slender"] * slender)
        stresses = np.abs(self.N_kN) / profile.area_m2 + M_kNm / profile.modulus_m3[0]
        case = int((stresses / np.where(self.N_kN > 0, pushed_MPa, pulled_MPa)).argmax())
        N_kN, x_m = float(self.N_kN[case]), self.stations_m[self.bent.M_kNm[case].argmax()]
        given = {"l_m": self.length_m, "EI_kNm2": self.EI_kNm2, "N_kN": N_kN}
        given["M_0_kNm"] = self.bent.first_order_kNm[case].max()
        sheet.note(
            "step.bar_moment", STN_CE_141.printed("(5.13)"), given, x_m=x_m, M_kNm=M_kNm[case]
        )
        axial_MPa = sheet.run(
            axial_member_stress, N_kN=abs(N_kN), phi=1.0, A_cm2=profile.area_m2 * CM2
        )
        bending = {"M_kNm": float(M_kNm[case]), "W_cm3": profile.modulus_m3[0] * CM3}
        stress_MPa = sheet.run(bent_member_stress, sigma_N_MPa=axial_MPa, **bending)
        allowed_MPa = resistance_MPa(
            sheet, self.metal, *rows, *["slender"] * (slender and N_kN > 0)
        )
        return by_norm(stress_MPa, allowed_MPa, "MPa", self.name(case))

    def slenderness_limit(self, sheet: Sheet) -> Estimate:
        limit = sheet.constant("structures.slenderness", self.role)
        name = self.name(int(self.N_kN.argmax()))
        return Estimate("slenderness", self.slenderness(sheet), limit, "", name)

    def stability(self, sheet: Sheet) -> Estimate:
        """Of a bar that some case compresses: by (5.10) if it is slender, else by φ_e."""
        case = int(self.N_kN.argmax())
        P_cr_kN = sheet.run(euler_load, EI_kNm2=self.EI_kNm2, l_m=self.length_m)
        if self.is_slender(sheet) or self.N_kN[case] >= P_cr_kN:
            n_y = sheet.run(stability_margin, P_cr_kN=P_cr_kN, N_kN=float(self.N_kN[case]))
            least = sheet.constant("structures.stability_margin", self.role)
            name = (
                self.name(case)
                if n_y > 1
                else message("structure.bar_buckled", bar=self.name(case))
            )
            return Estimate("stability_margin", least, n_y, "", name)
        if self.aluminium:
            raise OutOfScope("structure.stocky_aluminium")
        draft, M_kNm = Draft(sheet.tables), self.bent.first_order_kNm.max(axis=1)
        outdone = ((self.N_kN[:, None] < self.N_kN) & (M_kNm[:, None] <= M_kNm)).any(axis=1)
        rivals = np.flatnonzero((self.N_kN > 0) & ~outdone).tolist()
        case = max(rivals, key=lambda case: self._eccentric(draft, case, float(M_kNm[case])))
        stress_MPa = self._eccentric(sheet, case, float(M_kNm[case]))
        row = "steady_arm" if self.role == "steady_arm" else "other"
        return by_norm(stress_MPa, resistance_MPa(sheet, self.metal, row), "MPa", self.name(case))

    def _eccentric(self, sheet: Sheet, case: int, M_kNm: float) -> float:
        profile, lam, N_kN = self.profile, self.slenderness(sheet), float(self.N_kN[case])
        section = {
            "M_kNm": M_kNm,
            "A_cm2": profile.area_m2 * CM2,
            "W_cm3": profile.modulus_m3[0] * CM3,
        }
        m = sheet.run(effective_eccentricity.named("m"), eta=1.0, N_kN=N_kN, **section)
        lam_bar = sheet.run(conditional_slenderness, lam=lam, **self.metal._asdict())
        eta = sheet.run(tube_shape_factor, m=m if lam_bar <= 5 else 5.0, lam_bar=lam_bar)
        return eccentric_stress_MPa(sheet, self.metal, lam=lam, eta=eta, N_kN=N_kN, **section)
