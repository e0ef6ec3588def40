"""Adapters for the cases of the NIIOSP recommendations on negative skin friction."""

from itertools import accumulate

import numpy as np

from opora.calc.piles import beta, field_tests, neutral, shaft, sp24
from opora.calc.piles.consolidation import Stratum, ground_of
from opora.calc.piles.drag import drag_to
from opora.calc.piles.footing import Block, settlement_of, stress_ratio
from opora.calc.piles.grid import Grid, moduli_of
from opora.calc.piles.pile import Enlargement, Pile, Programme, Share, section_of
from opora.calc.piles.properties import table_friction_kPa, toe_resistance_kPa
from opora.calc.piles.resistance import allowed_load_kN, ground_capacity_kN, resistance_below
from opora.calc.piles.seat import sinking_of
from opora.calc.piles.soil import Layer, Profile
from opora.calc.results import Estimate
from opora.calc.working import Sheet
from opora.geometry.piles.field import field_of
from opora.geometry.piles.model import Pile as Drawn
from opora.geometry.piles.sections import circle, rectangle
from tests.support import recorded

LAYER_KEYS = {
    "gamma_eff_kN_m3": "unit_weight_kN_m3", "IL": "liquidity_index", "c_kPa": "cohesion_kPa",
    "phi_deg": "friction_deg", "mu": "poisson", "m_t": "ageing_factor", "e": "void_ratio",
    "cv_m2_per_year": "cv_m2_year", "R_kPa": "toe_resistance_kPa", "f_kPa": "shaft_resistance_kPa",
}  # fmt: skip


class Case:
    """The inputs that several kinds share."""

    def __init__(
        self, *, layers=(), q_kPa=0.0, stress_includes_fill=False,
        d_m=0.3, shape="square", toe_depth_m=np.inf, end_bearing=False,
        bulb_side_m=None, bulb_height_m=0.0,
        S_limit_mm=None, S_built_mm=None, t1_year=0.0, t2_year=None, t_driving_year=0.0,
        rate_times_year=(), foundation_rates_mm_per_year=(), neutral_depth_m=None,
    ):  # fmt: skip
        self.sheet = Sheet()
        tops_m = accumulate((layer["thickness_m"] for layer in layers), initial=0.0)
        strata = tuple(_layer(top_m, **layer) for top_m, layer in zip(tops_m, layers, strict=False))
        self.profile = Profile(strata, stress_includes_fill=stress_includes_fill)
        self.ground = ground_of(self.sheet, self.profile, q_kPa)
        self.section = section_of(d_m, shape)
        bulb = Enlargement(section_of(bulb_side_m), bulb_height_m) if bulb_side_m else None
        self.pile = Pile(self.section, toe_depth_m, enlargement=bulb, end_bearing=end_bearing)
        rates = tuple(zip(rate_times_year, foundation_rates_mm_per_year, strict=True))
        self.programme = Programme(S_limit_mm, t1_year, t2_year, S_built_mm, t_driving_year, rates)
        self.given_m = neutral_depth_m

    def neutral(self):
        return neutral.neutral_of(self.sheet, self.profile, self.ground, self.pile, self.programme)

    @property
    def neutral_m(self):
        return self.neutral().depth_m if self.given_m is None else self.given_m

    def drag(self):
        sinking = sinking_of(self.ground, self.pile, self.programme)
        return drag_to(self.sheet, self.profile, self.neutral_m, sinking)


def _layer(top_m, *, soil, thickness_m, E_kPa=None, a0_per_kPa=None, loose=False, **rest):
    return Layer(
        {"silt": "organic_silt"}.get(soil, soil),
        top_m,
        top_m + thickness_m,
        modulus_MPa=E_kPa and E_kPa / 1000,
        compressibility_1MPa=a0_per_kPa and a0_per_kPa * 1000,
        **({"density": "loose"} if loose else {}),
        **{LAYER_KEYS.get(key, key): value for key, value in rest.items()},
    )


def _holds(demand, capacity):
    return Estimate("", demand, capacity, "").utilisation <= 1


def consolidation(*, thickness_m, a0_per_kPa, cv_m2_per_year, q_kPa, drainage, z_m, t_year):
    stratum = Stratum(0.0, thickness_m, a0_per_kPa, cv_m2_per_year, q_kPa, drainage == "both")
    first_term = stratum.first_term(Sheet(), z_m, t_year)
    return {
        "U": stratum.degree(t_year),
        "S_mm": float(stratum.settlement_mm(z_m, t_year)),
        "S_final_mm": float(stratum.final_mm(z_m)),
        "V_mm_per_year": float(stratum.rate_mm_year(z_m, t_year)),
        "S_one_term_mm": first_term[0],
        "V_one_term_mm_per_year": first_term[1],
        "compression_above_z_one_term_mm": stratum.shortening_above(Sheet(), z_m, t_year)[0],
    }


