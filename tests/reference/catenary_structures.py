"""Adapters for the cases of STN CE 141-99, chapters 5 and 6 and appendix 13."""

from functools import partial

import numpy as np

from opora.calc.line.forces import Force, resultant
from opora.calc.structures import built_up, poles, steel
from opora.calc.structures.bars import Tube, eccentric_stress_MPa, porcelain_check
from opora.calc.structures.beam_column import PinnedBar, Transverse, bending_modes, mode_stiffnesses
from opora.calc.structures.cases import deflection_m
from opora.calc.structures.cross_span import beam_moments_kNm, simple_beam
from opora.calc.structures.frame import FIXED, Analysis, Beam, Frame, members_of
from opora.calc.structures.head_span import Tensions, cross_wire_pull, wire_forces
from opora.calc.structures.portal import along_track
from opora.calc.structures.profiles import tube
from opora.calc.structures.requirements import Requirement, choose
from opora.calc.tables import standard_tables
from opora.calc.working import Draft, Sheet
from opora.common.errors import OutOfScope
from opora.common.messages import message
from tests.support import recorded

CASE = message("combination.snow")
ROLES = {"compressed_tie": "tie", "diagonal": "web", "lattice": "web", "support": "chord"}


def _steel(Ry_MPa):
    return steel.Steel(Ry_MPa, Sheet().constant("structures.steel_modulus", "E"))


def _head_span_moment(height_m, tensions, *more):
    return resultant([*wire_forces(Sheet(), tensions, height_m, True), *more]).M_across_kNm


def table_5_6(*, height_m, cross_wire_kN, steady_wire_kN):
    rows = zip(height_m, cross_wire_kN, steady_wire_kN, strict=True)
    return {"M_base": [_head_span_moment(h, Tensions(H, 0, T, T)) for h, H, T in rows]}


def table_6_2(*, M_13_6_kNm, M_design_kNm):
    k_L = Sheet().constant("structures.pole_length_factor", "15.6")
    gamma_f = Sheet().constant("structures.typical_load_factor")
    return {
        "M_15_6": [poles.long_pole_moment(M_kNm=M, k_L=k_L) for M in M_13_6_kNm],
        "design_over_1_15": np.divide(M_design_kNm, gamma_f).tolist(),
    }


def buckling_factor(*, Ry_MPa, slenderness):
    return {"phi": [steel.buckling_factor(Sheet(), lam, _steel(Ry_MPa)) for lam in slenderness]}


def _strut(*, N_kN, A_cm2, i_cm, length_m, Ry_MPa, gamma_c):
    lam = steel.member_slenderness(l_ef_m=length_m, i_m=i_cm / 100)
    phi = steel.buckling_factor(Sheet(), lam, _steel(Ry_MPa))
    stress_MPa = steel.axial_member_stress(N_kN=abs(N_kN), phi=phi if N_kN > 0 else 1, A_cm2=A_cm2)
    return lam, phi, stress_MPa / steel.steel_design_resistance(R_y_MPa=Ry_MPa, gamma_c=gamma_c)


def axial_member(*, effective_length_m, role, **member):
    lam, phi, used = _strut(length_m=effective_length_m, **member)
    limit = steel.greatest_slenderness(Sheet(), ROLES.get(role, role), used)
    found = {"slenderness": lam, "phi": phi, "utilisation": used, "slenderness_limit": limit}
    return found | {"passes": used <= 1 and lam <= limit}


def eccentric_member(*, i_cm, effective_length_m, Ry_MPa, gamma_c, **section):
    sheet, lam = Sheet(), steel.member_slenderness(l_ef_m=effective_length_m, i_m=i_cm / 100)
    stress_MPa = eccentric_stress_MPa(sheet, _steel(Ry_MPa), lam=lam, **section)
    return {
        "lambda_bar": recorded(sheet)["lam_bar"],
        "m_ef": recorded(sheet)["m_ef"],
        "phi_e": _last_input(sheet, "phi"),
        "utilisation": stress_MPa / steel.steel_design_resistance(R_y_MPa=Ry_MPa, gamma_c=gamma_c),
    }


