"""Adapters for the cases of series 1.034.1-1/90."""

import math

import numpy as np

from opora.calc.diaphragms import joints, openings
from opora.calc.diaphragms.elements import element_stiffness, wall_modulus_kPa
from opora.calc.diaphragms.footings import Pad, Soil, footing_stiffness, shape_factor
from opora.calc.diaphragms.section import assemble
from opora.calc.diaphragms.shape import Column, Segment, Shape
from opora.calc.diaphragms.stiffness import design_stiffness, precast_factor
from opora.calc.diaphragms.strength import ResistingSection, Zone, compressed_zone_factor
from opora.calc.plane import bending_tensor, rectangle, rotation, turned
from opora.calc.wind import snip85
from opora.calc.wind.model import Facade, Site, Strip
from opora.calc.working import Sheet
from opora.common.types import as_point
from tests.support import recorded

from .diaphragm_buildings import building


def wind_table(*, terrain, w0_kgf_m2, heights_m):
    """The formulas are linear in w0, so given in tf/m² they answer in tonnes."""
    sheet = Sheet()
    region_I_kPa = sheet.constant("wind.pressure", "I")
    found = {"region_factor": snip85.region_factor(w_0_kPa=w0_kgf_m2 / 100, w_I_kPa=region_I_kPa)}
    for h in heights_m:
        mean = snip85.mean_profile(sheet, w_0_kPa=w0_kgf_m2 / 1000, terrain=terrain, height_m=h)
        load = snip85.integrate(sheet, mean, Facade([Strip(0.0, h, 0.0, 1.0)]))
        found |= {f"q_{h}": float(mean(h)), f"Q_{h}": load.shear_kN(), f"M_{h}": load.moment_kNm()}
    return found


def wind_pulsation(*, region, terrain, height_m, width_m, f1_Hz):
    sheet, facade = Sheet(), Facade([Strip(0.0, height_m, 0.0, width_m)])
    w_0_kPa = sheet.constant("wind.pressure", region)
    mean = snip85.mean_profile(sheet, w_0_kPa=w_0_kPa, terrain=terrain, height_m=height_m)
    gusts = snip85.pulsation_profile(
        sheet, Site("snip-85", region, terrain), facade, mean, f_1_Hz=f1_Hz
    )
    found = recorded(sheet)
    for name, profile in (("mean", mean), ("pulsation", gusts)):
        load = snip85.integrate(sheet, profile, facade)
        found |= {f"Q_{name}": load.shear_kN(), f"M_{name}": load.moment_kNm()}
    return found


def element(*, size_x_m, size_y_m, Eb_MPa, Es_MPa, humidity_pct, bars_x_m_y_m_area_m2):
    stiffness = element_stiffness(
        Sheet(),
        rectangle((-size_x_m / 2, 0), (size_x_m / 2, 0), size_y_m),
        bars_x_m_y_m_area_m2,
        humid=humidity_pct >= 40,
        E_b_kPa=Eb_MPa * 1000,
        E_s_kPa=Es_MPa * 1000,
    )
    return {"A": stiffness.axial_kN, **_components("B{}", stiffness.bending_kNm2)}


def diaphragm(
    *, construction, H_m, Eb_MPa, humidity_pct, segments_x1_y1_x2_y2_t_m,
    columns_x_y_side_m=(), angle_deg=0.0, origin_m=(0.0, 0.0),
):  # fmt: skip
    angle_rad = math.radians(angle_deg)

    def placed(x, y):
        return as_point(rotation(angle_rad) @ (x, y) + origin_m)

    shape = Shape(
        tuple(Segment(placed(a, b), placed(c, d), t) for a, b, c, d, t in segments_x1_y1_x2_y2_t_m),
        tuple(
            Column(placed(x, y), rectangle(placed(x - side / 2, y), placed(x + side / 2, y), side))
            for x, y, side in columns_x_y_side_m
        ),
    )
    sheet, concrete = Sheet(), {"humid": humidity_pct >= 40, "E_b_kPa": Eb_MPa * 1000}
    E = wall_modulus_kPa(sheet, **concrete)
    columns = [
        element_stiffness(sheet, c.outline, [], E_s_kPa=0, **concrete) for c in shape.columns
    ]
    section = assemble(shape, E, columns)
    precast = {"precast": True, "monolithic": False}[construction]
    design = design_stiffness(sheet, section, precast=precast, joints=0, storey_m=H_m, height_m=H_m)
    gammas = [design.gamma_x, design.gamma_y]
    if abs(math.sin(shape.angle_rad - angle_rad)) > 0.5:
        gammas.reverse()  # the case's own X is not along its longest wall
    return {
        "area": section.axial_kN / E,
        **dict(
            zip(
                ("xg", "yg", "xs", "ys"),
                (*section.centroid_m, *section.shear_centre_m),
                strict=True,
            )
        ),
        **_components("J{}_local", turned(section.bending_kNm2, -angle_rad) / E),
        "Jw": section.warping_kNm4 / E,
        "Jw_329": section.series_warping_kNm4 / E,
        "Jt": section.torsion_m4,
        "gamma_x": gammas[0],
        "gamma_y": gammas[1],
        "A": design.axial_kN,
        **_components("B{}", design.stiffness.bending_kNm2),
        "Bw": design.stiffness.warping_kNm4,
        "GJ": design.stiffness.torsion_kNm2,
    }