def neutral_points(**inputs):
    case = Case(**inputs)
    found = case.neutral()
    rules = {"z6_m": neutral.before_service_m} if "S_limit_mm" in inputs else {}
    if rules and "t2_year" in inputs:
        rules |= {"z7_m": neutral.in_service_m, "z8_m": neutral.approximate_m}
    given = (case.sheet, case.ground, case.programme, case.pile.toe_m)
    depths = {name: rule(*given) for name, rule in rules.items()}
    return depths | {"z_design_m": found.depth_m, "z_true_m": found.true_m}


def single(*, N_design_kN=None, N_normative_kN=None, **inputs):
    case = Case(**inputs)
    sheet, drag_kN = case.sheet, case.drag().on_pile(Sheet(), case.section)
    found = {"z_design_m": case.neutral_m, "P_neg_kN": drag_kN}
    if N_design_kN is not None:
        found["N_shaft_kN"] = shaft.force_kN(sheet, design_kN=N_design_kN, drag_kN=drag_kN)
    if case.pile.end_bearing:
        return found
    resistance_kN = resistance_below(sheet, case.profile, case.pile, case.neutral_m).total_kN
    allowed_kN = allowed_load_kN(sheet, resistance_kN=resistance_kN, drag_kN=drag_kN)
    return found | {
        "R_kPa": toe_resistance_kPa(Sheet(), case.profile, case.pile.toe_m),
        "P_shaft_kN": recorded(sheet)["P_shaft_kN"],
        "P_bulb_side_kN": recorded(sheet).get("P_y_kN", 0.0),
        "P_res_kN": resistance_kN,
        "N_allowed_kN": allowed_kN,
        "passes_10": N_normative_kN is not None and _holds(N_normative_kN, allowed_kN),
        "P_capacity_kN": ground_capacity_kN(Sheet(), case.profile, case.pile),
    }


def grid(*, nx, ny, a_m, b_m, **inputs):
    case = Case(**inputs)
    moduli = moduli_of(case.sheet, Grid(nx, ny, a_m, b_m, case.section))
    found = {"Fk_m2": moduli.area_m2, "U_m": moduli.perimeter_m}
    for place, share in moduli.shares.items():
        found |= {f"M1_{place}_m2": share.M1_m2, f"M2_{place}_m": share.M2_m}
    if "layers" in inputs:
        drag = case.drag()
        found["P_group_kN"] = drag.on_group(case.sheet, moduli.perimeter_m)
        for place, share in (moduli.shares | {"single": None}).items():
            found[f"P_{place}_kN"] = drag.on_pile(case.sheet, case.section, share)
    return found


def irregular(*, xy_m, d_m, shape="square", section_angle_deg=0.0, **inputs):
    case = Case(d_m=d_m, shape=shape, **inputs)
    section = circle(d_m) if shape == "round" else rectangle(d_m, d_m, section_angle_deg)
    piles = [Drawn((), (), tuple(at_m), section) for at_m in xy_m]
    groups = field_of(piles, (), case.sheet.constant("piles.single_spacing")).groups
    shares = {
        pile: Share(*share)
        for g in groups
        for pile, *share in zip(g.piles, g.shares.areas_m2, g.shares.perimeters_m, strict=True)
    }
    found = {
        "Fk_m2": sum(group.shares.outline.area for group in groups),
        "U_m": sum(group.shares.outline.length for group in groups),
        "M1_m2": [shares[pile].M1_m2 for pile in piles],
        "M2_m": [shares[pile].M2_m for pile in piles],
    }
    if "layers" in inputs:
        drag = case.drag()
        found["P_group_kN"] = drag.on_group(case.sheet, found["U_m"])
        found["P_pile_kN"] = [drag.on_pile(case.sheet, case.section, shares[p]) for p in piles]
    return found


def footing(*, nx, ny, a_m, b_m, N_group_kN, piles_and_cap_kN, true_neutral_depth_m=None, **inputs):
    case = Case(**inputs)
    plan, sheet = Grid(nx, ny, a_m, b_m, case.section), case.sheet
    drag_kN = case.drag().on_group(sheet, moduli_of(sheet, plan).perimeter_m)
    true_m = case.neutral().true_m if true_neutral_depth_m is None else true_neutral_depth_m
    area_m2 = nx * ny * case.section.area_m2
    block = Block(plan, case.pile.toe_m, true_m, area_m2, N_group_kN, piles_and_cap_kN, drag_kN)
    found = settlement_of(sheet, case.profile, block)
    names = {"phi_mean_deg": "phi_mean_deg", "p_kPa": "p_kPa", "p0_kPa": "p_0_kPa", "Hc_m": "H_c_m"}
    return {theirs: recorded(sheet)[ours] for theirs, ours in names.items()} | {
        "footing_length_m": found.length_m,
        "footing_width_m": found.width_m,
        "P_group_kN": drag_kN,
        "S_mm": found.settlement_mm,
        "passes_9": _holds(found.settlement_mm, case.programme.limit_mm or np.inf),
    }