def _last_input(sheet, name):
    return next(given.value for given in sheet.steps[-1].inputs if given.name == name)


def laced_mast(
    *, a_m, b_m, panel_m, height_m, mu, chord_A_cm2, chord_i_cm, chord_length_m, diagonal_A_cm2,
    Ry_MPa, N_kN, Mb_kNm, Ma_kNm=0.0,
):  # fmt: skip
    sheet, metal, sizes = Sheet(), _steel(Ry_MPa), {"a_m": a_m, "b_m": b_m}
    lam_ef = built_up.laced_slenderness(
        lam=steel.member_slenderness(l_ef_m=mu * height_m, i_m=min(a_m, b_m) / 2),
        A_cm2=4 * chord_A_cm2,
        A_d_cm2=diagonal_A_cm2,
        l_m=panel_m,
        **sizes,
    )
    chord_kN = built_up.chord_force(N_kN=N_kN, M_a_kNm=Ma_kNm, M_b_kNm=Mb_kNm, N_T_kN=0, **sizes)
    chord = {"A_cm2": chord_A_cm2, "i_cm": chord_i_cm, "length_m": chord_length_m}
    gamma_c = sheet.constant("structures.service_factor", "chord")
    _, chord_phi, chord_used = _strut(N_kN=chord_kN, Ry_MPa=Ry_MPa, gamma_c=gamma_c, **chord)
    m = built_up.built_up_eccentricity(M_kNm=Mb_kNm, N_kN=N_kN, b_m=b_m)
    phi = steel.buckling_factor(sheet, lam_ef, metal)
    stress_MPa = built_up.overall_stress_MPa(
        sheet, metal, N_kN=N_kN, m=m, lam_ef=lam_ef, A_cm2=4 * chord_A_cm2
    )
    return {
        "lambda_ef": lam_ef,
        "chord_force": chord_kN,
        "chord_phi": chord_phi,
        "chord_utilisation": chord_used,
        "m": m,
        "phi_e": _last_input(sheet, "phi"),
        "overall_utilisation": stress_MPa / Ry_MPa,
        "Q_fic": built_up.fictitious_shear(N_kN=N_kN, phi=phi, **metal._asdict()),
    }


def head_span(
    *, span_m, sag_m, x_m, P_kN, height_m, g_kN_m=0.0, upper_steady_kN=0.0, lower_steady_kN=0.0,
    wind_kN_m=0.0,
):  # fmt: skip
    M_kNm, (left_kN, right_kN) = simple_beam(span_m, np.array(x_m), np.array(P_kN), g_kN_m)
    H_kN = cross_wire_pull(M_kNm=M_kNm, f_m=sag_m)
    wind = Force("mast", False, 0, height_m / 2, wind_kN_m * height_m)
    base_kNm = _head_span_moment(
        height_m, Tensions(H_kN, left_kN, upper_steady_kN, lower_steady_kN), wind
    )
    return {"M_beam": M_kNm, "H": H_kN, "V_left": left_kN, "V_right": right_kN, "M_base": base_kNm}


def lattice_torsion(*, a_m, b_m, panel_m, T_kNm, lx_m):
    found = {}
    for face, w_m, v_m in (("a", a_m, b_m), ("b", b_m, a_m)):
        Q_kN = built_up.printed_torsion_shear(T_kNm=T_kNm, w_m=w_m, v_m=v_m)
        found[f"Q{face}"] = Q_kN
        found[f"Q{face}_closed_box"] = built_up.closed_box_shear(T_kNm=T_kNm, v_m=v_m)
        found[f"diagonal_{face}"] = built_up.diagonal_force(
            Q_s_kN=0, Q_T_kN=Q_kN, w_m=w_m, l_m=panel_m
        )
    chord = partial(
        built_up.torsion_chord_kN,
        Sheet(),
        T_kNm=T_kNm,
        sizes_m=(a_m, b_m),
        l_x_m=lx_m,
        panel_m=panel_m,
    )
    return found | {
        "chord_matched_nodes": chord(matched=True),
        "chord_staggered_nodes": chord(matched=False),
    }


