"""The checks of the floors as discs."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ....common.messages import Finding, Message, info, message
from ....common.types import Point
from ...diaphragms.analysis import SERIES
from ...provenance import SERIES_1_020
from ...results import Check, Estimate
from ...tables import Tables
from ...working import Sheet, Working
from .. import catalogue
from ..frames.layout_rules import along
from . import beam as beams
from .beam import Beam, Prop

SIMPLE, RIGID = "simple_disc", "rigid_disc"


@dataclass(frozen=True)
class Bay:
    """A stretch of the beam between two column lines."""

    from_m: float
    to_m: float
    chords_m: tuple[float, ...]  # that no opening cuts
    depth_m: float  # the least, net of openings


@dataclass(frozen=True, eq=False)
class Disc:
    """One floor under wind in one direction."""

    storey: str
    direction: int
    chord: str  # "tie_slab" or "girder"
    bays: Sequence[Bay]
    props: Sequence[Prop]
    cross: Sequence[Prop]
    wind_kN: float
    K_eta: float

    @property
    def ends_m(self) -> Point:
        return self.bays[0].from_m, self.bays[-1].to_m


@dataclass(frozen=True, eq=False)
class Bent:
    disc: Disc
    beam: Beam
    chords: tuple[Estimate, ...]  # by method
    capacities_kNm: tuple[float, ...]  # by bay
    shear_kN: float
    shear_kN_m: float  # per metre of depth
    lengths_m: Point  # of overhang and span, as clause 3 measures them
    limits_m: Point
    working: Working

    @property
    def screened(self) -> bool:
        return all(a <= b + 1e-9 for a, b in zip(self.lengths_m, self.limits_m, strict=True))

    @property
    def where(self) -> Message:
        return message("case.disc", storey=self.disc.storey, direction=along(self.disc.direction))


def bend(tables: Tables, element: str, disc: Disc, *, table_1_m: float | None = None) -> Bent:
    """Each bay's moments against its own chords; the worse of the two schemes governs."""
    sheet, (start_m, end_m) = Sheet(tables), disc.ends_m
    w_kN_m = sheet.run(beams.disc_wind, W_kN=disc.wind_kN, L_m=end_m - start_m, K_eta=disc.K_eta)
    beam = beams.beam_of(sheet, disc.ends_m, disc.props, disc.cross, w_kN_m=w_kN_m)
    beams.simple_forces(sheet, disc.ends_m, beam.at_m, w_kN_m=w_kN_m)
    T_kN = sheet.constant("industrial.chord_tension", disc.chord)
    levers_m = [beams.lever_m(sheet, bay.chords_m) for bay in disc.bays]
    capacities_kNm = [sheet.run(beams.disc_capacity, T_kN=T_kN, z_m=z_m) for z_m in levers_m]
    chords, shears_kN = [], np.zeros(len(disc.bays))
    for method, diagram in ((SIMPLE, beam.simple), (RIGID, beam.rigid)):
        peaks = [np.abs(diagram(beam.stations_m(b.from_m, b.to_m))).max(axis=1) for b in disc.bays]
        moments_kNm, own_kN = np.transpose(peaks)
        shears_kN = np.maximum(shears_kN, own_kN)
        sheet.note(
            f"step.{method}_diagram",
            SERIES_1_020.restored("5, part 03"),
            {"x_m": [start_m, *(bay.to_m for bay in disc.bays)], "z_m": levers_m},
            M_kNm=moments_kNm,
            V_kN=own_kN,
        )
        n = int(np.argmax(np.round(moments_kNm / np.maximum(levers_m, 1e-9), 6)))
        if levers_m[n]:
            sheet.run(beams.disc_chord_force, M_kNm=moments_kNm[n], z_m=levers_m[n])
        bay = disc.bays[n]
        case = message(
            "case.disc_bay",
            storey=disc.storey,
            direction=along(disc.direction),
            start=round(bay.from_m, 2) + 0.0,
            end=round(bay.to_m, 2) + 0.0,
            count=len(bay.chords_m),
        )
        chords.append(Estimate(method, float(moments_kNm[n]), capacities_kNm[n], "kN·m", case))
    depths_m = np.maximum([bay.depth_m for bay in disc.bays], 1e-3)
    limits_m = beams.length_limits_m(
        sheet, M_u_kNm=min(capacities_kNm), w_kN_m=w_kN_m, tabulated_m=table_1_m
    )
    name = "xy"[disc.direction]
    return Bent(
        disc,
        beam,
        tuple(chords),
        tuple(capacities_kNm),
        float(shears_kN.max()),
        float((shears_kN / depths_m).max()),
        beams.screened_lengths_m(disc.ends_m, disc.props),
        limits_m,
        Working(f"disc.{disc.storey}.{name}", f"working.disc_{name}", element, sheet.steps),
    )


def openings_check(sheet: Sheet, element: str, floors: Sequence[tuple[str, float, float]]) -> Check:
    """Each floor is its storey's name, the area of its openings, and its area with them."""
    storey, openings_m2, area_m2 = max(floors, key=lambda floor: round(floor[1] / floor[2], 9))
    ratio = round(sheet.run(beams.disc_opening_ratio, A_o_m2=openings_m2, A_m2=area_m2), 9)
    most = sheet.constant("industrial.openings_ratio")
    estimate = Estimate(SERIES, ratio, most, "", message("case.floor", storey=storey))
    check = catalogue.blank(catalogue.OPENINGS, element)
    return replace(check, estimates=(estimate,), steps=sheet.steps)


def chords_check(element: str, bent: Sequence[Bent]) -> Check:
    """With the worst floor in each direction."""
    worst = [
        max(own, key=lambda b: round(max(e.utilisation for e in b.chords), 9))
        for direction in range(2)
        if (own := [b for b in bent if b.disc.direction == direction])
    ]
    return replace(
        catalogue.blank(catalogue.CHORDS, element),
        estimates=tuple(estimate for b in worst for estimate in b.chords),
        basis=tuple(b.working for b in worst),
    )


def shear_check(element: str, bent: Sequence[Bent], capacity_kN_m: float | None) -> Check:
    worst = max(bent, key=lambda b: round(b.shear_kN_m, 9))
    check = replace(catalogue.blank(catalogue.JOINT_SHEAR, element), basis=(worst.working,))
    if capacity_kN_m is None:
        return replace(check, missing=("discs.joint_shear_kN_m",))
    estimate = Estimate(SERIES, worst.shear_kN_m, capacity_kN_m, "kN/m", worst.where)
    return replace(check, estimates=(estimate,))


def screening(bent: Sequence[Bent], *, tabulated: bool) -> list[Finding]:
    """Beyond the lengths of clause 3 a disc has to be calculated, and here it always is."""
    beyond = {b.disc.direction: b for b in bent if not b.screened}
    return [
        info(
            "industrial.disc_screened",
            direction=along(direction),
            overhang=b.lengths_m[0],
            span=b.lengths_m[1],
            overhang_limit=b.limits_m[0],
            span_limit=b.limits_m[1],
            source=message("industrial.tabulated" if tabulated else "industrial.computed"),
        )
        for direction, b in sorted(beyond.items())
    ]


def storeys_check(sheet: Sheet, element: str, count: int) -> Check:
    estimate = Estimate(SERIES, count, sheet.constant("industrial.erection_storeys"), "")
    check = catalogue.blank(catalogue.ERECTION_STOREYS, element)
    return replace(check, estimates=(estimate,), steps=sheet.steps)
