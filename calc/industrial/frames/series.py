"""One support by sections 3 and 4: its share of the loads, its forces and its drift."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from ....common.types import Array, Point
from ...provenance import SERIES_1_020
from ...working import Sheet, formula
from .model import SENSES, BracedFrame, LoadCase, Support, VerticalLoads, Wind
from .shares import Sharing, equal_share


@formula(SERIES_1_020.restored("(3.1), 4.1.2, part 02"), "L_i_m")
def panel_front(*, L_m: float, K_w: float) -> float:
    return L_m * abs(K_w)


@formula(SERIES_1_020.restored("(3.6), (4.6), part 02"), "L_c_m")
def conditional_front(*, L_i_m: float, K_eta: float) -> float:
    return L_i_m * K_eta


@formula(SERIES_1_020.restored("3.1.8, part 02"), "f")
def front_factor(*, c_w: float, L_c_m: float, L_0_m: float) -> float:
    return c_w * L_c_m / L_0_m


@formula(SERIES_1_020.restored("3.1.8, part 02"), "Q_kN")
def panel_wind_shear(*, f: float, Q_0_kN: float) -> float:
    return f * Q_0_kN


@formula(SERIES_1_020.restored("3.1.8, part 02"), "M_w_kNm")
def panel_wind_moment(*, f: float, M_0_kNm: float) -> float:
    return f * M_0_kNm


@formula(SERIES_1_020.restored("(3.11), part 02"), "delta_w_mm")
def panel_wind_drift(*, f: float, S_w_kNm3: float, B_w_kNm2: float) -> float:
    return 1000 * f * S_w_kNm3 / B_w_kNm2


@formula(SERIES_1_020.restored("(3.12), part 02"), "delta_v_mm")
def panel_vertical_drift(*, S_v_kNm3: float, B_v_kNm2: float) -> float:
    return 1000 * S_v_kNm3 / B_v_kNm2


@formula(SERIES_1_020.restored("3.2.4, part 02"), "i_rad")
def panel_base_tilt(*, M_kNm: float, M_wall_kNm: float, C_phi_kNm: float) -> float:
    return (M_kNm + M_wall_kNm) / C_phi_kNm


@formula(SERIES_1_020.restored("3.2.4, part 02"), "delta_mm")
def panel_drift(*, delta_w_mm: float, delta_v_mm: float, H_m: float, i_rad: float) -> float:
    return delta_w_mm + delta_v_mm + 1000 * H_m * i_rad


@formula(SERIES_1_020.printed("3.2.4, part 02"), "delta_u_mm")
def frame_drift_limit(*, H_m: float, n: float) -> float:
    return 1000 * H_m / n


@formula(SERIES_1_020.restored("4.2.3, part 02"), "delta_mm")
def extrapolated_drift(
    *, delta_1_mm: float, delta_2_mm: float, x_m: float, x_1_m: float, x_2_m: float
) -> float:
    return delta_1_mm + (delta_2_mm - delta_1_mm) * (x_m - x_1_m) / (x_2_m - x_1_m)


@dataclass(frozen=True)
class Sway:
    """With the wind and the uneven load acting in one sense; positive figures go that way."""

    sense: int
    vertical_kNm: float
    wind_mm: float
    vertical_mm: float
    tilt_rad: float
    drift_mm: float
    full_mm: float  # with the roof's moment, the shared moments and the tilt from the wind

    @property
    def tilt_mm(self) -> float:
        return self.drift_mm - self.wind_mm - self.vertical_mm


@dataclass(frozen=True, eq=False)
class Response:
    K_wind: float
    K_vertical: tuple[float, ...]  # of each support's moment
    front_m: float
    conditional_front_m: float
    shear_kN: float
    moment_kNm: float
    sways: tuple[Sway, ...]  # by SENSES
    full_kNm: float  # from the full vertical load on every floor
    least_kNm: float

    @property
    def worse(self) -> Sway:
        return max(self.sways, key=lambda sway: round(sway.drift_mm, 9))


def respond(
    sheet: Sheet, frame: BracedFrame, number: int, wind: Wind, sharing: Sharing | None, K_eta: float
) -> Response:
    """Without `sharing` by section 3, where each panel keeps its own vertical moment."""
    support, supports = frame.supports[number], frame.supports
    if sharing is None:
        K_w = sheet.run(equal_share, p=len(frame.resisting(support.direction)))
        shares = [float(other is support) for other in supports]
    else:
        K_w = sharing.wind.of_force(sheet, number, wind.middle_m)
        shares = [
            sharing.vertical.of_moment(sheet, number, n, f"K_{other.id}")
            for n, other in enumerate(supports)
        ]
    front_m = sheet.run(panel_front, L_m=wind.front_m, K_w=K_w)
    conditional_m = sheet.run(conditional_front, L_i_m=front_m, K_eta=K_eta)
    f = sheet.run(front_factor, c_w=wind.factor, L_c_m=conditional_m, L_0_m=wind.reference_m)
    shear_kN = sheet.run(panel_wind_shear, f=f, Q_0_kN=wind.forces_kN.sum())
    moment_kNm = sheet.run(panel_wind_moment, f=f, M_0_kNm=wind.moment_kNm)
    wind_mm = sheet.run(
        panel_wind_drift,
        f=f,
        S_w_kNm3=force_sum_kNm3(sheet, wind.forces_kN, frame.levels_m),
        B_w_kNm2=support.type.wind_stiffness_kNm2,
    )
    gain = K_eta if frame.amplify_vertical else 1.0

    def shared(case: Callable[[VerticalLoads], LoadCase]) -> float:
        return gain * float(np.dot(shares, [case(other.loads).moment_kNm for other in supports]))

    sways = (_sway(sheet, frame, support, shares, s, gain, wind_mm, moment_kNm) for s in SENSES)
    return Response(
        K_w,
        tuple(shares),
        front_m,
        conditional_m,
        shear_kN,
        moment_kNm,
        tuple(sways),
        shared(lambda loads: loads.full),
        shared(lambda loads: loads.least),
    )


def force_sum_kNm3(sheet: Sheet, forces_kN: Array, levels_m: Array) -> float:
    """The sum in (3.11)."""
    total = float(forces_kN @ (levels_m**2 * (3 * levels_m[-1] - levels_m) / 6))
    given = {"W_j_kN": forces_kN, "H_j_m": levels_m}
    sheet.note("step.force_sum", SERIES_1_020.restored("(3.11), part 02"), given, S_w_kNm3=total)
    return total


def moment_sum_kNm3(sheet: Sheet, moments_kNm: Array, levels_m: Array) -> float:
    """The sum in (3.12), over as many levels as have a moment."""
    loaded_m = levels_m[: len(moments_kNm)]
    total = float(moments_kNm @ (loaded_m * (levels_m[-1] - loaded_m / 2)))
    given = {"M_j_kNm": moments_kNm, "H_j_m": loaded_m, "H_m": levels_m[-1]}
    sheet.note("step.moment_sum", SERIES_1_020.restored("(3.12), part 02"), given, S_v_kNm3=total)
    return total


def drift_limit_mm(sheet: Sheet, height_m: float) -> float:
    return sheet.run(frame_drift_limit, H_m=height_m, n=sheet.constant("industrial.drift_ratio"))


def at_edges_mm(sheet: Sheet, drifts: Sequence[Point], edges_m: Point) -> list[float]:
    """4.2.3: on the line through the outermost of the supports' (place, drift in mm)."""
    x_1_m, delta_1_mm = min(drifts, key=lambda drift: (round(drift[0], 1), -drift[1]))
    x_2_m, delta_2_mm = max(drifts, key=lambda drift: (round(drift[0], 1), drift[1]))
    if round(x_1_m, 1) == round(x_2_m, 1):
        return [delta_1_mm] * 2
    line = {"delta_1_mm": delta_1_mm, "delta_2_mm": delta_2_mm, "x_1_m": x_1_m, "x_2_m": x_2_m}
    return [sheet.run(extrapolated_drift, x_m=x_m, **line) for x_m in edges_m]


