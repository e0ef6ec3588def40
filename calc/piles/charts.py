"""Figure data: the soil column, settlement and force with depth and time, and the nomogram."""

from collections.abc import Iterator, Sequence
from itertools import accumulate

import numpy as np

from ...common.messages import Message, message
from ...common.types import Point, paired
from ..figures import Band, Chart, Curve
from .assessment import Assessment
from .comparison import BETA, SP24
from .consolidation import Ground
from .drag import Drag
from .field_tests import from_origin
from .loaded import METHOD
from .resistance import Resistance
from .seat import Seat
from .soil import Slice
from .trials import Evidence, Nomogram, Trial

_POINTS = 61
_BELOW_TOE = 1.12  # how much of the soil a chart shows, in toe depths


def pile_charts(found: Assessment, element: str) -> Iterator[Chart]:
    seat = found.pile.seat
    ground, neutral = seat.site.ground.value, seat.neutral.value
    if ground is None or neutral is None:
        return
    bottom_m = min(_BELOW_TOE * seat.pile.toe_m, seat.profile.depth_m)
    bands = tuple(
        Band(layer.title, layer.top_m, min(layer.bottom_m, bottom_m))
        for layer in seat.profile.layers
        if layer.top_m < bottom_m
    )

    def against_depth(title: Message, x_name: str, curves: Sequence[Curve]) -> Chart:
        right = max(x for curve in curves for x, _ in curve.points)
        levels = {
            message("curve.neutral_point", depth=neutral.depth_m): neutral.depth_m,
            message("curve.pile_toe", depth=seat.pile.toe_m): seat.pile.toe_m,
        }
        if neutral.true_m > neutral.depth_m:
            levels[message("curve.true_neutral_point", depth=neutral.true_m)] = neutral.true_m
        lines = (Curve(label, ((0.0, z), (right, z)), "dashed") for label, z in levels.items())
        return Chart(title, element, x_name, "depth_m", (*curves, *lines), bands, y_down=True)

    if ground.causes:
        title = message("chart.ground_settlement", pile=element)
        yield against_depth(title, "settlement_mm", _settlements(seat, ground, bottom_m))
    if forces := list(_forces(found)):
        yield against_depth(message("chart.pile_force", pile=element), "axial_force_kN", forces)
    if ground.causes:
        yield _with_time(seat, ground, neutral.depth_m, element)


def _dates(seat: Seat) -> dict[Message, float]:
    start, end = seat.site.programme.start_years, seat.site.programme.end_years
    dates = {message("curve.building_starts", years=start): start} if start else {}
    return dates | ({message("curve.building_ends", years=end): end} if end else {})


def _settlements(seat: Seat, ground: Ground, bottom_m: float) -> list[Curve]:
    edges_m = [layer.top_m for layer in seat.profile.layers if layer.top_m < bottom_m]
    z_m = np.union1d(np.linspace(0, bottom_m, _POINTS), edges_m)
    return [
        Curve(message("curve.final_settlement"), paired(ground.final_mm(z_m), z_m)),
        *(
            Curve(when, paired(ground.settlement_mm(z_m, t), z_m))
            for when, t in _dates(seat).items()
        ),
    ]


def _with_time(seat: Seat, ground: Ground, neutral_m: float, element: str) -> Chart:
    dates = _dates(seat)
    last_years = max(*(cause.lasting_years for cause in ground.causes), *dates.values(), 0.0)
    years = last_years * np.linspace(0, 1, _POINTS) ** 2
    S_mm = np.array([ground.settlement_mm((0.0, neutral_m), t) for t in years])
    curves = [
        Curve(message("curve.ground_surface"), paired(years, S_mm[:, 0])),
        Curve(message("curve.neutral_point", depth=neutral_m), paired(years, S_mm[:, 1])),
        *(Curve(when, ((t, 0.0), (t, float(S_mm.max()))), "dashed") for when, t in dates.items()),
    ]
    title = message("chart.settlement_in_time", pile=element)
    return Chart(title, element, "time_years", "settlement_mm", tuple(curves), y_down=True)


