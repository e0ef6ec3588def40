"""Checks of the block as a whole: stability and drift."""

from dataclasses import replace

import numpy as np

from ...common.messages import message
from ..provenance import SERIES_1_034, SP_LOADS
from ..results import Check, Estimate
from ..units import MM_PER_M
from ..wind.drift_limits import storey_limit_mm, top_limit_mm
from ..working import Sheet
from .analysis import STOREY_MODEL, Analysis, Response
from .catalogue import STABILITY, STOREY_DRIFT, TOP_DRIFT, blank
from .drift import worst_of
from .hand_method import long_term_weight


def stability(analysis: Analysis) -> Check:
    sheet = Sheet(analysis.tables)
    demand_kN = sheet.run(long_term_weight, phi_mean=analysis.creep, N_kN=analysis.weights_kN.sum())
    estimates = tuple(
        Estimate(method, demand_kN, critical_kN, "kN")
        for method, critical_kN in analysis.critical_kN.items()
    )
    check = blank(STABILITY, analysis.building.id)
    return replace(check, estimates=estimates, steps=sheet.steps, basis=analysis.workings)


def top_drift(analysis: Analysis, response: Response) -> Check:
    building, sheet = analysis.building, Sheet(analysis.tables)
    limit_mm = top_limit_mm(
        sheet,
        height_m=analysis.frame.height_m,
        storeys=len(building.storeys),
        fixing=building.fixing,
    )
    u_m, v_m, theta = response.displacements[:, -1].T
    sheet.note(
        "step.top_displacements",
        SERIES_1_034.extension("1.2"),
        {"k_n": building.loads.normative_ratio, "xy_m": analysis.frame.floors[-1].corners_m},
        u_mm=u_m * MM_PER_M,
        v_mm=v_m * MM_PER_M,
        theta=theta,
    )
    estimates = []
    for method, drift in response.drifts.items():
        # A wide floor under a small top storey may move more than the top does.
        angle_deg, floor = worst_of(drift.total_m)
        case = message("case.wind", angle=angle_deg, storey=building.storeys[floor].name)
        estimates.append(
            Estimate(method, float(drift.total_m.max()) * MM_PER_M, limit_mm, "mm", case)
        )
    return _drift_check(TOP_DRIFT, analysis, response, estimates, sheet)


def storey_drift(analysis: Analysis, response: Response) -> Check:
    building, sheet = analysis.building, Sheet(analysis.tables)
    limits_mm = np.array(
        [
            storey_limit_mm(
                sheet,
                height_m=round(height_m, 6),
                storeys=len(building.storeys),
                fixing=building.fixing,
            )
            for height_m in analysis.frame.storey_heights_m.tolist()
        ]
    )
    by_storey_mm = response.drifts[STOREY_MODEL].storey_m.max(axis=0) * MM_PER_M
    sheet.note("step.storey_drifts", SERIES_1_034.extension("1.2"), {}, f_mm=by_storey_mm)
    estimates = []
    for method, drift in response.drifts.items():
        angle_deg, storey = worst_of(drift.storey_m / limits_mm)
        case = message("case.wind", angle=angle_deg, storey=building.storeys[storey].name)
        demand_mm = float(drift.storey_m[:, storey].max()) * MM_PER_M
        estimates.append(Estimate(method, demand_mm, float(limits_mm[storey]), "mm", case))
    return _drift_check(STOREY_DRIFT, analysis, response, estimates, sheet)


def _drift_check(
    check_id: str, analysis: Analysis, response: Response, estimates: list[Estimate], sheet: Sheet
) -> Check:
    check, site = blank(check_id, analysis.building.id), analysis.building.site
    return replace(
        check,
        clause=SP_LOADS.unconfirmed("table D.4") if site and site.code == "sp20" else check.clause,
        estimates=tuple(estimates),
        limit=response.limit,
        steps=sheet.steps,
        basis=analysis.workings + response.workings,
    )
