"""What sets a real foundation apart from the conventional one (7.15-7.20), and two planes."""

from typing import Literal, NamedTuple

from ..expression import sqrt
from ..provenance import STN_CE_141
from ..working import Sheet, formula
from .ground import Ground, Slope
from .solver import Action

Direction = Literal["to_track", "to_field", "along"]
NEGLIGIBLE = 1e-6
_LEAST_LEVER_M = 0.001  # so that a bare force still has a moment to compare
_CLOSE_M, _NEAR_M, _SHAKEN_M = 3.2, 4.0, 6.0


class PlaneLoad(NamedTuple):
    """In one vertical plane, at the design surface."""

    permanent: Action
    variable: Action

    @property
    def opposed(self) -> bool:
        return self.permanent.moment_kNm * self.variable.moment_kNm < -NEGLIGIBLE

    @property
    def counted(self) -> tuple[Action, ...]:
        """Opposed moments are not netted: the greater is taken alone (7.20 b)."""
        if not self.opposed:
            return self
        return (max(self, key=lambda part: abs(part.moment_kNm)),)

    @property
    def acting(self) -> Action:
        """In magnitudes. A force against the moment is taken with it, which is on the safe side."""
        force_kN = sum(abs(part.force_kN) for part in self.counted)
        moment_kNm = sum(abs(part.moment_kNm) for part in self.counted)
        return Action(force_kN, max(moment_kNm, force_kN * _LEAST_LEVER_M))

    @property
    def net(self) -> Action:
        """The magnitudes of the sums, for the forces in a shaft."""
        force_kN, moment_kNm = map(sum, zip(*self, strict=True))
        return Action(abs(force_kN), abs(moment_kNm))

    @property
    def forwards(self) -> bool:
        force_kN, moment_kNm = map(sum, zip(*self.counted, strict=True))
        return bool((moment_kNm or force_kN) > 0)


@formula(STN_CE_141.printed("(7.10)"), "gamma_cl")
def duration_factor(*, xi: float) -> float:
    return 1 / (0.5 + 1.43 * xi)


@formula(STN_CE_141.printed("(7.11)"), "xi")
def permanent_moment_share(*, M_c_kNm: float, M_t_kNm: float) -> float:
    return M_c_kNm / (M_c_kNm + M_t_kNm)


@formula(STN_CE_141.printed("(7.12)"), "xi")
def permanent_share_at_axis(
    *, M_c_kNm: float, F_c_kN: float, M_t_kNm: float, F_t_kN: float, y_0_m: float
) -> float:
    return (M_c_kNm + F_c_kN * y_0_m) / (M_c_kNm + M_t_kNm + (F_c_kN + F_t_kN) * y_0_m)


@formula(STN_CE_141.printed("(7.14)"), "gamma_cg")
def general_foundation_factor(
    *, gamma_cf: float, gamma_cv: float, gamma_cc: float, gamma_cr: float
) -> float:
    return gamma_cf * gamma_cv * gamma_cc * gamma_cr


@formula(STN_CE_141.unconfirmed("(7.36)"), "M_f_kNm")
def elliptic_capacity(*, M_f1_kNm: float, M_f2_kNm: float, M_1_kNm: float, M_2_kNm: float) -> float:
    return M_f1_kNm / sqrt(1 + (M_2_kNm * M_f1_kNm / (M_1_kNm * M_f2_kNm)) ** 2)


@formula(STN_CE_141.printed("(7.71), (7.113)"), "M_f_kNm")
def linear_capacity(*, M_f1_kNm: float, M_f2_kNm: float, M_1_kNm: float, M_2_kNm: float) -> float:
    return M_f1_kNm / (1 + M_2_kNm * M_f1_kNm / (M_1_kNm * M_f2_kNm))


def duration(sheet: Sheet, load: PlaneLoad, *, depth_m: float, y_0_m: float) -> float:
    """γ_cl."""
    if load.opposed:
        alone = "permanent" if load.counted[0] is load.permanent else "variable"
        return sheet.constant("foundations.opposed_duration", alone)
    (F_c_kN, M_c_kNm), (F_t_kN, M_t_kNm) = (map(abs, part) for part in load)
    if M_c_kNm >= F_c_kN * depth_m and M_t_kNm >= F_t_kN * depth_m:
        xi = sheet.run(permanent_moment_share, M_c_kNm=M_c_kNm, M_t_kNm=M_t_kNm)
    else:
        forces = {"F_c_kN": F_c_kN, "F_t_kN": F_t_kN, "y_0_m": y_0_m}
        xi = sheet.run(permanent_share_at_axis, M_c_kNm=M_c_kNm, M_t_kNm=M_t_kNm, **forces)
    return sheet.run(duration_factor, xi=xi)


def is_shaken(ground: Ground, across_m: float) -> bool:
    """Whether trains shake the soil round a foundation of this size (7.17)."""
    return ground.main_track and ground.track_m - across_m / 2 <= _SHAKEN_M


def vibration(sheet: Sheet, shaken: bool, kind: str = "prismatic") -> float:
    """γ_cv."""
    return sheet.constant("foundations.vibration_factor", kind if shaken else "none")


def track_position(direction: Direction, *, face_m: float, beyond_ditch: bool = False) -> str:
    """The row for γ_cr; `face_m` runs from the track's axis to the nearest face."""
    if beyond_ditch or direction == "along" or face_m > _NEAR_M:
        return "free"
    return "close" if direction == "to_track" and face_m < _CLOSE_M else "near"


def general(sheet: Sheet, *, shape: str, install: str, shaken: bool, position: str) -> float:
    """γ_cg, as the product that table 7.6 rounds."""
    return sheet.run(
        general_foundation_factor,
        gamma_cf=sheet.constant("foundations.shape_factor", shape),
        gamma_cv=vibration(sheet, shaken),
        gamma_cc=sheet.constant("foundations.installation_factor", install),
        gamma_cr=sheet.constant("foundations.track_factor", position),
    )


def profile(sheet: Sheet, slope: Slope | None, direction: Direction, depth_m: float) -> float:
    """γ_co."""
    if slope is None or direction == "along":
        return 1.0
    way = "downhill" if (direction == "to_track") == (slope.falls > 0) else "uphill"
    fall = slope.height_m / depth_m
    if slope.rise_m is None:
        return sheet.grid(f"foundations.berm_{way}", k_fall=fall, k_edge=slope.edge_m / depth_m)
    return sheet.grid(f"foundations.slope_{way}", k_fall=fall, k_rise=slope.rise_m / depth_m)


class Plane(NamedTuple):
    """A moment and the capacity for it alone."""

    moment_kNm: float
    capacity_kNm: float


def both_planes(sheet: Sheet, planes: list[Plane], *, linear: bool = False) -> Plane:
    """The moment that uses more of its capacity, and what the other one leaves of that."""
    loaded = [plane for plane in planes if plane.moment_kNm > NEGLIGIBLE] or planes[:1]
    for plane in loaded:
        if plane.capacity_kNm <= 0:
            return Plane(plane.moment_kNm, 0.0)
    if len(loaded) == 1:
        return loaded[0]
    second, first = sorted(loaded, key=lambda plane: plane.moment_kNm / plane.capacity_kNm)
    capacity_kNm = sheet.run(
        linear_capacity if linear else elliptic_capacity,
        M_f1_kNm=first.capacity_kNm,
        M_f2_kNm=second.capacity_kNm,
        M_1_kNm=first.moment_kNm,
        M_2_kNm=second.moment_kNm,
    )
    return Plane(first.moment_kNm, capacity_kNm)
