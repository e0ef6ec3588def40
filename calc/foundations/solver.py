"""The one mechanism behind formulas (7.20)-(7.32), (7.53), (7.130)-(7.133) and appendix 7.

A rigid body turns about the depth y0. The soil bears at its limit on the front face above that
depth and on the rear face below it. Any number of layers, widths and sleepers is the same sum.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from ..provenance import STN_CE_141
from ..working import Sheet, formula
from .ground import Stratum

_NARROW_M = 0.3
_HALVINGS = 36


class Action(NamedTuple):
    """A horizontal force and a moment at the design surface; their lever is M/F."""

    force_kN: float
    moment_kNm: float


class Sleeper(NamedTuple):
    depth_m: float  # of its mid-height
    length_m: float
    height_m: float


class Heave(NamedTuple):
    force_kN: float = 0.0  # along the load
    depth_m: float = 0.0


@dataclass(frozen=True)
class Face:
    """A buried body as one load sees it: each width across the load, after its bottom."""

    widths_m: tuple[tuple[float, float], ...]
    sleepers: tuple[Sleeper, ...] = ()
    taper: float = 0.0  # the slope of one side; negative if the body widens downwards

    @property
    def depth_m(self) -> float:
        return self.widths_m[-1][0]

    def width_m(self, depth_m: float) -> float:
        """Before the taper."""
        return next(width_m for bottom_m, width_m in self.widths_m if bottom_m >= depth_m)


class Band(NamedTuple):
    """The limit line load is (R - 2 c y) y. A sleeper's limit force acts at the bottom."""

    top_m: float
    bottom_m: float
    R_kPa: float
    c_kN_m3: float
    sleeper_kN: float

    def soil(self, to_m: float) -> Action:
        """The force from the band's top down to a depth, and its moment about the surface."""
        top_m, R, c = self.top_m, self.R_kPa, self.c_kN_m3
        squares, cubes = to_m**2 - top_m**2, to_m**3 - top_m**3
        return Action(
            R * squares / 2 - 2 * c * cubes / 3, R * cubes / 3 - c * (to_m**4 - top_m**4) / 2
        )


class Collapse(NamedTuple):
    """`factor` times the load overturns the body."""

    y_0_m: float
    factor: float
    slides: bool


@formula(STN_CE_141.printed("(7.18)"), "R_kPa")
def wide_face_resistance(*, k_g: float, R_u_kN_m3: float, b_m: float, C_f_m: float) -> float:
    return k_g * R_u_kN_m3 * (b_m + C_f_m)


@formula(STN_CE_141.printed("(7.19)"), "R_kPa")
def narrow_face_resistance(*, k_g: float, R_u_kN_m3: float, b_m: float, C_f_m: float) -> float:
    return k_g * R_u_kN_m3 * b_m * (1 + C_f_m / 0.3)


@formula(STN_CE_141.printed("(7.29), (7.30)"), "P_kN")
def sleeper_resistance(*, R_kPa: float, d_m: float, l_m: float, b_m: float) -> float:
    return R_kPa * d_m * (l_m - b_m)


def face_resistance(sheet: Sheet, stratum: Stratum, width_m: float) -> float:
    return sheet.run(
        wide_face_resistance if width_m >= _NARROW_M else narrow_face_resistance,
        k_g=sheet.constant("foundations.uniformity", "soil"),
        R_u_kN_m3=stratum.R_u_kN_m3,
        b_m=width_m,
        C_f_m=stratum.C_f_m,
    )


def bands_of(sheet: Sheet, face: Face, strata: Sequence[Stratum], cover_m: float) -> list[Band]:
    """Cut at every change of soil or width, and at every sleeper."""
    cuts_m = {0.0, *(bottom_m for bottom_m, _ in face.widths_m)}
    cuts_m |= {stratum.bottom_m for stratum in strata[:-1]} | {s.depth_m for s in face.sleepers}
    k_g, bands = sheet.constant("foundations.uniformity", "soil"), []
    for top_m, bottom_m in pairwise(sorted(cut for cut in cuts_m if 0 <= cut <= face.depth_m)):
        stratum = next((each for each in strata if each.bottom_m >= bottom_m), strata[-1])
        width_m = face.width_m(bottom_m)
        R_kPa = face_resistance(sheet, stratum, width_m)
        here_m = width_m - 2 * face.taper * bottom_m
        sleeper_kN = sum(
            sheet.run(
                sleeper_resistance,
                R_kPa=face_resistance(sheet, stratum, sleeper.height_m),
                d_m=sleeper.depth_m + cover_m,
                l_m=sleeper.length_m,
                b_m=here_m,
            )
            for sleeper in face.sleepers
            if sleeper.depth_m == bottom_m and sleeper.length_m > here_m
        )
        bands.append(Band(top_m, bottom_m, R_kPa, k_g * stratum.R_u_kN_m3 * face.taper, sleeper_kN))
    return bands