def _sway(
    sheet: Sheet,
    frame: BracedFrame,
    support: Support,
    shares: Sequence[float],
    sense: int,
    gain: float,
    wind_mm: float,
    wind_kNm: float,
) -> Sway:
    def worse(other: Support, share: float) -> Array:
        """Its moments by level, loaded so as to push this support the most."""
        pushes = (sense * share * gain * case.moments_kNm for case in other.loads.uneven)
        return max(pushes, key=lambda moments_kNm: float(moments_kNm.sum()))

    received_kNm = np.array([worse(*pair) for pair in zip(frame.supports, shares, strict=True)])
    vertical_kNm = float(received_kNm.sum())
    sheet.note(
        "step.shared_moments" if sense > 0 else "step.shared_moments_reversed",
        SERIES_1_020.printed("(3.7), (4.7), part 02"),
        {"KM_kNm": received_kNm.sum(axis=1)[np.flatnonzero(shares)]},
        M_v_kNm=vertical_kNm,
    )

    def top_mm(suffix: str, moments_kNm: Array, base_kNm: float) -> tuple[float, float, float]:
        vertical_mm = sheet.run(
            panel_vertical_drift.named(f"delta_v{suffix}_mm"),
            S_v_kNm3=moment_sum_kNm3(sheet, moments_kNm, frame.levels_m),
            B_v_kNm2=support.type.vertical_stiffness_kNm2,
        )
        tilt_rad = 0.0
        if support.base.rocking_kNm is not None:
            tilt_rad = sheet.run(
                panel_base_tilt.named(f"i{suffix}_rad"),
                M_kNm=base_kNm,
                M_wall_kNm=sense * support.base.wall_moment_kNm,
                C_phi_kNm=support.base.rocking_kNm,
            )
        parts = {"delta_w_mm": wind_mm, "delta_v_mm": vertical_mm, "i_rad": tilt_rad}
        total = panel_drift.named(f"delta{suffix}_mm")
        return vertical_mm, tilt_rad, sheet.run(total, H_m=frame.height_m, **parts)

    printed = top_mm("", worse(support, 1.0)[:-1], vertical_kNm)
    *_, full_mm = top_mm("_full", received_kNm.sum(axis=0), vertical_kNm + wind_kNm)
    return Sway(sense, vertical_kNm, wind_mm, *printed, full_mm)
