"""Figure data: drift and moments over the height."""

import numpy as np

from ...common.messages import message
from ...common.types import Array, Point
from ..figures import Chart, Curve
from ..units import MM_PER_M
from .analysis import STOREY_MODEL, Analysis, Response
from .frame import combined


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
    )


def _points(x: Array, y: Array) -> tuple[Point, ...]:
    return tuple(zip(x.tolist(), y.tolist(), strict=False))
