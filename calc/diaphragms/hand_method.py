"""The series' own method (sections 6 and 7), and its matrix form with sway and twist coupled.

Both take the diaphragms as constant and the weight as spread evenly over the height. Both
overstate the critical weight, so neither decides a check alone.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...common.types import Array
from ..plane import carry_to
from ..provenance import SERIES_1_034
from ..working import Sheet, formula
from .block import Block, base_flexibility
from .frame import VERTICAL, WIND_X, WIND_Y, Forces, Frame, Loading

_AXES = "yxw"  # the series' index of each of (My, Mx, Mw)
_RIGID_BASE_V_CR = 7.84  # Greenhill: a cantilever under its own weight


@formula(SERIES_1_034.printed("(6.10)"), "phi_mean")
def mean_creep(*, N_short_kN: float, N_long_kN: float, phi_b2: float) -> float:
    return (N_short_kN + phi_b2 * N_long_kN) / (N_short_kN + N_long_kN)


@formula(SERIES_1_034.restored("(6.7)-(6.9)"), "N_long_kN")
def long_term_weight(*, phi_mean: float, N_kN: float) -> float:
    """What the critical weight must exceed for the long-term amplifiers to exist."""
    return phi_mean * N_kN


@formula(SERIES_1_034.restored("(6.11), (6.12)"), "N_cr_kN")
def critical_sway(*, v_cr: float, D_kNm2: float, H_m: float) -> float:
    return v_cr * D_kNm2 / H_m**2


@formula(SERIES_1_034.restored("(6.13)"), "N_cr_kN")
def critical_twist(*, v_cr: float, D_w_kNm4: float, gamma_plan_m2: float, H_m: float) -> float:
    return v_cr * D_w_kNm4 / (gamma_plan_m2 * H_m**2)


@formula(SERIES_1_034.restored("(6.31), (6.32)"), "psi")
def sway_compliance(*, D_kNm2: float, R_kNm: float, H_m: float) -> float:
    return D_kNm2 / (R_kNm * H_m)


@formula(SERIES_1_034.restored("(6.33)"), "psi_w")
def twist_compliance(*, D_w_kNm4: float, R_w_kNm3: float, H_m: float) -> float:
    return D_w_kNm4 / (R_w_kNm3 * H_m)


@formula(SERIES_1_034.printed("(6.28)-(6.30)"), "v_cr")
def critical_parameter(*, psi: float) -> float:
    return 2.08 / (0.266 + psi)


@formula(SERIES_1_034.extension("6.5"), "N_cr_kN")
def critical_under_creep(*, N_cr0_kN: float, phi_mean: float) -> float:
    return N_cr0_kN / phi_mean


@formula(SERIES_1_034.printed("(6.4)-(6.6), (6.16)-(6.18)"), "eta")
def short_amplifier(*, N_kN: float, N_cr_kN: float) -> float:
    return 1 / (1 - N_kN / N_cr_kN)


@formula(SERIES_1_034.printed("(6.7)-(6.9), (6.19)-(6.21)"), "eta")
def long_amplifier(*, N_kN: float, phi_mean: float, N_cr_kN: float) -> float:
    return 1 / (1 - phi_mean * N_kN / N_cr_kN)


@dataclass(frozen=True, eq=False)
class HandMethod:
    """Vectors and matrices are about the bending centre, in the order (y, x, w)."""

    frame: Frame
    block: Block
    critical_kN: Array  # the series' three critical weights
    base_flexibility: Array
    spread: Array

    @property
    def series_critical_weight_kN(self) -> float:
        return float(self.critical_kN.min())

    @property
    def matrix_critical_weight_kN(self) -> float:
        return float(1 / np.linalg.eigvals(self._flexibility @ self.spread).real.max())

    def series_forces(self, sheet: Sheet, loading: Loading) -> Forces:
        """(6.1)-(6.3) and (7.9)-(7.27): three separate amplifiers."""
        short, long = [], []
        for axis, N_cr_kN in zip(_AXES, self.critical_kN, strict=True):
            weights = {"N_kN": loading.weight_kN, "N_cr_kN": N_cr_kN}
            short.append(sheet.run(short_amplifier.named(f"eta_{axis}"), **weights))
            amplifier = long_amplifier.named(f"eta_{axis}_long")
            long.append(sheet.run(amplifier, phi_mean=loading.creep, **weights))
        first_order = self._first_order(loading)[:, 0]
        sheet.note(
            "step.block_moments",
            SERIES_1_034.restored("(6.1)-(6.3), (7.23)-(7.25)"),
            {},
            M_0_X_kNm=first_order[WIND_X, :2],
            M_0_Y_kNm=first_order[WIND_Y, :2],
            M_0_N_kNm=first_order[VERTICAL, :2],
            M_w0_kNm2=first_order[:, 2],
        )
        return self._shared(loading, [np.diag(short), np.diag(short), np.diag(long)])

    def matrix_forces(self, loading: Loading) -> Forces:
        return self._shared(loading, self._amplifiers(loading, self.spread @ self._flexibility))

    def displacements(self, loading: Loading) -> Array:
        """Bending, twist and foundation tilt with the second order, by load case and floor."""
        z_m = self.frame.levels_m[1:, None]
        base = self._first_order(loading)[:, 0]
        integrals = []
        for heights_m, forces in zip(loading.wind_heights_m, loading.wind_forces, strict=True):
            low, high = np.minimum(z_m, heights_m), np.maximum(z_m, heights_m)
            integrals.append(low**2 * (3 * high - low) / 6 @ forces @ self._to_origin)
        integrals.append((z_m**2 / 2 - z_m**3 / (6 * self.frame.height_m)) * base[VERTICAL])
        first_order = np.array(integrals) @ np.linalg.inv(self.block.stiffness)
        first_order += z_m * (base @ self.base_flexibility)[:, None]
        amplifiers = self._amplifiers(loading, self._flexibility @ self.spread)
        return np.asarray(np.einsum("cij,cfj->cfi", amplifiers, first_order) @ self._to_origin.T)

    @property
    def _to_origin(self) -> Array:
        return carry_to(-self.block.centre_m)

    @property
    def _flexibility(self) -> Array:
        """1/N_cr of (6.28)-(6.33) as a matrix."""
        height_m = self.frame.height_m
        bending = 0.266 * height_m**2 * np.linalg.inv(self.block.stiffness)
        return np.asarray((bending + height_m * self.base_flexibility) / 2.08)

    @staticmethod
    def _amplifiers(loading: Loading, per_kN: Array) -> list[Array]:
        weights_kN = (loading.case_weight_kN(case) for case in (WIND_X, WIND_Y, VERTICAL))
        return [np.asarray(np.linalg.inv(np.eye(3) - w * per_kN)) for w in weights_kN]

    def _first_order(self, loading: Loading) -> Array:
        """(My, Mx, Mw) by load case, at the bottom of each storey and at the top of the block."""
        levels_m = self.frame.levels_m
        moments = np.zeros((3, len(levels_m), 3))
        for case in (WIND_X, WIND_Y):
            arms_m = np.maximum(loading.wind_heights_m[case] - levels_m[:, None], 0)
            moments[case] = arms_m @ loading.wind_forces[case] @ self._to_origin
        for part, applied in zip(self.frame.parts, loading.eccentric_kNm, strict=True):
            carry = carry_to(part.stiffness.shear_centre_m - self.block.centre_m)
            moments[VERTICAL, : part.storey + 1] += applied @ carry[:2]
        return moments

    def _shared(self, loading: Loading, amplifiers: Sequence[Array]) -> Forces:
        moments = np.einsum("cij,clj->cli", np.array(amplifiers), self._first_order(loading))
        bottom, top = np.zeros((2, 3, len(self.frame.parts), 3))
        for parts in self.frame.diaphragms.values():
            shared = moments @ self.block.share(self.frame.parts[parts[0]].stiffness).T
            bottom[:, parts], top[:, parts] = shared[:, :-1], shared[:, 1:]
        top[VERTICAL, :, :2] += loading.eccentric_kNm
        return Forces(bottom, top, np.zeros(bottom.shape[:2]))


def hand_method(
    sheet: Sheet, frame: Frame, block: Block, weights_kN: Array, *, creep: float | None = None
) -> HandMethod:
    """Clauses 6.3-6.6.

    The legend of (6.11)-(6.13) lists phi_m, but its place is lost. B already holds creep and
    (6.7)-(6.9) apply it again, so it is left out unless `creep` asks for the strictest reading.
    """
    to_origin = carry_to(-block.centre_m)
    spread = to_origin.T @ frame.spread(weights_kN) @ to_origin
    gamma_plan_m2, H_m = float(spread[2, 2]), frame.height_m
    sheet.note(
        "step.plan_radius",
        SERIES_1_034.printed("(6.14), (6.15)"),
        {"F_m2": frame.floors[0].plan.area_m2, "xy_c_m": block.centre_m},
        gamma_plan_m2=gamma_plan_m2,
    )
    coupled, uncoupled = base_flexibility(sheet, frame, block)

    def critical_kN(name: str, axis: str, *, D: float, v_cr: float) -> float:
        if axis == "w":
            twist = critical_twist.named(name)
            return sheet.run(twist, v_cr=v_cr, D_w_kNm4=D, gamma_plan_m2=gamma_plan_m2, H_m=H_m)
        return sheet.run(critical_sway.named(name), v_cr=v_cr, D_kNm2=D, H_m=H_m)

    critical = []
    for axis, D, softness in zip(_AXES, np.diag(block.stiffness), uncoupled, strict=True):
        found = [critical_kN(f"N_cr_{axis}_kN", axis, D=D, v_cr=_RIGID_BASE_V_CR)]
        if creep is not None:
            strict = critical_under_creep.named(f"N_cr_{axis}_long_kN")
            found.append(sheet.run(strict, N_cr0_kN=found[0], phi_mean=creep))
        if softness > 0:
            v_cr = _soil_parameter(sheet, axis, D=D, R=1 / softness, H_m=H_m)
            found.append(critical_kN(f"N_cr_{axis}_soil_kN", axis, D=D, v_cr=v_cr))
        critical.append(min(found))  # 6.3: the larger amplifier counts
    return HandMethod(frame, block, np.array(critical), coupled, spread)


def _soil_parameter(sheet: Sheet, axis: str, *, D: float, R: float, H_m: float) -> float:
    if axis == "w":
        psi = sheet.run(twist_compliance, D_w_kNm4=D, R_w_kNm3=R, H_m=H_m)
    else:
        psi = sheet.run(sway_compliance.named(f"psi_{axis}"), D_kNm2=D, R_kNm=R, H_m=H_m)
    return sheet.run(critical_parameter.named(f"v_cr_{axis}"), psi=psi)