def _forces(found: Assessment) -> Iterator[Curve]:
    """Unfactored. Below its neutral point a method's resistance is mobilised in one proportion."""
    pile, seat = found.pile, found.pile.seat
    if (load_kN := pile.loads.normative_kN) is None or (drag := seat.drag.value) is None:
        return

    sheet = seat.site.ledger.scratch()
    above = [(term.piece, pile.drag_kN(sheet, Drag((term,)))) for term in drag.terms]
    resistance = None if seat.pile.end_bearing else seat.resistance.value
    yield _axial_force(METHOD, load_kN, above, resistance, seat.pile.toe_m)
    if found.rival(SP24):
        above = [(piece, -force_kN) for piece, force_kN in seat.sp24_drag.result.along]
        resistance = capacity.below if (capacity := seat.sp24_capacity.value) else None
        yield _axial_force(SP24, load_kN, above, resistance, seat.pile.toe_m)
    if rival := found.rival(BETA):
        ultimate, sustained_kN = seat.beta.result, load_kN * pile.loads.long_term_share
        z_m = np.union1d(np.linspace(0, seat.pile.toe_m, _POINTS), [rival.neutral_m])
        friction_kN = np.interp(z_m, ultimate.depths_m, ultimate.friction_kN)
        forces_kN = sustained_kN + rival.drag_kN - np.abs(friction_kN - rival.drag_kN)
        yield Curve(message("method.beta"), paired(forces_kN, z_m))


def _axial_force(
    method: str,
    load_kN: float,
    above: Sequence[tuple[Slice, float]],
    below: Resistance | None,
    toe_m: float,
) -> Curve:
    peak_kN = load_kN + sum(force_kN for _, force_kN in above)
    shed = [(piece, -f * peak_kN / below.total_kN) for piece, f in below.along] if below else []
    forces_kN = list(accumulate((force_kN for _, force_kN in (*above, *shed)), initial=load_kN))
    depths_m = [0.0, *(piece.bottom_m for piece, _ in (*above, *shed))]
    return Curve(
        message(f"method.{method}"), paired([*forces_kN, forces_kN[-1]], [*depths_m, toe_m])
    )


def trial_charts(trial: Trial, evidence: Evidence, element: str) -> Iterator[Chart]:
    """The nomogram's three fields, in the order in which they are read."""
    moments = evidence.nomogram.moments if evidence.nomogram else ()
    if evidence.nomogram:
        yield from _nomogram(trial, evidence.nomogram, element)
    if (curves := evidence.curves) is None:
        return
    lines = [
        Curve(message("curve.push"), paired(*curves.push.T[::-1])),
        Curve(message("curve.pull"), paired(*curves.pull.T[::-1])),
        Curve(message("curve.push_less_pull"), paired(*curves.net.T[::-1])),
        *(_path(((0.0, m.pile_mm), (m.drag_kN, m.pile_mm), (m.drag_kN, 0.0))) for m in moments),
    ]
    if evidence.resistance:
        s_mm, P_kN = evidence.resistance
        lines.append(
            Curve(message("curve.tested_resistance", force=P_kN), ((P_kN, s_mm),), "points")
        )
    title = message("chart.nomogram_loads", test=trial.name)
    yield Chart(title, element, "axial_force_kN", "pile_settlement_mm", tuple(lines), y_down=True)


def _nomogram(trial: Trial, nomogram: Nomogram, element: str) -> Iterator[Chart]:
    surface, moments = nomogram.surface, nomogram.moments
    days = max(trial.control[-1][0], moments[-1].day) * np.linspace(0, 1, _POINTS) ** 2
    ground_mm = surface.at(days)
    foundation_mm = np.interp(days, *from_origin(trial.foundation).T)
    curves = (
        Curve(message("curve.ground_surface"), paired(days, ground_mm)),
        *[Curve(message("curve.ground_surface"), trial.ground, "points")] * bool(trial.ground),
        Curve(message("curve.foundation"), paired(days, foundation_mm)),
        Curve(message("curve.excess"), paired(days, np.maximum(ground_mm - foundation_mm, 0))),
        *(_path(((m.day, 0.0), (m.day, m.excess_mm), (0.0, m.excess_mm))) for m in moments),
    )
    title = message("chart.nomogram_time", test=trial.name)
    yield Chart(title, element, "time_days", "settlement_mm", curves, y_down=True)

    read_days, pile_mm = np.transpose(trial.control)
    excess_mm = surface.at(read_days) - pile_mm
    right_mm = max(float(excess_mm.max()), *(m.excess_mm for m in moments))
    curves = (
        Curve(message("curve.control_pile"), ((0.0, 0.0), (right_mm, nomogram.slope * right_mm))),
        Curve(message("curve.control_pile"), paired(excess_mm, pile_mm), "points"),
        *(_path(((m.excess_mm, 0.0), (m.excess_mm, m.pile_mm), (0.0, m.pile_mm))) for m in moments),
    )
    title = message("chart.nomogram_excess", test=trial.name)
    yield Chart(title, element, "excess_settlement_mm", "pile_settlement_mm", curves, y_down=True)


def _path(points: tuple[Point, ...]) -> Curve:
    return Curve(message("curve.reading_path"), points, "dashed")
