"""Names carry their unit (`N_cr_kN`); this reads the symbol and the unit back out of a name."""

from functools import cache

KPA_PER_MPA = 1000.0
MM_PER_M = 1000.0
GRAVITY_M_S2 = 9.81
KN_PER_TF = 9.80665

# By the last one or two words of a name. Each has a label, "unit.<sign>".
UNITS = {
    "m": "m", "m2": "m²", "m3": "m³", "m4": "m⁴", "1m": "1/m", "km": "km",
    "cm": "cm", "cm2": "cm²", "cm3": "cm³", "cm4": "cm⁴", "mm": "mm", "mm2": "mm²",
    "kN": "kN", "kNm": "kN·m", "kNm2": "kN·m²", "kNm3": "kN·m³", "kNm4": "kN·m⁴",
    "kN_m": "kN/m", "kN_m3": "kN/m³", "kN_m4": "kN/m⁴", "1kN": "1/kN", "1kNm": "1/(kN·m)",
    "N": "N", "N_m": "N/m", "um": "µm", "W_m2": "W/m²", "GPa": "GPa",
    "Pa": "Pa", "kPa": "kPa", "MPa": "MPa", "1kPa": "1/kPa", "1MPa": "1/MPa",
    "kgf": "kgf", "kgf_m": "kgf/m", "kgf_m2": "kgf/m²", "kgf_cm2": "kgf/cm²",
    "tf": "tf", "tfm": "tf·m", "tfm2": "tf·m²", "tfm3": "tf·m³", "tfm4": "tf·m⁴",
    "tf_m": "tf/m", "tf_m2": "tf/m²", "tf_m3": "tf/m³", "tf_m4": "tf/m⁴",
    "kg": "kg", "kg_m": "kg/m", "kg_m3": "kg/m³", "kJ_kg": "kJ/kg",
    "m_s": "m/s", "m_s2": "m/s²", "km_h": "km/h", "m_day": "m/day", "mm_year": "mm/year",
    "m2_day": "m²/day", "m2_year": "m²/year",
    "W_mK": "W/(m·°C)", "W_m2K": "W/(m²·°C)", "kJ_kgK": "kJ/(kg·°C)",
    "mg_l": "mg/l", "meq_l": "meq/l",
    "sec": "s", "days": "days", "years": "years", "Hz": "Hz",
    "deg": "°", "rad": "rad", "degC": "°C", "1degC": "1/°C", "pct": "%",
}  # fmt: skip
_GREEK = {
    "alpha": "α", "beta": "β", "gamma": "γ", "delta": "δ", "epsilon": "ε", "zeta": "ζ",
    "eta": "η", "theta": "θ", "kappa": "κ", "lambda": "λ", "lam": "λ", "mu": "μ", "nu": "ν",
    "xi": "ξ", "rho": "ρ", "sigma": "σ", "tau": "τ", "phi": "φ", "chi": "χ", "psi": "ψ",
    "omega": "ω", "Delta": "Δ", "Theta": "Θ", "Sigma": "Σ", "Phi": "Φ", "Omega": "Ω",
}  # fmt: skip


@cache
def split_unit(name: str) -> tuple[str, str]:
    """`load_area_m2` gives ("load_area", "m²"); a pure number has the unit ""."""
    words = name.split("_")
    for count in (2, 1):
        if len(words) > count and (suffix := "_".join(words[-count:])) in UNITS:
            return "_".join(words[:-count]), UNITS[suffix]
    return name, ""


def symbol_of(name: str) -> str:
    """`gamma_plan_m2` gives "γ_plan"; further words join the subscript with commas."""
    letter, *subscripts = split_unit(name)[0].split("_")
    return _GREEK.get(letter, letter) + ("_" + ",".join(subscripts) if subscripts else "")