def collapse(
    sheet: Sheet,
    bands: Sequence[Band],
    load: Action,
    *,
    W_kNm: float = 0.0,
    heave: Heave = Heave(),  # noqa: B008
) -> Collapse:
    """The limit of a load whose force and moment act the same way. W resists the turning.

    Moments about the line of the load balance when the soil above y0 gives half of their total.
    """
    F_kN, M_kNm = load
    wholes = [band.soil(band.bottom_m) for band in bands]
    total_kN = sum(w.force_kN for w in wholes) + sum(band.sleeper_kN for band in bands)
    total_kNm = sum(w.moment_kNm for w in wholes) + sum(b.sleeper_kN * b.bottom_m for b in bands)
    half = M_kNm * (total_kN + heave.force_kN)
    half = (half + F_kN * (total_kNm + W_kNm + heave.force_kN * heave.depth_m)) / 2
    front_kN = front_kNm = 0.0
    for band, whole in zip(bands, wholes, strict=True):
        left = half - M_kNm * front_kN - F_kN * front_kNm
        y_0_m, part = band.bottom_m, whole
        if left < M_kNm * whole.force_kN + F_kN * whole.moment_kNm:
            y_0_m = _depth_giving(band, load, left)
            part = band.soil(y_0_m)
        front_kN += part.force_kN + band.sleeper_kN * (part is whole)
        front_kNm += part.moment_kNm + band.sleeper_kN * y_0_m * (part is whole)
        if part is not whole or M_kNm * front_kN + F_kN * front_kNm >= half:
            # Work about the axis, which also holds when it lies on a sleeper.
            work_kNm = W_kNm + total_kNm - 2 * front_kNm + y_0_m * (2 * front_kN - total_kN)
            work_kNm -= heave.force_kN * (y_0_m - heave.depth_m)
            found = Collapse(y_0_m, work_kNm / (M_kNm + F_kN * y_0_m), slides=False)
            break
    else:
        spare_kN = total_kN - heave.force_kN  # under a bare moment, only heave can slide it
        found = Collapse(bands[-1].bottom_m, spare_kN / F_kN if F_kN else 0.0, slides=True)
    _note(sheet, bands, load, W_kNm, heave, found)
    return found


def _depth_giving(band: Band, load: Action, wanted: float) -> float:
    """Where the band's soil, from its top, has this moment about the line of the load."""
    F_kN, M_kNm = load
    a, b = M_kNm * band.R_kPa / 2, (F_kN * band.R_kPa - 2 * M_kNm * band.c_kN_m3) / 3
    c = F_kN * band.c_kN_m3 / 2
    low_m, high_m = band.top_m, band.bottom_m
    wanted += low_m * low_m * (a + low_m * (b - c * low_m))
    for _ in range(_HALVINGS):
        y_m = (low_m + high_m) / 2
        if y_m * y_m * (a + y_m * (b - c * y_m)) < wanted:
            low_m = y_m
        else:
            high_m = y_m
    return (low_m + high_m) / 2


def _note(
    sheet: Sheet, bands: Sequence[Band], load: Action, W_kNm: float, heave: Heave, found: Collapse
) -> None:
    inputs: dict[str, object] = {"F_kN": load.force_kN, "M_kNm": load.moment_kNm, "W_kNm": W_kNm}
    inputs |= {"d_m": [band.bottom_m for band in bands], "R_kPa": [band.R_kPa for band in bands]}
    if any(band.c_kN_m3 for band in bands):
        inputs["c_kN_m3"] = [band.c_kN_m3 for band in bands]
    if any(band.sleeper_kN for band in bands):
        inputs["P_kN"] = [band.sleeper_kN for band in bands]
    if heave.force_kN:
        inputs |= {"F_s_kN": heave.force_kN, "y_s_m": heave.depth_m}
    sheet.note(
        "step.soil_sliding" if found.slides else "step.soil_limit",
        STN_CE_141.extension("7.28") if found.slides else STN_CE_141.restored("(7.20)-(7.32)"),
        inputs,
        y_0_m=found.y_0_m,
        F_0_kN=found.factor * load.force_kN,
        M_0_kNm=found.factor * load.moment_kNm,
    )