def battens(*, legs, steel, gross_area_cm2, pitch_m, C_m, Q_kN=0.0):
    Q_s_kN = built_up.face_shear_kN(Sheet(), steel, Q_kN=Q_kN, A_cm2=gross_area_cm2)
    forces = built_up.batten_forces(Sheet(), Q_s_kN=Q_s_kN, legs=legs, l_m=pitch_m, C_m=C_m)
    return dict(zip(("Q_face", "M_chord", "T_batten", "M_batten"), forces, strict=True))


def mast_deflection(*, height_m, at_m, I_cm4, load_height_m, P_kN):
    forces = [
        Force("bracket", False, 0, z_m, kN) for z_m, kN in zip(load_height_m, P_kN, strict=True)
    ]
    EI_kNm2 = [steel.steel_modulus_kPa(Sheet()) * inertia * 1e-8 for inertia in I_cm4]
    return {"deflection": 1000 * deflection_m(forces, at_m, height_m, EI_kNm2)}


def girder_along_track(*, span_m, EI_kNm2, x_m, P_kN, wire_k_kN_m, post_k_kN_m):
    at_m, loads_kN = np.array(x_m), np.array(P_kN)
    w_m, held_kN = along_track(span_m, EI_kNm2, at_m, loads_kN, np.array(wire_k_kN_m), post_k_kN_m)
    moments_kNm = beam_moments_kNm(span_m, at_m, loads_kN - held_kN, 0, at_m)
    return {
        "w": (1000 * w_m).tolist(),
        "wire_reaction": held_kN.tolist(),
        "M_max": abs(moments_kNm).max(),
    }


def _transverse(q_kN_m, points, couples):
    forces = tuple((point["x_m"], point["P_kN"]) for point in points)
    return Transverse(q_kN_m, forces, tuple((each["x_m"], each["M_kNm"]) for each in couples))


def beam_column(*, l_m, EI_kNm2, at_m, N_kN=0.0, q_kN_m=0.0, points=(), couples=()):
    bent = PinnedBar(l_m, EI_kNm2, N_kN).bent(_transverse(q_kN_m, points, couples), np.array(at_m))
    M_kNm, first_kNm, w_m = (values[0] for values in bent)
    return {"M": M_kNm.tolist(), "M_first_order": first_kNm.tolist(), "w": (1000 * w_m).tolist()}


def slender_tube(
    *, role, D_mm, t_mm, l_m, Ry_MPa, N_kN=0.0, q_y_kN_m=0.0, points_y=(), couples_y=(),
    q_z_kN_m=0.0, points_z=(), couples_z=(),
):  # fmt: skip
    planes = _transverse(q_y_kN_m, points_y, couples_y), _transverse(q_z_kN_m, points_z, couples_z)
    bar = Tube(
        ROLES.get(role, role),
        tube(D_mm, t_mm),
        _steel(Ry_MPa),
        l_m,
        [CASE],
        np.array([N_kN]),
        *planes,
    )
    limit = bar.slenderness_limit(Sheet())
    found, pushed = {"slenderness": limit.demand, "passes": False}, []
    if N_kN > 0:
        margin = bar.stability(Sheet())
        found["n"], pushed = margin.capacity, [limit, margin]
    try:
        strength = bar.strength(Sheet())
    except OutOfScope:
        return found
    return found | {
        "M_max": bar.bent.M_kNm.max(),
        "stress": strength.demand,
        "utilisation": strength.utilisation,
        "w_max": 1000 * bar.bent.w_m.max(),
        "passes": all(estimate.utilisation <= 1 for estimate in (*pushed, strength)),
    }


