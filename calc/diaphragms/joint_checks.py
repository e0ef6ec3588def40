"""The checks of a precast diaphragm's vertical and horizontal joints, in every storey."""

from dataclasses import replace

import numpy as np

from ...common.types import Array
from ..provenance import SERIES_1_034
from ..results import Check, Estimate
from ..working import Sheet
from .demands import Demand, worst_by_method
from .joints import (
    joint_friction,
    joint_shear,
    joint_shear_with_twist,
    relief_factor,
    resultant_shear,
)


def vertical_joint(
    sheet: Sheet, check: Check, demands: list[Demand], *, capacity_kN: float
) -> Check:
    jointed = [d for d in demands if d.member.joints and d.member.joints.places_m]
    terms = [_joint_terms(sheet, demand) for demand in jointed]
    shears = [
        joint_shear_with_twist.on_arrays(ΔT_kN=joint_shear.on_arrays(**bending), **twist)
        for bending, twist in terms
    ]
    estimates = []
    for number, entry in worst_by_method(jointed, shears):
        demand, shape = jointed[number], shears[number].shape
        bending, twist = (
            {
                name: float(np.broadcast_to(value, shape).flat[entry])
                for name, value in group.items()
            }
            for group in terms[number]
        )
        direction, joint = divmod(entry, shape[1])
        assert demand.member.joints is not None
        place = demand.member.joints.places_m[joint]
        sheet.note(f"step.joint_{demand.method}", SERIES_1_034.printed("(8.6)"), {}, xy_m=place)
        shear_kN = sheet.run(
            joint_shear_with_twist, ΔT_kN=sheet.run(joint_shear, **bending), **twist
        )
        estimates.append(
            Estimate(demand.method, shear_kN, capacity_kN, "kN", demand.case(direction))
        )
    return replace(check, estimates=tuple(estimates), steps=sheet.steps)


def horizontal_joint(sheet: Sheet, check: Check, demands: list[Demand]) -> Check:
    friction = sheet.constant("diaphragms.joint_friction")
    terms, ratios = [], []
    for demand in demands:
        hollow = any(wall.vent_block for wall in demand.member.section.shape.walls)
        terms.append(
            {
                "n": sheet.constant("diaphragms.joint_voids", "hollow" if hollow else "solid"),
                "mu": friction,
                "N_kN": demand.axial_kN,
                "Q_c_kN": demand.member.makeup.horizontal_connectors_kN,
            }
        )
        Q_x_kN, Q_y_kN = demand.shears_kN.T
        shears_kN = resultant_shear.on_arrays(Q_x_kN=Q_x_kN, Q_y_kN=Q_y_kN)
        ratios.append(shears_kN / max(joint_friction(**terms[-1]), 1e-12))
    estimates = []
    for number, direction in worst_by_method(demands, ratios):
        demand = demands[number]
        Q_x_kN, Q_y_kN = demand.shears_kN[direction]
        shear_kN = sheet.run(resultant_shear, Q_x_kN=Q_x_kN, Q_y_kN=Q_y_kN)
        capacity_kN = sheet.run(joint_friction, **terms[number])
        estimates.append(
            Estimate(demand.method, shear_kN, capacity_kN, "kN", demand.case(direction))
        )
    return replace(check, estimates=tuple(estimates), steps=sheet.steps)


def _joint_terms(sheet: Sheet, demand: Demand) -> tuple[dict[str, Array], dict[str, Array]]:
    """The arguments of (8.9), and those that twist adds; by wind direction and joint."""
    member, section = demand.member, demand.member.section
    assert member.joints is not None
    points_m, loads_kN = demand.takedown.bearings[demand.part]
    increments = demand.bottom - demand.top
    increments[:, :2] += loads_kN @ (points_m - section.centroid_m)
    k_u, k_v, k_w = section.curvatures(increments).T[..., None]
    nodal = np.column_stack([np.ones(len(section.nodes_m)), section.fields])
    A_cut_kN, S_x, S_y, S_w = member.joints.cut_off(nodal).T
    divisor_kN = np.where(A_cut_kN == 0, 1e-9, A_cut_kN)
    gamma_T = 1.0
    if member.makeup.joint_relief:
        gamma_T = relief_factor(sheet, height_m=member.height_m, section=section)
    # Signs say only which side is cut off; the printed figures are for the positive one.
    side = np.sign(divisor_kN)
    bending = {
        "gamma_T": np.array(gamma_T),
        "A_cut_kN": side * divisor_kN,
        "k_u_1m": k_u,
        "e_x_m": S_x / divisor_kN,
        "k_v_1m": k_v,
        "e_y_m": S_y / divisor_kN,
        "ΔN_kN": np.array(loads_kN.sum()),
        "A_0_kN": np.array(section.axial_kN),
        "ΔN_cut_kN": side * member.joints.cut_off_load(points_m, loads_kN),
    }
    cell_kN = demand.torque_kNm[:, None] / section.torsion_m4 * member.joints.cell_flow_m2
    return bending, {"T_w_kN": side * k_w * S_w, "T_t_kN": cell_kN * demand.storey_m}