def shaft_strength(
    *, weak_thickness_m, weak_E_kPa, N_design_kN, P_neg_kN, P_material_kN, bulb_embedment_m=0.0,
    **inputs,
):  # fmt: skip
    layers = [
        {
            "soil": "peat",
            "thickness_m": weak_thickness_m,
            "gamma_eff_kN_m3": 1,
            "E_kPa": weak_E_kPa,
        },
        {"soil": "sand", "thickness_m": 99.0, "gamma_eff_kN_m3": 10},
    ]
    case = Case(layers=layers, toe_depth_m=weak_thickness_m + bulb_embedment_m, **inputs)
    length_m = shaft.buckling_length_m(case.sheet, case.profile, case.pile)
    force_kN = shaft.force_kN(case.sheet, design_kN=N_design_kN, drag_kN=P_neg_kN)
    return {
        "buckling_check_needed": length_m is not None,
        "l0_m": length_m,
        "l0_over_d": length_m and shaft.pile_slenderness(l_0_m=length_m, b_m=case.section.size_m),
        "N_shaft_kN": force_kN,
        "passes_17": _holds(force_kN, P_material_kN),
    }


def pullout(*, P_pull_kN, m_ov, **inputs):
    case = Case(**inputs)
    unfilled = (case.profile, case.section) if "layers" in inputs else None
    drag_kN = field_tests.pulled_drag_kN(
        case.sheet, pull_kN=P_pull_kN, ratio=m_ov, unfilled=unfilled
    )
    return {"P_neg_kN": drag_kN, "P_fill_kN": recorded(case.sheet).get("P_fill_kN", 0.0)}


def nomogram(
    *, t_day, S_ground_mm, S_control_pile_mm, push_S_mm, push_P_kN, pull_S_mm, pull_P_kN,
    query_t_day, query_S_foundation_mm,
):  # fmt: skip
    sheet = Sheet()
    push, pull = np.transpose([push_S_mm, push_P_kN]), np.transpose([pull_S_mm, pull_P_kN])
    curves = field_tests.LoadCurves(field_tests.from_origin(push), field_tests.from_origin(pull))
    surface = field_tests.measured_surface(sheet, np.transpose([t_day, S_ground_mm]))
    k = field_tests.control_slope(sheet, surface, np.transpose([t_day, S_control_pile_mm]))
    moments = [
        field_tests.moment_at(sheet, surface, k, curves, *query)
        for query in zip(query_t_day, query_S_foundation_mm, strict=True)
    ]
    at_mm, resistance_kN = field_tests.tested_resistance(sheet, curves) or (None, None)
    return {
        "a_mm": recorded(sheet).get("a_mm"),
        "b_day": recorded(sheet).get("b_days"),
        "k": k,
        "S_pile_mm": [moment.pile_mm for moment in moments],
        "P_neg_kN": [moment.drag_kN for moment in moments],
        "S_at_P_res_mm": at_mm,
        "P_res_kN": resistance_kN,
    }


def tables(*, toe_points=(), shaft_points=(), zeta_eta=()):
    def at(*, depth_m, **layer):
        return Case(layers=[{"thickness_m": 99.0, "gamma_eff_kN_m3": 10, **layer}]).profile, depth_m

    along = [at(**point) for point in shaft_points]
    return {
        "R_kPa": [toe_resistance_kPa(Sheet(), *at(**point)) for point in toe_points],
        "f_kPa": [table_friction_kPa(Sheet(), soil, soil.layers[0], z_m) for soil, z_m in along],
        # Table 5.8 measures depth in half-widths, and length in widths.
        "alpha": [float(stress_ratio(zeta, 2 * eta, 2)) for zeta, eta in zeta_eta],
    }


def by_sp24(**inputs):
    case = Case(**inputs)
    sheet, z_m = case.sheet, case.given_m
    if z_m is None:
        z_m = sp24.neutral_m(sheet, case.ground, case.programme, case.pile.toe_m)
    downdrag = sp24.downdrag_to(sheet, case.profile, case.pile, z_m)
    allowed_kN = sp24.capacity_of(sheet, case.profile, case.pile, downdrag).allowed_kN
    return {
        "z_neutral_m": z_m,
        "P_neg_kN": downdrag.drag_kN,
        "Fd_kN": recorded(sheet)["F_d_kN"],
        "N_allowed_kN": allowed_kN,
    }


def by_beta(*, N_sustained_kN, Nt, layers, **inputs):
    case = Case(layers=[layer | {"toe_factor": Nt} for layer in layers], **inputs)
    ultimate = beta.ultimate_of(case.sheet, case.profile, case.pile)
    plane = beta.plane_of(case.sheet, ultimate, N_sustained_kN)
    return {
        "R_toe_kN": ultimate.toe_kN,
        "R_shaft_kN": ultimate.shaft_kN,
        "z_neutral_m": plane.neutral_m,
        "P_neg_kN": plane.drag_kN,
        "N_max_kN": plane.peak_kN,
    }


KINDS = {
    "consolidation": consolidation, "neutral": neutral_points, "single": single, "grid": grid,
    "irregular": irregular, "footing": footing, "shaft": shaft_strength, "pullout": pullout,
    "nomogram": nomogram, "tables": tables, "sp24": by_sp24, "beta": by_beta,
}  # fmt: skip
