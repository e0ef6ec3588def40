"""The requirements on a mast or a guy that is fixed in rock."""

import math
from collections.abc import Callable, Sequence
from functools import partial

from ...common.messages import Message, message
from ..results import Estimate
from ..structures.requirements import Requirement, Trial, by_norm, need, rule
from ..units import MM_PER_M
from ..working import Sheet
from .designs import BaseCase, Pull, RockBolts, RockSocket, Seat
from .ground import KEY, Ground
from .rock import (
    jointing_factor,
    rock_bolt_area,
    rock_bolt_force,
    rock_bolt_length,
    socket_tangent,
    takes_bolts,
    tilt_limit,
)


def socket(design: RockSocket, depth_m: float, ground: Ground, seat: Seat) -> list[Requirement]:
    def trial(case: BaseCase, sheet: Sheet) -> Estimate:
        rock = need(ground.rock, f"{KEY}.rock")
        tangent = socket_tangent(
            sheet,
            M_kNm=math.hypot(*(load.net.moment_kNm for _, load in case.planes(ground.datum_m))),
            d_m=depth_m,
            backfill_cm=design.backfill_cm,
            shape=design.shape,
            delta=need(rock.chart_delta, f"{KEY}.rock.chart_delta"),
        )
        shift_mm, H_c_m = sheet.constant("foundations.wire_shift"), seat.contact_m + ground.datum_m
        return by_norm(
            tangent, sheet.run(tilt_limit, delta_u_mm=shift_mm, H_c_m=H_c_m), "", case.name
        )

    return [Requirement("tilt", [partial(trial, case) for case in seat.normative])]


def bolted_mast(
    design: RockBolts, length_m: float, ground: Ground, seat: Seat
) -> list[Requirement]:
    def force_kN(case: BaseCase, sheet: Sheet) -> float:
        """In the corner bolt. The mast's weight is not counted on."""
        return sum(
            sheet.run(
                rock_bolt_force,
                M_kNm=load.net.moment_kNm,
                n_a=design.per_side,
                a_m=design.along_m if way == "along" else design.across_m,
            )
            for way, load in case.planes(ground.datum_m)
        )

    forces = [(case.name, partial(force_kN, case)) for case in seat.design]
    row = "pole" if seat.mast == "pole" else "steel"
    return [Requirement("rock_bolts", _bolt_trials(design, length_m, ground, row, forces))]


def bolted_guy(design: RockBolts, length_m: float, ground: Ground, pull: Pull) -> list[Requirement]:
    """The bolts share the guy's whole force, and the moment of its eye about the rock."""
    name, permanent_kN, variable_kN = max(pull.design, key=lambda case: case[1] + case[2])
    guy_kN, count = permanent_kN + variable_kN, 4 * (design.per_side - 1)

    def force_kN(sheet: Sheet) -> float:
        M_kNm = guy_kN * math.cos(math.radians(pull.angle_deg)) * pull.eye_m
        lever = {"n_a": design.per_side, "a_m": design.along_m}
        return guy_kN / count + sheet.run(rock_bolt_force, M_kNm=M_kNm, **lever)

    return [
        Requirement("anchor", _bolt_trials(design, length_m, ground, "steel", [(name, force_kN)]))
    ]


def _bolt_trials(
    design: RockBolts,
    length_m: float,
    ground: Ground,
    row: str,
    forces: Sequence[tuple[Message, Callable[[Sheet], float]]],
) -> list[Trial]:
    def area(name: Message, force_kN: Callable[[Sheet], float], sheet: Sheet) -> Estimate:
        steel = {"gamma_ca": sheet.constant("foundations.bolt_factor", row)}
        A_cm2 = sheet.run(
            rock_bolt_area, N_a_kN=force_kN(sheet), R_a_MPa=design.strength_MPa, **steel
        )
        return Estimate("bolt_section", A_cm2, design.net_area_cm2, "cm²", name)

    def bond(sheet: Sheet) -> Estimate:
        rock = need(ground.rock, f"{KEY}.rock")
        if not takes_bolts(sheet, rock):
            return rule(False, message("foundation.rock_needs_pit"))
        l_a_m = sheet.run(
            rock_bolt_length,
            R_a_MPa=design.strength_MPa,
            A_cm2=design.net_area_cm2,
            gamma_ca=sheet.constant("foundations.bolt_factor", row),
            tau_kPa=sheet.constant("foundations.bolt_bond"),
            d_a_m=design.diameter_mm / MM_PER_M,
            k_g=jointing_factor(sheet, rock),
        )
        return by_norm(l_a_m, length_m, "m", message("foundation.bolt_length"))

    return [bond, *(partial(area, *each) for each in forces)]