def insulator(*, core_diameter_mm, R_MPa, M_kNm=0.0, N_kN=0.0):
    core = {"core_mm": core_diameter_mm, "strength_MPa": R_MPa}
    stress_MPa, allowed_MPa = porcelain_check(Sheet(), M_kNm=M_kNm, N_kN=N_kN, **core)
    return {"stress": stress_MPa, "utilisation": stress_MPa / allowed_MPa}


def rope(*, breaking_kN):
    return {"resistance": steel.rope_resistance_kN(Sheet(), breaking_kN)}


def element(*, l_m, EI_kNm2, T_kN):
    (modes,) = bending_modes(np.array([l_m]))
    (stiffnesses,), (fixed_end,) = mode_stiffnesses(*np.array([[l_m], [EI_kNm2], [T_kN]]))
    block = modes.T * stiffnesses @ modes
    entries = {f"k{i + 1}{j + 1}": block[i, j] for i, j in np.ndindex(4, 4)}
    return entries | {"fixed_end_moment_per_q": fixed_end}


def plane_frame(*, nodes_m, members, supports, report_node, loads=()):
    """In the xy plane, and held out of it."""
    points_m = np.column_stack([nodes_m, np.zeros(len(nodes_m))])
    springs, nodal = np.zeros((2, len(nodes_m), 6))
    springs[:, 2:5] = FIXED
    for support in supports:
        springs[support["node"], 5] = support.get("k_rot_kNm_rad", 0)
        springs[support["node"], [{"x": 0, "y": 1, "r": 5}[f] for f in support["fixed"]]] = FIXED
    for load in loads:
        nodal[load["node"], [0, 1, 5]] += [load.get(key, 0) for key in ("Fx_kN", "Fy_kN", "M_kNm")]
    beams = [
        Beam(
            (m["i"], m["j"]),
            m["EA_kN"],
            (m["EI_kNm2"],) * 2,
            1.0,
            np.cross((0, 0, 1), points_m[m["j"]] - points_m[m["i"]]),
        )
        for m in members
    ]
    analysis = Analysis(Frame(points_m, members_of(beams), springs))
    uniform = analysis.axes[:, 1] * [[member.get("q_kN_m", 0)] for member in members]
    found = {"critical_factor": analysis.critical_factor(analysis.first_order(nodal, uniform).T_kN)}
    try:
        solution = analysis.second_order(nodal, uniform)
    except OutOfScope:
        return found
    start_kNm, end_kNm = np.abs(solution.end_forces[:, :, 5]).T.tolist()
    ux_mm, uy_mm = 1000 * solution.displacements[report_node, :2]
    return found | {
        "ux": ux_mm,
        "uy": uy_mm,
        "T": solution.T_kN.tolist(),
        "abs_M_start": start_kNm,
        "abs_M_end": end_kNm,
    }


def pole_selection(*, length_m, taper_percent, **moments_kNm):
    rows = {
        "design_kNm": "design", "normative_kNm": "normative", "cracking_kNm": "cracking",
        "variable_design_kNm": "design_variable", "variable_normative_kNm": "variable",
        "permanent_normative_kNm": "permanent",
    }  # fmt: skip

    def requirements(number):
        rating = poles.PoleClass(int(number), length_m, taper_percent)
        trials = [
            partial(poles.envelope, rating, rows[key], heel, [(M_kNm, CASE)])
            for key, pair in moments_kNm.items()
            for heel, M_kNm in zip((False, True), pair, strict=True)
        ]
        return [Requirement("pole_strength", trials)]

    number, (chosen,) = choose(
        Draft(), standard_tables()["structures.pole_design"].value, requirements
    )
    check = chosen.check(standard_tables())
    return {"pole": int(number) if check.status == "pass" else 0, "utilisation": check.utilisation}


KINDS = {
    adapter.__name__: adapter
    for adapter in (
        table_5_6, table_6_2, buckling_factor, axial_member, eccentric_member, laced_mast,
        head_span, lattice_torsion, battens, mast_deflection, girder_along_track, beam_column,
        slender_tube, insulator, rope, element, plane_frame, pole_selection,
    )
}  # fmt: skip
