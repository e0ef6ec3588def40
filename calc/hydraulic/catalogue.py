"""The checks of hydraulic concrete, each with the clause that asks for it."""

from ..provenance import SP_RK_HYDRAULIC as CODE

PREFIX = "hydraulic-concrete."
_LIMIT_STATES = {
    "plain_section": CODE.printed("4.5.1.3-4.5.1.7"),
    "principal_stresses": CODE.printed("4.5.1.8, 4.5.1.9"),
    "normal_section": CODE.printed("4.5.2.5-4.5.2.13"),
    "conduit": CODE.printed("4.5.2.11"),
    "steel_stresses": CODE.printed("4.5.2.12"),
    "shear": CODE.printed("4.5.2.14-4.5.2.19"),
    "inclined_moment": CODE.printed("4.5.2.20, 4.5.2.21"),
    "longitudinal_shear": CODE.extension("4.5.2.23"),
    "fatigue": CODE.printed("4.5.3.1"),
    "fatigue_shear": CODE.printed("4.5.3.4"),
    "crack_formation": CODE.printed("4.6.1.2, 4.6.1.3"),
    "inclined_cracks": CODE.printed("4.6.1.3"),
    "crack_width": CODE.printed("4.6.2"),
    "crack_width_by_stress": CODE.printed("4.6.2.2"),
    "deflection": CODE.printed("4.6.3"),
    "thermal_cracking": CODE.printed("4.7.5, 4.7.8"),
}
# These are met or not; their ratio is no margin of safety.
_RULES = {
    "element_class": CODE.printed("4.4.1"),
    "stirrup_spacing": CODE.printed("4.5.2.18, 4.3.2.15"),
    "frost_grade": CODE.printed("4.2.1, table 1"),
    "water_grade": CODE.printed("4.2.1, table 2"),
    "concrete_class": CODE.printed("4.2.1, 4.3.2.5"),
    "least_steel": CODE.printed("4.3.2.1"),
    "cover": CODE.printed("4.3.2.3-4.3.2.6"),
    "bar_layout": CODE.printed("4.3.2.2, 4.3.2.7-4.3.2.9"),
    "side_bars": CODE.printed("4.3.2.11"),
    "transverse_bars": CODE.printed("4.3.2.12-4.3.2.16"),
    "splices": CODE.printed("4.3.2.10"),
    "opening_trim": CODE.printed("4.3.2.17"),
    "lining_area": CODE.printed("4.3.2.18"),
    "surface_mesh": CODE.printed("4.3.2.19"),
    "prestress_ends": CODE.printed("4.3.3"),
    "seismic_detailing": CODE.printed("4.7.12, 4.7.13"),
}
CLAUSES = _LIMIT_STATES | _RULES
RULE_IDS = frozenset(PREFIX + name for name in _RULES)
CHECK_IDS = tuple(PREFIX + name for name in CLAUSES)
