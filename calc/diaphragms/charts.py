"""Figure data: drift and moments over the height, the deflected plan, and interaction curves."""

import numpy as np

from ...common.messages import Message, message
from ...common.types import Array, Point
from ..figures import Chart, Curve
from ..units import MM_PER_M
from .analysis import STOREY_MODEL, Analysis, Response
from .frame import WIND_ANGLES_DEG, combined
from .strength import ResistingSection

_SHOWN_MOVEMENT = 0.08  # of the plan's size


def charts_of(analysis: Analysis, response: Response) -> tuple[Chart, ...]:
    frame, building_id = analysis.frame, analysis.building.id
    drifts = tuple(
        Curve(
            message(f"method.{method}"),
            _points(np.append(0, drift.total_m.max(axis=0)) * MM_PER_M, frame.levels_m),
        )
        for method, drift in response.drifts.items()
    )
    forces = response.combinations[0].forces[STOREY_MODEL]
    moments_kNm = np.linalg.norm(combined(forces.bottom)[..., :2], axis=2).max(axis=0)
    moments = []
    for name, parts in frame.diaphragms.items():
        storeys = [frame.parts[part].storey for part in parts]
        by_level_kNm = np.append(np.bincount(storeys, moments_kNm[parts]), 0.0)
        moments.append(
            Curve(message("text.plain", text=name), _points(by_level_kNm, frame.levels_m))
        )
    return (
        Chart(message("chart.drift"), building_id, "f_mm", "z_m", drifts),
        Chart(message("chart.moments"), building_id, "M_kNm", "z_m", tuple(moments)),
        _deflected_plan(analysis, response),
    )


def _deflected_plan(analysis: Analysis, response: Response) -> Chart:
    """The top floor under the wind that moves a corner of it most, enlarged to be seen."""
    corners_m = analysis.frame.floors[-1].corners_m
    u_m, v_m, theta = combined(response.displacements)[:, -1].T[..., None]
    x_m, y_m = corners_m.T
    moves_m = np.stack([u_m - theta * y_m, v_m + theta * x_m], axis=2)
    largest_m = np.linalg.norm(moves_m, axis=2).max(axis=1)
    worst = int(np.argmax(largest_m >= largest_m.max() * (1 - 1e-9)))
    shown_m = _SHOWN_MOVEMENT * np.ptp(corners_m, axis=0).max()
    scale = float(f"{shown_m / max(largest_m[worst], 1e-6):.1g}")
    walls = [
        Curve(message("curve.diaphragms"), wall.outline, "filled")
        for member, part in zip(analysis.structure.members, analysis.frame.parts, strict=True)
        if part.storey == len(analysis.frame.floors) - 1
        for wall in member.section.shape.walls
    ]
    moved = message("curve.deflected", angle=WIND_ANGLES_DEG[worst], scale=scale)
    outlines = (
        Curve(message("curve.at_rest"), _points(x_m, y_m), "outline"),
        Curve(moved, _points(*(corners_m + scale * moves_m[worst]).T), "outline"),
    )
    title = message("chart.deflected_plan")
    return Chart(title, analysis.building.id, "x_m", "y_m", (*outlines, *walls), to_scale=True)


def interaction_chart(
    diaphragm_id: str, section: ResistingSection, axial_kN: float, moments_kNm: Array, case: Message
) -> Chart:
    """What the governing section resists in every direction at its axial force."""
    curves = (
        Curve(
            message("curve.resisted", N=axial_kN),
            _points(*section.contour(axial_kN).round(3).T),
            "outline",
        ),
        Curve(message("curve.acting"), _points(*moments_kNm[:, :2].T), "points"),
    )
    title = message("chart.interaction", element=diaphragm_id, case=case)
    return Chart(title, diaphragm_id, "M_y_kNm", "M_x_kNm", curves)


def _points(x: Array, y: Array) -> tuple[Point, ...]:
    return tuple(zip(x.tolist(), y.tolist(), strict=False))