def opening(
    *, H_m, b_m, storey_m, span_m, lintel_inertia_m4, pier_areas_m2, pier_inertias_m4,
    pier_distance_m, vertical_joints,
):  # fmt: skip
    sheet = Sheet()
    areas = dict(zip(("F_1_m2", "F_2_m2"), pier_areas_m2, strict=True))
    piers_m4 = sum(pier_inertias_m4)
    J = openings.coupled_inertia(J_piers_m4=piers_m4, c_m=pier_distance_m, **areas)
    lintel_m4 = openings.cracked_lintel(
        J_m4=lintel_inertia_m4, k_cr=sheet.constant("diaphragms.lintel_cracking")
    )
    rho = openings.lintel_flexibility(
        h_s_m=storey_m, l_m=span_m, J_l_m4=lintel_m4, H_m=H_m, J_piers_m4=piers_m4, J_m4=J, **areas
    )
    K_o = openings.opening_factor(rho=rho, s_piers=piers_m4 / J)
    gamma = precast_factor(sheet, "y", H_m=H_m, b_m=b_m, pierced=(vertical_joints, K_o))
    steps = recorded(sheet)
    return steps | {"J": J, "rho": rho, "K_open": K_o, "K_joint": steps["K_j"], "gamma": gamma}


def footing(*, size_x_m, size_y_m, E_MPa, poisson, angle_deg=0.0):
    pad = Pad(size_x_m, size_y_m, math.radians(angle_deg))
    return {
        "ke_along_x": shape_factor(Sheet(), size_x_m, size_y_m),
        "ke_along_y": shape_factor(Sheet(), size_y_m, size_x_m),
        **_components("m{}", footing_stiffness(Sheet(), pad, Soil(E_MPa * 1000, poisson))),
    }


def strength(
    *, N_kN, My_kNm, Mx_kNm, Rb_MPa, Rs_MPa, Rsc_MPa, sigma_scu_MPa, centroid_m,
    bars_x_m_y_m_area_m2, zones,
):  # fmt: skip
    section = ResistingSection(
        zones=[_zone(**zone) for zone in zones],
        bars=np.array(
            [(*bar, Rs_MPa * 1000, Rsc_MPa * 1000) for bar in bars_x_m_y_m_area_m2]
        ).reshape(-1, 5),
        centroid_m=np.array(centroid_m),
        omega=compressed_zone_factor(R_b_kPa=Rb_MPa * 1000),
        sigma_scu_kPa=sigma_scu_MPa * 1000,
    )
    result = section.capacity(np.array([N_kN]), np.array([[My_kNm, Mx_kNm]]))
    return {
        "N_max": section.squash[0],
        "N_min": section.pull[0],
        "omega": section.omega,
        "M_demand": result.demand_kNm[0],
        "M_capacity": result.capacity_kNm[0],
        "x": result.depth_m[0],
        "utilisation": result.utilisation[0],
        "normal_angle": math.degrees(math.remainder(result.normal_rad[0], math.tau)),
        "passes": result.utilisation[0] <= 1,
    }


def vertical_joint(
    *, Bx_kNm2, By_kNm2, Bxy_kNm2, A_kN, A_cut_kN, cut_ex_m, cut_ey_m, dMy_kNm, dMx_kNm, dN_kN,
    dN_cut_kN, beta, capacity_kN,
):  # fmt: skip
    tensor = bending_tensor(about_x=Bx_kNm2, about_y=By_kNm2, product=Bxy_kNm2)
    k_u, k_v = np.linalg.solve(tensor, (dMy_kNm, dMx_kNm))
    shear_kN = joints.joint_shear(
        gamma_T=1.0,
        A_cut_kN=A_cut_kN,
        k_u_1m=k_u,
        e_x_m=cut_ex_m,
        k_v_1m=k_v,
        e_y_m=cut_ey_m,
        ΔN_kN=dN_kN,
        A_0_kN=A_kN,
        ΔN_cut_kN=dN_cut_kN,
    )
    demand_kN = joints.joint_shear_with_twist(ΔT_kN=shear_kN, T_w_kN=0, T_t_kN=0)
    return {
        "dT": shear_kN,
        "gamma_T": joints.joint_relief(beta=beta),
        "utilisation": demand_kN / capacity_kN,
    }


def horizontal_joint(*, N_kN, Qx_kN, Qy_kN, n, connectors_kN):
    mu = Sheet().constant("diaphragms.joint_friction")
    capacity_kN = joints.joint_friction(n=n, mu=mu, N_kN=N_kN, Q_c_kN=connectors_kN)
    shear_kN = joints.resultant_shear(Q_x_kN=Qx_kN, Q_y_kN=Qy_kN)
    return {"capacity": capacity_kN, "utilisation": shear_kN / capacity_kN}


def _zone(*, box_m, R_MPa, gamma=1.0):
    x1, y1, x2, y2 = box_m
    return Zone(((x1, y1), (x2, y1), (x2, y2), (x1, y2)), gamma * R_MPa * 1000)


def _components(pattern, tensor):
    return {
        pattern.format("x"): tensor[1, 1],
        pattern.format("y"): tensor[0, 0],
        pattern.format("xy"): tensor[0, 1],
    }


KINDS = {
    adapter.__name__: adapter
    for adapter in (
        wind_table, wind_pulsation, element, diaphragm, opening, footing, building, strength,
        vertical_joint, horizontal_joint,
    )
}  # fmt: skip
