"""Small pile fields for the tests. The soil is site A of the reference cases."""

import copy

from opora.plugin import as_dict, check

from .support import box, new_plan, saved

FILL = {
    "soil": "sand", "grade": "fine", "fill": True, "thickness_m": 2.5, "unit_weight_kN_m3": 17.6,
    "cohesion_kPa": 0, "friction_deg": 30, "poisson": 0.3,
}  # fmt: skip
CLAY = {
    "soil": "clay", "liquidity_index": 0.9, "thickness_m": 8, "unit_weight_kN_m3": 16.31,
    "cohesion_kPa": 10, "friction_deg": 10, "poisson": 0.42, "compressibility_1MPa": 0.85,
    "cv_m2_year": 2, "drainage": "both",
}  # fmt: skip
SAND = {
    "soil": "sand", "grade": "medium", "thickness_m": 20, "unit_weight_kN_m3": 19.81,
    "cohesion_kPa": 1, "friction_deg": 35, "poisson": 0.3, "modulus_MPa": 30,
}  # fmt: skip
WITH_BETA = [FILL | {"beta": 0.35}, CLAY | {"beta": 0.22}, SAND | {"beta": 0.45, "toe_factor": 30}]
SITE_A = {
    "type": "driven", "length_m": 15, "head_depth_m": 0, "concrete": "B30",
    "normative_load_kN": 350, "design_load_kN": 420, "settlement_limit_mm": 80,
    "start_years": 0.5, "end_years": 2,
    "soil": {"water_depth_m": 2.5, "layers": [FILL, CLAY, SAND]},
}  # fmt: skip


def site_a(soil=None, **keys):
    """The project, with keys replaced; None takes a key out."""
    piles = copy.deepcopy(SITE_A) | keys
    piles["soil"] = {k: v for k, v in (piles["soil"] | (soil or {})).items() if v is not None}
    return {"piles": {key: value for key, value in piles.items() if value is not None}}


def square(x, y, side=0.3):
    return box(x - side / 2, y - side / 2, x + side / 2, y + side / 2)


def pile_plan(points=((0, 0),), **outlines):
    return new_plan(PILES=[square(*at) for at in points], **outlines)


def check_piles(folder, tables=None, points=((0, 0),), drawing=None):
    tables = site_a() if tables is None else tables
    return check(saved(drawing or pile_plan(points), folder), {"layout": {"unit_m": 1}} | tables)


def of_piles(results, name):
    return [e.quantities.get(name) for e in results.elements if e.kind == "pile"]


def pile_check(results, name, element="P1"):
    (found,) = [c for c in results.checks_of(element) if c.id == f"pile-downdrag.{name}"]
    return found


def said(results, code):
    """The texts of the findings with a code. Each has to be sayable in Russian too."""
    as_dict(results, "ru")
    return [f["message"] for f in as_dict(results)["findings"] if f["code"] == f"piles.{code}"]
