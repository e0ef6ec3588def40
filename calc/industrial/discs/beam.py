"""Part 03: a grouted floor as a multi-chord beam on the supports of one direction."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ....common.types import Array, Point
from ...expression import larger, sqrt
from ...provenance import SERIES_1_020
from ...working import Sheet, formula
from ..frames.model import X, Y
from ..frames.shares import springs_of

_BESIDE_M = 1e-7
_STIFFER_SHARE = 0.5


@formula(SERIES_1_020.printed("2, part 03"), "r")
def disc_opening_ratio(*, A_o_m2: float, A_m2: float) -> float:
    return A_o_m2 / A_m2


@formula(SERIES_1_020.restored("5, part 03"), "w_kN_m")
def disc_wind(*, W_kN: float, L_m: float, K_eta: float) -> float:
    return K_eta * W_kN / L_m


@formula(SERIES_1_020.restored("5, part 03"), "z_m")
def disc_lever(*, Sigma_y2_m2: float, y_max_m: float) -> float:
    return Sigma_y2_m2 / y_max_m


@formula(SERIES_1_020.restored("5, part 03"), "M_u_kNm")
def disc_capacity(*, T_kN: float, z_m: float) -> float:
    return T_kN * z_m


@formula(SERIES_1_020.restored("5, part 03"), "N_kN")
def disc_chord_force(*, M_kNm: float, z_m: float) -> float:
    return M_kNm / z_m


@formula(SERIES_1_020.restored("5, part 03; 1, part 04"), "M_k_kNm")
def disc_overhang_moment(*, w_kN_m: float, l_k_m: float) -> float:
    return w_kN_m * l_k_m**2 / 2


@formula(SERIES_1_020.restored("5, part 03; 1, part 04"), "M_b_kNm")
def disc_span_moment(*, w_kN_m: float, l_b_m: float) -> float:
    return w_kN_m * l_b_m**2 / 8


@formula(SERIES_1_020.restored("5, part 03"), "V_kN")
def disc_simple_shear(*, w_kN_m: float, l_k_m: float, l_b_m: float) -> float:
    return w_kN_m * larger(l_k_m, l_b_m / 2)


@formula(SERIES_1_020.extension("table 1, part 03"), "l_k_max_m")
def computed_overhang_limit(*, M_u_kNm: float, w_kN_m: float) -> float:
    return sqrt(2 * M_u_kNm / w_kN_m)


@formula(SERIES_1_020.printed("3, part 03"), "l_b_max_m")
def disc_span_limit(*, l_k_max_m: float) -> float:
    return 2 * l_k_max_m


@dataclass(frozen=True)
class Prop:
    """A support of the floor, `at_m` along the beam."""

    at_m: float
    stiffness_kNm2: float
    across_m: float = 0.0  # matters for one that stands along the beam, and takes only twist


@dataclass(frozen=True, eq=False)
class Beam:
    """Under an even wind, with the reactions and couples of a rigid floor on springs."""

    ends_m: Point
    w_kN_m: float
    at_m: Array
    reactions_kN: Array
    couples_at_m: Array
    couples_kNm: Array

    def rigid(self, x_m: Array) -> tuple[Array, Array]:
        """Moments and shears."""
        past_m, loaded_m = x_m[:, None] - self.at_m, x_m - self.ends_m[0]
        moments_kNm = np.maximum(past_m, 0) @ self.reactions_kN - self.w_kN_m * loaded_m**2 / 2
        moments_kNm -= (x_m[:, None] > self.couples_at_m) @ self.couples_kNm
        return moments_kNm, (past_m > 0) @ self.reactions_kN - self.w_kN_m * loaded_m

    def simple(self, x_m: Array) -> tuple[Array, Array]:
        """The sizes of moment and shear with every span simple, and no relief from an overhang."""
        nodes_m = np.array([self.ends_m[0], *np.sort(self.at_m), self.ends_m[1]])
        part = np.clip(np.searchsorted(nodes_m, x_m), 1, len(nodes_m) - 1)
        before_m, after_m = x_m - nodes_m[part - 1], nodes_m[part] - x_m
        free_m = np.where(part == 1, before_m, after_m)
        overhang = (part == 1) | (part == len(nodes_m) - 1)
        return (
            self.w_kN_m * np.where(overhang, free_m**2, before_m * after_m) / 2,
            self.w_kN_m * np.abs(np.where(overhang, free_m, (after_m - before_m) / 2)),
        )

    def stations_m(self, from_m: float, to_m: float) -> Array:
        """Every place between two at which either diagram can peak."""
        inside = self._peaks_m[(self._peaks_m > from_m) & (self._peaks_m < to_m)]
        return np.array([from_m + _BESIDE_M, *inside, to_m - _BESIDE_M])

    @cached_property
    def _peaks_m(self) -> Array:
        order, breaks_m = np.argsort(self.at_m), np.append(self.at_m, self.couples_at_m)
        no_shear_m = self.ends_m[0] + np.cumsum(self.reactions_kN[order]) / self.w_kN_m
        middles_m = (self.at_m[order][1:] + self.at_m[order][:-1]) / 2
        beside_m = np.append(breaks_m - _BESIDE_M, breaks_m + _BESIDE_M)
        return np.sort(np.concatenate([beside_m, no_shear_m, middles_m]))


def beam_of(
    sheet: Sheet, ends_m: Point, props: Sequence[Prop], cross: Sequence[Prop], *, w_kN_m: float
) -> Beam:
    """The reactions by (4.1) of part 02; the supports across it close the moment diagram."""
    springs = springs_of(
        sheet,
        [Y] * len(props) + [X] * len(cross),
        [prop.at_m for prop in props] + [prop.across_m for prop in cross],
        [prop.stiffness_kNm2 for prop in (*props, *cross)],
    )
    load_kN, middle_m = w_kN_m * (ends_m[1] - ends_m[0]), sum(ends_m) / 2
    own, others = springs.ratios[: len(props)], springs.ratios[len(props) :]
    arms_m = springs.at_m - np.take(springs.centres_m, springs.directions)
    twist = load_kN * (middle_m - springs.centres_m[Y]) / max(springs.torsion_m2, _BESIDE_M)
    beam = Beam(
        ends_m,
        w_kN_m,
        springs.at_m[: len(props)],
        own * (load_kN / own.sum() + twist * arms_m[: len(props)]),
        np.array([prop.at_m for prop in cross]),
        twist * others * arms_m[len(props) :] ** 2,
    )
    sheet.note(
        "step.disc_reactions",
        SERIES_1_020.restored("5, part 03"),
        {"w_kN_m": w_kN_m, "x_ends_m": ends_m, "x_m": beam.at_m, "x_k_m": beam.couples_at_m},
        R_kN=beam.reactions_kN,
        C_k_kNm=beam.couples_kNm,
    )
    return beam


def lengths_m(ends_m: Point, at_m: Sequence[float] | Array) -> Point:
    """The longest overhang, and the longest span between supports."""
    ordered_m = np.sort(at_m)
    overhang_m = max(ordered_m[0] - ends_m[0], ends_m[1] - ordered_m[-1], 0.0)
    return float(overhang_m), float(np.diff(ordered_m).max(initial=0.0))


def screened_lengths_m(ends_m: Point, props: Sequence[Prop]) -> Point:
    """Clause 3 counts a support only if no other is more than twice as stiff."""
    least_kNm2 = _STIFFER_SHARE * max(prop.stiffness_kNm2 for prop in props)
    return lengths_m(ends_m, [prop.at_m for prop in props if prop.stiffness_kNm2 >= least_kNm2])


def simple_forces(sheet: Sheet, ends_m: Point, at_m: Array, *, w_kN_m: float) -> tuple[float, ...]:
    """The overhang's moment, the span's moment and the shear."""
    l_k_m, l_b_m = lengths_m(ends_m, at_m)
    return (
        sheet.run(disc_overhang_moment, w_kN_m=w_kN_m, l_k_m=l_k_m),
        sheet.run(disc_span_moment, w_kN_m=w_kN_m, l_b_m=l_b_m),
        sheet.run(disc_simple_shear, w_kN_m=w_kN_m, l_k_m=l_k_m, l_b_m=l_b_m),
    )


def lever_m(sheet: Sheet, chords_m: Sequence[float]) -> float:
    """Of equal chords in a plane section; one chord alone takes no moment."""
    if len(chords_m) < 2:
        return 0.0
    y_m = np.subtract(chords_m, np.mean(chords_m))
    return sheet.run(disc_lever, Sigma_y2_m2=float(y_m @ y_m), y_max_m=np.abs(y_m).max())


def length_limits_m(
    sheet: Sheet, *, M_u_kNm: float, w_kN_m: float, tabulated_m: float | None = None
) -> Point:
    """Of an overhang and of a span: from table 1 if its figure is known, or else from bending."""
    overhang_m = tabulated_m or sheet.run(computed_overhang_limit, M_u_kNm=M_u_kNm, w_kN_m=w_kN_m)
    return overhang_m, sheet.run(disc_span_limit, l_k_max_m=overhang_m)
