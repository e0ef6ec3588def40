"""The charts of a section: its N-M curve, its diagrams of stress and water, its thermal history."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ...common.errors import OutOfScope
from ...common.messages import Message, message
from ...common.types import Array, paired
from ..figures import Chart, Curve
from ..tables import Tables
from .assessment import Assessment
from .elastic import cracked_moments, reduced
from .normal import normal_section, ultimate_block
from .outcome import Case, Judged, Outcome
from .pad import Pad
from .plain import plain_section, triangular_block_stress
from .profile import TriangularBlock
from .resistances import resistances
from .rows import rows_of
from .thermal import FIRST_DAYS, Thermal

_MOST_POINTS = 300
_CURVE_POINTS = 120


def moment_envelope(pad: Pad, case: Case, count: int = _CURVE_POINTS) -> tuple[Array, Array]:
    """The greatest M on the bottom face at each N, from pure tension to crushing.

    The forces are those of the rows: the factors of the load side are inside the curve.
    """
    has, section = resistances(pad, case), case.member.section
    k, gamma_c = has.sides.k, has.sides.gamma_c
    squash_kN = ultimate_block(pad, case, has, np.zeros(1)).squash_kN
    N_kN = np.linspace(-gamma_c * has.T_kN, squash_kN, count) / k
    block = ultimate_block(pad, case, has, N_kN)
    M_kNm = block.capacity_kNm / k - N_kN * (has.h0_m - section.axis_m)
    both_kN = gamma_c / k * np.array([has.T_kN, has.T_other_kN])
    both_kNm = both_kN @ (np.array([has.h0_m, has.other_m]) - section.axis_m)
    return np.append(-both_kN.sum(), N_kN), np.append(both_kNm, M_kNm)


def _plain_envelope(pad: Pad, case: Case) -> tuple[Array, Array]:
    """The passing region is star-shaped, so each ray is halved until it meets the boundary."""
    section = case.member.section
    angles = np.linspace(0, np.pi / 2, _CURVE_POINTS)
    N_kN, M_kNm = np.cos(angles).round(12), np.sin(angles) * section.height_m / 6
    low, high = np.zeros(len(angles)), np.full(len(angles), 1e5 * section.profile.area_m2)
    for _ in range(24):
        scale = (low + high) / 2
        rows = rows_of(len(angles), N_kN=scale * N_kN, M_kNm=scale * M_kNm)
        passes = plain_section(pad, replace(case, rows=rows)).passes
        low, high = np.where(passes, scale, low), np.where(passes, high, scale)
    return low * N_kN, low * M_kNm


def section_charts(assessment: Assessment, tables: Tables, element: str) -> Iterator[Chart]:
    strength, pad = assessment.strength, Pad(tables)
    if strength is None or strength.worst is None or assessment.member.ring_radius_m is not None:
        return
    try:
        yield _interaction(pad, assessment, strength, element)
    except OutOfScope:
        return
    yield from _diagrams(pad, strength.worst, element)


def worst_figures(pad: Pad, case: Case) -> dict[str, float]:
    """The forces, the compressed depth and the counter-pressure of one row."""
    procedure = plain_section if case.member.plain else normal_section
    return {name: value.item() for name, value in procedure(pad, case).figures.items()}


def _interaction(pad: Pad, assessment: Assessment, strength: Judged, element: str) -> Chart:
    member, curves = assessment.member, []
    envelope = _plain_envelope if member.plain else moment_envelope
    for kind in dict.fromkeys(case.kind for case, _ in strength.outcomes):
        name = message(f"hydraulic_kind.{kind}")
        for sign, turned in ((1, member), (-1, member.upside_down)):
            N_kN, M_kNm = envelope(pad, Case(turned, kind=kind))
            curves.append(
                Curve(message("chart.section_capacity", kind=name), paired(sign * M_kNm, N_kN))
            )
        loads = [_loads(case, outcome) for case, outcome in strength.outcomes if case.kind == kind]
        every = np.concatenate(loads)
        shown = every[np.argsort(-every[:, 2], kind="stable")[:_MOST_POINTS]]
        curves.append(
            Curve(message("chart.section_loads", kind=name), paired(*shown.T[:2]), "points")
        )
    title = message("chart.section_interaction", name=element)
    return Chart(title, element, "moment_kNm", "axial_force_kN", tuple(curves))


def _loads(case: Case, outcome: Outcome) -> Array:
    """M, N and utilisation. A row that was also tried on its other face appears once."""
    if not outcome.figures:
        return np.zeros((0, 3))
    M_kNm = outcome.figures["M_kNm"] * (1 if case.face == "bottom" else -1)
    columns = np.column_stack([M_kNm, outcome.figures["N_kN"], outcome.utilisation])
    return columns[case.rows.M_kNm >= 0]


def _diagrams(pad: Pad, case: Case, element: str) -> Iterator[Chart]:
    """Depths run from the top of the section as it is drawn, whichever face is stretched."""
    found, h_m = worst_figures(pad, case), case.member.section.height_m
    row, x_m = str(case.rows.name[0]), min(found["x_m"], h_m)

    def chart(title: Message, name: str, *curves: Curve) -> Chart:
        outline = Curve(message("chart.section_depth"), ((0.0, 0.0), (0.0, h_m)), "dashed")
        if case.face == "top":
            curves = tuple(
                replace(c, points=tuple((v, h_m - y) for v, y in c.points)) for c in curves
            )
        return Chart(title, element, name, "depth_m", (*curves, outline), y_down=True)

    if x_m > 0:
        title = message("chart.section_stresses", name=element, row=row)
        yield chart(title, "stress_MPa", *_stress_curves(pad, case, found, x_m))
    if found["W_kN"] > 0:
        inner_m = h_m - found["h_t_m"]
        water = (0.0, inner_m), (found["p_2_kPa"], inner_m), (found["p_1_kPa"], h_m), (0.0, h_m)
        title = message("chart.counter_pressure", name=element, row=row)
        diagram = Curve(message("chart.counter_force", W=found["W_kN"]), water, "filled")
        yield chart(title, "water_pressure_kPa", diagram)


def _stress_curves(pad: Pad, case: Case, found: dict[str, float], x_m: float) -> Iterator[Curve]:
    """The block at failure with the steel's level, or the elastic diagram of plain concrete."""
    member, section, h_m = case.member, case.member.section, case.member.section.height_m
    if not member.plain:
        has = resistances(pad, case)
        block_MPa = -has.gamma_b * has.R_b_MPa
        inner_MPa = 0.0 if isinstance(member.block, TriangularBlock) else block_MPa
        stresses = [(block_MPa, 0.0), (inner_MPa, x_m), (0.0, x_m)]
        yield Curve(message("chart.steel_level", depth=has.h0_m), ((0.0, has.h0_m),), "points")
    elif member.tension_zone or x_m >= h_m:
        whole, N_kN = reduced(pad, section, 0.0), np.array(found["N_kN"])
        M_kNm = whole.moment_kNm(pad, N_kN, np.array(found["M_kNm"]))
        edges_MPa = whole.stress_MPa(pad, N_kN, M_kNm, [0.0, h_m]).tolist()
        stresses = [(edges_MPa[0], 0.0), (edges_MPa[1], h_m), (0.0, h_m)]
    else:
        S_x_m3 = float(cracked_moments(section, 0.0, np.array(x_m))[1])
        edge_MPa = triangular_block_stress(N_kN=found["N_kN"], x_e_m=x_m, S_x_m3=S_x_m3)
        stresses = [(-edge_MPa, 0.0), (0.0, x_m)]
    yield Curve(message("chart.concrete_stress"), ((0.0, 0.0), *stresses), "filled")


def thermal_charts(thermal: Thermal, element: str) -> Iterator[Chart]:
    history = thermal.history
    ages_days, last = history.ages_days, history.stress_MPa.shape[1] - 1
    named = {0: "bottom_face", last // 2: "core", last: "top_face"} if last else {0: "imported"}
    named.setdefault(thermal.point, "governing")
    every = slice(None, None, max(1, len(ages_days) // _MOST_POINTS))

    def curves(values: Array) -> tuple[Curve, ...]:
        return tuple(
            Curve(
                message(f"hydraulic_point.{name}"), paired(ages_days[every], values[every, point])
            )
            for point, name in named.items()
        )

    if history.temperature_degC is not None:
        title = message("chart.lift_temperature", name=element)
        yield Chart(
            title, element, "time_days", "temperature_degC", curves(history.temperature_degC)
        )
    checked = ages_days >= FIRST_DAYS
    permitted = paired(ages_days[checked][every], thermal.permitted_MPa[checked][every])
    limit = Curve(message("chart.permitted_thermal_stress"), permitted, "dashed")
    title = message("chart.lift_stress" if last else "chart.imported_stress", name=element)
    yield Chart(title, element, "time_days", "stress_MPa", (*curves(history.stress_MPa), limit))
